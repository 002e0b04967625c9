//! The reader of LTL files, and the size of the product. The campaign tests what they mean.

use cpdl_formats::system::{Claim, Question, Subformula, Temporal, TemporalNode};
use cpdl_formats::{Entry, Format, ReadError, ReadOptions, read_bytes};

fn read(text: &str) -> Result<Entry, ReadError> {
    Ok(read_bytes("r.pltl", text.as_bytes(), &ReadOptions::default())?.remove(0))
}

fn question(text: &str) -> Question {
    read(text).unwrap().problem.question().unwrap().clone()
}

/// The formula that was read, with every parenthesis and only the core operators.
fn spelled(text: &str) -> String {
    fn spell(question: &Question, formula: &Temporal, f: Subformula) -> String {
        let of = |f| spell(question, formula, f);
        match formula.nodes()[f.index()] {
            TemporalNode::Signal(signal) => {
                let name = question.system.symbol(signal).unwrap_or("false");
                format!("{}{name}", if signal.is_negated() { "~" } else { "" })
            }
            TemporalNode::Not(f) => format!("~{}", of(f)),
            TemporalNode::And(f, g) => format!("({} & {})", of(f), of(g)),
            TemporalNode::Next(f) => format!("X {}", of(f)),
            TemporalNode::Until(f, g) => format!("({} U {})", of(f), of(g)),
            TemporalNode::Yesterday(f) => format!("Y {}", of(f)),
            TemporalNode::Since(f, g) => format!("({} S {})", of(f), of(g)),
            other => panic!("{other:?} is not linear"),
        }
    }
    let question = question(text).as_asked();
    let mut formula = question.linear_formula().unwrap().into_owned();
    let wanted = formula.not(formula.root());
    spell(&question, &formula, wanted)
}

#[test]
fn operators_bind_and_group_as_documented() {
    for (text, expected) in [
        ("~a U X b & c", "((~a U X b) & c)"),
        ("a U b S c", "(a U (b S c))"),
        ("a | b & c", "~(~a & ~(b & c))"),
        ("a & b -> c", "~((a & b) & ~c)"),
        ("a => b => c", "~(a & (b & ~c))"),
        ("a <=> b", "(~(a & ~b) & ~(b & ~a))"),
        ("F a; G b;", "((~false U a) & ~(~false U ~b))"),
        ("O a && H !b", "((~false S a) & ~(~false S b))"),
        ("Z a T Y b", "~(Y ~a S ~Y b)"),
        ("a R b", "~(~a U ~b)"),
        ("a W b", "~(~b U (~a & ~b))"),
        ("M M V", "(V U (M & V))"),
        ("X ~a & Xa & GF & \"U\"", "(((~X a & Xa) & GF) & U)"),
        ("True & FALSE # a comment", "(~false & false)"),
    ] {
        assert_eq!(spelled(text), expected, "{text}");
    }
    for text in ["GF a", "G(F(a))", "[]<>a", "False V F a"] {
        assert_eq!(spelled(text), spelled("G F a"), "{text}");
    }
    assert_eq!(spelled("a -> b <-> c | d"), spelled("(a -> b) <-> (c | d)"));
}

#[test]
fn a_text_that_another_tool_reads_differently_gets_a_warning() {
    for (text, line, word) in [
        ("a U\nb U c", 2, "to the left"),
        ("a & b -> c; a -> b | c", 1, "in BLACK the arrows"),
        ("a -> b -> c", 1, "groups arrows"),
        ("G(p ->\n\nFq)", 3, "Spot reads it as `F q`"),
        ("ready & GFready", 1, "`GF ready`"),
    ] {
        let [warning] = &read(text).unwrap().warnings[..] else { panic!("{text}") };
        assert!(warning.line == Some(line) && warning.message.contains(word), "{warning}");
    }
    for text in ["(a & b) -> (c U (d U e))", "a U b -> c", "a -> b <-> c", "Full | Grant1 & \"Fq\""]
    {
        assert_eq!(read(text).unwrap().warnings, [], "{text}");
    }
}

#[test]
fn an_error_has_its_place_and_cause() {
    for (text, line, column, message) in [
        ("", 1, 1, "expected a formula, found the end of the input"),
        ("a &\n  G", 2, 4, "expected a formula, found the end of the input"),
        ("a\nb", 2, 1, "expected an operator, `;` or the end of the input, found `b`"),
        ("a)", 1, 2, "expected an operator, `;` or the end of the input, found `)`"),
        ("(x = 1)", 1, 4, "expected an operator or `)`, found `=`"),
        ("a & (b; c)", 1, 5, "this `(` is not closed"),
        ("a & T", 1, 5, "expected a formula, found `T`"),
        ("G[0,2] a", 1, 2, "expected a formula, found `[`"),
    ] {
        let error = read(text).unwrap_err();
        assert_eq!(
            (error.line(), error.column(), error.message()),
            (Some(line), Some(column), message)
        );
    }
}

#[test]
fn content_tells_ltl_from_the_other_formats() {
    for (text, format) in [
        ("G (p -> F q)", Format::Ltl),
        ("a U b; c", Format::Ltl),
        ("G & F", Format::Cpdl),
        ("p; F end", Format::InToHyLo),
        ("local F local G", Format::Cpdl),
    ] {
        let entries = read_bytes("unnamed", text.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(entries[0].format, format, "{text}");
    }
}

#[test]
fn requirements_are_the_conjuncts_as_written() {
    let question = question("((a) U (b) &\n G  (c & # why\n d)) & ~(e & f);\n(g | h)").as_asked();
    let formula = question.linear_formula().unwrap();
    let found: Vec<_> = formula.requirements().iter().map(|own| (own.line, &*own.text)).collect();
    assert_eq!(found, [(1, "(a) U (b)"), (2, "G (c & d)"), (3, "~(e & f)"), (4, "g | h")]);
}

#[test]
fn the_product_has_a_latch_and_a_condition_only_where_it_needs_one() {
    for (text, latches, conditions) in [
        ("G (a | b) & G F a & G F ~a", 0, 2),
        ("G (X a | X ~a)", 1, 0),
        ("G (a -> F b)", 1, 1),
        ("F G a", 2, 1),
        ("a R b", 1, 0),
        ("G (a <-> (b S Y c))", 2, 0),
    ] {
        let question = question(text);
        let Claim::Justice(justice) = &question.property().claim else { panic!("{text}") };
        assert!(question.is_stated() && question.property().asks_for_run);
        // One more latch tells the first cycle.
        assert_eq!(
            (question.system.latches().len() - 1, justice.len()),
            (latches, conditions),
            "{text}"
        );
    }
}

#[test]
fn no_depth_overflows_the_stack() {
    let depth = 10_000;
    let text = format!("{}a{}", "X (a U (b & ".repeat(depth), "))".repeat(depth));
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let latches = small.spawn(move || question(&text).system.latches().len()).unwrap();
    assert_eq!(latches.join().unwrap(), 2 * depth + 1);
}
