//! Prints a class hierarchy, or the classes of individuals, as an ontology in the functional syntax.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::io::{self, Write};

use crate::Syntax;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::vocabulary::PREFIXES;

/// The IRI of `owl:Thing`.
pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
/// The IRI of `owl:Nothing`.
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

/// Writes an ontology that declares and labels every atom of `syntax`, and states `subsumptions`:
/// pairs of a subclass and its superclass as full IRIs, which may be [`THING`] or
/// [`NOTHING`].
///
/// Two classes that subsume each other are stated equivalent, and so is an unsatisfiable class and
/// `owl:Nothing`.
///
/// Spaces, quotes and angle brackets in a name are percent-encoded. If that would make one name of
/// two, nothing is written, and the error is of the kind [`InvalidData`](io::ErrorKind::InvalidData).
pub fn write_hierarchy<'a>(
    mut output: impl Write,
    syntax: &Syntax,
    labels: &HashMap<String, String>,
    subsumptions: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> io::Result<()> {
    let atoms = syntax.atoms().filter(|&atom| syntax.is_class(atom));
    let classes: BTreeSet<_> = atoms.map(|atom| &syntax[atom]).collect();
    write_opening(&mut output, &[("Class", &classes)], labels)?;
    let pairs: BTreeSet<_> = subsumptions.into_iter().collect();
    for &(sub, sup) in &pairs {
        let is_mutual = pairs.contains(&(sup, sub));
        if !is_mutual || sub < sup {
            let axiom =
                if is_mutual || sup == NOTHING { "EquivalentClasses" } else { "SubClassOf" };
            writeln!(output, "{axiom}({} {})", Iri(sub), Iri(sup))?;
        }
    }
    writeln!(output, ")")
}

/// Writes an ontology that declares and labels the individuals and their classes, and states
/// `memberships`: pairs of an individual and a class. Names are treated as in [`write_hierarchy`].
pub fn write_realization<'a>(
    mut output: impl Write,
    individuals: &[&'a str],
    labels: &HashMap<String, String>,
    memberships: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> io::Result<()> {
    let memberships = Vec::from_iter(memberships);
    let classes = memberships.iter().map(|pair| pair.1).filter(|&class| class != NOTHING).collect();
    let individuals = individuals.iter().copied().collect();
    write_opening(&mut output, &[("Class", &classes), ("NamedIndividual", &individuals)], labels)?;
    for (individual, class) in memberships {
        writeln!(output, "ClassAssertion({} {})", Iri(class), Iri(individual))?;
    }
    writeln!(output, ")")
}

/// The prefixes, and the declarations and labels of the names of each kind.
fn write_opening(
    output: &mut impl Write,
    kinds: &[(&str, &BTreeSet<&str>)],
    labels: &HashMap<String, String>,
) -> io::Result<()> {
    kinds.iter().try_for_each(|(_, names)| expect_distinct(names))?;
    for (name, iri) in PREFIXES {
        writeln!(output, "Prefix({name}:=<{iri}>)")?;
    }
    writeln!(output, "\nOntology(")?;
    for &(kind, names) in kinds {
        for &name in names {
            writeln!(output, "Declaration({kind}({}))", Iri(name))?;
        }
        for (name, label) in names.iter().filter_map(|&name| Some((name, labels.get(name)?))) {
            let label = label.replace('\\', "\\\\").replace('"', "\\\"");
            writeln!(output, "AnnotationAssertion(rdfs:label {} \"{label}\")", Iri(name))?;
        }
    }
    Ok(())
}

fn expect_distinct(names: &BTreeSet<&str>) -> io::Result<()> {
    let mut written = HashMap::new();
    for &name in
        names.iter().filter(|name| name.bytes().any(|byte| byte == b'%' || is_encoded(byte)))
    {
        if let Some(other) = written.insert(Iri(name).to_string(), name) {
            let message = format!(
                "the names <{}> and <{}> would become one, since an IRI is written with no space, quote or angle bracket; rename one of them",
                excerpt(other),
                excerpt(name)
            );
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
    }
    Ok(())
}

fn is_encoded(byte: u8) -> bool {
    byte <= b' ' || b"<>\"".contains(&byte)
}

/// An IRI in angle brackets, with what would end them percent-encoded.
struct Iri<'a>(&'a str);

impl fmt::Display for Iri<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<")?;
        let mut rest = self.0;
        while let Some(at) = rest.bytes().position(is_encoded) {
            write!(f, "{}%{:02X}", &rest[..at], rest.as_bytes()[at])?;
            rest = &rest[at + 1..];
        }
        write!(f, "{rest}>")
    }
}
