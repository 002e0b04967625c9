//! Parses both the ASCII and the binary format, section by section.

use super::netlist::{Gate, Justice, Latch, Literal, Netlist, Signal};
use super::notes::Notes;
use super::scanner::Scanner;
use crate::system::{Loop, Node, System};
use crate::{ReadError, ReadErrorKind, Stop};

/// Of inputs, latches and gates together. A binary file spends no byte on an input, so the size of
/// the file does not bound them.
const MAX_SIGNALS: u64 = 1 << 22;

const HEADER: &str = "the header, `aag M I L O A` or `aig M I L O A`, perhaps with `B C J F`";

#[derive(Clone, Copy)]
struct Header {
    is_binary: bool,
    variables: u32,
    inputs: u32,
    latches: u32,
    outputs: u32,
    gates: u32,
    bad: u32,
    constraints: u32,
    justice: u32,
    fairness: u32,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    stop: &'a Stop,
    header: Header,
    netlist: Netlist,
}

pub fn parse(bytes: &[u8], stop: &Stop) -> Result<System, ReadError> {
    let mut scanner = Scanner::new(bytes);
    let header = header(&mut scanner)?;
    let mut parser = Parser { scanner, stop, header, netlist: Netlist::default() };
    (0..header.inputs).try_for_each(|_| parser.input())?;
    (0..header.latches).try_for_each(|_| parser.latch())?;
    parser.netlist.outputs = parser.signals(header.outputs, "an output's literal")?;
    parser.netlist.bad = parser.signals(header.bad, "a bad state's literal")?;
    parser.netlist.constraints = parser.signals(header.constraints, "a constraint's literal")?;
    parser.justice()?;
    parser.netlist.fairness = parser.signals(header.fairness, "a fairness constraint's literal")?;
    (0..header.gates).try_for_each(|_| parser.gate())?;
    parser.symbols()?;
    let notes = Notes::of_comment(parser.scanner.since_last());
    parser.finish(notes)
}

