//! Metamorphic tests: changes to a problem that must not change whether it has a model.

use fastrand::Rng;

use crate::case::{Case, Role};
use crate::expr::{Expr, Letter, Op, action, atom, step, union};
use crate::{laws, reference};

/// A change that keeps the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Permutes the names and the statements, and negates a proposition throughout.
    Renamed,
    /// Puts every action's converse in its place.
    Mirrored,
    /// Applies laws of Kleene algebra and of dynamic logic.
    Rewritten,
    /// States each global formula as a local one under `[(a + a^- + …)*]`.
    Internalised,
    /// Replaces each action by all its paths and drops the inclusions, where their form is known.
    Unfolded,
}

impl Variant {
    /// Every variant.
    pub const ALL: [Variant; 5] =
        [Self::Renamed, Self::Mirrored, Self::Rewritten, Self::Internalised, Self::Unfolded];

    /// The changed problem.
    pub fn apply(self, case: &Case, seed: u64) -> Case {
        let rng = &mut Rng::with_seed(seed);
        match self {
            Variant::Renamed => renamed(case, rng),
            Variant::Mirrored => substituted(case, |index| (index, true)),
            Variant::Rewritten => {
                let rewrite = |(role, expr): &(Role, Expr)| match role {
                    // `true?` must stay as it is on the left of an inclusion.
                    Role::Inclusion(..) if expr.contains(&|op| *op == Op::Test) => {
                        (*role, expr.clone())
                    }
                    _ => (*role, laws::rewrite(expr, 6, rng)),
                };
                Case { statements: case.statements.iter().map(rewrite).collect() }
            }
            // No path need lead to a nominal.
            Variant::Internalised if case.nominals() > 0 => case.clone(),
            Variant::Internalised => internalised(case, true),
            Variant::Unfolded => {
                reference::languages::without_inclusions(case).unwrap_or_else(|| case.clone())
            }
        }
    }
}

/// Puts an action, reversed or not, in the place of each action.
fn substituted(case: &Case, letter: impl Fn(usize) -> Letter) -> Case {
    let mut case = case.map(&mut |node| match node.op {
        Op::Action(index) => step(letter(index)),
        op => {
            op.map_letters(|(index, back)| (letter(index).0, letter(index).1 != back)).of(node.args)
        }
    });
    for (role, _) in &mut case.statements {
        if let Role::Inclusion(index, reversed) = *role {
            let (index, flip) = letter(index);
            *role = Role::Inclusion(index, reversed != flip);
        }
    }
    case
}

fn renamed(case: &Case, rng: &mut Rng) -> Case {
    let (atoms, actions) = case.signature();
    let mut case = substituted(case, |index| (actions - 1 - index, false));
    case = case.map(&mut |node| match node.op {
        Op::Atom(0) => atom(atoms - 1).negated(),
        Op::Atom(index) => atom(index - 1),
        _ => node,
    });
    rng.shuffle(&mut case.statements);
    case
}

/// Makes the global formulas local. Without converse, forward paths reach all that matters.
pub(crate) fn internalised(case: &Case, converse: bool) -> Case {
    let forward = (0..case.signature().1).map(action);
    let backward = forward.clone().filter(|_| converse).map(Expr::converse);
    let anywhere = union(forward.chain(backward)).map(Expr::star);
    let localise = |(role, expr): (Role, Expr)| match (role, &anywhere) {
        (Role::Global, Some(anywhere)) => (Role::Local, anywhere.clone().always(expr)),
        (Role::Global, None) => (Role::Local, expr),
        _ => (role, expr),
    };
    Case { statements: case.statements.iter().cloned().map(localise).collect() }
}
