//! Certificates: a [`Header`] line and then one [`Record`] a line, in JSON.
//!
//! Terms, automata, languages and lemmas are each numbered from 1 in order, worlds from 0.
//! A *literal* is a term's number, negated for its negation. An *atom* or a *program* is a position,
//! from 1, in the header's list of names; a negated program is its converse.

mod stream;

use serde::{Deserialize, Serialize};

pub use stream::{Reader, StreamError, Writer};

/// What [`Header::format`] always says.
pub const FORMAT: &str = "cpdl-certificate";
/// The version that is written.
pub const VERSION: u32 = 1;

/// What a certificate shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Answer {
    /// The problem has a model.
    Sat,
    /// The problem has no model.
    Unsat,
    /// The `prove` formula follows.
    Valid,
    /// The `prove` formula fails in some model.
    Invalid,
    /// Exactly the listed subsumptions, and their consequences, hold between the propositions.
    Hierarchy,
}

impl std::fmt::Display for Answer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Valid => "valid",
            Answer::Invalid => "invalid",
            Answer::Hierarchy => "hierarchy",
        })
    }
}

/// The first line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Header {
    /// Always [`FORMAT`].
    pub format: String,
    /// The version of the format.
    pub version: u32,
    /// What the certificate claims.
    pub answer: Answer,
    /// Names of propositions.
    pub atoms: Vec<String>,
    /// Names of atomic programs.
    pub programs: Vec<String>,
}

impl Header {
    /// A header of the current version.
    pub fn new(answer: Answer, atoms: Vec<String>, programs: Vec<String>) -> Self {
        Header { format: FORMAT.to_owned(), version: VERSION, answer, atoms, programs }
    }
}

/// A line after the header. It refers only to earlier lines, except that edges may point forward.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Record {
    /// Declares a term.
    Term {
        /// Its number.
        id: u32,
        /// Its meaning.
        is: Term,
    },
    /// Declares an automaton, which starts in state 0.
    Automaton {
        /// Its number.
        id: u32,
        /// Its states, from 0.
        states: Vec<State>,
    },
    /// Proves that every path of an automaton is an edge of a program.
    Language {
        /// Its number.
        id: u32,
        /// The automaton.
        automaton: u32,
        /// The program.
        program: i32,
        /// Why.
        by: LanguageRule,
    },
    /// Proves a clause: a disjunction of literals that holds at every world of every model.
    Lemma {
        /// Its number.
        id: u32,
        /// The DSTimeStamp of the tableau node that it states; stamps never decrease.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        stamp: Option<u32>,
        /// The literals.
        clause: Vec<i32>,
        /// Why.
        by: Rule,
    },
    /// A world of the model; world 0 is the root.
    World {
        /// Its number.
        id: u32,
        /// The atoms that are true at it.
        atoms: Vec<u32>,
        /// Program and target of each edge that leaves it.
        edges: Vec<(u32, u32)>,
    },
    /// Says that a program's relation is generated: it joins the ends of the automaton's paths
    /// over the listed edges.
    Relation {
        /// The program.
        program: u32,
        /// The automaton.
        automaton: u32,
    },
    /// Makes a lemma part of a hierarchy. Its clause has at most one negated and one plain atom.
    Subsumption {
        /// The lemma.
        lemma: u32,
    },
    /// The last line, so that a cut-off file is noticed.
    End {},
}

/// The meaning of a term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Term {
    /// A proposition.
    Atom(u32),
    /// The conjunction of these literals.
    And(Vec<i32>),
    /// `<program>literal`
    Step(i32, i32),
    /// `<automaton, state>literal`
    Reach(u32, u32, i32),
}

/// A state of an automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct State {
    /// Whether a path may end here.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub accepting: bool,
    /// Literal and target of each transition that stays in the world, if the literal holds there.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tests: Vec<(i32, u32)>,
    /// Program and target of each transition that follows an edge.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<(i32, u32)>,
}

/// Why a clause holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// It is a global formula.
    Assumption,
    /// It is a clause of a conjunction's or a reach term's meaning.
    Definition {
        /// The term.
        term: i32,
        /// For a reach term: the position of the branch that implies it. Without a position the
        /// clause says that the term implies one of its branches.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        branch: Option<u32>,
    },
    /// Its negation meets a conflict by unit propagation through these lemmas, in this order.
    Propositional(Vec<u32>),
    /// Where it is false, the successor that the diamond promises falsifies the premise.
    Modal {
        /// The lemma about the successor.
        premise: u32,
        /// A step term.
        diamond: i32,
    },
    /// A reach term implies an invariant that is closed backwards under the transitions.
    Induction {
        /// A reach term.
        term: i32,
        /// The invariant, for the term's state and all that it leads to.
        cases: Vec<Case>,
    },
    /// A reach term at state 0 implies a step term, because of a proved language.
    Inclusion {
        /// The language.
        language: u32,
        /// The literal that both terms lead to.
        then: i32,
    },
}

/// One state's part in an induction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// The state.
    pub state: u32,
    /// Its invariant.
    pub invariant: i32,
    /// For each branch of the state, the lemma that it implies the invariant.
    pub premises: Vec<u32>,
}

/// Which language, known to be included in the program, covers the automaton's words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum LanguageRule {
    /// The program itself and the left sides of its inclusions.
    Axioms,
    /// The mirror image of this language of the converse program.
    Mirror(u32),
    /// `P* L S*` for this language `L` of the program σ, where `Pσ` and `σS` are in `L`.
    Loop(u32),
    /// A language of the program, in which a letter may give way to a word of its own language.
    Substitute {
        /// The language of the program.
        outer: u32,
        /// Languages of the letters.
        inner: Vec<u32>,
    },
}
