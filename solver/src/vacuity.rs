//! Whether a claim holds only because its assumptions leave nothing to check.
//!
//! Each finding is the answer to a problem of its own, which the checker verifies like any other.
//!
//! ```
//! use cpdl_solver::vacuity::{Effort, Kind, examine};
//!
//! let problem = cpdl_formats::parse("local idle & ~idle  prove [go*]safe")?;
//! let vacuity = examine(&problem, Effort::Full, &Default::default())?;
//! assert_eq!(vacuity.findings[0].kind, Kind::NoFirstState);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use cpdl_formats::system::{Claim, Property, Question, Signal, System};
use cpdl_formats::{Action, Constraint, Formula, FormulaNode, Problem, Program, ProgramNode};
use cpdl_formats::{Syntax, print};
use serde::Serialize;

use crate::run::limits::Budget;
use crate::{Answer, Engine, Error, Limits, Options, Solution, Stats, solve};

/// A modest effort, in looks at the limits. A question about the first state is nearly always settled
/// at once, and a contradiction there makes the proof short, so it gets the most.
const START_EFFORT: u64 = 2_000;
const RUN_EFFORT: u64 = 100;
const ACTION_EFFORT: u64 = 120;
/// Each also gets one look for so many steps of the proof, which is under a tenth of its time.
const STEPS_PER_EFFORT: u64 = 6_000;
/// What it costs to take in a problem, however easy it is.
const FORMULAS_PER_EFFORT: u64 = 50;
/// Later paths are longer, so they may show up to so many times as many actions for their cost.
const HASTE: u64 = 2;

/// How hard to look.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Effort<'a> {
    /// A small part of the work that the proof of the claim took. It ends at the same point on
    /// every machine.
    Modest(&'a Stats),
    /// As long as the limits allow.
    Full,
}

/// What the assumptions rule out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Every first state.
    NoFirstState,
    /// Every run that goes on for ever.
    NoRun,
    /// Every fair run. This bears on no safety property.
    NoFairRun,
    /// Every step of an action.
    DeadAction,
}

/// One way in which a claim is vacuous. It prints as a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is ruled out.
    pub kind: Kind,
    /// The action that can never fire.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<String>,
    /// The same in a sentence.
    pub message: String,
    /// Whether the checker has verified it.
    pub checked: bool,
}

impl std::fmt::Display for Finding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "vacuous: {}", self.message)
    }
}

impl Finding {
    fn new(kind: Kind, action: Option<&str>, proof: &Solution) -> Finding {
        let message = match (kind, action) {
            (_, Some(action)) => format!("the action `{}` can never fire", print::name(action)),
            (Kind::NoFirstState, _) => "the assumptions allow no first state".to_owned(),
            (Kind::NoFairRun, _) => "the assumptions allow no fair run".to_owned(),
            _ => "the assumptions allow no run that goes on for ever".to_owned(),
        };
        Finding { kind, action: action.map(str::to_owned), message, checked: proof.checked() }
    }
}

/// What an examination found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vacuity {
    /// It is vacuous if there is any.
    pub findings: Vec<Finding>,
    /// Why there may be more, if a question was left open.
    pub unfinished: Option<String>,
}

impl Vacuity {
    /// What the examination of a system means for one of its properties.
    pub fn of_property(&self, property: &Property) -> Vacuity {
        let is_safety = matches!(property.claim, Claim::Safety(_));
        let findings = self.findings.iter().filter(|own| !is_safety || own.kind != Kind::NoFairRun);
        Vacuity { findings: findings.cloned().collect(), unfinished: self.unfinished.clone() }
    }
}

struct Examiner {
    options: Options,
    /// For a modest effort, what the proof adds to it.
    share: Option<u64>,
    vacuity: Vacuity,
}

/// Examines the assumptions of a problem: its system's constraints and fairness, or else the
/// statements beside its `prove` formula. A problem without assumptions is never vacuous.
pub fn examine(problem: &Problem, effort: Effort, options: &Options) -> Result<Vacuity, Error> {
    let mut examiner = Examiner::new(effort, options);
    let Some(question) = problem.question().map(Question::as_asked) else {
        return examiner.formulas(problem).map(|()| examiner.vacuity);
    };
    examiner.system(&question.system, std::slice::from_ref(question.property()))?;
    Ok(examiner.vacuity)
}

/// Examines a system once for all of its properties; see [`Vacuity::of_property`].
pub fn examine_system(
    system: &System,
    effort: Effort,
    options: &Options,
) -> Result<Vacuity, Error> {
    let mut examiner = Examiner::new(effort, options);
    examiner.system(system, system.properties())?;
    Ok(examiner.vacuity)
}

