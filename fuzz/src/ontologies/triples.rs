//! Axioms as triples, by the Mapping to RDF Graphs, section 2, and SWRL's RDF syntax.

use fastrand::Rng;

use super::term::{Sort, Term};

#[derive(Clone)]
pub(super) enum Node {
    Name(String),
    Blank(usize),
    Literal(String, &'static str),
}

fn named(name: impl Into<String>) -> Node {
    Node::Name(name.into())
}

struct Graph {
    triples: Vec<[Node; 3]>,
    /// The first numbers are those of the anonymous individuals.
    blanks: usize,
}

/// Now and then the main triple of an axiom stands only in an `owl:Axiom`.
pub(super) fn triples(axioms: &[Term], rng: &mut Rng) -> Vec<[Node; 3]> {
    let mut graph = Graph { triples: Vec::new(), blanks: usize::from(u8::MAX) };
    for axiom in axioms {
        for (subject, predicate, object) in graph.axiom(axiom) {
            if rng.u8(..10) > 0 {
                graph.triples.push([subject, named(predicate), object]);
                continue;
            }
            let (source, target) = ("owl:annotatedSource", "owl:annotatedTarget");
            let property = ("owl:annotatedProperty", named(predicate));
            graph.describe("owl:Axiom", vec![(source, subject), property, (target, object)]);
        }
    }
    graph.triples
}

impl Graph {
    fn blank(&mut self, pairs: Vec<(&str, Node)>) -> Node {
        self.blanks += 1;
        let node = Node::Blank(self.blanks);
        self.triples.extend(pairs.into_iter().map(|(one, to)| [node.clone(), named(one), to]));
        node
    }

    fn describe(&mut self, class: &str, mut pairs: Vec<(&str, Node)>) -> Node {
        pairs.push(("rdf:type", named(class)));
        self.blank(pairs)
    }

    fn list(&mut self, members: Vec<Node>) -> Node {
        let cell = |rest, first| self.blank(vec![("rdf:first", first), ("rdf:rest", rest)]);
        members.into_iter().rev().fold(named("rdf:nil"), cell)
    }

    fn nodes(&mut self, terms: &[Term]) -> Vec<Node> {
        terms.iter().map(|term| self.node(term)).collect()
    }

    fn list_of(&mut self, terms: &[Term]) -> Node {
        let members = self.nodes(terms);
        self.list(members)
    }

    fn node(&mut self, term: &Term) -> Node {
        match term {
            Term::Name(_, name) => named(name),
            Term::Keyword(name) => named(*name),
            Term::Anonymous(number) => Node::Blank(usize::from(*number)),
            Term::Variable(number) => {
                let variable = named(format!(":v{number}"));
                self.triples.push([variable.clone(), named("rdf:type"), named("swrl:Variable")]);
                variable
            }
            Term::Number(number) => Node::Literal(number.to_string(), "xsd:nonNegativeInteger"),
            Term::Apply(operator, arguments) if operator.ends_with("Atom") => {
                self.atom(operator, arguments)
            }
            Term::Apply(operator, arguments) => self.expression(operator, arguments),
            _ => term.lexical().map(|(text, of)| Node::Literal(text, of)).expect("a literal"),
        }
    }

    fn expression(&mut self, operator: &str, arguments: &[Term]) -> Node {
        let is_data = operator.starts_with("Data");
        let class = if is_data { "rdfs:Datatype" } else { "owl:Class" };
        let kind = operator.trim_start_matches("Object").trim_start_matches("Data");
        let of_list = [
            ("UnionOf", "owl:unionOf"),
            ("IntersectionOf", "owl:intersectionOf"),
            ("OneOf", "owl:oneOf"),
        ];
        if let Some(&(_, predicate)) = of_list.iter().find(|(known, _)| *known == kind) {
            let members = self.list_of(arguments);
            return self.describe(class, vec![(predicate, members)]);
        }
        let nodes = self.nodes(arguments);
        let at = |position: usize| nodes[position].clone();
        let pairs = match (kind, nodes.len()) {
            ("InverseOf", _) => return self.blank(vec![("owl:inverseOf", at(0))]),
            ("ComplementOf", _) => {
                let predicate =
                    if is_data { "owl:datatypeComplementOf" } else { "owl:complementOf" };
                return self.describe(class, vec![(predicate, at(0))]);
            }
            _ if operator == "DatatypeRestriction" => {
                let facet = |at_facet: usize| {
                    self.blank(vec![(&arguments[at_facet].to_string(), at(at_facet + 1))])
                };
                let facets = (1..nodes.len()).step_by(2).map(facet).collect();
                let facets = ("owl:withRestrictions", self.list(facets));
                return self.describe(class, vec![("owl:onDatatype", at(0)), facets]);
            }
            ("SomeValuesFrom", _) => vec![("owl:someValuesFrom", at(1))],
            ("AllValuesFrom", _) => vec![("owl:allValuesFrom", at(1))],
            ("HasValue", _) => vec![("owl:hasValue", at(1))],
            ("HasSelf", _) => vec![("owl:hasSelf", Node::Literal("true".into(), "xsd:boolean"))],
            ("MinCardinality", 2) => vec![("owl:minCardinality", at(0))],
            ("MaxCardinality", 2) => vec![("owl:maxCardinality", at(0))],
            ("ExactCardinality", 2) => vec![("owl:cardinality", at(0))],
            _ => {
                let predicate = match kind {
                    "MinCardinality" => "owl:minQualifiedCardinality",
                    "MaxCardinality" => "owl:maxQualifiedCardinality",
                    _ => "owl:qualifiedCardinality",
                };
                vec![
                    (predicate, at(0)),
                    (if is_data { "owl:onDataRange" } else { "owl:onClass" }, at(2)),
                ]
            }
        };
        let property = ("owl:onProperty", at(usize::from(kind.ends_with("Cardinality"))));
        self.describe("owl:Restriction", [pairs, vec![property]].concat())
    }

