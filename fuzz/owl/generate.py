"""Random ontologies of OWL 2 DL, over so few names and values that their axioms interact."""

import random
from collections.abc import Callable

CLASSES = [":A", ":B", ":C"]
INDIVIDUALS = [":a", ":b", ":c"]
# Only these may be counted. Chains and transitivity lead to `:t`.
SIMPLE_PROPERTIES = [":r", ":s"]
DATA_PROPERTIES = [":p", ":q"]

NUMBERS = [
    '"0"^^xsd:integer',
    '"1"^^xsd:integer',
    '"01"^^xsd:byte',
    '"1.0"^^xsd:decimal',
    '"1.5"^^xsd:decimal',
    '"2"^^xsd:int',
    '"3"^^xsd:integer',
]
FLOATS = ['"1"^^xsd:float', '"0"^^xsd:float', '"-0"^^xsd:float', '"1.0000001"^^xsd:float']
TIMES = [f'"2001-01-0{time}Z"^^xsd:dateTime' for time in ["1T00:00:00", "3T12:00:00"]]
BOOLEANS = ['"true"^^xsd:boolean', '"false"^^xsd:boolean', '"1"^^xsd:boolean']
STRINGS = ['"x"', '"x"^^xsd:string', '"xy"', '""', '"x"@en']

# Each theme has its literals, its datatypes, and its facets with their values.
BOUNDS = ["minInclusive", "maxInclusive", "minExclusive", "maxExclusive"]
Theme = tuple[list[str], list[str], list[tuple[str, str]]]
THEMES: list[Theme] = [
    (
        NUMBERS,
        ["xsd:integer", "xsd:integer", "xsd:decimal", "xsd:nonNegativeInteger", "owl:real"],
        [(facet, value) for facet in BOUNDS for value in NUMBERS],
    ),
    (FLOATS, ["xsd:float"], [(facet, value) for facet in BOUNDS for value in FLOATS]),
    (TIMES, ["xsd:dateTimeStamp"], [(facet, value) for facet in BOUNDS for value in TIMES]),
    (BOOLEANS, ["xsd:boolean"], []),
    (
        STRINGS,
        ["xsd:string"],
        [("pattern", f'"{pattern}"') for pattern in ["x|y", "xy?", "[xy]{2}", "x*"]]
        + [(facet, f'"{n}"^^xsd:integer') for facet in ["minLength", "maxLength"] for n in "01"],
    ),
]

Maker = Callable[[], str]


def call(name: str, *arguments: object) -> str:
    return f"{name}({' '.join(map(str, arguments))})"


