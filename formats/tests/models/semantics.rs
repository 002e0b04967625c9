//! What models mean. The answers are those of NuSMV 2.7.

use cpdl_formats::ReadOptions;
use cpdl_formats::system::{Claim, Node, Signal};

use crate::{oracle, read_with, smv};

/// Each specification is checked in a model of its own.
#[track_caller]
fn expect(model: &str, holding: &[&str], failing: &[&str]) {
    for (specifications, answer) in [(holding, true), (failing, false)] {
        for specification in specifications {
            let design =
                smv(&format!("{model} {specification}")).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(oracle::hazard(&design), None, "{model} {specification}");
            assert_eq!(oracle::answers(&design), [answer], "{model} {specification}");
        }
    }
}

const DEAD_END: &str = "VAR n : 0..2; INIT n = 0 TRANS n = 0 & next(n) < 2 | n = 1 & next(n) = 2";
const COUNTER: &str = "VAR n : 0..3; ASSIGN init(n) := 0; next(n) := (n + 1) mod 4;";

#[test]
fn only_invariants_see_states_without_a_fair_path() {
    let holding = ["LTLSPEC G n = 0", "SPEC AG n = 0", "SPEC AG EX TRUE"];
    expect(DEAD_END, &holding, &["INVARSPEC n != 2", "SPEC EF n = 1"]);
    let unfair = "VAR n : 0..2; ASSIGN init(n) := 0; next(n) := n = 0 ? {0, 2} : 2; FAIRNESS n = 0";
    expect(unfair, &holding, &["INVARSPEC n != 2", "SPEC EF n = 2"]);
    expect("FROZENVAR k : boolean; JUSTICE k", &["SPEC k", "SPEC EG k"], &["INVARSPEC k"]);
    expect(
        "VAR p : boolean; INIT p INIT !p",
        &["INVARSPEC FALSE", "SPEC EF FALSE", "LTLSPEC FALSE"],
        &[],
    );
    expect(
        "VAR n : 0..3; INIT n = 0 TRANS next(n) = n + 1",
        &["LTLSPEC FALSE"],
        &["INVARSPEC n < 3"],
    );
}

#[test]
fn a_first_value_from_a_set_is_in_its_type() {
    // Each conjunct fixes one bit, and together they spell 3.
    let model = "VAR x : 0..2; ASSIGN init(x) := 0..2; INIT x >= 2 & x mod 2 = 1";
    expect(model, &["INVARSPEC FALSE"], &[]);
}

#[test]
fn an_invariant_with_next_or_an_input_is_about_steps() {
    let model = format!("IVAR i : boolean; {DEAD_END} TRANS i");
    expect(
        &model,
        &["INVARSPEC n != 2 & i", "INVARSPEC n != 2 & next(n) >= n"],
        &["INVARSPEC next(n) != 2"],
    );
    expect("VAR n : 0..2; INVAR n != 1", &["INVARSPEC next(n) != 1"], &["INVARSPEC next(n) != 2"]);
    // The next value of a frozen variable is its present one, even in a state with no successor.
    expect(
        "FROZENVAR f : boolean; VAR x : boolean; y : boolean; ASSIGN y := f; DEFINE d := f; TRANS FALSE",
        &["INVARSPEC next(f | x & FALSE)", "INVARSPEC next(y)"],
        &["INVARSPEC next(f)", "INVARSPEC next(d)", "INVARSPEC next(f) | x & FALSE"],
    );
    let both = smv(&format!("{model} INVARSPEC i INVARSPEC n != 2 LTLSPEC G n = 0 SPEC EX n = 1"))
        .unwrap();
    assert_eq!(oracle::answers(&both), [false, true, true, false]);
}

#[test]
fn inputs_label_the_steps() {
    let model = "IVAR i : boolean; VAR p : boolean; ASSIGN next(p) := i;";
    expect(
        model,
        &["LTLSPEC G (i <-> X p)", "LTLSPEC G (next(p) = i)", "SPEC AG (EX p & EX !p)"],
        &["SPEC AX p | AX !p"],
    );
    expect(&format!("{model} FAIRNESS i"), &["SPEC AG AF p"], &["SPEC EG !p"]);
}

