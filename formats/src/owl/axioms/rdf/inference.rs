//! Gives a kind to each property and datatype that nothing declares.
//!
//! All clues are gathered before any is weighed, so the order of the triples does not matter.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::graph::Graph;
use super::skipped::Skipped;
use crate::owl::bytes::Triple;
use crate::owl::partition::Partition;
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Kinds, Term, Terms, Usage};

/// A node in a place where RDF spells objects and data alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Occurrence {
    Property(Term),
    /// A class or a data range.
    Range(Term),
}

/// What speaks for one of the two kinds. The greatest decides.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Clue {
    #[default]
    None,
    LiteralValue,
    NodeValue,
    DataUse,
    ObjectUse,
    DataRelative,
    ObjectRelative,
}

#[derive(Clone, Copy, Default)]
struct Findings {
    clue: Clue,
    /// It stands where no annotation property can.
    is_logical: bool,
    /// It is a sub- or superproperty of a declared annotation property.
    has_annotation_relative: bool,
}

impl Findings {
    fn or(self, other: Self) -> Self {
        Findings {
            clue: self.clue.max(other.clue),
            is_logical: self.is_logical || other.is_logical,
            has_annotation_relative: self.has_annotation_relative || other.has_annotation_relative,
        }
    }
}

#[derive(Default)]
struct Survey {
    /// The places that no declaration gives one of the two kinds.
    open: IndexMap<Occurrence, Findings, FxBuildHasher>,
    /// Pairs of undeclared sub-, super-, equivalent or disjoint properties.
    relatives: Vec<(usize, usize)>,
    /// Other pairs that must be of one kind.
    links: Vec<(usize, usize)>,
    /// What each undeclared predicate has as objects.
    values: FxHashMap<Term, Clue>,
    has_nominals: bool,
}

/// Reads the clues of one graph.
struct Reader<'a> {
    survey: &'a mut Survey,
    graph: &'a Graph<'a>,
    terms: &'a Terms,
}

/// What the mapping of some files rests on.
pub(crate) struct Guesses {
    pub(super) kinds: Kinds,
    /// The undeclared properties that a declaration could give another kind, and so other axioms.
    pub properties: FxHashSet<Term>,
    pub skipped: Vec<Skipped>,
}

/// Marks the undeclared properties that an axiom speaks of, and the undeclared datatypes.
pub(crate) fn infer_kinds<'a>(
    files: impl Iterator<Item = &'a [Triple]>,
    terms: &mut Terms,
) -> Guesses {
    let mut survey = Survey::default();
    for triples in files {
        let mut reader = Reader { survey: &mut survey, graph: &Graph::new(triples), terms };
        for &triple in triples {
            reader.read(reader.graph.reified(triple).unwrap_or(triple));
        }
    }
    let properties = survey.settle(terms);
    Guesses { kinds: terms.kinds(), properties, skipped: Vec::new() }
}

