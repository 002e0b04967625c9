//! The solver against brute force.

use super::*;
use crate::Limits;
use crate::symbolic::random::Random;

const VARIABLES: usize = 10;

fn random_clause(random: &mut Random, length: usize, variables: usize) -> Vec<Literal> {
    let mut literal = || {
        Literal::of_variable(Literal::RESERVED + random.below(variables))
            .negated_if(random.below(2) == 0)
    };
    (0..length).map(|_| literal()).collect()
}

fn has_model(clauses: &[Vec<Literal>], units: &[Literal]) -> bool {
    (0..1_usize << VARIABLES).any(|bits| {
        let holds =
            |l: &Literal| (bits >> (l.variable() - Literal::RESERVED) & 1 == 0) == l.is_negated();
        units.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

fn with_variables(mut solver: Solver, count: usize) -> Solver {
    (0..count).for_each(|_| _ = solver.new_variable());
    solver
}

#[test]
fn answers_models_and_cores_are_right_under_temporary_clauses_and_domains() {
    let (mut random, mut budget) = (Random::new(1), Budget::new(&Limits::default()));
    let mut answers = [0; 2];
    for _ in 0..150 {
        let mut solver = with_variables(Solver::new(), VARIABLES);
        let variable = |n: usize| Literal::of_variable(Literal::RESERVED + n);
        // The last two variables are gates, which a query may leave out of its domain.
        let mut clauses = Vec::new();
        for gate in [variable(8), variable(9)] {
            let operands = random_clause(&mut random, 2, 8);
            clauses.extend(operands.iter().map(|&operand| vec![!gate, operand]));
            clauses.push(vec![gate, !operands[0], !operands[1]]);
        }
        clauses.iter().for_each(|clause| solver.add_clause(clause, 0));
        for round in 0..40 {
            let length = 1 + random.below(12).min(2 + round % 2);
            clauses.push(random_clause(&mut random, length, 8));
            solver.add_clause(&clauses[clauses.len() - 1], 0);
            if round % 7 == 0 {
                solver.retain(|_| true);
            }
            let inside = 8 + random.below(3);
            solver.focus(&(0..inside).map(variable).collect::<Vec<_>>());
            let assumptions = random_clause(&mut random, round % 4, inside);
            clauses.push(random_clause(&mut random, round % 5, inside));
            let answer = solver.solve(&assumptions, clauses.last().map(|c| &c[..]), &mut budget);
            assert_eq!(answer, Ok(has_model(&clauses, &assumptions)));
            answers[usize::from(answer == Ok(true))] += 1;
            if answer == Ok(true) {
                let value = |n| variable(n).negated_if(solver.is_false(variable(n)));
                let model: Vec<Literal> = (0..inside).map(value).chain(assumptions).collect();
                assert!(has_model(&clauses, &model));
            } else {
                let core: Vec<_> =
                    assumptions.into_iter().filter(|&l| solver.take_from_core(l)).collect();
                assert!(!has_model(&clauses, &core));
            }
            clauses.pop();
        }
    }
    assert!(answers.iter().all(|&count| count > 1000), "{answers:?}");
}

/// Checks every derivation as the checker would, and returns the clause of the conclusion.
fn replay(solver: &Solver, given: &[Vec<Literal>]) -> Vec<Literal> {
    let mut clauses: Vec<&[Literal]> = Vec::new();
    for id in (0..solver.derivations().len() as u32).map(DerivationId) {
        clauses.push(match solver.derivations().get(id) {
            Derivation::Given(tag) => &given[tag as usize],
            Derivation::Chain { clause, premises } => {
                let mut falsified = clause.to_vec();
                let mut is_conflict = |premise: &DerivationId| {
                    let literals = clauses[premise.0 as usize].iter().copied();
                    let mut open: Vec<_> = literals.filter(|l| !falsified.contains(l)).collect();
                    open.dedup();
                    assert!(open.len() <= 1);
                    falsified.extend(open.iter().map(|&unit| !unit));
                    open.is_empty()
                };
                let is_tautology = clause.iter().any(|&literal| clause.contains(&!literal));
                assert!(is_tautology || premises.iter().any(&mut is_conflict));
                clause
            }
        });
    }
    clauses[solver.derivations().conclusion().0 as usize].to_vec()
}

#[test]
fn a_failed_query_has_a_derivation_by_unit_propagation() {
    let (mut random, mut budget) = (Random::new(2), Budget::new(&Limits::default()));
    let mut failures = 0;
    // The last formula takes enough conflicts for restarts and for learned clauses to be dropped.
    for (variables, count) in std::iter::repeat_n((12, 45), 100).chain([(180, 830)]) {
        let mut solver = with_variables(Solver::recording(), variables);
        let mut given = vec![vec![Literal::TRUE]];
        for tag in 1..=count {
            given.push(random_clause(&mut random, 3, variables));
            solver.add_clause(&given[tag as usize], tag);
        }
        for length in [4, 3, 2, 0] {
            let assumptions = random_clause(&mut random, length, variables);
            if solver.solve(&assumptions, None, &mut budget) == Ok(false) {
                assert!(replay(&solver, &given).iter().all(|&l| assumptions.contains(&!l)));
                failures += 1;
            }
        }
    }
    assert!(failures > 100 && budget.progress.conflicts > 2000);
}
