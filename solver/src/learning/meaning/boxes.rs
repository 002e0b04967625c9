//! Boxes, and how the automaton of a symbol's inclusions carries one along paths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Meanings};
use crate::Reason;
use crate::context::Context;
use crate::inclusions::{LanguageId, next};
use crate::learning::cdcl::Expansion;
use crate::normal::{AutomatonId, Lit, State, Sym};
use crate::proof::StepId;

/// Up to this many states, every state that implies the user's box says so. In the modal cube that
/// lets `[a]p` clash with `<a>~p` in the world where they meet.
const SMALL_AUTOMATON: usize = 4;
/// The fewest and the most slots for answers of [`Meanings::along`], and so many for each symbol.
const RECENT: (usize, usize) = (1 << 12, 1 << 17);
const RECENT_PER_SYMBOL: usize = 512;
/// The distance between the slots of two symbols.
const SYMBOL_STRIDE: usize = 1237;

/// The box `[σ]φ` and the boxes `[A,q]φ` for the automaton `A` of σ.
#[derive(Clone, Copy)]
struct Family {
    symbol: Sym,
    language: LanguageId,
    automaton: AutomatonId,
    /// `[σ]φ`, which also serves for state 0.
    written: Lit,
    /// φ, which also serves for a state where every path ends.
    body: Lit,
}

#[derive(Default)]
pub struct Families {
    all: Vec<Family>,
    languages: FxHashSet<LanguageId>,
    /// By family and state: the literal that a successor gets.
    members: Vec<Vec<Option<Lit>>>,
    /// A box, a symbol, and what the box carries along it. Walking the automaton again is slow.
    recent: Vec<(Lit, Sym, Option<Lit>)>,
    /// By box and symbol: the step that it implies a plain box along that symbol.
    proved: FxHashMap<(Lit, Sym), StepId>,
}

impl Family {
    fn state(self, context: &Context, state: u32) -> &State {
        &context.terms.automaton(self.automaton)[state as usize]
    }

    /// `[A,state]φ`
    fn raw(self, context: &mut Context, state: u32) -> Lit {
        !context.terms.reach(self.automaton, state, !self.body)
    }

    fn accepts_own_letter(self, context: &Context, state: u32) -> bool {
        next(self.state(context, state), self.symbol)
            .is_some_and(|q| self.state(context, q).accepting)
    }

    /// `[A,state]φ → φ`, for an accepting state.
    fn prove_body(self, context: &mut Context, state: u32) -> StepId {
        let raw = self.raw(context, state);
        context.proof.fold(!raw, 0, !self.body)
    }

    /// `[A,state]φ → [symbol]target`, where the next state's box is `target` or implies it.
    fn prove_step(self, context: &mut Context, state: u32, symbol: Sym, target: Lit) -> StepId {
        let State { accepting, steps, .. } = self.state(context, state);
        let at = steps.partition_point(|step| step.0 < symbol);
        let (position, after) = (usize::from(*accepting) + at, steps[at].1);
        let (raw, raw_after) = (self.raw(context, state), self.raw(context, after));
        let raw_box = context.terms.every_step(symbol, raw_after);
        let unfolded = context.proof.fold(!raw, position, !raw_box);
        if target == raw_after {
            return unfolded;
        }
        let premise = if target == self.body {
            self.prove_body(context, after)
        } else {
            self.prove_step(context, after, self.symbol, self.body)
        };
        let wanted = context.terms.every_step(symbol, target);
        let weakened = context.proof.modal(&[!raw_box, wanted], premise, !wanted);
        context.proof.chain(&[!raw, wanted], &[unfolded, weakened])
    }

    /// Turns a step about the raw box of a state into one about `literal`, which stands for that state.
    fn prove_from(self, context: &mut Context, literal: Lit, implied: Lit, step: StepId) -> StepId {
        if literal != self.written {
            return step;
        }
        let raw = self.raw(context, 0);
        let included = context.proof.inclusion(self.language, !self.body, !raw, !literal);
        context.proof.chain(&[!literal, implied], &[included, step])
    }
}

