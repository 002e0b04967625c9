//! Says that formulas exclude each other, in fewer steps than there are pairs.

use std::ops::Range;

use super::formulas::Formulas;
use crate::{Constraint, Formula};

/// Up to this many formulas are excluded pair by pair.
const PAIRWISE_LIMIT: usize = 32;

/// Adds formulas that hold exactly if no two of `all` do. Many are halved, and the unions of the
/// halves kept apart, so that the size grows as n log n.
pub(super) fn exclude(build: &mut Formulas, all: &[Formula], out: &mut Vec<Constraint>) {
    if all.len() <= PAIRWISE_LIMIT {
        for (position, &left) in all.iter().enumerate() {
            let apart = |&right| Constraint::Global(build.apart(left, right));
            out.extend(all[position + 1..].iter().map(apart));
        }
    } else {
        let (left, right) = all.split_at(all.len() / 2);
        let unions = [left, right].map(|half| build.or(half));
        out.push(Constraint::Global(build.apart(unions[0], unions[1])));
        exclude(build, left, out);
        exclude(build, right, out);
    }
}

/// A binary tree of new atoms, in which a child implies its parent and siblings exclude each
/// other. It keeps n leaves apart with about 3n Horn clauses, but cannot be negated.
pub(super) struct Tree {
    /// The leaves come first. Node `i` is the parent of `2i` and `2i + 1` on the level below.
    levels: Vec<Vec<Node>>,
}

#[derive(Clone, Copy)]
struct Node {
    formula: Formula,
    /// Whether it has been stated that the node implies one of its leaves.
    is_exact: bool,
}

impl Tree {
    pub(super) fn new(build: &mut Formulas, leaves: &[Formula], out: &mut Vec<Constraint>) -> Self {
        let leaves = leaves.iter().map(|&formula| Node { formula, is_exact: true });
        let mut levels = vec![leaves.collect::<Vec<_>>()];
        loop {
            let level = &levels[levels.len() - 1];
            for pair in level.chunks_exact(2) {
                out.push(Constraint::Global(build.apart(pair[0].formula, pair[1].formula)));
            }
            if level.len() <= 2 {
                return Tree { levels };
            }
            let parent = |children: &[Node]| {
                if let &[only] = children {
                    return only;
                }
                let formula = build.new_atom("_group");
                build.note("group", [formula, children[0].formula, children[1].formula]);
                out.extend(children.iter().map(|child| build.whenever(child.formula, formula)));
                Node { formula, is_exact: false }
            };
            levels.push(level.chunks(2).map(parent).collect());
        }
    }

    /// At most two formulas, of which each leaf implies one.
    pub(super) fn tops(&self) -> Vec<Formula> {
        self.levels.last().into_iter().flatten().map(|node| node.formula).collect()
    }

    /// A few nodes, of which one holds exactly if a leaf of the run does.
    pub(super) fn cover(
        &mut self,
        build: &mut Formulas,
        run: Range<usize>,
        out: &mut Vec<Constraint>,
    ) -> Vec<Formula> {
        let (mut nodes, mut next) = (Vec::new(), run.start);
        while next < run.end {
            let fits = |level: &usize| next % (1 << level) == 0 && next + (1 << level) <= run.end;
            let level = (0..self.levels.len()).rfind(fits).unwrap_or(0);
            nodes.push(self.exact(build, level, next >> level, out));
            next += 1 << level;
        }
        nodes
    }

    /// A node with a full subtree, made to imply one of its leaves.
    fn exact(
        &mut self,
        build: &mut Formulas,
        level: usize,
        at: usize,
        out: &mut Vec<Constraint>,
    ) -> Formula {
        let Node { formula, is_exact } = self.levels[level][at];
        if !is_exact {
            self.levels[level][at].is_exact = true;
            build.note("exact", [formula]);
            let children = [2 * at, 2 * at + 1].map(|at| self.exact(build, level - 1, at, out));
            let either = build.or(&children);
            out.push(build.whenever(formula, either));
        }
        formula
    }
}