impl Examiner {
    fn new(effort: Effort, options: &Options) -> Self {
        let options = Options { engine: Engine::Learning, ..options.clone() };
        let share = match effort {
            Effort::Modest(stats) => Some(stats.search_steps as u64 / STEPS_PER_EFFORT),
            Effort::Full => None,
        };
        Examiner { options, share, vacuity: Vacuity::default() }
    }

    /// Sets the effort for the next questions together.
    fn allow(&mut self, least: u64) {
        self.options.limits.effort = self.share.map(|share| Arc::new((least + share).into()));
    }

    fn effort_left(&self) -> Option<u64> {
        self.options.limits.effort.as_ref().map(|effort| effort.load(Relaxed))
    }

    /// `None` if the question stays open.
    fn ask(&mut self, problem: &Problem) -> Result<Option<Solution>, Error> {
        // A modest examination never says that nothing is vacuous, so only its findings need a check.
        let is_hasty = self.options.check && self.share.is_some();
        let mut outcome = solve(
            problem,
            &Options { check: self.options.check && !is_hasty, ..self.options.clone() },
        );
        if let Some(effort) = &self.options.limits.effort {
            let cost = problem.syntax().formulas().len() as u64 / FORMULAS_PER_EFFORT;
            effort.store(effort.load(Relaxed).saturating_sub(cost), Relaxed);
        }
        if let Ok(proof) = &mut outcome
            && is_hasty
            && proof.model().is_none()
        {
            let limits = Limits { effort: None, ..self.options.limits.clone() };
            outcome = proof.check(problem, &mut Budget::new(&limits)).and(outcome);
        }
        match outcome {
            Err(Error::Unknown(reason)) => {
                self.vacuity.unfinished = Some(reason.to_string());
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// The hardest question comes first, since a run for it answers the others too. The finding is that
    /// of the easiest which has none.
    fn system(&mut self, system: &System, properties: &[Property]) -> Result<(), Error> {
        let is_live = |property: &Property| !matches!(property.claim, Claim::Safety(_));
        let has_constraints = !system.constraints().is_empty();
        let has_fairness = !system.fairness().is_empty() && properties.iter().any(is_live);
        let questions = [
            (Kind::NoFairRun, has_fairness),
            (Kind::NoRun, has_constraints),
            (Kind::NoFirstState, has_constraints),
        ];
        for (kind, _) in questions.into_iter().filter(|&(_, is_open)| is_open) {
            self.allow(if kind == Kind::NoFirstState { START_EFFORT } else { RUN_EFFORT });
            let mut asked = system.clone();
            asked.take_properties();
            if kind != Kind::NoFairRun {
                asked.take_fairness();
            }
            asked.add_property(Property::new(match kind {
                Kind::NoFirstState => Claim::Safety(Signal::TRUE),
                _ => Claim::Justice(Vec::new()),
            }));
            match self.ask(&Question::new(asked.into(), 0).problem())? {
                Some(proof) if proof.answer() == Answer::Valid => {
                    self.vacuity = Vacuity {
                        findings: vec![Finding::new(kind, None, &proof)],
                        unfinished: None,
                    };
                }
                Some(_) => break,
                None => {}
            }
        }
        Ok(())
    }

    fn formulas(&mut self, problem: &Problem) -> Result<(), Error> {
        let is_assumption = |own| matches!(own, Constraint::Global(_) | Constraint::Local(_));
        let claim = problem.conjecture().filter(|_| problem.constraints().any(is_assumption));
        let Some(mut claim) = claim else { return Ok(()) };
        let mut start = problem.clone();
        start.retain(|_, own| !own.constraints.iter().any(|c| matches!(c, Constraint::Prove(_))));
        while let FormulaNode::Implies(premise, conclusion) = problem.syntax()[claim] {
            start.push(Constraint::Local(premise))?;
            claim = conclusion;
        }
        // An action is dead if it fires on the paths of none of the claim's boxes.
        let (syntax, mut steps) = (start.syntax_mut(), Vec::new());
        for program in boxes(syntax, claim) {
            let (before, once) = match syntax[program] {
                ProgramNode::Star(once) => (Some(program), once),
                _ => (None, program),
            };
            let own = alternatives(syntax, once).into_iter();
            steps.extend(own.map(|step| Step { before, step, actions: actions(syntax, step) }));
        }
        let all = BTreeSet::from_iter(steps.iter().flat_map(|own| own.actions.iter().copied()));
        if self.actions(start.clone(), &steps, all)? {
            return Ok(());
        }
        // In formulas, a first state may need a whole model.
        self.allow(RUN_EFFORT);
        if let Some(proof) = self.ask(&start)?.filter(|own| own.answer() == Answer::Unsat) {
            let findings = vec![Finding::new(Kind::NoFirstState, None, &proof)];
            self.vacuity = Vacuity { findings, unfinished: None };
        }
        Ok(())
    }

    /// Asks for a path to any action that has not been seen to fire, until there is none. Returns
    /// whether it found any, which shows that there is a first state.
    fn actions(
        &mut self,
        mut start: Problem,
        steps: &[Step],
        mut unseen: BTreeSet<Action>,
    ) -> Result<bool, Error> {
        let (assumptions, mut has_path) = (start.statements().len(), false);
        self.allow(ACTION_EFFORT);
        let (all, allowed) = (unseen.len() as u64, self.effort_left());
        while !unseen.is_empty() {
            let open = Vec::from_iter(steps.iter().filter(|own| !own.actions.is_disjoint(&unseen)));
            let fires = some_step(start.syntax_mut(), &open);
            start.retain(|position, _| position < assumptions);
            start.push(Constraint::Local(fires))?;
            let Some(solution) = self.ask(&start)? else { break };
            let Some(model) = solution.model() else {
                let name = |&action: &Action| Some(&start.syntax()[action]);
                let dead =
                    unseen.iter().map(|a| Finding::new(Kind::DeadAction, name(a), &solution));
                self.vacuity.findings.extend(dead);
                break;
            };
            let count = unseen.len();
            has_path = true;
            model
                .worlds()
                .flat_map(|world| model.edges(world))
                .for_each(|e| _ = unseen.remove(&e.0));
            if unseen.len() == count {
                // The model takes the step by an edge that it does not list, so it fires.
                match open[..] {
                    [_] => unseen.clear(),
                    _ => self.vacuity.unfinished = Some("a step has no edge of its own".to_owned()),
                }
                break;
            }
            // Nothing is found until all other actions have fired, so a pace that is far too slow is no use.
            let seen = all - unseen.len() as u64;
            let is_slow =
                |(allowed, left): (u64, u64)| (allowed - left) * all > HASTE * allowed * seen;
            if allowed.zip(self.effort_left()).is_some_and(is_slow) {
                self.vacuity.unfinished =
                    Some("there are too many actions for a modest effort".to_owned());
                break;
            }
        }
        Ok(has_path)
    }
}

/// One of the alternatives of a box's program.
struct Step {
    /// The paths after which it may be taken, unless it is taken at the root.
    before: Option<Program>,
    step: Program,
    actions: BTreeSet<Action>,
}

/// That one of these steps can be taken.
fn some_step(syntax: &mut Syntax, steps: &[&Step]) -> Formula {
    let (truth, mut ways) = (syntax.formula(FormulaNode::True), Vec::new());
    for group in steps.chunk_by(|one, other| one.before == other.before) {
        let choice = |all, own: &&Step| syntax.program(ProgramNode::Choice(all, own.step));
        let mut path = group[1..].iter().fold(group[0].step, choice);
        if let Some(before) = group[0].before {
            path = syntax.program(ProgramNode::Sequence(before, path));
        }
        ways.push(syntax.formula(FormulaNode::Diamond(path, truth)));
    }
    syntax.formula(FormulaNode::Or(ways.into()))
}

/// The programs of the claim's conjuncts that are boxes. `[α]false` itself says that `α` never fires.
fn boxes(syntax: &Syntax, claim: Formula) -> Vec<Program> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![claim], BTreeSet::new());
    while let Some(formula) = pending.pop() {
        match &syntax[formula] {
            FormulaNode::And(parts) if seen.insert(formula) => pending.extend(parts),
            &FormulaNode::Box(program, body) if syntax[body] != FormulaNode::False => {
                found.push(program)
            }
            _ => {}
        }
    }
    found
}

fn alternatives(syntax: &Syntax, program: Program) -> Vec<Program> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![program], BTreeSet::new());
    while let Some(program) = pending.pop() {
        match syntax[program] {
            _ if !seen.insert(program) => {}
            ProgramNode::Choice(one, other) => pending.extend([other, one]),
            _ => found.push(program),
        }
    }
    found
}

/// The actions that every path of the program takes.
fn actions(syntax: &Syntax, program: Program) -> BTreeSet<Action> {
    let (mut found, mut pending, mut seen) = (BTreeSet::new(), vec![program], BTreeSet::new());
    while let Some(program) = pending.pop() {
        match syntax[program] {
            _ if !seen.insert(program) => {}
            ProgramNode::Action(action) => _ = found.insert(action),
            ProgramNode::Converse(inner) => pending.push(inner),
            ProgramNode::Sequence(one, other) => pending.extend([one, other]),
            _ => {}
        }
    }
    found
}
