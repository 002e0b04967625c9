//! Counts, loops and nominals, through the library. Every answer is checked.

use cpdl_formats::{Constraint, Operator, Problem, parse};
use cpdl_solver::Answer::{self, Invalid, Sat, Unsat, Valid};
use cpdl_solver::{Error, Options, Reason, Session, Solution, classify, realize, solve};

#[track_caller]
fn answers(text: &str, expected: Answer) -> Solution {
    let solution = solve(&parse(text).unwrap(), &Options::default()).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true), "{text}");
    solution
}

#[track_caller]
fn unknown(text: &str) -> Reason {
    match solve(&parse(text).unwrap(), &Options::default()) {
        Err(Error::Unknown(reason)) => reason,
        other => panic!("{text}: {:?}", other.map(|solution| solution.answer())),
    }
}

#[test]
fn demands_under_a_cap_of_one_share_their_neighbour() {
    let roles = "inclusion a <= f inclusion b <= f global <f <= 1>true";
    answers(&format!("{roles} prove <a>p & <b>q -> <a>(p & q)"), Valid);
    answers(&format!("{roles} prove <a>p & <b>true & [b]q -> <f>(p & q)"), Valid);
    let solution = answers(&format!("{roles} local <a>p & <b>q"), Sat);
    assert!(!solution.model().unwrap().is_folded());
    answers("prove <a <= 1>c & <a>(c & p) & <a>q -> <a>(p & q)", Invalid);
    answers("prove <a <= 1>c & <a>(c & p) & <a>(c & q) -> <a>(p & q)", Valid);
}

#[test]
fn the_parent_counts_as_a_neighbour() {
    answers("prove <a>(<a^- <= 1>true & <a^->p) -> p", Valid);
    answers("prove <a>(<a^- <= 2>true & <a^->(p & q) & <a^->(p & ~q)) -> p", Valid);
    answers("prove <a>(<a^- <= 2>true & <a^->p & <a^->q) -> p", Invalid);
    let roles = "inclusion a <= f inclusion b <= f global <f^- <= 1>true";
    answers(&format!("{roles} prove <a>(p & <b^->true) -> <b>p"), Valid);
}

#[test]
fn three_demands_fit_into_two_only_if_the_right_pair_merges() {
    let three = "local <a <= 2>true & <a>p & <a>q & <a>r global ~(p & q) & ~(p & r)";
    assert!(answers(three, Sat).stats().usage.splits > 0);
    assert!(answers(&format!("{three} global ~(q & r)"), Unsat).stats().usage.crowds > 0);
}

#[test]
fn large_numbers_are_halved() {
    for (most, expected) in [(499, Unsat), (500, Sat)] {
        let text = format!("local <a >= 1000>true & [a](p | q) & <a <= 500>p & <a <= {most}>q");
        assert!(answers(&text, expected).stats().usage.splits < 60);
    }
    answers("global ~(p & q) local <a >= 500>p & <a >= 500>q & <a <= 999>true", Unsat);
    answers("prove <a >= 600>p & <a >= 600>q & <a <= 1000>true -> <a >= 200>(p & q)", Valid);
    answers("prove <a >= 600>p & <a >= 600>q & <a <= 1000>true -> <a >= 201>(p & q)", Invalid);
    answers("local <a >= 4000000000>p & <a <= 4000000000>true & <a>q", Sat);
}

#[test]
fn a_problem_with_only_infinite_models_gets_a_folded_one() {
    let solution = answers("global <a^- <= 1>true & <a>true local [a^-]false", Sat);
    let model = solution.model().unwrap();
    assert!(model.worlds().any(|world| {
        model.is_copied(world) && model.links(world).iter().any(|link| link.target == world)
    }));
}

#[test]
fn each_copy_meets_the_same_diamond_whatever_its_parent() {
    let text =
        "global <a>p | <a>~p global p | r global <a^->r global <a^- <= 2>true & <a <= 1>true";
    answers(text, Sat);
}

#[test]
fn constants_may_be_counted() {
    answers("local <a>{i} & <a>{j} & <a <= 1>false & <b>(<b>{i} & <b^- <= 1>false)", Sat);
    answers("local <a >= 2>false | <a>false & <a <= 1>true", Unsat);
}

#[test]
fn loops_and_overlaps() {
    answers("prove loop(a) & [a^-]p -> p", Valid);
    answers("prove loop(a) & <a <= 1>true & <a>p -> p", Valid);
    answers("frame a: reflexive prove <a <= 1>true & <a>p -> p", Valid);
    answers("frame a: reflexive local ~loop(a)", Unsat);
    answers("inclusion a <= b global ~overlap(a, b) local <a>true", Unsat);
    answers("global ~overlap(a, a^-) local {o} & <a><a>{o}", Unsat);
    answers("global ~overlap(a, a^-) local {o} & <a><a><a>{o}", Sat);
}

#[test]
fn a_nominal_has_one_world() {
    answers("prove <a>({o} & p) & <b><b>({o} & q) -> <a>(p & q)", Valid);
    answers("local <a >= 2>{o}", Unsat);
    answers("global {o} | {u} local <a >= 3>true", Unsat);
    answers("global {o} | {u} local <a >= 2>true", Sat);
    answers("prove {o} & <a>{o} -> loop(a)", Valid);
}

