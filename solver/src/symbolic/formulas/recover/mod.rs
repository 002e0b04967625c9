//! An eventuality as a circuit. A cycle of the circuit is a world of a path.
//!
//! Only boxes and the formulas of one world restrict a step. Other diamonds are ignored, so the
//! circuit may have runs that no model has, but never lacks one.

mod control;
mod encode;
mod lasso;
mod path;
mod values;

use rustc_hash::FxHashSet;

use crate::Reason;
use crate::context::Context;
use crate::effects::{Carry, Conjuncts, Rules};
use crate::normal::{Lit, Sym, Terms};
use crate::proof::Fact;
use crate::symbolic::circuit::Signal;
pub use control::{Control, Move};
use encode::encode;
pub use encode::{Encoding, Meaning};
pub use path::Cycles;

/// Can a world have all these literals and also the reach term?
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PathQuestion {
    pub start: Vec<Lit>,
    pub reach: Lit,
}

impl PathQuestion {
    /// The conjuncts of the start, less the reach term. There are none if they contradict each other.
    pub fn leaves(&self, terms: &Terms) -> Option<Vec<Lit>> {
        let conjuncts = Conjuncts::of(terms, &self.start);
        let leaves = conjuncts.leaves(terms).map(|(_, literal)| literal);
        let leaves: Vec<Lit> = leaves.filter(|&literal| literal != self.reach).collect();
        let has: FxHashSet<Lit> = leaves.iter().copied().chain([Lit::TRUE]).collect();
        leaves.iter().all(|&literal| !has.contains(&!literal)).then_some(leaves)
    }
}

pub struct Recovered {
    pub question: PathQuestion,
    pub control: Control,
    pub rules: Rules,
    pub encoding: Encoding,
    /// The boxes of the start that every step hands on, as `[a*]f` does on a path of `a`.
    pub constants: Vec<Lit>,
    /// The lemmas that ruled out earlier runs.
    pub refinements: Vec<Fact>,
}

/// A start such as `(x0 <-> y0) & (x1 <-> y1)` restricts only the first cycle. One latch says that
/// for all such conjuncts, where one for each would multiply the states.
fn join_relations(terms: &mut Terms, rules: &mut Rules, start: &mut Vec<Lit>) {
    let carried: FxHashSet<Lit> = rules.carries.iter().map(|c| c.literal.positive()).collect();
    let is_relation = |literal: &Lit| {
        let term = literal.positive();
        terms.as_atom(term).is_none()
            && !carried.contains(&term)
            && !rules.needed.contains_key(literal)
    };
    let relations: FxHashSet<Lit> = start.iter().copied().filter(is_relation).collect();
    if relations.len() > 1 {
        let all = terms.and(relations.iter().copied().collect());
        start.retain(|literal| !relations.contains(literal));
        rules.latched.retain(|literal| !relations.contains(literal));
        start.push(all);
        rules.latched.insert(all);
    }
}

impl Recovered {
    /// There is none if the start plainly contradicts itself.
    pub fn new(context: &mut Context, question: PathQuestion) -> Result<Option<Recovered>, Reason> {
        let terms = &context.terms;
        let Some(mut start) = question.leaves(terms) else { return Ok(None) };
        let control = Control::new(terms, question.reach);
        let symbols: Vec<Sym> = control.moves.iter().map(|step| step.symbol).collect();
        let mut rules = Rules::new(context, &symbols, &start, &control.conditions(terms), &[])?;
        join_relations(&mut context.terms, &mut rules, &mut start);
        let terms = &context.terms;
        let is_box = |literal: &Lit| !literal.is_positive() && terms.as_reach(*literal).is_some();
        let mut constants: Vec<Lit> = start.iter().copied().filter(is_box).collect();
        loop {
            context.budget.check()?;
            let encoding = encode(terms, &rules, &control, &start, &constants, false);
            if encoding.lost.is_empty() {
                let refinements = Vec::new();
                return Ok(Some(Recovered {
                    question,
                    control,
                    rules,
                    encoding,
                    constants,
                    refinements,
                }));
            }
            constants.retain(|literal| !encoding.lost.contains(literal));
        }
    }

