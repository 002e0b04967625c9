//! Regions: the sets of worlds at which literals are asked. Equal ones share the work of stepping on.

use std::rc::Rc;

use cpdl_formats::Stop;
use cpdl_formats::interner::{Anchor, Anchored, Interner};
use rustc_hash::FxHashMap;

use super::count::Hop;
use super::graph::Graph;
use super::paths::Searcher;
use super::relations::{Program, Relations};
use super::set::Set;
use crate::error::Fault;
use crate::terms::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region(u32);

pub const EVERYWHERE: Region = Region(0);

#[derive(PartialEq, Eq, Hash)]
struct Departure(Region, Symbol);

impl Anchored for Departure {
    fn anchor(&self) -> Option<Anchor> {
        Some(Anchor::Name(self.0.0 as usize))
    }
}

impl Anchored for Set {
    fn anchor(&self) -> Option<Anchor> {
        self.worlds().next().map(|world| Anchor::Name(world as usize))
    }
}

pub struct Regions<'a> {
    pub graph: &'a Graph,
    pub relations: Relations<'a>,
    pub searcher: Searcher<'a>,
    /// None is negated.
    sets: Interner<Set>,
    departures: Interner<Departure>,
    /// The result of each departure.
    hops: Vec<(Rc<Hop>, Region)>,
    areas: FxHashMap<(Region, Program, u32), Region>,
}

impl<'a> Regions<'a> {
    pub fn new(graph: &'a Graph, relations: Relations<'a>, stop: &'a Stop) -> Self {
        let (searcher, mut sets) = (Searcher::new(graph, stop), Interner::default());
        sets.insert(graph.everywhere.clone());
        let (departures, hops, areas) = Default::default();
        Regions { graph, relations, searcher, sets, departures, hops, areas }
    }

    pub fn worlds(&self, region: Region) -> &Set {
        &self.sets[region.0 as usize]
    }

    pub fn add(&mut self, worlds: Set) -> Region {
        Region(self.sets.insert(worlds).0 as u32)
    }

    pub fn union(&mut self, mut regions: Vec<Region>) -> Region {
        regions.sort_unstable();
        regions.dedup();
        match regions[..] {
            [only] | [only @ EVERYWHERE, ..] => only,
            _ => self.add(Set::union(regions.iter().map(|&region| self.worlds(region)))),
        }
    }

    /// The near edges of a symbol that leave a region, and a region that has their targets.
    pub fn hop(&mut self, region: Region, symbol: Symbol) -> (Rc<Hop>, Region) {
        if let (known, false) = self.departures.insert(Departure(region, symbol)) {
            return self.hops[known].clone();
        }
        let hop = Rc::new(Hop::new(self.graph, self.relations.near(symbol), self.worlds(region)));
        let targets = if region == EVERYWHERE { region } else { self.add(hop.targets.clone()) };
        self.hops.push((hop.clone(), targets));
        (hop, targets)
    }

    /// A region that has every world on the program's paths from this region and this state.
    pub fn area(&mut self, region: Region, program: Program, start: u32) -> Result<Region, Fault> {
        if region == EVERYWHERE {
            return Ok(region);
        }
        if let Some(&known) = self.areas.get(&(region, program, start)) {
            return Ok(known);
        }
        let route = self.relations.route(program)?;
        let worlds = self.searcher.area(&route, start, &self.sets[region.0 as usize])?;
        // Rounding up costs at most twice the work, and saves every search for an area within it.
        let is_large = 2 * worlds.count() > self.graph.len();
        let area = if is_large { EVERYWHERE } else { self.add(worlds) };
        self.areas.insert((region, program, start), area);
        Ok(area)
    }
}
