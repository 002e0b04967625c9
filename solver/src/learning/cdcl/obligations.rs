//! Which literals the world needs, and the choices that it still has to make.

use rustc_hash::FxHashMap;

use super::Cdcl;
use super::arena::{Clause, GUARDED};
use crate::Reason;
use crate::learning::cdcl::{Rule, Theory};
use crate::normal::Lit;
use crate::proof::{Proof, StepId};

/// A clause whose conditions are false once it is due, so that the rest must give a needed literal.
#[derive(Clone, Copy)]
pub struct Choice {
    pub clause: Clause,
    preferred: Option<Lit>,
}

/// What needing one literal obliges a world to.
#[derive(Default)]
pub struct Effects {
    is_expanded: bool,
    pub consequences: Vec<(Lit, Clause)>,
    pub choices: Vec<Choice>,
    /// The triggers that wait for it.
    triggers: Vec<u32>,
    optional: Option<Lit>,
    implied: Option<(Lit, Clause)>,
}

/// A rule with several conditions. It waits for any one of them that is not needed yet.
struct Trigger {
    ifs: Box<[Lit]>,
    /// Its one result, unless it is a choice.
    then: Option<Lit>,
    choice: Choice,
}

/// A queue that can be put back as it was.
struct Agenda<T> {
    items: Vec<T>,
    done: usize,
}

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Agenda { items: Vec::new(), done: 0 }
    }
}

/// An agenda's length, and how much of it was done.
type Bookmark = (usize, usize);

impl<T: Copy> Agenda<T> {
    fn next(&self) -> Option<T> {
        self.items.get(self.done).copied()
    }

    fn bookmark(&self) -> Bookmark {
        (self.items.len(), self.done)
    }

    fn restore(&mut self, (length, done): Bookmark) {
        self.items.truncate(length);
        self.done = done;
    }
}

#[derive(Default)]
pub struct Obligations {
    /// By literal: its position in `effects` plus 1, or 0.
    slots: Vec<u32>,
    pub effects: Vec<Effects>,
    triggers: Vec<Trigger>,
    /// The clauses of the triggers with no result, until they are watched too.
    exclusions: Vec<Clause>,
    is_needed: Vec<bool>,
    pub needed: Vec<Lit>,
    followed: usize,
    /// The choices with a preferred, and then the others.
    agendas: [Agenda<Choice>; 2],
    /// Literals to need if they can be had, once all choices are made.
    optional: Agenda<Lit>,
    /// By the step of its rule: a literal that spares a world a choice.
    waivers: FxHashMap<StepId, Lit>,
    /// By level: the number of needed literals, and the state of the agendas and the optional.
    levels: Vec<(usize, [Bookmark; 3])>,
}

pub enum Next {
    Conflict(Clause),
    Progress,
    Done,
}

impl Obligations {
    pub fn grow(&mut self, terms: usize) {
        self.slots.resize(2 * terms, 0);
        self.is_needed.resize(2 * terms, false);
    }

    #[inline]
    pub fn slot(&self, literal: Lit) -> Option<usize> {
        (self.slots[literal.index()] as usize).checked_sub(1)
    }

    #[inline]
    fn slot_or_new(&mut self, literal: Lit) -> usize {
        self.slot(literal).unwrap_or_else(|| self.new_slot(literal))
    }

    #[cold]
    fn new_slot(&mut self, literal: Lit) -> usize {
        self.effects.push(Effects::default());
        self.slots[literal.index()] = self.effects.len() as u32;
        self.effects.len() - 1
    }

    /// The literal must be true.
    #[inline]
    pub fn need(&mut self, literal: Lit) {
        if !std::mem::replace(&mut self.is_needed[literal.index()], true) {
            self.needed.push(literal);
        }
    }

    /// The clauses of the choices that are due and not yet made.
    pub fn open_choices(&self) -> impl Iterator<Item = Clause> {
        self.agendas.iter().flat_map(|agenda| &agenda.items[agenda.done..]).map(|c| c.clause)
    }

    /// How many choices are due, made or not.
    pub fn choice_count(&self) -> usize {
        self.agendas.iter().map(|agenda| agenda.items.len()).sum()
    }

    pub fn all_followed(&self) -> bool {
        self.followed == self.needed.len()
    }

    pub fn open_level(&mut self) {
        let bookmarks =
            [self.agendas[0].bookmark(), self.agendas[1].bookmark(), self.optional.bookmark()];
        self.levels.push((self.needed.len(), bookmarks));
    }

    pub fn backtrack(&mut self, level: usize) {
        let (needed, [with_preference, others, optional]) = self.levels[level];
        self.levels.truncate(level);
        self.needed.drain(needed..).for_each(|literal| self.is_needed[literal.index()] = false);
        self.followed = needed;
        self.agendas[0].restore(with_preference);
        self.agendas[1].restore(others);
        self.optional.restore(optional);
    }
}

fn schedule(agendas: &mut [Agenda<Choice>; 2], choice: Choice) {
    agendas[usize::from(choice.preferred.is_none())].items.push(choice);
}

