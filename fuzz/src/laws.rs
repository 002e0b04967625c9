//! Rewrites by the laws of Kleene algebra with tests and converse, and of dynamic logic.

use fastrand::Rng;

use crate::expr::{Expr, Op, identity};

/// An equivalent expression, rewritten at about one node in `rarity`.
pub(crate) fn rewrite(expr: &Expr, rarity: u32, rng: &mut Rng) -> Expr {
    // Laws copy their operands, so the number of applications is bounded.
    let mut left = 3;
    expr.map(&mut |node| {
        if left == 0 || rng.u32(..rarity) > 0 {
            return node;
        }
        left -= 1;
        if node.is_program() { program_law(node, rng) } else { formula_law(node, rng) }
    })
}

fn program_law(node: Expr, rng: &mut Rng) -> Expr {
    let x = || node.args[0].clone();
    let y = || node.args[1].clone();
    let inner = |outer: usize, at: usize| node.args[outer].args[at].clone();
    let first = node.args.first().map(|arg| &arg.op);
    match (&node.op, first, rng.u32(..8)) {
        (Op::Star, Some(Op::Choice), 0..=2) => {
            inner(0, 0).star().then(inner(0, 1).then(inner(0, 0).star()).star())
        }
        (Op::Star, Some(Op::Sequence), 0..=2) => {
            let turned = inner(0, 1).then(inner(0, 0)).star();
            identity().plus(inner(0, 0).then(turned).then(inner(0, 1)))
        }
        (Op::Star, _, 0) => x().then(x()).star().then(identity().plus(x())),
        (Op::Star, _, 1 | 3) => identity().plus(node.clone().then(x())),
        (Op::Star, _, 2) => identity().plus(x().then(node.clone())),
        (Op::Star, _, 4) => node.clone().then(node),
        (Op::Star, _, 5) => node.star(),
        (Op::Star, _, 6) => x().plus(identity()).star(),
        (Op::Star, _, _) => x().converse().star().converse(),
        (Op::Sequence, Some(Op::Choice), _) => inner(0, 0).then(y()).plus(inner(0, 1).then(y())),
        (Op::Sequence, Some(Op::Sequence), _) => inner(0, 0).then(inner(0, 1).then(y())),
        (Op::Sequence, _, 0..=4) => y().converse().then(x().converse()).converse(),
        (Op::Choice, _, 0..=3) => y().plus(x()),
        (Op::Choice, _, _) => x().converse().plus(y().converse()).converse(),
        (Op::Test, Some(Op::Not), 0..=3) => node.clone().then(node),
        (Op::Test, _, _) => node.converse(),
        (Op::Automaton(graph), _, _) => graph.expression(&node.args).unwrap_or(node),
        (_, _, 0 | 1) => node.converse().converse(),
        (_, _, 2 | 3) => identity().then(node),
        (_, _, 4 | 5) => node.then(identity().star()),
        _ => node.clone().plus(node),
    }
}

fn formula_law(node: Expr, rng: &mut Rng) -> Expr {
    match (&node.op, &node.args[..]) {
        (Op::Box, [x, f]) => x.clone().possibly(f.clone().negated()).negated(),
        (Op::Diamond, [x, f]) => {
            let by = |at: usize, body: Expr| x.args[at].clone().possibly(body);
            match x.op {
                Op::Sequence => by(0, by(1, f.clone())),
                Op::Choice => by(0, f.clone()).or(by(1, f.clone())),
                Op::Test => x.args[0].clone().and(f.clone()),
                Op::Star if rng.bool() => f.clone().or(by(0, node.clone())),
                Op::Star => {
                    let until = f.clone().negated().test().then(x.args[0].clone());
                    until.star().possibly(f.clone())
                }
                _ => x.clone().always(f.clone().negated()).negated(),
            }
        }
        (Op::And, [f, g]) => g.clone().test().possibly(f.clone()),
        (Op::Or, [f, g]) => f.clone().negated().implies(g.clone()),
        (Op::Implies, [f, g]) => f.clone().test().always(g.clone()),
        (Op::Iff, [f, g]) => Op::Iff.of([g.clone().negated(), f.clone().negated()]),
        _ => node.negated().negated(),
    }
}
