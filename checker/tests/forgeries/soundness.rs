//! Offers random uses of the rules to the checker. Each clause that it accepts must hold of every pair
//! of worlds of some small structures, by the definitions read literally.

use cpdl_checker::Checker;
use cpdl_formats::certificate::{Answer, Header, Record, Rule, Term};
use fastrand::Rng;

const WORLDS: usize = 4;
/// A bit `WORLDS * x + y` for each pair.
type Pairs = u16;

fn pairs(holds: impl Fn(usize, usize) -> bool) -> Pairs {
    (0..WORLDS * WORLDS)
        .filter(|bit| holds(bit / WORLDS, bit % WORLDS))
        .fold(0, |all, bit| all | 1 << bit)
}

fn has(pairs: Pairs, x: usize, y: usize) -> bool {
    pairs >> (WORLDS * x + y) & 1 == 1
}

struct Structure {
    /// A bit for each world: of the proposition, and of the nominal.
    atoms: [u8; 2],
    edges: Pairs,
    /// Of each term so far.
    values: Vec<Pairs>,
}

impl Structure {
    fn value(&self, literal: i32) -> Pairs {
        self.values[literal.unsigned_abs() as usize - 1] ^ if literal < 0 { !0 } else { 0 }
    }

    fn declare(&mut self, term: &Term) {
        let edge = |symbol: i32, x, y| {
            if symbol > 0 { has(self.edges, x, y) } else { has(self.edges, y, x) }
        };
        let holds = |literal, x, y| has(self.value(literal), x, y);
        self.values.push(pairs(|x, y| match *term {
            Term::Atom(atom) => self.atoms[atom as usize - 1] >> x & 1 == 1,
            Term::And(ref parts) => parts.iter().all(|&part| holds(part, x, y)),
            Term::Step(symbol, then) => {
                (0..WORLDS).any(|z| edge(symbol, x, z) && holds(then, z, y))
            }
            Term::Edge(symbol) => edge(symbol, x, y),
            Term::Same => x == y,
            Term::Swap(body) => holds(body, y, x),
            Term::Count(n, body) => (0..WORLDS).filter(|&z| holds(body, x, z)).count() as u64 >= n,
            Term::Pick(body) => (0..WORLDS).find(|&z| holds(body, z, y)) == Some(x),
            _ => unreachable!(),
        }));
    }
}

struct Trial {
    rng: Rng,
    checker: Checker,
    structures: Vec<Structure>,
    terms: i32,
    lemmas: Vec<Vec<i32>>,
}

impl Trial {
    fn new(seed: u64) -> Trial {
        let (mut rng, problem) = (Rng::with_seed(seed), cpdl_formats::parse("p & <a>{o}").unwrap());
        let checker =
            Checker::new(&problem, &Header::for_syntax(Answer::Unsat, problem.syntax())).unwrap();
        let structure = |_| Structure {
            atoms: [rng.u8(..), 1 << rng.usize(..WORLDS)],
            edges: rng.u16(..),
            values: Vec::new(),
        };
        let structures = (0..12).map(structure).collect();
        let mut trial = Trial { rng, checker, structures, terms: 0, lemmas: Vec::new() };
        for term in
            [Term::Atom(1), Term::Atom(2), Term::Edge(1), Term::Same, Term::Swap(1), Term::Swap(2)]
        {
            trial.term(term);
        }
        trial
    }

    /// If the checker refuses the term, the first one stands in.
    fn term(&mut self, is: Term) -> i32 {
        if self.checker.push(&Record::Term { id: self.terms as u32 + 1, is: is.clone() }).is_err() {
            return 1;
        }
        self.structures.iter_mut().for_each(|structure| structure.declare(&is));
        self.terms += 1;
        self.terms
    }

    fn literal(&mut self) -> i32 {
        let last = if self.rng.bool() { 6 } else { self.terms };
        self.rng.i32(1..=last) * if self.rng.u32(..3) == 0 { -1 } else { 1 }
    }

    fn count(&mut self, body: i32) -> (u64, i32) {
        let number = self.rng.u64(1..=3);
        (number, self.term(Term::Count(number, body)))
    }

    fn somewhere(&mut self, number: u64, literal: i32) -> i32 {
        let there = self.term(Term::Swap(literal));
        self.term(Term::Count(number, there))
    }

