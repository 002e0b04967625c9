//! Writes Turtle, one triple a line.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::nodes::{Object, Property, indent, unfold};
use super::order::Sorted;
use super::spelling::Speller;
use super::triples::{Block, for_each_block};
use crate::owl::terms::vocabulary::TYPE;
use crate::owl::terms::{Node, Tag, Term};

enum Piece {
    Text(&'static str),
    /// A new line at this depth.
    Break(usize),
    Object(Object, usize),
}

pub(super) fn write(ontology: &Sorted, output: &mut dyn Write) -> io::Result<()> {
    let speller = &ontology.speller;
    for (name, iri) in &speller.prefixes.by_name {
        writeln!(output, "@prefix {name}: <{iri}> .")?;
    }
    for_each_block(ontology, |Block { subject, properties }| {
        let subject = subject.map_or(Piece::Text("[]"), |subject| Piece::Object(subject, 0));
        let (mut text, mut pending) = (String::from("\n"), vec![subject]);
        push_properties(properties, 1, &mut pending);
        pending.reverse();
        while let Some(piece) = pending.pop() {
            let start = pending.len();
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Break(depth) => text.extend(["\n", indent(depth)]),
                Piece::Object(object, depth) => {
                    push_object(speller, object, depth, &mut text, &mut pending)
                }
            }
            pending[start..].reverse();
        }
        // A line of its own for the dot lets any triple come and go without touching another.
        writeln!(output, "{text}\n.")
    })
}

fn push_properties(properties: Vec<Property>, depth: usize, pieces: &mut Vec<Piece>) {
    for (predicate, object) in properties {
        let verb = if predicate == TYPE {
            Piece::Text("a")
        } else {
            Piece::Object(Object::Term(predicate), depth)
        };
        pieces.extend([
            Piece::Break(depth),
            verb,
            Piece::Text(" "),
            Piece::Object(object, depth),
            Piece::Text(" ;"),
        ]);
    }
}

fn push_object(
    speller: &Speller,
    object: Object,
    depth: usize,
    text: &mut String,
    pieces: &mut Vec<Piece>,
) {
    match unfold(speller.terms, object) {
        Object::Term(term) => push_term(speller, term, text),
        Object::Iri(iri) => push_iri(speller, &iri, text),
        Object::Label(label) => text.extend(["_:", &label]),
        Object::Typed(value, datatype) => text.extend(["\"", &value, "\"^^xsd:", datatype]),
        Object::Node(properties) => {
            text.push('[');
            push_properties(properties, depth + 1, pieces);
            pieces.extend([Piece::Break(depth), Piece::Text("]")]);
        }
        Object::List(members) => {
            text.push('(');
            for member in members {
                pieces.extend([Piece::Break(depth + 1), Piece::Object(member, depth + 1)]);
            }
            pieces.extend([Piece::Break(depth), Piece::Text(")")]);
        }
    }
}

fn push_term(speller: &Speller, term: Term, text: &mut String) {
    match speller.terms.node(term) {
        Node::Iri(iri) => push_iri(speller, iri, text),
        Node::Literal(value, tag) => {
            // One of the OWL API's parsers reads the escape `\n` as the letter.
            let quotes = if value.contains(['\n', '\r']) { "\"\"\"" } else { "\"" };
            text.extend([quotes, &value.replace('\\', "\\\\").replace('"', "\\\""), quotes]);
            match tag {
                Tag::None => {}
                Tag::Language(language) => text.extend(["@", language]),
                Tag::Datatype(datatype) => {
                    text.push_str("^^");
                    push_term(speller, datatype, text);
                }
            }
        }
        _ => _ = write!(text, "_:b{}", speller.blanks[&term]),
    }
}

fn push_iri(speller: &Speller, iri: &str, text: &mut String) {
    if let Some((prefix, local)) = speller.prefixes.split(iri) {
        return text.extend([prefix, ":", local]);
    }
    text.push('<');
    for character in iri.chars() {
        match character {
            '\0'..=' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => {
                _ = write!(text, "\\u{:04X}", u32::from(character));
            }
            _ => text.push(character),
        }
    }
    text.push('>');
}