impl Cdcl {
    /// Adds a rule for all later worlds. Returns its clause if it has several conditions and results,
    /// for then that is watched too.
    pub fn add_rule(&mut self, theory: &mut impl Theory, rule: &Rule) -> Option<Clause> {
        self.grow(theory);
        self.backtrack(0);
        let (everywhere, ifs): (Vec<Lit>, Vec<Lit>) =
            rule.ifs.iter().partition(|literal| self.obligations.is_needed[literal.index()]);
        let then = match rule.thens[..] {
            [] => Some(Lit::FALSE),
            [only] => Some(only),
            _ => None,
        };
        let results = if rule.thens.is_empty() { &[Lit::FALSE] } else { &rule.thens[..] };
        let literals: Vec<Lit> =
            results.iter().copied().chain(everywhere.iter().chain(&ifs).map(|&l| !l)).collect();
        let is_guarded = ifs.len() == 1 && then.is_none();
        let clause = self.arena.add(&literals, rule.step, if is_guarded { GUARDED } else { 0 });
        let choice = Choice { clause, preferred: rule.preferred };
        match (&ifs[..], then) {
            ([], Some(then)) => {
                if !self.oblige(theory.proof(), then, clause) {
                    self.contradict(theory.proof(), clause);
                }
            }
            ([], None) => schedule(&mut self.obligations.agendas, choice),
            (&[guard], _) => {
                let slot = self.obligations.slot_or_new(guard);
                match then {
                    Some(then) => self.obligations.effects[slot].consequences.push((then, clause)),
                    None => self.obligations.effects[slot].choices.push(choice),
                }
            }
            (&[first, ..], _) => {
                let slot = self.obligations.slot_or_new(first);
                self.obligations.effects[slot]
                    .triggers
                    .push(self.obligations.triggers.len() as u32);
                self.obligations.triggers.push(Trigger { ifs: ifs.clone().into(), then, choice });
                self.obligations.exclusions.extend(rule.thens.is_empty().then_some(clause));
            }
        }
        (then.is_none() && !is_guarded && self.attach(theory.proof(), clause)).then_some(clause)
    }

    /// Lets a literal rule out others before they are needed, which pays only in a hard request.
    /// Returns false if there is nothing new to watch.
    pub(super) fn watch_exclusions(&mut self, proof: &mut Proof) -> bool {
        let clauses = std::mem::take(&mut self.obligations.exclusions);
        clauses.iter().for_each(|&clause| _ = self.attach(proof, clause));
        !clauses.is_empty()
    }

    /// Makes the world that was just found take on a literal too, if it can, when it is solved again.
    pub fn offer(&mut self, literal: Lit) {
        self.obligations.optional.items.push(literal);
    }

    /// Spares the worlds that need this literal the choice of a rule. Its clause still holds for them.
    pub fn waive(&mut self, rule: &Rule, literal: Lit) {
        self.obligations.waivers.insert(rule.step, literal);
    }

    #[inline]
    fn is_waived(&self, clause: Clause) -> bool {
        let Obligations { waivers, is_needed, .. } = &self.obligations;
        !waivers.is_empty()
            && waivers
                .get(&self.arena.step(clause))
                .is_some_and(|l| is_needed.get(l.index()) == Some(&true))
    }

    pub fn is_needed(&self, literal: Lit) -> bool {
        self.obligations.is_needed[literal.index()]
    }

    pub fn is_ruled_out(&self, literal: Lit) -> bool {
        self.trail.is_false(literal)
    }

    /// Needs the one result of a clause whose conditions hold; returns false if it is a conflict.
    #[inline]
    fn oblige(&mut self, proof: &mut Proof, literal: Lit, clause: Clause) -> bool {
        match self.trail.value(literal) {
            -1 => return false,
            0 => self.imply(proof, literal, clause),
            _ => {}
        }
        self.obligations.need(literal);
        true
    }

