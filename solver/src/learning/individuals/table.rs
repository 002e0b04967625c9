//! The individuals: the label that each has now, what is wanted of it, and who depends on it.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::Aliases;
use super::choices::Choices;
use super::rigid;
use crate::Reason;
use crate::learning::cdcl::{Cdcl, Rule};
use crate::learning::label::{Base, Label};
use crate::learning::meaning::{Kind, Logic, Meanings};
use crate::learning::worlds::WorldId;
use crate::normal::{Lit, Sym};
use crate::proof::Fact;

const FEW_BOXES: usize = 64;

/// What the links into an individual are checked against.
pub struct Holder {
    pub label: Label,
    /// Its boxes and caps.
    outward: Arc<[Lit]>,
    /// If those are many, by the edges of a link into it: its caps, and the boxes that reach back.
    facing: Vec<(Vec<Sym>, Arc<[Lit]>)>,
    /// The first of its names. If that is another individual's, this one is an *alias*, and the other
    /// one's world stands for both.
    pub first_name: Lit,
}

impl Holder {
    pub fn new(meanings: &Meanings, label: Label, first_name: Lit) -> Holder {
        Holder { outward: outward(meanings, &label).into(), facing: Vec::new(), label, first_name }
    }

    /// Its caps, and at least the boxes that ask something of a source with these edges to it. A hub
    /// has thousands of sources, and may have thousands of boxes that look elsewhere.
    pub fn facing(&mut self, logic: &mut Logic, symbols: &[Sym]) -> Arc<[Lit]> {
        if self.outward.len() <= FEW_BOXES {
            return self.outward.clone();
        }
        let known = self.facing.iter().position(|(own, _)| own == symbols);
        let position = known.unwrap_or_else(|| {
            let faces = |&literal: &Lit| {
                logic.meanings.kind(literal) == Kind::Cap
                    || symbols.iter().any(|own| logic.carried(literal, own.converse()).is_some())
            };
            let facing = self.outward.iter().copied().filter(faces).collect();
            self.facing.push((symbols.to_vec(), facing));
            self.facing.len() - 1
        });
        self.facing[position].1.clone()
    }
}

/// The boxes and caps of a label.
pub fn outward(meanings: &Meanings, label: &Label) -> Vec<Lit> {
    label.iter().copied().filter(|&literal| looks_out(meanings, literal)).collect()
}

fn looks_out(meanings: &Meanings, literal: Lit) -> bool {
    matches!(
        meanings.kind(literal),
        Kind::Box(..) | Kind::Paths { .. } | Kind::Spreading | Kind::Cap
    )
}

#[derive(Default)]
pub struct Individual {
    /// `None` before it is first solved, and for a pick that nothing needs.
    pub holder: Option<Holder>,
    /// `None` for an alias.
    pub world: Option<WorldId>,
    /// Each literal that may be imposed on it, with the rigid literal that does so.
    pub imposable: Vec<(Lit, Lit)>,
    /// What was imposed once. It keeps these while it can, as in phase saving, so that the links that
    /// were checked against them stay right.
    pub habits: Vec<Lit>,
    /// The individuals whose links were checked against its label.
    sources: Vec<u32>,
    has_anonymous_source: bool,
    is_queued: bool,
    /// Whether its label must be solved again.
    pub is_stale: bool,
    /// The sources that wait for that, even if the label comes out the same. `None` is any anonymous one.
    waiting: Vec<Option<u32>>,
    /// Whether it is in [`Individuals::exposed`].
    is_exposed: bool,
}

/// Whether anonymous worlds may get names. Names cannot be taken back and multiply the choices, so
/// they wait until a model has been found that is right in every other way.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Naming {
    #[default]
    Held,
    /// Still held, and some world is waiting.
    Wanted,
    Allowed,
}

#[derive(Default)]
pub struct Individuals {
    all: Vec<Individual>,
    pub choices: Choices,
    pub aliases: Aliases,
    queue: VecDeque<u32>,
    /// The individuals with anonymous descendants that link to individuals.
    exposed: Vec<u32>,
    /// Whether a label has changed that an anonymous world was checked against.
    anonymous_are_stale: bool,
    /// Until all else has been settled once, no world gets a new name.
    naming: Naming,
    /// The nominals before this one have a label.
    pub labelled: u32,
    /// The names and literals that are in the lists `imposable`.
    known: FxHashSet<(Lit, Lit)>,
    /// Names and literals for which `name → literal` follows from rules.
    pub certain: FxHashSet<(Lit, Lit)>,
    /// By name and box or cap: the clause that the name forces it, if some source has needed that.
    pub forced: FxHashMap<(Lit, Lit), Fact>,
    /// By literal: has some link been right because an individual met it?
    relied_on: Vec<bool>,
}

