//! The conditions under which the worlds of one run give temporal subformulas their truth values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::stacks::Infix;
use crate::FormulaNode::{And, Box, Diamond, False, Iff, Implies, Not, Or, True};
use crate::lexer::temporal::Prefix;
use crate::lexer::token::Token;
use crate::{Action, Formula, FormulaNode, Program, ProgramNode, Syntax};

/// The `along` statements of a file.
#[derive(Default)]
pub(super) struct Runs {
    /// The one that is being read.
    pub open: Option<Run>,
    /// Each action of each, with the word `along`.
    pub followed: Vec<(Action, Token)>,
    /// The numbers that stand after a `@` somewhere in the file.
    reserved: Option<FxHashSet<usize>>,
    last_number: usize,
}

impl Runs {
    /// A number `n` such that no name of the file, and none of an earlier run, starts with `@n.`.
    pub fn fresh_number(&mut self, text: &str) -> usize {
        let number = |after: &str| after.split_once('.')?.0.parse().ok();
        let reserved = || text.split('@').skip(1).filter_map(number).collect();
        let reserved = self.reserved.get_or_insert_with(reserved);
        self.last_number += 1;
        while reserved.contains(&self.last_number) {
            self.last_number += 1;
        }
        self.last_number
    }

    pub fn current(&mut self) -> &mut Run {
        self.open.as_mut().expect("temporal operators are read only after `along`")
    }
}

/// What a new proposition stands for. All other operators are written with these.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    Next(Formula),
    Until(Formula, Formula),
    Yesterday(Formula),
    Since(Formula, Formula),
    /// The step from here is along one of these actions, which are in order.
    Taken(Vec<Action>),
}

pub(super) struct Run {
    number: usize,
    /// In order.
    actions: Vec<Action>,
    /// The proposition that holds at the worlds of the run.
    marker: Formula,
    /// In the order in which they were made.
    meanings: Vec<(Formula, Meaning)>,
    propositions: FxHashMap<Meaning, Formula>,
    invented: FxHashSet<Formula>,
}

fn invent(syntax: &mut Syntax, name: &str) -> Formula {
    let atom = syntax.auxiliary(name);
    syntax.formula(FormulaNode::Atom(atom))
}

fn not(syntax: &mut Syntax, f: Formula) -> Formula {
    syntax.formula(Not(f))
}

/// `f ∨ (g ∧ h)`
fn or_both(syntax: &mut Syntax, f: Formula, g: Formula, h: Formula) -> Formula {
    let both = syntax.formula(And([g, h].into()));
    syntax.formula(Or([f, both].into()))
}

impl Run {
    pub fn new(syntax: &mut Syntax, number: usize, actions: Vec<Action>) -> Run {
        let marker = invent(syntax, &format!("@{number}.run"));
        let (meanings, propositions, invented) = Default::default();
        Run { number, actions, marker, meanings, propositions, invented }
    }

    pub fn stands_for_time(&self, formula: Formula) -> bool {
        self.invented.contains(&formula)
    }

    fn proposition(&mut self, syntax: &mut Syntax, meaning: Meaning) -> Formula {
        *self.propositions.entry(meaning).or_insert_with_key(|meaning| {
            let word = match meaning {
                Meaning::Next(_) => "next",
                Meaning::Until(..) => "until",
                Meaning::Yesterday(_) => "yesterday",
                Meaning::Since(..) => "since",
                Meaning::Taken(_) => "do",
            };
            let name = format!("@{}.{word}{}", self.number, self.meanings.len() + 1);
            let proposition = invent(syntax, &name);
            self.meanings.push((proposition, meaning.clone()));
            self.invented.insert(proposition);
            proposition
        })
    }

    pub fn prefix(&mut self, syntax: &mut Syntax, operator: Prefix, f: Formula) -> Formula {
        let truth = syntax.formula(True);
        let mut dual = |operator| {
            let negated = not(syntax, f);
            let inner = self.prefix(syntax, operator, negated);
            not(syntax, inner)
        };
        let meaning = match operator {
            Prefix::Not => return not(syntax, f),
            Prefix::Always => return dual(Prefix::Eventually),
            Prefix::WeakYesterday => return dual(Prefix::Yesterday),
            Prefix::Historically => return dual(Prefix::Once),
            Prefix::Next => Meaning::Next(f),
            Prefix::Eventually => Meaning::Until(truth, f),
            Prefix::Yesterday => Meaning::Yesterday(f),
            Prefix::Once => Meaning::Since(truth, f),
        };
        self.proposition(syntax, meaning)
    }

