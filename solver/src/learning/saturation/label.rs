//! Closes the literals of one node under the rules.

use super::nodes::{Cause, Entry};
use super::rules::{RuleId, Rules};
use crate::Reason;
use crate::learning::meaning::{Kind, Logic};
use crate::normal::Lit;

/// Why saturation ends without an answer.
pub enum Halt {
    /// The problem is for the search: it leaves a choice, or its canonical model is too large.
    Unsuited,
    Limit(Reason),
}

impl From<Reason> for Halt {
    fn from(reason: Reason) -> Halt {
        Halt::Limit(reason)
    }
}

const HELD: u8 = 1;
const IN_BASE: u8 = 2;
const EXPANDED: u8 = 4;
const BOX: u8 = 8;
const DIAMOND: u8 = 16;

/// The node in hand. Only one is worked on at a time, so one table by literal tells what it has.
#[derive(Default)]
pub struct Workbench {
    flags: Vec<u8>,
    pub entries: Vec<Entry>,
    /// The entries before this one have had their effects.
    pub done: usize,
    pub waiting: Vec<RuleId>,
    pub boxes: Vec<(Lit, u32)>,
    /// The diamonds that have no link yet.
    pub diamonds: Vec<Lit>,
    pub refutation: Option<u32>,
}

impl Workbench {
    #[inline]
    fn flags(&self, literal: Lit) -> u8 {
        self.flags.get(literal.index()).copied().unwrap_or(0)
    }

    #[inline]
    pub fn has(&self, literal: Lit) -> bool {
        self.flags(literal) & (HELD | IN_BASE) != 0
    }

    pub fn is_in_base(&self, literal: Lit) -> bool {
        self.flags(literal) & IN_BASE != 0
    }

    #[inline]
    fn hold(&mut self, entry: Entry) {
        if self.flags.len() <= entry.literal.index() {
            self.flags.resize(2 * entry.literal.index() + 2, 0);
        }
        self.flags[entry.literal.index()] |= HELD;
        self.entries.push(entry);
    }

    pub fn load(&mut self, entries: &[Entry], done: usize) {
        entries.iter().for_each(|&entry| self.hold(entry));
        self.done = done;
    }

    /// Empties it. With `as_base`, every later node has these literals.
    pub fn clear(&mut self, as_base: bool) {
        for entry in self.entries.drain(..) {
            self.flags[entry.literal.index()] ^= if as_base { HELD | IN_BASE } else { HELD };
        }
        self.waiting.clear();
        self.boxes.clear();
        self.diamonds.clear();
        self.refutation = None;
    }

    #[inline]
    pub fn add(&mut self, literal: Lit, cause: Cause) {
        if !self.has(literal) {
            self.hold(Entry::new(literal, cause));
        }
    }

    /// Applies a rule if it has all its conditions, and says whether it has.
    #[inline]
    fn fire(&mut self, rules: &Rules, rule: RuleId) -> bool {
        // A rule is only tried once one of its conditions is here.
        let conditions = rules.conditions(rule);
        let applies = conditions.len() == 1 || conditions.iter().all(|&own| self.has(own));
        if applies {
            self.add(rules.get(rule).then, Cause::Rule(rule));
        }
        applies
    }

    /// Goes breadth first, so that a literal's cause is its shortest. Stops at `false`.
    pub fn close(&mut self, logic: &mut Logic, rules: &mut Rules) -> Result<(), Halt> {
        while self.done < self.entries.len() && self.refutation.is_none() {
            while let Some(&Entry { literal, .. }) = self.entries.get(self.done) {
                let position = self.done as u32;
                self.done += 1;
                if literal == Lit::FALSE {
                    self.refutation = Some(position);
                    return Ok(());
                } else if self.has(!literal) {
                    self.add(Lit::FALSE, Cause::Clash(literal));
                }
                if self.flags(literal) & EXPANDED == 0 {
                    self.flags[literal.index()] |= expand(logic, rules, literal)?;
                }
                let flags = self.flags(literal);
                self.boxes.extend((flags & BOX != 0).then_some((literal, position)));
                self.diamonds.extend((flags & DIAMOND != 0).then_some(literal));
                for rule in rules.waiting_for(literal) {
                    if !self.fire(rules, rule) {
                        self.waiting.push(rule);
                    }
                }
            }
            logic.context.budget.tick()?;
            let mut waiting = std::mem::take(&mut self.waiting);
            waiting.retain(|&rule| !self.fire(rules, rule));
            self.waiting = waiting;
        }
        Ok(())
    }
}

/// Makes rules of a literal's meaning, and returns its flags.
#[cold]
fn expand(logic: &mut Logic, rules: &mut Rules, literal: Lit) -> Result<u8, Halt> {
    let Logic { context, meanings } = logic;
    meanings.meet(&context.terms);
    let expansion = meanings.expand(context, literal)?;
    let is_eventuality = literal.is_positive() && context.terms.as_reach(literal).is_some();
    if is_eventuality || !expansion.choices.is_empty() {
        return Err(Halt::Unsuited);
    }
    for (then, step) in expansion.consequences {
        let rule = rules.add(&[literal], then, step);
        rules.watch(rule, literal);
    }
    Ok(match meanings.kind(literal) {
        Kind::Box(..) | Kind::Paths { .. } => EXPANDED | BOX,
        Kind::Diamond(..) => EXPANDED | DIAMOND,
        _ => EXPANDED,
    })
}
