//! Follows the paths of automata through the graph.

use cpdl_formats::Stop;
use cpdl_formats::certificate::State;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Edge, Graph, Kind};
use super::set::{Set, Word, World};
use crate::error::Fault;
use crate::terms::{Literal, Symbol, TRUE};

/// Bounds the bits of a search: one for each world and state.
const MAX_PAIRS: u64 = 1 << 34;

/// A state of an automaton, at a world.
type Pair = (u32, World);

/// An automaton over the listed edges, ready to be followed either way. Each state's steps are in order.
pub struct Route {
    forward: Vec<State>,
    /// The same states, with every transition turned round.
    backward: Vec<State>,
    accepting: Vec<u32>,
}

impl Route {
    pub fn new(mut forward: Vec<State>) -> Route {
        let (mut backward, mut accepting) = (vec![State::default(); forward.len()], Vec::new());
        for (state, p) in forward.iter().zip(0..) {
            accepting.extend(state.accepting.then_some(p));
            state.tests.iter().for_each(|&(test, q)| backward[q as usize].tests.push((test, p)));
            state.steps.iter().for_each(|&(x, q)| backward[q as usize].steps.push((-x, p)));
        }
        forward.iter_mut().chain(&mut backward).for_each(|state| state.steps.sort_unstable());
        Route { forward, backward, accepting }
    }
}

/// Which paths of a folded model count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    /// Those that some copy may have.
    Possible,
    /// Those that every copy has, and that never go up to a parent.
    Downward,
    /// Those, and also the ways up that succeed whichever the parent is.
    Sure,
}

/// What `<A,q>l` asks for.
pub struct Goal<'a> {
    pub route: &'a Route,
    pub start: u32,
    /// Where `l` holds.
    pub then: &'a Set,
    /// Whether a test holds at a world.
    pub passes: &'a dyn Fn(Literal, World) -> bool,
    /// The search keeps to these worlds.
    pub area: &'a Set,
}

/// The worlds that a search reached in each state.
struct Reached(FxHashMap<u32, Set>);

impl Reached {
    fn has(&self, (state, world): Pair) -> bool {
        self.0.get(&state).is_some_and(|worlds| worlds.contains(world))
    }

    fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.0.iter().flat_map(|(&state, worlds)| worlds.worlds().map(move |world| (state, world)))
    }
}

pub struct Searcher<'a> {
    graph: &'a Graph,
    stop: &'a Stop,
    /// A bit for each state and world. A search clears what it set, so it costs only what it visits.
    seen: Vec<u64>,
}

impl<'a> Searcher<'a> {
    pub fn new(graph: &'a Graph, stop: &'a Stop) -> Self {
        Searcher { graph, stop, seen: Vec::new() }
    }

    /// Every world that a run from one of these worlds may visit.
    pub fn area(&mut self, route: &Route, start: u32, from: &Set) -> Result<Set, Fault> {
        let seeds = from.worlds().map(|world| (start, world));
        Ok(Set::union(self.search(&route.forward, seeds, |_| true, |_, _| true)?.0.values()))
    }

    /// The ends of the accepted paths from a world, along the edges that are to be followed.
    pub fn ends(
        &mut self,
        route: &Route,
        from: World,
        follows: impl FnMut(&Edge) -> bool,
    ) -> Result<Set, Fault> {
        let Reached(reached) = self.search(&route.forward, [(0, from)], follows, |_, _| true)?;
        let accepted = reached.iter().filter(|&(&q, _)| route.forward[q as usize].accepting);
        Ok(Set::union(accepted.map(|(_, worlds)| worlds)))
    }

    /// The worlds from which one of these paths meets the goal.
    pub fn starts(&mut self, goal: &Goal, paths: Paths) -> Result<Set, Fault> {
        let ends = goal.then.and(goal.area);
        let accepted =
            goal.route.accepting.iter().flat_map(|&q| ends.worlds().map(move |w| (q, w)));
        let mut seeds: Vec<Pair> = accepted.collect();
        let mut found = self.search_back(goal, &seeds, paths == Paths::Possible)?;
        if paths == Paths::Sure && self.graph.is_folded {
            let possible = self.search_back(goal, &seeds, true)?;
            loop {
                let open = possible.pairs().filter(|&pair| !found.has(pair));
                let climbers = self.climbers(goal, open.collect(), &found)?;
                if climbers.is_empty() {
                    break;
                }
                seeds.extend(climbers);
                found = self.search_back(goal, &seeds, false)?;
            }
        }
        Ok(found.0.remove(&goal.start).unwrap_or_default())
    }

