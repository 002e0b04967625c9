//! Rules, keys and assertions about anonymous individuals, as facts about the vertices of a graph.

use indexmap::IndexMap;

use super::builtins::BuiltIn;
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::{Node, Term, Terms, Usage};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vertex {
    /// A variable for named individuals.
    Named,
    /// A variable for any individual.
    Anonymous,
    /// A variable for data values.
    Value,
    Constant(Term),
}

/// What is said of one vertex.
#[derive(Clone, Copy)]
pub(super) enum Condition {
    Class(Term),
    Range(Term),
    /// An atom that tests the value against a constant.
    BuiltIn(Term),
    /// A data property and a literal.
    HasValue(Term, Term),
}

/// What is said of two vertices.
#[derive(Clone, Copy)]
pub(super) enum Relation {
    Object(Term),
    Data(Term),
    Same,
    Different,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub relation: Relation,
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Fact {
    Unary(Condition, usize),
    Binary(Edge),
}

/// Wherever the whole body holds, each head does. A rule without a head forbids its body.
#[derive(Default)]
pub(super) struct Query {
    pub vertices: Vec<Vertex>,
    pub body: Vec<Fact>,
    pub heads: Vec<Fact>,
}

impl Query {
    /// The meaning of a rule or a key; `None` for any other axiom.
    pub(super) fn of_axiom(terms: &Terms, axiom: Term) -> Option<Result<Query, String>> {
        match terms.node(axiom) {
            Node::Apply(DLSafeRule, &[body, head]) => Some(rule(terms, body, head)),
            Node::Apply(HasKey, &[class, ref properties @ ..]) => {
                Some(key(terms, class, properties))
            }
            _ => None,
        }
    }

    /// A body that says what these positive assertions do.
    pub(super) fn of_assertions(terms: &Terms, assertions: &[Term]) -> Result<Query, String> {
        let mut reader = Reader { terms, vertices: IndexMap::new() };
        let body = reader.facts(assertions)?;
        Ok(Query { vertices: reader.vertices.into_values().collect(), body, heads: Vec::new() })
    }

    /// Each head by itself, or one `None` that stands for `false`.
    pub(super) fn conclusions(&self) -> impl Iterator<Item = Option<Fact>> {
        self.heads.iter().copied().map(Some).chain(self.heads.is_empty().then_some(None))
    }
}

fn rule(terms: &Terms, body: Term, head: Term) -> Result<Query, String> {
    let mut reader = Reader { terms, vertices: IndexMap::new() };
    let (body, heads) =
        (reader.facts(terms.arguments(body))?, reader.facts(terms.arguments(head))?);
    let vertices: Vec<_> = reader.vertices.into_values().collect();
    let mut is_bound: Vec<_> = vertices.iter().map(|&vertex| vertex != Vertex::Value).collect();
    for fact in &body {
        if let Fact::Binary(edge) = fact {
            is_bound[edge.to] = true;
        }
    }
    if is_bound.contains(&false) {
        return Err("a data variable is the value of no property in the body".into());
    }
    if vertices.contains(&Vertex::Anonymous) {
        return Err("it has an anonymous individual".into());
    }
    Ok(Query { vertices, body, heads })
}

/// Two named members of the class that share a value of each property are the same.
fn key(terms: &Terms, class: Term, arguments: &[Term]) -> Result<Query, String> {
    let is_list = |term| terms.operator(term) == Some(List);
    let (objects, data): (Vec<_>, Vec<_>) = match *arguments {
        [objects, data] if is_list(objects) && is_list(data) => {
            (terms.arguments(objects).to_vec(), terms.arguments(data).to_vec())
        }
        _ => arguments.iter().partition(|&&property| !terms.is(property, Usage::DataProperty)),
    };
    let is_name = |term, other| terms.as_iri(term).is_some() && !terms.is(term, other);
    let is_object = |&term: &Term| {
        is_name(term, Usage::DataProperty) || terms.operator(term) == Some(ObjectInverseOf)
    };
    if !objects.iter().all(is_object) || !data.iter().all(|&d| is_name(d, Usage::ObjectProperty)) {
        return Err("a key takes a list of object properties and a list of data properties".into());
    }
    let mut query = Query {
        vertices: vec![Vertex::Named; 2],
        body: [0, 1].map(|owner| Fact::Unary(Condition::Class(class), owner)).into(),
        heads: vec![Fact::Binary(Edge { relation: Relation::Same, from: 0, to: 1 })],
    };
    let objects = objects.into_iter().map(|property| (Relation::Object(property), Vertex::Named));
    let data = data.into_iter().map(|property| (Relation::Data(property), Vertex::Value));
    for (relation, shared) in objects.chain(data) {
        let to = query.vertices.len();
        query.vertices.push(shared);
        query.body.extend([0, 1].map(|from| Fact::Binary(Edge { relation, from, to })));
    }
    Ok(query)
}

struct Reader<'a> {
    terms: &'a Terms,
    vertices: IndexMap<Term, Vertex>,
}

impl Reader<'_> {
    fn facts(&mut self, atoms: &[Term]) -> Result<Vec<Fact>, String> {
        atoms.iter().map(|&atom| self.fact(atom)).collect()
    }

    fn fact(&mut self, atom: Term) -> Result<Fact, String> {
        let terms = self.terms;
        let is_literal = |term| terms.as_literal(term).is_some();
        let (relation, from, to) = match terms.node(atom) {
            Node::Apply(ClassAtom | ClassAssertion, &[class, member]) => {
                return Ok(Fact::Unary(Condition::Class(class), self.individual(member)?));
            }
            Node::Apply(DataRangeAtom, &[range, value]) if !is_literal(value) => {
                return Ok(Fact::Unary(
                    Condition::Range(range),
                    self.vertex(value, Vertex::Value)?,
                ));
            }
            Node::Apply(BuiltInAtom, _) => {
                let variable = BuiltIn::read(terms, atom)?.variable;
                let value = self.vertex(variable, Vertex::Value)?;
                return Ok(Fact::Unary(Condition::BuiltIn(atom), value));
            }
            Node::Apply(DataPropertyAtom | DataPropertyAssertion, &[property, from, to]) => {
                let from = self.individual(from)?;
                if is_literal(to) {
                    return Ok(Fact::Unary(Condition::HasValue(property, to), from));
                }
                let to = self.vertex(to, Vertex::Value)?;
                return Ok(Fact::Binary(Edge { relation: Relation::Data(property), from, to }));
            }
            Node::Apply(ObjectPropertyAtom | ObjectPropertyAssertion, &[property, from, to]) => {
                (Relation::Object(property), from, to)
            }
            Node::Apply(SameIndividualAtom, &[from, to]) => (Relation::Same, from, to),
            Node::Apply(DifferentIndividualsAtom, &[from, to]) => (Relation::Different, from, to),
            _ => return Err("it applies a data range to a literal".into()),
        };
        Ok(Fact::Binary(Edge { relation, from: self.individual(from)?, to: self.individual(to)? }))
    }

    fn individual(&mut self, term: Term) -> Result<usize, String> {
        let vertex = match self.terms.node(term) {
            Node::Iri(_) => Vertex::Constant(term),
            Node::Blank => Vertex::Anonymous,
            _ => Vertex::Named,
        };
        self.vertex(term, vertex)
    }

    fn vertex(&mut self, term: Term, vertex: Vertex) -> Result<usize, String> {
        match self.vertices.insert_full(term, vertex) {
            (_, Some(old)) if old != vertex => {
                Err("a variable is an individual and a value".into())
            }
            (position, _) => Ok(position),
        }
    }
}
