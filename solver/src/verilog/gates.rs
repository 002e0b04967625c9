//! Builds a system from Yosys's gates and flip-flops, as far as it is asked for.

use cpdl_formats::system::{Signal, System};
use rustc_hash::{FxHashMap, FxHashSet};

use super::division::divide;
use super::error::Error;
use super::json::{Bit, Cell, Module};

#[derive(Clone, Copy)]
enum Driver<'a> {
    /// It takes any value in each step.
    Free,
    Not(Bit),
    And([Bit; 2]),
    /// The condition, the bit where it holds, and the bit elsewhere.
    Choice([Bit; 3]),
    /// A bit of the result of this `$div` or `$mod`.
    Division(&'a Cell),
    FlipFlop(Bit),
    /// It takes any value, and keeps it.
    AnyConstant,
    /// It is false here, and takes its other value in copies of the gates.
    AllConstants,
    FirstStep,
}

pub struct Gates<'a> {
    pub system: System,
    /// The bits of `allconst` that have been built.
    pub universal: Vec<Signal>,
    module: &'a Module,
    drivers: FxHashMap<Bit, Driver<'a>>,
    first_values: FxHashMap<Bit, bool>,
    signals: FxHashMap<Bit, Signal>,
    /// The latches that have no next-state signal yet.
    unconnected: Vec<(Signal, Bit)>,
}

/// Each bit that a cell drives, and how. A check or a remark drives none.
fn outputs<'a>(cell: &'a Cell) -> Result<Vec<(Bit, Driver<'a>)>, Error> {
    let each = |port, driver: &dyn Fn(usize) -> Result<Driver<'a>, Error>| {
        let bits = cell.connections.get(port).into_iter().flatten();
        bits.enumerate().map(|(at, &bit)| Ok((bit, driver(at)?))).collect()
    };
    match cell.kind.as_str() {
        "$_NOT_" => each("Y", &|_| Ok(Driver::Not(cell.bit("A")?))),
        "$_AND_" => each("Y", &|_| Ok(Driver::And([cell.bit("A")?, cell.bit("B")?]))),
        "$mux" => each("Y", &|at| {
            Ok(Driver::Choice([cell.bit("S")?, cell.bit_at("B", at)?, cell.bit_at("A", at)?]))
        }),
        "$dff" | "$ff" | "$_DFF_P_" | "$_DFF_N_" | "$_FF_" => {
            each("Q", &|at| Ok(Driver::FlipFlop(cell.bit_at("D", at)?)))
        }
        "$div" | "$mod" => each("Y", &|_| Ok(Driver::Division(cell))),
        "$anyseq" => each("Y", &|_| Ok(Driver::Free)),
        "$anyconst" => each("Y", &|_| Ok(Driver::AnyConstant)),
        "$allconst" => each("Y", &|_| Ok(Driver::AllConstants)),
        "$initstate" => each("Y", &|_| Ok(Driver::FirstStep)),
        "$assert" | "$assume" | "$cover" | "$live" | "$fair" | "$scopeinfo" => Ok(Vec::new()),
        "$allseq" => {
            let message = "`allseq` is not supported: a circuit has no quantifiers";
            Err(Error::Design(message.to_owned()))
        }
        other => Err(Error::Design(format!("a cell of the type `{other}` is not supported"))),
    }
}

impl<'a> Gates<'a> {
    pub fn new(module: &'a Module) -> Result<Self, Error> {
        let inputs = module.ports.values().filter(|port| port.direction == "input");
        let mut drivers: FxHashMap<_, _> =
            inputs.flat_map(|port| &port.bits).map(|&bit| (bit, Driver::Free)).collect();
        for cell in module.cells.values() {
            for (bit, driver) in outputs(cell)? {
                if drivers.insert(bit, driver).is_some() || matches!(bit, Bit::Constant(_)) {
                    return Err(Error::Design(format!("{} has two drivers", module.describe(bit))));
                }
            }
        }
        let mut first_values = FxHashMap::default();
        for wire in module.netnames.values() {
            let values = wire.attributes.init.iter().flat_map(|init| init.chars().rev());
            let known = wire.bits.iter().zip(values).filter(|(_, value)| "01".contains(*value));
            first_values.extend(known.map(|(&bit, value)| (bit, value == '1')));
        }
        let (universal, signals, unconnected) = Default::default();
        Ok(Gates {
            system: System::new(),
            universal,
            module,
            drivers,
            first_values,
            signals,
            unconnected,
        })
    }

