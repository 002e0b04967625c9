//! Turns each line into gates as it is read. An operand always comes before its use.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::line::{self, Line};
use super::operators::{BINARY, UNARY};
use super::sort::{BIT, MAX_ARRAY_BITS, Sort, Value};
use crate::input::error::suggest;
use crate::system::{Claim, Condition, Port, Property, Role, Signal, System, Type, Variable};
use crate::words::{self, Gates, MAX_WIDTH, Word};
use crate::{ReadError, ReadErrorKind, Stop};

/// The keywords that are in no table of operators.
const KEYWORDS: &str = "sort input state init next bad constraint fair justice output zero one ones \
                        const constd consth sext uext slice eq neq concat read write ite";

/// What a line's id stands for.
enum Entry {
    Sort(Sort),
    Value(Value),
    Statement,
}

#[derive(Default)]
struct Reader {
    gates: Gates,
    entries: FxHashMap<u64, Entry>,
    ports: IndexMap<u64, Port>,
    bad: Vec<Property>,
    justice: Vec<Property>,
    outputs: Vec<Property>,
}

pub fn read(text: &str, stop: &Stop) -> Result<System, ReadError> {
    let mut reader = Reader::default();
    for mut line in line::lines(text).filter(|line| !line.is_at_end()) {
        let first_new = reader.gates.system.nodes().len();
        reader.line(&mut line)?;
        reader.gates.check(stop).map_err(|error| error.on_line(line.number, text))?;
        for node in first_new..reader.gates.system.nodes().len() {
            reader.gates.system.set_line(Signal::of_node(node), Some(line.number));
        }
    }
    reader.finish(text)
}

impl Reader {
    fn line(&mut self, line: &mut Line) -> Result<(), ReadError> {
        let id = line.number::<std::num::NonZeroU64>("an id, which is a positive number")?.get();
        if self.entries.contains_key(&id) {
            return Err(line.error(format!("the id {id} is used twice")));
        }
        let keyword = line.word("a keyword")?;
        let entry = match keyword {
            "sort" => Entry::Sort(self.new_sort(line)?),
            "input" | "state" => Entry::Value(self.port(id, keyword == "state", line)?),
            "init" | "next" => self.connect(keyword == "init", line).map(|()| Entry::Statement)?,
            "bad" | "constraint" | "fair" | "justice" | "output" => {
                self.statement(keyword, line).map(|()| Entry::Statement)?
            }
            _ => Entry::Value(self.operation(keyword, line)?),
        };
        line.symbol()?;
        self.entries.insert(id, entry);
        Ok(())
    }

    fn new_sort(&self, line: &mut Line) -> Result<Sort, ReadError> {
        let (sort, limit) = match line.word("`bitvec` or `array`")? {
            "bitvec" => {
                let width: std::num::NonZeroUsize = line.number("a positive width")?;
                (Sort::Vector(width.get()), MAX_WIDTH)
            }
            "array" => (Sort::Array(Rc::new([self.sort(line)?, self.sort(line)?])), MAX_ARRAY_BITS),
            _ => return Err(line.error("expected `bitvec` or `array`")),
        };
        if sort.bits() > limit {
            let message = format!("a value of the sort `{sort}` is past the limit of {limit} bits");
            return Err(line.error(message).of_kind(ReadErrorKind::TooLarge));
        }
        Ok(sort)
    }

    fn sort(&self, line: &mut Line) -> Result<Sort, ReadError> {
        let id = line.number("the id of a sort")?;
        match self.entries.get(&id) {
            Some(Entry::Sort(sort)) => Ok(sort.clone()),
            _ => Err(line.error(format!("no earlier line defines {id} as a sort"))),
        }
    }

    fn value(&mut self, id: u64, line: &Line) -> Result<Value, ReadError> {
        let Some(Entry::Value(value)) = self.entries.get(&id) else {
            return Err(line.error(format!("no earlier line defines {id} as a value")));
        };
        self.gates.spend(value.bits.len() / 4);
        Ok(value.clone())
    }

    /// A minus before the id negates every bit.
    fn operand(&mut self, line: &mut Line) -> Result<Value, ReadError> {
        let id: i64 = line.number("the id of an operand")?;
        let value = self.value(id.unsigned_abs(), line)?;
        match value.sort {
            _ if id > 0 => Ok(value),
            Sort::Vector(_) => Ok(Value::vector(words::not(&value.bits))),
            Sort::Array(_) => Err(line.error("an array cannot be negated")),
        }
    }

    fn operand_of(&mut self, sort: &Sort, line: &mut Line) -> Result<Word, ReadError> {
        let value = self.operand(line)?;
        value.expect(sort).map_err(|message| line.error(message))?;
        Ok(value.bits)
    }

