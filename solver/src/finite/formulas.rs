//! The literals of a problem that a model has to make true somewhere.

use crate::context::Context;
use crate::normal::{Automaton, Lit, Term};

/// The work of making one clause, in the units of the SAT solver.
pub const CLAUSE_WORK: u64 = 40;

#[derive(Default)]
pub struct Formulas {
    pub goals: Vec<Lit>,
    /// Each after its operands.
    pub literals: Vec<Lit>,
    /// By atomic program: does something ask for an edge of it?
    pub demanded: Vec<bool>,
    /// The most neighbours that one count asks for.
    pub largest_demand: u64,
    pub has_eventuality: bool,
    pub sizes: Sizes,
}

/// What the cost of an encoding depends on.
#[derive(Default)]
pub struct Sizes {
    pub counts: u64,
    /// The transitions of the stars, and the states of those that must be fulfilled.
    pub star_steps: u64,
    pub eventuality_states: u64,
    /// The transitions of the inclusions, and of their automata over all boxes.
    pub inclusion_steps: u64,
    pub box_steps: u64,
}

fn steps(automaton: &Automaton) -> u64 {
    automaton.iter().map(|state| state.steps.len() as u64 + 1).sum()
}

impl Formulas {
    pub fn new(context: &Context, goals: &[Lit]) -> Formulas {
        let (terms, mut pending) =
            (&context.terms, [goals, &context.globals, &context.nominals].concat());
        let (mut is_wanted, mut own) = (vec![false; 2 * terms.len()], Formulas::default());
        (own.goals, own.demanded) = (goals.to_vec(), vec![false; context.actions.len()]);
        own.sizes.inclusion_steps = context.inclusions.iter().map(|one| steps(&one.left)).sum();
        let mut path_steps = vec![0; context.actions.len()];
        for (action, automaton) in context.languages.relations() {
            path_steps[action] = steps(terms.automaton(automaton));
        }
        while let Some(literal) = pending.pop() {
            if std::mem::replace(&mut is_wanted[literal.index()], true) {
                continue;
            }
            let is_positive = literal.is_positive();
            pending.extend(terms.operands(literal).map(|l| if is_positive { l } else { !l }));
            match *terms.get(literal) {
                Term::Step(symbol, _) | Term::Edge(symbol) if is_positive => {
                    own.demanded[symbol.action()] = true
                }
                Term::Step(symbol, _) => own.sizes.box_steps += path_steps[symbol.action()],
                Term::Count(least, _) => {
                    own.sizes.counts += 1;
                    own.largest_demand = own.largest_demand.max(least * u64::from(is_positive));
                }
                Term::Reach(id, ..) => {
                    let automaton = terms.automaton(id);
                    for (symbol, _) in automaton.iter().flat_map(|state| &state.steps) {
                        own.demanded[symbol.action()] |= is_positive;
                        own.sizes.box_steps += path_steps[symbol.action()];
                    }
                    own.has_eventuality |= is_positive;
                    own.sizes.star_steps += steps(automaton);
                    own.sizes.eventuality_states += automaton.len() as u64 * u64::from(is_positive);
                }
                _ => {}
            }
        }
        own.literals =
            (0..is_wanted.len() as u32).map(Lit).filter(|l| is_wanted[l.index()]).collect();
        own
    }

    /// About how many clauses each pair of worlds needs, counts and inclusions aside.
    pub fn pair_clauses(&self) -> u64 {
        (self.demanded.len() + self.literals.len()) as u64 + self.sizes.star_steps
    }
}
