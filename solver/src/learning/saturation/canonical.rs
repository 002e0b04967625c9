//! Builds the canonical model: a node for each set of seeds, and a link for each of its diamonds.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::label::{Halt, Workbench};
use super::nodes::{Address, Arrival, Cause, Entry, Link, NodeId, Nodes};
use super::rules::Rules;
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::label::Label;
use crate::learning::meaning::{Carried, Logic};
use crate::learning::request::Request;
use crate::normal::{Lit, Sym, Terms};
use crate::proof::Fact;

/// Sets of seeds can be exponentially many, where the search would reuse a world that has more.
const NODES_PER_TERM: usize = 2;
const SPARE_NODES: usize = 4096;

/// What the boxes of the base do along one symbol.
struct Crossing {
    /// The number of the request that has only what they carry.
    request: u32,
    /// What they ask of the source, each with the position of its box.
    back: Vec<(Lit, u32)>,
}

pub struct Canonical<'a> {
    pub logic: Logic<'a>,
    pub rules: Rules,
    pub nodes: Nodes,
    pub requests: Vec<Request>,
    pub arrivals: Vec<Arrival>,
    bench: Workbench,
    base_diamonds: Vec<Lit>,
    crossings: FxHashMap<Sym, Crossing>,
    /// New nodes are visited depth first, so that most find their successors finished. Later visits
    /// wait their turn, so that each takes up many changes at once.
    stack: Vec<NodeId>,
    queue: VecDeque<NodeId>,
    most_nodes: usize,
}

impl<'a> Canonical<'a> {
    pub fn new(mut logic: Logic<'a>, globals: &[Rule]) -> Result<Self, Halt> {
        let Context { terms, proof, .. } = &mut *logic.context;
        let (mut rules, mut facts) = Rules::new(globals, 2 * terms.len()).ok_or(Halt::Unsuited)?;
        facts.insert(0, rules.add(&[], Lit::TRUE, proof.whole(Lit::TRUE, &[]).step));
        let most_nodes = NODES_PER_TERM * terms.len() + SPARE_NODES;
        let (mut bench, mut nodes) = (Workbench::default(), Nodes::new());
        facts.into_iter().for_each(|rule| bench.add(rules.get(rule).then, Cause::Rule(rule)));
        bench.close(&mut logic, &mut rules)?;
        for &rule in &bench.waiting {
            if let Some(&missing) = rules.conditions(rule).iter().find(|&&l| !bench.has(l)) {
                rules.watch(rule, missing);
            }
        }
        let (base, base_diamonds) = (&mut nodes[NodeId::BASE], bench.diamonds.clone());
        (base.entries, base.boxes) = (bench.entries[..].into(), bench.boxes[..].into());
        base.refutation = bench.refutation;
        bench.clear(true);
        let (requests, arrivals, crossings, stack, queue) = Default::default();
        Ok(Canonical {
            logic,
            rules,
            nodes,
            requests,
            arrivals,
            bench,
            base_diamonds,
            crossings,
            stack,
            queue,
            most_nodes,
        })
    }

    /// The node of these literals. It is complete only after [`Canonical::finish`].
    pub fn root(&mut self, literals: &[Lit]) -> Result<NodeId, Halt> {
        if self.nodes[NodeId::BASE].refutation.is_some() {
            return Ok(NodeId::BASE);
        }
        let root = self.node(literals.to_vec());
        self.stack.extend((!self.nodes[root].is_started).then_some(root));
        while let Some(next) = self.stack.pop() {
            self.visit(next)?;
        }
        Ok(root)
    }

    pub fn finish(&mut self) -> Result<(), Halt> {
        while let Some(next) = self.stack.pop().or_else(|| self.queue.pop_front()) {
            self.visit(next)?;
        }
        Ok(())
    }

    fn node(&mut self, mut seeds: Vec<Lit>) -> NodeId {
        seeds.retain(|&seed| !self.bench.is_in_base(seed));
        seeds.sort_unstable();
        seeds.dedup();
        self.nodes.intern(&seeds)
    }

