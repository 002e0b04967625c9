//! Helpers for tests on small ontologies.

use crate::{Run, Sandbox};

const NAMESPACE: &str = "http://example.org/";

/// An ontology in functional syntax, whose axioms start on line 3.
pub fn functional(axioms: &str) -> String {
    format!("Prefix(:=<{NAMESPACE}>)\nOntology(\n{axioms}\n)\n")
}

/// A folder with these axioms in `o.ofn`.
pub fn with(axioms: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("o.ofn", functional(axioms));
    sandbox
}

/// The pairs that a run printed, as `A<B`, with local names.
pub fn pairs(run: Run) -> Vec<String> {
    let text = run.exits(0).stdout.replace(NAMESPACE, "");
    let text = text.replace("http://www.w3.org/2002/07/owl#", "");
    text.lines().map(|line| line.replace('\t', "<")).collect()
}

/// Asserts the answer for each conclusion, and that its certificate is accepted.
#[track_caller]
pub fn assert_entails(premise: &str, follow: &[&str], do_not_follow: &[&str]) {
    let sandbox = with(premise);
    for (conclusions, answer) in [(follow, "valid"), (do_not_follow, "invalid")] {
        for conclusion in conclusions {
            sandbox.write("q", conclusion);
            let run =
                sandbox.cpdl(&["entails", "o.ofn", "q", "--certificate", "c", "--timeout", "60"]);
            assert_eq!(run.exits(0).first_line(), answer, "{conclusion}");
            let check = sandbox.check(&["o.ofn", "c", "--entails", "q"]).exits(0);
            assert_eq!(check.first_line(), format!("verified {answer}"));
        }
    }
}

/// Asserts that the premise is consistent, and for each addition whether it still is.
#[track_caller]
pub fn assert_clashes(premise: &str, clash: &[&str], do_not_clash: &[&str]) {
    for (additions, answer) in [(&[""][..], "sat"), (clash, "unsat"), (do_not_clash, "sat")] {
        for addition in additions {
            let run =
                with(&[premise, addition].join("\n")).cpdl(&["solve", "o.ofn", "--timeout=60"]);
            assert_eq!(run.first_line(), answer, "{addition}: {}", run.stderr);
        }
    }
}
