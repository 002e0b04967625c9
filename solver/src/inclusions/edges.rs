//! Which edges the caps of a problem can count.
//!
//! A cap counts direct neighbours, so only the one-letter words and the empty word of a language
//! matter here.

use super::Languages;
use crate::normal::{Lit, Sym, Terms};

#[derive(Default)]
pub struct Edges {
    /// By symbol: itself and those that include it, as far as they are counted in either direction.
    above: Vec<Vec<Sym>>,
    /// By symbol: does some cap count it?
    counted: Vec<bool>,
    /// By atomic program: does a cap forbid it to share its two worlds with another, or to loop?
    exclusive: Vec<bool>,
    /// The counted symbols, with their converses, that join every world to itself.
    pub reflexive: Vec<Sym>,
    /// The capped symbols that longer paths imply too. Counting those is undecidable in general.
    pub not_simple: Vec<Capped>,
}

/// A symbol that occurs in a cap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Capped {
    pub cap: Lit,
    pub symbol: Sym,
    /// Whether the cap is about a loop or an overlap.
    pub is_exclusion: bool,
}

impl Edges {
    pub fn new(capped: &[Capped], actions: usize, languages: &Languages, terms: &Terms) -> Edges {
        let symbols = || (0..2 * actions as u32).map(Sym);
        let mut above: Vec<Vec<Sym>> = symbols().map(|symbol| vec![symbol]).collect();
        let (mut reflexive, mut has_paths) = (Vec::new(), vec![false; actions]);
        for (action, has_paths) in has_paths.iter_mut().enumerate() {
            let Some(language) = languages.of_action(action) else { continue };
            let (symbol, states) =
                (Sym::forward(action), terms.automaton(languages.get(language).automaton));
            reflexive.extend(states[0].accepting.then_some(symbol));
            for &(letter, next) in &states[0].steps {
                *has_paths |= !states[next as usize].steps.is_empty();
                if states[next as usize].accepting && letter != symbol {
                    above[letter.index()].push(symbol);
                    above[letter.converse().index()].push(symbol.converse());
                }
            }
        }
        let (mut is_capped, mut excludes) = (vec![false; 2 * actions], vec![false; actions]);
        for &Capped { symbol, is_exclusion, .. } in capped {
            is_capped[symbol.index()] = true;
            excludes[symbol.action()] |= is_exclusion;
        }
        let counted: Vec<bool> =
            above.iter().map(|all| all.iter().any(|other| is_capped[other.index()])).collect();
        let exclusive = above.iter().step_by(2).map(|all| all.iter().any(|s| excludes[s.action()]));
        let exclusive = exclusive.collect();
        let matters = |symbol: &Sym| counted[symbol.index()] || counted[symbol.converse().index()];
        above.iter_mut().for_each(|all| all.retain(matters));
        reflexive.retain(matters);
        Edges {
            above,
            reflexive: reflexive.iter().flat_map(|&symbol| [symbol, symbol.converse()]).collect(),
            not_simple: capped.iter().copied().filter(|c| has_paths[c.symbol.action()]).collect(),
            counted,
            exclusive,
        }
    }

    /// The edges that an edge of this symbol also is, as far as a cap at either end may count them.
    pub fn above(&self, symbol: Sym) -> &[Sym] {
        &self.above[symbol.index()]
    }

    pub fn is_counted(&self, symbol: Sym) -> bool {
        self.counted[symbol.index()]
    }

    pub fn is_exclusive(&self, symbol: Sym) -> bool {
        self.exclusive[symbol.action()]
    }
}
