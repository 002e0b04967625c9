//! Cuts long texts short, and joins short ones.

use std::fmt::{self, Display, Write};

const MAX_TEXT_BYTES: usize = 400;

/// The start of a text. Shared subformulas can make the whole exponentially long, so it is not built.
pub(super) fn abridged(text: impl Display) -> String {
    abridged_to(text, MAX_TEXT_BYTES)
}

pub(super) fn abridged_to(text: impl Display, bytes: usize) -> String {
    struct Bounded(String, usize);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                if self.0.len() >= self.1 {
                    self.0 += " ...";
                    return Err(fmt::Error);
                }
                self.0.push(if c.is_control() { ' ' } else { c });
            }
            Ok(())
        }
    }
    let mut start = Bounded(String::new(), bytes);
    _ = write!(start, "{text}");
    start.0
}

/// As in `a, b and c`, without repeats.
pub(super) fn list(items: &[String]) -> String {
    let mut items = items.to_vec();
    items.dedup();
    match &items[..] {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}
