//! Regular supersets of the languages of inclusions that do not close.
//!
//! A proof may use only words that the inclusions derive, but a model may have more edges than they
//! demand. So it is enough that its relations are given by languages that are closed under them.

use super::words::Nfa;
use crate::normal::{Automaton, Sym};

/// For each of these programs, which depend on each other, a language that has all of its words. `lefts`
/// has the left sides of each. The letters of other programs stay as they are.
///
/// The start is the approximation by a recursive transition network that forgets its stack (Nederhof,
/// *Practical Experiments with Regular Approximation of Context-Free Languages*). Each refinement puts
/// the languages into the left sides once more, which keeps them closed and makes them smaller.
pub fn widened(
    actions: &[usize],
    lefts: &[Automaton],
    refinements: usize,
    limit: usize,
) -> Option<Vec<Automaton>> {
    let mirrored = |all: &[Automaton]| -> Option<Vec<Automaton>> {
        let both =
            |words: &Automaton| Some([words.clone(), Nfa::mirror(words).minimal(|_| true, limit)?]);
        Some(all.iter().map(both).collect::<Option<Vec<_>>>()?.concat())
    };
    let position = |letter: Sym| {
        actions
            .binary_search(&letter.action())
            .ok()
            .map(|at| 2 * at + usize::from(letter.is_converse()))
    };
    let letters =
        actions.iter().flat_map(|&action| [Sym::forward(action), Sym::forward(action).converse()]);
    let rules = Vec::from_iter(letters.zip(mirrored(lefts)?));
    let network = |at| Nfa::network(&rules, position, 2 * at).minimal(|_| true, limit);
    let mut languages: Vec<Automaton> = (0..actions.len()).map(network).collect::<Option<_>>()?;
    for _ in 0..refinements {
        let Some(inner) = mirrored(&languages) else { break };
        let refine = |(&action, left): (&usize, &Automaton)| {
            let nfa =
                Nfa::substituted(left, |letter| position(letter).map(|at| &inner[at]), limit / 16)?;
            let words = nfa.minimal(|_| true, limit)?;
            Nfa::union(Some(Sym::forward(action)), [&words].into_iter()).minimal(|_| true, limit)
        };
        let Some(refined) = actions.iter().zip(lefts).map(refine).collect() else { break };
        languages = refined;
    }
    Some(languages)
}