#[test]
fn no_variable_takes_a_spare_code() {
    let model = "IVAR i : 0..2; FROZENVAR k : 0..2; VAR n : 0..2; m : 0..3; ASSIGN init(m) := n; next(m) := max(i, k);";
    expect(
        model,
        &["INVARSPEC m < 3 & n in {0, 1, 2}", "SPEC AG (EX n = 0 & EX n = 1 & EX n = 2)"],
        &["INVARSPEC m < 2"],
    );
    expect(
        "VAR n : 0..2; m : 0..3; ASSIGN init(m) := n; next(m) := m; INIT n != 0 & n != 1",
        &["INVARSPEC m = 2"],
        &[],
    );
    expect(
        "VAR e : {a, b, c}; ASSIGN init(e) := {a, c}; next(e) := e;",
        &["INVARSPEC e = a | e = c"],
        &["INVARSPEC e = a"],
    );
}

#[test]
fn every_member_of_a_set_can_be_chosen_and_nothing_else() {
    for set in [
        "{1, 3, 4}",
        "1 union 3..4",
        "{4, 4, 1, 3, 1, n = 2 ? 1 : 3}",
        "case n < 3 : {1, 3, 4}; TRUE : 3..4 union 1; esac",
    ] {
        let model =
            format!("VAR n : 0..5; m : {{1, 3, 4, z}}; ASSIGN next(n) := {set}; m := {set};");
        expect(
            &model,
            &[
                "SPEC AX n in {1, 3, 4} & EX n = 1 & EX n = 3 & EX n = 4",
                "SPEC AG (m != z & EX m = 1 & EX m = 4)",
            ],
            &["SPEC m != 3"],
        );
    }
    expect(
        "VAR p : boolean; q : boolean; DEFINE d := {TRUE, FALSE}; ASSIGN p := d; q := d;",
        &[],
        &["INVARSPEC p = q"],
    );
    expect(
        "VAR n : 0..3; m : 0..1; ASSIGN n := {m, m + 2};",
        &["INVARSPEC n mod 2 = m"],
        &["INVARSPEC n = m"],
    );
}

#[test]
fn enumerations_share_constants() {
    let model = "VAR e : {a, b, 1}; f : {c, b, a}; g : {a, b, c, 1, 2}; n : 1..2; \
                 ASSIGN g := case e = f : c; e = 1 : n; TRUE : f; esac;";
    let holding = [
        "INVARSPEC e = b & f = b -> g = c",
        "INVARSPEC e = 1 <-> g = n",
        "INVARSPEC g = a <-> e = b & f = a",
    ];
    expect(model, &holding, &["INVARSPEC g != 2", "INVARSPEC e != g"]);
    expect(
        "CONSTANTS on, u.v; VAR p : boolean; DEFINE d := p ? on : u.v;",
        &["INVARSPEC d = u.v <-> !p"],
        &[],
    );
}

#[test]
fn processes_take_turns() {
    let model = "MODULE put(v, to) VAR free : boolean; ASSIGN next(v) := to; init(free) := FALSE; \
                 MODULE main VAR b : boolean; p : process put(b, TRUE); q : process put(b, FALSE);";
    let holding = [
        "LTLSPEC G ((p.running -> X b) & (q.running -> X !b) & (running -> (b <-> X b)))",
        "INVARSPEC count(running, p.running, q.running) = 1",
        "INVARSPEC _process_selector_ = p <-> p.running",
        "FAIRNESS p.running SPEC AG AF b",
    ];
    expect(model, &holding, &["LTLSPEC F b", "LTLSPEC q.running -> X !p.free"]);
    let copies = "MODULE copy(from, to) ASSIGN next(to) := next(from); \
                  MODULE main VAR a : boolean; b : boolean; p : process copy(a, b); q : process copy(b, a);";
    expect(copies, &["LTLSPEC G (p.running -> (a <-> X b))"], &[]);
    let inner = "MODULE flip VAR b : boolean; ASSIGN next(b) := !b; MODULE outer VAR f : flip; c : process flip; \
                 MODULE main VAR p : process outer;";
    expect(
        inner,
        &["INVARSPEC (next(p.f.b) != p.f.b <-> p.running) & !(p.running & p.c.running)"],
        &[],
    );
}