impl Reader<'_> {
    fn read(&mut self, Triple { subject, predicate, object, .. }: Triple) {
        use Occurrence::{Property, Range};
        let (graph, terms) = (self.graph, self.terms);
        let members = || graph.members(object);
        let by_value = |value| terms.as_literal(value).map_or(Clue::ObjectUse, |_| Clue::DataUse);
        match (predicate, object) {
            (v::TYPE, v::TRANSITIVE | v::SYMMETRIC | v::ASYMMETRIC)
            | (v::TYPE, v::REFLEXIVE | v::IRREFLEXIVE) => self.logical(subject, Clue::ObjectUse),
            (v::TYPE, v::INVERSE_FUNCTIONAL) => self.logical(subject, Clue::None),
            (v::TYPE, v::FUNCTIONAL) => _ = self.note(Property(subject), Clue::None),
            (v::TYPE, v::ALL_DISJOINT_PROPERTIES) => {
                for all in graph.objects(subject, v::MEMBERS).map(|list| graph.members(list)) {
                    all.windows(2).for_each(|pair| self.relate(pair[0], pair[1]));
                }
            }
            (v::TYPE, v::OBJECT_PROPERTY_ATOM | v::DATA_PROPERTY_ATOM) => {
                let is_data = object == v::DATA_PROPERTY_ATOM;
                let clue = if is_data { Clue::DataUse } else { Clue::ObjectUse };
                graph
                    .objects(subject, v::PROPERTY_PREDICATE)
                    .for_each(|one| self.logical(one, clue));
            }
            (v::TYPE | v::CLASS_PREDICATE, _) => _ = self.note(Range(object), Clue::ObjectUse),
            (v::INVERSE_OF, _) => {
                [subject, object].into_iter().for_each(|one| self.logical(one, Clue::ObjectUse));
            }
            (v::PROPERTY_CHAIN, _) => {
                let all = members().into_iter().chain([subject]);
                all.for_each(|one| self.logical(one, Clue::ObjectUse));
            }
            (v::HAS_KEY, _) => members().into_iter().for_each(|one| self.logical(one, Clue::None)),
            (v::ASSERTION_PROPERTY, _) => {
                let is_data = graph.has(subject, v::TARGET_VALUE);
                self.logical(object, if is_data { Clue::DataUse } else { Clue::ObjectUse });
            }
            (v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH, _) => {
                self.relate(subject, object);
            }
            (v::DOMAIN, _) => _ = self.note(Property(subject), Clue::None),
            (v::RANGE, _) => self.link(Property(subject), Range(object)),
            (v::ON_PROPERTY, _) => {
                self.logical(object, Clue::None);
                for about in graph.about(subject).map(|at| graph.triples[at]) {
                    match about.predicate {
                        v::HAS_VALUE => self.logical(object, by_value(about.object)),
                        v::HAS_SELF | v::ON_CLASS => self.logical(object, Clue::ObjectUse),
                        v::ON_DATA_RANGE => self.logical(object, Clue::DataUse),
                        v::SOME_VALUES_FROM | v::ALL_VALUES_FROM => {
                            self.link(Property(object), Range(about.object));
                        }
                        _ => {}
                    }
                }
            }
            (v::HAS_VALUE, _) => self.survey.has_nominals = true,
            (v::ONE_OF, _) => {
                self.survey.has_nominals = true;
                members().into_iter().for_each(|one| _ = self.note(Range(subject), by_value(one)));
            }
            (v::INTERSECTION_OF | v::UNION_OF, _) => {
                members().into_iter().for_each(|one| self.link(Range(subject), Range(one)));
            }
            (v::COMPLEMENT_OF | v::EQUIVALENT_CLASS, _) => self.link(Range(subject), Range(object)),
            (v::SUB_CLASS_OF | v::DISJOINT_WITH, _) => {
                _ = [subject, object].map(|one| self.note(Range(one), Clue::ObjectUse));
            }
            (v::ON_DATATYPE | v::DATATYPE_COMPLEMENT_OF, _) => {
                _ = [subject, object].map(|one| self.note(Range(one), Clue::DataUse));
            }
            (v::ON_DATA_RANGE | v::RANGE_PREDICATE, _) => {
                _ = self.note(Range(object), Clue::DataUse)
            }
            _ if !terms.has_usage(predicate) => {
                let clue = terms.as_literal(object).map_or(Clue::NodeValue, |_| Clue::LiteralValue);
                let known = self.survey.values.entry(predicate).or_default();
                *known = clue.max(*known);
            }
            _ => {}
        }
    }

    /// The number of an open place, which gets the clue, or else the kind that it is known to have.
    fn note(&mut self, place: Occurrence, clue: Clue) -> Result<usize, Clue> {
        let is = |term, usage| self.terms.is(term, usage);
        match place {
            Occurrence::Property(term) if is(term, Usage::ObjectProperty) => Err(Clue::ObjectUse),
            Occurrence::Property(term) if is(term, Usage::DataProperty) => Err(Clue::DataUse),
            Occurrence::Range(term) if is(term, Usage::Datatype) => Err(Clue::DataUse),
            Occurrence::Range(term)
                if is(term, Usage::Class) || self.graph.has(term, v::ON_PROPERTY) =>
            {
                Err(Clue::ObjectUse)
            }
            _ => {
                let entry = self.survey.open.entry(place);
                let (number, findings) = (entry.index(), entry.or_default());
                findings.clue = findings.clue.max(clue);
                Ok(number)
            }
        }
    }

    fn logical(&mut self, property: Term, clue: Clue) {
        if let Ok(number) = self.note(Occurrence::Property(property), clue) {
            self.survey.open[number].is_logical = true;
        }
    }

    fn link(&mut self, left: Occurrence, right: Occurrence) {
        match [left, right].map(|place| self.note(place, Clue::None)) {
            [Ok(left), Ok(right)] => self.survey.links.push((left, right)),
            [Ok(_), Err(clue)] => _ = self.note(left, clue),
            [Err(clue), Ok(_)] => _ = self.note(right, clue),
            [Err(_), Err(_)] => {}
        }
    }

    fn relate(&mut self, left: Term, right: Term) {
        let sides =
            [left, right].map(|property| self.note(Occurrence::Property(property), Clue::None));
        let is_annotation = [left, right].map(|one| self.terms.is(one, Usage::AnnotationProperty));
        for (own, other) in [(0, 1), (1, 0)] {
            let (Ok(number), false) = (sides[own], is_annotation[own]) else { continue };
            let findings = &mut self.survey.open[number];
            match sides[other] {
                Err(Clue::DataUse) => findings.clue = findings.clue.max(Clue::DataRelative),
                Err(_) => findings.clue = Clue::ObjectRelative,
                Ok(_) if is_annotation[other] => findings.has_annotation_relative = true,
                Ok(relative) => self.survey.relatives.push((number, relative)),
            }
        }
    }
}

