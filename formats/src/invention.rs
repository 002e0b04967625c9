//! What the atoms that the translation of an ontology adds stand for.

/// What an atom stands for that is neither a class nor an individual.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Invention<Text> {
    /// The value of this literal.
    Value(Text),
    /// This datatype, or restriction of one.
    Datatype(Text),
    /// The individuals, as opposed to the data values.
    Individuals,
    /// Those that rules and keys apply to.
    NamedIndividuals,
    /// It means nothing to a user.
    Bookkeeping,
}

impl Invention<String> {
    /// The same with its text borrowed.
    pub fn as_deref(&self) -> Invention<&str> {
        match self {
            Invention::Value(literal) => Invention::Value(literal),
            Invention::Datatype(datatype) => Invention::Datatype(datatype),
            Invention::Individuals => Invention::Individuals,
            Invention::NamedIndividuals => Invention::NamedIndividuals,
            Invention::Bookkeeping => Invention::Bookkeeping,
        }
    }
}
