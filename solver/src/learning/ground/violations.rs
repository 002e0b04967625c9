//! Finds the instances that an assignment breaks.
//!
//! A name that equals an older one passes all that it holds to that one. The others are the *worlds*.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::instance::{At, Instance, Why};
use super::state::Clauses;
use crate::Reason;
use crate::learning::counting::{Cap, cell};
use crate::learning::individuals::nearness;
use crate::learning::meaning::{Kind, Logic};
use crate::normal::Lit;

/// What is both mentioned and true, at the names that have a world.
pub struct Assignment {
    held: FxHashSet<At>,
    labels: BTreeMap<Lit, Vec<Lit>>,
    /// The names that equal an older one, each with the oldest.
    elders: BTreeMap<Lit, Lit>,
}

impl Assignment {
    pub fn new(logic: &mut Logic, clauses: &Clauses) -> Assignment {
        logic.meanings.meet(&logic.context.terms);
        let true_ones = clauses.mentioned.iter().filter(|pair| clauses.solver.is_true(*pair.1));
        let true_ones = Vec::from_iter(true_ones.map(|pair| *pair.0));
        let existing = true_ones.iter().filter(|at| at.literal == Lit::TRUE);
        let mut labels = BTreeMap::from_iter(existing.map(|at| (at.name, Vec::new())));
        let (mut held, mut elders) = (FxHashSet::default(), BTreeMap::new());
        for at in true_ones {
            let other = at.as_edge(logic).map_or(at.literal, |edge| edge.1);
            let is_void =
                logic.meanings.individual(other).is_some() && !labels.contains_key(&other);
            if at.literal < at.name && labels.contains_key(&at.literal) {
                let elder = elders.entry(at.name).or_insert(at.literal);
                *elder = at.literal.min(*elder);
            }
            if let Some(label) = labels.get_mut(&at.name).filter(|_| !is_void) {
                label.push(at.literal);
                held.insert(at);
            }
        }
        Assignment { held, labels, elders }
    }

    fn is_world(&self, name: Lit) -> bool {
        !self.elders.contains_key(&name)
    }

    /// The broken instances about the names that there are.
    pub fn violations(&self, logic: &mut Logic) -> Result<Vec<Instance>, Reason> {
        let mut found = Vec::new();
        for (&name, label) in &self.labels {
            let mut due = Vec::new();
            for &other in label.iter().filter(|other| self.labels.contains_key(other)) {
                let (there, back) = (At::new(name, other), At::new(other, name));
                due.push(Instance::new([name, other], [there], back, Why::Naming));
            }
            match self.elders.get(&name) {
                Some(&elder) => due.extend(label.iter().map(|&literal| {
                    let ifs = [At::new(name, elder), At::new(name, literal)];
                    Instance::new([name, elder], ifs, At::new(elder, literal), Why::Naming)
                })),
                None => self.at_world(logic, name, &mut due)?,
            }
            due.retain(|instance| !instance.thens.iter().any(|then| self.held.contains(then)));
            found.append(&mut due);
        }
        Ok(found)
    }

    /// Adds instances whose conditions hold, about the edges of one world.
    fn at_world(
        &self,
        logic: &mut Logic,
        name: Lit,
        due: &mut Vec<Instance>,
    ) -> Result<(), Reason> {
        let (label, mut neighbours) = (&self.labels[&name], Vec::new());
        for symbol in logic.context.edges.reflexive.clone() {
            let (own, same) = (At::edge(logic, name, symbol, name), logic.context.terms.same());
            due.push(Instance::new([name; 2], [], own, Why::Inclusion(same)));
        }
        for edge in label.iter().map(|&literal| At::new(name, literal)) {
            let Some((symbol, to)) = edge.as_edge(logic) else { continue };
            logic.context.budget.tick()?;
            let (pair, back) = ([name, to], At::edge(logic, to, symbol.converse(), name));
            due.push(Instance::new(pair, [edge], back, Why::Naming));
            if !self.is_world(to) {
                continue;
            }
            neighbours.push(to);
            for above in logic.context.edges.above(symbol).to_vec() {
                let why = Why::Inclusion(logic.context.terms.edge(symbol));
                due.push(Instance::new(pair, [edge], At::edge(logic, name, above, to), why));
            }
            for carried in label.iter().filter_map(|&owner| logic.carried(owner, symbol)) {
                let (ifs, then) = ([At::new(name, carried.owner), edge], At::new(to, carried.body));
                due.push(Instance::new(pair, ifs, then, Why::Box(carried)));
            }
        }
        neighbours.sort_unstable();
        neighbours.dedup();
        for &literal in label {
            if logic.kind(literal) == Kind::Cap {
                due.extend(self.crowd(logic, At::new(name, literal), &neighbours));
            }
        }
        Ok(())
    }