impl Survey {
    /// For each open place: the findings of all that these pairs join it to.
    fn pooled<'a>(&self, pairs: impl Iterator<Item = &'a (usize, usize)>) -> Vec<Findings> {
        let mut groups = Partition::new(self.open.len());
        pairs.for_each(|&(left, right)| groups.join(left, right));
        let mut pools = vec![Findings::default(); self.open.len()];
        for (number, &findings) in self.open.values().enumerate() {
            let group = groups.find(number);
            pools[group] = pools[group].or(findings);
        }
        (0..self.open.len()).map(|number| pools[groups.find(number)]).collect()
    }

    fn settle(mut self, terms: &mut Terms) -> FxHashSet<Term> {
        let families = self.pooled(self.relatives.iter());
        let mut is_annotation_only = vec![false; families.len()];
        for (number, (&place, own)) in self.open.iter_mut().enumerate() {
            let (Occurrence::Property(property), family) = (place, families[number]) else {
                continue;
            };
            own.clue = own.clue.max(self.values.get(&property).copied().unwrap_or_default());
            if family.has_annotation_relative && family.clue < Clue::DataRelative {
                terms.mark(property, Usage::AnnotationProperty);
            }
            is_annotation_only[number] =
                terms.is(property, Usage::AnnotationProperty) && !own.is_logical;
        }
        let pairs = self.relatives.iter().chain(&self.links);
        let kinds = self.pooled(
            pairs.filter(|&&(left, right)| !is_annotation_only[left] && !is_annotation_only[right]),
        );
        let mut guessed = FxHashSet::default();
        for (number, &place) in self.open.keys().enumerate() {
            let (clue, family) = (kinds[number].clue, families[number]);
            let is_data = matches!(clue, Clue::LiteralValue | Clue::DataUse | Clue::DataRelative);
            match place {
                Occurrence::Property(_) if is_annotation_only[number] => {}
                Occurrence::Property(property) => {
                    let usage = if is_data { Usage::DataProperty } else { Usage::ObjectProperty };
                    terms.mark(property, usage);
                    let may_annotate = !family.is_logical && family.clue < Clue::DataRelative;
                    // Without nominals, new individuals could stand in for a data property's values.
                    let may_be_data = clue == Clue::None && self.has_nominals;
                    guessed.extend((may_annotate || may_be_data).then_some(property));
                }
                Occurrence::Range(range) if is_data => terms.mark(range, Usage::Datatype),
                Occurrence::Range(_) => {}
            }
        }
        guessed
    }
}