    /// Whether anything that has been built reads this bit.
    pub fn has(&self, bit: Bit) -> bool {
        self.signals.contains_key(&bit)
    }

    /// The signal of a bit, with the gates that it needs. A net that nothing drives is an input.
    pub fn signal(&mut self, bit: Bit) -> Result<Signal, Error> {
        let (mut path, mut open) = (vec![bit], FxHashSet::default());
        while let Some(&net) = path.last() {
            if !self.is_missing(net) {
                path.pop();
                continue;
            }
            let driver = self.drivers.get(&net).copied().unwrap_or(Driver::Free);
            let words;
            let operands = match &driver {
                Driver::Division(cell) => {
                    words = [cell.word("A"), cell.word("B")].concat();
                    &words
                }
                Driver::Not(operand) => std::slice::from_ref(operand),
                Driver::And(operands) => operands,
                Driver::Choice(operands) => operands,
                _ => &[],
            };
            open.insert(net);
            match operands.iter().find(|&&operand| self.is_missing(operand)) {
                Some(operand) if open.contains(operand) => return Err(self.circle(&path, *operand)),
                Some(&operand) => path.push(operand),
                None => {
                    let signal = self.build(net, driver);
                    self.signals.insert(net, signal);
                }
            }
        }
        Ok(self.known(bit))
    }

    fn is_missing(&self, bit: Bit) -> bool {
        matches!(bit, Bit::Net(_)) && !self.has(bit)
    }

    fn circle(&self, path: &[Bit], start: Bit) -> Error {
        let named =
            FxHashSet::from_iter(self.module.named_wires().into_iter().flat_map(|w| &w.1.bits));
        let on_it = path.iter().skip_while(|&&net| net != start).find(|net| named.contains(net));
        let name = self.module.describe(*on_it.unwrap_or(&start));
        Error::Design(format!("the design has a combinational loop through {name}"))
    }

    /// Each use of an undefined bit may have a value of its own.
    fn known(&mut self, bit: Bit) -> Signal {
        match bit {
            Bit::Net(_) => self.signals[&bit],
            Bit::Constant(value) => value.into(),
            Bit::Undefined => self.system.input(),
        }
    }

    fn build(&mut self, net: Bit, driver: Driver) -> Signal {
        match driver {
            Driver::Free => self.system.input(),
            Driver::Not(operand) => !self.known(operand),
            Driver::And(operands) => {
                let [one, other] = operands.map(|operand| self.known(operand));
                self.system.and(one, other)
            }
            Driver::Choice(operands) => {
                let [condition, then, otherwise] = operands.map(|operand| self.known(operand));
                self.system.choose(condition, then, otherwise)
            }
            Driver::Division(cell) => {
                let operands = ["A", "B"]
                    .map(|port| cell.word(port).iter().map(|&bit| self.known(bit)).collect());
                let is_signed =
                    cell.parameters.is_signed.as_ref().is_some_and(|own| own.contains('1'));
                let (kind, bits) = ((is_signed, cell.kind == "$div"), cell.word("Y"));
                let result = divide(&mut self.system, operands, kind, bits.len());
                self.signals.extend(bits.iter().copied().zip(result));
                self.signals[&net]
            }
            Driver::FlipFlop(next) => {
                let latch = self.system.latch(self.first_values.get(&net).map(|&v| v.into()));
                self.unconnected.push((latch, next));
                latch
            }
            Driver::AnyConstant => self.system.latch(None),
            Driver::AllConstants => {
                let bit = self.system.latch(Some(Signal::FALSE));
                self.universal.push(bit);
                bit
            }
            Driver::FirstStep => {
                let has_begun = self.system.latch(Some(Signal::FALSE));
                self.system.set_next(has_begun, Signal::TRUE);
                !has_begun
            }
        }
    }

    /// Builds the next-state signals of the latches so far, and of those that they read.
    pub fn connect_latches(&mut self) -> Result<(), Error> {
        while let Some((latch, next)) = self.unconnected.pop() {
            let next = self.signal(next)?;
            self.system.set_next(latch, next);
        }
        Ok(())
    }
}