    /// Where a cap counts too many worlds: that one of them is outside it, or that two are the same.
    fn crowd(&self, logic: &mut Logic, own: At, neighbours: &[Lit]) -> Option<Instance> {
        let cap = Cap::new(&logic.context.terms, own.literal);
        let (mut ifs, mut thens, mut members) = (vec![own], Vec::new(), Vec::new());
        for &to in neighbours {
            let links = cap.links.iter().map(|&link| At::between(logic, own.name, link, to));
            let links = Vec::from_iter(links);
            let outside = cap.qualifier.map(|inside| At::between(logic, own.name, !inside, to));
            let is_outside = outside.is_some_and(|at| self.held.contains(&at));
            if is_outside || !links.iter().all(|link| self.held.contains(link)) {
                continue;
            }
            ifs.extend(links.into_iter().chain([At::exists(to)]));
            thens.extend(outside);
            members.push(to);
            if members.len() as u64 > cap.most {
                for (position, &later) in members.iter().enumerate() {
                    thens.extend(members[..position].iter().map(|&other| At::new(later, other)));
                }
                let why = Why::Cap(own.literal, members);
                return Some(Instance { pair: [own.name; 2], ifs, thens, why });
            }
        }
        None
    }

    /// Names one neighbour for each demand that is not `served` yet, and a target for each eventuality.
    /// The other neighbours are a new demand.
    pub fn new_neighbours(&self, logic: &mut Logic, served: &mut FxHashSet<At>) -> Vec<Instance> {
        let mut due = Vec::new();
        for (&name, label) in self.labels.iter().filter(|pair| self.is_world(*pair.0)) {
            for demand in label.iter().map(|&literal| At::new(name, literal)) {
                // Which path leads there is left open, so this may miss a refutation.
                if let Some((.., target)) = logic.context.terms.as_reach(demand.literal)
                    && demand.literal.is_positive()
                    && served.insert(demand)
                {
                    let pick = logic.context.terms.pick(target);
                    due.push(Instance::new([name; 2], [demand], At::exists(pick), Why::Reached));
                    due.push(Instance::at_pick(logic.context, target));
                }
                let is_demand =
                    matches!(logic.kind(demand.literal), Kind::Diamond(..) | Kind::Count);
                if !is_demand || demand.as_edge(logic).is_some() || !served.insert(demand) {
                    continue;
                }
                let (least, mut parts) = cell::demanded(&mut logic.context.terms, demand.literal);
                let body = cell::body(&mut logic.context.terms, demand.literal);
                let near = nearness(logic, name, body).0;
                let pick = logic.context.terms.pick(near);
                due.push(Instance::new([name; 2], [demand], At::exists(pick), Why::Picked));
                for &part in &parts {
                    let then = At::between(logic, name, part, pick);
                    due.push(Instance::new([name, pick], [], then, Why::Neighbour(body)));
                }
                if least > 1 {
                    parts.push(logic.swap(!pick));
                    let others = logic.context.terms.and(parts);
                    let rest = At::new(name, logic.context.terms.count(least - 1, others));
                    due.push(Instance::new([name, pick], [demand], rest, Why::Rest));
                }
            }
        }
        due
    }
}