    fn vector(&mut self, line: &mut Line) -> Result<Word, ReadError> {
        match self.operand(line)? {
            Value { sort: Sort::Vector(_), bits } => Ok(bits),
            _ => Err(line.error("expected a bit vector, found an array")),
        }
    }

    fn port(&mut self, id: u64, is_state: bool, line: &mut Line) -> Result<Value, ReadError> {
        let sort = self.sort(line)?;
        let role = if is_state { Role::State } else { Role::Input };
        let bits = match is_state {
            true => (0..sort.bits()).map(|_| self.gates.system.latch(None)).collect(),
            false => self.gates.inputs(sort.bits()),
        };
        self.gates.spend(bits.len());
        let index_width = match &sort {
            Sort::Vector(_) => None,
            Sort::Array(parts) => Some(parts[0].bits()),
        };
        let (symbol, value) = (line.symbol()?, Value { sort, bits: bits.clone() });
        self.ports
            .insert(id, Port { symbol, role, index_width, bits, has_init: false, has_next: false });
        Ok(value)
    }

    fn connect(&mut self, is_init: bool, line: &mut Line) -> Result<(), ReadError> {
        let (sort, id) = (self.sort(line)?, line.number("the id of a state")?);
        let state = self.value(id, line)?;
        let port = self.ports.get_mut(&id).filter(|port| port.role == Role::State);
        let port = port.ok_or_else(|| line.error(format!("{id} is not a state")))?;
        if std::mem::replace(if is_init { &mut port.has_init } else { &mut port.has_next }, true) {
            let keyword = if is_init { "init" } else { "next" };
            return Err(line.error(format!("the state {id} has a second `{keyword}`")));
        }
        state.expect(&sort).map_err(|message| line.error(message))?;
        let value = self.operand(line)?;
        // An array may start with one value in all its elements.
        if !matches!(&sort, Sort::Array(parts) if is_init && parts[1] == value.sort) {
            value.expect(&sort).map_err(|message| line.error(message))?;
        }
        for (&latch, &signal) in state.bits.iter().zip(value.bits.iter().cycle()) {
            match is_init {
                true => self.gates.system.set_reset(latch, Some(signal)),
                false => self.gates.system.set_next(latch, signal),
            }
        }
        Ok(())
    }

    fn statement(&mut self, keyword: &str, line: &mut Line) -> Result<(), ReadError> {
        let signals = match keyword {
            "output" => self.operand(line)?.bits,
            "justice" => {
                let count: usize = line.number("the number of conditions")?;
                (0..count)
                    .map(|_| Ok(self.operand_of(&BIT, line)?[0]))
                    .collect::<Result<_, ReadError>>()?
            }
            _ => self.operand_of(&BIT, line)?,
        };
        let (label, line) = (line.symbol()?, Some(line.number));
        let property = |claim| Property { label: label.clone(), line, ..Property::new(claim) };
        let condition =
            |signal| Condition { label: label.clone(), line, ..Condition::from(signal) };
        match keyword {
            "bad" => self.bad.push(property(Claim::Safety(signals[0]))),
            "justice" => self.justice.push(property(Claim::Justice(signals))),
            "constraint" => self.gates.system.add_constraint(condition(signals[0])),
            "fair" => self.gates.system.add_fairness(condition(signals[0])),
            _ => {
                let is_nonzero = self.gates.any(signals.iter().copied());
                self.outputs.push(property(Claim::Safety(is_nonzero)));
                if let Some(name) = label {
                    self.gates.system.add_variable(variable(name, &signals, Role::Derived));
                }
            }
        }
        Ok(())
    }

    fn operation(&mut self, keyword: &str, line: &mut Line) -> Result<Value, ReadError> {
        let unary = UNARY.iter().find(|(name, _)| *name == keyword);
        let binary = BINARY.iter().find(|(name, _)| *name == keyword);
        if unary.is_none() && binary.is_none() && !KEYWORDS.split(' ').any(|own| own == keyword) {
            let known =
                KEYWORDS.split(' ').chain(UNARY.map(|own| own.0)).chain(BINARY.map(|own| own.0));
            return Err(line
                .error("this is no keyword of BTOR2")
                .with_help(suggest(keyword, known)));
        }
        let sort = self.sort(line)?;
        let value = if let Some((_, operator)) = unary {
            let operand = self.vector(line)?;
            Value::vector(operator(&mut self.gates, &operand))
        } else if let Some((_, operator)) = binary {
            let is_logical = matches!(keyword, "iff" | "implies");
            let one = if is_logical { self.operand_of(&BIT, line)? } else { self.vector(line)? };
            let other = self.operand_of(&Sort::Vector(one.len()), line)?;
            Value::vector(operator(&mut self.gates, &one, &other))
        } else {
            self.special(keyword, &sort, line)?
        };
        value.expect(&sort).map_err(|message| line.error(format!("for the result, {message}")))?;
        self.gates.spend(value.bits.len());
        Ok(value)
    }

