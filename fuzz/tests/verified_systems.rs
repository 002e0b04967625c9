//! Both checkers on systems, which `cpdl-verified` reads and translates itself.
//! `checker/verified/compare` runs this.

mod second_checker;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use cpdl_formats::system::{Claim, Property, Question, Signal, System, Temporal, TemporalNode};
use cpdl_formats::{Entry, ReadOptions, read_bytes};
use cpdl_fuzz::Judge;
use fastrand::Rng;
use second_checker::{certificate, export, second};
use serde_json::{Value, json};

/// Panics unless both checkers give one verdict, and returns it.
fn agreed(entry: &Entry, file: &[u8], certificate: &[u8], flags: &[&str]) -> String {
    let (expected, verdict) = match cpdl_checker::check(&entry.problem, certificate) {
        Ok(verified) => (0, format!("verified {}", verified.answer)),
        Err(_) => (1, "rejected".to_owned()),
    };
    let (code, said) = second(file, certificate, flags);
    let [file, certificate] = [file, certificate].map(String::from_utf8_lossy);
    assert!(
        code == expected && said.starts_with(&verdict),
        "{verdict}, but {said}\n{flags:?}\n{file}\n{certificate}"
    );
    verdict
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_checkers_agree_on_random_circuits_and_formulas() {
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (first, certificates) = (number("CPDL_SEED", 0), number("CPDL_CERTIFICATES", 2000));
    let judge = Judge { patience: Duration::from_millis(100), ..Judge::default() };
    let mut counts = BTreeMap::<_, usize>::new();
    for sample in
        (first as u64..).filter_map(|seed| judge.system_sample(seed)).take(certificates / 4)
    {
        let (kind, file, flag) = match sample.circuit {
            Some((text, depth)) => {
                ("AIGER", text.into_bytes(), depth.map(|n| format!("--depth={n}")))
            }
            None => ("LTL", export(&sample.entry), None),
        };
        for (certificate, origin) in sample.certificates.iter().zip(["genuine", "mutant"]) {
            let verdict = agreed(&sample.entry, &file, certificate, flag.as_deref().as_slice());
            *counts.entry((kind, origin, verdict)).or_default() += 1;
        }
    }
    counts.iter().for_each(|(what, count)| println!("{count:>8}  {what:?}"));
}

/// Two bad states and a justice property, with a reset function, fairness and awkward symbols.
const ASCII: &[u8] =
    b"aag 7 1 3 1 2 2 1 1 1\n2\n4 10\n6 13 4\n8 0 8\n4\n12\n8\n1\n2\n4\n5\n3\n12 10 7\n10 5 2\n\
    i0 g10\nl0 x\nl1 x\nl2  \nb0 alarm\nc\nanything \xff\n";
const BINARY: &[u8] =
    b"aig 6 1 3 1 2 2 1 1 1\n10\n13 4\n0 8\n4\n12\n8\n1\n2\n4\n5\n3\n\x05\x03\x02\x03\
    i0 e\xcc\x81\nl0 \xc3\xa9\ncn\0\0\0\x02ab\n";

/// A misread file would be a verified wrong answer, so each byte is changed, dropped and made the last.
#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_readers_of_aiger_agree_on_damaged_files() {
    let (mut refused, mut verified) = (0, 0);
    for whole in [ASCII, BINARY] {
        let with_ends =
            |end: &[u8]| whole.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(end);
        let mut files =
            vec![with_ends(b"\r\n"), with_ends(b"\r"), [b"\xef\xbb\xbf", whole].concat()];
        for at in 4..whole.len() {
            files.push(whole[..at].to_vec());
            let bytes: [&[u8]; 4] = [b"", b" ", &[whole[at] ^ 1], &[whole[at] ^ 2]];
            files.extend(bytes.map(|byte| [&whole[..at], byte, &whole[at + 1..]].concat()));
        }
        for (file, index) in files.iter().zip([1, 2, 3].into_iter().cycle()) {
            let (mut options, flags) = (ReadOptions::default(), ["--index", &index.to_string()]);
            options.index = Some(index);
            if let Ok(entries) = read_bytes("circuit.aig", file, &options) {
                assert_ne!(
                    agreed(&entries[0], file, &certificate(&entries[0]), &flags),
                    "rejected"
                );
                verified += 1;
            } else {
                let (code, said) = second(file, b"", &flags);
                assert_eq!(code, 2, "{said}\n{}", file.escape_ascii());
                refused += 1;
            }
        }
    }
    assert!(refused > 300 && verified > 200, "{refused} {verified}");
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn a_certificate_is_about_one_question() {
    let read = |name, text: &[u8], index, depth| {
        let mut options = ReadOptions::default();
        (options.index, options.depth) = (index, depth);
        read_bytes(name, text, &options).unwrap().remove(0)
    };
    let counter = b"aag 2 0 2 0 0 2 0 1\n2 1\n4 2\n4\n0\n0\n";
    let proof = certificate(&read("c.aag", counter, Some(1), Some(2)));
    for (flags, code, word) in [
        (&["--index", "1", "--depth", "2"][..], 0, "verified valid"),
        (&["--index", "1", "--depth", "3"], 1, "rejected"),
        (&["--index", "1"], 1, "rejected"),
        (&["--index", "3"], 1, "rejected"),
        (&["--depth", "2"], 2, "from 1 to 3"),
        (&["--index", "0"], 2, "from 1 to 3"),
        (&["--index", "-1"], 2, "takes a number"),
        (&["--index", "3", "--depth", "2"], 3, "only for a safety property"),
    ] {
        let (found, said) = second(counter, &proof, flags);
        assert!(found == code && said.contains(word), "{flags:?}: {said}");
    }
    let [clash, other] = [b"G p & F ~p", b"F p & F ~p"].map(|text| read("f.ltl", text, None, None));
    let (text, proof) = (String::from_utf8(export(&clash)).unwrap(), certificate(&clash));
    assert!(
        text.starts_with("cpdl-export 2\n")
            && text.contains(" until ")
            && !text.contains("\nlatch")
    );
    assert_eq!(second(text.as_bytes(), &proof, &[]), (0, "verified unsat\n".to_owned()));
    assert_eq!(second(&export(&other), &proof, &[]).0, 1);
    assert_eq!(second(text.replace("cover ltl", "prove ltl").as_bytes(), &proof, &[]).0, 1);
    assert_eq!(second(text.replace("cover ltl", "cover other").as_bytes(), &proof, &[]).0, 3);
    assert_eq!(second(text.replace("\nend\n", "\n").as_bytes(), &proof, &[]).0, 2);
    assert_eq!(second(text.as_bytes(), &proof, &["--depth", "2"]).0, 2);
}

/// Each operator feeds a state, so `cpdl-verified` must find all of its gates.
fn every_operator(width: usize) -> String {
    let mut lines = format!(
        "1 sort bitvec 1\n2 sort bitvec {width}\n3 input 2 a\n4 state 2 b ; it has no next\n5 constd 2 -1\n\
         6 sort array 1 2\n7 state 6 memory\n8 init 6 7 5\n9 slice 1 3 0 0\n10 write 6 7 9 -4\n11 next 6 7 10\n\
         12 read 2 7 -9\n13 neq 1 12 5\n14 bad 13\n15 sort bitvec {}\n",
        width + 1
    );
    let operations = [
        (2, "not inc dec neg", "12"),
        (1, "redand redor redxor", "3"),
        (
            2,
            "and nand or nor xor xnor sll srl sra rol ror add sub mul udiv sdiv urem srem smod",
            "3 4",
        ),
        (2, "add mul udiv", "5 -3"),
        (
            1,
            "eq ult ulte ugt ugte slt slte sgt sgte uaddo saddo usubo ssubo umulo smulo udivo sdivo",
            "3 4",
        ),
        (1, "iff implies", "9 13"),
        (15, "sext uext", "3 1"),
        (15, "concat", "9 4"),
        (2, "ite", "9 3 4"),
    ];
    let all = operations.iter().flat_map(|&(sort, words, operands)| {
        words.split(' ').map(move |word| (sort, word, operands))
    });
    for ((sort, word, operands), id) in all.zip((16..).step_by(3)) {
        let (state, next) = (id + 1, id + 2);
        lines += &format!(
            "{id} {word} {sort} {operands}\n{state} state {sort}\n{next} next {sort} {state} {id}\n"
        );
    }
    lines
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_checkers_make_the_same_circuits_of_words() {
    for (width, depth, verdict) in
        [(1, None, "invalid"), (3, Some(1), "valid"), (4, None, "invalid")]
    {
        let mut options = ReadOptions::default();
        options.depth = depth;
        let entry =
            read_bytes("all.btor", every_operator(width).as_bytes(), &options).unwrap().remove(0);
        let (text, proof) = (String::from_utf8(export(&entry)).unwrap(), certificate(&entry));
        assert_eq!(agreed(&entry, text.as_bytes(), &proof, &[]), format!("verified {verdict}"));
        // The verdict is about the file's lines, and not about the netlist beside them.
        let changed = if depth.is_some() { "neq 1 12 3" } else { "neq 1 5 5" };
        assert_eq!(second(text.replace("neq 1 12 5", changed).as_bytes(), &proof, &[]).0, 1);
    }
}

/// Nodes 1 and 2 are latches, and 3 and 4 are inputs.
fn branching_question(rng: &mut Rng) -> Question {
    let mut system = System::new();
    let latches = [(); 2].map(|()| {
        system.latch(rng.choice([None, Some(Signal::FALSE), Some(Signal::TRUE)]).unwrap())
    });
    _ = [system.input(), system.input()];
    let signal = |rng: &mut Rng, last| Signal::of_node(rng.usize(1..=last)).negated_if(rng.bool());
    for latch in latches {
        let next = system.or(signal(rng, 4), signal(rng, 4));
        system.set_next(latch, next);
    }
    let allowed = system.or(signal(rng, 4), signal(rng, 4));
    system.add_constraint(allowed);
    (0..rng.usize(..3)).for_each(|_| system.add_fairness(signal(rng, 4)));
    let formula = Temporal::new(|own| {
        let mut parts = [(); 2].map(|()| own.add(TemporalNode::Signal(signal(rng, 2))));
        for _ in 0..rng.usize(1..=4) {
            use TemporalNode::*;
            let [f, g] = parts;
            let node = rng.choice([
                Not(g),
                Not(g),
                And(f, g),
                SomeNext(g),
                SomeUntil(f, g),
                SomeAlways(g),
            ]);
            parts[1] = own.add(node.unwrap());
        }
        parts[1]
    });
    system.add_property(Property::new(Claim::Ctl(formula)));
    Question::new(Arc::new(system), 0)
}

/// A certificate of version 3, if a random strategy happens to win.
fn lucky_certificate(question: &Question, rng: &mut Rng) -> Option<Vec<u8>> {
    let start = rng.bool().then(|| [rng.bool(), rng.bool()]);
    let (own, mut wire) = (2 * question.system.nodes().len(), |past| rng.usize(..past));
    let strategy = json!({
        "start": start,
        "gates": [[wire(6), wire(6)]],
        "unfair": if wire(3) == 0 { own } else { 0 },
        "choices": ([(); 6].map(|()| [wire(6), wire(6)])),
        "moves": ([(); 7].map(|()| [[wire(6), wire(8)], [own + 1, wire(2)]])),
    });
    let game = question.game(&serde_json::from_value(strategy.clone()).unwrap()).unwrap();
    let text = String::from_utf8(certificate(&Entry::of_problem("game", game.problem()))).unwrap();
    let (header, records) = text.split_once('\n').unwrap();
    let mut header =
        serde_json::from_str::<Value>(header).ok().filter(|own| own["answer"] == "valid")?;
    (header["version"], header["strategy"]) = (3.into(), strategy);
    header["answer"] = if start.is_some() { "invalid" } else { "valid" }.into();
    Some(format!("{header}\n{records}").into_bytes())
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_checkers_make_the_same_games_and_see_the_same_disguises() {
    let mut counts = BTreeMap::<_, usize>::new();
    for rng in &mut Vec::from_iter((0..150).map(Rng::with_seed)) {
        let question = branching_question(rng);
        let (entry, is_linear) =
            (Entry::of_problem("ctl", question.problem()), question.is_stated());
        let found = if is_linear {
            Some(certificate(&entry))
        } else {
            (0..3).find_map(|_| lucky_certificate(&question, rng))
        };
        let Some(proof) = found else { continue };
        let verdict = agreed(&entry, &export(&entry), &proof, &[]);
        let flipped = if verdict == "verified valid" {
            ["\"valid", "\"invalid"]
        } else {
            ["\"invalid", "\"valid"]
        };
        let forged = String::from_utf8(proof).unwrap().replacen(flipped[0], flipped[1], 1);
        assert_eq!(agreed(&entry, &export(&entry), forged.as_bytes(), &[]), "rejected");
        *counts.entry((is_linear, verdict)).or_default() += 1;
    }
    assert!(counts.len() == 4 && counts.values().all(|&count| count >= 3), "{counts:?}");
    println!("{counts:?}");
}

/// Each operator on two integers of these ranges, and on two words, in a constraint of its own.
fn smv_operators([one, other]: [(i32, i32); 2], word: &str) -> String {
    let integers = "x + y, x - y, x * y, -x, x / (y = 0 ? 7 : y), x mod (y = 0 ? 3 : y), x < y, x = y, \
                    p ? x : y, x in 1..2, 6 / 4";
    let words =
        "a + b, a - b, a * b, -a, a / (b | one), a mod (b | one), a < b, a = b, a << c, a >> c";
    let defined = integers.split(", ").chain(words.split(", "));
    let used = |(text, n)| format!("DEFINE d{n} := {text}; TRANS p | next(d{n}) = d{n}\n");
    let defined: String = defined.zip(0..).map(used).collect();
    format!(
        "MODULE main VAR x : {}..{}; y : {}..{}; p : boolean; n : 0..5; c : 0..2; a : {word} word[3]; b : {word} word[3];
         DEFINE one := 0{}d3_1; {defined} ASSIGN init(n) := 0; next(n) := (n + 2) mod 6;
         INVARSPEC n != 3",
        one.0, one.1, other.0, other.1, &word[..1]
    )
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn the_gates_of_a_model_are_the_circuits_of_its_operators() {
    let ranges = [(0, 0), (0, 5), (3, 9), (-4, 3), (-9, -2)];
    let pairs = ranges.iter().flat_map(|&one| ranges.map(|other| [one, other]));
    for (pair, word) in pairs.zip(["signed", "unsigned"].iter().cycle()) {
        let model = smv_operators(pair, word);
        let entry =
            read_bytes("m.smv", model.as_bytes(), &ReadOptions::default()).unwrap().remove(0);
        let (text, proof) = (String::from_utf8(export(&entry)).unwrap(), certificate(&entry));
        assert_eq!(agreed(&entry, text.as_bytes(), &proof, &[]), "verified valid");
        for (right, wrong) in [(" mod ;", " / ;"), (" sub ;", " add ;")] {
            assert_ne!(second(text.replace(right, wrong).as_bytes(), &proof, &[]).0, 0, "{right}");
        }
    }
}

/// Every way to choose, convert, start and step that the language has.
const EVERY_CONSTRUCT: &str = "MODULE worker(n, c)
    ASSIGN next(n) := {n, 2}; next(c) := red;
    FAIRNESS running
    MODULE main
    IVAR i : 0..2; j : {red, green, blue};
    VAR n : 0..4; c : {red, green, blue}; m : {red, 1, 2}; k : {1, 3, 7}; one : {only}; p : boolean;
        w : signed word[3]; grid : array 0..1 of array 1..2 of boolean; t : process worker(n, c); any : 0..2;
    ASSIGN init(n) := k mod 3; init(c) := {red, green}; init(w) := 0sd3_1; any := {0, n mod 3};
        next(n) := case c = j : 1..3; m in 1..2 : min(n, k); m = n : abs(-i); TRUE : count(p, m = c); esac;
        next(m) := p ? c = blue ? red : 1 : toint(bool(k)) + 1;
        next(k) := n > 2 ? {3, 7} : k;
        next(p) := (p ? grid[0] : grid[toint(p)])[i mod 2 + 1] xor (c in {red, j});
        next(w) := resize(resize(w, 2), 3) | signed(word1(p) :: unsigned(!w)[2:1]);
    INIT !p & (k = 1 | m = 2)
    INVAR m != 1 | c != blue
    TRANS next(grid[0][1]) -> p
    INVARSPEC n < 4
    INVARSPEC k != 7
    LTLSPEC G F c = red
    SPEC AG EF n = 2";

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn every_construct_of_smv_is_exported_as_operators() {
    let mut deadlock = ReadOptions::default();
    deadlock.deadlock = true;
    let read = |options| read_bytes("m.smv", EVERY_CONSTRUCT.as_bytes(), &options).unwrap();
    for entry in [ReadOptions::default(), deadlock].into_iter().flat_map(read) {
        let text = String::from_utf8(export(&entry)).unwrap();
        let operators =
            "select first index nest fit decode if between number uint slice concat sresize";
        assert!(operators.split(' ').all(|word| text.contains(&format!(" {word} "))), "{text}");
        assert_ne!(agreed(&entry, text.as_bytes(), &certificate(&entry), &[]), "rejected");
    }
}

/// The netlist and the certificate are those of one model, and the lines are those of another.
#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn a_verdict_is_about_the_model_and_not_the_netlist() {
    let model = "MODULE main VAR n : 0..5; p : boolean; ASSIGN init(n) := 0; next(n) := p ? (n + 2) mod 6 : n;
        INIT p | n = 1 INVAR n != 4 FAIRNESS p LTLSPEC G n != 3";
    let parts = |model: &str| {
        let entry =
            read_bytes("m.smv", model.as_bytes(), &ReadOptions::default()).unwrap().remove(0);
        (String::from_utf8(export(&entry)).unwrap(), certificate(&entry))
    };
    let (text, proof) = parts(model);
    assert_eq!(second(text.as_bytes(), &proof, &[]), (0, "verified valid\n".to_owned()));
    let is_hint = |line: &&str| {
        let keyword = line.split(' ').next().unwrap();
        ["atom", "input", "latch", "gate", "constraint", "fairness"].contains(&keyword)
    };
    let netlist: String = text.lines().filter(is_hint).flat_map(|line| [line, "\n"]).collect();
    for (right, wrong) in [
        ("init(n) := 0", "init(n) := 1"),
        ("init(n) := 0;", ""),
        ("n + 2", "n + 1"),
        ("INIT p | n = 1", ""),
        ("INVAR n != 4", ""),
        ("FAIRNESS p", ""),
        ("n != 3", "n != 2"),
    ] {
        let other = parts(&model.replace(right, wrong)).0;
        let lines = other.lines().filter(|line| !is_hint(line)).skip(1);
        let lines: String = lines.flat_map(|line| [line, "\n"]).collect();
        let (code, said) =
            second(format!("cpdl-export 2\n{netlist}{lines}").as_bytes(), &proof, &[]);
        assert!(code == 1 || said.contains("is not that of its model"), "{right}: {said}");
    }
}

/// Its bits do not depend on each other in a circle, but its words do.
#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn first_values_may_depend_on_each_other_as_words() {
    let said = |model: &str| {
        let entry =
            read_bytes("m.smv", model.as_bytes(), &ReadOptions::default()).unwrap().remove(0);
        second(&export(&entry), &certificate(&entry), &[]).1
    };
    let word = "MODULE main VAR w : word[2]; ASSIGN init(w) := w[0:0] :: 0ub1_1; next(w) := w;";
    assert_eq!(said(&format!("{word} INVARSPEC w = 0ub2_11")), "verified valid\n");
    assert_eq!(said(&format!("{word} INVARSPEC w = 0ub2_01")), "verified invalid\n");
    let mixed = "MODULE main VAR w : word[2]; n : 0..2;
        ASSIGN init(w) := word1(n = 1) :: 0ub1_1; init(n) := toint(w[0:0]); next(w) := w;
        INVARSPEC w = 0ub2_11";
    assert_eq!(said(mixed), "verified valid\n");
}
