//! The constructors and axioms of OWL 2, with what each takes.

use super::names::{excerpt, nearest};

/// What may stand in a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Class,
    Property,
    /// A property or a chain of them.
    Path,
    DataProperty,
    DataRange,
    Individual,
    Literal,
    Number,
    Variable,
    IndividualOrVariable,
    LiteralOrVariable,
    Atom,
    Body,
    Head,
    Entity,
    Axiom,
    Annotation,
    Any,
}

impl Sort {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Sort::Class => "a class expression",
            Sort::Property => "an object property",
            Sort::Path => "an object property or a chain",
            Sort::DataProperty => "a data property",
            Sort::DataRange => "a data range",
            Sort::Individual => "an individual",
            Sort::Literal => "a literal",
            Sort::Number => "a number from 0 up",
            Sort::Variable => "a variable",
            Sort::IndividualOrVariable => "an individual or a variable",
            Sort::LiteralOrVariable => "a literal or a variable",
            Sort::Atom => "an atom of a rule",
            Sort::Body => "a `Body`",
            Sort::Head => "a `Head`",
            Sort::Entity => "an entity, such as Class(:A)",
            Sort::Axiom => "an axiom",
            Sort::Annotation => "an annotation",
            Sort::Any => "an argument",
        }
    }
}

/// The arguments that may follow the required ones.
#[derive(Clone, Copy)]
pub(crate) enum Tail {
    Nothing,
    Optional(Sort),
    Many(Sort),
}

pub(crate) struct Signature {
    pub name: &'static str,
    pub result: Sort,
    pub required: &'static [Sort],
    pub tail: Tail,
}

macro_rules! operators {
    (@tail) => { Tail::Nothing };
    (@tail $tail:ident $sort:ident) => { Tail::$tail(Sort::$sort) };
    ($($op:ident($($sort:ident),* $(; $tail:ident $rest:ident)?): $result:ident,)*) => {
        /// An operator, named as in the functional syntax.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Operator { $($op),* }

        const SIGNATURES: &[Signature] = &[$(Signature {
            name: stringify!($op),
            result: Sort::$result,
            required: &[$(Sort::$sort),*],
            tail: operators!(@tail $($tail $rest)?),
        }),*];

        impl Operator {
            pub(crate) fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($op) => Some(Self::$op),)*
                    _ => None,
                }
            }
        }
    };
}

