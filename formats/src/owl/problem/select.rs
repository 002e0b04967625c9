//! Parts the axioms that can be translated from the others.

use super::builtins::BuiltIn;
use super::literals::{datatype, literal, restriction};
use super::plan::Plan;
use super::query::Query;
use super::render::render;
use crate::owl::axioms::{Axiom, Closure};
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::operator::Sort;
use crate::owl::terms::vocabulary::{LITERAL, TOP_DATA_PROPERTY};
use crate::owl::terms::{Node, Term, Terms};
use crate::owl::unsupported::{Kind, Omission, Unsupported};

/// One more than a maximum must fit into a count.
const MAX_CARDINALITY: u64 = u32::MAX as u64 - 1;
/// The most atoms in all instances of a rule that has several grounded variables.
const MAX_GROUND_ATOMS: usize = 4_000_000;

/// Why a term cannot be translated.
type Obstacle = (Kind, Option<String>);

/// The axioms that can be translated, and all that is left out.
pub(crate) fn select<'a>(terms: &Terms, closure: &'a Closure) -> (Vec<&'a Axiom>, Unsupported) {
    let individuals = terms.individuals().count();
    // For each term, the position in `obstacles` of the reason why it cannot be translated.
    let (mut obstacles, mut blocked) = (Vec::new(), Vec::<Option<u32>>::with_capacity(terms.len()));
    for term in terms.all() {
        let inner = terms.arguments(term).iter().find_map(|part| blocked[part.index()]);
        let inner = inner.filter(|_| terms.operator(term) != Some(Triple));
        blocked.push(inner.or_else(|| {
            obstacles.push(check(terms, term, individuals).err()?);
            Some(obstacles.len() as u32 - 1)
        }));
    }
    let (mut kept, mut omissions) = (Vec::new(), closure.missing_imports.clone());
    for axiom in &closure.axioms {
        match blocked[axiom.term.index()].map(|at| &obstacles[at as usize]) {
            None => kept.push(axiom),
            Some((kind, why)) => omissions.push(omission(terms, axiom, *kind, why.as_deref())),
        }
    }
    (kept, Unsupported(omissions))
}

/// The same for axioms that are to follow. There an anonymous individual is a variable, which may
/// stand only where OWL 2 DL allows it: in positive assertions that form a forest.
pub(crate) fn select_conclusion<'a>(
    terms: &Terms,
    closure: &'a Closure,
) -> (Vec<&'a Axiom>, Unsupported) {
    let (kept, mut unsupported) = select(terms, closure);
    let mut has_blank = Vec::<bool>::with_capacity(terms.len());
    for term in terms.all() {
        let inner = terms.arguments(term).iter().any(|part| has_blank[part.index()]);
        has_blank.push(inner || terms.is_blank(term));
    }
    let is_allowed = |axiom: Term| {
        is_about_anonymous(terms, axiom) && !has_blank[terms.arguments(axiom)[0].index()]
    };
    let with_blanks = kept.iter().copied().filter(|axiom| has_blank[axiom.term.index()]);
    let (allowed, misplaced): (Vec<&Axiom>, _) =
        with_blanks.partition(|axiom| is_allowed(axiom.term));
    let mut refuse =
        |axiom, why| unsupported.0.push(omission(terms, axiom, Kind::Individual, Some(why)));
    for axiom in misplaced {
        refuse(axiom, "an anonymous individual may only be what a positive assertion is about");
    }
    let assertions: Vec<_> = allowed.iter().map(|axiom| axiom.term).collect();
    let is_forest = |query| Plan::new(&query, None).grounded.is_empty();
    if !allowed.is_empty() && !Query::of_assertions(terms, &assertions).is_ok_and(is_forest) {
        refuse(allowed[0], "the assertions about anonymous individuals form a cycle");
    }
    (kept, unsupported)
}

/// Whether the axiom is a positive assertion with an anonymous individual.
pub(super) fn is_about_anonymous(terms: &Terms, axiom: Term) -> bool {
    let is_positive = matches!(
        terms.operator(axiom),
        Some(ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion)
    );
    is_positive && terms.arguments(axiom).iter().any(|&argument| terms.is_blank(argument))
}

