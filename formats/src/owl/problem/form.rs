//! Which of its two translations an ontology gets.

/// Some axioms have a compact translation, which takes over from the plain one at some size.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Plain,
    /// It may become compact.
    Open,
    Compact,
}

impl Form {
    /// Whether to take the compact way. Once one is taken, so is every later one.
    pub(super) fn compact(&mut self, is_large: bool) -> bool {
        if *self == Form::Open && is_large {
            *self = Form::Compact;
        }
        *self == Form::Compact
    }
}
