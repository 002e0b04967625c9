//! The Horn rules of a terminology, indexed by their conditions.

use crate::learning::cdcl::Rule;
use crate::normal::Lit;
use crate::proof::StepId;

const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct RuleId(pub u32);

/// A rule with no result has `false` for it.
#[derive(Clone, Copy)]
pub struct Horn {
    pub then: Lit,
    pub step: StepId,
    /// Its part of [`Rules::conditions`].
    start: u32,
    end: u32,
    /// The next rule that waits for the same literal.
    next: u32,
}

/// Each rule waits for one of its conditions only. Millions of small lists would cost more to
/// allocate than to use, so they are linked through one table.
#[derive(Default)]
pub struct Rules {
    all: Vec<Horn>,
    conditions: Vec<Lit>,
    /// By literal: the first rule that waits for it.
    first: Vec<u32>,
}

impl Rules {
    /// Also returns the rules with no condition. `None` if some rule leaves a choice.
    pub fn new(globals: &[Rule], literals: usize) -> Option<(Rules, Vec<RuleId>)> {
        let mut uses = vec![0_u32; literals];
        for rule in globals {
            if rule.thens.len() > 1 {
                return None;
            }
            rule.ifs
                .iter()
                .for_each(|condition| uses[condition.index()] += u32::from(rule.ifs.len() > 1));
        }
        let (mut rules, mut facts) = (Rules::default(), Vec::new());
        for rule in globals {
            let id =
                rules.add(&rule.ifs, rule.thens.first().copied().unwrap_or(Lit::FALSE), rule.step);
            // The genus of a thousand definitions would wake them all, and their differentiae one each.
            match rule.ifs.iter().min_by_key(|condition| uses[condition.index()]) {
                Some(&rarest) => rules.watch(id, rarest),
                None => facts.push(id),
            }
        }
        Some((rules, facts))
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Adds a rule that waits for nothing yet.
    pub fn add(&mut self, conditions: &[Lit], then: Lit, step: StepId) -> RuleId {
        let start = self.conditions.len() as u32;
        self.conditions.extend(conditions);
        self.all.push(Horn { then, step, start, end: self.conditions.len() as u32, next: END });
        RuleId(self.all.len() as u32 - 1)
    }

    /// Lets a rule wait for a literal. The list that it was in, if any, must not be read again.
    pub fn watch(&mut self, id: RuleId, literal: Lit) {
        if self.first.len() <= literal.index() {
            self.first.resize(literal.index() + 1, END);
        }
        self.all[id.0 as usize].next = std::mem::replace(&mut self.first[literal.index()], id.0);
    }

    #[inline]
    pub fn get(&self, id: RuleId) -> Horn {
        self.all[id.0 as usize]
    }

    #[inline]
    pub fn conditions(&self, id: RuleId) -> &[Lit] {
        let Horn { start, end, .. } = self.get(id);
        &self.conditions[start as usize..end as usize]
    }

    #[inline]
    pub fn waiting_for(&self, literal: Lit) -> impl Iterator<Item = RuleId> {
        let id = |number: u32| (number != END).then_some(RuleId(number));
        let first = self.first.get(literal.index()).copied().and_then(id);
        std::iter::successors(first, move |&rule| id(self.get(rule).next))
    }
}
