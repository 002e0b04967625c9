//! Shows an axiom on one line, with labels, in the words of the Manchester syntax.

use super::literals::facets;
use crate::owl::datatypes::Facet;
use crate::owl::terms::names::{excerpt, local_name};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{PREFIXES, SWRL, XSD};
use crate::owl::terms::{Node, Tag, Term, Terms, Usage};

/// A rendering is cut off after this many bytes.
const LIMIT: usize = 400;

enum Piece {
    Text(&'static str),
    Bare(Term),
    /// A term that is put in brackets if it has several words.
    Operand(Term),
    /// The number of a cardinality.
    Number(Term),
}

/// Keeps its buffers from one term to the next.
#[derive(Default)]
pub(super) struct Renderer {
    output: String,
    pending: Vec<Piece>,
}

impl Renderer {
    pub(super) fn render(&mut self, terms: &Terms, term: Term) -> &str {
        self.output.clear();
        self.pending.clear();
        self.pending.push(Piece::Bare(term));
        write(terms, &mut self.pending, &mut self.output);
        &self.output
    }
}

pub(crate) fn render(terms: &Terms, term: Term) -> String {
    Renderer::default().render(terms, term).to_owned()
}

fn write(terms: &Terms, pending: &mut Vec<Piece>, output: &mut String) {
    while let Some(piece) = pending.pop() {
        if output.len() > LIMIT {
            output.push('…');
            break;
        }
        let (term, is_operand) = match piece {
            Piece::Text(text) => {
                output.push_str(text);
                continue;
            }
            Piece::Number(term) => {
                output.push_str(&excerpt(terms.as_literal(term).unwrap_or_default().trim()));
                continue;
            }
            Piece::Bare(term) => (term, false),
            Piece::Operand(term) => (term, true),
        };
        match terms.node(term) {
            // The atoms of data ranges are named by this text, so it must not vary with the labels.
            Node::Iri(iri) if terms.is(term, Usage::Datatype) => push_name(iri, None, output),
            Node::Iri(iri) => push_name(iri, terms.label(term), output),
            Node::Blank => output.push_str("[]"),
            Node::Literal(text, tag) => push_literal(terms, text, tag, output),
            Node::Apply(operator, arguments) => {
                let start = pending.len();
                let arguments = &arguments[..arguments.len().min(LIMIT)];
                let is_call = match facets_of(terms, term) {
                    Some(facets) => spell_facets(arguments[0], &facets, pending),
                    None => spell(operator, arguments, pending),
                };
                if is_operand && !is_call {
                    output.push('(');
                    pending.push(Piece::Text(")"));
                }
                pending[start..].reverse();
            }
        }
    }
}

fn facets_of(terms: &Terms, term: Term) -> Option<Vec<(Facet, Term)>> {
    (terms.operator(term) == Some(DatatypeRestriction)).then(|| facets(terms, term))?
}

fn spell_facets(datatype: Term, facets: &[(Facet, Term)], pieces: &mut Vec<Piece>) -> bool {
    use Piece::{Bare, Text};
    pieces.extend([Bare(datatype), Text("[")]);
    let facet =
        |&(facet, value): &(Facet, Term)| [Text(", "), Text(facet.word()), Text(" "), Bare(value)];
    pieces.extend(facets.iter().flat_map(facet).skip(1).chain([Text("]")]));
    true
}

/// Appends the pieces of an application; true if they need no brackets, as in `Operator(…)`.
fn spell(operator: Operator, arguments: &[Term], pieces: &mut Vec<Piece>) -> bool {
    use Piece::{Bare, Operand, Text};
    let join = |pieces: &mut Vec<_>, separator, piece: fn(Term) -> Piece| {
        let all = arguments.iter().flat_map(|&term| [Text(separator), piece(term)]);
        pieces.extend(all.skip(1));
    };
    let cardinality = match operator {
        ObjectMinCardinality | DataMinCardinality => Some(" min "),
        ObjectMaxCardinality | DataMaxCardinality => Some(" max "),
        ObjectExactCardinality | DataExactCardinality => Some(" exactly "),
        _ => None,
    };
    if let (Some(word), [number, property, filler @ ..]) = (cardinality, arguments) {
        pieces.extend([Operand(*property), Text(word), Piece::Number(*number)]);
        pieces.extend(filler.iter().flat_map(|&filler| [Text(" "), Operand(filler)]));
        return false;
    }
    match (operator, arguments) {
        (ObjectIntersectionOf | DataIntersectionOf, _) => join(pieces, " and ", Operand),
        (ObjectUnionOf | DataUnionOf, _) => join(pieces, " or ", Operand),
        (ObjectComplementOf | DataComplementOf, &[class]) => {
            pieces.extend([Text("not "), Operand(class)])
        }
        (ObjectInverseOf, &[property]) => pieces.extend([Text("inverse "), Operand(property)]),
        (ObjectSomeValuesFrom | DataSomeValuesFrom, [_, _]) => join(pieces, " some ", Operand),
        (ObjectAllValuesFrom | DataAllValuesFrom, [_, _]) => join(pieces, " only ", Operand),
        (ObjectHasValue | DataHasValue, _) => join(pieces, " value ", Operand),
        (ObjectHasSelf, &[property]) => pieces.extend([Operand(property), Text(" Self")]),
        (ObjectPropertyChain, _) => join(pieces, " o ", Operand),
        (SubClassOf, _) => join(pieces, " SubClassOf ", Bare),
        (
            EquivalentClasses
            | EquivalentObjectProperties
            | EquivalentDataProperties
            | DatatypeDefinition,
            [_, _],
        ) => join(pieces, " EquivalentTo ", Bare),
        (DisjointClasses | DisjointObjectProperties | DisjointDataProperties, [_, _]) => {
            join(pieces, " DisjointWith ", Bare)
        }
        (SubObjectPropertyOf | SubDataPropertyOf, _) => join(pieces, " SubPropertyOf ", Bare),
        (InverseObjectProperties, _) => join(pieces, " InverseOf ", Bare),
        (ObjectPropertyDomain | DataPropertyDomain, _) => join(pieces, " Domain ", Bare),
        (ObjectPropertyRange | DataPropertyRange, _) => join(pieces, " Range ", Bare),
        (ClassAssertion, &[class, member]) => {
            pieces.extend([Bare(member), Text(" Type "), Bare(class)])
        }
        (ObjectPropertyAssertion | DataPropertyAssertion, &[property, source, target]) => {
            pieces.extend([Bare(source), Text(" "), Operand(property), Text(" "), Bare(target)]);
        }
        (
            NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion,
            &[property, source, target],
        ) => {
            pieces.extend([Text("not ("), Bare(source), Text(" "), Operand(property), Text(" ")]);
            pieces.extend([Bare(target), Text(")")]);
        }
        (SameIndividual, [_, _]) => join(pieces, " SameAs ", Bare),
        (DifferentIndividuals, [_, _]) => join(pieces, " DifferentFrom ", Bare),
        (DLSafeRule, _) => join(pieces, " -> ", Bare),
        (Body | Head, _) => join(pieces, ", ", Bare),
        (Variable, &[name]) => pieces.extend([Text("?"), Bare(name)]),
        (HasKey, [class, properties @ ..]) => {
            pieces.extend([Operand(*class), Text(" HasKey")]);
            pieces.extend(properties.iter().flat_map(|&property| [Text(" "), Operand(property)]));
        }
        (List, _) => join(pieces, " ", Operand),
        (ObjectOneOf | DataOneOf, _) => return enclose(Text("{"), arguments, "}", pieces),
        (
            ClassAtom | DataRangeAtom | ObjectPropertyAtom | DataPropertyAtom | BuiltInAtom,
            [name, rest @ ..],
        ) => {
            pieces.push(Operand(*name));
            return enclose(Text("("), rest, ")", pieces);
        }
        (Triple, &[refused, _]) => pieces.push(Bare(refused)),
        (Triple, _) => join(pieces, " ", Bare),
        _ => {
            pieces.push(Text(match operator {
                SameIndividualAtom => "SameAs",
                DifferentIndividualsAtom => "DifferentFrom",
                _ => operator.signature().name,
            }));
            return enclose(Text("("), arguments, ")", pieces);
        }
    }
    false
}

fn enclose(open: Piece, arguments: &[Term], close: &'static str, pieces: &mut Vec<Piece>) -> bool {
    let all = arguments.iter().flat_map(|&term| [Piece::Text(", "), Piece::Bare(term)]).skip(1);
    pieces.extend([open].into_iter().chain(all).chain([Piece::Text(close)]));
    true
}

fn push_literal(terms: &Terms, text: &str, tag: Tag, output: &mut String) {
    let text = excerpt(text);
    let datatype = match tag {
        Tag::Datatype(datatype) => terms.as_iri(datatype),
        _ => None,
    };
    let local = datatype.and_then(|iri| iri.strip_prefix(XSD));
    let is_numeral = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte));
    let is_bare = match local {
        Some("integer" | "decimal") => is_numeral && !text.is_empty(),
        Some("boolean") => matches!(&*text, "true" | "false"),
        _ => false,
    };
    if is_bare {
        return output.push_str(&text);
    }
    output.extend(["\"", &text, "\""]);
    if let Tag::Language(language) = tag {
        output.extend(["@", &excerpt(language)]);
    } else if let Some(iri) = datatype.filter(|_| local != Some("string")) {
        output.push_str("^^");
        push_name(iri, None, output);
    }
}

/// An IRI without its namespace, or with a standard prefix.
pub(super) fn short_name(iri: &str) -> String {
    let mut name = String::new();
    push_name(iri, None, &mut name);
    name
}

fn push_name(iri: &str, label: Option<&str>, output: &mut String) {
    if iri.starts_with("http://www.w3.org/") {
        for (prefix, namespace) in PREFIXES.into_iter().chain([("swrl", SWRL)]) {
            if let Some(local) = iri.strip_prefix(namespace) {
                return output.extend([prefix, ":", &excerpt(local)]);
            }
        }
    }
    let name = excerpt(label.unwrap_or_else(|| local_name(iri)));
    if name.bytes().any(|byte| byte == b' ') {
        output.extend(["'", &name, "'"]);
    } else {
        output.push_str(&name);
    }
}
