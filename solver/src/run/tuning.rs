//! Switches and thresholds of the solver's techniques, so that tests can reach each one with small
//! problems. None of this is part of the promised interface.

use std::collections::BTreeMap;

/// Which techniques run, and when. The default is what users get.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// The conflicts of one request before it is searched for pigeonholes; `None` for never.
    pub pigeonholes_after: Option<usize>,
    /// The worlds that a first dive may enter; `None` for a single descent.
    pub dive_worlds: Option<usize>,
    /// The words of a proof that stay in memory.
    pub proof_words_in_memory: usize,
    /// Past this much work on the closure, a model's relations are given by automata instead.
    pub closure_steps: usize,
    /// From this many atoms under global formulas on, a diamond may be the condition of a rule.
    pub terminology_atoms: usize,
    /// Whether the root and its successors have solvers of their own.
    pub layered_solvers: bool,
    /// Whether a new successor also tries to meet the diamonds of its siblings.
    pub shared_successors: bool,
    /// Whether a world of a reflexive program tries to meet its own diamonds.
    pub self_loops: bool,
    /// From this many bundles under a cap on, they are told apart in groups before pair by pair.
    pub partition_bundles: usize,
    /// From this many disjuncts on, a goal is asked one disjunct at a time.
    pub goal_cases: usize,
    /// Whether what all the cases of a union imply becomes a rule.
    pub common_consequences: bool,
    /// From this many rules with the same conditions on, shared choices decide which of them apply.
    pub narrowed_rules: usize,
    /// Whether an atom that passes along edges stands for its own boxes, beside counts or nominals.
    pub spreading_atoms: bool,
    /// From this many individuals with doubtful classes on, all try to shed them in one model.
    pub doubtful_individuals: usize,
    /// Whether a problem with no choices is saturated, where that is quicker or more complete.
    pub saturation: bool,
    /// The looks at the limits before the finder of models and the refuter get their first turn; `None` for never.
    pub finite_models_after: Option<u64>,
    /// The search passes while its turns beside those two are shorter than this.
    pub shortest_turn: u64,
    /// The statements or worlds that are worth a thread, in building and checking a certificate.
    pub items_per_thread: usize,
    /// The learned clauses before the first are forgotten.
    pub first_reduction: usize,
    /// The work on one question before the symbolic search gets its first turn; `None` for never.
    pub symbolic_after: Option<u64>,
    /// From this many global formulas on, a transition system goes to the symbolic search first.
    pub system_globals: usize,
    /// The failures of one diamond before it is regressed; `None` for never.
    pub regression_after: Option<usize>,
    /// The work on a circuit before its passes run; `None` for an amount that suits its size.
    pub passes_after: Option<u64>,
    /// The work on one question about a circuit after which it ends as at a deadline.
    pub circuit_work: u64,
    /// The first turn of the search for all properties at once; `None` for one that suits the system.
    pub joint_work: Option<u64>,
    /// The passes and searches on circuits that do not run, by the names of [`techniques`](crate::techniques).
    pub switched_off: Vec<String>,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            pigeonholes_after: Some(256),
            dive_worlds: Some(64),
            proof_words_in_memory: 1 << 22,
            closure_steps: 20_000,
            terminology_atoms: 48,
            layered_solvers: true,
            shared_successors: true,
            self_loops: true,
            partition_bundles: 8,
            goal_cases: 256,
            common_consequences: true,
            narrowed_rules: 48,
            spreading_atoms: true,
            doubtful_individuals: 64,
            saturation: true,
            finite_models_after: Some(256),
            shortest_turn: 0,
            items_per_thread: 20_000,
            first_reduction: 1000,
            symbolic_after: Some(5_000_000),
            system_globals: 24,
            regression_after: Some(16),
            passes_after: None,
            circuit_work: u64::MAX,
            joint_work: None,
            switched_off: Vec::new(),
        }
    }
}

impl Tuning {
    pub(crate) fn is_on(&self, technique: &str) -> bool {
        !self.switched_off.iter().any(|name| name == technique)
    }
}

/// How often a run used each technique.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// By the names of [`techniques`](crate::techniques): passes that changed a circuit, and searches that had the answer.
    pub on_circuits: BTreeMap<&'static str, u64>,
    /// Requests that a pigeonhole argument refuted.
    pub pigeonholes: u64,
    /// Dives after the first.
    pub dives: u64,
    /// Parts of the proof that moved to a file.
    pub spills: u64,
    /// Models whose relations are given by automata.
    pub generated_models: u64,
    /// Diamonds that became conditions of rules.
    pub absorbed_diamonds: u64,
    /// Diamonds that a sibling's successor met.
    pub shared_successors: u64,
    /// Times that learned clauses were forgotten.
    pub reductions: u64,
    /// Eventualities that the symbolic search refuted by an invariant.
    pub invariants: u64,
    /// Goals that it refuted because they have no fair run.
    pub fair_refutations: u64,
    /// Paths and lassos that it found.
    pub symbolic_paths: u64,
    /// Runs of its circuit that a lemma ruled out.
    pub refinements: u64,
    /// Diamonds that got a lemma by regression.
    pub regressions: u64,
    /// Disjuncts of a goal that were asked alone.
    pub goal_cases: u64,
    /// Rules for what all the cases of a union imply.
    pub common_consequences: u64,
    /// Rules that wait for the outcome of shared choices.
    pub narrowed_rules: u64,
    /// Boxes that an atom stood for.
    pub spread_boxes: u64,
    /// Models in which many individuals shed doubtful classes at once.
    pub shedding_rounds: u64,
    /// Questions that saturation answered.
    pub saturations: u64,
    /// Answers whose models were sought with more words than the inclusions derive.
    pub widenings: u64,
    /// Models that the finder of small models found.
    pub finite_models: u64,
    /// Those of them that have a copied world.
    pub folded_models: u64,
    /// Questions that ground instances refuted.
    pub ground_refutations: u64,
    /// Hierarchies and realizations that were found one pair at a time.
    pub pairwise_summaries: u64,
    /// Demands that were split on a literal.
    pub splits: u64,
    /// Caps that distinct neighbours were seen to break.
    pub crowds: u64,
    /// The same, where the neighbours were told apart in groups.
    pub partitions: u64,
    /// Children of individuals that were named after their demands.
    pub skolem_names: u64,
    /// Caps at individuals whose neighbours got names.
    pub namings: u64,
    /// Facts that passed from one individual to another as rules.
    pub certain_facts: u64,
    /// Times that what is imposed on the individuals had to change.
    pub revised_choices: u64,
    /// Eventualities that got a deadline, or a later one, because of counts or nominals.
    pub deadlines: u64,
}

impl Usage {
    pub(crate) fn note(&mut self, technique: &'static str) {
        *self.on_circuits.entry(technique).or_default() += 1;
    }
}
