//! Removes inclusions whose least solution has a closed form.
//!
//! If the programs can be ordered so that each depends on earlier ones, then with `R <= a`,
//! `P;a <= a` and `a;S <= a` the paths of `a` are `P*;(a+R);S*`. Symmetry, transitivity and
//! Euclid's law each change that expression in a known way.

use crate::Case;
use crate::case::Role;
use crate::expr::{Expr, Op, action, union};

/// What the inclusions say of one action.
#[derive(Default)]
struct Axioms {
    parts: Vec<Expr>,
    prefixes: Vec<Expr>,
    suffixes: Vec<Expr>,
    symmetric: bool,
    transitive: bool,
    euclidean: bool,
}

/// A problem with no inclusion that has a model exactly if the given one has. A count cannot take
/// the paths of its action, so the problem must have none.
pub(crate) fn without_inclusions(case: &Case) -> Option<Case> {
    let paths = all_paths(case).filter(|_| !case.contains(|op| !op.letters().is_empty()))?;
    let formulas = case.filter(|role| !matches!(role, Role::Inclusion(..)));
    Some(formulas.map(&mut |node| substitute(node, &paths)))
}

/// Whether the inclusions are among those that are known to be regular.
pub(crate) fn is_regular(case: &Case) -> bool {
    all_paths(case).is_some()
}

/// The paths of each action.
fn all_paths(case: &Case) -> Option<Vec<Option<Expr>>> {
    let mut axioms: Vec<Axioms> = (0..case.signature().1).map(|_| Axioms::default()).collect();
    for (role, left) in &case.statements {
        if let Role::Inclusion(index, reversed) = *role {
            axioms[index].add(index, left, reversed)?;
        }
    }
    let own = axioms.into_iter().enumerate().map(|(index, axioms)| axioms.paths(index));
    let own: Vec<Expr> = own.collect::<Option<_>>()?;
    let mut full: Vec<Option<Expr>> = vec![None; own.len()];
    while full.contains(&None) {
        let is_ready = |&at: &usize| {
            let is_open = |op: &Op| matches!(*op, Op::Action(i) if i != at && full[i].is_none());
            full[at].is_none() && !own[at].contains(&is_open)
        };
        let next = (0..own.len()).find(is_ready)?;
        full[next] = Some(own[next].map(&mut |node| substitute(node, &full)));
    }
    Some(full)
}

fn substitute(node: Expr, paths: &[Option<Expr>]) -> Expr {
    match node.op {
        Op::Action(index) => paths[index].clone().unwrap_or(node),
        _ => node,
    }
}

/// Lists the factors of a sequence, read backwards and each conversed if `reversed`.
fn factors(expr: &Expr, reversed: bool, list: &mut Vec<Expr>) {
    match expr.op {
        Op::Converse => factors(&expr.args[0], !reversed, list),
        Op::Sequence => {
            factors(&expr.args[usize::from(reversed)], reversed, list);
            factors(&expr.args[usize::from(!reversed)], reversed, list);
        }
        _ if reversed => list.push(expr.clone().converse()),
        _ => list.push(expr.clone()),
    }
}

impl Axioms {
    fn add(&mut self, index: usize, left: &Expr, reversed: bool) -> Option<()> {
        let mut word = Vec::new();
        factors(left, reversed, &mut word);
        let (a, back) = (action(index), action(index).converse());
        let others =
            |word: &[Expr]| !word.iter().any(|x| x.contains(&|op| *op == Op::Action(index)));
        let joined = |word: &[Expr]| word.iter().cloned().reduce(Expr::then);
        match &word[..] {
            word if others(word) => self.parts.extend(joined(word)),
            [x] if *x == back => self.symmetric = true,
            [x, y] if *x == a && *y == a => self.transitive = true,
            [x, y] if *x == back && *y == a => self.euclidean = true,
            [rest @ .., x] if *x == a && others(rest) => self.prefixes.extend(joined(rest)),
            [x, rest @ ..] if *x == a && others(rest) => self.suffixes.extend(joined(rest)),
            _ => return None,
        }
        Some(())
    }

    /// The action's paths over its own listed edges and the full relations of the others.
    fn paths(self, index: usize) -> Option<Expr> {
        let Axioms { parts, mut prefixes, mut suffixes, symmetric, transitive, euclidean } = self;
        let mut core = parts.into_iter().fold(action(index), Expr::plus);
        let either_way = core.clone().plus(core.clone().converse());
        if symmetric {
            core = either_way.clone();
            prefixes.extend(suffixes.iter().cloned().map(Expr::converse));
            suffixes = prefixes.iter().cloned().map(Expr::converse).collect();
        }
        if euclidean {
            let tail = either_way.star().then(core.clone());
            return (prefixes.is_empty() && suffixes.is_empty()).then(|| {
                if transitive { tail } else { core.clone().plus(core.converse().then(tail)) }
            });
        }
        let core = union(prefixes).into_iter().fold(core, |core, x| x.star().then(core));
        let core = union(suffixes).into_iter().fold(core, |core, x| core.then(x.star()));
        Some(if transitive { core.clone().then(core.star()) } else { core })
    }
}
