//! The learning engine and the closing of inclusions, through the library. Every answer is checked.

use cpdl_formats::{Constraint, FormulaNode, parse};
use cpdl_solver::Answer::{self, Invalid, Sat, Unsat, Valid};
use cpdl_solver::{Error, Options, Reason, Session, Solution, classify, solve};

#[track_caller]
fn answers(text: &str, expected: Answer) -> Solution {
    let solution = solve(&parse(text).unwrap(), &Options::default()).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true), "{text}");
    solution
}

#[test]
fn the_errata_of_the_paper() {
    answers("local <a*>(p & ~p)", Unsat);
    for text in [
        "local [b*]<b>true local <a;a>(p | [a^-]q)",
        "local ~q local <a>(p | [a^-]q)",
        "local <a;a>[a^-]p",
        "local [a]p",
        "global p & q global <a>true local <a*>(p & q)",
        "global p global <a>true local <a*>p",
        "local <q?*>p",
        "local <a>[a^-]q",
    ] {
        answers(text, Sat);
    }
}

#[test]
fn each_frame_condition_gives_its_own_axiom_and_no_other() {
    let axioms = [
        ("serial", "[k]p -> <k>p"),
        ("symmetric", "p -> [k]<k>p"),
        ("transitive", "[k]p -> [k][k]p"),
        ("euclidean", "<k>p -> [k]<k>p"),
    ];
    for (frame, _) in axioms {
        for (needs, axiom) in axioms {
            answers(
                &format!("frame k: {frame} prove {axiom}"),
                if frame == needs { Valid } else { Invalid },
            );
        }
    }
    for (_, axiom) in axioms {
        answers(&format!("frame k: reflexive euclidean prove {axiom}"), Valid);
    }
}

#[test]
fn inclusions_that_depend_on_each_other_close() {
    let roles = "inclusion e;e <= e inclusion c <= e inclusion e;j <= c";
    answers(&format!("{roles} prove <e;e;j;e;j>p -> <c>p"), Valid);
    answers(&format!("{roles} prove <e;j;e>p -> <c>p"), Invalid);
    answers("inclusion a^-;r <= r inclusion a <= r local <a>(p & [r]~p)", Unsat);
}

#[test]
fn inclusions_that_do_not_close_give_a_checked_answer_or_say_so() {
    let nested = |depth| {
        let word = format!("{}c{}", "a;".repeat(depth), ";b".repeat(depth));
        format!("inclusion wrap: a;c;b <= c prove <{word}>p -> <c>p")
    };
    answers(&nested(2), Valid);
    answers(&nested(9), Valid);
    answers("inclusion a;c;b <= c prove <a;a;c;b>p -> <c>p", Invalid);
    answers(&nested(60), Valid);
    let unchecked = {
        let mut options = Options::default();
        options.check = false;
        (options.tuning.saturation, options.tuning.finite_models_after) = (false, None);
        options
    };
    let Err(Error::Unknown(reason)) = solve(&parse(&nested(600)).unwrap(), &unchecked) else {
        panic!("a model that breaks the inclusion must not pass, even unchecked");
    };
    assert_eq!(reason, Reason::OpenInclusions(vec!["`wrap`".into()]));
}

#[test]
fn eventualities_are_refuted_by_induction() {
    answers("prove p & [a*](p -> [a]p) -> [a*]p", Valid);
    answers("prove <(a*;b*)*>p <-> <(a+b)*>p", Valid);
    answers("prove p -> [a*]<a^-*>p", Valid);
    answers("prove <(q?;a*;r?)*>p -> <a*>p", Valid);
    answers("local <a*><a>false", Unsat);
    answers("global <a>true global [a^-]~p local <a*>p", Unsat);
}

#[test]
fn diamonds_share_a_successor_or_the_world_itself() {
    let diamonds = (0..100).map(|n| format!("local <a>p{n} ")).collect::<String>();
    assert_eq!(answers(&diamonds, Sat).stats().worlds, 2);
    assert_eq!(answers(&format!("frame a: reflexive {diamonds}"), Sat).stats().worlds, 1);
}

#[test]
fn a_terminology_is_classified_through_chains_and_inverses() {
    // Enough classes for diamonds on the left to be run backwards.
    let ladder = (0..60).map(|n| format!("global c{n} -> c{} ", n + 1)).collect::<String>();
    let problem = parse(&format!(
        "{ladder} frame part: transitive inclusion in;part <= in
         global nail -> <in>finger  global finger -> <part>hand  global hand -> <part>c0
         global bodily <-> <in>c60  global <part^->true -> whole
         global odd -> nail & [in]~whole"
    ))
    .unwrap();
    let solution = classify(&problem, &Options::default()).unwrap();
    let (hierarchy, class) =
        (solution.hierarchy().unwrap(), |name| problem.syntax().find_atom(name).unwrap());
    assert_eq!(hierarchy.superclasses(class("nail")), Some(&[class("bodily")][..]));
    assert_eq!(hierarchy.superclasses(class("hand")), Some(&[][..]));
    assert_eq!(hierarchy.superclasses(class("odd")), None);
    assert_eq!(hierarchy.superclasses(class("c0")).unwrap().len(), 60);
    assert_eq!(hierarchy.parents(class("c0")), [class("c1")]);
}

#[test]
fn a_session_goes_on_after_a_cancelled_question() {
    let mut session = Session::new(parse("global p -> [a]p global <a>true").unwrap());
    let p = session.syntax_mut().atom("p");
    let p = session.syntax_mut().formula(FormulaNode::Atom(p));
    let cancelled = Options::default();
    cancelled.limits.monitor.cancel();
    let outcome = session.ask(&[Constraint::Local(p)], &cancelled);
    assert!(matches!(outcome, Err(Error::Unknown(Reason::Cancelled))));
    assert_eq!(session.ask(&[Constraint::Local(p)], &Options::default()).unwrap().answer(), Sat);
}

#[test]
fn a_failure_is_found_behind_siblings_with_huge_models() {
    // A full binary tree of depth 40, whose leaves fail where its first three bits are these.
    for bits in ["x0 & x1 & x2", "~x0 & x1 & ~x2", "~x0 & ~x1 & ~x2"] {
        let mut text = format!("local d0 global d40 -> ~({bits})");
        for depth in 0..40 {
            let (x, below) = (format!("x{depth}"), format!("d{}", depth + 1));
            text += &format!(" global d{depth} -> <a>({below} & {x}) & <a>({below} & ~{x})");

            text += &format!(" global {below} -> past{depth}");
            text += &format!(
                " global past{depth} -> [a]past{depth} & ({x} -> [a]{x}) & (~{x} -> [a]~{x})"
            );
        }
        assert!(answers(&text, Unsat).stats().search_worlds < 100_000);
    }
}
