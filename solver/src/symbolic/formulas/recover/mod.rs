//! An eventuality as a circuit. A cycle of the circuit is a world of a path.
//!
//! Only boxes and the formulas of one world restrict a step. Other diamonds are ignored, so the
//! circuit may have runs that no model has, but never lacks one.

mod control;
mod encode;
mod path;
mod values;

use rustc_hash::FxHashSet;

use crate::Reason;
use crate::context::Context;
use crate::effects::{Carry, Conjuncts, Rules};
use crate::normal::{Lit, Sym};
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

impl Recovered {
    /// There is none if the start plainly contradicts itself.
    pub fn new(context: &mut Context, question: PathQuestion) -> Result<Option<Recovered>, Reason> {
        let terms = &context.terms;
        let conjuncts = Conjuncts::of(terms, &question.start);
        let leaves = conjuncts.leaves(terms).map(|(_, literal)| literal);
        let start: Vec<Lit> = leaves.filter(|&literal| literal != question.reach).collect();
        let has: FxHashSet<Lit> = start.iter().copied().chain([Lit::TRUE]).collect();
        if start.iter().any(|&literal| has.contains(&!literal)) {
            return Ok(None);
        }
        let control = Control::new(terms, question.reach);
        let symbols: Vec<Sym> = control.moves.iter().map(|step| step.symbol).collect();
        let rules = Rules::new(context, &symbols, &start, &control.conditions(terms))?;
        let terms = &context.terms;
        let is_box = |literal: &Lit| !literal.is_positive() && terms.as_reach(*literal).is_some();
        let mut constants: Vec<Lit> = start.iter().copied().filter(is_box).collect();
        loop {
            context.budget.check()?;
            let encoding = encode(terms, &rules, &control, &start, &constants);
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

    /// Whether there are so many such rules that the symbolic search is the more promising one.
    pub fn is_favoured(&self, context: &Context) -> bool {
        self.steps_on_atoms(context)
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
        let circuit = &mut self.encoding.circuit;
        let all = circuit.and(signals);
        circuit.constraints.push(!all);
        self.refinements.push(lemma);
    }
}
