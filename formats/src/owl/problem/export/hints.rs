//! The choices of the translation, so that `cpdl-verified` makes the formulas that a certificate
//! is about. It tests them, so they are not trusted.

use rustc_hash::FxHashSet;

use super::numbers::{Numbers, line, variables};
use crate::owl::problem::form::Form;
use crate::owl::problem::needs::Sight;
use crate::owl::problem::plan::{Branch, Plan, Step};
use crate::owl::problem::query::{Fact, Query, Vertex};
use crate::owl::problem::select::is_about_anonymous;
use crate::owl::terms::vocabulary::TOP_DATA_PROPERTY;
use crate::owl::terms::{Term, Usage};
use crate::{Formula, Invention};

pub(super) fn write(numbers: &Numbers, premise: &[Term], conclusion: &[Term], out: &mut String) {
    write_atoms(numbers, out);
    write_programs(numbers, out);
    write_candidates(numbers, out);
    let mut halvings = numbers.of.halvings.iter().peekable();
    for (&axiom, position) in premise.iter().zip(1..) {
        if let Some((_, groups)) = halvings.next_if(|own| own.0 == axiom) {
            let groups = groups.iter().map(|group| group.index() + 3);
            line(out, "hint halved", [position].into_iter().chain(groups));
        }
    }
    let (terms, mut plans) = (numbers.of.terms, numbers.of.plans.iter());
    for query in premise.iter().filter_map(|&axiom| Query::of_axiom(terms, axiom)?.ok()) {
        if query.vertices.is_empty() {
            line(out, "hint rule", [0, 1]);
            continue;
        }
        for (head, (plan, sizes)) in query.conclusions().zip(&mut plans) {
            write_plan(numbers, "hint rule", &query, head, plan, out);
            line(out, "hint tried", sizes);
        }
    }
    let anonymous = conclusion.iter().copied().filter(|&axiom| is_about_anonymous(terms, axiom));
    let query = Query::of_assertions(terms, &Vec::from_iter(anonymous)).unwrap_or_default();
    if !query.vertices.is_empty() {
        write_plan(numbers, "hint anonymous", &query, None, &Plan::new(&query, None), out);
    }
}

fn write_atoms(numbers: &Numbers, out: &mut String) {
    let (of, data) = (numbers.of, &numbers.of.data);
    let mut hint = |keyword: &str, atoms: &[Formula]| {
        line(out, &format!("hint {keyword}"), atoms.iter().map(|&atom| numbers.atom(atom)));
    };
    let notes = of.build.notes.iter().flatten();
    notes
        .filter(|note| {
            !matches!(
                note.0,
                "datatype"
                    | "literal"
                    | "foreign"
                    | "sizes"
                    | "having"
                    | "matches"
                    | "keywords"
                    | "narrower"
            )
        })
        .for_each(|note| hint(note.0, &note.1));
    hint("persons", &of.individuals);
    hint("guests", &of.guests);
    of.names.iter().for_each(|names| hint("named", &[names.named]));
    if data.has_whole_calendar_types() {
        hint("calendar", &Vec::from_iter(data.calendar_types.iter().map(|&(atom, _)| atom)));
        let compared = data.calendar_values.values().filter_map(|one| data.needs.compared.get(one));
        hint("dates", &Vec::from_iter(compared.copied()));
    } else if !data.properties.is_empty() {
        numbers.typed_values().for_each(|pair| hint("typed", &pair));
    }
    data.needs.identity.then(|| hint("identity", &[]));
    data.needs.gathers.then(|| hint("gathers", &[]));
    (!data.properties.is_empty() && !of.may_copy_for_values()).then(|| hint("bare", &[]));
    let guard = of.build.inventions.iter().find(|one| one.1 == Invention::Individuals);
    guard.iter().for_each(|(atom, _)| line(out, "hint guard", [atom.index() + 1]));
}

