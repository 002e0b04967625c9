//! Tests classification, realization and sessions, which answer many questions against one theory.

use std::time::Instant;

use cpdl_formats::{Atom, Constraint, FormulaNode, Statement, Syntax};
use cpdl_solver::{Options, Session};
use fastrand::Rng;

use crate::case::{Names, Role};
use crate::expr::{Expr, Op, atom, nominal};
use crate::judge::{answered, has_model};
use crate::{Case, EngineName, Failure, Fault, Judge, Tally, forge, reference};

/// How many questions are compared with the reference procedure.
const QUESTIONS: usize = 4;

/// The problem's theory, with new propositions that name some subformulas.
fn with_named_parts(case: &Case, rng: &mut Rng) -> Case {
    let (mut theory, mut parts) = (case.theory(), Vec::new());
    for (_, expr) in case.statements.iter().filter(|s| !matches!(s.0, Role::Inclusion(..))) {
        expr.walk(&mut |part| parts.extend((!part.is_program()).then_some(part)));
    }
    rng.shuffle(&mut parts);
    for (&part, index) in parts.iter().take(3).zip(case.signature().0..) {
        let op = if rng.u32(..3) == 0 { Op::Implies } else { Op::Iff };
        theory.statements.push((Role::Global, op.of([atom(index), part.clone()])));
    }
    theory
}

/// The propositions that a theory mentions, each with its index.
fn classes(theory: &Case, syntax: &Syntax) -> Vec<(usize, Atom)> {
    let named = |index| Some((index, syntax.find_atom(&Names::Plain.atom(index))?));
    (0..theory.signature().0).filter_map(named).collect()
}

impl Judge {
    /// Names some subformulas, and classifies the names.
    pub(crate) fn classify(
        &self,
        case: &Case,
        seed: u64,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let rng = &mut Rng::with_seed(seed);
        let theory = with_named_parts(case, rng);
        let problem = theory.problem();
        let due = self.insist && theory.is_decidable();
        let outcome =
            self.hurried_unless(due).ask(|options| cpdl_solver::classify(&problem, options));
        let Some(solution) =
            answered(outcome, &format!("classifying\n{theory}"), case, due, tally)?
        else {
            return Ok(());
        };
        tally.count("classifications");
        tally.certificate(EngineName::Learning, &solution);
        let classes = classes(&theory, problem.syntax());
        for _ in 0..QUESTIONS {
            let [Some(below), Some(above)] = [(); 2].map(|()| rng.choice(&classes)) else { break };
            let listed = solution.hierarchy().and_then(|all| all.superclasses(below.1));
            let implied = below == above || listed.is_none_or(|all| all.contains(&above.1));
            self.confirm(case, &theory, atom(below.0).implies(atom(above.0)), implied)?;
        }
        forge::attack_hierarchy(case, &problem, &solution, rng, tally)
    }

    /// Names some subformulas, asserts the local formulas of individuals, and finds their classes.
    pub(crate) fn realize(&self, case: &Case, seed: u64, tally: &mut Tally) -> Result<(), Failure> {
        let rng = &mut Rng::with_seed(seed);
        let mut theory = with_named_parts(case, rng);
        for (_, fact) in case.statements.iter().filter(|statement| statement.0 == Role::Local) {
            let individual = nominal(rng.usize(..=case.nominals()));
            theory.statements.push((Role::Global, individual.implies(fact.clone())));
        }
        let problem = theory.problem();
        let (who, due) = (format!("realizing\n{theory}"), self.insist && theory.is_decidable());
        let outcome =
            self.hurried_unless(due).ask(|options| cpdl_solver::realize(&problem, options));
        let Some(solution) = answered(outcome, &who, case, due, tally)? else { return Ok(()) };
        tally.count("realizations");
        tally.certificate(EngineName::Learning, &solution);
        let named =
            |index| Some((index, problem.syntax().find_nominal(&Names::Plain.nominal(index))?));
        let individuals: Vec<_> = (0..theory.nominals()).filter_map(named).collect();
        let classes = classes(&theory, problem.syntax());
        for _ in 0..QUESTIONS {
            let Some((individual, class)) = rng.choice(&individuals).zip(rng.choice(&classes))
            else {
                break;
            };
            let listed = solution.realization().and_then(|all| all.classes(individual.1));
            let is_member = listed.is_none_or(|all| all.contains(&class.1));
            self.confirm(case, &theory, nominal(individual.0).implies(atom(class.0)), is_member)?;
        }
        forge::attack_hierarchy(case, &problem, &solution, rng, tally)
    }

    /// Compares one entry of a hierarchy or a realization with the answer to that single question.
    fn confirm(
        &self,
        case: &Case,
        theory: &Case,
        claim: Expr,
        follows: bool,
    ) -> Result<(), Failure> {
        let mut question = theory.clone();
        question.statements.push((Role::Prove, claim));
        let alone = || self.hurried_unless(false).verified(&question.problem());
        if reference::has_model(&question).or_else(alone) == Some(follows) {
            let detail = format!("the answer for all classes differs from that to\n{question}");
            return Err(Fault::Disagreement.on(case, detail));
        }
        Ok(())
    }

    /// Asks one session about subformulas, new formulas and at last the problem's own question.
    pub(crate) fn session(&self, case: &Case, seed: u64, tally: &mut Tally) -> Result<(), Failure> {
        let (rng, mut problem) = (&mut Rng::with_seed(seed), case.problem());
        let is_goal = |c: &Constraint| matches!(c, Constraint::Local(_) | Constraint::Prove(_));
        let goals: Vec<_> = problem.constraints().filter(is_goal).collect();
        problem.retain(|_, statement| !statement.constraints.iter().any(is_goal));
        let mut session = Session::new(problem);
        for round in 1..=QUESTIONS {
            let syntax = session.syntax_mut();
            let [Some(f), Some(g)] = [(); 2].map(|()| rng.choice(syntax.formulas())) else { break };
            let new = match rng.choice(syntax.programs()) {
                Some(program) if rng.bool() => FormulaNode::Diamond(program, f),
                Some(program) if rng.bool() => FormulaNode::Box(program, f),
                _ => FormulaNode::Not(f),
            };
            let drawn = vec![Constraint::Local(syntax.formula(new)), Constraint::Prove(g)];
            let question = if round == QUESTIONS { &goals } else { &drawn };
            if rng.u32(..8) == 0 {
                // A question that ends at a limit must leave the session usable.
                let mut options = Options::default();
                (options.limits.deadline, options.tuning) =
                    (Some(Instant::now()), self.tuning.clone());
                _ = session.ask(question, &options);
            }
            let outcome = self.hurried_unless(false).ask(|options| session.ask(question, options));
            let mut whole = session.problem().clone();
            whole.push(Statement::new(question.iter().copied())).expect("the session took it");
            let whole = Case::from(&whole);
            let Some(solution) = answered(outcome, "a session", case, false, tally)? else { break };
            tally.count("questions to sessions");
            if reference::has_model(&whole) == Some(!has_model(solution.answer())) {
                let detail = format!("a session and the reference differ on\n{whole}");
                return Err(Fault::Disagreement.on(case, detail));
            }
        }
        Ok(())
    }
}
