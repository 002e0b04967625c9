//! Names the subformulas that an argument repeats, such as an invariant, or that overfill a line.

use cpdl_formats::{Formula, FormulaNode, Operator, Syntax, print};
use rustc_hash::FxHashMap;

use super::abridge::abridged;
use super::explanation::Abbreviation;
use super::manchester::Manchester;

/// An argument with no longer line than this reads best as it is.
const LONG_LINE: usize = 100;
const WORTH_A_NAME: usize = 36;
const MAX_NAMES: usize = 40;

/// A formula that holds everywhere.
fn line(syntax: &Syntax, formula: Formula, in_owl: bool) -> String {
    if in_owl { abridged(Manchester::axiom(syntax, formula)) } else { text(syntax, formula, false) }
}

fn text(syntax: &Syntax, formula: Formula, in_owl: bool) -> String {
    if in_owl {
        abridged(Manchester::class(syntax, formula))
    } else {
        abridged(print::formula(syntax, formula))
    }
}

/// The operands of a formula; those inside its program are left alone.
fn operands(operator: &mut Operator) -> Vec<&mut Formula> {
    let node = match operator {
        Operator::Plain(node) => node,
        Operator::AtLeast(_, _, f) => return vec![f],
        _ => return vec![],
    };
    match node {
        FormulaNode::True | FormulaNode::False | FormulaNode::Atom(_) => vec![],
        FormulaNode::Not(f) | FormulaNode::Box(_, f) | FormulaNode::Diamond(_, f) => vec![f],
        FormulaNode::And(fs) | FormulaNode::Or(fs) => fs.iter_mut().collect(),
        FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => vec![f, g],
    }
}

/// The text of each formula, and the names that those texts use.
pub(super) fn abbreviate(
    syntax: &mut Syntax,
    roots: &[Formula],
    in_owl: bool,
) -> (Vec<String>, Vec<Abbreviation>) {
    let plain: Vec<_> = roots.iter().map(|&root| line(syntax, root, in_owl)).collect();
    if plain.iter().all(|line| line.len() <= LONG_LINE) {
        return (plain, Vec::new());
    }
    let (mut uses, mut pending) = (FxHashMap::<Formula, usize>::default(), roots.to_vec());
    while let Some(formula) = pending.pop() {
        let count = uses.entry(formula).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(operands(&mut syntax.operator(formula).clone()).into_iter().map(|f| *f));
        }
    }
    let mut order: Vec<_> = uses.into_iter().collect();
    order.sort_unstable();
    let (mut short, mut names) = (FxHashMap::default(), Vec::new());
    for (formula, uses) in order {
        let shortened = |syntax: &mut Syntax, short: &FxHashMap<Formula, Formula>| {
            let mut node = syntax.operator(formula).clone();
            operands(&mut node).into_iter().for_each(|operand| *operand = short[operand]);
            syntax.add(node)
        };
        let mut result = shortened(syntax, &short);
        if names.len() < MAX_NAMES && text(syntax, result, in_owl).len() > 2 * LONG_LINE {
            for &mut operand in operands(&mut syntax.operator(formula).clone()) {
                short.insert(operand, name(syntax, short[&operand], &mut names, in_owl));
            }
            result = shortened(syntax, &short);
        }
        short.insert(
            formula,
            if uses > 1 { name(syntax, result, &mut names, in_owl) } else { result },
        );
    }
    (roots.iter().map(|root| line(syntax, short[root], in_owl)).collect(), names)
}

/// A new name for the formula, or the formula itself if it is short or the names are used up.
fn name(
    syntax: &mut Syntax,
    formula: Formula,
    names: &mut Vec<Abbreviation>,
    in_owl: bool,
) -> Formula {
    if names.len() == MAX_NAMES || text(syntax, formula, in_owl).len() < WORTH_A_NAME {
        return formula;
    }
    let mut name = format!("F{}", names.len() + 1);
    while syntax.find_atom(&name).is_some() {
        name.push('_');
    }
    let atom = syntax.atom(&name);
    names.push(Abbreviation { name, formula: text(syntax, formula, in_owl) });
    syntax.formula(FormulaNode::Atom(atom))
}
