//! Protocols and circuits: traces, witnesses, invariants, and the commands of the manual's page.

use cpdl_tests::{Sandbox, workspace};

/// Two latches in a row, of which the second must stay off.
const SHIFTER: &str = "aag 3 1 2 0 0 1\n2\n4 2\n6 4\n6\ni0 go\nl0 first\nl1 second\nb0 overflow\n";

fn read(path: &str) -> String {
    std::fs::read_to_string(workspace().join(path)).unwrap()
}

#[test]
fn a_witness_sets_every_latch_at_first_and_every_input_in_every_cycle() {
    let sandbox = Sandbox::new();
    sandbox.write("c.aag", SHIFTER);
    let run = sandbox.cpdl(&["solve", "c.aag", "--witness", "w", "--model"]).exits(0);
    assert!(run.stdout.contains("second") && run.stdout.ends_with("violates overflow)\n"));
    let witness = sandbox.read("w");
    let ["1", "b0", "00", ref inputs @ .., "."] = Vec::from_iter(witness.lines())[..] else {
        panic!("{witness}")
    };
    // The bad state shows the input of two cycles before.
    assert!(inputs.iter().all(|bits| bits.len() == 1) && inputs[inputs.len() - 3] == "1");
}

#[test]
fn each_property_has_its_witness_and_a_safe_one_the_status_0() {
    let sandbox = Sandbox::new();
    // Neither latch changes. The first starts off, and the second may start on.
    sandbox.write("c.aag", "aag 2 0 2 0 0 2\n2 2\n4 4 4\n2\n4\n");
    let run = sandbox.cpdl(&["solve", "c.aag", "--witness", "w"]).exits(0);
    assert_eq!(run.stdout, "c.aag:1\tvalid\nc.aag:2\tinvalid\n");
    assert_eq!(sandbox.read("w/c.aag.1.aiw"), "0\nb0\n.\n");
    assert_eq!(sandbox.read("w/c.aag.2.aiw"), "1\nb1\n01\n\n.\n");
    let refused = sandbox.cpdl(&["solve", "-e", "p", "--witness", "x"]).exits(2);
    assert!(refused.stderr.contains("needs a circuit"));
}

#[test]
fn a_trace_has_the_first_state_and_then_only_the_changes() {
    let problem =
        "global p -> [a + b]p  global [a](q & ~r)  global ~q -> [b]false  global [b](q & r)
                   local p & ~q & ~r  prove [(a + b)*]~r";
    let sandbox = Sandbox::new();
    let table = sandbox.cpdl(&["solve", "-e", problem, "--model", "--draw", "t.dot"]).exits(0);
    let rows: Vec<Vec<_>> =
        table.stdout.lines().skip(2).map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows, [["0", "(start)", "p"], ["1", "a", "q"], ["2", "b", "r"]]);
    assert!(sandbox.read("t.dot").contains("step 2"));
    let why = sandbox.cpdl(&["explain", "-e", problem]).exits(0).stdout;
    assert!(why.contains("A counterexample of 2 steps"), "{why}");
}

#[test]
fn the_invariant_is_in_the_users_atoms_and_is_inductive() {
    let (sandbox, lock) = (Sandbox::new(), read("examples/peterson.cpdl"));
    let report = &sandbox.cpdl(&["explain", "-e", &lock, "--json"]).exits(0).json_lines()[0];
    let clauses = report["invariants"][0]["clauses"].as_array().unwrap().iter();
    let clauses = Vec::from_iter(clauses.map(|clause| format!("({})", clause.as_str().unwrap())));
    let invariant = clauses.join(" & ");
    assert!(!invariant.contains(['[', '"']), "{invariant}");

    let (actions, rest) = lock.split_once("local start:").unwrap();
    let start = rest.lines().next().unwrap();
    let step = "ask0 + give0 + enter0 + leave0 + ask1 + give1 + enter1 + leave1";
    let claims =
        format!("({start} -> {invariant}) & ({invariant} -> ~(in0 & in1) & [{step}]({invariant}))");
    sandbox
        .cpdl(&["solve", "-e", &format!("{actions} prove {claims}"), "--expect", "valid"])
        .exits(0);
}

/// Whether the text is as the page shows it, where `...` stands for anything.
#[cfg(unix)]
fn is_as_shown(text: &str, shown: &str) -> bool {
    let Some((start, more)) = shown.split_once("...") else { return text == shown };
    let more = more.strip_prefix('\n').unwrap_or(more);
    text.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).any(|at| rest.get(at..).is_some_and(|end| is_as_shown(end, more)))
    })
}

#[cfg(unix)]
fn run_the_commands_of(page: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["peterson.cpdl", "starvation.cpdl", "queue.v", "mutex.smv"] {
        let file = format!("examples/{name}");
        sandbox.write(&file, read(&file));
    }
    let page = read(page);
    let (mut script, mut shown) = ("exec 2>&1\n".to_owned(), String::new());
    for block in page.split("```console\n").skip(1) {
        for line in block.split_inclusive('\n').take_while(|line| !line.starts_with("```")) {
            match line.strip_prefix("$ ") {
                Some(command) => script += command,
                None => shown += line,
            }
        }
    }
    let folder = cpdl_tests::binary("cpdl").parent().unwrap().display().to_string();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-ec", &script]).current_dir(sandbox.path(""));
    shell.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
    let run = cpdl_tests::Run::from(shell.output().unwrap()).exits(0);
    assert!(is_as_shown(&run.stdout, &shown), "{}", run.stdout);
    sandbox
}

#[cfg(unix)]
#[test]
#[ignore = "needs yosys"]
fn the_commands_of_the_page_print_what_it_shows() {
    assert!(run_the_commands_of("docs/verification.md").read("bug.vcd").contains("count"));
}

#[cfg(unix)]
#[test]
fn the_explanations_are_as_their_page_shows() {
    run_the_commands_of("docs/explanations.md");
}

/// `SBY` names SymbiYosys, which needs its Yosys and Z3 on the path.
#[cfg(unix)]
#[test]
#[ignore = "needs sby"]
fn symbiyosys_takes_cpdl_as_its_engine_through_to_a_waveform() {
    let page = read("docs/verification.md");
    let (setup, _) = page.split_once("```ini\n").unwrap().1.split_once("```").unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("queue.v", read("examples/queue.v"));
    let engine = format!("{} sby", cpdl_tests::binary("cpdl").display());
    let sby = |setup: &str| {
        sandbox.write("queue.sby", setup.replace("[options]", "[options]\naigsmt z3"));
        let mut sby = std::process::Command::new(std::env::var("SBY").unwrap_or("sby".into()));
        sby.args(["-f", "--suprove", &engine, "--aigbmc", &engine, "queue.sby"]);
        cpdl_tests::Run::from(sby.current_dir(sandbox.path("")).output().unwrap())
    };
    sby(setup).exits(0);
    let broken = setup.replace("read -formal", "read -formal -DBUG");
    sby(&broken).exits(2);
    assert!(sandbox.read("queue/engine_0/trace.vcd").contains("count"));
    let bounded = broken.replace("suprove", "aigbmc");
    sby(&bounded.replace("mode prove", "mode bmc\ndepth 5")).exits(0);
    sby(&bounded.replace("mode prove", "mode bmc\ndepth 6")).exits(2);
}
