//! Finds what a fair run must do again and again, from the diamonds of the formulas that always hold.
//!
//! If a formula holds again and again, then so does what its diamonds lead to. So `<a;a*>p` gives three
//! *recurrences*: itself, which asks for a step, then `<a*>p`, and then `p`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::normal::{Lit, Sym, Term, Terms};
use crate::symbolic::formulas::recover::Control;

/// Diamonds that are nested deeper than this are ignored.
const MAX_DEPTH: usize = 4;
/// So is a formula with more disjunctions and conjunctions around its diamonds.
const MAX_BRANCHES: usize = 1 << 14;

#[derive(Clone, Copy)]
pub enum Diamond {
    Step { symbol: Sym, then: Lit },
    Reach { target: Lit },
}

/// One disjunct of a recurrence, with at most one of its diamonds singled out.
pub struct Way {
    pub guards: Vec<Lit>,
    pub diamond: Option<(Lit, Diamond)>,
}

pub struct Recurrence {
    /// The position of the one whose diamonds lead to this. With none, the formula always holds.
    pub parent: Option<usize>,
    pub formula: Lit,
    pub ways: Vec<Way>,
}

impl Way {
    /// What holds where its diamond leads.
    pub fn outcome(&self, terms: &mut Terms) -> Lit {
        match self.diamond {
            Some((_, Diamond::Step { then, .. })) => then,
            Some((_, Diamond::Reach { target })) => target,
            None => terms.and(self.guards.clone()),
        }
    }

    pub fn symbol(&self) -> Option<Sym> {
        match self.diamond? {
            (_, Diamond::Step { symbol, .. }) => Some(symbol),
            (_, Diamond::Reach { .. }) => None,
        }
    }
}

/// By literal: does it have a diamond along these symbols, under nothing but `&` and `|`?
fn with_diamonds(terms: &Terms, symbols: &FxHashSet<Sym>) -> Vec<bool> {
    let (mut has, mut is_star) = (Vec::with_capacity(2 * terms.len()), FxHashMap::default());
    for term in (0..terms.len()).map(Lit::of_term) {
        let both: [bool; 2] = match *terms.get(term) {
            Term::And(ref parts) => {
                [0, 1].map(|negated| parts.iter().any(|part| has[part.index() ^ negated]))
            }
            Term::Step(symbol, _) => [symbols.contains(&symbol), false],
            Term::Reach(automaton, 0, _) => {
                let is_followed = || {
                    let star = Control::new(terms, term).folded(terms);
                    star.is_some_and(|(own, _)| {
                        own.moves.iter().all(|m| symbols.contains(&m.symbol))
                    })
                };
                [*is_star.entry(automaton).or_insert_with(is_followed), false]
            }
            _ => [false; 2],
        };
        has.extend(both);
    }
    has
}

/// A disjunction that the formula implies.
fn ways(terms: &Terms, has_diamond: impl Fn(Lit) -> bool, formula: Lit) -> Option<Vec<Way>> {
    let (mut pending, mut ways, mut size) = (vec![(formula, Vec::new())], Vec::new(), 0);
    while let Some((literal, mut guards)) = pending.pop() {
        size += 1 + guards.len();
        if size > MAX_BRANCHES {
            return None;
        }
        let diamond = match *terms.get(literal) {
            _ if literal == Lit::FALSE => continue,
            _ if !has_diamond(literal) => {
                guards.extend((literal != Lit::TRUE).then_some(literal));
                None
            }
            Term::Step(symbol, then) => Some(Diamond::Step { symbol, then }),
            Term::Reach(_, _, target) => Some(Diamond::Reach { target }),
            _ if literal.is_positive() => {
                let parts = terms.parts(literal).iter().copied();
                let first = parts.clone().find(|&part| has_diamond(part))?;
                guards.extend(parts.filter(|&part| part != first));
                pending.push((first, guards));
                continue;
            }
            _ => {
                pending.extend(terms.parts(literal).iter().rev().map(|&l| (!l, guards.clone())));
                continue;
            }
        };
        ways.push(Way { guards, diamond: diamond.map(|diamond| (literal, diamond)) });
    }
    Some(ways)
}

/// Each comes after its parent. There are none unless a formula has a diamond along the symbols.
pub fn recurrences(terms: &mut Terms, symbols: &FxHashSet<Sym>, always: &[Lit]) -> Vec<Recurrence> {
    let mut has = with_diamonds(terms, symbols);
    let always = always.iter().filter(|formula| has[formula.index()]);
    let mut layer: Vec<(Option<usize>, Lit)> = always.map(|&formula| (None, formula)).collect();
    let mut all = Vec::new();
    for _ in 0..MAX_DEPTH {
        for (parent, formula) in std::mem::take(&mut layer) {
            let Some(ways) = ways(terms, |l| has[l.index()], formula) else { continue };
            let outcomes: Vec<Lit> = ways.iter().map(|way| way.outcome(terms)).collect();
            if ways.iter().any(|way| way.diamond.is_some()) && !outcomes.contains(&Lit::TRUE) {
                layer.push((Some(all.len()), terms.or(outcomes)));
            }
            all.push(Recurrence { parent, formula, ways });
        }
        if layer.is_empty() {
            break;
        }
        has = with_diamonds(terms, symbols);
    }
    all
}
