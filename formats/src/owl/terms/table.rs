//! One flat table of shared terms: IRIs, blank nodes, literals, expressions and axioms.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::labels::Labels;
use super::operator::Operator;
use super::term::Term;
use super::vocabulary::{self as v, XSD};

/// What a term is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Node<'a> {
    Iri(&'a str),
    Blank,
    Literal(&'a str, Tag<'a>),
    Apply(Operator, &'a [Term]),
}

/// What follows the text of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag<'a> {
    /// A plain string, or the number of a cardinality.
    None,
    /// As it was written, in any letter case.
    Language(&'a str),
    Datatype(Term),
}

/// What an IRI is declared or used as. It may be several things at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
    /// RDF declares it a variable of rules.
    Variable,
    /// An annotation property that stands where a predicate of the logic would: it has a value that
    /// is no literal, or is said of a blank node that annotates nothing.
    Link,
}

/// What each term was known to be at some time.
pub(crate) struct Kinds(Vec<u8>);

impl Kinds {
    pub(crate) fn is(&self, term: Term, usage: Usage) -> bool {
        self.0.get(term.index()).is_some_and(|usages| usages & (1 << usage as u8) != 0)
    }
}

#[derive(Clone, Copy)]
enum Shape {
    Iri,
    Blank,
    Plain,
    /// The position of the language in `Terms::languages`.
    Tagged(u32),
    Typed(Term),
    Apply(Operator),
}

#[derive(Clone)]
struct Entry {
    shape: Shape,
    /// Where its text or its arguments start, and how long they are.
    start: usize,
    length: u32,
    usages: u8,
    is_readable: bool,
    has_control: bool,
    /// The latest application that is listed with this term, and the one that was listed before
    /// this one; see [`Terms::intern`].
    latest_user: Option<NonZeroU32>,
    earlier_user: Option<NonZeroU32>,
}

/// The most applications that are listed with one term.
const MAX_USERS: usize = 6;

#[derive(Clone)]
pub(crate) struct Terms {
    entries: Vec<Entry>,
    text: String,
    arguments: Vec<Term>,
    languages: IndexSet<String, FxBuildHasher>,
    /// The IRIs, the applications that no term lists, and the literals inside applications, each
    /// with its hash. Most other literals are annotations, which are never compared.
    shared: HashTable<(Term, u32)>,
    labels: Labels,
    /// Whether there was a named individual before any question was added.
    pub premise_has_individuals: bool,
}

