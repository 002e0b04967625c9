//! What an engine works with: the translated problem, the automata of its inclusions, the proof.

mod effort;
pub mod polarity;
mod verdict;

pub use effort::with_effort;

use std::num::NonZeroUsize;

use cpdl_formats::threads::Threads;
use cpdl_formats::{Action, Constraint, Problem, Symbol};

use crate::inclusions::{Edges, Fallback, Inclusion, Languages, inclusions_of};
use crate::normal::{Lit, Sym, Terms, Translation};
use crate::proof::Proof;
use crate::run::limits::{Budget, Phase};
use crate::run::tuning::{Tuning, Usage};
use crate::{Options, Reason};
use polarity::Needs;
pub use verdict::Verdict;

const QUICK_TRANSITIONS: usize = 256;
/// Each thread of the checker has tables as large as the problem.
const MOST_THREADS: usize = 8;

/// The atomic programs that a model under construction may have base edges of. The automata of
/// the inclusions leave out all other letters, which keeps large role boxes small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    All,
    /// Those that a global formula or a goal can demand a step along.
    Demanded,
}

/// How far to go where the problem is undecidable in general. A refutation stands in any case, and a
/// model once the checker accepts it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approximation<'a> {
    /// Keeps the first rounds of the inclusions that do not close, as their automata grow fast.
    Quick,
    /// Keeps all rounds, and follows forbidden loops and overlaps along paths. That costs a box at
    /// every individual, and only a problem outside OWL 2 DL can need it.
    Thorough,
    /// Gives these programs, whose inclusions do not close, more words than they derive. Then only the
    /// models stand, and no refutation.
    Wide { irregular: &'a [usize], is_refined: bool },
}

pub struct Context {
    pub terms: Terms,
    pub translation: Translation,
    pub proof: Proof,
    pub globals: Vec<Lit>,
    pub inclusions: Vec<Inclusion>,
    pub languages: Languages,
    pub edges: Edges,
    /// In order.
    pub nominals: Vec<Lit>,
    has_counts: bool,
    /// The caps on loops and overlaps that are also followed along the paths that imply their edges.
    pub exclusions_along_paths: Vec<Lit>,
    /// The atomic programs, by index.
    pub actions: Vec<Action>,
    pub budget: Budget,
    /// See [`Options::threads`].
    pub threads: Option<NonZeroUsize>,
    pub tuning: Tuning,
    pub usage: Usage,
}

impl Context {
    pub fn new(
        problem: &Problem,
        alphabet: Alphabet,
        approximation: Approximation,
        options: &Options,
    ) -> Result<Self, Reason> {
        let (mut terms, mut translation) = (Terms::default(), Translation::default());
        let mut budget = Budget::new(&options.limits);
        budget.enter(Phase::Preparing)?;
        translation.update(problem.syntax(), &mut terms)?;
        let global = |constraint| match constraint {
            Constraint::Global(formula) => Some(translation.literal(formula)),
            _ => None,
        };
        let globals: Vec<Lit> = problem.constraints().filter_map(global).collect();
        let inclusions = inclusions_of(problem, &mut translation)?;
        let actions: Vec<Action> = problem.syntax().actions().collect();
        let syntax = problem.syntax();
        let mut nominals: Vec<Lit> = syntax.nominals().map(|atom| terms.atom(atom)).collect();
        nominals.sort_unstable();
        let is_thorough = approximation == Approximation::Thorough;
        let (mut languages, mut edges, mut has_counts) =
            (Default::default(), Edges::default(), false);
        if !inclusions.is_empty() || !syntax.is_plain() {
            let mut roots = [translation.goals(problem.constraints()), globals.clone()].concat();
            if alphabet == Alphabet::All {
                roots.extend((0..2 * terms.len() as u32).map(Lit));
            }
            let mut needs = Needs::new(&terms, actions.len());
            needs.add(&terms, roots);
            if alphabet == Alphabet::All {
                needs.demanded.fill(true);
            }
            let is_plain = nominals.is_empty() && !needs.has_counts;
            let fallback = match approximation {
                Approximation::Quick => {
                    Fallback::Rounds { transitions: QUICK_TRANSITIONS, lists_derived: is_plain }
                }
                Approximation::Thorough => {
                    Fallback::Rounds { transitions: usize::MAX, lists_derived: false }
                }
                Approximation::Wide { irregular, is_refined } => {
                    Fallback::Widen { irregular, refinements: 2 * usize::from(is_refined) }
                }
            };
            let listed = &needs.demanded;
            languages = Languages::close(&inclusions, listed, fallback, &mut terms, &mut budget)?;
            edges = Edges::new(&needs.capped, actions.len(), &languages, &terms);
            has_counts = needs.has_counts;
        }
        let exclusions = edges.not_simple.iter().filter(|cap| is_thorough && cap.is_exclusion);
        let exclusions_along_paths = exclusions.map(|capped| capped.cap).collect();
        let (tuning, usage) = (options.thresholds(), Usage::default());
        let proof = Proof::new(tuning.proof_words_in_memory);
        Ok(Context {
            terms,
            translation,
            proof,
            globals,
            inclusions,
            languages,
            edges,
            nominals,
            has_counts,
            exclusions_along_paths,
            actions,
            budget,
            threads: options.threads,
            tuning,
            usage,
        })
    }

    /// The threads for a job on so many statements or worlds. A small job is not worth starting one.
    pub fn threads_for(&self, items: usize) -> Threads {
        let useful = (items / self.tuning.items_per_thread).min(MOST_THREADS);
        let allowed = || self.threads.or_else(|| std::thread::available_parallelism().ok());
        Threads::new(if useful > 1 {
            allowed().map_or(1, NonZeroUsize::get).min(useful)
        } else {
            1
        })
    }

    /// Whether the search will meet no count and no nominal.
    pub fn is_plain(&self) -> bool {
        self.nominals.is_empty() && !self.has_counts
    }

    pub fn symbol(&self, symbol: Sym) -> Symbol {
        Symbol { action: self.actions[symbol.action()], converse: symbol.is_converse() }
    }

    /// A step along `symbol` as an edge of its atomic program.
    pub fn edge<W>(&self, from: W, symbol: Sym, to: W) -> (W, Action, W) {
        let action = self.actions[symbol.action()];
        if symbol.is_converse() { (to, action, from) } else { (from, action, to) }
    }
}