fn header(scanner: &mut Scanner) -> Result<Header, ReadError> {
    let (is_binary, rest) = match scanner.whole_line(HEADER)?.split_at_checked(4) {
        Some((b"aag ", rest)) => (false, rest),
        Some((b"aig ", rest)) => (true, rest),
        _ => return Err(scanner.error(format!("expected {HEADER}"))),
    };
    let [variables, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
        scanner.numbers(rest, 5, HEADER)?.map(|number| number.unwrap_or(0));
    let signals = u64::from(inputs) + u64::from(latches) + u64::from(gates);
    let (kind, message) = if signals > MAX_SIGNALS {
        let promised = format!("the header promises {signals} inputs, latches and gates");
        (ReadErrorKind::TooLarge, format!("{promised}, past the limit of {MAX_SIGNALS}"))
    } else if u64::from(variables) < signals || is_binary && u64::from(variables) > signals {
        let relation = if is_binary { "equal to" } else { "at least" };
        (ReadErrorKind::Syntax, format!("M must be {relation} I + L + A, which is {signals}"))
    } else if bad == 0 && justice == 0 && outputs == 0 {
        let message =
            "the circuit has no bad state and no output to check, and no justice property";
        (ReadErrorKind::Syntax, message.to_owned())
    } else {
        return Ok(Header {
            is_binary,
            variables,
            inputs,
            latches,
            outputs,
            gates,
            bad,
            constraints,
            justice,
            fairness,
        });
    };
    Err(scanner.error(message).of_kind(kind))
}

impl Parser<'_> {
    /// The literals of the next line; see [`Scanner::numbers`].
    fn literals<const N: usize>(
        &mut self,
        least: usize,
        what: &str,
    ) -> Result<[Literal; N], ReadError> {
        self.stop.poll()?;
        let line = self.scanner.whole_line(what)?;
        let literals = self.scanner.numbers(line, least, what)?.map(|n| Literal(n.unwrap_or(0)));
        match literals.iter().find(|literal| literal.variable() > self.header.variables) {
            Some(Literal(number)) => Err(self.scanner.error(format!(
                "literal {number} is past the header's largest variable, {}",
                self.header.variables
            ))),
            None => Ok(literals),
        }
    }

    /// The binary format numbers the inputs, latches and gates in that order.
    fn implicit_literal(&self) -> Literal {
        Literal(2 * (self.netlist.positions.len() as u32 + 1))
    }

    fn define(&mut self, literal: Literal) -> Result<(), ReadError> {
        let position = self.netlist.positions.len();
        let fault = if literal.variable() == 0 {
            "is a constant, and cannot be defined"
        } else if literal.is_negated() {
            "is a negation, and cannot be defined"
        } else if self.netlist.positions.insert(literal.variable(), position).is_some() {
            "is defined twice"
        } else {
            return Ok(self.stop.poll()?);
        };
        Err(self.scanner.error(format!("literal {} {fault}", literal.0)))
    }

    fn signal(&self, literal: Literal) -> Signal {
        Signal { literal, line: self.scanner.line_number(), symbol: None }
    }

    fn input(&mut self) -> Result<(), ReadError> {
        let input = if self.header.is_binary {
            Signal { literal: self.implicit_literal(), line: None, symbol: None }
        } else {
            let [literal] = self.literals(1, "an input's literal")?;
            self.signal(literal)
        };
        self.define(input.literal)?;
        self.netlist.inputs.push(input);
        Ok(())
    }

    fn latch(&mut self) -> Result<(), ReadError> {
        let [own, next, reset] = if self.header.is_binary {
            let [next, reset] = self.literals(1, "a latch's next state, perhaps with a reset")?;
            [self.implicit_literal(), next, reset]
        } else {
            self.literals(2, "a latch's literal and next state, perhaps with a reset")?
        };
        self.define(own)?;
        let reset = (reset != own).then_some(reset);
        self.netlist.latches.push(Latch { signal: self.signal(own), next, reset });
        Ok(())
    }

    fn signals(&mut self, count: u32, what: &str) -> Result<Vec<Signal>, ReadError> {
        (0..count).map(|_| self.literals(1, what).map(|[literal]| self.signal(literal))).collect()
    }

    /// First come the sizes of all justice properties, and then their literals.
    fn justice(&mut self) -> Result<(), ReadError> {
        const SIZE: &str = "the number of a justice property's literals";
        let mut sizes = Vec::new();
        for _ in 0..self.header.justice {
            self.stop.poll()?;
            let line = self.scanner.whole_line(SIZE)?;
            let [size] = self.scanner.numbers(line, 1, SIZE)?;
            sizes.push((size.unwrap_or(0), self.scanner.line_number()));
        }
        for (size, line) in sizes {
            let literals = self.signals(size, "a literal of a justice property")?;
            self.netlist.justice.push(Justice { literals, line, symbol: None });
        }
        Ok(())
    }

    fn gate(&mut self) -> Result<(), ReadError> {
        let [output, left, right] = if self.header.is_binary {
            self.binary_gate()?
        } else {
            self.literals(3, "a gate's three literals")?
        };
        self.define(output)?;
        let line = self.scanner.line_number();
        self.netlist.gates.push(Gate { output, operands: [left, right], line });
        Ok(())
    }

    /// Each operand is given by how far it is below the literal before it.
    fn binary_gate(&mut self) -> Result<[Literal; 3], ReadError> {
        let Literal(output) = self.implicit_literal();
        let left = output.checked_sub(self.scanner.difference()?);
        let right = left.unwrap_or(0).checked_sub(self.scanner.difference()?);
        match (left, right) {
            (Some(left), Some(right)) if left < output => Ok([output, left, right].map(Literal)),
            (Some(_), Some(_)) => Err(self.scanner.error(cycle(Literal(output)))),
            _ => Err(self.scanner.error(format!("gate {output} has an operand below 0"))),
        }
    }

    /// Reads the symbol table, up to the comments or the end.
    fn symbols(&mut self) -> Result<(), ReadError> {
        const SYMBOL: &str = "a symbol such as `i0 name`, or a line `c` before comments";
        while !self.scanner.is_at_end() {
            self.stop.poll()?;
            let line = self.scanner.line();
            match line.trim_ascii_end() {
                b"c" => break,
                b"" => continue,
                [b'c', b'a'..=b'z' | b'A'..=b'Z', ..] if self.header.is_binary => {
                    return self.extensions();
                }
                _ => {}
            }
            let (key, name) = line.split_at(line.iter().take_while(|&&byte| byte != b' ').count());
            let position = self.scanner.number(key.get(1..).unwrap_or_default(), SYMBOL)? as usize;
            let Netlist { inputs, latches, outputs, bad, constraints, justice, fairness, .. } =
                &mut self.netlist;
            let symbol = match key[0] {
                b'i' => inputs.get_mut(position).map(|own| &mut own.symbol),
                b'l' => latches.get_mut(position).map(|own| &mut own.signal.symbol),
                b'o' => outputs.get_mut(position).map(|own| &mut own.symbol),
                b'b' => bad.get_mut(position).map(|own| &mut own.symbol),
                b'c' => constraints.get_mut(position).map(|own| &mut own.symbol),
                b'j' => justice.get_mut(position).map(|own| &mut own.symbol),
                b'f' => fairness.get_mut(position).map(|own| &mut own.symbol),
                _ => return Err(self.scanner.error(format!("expected {SYMBOL}"))),
            };
            let name = String::from_utf8_lossy(name.get(1..).unwrap_or_default()).into_owned();
            let fault = match symbol.map(|symbol| symbol.replace(name)) {
                Some(None) => continue,
                Some(Some(_)) => "has two symbols",
                None => "has a symbol, but the header has no such signal",
            };
            return Err(self.scanner.error(format!("`{}` {fault}", key.escape_ascii())));
        }
        Ok(())
    }

    /// ABC's `&w` puts records between the `c` and its line end: a letter, a length, and so many
    /// bytes. Some change the circuit's meaning, so only the one for its name is passed over.
    fn extensions(&self) -> Result<(), ReadError> {
        let mut rest = &self.scanner.since_last()[1..];
        while let [b'n', a, b, c, d, ref data @ ..] = *rest {
            rest = data.get(u32::from_be_bytes([a, b, c, d]) as usize..).unwrap_or_default();
        }
        match rest.first().filter(|byte| byte.is_ascii_alphabetic()) {
            None => Ok(()),
            Some(&letter) => {
                let letter = char::from(letter);
                let message = format!(
                    "ABC's extension `{letter}` is not read; save the circuit with its `write_aiger`"
                );
                Err(self.scanner.error(message).of_kind(ReadErrorKind::Unsupported))
            }
        }
    }

    fn finish(self, notes: Option<Notes>) -> Result<System, ReadError> {
        let Parser { netlist, scanner, header, .. } = self;
        let is_defined =
            |l: Literal| l.variable() == 0 || netlist.positions.contains_key(&l.variable());
        // The binary format defines every variable.
        let mut uses = netlist.uses().take_while(|_| !header.is_binary);
        if let Some((Literal(number), line)) = uses.find(|&(literal, _)| !is_defined(literal)) {
            let message = format!("literal {number} is no input, latch or gate");
            return Err(scanner.error_on(line, message));
        }
        let mut system = netlist.system();
        if let Some(notes) = notes {
            let signal = |own| is_defined(Literal(own)).then(|| netlist.signal(Literal(own)));
            notes.add_to(&mut system, signal);
        }
        let Err(Loop { signal }) = system.order() else { return Ok(system) };
        let literal = netlist.literal(signal);
        let message = match system.nodes()[signal.node()] {
            Node::Latch { .. } => format!(
                "the reset of latch {} depends on itself: the reset functions form a cycle",
                literal.0
            ),
            _ => cycle(literal),
        };
        Err(scanner.error_on(system.line(signal), message))
    }
}

fn cycle(gate: Literal) -> String {
    format!("gate {} depends on itself: the circuit has a cycle with no latch", gate.0)
}
