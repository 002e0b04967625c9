//! `cpdl solve --engine tableau`: its flags, its certificates and its drawings.

use cpdl_tests::{Run, Sandbox};

const EXAMPLE: &str = "inclusion a^-;r <= r\ninclusion a <= r\nlocal <a>(p & [r]~p)\n";

fn tableau(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.cpdl(&[&["solve", "--engine", "tableau"], args].concat())
}

#[test]
fn the_checker_verifies_the_certificate_of_each_mode_and_order() {
    let sandbox = Sandbox::new();
    for (problem, answer) in
        [("prove p & [a*](p -> [a]p) -> [a*]p", "valid"), ("global <a*>p & <a*>~p", "sat")]
    {
        sandbox.write("p.cpdl", problem);
        for when in ["on-the-fly", "afterwards"] {
            for order in ["depth-first", "breadth-first"] {
                let args =
                    ["p.cpdl", "--consistency", when, "--order", order, "--certificate", "c.jsonl"];
                assert_eq!(tableau(&sandbox, &args).exits(0).first_line(), answer);
                let check = sandbox.check(&["p.cpdl", "c.jsonl"]).exits(0);
                assert_eq!(check.stdout, format!("verified {answer}\n"));
            }
        }
    }
}

#[test]
fn the_mode_and_the_order_each_change_the_graph() {
    let sandbox = Sandbox::new();
    let [default, afterwards, breadth_first] =
        [&[][..], &["--consistency", "afterwards"], &["--order", "breadth-first"]].map(|flags| {
            let args = ["-e", "global <a>(p | q) & <b><b>r", "--draw-tableau", "t.dot"];
            tableau(&sandbox, &[&args, flags].concat()).exits(0);
            sandbox.read("t.dot")
        });
    assert!(default != afterwards && default != breadth_first);
}

#[test]
fn the_papers_example_is_drawn_with_its_states_and_deleted_nodes() {
    let sandbox = Sandbox::new();
    for out in ["t.dot", "t.svg"] {
        assert_eq!(
            tableau(&sandbox, &["-e", EXAMPLE, "--draw-tableau", out]).exits(0).stdout,
            "unsat\n"
        );
    }
    let (dot, svg) = (sandbox.read("t.dot"), sandbox.read("t.svg"));
    let counts = ["peripheries=2", "rounded,dashed", " -> "].map(|mark| dot.matches(mark).count());
    assert_eq!(counts, [3, 4, 16]);
    assert!(dot.contains(r"(2): (trans)\n<a>(p ∧ [r]¬p)\nFmlSC: [A(r),0]¬p\nincomplete at 1"));
    assert_eq!(svg.matches("font-weight=\"bold\"").count(), 18);
    assert_eq!(svg.matches(">unsat at ").count(), 13);
}

#[test]
fn names_stay_text_and_a_large_graph_is_cut_off() {
    let sandbox = Sandbox::new();
    let problem = format!(r#""<script>&\" & {}p"#, "<a>".repeat(150));
    for out in ["t.dot", "t.svg"] {
        tableau(&sandbox, &["-e", &problem, "--draw-tableau", out]).exits(0);
        assert!(sandbox.read(out).contains("103 more nodes not shown"));
    }
    assert!(sandbox.read("t.dot").contains(r#"\"<script>&amp;\\\""#));
    assert!(sandbox.read("t.svg").contains("&lt;script&gt;&amp;"));
}

#[test]
fn a_batch_draws_models_and_graphs_into_one_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("one.cpdl", "<a>p").write("two.cpdl", EXAMPLE);
    tableau(&sandbox, &["one.cpdl", "two.cpdl", "--draw", "out", "--draw-tableau", "out"]).exits(0);
    assert!(sandbox.read("out/one.cpdl.svg").contains("A Kripke model"));
    for name in ["out/one.cpdl.tableau.svg", "out/two.cpdl.tableau.svg"] {
        assert!(sandbox.read(name).contains("An and-or graph"));
    }
}

#[test]
fn misused_flags_are_refused() {
    let sandbox = Sandbox::new();
    for [flag, value] in
        [["--consistency", "afterwards"], ["--order", "breadth-first"], ["--draw-tableau", "t.svg"]]
    {
        let run = sandbox.cpdl(&["solve", "-e", "p", flag, value]).exits(2);
        assert_eq!(run.stderr, format!("error: {flag} needs --engine tableau\n"));
    }
    let run = tableau(&sandbox, &["-e", "p", "--draw-tableau", "t.png"]).exits(2);
    assert!(run.stderr.contains("ends in .svg or .dot"));
    let run =
        tableau(&sandbox, &["-e", "p", "--draw", "t.svg", "--draw-tableau", "t.svg"]).exits(2);
    assert!(run.stderr.contains("name the same file"));
}