#[test]
fn parameters_are_names_of_the_caller() {
    let model = "MODULE base VAR v : 0..top; DEFINE top := size - 1; \
                 MODULE cell(size, out, peer) ISA base DEFINE k := 5; peer.seen := v; ASSIGN out := v = top; \
                 MODULE main DEFINE k := 2; VAR full : array 1..2 of boolean; a : cell(k, full[1], b); b : cell(k + 1, full[k], self);";
    expect(
        model,
        &[
            "INVARSPEC (full[1] <-> a.v = 1) & (full[2] <-> b.v = 2) & b.seen = a.v & seen = b.v",
            "INVARSPEC v < 2 IN a",
        ],
        &["INVARSPEC v < 2 IN b"],
    );
}

#[test]
fn arrays() {
    let model = "VAR a : array -1..0 of array 0..1 of boolean; row : array 0..1 of boolean; i : -1..0; j : 0..2; \
                 DEFINE t := [[1, 2], [3, 4]]; ASSIGN row := a[i]; a[0][1] := !a[0][0];";
    let holding = [
        "INVARSPEC j < 2 -> row[j] = a[i][j] & t[i + 1][j] = 2 * i + j + 3",
        "INVARSPEC i = 0 -> (row[0] xor row[0ud1_1])",
    ];
    expect(model, &holding, &["INVARSPEC row[0] = a[0][0]"]);
    expect(
        "VAR u.v[0] : boolean; u : boolean; ASSIGN u.v[0] := !u;",
        &["INVARSPEC u != u.v[0]"],
        &[],
    );
}

#[test]
fn precedence() {
    let holding = [
        "LTLSPEC G n = 0 -> FALSE",
        "LTLSPEC TRUE U n = 1 & n = 0",
        "LTLSPEC !X n = 0 & n = 0",
        "SPEC EX n = 1 & n = 0",
        "SPEC A [ n = 0 | n = 1 U n = 2 & TRUE ]",
        "INVARSPEC FALSE -> FALSE <-> FALSE",
        "INVARSPEC FALSE -> FALSE -> FALSE",
        "INVARSPEC TRUE | TRUE & FALSE",
        "INVARSPEC (TRUE ? 1 : FALSE ? 2 : 3) = 1 & 7 - 2 - 1 = 4 & 1 + 2 * 3 mod 4 = 3",
        "INVARSPEC 0ub2_01 << 1 + 1 = 0ub2_00 & !0b_1 :: 0b_1 = 0b_01 & 0b_11 * 0b_1 :: 0b_0 = 0b_10",
        "INVARSPEC TRUE = n in 0..1 union 2..3",
    ];
    expect(
        COUNTER,
        &holding,
        &[
            "LTLSPEC n = 0 U FALSE U n = 1",
            "INVARSPEC TRUE | TRUE xor TRUE",
            "INVARSPEC TRUE ? TRUE : TRUE <-> FALSE",
            "INVARSPEC TRUE | TRUE ? FALSE : TRUE",
        ],
    );
    expect(
        "VAR n : 1..2; n-1 : 5..6; \"n\" : 0..0; /-- a\n --/",
        &["INVARSPEC\u{a0}n-1 > n - 1 + 3 + \"n\" -- b"],
        &[],
    );
}

#[test]
fn temporal_operators() {
    let holding = [
        "LTLSPEC G [1,2] n in {1, 2} & F [2,3] n = 3 & !F [1,2] n = 3",
        "LTLSPEC Z FALSE & !Y TRUE & H [1,2] FALSE & !O [1,2] TRUE & X X X (O [2,3] n = 0 & H [1,2] n > 0)",
        "LTLSPEC n = 2 V n < 3 & G (n = 2 -> n > 0 S n = 0 & n = 1 T n > 0)",
        "LTLSPEC (X n = 1 xor X n = 2) & (F n = 1 <-> G F n = 2)",
        "SPEC EBF 2..3 n = 2 & ABG 1..2 n > 0 & ABF 0..1 n = 1 & !EBG 0..1 n = 0 & E [ n < 2 BU 1..2 n = 2 ]",
    ];
    expect(
        COUNTER,
        &holding,
        &[
            "LTLSPEC n = 3 V n < 3",
            "SPEC A [ n = 0 U n = 2 ]",
            "SPEC A [ n = 1 BU 1..2 n = 2 ]",
            "SPEC EG n < 3",
        ],
    );
    expect(
        "VAR p : boolean;",
        &["SPEC EBF 1..1 p & EBG 1..2 p & !ABF 1..2 p & !ABG 1..1 p"],
        &["SPEC p", "SPEC AF p"],
    );
}

