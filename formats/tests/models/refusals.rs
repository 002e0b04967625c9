//! Models that are refused, by the reader or for a hazard.

use cpdl_formats::{ReadOptions, read_bytes};

use crate::{oracle, smv};

const HEAD: &str = "MODULE main IVAR i : boolean; VAR n : 0..2; p : boolean; e : {on, off}; w : word[2]; \
                    a : array 0..1 of boolean;\n";

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, message) in [
        ("SPEC e = onn", "did you mean `on`"),
        ("SPEC true", "did you mean `TRUE`"),
        ("SPEC n-1 < 2", "write a space"),
        ("SPEC p->p", "write a space"),
        ("SPEC p LTLSPC p", "did you mean `LTLSPEC`"),
        ("ASIGN init(p) := TRUE;", "did you mean `ASSIGN`"),
        ("FAIRNESS running", "only in a `process`"),
        ("VAR m : cel; MODULE cell", "did you mean `cell`"),
        ("VAR m : cell(p); MODULE cell", "is 0, not 1"),
        ("VAR m : main;", "contains itself"),
        ("MODULE main", "declared already"),
        ("VAR p : boolean;", "declared already, on line 1"),
        ("VAR X : boolean;", "the keyword `X`"),
        ("VAR on : boolean; SPEC e = on", "ambiguous"),
        ("VAR k : 2..1;", "empty"),
        ("VAR k : 0..n;", "expected a constant"),
        ("VAR k : 0..1 / 0;", "can be zero"),
        ("VAR k : {u, u};", "twice"),
        ("VAR k : word[0];", "from 1 to"),
        ("VAR k : integer;", "infinite type `integer`"),
        ("IVAR k : real;", "infinite type `real`"),
        ("VAR k : array word[2] of boolean;", "nuXmv"),
        ("#define N 3", "preprocessor"),
        ("SPEC n < 1.5", "real numbers"),
        ("SPEC n < 2147483648", "at most"),
        ("SPEC w = 0ud2_4", "does not fit"),
        ("SPEC 0sd3_5 = 0sd3_0", "does not fit"),
        ("SPEC w = uwconst(4, 2)", "does not fit"),
        ("SPEC w[2:1] = w", "no bits"),
        ("SPEC floor(n) = 1", "no function"),
        ("SPEC )\n---- MODULE cell ----", "expected an expression"),
        ("SPEC (p", "expected `)`"),
        ("SPEC p /-- c", "not closed"),
        ("SPEC w = 1", "do not match"),
        ("SPEC w = signed(w)", "do not match"),
        ("SPEC e = 1", "do not match"),
        ("SPEC e in 0..1", "do not match"),
        ("SPEC e < e", "expected an integer"),
        ("SPEC n", "expected a boolean"),
        ("SPEC n = {1, 2}", "found a set"),
        ("SPEC a", "an array"),
        ("SPEC p + 1 = 2", "found a boolean"),
        ("VAR k : 0..1; SPEC !k = 1", "expected a boolean"),
        ("SPEC (AX p) = p", "temporal formula"),
        ("SPEC G p", "operator of LTL"),
        ("LTLSPEC EF p", "operator of CTL"),
        ("INVARSPEC G p", "operator of LTL"),
        ("LTLSPEC G [2,1] p", "bounds"),
        ("SPEC AG i", "the input `i`"),
        ("SPEC AG next(p)", "`next`"),
        ("VAR q : process m; SPEC q.running MODULE m", "the input `q.running`"),
        ("DEFINE d := i; INVAR d", "`INVAR` cannot depend on the input"),
        ("INIT next(p)", "`INIT` cannot depend on `next`"),
        ("FAIRNESS next(p)", "`next`"),
        ("TRANS next(i)", "no next value"),
        ("TRANS next(next(p))", "inside `next`"),
        ("DEFINE d := next(p); TRANS next(d)", "inside `next`"),
        ("DEFINE d := f; f := d;", "in terms of itself"),
        ("ASSIGN p := i;", "the input `i`"),
        ("ASSIGN next(i) := p;", "it is an input"),
        ("FROZENVAR k : boolean; ASSIGN next(k) := k;", "frozen"),
        ("ASSIGN next(p) := p; next(p) := p;", "twice"),
        ("ASSIGN init(p) := TRUE; p := TRUE;", "twice"),
        ("DEFINE d := p; ASSIGN d := p;", "only a variable"),
        ("ASSIGN a[n] := p;", "only a variable"),
        ("ASSIGN a[2] := p;", "outside 0..1"),
        ("ASSIGN a := p;", "expected an array"),
        ("ASSIGN next(n) := on;", "expected an integer"),
        ("ASSIGN next(e) := 1;", "do not match"),
        ("ASSIGN next(p) := next(a[0]); next(a[0]) := next(p);", "in terms of itself"),
        ("ASSIGN p := a[0]; a[0] := p;", "in terms of itself"),
        ("ASSIGN init(p) := a[0]; init(a[0]) := p;", "in terms of itself"),
    ] {
        let error = smv(&format!("{HEAD}{text}")).err().unwrap_or_else(|| panic!("{text} is read"));
        assert!(error.to_string().contains(message), "{text}: {error}");
        assert_eq!(error.line(), Some(2), "{text}");
    }
    assert!(smv(HEAD).unwrap_err().message().contains("no specification"));
}

