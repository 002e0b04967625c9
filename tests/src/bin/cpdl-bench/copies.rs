//! Makes a large ontology from copies of a small one's classes or individuals.
//!
//! It works on the text, so that every reasoner is given what the publisher wrote.

use std::collections::HashSet;
use std::io::Write;

use quick_xml::events::Event;

use crate::Result;

/// What each copy renames. All else is shared between the copies.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Renamed {
    Classes,
    Individuals,
}

/// An axiom or a top-level XML element, with the positions at which its names end.
struct Item<'a> {
    text: &'a str,
    /// Each name as it is written, and its end in `text`.
    names: Vec<(&'a str, usize)>,
}

struct Document<'a> {
    head: &'a str,
    items: Vec<Item<'a>>,
    tail: &'a str,
    renamed: HashSet<&'a str>,
}

/// Writes the ontology, and then `count - 1` more times each axiom that has a renamed name.
pub fn write(text: &str, renamed: Renamed, count: u32, out: &mut impl Write) -> Result<()> {
    let kind = match renamed {
        Renamed::Classes => "Class",
        Renamed::Individuals => "NamedIndividual",
    };
    let is_xml = text.trim_start().starts_with('<');
    let Document { head, mut items, tail, renamed } =
        if is_xml { rdf_xml(text, kind)? } else { functional(text, kind)? };
    if renamed.is_empty() {
        return Err(format!("it declares no {kind} in functional syntax or RDF/XML").into());
    }
    out.write_all(head.as_bytes())?;
    items.iter_mut().for_each(|item| item.names.retain(|(name, _)| renamed.contains(name)));
    items.retain(|item| !item.names.is_empty());
    for copy in 2..=count {
        for Item { text, names } in &items {
            let mut start = 0;
            for &(_, end) in names {
                write!(out, "{}_copy{copy}", &text[start..end])?;
                start = end;
            }
            writeln!(out, "{}", &text[start..])?;
        }
    }
    Ok(out.write_all(tail.as_bytes())?)
}

fn is_built_in(name: &str) -> bool {
    name.starts_with("owl:") || name.starts_with("&owl;") || name.contains("/2002/07/owl#")
}

fn functional<'a>(text: &'a str, kind: &str) -> Result<Document<'a>> {
    let (mut items, mut renamed) = (Vec::new(), HashSet::new());
    let (mut open, mut names, mut start) = (Vec::<&str>::new(), Vec::new(), 0);
    let (mut at, mut previous) = (0, "");
    while let Some(token) = token(&text[at..]) {
        match token.as_bytes()[0] {
            b'(' => {
                if open == ["Ontology"] {
                    start = at - previous.len();
                }
                open.push(previous);
            }
            b')' if open == ["Ontology"] => {
                return Ok(Document { head: &text[..at], items, tail: &text[at..], renamed });
            }
            b')' => {
                open.pop();
                if open == ["Ontology"] {
                    items.push(Item { text: &text[start..=at], names: std::mem::take(&mut names) });
                }
            }
            first if open.len() > 1 && first != b'"' && first != b'#' && token.contains(':') => {
                let name = token.strip_suffix('>').unwrap_or(token);
                names.push((name, at + name.len() - start));
                let is_declared = open[1..] == ["Declaration", kind] && !is_built_in(name);
                renamed.extend((is_declared || name.starts_with("_:")).then_some(name));
            }
            _ => {}
        }
        (at, previous) = (at + token.len(), token);
    }
    Err("it has no whole `Ontology(...)`".into())
}

/// The first token of functional syntax; a comment and a blank count as tokens.
fn token(text: &str) -> Option<&str> {
    let through = |end: char| text.find(end).map_or(text.len(), |at| at + 1);
    let length = match text.chars().next()? {
        '<' => through('>'),
        '#' => through('\n'),
        '"' => {
            let mut escaped = false;
            2 + text[1..].find(|c| {
                let is_end = c == '"' && !escaped;
                escaped = c == '\\' && !escaped;
                is_end
            })?
        }
        first => {
            let ends = |c: char| c.is_whitespace() || "()<\"".contains(c);
            text.find(ends).unwrap_or(text.len()).max(first.len_utf8())
        }
    };
    Some(&text[..length])
}

fn rdf_xml<'a>(text: &'a str, kind: &str) -> Result<Document<'a>> {
    let (mut items, mut renamed) = (Vec::new(), HashSet::new());
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0);
    let (mut names, mut start) = (Vec::new(), 0);
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader.read_event()?;
        let end = reader.buffer_position() as usize;
        match event {
            Event::Start(_) | Event::Empty(_) => {
                start = if depth == 1 { at } else { start };
                let tag = &text[at..end];
                let is_declaration =
                    tag[1..].split_whitespace().next() == Some(&format!("owl:{kind}"));
                for attribute in ["rdf:about=\"", "rdf:resource=\"", "rdf:nodeID=\""] {
                    let Some((before, rest)) = tag.split_once(attribute) else { continue };
                    let name = rest.split('"').next().unwrap_or_default();
                    names.push((name, at + before.len() + attribute.len() + name.len() - start));
                    let is_own = is_declaration && !is_built_in(name);
                    renamed.extend((is_own || attribute.contains("nodeID")).then_some(name));
                }
                depth += usize::from(matches!(event, Event::Start(_)));
            }
            Event::End(_) if depth == 1 => {
                return Ok(Document { head: &text[..at], items, tail: &text[at..], renamed });
            }
            Event::End(_) => depth -= 1,
            Event::Eof => return Err("its root element does not end".into()),
            _ => continue,
        }
        if depth == 1 {
            names.sort_by_key(|&(_, end)| end);
            items.push(Item { text: &text[start..end], names: std::mem::take(&mut names) });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn doubled(text: &str, renamed: Renamed) -> String {
        let mut out = Vec::new();
        write(text, renamed, 2, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_copy_renames_the_classes_and_keeps_the_properties() {
        let head = r#"Prefix(:=<x:>) Ontology(<x:o> Declaration(Class(:A)) Declaration(Class(<x:B>))
            TransitiveObjectProperty(:r) # )
            SubClassOf(Annotation(:l "\") :A") :A ObjectSomeValuesFrom(:r <x:B>))"#;
        let copy = "Declaration(Class(:A_copy2))\nDeclaration(Class(<x:B_copy2>))\n\
            SubClassOf(Annotation(:l \"\\\") :A\") :A_copy2 ObjectSomeValuesFrom(:r <x:B_copy2>))\n";
        assert_eq!(doubled(&format!("{head})"), Renamed::Classes), format!("{head}{copy})"));
    }

    #[test]
    fn a_copy_renames_the_individuals_and_keeps_the_classes() {
        let individual = |name| {
            format!(
                r#"<owl:NamedIndividual rdf:about="{name}"><rdf:type rdf:resource="A"/><r rdf:resource="{name}"/></owl:NamedIndividual>"#
            )
        };
        let head = format!(r#"<rdf:RDF><owl:Class rdf:about="A"/>{}"#, individual("i"));
        let expected = format!("{head}{}\n</rdf:RDF>", individual("i_copy2"));
        assert_eq!(doubled(&format!("{head}</rdf:RDF>"), Renamed::Individuals), expected);
    }
}