#[test]
fn compassion_binds_only_ltl() {
    let model = "VAR p : boolean; q : boolean; COMPASSION (p, q)";
    expect(model, &["LTLSPEC G F p -> G F q"], &["LTLSPEC G F q", "FAIRNESS p SPEC AF q"]);
    assert!(smv(&format!("{model} SPEC p")).unwrap().warnings[0].message.contains("CTL ignores"));
}

#[test]
fn the_old_dialect_is_read_with_a_warning() {
    let model = "VAR p : boolean; q : boolean; n : 0..1; ASSIGN\n init(p) := 0; next(p) := (p + 1) mod 2; \
                 q := case p = 1 : {0, 1}; 1 : n; esac;";
    expect(model, &["LTLSPEC G (p <-> X !p) & !p", "INVARSPEC !p & n -> q"], &["INVARSPEC q = n"]);
    let warnings = smv(&format!("{model} SPEC p")).unwrap().warnings;
    assert!(
        matches!(&warnings[..], [only] if only.line == Some(2) && only.message.contains("2.4"))
    );
    expect(
        "VAR count : {extend, max};",
        &["INVARSPEC count(count = extend, count = max) = 1"],
        &[],
    );
    assert_eq!(smv(&format!("{COUNTER} SPEC n = 1")).unwrap().warnings, []);
}

#[test]
fn specifications_are_numbered_by_kind_and_then_by_place() {
    let text = "MODULE m VAR b : boolean; SPEC NAME own := AG  b -- c\n MODULE main INVARSPEC TRUE PSLSPEC {a; b} |-> c;\n\
                SPEC EF i.b LTLSPEC G i.b VAR i : m; COMPUTE MIN [i.b, i.b] CTLSPEC FALSE;";
    let system = smv(text).unwrap().system;
    let texts: Vec<_> =
        system.properties().iter().map(|own| own.text.as_deref().unwrap()).collect();
    assert_eq!(
        texts,
        ["EF i.b", "AG b IN i", "FALSE", "MIN [i.b, i.b]", "G i.b", "{a; b} |-> c", "TRUE"]
    );
    let [named, psl] = [1, 5].map(|at| &system.properties()[at]);
    assert_eq!((named.label.as_deref(), named.line), (Some("i.own"), Some(1)));
    assert_eq!(psl.claim, Claim::Unsupported("PSL".to_owned()));
}

#[test]
fn a_deadlock_is_found_on_request() {
    let mut options = ReadOptions::default();
    options.deadlock = true;
    let is_free = |body: &str| {
        oracle::answers(&read_with("m.smv", &format!("MODULE main {body}"), &options).unwrap())
            == [true]
    };
    assert!(is_free(COUNTER) && is_free("VAR p : boolean; INVAR p FAIRNESS FALSE SPEC FALSE"));
    assert!(is_free("VAR n : 0..2; INIT n = 0 TRANS next(n) = n & n < 2"));
    assert!(!is_free(DEAD_END) && !is_free(&format!("{COUNTER} INVAR n < 3")));
}

#[test]
fn plain_assignments_need_no_input_and_no_constraint() {
    let system = smv("VAR n : 1..3; e : {a, b}; p : boolean; ASSIGN next(n) := n mod 3 + 1; init(e) := b; next(e) := e; \
                      p := n = 2; INIT n = 3 INVARSPEC p").unwrap().system;
    assert_eq!(
        (system.latches().len(), system.inputs().len(), system.constraints().len()),
        (3, 0, 0)
    );
    let resets = system.latches().iter().map(|latch| match system.nodes()[latch.node()] {
        Node::Latch { reset, .. } => reset,
        _ => None,
    });
    assert!(resets.eq([Signal::FALSE, Signal::TRUE, Signal::TRUE].map(Some)));
}