def document(axioms: list[str]) -> str:
    kinds = {
        "Class": CLASSES,
        "NamedIndividual": INDIVIDUALS,
        "ObjectProperty": [*SIMPLE_PROPERTIES, ":t"],
        "DataProperty": DATA_PROPERTIES,
    }
    declared = [call("Declaration", call(kind, name)) for kind in kinds for name in kinds[kind]]
    lines = ["Prefix(:=<http://example.org/>)", "Ontology(", " ".join(declared), *axioms, ")\n"]
    return "\n".join(lines)


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.themes = [self.pick(THEMES[:1] + THEMES) for _ in range(self.pick([1, 1, 2]))]
        self.has_rules = self.random.random() < 0.35
        # HermiT's rules miss the edges that chains and the top property imply.
        self.properties = SIMPLE_PROPERTIES + ([] if self.has_rules else [":t"])
        self.has_top = not self.has_rules and self.random.random() < 0.1

    def one_of(self, *makers: Maker) -> str:
        return self.pick(makers)()

    def two(self, names: list[str]) -> list[str]:
        return self.random.sample(names, 2)

    def individual(self) -> str:
        return self.pick(INDIVIDUALS)

    def data_property(self) -> str:
        return self.pick(DATA_PROPERTIES + DATA_PROPERTIES[:1])

    def literal(self) -> str:
        return self.pick(self.pick(self.themes)[0])

    def simple(self) -> str:
        name = self.pick(SIMPLE_PROPERTIES)
        return call("ObjectInverseOf", name) if self.random.random() < 0.25 else name

    def any_property(self) -> str:
        if self.has_top and self.random.random() < 0.4:
            return "owl:topObjectProperty"
        return self.pick([self.simple(), self.pick(self.properties)])

    def datatype(self) -> str:
        _, datatypes, facets = self.pick(self.themes)
        chosen = self.random.sample(facets, min(len(facets), self.pick([0, 1, 2, 2])))
        pairs = [f"xsd:{facet} {value}" for facet, value in chosen]
        datatype = self.pick(datatypes)
        return call("DatatypeRestriction", datatype, *pairs) if pairs else datatype

    def range(self, depth: int = 1) -> str:
        def inner() -> str:
            return self.range(depth - 1)

        if depth == 0 or self.random.random() < 0.6:
            return self.one_of(
                self.datatype,
                self.datatype,
                lambda: call("DataOneOf", *(self.literal() for _ in range(self.pick([1, 2, 3])))),
            )
        return self.one_of(
            lambda: call("DataComplementOf", inner()),
            lambda: call(self.pick(["DataUnionOf", "DataIntersectionOf"]), inner(), inner()),
        )

    def cardinality(self, kind: str, *arguments: str) -> str:
        name = kind + self.pick(["Min", "Max", "Exact"]) + "Cardinality"
        return call(name, self.pick([1, 1, 2, 2, 3]), *arguments[: self.pick([1, 2])])

    def expression(self, depth: int = 2) -> str:
        def inner() -> str:
            return self.expression(depth - 1)

        if depth == 0 or self.random.random() < 0.3:
            return self.pick(CLASSES)
        quantifier = self.pick(["SomeValuesFrom", "AllValuesFrom"])
        return self.one_of(
            lambda: call("ObjectComplementOf", inner()),
            lambda: call(self.pick(["ObjectUnionOf", "ObjectIntersectionOf"]), inner(), inner()),
            lambda: call("Object" + quantifier, self.any_property(), inner()),
            lambda: self.cardinality("Object", self.simple(), inner()),
            lambda: self.one_of(
                lambda: call("ObjectOneOf", *self.two(INDIVIDUALS)[: self.pick([1, 2])]),
                lambda: call("ObjectHasValue", self.any_property(), self.individual()),
                lambda: call("ObjectHasSelf", self.simple()),
            ),
            lambda: call("Data" + quantifier, self.data_property(), self.range()),
            lambda: call("Data" + quantifier, self.data_property(), self.range()),
            lambda: call("DataHasValue", self.data_property(), self.literal()),
            lambda: self.cardinality("Data", self.data_property(), self.range()),
        )

    def class_axiom(self) -> str:
        return self.one_of(
            lambda: call("SubClassOf", self.pick([*CLASSES, "owl:Thing"]), self.expression()),
            lambda: call("SubClassOf", self.expression(), self.expression(1)),
            lambda: call("EquivalentClasses", self.pick(CLASSES), self.compound()),
        )

    def compound(self) -> str:
        while (expression := self.expression()) in CLASSES:
            pass
        return expression

    def assertion(self) -> str:
        sign = self.pick(["", "", "", "Negative"])
        who = self.individual()
        return self.one_of(
            lambda: call("ClassAssertion", self.expression(), who),
            lambda: call("ClassAssertion", self.expression(1), who),
            lambda: call(sign + "ObjectPropertyAssertion", self.simple(), who, self.individual()),
            lambda: call(sign + "DataPropertyAssertion", self.data_property(), who, self.literal()),
            lambda: self.one_of(
                lambda: call("SameIndividual", *self.two(INDIVIDUALS)),
                lambda: call("DifferentIndividuals", *self.two(INDIVIDUALS)),
                lambda: call("DifferentIndividuals", *INDIVIDUALS),
            ),
        )

    def object_property_axiom(self) -> str:
        kinds = ["Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Asymmetric"]
        relation = self.pick(["SubObjectPropertyOf", "DisjointObjectProperties"])
        end = self.pick(["ObjectPropertyDomain", "ObjectPropertyRange"])
        chain = call("ObjectPropertyChain", self.simple(), self.simple())
        to_t = ["TransitiveObjectProperty(:t)"]
        to_t += [call("SubObjectPropertyOf", sub, ":t") for sub in [chain, self.simple()]]
        return self.one_of(
            lambda: call(self.pick([*kinds, "Symmetric"]) + "ObjectProperty", self.simple()),
            lambda: call(relation, *self.two(SIMPLE_PROPERTIES)),
            lambda: call(end, self.simple(), self.expression(1)),
            lambda: self.pick(to_t),
        )

    def data_property_axiom(self) -> str:
        relation = self.pick(["SubDataPropertyOf", "DisjointDataProperties"])
        return self.one_of(
            lambda: call("FunctionalDataProperty", self.data_property()),
            lambda: call("DataPropertyRange", self.data_property(), self.range()),
            lambda: call("DataPropertyDomain", self.data_property(), self.expression(1)),
            lambda: call(relation, *self.two(DATA_PROPERTIES)),
        )

    def key(self) -> str:
        objects, data = self.pick([(0, 1), (0, 1), (0, 2), (1, 0), (1, 1)])
        lists = [call("", *SIMPLE_PROPERTIES[:objects]), call("", *DATA_PROPERTIES[:data])]
        return call("HasKey", self.pick([*CLASSES, "owl:Thing"]), *lists)

    def atom(self, names: list[str]) -> str:
        def pair() -> list[str]:
            return [self.pick(names), self.pick(names)]

        relation = self.pick(["SameIndividualAtom", "DifferentIndividualsAtom"])
        return self.one_of(
            lambda: call("ClassAtom", self.pick(CLASSES), self.pick(names)),
            lambda: call("ClassAtom", self.pick(CLASSES), self.pick(names)),
            lambda: call("ObjectPropertyAtom", self.pick(SIMPLE_PROPERTIES), *pair()),
            lambda: call("ObjectPropertyAtom", self.pick(SIMPLE_PROPERTIES), *pair()),
            lambda: call(relation, *pair()),
        )

    def rule(self) -> str:
        variables = [f"Variable(:{name})" for name in "xyz"[: self.pick([1, 2, 2, 3])]]
        names = 3 * variables + [self.individual()]
        body = [self.atom(names) for _ in range(self.pick([1, 1, 2, 3]))]
        value = "Variable(:v)"
        for _ in range(self.pick([0, 0, 0, 1, 2])):
            body.append(call("DataPropertyAtom", self.data_property(), self.pick(names), value))
        bound = [name for name in names if name[0] == ":" or name in " ".join(body)]
        head = self.atom(bound)
        if value in body[-1] and self.random.random() < 0.5:
            body.append(call("DataRangeAtom", self.range(), value))
        if value in body[-1] and self.random.random() < 0.3:
            head = call("DataPropertyAtom", self.data_property(), self.pick(bound), value)
        return call("DLSafeRule", call("Body", *body), call("Head", head))

    def axiom(self) -> str:
        return self.one_of(
            *2 * [self.class_axiom],
            *4 * [self.assertion],
            self.object_property_axiom,
            self.data_property_axiom,
        )

    def premise(self) -> str:
        axioms = [self.axiom() for _ in range(self.random.randint(4, 11))]
        axioms += [self.key() for _ in range(self.pick([0, 0, 1]))]
        axioms += [self.rule() for _ in range(self.pick([1, 2]) if self.has_rules else 0)]
        return document(axioms)

    def conclusion(self) -> str:
        return document([self.axiom()])