    /// Takes a node as far as its successors allow.
    fn visit(&mut self, id: NodeId) -> Result<(), Halt> {
        self.logic.context.budget.tick()?;
        let node = &mut self.nodes[id];
        if node.refutation.is_some() {
            return Ok(());
        }
        let (is_new, known_boxes) =
            (!std::mem::replace(&mut node.is_started, true), node.boxes.len());
        node.is_queued = false;
        self.bench.load(&node.entries, if is_new { 0 } else { node.entries.len() });
        self.bench.boxes.extend(&node.boxes);
        self.bench.waiting.extend(node.waiting.drain(..));
        if is_new {
            self.logic.context.budget.progress.worlds += 1;
            self.bench.diamonds.extend(&self.base_diamonds);
            self.announce(id);
        }
        let (mut linked_boxes, depth) = (known_boxes, self.stack.len());
        loop {
            self.bench.close(&mut self.logic, &mut self.rules)?;
            if self.bench.refutation.is_some() {
                break;
            }
            self.link(id, linked_boxes);
            linked_boxes = self.bench.boxes.len();
            if self.stack.len() > depth {
                // Its new successors go first.
                self.stack.insert(depth, id);
                self.nodes[id].is_queued = true;
                break;
            }
            self.take_up_successors(id);
            if self.bench.done == self.bench.entries.len() {
                break;
            }
        }
        let (node, bench) = (&mut self.nodes[id], &mut self.bench);
        node.entries.reserve_exact(bench.entries.len() - node.entries.len());
        node.entries.extend_from_slice(&bench.entries[node.entries.len()..]);
        node.boxes.extend_from_slice(&bench.boxes[known_boxes..]);
        node.waiting.extend_from_slice(&bench.waiting);
        node.refutation = bench.refutation;
        bench.clear(false);
        if node.boxes.len() > known_boxes || node.refutation.is_some() {
            self.nodes.queue_parents(id, &mut self.queue);
        }
        let numbers =
            self.rules.len().max(self.arrivals.len()).max(2 * self.logic.context.terms.len());
        if self.nodes.len() > self.most_nodes || numbers >= Entry::ROOM {
            Err(Halt::Unsuited)
        } else {
            Ok(())
        }
    }

    /// No automaton follows all the paths of a program whose inclusions are irregular. So whatever
    /// reaches a node along such a program gets a link of its own to it, by `seeds → [σ⁻]<σ>seeds`, and
    /// longer paths are made of those links. This is the composition rule of EL⁺.
    fn announce(&mut self, id: NodeId) {
        let Context { terms, proof, languages, .. } = &mut *self.logic.context;
        for &action in &languages.irregular {
            let (symbol, seeds) = (Sym::forward(action), Vec::from_iter(self.nodes[id].seeds()));
            let all = terms.and(seeds.clone());
            let reached = terms.step(symbol, all);
            let (back, trivial) = (
                terms.every_step(symbol.converse(), reached),
                proof.chain(&[!reached, reached], &[]),
            );
            let mut step = proof.modal(&[!all, back], trivial, !back);
            if seeds.len() != 1 {
                let facts = [proof.whole(all, &seeds), Fact::new(step, [!all, back])];
                step = proof
                    .derive(Vec::from_iter(seeds.iter().map(|&l| !l).chain([back])), &facts)
                    .step;
            }
            self.bench.add(back, Cause::Rule(self.rules.add(&seeds, back, step)));
        }
    }

    /// Links the new diamonds, and again those along which a box from `first_box` on carries something.
    fn link(&mut self, id: NodeId, first_box: usize) {
        let Canonical { logic, bench, nodes, .. } = self;
        for link in nodes[id].links.iter_mut().filter(|link| !link.is_outdated) {
            let symbol = logic.meanings.diamond(link.diamond).0;
            link.is_outdated = logic.meanings.has_boxes_along(symbol)
                && bench.boxes[first_box..]
                    .iter()
                    .any(|own| logic.carried(own.0, symbol).is_some());
            bench.diamonds.extend(link.is_outdated.then_some(link.diamond));
        }
        nodes[id].links.reserve(bench.diamonds.len());
        while let Some(diamond) = self.bench.diamonds.pop() {
            let (symbol, body) = self.logic.meanings.diamond(diamond);
            let request = self.request(symbol);
            let target = self.target(request, body);
            let links = &mut self.nodes[id].links;
            links.push(Link { diamond, target, request, boxes_seen: 0, is_outdated: false });
            if self.nodes.add_parent(target, id) && !self.nodes[target].is_started {
                self.stack.push(target);
            }
        }
    }

