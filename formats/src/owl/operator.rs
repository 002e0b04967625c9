//! The constructors and axioms of OWL 2, with what each takes and whether the logic has it.

use super::Kind;

/// What may stand in a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Class,
    Property,
    /// A property or a chain of them.
    Path,
    DataProperty,
    DataRange,
    Individual,
    Literal,
    Number,
    Entity,
    Axiom,
    Annotation,
    Any,
}

impl Sort {
    pub(super) fn description(self) -> &'static str {
        match self {
            Sort::Class => "a class expression",
            Sort::Property => "an object property",
            Sort::Path => "an object property or a chain",
            Sort::DataProperty => "a data property",
            Sort::DataRange => "a data range",
            Sort::Individual => "an individual",
            Sort::Literal => "a literal",
            Sort::Number => "a number from 0 up",
            Sort::Entity => "an entity, such as Class(:A)",
            Sort::Axiom => "an axiom",
            Sort::Annotation => "an annotation",
            Sort::Any => "an argument",
        }
    }
}

/// The arguments that may follow the required ones.
#[derive(Clone, Copy)]
pub(super) enum Tail {
    Nothing,
    Optional(Sort),
    Many(Sort),
}

pub(super) struct Signature {
    pub name: &'static str,
    pub result: Sort,
    pub required: &'static [Sort],
    pub tail: Tail,
    /// Why the operator is always beyond the logic.
    pub beyond: Option<Kind>,
}

macro_rules! operators {
    (@tail) => { Tail::Nothing };
    (@tail $tail:ident $sort:ident) => { Tail::$tail(Sort::$sort) };
    (@kind) => { None };
    (@kind $kind:ident) => { Some(Kind::$kind) };
    ($($op:ident($($sort:ident),* $(; $tail:ident $rest:ident)?): $result:ident $(= $kind:ident)?,)*) => {
        /// An operator, named as in the functional syntax.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Operator { $($op),* }

        const SIGNATURES: &[Signature] = &[$(Signature {
            name: stringify!($op),
            result: Sort::$result,
            required: &[$(Sort::$sort),*],
            tail: operators!(@tail $($tail $rest)?),
            beyond: operators!(@kind $($kind)?),
        }),*];

        impl Operator {
            pub(super) fn named(name: &str) -> Option<Self> {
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
    ObjectOneOf(Individual; Many Individual): Class = Nominal,
    ObjectHasValue(Property, Individual): Class = Nominal,
    ObjectHasSelf(Property): Class = SelfRestriction,

    DataSomeValuesFrom(DataProperty, Any; Many Any): Class = Data,
    DataAllValuesFrom(DataProperty, Any; Many Any): Class = Data,
    DataHasValue(DataProperty, Literal): Class = Data,
    DataMinCardinality(Number, DataProperty; Optional DataRange): Class = Data,
    DataMaxCardinality(Number, DataProperty; Optional DataRange): Class = Data,
    DataExactCardinality(Number, DataProperty; Optional DataRange): Class = Data,
    DataIntersectionOf(; Many DataRange): DataRange = Data,
    DataUnionOf(; Many DataRange): DataRange = Data,
    DataComplementOf(DataRange): DataRange = Data,
    DataOneOf(; Many Literal): DataRange = Data,
    DatatypeRestriction(DataRange; Many Any): DataRange = Data,
    FacetRestriction(Any, Literal): Any = Data,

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
    FunctionalObjectProperty(Property): Axiom = Functional,
    InverseFunctionalObjectProperty(Property): Axiom = Functional,
    IrreflexiveObjectProperty(Property): Axiom = NegativeProperty,
    AsymmetricObjectProperty(Property): Axiom = NegativeProperty,
    DisjointObjectProperties(Property; Many Property): Axiom = NegativeProperty,

    SubDataPropertyOf(DataProperty, DataProperty): Axiom = Data,
    EquivalentDataProperties(DataProperty; Many DataProperty): Axiom = Data,
    DisjointDataProperties(DataProperty; Many DataProperty): Axiom = Data,
    DataPropertyDomain(DataProperty, Class): Axiom = Data,
    DataPropertyRange(DataProperty, DataRange): Axiom = Data,
    FunctionalDataProperty(DataProperty): Axiom = Data,
    DatatypeDefinition(DataRange, DataRange): Axiom = Data,
    HasKey(Class; Many Any): Axiom = Key,

    SameIndividual(Individual; Many Individual): Axiom = Individual,
    DifferentIndividuals(Individual; Many Individual): Axiom = Individual,
    ClassAssertion(Class, Individual): Axiom = Individual,
    ObjectPropertyAssertion(Property, Individual, Individual): Axiom = Individual,
    NegativeObjectPropertyAssertion(Property, Individual, Individual): Axiom = Individual,
    DataPropertyAssertion(DataProperty, Individual, Literal): Axiom = Individual,
    NegativeDataPropertyAssertion(DataProperty, Individual, Literal): Axiom = Individual,

    Annotation(Any, Any): Annotation,
    AnnotationAssertion(Any, Any, Any): Axiom,
    SubAnnotationPropertyOf(Any, Any): Axiom,
    AnnotationPropertyDomain(Any, Any): Axiom,
    AnnotationPropertyRange(Any, Any): Axiom,
    Import(Any): Axiom,

    DLSafeRule(; Many Any): Axiom = Rule,
    Body(; Many Any): Any = Rule,
    Head(; Many Any): Any = Rule,
    Variable(Any): Any = Rule,
    ClassAtom(Class, Any): Any = Rule,
    DataRangeAtom(Any, Any): Any = Rule,
    ObjectPropertyAtom(Any, Any, Any): Any = Rule,
    DataPropertyAtom(Any, Any, Any): Any = Rule,
    BuiltInAtom(; Many Any): Any = Rule,
    SameIndividualAtom(Any, Any): Any = Rule,
    DifferentIndividualsAtom(Any, Any): Any = Rule,

    // The two below are not OWL: a bracketed list in a key, and RDF that maps to nothing.
    List(; Many Any): Any,
    Triple(; Many Any): Any = Unreadable,
}

impl Operator {
    pub(super) fn signature(self) -> &'static Signature {
        &SIGNATURES[self as usize]
    }

    /// The operator that a document may name so.
    pub(super) fn parse(name: &str) -> Result<Self, String> {
        Self::named(name)
            .filter(|operator| !matches!(operator, Self::List | Self::Triple))
            .ok_or_else(|| {
                let names = SIGNATURES.iter().map(|signature| signature.name);
                let hint = super::suggest::nearest(name, names.map(|known| (known, known)))
                    .map(|known| format!("; did you mean `{known}`?"));
                let name = super::render::excerpt(name);
                format!("`{name}` is not part of OWL 2{}", hint.unwrap_or_default())
            })
    }

    /// Whether the order of the arguments means nothing.
    pub(super) fn is_symmetric(self) -> bool {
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
