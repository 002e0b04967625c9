//! Turns the causes of a literal into lemmas. Only what an answer needs is ever proved.

use rustc_hash::{FxHashMap, FxHashSet};

use super::canonical::Canonical;
use super::nodes::{Address, Arrival, Cause, NodeId};
use crate::Reason;
use crate::learning::cdcl::Rule;
use crate::learning::lift::lift;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};

pub struct Prover {
    /// By literal: its position in the base.
    base: FxHashMap<Lit, u32>,
    /// Each says that some of the node's seeds imply the literal.
    facts: FxHashMap<Address, Fact>,
    /// For a literal that came from a successor: the rule that brought it.
    lifted: FxHashMap<Address, Rule>,
}

impl Prover {
    pub fn new(model: &Canonical) -> Prover {
        let base = model.nodes[NodeId::BASE].entries.iter().map(|entry| entry.literal).zip(0..);
        Prover { base: base.collect(), facts: FxHashMap::default(), lifted: FxHashMap::default() }
    }

    /// The clause of the literal at this address, unless it is `false`, and of negated seeds.
    pub fn prove(&mut self, model: &mut Canonical, goal: Address) -> Result<StepId, Reason> {
        let entries = &model.nodes[goal.node].entries;
        if let Cause::Rule(rule) = entries[goal.position as usize].cause()
            && entries[goal.position as usize].literal != Lit::FALSE
            && model.rules.conditions(rule).iter().copied().eq(model.nodes[goal.node].seeds())
        {
            return Ok(model.rules.get(rule).step);
        }
        let mut pending = vec![goal];
        while let Some(&address) = pending.last() {
            model.logic.context.budget.tick()?;
            if self.facts.contains_key(&address) {
                pending.pop();
            } else if let Some(fact) = self.derive(model, address, &mut pending) {
                self.facts.insert(address, fact);
            }
        }
        Ok(self.facts[&goal].step)
    }

    /// One propositional step inside a node. If it lacks facts about other nodes, they join `missing`.
    fn derive(
        &mut self,
        model: &mut Canonical,
        goal: Address,
        missing: &mut Vec<Address>,
    ) -> Option<Fact> {
        let Canonical { logic, rules, nodes, requests, arrivals, .. } = model;
        let (node, before) = (&nodes[goal.node], missing.len());
        let conclusion = node.entries[goal.position as usize].literal;
        let (mut clause, mut hints) = (Vec::new(), Vec::new());
        let mut wanted = FxHashSet::from_iter([conclusion]);
        if conclusion != Lit::FALSE {
            clause.push(conclusion);
        } else {
            wanted.insert(Lit::TRUE);
        }
        // A literal comes after its causes, so one pass backwards finds them all.
        for position in (0..=goal.position).rev() {
            let (entry, address) = (node.entries[position as usize], Address { position, ..goal });
            if !wanted.remove(&entry.literal) {
                continue;
            }
            match entry.cause() {
                Cause::Seed => clause.push(!entry.literal),
                Cause::Clash(literal) => wanted.extend([literal, !literal]),
                Cause::Rule(rule) => {
                    hints.push(rules.get(rule).step);
                    wanted.extend(rules.conditions(rule));
                }
                Cause::Successor(arrival) => {
                    let Arrival { link, from: source } = arrivals[arrival as usize];
                    let Some(core) = self.facts.get(&source) else {
                        missing.push(source);
                        continue;
                    };
                    let lemma = self.lifted.entry(address).or_insert_with(|| {
                        let link = node.links[link as usize];
                        let body = logic.meanings.diamond(link.diamond).1;
                        lift(logic, &requests[link.request as usize], link.diamond, body, core)
                    });
                    hints.push(lemma.step);
                    wanted.extend(&lemma.ifs);
                }
            }
        }
        let mut in_base = Vec::from_iter(wanted.iter().map(|literal| self.base[literal]));
        in_base.sort_unstable();
        for address in in_base.into_iter().map(|position| Address { node: NodeId::BASE, position })
        {
            match self.facts.get(&address) {
                Some(fact) => hints.push(fact.step),
                None => missing.push(address),
            }
        }
        hints.reverse();
        (missing.len() == before)
            .then(|| Fact::new(logic.context.proof.chain(&clause, &hints), clause))
    }
}