operators! {
    Class(Class): Entity,
    ObjectProperty(Property): Entity,
    DataProperty(DataProperty): Entity,
    Datatype(DataRange): Entity,
    AnnotationProperty(Any): Entity,
    NamedIndividual(Individual): Entity,
    Declaration(Entity): Axiom,

    ObjectInverseOf(Property): Property,
    ObjectPropertyChain(Property; Many Property): Path,

    ObjectIntersectionOf(Class; Many Class): Class,
    ObjectUnionOf(Class; Many Class): Class,
    ObjectComplementOf(Class): Class,
    ObjectSomeValuesFrom(Property, Class): Class,
    ObjectAllValuesFrom(Property, Class): Class,
    ObjectMinCardinality(Number, Property; Optional Class): Class,
    ObjectMaxCardinality(Number, Property; Optional Class): Class,
    ObjectExactCardinality(Number, Property; Optional Class): Class,
    ObjectOneOf(Individual; Many Individual): Class,
    ObjectHasValue(Property, Individual): Class,
    ObjectHasSelf(Property): Class,

    DataSomeValuesFrom(DataProperty, Any; Many Any): Class,
    DataAllValuesFrom(DataProperty, Any; Many Any): Class,
    DataHasValue(DataProperty, Literal): Class,
    DataMinCardinality(Number, DataProperty; Optional DataRange): Class,
    DataMaxCardinality(Number, DataProperty; Optional DataRange): Class,
    DataExactCardinality(Number, DataProperty; Optional DataRange): Class,
    DataIntersectionOf(; Many DataRange): DataRange,
    DataUnionOf(; Many DataRange): DataRange,
    DataComplementOf(DataRange): DataRange,
    DataOneOf(; Many Literal): DataRange,
    DatatypeRestriction(DataRange; Many Any): DataRange,
    FacetRestriction(Any, Literal): Any,

    SubClassOf(Class, Class): Axiom,
    EquivalentClasses(Class; Many Class): Axiom,
    DisjointClasses(Class; Many Class): Axiom,
    DisjointUnion(Class, Class; Many Class): Axiom,

    SubObjectPropertyOf(Path, Property): Axiom,
    EquivalentObjectProperties(Property; Many Property): Axiom,
    InverseObjectProperties(Property, Property): Axiom,
    ObjectPropertyDomain(Property, Class): Axiom,
    ObjectPropertyRange(Property, Class): Axiom,
    ReflexiveObjectProperty(Property): Axiom,
    SymmetricObjectProperty(Property): Axiom,
    TransitiveObjectProperty(Property): Axiom,
    FunctionalObjectProperty(Property): Axiom,
    InverseFunctionalObjectProperty(Property): Axiom,
    IrreflexiveObjectProperty(Property): Axiom,
    AsymmetricObjectProperty(Property): Axiom,
    DisjointObjectProperties(Property; Many Property): Axiom,

    SubDataPropertyOf(DataProperty, DataProperty): Axiom,
    EquivalentDataProperties(DataProperty; Many DataProperty): Axiom,
    DisjointDataProperties(DataProperty; Many DataProperty): Axiom,
    DataPropertyDomain(DataProperty, Class): Axiom,
    DataPropertyRange(DataProperty, DataRange): Axiom,
    FunctionalDataProperty(DataProperty): Axiom,
    DatatypeDefinition(DataRange, DataRange): Axiom,
    HasKey(Class; Many Any): Axiom,

    SameIndividual(Individual; Many Individual): Axiom,
    DifferentIndividuals(Individual; Many Individual): Axiom,
    ClassAssertion(Class, Individual): Axiom,
    ObjectPropertyAssertion(Property, Individual, Individual): Axiom,
    NegativeObjectPropertyAssertion(Property, Individual, Individual): Axiom,
    DataPropertyAssertion(DataProperty, Individual, Literal): Axiom,
    NegativeDataPropertyAssertion(DataProperty, Individual, Literal): Axiom,

    Annotation(Any, Any): Annotation,
    AnnotationAssertion(Any, Any, Any): Axiom,
    SubAnnotationPropertyOf(Any, Any): Axiom,
    AnnotationPropertyDomain(Any, Any): Axiom,
    AnnotationPropertyRange(Any, Any): Axiom,
    Import(Any): Axiom,

    DLSafeRule(Body, Head): Axiom,
    Body(; Many Atom): Body,
    Head(; Many Atom): Head,
    Variable(Any): Variable,
    ClassAtom(Class, IndividualOrVariable): Atom,
    DataRangeAtom(DataRange, LiteralOrVariable): Atom,
    ObjectPropertyAtom(Property, IndividualOrVariable, IndividualOrVariable): Atom,
    DataPropertyAtom(DataProperty, IndividualOrVariable, LiteralOrVariable): Atom,
    BuiltInAtom(; Many Any): Atom,
    SameIndividualAtom(IndividualOrVariable, IndividualOrVariable): Atom,
    DifferentIndividualsAtom(IndividualOrVariable, IndividualOrVariable): Atom,

    // The two below are not OWL: a bracketed list in a key, and RDF that maps to nothing.
    List(; Many Any): Any,
    Triple(; Many Any): Any,
}

impl Operator {
    pub(crate) fn signature(self) -> &'static Signature {
        &SIGNATURES[self as usize]
    }

    /// What may stand at this position among the arguments.
    pub(crate) fn sort_at(self, position: usize) -> Option<Sort> {
        let Signature { required, tail, .. } = *self.signature();
        match (required.get(position), tail) {
            (Some(&sort), _) | (None, Tail::Many(sort)) => Some(sort),
            (None, Tail::Optional(sort)) if position == required.len() => Some(sort),
            _ => None,
        }
    }

    /// Whether its first argument is a data property.
    pub(crate) fn takes_data_property(self) -> bool {
        self.sort_at(0) == Some(Sort::DataProperty)
    }

    /// The operator that a document may name so.
    pub(crate) fn parse(name: &str) -> Result<Self, String> {
        Self::named(name)
            .filter(|operator| !matches!(operator, Self::List | Self::Triple))
            .ok_or_else(|| {
                let names = SIGNATURES.iter().map(|signature| signature.name);
                let hint = nearest(name, names.map(|known| (known, known)))
                    .map(|known| format!("; did you mean `{known}`?"));
                let name = excerpt(name);
                format!("`{name}` is not part of OWL 2{}", hint.unwrap_or_default())
            })
    }

    /// Whether the order of the arguments means nothing.
    pub(crate) fn is_symmetric(self) -> bool {
        use Operator::*;
        matches!(
            self,
            EquivalentClasses
                | DisjointClasses
                | EquivalentObjectProperties
                | InverseObjectProperties
                | DisjointObjectProperties
                | SameIndividual
                | DifferentIndividuals
        )
    }
}
