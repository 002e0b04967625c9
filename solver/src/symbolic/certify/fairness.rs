//! The two steps by which a fair run is refuted: a set that it cannot be in, and a signal that it
//! leaves constant in the end.

use super::ground::Ground;
use super::literals::{definition, derive};
use super::{Fairness, Proved};
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::circuit::Signal;

impl Ground<'_> {
    /// A clause of `¬F` and negated reset values. `argue` must prove `¬W`, where `W` has `F`.
    pub fn refute_fair_run(
        &mut self,
        context: &mut Context,
        fairness: Fairness,
        argue: impl FnOnce(&mut Self, &mut Context) -> Proved,
    ) -> Proved {
        let before = self.ledger.scope.position();
        self.ledger.scope.suppose(context, fairness.literal, &fairness.closed);
        self.fairness = Some((fairness, before + 1));
        let refuted = argue(self, context).map(|refuted| self.at_start(context, &refuted));
        while self.ledger.scope.position() > before {
            self.ledger.scope.pop();
        }
        self.fairness = None;
        refuted
    }

    /// The fair signal at this position, after the passes.
    pub fn fair(&self, position: usize) -> Signal {
        let (fairness, _) = self.fairness.as_ref().expect("a fair run is being refuted");
        self.image(fairness.recurrences[position].signal)
    }

    /// `¬W ∨ ¬set`, from `¬H ∨ ¬set ∨ swap set` and `¬H ∨ ¬set ∨ ¬fair`, for the fair signal at this
    /// position: a run that enters the set stays there, and never meets that signal again.
    pub fn dead(
        &mut self,
        context: &mut Context,
        set: Lit,
        position: usize,
        [closed, unfair]: [&Fact; 2],
    ) -> Proved {
        let (fairness, first) = self.fairness.as_ref().expect("a fair run is being refuted");
        let (signal, first) = (fairness.recurrences[position].signal, *first);
        let bridge = self.equate_with_image(context, signal)?;
        let (fairness, _) = self.fairness.as_ref().expect("a fair run is being refuted");
        let (scope, own) = (&mut self.ledger.scope, &fairness.recurrences[position]);
        let (outer, has_run) = (scope.now().clone(), scope.gives_conjunct(context, first));
        scope.push(context, set, closed, None);
        let inner = scope.pop();

        let (region, body) = (inner.within, context.terms.counted(own.step).1);
        let step =
            [&inner.conjuncts[0], &inner.conjuncts[1], &outer.closed, &outer.parts[3], unfair];
        let premise = derive(
            context,
            [!body, !own.target, !region],
            own.shows.iter().chain(step).chain(&bridge),
        );
        let stuck = context.proof.cover(&context.terms, &premise, own.step, &[]);
        let safe = derive(
            context,
            [!region, !own.target],
            [&inner.conjuncts[0], &has_run, &own.leaves, &stuck],
        );
        let induction =
            self.front_end.induction(context, own.target, region, [&safe, &inner.closed]);
        Ok(derive(
            context,
            [!outer.within, !set],
            [&inner.conjuncts[2], &has_run, &own.ahead, &induction],
        ))
    }

    /// Goes on to where a signal is constant, given `¬H ∨ ¬signal ∨ swap signal`: either it holds, or no
    /// path leads to it. Later proofs are given that it does not change.
    pub(super) fn settle(&mut self, context: &mut Context, signal: Signal, rises: &Fact) {
        let here = self.literal(context, signal);
        let reach = self.front_end.reach(context, here);
        let (now, onward) =
            (self.front_end.here(context, here), self.front_end.onward(context, here));
        let changing = context.terms.name(vec![!here, reach]);
        let parts = definition(context, changing);
        let swapped =
            [&parts[0], &parts[1], &now].map(|f| context.proof.swapped(&mut context.terms, f));
        let [there, changing_there] = [here, changing].map(|literal| context.terms.swap(literal));
        let step = self.hypothesis_parts()[0].clone();
        let facts = [&step, &swapped[0], &swapped[1], rises, &onward, &parts[2]];
        let closed = derive(context, [!self.hypothesis(), changing, !changing_there], facts);
        let before = self.ledger.scope.position();
        let constant = self.ledger.scope.push(context, !changing, &closed, None);

        let rises = self.ledger.scope.restate(context, rises, before);
        let facts =
            self.hypothesis_parts()[..2].iter().chain([&constant, &parts[2], &swapped[2], &onward]);
        let stays_false = derive(context, [!self.hypothesis(), here, !there], facts);
        self.give(vec![!signal.at(0), signal.at(1)], true, rises);
        self.give(vec![signal.at(0), !signal.at(1)], true, stays_false);
    }

    /// Undoes the last [`Ground::settle`], and turns `¬W` into the same for the `W` before it. Where the
    /// signal holds, it is constant. So it never comes to hold, and then it is constant too.
    pub(super) fn unsettle(
        &mut self,
        context: &mut Context,
        signal: Signal,
        refuted: &Fact,
    ) -> Result<Fact, Reason> {
        let (here, settled) = (self.literal(context, signal), self.ledger.scope.pop());
        let changing = !context.terms.parts(settled.within)[1];
        let (parts, level) = (definition(context, changing), self.ledger.scope.now());
        let changes = derive(context, [!level.within, changing], [refuted, &settled.conjuncts[2]]);
        let safe = derive(context, [!level.within, !here], [&changes, &parts[0]]);
        let never = self.front_end.induction(context, here, level.within, [&safe, &level.closed]);
        Ok(derive(context, [!level.within], [&changes, &parts[1], &never]))
    }
}
