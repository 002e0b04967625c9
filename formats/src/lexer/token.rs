//! The kinds of token.

/// The words that start a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Global,
    Local,
    Prove,
    Inclusion,
    Frame,
    Automaton,
}

pub(crate) const KEYWORDS: [&str; 6] =
    ["global", "local", "prove", "inclusion", "frame", "automaton"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Quoted,
    Keyword(Keyword),
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Open,
    Close,
    OpenBox,
    CloseBox,
    OpenDiamond,
    CloseDiamond,
    OpenBrace,
    CloseBrace,
    Star,
    Converse,
    Question,
    Semicolon,
    Plus,
    /// `<=`, also "at most" in a count.
    Included,
    AtLeast,
    Exactly,
    Colon,
    Comma,
    /// `box`, in LWB and HyLoRes.
    BoxWord,
    /// `dia`, in LWB and HyLoRes.
    DiamondWord,
    /// InToHyLo's `begin`.
    BeginWord,
    /// InToHyLo's `end`.
    EndWord,
    /// HyLoRes's `n1`.
    Nominal,
    /// HyLoRes's `@`.
    At,
    /// HyLoRes's `A`.
    Everywhere,
    /// HyLoRes's `E`.
    Somewhere,
    /// HyLoRes's `down`.
    Binder,
    UnclosedQuote,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}
