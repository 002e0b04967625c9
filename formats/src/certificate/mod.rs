//! Certificates: a [`Header`] line and then one [`Record`] a line, in JSON.
//!
//! Terms, automata, languages and lemmas are each numbered from 1 in order, worlds from 0.
//! A *literal* is a term's number, negated for its negation. An *atom* or a *program* is a position,
//! from 1, in the header's list of names; a negated program is its converse.
//!
//! In version 2 a literal holds or fails of a pair of worlds `(x, y)`. A *world literal* ignores `y`,
//! as all of version 1 do. Version 3 adds a [`Strategy`] for a formula of CTL.
//! `docs/certificates.md` defines all three.

mod stream;

use serde::{Deserialize, Serialize};

use crate::system::Strategy;
use crate::{Problem, Syntax};
pub use stream::{Reader, StreamError, Writer};

/// What [`Header::format`] always says.
pub const FORMAT: &str = "cpdl-certificate";
/// The version that is written when nothing of version 2 is needed.
pub const VERSION: u32 = 1;
/// The version with pairs of worlds, counts, nominals and folded models.
pub const VERSION_2: u32 = 2;
/// The version whose header has a strategy, and whose records refute that strategy's game.
pub const VERSION_3: u32 = 3;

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
    /// Each nominal has exactly the propositions that follow from the listed subsumptions.
    Realization,
}

impl std::fmt::Display for Answer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Valid => "valid",
            Answer::Invalid => "invalid",
            Answer::Hierarchy => "hierarchy",
            Answer::Realization => "realization",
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
    /// Names of propositions and nominals.
    pub atoms: Vec<String>,
    /// Names of atomic programs.
    pub programs: Vec<String>,
    /// The positions in `atoms`, from 1, that name nominals. Version 2 only.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nominals: Vec<u32>,
    /// How a formula of CTL, or its negation, is defended. Version 3 has one, and no other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub strategy: Option<Strategy>,
}

impl Header {
    /// A header of version 1.
    pub fn new(answer: Answer, atoms: Vec<String>, programs: Vec<String>) -> Self {
        let (format, nominals) = (FORMAT.to_owned(), Vec::new());
        Header { format, version: VERSION, answer, atoms, programs, nominals, strategy: None }
    }

    /// A header that lists every name of `syntax`, so that an atom's or a program's number is its
    /// index plus 1. It is of version 1, unless the syntax or the answer needs version 2.
    pub fn for_syntax(answer: Answer, syntax: &Syntax) -> Self {
        let atoms = syntax.atoms().map(|atom| syntax[atom].to_owned()).collect();
        let programs = syntax.actions().map(|action| syntax[action].to_owned()).collect();
        let mut header = Header::new(answer, atoms, programs);
        header.nominals = syntax.nominals().map(|atom| atom.index() as u32 + 1).collect();
        if syntax.is_plain() && answer != Answer::Realization { header } else { header.version_2() }
    }

    /// As [`Header::for_syntax`], and of version 2 also where the problem's axioms need it.
    pub fn for_problem(answer: Answer, problem: &Problem) -> Self {
        let header = Header::for_syntax(answer, problem.syntax());
        if problem.needs_version_2() { header.version_2() } else { header }
    }

