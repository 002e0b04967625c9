//! Reads a recovered circuit in the logic, so that the argument of any search can be proved.
//!
//! A latch is the term that it stands for, and an input that gives its next value is that term at the
//! next world. The inputs that choose a move spell the first move that leads there.

use rustc_hash::FxHashMap;

use super::glue::{Glue, distinct};
use super::prover::Prover;
use super::star::Star;
use crate::Reason;
use crate::context::Context;
use crate::normal::{Lit, Term};
use crate::proof::Fact;
use crate::symbolic::certify::{Equivalence, FrontEnd, Proved, Reading, definition};
use crate::symbolic::circuit::Signal;
use crate::symbolic::formulas::recover::{Meaning, Recovered};

pub struct Embedding<'a> {
    recovered: &'a Recovered,
    star: &'a Star,
    /// It holds at both ends of every step, and implies the circuit's constants.
    base: Lit,
    /// A round of the star, or staying put if the circuit may idle.
    step: Lit,
    idle: Option<Lit>,
    leaves: FxHashMap<Signal, Lit>,
    /// By move, and last for none: it is the first whose arm holds.
    firsts: Vec<Lit>,
    prover: Prover<'a>,
    /// Whether the prover knows how the signals match the terms, and which move is taken.
    is_prepared: bool,
    next: FxHashMap<Signal, Fact>,
}

impl<'a> Embedding<'a> {
    /// The star must be [`Star::inside`] the base.
    pub fn new(context: &mut Context, recovered: &'a Recovered, star: &'a Star) -> Self {
        let (terms, encoding, base) = (&mut context.terms, &recovered.encoding, star.after);
        let mut leaves = FxHashMap::from_iter(encoding.values.inputs.iter().map(|&(l, s)| (s, l)));
        leaves.extend(encoding.next_inputs.iter().map(|&(term, input)| (input, terms.swap(term))));
        for (latch, meaning) in encoding.circuit.latches.iter().zip(&encoding.meanings) {
            let Meaning::Term(term) = *meaning else { unreachable!("a star has one entry") };
            leaves.insert(latch.signal, term);
        }
        let (mut firsts, mut none) = (Vec::new(), Lit::TRUE);
        for &arm in &star.arms {
            firsts.push(terms.name(vec![none, arm]));
            none = terms.name(vec![none, !arm]);
        }
        firsts.push(none);
        for (position, &bit) in encoding.choice_bits.iter().enumerate() {
            let setting = firsts.iter().enumerate().filter(|own| own.0 >> position & 1 == 1);
            leaves.insert(bit, !terms.name(setting.map(|own| !*own.1).collect()));
        }
        let idle = encoding.may_idle.then(|| {
            let parts = vec![terms.same(), base];
            terms.name(parts)
        });
        let step = idle.map_or(star.step, |idle| !terms.name(vec![!star.step, !idle]));
        let mut prover = Prover::with_carries(context, &recovered.rules, &recovered.rules.carries);
        recovered.refinements.iter().for_each(|fact| prover.add_fact(fact));
        let next = FxHashMap::default();
        Embedding {
            recovered,
            star,
            base,
            step,
            idle,
            leaves,
            firsts,
            prover,
            is_prepared: false,
            next,
        }
    }

    pub fn literal(&self, reading: &mut Reading, context: &mut Context, signal: Signal) -> Lit {
        reading.literal(context, signal, |_, leaf| self.leaves[&leaf])
    }

    /// Proves a clause over the problem's terms and the literals of signals.
    pub fn prove(
        &mut self,
        reading: &mut Reading,
        context: &mut Context,
        clause: &[Lit],
        facts: &[&Fact],
    ) -> Proved {
        if !std::mem::replace(&mut self.is_prepared, true) {
            self.match_values(reading, context)?;
            self.match_moves(reading, context)?;
        }
        let fact = self.prover.attempt(context, clause, facts)?;
        Ok(fact.expect("what holds of the circuit follows from its rules"))
    }

    /// Each evaluated term equals its signal. The SAT solver would take long to see that of a parity.
    fn match_values(&mut self, reading: &mut Reading, context: &mut Context) -> Result<(), Reason> {
        let (values, mut known) = (&self.recovered.encoding.values, FxHashMap::default());
        for &term in &values.gates {
            context.budget.tick()?;
            let signal = values.get(term).expect("it was evaluated");
            let own = self.literal(reading, context, signal);
            let (operands, mut facts) = match context.terms.get(term) {
                Term::And(parts) => (parts.to_vec(), definition(context, term)),
                _ => {
                    let formula = self.recovered.rules.definitions[&term].formula;
                    (vec![formula], self.prover.halves(context, term).to_vec())
                }
            };
            let equal = operands.iter().filter_map(|operand| known.get(&operand.positive()));
            facts.extend(equal.flat_map(|own: &Equivalence| &own.0).cloned());
            facts.extend(definition(context, own));
            let equivalence = Equivalence::derive(context, [term, own], &[], &facts);
            equivalence.0.iter().zip([term, own]).for_each(|(f, l)| self.prover.add_owned(f, l));
            known.insert(term, equivalence);
        }
        Ok(())
    }

