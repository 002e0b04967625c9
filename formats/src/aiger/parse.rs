//! Parses both the ASCII and the binary format, section by section.

use super::netlist::{Gate, Latch, Literal, Netlist, Signal};
use super::scanner::Scanner;
use crate::{ReadError, ReadErrorKind, Stop};

/// Of inputs, latches and gates together. A binary file spends no byte on an input, so the size of
/// the file does not bound them.
const MAX_SIGNALS: u64 = 1 << 22;

const HEADER: &str = "the header, `aag M I L O A` or `aig M I L O A`, perhaps with `B C J F`";

struct Header {
    is_binary: bool,
    variables: u32,
    inputs: u32,
    latches: u32,
    outputs: u32,
    gates: u32,
    bad: u32,
    constraints: u32,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    stop: &'a Stop,
    header: Header,
    netlist: Netlist,
    outputs: Vec<Signal>,
}

pub fn parse(bytes: &[u8], stop: &Stop) -> Result<Netlist, ReadError> {
    let mut scanner = Scanner::new(bytes);
    let header = header(&mut scanner)?;
    let mut parser =
        Parser { scanner, stop, header, netlist: Netlist::default(), outputs: Vec::new() };
    (0..parser.header.inputs).try_for_each(|_| parser.input())?;
    (0..parser.header.latches).try_for_each(|_| parser.latch())?;
    parser.outputs = parser.signals(parser.header.outputs, "an output's literal")?;
    parser.netlist.properties = parser.signals(parser.header.bad, "a bad state's literal")?;
    parser.netlist.constraints =
        parser.signals(parser.header.constraints, "a constraint's literal")?;
    (0..parser.header.gates).try_for_each(|_| parser.gate())?;
    parser.symbols()?;
    parser.check_structure()?;
    if parser.netlist.properties.is_empty() {
        parser.netlist.properties = parser.outputs;
    }
    Ok(parser.netlist)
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
    let (kind, message) = if justice > 0 || fairness > 0 {
        let what = match (justice, fairness) {
            (_, 0) => "justice properties",
            (0, _) => "fairness constraints",
            _ => "justice properties and fairness constraints",
        };
        (ReadErrorKind::Unsupported, format!("{what} are not supported, only bad states"))
    } else if signals > MAX_SIGNALS {
        let promised = format!("the header promises {signals} inputs, latches and gates");
        (ReadErrorKind::TooLarge, format!("{promised}, past the limit of {MAX_SIGNALS}"))
    } else if u64::from(variables) < signals || is_binary && u64::from(variables) > signals {
        let relation = if is_binary { "equal to" } else { "at least" };
        (ReadErrorKind::Syntax, format!("M must be {relation} I + L + A, which is {signals}"))
    } else if bad == 0 && outputs == 0 {
        (ReadErrorKind::Syntax, "the circuit has no bad state and no output to check".to_owned())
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
        let reset = match reset {
            Literal(value @ (0 | 1)) => Some(value == 1),
            _ if reset == own => None,
            _ => {
                let message = format!("a reset must be 0, 1 or the latch's own literal, {}", own.0);
                return Err(self.scanner.error(message));
            }
        };
        self.netlist.latches.push(Latch { signal: self.signal(own), next, reset });
        Ok(())
    }

    fn signals(&mut self, count: u32, what: &str) -> Result<Vec<Signal>, ReadError> {
        (0..count).map(|_| self.literals(1, what).map(|[literal]| self.signal(literal))).collect()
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
            let signal = match key[0] {
                b'i' => self.netlist.inputs.get_mut(position),
                b'l' => self.netlist.latches.get_mut(position).map(|latch| &mut latch.signal),
                b'o' => self.outputs.get_mut(position),
                b'b' => self.netlist.properties.get_mut(position),
                b'c' => self.netlist.constraints.get_mut(position),
                b'j' | b'f' => None,
                _ => return Err(self.scanner.error(format!("expected {SYMBOL}"))),
            };
            let name = String::from_utf8_lossy(name.get(1..).unwrap_or_default()).into_owned();
            let fault = match signal.map(|signal| signal.symbol.replace(name)) {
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

    fn check_structure(&self) -> Result<(), ReadError> {
        let Netlist { latches, gates, properties, constraints, positions, .. } = &self.netlist;
        // The binary format defines every variable, and each gate from earlier ones.
        if self.header.is_binary {
            return Ok(());
        }
        let signals = self.outputs.iter().chain(properties).chain(constraints);
        let mut uses = (latches.iter().map(|latch| (latch.next, latch.signal.line)))
            .chain(signals.map(|signal| (signal.literal, signal.line)))
            .chain(gates.iter().flat_map(|gate| gate.operands.map(|l| (l, gate.line))));
        let is_defined = |l: Literal| l.variable() == 0 || positions.contains_key(&l.variable());
        if let Some((Literal(number), line)) = uses.find(|&(literal, _)| !is_defined(literal)) {
            let message = format!("literal {number} is no input, latch or gate");
            return Err(self.scanner.error_on(line, message));
        }
        match self.netlist.find_cycle() {
            Some(gate) => Err(self.scanner.error_on(gate.line, cycle(gate.output))),
            None => Ok(()),
        }
    }
}

fn cycle(gate: Literal) -> String {
    format!("gate {} depends on itself: the circuit has a cycle with no latch", gate.0)
}