pub(super) fn omission(terms: &Terms, axiom: &Axiom, kind: Kind, why: Option<&str>) -> Omission {
    let mut text = render(terms, axiom.term);
    text.extend(why.map(|why| format!(" ({why})")));
    Omission { kind, text, file: axiom.file.as_deref().map(str::to_owned), line: axiom.line }
}

/// Checks a term whose arguments can be translated.
fn check(terms: &Terms, term: Term, individuals: usize) -> Result<(), Obstacle> {
    let Node::Apply(operator, arguments) = terms.node(term) else { return Ok(()) };
    let because = |kind| move |why| (kind, Some(why));
    match operator {
        Triple => match *arguments {
            [_, why] => Err((Kind::Unreadable, terms.as_literal(why).map(str::to_owned))),
            _ => Err((Kind::Unreadable, None)),
        },
        BuiltInAtom => BuiltIn::read(terms, term).map(drop).map_err(because(Kind::Rule)),
        DLSafeRule => check_query(terms, term, individuals).map_err(because(Kind::Rule)),
        HasKey => check_query(terms, term, individuals)
            .and_then(|()| check_data(terms, term))
            .map_err(because(Kind::Key)),
        ObjectMinCardinality
        | ObjectMaxCardinality
        | ObjectExactCardinality
        | DataMinCardinality
        | DataMaxCardinality
        | DataExactCardinality
            if terms.as_number(arguments[0]) > Some(MAX_CARDINALITY) =>
        {
            Err((Kind::Cardinality, Some(format!("the greatest cardinality is {MAX_CARDINALITY}"))))
        }
        _ => check_data(terms, term).map_err(because(Kind::Data)),
    }
}

fn check_query(terms: &Terms, axiom: Term, individuals: usize) -> Result<(), String> {
    let query = Query::of_axiom(terms, axiom).transpose()?.unwrap_or_default();
    for head in query.conclusions().filter(|_| !query.vertices.is_empty()) {
        let grounded = Plan::new(&query, head).grounded.len() as u32;
        let atoms = individuals.saturating_pow(grounded).saturating_mul(query.body.len() + 1);
        if grounded > 1 && atoms > MAX_GROUND_ATOMS {
            return Err(format!(
                "{grounded} of its variables must each be tried with all {individuals} individuals"
            ));
        }
    }
    Ok(())
}

fn check_data(terms: &Terms, term: Term) -> Result<(), String> {
    let Node::Apply(operator, arguments) = terms.node(term) else { return Ok(()) };
    let is_range = |term| match terms.operator(term) {
        Some(operator) => operator.signature().result == Sort::DataRange,
        None => terms.as_iri(term).is_some(),
    };
    let is_own = |&term: &Term| {
        terms.as_iri(term).is_some() && term != LITERAL && datatype(terms, term).is_none()
    };
    let takes = |at| {
        operator == List || operator == HasKey || operator.sort_at(at) == Some(Sort::DataProperty)
    };
    match (operator, arguments) {
        (SubDataPropertyOf, [_, TOP_DATA_PROPERTY]) => Ok(()),
        _ if arguments
            .iter()
            .enumerate()
            .any(|(at, &one)| one == TOP_DATA_PROPERTY && takes(at)) =>
        {
            Err("OWL 2 DL allows owl:topDataProperty only as a superproperty".into())
        }
        (DataSomeValuesFrom | DataAllValuesFrom, [_, range, rest @ ..])
            if !is_range(*range) || !rest.is_empty() =>
        {
            Err("it needs one property and one data range".into())
        }
        (DatatypeDefinition, _) if !arguments.iter().any(is_own) => {
            Err("only a new datatype can be defined".into())
        }
        (DatatypeRestriction, _) => restriction(terms, term).map(drop),
        (
            DataHasValue
            | DataOneOf
            | DataPropertyAssertion
            | NegativeDataPropertyAssertion
            | DataPropertyAtom,
            _,
        ) => {
            let mut literals = arguments.iter().filter(|&&one| terms.as_literal(one).is_some());
            literals.try_for_each(|&one| literal(terms, one).map(drop))
        }
        _ => Ok(()),
    }
}
