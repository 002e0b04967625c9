//! What having a literal obliges a world to, worked out when the literal is first needed.

mod absorb;
mod boolean;
mod boxes;
mod common;
mod logic;
mod narrow;
mod pairs;
mod spread;

use rustc_hash::FxHashMap;

use super::cdcl::{Cost, Expansion, Rule};
use crate::Reason;
use crate::context::Context;
use crate::normal::{Lit, Sym, Term, Terms};
use crate::proof::StepId;
pub use absorb::global_rules;
pub use boolean::{disjuncts, is_conjunction};
use boxes::Families;
pub use common::common_consequences;
pub use logic::{Carried, Logic};
pub use pairs::PairFact;
use pairs::Pairs;

/// The global formulas as rules, before any world is built.
pub struct Terminology {
    pub meanings: Meanings,
    pub rules: Vec<Rule>,
}

impl Terminology {
    pub fn new(context: &mut Context) -> Terminology {
        let (mut meanings, mut rules) = (Meanings::new(context), global_rules(context));
        if !context.is_plain() && context.tuning.spreading_atoms {
            let before = rules.len();
            meanings.take_spreading(context, &mut rules);
            context.usage.spread_boxes += (before - rules.len()) as u64;
        }
        Terminology { meanings, rules }
    }
}

/// What a literal asks of a world's neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Local,
    Diamond(Sym, Lit),
    /// A box along a symbol that no inclusion adds to.
    Box(Sym, Lit),
    /// A box at a state of an inclusion automaton. It stands for one box along each of that state's
    /// letters, and only those that a world has edges for are ever made.
    Paths {
        family: u32,
        state: u32,
    },
    /// An atom that carries itself along some symbols.
    Spreading,
    /// A count of neighbours, which like a diamond is a *demand*.
    Count,
    /// The negation of a count.
    Cap,
    /// A nominal or a pick. This is the number of its individual.
    Name(u32),
    /// A count that ignores the world where it stands, so that it holds everywhere or nowhere.
    Rigid,
    /// An edge to the parent, `same`, or the negation of either.
    Link,
    /// The parent has this literal.
    Parent(Lit),
    /// This literal is ruled out, but its negation obliges to nothing.
    Denial(Lit),
}

pub const ATOM_COST: Cost = 1;
const BOX_COST: Cost = 2;
const DIAMOND_COST: Cost = 16;
/// To be an individual, or to ask something of one, reaches beyond the world's own successors.
const INDIVIDUAL_COST: Cost = 64;

pub struct Meanings {
    /// By literal, once it is expanded.
    kinds: Vec<Kind>,
    /// By literal: must a stored world remember that it has it?
    kept: Vec<bool>,
    costs: Vec<Cost>,
    /// By term: in how many of the problem's terms it occurs, up to 2.
    uses: Vec<u8>,
    /// By symbol: has any box along it been expanded?
    boxed: Vec<bool>,
    families: Families,
    /// The steps that an atom implies its own box along a symbol.
    spreads: FxHashMap<(Lit, Sym), StepId>,
    pairs: Pairs,
    /// Whether a diamond has been expanded that leads to an eventuality.
    pub has_eventualities: bool,
}

impl Meanings {
    pub fn new(context: &Context) -> Meanings {
        let mut meanings = Meanings {
            kinds: Vec::new(),
            kept: Vec::new(),
            costs: Vec::new(),
            uses: Vec::new(),
            boxed: vec![false; 2 * context.actions.len()],
            families: Families::default(),
            spreads: FxHashMap::default(),
            pairs: Pairs::new(&context.nominals),
            has_eventualities: false,
        };
        meanings.meet_problem(&context.terms);
        meanings
    }

    /// Takes note of newly translated terms. Only these count as uses of their operands.
    pub fn meet_problem(&mut self, terms: &Terms) {
        let first = self.uses.len();
        self.meet(terms);
        for literal in (first..terms.len()).map(Lit::of_term) {
            // The target and the tests of a reach term must show in worlds as they are.
            let weight = if terms.as_reach(literal).is_some() { 2 } else { 1 };
            for operand in terms.operands(literal) {
                self.uses[operand.term()] = (self.uses[operand.term()] + weight).min(2);
            }
        }
    }

    /// Takes note of new terms.
    #[inline]
    pub fn meet(&mut self, terms: &Terms) {
        if self.uses.len() < terms.len() {
            self.meet_new(terms);
        }
    }

