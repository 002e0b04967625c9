//! Which neighbours a label needs. A plan depends on the label alone, so it is made again when wanted.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::argument::{Argument, rule};
use super::bundle::{Bundle, Target};
use super::cell;
use super::facts::{self, Unique};
use crate::learning::cdcl::Rule;
use crate::learning::label::{Base, Label};
use crate::learning::meaning::{Kind, Logic};
use crate::normal::{Lit, Sym, Term, Terms};

/// A bound on the neighbours that have a cell.
#[derive(Clone, Debug)]
pub struct Cap {
    pub literal: Lit,
    pub most: u64,
    pub body: Lit,
    /// The edges of the cell, and `same`.
    pub links: Vec<Lit>,
    /// The rest of the cell: what a neighbour must have to be counted.
    pub qualifier: Option<Lit>,
}

impl Cap {
    pub fn new(terms: &Terms, literal: Lit) -> Cap {
        let (too_many, body) = terms.counted(literal);
        let (links, rest): (Vec<Lit>, Vec<Lit>) =
            terms.conjuncts(&body).iter().partition(|&&part| terms.is_link(part));
        Cap { literal, most: too_many - 1, body, links, qualifier: rest.first().copied() }
    }

    /// Whether every neighbour with this closed cell is counted.
    pub fn counts(&self, cell: &[Lit]) -> bool {
        cell::has_all(cell, &self.links) && self.qualifier.is_none_or(|part| cell::has(cell, part))
    }

    /// Whether a neighbour with this closed cell can be counted.
    pub fn may_count(&self, cell: &[Lit]) -> bool {
        let is_open = |qualifier: Lit| qualifier != Lit::FALSE && !cell::has(cell, !qualifier);
        cell::has_all(cell, &self.links) && self.qualifier.is_none_or(is_open)
    }
}

#[derive(Default)]
pub struct Plan {
    /// The diamonds that no cap comes near. Each gets a child of its own.
    pub plain: Vec<Lit>,
    /// The most specific first.
    pub bundles: Vec<Bundle>,
    /// The caps that the demands could break.
    pub caps: Vec<Cap>,
    /// What the label says of the pair of the world and its parent, in order.
    pub parent: Vec<Lit>,
    /// Whether some demand is for more than one neighbour.
    pub needs_several: bool,
}

impl Plan {
    pub fn children(&self) -> impl Iterator<Item = &Bundle> {
        self.bundles.iter().filter(|bundle| bundle.target == Target::Children)
    }

    pub fn named(&self) -> impl Iterator<Item = (&Bundle, Lit)> {
        self.bundles.iter().filter_map(|bundle| match bundle.target {
            Target::Individual(name) => Some((bundle, name)),
            Target::Children | Target::Itself => None,
        })
    }
}

/// The demands and the caps that every world has.
pub struct Planner {
    demands: Vec<Lit>,
    /// By each symbol in their cells.
    caps: FxHashMap<Sym, Vec<Lit>>,
}

impl Planner {
    pub fn new(logic: &mut Logic, base: &Base) -> Planner {
        let mut planner = Planner { demands: Vec::new(), caps: FxHashMap::default() };
        for &literal in base.literals() {
            match logic.kind(literal) {
                Kind::Diamond(..) | Kind::Count => planner.demands.push(literal),
                Kind::Cap => {
                    let terms = &logic.context.terms;
                    for symbol in cell::symbols(terms, &Cap::new(terms, literal).links) {
                        planner.caps.entry(symbol).or_default().push(literal);
                    }
                }
                _ => {}
            }
        }
        planner
    }

    pub fn demands(&self) -> &[Lit] {
        &self.demands
    }