    /// The node of a diamond's body and of what a request carries.
    fn target(&mut self, request: u32, body: Lit) -> NodeId {
        let carried = &self.requests[request as usize].carried;
        if carried.is_empty() && !self.bench.is_in_base(body) {
            return self.nodes.intern(&[body]);
        }
        let mut seeds = Vec::from_iter(carried.iter().map(|c| c.body));
        // Otherwise the links that `announce` asks for would nest their seeds for ever.
        let Context { terms, languages, .. } = &*self.logic.context;
        seeds.retain(|&seed| languages.irregular.is_empty() || !is_conjunct(terms, seed, body));
        seeds.push(body);
        self.node(seeds)
    }

    /// The number of a request with what the node in hand carries along a symbol.
    fn request(&mut self, symbol: Sym) -> u32 {
        let Canonical { logic, bench, nodes, requests, crossings, .. } = self;
        let add = |requests: &mut Vec<Request>, mut carried: Vec<Carried>| {
            carried.retain(|carried| !bench.is_in_base(carried.body));
            carried.sort_by_key(|carried| carried.body);
            carried.dedup_by_key(|carried| carried.body);
            let mut request = Request::bare(Label::default(), vec![symbol]);
            request.carried = carried;
            requests.push(request);
            requests.len() as u32 - 1
        };
        let shared = crossings.entry(symbol).or_insert_with(|| {
            let boxes = &nodes[NodeId::BASE].boxes;
            let request = add(
                requests,
                boxes.iter().filter_map(|own| logic.carried(own.0, symbol)).collect(),
            );
            let back = |&(owner, position)| {
                Some((logic.carried(owner, symbol.converse())?.body, position))
            };
            Crossing { request, back: boxes.iter().filter_map(back).collect() }
        });
        let boxes = if logic.meanings.has_boxes_along(symbol) { &bench.boxes[..] } else { &[] };
        let own = Vec::from_iter(boxes.iter().filter_map(|own| logic.carried(own.0, symbol)));
        if own.is_empty() {
            return shared.request;
        }
        let carried = [&requests[shared.request as usize].carried[..], &own].concat();
        add(requests, carried)
    }

    /// Adds what the successors' converse boxes ask of the node in hand.
    fn take_up_successors(&mut self, id: NodeId) {
        let Canonical { logic, bench, nodes, crossings, arrivals, .. } = self;
        let mut links = std::mem::take(&mut nodes[id].links);
        for (link, number) in links.iter_mut().zip(0..).filter(|(link, _)| !link.is_outdated) {
            let mut take_up = |literal, node, position| {
                if !bench.has(literal) {
                    bench.add(literal, Cause::Successor(arrivals.len() as u32));
                    arrivals.push(Arrival { link: number, from: Address { node, position } });
                }
            };
            let (target, symbol) = (&nodes[link.target], logic.meanings.diamond(link.diamond).0);
            if let Some(position) = target.refutation {
                take_up(Lit::FALSE, link.target, position);
            }
            if link.boxes_seen == 0 {
                let back = crossings[&symbol].back.iter();
                back.for_each(|&(body, position)| take_up(body, NodeId::BASE, position));
            }
            for &(owner, position) in &target.boxes[link.boxes_seen as usize..] {
                if let Some(carried) = logic.carried(owner, symbol.converse()) {
                    take_up(carried.body, link.target, position);
                }
            }
            link.boxes_seen = target.boxes.len() as u32;
        }
        nodes[id].links = links;
    }
}

fn is_conjunct(terms: &Terms, part: Lit, whole: Lit) -> bool {
    let mut seen = vec![whole];
    for position in 0.. {
        let Some(&next) = seen.get(position) else { break };
        for &inner in terms.conjuncts(&next) {
            seen.extend((!seen.contains(&inner)).then_some(inner));
        }
    }
    seen.contains(&part)
}
