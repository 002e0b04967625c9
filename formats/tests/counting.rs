//! Counts, nominals, loops and overlaps: their spelling, and the two views of a formula.

use cpdl_formats::{Constraint, FormulaNode, Operator, Problem, Symbol, parse, print};

fn reprinted(text: &str) -> String {
    print::problem(&parse(text).unwrap()).to_string().trim_end().to_owned()
}

fn only_operator(problem: &Problem) -> &Operator {
    let Some(Constraint::Local(formula)) = problem.constraints().next() else { panic!() };
    problem.syntax().operator(formula)
}

#[test]
fn what_is_printed_reads_back() {
    for text in [
        "local <a >= 2>p & <a^- <= 0>(p | q) | ~<b = 3><a >= 0>true",
        "local p & <a = 4294967294>q",
        "global {o} -> <a;({\"an o\"})?>o",
        "prove loop(a) & loop & overlap -> [(~overlap(a^-, b))?]~loop(b)",
        "frame a: functional injective irreflexive asymmetric serial",
    ] {
        assert_eq!(reprinted(text), text);
    }
}

#[test]
fn other_spellings() {
    for (text, plain) in [
        ("<a^->=2>p", "<a^- >= 2>p"),
        ("⟨a⁻ ≥ 2⟩p ∧ ⟨a ≤ 1⟩p", "<a^- >= 2>p & <a <= 1>p"),
        ("<(a^-)^-=007>p", "<a = 7>p"),
        ("~<a>=3>p", "<a <= 2>p"),
        ("loop (a^-)", "loop(a)"),
    ] {
        assert_eq!(reprinted(text), format!("local {plain}"));
    }
}

#[test]
fn a_count_is_read_as_its_operator() {
    let mut problem = parse("<a^- >= 2>p").unwrap();
    let syntax = problem.syntax_mut();
    let (action, p) = (syntax.action("a"), syntax.atom("p"));
    let p = syntax.formula(FormulaNode::Atom(p));
    assert_eq!(
        *only_operator(&problem),
        Operator::AtLeast(2, Symbol { action, converse: true }, p)
    );
}

#[test]
fn frame_words_stand_for_global_formulas() {
    let mut problem = parse("frame a: functional injective irreflexive asymmetric").unwrap();
    let constraints: Vec<_> = problem.constraints().collect();
    let syntax = problem.syntax_mut();
    let lines: Vec<_> =
        constraints.iter().map(|&c| print::constraint(syntax, c).to_string()).collect();
    let formulas = ["<a <= 1>true", "<a^- <= 1>true", "~loop(a)", "~overlap(a, a^-)"];
    assert_eq!(lines, formulas.map(|formula| format!("global {formula}")));
}

#[test]
fn mistakes_are_named() {
    for (text, message) in [
        ("<a;b >= 2>p", "only an atomic program, or its converse, can be counted"),
        ("<a* <= 2>p", "only an atomic program, or its converse, can be counted"),
        ("<a >= x>p", "expected a number from 0 to 4294967294, found `x`"),
        ("<a <= 4294967295>p", "expected a number from 0 to 4294967294"),
        ("<a >= 2 p", "expected `>`, found `p`"),
        ("[a >= 2]p", "a count is written `<a >= 2>p`"),
        ("<{o}?>p", "a test of a nominal is written `({o})?`"),
        ("{o, p}", "expected `}`, found `,`"),
        ("{true}", "expected the name of a nominal"),
        ("overlap(a)", "expected `,` and a second program"),
        ("loop(a;b)", "expected `)`, found `;`"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_nominal_is_not_the_proposition_of_its_name() {
    let mut problem = parse("o & {o}").unwrap();
    let syntax = problem.syntax_mut();
    let (proposition, nominal) =
        (syntax.find_atom("o").unwrap(), syntax.find_nominal("o").unwrap());
    assert_eq!(syntax.nominals().collect::<Vec<_>>(), [nominal]);
    assert_eq!([proposition, nominal].map(|atom| syntax.is_class(atom)), [true, false]);
    let formula = syntax.formula(FormulaNode::Atom(nominal));
    assert_eq!(*syntax.operator(formula), Operator::Nominal(nominal));
}

#[test]
fn a_program_can_ask_whether_the_released_view_is_enough() {
    assert!(parse("frame a: serial local <a*>loop").unwrap().syntax().is_plain());
    for text in ["<a >= 1>p", "{o}", "loop(a)", "overlap(a, b)"] {
        assert!(!parse(text).unwrap().syntax().is_plain(), "{text}");
    }
}

#[test]
fn the_plain_view_shows_a_wider_operator_as_an_opaque_proposition() {
    let problem = cpdl_formats::parse("<a >= 2>p & {o} & loop(a)").unwrap();
    let (syntax, opaque) = (problem.syntax(), cpdl_formats::Atom::OPAQUE);
    let is_opaque = |&formula: &cpdl_formats::Formula| {
        syntax[formula] == cpdl_formats::FormulaNode::Atom(opaque)
    };
    assert_eq!(syntax.formulas().filter(is_opaque).count(), 3);
    assert!(!syntax.is_class(opaque) && !syntax[opaque].is_empty());
}
