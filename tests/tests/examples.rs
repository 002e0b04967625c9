//! Runs every file in `examples/`, and the ontology commands on variants of one.

use cpdl_tests::{Run, Sandbox, binary, workspace};

fn example(name: &str) -> String {
    std::fs::read_to_string(workspace().join("examples").join(name)).unwrap()
}

fn zoo() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("zoo.ofn", example("zoo.ofn")).write("expected.ofn", example("zoo-expected.ofn"));
    sandbox
}

fn short(pairs: &str) -> String {
    pairs.replace("http://example.org/zoo#", "").replace("http://www.w3.org/2002/07/owl#", "")
}

#[test]
fn each_problem_has_the_answer_that_its_comment_gives() {
    let sandbox = Sandbox::new();
    let reports =
        sandbox.cpdl(&["solve", workspace().join("examples").to_str().unwrap(), "--json"]);
    let mut count = 0;
    for report in reports.exits(0).json_lines() {
        let name = report["name"].as_str().unwrap();
        if name.ends_with(".cpdl") {
            let (text, answer) = (example(name), report["answer"].as_str().unwrap());
            assert!(text.lines().next().unwrap().ends_with(&format!(": {answer}.")), "{name}");
            // A claim that followed from contradictory assumptions would show nothing.
            let why = sandbox.cpdl(&["explain", name]).exits(0).stdout;
            assert!(!why.contains("anything follows"), "{name}");
            count += 1;
        }
    }
    assert_eq!(count, 8);
}

#[cfg(unix)]
#[test]
fn the_gate_passes_a_sound_specification_and_stops_a_broken_one() {
    let sandbox = Sandbox::new();
    let sound = example("crossing.cpdl");
    sandbox.write("sound.cpdl", &sound).write("broken.cpdl", sound.replace("global release", "#"));
    let gate = |file| {
        let folder = binary("cpdl").parent().unwrap().display().to_string();
        let mut command = std::process::Command::new("sh");
        command.arg(workspace().join("examples/ci-gate.sh")).args(["proofs", file]);
        command.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        Run::from(command.current_dir(sandbox.path("")).output().unwrap())
    };
    assert_eq!(gate("sound.cpdl").exits(0).stdout, "valid\nverified valid\n");
    assert_eq!(gate("broken.cpdl").exits(1).stdout, "invalid\n");
    sandbox.write("idle.cpdl", sound.replace("global release", "local false #"));
    assert!(gate("idle.cpdl").exits(1).stderr.contains("vacuous"));
}

#[test]
fn the_hierarchy_is_direct_unless_all_pairs_are_asked_for() {
    let sandbox = zoo();
    let direct = sandbox.cpdl(&["classify", "zoo.ofn", "--certificate", "c"]).exits(0).stdout;
    assert_eq!(
        short(&direct),
        "Bamboo\tPlant\nGiantPanda\tNothing\nHerbivore\tAnimal\nLion\tPredator\nPredator\tAnimal\n\
         Zebra\tHerbivore\n"
    );
    let all = sandbox.cpdl(&["classify", "zoo.ofn", "--all"]).exits(0).stdout;
    assert!(all.lines().count() == 8 && short(&all).contains("Zebra\tAnimal\n"));
    let check = sandbox.check(&["zoo.ofn", "c", "--pairs"]).exits(0);
    assert_eq!(check.stdout, format!("verified hierarchy\n{all}"));
    assert_eq!(
        sandbox.cpdl(&["classify", "zoo.ofn", "--output", "inferred.ofn"]).exits(0).stdout,
        ""
    );
    assert_eq!(sandbox.cpdl(&["classify", "inferred.ofn", "--all"]).exits(0).stdout, all);
}

#[test]
fn the_bug_is_traced_to_its_axioms() {
    let run = zoo().cpdl(&["explain", "zoo.ofn", "--class", "GiantPanda", "--json"]).exits(0);
    let blamed = run.json_lines()[0]["statements"].as_array().unwrap().clone();
    let lines: Vec<_> = blamed.iter().filter_map(|axiom| axiom["line"].as_u64()).collect();
    assert_eq!(lines, [10, 13, 18, 22, 23]);
    assert!(run.stdout.contains("giant panda") && !run.stdout.contains("http:"));
}

#[test]
fn entailments_have_certificates() {
    let sandbox = zoo();
    let run = sandbox.cpdl(&["entails", "zoo.ofn", "expected.ofn", "--certificate", "c"]).exits(0);
    assert_eq!(run.stdout, "valid\n");
    assert_eq!(
        sandbox.check(&["zoo.ofn", "c", "--entails", "expected.ofn"]).stdout,
        "verified valid\n"
    );
    sandbox.check(&["zoo.ofn", "c"]).exits(1);
    sandbox.write("wrong.ofn", example("zoo-expected.ofn").replace(":Predator", ":Plant"));
    assert_eq!(sandbox.cpdl(&["entails", "zoo.ofn", "wrong.ofn"]).exits(0).stdout, "invalid\n");
}

#[test]
fn dropped_axioms_are_listed_and_every_output_says_what_the_answer_means() {
    let sandbox = Sandbox::new();
    let rule = r#"DLSafeRule(Body(BuiltInAtom(:odd "1")) Head())"#;
    sandbox.write("o.ofn", example("zoo.ofn").replace("TransitiveObjectProperty(:partOf)", rule));
    assert!(sandbox.cpdl(&["solve", "o.ofn"]).exits(2).stderr.contains("--drop-unsupported"));
    let caveat = "only of the part that was kept";
    let run =
        |args: &[&str]| sandbox.cpdl(&[args, &["o.ofn", "--drop-unsupported"]].concat()).exits(0);
    let solved = run(&["solve", "--certificate", "c"]);
    assert!(solved.first_line() == "sat" && solved.stdout.contains(caveat));
    assert!(solved.stderr.contains("line 9"));
    assert!(sandbox.check(&["o.ofn", "c", "--drop-unsupported"]).exits(0).stdout.contains(caveat));
    sandbox.check(&["o.ofn", "c"]).exits(2);
    assert!(run(&["explain"]).stdout.contains(caveat) && run(&["convert"]).stdout.contains(caveat));
    assert!(run(&["classify"]).stderr.contains(caveat));
    let report = &run(&["solve", "--json"]).json_lines()[0];
    assert_eq!([&report["holds_of"], &report["dropped"][0]["kind"]], ["kept axioms", "rule"]);
    let report = &run(&["solve", "--json", "--class", "GiantPanda"]).json_lines()[0];
    assert_eq!([&report["answer"], &report["holds_of"]], ["unsat", "whole ontology"]);
}

#[test]
fn the_tableau_engine_is_not_silently_replaced_in_a_classification() {
    let run = zoo().cpdl(&["classify", "zoo.ofn", "--engine", "tableau"]).exits(2);
    assert!(run.stderr.contains("only the learning engine classifies"));
}
