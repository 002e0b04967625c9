//! Ontologies as trees in the shape of the functional syntax, over a small fixed vocabulary.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sort {
    Class,
    ObjectProperty,
    DataProperty,
    NamedIndividual,
    Datatype,
}

/// Two of these are one value exactly if they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Datum {
    Integer(i32),
    /// One of the numbers outside `xsd:integer` that built-ins compare as so many halves: a float or a double
    /// that equals an integer, or any number between two.
    Halves(i32, usize),
    Boolean(bool),
    /// So many days after the 10th of January 2000, with no zone.
    Date(i32),
    /// One of the dates with a zone that begin about so many half days after that.
    ZonedDate(i32, usize),
    /// A string that has the [`WORDS`] whose bits are set, and then a number of dots.
    Text(u8, usize),
    /// The same with a line break, which the dot of a pattern does not match.
    Lines(u8, usize),
    /// A value of a datatype that no axiom mentions.
    Other(usize),
}

/// The last one has the first in it.
pub(super) const WORDS: [&str; 3] = ["ab", "cd", "abe"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Term {
    /// The name has its prefix.
    Name(Sort, String),
    Anonymous(u8),
    Variable(u8),
    /// A facet or a built-in.
    Keyword(&'static str),
    Number(usize),
    /// The flag asks for another lexical form.
    Literal(Datum, bool),
    /// The pattern of the strings that have this word.
    Pattern(&'static str),
    /// The operator of a key's list is empty.
    Apply(&'static str, Vec<Term>),
}

pub(super) const PREFIXES: [(&str, &str); 7] = [
    ("", "http://example.org/"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("swrl", "http://www.w3.org/2003/11/swrl#"),
    ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
];

pub(super) fn apply(operator: &'static str, arguments: impl Into<Vec<Term>>) -> Term {
    Term::Apply(operator, arguments.into())
}

pub(super) fn name(sort: Sort, name: impl Into<String>) -> Term {
    Term::Name(sort, name.into())
}

pub(super) fn text(words: u8, dots: usize) -> String {
    let chosen = WORDS.iter().enumerate().filter(|(at, _)| words >> at & 1 == 1);
    chosen.map(|(_, word)| format!("{word} ")).collect::<String>() + &".".repeat(dots)
}

impl Term {
    pub(super) fn operator(&self) -> &'static str {
        if let Term::Apply(operator, _) = self { operator } else { "" }
    }

    pub(super) fn arguments(&self) -> &[Term] {
        if let Term::Apply(_, arguments) = self { arguments } else { &[] }
    }

    /// The term and all that is in it.
    pub(super) fn parts(&self) -> Vec<&Term> {
        [self].into_iter().chain(self.arguments().iter().flat_map(Term::parts)).collect()
    }

    /// Rewrites from the leaves up.
    pub(super) fn map(&self, change: &mut impl FnMut(Term) -> Term) -> Term {
        let rebuilt = match self {
            Term::Apply(operator, all) => {
                Term::Apply(operator, all.iter().map(|one| one.map(change)).collect())
            }
            leaf => leaf.clone(),
        };
        change(rebuilt)
    }

    pub(super) fn has_anonymous(&self) -> bool {
        self.parts().iter().any(|part| matches!(part, Term::Anonymous(_)))
    }

    /// The lexical form and the datatype of a literal.
    pub(super) fn lexical(&self) -> Option<(String, &'static str)> {
        Some(match *self {
            Term::Literal(Datum::Integer(n), false) => (n.to_string(), "xsd:integer"),
            Term::Literal(Datum::Integer(n), true) => (format!("{n}.0"), "xsd:decimal"),
            Term::Literal(Datum::Boolean(truth), false) => (truth.to_string(), "xsd:boolean"),
            Term::Literal(Datum::Boolean(truth), true) => {
                (u8::from(truth).to_string(), "xsd:boolean")
            }
            Term::Literal(Datum::Date(days), _) => (format!("2000-01-{}", 10 + days), "xsd:date"),
            Term::Literal(Datum::Text(words, dots), _) => (text(words, dots), "xsd:string"),
            Term::Pattern(word) => (format!(".*{word}.*"), "xsd:string"),
            _ => return None,
        })
    }
}

/// The names of an ontology's own, each once.
pub(super) fn signature<'a>(axioms: impl IntoIterator<Item = &'a Term>) -> Vec<(Sort, &'a str)> {
    let own = |part: &'a Term| match part {
        Term::Name(sort, name) if name.starts_with(':') => Some((*sort, name.as_str())),
        _ => None,
    };
    let mut names: Vec<_> = axioms.into_iter().flat_map(Term::parts).filter_map(own).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// In the functional syntax.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Name(_, name) => f.write_str(name),
            Term::Anonymous(number) => write!(f, "_:n{number}"),
            Term::Variable(number) => write!(f, "Variable(:v{number})"),
            Term::Keyword(name) => f.write_str(name),
            Term::Number(number) => write!(f, "{number}"),
            Term::Apply(operator, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(Term::to_string).collect();
                write!(f, "{operator}({})", arguments.join(" "))
            }
            _ => self.lexical().iter().try_for_each(|(text, of)| write!(f, "\"{text}\"^^{of}")),
        }
    }
}