impl Terms {
    /// A table with the W3C's vocabulary, which shows labels in `language` where it can.
    pub(crate) fn new(language: Option<&str>) -> Self {
        let mut terms = Terms {
            entries: Vec::new(),
            text: String::new(),
            arguments: Vec::new(),
            languages: IndexSet::default(),
            shared: HashTable::new(),
            labels: Labels::new(language),
            premise_has_individuals: false,
        };
        for iri in v::IRIS {
            terms.iri(iri);
        }
        let mut mark = |usage, all: &[Term]| all.iter().for_each(|&term| terms.mark(term, usage));
        mark(Usage::Class, &[v::THING, v::NOTHING]);
        mark(Usage::ObjectProperty, &[v::TOP_PROPERTY, v::BOTTOM_PROPERTY]);
        mark(Usage::DataProperty, &[v::TOP_DATA_PROPERTY, v::BOTTOM_DATA_PROPERTY]);
        mark(Usage::Datatype, &[v::LITERAL, v::REAL, v::RATIONAL, v::HTML]);
        mark(Usage::Datatype, &[v::PLAIN_LITERAL, v::XML_LITERAL, v::LANG_STRING]);
        mark(Usage::AnnotationProperty, &[v::LABEL, v::COMMENT, v::SEE_ALSO, v::IS_DEFINED_BY]);
        mark(Usage::AnnotationProperty, &[v::VERSION_INFO, v::DEPRECATED, v::PRIOR_VERSION]);
        mark(Usage::AnnotationProperty, &[v::BACKWARD_COMPATIBLE_WITH, v::INCOMPATIBLE_WITH]);
        terms
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.len()).map(Term::at)
    }

    #[inline(always)]
    pub(crate) fn node(&self, term: Term) -> Node<'_> {
        let Entry { shape, start, length, .. } = self.entries[term.index()];
        let range = start..start + length as usize;
        match shape {
            Shape::Iri => Node::Iri(&self.text[range]),
            Shape::Blank => Node::Blank,
            Shape::Plain => Node::Literal(&self.text[range], Tag::None),
            Shape::Tagged(at) => {
                Node::Literal(&self.text[range], Tag::Language(&self.languages[at as usize]))
            }
            Shape::Typed(datatype) => Node::Literal(&self.text[range], Tag::Datatype(datatype)),
            Shape::Apply(operator) => Node::Apply(operator, &self.arguments[range]),
        }
    }

    fn push(&mut self, shape: Shape, start: usize, length: usize) -> Term {
        let length = u32::try_from(length).expect("no input has 4 GiB in one token");
        self.entries.push(Entry {
            shape,
            start,
            length,
            usages: 0,
            is_readable: true,
            has_control: false,
            latest_user: None,
            earlier_user: None,
        });
        Term::at(self.entries.len() - 1)
    }

    fn push_text(&mut self, shape: Shape, text: &str) -> Term {
        self.text.push_str(text);
        self.push(shape, self.text.len() - text.len(), text.len())
    }

    /// The shared term that is this node, or else the hash to share a new one under.
    #[inline]
    fn find(&self, node: Node) -> Result<Term, u32> {
        let hash = FxBuildHasher.hash_one(node) as u32;
        let is_it = |&(term, known): &(Term, u32)| known == hash && self.node(term) == node;
        self.shared.find(widen(hash), is_it).map(|&(term, _)| term).ok_or(hash)
    }

    fn share(&mut self, term: Term, hash: u32) -> Term {
        self.shared.insert_unique(widen(hash), (term, hash), |&(_, hash)| widen(hash));
        term
    }

    pub(crate) fn iri(&mut self, iri: &str) -> Term {
        self.find(Node::Iri(iri)).unwrap_or_else(|hash| {
            let term = self.push_text(Shape::Iri, iri);
            let has_control = iri.bytes().fold(false, |any, byte| any | byte.is_ascii_control());
            self.entries[term.index()].has_control = has_control;
            if iri.starts_with(XSD) {
                self.mark(term, Usage::Datatype);
            }
            self.share(term, hash)
        })
    }

    pub(crate) fn has_iri(&self, iri: &str) -> bool {
        self.find_iri(iri).is_some()
    }

    pub(crate) fn find_iri(&self, iri: &str) -> Option<Term> {
        self.find(Node::Iri(iri)).ok()
    }

    /// Whether it is an IRI with a control character, which can name nothing.
    pub(crate) fn has_control(&self, term: Term) -> bool {
        self.entries[term.index()].has_control
    }

    pub(crate) fn blank(&mut self) -> Term {
        self.push(Shape::Blank, 0, 0)
    }

    /// A new literal. An `rdf:PlainLiteral` becomes the string or tagged string that it stands for.
    pub(crate) fn literal(&mut self, text: &str, tag: Tag) -> Term {
        let (text, tag) = match tag {
            Tag::Datatype(v::PLAIN_LITERAL) => text
                .rsplit_once('@')
                .filter(|(_, tag)| tag.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-'))
                .map_or((text, Tag::None), |(text, language)| (text, Tag::Language(language))),
            _ => (text, tag),
        };
        let shape = match tag {
            Tag::None | Tag::Language("") => Shape::Plain,
            Tag::Language(language) => {
                let known = self.languages.get_index_of(language);
                let at = known.unwrap_or_else(|| self.languages.insert_full(language.into()).0);
                Shape::Tagged(at as u32)
            }
            Tag::Datatype(datatype) => Shape::Typed(datatype),
        };
        self.push_text(shape, text)
    }

    /// The one term for all literals that are written like this one.
    pub(super) fn share_literal(&mut self, literal: Term) -> Term {
        self.find(self.node(literal)).unwrap_or_else(|hash| self.share(literal, hash))
    }

    /// The one term for this application.
    ///
    /// A look into a large hash table misses the processor's cache. So the first few applications
    /// of an argument are listed with that argument, which has just been read and is at hand.
    pub(crate) fn intern(&mut self, operator: Operator, arguments: &[Term]) -> Term {
        let node = Node::Apply(operator, arguments);
        // Files group their axioms by subject, and an expression's filler is its rarest part.
        let key =
            if operator == Operator::SubClassOf { arguments.first() } else { arguments.last() };
        if let Some(key) = key {
            let latest = self.entries[key.index()].latest_user;
            let earlier = |user: &NonZeroU32| self.entries[user.get() as usize].earlier_user;
            let mut listed = 0;
            for user in std::iter::successors(latest, earlier).map(|at| Term::at(at.get() as usize))
            {
                if self.node(user) == node {
                    return user;
                }
                listed += 1;
            }
            if listed < MAX_USERS {
                let term = self.push_application(operator, arguments);
                self.entries[term.index()].earlier_user = latest;
                self.entries[key.index()].latest_user = NonZeroU32::new(term.index() as u32);
                return term;
            }
        }
        self.find(node).unwrap_or_else(|hash| {
            let term = self.push_application(operator, arguments);
            self.share(term, hash)
        })
    }

    fn push_application(&mut self, operator: Operator, arguments: &[Term]) -> Term {
        let term = self.push(Shape::Apply(operator), self.arguments.len(), arguments.len());
        self.arguments.extend_from_slice(arguments);
        self.entries[term.index()].is_readable = operator != Operator::Triple
            && arguments.iter().all(|&argument| self.is_readable(argument));
        term
    }

    /// Stands for RDF that the mapping to OWL does not cover. It fits in every place.
    pub(crate) fn unreadable(&mut self, triple: [Term; 3]) -> Term {
        self.intern(Operator::Triple, &triple)
    }

    /// Stands for an axiom or a triple that must not be used, for this reason.
    pub(crate) fn refused(&mut self, term: Term, why: &str) -> Term {
        let why = self.literal(why, Tag::None);
        let why = self.share_literal(why);
        self.intern(Operator::Triple, &[term, why])
    }

    /// Whether no part of the term is [`unreadable`](Self::unreadable).
    pub(crate) fn is_readable(&self, term: Term) -> bool {
        self.entries[term.index()].is_readable
    }

    #[inline]
    pub(crate) fn as_iri(&self, term: Term) -> Option<&str> {
        let Entry { shape, start, length, .. } = self.entries[term.index()];
        matches!(shape, Shape::Iri).then(|| &self.text[start..start + length as usize])
    }

    /// The text of a literal.
    pub(crate) fn as_literal(&self, term: Term) -> Option<&str> {
        self.literal_parts(term).map(|(text, _)| text)
    }

    /// The language or datatype of a literal.
    pub(crate) fn tag(&self, term: Term) -> Option<Tag<'_>> {
        self.literal_parts(term).map(|(_, tag)| tag)
    }

    #[inline]
    fn literal_parts(&self, term: Term) -> Option<(&str, Tag<'_>)> {
        // Slicing an IRI's text would fetch it from memory, for nothing.
        if matches!(self.entries[term.index()].shape, Shape::Iri) {
            return None;
        }
        match self.node(term) {
            Node::Literal(text, tag) => Some((text, tag)),
            _ => None,
        }
    }

    /// The value of a cardinality; very large ones are all alike.
    pub(crate) fn as_number(&self, term: Term) -> Option<u64> {
        let text = self.as_literal(term)?.trim();
        let digits = text.strip_prefix('+').unwrap_or(text);
        (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
            .then(|| digits.parse().unwrap_or(u64::MAX))
    }

    pub(crate) fn is_blank(&self, term: Term) -> bool {
        matches!(self.entries[term.index()].shape, Shape::Blank)
    }

    pub(crate) fn operator(&self, term: Term) -> Option<Operator> {
        match self.entries[term.index()].shape {
            Shape::Apply(operator) => Some(operator),
            _ => None,
        }
    }

    pub(crate) fn arguments(&self, term: Term) -> &[Term] {
        match self.entries[term.index()] {
            Entry { shape: Shape::Apply(_), start, length, .. } => {
                &self.arguments[start..start + length as usize]
            }
            _ => &[],
        }
    }

    pub(crate) fn mark(&mut self, term: Term, usage: Usage) {
        self.entries[term.index()].usages |= 1 << usage as u8;
    }

    pub(crate) fn is(&self, term: Term, usage: Usage) -> bool {
        self.entries[term.index()].usages & (1 << usage as u8) != 0
    }

    /// One bit for each [`Usage`].
    pub(crate) fn usages(&self, term: Term) -> u8 {
        self.entries[term.index()].usages
    }

    /// Whether it is a class, a datatype or a property.
    pub(crate) fn has_usage(&self, term: Term) -> bool {
        self.entries[term.index()].usages & ((1 << Usage::Individual as u8) - 1) != 0
    }

    pub(crate) fn kinds(&self) -> Kinds {
        Kinds(self.entries.iter().map(|entry| entry.usages).collect())
    }

    /// The named individuals, in order of first mention.
    pub(crate) fn individuals(&self) -> impl Iterator<Item = (Term, &str)> {
        let individuals = self.all().filter(|&term| self.is(term, Usage::Individual));
        individuals.filter_map(|term| Some((term, self.as_iri(term)?)))
    }

    /// The named classes, in order of first mention, without `owl:Thing` and `owl:Nothing`.
    pub(crate) fn classes(&self) -> impl Iterator<Item = (Term, &str)> {
        self.all()
            .filter(|&term| self.is(term, Usage::Class) && !matches!(term, v::THING | v::NOTHING))
            .filter_map(|term| Some((term, self.as_iri(term)?)))
    }

    /// Notes the value of a property, if it is a label that is a literal and not blank.
    pub(crate) fn offer_label(&mut self, subject: Term, property: Term, label: Term) {
        if v::is_label(property)
            && self.as_literal(label).is_some_and(|text| !text.trim().is_empty())
        {
            let language = match self.entries[label.index()].shape {
                Shape::Tagged(at) => &self.languages[at as usize],
                _ => "",
            };
            self.labels.offer(subject, label, language, property != v::LABEL);
        }
    }

    pub(crate) fn has_label(&self, term: Term) -> bool {
        self.labels.of(term).is_some()
    }

    /// The label that a term is shown by.
    pub(crate) fn label(&self, term: Term) -> Option<&str> {
        self.as_literal(self.labels.of(term)?).map(str::trim)
    }

    /// The item of [`all_labels`](Self::all_labels) at this position.
    pub(super) fn label_at(&self, position: usize) -> (Term, &str) {
        let (subject, label) = self.labels.all[position];
        (subject, self.as_literal(label).unwrap_or_default().trim())
    }

    /// Every label in every language, with its subject.
    pub(crate) fn all_labels(&self) -> impl ExactSizeIterator<Item = (Term, &str)> {
        let text = |label| self.as_literal(label).unwrap_or_default().trim();
        self.labels.all.iter().map(move |&(subject, label)| (subject, text(label)))
    }
}

/// The table takes its bucket from the low bits of a hash, and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
