//! What an engine works with: the translated problem, the automata of its inclusions, the proof.

use cpdl_formats::{Action, Constraint, Problem};

use crate::inclusions::{Inclusion, Languages, inclusions_of};
use crate::limits::{Budget, Phase};
use crate::normal::{Lit, Sym, Term, Terms, Translation};
use crate::proof::Proof;
use crate::tuning::{Tuning, Usage};
use crate::{Options, Reason};

/// The atomic programs that a model under construction may have base edges of. The automata of
/// the inclusions leave out all other letters, which keeps large role boxes small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    All,
    /// Those that a global formula or a goal can demand a step along.
    Demanded,
}

pub struct Context {
    pub terms: Terms,
    pub translation: Translation,
    pub proof: Proof,
    pub globals: Vec<Lit>,
    pub inclusions: Vec<Inclusion>,
    pub languages: Languages,
    /// The atomic programs, by index.
    pub actions: Vec<Action>,
    pub budget: Budget,
    pub tuning: Tuning,
    pub usage: Usage,
}

impl Context {
    /// See [`Languages::close`] for `open_rounds`.
    pub fn new(
        problem: &Problem,
        alphabet: Alphabet,
        open_rounds: usize,
        options: &Options,
    ) -> Result<Self, Reason> {
        if let Some(constructs) = problem.syntax().extension() {
            return Err(Reason::Unsupported(constructs));
        }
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
        let mut languages = Languages::default();
        if !inclusions.is_empty() {
            let mut listed = vec![alphabet == Alphabet::All; actions.len()];
            let roots = [translation.goals(problem.constraints()), globals.clone()].concat();
            mark_demanded(&terms, roots, &mut listed);
            languages =
                Languages::close(&inclusions, &listed, open_rounds, &mut terms, &mut budget)?;
        }
        let (tuning, usage) = (options.tuning.clone(), Usage::default());
        let proof = Proof::new(tuning.proof_words_in_memory);
        Ok(Context {
            terms,
            translation,
            proof,
            globals,
            inclusions,
            languages,
            actions,
            budget,
            tuning,
            usage,
        })
    }

    /// A step along `symbol` as an edge of its atomic program.
    pub fn edge<W>(&self, from: W, symbol: Sym, to: W) -> (W, Action, W) {
        let action = self.actions[symbol.action()];
        if symbol.is_converse() { (to, action, from) } else { (from, action, to) }
    }
}

/// Marks the programs of the diamonds that these literals hold when negations are pushed inwards.
fn mark_demanded(terms: &Terms, mut pending: Vec<Lit>, demanded: &mut [bool]) {
    let mut seen = vec![false; 2 * terms.len()];
    while let Some(literal) = pending.pop() {
        if std::mem::replace(&mut seen[literal.index()], true) {
            continue;
        }
        let positive = literal.is_positive();
        pending.extend(
            terms.operands(literal).map(|operand| if positive { operand } else { !operand }),
        );
        match *terms.get(literal) {
            Term::Step(symbol, _) if positive => demanded[symbol.action()] = true,
            Term::Reach(automaton, ..) if positive => {
                let steps = terms.automaton(automaton).iter().flat_map(|state| &state.steps);
                steps.for_each(|step| demanded[step.0.action()] = true);
            }
            _ => {}
        }
    }
}
