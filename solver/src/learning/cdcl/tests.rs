//! The CDCL solver alone, against brute force.

use super::*;
use crate::normal::Terms;
use crate::proof::Why;
use crate::run::limits::{Budget, Limits};
use crate::run::tuning::Usage;

/// Literals with no meaning of their own.
struct Propositions {
    terms: Terms,
    proof: Proof,
    budget: Budget,
    usage: Usage,
}

impl Propositions {
    fn new(count: usize) -> (Propositions, Vec<Lit>) {
        let (mut terms, mut syntax) = (Terms::default(), cpdl_formats::Syntax::default());
        let atoms = (0..count).map(|n| terms.atom(syntax.atom(&n.to_string()))).collect();
        let (proof, budget) = (Proof::new(1 << 20), Budget::new(&Limits::default()));
        (Propositions { terms, proof, budget, usage: Usage::default() }, atoms)
    }

    /// A clause as a rule, whose negated atoms are conditions if `absorbed`.
    fn rule(&mut self, clause: &[Lit], absorbed: bool) -> Rule {
        let (ifs, thens): (Vec<Lit>, Vec<Lit>) =
            clause.iter().partition(|literal| absorbed && !literal.is_positive());
        let step = self.proof.chain(clause, &[]);
        Rule::new(ifs.iter().map(|&literal| !literal).collect::<Vec<_>>(), thens, step)
    }

    /// Each step with hints must follow from them by unit propagation, in their order.
    fn assert_hints_suffice(&self) {
        let mut clauses: Vec<Vec<Lit>> = Vec::new();
        self.proof.for_each_step(|step| {
            if let Why::Propositional(hints @ [_, ..]) = step.why {
                let mut falsified = step.clause.to_vec();
                let ends_in_conflict = hints.iter().any(|hint| {
                    let mut open = clauses[hint.0 as usize].clone();
                    open.retain(|literal| !falsified.contains(literal));
                    open.dedup();
                    assert!(open.len() < 2, "a hint of {:?} is not unit", step.clause);
                    falsified.extend(open.first().map(|&unit| !unit));
                    open.is_empty()
                });
                assert!(ends_in_conflict, "the hints of {:?} run out", step.clause);
            }
            clauses.push(step.clause.to_vec());
        });
    }
}

impl Theory for Propositions {
    fn ledger(&mut self) -> Ledger<'_> {
        let Propositions { terms, proof, budget, usage } = self;
        Ledger { terms, proof, budget, usage }
    }

    fn term_count(&mut self) -> usize {
        self.terms.len()
    }

    fn expand(&mut self, _: Lit) -> Result<Expansion, Reason> {
        Ok(Expansion::default())
    }

    fn cost(&self, literal: Lit) -> Cost {
        Cost::from(literal.is_positive())
    }
}

/// Up to `count` literals of different atoms, by a xorshift generator.
fn random_literals(seed: &mut u64, atoms: &[Lit], count: usize) -> Vec<Lit> {
    let mut literals: Vec<Lit> = (0..count)
        .map(|_| {
            *seed ^= *seed << 13;
            *seed ^= *seed >> 7;
            *seed ^= *seed << 17;
            let atom = atoms[(*seed >> 8) as usize % atoms.len()];
            if *seed & 1 == 0 { atom } else { !atom }
        })
        .collect();
    literals.sort_unstable();
    literals.dedup_by_key(|literal| literal.term());
    literals
}

fn has_model(atoms: usize, clauses: &[Vec<Lit>], units: &[Lit]) -> bool {
    (0..1u32 << atoms).any(|bits| {
        let holds = |l: &Lit| (bits >> (l.term() - 1) & 1 == 1) == l.is_positive();
        units.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn requests_on_growing_clause_sets_agree_with_brute_force() {
    const ATOMS: usize = 9;
    let (mut seed, mut worlds, mut cores) = (1, 0, 0);
    let tuning = Tuning { first_reduction: 2, pigeonholes_after: Some(2), ..Tuning::default() };
    for round in 0..200 {
        let (mut theory, atoms) = Propositions::new(ATOMS);
        let mut solver = Cdcl::new(&mut theory, &[], &tuning).unwrap();
        let mut clauses = Vec::new();
        for _ in 0..12 {
            for _ in 0..3 {
                clauses.push(random_literals(&mut seed, &atoms, 4));
                let rule = theory.rule(&clauses[clauses.len() - 1], round % 2 == 0);
                solver.add_rule(&mut theory, &rule);
            }
            let units = random_literals(&mut seed, &atoms, 4);
            let request: Vec<Assumption> = units.iter().copied().map(Assumption::need).collect();
            let (first, second) = request.split_at(1);
            match solver.solve(&mut theory, [first, second]).unwrap() {
                Outcome::World => {
                    // The atoms that the world does not need are false.
                    let holds = |l: &Lit| solver.is_needed(l.positive()) == l.is_positive();
                    assert!(units.iter().all(holds));
                    assert!(clauses.iter().all(|clause| clause.iter().any(holds)));
                    worlds += 1;
                }
                Outcome::Core(core) => {
                    let blamed: Vec<Lit> = core.clause.iter().map(|&literal| !literal).collect();
                    assert!(blamed.iter().all(|literal| units.contains(literal)));
                    assert!(!has_model(ATOMS, &clauses, &blamed));
                    cores += 1;
                }
            }
        }
        theory.assert_hints_suffice();
    }
    assert!(worlds > 300 && cores > 300, "{worlds} worlds and {cores} cores");
}

#[test]
fn a_shortage_of_holes_is_refuted_by_the_pigeonhole_proof() {
    const HOLES: usize = 11;
    let (mut theory, atoms) = Propositions::new(HOLES * (HOLES + 1));
    let rows: Vec<&[Lit]> = atoms.chunks(HOLES).collect();
    let mut rules: Vec<Rule> = rows.iter().map(|row| theory.rule(row, true)).collect();
    for (pigeon, row) in rows.iter().enumerate() {
        for (seat, other) in rows[..pigeon].iter().flat_map(|earlier| row.iter().zip(*earlier)) {
            rules.push(theory.rule(&[!*seat, !*other], true));
        }
    }
    let mut solver = Cdcl::new(&mut theory, &rules, &Tuning::default()).unwrap();
    let outcome = solver.solve(&mut theory, [&[], &[]]).unwrap();
    assert!(matches!(outcome, Outcome::Core(core) if core.clause.is_empty()));
    assert_eq!(theory.usage.pigeonholes, 1);
    theory.assert_hints_suffice();
}

#[test]
fn an_offered_literal_is_taken_only_where_it_fits() {
    let (mut theory, atoms) = Propositions::new(3);
    let rule = theory.rule(&[!atoms[0], !atoms[1]], true);
    let mut solver = Cdcl::new(&mut theory, &[rule], &Tuning::default()).unwrap();
    let request = [Assumption::need(atoms[0])];
    for offered in [None, Some(atoms[1]), Some(atoms[2])] {
        offered.into_iter().for_each(|literal| solver.offer(literal));
        assert!(matches!(solver.solve(&mut theory, [&request, &[]]).unwrap(), Outcome::World));
    }
    assert_eq!(solver.world(), [atoms[0], atoms[2]]);
}
