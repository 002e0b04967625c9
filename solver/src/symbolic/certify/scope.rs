//! `W`: what is known to hold along the runs. It grows by one conjunct at a time.

use rustc_hash::FxHashMap;

use super::literals::{definition, derive};
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;

/// `W` at one time.
#[derive(Clone)]
pub struct Level {
    pub within: Lit,
    /// `H`
    pub hypothesis: Lit,
    /// That `H` gives `E`, `W` and `swap W`, and that those give `H`.
    pub parts: Vec<Fact>,
    /// `¬E ∨ ¬W ∨ swap W`
    pub closed: Fact,
    /// That `W` gives the `W` before it and its own conjunct, and that those give `W`.
    pub conjuncts: Vec<Fact>,
    /// `W`, or the negation of one of the reset values that it rests on. A conjunct that only comes
    /// to hold in the end has no such proof.
    pub started: Option<Fact>,
}

pub struct Scope {
    step: Lit,
    levels: Vec<Level>,
    /// By earlier level: that the present `W` gives its `W`.
    weakenings: FxHashMap<usize, Fact>,
}

impl Scope {
    /// At first `W` is true.
    pub fn new(context: &mut Context, step: Lit) -> Scope {
        let within = context.terms.name(vec![Lit::TRUE]);
        let conjuncts = definition(context, within);
        let started = derive(context, [within], &conjuncts);
        let closed = context.proof.swapped(&mut context.terms, &started);
        let mut scope = Scope { step, levels: Vec::new(), weakenings: FxHashMap::default() };
        scope.enter(context, within, conjuncts, closed, Some(started));
        scope
    }

    fn enter(
        &mut self,
        context: &mut Context,
        within: Lit,
        conjuncts: Vec<Fact>,
        closed: Fact,
        started: Option<Fact>,
    ) {
        let there = context.terms.swap(within);
        let hypothesis = context.terms.name(vec![self.step, within, there]);
        let parts = definition(context, hypothesis);
        self.levels.push(Level { within, hypothesis, parts, closed, conjuncts, started });
        self.weakenings.clear();
    }

    pub fn now(&self) -> &Level {
        self.levels.last().expect("the first level stays")
    }

    /// The position of the present level.
    pub fn position(&self) -> usize {
        self.levels.len() - 1
    }

    /// Adds a conjunct, given `¬H ∨ ¬conjunct ∨ swap conjunct`. The clause of `initially` has the
    /// conjunct, negated reset values, and perhaps `¬W`. Returns `¬W ∨ conjunct`, for the new `W`.
    pub fn push(
        &mut self,
        context: &mut Context,
        conjunct: Lit,
        closed: &Fact,
        initially: Option<&Fact>,
    ) -> Fact {
        let before = self.now();
        let within = context.terms.name(vec![before.within, conjunct]);
        let (conjuncts, there) = (definition(context, within), context.terms.swap(within));
        let arrival = context.proof.swapped(&mut context.terms, &conjuncts[2]);
        let facts =
            [&conjuncts[0], &conjuncts[1], &before.closed, &before.parts[3], closed, &arrival];
        let closed = derive(context, [!self.step, !within, there], facts);
        let started = before.started.as_ref().zip(initially).map(|(started, initially)| {
            let mut clause = [&started.clause[..], &initially.clause, &[within]].concat();
            clause.retain(|&l| l.positive() != before.within && l != conjunct);
            clause.sort_unstable();
            clause.dedup();
            derive(context, clause, [started, initially, &conjuncts[2]])
        });
        let gives = conjuncts[1].clone();
        self.enter(context, within, conjuncts, closed, started);
        gives
    }

    /// Adds a conjunct that is taken to hold at the start, as the reset values are, given
    /// `¬E ∨ ¬conjunct ∨ swap conjunct`.
    pub fn suppose(&mut self, context: &mut Context, conjunct: Lit, closed: &Fact) {
        let (before, there) = (self.now(), context.terms.swap(conjunct));
        let closed =
            derive(context, [!before.hypothesis, !conjunct, there], [&before.parts[0], closed]);
        let initially = derive(context, [conjunct, !conjunct], []);
        self.push(context, conjunct, &closed, Some(&initially));
    }

    /// Drops the last conjunct.
    pub fn pop(&mut self) -> Level {
        assert!(self.position() > 0, "the first level stays");
        self.weakenings.clear();
        self.levels.pop().expect("it has a level")
    }

    /// That the present `W` gives that of an earlier level.
    pub fn weakening(&mut self, context: &mut Context, earlier: usize) -> Fact {
        let clause = [!self.now().within, self.levels[earlier].within];
        let facts = self.levels[earlier + 1..].iter().rev().map(|level| &level.conjuncts[0]);
        self.weakenings.entry(earlier).or_insert_with(|| derive(context, clause, facts)).clone()
    }

    /// That the present `W` gives the conjunct of an earlier level.
    pub fn gives_conjunct(&mut self, context: &mut Context, earlier: usize) -> Fact {
        let fact = self.levels[earlier].conjuncts[1].clone();
        self.restate(context, &fact, earlier)
    }

    /// A fact of an earlier level, with the present `¬W` or `¬H` in place of that level's.
    pub fn restate(&mut self, context: &mut Context, fact: &Fact, earlier: usize) -> Fact {
        if earlier == self.position() {
            return fact.clone();
        }
        let weakening = self.weakening(context, earlier);
        let (then, now) = (&self.levels[earlier], self.now());
        let renew = |&literal: &Lit| match !literal {
            old if old == then.within => !now.within,
            old if old == then.hypothesis => !now.hypothesis,
            _ => literal,
        };
        let clause: Vec<Lit> = fact.clause.iter().map(renew).collect();
        let facts = [&now.parts[0], &now.parts[1], &weakening, &then.closed, &then.parts[3], fact];
        derive(context, clause, facts)
    }
}
