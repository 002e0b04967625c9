//! Gives names to the long subformulas that an argument repeats, such as an induction's invariant.

use cpdl_formats::{Formula, FormulaNode, Syntax, print};
use rustc_hash::FxHashMap;

use super::Abbreviation;
use super::phrase::abridged;

/// An argument with no longer line than this reads best as it is.
const LONG_LINE: usize = 100;
const WORTH_A_NAME: usize = 36;
const MAX_NAMES: usize = 24;

fn text(syntax: &Syntax, formula: Formula) -> String {
    abridged(print::formula(syntax, formula))
}

/// The operands of a formula; those inside its program are left alone.
fn operands(node: &mut FormulaNode) -> Vec<&mut Formula> {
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
) -> (Vec<String>, Vec<Abbreviation>) {
    let plain: Vec<_> = roots.iter().map(|&root| text(syntax, root)).collect();
    if plain.iter().all(|line| line.len() <= LONG_LINE) {
        return (plain, Vec::new());
    }
    let (mut uses, mut pending) = (FxHashMap::<Formula, usize>::default(), roots.to_vec());
    while let Some(formula) = pending.pop() {
        let count = uses.entry(formula).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(operands(&mut syntax[formula].clone()).into_iter().map(|f| *f));
        }
    }
    let mut order: Vec<_> = uses.into_iter().collect();
    order.sort_unstable();
    let (mut short, mut names) = (FxHashMap::default(), Vec::new());
    for (formula, uses) in order {
        let mut node = syntax[formula].clone();
        operands(&mut node).into_iter().for_each(|operand| *operand = short[operand]);
        let mut result = syntax.formula(node);
        if uses > 1 && names.len() < MAX_NAMES && text(syntax, result).len() >= WORTH_A_NAME {
            let mut name = format!("F{}", names.len() + 1);
            while syntax.find_atom(&name).is_some() {
                name.push('_');
            }
            let atom = syntax.atom(&name);
            names.push(Abbreviation { name, formula: text(syntax, result) });
            result = syntax.formula(FormulaNode::Atom(atom));
        }
        short.insert(formula, result);
    }
    (roots.iter().map(|root| text(syntax, short[root])).collect(), names)
}
