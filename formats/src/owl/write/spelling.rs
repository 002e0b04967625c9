//! Spells axioms and annotations in the functional syntax.

use std::io;

use rustc_hash::FxHashMap;

use super::prefixes::Prefixes;
use crate::owl::bytes::{AnnotationId, Contents, Stated};
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::{Node, Tag, Term, Terms, Usage};

/// An axiom that is longer is refused. Blank nodes that RDF shares can stand for far more.
const MAX_AXIOM_BYTES: usize = 256 << 20;

pub(super) enum Piece {
    Open(Operator),
    Close,
    Term(Term),
    Number(Term),
    Annotation(AnnotationId),
}

pub(super) struct Speller<'a> {
    pub terms: &'a Terms,
    pub contents: &'a Contents,
    pub prefixes: Prefixes<'a>,
    /// The numbers of the anonymous individuals, in the order in which they were spelled.
    pub blanks: FxHashMap<Term, usize>,
}

pub(super) fn unwritable(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

/// The arguments, without the wrapping that OWL/XML gives to facets and the functional syntax to keys.
pub(super) fn flattened(terms: &Terms, arguments: &[Term]) -> Vec<Term> {
    let unwrap = |&term: &Term| match terms.node(term) {
        Node::Apply(FacetRestriction | List, parts) => parts.to_vec(),
        _ => vec![term],
    };
    arguments.iter().flat_map(unwrap).collect()
}

impl Speller<'_> {
    pub(super) fn axiom(&mut self, axiom: &Stated) -> io::Result<String> {
        let is_declaration = axiom.operator.signature().result == Sort::Entity;
        let mut pieces =
            vec![Piece::Open(if is_declaration { Declaration } else { axiom.operator })];
        pieces.extend(self.sorted(&axiom.annotations));
        pieces.extend(is_declaration.then_some(Piece::Open(axiom.operator)));
        self.arguments(axiom.operator, &axiom.arguments, &mut pieces);
        pieces.extend(is_declaration.then_some(Piece::Close));
        self.spell(pieces)
    }

    /// Annotations by property and value.
    pub(super) fn in_order(&self, annotations: &[AnnotationId]) -> Vec<AnnotationId> {
        let text = |term| self.terms.as_iri(term).or(self.terms.as_literal(term));
        let mut all = annotations.to_vec();
        all.sort_by_key(|&id| (text(self.contents[id].property), text(self.contents[id].value)));
        all
    }

    fn sorted(&self, annotations: &[AnnotationId]) -> impl Iterator<Item = Piece> + use<> {
        self.in_order(annotations).into_iter().map(Piece::Annotation)
    }

    /// Appends the arguments of an operator, and the bracket after them.
    fn arguments(&self, operator: Operator, arguments: &[Term], pieces: &mut Vec<Piece>) {
        let terms = self.terms;
        match operator {
            HasKey => {
                let properties = flattened(terms, &arguments[1..]).into_iter();
                let (data, objects): (Vec<_>, _) =
                    properties.partition(|&one| terms.is(one, Usage::DataProperty));
                pieces.push(Piece::Term(arguments[0]));
                for list in [objects, data] {
                    pieces.push(Piece::Open(List));
                    self.arguments(List, &list, pieces);
                }
            }
            DatatypeRestriction => {
                pieces.extend(flattened(terms, arguments).into_iter().map(Piece::Term))
            }
            _ => pieces.extend(arguments.iter().enumerate().map(|(position, &term)| {
                let is_number = operator.sort_at(position) == Some(Sort::Number);
                if is_number { Piece::Number(term) } else { Piece::Term(term) }
            })),
        }
        // The grammar wants two operands, and a set of one means the same with it twice.
        let is_set = matches!(
            operator,
            ObjectIntersectionOf | ObjectUnionOf | DataIntersectionOf | DataUnionOf
        ) || matches!(
            operator,
            EquivalentClasses
                | EquivalentObjectProperties
                | EquivalentDataProperties
                | SameIndividual
        );
        if let (true, &[only]) = (is_set, arguments) {
            pieces.push(Piece::Term(only));
        }
        pieces.push(Piece::Close);
    }

    pub(super) fn spell(&mut self, mut pending: Vec<Piece>) -> io::Result<String> {
        let (mut text, mut is_first) = (String::new(), true);
        pending.reverse();
        while let Some(piece) = pending.pop() {
            let start = pending.len();
            match piece {
                Piece::Annotation(id) => {
                    let annotation = &self.contents[id];
                    pending.push(Piece::Open(Annotation));
                    pending.extend(self.sorted(&annotation.annotations));
                    self.arguments(
                        Annotation,
                        &[annotation.property, annotation.value],
                        &mut pending,
                    );
                }
                Piece::Term(term) if self.terms.operator(term).is_some() => {
                    pending.extend(self.terms.operator(term).map(Piece::Open));
                    let operator = self.terms.operator(term).unwrap_or(List);
                    self.arguments(operator, self.terms.arguments(term), &mut pending);
                }
                _ => {
                    text.extend((!is_first && !matches!(piece, Piece::Close)).then_some(' '));
                    is_first = matches!(piece, Piece::Open(_));
                    self.token(&piece, &mut text);
                }
            }
            pending[start..].reverse();
            if text.len() > MAX_AXIOM_BYTES {
                return Err(unwritable(format!(
                    "the axiom `{}` is over 256 MiB long",
                    excerpt(&text)
                )));
            }
        }
        Ok(text)
    }

    fn token(&mut self, piece: &Piece, text: &mut String) {
        match *piece {
            Piece::Open(List) => text.push('('),
            Piece::Open(operator) => text.extend([operator.signature().name, "("]),
            Piece::Close | Piece::Annotation(_) => text.push(')'),
            Piece::Number(term) => text.push_str(digits(self.terms, term)),
            Piece::Term(term) => match self.terms.node(term) {
                Node::Literal(value, tag) => {
                    text.extend(["\"", &value.replace('\\', "\\\\").replace('"', "\\\""), "\""]);
                    match tag {
                        Tag::None => {}
                        Tag::Language(language) => text.extend(["@", language]),
                        Tag::Datatype(datatype) => {
                            text.push_str("^^");
                            self.token(&Piece::Term(datatype), text);
                        }
                    }
                }
                Node::Iri(iri) => match self.prefixes.split(iri) {
                    Some((prefix, local)) => text.extend([prefix, ":", local]),
                    None => text.extend(["<", iri, ">"]),
                },
                _ => {
                    let next = self.blanks.len() + 1;
                    text.push_str(&format!("_:b{}", self.blanks.entry(term).or_insert(next)));
                }
            },
        }
    }
}

/// The number of a cardinality.
pub(super) fn digits(terms: &Terms, number: Term) -> &str {
    terms.as_literal(number).unwrap_or_default().trim().trim_start_matches('+')
}
