//! The reference procedure, the generator and the shrinker, without the solver.

use cpdl_formats::{Constraint, FormulaNode, Program, ProgramNode, Syntax, parse};
use cpdl_fuzz::reference::{has_model, has_small_model};
use cpdl_fuzz::{Case, Language, Variant, generate, minimise};

fn case(text: &str) -> Case {
    Case::from(&parse(text).unwrap())
}

#[test]
fn knows_textbook_answers() {
    for (text, expected) in [
        ("local p & [a*](p -> [a]p) & <a*>~p", false),
        ("local p & [a*](p -> [a;a]p) & <a*>~p", true),
        ("local ~p & <(q?)*>p", false),
        ("local p & <(a;q?)*>[(q?;a^-)*]~p", false),
        ("local p & <(a;q?)*>[(a^-;q?)*]~p", true),
        ("global <a>true global <a*>p global <a*>~p", true),
        ("frame a: euclidean prove <a>p -> [a]<a>p", false),
        ("frame a: euclidean prove [a]p -> [a][a]p", true),
        ("frame a: euclidean prove [a]([a]p -> p)", false),
        ("frame a: euclidean symmetric prove [a]p -> [a][a]p", false),
        ("frame a: euclidean transitive prove [a]p -> p", true),
        ("inclusion a;b <= b frame b: symmetric prove [b]p -> [b;a^-]p", false),
        ("inclusion a;b <= b prove [b]p -> [b;a^-]p", true),
    ] {
        assert_eq!(has_model(&case(text)), Some(expected), "{text}");
    }
}

#[test]
fn finds_the_smallest_models_of_counts_and_nominals() {
    for (text, smallest) in [
        ("local <a >= 3>p", Some(3)),
        ("frame a: irreflexive local <a >= 3>p", Some(4)),
        ("frame a: asymmetric serial", Some(3)),
        ("local <a >= 2>p & <a >= 2>~p & <a <= 3>true", None),
        ("local ~{i} global {i} -> ~{j} & ~loop(a) & <a>{j}", Some(2)),
        ("local <a>({i} & p) & <b>({i} & ~p)", None),
        ("local p & overlap(a, b^-) & [a]~p & [a][b]p", Some(2)),
        ("inclusion a <= b local <a>true & ~overlap(a, b)", None),
        ("frame a: reflexive functional local p", Some(1)),
        ("frame a: injective serial local [a^-]false", None),
    ] {
        assert_eq!((1..=5).find(|&size| has_small_model(&case(text), size)), smallest, "{text}");
    }
}

#[test]
fn the_search_of_small_models_agrees_with_the_elimination_of_types() {
    let (mut models, mut small) = (0, 0);
    for seed in 0..600 {
        let case = generate(seed, Language::Full);
        let (Some(answer), is_small) = (has_model(&case), has_small_model(&case, 3)) else {
            continue;
        };
        assert!(answer || !is_small, "{case}");
        (models, small) = (models + u32::from(answer), small + u32::from(is_small));
    }
    assert!(small > models * 9 / 10, "{small} of {models}");
}

#[test]
fn variants_of_counting_problems_keep_their_small_models() {
    let mut small = 0;
    for seed in 0..200 {
        let case = generate(seed, Language::Counting);
        let answer = has_small_model(&case, 3);
        small += u32::from(answer);
        for variant in Variant::ALL {
            assert_eq!(
                has_small_model(&variant.apply(&case, seed), 3),
                answer,
                "{variant:?} of\n{case}"
            );
        }
    }
    assert!((60..140).contains(&small), "{small}");
}

#[test]
fn declines_inclusions_whose_languages_it_does_not_know() {
    assert_eq!(has_model(&case("inclusion a;c;b <= c local <c>p")), None);
    assert_eq!(has_model(&case("inclusion a <= b inclusion b <= a local <a>p")), None);
}

#[test]
fn decides_most_problems_and_about_half_are_unsatisfiable() {
    let answers: Vec<bool> =
        (0..1000).filter_map(|seed| has_model(&generate(seed, Language::Full))).collect();
    let percent = 100 * answers.iter().filter(|&&model| !model).count() / answers.len();
    assert!(answers.len() > 700 && (40..60).contains(&percent), "{percent}% of {}", answers.len());
}

/// Whether the program, or one that it is built from, has this form.
fn contains(syntax: &Syntax, program: Program, form: fn(&ProgramNode) -> bool) -> bool {
    let within = |part| contains(syntax, part, form);
    form(&syntax[program])
        || match syntax[program] {
            ProgramNode::Converse(x) | ProgramNode::Star(x) => within(x),
            ProgramNode::Sequence(x, y) | ProgramNode::Choice(x, y) => within(x) || within(y),
            _ => false,
        }
}

#[test]
fn what_breaks_provers_is_common() {
    let mut counts = [0; 5];
    for seed in 0..1000 {
        let problem = generate(seed, Language::Full).problem();
        let syntax = problem.syntax();
        let star_over = |program: Program, form| match syntax[program] {
            ProgramNode::Star(x) => contains(syntax, x, form),
            _ => false,
        };
        let is_converse: fn(&ProgramNode) -> bool = |x| matches!(x, ProgramNode::Converse(_));
        let features = [
            syntax.programs().any(|x| star_over(x, |x| matches!(x, ProgramNode::Star(_)))),
            syntax.programs().any(|x| star_over(x, |x| matches!(x, ProgramNode::Test(_)))),
            syntax.formulas().any(
                |f| matches!(syntax[f], FormulaNode::Diamond(x, _) if star_over(x, is_converse)),
            ),
            problem.constraints().any(|c| matches!(c, Constraint::Global(_))),
            problem.constraints().any(|c| matches!(c, Constraint::Inclusion(..))),
        ];
        counts.iter_mut().zip(features).for_each(|(count, has)| *count += u32::from(has));
    }
    assert!(counts.iter().all(|&count| count >= 100), "{counts:?}");
}

#[test]
fn variants_keep_the_answer() {
    for seed in 0..400 {
        let case = generate(seed, Language::Full);
        let Some(answer) = has_model(&case) else { continue };
        for variant in Variant::ALL {
            let changed = has_model(&variant.apply(&case, seed));
            assert_ne!(changed, Some(!answer), "{variant:?} of\n{case}");
        }
    }
}

#[test]
fn shrinking_finds_a_small_problem_with_the_same_fault() {
    let needs_inclusion = |case: &Case| {
        let mut problem = case.problem();
        let is_inclusion = |c: &_| matches!(c, cpdl_formats::Constraint::Inclusion(..));
        problem.retain(|_, statement| !statement.constraints.iter().any(is_inclusion));
        has_model(case) == Some(false) && has_model(&Case::from(&problem)) == Some(true)
    };
    let large = case("inclusion a;b <= b global q | <a>r local [b](p & q) & <a><a><b>(~p & r)");
    let small = minimise(large, needs_inclusion);
    assert!(needs_inclusion(&small) && small.size() <= 11, "{small}");
}