    fn atom(&mut self, operator: &str, arguments: &[Term]) -> Node {
        let mut nodes = self.nodes(arguments);
        let (class, first) = match operator {
            "BuiltInAtom" => {
                let operands = ("swrl:arguments", self.list(nodes.split_off(1)));
                let name = ("swrl:builtin", nodes.remove(0));
                return self.describe("swrl:BuiltinAtom", vec![name, operands]);
            }
            "ClassAtom" => (operator, Some("swrl:classPredicate")),
            "DataRangeAtom" => (operator, Some("swrl:dataRange")),
            "ObjectPropertyAtom" => ("IndividualPropertyAtom", Some("swrl:propertyPredicate")),
            "DataPropertyAtom" => ("DatavaluedPropertyAtom", Some("swrl:propertyPredicate")),
            _ => (operator, None),
        };
        let predicates = first.into_iter().chain(["swrl:argument1", "swrl:argument2"]);
        self.describe(&format!("swrl:{class}"), predicates.zip(nodes).collect())
    }

    /// The main triples. An axiom that is a blank node has none.
    fn axiom(&mut self, axiom: &Term) -> Vec<(Node, String, Node)> {
        let (operator, arguments) = (axiom.operator(), axiom.arguments());
        let (subject, predicate, object) = match (operator, arguments) {
            ("Declaration", [Term::Name(sort, name)]) => {
                let class = match sort {
                    Sort::DataProperty => "owl:DatatypeProperty".to_owned(),
                    Sort::Datatype => "rdfs:Datatype".to_owned(),
                    _ => format!("owl:{sort:?}"),
                };
                (named(name), "rdf:type", named(class))
            }
            ("HasKey", [class, objects, data]) => {
                let properties = [objects.arguments(), data.arguments()].concat();
                (self.node(class), "owl:hasKey", self.list_of(&properties))
            }
            (_, [Term::Apply("ObjectPropertyChain", links), sup]) => {
                (self.node(sup), "owl:propertyChainAxiom", self.list_of(links))
            }
            ("DLSafeRule", [body, head]) => {
                let [body, head] = [body, head].map(|atoms| self.list_of(atoms.arguments()));
                self.describe("swrl:Imp", vec![("swrl:body", body), ("swrl:head", head)]);
                return Vec::new();
            }
            _ => {
                let nodes = self.nodes(arguments);
                return self.of_nodes(operator, nodes);
            }
        };
        vec![(subject, predicate.to_owned(), object)]
    }

    fn of_nodes(&mut self, operator: &str, nodes: Vec<Node>) -> Vec<(Node, String, Node)> {
        let at = |position: usize| nodes[position].clone();
        let predicate = match (operator, &nodes[..]) {
            (_, [property]) => {
                let class = operator.replace("Object", "").replace("Data", "");
                return vec![(property.clone(), "rdf:type".into(), named(format!("owl:{class}")))];
            }
            ("ClassAssertion", _) => return vec![(at(1), "rdf:type".into(), at(0))],
            ("ObjectPropertyAssertion" | "DataPropertyAssertion", [Node::Name(property), ..]) => {
                return vec![(at(1), property.clone(), at(2))];
            }
            (_, [_, _, target]) if operator.starts_with("Negative") => {
                let is_data = matches!(target, Node::Literal(..));
                let target = if is_data { "owl:targetValue" } else { "owl:targetIndividual" };
                let predicates = ["owl:assertionProperty", "owl:sourceIndividual", target];
                self.describe(
                    "owl:NegativePropertyAssertion",
                    predicates.into_iter().zip(nodes).collect(),
                );
                return Vec::new();
            }
            ("DifferentIndividuals" | "DisjointDataProperties", [_, _, _, ..]) => {
                let is_data = operator == "DisjointDataProperties";
                let class = if is_data { "owl:AllDisjointProperties" } else { "owl:AllDifferent" };
                let members = self.list(nodes);
                self.describe(class, vec![("owl:members", members)]);
                return Vec::new();
            }
            ("SubClassOf", _) => "rdfs:subClassOf",
            ("EquivalentClasses" | "DatatypeDefinition", _) => "owl:equivalentClass",
            ("DisjointClasses", _) => "owl:disjointWith",
            ("SameIndividual", _) => "owl:sameAs",
            ("DifferentIndividuals", _) => "owl:differentFrom",
            ("InverseObjectProperties", _) => "owl:inverseOf",
            ("EquivalentDataProperties", _) => "owl:equivalentProperty",
            _ if operator.starts_with("Sub") => "rdfs:subPropertyOf",
            _ if operator.starts_with("Disjoint") => "owl:propertyDisjointWith",
            _ if operator.ends_with("Domain") => "rdfs:domain",
            _ => "rdfs:range",
        };
        (1..nodes.len()).map(|next| (at(next - 1), predicate.to_owned(), at(next))).collect()
    }
}