fn write_programs(numbers: &Numbers, out: &mut String) {
    let (of, syntax) = (numbers.of, &numbers.of.build.syntax);
    let groups: FxHashSet<_> = of.halvings.iter().flat_map(|own| &own.1).collect();
    for properties in &of.data.parts {
        line(out, "hint members", properties.iter().map(|action| action.index() + 1));
    }
    for action in syntax.actions() {
        let (name, number) = (&syntax[action], action.index() as i64 + 1);
        let named = of.terms.find_iri(name).map(|property| numbers.property(property));
        if let Some(property) = named.or(groups.contains(&action).then_some(number + 2)) {
            let kind =
                if of.data.properties.contains(&action) { "hint data" } else { "hint object" };
            line(out, kind, [number, property]);
        } else {
            let kinds = [("_probe", "probe"), ("_link", "link"), ("_any value", "any")];
            let kind =
                kinds.iter().find(|kind| name.starts_with(kind.0)).map_or("open", |kind| kind.1);
            line(out, &format!("hint {kind}"), [number]);
        }
        match of.data.needs.watched.get(&action) {
            Some(Sight::Value) => line(out, "hint watched", [number]),
            Some(Sight::Owners) => line(out, "hint shared", [number]),
            _ => {}
        }
    }
}

/// The individuals at the sources of each property that has only a few, and at its targets.
fn write_candidates(numbers: &Numbers, out: &mut String) {
    let (of, terms) = (numbers.of, numbers.of.terms);
    let is_used = of.form == Form::Compact && of.names.is_some();
    let Some(candidates) = of.candidates.as_ref().filter(|_| is_used) else { return };
    // No axiom demands an edge of the top data property, but it has them all.
    let is_name = |&term: &Term| terms.as_iri(term).is_some() && term != TOP_DATA_PROPERTY;
    for property in terms.all().filter(is_name) {
        let keywords: &[_] = match property {
            _ if terms.is(property, Usage::ObjectProperty) => &["hint sources", "hint targets"],
            _ if terms.is(property, Usage::DataProperty) => &["hint owners"],
            _ => continue,
        };
        for (keyword, few) in keywords.iter().zip(candidates.at_ends(terms, property)) {
            let Some(few) = few else { continue };
            let members = few.iter().map(|&one| numbers.individual(one) as i64);
            line(out, keyword, [numbers.property(property)].into_iter().chain(members));
        }
    }
}

/// What is said at each vertex, in the order of the formula. The head is the last fact.
fn write_plan(
    numbers: &Numbers,
    keyword: &str,
    query: &Query,
    head: Option<Fact>,
    plan: &Plan,
    out: &mut String,
) {
    let variables = variables(query);
    let at = |vertex: usize| match query.vertices[vertex] {
        Vertex::Constant(individual) => 4 * numbers.individual(individual),
        Vertex::Named | Vertex::Anonymous => 4 * variables[vertex] + 2,
        Vertex::Value => 2 * variables[vertex] + 1,
    };
    let is_about_root = matches!(head, Some(Fact::Unary(_, vertex)) if vertex == plan.root);
    let start = [usize::from(is_about_root), at(plan.root)];
    line(out, keyword, start.into_iter().chain(plan.grounded.iter().map(|&one| variables[one])));
    for (position, &fact) in query.body.iter().chain(&head).enumerate() {
        if let Fact::Unary(_, vertex) = fact {
            line(out, "hint say", [at(vertex), position]);
        }
    }
    let words =
        |step: Step| [at(step.here), step.fact, usize::from(step.is_backward), at(step.there)];
    let head = plan.head.map(|step| Step { fact: query.body.len(), ..step });
    plan.references.iter().chain(&head).for_each(|&step| line(out, "hint refer", words(step)));
    for &branch in plan.branches.iter().rev() {
        match branch {
            Branch::Along(along) => line(out, "hint along", words(along)),
            Branch::Jump { here, there } => line(out, "hint jump", [at(here), at(there)]),
        }
    }
}
