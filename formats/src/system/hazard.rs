//! The conditions under which a model is ill-defined.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::{Signal, System};

/// A place where an expression has no value, such as a division by zero.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hazard {
    /// True in just the states where it occurs. It belongs to [`Hazards::circuit`].
    pub signal: Signal,
    /// The line, counted from 1.
    pub line: usize,
    /// What goes wrong.
    pub cause: String,
    /// The specification that it spoils, unless it spoils them all.
    pub(crate) specification: Option<usize>,
    pub(crate) excluded: OnceLock<()>,
}

impl Hazard {
    /// Notes that it cannot occur, so that the next property of the system need not show that again.
    #[doc(hidden)]
    pub fn exclude(&self) {
        self.excluded.get_or_init(|| ());
    }

    /// Whether [`Hazard::exclude`] was called.
    #[doc(hidden)]
    pub fn is_excluded(&self) -> bool {
        self.excluded.get().is_some()
    }
}

/// A reader does no search, so it gives such an expression a value, and leaves it to the solver to
/// find whether the hazard can occur.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hazards {
    /// It has no latch and no constraint. Its inputs range over all states of the declared types,
    /// reachable or not, and each gate comes after its operands.
    pub circuit: System,
    /// Those of the model first, and an inner expression's before an outer one's.
    pub conditions: Vec<Hazard>,
}

impl System {
    /// The conditions under which the model that it was read from is ill-defined, if there are any.
    pub fn hazards(&self) -> Option<&Hazards> {
        self.hazards.as_deref()
    }

    /// Those of its hazards that spoil the model itself, or a property at one of these positions.
    pub fn hazards_for(&self, positions: &[usize]) -> impl Iterator<Item = &Hazard> {
        let asked: FxHashSet<_> =
            positions.iter().map(|&own| self.properties()[own].specification).collect();
        let all = self.hazards.iter().flat_map(|hazards| &hazards.conditions);
        all.filter(move |own| own.specification.is_none() || asked.contains(&own.specification))
    }
}
