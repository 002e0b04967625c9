//! What the command gives for a system: waveforms, witnesses, bounded answers and vacuity.

use std::collections::BTreeMap;

use cpdl_tests::{Sandbox, workspace};
use vcd::{Command, ScopeItem};

/// A counter of two bits, which must not reach 3. Its second property always holds.
const COUNTER: &str = "aag 7 1 2 0 4 2\n2\n4 5\n6 13\n14\n0\n8 4 7\n10 5 6\n12 9 11\n14 4 6\n\
                       i0 $end x\nl0 u.n[0]\nl1 u.n[1]\nb0 full\n";
/// A latch that toggles, and so is true again and again.
const TOGGLE: &str = "aag 1 0 1 0 0 1 0 1\n2 3\n0\n1\n2\n";

/// The values that each variable takes, by its full name, as a reader of someone else's finds them.
fn waves(dump: &str) -> BTreeMap<String, Vec<String>> {
    let mut parser = vcd::Parser::new(dump.as_bytes());
    let mut pending = vec![(String::new(), parser.parse_header().unwrap().items)];
    let mut names = BTreeMap::new();
    while let Some((path, items)) = pending.pop() {
        for item in items {
            match item {
                ScopeItem::Scope(own) => {
                    pending.push((format!("{path}{}.", own.identifier), own.items))
                }
                ScopeItem::Var(own) => {
                    _ = names.insert(own.code, format!("{path}{}", own.reference))
                }
                _ => {}
            }
        }
    }
    let mut waves = BTreeMap::<_, Vec<_>>::new();
    for command in parser {
        let (code, value) = match command.unwrap() {
            Command::ChangeScalar(code, value) => (code, value.to_string()),
            Command::ChangeVector(code, value) => (code, value.to_string()),
            Command::ChangeString(code, value) => (code, value),
            _ => continue,
        };
        waves.entry(names[&code].clone()).or_default().push(value);
    }
    waves
}

#[test]
fn a_waveform_has_the_hierarchy_and_whole_words() {
    let sandbox = Sandbox::new();
    let run = sandbox.write("c.aag", COUNTER).cpdl(&["solve", "c.aag", "--vcd", "w", "--model"]);
    assert!(run.exits(0).stdout.contains("3     step     u.n = 3\n"));
    let found = waves(&sandbox.read("w/c.aag.1.vcd"));
    assert_eq!(found["c.u.n"], ["00", "01", "10", "11"]);
    assert!(found.len() == 3 && !sandbox.path("w/c.aag.2.vcd").exists(), "{found:?}");

    let protocol = "global [a](p & ~q) global ~p -> [b]false local ~p & ~q prove [(a + b)*]~q";
    sandbox.cpdl(&["solve", "-e", protocol, "--vcd", "p.vcd"]).exits(0);
    let found = waves(&sandbox.read("p.vcd"));
    assert!(found["cpdl.action"] == ["a", "b", "-"] && found["text.q"] == ["0", "1"], "{found:?}");
}

#[test]
fn a_lasso_marks_its_loop_and_its_witness_closes_it() {
    let sandbox = Sandbox::new();
    let flags = ["--model", "--witness", "w", "--vcd", "v", "--draw", "t.dot", "--index", "2"];
    let run = sandbox.write("t.aag", TOGGLE).cpdl(&[&["solve", "t.aag"], &flags[..]].concat());
    let table = run.exits(0).stdout;
    let start = table.lines().skip(2).position(|row| row.contains(" (loop) ")).unwrap();
    assert!(sandbox.read("t.dot").contains(&format!("step {start} (loop)")));
    assert_eq!(waves(&sandbox.read("v"))["cpdl.loop"].last().unwrap(), "1");
    let witness = sandbox.read("w");
    let cycles = witness.strip_prefix("1\nj0\n0\n").unwrap().strip_suffix(".\n").unwrap().len();
    assert!(cycles > start && (cycles - start).is_multiple_of(2), "{table}{witness}");
}