impl Meanings {
    pub(super) fn expand_box(
        &mut self,
        context: &mut Context,
        literal: Lit,
        symbol: Sym,
        then: Lit,
        expansion: &mut Expansion,
    ) -> Result<(), Reason> {
        let Some(language) = context.languages.of(symbol, &mut context.terms)? else {
            self.kinds[literal.index()] = Kind::Box(symbol, !then);
            self.boxed[symbol.index()] = true;
            return Ok(());
        };
        if self.kind(literal) == Kind::Local {
            let automaton = context.languages.get(language).automaton;
            let states = context.terms.automaton(automaton);
            if self.families.languages.insert(language) {
                states
                    .iter()
                    .flat_map(|state| &state.steps)
                    .for_each(|step| self.boxed[step.0.index()] = true);
            }
            self.kinds[literal.index()] =
                Kind::Paths { family: self.families.all.len() as u32, state: 0 };
            self.families.all.push(Family {
                symbol,
                language,
                automaton,
                written: literal,
                body: !then,
            });
            self.families.members.push(vec![None; states.len()]);
            let slots = (RECENT_PER_SYMBOL * self.boxed.len()).clamp(RECENT.0, RECENT.1);
            self.families.recent.resize(slots.next_power_of_two(), (Lit::TRUE, symbol, None));
        }
        self.expand_paths(context, literal, expansion);
        Ok(())
    }

    pub(super) fn expand_paths(
        &mut self,
        context: &mut Context,
        literal: Lit,
        expansion: &mut Expansion,
    ) {
        let Kind::Paths { family, state } = self.kind(literal) else { return };
        let family = self.families.all[family as usize];
        if family.state(context, state).accepting {
            let step = family.prove_body(context, state);
            expansion
                .consequences
                .push((family.body, family.prove_from(context, literal, family.body, step)));
        }
        let is_small = context.terms.automaton(family.automaton).len() <= SMALL_AUTOMATON;
        if is_small && literal != family.written && family.accepts_own_letter(context, state) {
            let step = family.prove_step(context, state, family.symbol, family.body);
            expansion.consequences.push((family.written, step));
        }
    }

    /// What an expanded literal asks of every successor along `symbol`.
    #[inline(always)]
    pub fn along(&mut self, context: &mut Context, literal: Lit, symbol: Sym) -> Option<Lit> {
        match self.kind(literal) {
            Kind::Box(own, body) => (own == symbol).then_some(body),
            Kind::Spreading => self.spreads.contains_key(&(literal, symbol)).then_some(literal),
            Kind::Paths { family, state } => {
                let slot = (literal.index() + SYMBOL_STRIDE * symbol.index())
                    & (self.families.recent.len() - 1);
                match self.families.recent[slot] {
                    (owner, own, body) if (owner, own) == (literal, symbol) => body,
                    _ => {
                        let body = self.member_after(context, family, state, symbol);
                        self.families.recent[slot] = (literal, symbol, body);
                        body
                    }
                }
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn member_after(
        &mut self,
        context: &mut Context,
        family: u32,
        state: u32,
        symbol: Sym,
    ) -> Option<Lit> {
        let after = next(self.families.all[family as usize].state(context, state), symbol)?;
        let known = self.families.members[family as usize][after as usize];
        Some(known.unwrap_or_else(|| self.add_member(context, family, after)))
    }

    fn add_member(&mut self, context: &mut Context, index: u32, state: u32) -> Lit {
        let family = self.families.all[index as usize];
        let member = if family.state(context, state).steps.is_empty() {
            family.body
        } else if state == 0 && family.accepts_own_letter(context, 0) {
            family.written
        } else {
            let raw = family.raw(context, state);
            self.meet(&context.terms);
            self.kinds[raw.index()] = Kind::Paths { family: index, state };
            raw
        };
        self.families.members[index as usize][state as usize] = Some(member);
        member
    }

    /// The step that `literal` implies `[symbol]body`, with `body` from [`Meanings::along`]; `None` if
    /// it is that box.
    pub fn prove_along(
        &mut self,
        context: &mut Context,
        literal: Lit,
        symbol: Sym,
        body: Lit,
    ) -> Option<StepId> {
        let (family, state) = match self.kind(literal) {
            Kind::Paths { family, state } => (family, state),
            Kind::Spreading => return Some(self.spreads[&(literal, symbol)]),
            _ => return None,
        };
        let family = self.families.all[family as usize];
        if literal == family.written && symbol == family.symbol && body == family.body {
            return None;
        }
        let step = self.families.proved.entry((literal, symbol)).or_insert_with(|| {
            let step = family.prove_step(context, state, symbol, body);
            let plain = context.terms.every_step(symbol, body);
            family.prove_from(context, literal, plain, step)
        });
        Some(*step)
    }
}
