//! From the inclusions to an automaton for each program: the words whose paths are its edges.
//!
//! Each language is recorded with the rule that gave it, so that a certificate can prove it.

mod cycle;
mod edges;
mod minimize;
mod widen;
mod words;

use cpdl_formats::{Constraint, Problem};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::Reason;
use crate::normal::{Automaton, AutomatonId, Sym, Terms, Translation};
use crate::run::limits::Budget;
pub use edges::{Capped, Edges};
use words::Nfa;
pub use words::next;

/// Rounds of looping and substituting, and the work in one, before a component counts as open.
const MAX_ROUNDS: usize = 8;
const MAX_ROUND_WORK: usize = 1 << 21;
/// The most work for one automaton that is known to exist.
const MAX_WORK: usize = 1 << 25;

/// An inclusion, turned so that its right side is no converse.
pub struct Inclusion {
    pub left: Automaton,
    pub right: Sym,
    /// The position of its statement in the problem.
    pub statement: usize,
}

pub fn inclusions_of(
    problem: &Problem,
    translation: &mut Translation,
) -> Result<Vec<Inclusion>, Reason> {
    let mut inclusions = Vec::new();
    for (statement, written) in problem.statements().iter().enumerate() {
        for &constraint in &written.constraints {
            if let Constraint::Inclusion(left, right) = constraint {
                let left = translation.automaton(problem.syntax(), left, right.converse)?;
                inclusions.push(Inclusion {
                    left,
                    right: Sym::new(right.action, false),
                    statement,
                });
            }
        }
    }
    Ok(inclusions)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LanguageId(pub u32);

/// A minimal automaton whose paths are all edges of `symbol`.
pub struct Language {
    pub symbol: Sym,
    pub automaton: AutomatonId,
    pub origin: Origin,
}

pub enum Origin {
    Axioms,
    Mirror(LanguageId),
    Loop(LanguageId),
    Substitute(LanguageId, Vec<LanguageId>),
    /// It has words that the inclusions do not derive, so no proof may rest on it.
    Widened,
}

/// What to do with a component that does not close.
#[derive(Clone, Copy)]
pub enum Fallback<'a> {
    /// Keep the languages of the last round in which none has more than so many transitions. With
    /// `lists_derived` its letters stay in all words, for saturation lists its derived edges too.
    Rounds { transitions: usize, lists_derived: bool },
    /// Take supersets for these programs, which are known not to close.
    Widen { irregular: &'a [usize], refinements: usize },
}

#[derive(Default)]
pub struct Languages {
    derived: Vec<Language>,
    mirrors: FxHashMap<LanguageId, LanguageId>,
    /// By atomic program, where its language is more than its own letter.
    finished: FxHashMap<usize, LanguageId>,
    /// The atomic programs of the components that did not close, in order. Their languages are sound
    /// but too small.
    pub irregular: Vec<usize>,
    /// The statements of one short cycle in each of those components.
    pub open: Vec<usize>,
}

struct Closing<'a> {
    languages: Languages,
    terms: &'a mut Terms,
    budget: &'a mut Budget,
    /// By atomic program: can a model under construction have a listed edge of it?
    listed: Vec<bool>,
    /// By atomic program: can it have an edge at all, listed or derived?
    productive: Vec<bool>,
    fallback: Fallback<'a>,
}