    /// Every step takes a move, and has that move's edge. After this, no query needs to decode inputs.
    fn match_moves(&mut self, reading: &mut Reading, context: &mut Context) -> Result<(), Reason> {
        let (encoding, step) = (&self.recovered.encoding, self.step);
        let based = self.prove(reading, context, &[!step, self.base], &[])?;
        self.prover.add_owned(&based, step);
        let (_, kept) = self.base(context).expect("it has one");
        self.prover.add_owned(&kept, step);
        let firsts =
            self.firsts[..self.star.arms.len() + usize::from(self.idle.is_some())].to_vec();
        let mut facts =
            vec![self.prove(reading, context, &[&firsts[..], &[!step]].concat(), &[])?];
        let taken: Vec<Lit> =
            encoding.taken.iter().map(|&s| self.literal(reading, context, s)).collect();
        let mut lemmas = Vec::new();
        for (position, &first) in firsts.iter().enumerate() {
            let choice = self.literal(reading, context, encoding.choices[position]);
            facts.push(self.prove(reading, context, &[!first, choice], &[])?);
        }
        facts.iter().for_each(|fact| self.prover.add_owned(fact, step));
        for ((&first, &taken), own) in firsts.iter().zip(&taken).zip(&self.star.control.moves) {
            lemmas.push(self.prove(reading, context, &[!step, !first, taken], &[])?);
            let clause = [!step, !taken, context.terms.edge(own.symbol)];
            lemmas.push(self.prove(reading, context, &clause, &[])?);
        }
        let mut some = [&taken[..], &[!step]].concat();
        some.extend(self.idle);
        let some = self.prove(reading, context, &some, &Vec::from_iter(&lemmas))?;
        let is_gate =
            |(signal, _): &(&Signal, &Lit)| !encoding.choice_bits.is_empty() && signal.node() > 0;
        let hidden = encoding.taken.iter().zip(&taken).filter(is_gate).map(|own| *own.1);
        hidden.chain([step]).for_each(|literal| self.prover.hide_definition(literal));
        lemmas
            .iter()
            .skip(1)
            .step_by(2)
            .chain([&some, &based])
            .for_each(|f| self.prover.add_owned(f, step));
        Ok(())
    }

    /// That staying put keeps a literal.
    fn kept_when_idle(&self, context: &mut Context, literal: Lit) -> Option<Fact> {
        let (idle, Context { terms, proof, .. }) = (self.idle?, &mut *context);
        let (equality, there) = (proof.equality(terms, literal), terms.swap(literal));
        Some(Glue::new(context).opening([idle]).using([&equality]).derive([!idle, !literal, there]))
    }

    /// `¬E ∨ ¬literal ∨ swap literal`, from the same for a round of the star.
    pub fn also_when_idle(&self, context: &mut Context, literal: Lit, closed: Fact) -> Fact {
        let Some(kept) = self.kept_when_idle(context, literal) else { return closed };
        let clause = [!self.step, !literal, context.terms.swap(literal)];
        Glue::new(context).using([&closed, &kept]).opening([self.step]).derive(clause)
    }
}

impl FrontEnd for Embedding<'_> {
    fn leaf(&mut self, _: &mut Context, leaf: Signal) -> Lit {
        self.leaves[&leaf]
    }

    fn next(&mut self, reading: &mut Reading, context: &mut Context, latch: Signal) -> Proved {
        if let Some(known) = self.next.get(&latch) {
            return Ok(known.clone());
        }
        let next = reading.circuit.as_latch(latch).expect("it is a latch").next;
        let [here, next] = [latch, next].map(|signal| self.literal(reading, context, signal));
        let facts = [here, !here].map(|literal| self.kept_when_idle(context, literal));
        let clause = [!self.step, !next, context.terms.swap(here)];
        let fact =
            self.prove(reading, context, &clause, &Vec::from_iter(facts.iter().flatten()))?;
        Ok(self.next.entry(latch).or_insert(fact).clone())
    }

    fn constraint(
        &mut self,
        reading: &mut Reading,
        context: &mut Context,
        position: usize,
    ) -> Proved {
        let literal = self.literal(reading, context, reading.circuit.constraints[position]);
        self.prove(reading, context, &[!self.base, literal], &[])
    }

    fn base(&mut self, context: &mut Context) -> Option<(Lit, Fact)> {
        let (step, there) = (self.star.step, context.terms.swap(self.base));
        let closed = Glue::new(context).with_part(step, there).derive([!step, there]);
        Some((self.base, self.also_when_idle(context, self.base, closed)))
    }

    fn step(&self) -> Lit {
        self.step
    }

    fn reach(&mut self, context: &mut Context, target: Lit) -> Lit {
        self.star.reach(&mut context.terms, target)
    }

    fn here(&mut self, context: &mut Context, target: Lit) -> Fact {
        self.star.here(context, target)
    }

    fn onward(&mut self, context: &mut Context, target: Lit) -> Fact {
        let (reach, onward) = (self.reach(context, target), self.star.onward(context, target));
        self.also_when_idle(context, !reach, onward)
    }

    fn induction(
        &mut self,
        context: &mut Context,
        target: Lit,
        invariant: Lit,
        [safe, closed]: [&Fact; 2],
    ) -> Fact {
        let clause = distinct([!self.star.step, !invariant, context.terms.swap(invariant)]);
        let closed =
            Glue::new(context).opening(self.idle.map(|_| self.step)).using([closed]).derive(clause);
        self.star.induction(context, (target, invariant), safe, &closed)
    }
}