    fn search_back(
        &mut self,
        goal: &Goal,
        seeds: &[Pair],
        may_go_up: bool,
    ) -> Result<Reached, Fault> {
        let is_whole = *goal.area == self.graph.everywhere;
        // An edge to a child, taken backwards, is a step up.
        let follows = |edge: &Edge| {
            (may_go_up || !matches!(edge.kind, Kind::Child(_)))
                && (is_whole || goal.area.contains(edge.to))
        };
        self.search(&goal.route.backward, seeds.iter().copied(), follows, goal.passes)
    }

    /// The largest set of `open` pairs that each step up, through every parent, into that set or into
    /// `found`. Every copy has finitely many ancestors, so such steps end in `found`.
    fn climbers(
        &self,
        goal: &Goal,
        mut open: Vec<Pair>,
        found: &Reached,
    ) -> Result<Vec<Pair>, Fault> {
        // Parents mostly have lower numbers, so in this order a failure spreads in one round.
        open.sort_unstable_by_key(|&(state, world)| (world, state));
        open.retain(|&(_, world)| self.graph.is_copied[world as usize]);
        let mut kept: FxHashSet<Pair> = open.iter().copied().collect();
        loop {
            for pair in &open {
                self.stop.poll()?;
                if !self.climbs(goal, *pair, |next| kept.contains(&next) || found.has(next)) {
                    kept.remove(pair);
                }
            }
            if kept.len() == open.len() {
                return Ok(open);
            }
            open.retain(|pair| kept.contains(pair));
        }
    }

    /// Whether, for each parent, some tests and then one step up lead to a pair that is good.
    fn climbs(&self, goal: &Goal, (state, world): Pair, is_good: impl Fn(Pair) -> bool) -> bool {
        let (mut seen, mut pending) = (FxHashSet::from_iter([state]), vec![state]);
        let mut links = FxHashSet::default();
        while let Some(p) = pending.pop() {
            let State { tests, steps, .. } = &goal.route.forward[p as usize];
            let passed = tests.iter().filter(|test| test.0 == TRUE || (goal.passes)(test.0, world));
            pending.extend(passed.map(|test| test.1).filter(|&q| seen.insert(q)));
            for_each_move(self.graph, world, steps, |edge, q| {
                if matches!(edge.kind, Kind::Parent(_)) && is_good((q, edge.to)) {
                    links.insert(edge.kind);
                }
            });
        }
        links.len() == self.graph.parents[world as usize] as usize
    }

    fn search(
        &mut self,
        states: &[State],
        seeds: impl IntoIterator<Item = Pair>,
        mut follows: impl FnMut(&Edge) -> bool,
        passes: impl Fn(Literal, World) -> bool,
    ) -> Result<Reached, Fault> {
        if states.len() as u64 * self.graph.len() as u64 > MAX_PAIRS {
            return Err(Fault::Limit("more than 2^34 pairs of a world and an automaton's state"));
        }
        let width = self.graph.len().div_ceil(64);
        if self.seen.len() < states.len() * width {
            self.seen = vec![0; states.len() * width];
        }
        let mut touched = Vec::new();
        let mut is_new = |&(q, world): &Pair| {
            let word = &mut self.seen[q as usize * width + world as usize / 64];
            let before = *word;
            touched.extend((before == 0).then_some((q, world / 64)));
            *word |= 1 << (world % 64);
            *word != before
        };
        let mut pending: Vec<Pair> = seeds.into_iter().filter(&mut is_new).collect();
        while let Some((p, world)) = pending.pop() {
            self.stop.poll()?;
            let State { tests, steps, .. } = &states[p as usize];
            let passed = tests.iter().filter(|test| test.0 == TRUE || passes(test.0, world));
            pending.extend(passed.map(|test| (test.1, world)).filter(&mut is_new));
            for_each_move(self.graph, world, steps, |edge, q| {
                if follows(edge) && is_new(&(q, edge.to)) {
                    pending.push((q, edge.to));
                }
            });
        }
        touched.sort_unstable();
        let mut take = |&(q, index): &(u32, u32)| Word {
            index,
            bits: std::mem::take(&mut self.seen[q as usize * width + index as usize]),
        };
        let rows = touched.chunk_by(|x, y| x.0 == y.0);
        Ok(Reached(
            rows.map(|row| (row[0].0, Set::of_words(row.iter().map(&mut take).collect())))
                .collect(),
        ))
    }
}

/// Visits each edge of a world that one of these steps can take, with the step's target.
#[inline]
fn for_each_move(
    graph: &Graph,
    world: World,
    mut steps: &[(Symbol, u32)],
    mut visit: impl FnMut(&Edge, u32),
) {
    let range = steps.first().zip(steps.last()).map(|(least, most)| (least.0, most.0));
    for edge in graph.edges_around(world, range) {
        if steps.first().is_some_and(|step| step.0 < edge.symbol) {
            steps = &steps[steps.partition_point(|step| step.0 < edge.symbol)..];
        }
        for step in steps.iter().take_while(|step| step.0 == edge.symbol) {
            visit(edge, step.1);
        }
    }
}
