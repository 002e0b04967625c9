//! Parts the data properties into groups whose values never meet.
//!
//! Ranges that are asked of the values of different groups need no common regions.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::owl::partition::Partition;
use crate::{Action, Constraint, Formula, FormulaNode, Operator, Program, ProgramNode, Syntax};

#[derive(Default)]
pub(super) struct Group {
    pub properties: Vec<Action>,
    /// The ranges and literals of the map that are asked of their values.
    pub atoms: IndexSet<Formula, FxBuildHasher>,
}

/// `mapped` has the atoms of the map's ranges and literals, which mean the same in every group.
/// `is_about_value` tells the other atoms and nominals that may hold of a value. What they say
/// depends on the axioms, so all their uses belong to one group.
pub(super) fn groups(
    syntax: &Syntax,
    constraints: &[Constraint],
    properties: &IndexSet<Action, FxBuildHasher>,
    mapped: &FxHashSet<Formula>,
    is_about_value: impl Fn(Formula) -> bool,
) -> Vec<Group> {
    // The members are the formulas, and then the properties.
    let formulas = syntax.formulas().len();
    let member = |action: Action| Some(formulas + properties.get_index_of(&action)?);
    let of_program = |program: Program| match syntax[program] {
        ProgramNode::Action(action) => Some((member(action)?, false)),
        ProgramNode::Converse(inner) => match syntax[inner] {
            ProgramNode::Action(action) => Some((member(action)?, true)),
            _ => None,
        },
        _ => None,
    };
    let mut partition = Partition::new(formulas + properties.len());
    let (mut at_value, mut uses) = (vec![false; formulas], Vec::new());
    for formula in syntax.formulas() {
        let own = formula.index();
        let (parts, step) = match *syntax.operator(formula) {
            Operator::Plain(FormulaNode::Not(f)) => (vec![f], None),
            Operator::Plain(FormulaNode::And(ref all) | FormulaNode::Or(ref all)) => {
                (all.to_vec(), None)
            }
            Operator::Plain(FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g)) => {
                (vec![f, g], None)
            }
            Operator::Plain(FormulaNode::Box(program, f) | FormulaNode::Diamond(program, f)) => {
                let Some(step) = of_program(program) else { continue };
                (vec![f], Some(step))
            }
            Operator::AtLeast(_, symbol, f) => {
                let Some(property) = member(symbol.action) else { continue };
                (vec![f], Some((property, symbol.converse)))
            }
            Operator::Overlap(left, right) => {
                let both = member(left.action).zip(member(right.action));
                both.into_iter().for_each(|(left, right)| partition.join(left, right));
                continue;
            }
            _ => {
                at_value[own] = mapped.contains(&formula) || is_about_value(formula);
                continue;
            }
        };
        if let Some((property, true)) = step {
            at_value[own] = true;
            partition.join(own, property);
            continue;
        }
        let user = step.map_or(own, |(property, _)| property);
        for part in parts {
            if mapped.contains(&part) {
                uses.push((user, part));
            } else if at_value[part.index()] {
                partition.join(user, part.index());
            }
            at_value[own] |= step.is_none() && at_value[part.index()];
        }
    }
    for constraint in constraints {
        if let &Constraint::Inclusion(sub, sup) = constraint
            && let Some(((sub, _), sup)) = of_program(sub).zip(member(sup.action))
        {
            partition.join(sub, sup);
        }
    }
    let mut groups = IndexMap::<usize, Group, FxBuildHasher>::default();
    for (position, &property) in properties.iter().enumerate() {
        groups.entry(partition.find(formulas + position)).or_default().properties.push(property);
    }
    for (user, atom) in uses {
        if let Some(group) = groups.get_mut(&partition.find(user)) {
            group.atoms.insert(atom);
        }
    }
    groups.into_values().collect()
}