#[test]
fn individuals_may_turn_out_to_be_one() {
    answers("global {a} | {b} | {c} <-> {y} | {z}", Sat);
    let apart = "global ~({a} & {b}) & ~({a} & {c}) & ~({b} & {c})";
    answers(&format!("global {{a}} | {{b}} | {{c}} <-> {{y}} | {{z}} {apart}"), Unsat);
    let functional = "global <f <= 1>true global {a} -> <f>{x} global {b} -> <f>{y}";
    answers(&format!("{functional} global ~({{x}} & {{y}}) prove ~({{a}} & {{b}})"), Valid);
}

#[test]
fn a_cap_at_a_nominal_bounds_the_whole_model() {
    let spy = "global <s>{o} global {o} -> <s^- <= 2>true";
    let solution = answers(&format!("{spy} local p & <a>(~p & q) & <a>(~p & ~q)"), Unsat);
    assert!(solution.stats().usage.namings > 0);
    answers(&format!("{spy} local p & <a>(~p & q)"), Sat);
}

#[test]
fn a_conflict_at_a_nominal_is_found_before_its_neighbours_are_named() {
    let text = "global ~p -> <a^- <= 2>~p global <a^- <= 1>p
                local <a>({i} & q) local <a><a>({i} & ~q)";
    assert_eq!(answers(text, Unsat).stats().usage.namings, 0);
}

#[test]
fn star_combines_with_counts_and_nominals() {
    let functional = "global <a <= 1>true";
    answers(&format!("{functional} local ~p & <a>~p & <a><a>~p & <a*>p"), Sat);
    answers(&format!("{functional} global ~p -> <a>~p prove <a*>p -> p"), Valid);
    answers("local {o} & ~p & <a*>(p & <b>{o})", Sat);
    answers("global <a>{o} local <a*>(p & ~p)", Unsat);
    answers("global <a^- <= 1>true & <a>true & <(a^-)*>p local [a^-]false", Sat);
}

#[test]
fn an_eventuality_that_only_a_nominal_rules_out_is_unknown() {
    let text = "local {o} & ~p & [a*]{o} & <a*>p";
    assert_eq!(unknown(text), Reason::CountedEventuality);
}

#[test]
fn counting_a_transitive_program_gives_a_checked_answer_or_names_the_statement() {
    let transitive = "frame a: transitive";
    answers(&format!("{transitive} local <a <= 1>true & <a>p"), Sat);
    answers(&format!("{transitive} local <a <= 1>true & <a>p & <a>~p"), Unsat);
    answers(&format!("{transitive} global ~loop(a) local {{o}} & <a><a><a>{{o}}"), Unsat);
    let reason = unknown(&format!("{transitive} local few: <a <= 1>true local <a>(p & <a>~p)"));
    assert_eq!(reason, Reason::CountedPaths(vec!["`few`".into()]));
}

fn names(problem: &Problem, atoms: &[cpdl_formats::Atom]) -> Vec<String> {
    let mut names: Vec<String> = atoms.iter().map(|&a| problem.syntax()[a].to_owned()).collect();
    names.sort();
    names
}

#[test]
fn classes_that_disagree_about_an_individual_need_several_models() {
    let text = "global x -> <r>({o} & p) global y -> <r>({o} & ~p) global z -> x & y
                global {o} -> q global <r>q -> w";
    let problem = parse(text).unwrap();
    let solution = classify(&problem, &Options::default()).unwrap();
    let above = |name| {
        let class = problem.syntax().find_atom(name).unwrap();
        solution.hierarchy().unwrap().superclasses(class).map(|all| names(&problem, all))
    };
    assert_eq!(
        [above("x"), above("y"), above("z")],
        [Some(vec!["w".into()]), Some(vec!["w".into()]), None]
    );
    let mut certificate = Vec::new();
    solution.write_certificate(&mut certificate).unwrap();
    assert!(String::from_utf8(certificate).unwrap().contains(r#"{"model":{}}"#));
}

#[test]
fn a_realization_has_what_every_model_agrees_on() {
    let text = "global {a} -> (cat | dog) & <owns>{b} global cat | dog -> pet & [owns]toy
                global pet -> animal global {c} -> <f>{a} & <f>{d} & <f <= 1>true";
    let problem = parse(text).unwrap();
    let solution = realize(&problem, &Options::default()).unwrap();
    assert!(solution.checked());
    let (found, of) =
        (solution.realization().unwrap(), |n| problem.syntax().find_nominal(n).unwrap());
    assert_eq!(names(&problem, found.classes(of("d")).unwrap()), ["animal", "pet"]);
    assert_eq!(names(&problem, &found.most_specific(of("a"))), ["pet"]);
    assert_eq!(names(&problem, found.classes(of("b")).unwrap()), ["toy"]);
    assert_eq!(found.classes(of("c")), Some(&[][..]));

    let absurd = parse("global {a} -> p & <r>{a} & [r]~p").unwrap();
    let solution = realize(&absurd, &Options::default()).unwrap();
    let nominal = absurd.syntax().find_nominal("a").unwrap();
    assert_eq!(solution.realization().unwrap().classes(nominal), None);
}

#[test]
fn a_session_takes_a_question_with_a_new_count() {
    let mut session = Session::new(parse("global p -> <a>q & <a>~q local p").unwrap());
    assert_eq!(session.ask(&[], &Options::default()).unwrap().answer(), Sat);
    for (least, expected) in [(2, Valid), (3, Invalid)] {
        let syntax = session.syntax_mut();
        let (action, any) = (syntax.action("a"), syntax.formula(cpdl_formats::FormulaNode::True));
        let count = syntax.add(Operator::AtLeast(least, action.into(), any));
        let solution = session.ask(&[Constraint::Prove(count)], &Options::default()).unwrap();
        assert_eq!(solution.answer(), expected);
    }
}
