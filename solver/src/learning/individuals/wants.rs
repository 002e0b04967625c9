//! What is wrong with a link to an individual. This only looks, and changes no label.

use rustc_hash::FxHashMap;

use super::table::{Individuals, number};
use crate::learning::counting::{Bundle, Cap, Planner, cell};
use crate::learning::label::Label;
use crate::learning::meaning::{Carried, Kind};
use crate::learning::successor::Successors;
use crate::normal::{Lit, Sym};

/// The world that the link starts from.
pub struct Source<'a> {
    pub label: &'a Label,
    /// Its boxes and caps.
    pub outward: &'a [Lit],
    /// Its first name.
    pub name: Option<Lit>,
}

/// What one source's boxes carry, by the edges of a link. A hub has thousands of links, and few kinds.
pub type CarriedAlong = FxHashMap<Vec<Sym>, Vec<Carried>>;

/// Why the individual must have a literal.
#[derive(Clone, Copy)]
pub enum Cause {
    /// It is a filler of the demand.
    Cell,
    /// A box of the source carries it along the link.
    Box(Carried),
    /// The literal is the demand for the way back along this edge. With it, the individual counts
    /// the source among its neighbours.
    Echo(Sym),
}

/// One fault of a link, by the end that has to change.
pub enum Want {
    /// The individual is an alias of this one, which the demand must name.
    FirstName(Lit),
    /// The individual lacks this literal.
    There(Lit, Cause),
    /// The source breaks a box or a cap of the individual.
    Here(Objection),
}

/// What an individual holds against the source.
pub enum Objection {
    /// The source lacks what this box asks of it.
    Box(Carried),
    /// The source has no name, so this cap must take it for any number of neighbours.
    Cap(Cap),
}

/// The faults of a bundle's link to the individual with this name.
pub fn wants(
    successors: &mut Successors,
    (planner, individuals): (&Planner, &mut Individuals),
    source: &Source,
    (bundle, name): (&Bundle, Lit),
    carried: &mut CarriedAlong,
) -> Vec<Want> {
    let Successors { logic, worlds, requests, .. } = successors;
    let target = number(logic.meanings, name);
    let root = individuals.aliases.root(&mut logic.context.proof, name);
    let Some(holder) = &mut individuals[target].holder else {
        // It is a pick that nothing has needed so far.
        return vec![Want::There(Lit::TRUE, Cause::Cell)];
    };
    let first = root.map_or(holder.first_name, |root| root.0);
    if first != name {
        let is_denied = cell::has(&bundle.written, logic.swap(!first));
        return vec![if is_denied {
            Want::There(!first, Cause::Cell)
        } else {
            Want::FirstName(first)
        }];
    }
    let (base, symbols) = (worlds.base(), cell::symbols(&logic.context.terms, &bundle.written));
    let outward = &holder.facing(logic, &symbols);
    let fillers = cell::fillers(logic, &bundle.written).into_iter().map(|l| (l, Cause::Cell));
    if !carried.contains_key(&symbols) {
        carried.insert(symbols.clone(), requests.carried(logic, base, source.outward, &symbols));
    }
    let mut wants: Vec<Want> = fillers
        .chain(carried[&symbols].iter().map(|&carried| (carried.body, Cause::Box(carried))))
        .filter(|want| !individuals.meets(logic, base, target, want.0))
        .map(|(literal, cause)| Want::There(literal, cause))
        .collect();
    requests.refusals(logic, base, (source.label, &symbols), outward, |carried| {
        wants.push(Want::Here(Objection::Box(carried)));
        true
    });
    wants.retain(|want| match want {
        Want::Here(Objection::Box(c)) => {
            !logic.meanings.holds(&logic.context.terms, base, source.label, c.body)
        }
        _ => true,
    });
    if symbols.iter().any(|symbol| logic.context.edges.is_counted(symbol.converse())) {
        wants.extend(wants_of_caps(
            successors,
            (planner, individuals),
            source,
            (bundle, target),
            outward,
        ));
    }
    wants
}

/// An individual's plan counts only the neighbours that it demands, so a cap would miss the links that
/// lead into it. A named source must therefore be demanded in return, and an anonymous one be named.
fn wants_of_caps(
    Successors { logic, worlds, .. }: &mut Successors,
    (planner, individuals): (&Planner, &mut Individuals),
    source: &Source,
    (bundle, target): (&Bundle, u32),
    outward: &[Lit],
) -> Vec<Want> {
    let terms = &logic.context.terms;
    let back: Vec<Sym> = cell::symbols(terms, &bundle.cell).iter().map(|s| s.converse()).collect();
    let own = outward.iter().filter(|&&literal| logic.meanings.kind(literal) == Kind::Cap);
    let caps = own.chain(back.iter().flat_map(|&symbol| planner.caps_on(symbol)));
    let mut caps: Vec<Cap> = caps.map(|&cap| Cap::new(terms, cap)).collect();
    caps.retain(|cap| !cell::is_loop(terms, &cap.links));
    let Some(name) = source.name else {
        caps.retain(|cap| cell::symbols(terms, &cap.links).iter().all(|s| back.contains(s)));
        let is_counted = |cap: &Cap| {
            let outside = cap.qualifier.map_or(Lit::FALSE, |qualifier| logic.swap(!qualifier));
            !logic.meanings.holds(&logic.context.terms, worlds.base(), source.label, outside)
        };
        return caps
            .into_iter()
            .find(is_counted)
            .map(Objection::Cap)
            .map(Want::Here)
            .into_iter()
            .collect();
    };
    let capped: Vec<Sym> = caps.iter().flat_map(|cap| cell::symbols(terms, &cap.links)).collect();
    let mut wants = Vec::new();
    for symbol in cell::symbols(terms, &bundle.written) {
        if logic.context.edges.above(symbol.converse()).iter().any(|above| capped.contains(above)) {
            let echo = logic.context.terms.step(symbol.converse(), name);
            logic.meanings.meet(&logic.context.terms);
            if !individuals.meets(logic, worlds.base(), target, echo) {
                wants.push(Want::There(echo, Cause::Echo(symbol)));
            }
        }
    }
    wants
}