    /// The operators whose operands differ in sort, or may be arrays.
    fn special(&mut self, keyword: &str, sort: &Sort, line: &mut Line) -> Result<Value, ReadError> {
        Ok(match keyword {
            "sext" | "uext" => {
                let (word, extra) = (self.vector(line)?, line.number::<u16>("a number of bits")?);
                let width = word.len() + usize::from(extra);
                Value::vector(words::resized(&word, width, keyword == "sext"))
            }
            "slice" => {
                let word = self.vector(line)?;
                let (upper, lower) = (line.number("the upper bit")?, line.number("the lower bit")?);
                let bits = word.get(lower..=upper).filter(|bits: &&[Signal]| !bits.is_empty());
                let message =
                    || format!("there are no bits {upper} down to {lower} among {}", word.len());
                Value::vector(bits.ok_or_else(|| line.error(message()))?.to_vec())
            }
            "concat" => {
                let (high, low) = (self.vector(line)?, self.vector(line)?);
                Value::vector([low, high].concat())
            }
            "eq" | "neq" => {
                let one = self.operand(line)?;
                let other = self.operand_of(&one.sort, line)?;
                Value::vector(vec![
                    self.gates.equal(&one.bits, &other).negated_if(keyword == "neq"),
                ])
            }
            "ite" => {
                let condition = self.operand_of(&BIT, line)?[0];
                let (then, otherwise) =
                    (self.operand_of(sort, line)?, self.operand_of(sort, line)?);
                Value {
                    sort: sort.clone(),
                    bits: self.gates.choose_word(condition, &then, &otherwise),
                }
            }
            "read" | "write" => {
                let array = self.operand(line)?;
                let Sort::Array(parts) = &array.sort else {
                    return Err(line.error("expected an array, found a bit vector"));
                };
                let index = self.operand_of(&parts[0], line)?;
                if keyword == "read" {
                    Value { sort: parts[1].clone(), bits: self.gates.read(&array.bits, &index) }
                } else {
                    let element = self.operand_of(&parts[1], line)?;
                    Value { bits: self.gates.write(&array.bits, &index, &element), ..array }
                }
            }
            _ => Value::vector(self.constant(keyword, sort.bits(), line)?),
        })
    }

    fn constant(
        &mut self,
        keyword: &str,
        width: usize,
        line: &mut Line,
    ) -> Result<Word, ReadError> {
        let radix = match keyword {
            "zero" => return Ok(words::constant(0, width)),
            "one" => return Ok(words::constant(1, width)),
            "ones" => return Ok(words::constant(-1, width)),
            "const" => 2,
            "constd" => 10,
            _ => 16,
        };
        let digits = line.word("a constant")?;
        if radix == 2 && digits.len() != width {
            return Err(line.error(format!("expected {width} binary digits")));
        }
        let magnitude = digits.strip_prefix('-').filter(|_| radix == 10);
        let word = words::from_digits(magnitude.unwrap_or(digits), radix, width.min(MAX_WIDTH));
        let word = word.map_err(|message| line.error(message))?;
        Ok(self.gates.negate_if(magnitude.is_some().into(), &word))
    }

    fn finish(self, text: &str) -> Result<System, ReadError> {
        let mut system = self.gates.system;
        for (id, port) in self.ports {
            if port.role == Role::State && !port.has_next {
                for &latch in &port.bits {
                    let any_value = system.input();
                    system.set_next(latch, any_value);
                }
            }
            declare(&mut system, id, &port);
            system.ports.push(port);
        }
        if let Err(circle) = system.order() {
            let error =
                ReadError::new(ReadErrorKind::Syntax, "this state's `init` depends on itself");
            return Err(error.on_line(system.line(circle.signal).unwrap_or(1), text));
        }
        let stated = [self.bad, self.justice].concat();
        for property in if stated.is_empty() { self.outputs } else { stated } {
            system.add_property(property);
        }
        if system.properties().is_empty() {
            let message = "there is nothing to check: no line is `bad`, `justice` or `output`";
            return Err(ReadError::new(ReadErrorKind::Syntax, message));
        }
        Ok(system)
    }
}

/// Names the bits of a port, and makes it a variable, or each of its elements.
fn declare(system: &mut System, id: u64, port: &Port) {
    let made_up = || format!("{}{id}", if port.role == Role::State { "state" } else { "input" });
    let name = port.symbol.clone().unwrap_or_else(made_up);
    for (index, bits) in port.elements().enumerate() {
        let name =
            if port.index_width.is_some() { format!("{name}[{index}]") } else { name.clone() };
        words::name(system, bits, &name);
        system.add_variable(variable(name, bits, port.role));
    }
}

fn variable(name: String, bits: &[Signal], role: Role) -> Variable {
    let kind = if bits.len() == 1 { Type::Boolean } else { Type::Unsigned };
    Variable::new(name, bits.to_vec(), kind, role)
}
