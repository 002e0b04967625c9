//! The letters of LTL, which `.ltl` files and `along` share.

/// An operator with one operand.
#[derive(Clone, Copy, PartialEq)]
pub enum Prefix {
    Not,
    Next,
    Eventually,
    Always,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

impl Prefix {
    pub fn of_letter(letter: char) -> Option<Prefix> {
        Some(match letter {
            'X' => Prefix::Next,
            'F' => Prefix::Eventually,
            'G' => Prefix::Always,
            'Y' => Prefix::Yesterday,
            'Z' => Prefix::WeakYesterday,
            'O' => Prefix::Once,
            'H' => Prefix::Historically,
            _ => return None,
        })
    }
}