#[test]
fn a_bounded_answer_says_so_and_its_certificate_shows_no_more() {
    let sandbox = Sandbox::new();
    let solve = |depth| {
        let flags = ["--index", "1", "--certificate", "c", "--witness", "w", "--depth", depth];
        sandbox.write("c.aag", COUNTER).cpdl(&[&["solve", "c.aag"], &flags[..]].concat()).exits(0)
    };
    assert_eq!(solve("4").first_line(), "invalid");
    assert_eq!(solve("3").stdout, "valid\nnote: this is about the first 3 steps only\n");
    assert_eq!(sandbox.read("w"), "2\nb0\n.\n");
    let check = |flags: &[&str]| sandbox.check(&[&["c.aag", "c", "--index", "1"], flags].concat());
    assert!(check(&["--depth", "3"]).exits(0).stdout.contains("first 3 steps"));
    check(&["--depth", "4"]).exits(1);
    check(&[]).exits(1);
    sandbox.cpdl(&["solve", "-e", "p", "--depth", "3"]).exits(2);
}

#[test]
fn the_first_witness_on_standard_output_speaks_for_all_properties() {
    let sandbox = Sandbox::new();
    sandbox.write("t.aag", TOGGLE).write("c.aag", COUNTER);
    let all = sandbox.cpdl(&["solve", "t.aag", "--witness", "-"]).exits(0).stdout;
    assert!(all.starts_with("1\nj0\n") && all.ends_with(".\n0\nb0\n.\n"), "{all}");
    let sby = |args: &[&str], code| sandbox.cpdl(&[&["sby"], args].concat()).exits(code).stdout;
    assert!(sby(&["+simple_liveness", "t.aag"], 0).starts_with("1\nj0\n"));
    assert!(sby(&["3", "c.aag"], 0).starts_with("1\nb0\n00\n"));
    assert!(sby(&["2", "c.aag"], 0).starts_with("2\n"));
    assert!(sby(&["--timeout", "0", "c.aag"], 0).starts_with("2\n"));
    // With a bound, SymbiYosys would take that for a pass.
    assert_eq!(sby(&["--timeout", "0", "3", "c.aag"], 3), "");
}

/// The kinds of vacuity, or the dead actions, that are found with no flag. The gate agrees.
fn vacuity(file: &str, text: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    let run = sandbox.write(file, text).cpdl(&["solve", file, "--json"]).exits(0);
    let report = run.json_lines().pop().unwrap();
    assert_eq!(report["answer"], "valid");
    let findings = report["vacuous"].as_array().cloned().unwrap_or_default();
    assert_eq!(run.stderr.matches("warning: vacuous").count(), findings.len());
    sandbox.cpdl(&["solve", file, "--fail-on", "vacuous"]).exits(i32::from(!findings.is_empty()));
    let word = |finding: &serde_json::Value| {
        assert_eq!(finding["checked"], true);
        finding["action"].as_str().or(finding["kind"].as_str()).unwrap().to_owned()
    };
    findings.iter().map(word).collect()
}

#[test]
fn a_circuit_without_a_first_state_or_a_run_is_vacuous() {
    // The latch starts off and then is on. There is a constraint, or fairness, on it.
    assert_eq!(vacuity("c.aag", "aag 1 0 1 0 0 1 1\n2 1\n1\n2\n"), ["no_first_state"]);
    assert_eq!(vacuity("c.aag", "aag 1 0 1 0 0 2 1\n2 1\n2\n2\n3\n"), ["no_run"]);
    assert_eq!(vacuity("c.aag", "aag 1 0 1 0 0 0 0 1 1\n2 1\n1\n2\n3\n"), ["no_fair_run"]);
    assert!(vacuity("c.aag", "aag 1 0 1 0 0 1 0 0 1\n2 1\n0\n3\n").is_empty());
    assert!(vacuity("c.aag", "aag 2 1 1 0 0 1 1\n2\n4 2\n4\n3\n").is_empty());
}

