//! What the stack machine holds, and how an operator is applied to it.

use super::failure::Failure;
use super::model::NameId;
use super::operation::Operation;
use super::syntax::{Bounds, Connective, Modality, Operator};
use super::temporal;
use super::value::{Member, Scalar, Set};
use crate::ReadError;
use crate::system::{Signal, Subformula, Temporal, TemporalNode};

/// What a subformula costs, as a number of operations on bits.
const SUBFORMULA_COST: usize = 128;

/// A name whose value, now or in the next state, has not been taken yet.
#[derive(Clone, Copy)]
pub struct Reference {
    pub name: NameId,
    pub is_next: bool,
}

#[derive(Clone)]
pub enum Value {
    Scalar(Scalar),
    Set(Set),
    /// In each state exactly one of the signals is true. Once loaded, they are arrays or instances.
    Places(Vec<(Signal, Reference)>),
    Formula(Subformula),
}

#[derive(Clone)]
pub struct Operand {
    pub value: Value,
    pub failure: Option<Failure>,
}

impl From<Value> for Operand {
    fn from(value: Value) -> Operand {
        Operand { value, failure: None }
    }
}

impl Value {
    pub fn span(low: i64, high: i64) -> Value {
        let others = [(Member::Span(low, high), Signal::TRUE)].into_iter().collect();
        Value::Set(Set { first: Scalar::number(low), others })
    }

    /// About how much it costs to copy.
    pub fn size(&self) -> usize {
        match self {
            Value::Scalar(scalar) => scalar.size(),
            Value::Set(set) => (16 + set.first.size()) * (1 + set.others.len()),
            Value::Places(places) => 4 * places.len(),
            Value::Formula(_) => 1,
        }
    }
}

