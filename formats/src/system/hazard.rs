//! The conditions under which a model is ill-defined.

use std::sync::OnceLock;

use super::Signal;

/// A place where an expression has no value, such as a division by zero.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hazard {
    /// True in just the states where it occurs. It belongs to [`Hazards::circuit`](super::Hazards::circuit).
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
