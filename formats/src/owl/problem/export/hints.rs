//! The choices of the translation, so that `cpdl-verified` makes the formulas that a certificate
//! is about. It tests them, so they are not trusted.

use super::numbers::{Numbers, line, variables};
use crate::owl::problem::needs::Sight;
use crate::owl::problem::plan::{Branch, Plan, Step};
use crate::owl::problem::query::{Fact, Query, Vertex};
use crate::owl::problem::select::is_about_anonymous;
use crate::owl::terms::Term;
use crate::{Formula, Invention};

pub(super) fn write(numbers: &Numbers, premise: &[Term], conclusion: &[Term], out: &mut String) {
    write_atoms(numbers, out);
    write_programs(numbers, out);
    let (terms, has_names) = (numbers.of.terms, numbers.of.names.is_some());
    for query in premise.iter().filter_map(|&axiom| Query::of_axiom(terms, axiom)?.ok()) {
        if query.vertices.is_empty() {
            line(out, "hint rule", [0, 1]);
        } else if has_names {
            query
                .conclusions()
                .for_each(|head| write_plan(numbers, "hint rule", &query, head, out));
        }
    }
    let anonymous = conclusion.iter().copied().filter(|&axiom| is_about_anonymous(terms, axiom));
    let query = Query::of_assertions(terms, &Vec::from_iter(anonymous)).unwrap_or_default();
    if !query.vertices.is_empty() {
        write_plan(numbers, "hint anonymous", &query, None, out);
    }
}

fn write_atoms(numbers: &Numbers, out: &mut String) {
    let (of, data) = (numbers.of, &numbers.of.data);
    let mut hint = |keyword: &str, atoms: &[Formula]| {
        line(out, &format!("hint {keyword}"), atoms.iter().map(|&atom| numbers.atom(atom)));
    };
    let notes = of.build.notes.iter().flatten();
    notes
        .filter(|note| !matches!(note.0, "datatype" | "literal"))
        .for_each(|note| hint(note.0, &note.1));
    hint("persons", &of.individuals);
    hint("guests", &of.guests);
    of.names.iter().for_each(|names| hint("named", &[names.named]));
    if data.has_whole_calendar_types() {
        hint("calendar", &Vec::from_iter(data.calendar_types.iter().map(|&(atom, _)| atom)));
        let compared = data.calendar_values.values().filter_map(|one| data.needs.compared.get(one));
        hint("dates", &Vec::from_iter(compared.copied()));
    } else if !data.properties.is_empty() {
        data.typed_values.iter().for_each(|&(literal, own)| hint("typed", &[literal, own]));
    }
    data.needs.identity.then(|| hint("identity", &[]));
    data.needs.gathers.then(|| hint("gathers", &[]));
    (!data.properties.is_empty() && !of.may_copy_for_values()).then(|| hint("bare", &[]));
    let guard = of.build.inventions.iter().find(|one| one.1 == Invention::Individuals);
    guard.iter().for_each(|(atom, _)| line(out, "hint guard", [atom.index() + 1]));
}

fn write_programs(numbers: &Numbers, out: &mut String) {
    let (of, syntax) = (numbers.of, &numbers.of.build.syntax);
    for action in syntax.actions() {
        let (name, number) = (&syntax[action], action.index() as i64 + 1);
        if let Some(property) = of.terms.find_iri(name) {
            let kind =
                if of.data.properties.contains(&action) { "hint data" } else { "hint object" };
            line(out, kind, [number, numbers.property(property)]);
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

/// What is said at each vertex, in the order of the formula. The head is the last fact.
fn write_plan(
    numbers: &Numbers,
    keyword: &str,
    query: &Query,
    head: Option<Fact>,
    out: &mut String,
) {
    let (plan, variables) = (Plan::new(query, head), variables(query));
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
