//! Smaller problems, for quickcheck.

use quickcheck::{Arbitrary, Gen};

use crate::expr::{Expr, Op, action, atom, constant, identity, step};
use crate::{Case, Language, generate};

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Case {
        generate(u64::arbitrary(source), Language::Full)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Case>> {
        let mut cases = Vec::new();
        let positions = 0..self.statements.len();
        for at in positions.clone().filter(|_| self.statements.len() > 1) {
            cases.push(self.clone());
            cases[at].statements.remove(at);
        }
        for at in positions {
            cases.extend(smaller(&self.statements[at].1).into_iter().map(|expr| {
                let mut case = self.clone();
                case.statements[at].1 = expr;
                case
            }));
        }
        // The same change in every copy, since a contradiction often needs the copies to agree.
        let mut parts = Vec::new();
        self.statements.iter().for_each(|(_, expr)| expr.walk(&mut |part| parts.push(part)));
        for (at, &part) in parts.iter().enumerate() {
            if !parts[..at].contains(&part) && parts[at + 1..].contains(&part) {
                cases.extend(replacements(part).into_iter().map(|new| {
                    self.map(&mut |node| if node == *part { new.clone() } else { node })
                }));
            }
        }
        Box::new(cases.into_iter())
    }
}

/// Simpler expressions of the same sort. None brings in a test other than `true?`.
fn replacements(expr: &Expr) -> Vec<Expr> {
    let mut simpler = match expr.op {
        Op::Constant(_) | Op::Action(0) => Vec::new(),
        Op::Action(_) => vec![action(0)],
        Op::Atom(0) => vec![constant(true), constant(false)],
        _ if *expr == identity() => Vec::new(),
        _ if expr.is_program() => vec![action(0), identity()],
        _ => vec![constant(true), constant(false), atom(0)],
    };
    simpler.retain(|new| new.size() <= expr.size());
    simpler.extend(expr.args.iter().filter(|arg| arg.is_program() == expr.is_program()).cloned());
    let mut ops = vec![
        expr.op.clone().map_letters(|(_, reversed)| (0, reversed)),
        expr.op.clone().map_letters(|(index, _)| (index, false)),
    ];
    match expr.op {
        Op::Nominal(_) => ops.push(Op::Nominal(0)),
        Op::AtLeast(1, letter) => simpler.push(step(letter).possibly(expr.args[0].clone())),
        Op::AtLeast(n @ 2.., x) => ops.extend([n / 2, n - 1].map(|fewer| Op::AtLeast(fewer, x))),
        _ => {}
    }
    simpler.extend(ops.into_iter().filter(|op| *op != expr.op).map(|op| op.of(expr.args.clone())));
    if matches!(expr.op, Op::And | Op::Or) && expr.args.len() > 2 {
        simpler.extend((0..expr.args.len()).map(|at| {
            let mut fewer = expr.clone();
            fewer.args.remove(at);
            fewer
        }));
    }
    simpler
}

pub(crate) fn smaller(expr: &Expr) -> Vec<Expr> {
    let mut all = replacements(expr);
    let is_automaton = matches!(expr.op, Op::Automaton(_));
    for (at, arg) in expr.args.iter().enumerate() {
        let allowed = smaller(arg).into_iter().filter(|x| !is_automaton || x.letter().is_some());
        all.extend(allowed.map(|arg| {
            let mut changed = expr.clone();
            changed.args[at] = arg;
            changed
        }));
    }
    all
}

/// Shrinks a failing problem for as long as it keeps failing.
pub fn minimise(mut case: Case, mut fails: impl FnMut(&Case) -> bool) -> Case {
    while let Some(smaller) = case.shrink().find(&mut fails) {
        case = smaller;
    }
    case
}
