//! Shows an axiom on one line, with labels, in the words of the Manchester syntax.

use crate::owl::terms::names::{excerpt, local_name};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{PREFIXES, SWRL};
use crate::owl::terms::{Node, Term, Terms};

/// A rendering is cut off after this many bytes.
const LIMIT: usize = 400;

enum Piece {
    Text(&'static str),
    Bare(Term),
    /// A term that is put in brackets if it has several words.
    Operand(Term),
}

pub(crate) fn render(terms: &Terms, term: Term) -> String {
    let mut output = String::with_capacity(80);
    let mut pending = vec![Piece::Bare(term)];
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
            Piece::Bare(term) => (term, false),
            Piece::Operand(term) => (term, true),
        };
        match terms.node(term) {
            Node::Iri(iri) => push_name(iri, terms.label(term), &mut output),
            Node::Blank => output.push_str("[]"),
            Node::Literal(text, _) => {
                let text = excerpt(text);
                let quote = if terms.as_number(term).is_some() { "" } else { "\"" };
                output.extend([quote, &text, quote]);
            }
            Node::Apply(operator, arguments) => {
                let start = pending.len();
                let is_call =
                    spell(operator, &arguments[..arguments.len().min(LIMIT)], &mut pending);
                if is_operand && !is_call {
                    output.push('(');
                    pending.push(Piece::Text(")"));
                }
                pending[start..].reverse();
            }
        }
    }
    output
}

/// Appends the pieces of an application; true if they have the form `Operator(…)`.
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
        pieces.extend([Operand(*property), Text(word), Bare(*number)]);
        pieces.extend(filler.iter().flat_map(|&filler| [Text(" "), Operand(filler)]));
        return false;
    }
    match (operator, arguments) {
        (ObjectIntersectionOf, _) => join(pieces, " and ", Operand),
        (ObjectUnionOf, _) => join(pieces, " or ", Operand),
        (ObjectComplementOf, &[class]) => pieces.extend([Text("not "), Operand(class)]),
        (ObjectInverseOf, &[property]) => pieces.extend([Text("inverse "), Operand(property)]),
        (ObjectSomeValuesFrom | DataSomeValuesFrom, [_, _]) => join(pieces, " some ", Operand),
        (ObjectAllValuesFrom | DataAllValuesFrom, [_, _]) => join(pieces, " only ", Operand),
        (ObjectHasValue | DataHasValue, _) => join(pieces, " value ", Operand),
        (ObjectHasSelf, &[property]) => pieces.extend([Operand(property), Text(" Self")]),
        (ObjectPropertyChain, _) => join(pieces, " o ", Operand),
        (SubClassOf, _) => join(pieces, " SubClassOf ", Bare),
        (EquivalentClasses | EquivalentObjectProperties, [_, _]) => {
            join(pieces, " EquivalentTo ", Bare)
        }
        (DisjointClasses, [_, _]) => join(pieces, " DisjointWith ", Bare),
        (SubObjectPropertyOf, _) => join(pieces, " SubPropertyOf ", Bare),
        (InverseObjectProperties, _) => join(pieces, " InverseOf ", Bare),
        (ObjectPropertyDomain, _) => join(pieces, " Domain ", Bare),
        (ObjectPropertyRange, _) => join(pieces, " Range ", Bare),
        (Triple, _) => join(pieces, " ", Bare),
        _ => {
            pieces.extend([Text(operator.signature().name), Text("(")]);
            join(pieces, ", ", Bare);
            pieces.push(Text(")"));
            return true;
        }
    }
    false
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
    let quote = if name.contains(' ') { "'" } else { "" };
    output.extend([quote, &name, quote]);
}
