//! Reduces questions to classification and realization, by defining new classes.
//!
//! Each definition only constrains its own new class, so every model of the ontology extends to one
//! of the definitions, and nothing new follows about the old names.

use super::inference::Id;
use super::loaded::Loaded;
use crate::owl::axioms::{Axiom, Closure};
use crate::owl::bytes::{Places, Sink, parse_class};
use crate::owl::error::{Cause, Error};
use crate::owl::problem::{Form, Goal, Texts, select, translate};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{LITERAL, THING};
use crate::owl::terms::{Term, Terms};
use crate::{Atom, Problem, Stop};

/// What a new class `P` is to tell.
#[derive(Clone, Copy, Debug)]
pub enum Probe<'a> {
    /// `P EquivalentTo` this expression of the Manchester syntax.
    Expression(&'a str),
    /// `P SubClassOf r some owl:Thing`: it is satisfiable exactly if the property is.
    HasValue(Id),
    /// `P EquivalentTo r some X`, for an `X` of which nothing is known: one such class lies under
    /// another exactly if its property does.
    Reaches(Id),
    /// `a Type P`: its instances are the individuals that are the same as this one.
    Is(Id),
    /// `a Type r only P`, for an object property `r` and an individual `a`: its instances are the values.
    ValueOf(Id, Id),
    /// `d value v SubClassOf P`: its instances are those that have this value of the data property.
    Has(Id, Id),
}

/// An IRI that the ontology lacks.
fn new_name(terms: &mut Terms, stem: &str) -> Term {
    let mut name = format!("urn:cpdl:{stem}");
    while terms.has_iri(&name) {
        name.push('_');
    }
    terms.iri(&name)
}

impl Loaded {
    /// The ontology with a new class for each probe, and the atoms of those classes.
    pub(crate) fn with_probes(
        &self,
        probes: &[Probe],
        stop: &Stop,
    ) -> Result<(Problem, Vec<Atom>), Error> {
        let refusal = |why| Error::new(self.path.as_deref(), Cause::Question(why));
        let (mut terms, mut axioms) = (self.loader.terms.clone(), self.premise.axioms.clone());
        let unknowns = ["any-class", "any-datatype"].map(|stem| new_name(&mut terms, stem));
        let classes: Vec<_> = (0..probes.len())
            .map(|number| new_name(&mut terms, &format!("probe-{number}")))
            .collect();
        for (&probe, &class) in probes.iter().zip(&classes) {
            let (operator, arguments) =
                self.definition(probe, class, unknowns, &mut terms, stop).map_err(refusal)?;
            axioms.push(Axiom {
                term: terms.apply(operator, &arguments).map_err(refusal)?,
                line: 0,
                file: None,
            });
        }
        let (missing_imports, prefixes, sources) = Default::default();
        let closure = Closure { axioms, missing_imports, prefixes, sources };
        let (kept, dropped) = select(&terms, &closure);
        let is_query = matches!(probes, [Probe::Expression(_)]);
        if let Some(omission) = dropped.iter().find(|omission| is_query && omission.line == 0) {
            let text =
                omission.text.split_once(" EquivalentTo ").map_or(&*omission.text, |parts| parts.1);
            return Err(refusal(format!("the expression is beyond the logic: {text}")));
        }
        let translated = translate(&terms, &kept, &Goal::None, Form::Open, Texts::Few, stop);
        let (mut problem, _) =
            translated.map_err(|cause| Error::new(self.path.as_deref(), cause))?;
        problem.go_beyond_version_1(None);
        let atom =
            |&class: &Term| problem.syntax_mut().atom(terms.as_iri(class).unwrap_or_default());
        let atoms = classes.iter().map(atom).collect();
        Ok((problem, atoms))
    }

    fn definition(
        &self,
        probe: Probe,
        class: Term,
        [any_class, any_datatype]: [Term; 2],
        terms: &mut Terms,
        stop: &Stop,
    ) -> Result<(Operator, [Term; 2]), String> {
        let mut some = |property: Id, class, datatype| match self.is_data_property(property) {
            true => terms.apply(DataSomeValuesFrom, &[property.0, datatype]),
            false => terms.apply(ObjectSomeValuesFrom, &[property.0, class]),
        };
        Ok(match probe {
            Probe::HasValue(property) => (SubClassOf, [class, some(property, THING, LITERAL)?]),
            Probe::Reaches(property) => {
                (EquivalentClasses, [class, some(property, any_class, any_datatype)?])
            }
            Probe::Is(individual) => (ClassAssertion, [class, individual.0]),
            Probe::ValueOf(property, individual) => (
                ClassAssertion,
                [terms.apply(ObjectAllValuesFrom, &[property.0, class])?, individual.0],
            ),
            Probe::Has(property, value) => {
                (SubClassOf, [terms.apply(DataHasValue, &[property.0, value.0])?, class])
            }
            Probe::Expression(text) => {
                let places = &mut Places::default();
                let parsed =
                    parse_class(text, self.lookup(), &mut Sink::new(terms, places, "", stop));
                (EquivalentClasses, [class, parsed.map_err(|fault| fault.message)?])
            }
        })
    }
}
