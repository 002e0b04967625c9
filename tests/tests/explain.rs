//! `cpdl explain`, `--model` and `--draw`.

use cpdl_tests::Sandbox;

const MIXED: &str = "\
inclusion a <= r
global idle: q -> [b]q
global keep: p -> [r]p
local start: p
local other: <b>q
local escape: <a*>~p
";

const CHAIN: &str = "frame a: transitive\nlocal <a>(p & <a>(q & ~p & [a]false))\nglobal p -> [a]~p";

#[test]
fn the_blame_falls_on_a_minimal_set() {
    let report = &Sandbox::new().cpdl(&["explain", "-e", MIXED, "--json"]).exits(0).json_lines()[0];
    let lines: Vec<_> =
        report["statements"].as_array().unwrap().iter().map(|s| &s["line"]).collect();
    assert_eq!(lines, [1, 3, 4, 6]);
    assert_eq!([&report["minimal"], &report["checked"]], [true, true]);
    assert_eq!(report["statements"][1]["label"], "keep");
}

#[test]
fn the_text_names_the_culprits_and_no_others() {
    let sandbox = Sandbox::new();
    for form in [&[][..], &["--markdown"]] {
        let run = sandbox.cpdl(&[&["explain", "-e", MIXED], form].concat()).exits(0);
        assert_eq!(run.first_line(), "unsat");
        for wanted in ["line 3", "global keep: p -> [r]p", "induction"] {
            assert!(run.stdout.contains(wanted), "{}", run.stdout);
        }
        assert!(!run.stdout.contains("idle") && !run.stdout.contains("other"));
    }
}

#[test]
fn contradictory_assumptions_are_pointed_out() {
    let run = Sandbox::new().cpdl(&["explain", "-e", "global p local ~p prove q"]).exits(0);
    assert!(run.stdout.starts_with("valid\n\nThe assumptions cannot hold"), "{}", run.stdout);
}

#[test]
fn every_step_of_an_argument_is_a_true_formula() {
    let sandbox = Sandbox::new();
    for (background, question) in [
        ("inclusion a <= r global p -> [r]p", "local p & <a*>~p"),
        ("inclusion a^-;r <= r inclusion a <= r", "local <a>(p & [r]~p)"),
        ("", include_str!("../../examples/program-equivalence.cpdl")),
        ("inclusion a <= b", "local <(q? + a^-)**>p & [((b^- + b^-)**;(q? + a^-)***)*]~p"),
        ("frame k: euclidean", "prove <k>p -> [k]<k>p"),
        ("", "prove [(a + b)*]p <-> [a*;(b;a*)*]p"),
        ("", "prove <(q?;a)*;(~q)?>p -> <a*>(p & ~q)"),
        ("automaton A { start 0; accept 2; 0 a 1; 1 b^- 0; 1 a 2 }", "prove <A>p -> <(a + b^-)*>p"),
    ] {
        let problem = format!("{background} {question}");
        let report = &sandbox.cpdl(&["explain", "-e", &problem, "--json"]).exits(0).json_lines()[0];
        let steps = report["steps"].as_array().unwrap();
        assert!(!steps.is_empty());
        let define = |short: &serde_json::Value| {
            let [name, formula] = ["name", "formula"].map(|key| short[key].as_str().unwrap());
            format!(" global {name} <-> ({formula})")
        };
        let definitions = report["abbreviations"].as_array().unwrap().iter().map(define);
        let background = background.to_owned() + &definitions.collect::<String>();
        for step in steps {
            let claim = format!("{background} prove {}", step["formula"].as_str().unwrap());
            assert_eq!(sandbox.cpdl(&["solve", "-e", &claim]).stdout, "valid\n", "{claim}");
        }
    }
}

#[test]
fn an_argument_ends_in_the_users_own_question() {
    for (problem, upshot) in [
        ("local p & ~p", "~(p & ~p)"),
        ("prove [a*]p -> p", "[a*]p -> p"),
        ("local [a]p local aside: r local <a>q prove <a>(p & q)", "[a]p & <a>q -> <a>(p & q)"),
        ("prove <(a*;b*)*>p <-> <(a + b)*>p", "<(a*;b*)*>p <-> <(a + b)*>p"),
        ("global p global <a>~p", "false"),
    ] {
        let run = Sandbox::new().cpdl(&["explain", "-e", problem, "--json"]).exits(0);
        let steps = run.json_lines()[0]["steps"].clone();
        assert_eq!(steps.as_array().unwrap().last().unwrap()["formula"], upshot);
    }
}

#[test]
fn a_model_is_shrunk_and_tells_derived_edges_apart() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.cpdl(&["solve", "-e", CHAIN, "--model"]).exits(0).stdout, @r"
    sat
    world      true  edges    derived edges
    w0 (root)  -     a -> w1  a -> w2
    w1         p     a -> w2  -
    w2         q     -        -
    ");
    let long = sandbox.cpdl(&["explain", "-e", "prove [a;a;a;a]p"]).exits(0).stdout;
    assert!(long.starts_with("invalid\n\nA countermodel with 1 world."), "{long}");
}

#[test]
fn pictures_mark_the_root_and_the_derived_edges() {
    let sandbox = Sandbox::new();
    sandbox.cpdl(&["solve", "-e", CHAIN, "--draw", "m.dot"]).exits(0);
    insta::assert_snapshot!(sandbox.read("m.dot"));
    sandbox.cpdl(&["explain", "-e", CHAIN, "--draw", "m.svg"]).exits(0);
    let svg = sandbox.read("m.svg");
    assert_eq!(
        [r#"class="base""#, r#"class="derived""#].map(|kind| svg.matches(kind).count()),
        [2, 1]
    );
    let unsat = sandbox.cpdl(&["solve", "-e", "false", "--draw", "none.svg"]).exits(0);
    assert!(unsat.stderr.contains("no model to draw") && !sandbox.path("none.svg").exists());
}

#[test]
fn names_stay_text_in_pictures() {
    let sandbox = Sandbox::new();
    let problem = "<\"</text><script>\">\"a&lt;\\N\"\"\u{1b}\"";
    for picture in ["m.svg", "m.dot"] {
        sandbox.cpdl(&["solve", "-e", problem, "--draw", picture]).exits(0);
    }
    let (svg, dot) = (sandbox.read("m.svg"), sandbox.read("m.dot"));
    assert!(svg.contains("&lt;/text&gt;&lt;script&gt;") && svg.contains("a&amp;lt;"));
    assert!(!svg.contains("<script") && !svg.contains('\u{1b}'));
    assert!(dot.contains(r#"\"a&amp;lt;\\N\"\""#), "{dot}");
}

#[test]
fn a_large_model_is_cut_off_in_a_picture_and_whole_in_a_table() {
    let sandbox = Sandbox::new();
    let problem = format!("{}true & {}false", "<a>".repeat(49), "[a]".repeat(50));
    let run = sandbox.cpdl(&["solve", "-e", &problem, "--model", "--draw", "m.svg"]).exits(0);
    assert_eq!(run.stdout.lines().count(), 52);
    assert!(sandbox.read("m.svg").contains("20 more worlds not shown"));
}