#[test]
fn a_protocol_without_a_first_state_or_with_a_dead_action_is_vacuous() {
    let lock = std::fs::read_to_string(workspace().join("examples/peterson.cpdl")).unwrap();
    assert!(vacuity("p.cpdl", &lock).is_empty());
    assert_eq!(vacuity("p.cpdl", &format!("{lock}\nlocal in0")), ["no_first_state"]);
    assert_eq!(vacuity("p.cpdl", &format!("{lock}\nglobal [enter1]false")), ["enter1", "leave1"]);
    assert_eq!(vacuity("p.cpdl", "global ~p prove p -> [a*]q"), ["no_first_state"]);
    assert_eq!(vacuity("p.cpdl", "global ~p & q prove [(p?;a + b)*]q"), ["a"]);
    assert!(vacuity("p.cpdl", "prove p & ~p -> q").is_empty());
    let run = Sandbox::new().cpdl(&["solve", "--format", "ltl", "-e", "G p & F ~p"]).exits(0);
    assert_eq!((&*run.stdout, &*run.stderr), ("unsat\n", ""));
}

/// A ring of three latches with one token, which the input may hold still. No two have it.
const RING: &str = "aag 15 1 3 0 11 2\n2\n4 15 1\n6 21\n8 27\n28\n30\n10 2 4\n12 3 8\n14 11 13\n\
                    16 2 6\n18 3 4\n20 17 19\n22 2 8\n24 3 6\n26 23 25\n28 4 6\n30 6 8\n";

#[test]
fn a_witness_circuit_is_inductive_and_implies_every_property() {
    use cpdl_formats::{Input, read_input};
    let sandbox = Sandbox::new();
    sandbox.write("ring.aag", RING);
    sandbox
        .cpdl(&["solve", "ring.aag", "--witness-circuit", "w.aig", "--expect", "valid"])
        .exits(0);
    let Ok(Input::System(witness)) = read_input(&sandbox.path("w.aig"), &Default::default()) else {
        panic!()
    };
    // The problem's last statement is `prove start -> [step*]good`, over the witness's own gates.
    let text = cpdl_formats::print::problem(&witness.question(0).problem()).to_string();
    let (netlist, claim) = text.rsplit_once("prove ").unwrap();
    let (start, good) = claim.trim().split_once(" -> [step*]").unwrap();
    let safe = "~(l0 & l1) & ~(l1 & l2)";
    let claim = format!("{netlist} prove ({start} -> {good}) & ({good} -> {safe} & [step]{good})");
    assert!(start.starts_with("l0 & ~l1 & ~l2"), "{start}");
    sandbox.cpdl(&["solve", "-e", &claim, "--expect", "valid"]).exits(0);

    let run =
        sandbox.write("c.aag", COUNTER).cpdl(&["solve", "c.aag", "--witness-circuit", "none"]);
    assert!(run.exits(0).stderr.contains("no witness circuit") && !sandbox.path("none").exists());
}

#[test]
fn a_report_on_properties_that_are_proved_together_is_of_their_joint_certificate() {
    let sandbox = Sandbox::new();
    sandbox.write("c.aag", "aag 2 0 2 0 0 2\n2 2\n4 4\n2\n4\nb1 second\n");
    let lemmas = |flags: &[&str]| {
        let reports =
            sandbox.cpdl(&[&["solve", "c.aag", "--json"], flags].concat()).exits(0).json_lines();
        assert_eq!([&reports[1]["name"], &reports[1]["property"]["name"]], ["c.aag:2", "second"]);
        assert!(reports.iter().all(|own| own["answer"] == "valid" && own["checked"] == true));
        reports[1]["sizes"]["lemmas"].as_u64().unwrap()
    };
    assert!(lemmas(&[]) > lemmas(&["--certificate", "proofs"]));
}