    /// Takes on the effects of the newly needed literals.
    pub(super) fn follow(&mut self, theory: &mut impl Theory) -> Result<Option<Clause>, Reason> {
        while let Some(&literal) = self.obligations.needed.get(self.obligations.followed) {
            let slot = self.obligations.slot_or_new(literal);
            if !self.obligations.effects[slot].is_expanded
                && let Some(conflict) = self.expand(theory, literal, slot)?
            {
                return Ok(Some(conflict));
            }
            self.obligations.followed += 1;
            for position in 0..self.obligations.effects[slot].consequences.len() {
                let (implied, clause) = self.obligations.effects[slot].consequences[position];
                if !self.oblige(theory.proof(), implied, clause) {
                    return Ok(Some(clause));
                }
            }
            if let Some((implied, clause)) = self.obligations.effects[slot].implied {
                match self.trail.value(implied) {
                    -1 => return Ok(Some(clause)),
                    0 => self.imply(theory.proof(), implied, clause),
                    _ => {}
                }
            }
            let Obligations { effects, agendas, optional, .. } = &mut self.obligations;
            if let Some(wanted) = effects[slot].optional {
                optional.items.push(wanted);
            }
            effects[slot].choices.iter().for_each(|&choice| schedule(agendas, choice));
            if !effects[slot].triggers.is_empty()
                && let Some(conflict) = self.wake_triggers(theory.proof(), slot)
            {
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }

    #[cold]
    fn expand(
        &mut self,
        theory: &mut impl Theory,
        literal: Lit,
        slot: usize,
    ) -> Result<Option<Clause>, Reason> {
        theory.tick()?;
        let expansion = theory.expand(literal)?;
        self.grow(theory);
        let effects = &mut self.obligations.effects[slot];
        (effects.is_expanded, effects.optional) = (true, expansion.optional);
        let mut with_clause = |(then, step)| (then, self.arena.add(&[then, !literal], step, 0));
        effects.implied = expansion.implied.map(&mut with_clause);
        effects.consequences.extend(expansion.consequences.into_iter().map(with_clause));
        let first_new = effects.choices.len();
        for Rule { mut thens, step, preferred, .. } in expansion.choices {
            thens.push(!literal);
            effects
                .choices
                .push(Choice { clause: self.arena.add(&thens, step, GUARDED), preferred });
        }
        for position in first_new..effects.choices.len() {
            let clause = self.obligations.effects[slot].choices[position].clause;
            if !self.activate(theory.proof(), clause) {
                return Ok(Some(clause));
            }
        }
        Ok(None)
    }

    fn wake_triggers(&mut self, proof: &mut Proof, slot: usize) -> Option<Clause> {
        let mut waiting = std::mem::take(&mut self.obligations.effects[slot].triggers);
        let mut conflict = None;
        waiting.retain(|&index| {
            let Obligations { triggers, is_needed, .. } = &self.obligations;
            let Trigger { ref ifs, then, choice } = triggers[index as usize];
            if let Some(&missing) = ifs.iter().find(|literal| !is_needed[literal.index()]) {
                let other = self.obligations.slot_or_new(missing);
                self.obligations.effects[other].triggers.push(index);
                return false;
            }
            match then {
                Some(then) if conflict.is_none() => {
                    conflict = (!self.oblige(proof, then, choice.clause)).then_some(choice.clause)
                }
                Some(_) => {}
                None => schedule(&mut self.obligations.agendas, choice),
            }
            true
        });
        self.obligations.effects[slot].triggers = waiting;
        conflict
    }

    /// Makes the next choice that is not made already.
    pub(super) fn choose(&mut self, theory: &mut impl Theory) -> Next {
        for which in 0..2 {
            while let Some(Choice { clause, preferred }) = self.obligations.agendas[which].next() {
                let literals = self.arena.literals(clause);
                let preferred = preferred.filter(|&literal| !self.trail.is_false(literal));
                if preferred.is_none()
                    && (literals.iter().any(|l| self.obligations.is_needed[l.index()])
                        || self.is_waived(clause))
                {
                    self.obligations.agendas[which].done += 1;
                    continue;
                }
                let open =
                    || literals.iter().copied().filter(|&literal| !self.trail.is_false(literal));
                let Some(best) = preferred.or_else(|| self.best(open(), theory)) else {
                    return Next::Conflict(clause);
                };
                if !self.trail.is_true(best) {
                    if open().all(|literal| literal == best) {
                        self.imply(theory.proof(), best, clause);
                    } else {
                        self.open_level();
                        self.trail.assign(best, None);
                    }
                }
                self.obligations.need(best);
                self.obligations.agendas[which].done += 1;
                return Next::Progress;
            }
        }
        while let Some(literal) = self.obligations.optional.next() {
            let is_open =
                !self.trail.is_false(literal) && !self.obligations.is_needed[literal.index()];
            if is_open && !self.trail.is_true(literal) {
                self.open_level();
                self.trail.assign(literal, None);
            }
            self.obligations.optional.done += 1;
            if is_open {
                self.obligations.need(literal);
                return Next::Progress;
            }
        }
        Next::Done
    }

    /// Each needed literal is true, and has its consequences and a literal of each of its choices.
    #[cfg(debug_assertions)]
    pub(super) fn assert_obligations_met(&self) {
        let is_met = |choice: &Choice| {
            self.arena.literals(choice.clause).iter().any(|&literal| self.is_needed(literal))
                || self.is_waived(choice.clause)
        };
        for &literal in self.world() {
            assert!(self.trail.is_true(literal), "{literal:?} is needed, but not true");
            let slot = self.obligations.slot(literal).expect("a needed literal is expanded");
            let effects = &self.obligations.effects[slot];
            assert!(effects.consequences.iter().all(|&(then, _)| self.is_needed(then)));
            assert!(effects.choices.iter().all(is_met), "a choice of {literal:?} is open");
        }
    }

    /// A literal that is true already, or else the one that promises least work.
    fn best(&self, open: impl Iterator<Item = Lit>, theory: &impl Theory) -> Option<Lit> {
        // One number compares without branches, which a processor would often guess wrong here.
        open.min_by_key(|&literal| {
            let activity = u64::from(self.order.activity(literal.term()).to_bits());
            let is_new = u64::from(!self.trail.was_last_true(literal));
            let is_open = u64::from(!self.trail.is_true(literal));
            is_open << 49 | u64::from(theory.cost(literal)) << 33 | is_new << 32 | activity
        })
    }
}