impl std::ops::Index<u32> for Individuals {
    type Output = Individual;

    fn index(&self, number: u32) -> &Individual {
        &self.all[number as usize]
    }
}

impl std::ops::IndexMut<u32> for Individuals {
    fn index_mut(&mut self, number: u32) -> &mut Individual {
        &mut self.all[number as usize]
    }
}

pub fn number(meanings: &Meanings, name: Lit) -> u32 {
    meanings.individual(name).expect("a name")
}

impl Individuals {
    pub fn new(meanings: &Meanings) -> Individuals {
        let mut individuals = Individuals::default();
        individuals.meet(meanings);
        (0..individuals.all.len() as u32).for_each(|number| individuals.renew(number));
        individuals
    }

    /// Takes note of new picks.
    pub fn meet(&mut self, meanings: &Meanings) {
        self.all.resize_with(meanings.names().len(), Individual::default);
    }

    /// The worlds of the individuals that are no aliases.
    pub fn worlds(&self) -> impl Iterator<Item = WorldId> {
        self.all.iter().filter_map(|individual| individual.world)
    }

    /// The world that stands for a name, once all is settled.
    pub fn holder_of(&self, meanings: &Meanings, name: Lit) -> Option<WorldId> {
        let first = self.all.get(number(meanings, name) as usize)?.holder.as_ref()?.first_name;
        self[number(meanings, first)].world
    }

    pub fn enqueue(&mut self, number: u32) {
        if !std::mem::replace(&mut self[number].is_queued, true) {
            self.queue.push_back(number);
        }
    }

    pub fn enqueue_all(&mut self) {
        (0..self.all.len() as u32).for_each(|number| self.enqueue(number));
    }

    /// Has its label solved again.
    pub fn renew(&mut self, number: u32) {
        self[number].is_stale = true;
        self.enqueue(number);
    }

    /// Makes the rule `name → literal` hold from now on.
    pub fn add_certain(&mut self, logic: &mut Logic, solver: &mut Cdcl, name: Lit, rule: Rule) {
        logic.context.usage.certain_facts += 1;
        let literal = rule.thens.first().copied().unwrap_or(Lit::FALSE);
        self.certain.insert((name, literal));
        let is_equality = rigid::is_nominal(logic, name) && rigid::is_nominal(logic, literal);
        let rule = if is_equality {
            self.aliases.join(logic, [name, literal], rule.step)
        } else {
            Some(rule)
        };
        let Some(rule) = rule else { return };
        solver.add_rule(logic, &rule);
        let changed = if is_equality { rule.ifs[0] } else { name };
        // An alias may not be solved at all, so its root must take up the rule.
        let root = self.aliases.root(&mut logic.context.proof, changed).map(|root| root.0);
        [changed].into_iter().chain(root).for_each(|own| self.renew(number(logic.meanings, own)));
    }

    pub fn next(&mut self) -> Option<u32> {
        let number = self.queue.pop_front()?;
        self[number].is_queued = false;
        Some(number)
    }

    /// If anonymous worlds must be checked again, queues the individuals above them and returns true.
    pub fn revisit_anonymous(&mut self) -> bool {
        if !std::mem::take(&mut self.anonymous_are_stale) {
            return false;
        }
        for number in std::mem::take(&mut self.exposed) {
            self[number].is_exposed = false;
            self.enqueue(number);
        }
        true
    }

    /// Has the anonymous worlds checked again, once the individuals are settled.
    pub fn doubt_anonymous(&mut self) {
        self.anonymous_are_stale = true;
    }

    /// Whether an anonymous world may be named now. If it has wishes, it will be checked again.
    pub fn may_name(&mut self, has_wishes: bool) -> bool {
        if self.naming == Naming::Held {
            self.naming = Naming::Wanted;
        }
        self.naming == Naming::Allowed && !has_wishes
    }