impl Languages {
    /// Closes the inclusions, keeping only the words whose letters are all `listed`.
    pub fn close(
        inclusions: &[Inclusion],
        listed: &[bool],
        fallback: Fallback,
        terms: &mut Terms,
        budget: &mut Budget,
    ) -> Result<Languages, Reason> {
        let (productive, useful) = productive(inclusions, listed);
        let mut graph = DiGraph::<(), ()>::new();
        listed.iter().for_each(|_| _ = graph.add_node(()));
        let mut by_action = vec![Vec::new(); listed.len()];
        for inclusion in useful {
            by_action[inclusion.right.action()].push(inclusion);
            for letter in letters(&inclusion.left).filter(|letter| productive[letter.action()]) {
                graph.add_edge(
                    NodeIndex::new(inclusion.right.action()),
                    NodeIndex::new(letter.action()),
                    (),
                );
            }
        }
        let languages = Languages::default();
        let mut closing =
            Closing { languages, terms, budget, listed: listed.to_vec(), productive, fallback };
        // Components come after those that they depend on.
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let mut actions: Vec<usize> = component.iter().map(|node| node.index()).collect();
            actions.sort_unstable();
            if !by_action[actions[0]].is_empty() {
                closing.component(&actions, &by_action)?;
            }
        }
        closing.languages.irregular.sort_unstable();
        closing.languages.open.sort_unstable();
        closing.languages.open.dedup();
        Ok(closing.languages)
    }

    pub fn get(&self, id: LanguageId) -> &Language {
        &self.derived[id.0 as usize]
    }

    /// The language of an atomic program, unless the inclusions add nothing to it.
    pub fn of_action(&self, action: usize) -> Option<LanguageId> {
        self.finished.get(&action).copied()
    }

    /// The atomic programs that have a language, in order, with their automata.
    pub fn relations(&self) -> impl Iterator<Item = (usize, AutomatonId)> {
        let mut actions = Vec::from_iter(self.finished.keys().copied());
        actions.sort_unstable();
        actions.into_iter().map(|action| (action, self.get(self.finished[&action]).automaton))
    }

    /// The language of a symbol, unless the inclusions add nothing to it.
    pub fn of(&mut self, symbol: Sym, terms: &mut Terms) -> Result<Option<LanguageId>, Reason> {
        self.of_action(symbol.action()).map(|id| self.turned(id, symbol, terms)).transpose()
    }

    /// The language `id` of an atomic program, mirrored if `symbol` is its converse.
    fn turned(
        &mut self,
        id: LanguageId,
        symbol: Sym,
        terms: &mut Terms,
    ) -> Result<LanguageId, Reason> {
        if !symbol.is_converse() {
            return Ok(id);
        }
        if let Some(&mirror) = self.mirrors.get(&id) {
            return Ok(mirror);
        }
        let words =
            Nfa::mirror(terms.automaton(self.get(id).automaton)).minimal(|_| true, MAX_WORK);
        let mirror = self.add(symbol, words.ok_or(TOO_LARGE)?, Origin::Mirror(id), terms);
        self.mirrors.insert(id, mirror);
        Ok(mirror)
    }

    fn add(
        &mut self,
        symbol: Sym,
        words: Automaton,
        origin: Origin,
        terms: &mut Terms,
    ) -> LanguageId {
        self.derived.push(Language { symbol, automaton: terms.add_automaton(words), origin });
        LanguageId(self.derived.len() as u32 - 1)
    }
}

const TOO_LARGE: Reason = Reason::AutomatonSize(MAX_WORK);

