//! Lets an atom that passes along many programs stand for its own boxes.
//!
//! An ontology with data says `A -> [r]A` of its individuals for each property and each inverse. As
//! boxes, those would be most of every label, and every link would have to read them all.

use rustc_hash::FxHashMap;

use super::{Kind, Meanings};
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::{Lit, Sym, Term};

impl Meanings {
    /// Takes over the rules `A → [σ]A`, where `A` also passes along each letter of σ's paths.
    pub(super) fn take_spreading(&mut self, context: &Context, rules: &mut Vec<Rule>) {
        let Context { terms, languages, .. } = context;
        self.meet(terms);
        let as_spread = |rule: &Rule| match (&rule.ifs[..], &rule.thens[..]) {
            (&[atom], &[then]) if !then.is_positive() && terms.as_atom(atom).is_some() => {
                let Term::Step(symbol, body) = *terms.get(then) else { return None };
                (body == !atom && self.kind(atom) == Kind::Local).then_some((atom, symbol))
            }
            _ => None,
        };
        let spreads: FxHashMap<_, _> =
            rules.iter().filter_map(|rule| Some((as_spread(rule)?, rule.step))).collect();
        let covers_paths = |(atom, symbol): (Lit, Sym)| {
            let language = languages.of_action(symbol.action()).map(|id| languages.get(id));
            let states = language.into_iter().flat_map(|own| terms.automaton(own.automaton));
            let turned =
                |letter: Sym| if symbol.is_converse() { letter.converse() } else { letter };
            let mut steps = states.flat_map(|state| &state.steps);
            steps.all(|step| spreads.contains_key(&(atom, turned(step.0))))
        };
        rules.retain(|rule| !as_spread(rule).is_some_and(covers_paths));
        for &(atom, symbol) in spreads.keys() {
            (self.kinds[atom.index()], self.boxed[symbol.index()]) = (Kind::Spreading, true);
        }
        self.spreads = spreads;
    }
}
