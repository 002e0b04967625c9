//! Class expressions, data ranges and literals as formulas.

use super::builtins::{BuiltIn, Passing};
use super::literals::{Literal, Restricted, datatype, literal, restriction};
use super::render::{render, short_name};
use super::translator::Translator;
use crate::owl::datatypes::Value;
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::vocabulary::{LITERAL, NOTHING, THING};
use crate::owl::terms::{Node, Tag, Term, Terms};
use crate::{Formula, FormulaNode, Invention, Operator, Symbol};

/// One IRI may be a class in one place and a datatype in another.
#[derive(Clone, Copy)]
enum Reading {
    Class,
    Range,
}

impl Translator<'_> {
    pub(super) fn class(&mut self, term: Term) -> Formula {
        self.expression(term, Reading::Class)
    }

    pub(super) fn classes(&mut self, classes: &[Term]) -> Vec<Formula> {
        classes.iter().map(|&class| self.class(class)).collect()
    }

    pub(super) fn range(&mut self, term: Term) -> Formula {
        self.expression(term, Reading::Range)
    }

    /// Translates the operands first, without recursion.
    fn expression(&mut self, root: Term, reading: Reading) -> Formula {
        let known = |all: &Self, term: Term| all.expressions[term.index()][reading as usize];
        if let Some(formula) = known(self, root) {
            return formula;
        }
        let (mut pending, mut term) = (Vec::new(), root);
        loop {
            if known(self, term).is_none() {
                let waiting = pending.len();
                let operands = operands(self.terms, term).iter().rev();
                pending.extend(operands.filter(|&&operand| known(self, operand).is_none()));
                if pending.len() > waiting {
                    pending.insert(waiting, term);
                } else {
                    self.expressions[term.index()][reading as usize] = Some(match reading {
                        Reading::Class => self.combine_class(term),
                        Reading::Range => self.combine_range(term),
                    });
                }
            }
            match (pending.pop(), known(self, root)) {
                (_, Some(formula)) => return formula,
                (next, None) => term = next.unwrap_or(root),
            }
        }
    }

    /// The formula of a class expression whose operands have theirs.
    fn combine_class(&mut self, term: Term) -> Formula {
        let terms = self.terms;
        let operands = self.classes(operands(terms, term));
        let (operator, arguments) = match terms.node(term) {
            _ if term == THING => return self.build.truth(),
            _ if term == NOTHING => return self.build.add(FormulaNode::False),
            Node::Apply(operator, arguments) => (operator, arguments),
            _ => {
                let declare = || self.build.syntax.atom(terms.as_iri(term).unwrap_or_default());
                let atom = self.atoms[term.index()].unwrap_or_else(declare);
                return self.build.add(FormulaNode::Atom(atom));
            }
        };
        self.has_nominal_class |= matches!(operator, ObjectOneOf | ObjectHasValue);
        match operator {
            ObjectIntersectionOf => self.build.and(&operands),
            ObjectUnionOf => self.build.or(&operands),
            ObjectComplementOf => self.build.not(operands[0]),
            ObjectOneOf => {
                let members = self.each_individual(arguments);
                self.build.or(&members)
            }
            ObjectHasSelf => {
                let action = self.symbol(arguments[0]).action;
                self.build.add(Operator::Loop(action))
            }
            ObjectMinCardinality | DataMinCardinality
                if terms.as_number(arguments[0]) == Some(0) =>
            {
                self.build.truth()
            }
            ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => {
                let symbol = self.symbol(arguments[1]);
                self.cardinality(term, symbol, operands.first().copied())
            }
            DataMinCardinality | DataMaxCardinality | DataExactCardinality => {
                let symbol = self.data_symbol(arguments[1]);
                let filler = arguments.get(2).map(|&range| self.range(range));
                self.cardinality(term, symbol, filler)
            }
            _ => {
                let (property, filler) = (arguments[0], arguments[1]);
                let (symbol, filler) = match operator {
                    ObjectHasValue => (self.symbol(property), self.individual(filler)),
                    DataHasValue => (self.data_symbol(property), self.value(filler)),
                    DataSomeValuesFrom | DataAllValuesFrom => {
                        (self.data_symbol(property), self.range(filler))
                    }
                    _ => (self.symbol(property), operands[0]),
                };
                match operator {
                    ObjectAllValuesFrom | DataAllValuesFrom => self.build.only(symbol, filler),
                    _ => self.build.some(symbol, filler),
                }
            }
        }
    }

    fn cardinality(&mut self, term: Term, symbol: Symbol, filler: Option<Formula>) -> Formula {
        let number = self.terms.as_number(self.terms.arguments(term)[0]);
        let number = number.and_then(|number| u32::try_from(number).ok()).expect("it was selected");
        match self.terms.operator(term) {
            Some(ObjectMinCardinality | DataMinCardinality) => {
                self.build.at_least(number, symbol, filler)
            }
            Some(ObjectExactCardinality | DataExactCardinality) if number > 0 => {
                let least = self.build.at_least(number, symbol, filler);
                let most = self.build.at_most(number, symbol, filler);
                self.build.and(&[least, most])
            }
            _ => self.build.at_most(number, symbol, filler),
        }
    }

    /// The formula of a data range whose operands have theirs.
    fn combine_range(&mut self, term: Term) -> Formula {
        let terms = self.terms;
        let parts = operands(terms, term);
        let operands: Vec<_> = parts.iter().map(|&operand| self.range(operand)).collect();
        match terms.node(term) {
            _ if term == LITERAL => self.build.truth(),
            Node::Apply(DataOneOf, literals) => {
                let values: Vec<_> = literals.iter().map(|&literal| self.value(literal)).collect();
                self.build.or(&values)
            }
            Node::Apply(operator @ (DataIntersectionOf | DataUnionOf | DataComplementOf), _) => {
                self.foreign.combine(term, parts);
                match operator {
                    DataIntersectionOf => self.build.and(&operands),
                    DataUnionOf => self.build.or(&operands),
                    _ => self.build.not(operands[0]),
                }
            }
            _ => self.datatype(term),
        }
    }

    /// The atom of a datatype or of a restriction of one.
    fn datatype(&mut self, term: Term) -> Formula {
        let name = self.terms.as_iri(term).map_or_else(|| render(self.terms, term), short_name);
        let atom = self.build.atom_for(Invention::Datatype(name));
        if self.terms.as_iri(term).is_some() {
            match datatype(self.terms, term) {
                Some(one) if one.is_calendar() => self.data.calendar_types.push((atom, one.into())),
                Some(datatype) => self.data.ranges.push((atom, datatype.into())),
                None => self.foreign.name(term),
            }
            return atom;
        }
        let base = self.terms.arguments(term)[0];
        match restriction(self.terms, term).expect("it was selected") {
            Restricted::Known(restriction) => self.data.add_range(atom, restriction),
            Restricted::Repaired(restriction) => {
                self.repaired.push(term);
                self.data.add_range(atom, restriction);
            }
            Restricted::Foreign => {
                self.foreign.look_into(base);
                self.build.note("foreign", [atom]);
            }
        }
        if datatype(self.terms, base).is_some_and(|base| !base.is_calendar()) {
            return atom;
        }
        let base = self.range(base);
        self.build.and(&[base, atom])
    }

    /// The atom of a literal's value.
    pub(super) fn value(&mut self, term: Term) -> Formula {
        if let Some(atom) = self.expressions[term.index()][Reading::Range as usize] {
            return atom;
        }
        let terms = self.terms;
        let mut new_atom = || self.build.atom_for(Invention::Value(render(terms, term)));
        let atom = match (literal(terms, term).expect("it was selected"), terms.tag(term)) {
            (Literal::Known(value @ Value::Calendar(..)), Some(Tag::Datatype(datatype))) => {
                let known = self.data.calendar_values.len();
                let atom = *self.data.calendar_values.entry(value).or_insert_with(new_atom);
                if self.data.calendar_values.len() > known {
                    self.type_value(atom, datatype);
                }
                atom
            }
            (Literal::Known(value), _) => *self.data.values.entry(value).or_insert_with(new_atom),
            (Literal::Foreign(datatype), _) => {
                let atom = new_atom();
                self.type_value(atom, datatype);
                self.foreign.look_into(datatype);
                let range = self.range(datatype);
                self.build.note("foreign", [range, atom]);
                atom
            }
        };
        self.expressions[term.index()][Reading::Range as usize] = Some(atom);
        atom
    }

    fn type_value(&mut self, atom: Formula, datatype: Term) {
        let range = self.range(datatype);
        self.data.typed_values.push((atom, range));
    }

    /// The formula of the values that pass the test of a built-in atom.
    pub(super) fn built_in(&mut self, term: Term) -> Formula {
        if let Some(formula) = self.expressions[term.index()][Reading::Range as usize] {
            return formula;
        }
        let BuiltIn { name, constant, passing, is_negated, .. } =
            BuiltIn::read(self.terms, term).expect("it was selected");
        let atom = match passing {
            Passing::Constant => self.value(constant),
            Passing::Range(restriction) => {
                let name = format!("rdfs:Literal[{name} {}]", render(self.terms, constant));
                let atom = self.build.atom_for(Invention::Datatype(name));
                self.data.add_range(atom, restriction);
                atom
            }
        };
        let formula = if is_negated { self.build.not(atom) } else { atom };
        self.expressions[term.index()][Reading::Range as usize] = Some(formula);
        formula
    }
}

/// The arguments of an expression that are of its own kind: classes of a class, ranges of a range.
fn operands(terms: &Terms, term: Term) -> &[Term] {
    let arguments = terms.arguments(term);
    match terms.operator(term) {
        Some(ObjectIntersectionOf | ObjectUnionOf | ObjectComplementOf) => arguments,
        Some(DataIntersectionOf | DataUnionOf | DataComplementOf) => arguments,
        Some(ObjectSomeValuesFrom | ObjectAllValuesFrom) => &arguments[1..],
        Some(ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality) => {
            &arguments[2..]
        }
        _ => &[],
    }
}