#[test]
fn other_languages_are_refused_by_name() {
    for (name, text, language) in [
        ("m.pml", "bit flag;\nactive [2] proctype p() { flag = 1 }", "Promela"),
        ("m.smv", "init {\n skip }", "Promela"),
        ("m.tla", "---- MODULE Clock ----\nEXTENDS Naturals\n====", "TLA+"),
    ] {
        let error = read_bytes(name, text.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(error.message().contains(language), "{error}");
    }
}

fn hazard(text: &str) -> Option<String> {
    oracle::hazard(
        &smv(&format!("{HEAD}{text} SPEC TRUE")).unwrap_or_else(|error| panic!("{error}")),
    )
}

#[test]
fn a_hazard_counts_in_every_state_of_the_types() {
    for (text, cause) in [
        ("ASSIGN init(n) := 0; next(n) := n = 0 ? 0 : n + 1;", "`next(n)` can be assigned"),
        ("INVAR n < 2 ASSIGN next(n) := n + 1;", "outside its type"),
        ("ASSIGN init(n) := {0, 3};", "`init(n)` can be assigned"),
        ("ASSIGN n := 1..3;", "outside its type"),
        ("VAR k : {0, 2, 3}; ASSIGN k := 0..2;", "outside its type"),
        ("VAR k : {0, 2, 3}; ASSIGN k := n;", "outside its type"),
        ("VAR k : {on, up}; ASSIGN e := k;", "outside its type"),
        ("ASSIGN next(p) := case n = 0 : p; n = 1 : p; esac;", "not exhaustive"),
        ("TRANS case p : i; esac", "not exhaustive"),
        ("ASSIGN n := 1; INVARSPEC 2 / n = 2", "zero"),
        ("ASSIGN next(n) := 1; TRANS 2 mod next(n) = 0", "zero"),
        ("INVARSPEC n = 0 xor 2 / n > 0", "zero"),
        ("INVARSPEC 2 / n > 0 | 2 / n = 0", "zero"),
        ("INVARSPEC case 2 / n > 0 : p; TRUE : p; esac", "zero"),
        ("TRANS n != 0 & 2 / n > 0", "zero"),
        ("INVAR n = 1 INIT 2 / n > 0", "zero"),
        ("ASSIGN n := 1; next(p) := 2 / n > 0;", "zero"),
        ("FAIRNESS w / w = w", "zero"),
        ("LTLSPEC n != 0 -> G 2 / n > 0", "zero"),
        ("INVARSPEC a[n]", "outside 0..1"),
        ("INVARSPEC w << w = w", "shift"),
        ("INVARSPEC 2147483647 + n > 0", "overflow"),
    ] {
        assert!(
            hazard(text).is_some_and(|found| found.contains(cause)),
            "{text}: {:?}",
            hazard(text)
        );
    }
}

#[test]
fn a_guard_excuses_a_hazard() {
    for text in [
        "ASSIGN next(n) := case n < 2 : n + 1; TRUE : 0; esac;",
        "ASSIGN next(n) := case n = 0 : {1, 2}; n = 1 : n + 1; n = 2 : 0..2; esac;",
        "VAR k : {on, up}; ASSIGN e := k = up ? off : k;",
        "VAR k : {0, 2, 3}; ASSIGN k := 2..3;",
        "DEFINE d := 2 / n; unused := 1 / 0; INVARSPEC n != 0 -> d > 0",
        "INVARSPEC 2 / n > 0 | n = 0",
        "INVARSPEC 2 / n > 0 & n > 0",
        "INVARSPEC 2 / n > 0 -> n = 0",
        "INVARSPEC case n = 0 : p; 2 / n > 0 : p; esac",
        "INIT n != 0 INIT 2 / n > 0",
        "ASSIGN init(n) := 1; INIT 2 / n > 0",
        "VAR k : 1..2; INVAR n > 0 ASSIGN k := (n + 1) / n;",
        "ASSIGN n := {1, 2}; p := case n = 1 : TRUE; n = 2 : FALSE; esac;",
        "INVARSPEC n < 2 ? a[n] : p",
    ] {
        assert_eq!(hazard(text), None, "{text}");
    }
}

#[test]
fn a_hazard_in_a_specification_spoils_only_that() {
    let system =
        smv("VAR n : 0..2; DEFINE d :=\n 2 / n;\n INVARSPEC d > 0 SPEC n = 0").unwrap().system;
    let lines = |position| Vec::from_iter(system.hazards_for(&[position]).map(|own| own.line));
    assert_eq!([lines(0), lines(1)], [vec![], vec![2]]);
}

/// The checker accepts a certificate that rests on these.
#[test]
fn what_has_no_value_gets_the_documented_one() {
    for text in [
        "VAR n : 1..3; ASSIGN n := 4; INVARSPEC n = 1",
        "INVARSPEC case FALSE : 1; FALSE : 2; esac = 2",
        "INVARSPEC 7 / 0 = 7 & 7 mod 0 = 0 & 0ud3_5 / 0ud3_0 = 0ud3_7 & 0ud3_5 mod 0ud3_0 = 0ud3_5",
        "DEFINE t := [4, 5]; INVARSPEC t[2] = 4",
        "INVARSPEC 0ud3_5 << 4 = 0ud3_0 & 0ud3_5 >> -1 = 0ud3_0",
        "INVARSPEC 2147483647 + 1 > 0",
    ] {
        assert_eq!(oracle::answers(&smv(text).unwrap()), [true], "{text}");
    }
}