impl Operation<'_> {
    pub fn scalar(&self, value: Value) -> Result<Scalar, ReadError> {
        let found = match value {
            Value::Scalar(scalar) => return Ok(scalar),
            Value::Set(_) => "a set",
            Value::Places(_) => "an array or an instance",
            Value::Formula(_) => "a temporal formula, to which only logical operators apply",
        };
        Err(self.error(format!("expected a single value, found {found}")))
    }

    pub fn set(&self, value: Value) -> Result<Set, ReadError> {
        if let Value::Set(set) = value { Ok(set) } else { self.scalar(value).map(Set::from) }
    }

    pub fn condition(&mut self, value: Value) -> Result<Signal, ReadError> {
        let value = self.scalar(value)?;
        self.boolean(&value)
    }

    pub fn subformula(
        &mut self,
        value: Value,
        formula: &mut Temporal,
    ) -> Result<Subformula, ReadError> {
        self.gates.spend(SUBFORMULA_COST);
        match value {
            Value::Formula(subformula) => Ok(subformula),
            _ => Ok(formula.add(TemporalNode::Signal(self.condition(value)?))),
        }
    }

    /// The value, where any failure of it is one of the result.
    pub fn strict(&mut self, operand: Operand) -> Value {
        self.pass(Signal::TRUE, operand.failure);
        operand.value
    }

    fn subformulas(
        &mut self,
        operands: Vec<Operand>,
        formula: &mut Temporal,
    ) -> Result<Vec<Subformula>, ReadError> {
        let values: Vec<_> = operands.into_iter().map(|operand| self.strict(operand)).collect();
        values.into_iter().map(|value| self.subformula(value, formula)).collect()
    }

    pub fn modality(
        &mut self,
        modality: Modality,
        bounds: Option<Bounds>,
        operands: Vec<Operand>,
        formula: &mut Temporal,
    ) -> Result<Value, ReadError> {
        let operands = self.subformulas(operands, formula)?;
        if !self.gates.spend(bounds.map_or(0, |[_, last]| last.saturating_mul(4 * SUBFORMULA_COST)))
        {
            return Err(
                self.too_large("these bounds unroll the formula past the limit on its size")
            );
        }
        Ok(Value::Formula(temporal::apply(formula, modality, bounds, &operands)))
    }

    /// The operands are loaded, and as many as the operator takes.
    pub fn apply(
        &mut self,
        operator: Operator,
        mut operands: Vec<Operand>,
        formula: &mut Temporal,
    ) -> Result<Value, ReadError> {
        let is_temporal = operands.iter().any(|operand| matches!(operand.value, Value::Formula(_)));
        let is_word = matches!(operands[0].value, Value::Scalar(Scalar::Word { .. }));
        match operator {
            Operator::Not if is_temporal => {
                let operands = self.subformulas(operands, formula)?;
                Ok(Value::Formula(formula.not(operands[0])))
            }
            Operator::Connective(connective) if is_temporal => {
                let operands = self.subformulas(operands, formula)?;
                Ok(Value::Formula(temporal::connect(formula, connective, operands[0], operands[1])))
            }
            Operator::Connective(connective) if !is_word => self.connect(connective, operands),
            Operator::Conditional => {
                operands.insert(2, Value::Scalar(Scalar::Boolean(Signal::TRUE)).into());
                self.case(operands)
            }
            Operator::Case => self.case(operands),
            Operator::Union if operands.len() == 1 => Ok(self.strict(operands.remove(0))),
            _ => {
                let values: Vec<_> =
                    operands.into_iter().map(|operand| self.strict(operand)).collect();
                if matches!(operator, Operator::Union | Operator::In) {
                    let sets = values.into_iter().map(|value| self.set(value));
                    return self.on_sets(operator, sets.collect::<Result<_, _>>()?);
                }
                let scalars = values.into_iter().map(|value| self.scalar(value));
                self.on_scalars(operator, &scalars.collect::<Result<Vec<_>, _>>()?)
                    .map(Value::Scalar)
            }
        }
    }

    fn on_sets(&mut self, operator: Operator, mut sets: Vec<Set>) -> Result<Value, ReadError> {
        if operator == Operator::In {
            return Ok(Value::Scalar(Scalar::Boolean(self.is_subset(&sets[0], &sets[1])?)));
        }
        let mut union = sets.remove(0);
        sets.iter().for_each(|set| self.extend(&mut union, Signal::TRUE, set.members()));
        Ok(Value::Set(union))
    }

    fn on_scalars(&mut self, operator: Operator, operands: &[Scalar]) -> Result<Scalar, ReadError> {
        match (operator, operands) {
            (Operator::Not, [value]) => self.not(value),
            (Operator::Negate, [value]) => self.negate(value),
            (Operator::Connective(connective), [one, other]) => {
                self.bitwise(connective, one, other)
            }
            (Operator::Arithmetic(operator), [one, other]) => self.arithmetic(operator, one, other),
            (Operator::Comparison(comparison), [one, other]) => {
                self.compare(comparison, one, other).map(Scalar::Boolean)
            }
            (Operator::ShiftLeft, [value, amount]) => self.shift(true, value, amount),
            (Operator::ShiftRight, [value, amount]) => self.shift(false, value, amount),
            (Operator::Concatenate, [high, low]) => self.concatenate(high, low),
            (Operator::Slice, [value, high, low]) => self.slice(value, high, low),
            (Operator::Function(function), _) => self.function(function, operands),
            _ => Err(self.error("this operator does not take these operands")),
        }
    }

    /// An operand that settles the result guards the other, whichever comes first.
    fn connect(
        &mut self,
        connective: Connective,
        operands: Vec<Operand>,
    ) -> Result<Value, ReadError> {
        let sides = operands
            .into_iter()
            .map(|operand| Ok((self.condition(operand.value)?, operand.failure)));
        let sides = sides.collect::<Result<Vec<_>, ReadError>>()?;
        let [(one, one_failure), (other, other_failure)] = [sides[0], sides[1]];
        match connective {
            Connective::And => self.pass_unless_false(&sides),
            Connective::Or => {
                self.pass_unless_false(&[(!one, one_failure), (!other, other_failure)])
            }
            Connective::Implies => {
                self.pass_unless_false(&[(one, one_failure), (!other, other_failure)])
            }
            Connective::Xor | Connective::Iff => {
                sides.iter().for_each(|side| self.pass(Signal::TRUE, side.1))
            }
        }
        Ok(Value::Scalar(Scalar::Boolean(self.gates.connect(connective, one, other))))
    }

    /// Where no condition holds, it has its last value.
    fn case(&mut self, operands: Vec<Operand>) -> Result<Value, ReadError> {
        let (mut operands, mut branches, mut tried) =
            (operands.into_iter(), Vec::new(), Vec::new());
        let (mut is_open, mut last_holds) = (Signal::TRUE, Signal::TRUE);
        while let (Some(condition), Some(value)) = (operands.next(), operands.next()) {
            self.pass(is_open, condition.failure);
            let holds = self.condition(condition.value)?;
            if operands.len() == 0 {
                last_holds = holds;
                branches.push((is_open, value));
            } else {
                tried.push(holds);
                branches.push((self.gates.bits.and(is_open, holds), value));
                is_open = self.gates.bits.and(is_open, !holds);
            }
        }
        self.gates.note_first(&tried, &branches);
        let message = || "the conditions of this `case` are not exhaustive".to_owned();
        self.fail_if(|gates| gates.and(is_open, !last_holds), message);
        self.select_operand(branches)
    }

    /// The operand whose signal is true. In each state exactly one is.
    pub fn select_operand(&mut self, branches: Vec<(Signal, Operand)>) -> Result<Value, ReadError> {
        branches.iter().for_each(|(guard, operand)| self.pass(*guard, operand.failure));
        let are_all =
            |test: fn(&Value) -> bool| branches.iter().all(|(_, operand)| test(&operand.value));
        let are_places = are_all(|value| matches!(value, Value::Places(_)));
        let are_scalars = are_all(|value| matches!(value, Value::Scalar(_)));
        let branches = branches.into_iter().map(|(guard, operand)| (guard, operand.value));
        if are_places {
            let (mut places, mut choices) = (Vec::new(), Vec::new());
            for (guard, value) in branches {
                let Value::Places(own) = value else { continue };
                choices.push((guard, own.iter().map(|place| place.0).collect()));
                let bits = &mut self.gates.bits;
                places
                    .extend(own.into_iter().map(|(inner, place)| (bits.and(guard, inner), place)));
            }
            self.gates.note_nest(&choices, &places);
            Ok(Value::Places(places))
        } else if are_scalars {
            let scalars = branches.map(|(guard, value)| Ok((guard, self.scalar(value)?)));
            self.select(scalars.collect::<Result<_, ReadError>>()?).map(Value::Scalar)
        } else {
            let sets = branches.map(|(guard, value)| Ok((guard, self.set(value)?)));
            self.select_set(sets.collect::<Result<_, ReadError>>()?).map(Value::Set)
        }
    }
}