    /// The caps of every world that mention the symbol.
    pub fn caps_on(&self, symbol: Sym) -> &[Lit] {
        self.caps.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The plan, or lemmas that the label breaks.
    pub fn plan(&self, logic: &mut Logic, label: &Label) -> Result<Plan, Vec<Rule>> {
        let (mut plan, mut demands, mut caps) = (Plan::default(), self.demands.clone(), Vec::new());
        for &literal in label.iter() {
            match logic.meanings.kind(literal) {
                Kind::Diamond(..) | Kind::Count => demands.push(literal),
                Kind::Cap => caps.push(literal),
                Kind::Link | Kind::Parent(_) => plan.parent.push(literal),
                _ => {}
            }
        }
        plan.caps = self.near_caps(logic, &demands, &plan.parent, caps);
        let Logic { context, meanings } = logic;
        let links = plan.caps.iter().flat_map(|cap| &cap.links);
        let near: FxHashSet<Sym> = links.filter_map(|&link| context.terms.as_edge(link)).collect();
        let is_plain = |demand: &Lit| {
            let Kind::Diamond(symbol, body) = meanings.kind(*demand) else { return false };
            meanings.individual(body).is_none()
                && !context.edges.above(symbol).iter().any(|above| near.contains(above))
        };
        (plan.plain, demands) = demands.into_iter().partition(is_plain);
        plan.plain.sort_unstable_by_key(|&diamond| (meanings.diamond(diamond).0, diamond));
        if !demands.is_empty() {
            let bundles: Vec<_> =
                demands.into_iter().map(|demand| Bundle::of(logic, demand)).collect();
            plan.needs_several = bundles.iter().any(|bundle| bundle.least > 1);
            plan.bundles = group(logic, bundles, &plan)?;
            serve(&mut plan);
        }
        serve_plain(logic, &mut plan);
        Ok(plan)
    }

    /// The caps that would break if each demand had neighbours of its own.
    fn near_caps(
        &self,
        logic: &mut Logic,
        demands: &[Lit],
        parent: &[Lit],
        mut caps: Vec<Lit>,
    ) -> Vec<Cap> {
        let (terms, edges) = (&logic.context.terms, &logic.context.edges);
        let (mut loads, mut has_loop) = (FxHashMap::<Sym, u64>::default(), false);
        let mut add = |symbols: &[Sym], number: u64| {
            for &symbol in symbols {
                let load = loads.entry(symbol).or_default();
                *load = load.saturating_add(number);
            }
        };
        let mut own = Vec::new();
        for &demand in demands {
            match *terms.get(demand) {
                Term::Step(symbol, _) => own.push((symbol, 1)),
                _ => {
                    let (least, body) = terms.counted(demand);
                    let parts = terms.conjuncts(&body);
                    has_loop |= cell::is_loop(terms, parts);
                    own.extend(parts.iter().filter_map(|&l| terms.as_edge(l)).map(|s| (s, least)));
                }
            }
        }
        for (symbol, least) in own {
            add(edges.above(symbol), least);
            // A demand may end up on the loop, which runs both ways.
            add(if has_loop { edges.above(symbol.converse()) } else { &[] }, 1);
        }
        add(if has_loop { &edges.reflexive } else { &[] }, 1);
        add(&cell::symbols(terms, parent), 1);
        caps.extend(loads.keys().flat_map(|&symbol| self.caps_on(symbol)));
        caps.sort_unstable();
        caps.dedup();
        caps.retain(|&cap| {
            let (too_many, body) = terms.counted(cap);
            terms.conjuncts(&body).iter().all(|&part| match *terms.get(part) {
                Term::Edge(symbol) => loads.get(&symbol).is_some_and(|&load| load >= too_many),
                Term::Same => has_loop,
                _ => true,
            })
        });
        caps.into_iter().map(|cap| Cap::new(terms, cap)).collect()
    }
}

/// Joins the demands that lie in one cap of one, or that name the same neighbour.
fn group(logic: &mut Logic, single: Vec<Bundle>, plan: &Plan) -> Result<Vec<Bundle>, Vec<Rule>> {
    let (mut members, mut lemmas) = (Vec::new(), Vec::new());
    for (position, bundle) in single.iter().enumerate() {
        let singular = bundle.written.iter().filter(|&&literal| cell::is_singular(logic, literal));
        let mut bounds: Vec<_> = singular.map(|&body| (Unique { body, cap: None }, None)).collect();
        let caps = plan.caps.iter().filter(|cap| cap.most == 1 && cap.counts(&bundle.cell));
        bounds
            .extend(caps.map(|cap| (Unique { body: cap.body, cap: Some(cap.literal) }, Some(cap))));
        for (unique, cap) in bounds {
            if bundle.least > 1 {
                return Err(vec![too_many(logic, bundle, unique)]);
            }
            members.push((unique, position));
            if cap.map_or(cell::has(&plan.parent, unique.body), |cap| cap.may_count(&plan.parent)) {
                lemmas.extend(merge_with_parent(logic, bundle, (unique, cap), &plan.parent));
            }
        }
    }
    if !lemmas.is_empty() {
        return Err(lemmas);
    }
    members.sort_unstable();
    let ties = || members.chunk_by(|one, next| one.0 == next.0).filter(|tie| tie.len() > 1);
    let mut bundles: Vec<Option<Bundle>> = single.into_iter().map(Some).collect();
    if ties().next().is_some() {
        let mut groups = UnionFind::<usize>::new(bundles.len());
        ties().flat_map(|tie| tie.windows(2)).for_each(|two| _ = groups.union(two[0].1, two[1].1));
        let leads: Vec<Lit> = bundles.iter().flatten().map(|bundle| bundle.lead).collect();
        for &(unique, position) in ties().flatten() {
            let first = groups.find_mut(position);
            let other = bundles[position].take_if(|_| position != first);
            let group = bundles[first].as_mut().expect("the first of a group stays");
            group.written.extend(other.into_iter().flat_map(|other| other.written));
            group.joints.push((leads[position], unique));
        }
    }
    let mut bundles: Vec<Bundle> = bundles.into_iter().flatten().collect();
    for bundle in &mut bundles {
        if !bundle.joints.is_empty() {
            bundle.complete(logic);
        }
        if bundle.cell.windows(2).any(|two| two[0] == !two[1]) {
            let mut argument = bundle.argument(logic);
            bundle.cell.iter().for_each(|&part| argument.define(&logic.context.terms, part));
            return Err(vec![bundle.lemma(logic, argument, &[], &[])]);
        }
    }
    Ok(bundles)
}

/// Against a demand for several neighbours where there is room for one.
fn too_many(logic: &mut Logic, bundle: &Bundle, unique: Unique) -> Rule {
    let mut argument = bundle.argument(logic);
    argument.define(&logic.context.terms, unique.body);
    let two = logic.context.terms.count(2, unique.body);
    if bundle.lead != two {
        let widened = facts::widen(logic, &argument, bundle.lead, two);
        argument.add(&widened);
    }
    match unique.cap {
        Some(cap) => argument.assume(cap),
        None => argument.add(&facts::at_most_one(logic, unique.body)),
    }
    rule(&facts::refute(logic, &argument, &[bundle.lead]), &[], &[bundle.lead])
}

/// The parent may be the one neighbour that there is room for. Then it has all of the demand's cell.
fn merge_with_parent(
    logic: &mut Logic,
    bundle: &Bundle,
    (unique, cap): (Unique, Option<&Cap>),
    parent: &[Lit],
) -> Vec<Rule> {
    let missing = bundle.written.iter().filter(|&&part| !cell::has(parent, part));
    let lemma = |&part: &Lit| {
        let mut argument = Argument::default();
        facts::open(logic, &mut argument, bundle.lead);
        argument.add(&facts::only(logic, bundle.lead, unique));
        argument.define(&logic.context.terms, unique.body);
        let links = cap.map_or(std::slice::from_ref(&unique.body), |cap| &cap.links);
        let guards: Vec<Lit> =
            links.iter().copied().chain(unique.cap).chain([bundle.lead]).collect();
        let qualifier = cap.and_then(|cap| cap.qualifier);
        let thens: Vec<Lit> = qualifier.map(|inside| !inside).into_iter().chain([part]).collect();
        let assumed: Vec<Lit> = thens.iter().map(|&then| !then).chain(guards.clone()).collect();
        rule(&facts::refute(logic, &argument, &assumed), &thens, &guards)
    };
    missing.map(lemma).collect()
}

/// Lets the parent, and the neighbours of a more specific bundle, count towards each demand.
fn serve(Plan { bundles, parent, .. }: &mut Plan) {
    bundles.sort_by_key(|bundle| (Reverse(bundle.cell.len()), Reverse(bundle.least), bundle.lead));
    let mut served: Vec<Bundle> = Vec::with_capacity(bundles.len());
    for mut bundle in bundles.drain(..) {
        let mut given = u64::from(cell::has_all(parent, &bundle.written));
        // All the demands for one individual, or for the loop, are in one bundle already.
        for other in served.iter().take_while(|_| bundle.target == Target::Children) {
            if given >= bundle.least {
                break;
            }
            given += if cell::has_all(&other.cell, &bundle.written) { other.times } else { 0 };
        }
        bundle.times = bundle.least.saturating_sub(given);
        served.extend((bundle.times > 0).then_some(bundle));
    }
    *bundles = served;
}

/// Drops the plain diamonds that the parent or a bundle meets, as a piece of a split diamond does.
fn serve_plain(logic: &mut Logic, Plan { plain, bundles, parent, .. }: &mut Plan) {
    let cells = || bundles.iter().map(|bundle| &bundle.cell).chain([&*parent]);
    if plain.is_empty() || cells().all(Vec::is_empty) {
        return;
    }
    let terms = &mut logic.context.terms;
    let mut symbols = Vec::from_iter(cells().flatten().filter_map(|&part| terms.as_edge(part)));
    symbols.sort_unstable();
    if plain.iter().all(|&own| symbols.binary_search(&logic.meanings.diamond(own).0).is_err()) {
        return;
    }
    let given: FxHashSet<Lit> = cells().flatten().copied().collect();
    plain.retain(|&diamond| {
        let symbol = logic.meanings.diamond(diamond).0;
        !given.contains(&terms.edge(symbol)) || {
            let written = cell::demanded(terms, diamond).1;
            !written.iter().all(|literal| given.contains(literal))
                || !cells().any(|cell| cell::has_all(cell, &written))
        }
    });
}