    /// Lets anonymous worlds get names from now on. Returns whether some world has been waiting for that.
    pub fn allow_naming(&mut self) -> bool {
        let is_wanted = std::mem::replace(&mut self.naming, Naming::Allowed) == Naming::Wanted;
        self.anonymous_are_stale |= is_wanted;
        is_wanted
    }

    pub fn is_settled(&self) -> bool {
        self.queue.is_empty() && !self.anonymous_are_stale && self.choices.refutation.is_none()
    }

    /// Notes that anonymous worlds below this individual link to individuals.
    pub fn expose(&mut self, number: u32) {
        if !std::mem::replace(&mut self[number].is_exposed, true) {
            self.exposed.push(number);
        }
    }

    /// Notes that an individual, or else an anonymous world, relies on the label of `target`.
    pub fn rely(&mut self, source: Option<u32>, target: u32) {
        let target = &mut self[target];
        match source {
            Some(source) if target.sources.last() != Some(&source) => target.sources.push(source),
            Some(_) => {}
            None => target.has_anonymous_source = true,
        }
    }

    /// Has a source checked again once the individual with this name is solved again.
    pub fn wait_for(&mut self, meanings: &Meanings, source: Option<Lit>, name: Lit) {
        self[number(meanings, name)].waiting.push(source.map(|source| number(meanings, source)));
    }

    /// Whether an individual's label meets a literal. If so, someone may rely on that from now on.
    pub fn meets(&mut self, logic: &Logic, base: &Base, number: u32, literal: Lit) -> bool {
        let holds = |holder: &Holder| {
            logic.meanings.holds(&logic.context.terms, base, &holder.label, literal)
        };
        if !self[number].holder.as_ref().is_some_and(holds) {
            return false;
        }
        let relied_on = match logic.meanings.kind(literal) {
            Kind::Denial(denied) => !denied,
            _ => literal,
        };
        self.relied_on.resize(self.relied_on.len().max(relied_on.index() + 1), false);
        self.relied_on[relied_on.index()] = true;
        true
    }

    /// Whether a link that was right for the old label may be wrong for the new. Most changes do not
    /// matter, and a hub has thousands of sources.
    pub fn may_break_links(&self, meanings: &Meanings, old: &Label, new: &Label) -> bool {
        let matters = |literal: Lit| {
            self.relied_on.get(literal.index()) == Some(&true)
                || meanings.individual(literal.positive()).is_some()
        };
        let (mut in_old, mut in_new) = (old.reader(), new.reader());
        old.iter().any(|&literal| !in_new.has(literal) && matters(literal))
            || new.iter().any(|&literal| {
                !in_old.has(literal) && (matters(!literal) || looks_out(meanings, literal))
            })
    }

    /// Has those who wait for its new label checked again, and if `all`, all who rely on it.
    pub fn notify(&mut self, number: u32, all: bool) {
        let individual = &mut self[number];
        let mut sources = std::mem::take(&mut individual.waiting);
        if all {
            sources.extend(individual.sources.drain(..).map(Some));
            sources.extend(std::mem::take(&mut individual.has_anonymous_source).then_some(None));
        }
        for source in sources {
            match source {
                Some(source) => self.enqueue(source),
                None => self.anonymous_are_stale = true,
            }
        }
    }

    /// The rigid literal that imposes `literal` on an individual.
    pub fn rigid(&mut self, logic: &mut Logic, name: Lit, literal: Lit) -> Lit {
        let rigid = rigid::at(logic, name, literal);
        if literal != Lit::TRUE && self.known.insert((name, literal)) {
            self[number(logic.meanings, name)].imposable.push((literal, rigid));
        }
        rigid
    }

    /// Imposes a literal on an individual, or else returns the literal that cannot be imposed: that
    /// one, or `true` if the individual is a pick that may not exist.
    pub fn impose(
        &mut self,
        logic: &mut Logic,
        name: Lit,
        literal: Lit,
    ) -> Result<Option<Lit>, Reason> {
        let existence = (!rigid::is_nominal(logic, name)).then_some(Lit::TRUE);
        for literal in existence.into_iter().chain([literal]) {
            let rigid = self.rigid(logic, name, literal);
            if !self.choices.grant(logic, rigid)? {
                return Ok(Some(literal));
            }
        }
        self.renew(number(logic.meanings, name));
        Ok(None)
    }
}
