//! Writes an ontology in each of four syntaxes, in a random order.

use std::fmt::Write;

use fastrand::Rng;

use super::term::{PREFIXES, Sort, Term, signature};
use super::triples::{Node, triples};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Syntax {
    Functional,
    OwlXml,
    Turtle,
    RdfXml,
}

/// The axioms in the functional syntax, in their own order and with no declarations.
pub(super) fn plain(axioms: &[Term]) -> String {
    let prefixes = PREFIXES.map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)")).concat();
    let axioms: String = axioms.iter().map(|axiom| format!("{axiom}\n")).collect();
    format!("{prefixes}\nOntology(\n{axioms})\n")
}

/// Whether RDF shows with no declaration that this is a data property. A value alone could be that
/// of an annotation, and most axioms are written as for an object property.
fn shows_its_kind(property: &str, axioms: &[Term]) -> bool {
    let is_it = |term: &Term| matches!(term, Term::Name(_, name) if name == property);
    let users = axioms.iter().flat_map(Term::parts).filter(|one| one.arguments().iter().any(is_it));
    let (values, others): (Vec<_>, Vec<_>) =
        users.map(Term::operator).partition(|&operator| operator == "DataPropertyAssertion");
    let is_telling = |operator: &&str| {
        ["ValuesFrom", "HasValue", "Range", "Assertion", "Atom"]
            .iter()
            .any(|end| operator.ends_with(end))
    };
    others.iter().any(is_telling) || !(values.is_empty() || others.is_empty())
}

/// Each name whose kind is clear without a declaration is declared with this chance.
pub(super) fn write(axioms: &[Term], syntax: Syntax, declared: f32, rng: &mut Rng) -> String {
    let declaration = |(sort, name): (Sort, &str)| {
        Term::Apply("Declaration", vec![Term::Name(sort, name.to_owned())])
    };
    let names = signature(axioms).into_iter().filter(|&(sort, name)| {
        rng.f32() < declared || (sort == Sort::DataProperty && !shows_its_kind(name, axioms))
    });
    let mut all: Vec<_> = names.map(declaration).chain(axioms.iter().cloned()).collect();
    rng.shuffle(&mut all);
    let namespaces = PREFIXES[1..].iter().map(|(prefix, iri)| format!(" xmlns:{prefix}='{iri}'"));
    let namespaces: String = namespaces.collect();
    let mut statements = || {
        let mut statements = triples(&all, rng);
        rng.shuffle(&mut statements);
        statements.into_iter()
    };
    match syntax {
        Syntax::Functional => {
            let entity = |axiom: &Term| match axiom.arguments() {
                [Term::Name(sort, name)] if axiom.operator() == "Declaration" => {
                    Term::Name(*sort, format!("Declaration({sort:?}({name}))"))
                }
                _ => axiom.clone(),
            };
            plain(&Vec::from_iter(all.iter().map(entity)))
        }
        Syntax::OwlXml => {
            let axioms: String = all.iter().map(|axiom| element(axiom) + "\n").collect();
            format!("<Ontology xmlns='{}'>\n{axioms}</Ontology>", PREFIXES[1].1)
        }
        Syntax::Turtle => {
            let mut text = PREFIXES.map(|(one, iri)| format!("@prefix {one}: <{iri}> . ")).concat();
            for triple in statements() {
                let [subject, predicate, object] = triple.map(|node| match node {
                    Node::Name(name) => name,
                    Node::Blank(number) => format!("_:b{number}"),
                    Node::Literal(text, datatype) => format!("\"{text}\"^^{datatype}"),
                });
                _ = write!(text, "\n{subject} {predicate} {object} .");
            }
            text
        }
        Syntax::RdfXml => {
            let nodes: String = statements().map(description).collect();
            format!("<rdf:RDF xmlns='{}'{namespaces}>\n{nodes}</rdf:RDF>", PREFIXES[0].1)
        }
    }
}

fn iri(name: &str) -> String {
    let expand = |&(prefix, iri): &(&str, &str)| {
        Some([iri, name.strip_prefix(prefix)?.strip_prefix(':')?].concat())
    };
    PREFIXES.iter().find_map(expand).expect("a known prefix")
}

fn description([subject, predicate, object]: [Node; 3]) -> String {
    let attributes = |node, for_name| match node {
        Node::Name(name) => (format!("rdf:{for_name}='{}'", iri(&name)), String::new()),
        Node::Blank(number) => (format!("rdf:nodeID='b{number}'"), String::new()),
        Node::Literal(text, datatype) => (format!("rdf:datatype='{}'", iri(datatype)), text),
    };
    let Node::Name(tag) = predicate else { unreachable!("a predicate is a name") };
    let (tag, (about, _)) = (tag.trim_start_matches(':'), attributes(subject, "about"));
    let (target, text) = attributes(object, "resource");
    format!("<rdf:Description {about}><{tag} {target}>{text}</{tag}></rdf:Description>\n")
}

/// In OWL/XML.
fn element(term: &Term) -> String {
    let inner = |all: &[Term]| all.iter().map(element).collect::<String>();
    match (term, term.arguments()) {
        (Term::Name(sort, name), _) => format!("<{sort:?} IRI='{}'/>", iri(name)),
        (Term::Anonymous(number), _) => format!("<AnonymousIndividual nodeID='n{number}'/>"),
        (Term::Variable(number), _) => format!("<Variable IRI='{}'/>", iri(&format!(":v{number}"))),
        (Term::Apply("", _), all) => inner(all),
        (Term::Apply(tag, _), [Term::Number(number), rest @ ..]) => {
            format!("<{tag} cardinality='{number}'>{}</{tag}>", inner(rest))
        }
        (Term::Apply(tag, _), [Term::Keyword(name), rest @ ..]) => {
            format!("<{tag} IRI='{}'>{}</{tag}>", iri(name), inner(rest))
        }
        (Term::Apply(tag @ "DatatypeRestriction", _), [base, facets @ ..]) => {
            let facet = |pair: &[Term]| {
                let (name, value) = (iri(&pair[0].to_string()), element(&pair[1]));
                format!("<FacetRestriction facet='{name}'>{value}</FacetRestriction>")
            };
            format!(
                "<{tag}>{}{}</{tag}>",
                element(base),
                String::from_iter(facets.chunks(2).map(facet))
            )
        }
        (Term::Apply(tag, _), all) => format!("<{tag}>{}</{tag}>", inner(all)),
        _ => {
            let (text, datatype) = term.lexical().expect("a literal");
            format!("<Literal datatypeIRI='{}'>{text}</Literal>", iri(datatype))
        }
    }
}