    /// For infinite runs along a star, whose every round keeps the constants.
    pub fn for_runs(
        terms: &Terms,
        question: PathQuestion,
        control: Control,
        mut rules: Rules,
        (constants, tested): (Vec<Lit>, &[Lit]),
        may_idle: bool,
    ) -> Recovered {
        let start = question.leaves(terms).expect("the start is consistent");
        let mut encoding = encode(terms, &rules, &control, &start, &constants, may_idle);
        if may_idle {
            // A run that stays in its world may not change an input there.
            let Encoding { values, circuit, .. } = &mut encoding;
            tested.iter().for_each(|&literal| _ = values.evaluate(terms, &rules, circuit, literal));
            rules.latched.extend(
                encoding
                    .values
                    .atoms
                    .iter()
                    .map(|atom| atom.0)
                    .filter(|atom| !rules.definitions.contains_key(atom)),
            );
            encoding = encode(terms, &rules, &control, &start, &constants, may_idle);
        }
        Recovered { question, control, rules, encoding, constants, refinements: Vec::new() }
    }

    /// The literals that the circuit takes every first world to have.
    pub fn resets(&self) -> FxHashSet<Lit> {
        let latches = self.encoding.circuit.latches.iter().zip(&self.encoding.meanings);
        let reset = latches.filter_map(|(latch, meaning)| match *meaning {
            Meaning::Term(term) => Some(if latch.reset? { term } else { !term }),
            _ => None,
        });
        reset.chain(self.constants.iter().copied()).collect()
    }

    pub fn evaluate(&mut self, terms: &Terms, literal: Lit) -> Signal {
        let Encoding { values, circuit, .. } = &mut self.encoding;
        values.evaluate(terms, &self.rules, circuit, literal)
    }

    /// A measure of the work of building it.
    pub fn size(&self) -> usize {
        self.rules.rules.len() + self.rules.carries.len() + self.encoding.circuit.len()
    }

    /// How many of the literals that boxes carry are atoms, or their negations.
    fn effects(&self, context: &Context) -> usize {
        let is_effect = |carry: &&Carry| context.terms.as_atom(carry.literal.positive()).is_some();
        self.rules.carries.iter().filter(is_effect).count()
    }

    /// Whether the rules say what the steps do to atoms, as those of a protocol or a circuit do.
    pub fn steps_on_atoms(&self, context: &Context) -> bool {
        2 * self.effects(context) >= self.rules.carries.len()
    }

    /// Whether there are so many such rules that the symbolic search is the more promising one. For
    /// a fair run the other rules do not count against it, as they may come from a formula of LTL.
    pub fn is_favoured(&self, context: &Context) -> bool {
        (self.steps_on_atoms(context) || !self.encoding.circuit.fair.is_empty())
            && self.effects(context) + self.rules.definitions.len() >= context.tuning.system_globals
    }

    /// A signal that is true in the present cycle, and only where the literal holds.
    pub fn evidence(&self, literal: Lit, cycles: &Cycles) -> Option<Signal> {
        let Encoding { needs, values, latches, .. } = &self.encoding;
        let latch = latches.get(&literal.positive()).map(|l| l.negated_if(!literal.is_positive()));
        let need = self.rules.needed.get_index_of(&literal).map(|position| needs[position]);
        [need, values.get(literal), latch].into_iter().flatten().find(|&s| cycles.is_true(s))
    }

    /// Whether the circuit can tell that the present cycle breaks a lemma.
    pub fn can_express(&self, lemma: &Fact, cycles: &Cycles) -> bool {
        lemma.clause.iter().all(|&literal| self.evidence(!literal, cycles).is_some())
    }

    /// Adds such a lemma as a constraint.
    pub fn refine(&mut self, lemma: Fact, cycles: &Cycles) {
        let broken = |&literal: &Lit| self.evidence(!literal, cycles).expect("it can be expressed");
        let signals: Vec<Signal> = lemma.clause.iter().map(broken).collect();
        let all = self.encoding.circuit.and(signals);
        self.encoding.require(all, Signal::FALSE);
        self.refinements.push(lemma);
    }
}
