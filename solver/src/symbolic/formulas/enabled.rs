//! Gives a model the successors that axioms such as `guard -> <a>true` ask for.
//!
//! With those, a model has every reachable state of the protocol. They are listed here by simulation,
//! 64 at a time, which is some hundred times faster than solving for each.

use cpdl_formats::Atom;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::recover::{Meaning, PathQuestion, Recovered};
use crate::Reason;
use crate::context::Context;
use crate::model::{Model, World};
use crate::normal::{Lit, State, Sym, Term};
use crate::symbolic::circuit::{Signal, Simulator};

/// A model that grows past this many worlds is given up.
const MAX_WORLDS: usize = 1 << 21;

/// The needed diamonds `<a>true`, by symbol, with their signals.
pub fn enabling(context: &Context, recovered: &Recovered) -> Vec<(Sym, Signal)> {
    let needs = recovered.rules.needed.keys().zip(&recovered.encoding.needs);
    let enabling = needs.filter_map(|(&literal, &need)| match *context.terms.get(literal) {
        Term::Step(symbol, Lit::TRUE) if literal.is_positive() => Some((symbol, need)),
        _ => None,
    });
    enabling.filter(|(symbol, need)| !symbol.is_converse() && *need != Signal::FALSE).collect()
}

/// The circuit of the global formulas alone, in which every action is a move.
fn protocol(context: &mut Context) -> Result<Option<Recovered>, Reason> {
    let steps = (0..context.actions.len()).map(|action| (Sym::forward(action), 0)).collect();
    let automaton = context.terms.add_automaton(vec![State { steps, ..State::default() }]);
    let reach = context.terms.reach(automaton, 0, Lit::FALSE);
    Recovered::new(context, PathQuestion { start: Vec::new(), reach })
}

/// The worlds so far. A new one has its true latches as bits, and no true input.
struct Worlds<'a> {
    given: &'a Model,
    added: IndexSet<Box<[u64]>, FxBuildHasher>,
}

impl Worlds<'_> {
    fn len(&self) -> usize {
        self.given.len() + self.added.len()
    }

    fn has(&self, world: usize, atom: Atom, latch: Option<usize>) -> bool {
        match world.checked_sub(self.given.len()) {
            None => self.given.atoms(World::new(world)).binary_search(&atom).is_ok(),
            Some(own) => latch.is_some_and(|at| self.added[own][at / 64] >> (at % 64) & 1 == 1),
        }
    }

    fn intern(&mut self, state: &[u64]) -> World {
        let known = self.added.get_index_of(state);
        World::new(
            self.given.len() + known.unwrap_or_else(|| self.added.insert_full(state.into()).0),
        )
    }
}

/// The model with a successor for each enabled action. Whatever the axioms leave open is false there,
/// so the result is only a candidate. `None` if that breaks an axiom, or takes too many worlds.
pub fn with_enabled_steps(context: &mut Context, model: &Model) -> Result<Option<Model>, Reason> {
    let Some(protocol) = protocol(context)? else { return Ok(None) };
    let (encoding, enabling) = (&protocol.encoding, enabling(context, &protocol));
    let is_atom = |meaning: &Meaning| matches!(meaning, &Meaning::Term(l) if context.terms.as_atom(l).is_some());
    if !encoding.meanings.iter().all(is_atom) {
        return Ok(None);
    }
    let (circuit, mut simulator) = (&encoding.circuit, Simulator::whole(&encoding.circuit));
    let atoms = encoding.values.atoms.iter().filter_map(|&(literal, signal)| {
        let latch = circuit.latches.binary_search_by_key(&signal, |latch| latch.signal).ok();
        let is_free = !protocol.rules.definitions.contains_key(&literal);
        Some((context.terms.as_atom(literal)?, signal, latch, is_free))
    });
    let atoms: Vec<_> = atoms.collect();
    let mut worlds = Worlds { given: model, added: IndexSet::default() };
    let mut labels: Vec<Vec<Atom>> = model.worlds().map(|w| model.atoms(w).to_vec()).collect();
    let mut edges: Vec<_> = model
        .worlds()
        .flat_map(|w| model.edges(w).iter().map(move |&(a, to)| (w, a, to)))
        .collect();
    let (mut first, mut state) = (0, vec![0_u64; circuit.latches.len().div_ceil(64)]);
    while first < worlds.len() {
        context.budget.check()?;
        let batch = first..worlds.len().min(first + 64);
        let lanes = |has: &dyn Fn(usize) -> bool| {
            batch.clone().fold(0, |lanes, world| lanes | u64::from(has(world)) << (world - first))
        };
        for &(atom, signal, latch, _) in atoms.iter().filter(|own| own.3) {
            simulator.set(signal, lanes(&|world| worlds.has(world, atom, latch)));
        }
        let used = lanes(&|_| true);
        if used & !simulator.evaluate() != 0 || worlds.len() > MAX_WORLDS {
            return Ok(None);
        }
        for world in batch.clone().skip(labels.len().saturating_sub(first)) {
            let holding =
                atoms.iter().filter(|own| simulator.get(own.1) >> (world - first) & 1 == 1);
            labels.push(holding.map(|own| own.0).collect());
        }
        for &(symbol, need) in &enabling {
            let action = context.actions[symbol.action()];
            let is_served = |world| model.edges(World::new(world)).iter().any(|e| e.0 == action);
            let served =
                if first < model.len() { lanes(&|w| w < model.len() && is_served(w)) } else { 0 };
            let mut lacking = simulator.get(need) & used & !served;
            if lacking == 0 {
                continue;
            }
            encoding.choice_bits.iter().for_each(|&bit| simulator.set(bit, 0));
            encoding.choosing[symbol.action()].iter().for_each(|&bit| simulator.set(bit, !0));
            simulator.evaluate();
            let next: Vec<u64> =
                circuit.latches.iter().map(|own| simulator.get(own.next)).collect();
            while lacking != 0 {
                let lane = lacking.trailing_zeros();
                lacking &= lacking - 1;
                for (word, latches) in state.iter_mut().zip(next.chunks(64)) {
                    *word = latches.iter().rev().fold(0, |word, l| word << 1 | l >> lane & 1);
                }
                edges.push((World::new(first + lane as usize), action, worlds.intern(&state)));
            }
        }
        first = batch.end;
    }
    Ok(Some(Model::new(labels, edges)))
}