    /// The same header, of version 2.
    #[must_use]
    pub fn version_2(self) -> Self {
        Header { version: VERSION_2, ..self }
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
    /// A world of a folded model, numbered together with the `World` records. Version 2.
    Folded {
        /// Its number.
        id: u32,
        /// The atoms that are true at it.
        atoms: Vec<u32>,
        /// Whether it stands for all the children that links make of it. If not, it is *single*.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        copied: bool,
        /// The programs with an edge from each copy to itself.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        loops: Vec<u32>,
        /// Its children, and the single worlds that it is joined to.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        links: Vec<Link>,
    },
    /// Ends a model of a hierarchy or a realization. The next one numbers its worlds from 0 again.
    /// Version 2.
    Model {},
    /// Says that a program's relation is generated: it joins the ends of the automaton's paths
    /// over the listed edges. It holds for all models of the certificate.
    Relation {
        /// The program.
        program: u32,
        /// The automaton.
        automaton: u32,
    },
    /// Makes a lemma part of a hierarchy or a realization. Its clause has at most one negated and one
    /// plain atom.
    Subsumption {
        /// The lemma.
        lemma: u32,
    },
    /// The last line, so that a cut-off file is noticed.
    End {},
}

impl Record {
    /// The first version that has this record.
    pub fn version(&self) -> u32 {
        use Rule::{Assumption, Definition, Inclusion, Induction, Modal, Propositional};
        let is_old = match self {
            Record::Term { is, .. } => {
                matches!(is, Term::Atom(_) | Term::And(_) | Term::Step(..) | Term::Reach(..))
            }
            Record::Lemma { by, .. } => matches!(
                by,
                Assumption
                    | Definition { .. }
                    | Propositional(_)
                    | Modal { .. }
                    | Induction { .. }
                    | Inclusion { .. }
            ),
            Record::Folded { .. } | Record::Model {} => false,
            _ => true,
        };
        if is_old { VERSION } else { VERSION_2 }
    }
}

/// What joins a folded world to a neighbour. It is written `[label, target, times]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(Vec<i32>, u32, u64)", into = "(Vec<i32>, u32, u64)")]
pub struct Link {
    /// The programs, or converses, with a listed edge from the world to the neighbour.
    pub label: Vec<i32>,
    /// The neighbour. A copied one gives fresh children; a single one is joined itself.
    pub target: u32,
    /// The number of children of each copy, at least 1. It is 1 for a single target.
    pub times: u64,
}

impl From<(Vec<i32>, u32, u64)> for Link {
    fn from((label, target, times): (Vec<i32>, u32, u64)) -> Self {
        Link { label, target, times }
    }
}

impl From<Link> for (Vec<i32>, u32, u64) {
    fn from(link: Link) -> Self {
        (link.label, link.target, link.times)
    }
}

/// The meaning of a term. Those from `Edge` on are of version 2.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Term {
    /// A proposition or a nominal.
    Atom(u32),
    /// The conjunction of these literals.
    And(Vec<i32>),
    /// `<program>literal`
    Step(i32, i32),
    /// `<automaton, state>literal`
    Reach(u32, u32, i32),
    /// An edge of this program leads from `x` to `y`.
    Edge(i32),
    /// `x = y`
    Same,
    /// The literal holds of `(y, x)`. Swapping passes through a negation, leaves `true` and `same`,
    /// turns an edge into its converse, and undoes a swap. It is not pushed into a conjunction.
    Swap(i32),
    /// At least this many worlds `z`, and at least 1, make the literal hold of `(x, z)`.
    Count(u64, i32),
    /// `x` is one fixed world that has this world literal, if there is any.
    Pick(i32),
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

/// Why a clause holds. The rules from `Swap` on are of version 2.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// It is a global formula, or `count 1 (swap o)` or `¬count 2 (swap o)` for a nominal `o`.
    Assumption,
    /// It is a clause of a conjunction's or a reach term's meaning. In version 2 it may also be
    /// either direction of `<σ>l ↔ count 1 AND(edge σ, swap l)`.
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
    /// This lemma, with each literal swapped.
    Swap(u32),
    /// `¬l ∨ count 1 l`, for this literal `l`.
    Witness(i32),
    /// From `¬l ∨ k₁ ∨ … ∨ S` follows `¬count n l ∨ count n₁ k₁ ∨ … ∨ S`, if `n > Σ(nᵢ − 1)` and
    /// `S` has only world literals.
    Cover {
        /// The lemma that the pieces cover the whole.
        premise: u32,
        /// `count n l`
        whole: i32,
        /// Each `count nᵢ kᵢ`; there may be none.
        pieces: Vec<i32>,
    },
    /// From `¬k ∨ ¬l ∨ S` follows `¬count m k ∨ ¬count n l ∨ count (m+n) OR(k, l) ∨ S`, if `S` has
    /// only world literals.
    Join {
        /// The lemma that the two are disjoint.
        premise: u32,
        /// `count m k`
        first: i32,
        /// `count n l`
        second: i32,
    },
    /// `¬same ∨ ¬l ∨ swap l` for this literal `l`; or, whatever it is, `count 1 same` or
    /// `¬count 2 same`.
    Equality(i32),
    /// `¬swap c ∨ c`, for this literal `c` that ignores both `x` and `y`, such as `count n (swap l)`.
    Rigid(i32),
    /// For this world literal `l`, one of `¬pick l ∨ l`, `¬count 2 (swap pick l)` and
    /// `¬count 1 (swap l) ∨ count 1 (swap pick l)`.
    Pick(i32),
    /// `¬edge ρ ∨ edge σ` if a language of σ has the word ρ, or `¬same ∨ edge σ` for the empty word.
    Edge {
        /// The language.
        language: u32,
        /// ρ, or none for the empty word.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        letter: Option<i32>,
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