impl Closing<'_> {
    fn words(&self, id: LanguageId) -> &Automaton {
        self.terms.automaton(self.languages.get(id).automaton)
    }

    /// Records what a rule made of the language `from`, unless it is that language again.
    fn derive(&mut self, from: LanguageId, words: Automaton, origin: Origin) -> LanguageId {
        if *self.words(from) == words {
            return from;
        }
        self.languages.add(self.languages.get(from).symbol, words, origin, self.terms)
    }

    /// Closes one set of programs that depend on each other, then puts in the languages below it.
    fn component(
        &mut self,
        actions: &[usize],
        inclusions: &[Vec<&Inclusion>],
    ) -> Result<(), Reason> {
        let closed = match self.fallback {
            Fallback::Widen { irregular, refinements } if irregular.contains(&actions[0]) => {
                self.widen(actions, inclusions, refinements).ok_or(TOO_LARGE)?
            }
            _ => self.close(actions, inclusions)?,
        };
        let mut finished = Vec::new();
        for (&action, id) in actions.iter().zip(closed) {
            self.budget.check()?;
            let below = |closing: &Self, letter: Sym| closing.languages.of_action(letter.action());
            let id = self.substitute(id, below, true, MAX_WORK).ok_or(TOO_LARGE)?;
            let words = self.words(id);
            let own_letter = words.len() == 2
                && !words[0].accepting
                && letters(words).eq([Sym::forward(action)]);
            finished.extend((!own_letter).then_some((action, id)));
        }
        self.languages.finished.extend(finished);
        Ok(())
    }

    /// The languages of a component, over its own letters and those below it.
    fn close(
        &mut self,
        actions: &[usize],
        inclusions: &[Vec<&Inclusion>],
    ) -> Result<Vec<LanguageId>, Reason> {
        let mut first = Vec::new();
        for &action in actions {
            let symbol = Sym::forward(action);
            let union = Nfa::union(
                Some(symbol),
                inclusions[action].iter().map(|inclusion| &inclusion.left),
            );
            let words = union.minimal(|letter| self.productive[letter.action()], MAX_WORK);
            first.push(self.languages.add(
                symbol,
                words.ok_or(TOO_LARGE)?,
                Origin::Axioms,
                self.terms,
            ));
        }
        let mut rounds = vec![first];
        loop {
            self.budget.check()?;
            match self.round(actions, &rounds[rounds.len() - 1]) {
                Some((looped, grown)) if looped == grown => return Ok(grown),
                Some((_, grown)) if rounds.len() < MAX_ROUNDS => rounds.push(grown),
                _ => break,
            }
        }
        self.languages.irregular.extend(actions);
        let own = actions.iter().flat_map(|&action| &inclusions[action]);
        let own = own.map(|own| (own.statement, own.right, Vec::from_iter(letters(&own.left))));
        self.languages.open.extend(cycle::short_cycle(&Vec::from_iter(own)));
        let Fallback::Rounds { transitions, lists_derived } = self.fallback else {
            return Err(TOO_LARGE);
        };
        actions.iter().for_each(|&action| self.listed[action] |= lists_derived);
        let is_small = |&id: &LanguageId| letters(self.words(id)).count() <= transitions;
        let kept = rounds[1..].iter().take_while(|round| round.iter().all(is_small)).count();
        Ok(rounds.swap_remove(kept))
    }

    fn widen(
        &mut self,
        actions: &[usize],
        inclusions: &[Vec<&Inclusion>],
        refinements: usize,
    ) -> Option<Vec<LanguageId>> {
        let left = |&action: &usize| {
            let union = Nfa::union(None, inclusions[action].iter().map(|own| &own.left));
            union.minimal(|letter| self.productive[letter.action()], MAX_ROUND_WORK)
        };
        let lefts: Vec<Automaton> = actions.iter().map(left).collect::<Option<_>>()?;
        let all = widen::widened(actions, &lefts, refinements, MAX_ROUND_WORK)?;
        let add = |(&action, words)| {
            self.languages.add(Sym::forward(action), words, Origin::Widened, self.terms)
        };
        Some(actions.iter().zip(all).map(add).collect())
    }

    /// The languages after looping, and after substituting those in each other.
    fn round(
        &mut self,
        actions: &[usize],
        last: &[LanguageId],
    ) -> Option<(Vec<LanguageId>, Vec<LanguageId>)> {
        let mut looped = Vec::new();
        for (&action, &id) in actions.iter().zip(last) {
            let words = Nfa::looped(self.words(id), Sym::forward(action))
                .minimal(|_| true, MAX_ROUND_WORK)?;
            looped.push(self.derive(id, words, Origin::Loop(id)));
        }
        let within = |_: &Self, letter: Sym| {
            actions.binary_search(&letter.action()).ok().map(|at| looped[at])
        };
        let grown = looped.iter().map(|&id| self.substitute(id, within, false, MAX_ROUND_WORK));
        let grown = grown.collect::<Option<_>>()?;
        Some((looped, grown))
    }

    /// Replaces each letter by its program's language, where `language_of` has one.
    fn substitute(
        &mut self,
        outer: LanguageId,
        language_of: impl Fn(&Self, Sym) -> Option<LanguageId>,
        only_listed: bool,
        limit: usize,
    ) -> Option<LanguageId> {
        let mut used: Vec<Sym> = letters(self.words(outer)).collect();
        used.sort_unstable();
        used.dedup();
        let mut table = Vec::new();
        for letter in used {
            if let Some(id) = language_of(self, letter) {
                table.push((letter, self.languages.turned(id, letter, self.terms).ok()?));
            }
        }
        let inner = |letter| {
            table.binary_search_by_key(&letter, |row| row.0).ok().map(|at| self.words(table[at].1))
        };
        let nfa = Nfa::substituted(self.words(outer), inner, limit / 16)?;
        let words = nfa.minimal(|letter| !only_listed || self.listed[letter.action()], limit)?;
        Some(self.derive(
            outer,
            words,
            Origin::Substitute(outer, table.iter().map(|row| row.1).collect()),
        ))
    }
}

fn letters(automaton: &Automaton) -> impl Iterator<Item = Sym> {
    automaton.iter().flat_map(|state| &state.steps).map(|step| step.0)
}

/// The atomic programs that can have an edge, and the inclusions whose left side can have a path.
fn productive<'a>(inclusions: &'a [Inclusion], listed: &[bool]) -> (Vec<bool>, Vec<&'a Inclusion>) {
    let mut productive = listed.to_vec();
    let mut waiting: Vec<Vec<(usize, u32)>> = vec![Vec::new(); listed.len()];
    let mut seen: Vec<Vec<bool>> = inclusions.iter().map(|i| vec![false; i.left.len()]).collect();
    let mut useful = vec![false; inclusions.len()];
    let mut pending: Vec<(usize, u32)> = (0..inclusions.len()).map(|index| (index, 0)).collect();
    while let Some((index, q)) = pending.pop() {
        if std::mem::replace(&mut seen[index][q as usize], true) {
            continue;
        }
        let Inclusion { left, right, .. } = &inclusions[index];
        let state = &left[q as usize];
        if state.accepting {
            (useful[index], productive[right.action()]) = (true, true);
            pending.append(&mut waiting[right.action()]);
        }
        pending.extend(state.tests.iter().map(|test| (index, test.1)));
        for &(letter, next) in &state.steps {
            let queue = if productive[letter.action()] {
                &mut pending
            } else {
                &mut waiting[letter.action()]
            };
            queue.push((index, next));
        }
    }
    (
        productive,
        inclusions.iter().zip(useful).filter_map(|(i, useful)| useful.then_some(i)).collect(),
    )
}