    /// A use of a rule that has the right shape, with no regard for its side conditions.
    fn step(&mut self, kind: usize) -> (Vec<i32>, Rule) {
        let (k, l) = (self.literal(), self.literal());
        let premise = self.rng.usize(..self.lemmas.len().max(1));
        let (mut rest, premise) =
            (self.lemmas.get(premise).cloned().unwrap_or_default(), premise as u32 + 1);
        self.rng.shuffle(&mut rest);
        let mut take = || rest.pop().unwrap_or(k);
        match kind {
            0 => {
                let term = self.term(Term::And(vec![k, l]));
                (
                    if self.rng.bool() { vec![term, -k, -l] } else { vec![-term, k] },
                    Rule::Definition { term, branch: None },
                )
            }
            1 => (rest.iter().map(|&x| self.term(Term::Swap(x))).collect(), Rule::Swap(premise)),
            2 => (vec![-l, self.count(l).1], Rule::Witness(l)),
            3 => {
                let whole = self.count(-take()).1;
                let pieces: Vec<_> =
                    (0..self.rng.usize(..3)).map(|_| self.count(take()).1).collect();
                ([&[-whole], &pieces[..], &rest].concat(), Rule::Cover { premise, whole, pieces })
            }
            4 => {
                let (k, l) = (-take(), -take());
                let ((m, first), (n, second)) = (self.count(k), self.count(l));
                let neither = self.term(Term::And(vec![-k, -l]));
                let sum = Term::Count(m + n + self.rng.u64(..4) / 3, -neither);
                (
                    [vec![-first, -second, self.term(sum)], rest].concat(),
                    Rule::Join { premise, first, second },
                )
            }
            5 if self.rng.bool() => (vec![-4, -l, self.term(Term::Swap(l))], Rule::Equality(l)),
            5 => (vec![self.count(4).1 * k.signum()], Rule::Equality(l)),
            6 => {
                let count = self.count(l).1 * k.signum();
                (vec![-self.term(Term::Swap(count)), count], Rule::Rigid(count))
            }
            7 => {
                let pick = self.term(Term::Pick(l));
                let clauses = [
                    vec![-pick, l],
                    vec![-self.somewhere(2, pick)],
                    vec![-self.somewhere(1, l), self.somewhere(1, pick)],
                ];
                (self.rng.choice(clauses).unwrap(), Rule::Pick(l))
            }
            8 => {
                let (term, there) = (self.term(Term::Step(1, l)), self.term(Term::Swap(l)));
                let body = self.term(Term::And(vec![3, there]));
                let sign = k.signum();
                (
                    vec![sign * term, -sign * self.count(body).1],
                    Rule::Definition { term, branch: None },
                )
            }
            9 => {
                let diamond = self.term(Term::Step(1, -take()));
                let others = rest.iter().map(|&x| self.term(Term::Step(1, x)));
                (others.chain([-diamond]).collect(), Rule::Modal { premise, diamond })
            }
            _ => {
                let body = if self.rng.bool() { 6 } else { l };
                (vec![self.count(body).1 * k.signum()], Rule::Assumption)
            }
        }
    }
}

#[test]
fn every_accepted_clause_holds_of_every_pair() {
    let mut accepted = [0; 11];
    for seed in 0..600 {
        let mut trial = Trial::new(seed);
        for _ in 0..60 {
            let kind = trial.rng.usize(..accepted.len());
            let (mut clause, by) = trial.step(kind);
            if !clause.is_empty() && trial.rng.u32(..4) == 0 {
                let position = trial.rng.usize(..clause.len());
                clause[position] =
                    if trial.rng.bool() { -clause[position] } else { trial.literal() };
            }
            let record = Record::Lemma {
                id: trial.lemmas.len() as u32 + 1,
                stamp: None,
                clause: clause.clone(),
                by,
            };
            if trial.checker.push(&record).is_ok() {
                for structure in &trial.structures {
                    let holds =
                        clause.iter().fold(0, |all, &literal| all | structure.value(literal));
                    assert_eq!(holds, Pairs::MAX, "seed {seed}: {record:?}");
                }
                trial.lemmas.push(clause);
                accepted[kind] += 1;
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 200), "{accepted:?}");
}