    pub fn infix(&mut self, syntax: &mut Syntax, operator: Infix, [f, g]: [Formula; 2]) -> Formula {
        let dual = match operator {
            Infix::Until => return self.proposition(syntax, Meaning::Until(f, g)),
            Infix::Since => return self.proposition(syntax, Meaning::Since(f, g)),
            Infix::WeakUntil => {
                let either = syntax.formula(Or([f, g].into()));
                return self.infix(syntax, Infix::Release, [g, either]);
            }
            Infix::Release => Infix::Until,
            Infix::Trigger => Infix::Since,
        };
        let negated = [f, g].map(|operand| not(syntax, operand));
        let inner = self.infix(syntax, dual, negated);
        not(syntax, inner)
    }

    /// The proposition for `do` of these actions, which are in order. The error is one that the run
    /// does not go along.
    pub fn taken(&mut self, syntax: &mut Syntax, actions: &[Action]) -> Result<Formula, Action> {
        match actions.iter().find(|action| self.actions.binary_search(action).is_err()) {
            Some(&foreign) => Err(foreign),
            None => Ok(self.proposition(syntax, Meaning::Taken(actions.to_vec()))),
        }
    }

    /// `(a + b + ...);marker?`, unless there is no action.
    fn step(&self, syntax: &mut Syntax, actions: &[Action]) -> Option<Program> {
        let arms: Vec<_> =
            actions.iter().map(|&a| syntax.program(ProgramNode::Action(a))).collect();
        let choice = arms.into_iter().reduce(|x, y| syntax.program(ProgramNode::Choice(x, y)))?;
        let is_marked = syntax.program(ProgramNode::Test(self.marker));
        Some(syntax.program(ProgramNode::Sequence(choice, is_marked)))
    }

    /// The formula that can hold just where a run starts that meets `formula`.
    pub fn exists(mut self, syntax: &mut Syntax, formula: Formula) -> Formula {
        let step = self.step(syntax, &self.actions).expect("a run has an action");
        // `now -> [step]then`
        let leads = |syntax: &mut Syntax, now, step, then| {
            let after = syntax.formula(Box(step, then));
            syntax.formula(Implies(now, after))
        };
        let copies = |syntax: &mut Syntax, now, then| {
            let (not_now, not_then) = (not(syntax, now), not(syntax, then));
            [leads(syntax, now, step, then), leads(syntax, not_now, step, not_then)]
        };
        let (mut at_first, mut always, mut recurring) =
            (vec![self.marker, formula], vec![], vec![]);
        // The list grows while it is read, by the `X` of each until and the `Y` of each since.
        let mut done = 0;
        while let Some((p, meaning)) = self.meanings.get(done).cloned() {
            done += 1;
            match meaning {
                Meaning::Next(f) => always.extend(copies(syntax, p, f)),
                Meaning::Yesterday(f) => {
                    always.extend(copies(syntax, f, p));
                    at_first.push(not(syntax, p));
                }
                Meaning::Until(f, g) => {
                    let next = self.proposition(syntax, Meaning::Next(p));
                    let (unfolded, not_p) = (or_both(syntax, g, f, next), not(syntax, p));
                    always.push(syntax.formula(Iff(p, unfolded)));
                    recurring.push(syntax.formula(Or([not_p, g].into())));
                }
                Meaning::Since(f, g) => {
                    let yesterday = self.proposition(syntax, Meaning::Yesterday(p));
                    let unfolded = or_both(syntax, g, f, yesterday);
                    always.push(syntax.formula(Iff(p, unfolded)));
                }
                Meaning::Taken(own) => {
                    let is_other = |action: &Action| own.binary_search(action).is_err();
                    let others: Vec<_> = self.actions.iter().copied().filter(is_other).collect();
                    let falsity = syntax.formula(False);
                    for (condition, barred) in [(p, others), (not(syntax, p), own)] {
                        let barred = self.step(syntax, &barred);
                        always.extend(barred.map(|step| leads(syntax, condition, step, falsity)));
                    }
                }
            }
        }
        let steps = syntax.program(ProgramNode::Star(step));
        let onwards = syntax.program(ProgramNode::Sequence(step, steps));
        recurring.extend(recurring.is_empty().then(|| syntax.formula(True)));
        always.extend(recurring.into_iter().map(|f| syntax.formula(Diamond(onwards, f))));
        let always = syntax.formula(And(always.into()));
        at_first.push(syntax.formula(Box(steps, always)));
        syntax.formula(And(at_first.into()))
    }
}
