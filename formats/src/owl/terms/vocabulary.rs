//! The IRIs that OWL, RDF and SWRL give a meaning. They are the first terms of every table.

use super::term::Term;

macro_rules! vocabulary {
    ($($namespace:ident = $iri:literal { $($name:ident $local:literal)* })*) => {
        $(pub(crate) const $namespace: &str = $iri;)*

        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($($name,)*)* }

        $($(pub(crate) const $name: Term = Term::at(Position::$name as usize);)*)*

        pub(crate) const IRIS: &[&str] = &[$($(concat!($iri, $local),)*)*];
    };
}

vocabulary! {
    OWL = "http://www.w3.org/2002/07/owl#" {
        THING "Thing"
        NOTHING "Nothing"
        TOP_PROPERTY "topObjectProperty"
        BOTTOM_PROPERTY "bottomObjectProperty"
        TOP_DATA_PROPERTY "topDataProperty"
        BOTTOM_DATA_PROPERTY "bottomDataProperty"
        REAL "real"
        RATIONAL "rational"

        ONTOLOGY "Ontology"
        IMPORTS "imports"
        VERSION_IRI "versionIRI"
        VERSION_INFO "versionInfo"
        DEPRECATED "deprecated"
        PRIOR_VERSION "priorVersion"
        BACKWARD_COMPATIBLE_WITH "backwardCompatibleWith"
        INCOMPATIBLE_WITH "incompatibleWith"

        CLASS "Class"
        RESTRICTION "Restriction"
        DATA_RANGE "DataRange"
        OBJECT_PROPERTY "ObjectProperty"
        DATATYPE_PROPERTY "DatatypeProperty"
        ANNOTATION_PROPERTY "AnnotationProperty"
        ONTOLOGY_PROPERTY "OntologyProperty"
        NAMED_INDIVIDUAL "NamedIndividual"
        DEPRECATED_CLASS "DeprecatedClass"
        DEPRECATED_PROPERTY "DeprecatedProperty"
        FUNCTIONAL "FunctionalProperty"
        INVERSE_FUNCTIONAL "InverseFunctionalProperty"
        REFLEXIVE "ReflexiveProperty"
        IRREFLEXIVE "IrreflexiveProperty"
        SYMMETRIC "SymmetricProperty"
        ASYMMETRIC "AsymmetricProperty"
        TRANSITIVE "TransitiveProperty"
        ALL_DISJOINT_CLASSES "AllDisjointClasses"
        ALL_DISJOINT_PROPERTIES "AllDisjointProperties"
        ALL_DIFFERENT "AllDifferent"
        NEGATIVE_ASSERTION "NegativePropertyAssertion"
        AXIOM "Axiom"
        ANNOTATION "Annotation"

        EQUIVALENT_CLASS "equivalentClass"
        DISJOINT_WITH "disjointWith"
        DISJOINT_UNION_OF "disjointUnionOf"
        EQUIVALENT_PROPERTY "equivalentProperty"
        PROPERTY_DISJOINT_WITH "propertyDisjointWith"
        PROPERTY_CHAIN "propertyChainAxiom"
        INVERSE_OF "inverseOf"
        HAS_KEY "hasKey"
        SAME_AS "sameAs"
        DIFFERENT_FROM "differentFrom"
        MEMBERS "members"
        DISTINCT_MEMBERS "distinctMembers"
        SOURCE_INDIVIDUAL "sourceIndividual"
        ASSERTION_PROPERTY "assertionProperty"
        TARGET_INDIVIDUAL "targetIndividual"
        TARGET_VALUE "targetValue"
        ANNOTATED_SOURCE "annotatedSource"
        ANNOTATED_PROPERTY "annotatedProperty"
        ANNOTATED_TARGET "annotatedTarget"

        INTERSECTION_OF "intersectionOf"
        UNION_OF "unionOf"
        COMPLEMENT_OF "complementOf"
        ONE_OF "oneOf"
        ON_PROPERTY "onProperty"
        SOME_VALUES_FROM "someValuesFrom"
        ALL_VALUES_FROM "allValuesFrom"
        HAS_VALUE "hasValue"
        HAS_SELF "hasSelf"
        MIN_CARDINALITY "minCardinality"
        MAX_CARDINALITY "maxCardinality"
        CARDINALITY "cardinality"
        MIN_QUALIFIED "minQualifiedCardinality"
        MAX_QUALIFIED "maxQualifiedCardinality"
        QUALIFIED "qualifiedCardinality"
        ON_CLASS "onClass"
        ON_DATA_RANGE "onDataRange"
        ON_DATATYPE "onDatatype"
        WITH_RESTRICTIONS "withRestrictions"
        DATATYPE_COMPLEMENT_OF "datatypeComplementOf"
    }
    RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        TYPE "type"
        FIRST "first"
        REST "rest"
        NIL "nil"
        LIST "List"
        PROPERTY "Property"
        STATEMENT "Statement"
        SUBJECT "subject"
        PREDICATE "predicate"
        OBJECT "object"
        PLAIN_LITERAL "PlainLiteral"
        XML_LITERAL "XMLLiteral"
        LANG_STRING "langString"
        HTML "HTML"
    }
    RDFS = "http://www.w3.org/2000/01/rdf-schema#" {
        SUB_CLASS_OF "subClassOf"
        SUB_PROPERTY_OF "subPropertyOf"
        DOMAIN "domain"
        RANGE "range"
        LABEL "label"
        COMMENT "comment"
        SEE_ALSO "seeAlso"
        IS_DEFINED_BY "isDefinedBy"
        RDFS_CLASS "Class"
        DATATYPE "Datatype"
        LITERAL "Literal"
    }
    SWRL = "http://www.w3.org/2003/11/swrl#" {
        RULE "Imp"
        BODY "body"
        HEAD "head"
        VARIABLE "Variable"
        BUILTIN_TYPE "Builtin"
        ATOM_LIST "AtomList"
        CLASS_ATOM "ClassAtom"
        DATA_RANGE_ATOM "DataRangeAtom"
        OBJECT_PROPERTY_ATOM "IndividualPropertyAtom"
        DATA_PROPERTY_ATOM "DatavaluedPropertyAtom"
        BUILTIN_ATOM "BuiltinAtom"
        SAME_ATOM "SameIndividualAtom"
        DIFFERENT_ATOM "DifferentIndividualsAtom"
        CLASS_PREDICATE "classPredicate"
        PROPERTY_PREDICATE "propertyPredicate"
        RANGE_PREDICATE "dataRange"
        BUILTIN "builtin"
        ARGUMENT_1 "argument1"
        ARGUMENT_2 "argument2"
        ARGUMENTS "arguments"
    }
    XSD = "http://www.w3.org/2001/XMLSchema#" {}
    SKOS = "http://www.w3.org/2004/02/skos/core#" {
        PREFERRED_LABEL "prefLabel"
    }
}

pub(crate) fn is_label(property: Term) -> bool {
    matches!(property, LABEL | PREFERRED_LABEL)
}

/// The prefixes that need no declaration.
pub(crate) const PREFIXES: [(&str, &str); 4] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// Whether only the W3C may give this IRI a meaning, so that an unknown one is likely a mistake.
pub(crate) fn is_reserved(iri: &str) -> bool {
    // A namespace with `https` or without its `#` is such a mistake too.
    let stem = |namespace: &'static str| &namespace["http".len()..namespace.len() - 1];
    let rest = iri.strip_prefix("https").or(iri.strip_prefix("http"));
    rest.is_some_and(|rest| {
        [OWL, RDF, RDFS, SWRL].into_iter().any(|all| rest.starts_with(stem(all)))
    })
}

/// The annotation properties that OWL 2 defines.
pub(crate) const ANNOTATION_PROPERTIES: [Term; 9] = [
    LABEL,
    COMMENT,
    SEE_ALSO,
    IS_DEFINED_BY,
    VERSION_INFO,
    DEPRECATED,
    PRIOR_VERSION,
    BACKWARD_COMPATIBLE_WITH,
    INCOMPATIBLE_WITH,
];