    fn meet_new(&mut self, terms: &Terms) {
        let first = self.uses.len();
        self.uses.resize(terms.len(), 0);
        self.kinds.resize(2 * terms.len(), Kind::Local);
        self.kept.resize(2 * terms.len(), false);
        for literal in (first..terms.len()).map(Lit::of_term) {
            self.meet_pair_term(terms, literal);
            let cost = |operand: Lit| self.costs[operand.index()];
            let (positive, negative) = match *terms.get(literal) {
                _ if matches!(self.kind(literal), Kind::Name(_) | Kind::Rigid) => {
                    (INDIVIDUAL_COST, 0)
                }
                Term::Atom(_) | Term::Pick(_) => (ATOM_COST, 0),
                Term::Named(_) => (1, 1),
                Term::Edge(_) | Term::Same => (BOX_COST, 0),
                Term::Swap(there) => {
                    (cost(there).saturating_add(BOX_COST), cost(!there).saturating_add(BOX_COST))
                }
                Term::Count(_, body) => (DIAMOND_COST + cost(body) / 2, 0),
                Term::And(ref parts) => (
                    parts.iter().map(|&part| cost(part)).fold(0, Cost::saturating_add),
                    parts.iter().map(|&part| cost(!part)).min().unwrap_or(Cost::MAX),
                ),
                Term::Step(_, then) => (DIAMOND_COST + cost(then) / 2, BOX_COST + cost(!then) / 4),
                Term::Reach(_, _, then) => {
                    (cost(then).saturating_add(BOX_COST), cost(!then).saturating_add(BOX_COST))
                }
            };
            self.costs.extend([positive, negative]);
            match terms.get(literal) {
                Term::Atom(_) => self.kept[literal.index()] = true,
                Term::Step(..) | Term::Reach(..) => {
                    for asked in terms.operands(literal).chain([literal]) {
                        (self.kept[asked.index()], self.kept[(!asked).index()]) = (true, true);
                    }
                }
                _ => {}
            }
        }
    }

    pub fn kind(&self, literal: Lit) -> Kind {
        self.kinds[literal.index()]
    }

    /// The symbol and body of an expanded diamond.
    pub fn diamond(&self, literal: Lit) -> (Sym, Lit) {
        let Kind::Diamond(symbol, body) = self.kind(literal) else { panic!("not a diamond") };
        (symbol, body)
    }

    /// Makes choices less ready to take this literal.
    pub fn raise_cost(&mut self, literal: Lit, by: Cost) {
        self.costs[literal.index()] = self.costs[literal.index()].saturating_add(by);
    }

    pub fn set_cost(&mut self, literal: Lit, cost: Cost) {
        self.costs[literal.index()] = cost;
    }

    pub fn is_kept(&self, literal: Lit) -> bool {
        self.kept[literal.index()]
    }

    pub fn has_boxes_along(&self, symbol: Sym) -> bool {
        self.boxed[symbol.index()]
    }

    fn is_shared(&self, literal: Lit) -> bool {
        self.uses.get(literal.term()).is_some_and(|&uses| uses > 1)
    }

    pub fn expand(&mut self, context: &mut Context, literal: Lit) -> Result<Expansion, Reason> {
        let mut expansion = Expansion::default();
        let Context { terms, proof, languages, tuning, nominals, .. } = context;
        match (terms.get(literal), literal.is_positive()) {
            (Term::Named(_), true) => {
                if let Kind::Denial(denied) = self.kind(literal) {
                    expansion.implied = Some((!denied, proof.part(literal, !denied)));
                }
            }
            (
                Term::Atom(_)
                | Term::Named(_)
                | Term::Edge(_)
                | Term::Same
                | Term::Swap(_)
                | Term::Count(..)
                | Term::Pick(_),
                _,
            ) => {}
            (Term::And(_), true) => self.conjunction(context, literal, &mut expansion),
            (Term::And(_), false) => {
                let (thens, step) = self.disjunction(context, literal, None);
                expansion.choose(literal, thens, step, None);
            }
            // A step to a named term belongs to an eventuality search, which follows it itself.
            (&Term::Step(_, then), true) if matches!(terms.get(then), Term::Named(_)) => {}
            (&Term::Step(symbol, then), true) => {
                self.has_eventualities |= then.is_positive() && terms.as_reach(then).is_some();
                self.kinds[literal.index()] = Kind::Diamond(symbol, then);
                let language =
                    languages.of_action(symbol.action()).map(|id| languages.get(id).automaton);
                let is_reflexive =
                    language.is_some_and(|automaton| terms.automaton(automaton)[0].accepting);
                // A world that has the body is its own successor. Beside nominals that would merge
                // individuals for no reason.
                let loops = is_reflexive && tuning.self_loops && nominals.is_empty();
                expansion.optional = loops.then_some(then);
            }
            (&Term::Step(symbol, then), false) => {
                self.expand_box(context, literal, symbol, then, &mut expansion)?
            }
            (&Term::Reach(automaton, state, then), true) => {
                let mut thens = terms.unfolding(literal);
                let step = proof.unfold(literal, &thens).step;
                thens.sort_unstable();
                thens.dedup();
                let accepting = terms.automaton(automaton)[state as usize].accepting;
                expansion.choose(literal, thens, step, accepting.then_some(then));
            }
            (Term::Reach(..), false) if self.kind(literal) != Kind::Local => {
                self.expand_paths(context, literal, &mut expansion);
            }
            (Term::Reach(..), false) => {
                for (position, branch) in terms.unfolding(!literal).into_iter().enumerate() {
                    expansion.consequences.push((!branch, proof.fold(!literal, position, branch)));
                }
            }
        }
        self.meet(&context.terms);
        Ok(expansion)
    }
}
