//! Printing for other provers, running them, and reading what they say.

use cpdl_formats::{ReadOptions, parse, read_bytes};
use cpdl_fuzz::prover::{Budget, Dialect, Template, Usage, run, verdict};
use cpdl_fuzz::reference::has_model;
use cpdl_fuzz::{Case, generate};

fn print(dialect: Dialect, text: &str) -> String {
    dialect.print(&parse(text).unwrap()).unwrap_or_else(|error| error.to_string())
}

#[test]
fn each_dialect_has_its_own_spelling() {
    let modal = "prove [a;b](P -> false) <-> <a>~p";
    assert_eq!(print(Dialect::Cegarbox, modal), "~([1][2](p1 => $false) <=> <1>~p2)\n");
    let ksp = "sos(formulas).\n~([1][2](p1 -> false) <-> <1>~p2).\nend_of_list.\n";
    assert_eq!(print(Dialect::Ksp, modal), ksp);
    let dynamic = "<(a;b + (~p)?)*>true";
    assert_eq!(print(Dialect::Mlsolver, dynamic), "#phi := <(((r1.r2)|((~p1)?))^*)>tt;\n");
    let owl = print(Dialect::Owl, "inclusion a;b^- <= a^- local <a>p");
    assert!(owl.contains("SubObjectPropertyOf(ObjectPropertyChain(:r2 ObjectInverseOf(:r1)) :r1)"));
}

#[test]
fn what_a_dialect_lacks_is_refused() {
    assert_eq!(print(Dialect::Ksp, "<a*>p"), "the dialect cannot express a star");
    assert_eq!(print(Dialect::Mlsolver, "<a^->p"), "the dialect cannot express a converse");
    assert!(print(Dialect::Cegarbox, "global p").contains("cannot express a global formula"));
}

#[test]
fn printed_problems_read_back_with_the_same_answer() {
    for dialect in [Dialect::Cpdl, Dialect::Intohylo, Dialect::Pdl] {
        for seed in 0..200 {
            let case = generate(seed, dialect.language());
            let text = dialect.print(&case.problem()).unwrap();
            let name = format!("problem.{}", dialect.extension());
            let entries = read_bytes(&name, text.as_bytes(), &ReadOptions::default()).unwrap();
            assert_eq!(has_model(&Case::from(&entries[0].problem)), has_model(&case), "{text}");
        }
    }
}

#[test]
fn depth_needs_no_stack() {
    let text = print(Dialect::Cegarbox, &("<a>".repeat(100_000) + "p"));
    assert_eq!(text, "<1>".repeat(100_000) + "p1\n");
}

#[test]
fn verdicts_are_whole_words() {
    assert_eq!(verdict("\n Unsatisfiable.\n"), Some(false));
    assert_eq!(verdict("Formula is satisfiable!"), Some(true));
    assert_eq!(verdict("Class 'Q' is not satisfiable."), Some(false));
    assert_eq!(verdict("reading exp_sat_1.txt for satisfiability"), None);
    assert_eq!(verdict("{error} no such file\nOntology is consistent."), None);
}

fn measure(command: &str, seconds: f64) -> Usage {
    let folder = tempfile::tempdir().unwrap();
    let (out, err) = (folder.path().join("out"), folder.path().join("err"));
    let words = command.parse::<Template>().unwrap().words(&out, &out);
    run(&words, Budget { seconds, memory: 1024 }, &out, &err).unwrap()
}

#[test]
fn a_run_is_measured_and_a_stalled_one_is_stopped() {
    let done = measure("sh -c 'exit 7'", 5.0);
    assert!(done.code == Some(7) && !done.timed_out && done.peak > 0, "{done:?}");
    let stalled = measure("sh -c 'sleep 60'", 0.01);
    assert!(stalled.timed_out && stalled.code.is_none(), "{stalled:?}");
}
