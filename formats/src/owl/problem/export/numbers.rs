//! The numbers that an export gives to names.

use std::fmt::{Display, Write};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::owl::problem::query::{Query, Vertex};
use crate::owl::problem::translator::Translator;
use crate::owl::terms::Term;
use crate::owl::terms::vocabulary::{
    BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_DATA_PROPERTY, TOP_PROPERTY,
};
use crate::{Formula, FormulaNode, Operator};

pub(super) struct Numbers<'a> {
    pub of: &'a Translator<'a>,
    /// The individuals that no axiom uses come after the problem's atoms.
    unused: FxHashMap<Term, usize>,
    /// The datatypes outside the map that have no definition, and their restrictions, each with its literals.
    pub foreign: IndexMap<Formula, Vec<Formula>>,
}

/// Adds a line of words.
pub(super) fn line(out: &mut String, keyword: &str, words: impl IntoIterator<Item: Display>) {
    *out += keyword;
    words.into_iter().for_each(|word| _ = write!(out, " {word}"));
    out.push('\n');
}

/// The variables for individuals, and those for values, each count from 1. A constant has 0.
pub(super) fn variables(query: &Query) -> Vec<usize> {
    let (mut individuals, mut values) = (0, 0);
    let number = |vertex: &Vertex| {
        let count = match vertex {
            Vertex::Constant(_) => return 0,
            Vertex::Value => &mut values,
            Vertex::Named | Vertex::Anonymous => &mut individuals,
        };
        *count += 1;
        *count
    };
    query.vertices.iter().map(number).collect()
}

impl<'a> Numbers<'a> {
    pub(super) fn new(of: &'a Translator<'a>) -> Self {
        let unused = of.terms.individuals().filter(|(term, _)| !of.nominals.contains_key(term));
        let unused = unused.map(|(term, _)| term).zip(of.build.syntax.atoms().len() + 1..);
        let mut own = Numbers { of, unused: unused.collect(), foreign: IndexMap::new() };
        let names = of.foreign.undefined().into_iter().filter_map(|name| own.mapped(name));
        own.foreign = names.map(|atom| (atom, Vec::new())).collect();
        for (_, atoms) in of.build.notes.iter().flatten().filter(|note| note.0 == "foreign") {
            own.foreign.entry(atoms[0]).or_default().extend(&atoms[1..]);
        }
        own
    }

    /// The literals that imply a datatype of the map, each with that.
    pub(super) fn typed_values(&self) -> impl Iterator<Item = [Formula; 2]> {
        let all = self.of.data.typed_values.iter().map(|&(literal, own)| [literal, own]);
        all.filter(|[_, own]| !self.foreign.contains_key(own))
    }

    /// For a name that the problem lacks, such as one under a minimum of 0.
    pub(super) fn apart(&self, term: Term) -> usize {
        let syntax = &self.of.build.syntax;
        syntax.atoms().len() + syntax.actions().len() + self.unused.len() + term.index() + 3
    }

    pub(super) fn atom(&self, formula: Formula) -> usize {
        match *self.of.build.syntax.operator(formula) {
            Operator::Plain(FormulaNode::Atom(atom)) | Operator::Nominal(atom) => atom.index() + 1,
            _ => unreachable!("only atoms and nominals have numbers"),
        }
    }

    pub(super) fn class(&self, class: Term) -> usize {
        let atom = self.of.terms.as_iri(class).and_then(|iri| self.of.build.syntax.find_atom(iri));
        atom.map_or(self.apart(class), |atom| atom.index() + 1)
    }

    pub(super) fn individual(&self, individual: Term) -> usize {
        let used = self.of.nominals.get(&individual).map(|&nominal| self.atom(nominal));
        used.or(self.unused.get(&individual).copied()).unwrap_or(self.apart(individual))
    }

    /// The formula that the datatype map has given to a literal, a datatype or a built-in.
    pub(super) fn mapped(&self, term: Term) -> Option<Formula> {
        let [_, as_range] = self.of.expressions[term.index()];
        as_range
    }

    pub(super) fn literal(&self, literal: Term) -> usize {
        self.mapped(literal).map_or(self.apart(literal), |atom| self.atom(atom))
    }

    /// A top property is 1, a bottom property 2, and an inverse is negative.
    pub(super) fn property(&self, mut property: Term) -> i64 {
        let (terms, mut sign) = (self.of.terms, 1);
        while let &[inverted] = terms.arguments(property) {
            (property, sign) = (inverted, -sign);
        }
        let action = terms.as_iri(property).and_then(|iri| self.of.build.syntax.find_action(iri));
        sign * match property {
            TOP_PROPERTY | TOP_DATA_PROPERTY => 1,
            BOTTOM_PROPERTY | BOTTOM_DATA_PROPERTY => 2,
            _ => action.map_or(self.apart(property), |action| action.index() + 3) as i64,
        }
    }
}
