//! Reads circuits in AIGER 1.9, as Biere, Heljanko and Wieringa define it in *AIGER 1.9 and Beyond*.

mod names;
mod netlist;
mod parse;
mod scanner;
mod translate;

use crate::{Atom, Problem, ReadError, ReadErrorKind, Stop};

/// Each property is a problem with its own copy of the circuit. This bounds all copies together.
const MAX_COPIED_SIGNALS: usize = 1 << 22;

/// Where a circuit's signals are in the problem that it was translated to.
///
/// A world is one clock cycle, with that cycle's latches, inputs and gates. The problem's one atomic
/// program leads to the next cycle.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Circuit {
    /// The inputs, in the file's order.
    pub inputs: Vec<Atom>,
    /// The latches, in the file's order.
    pub latches: Vec<Atom>,
    /// The atom of the bad-state signal, and its value in a bad state. A constant has no atom.
    pub bad: Option<(Atom, bool)>,
    /// The position of the property, from 0, as in the `b0` of a witness.
    pub property: usize,
}

/// The question about one property.
pub(crate) struct Property {
    /// Its number from 1, if the file has several.
    pub index: Option<usize>,
    pub problem: Problem,
    pub circuit: Circuit,
}

pub(crate) fn looks_like(bytes: &[u8]) -> bool {
    matches!(scanner::without_mark(bytes), [b'a', b'a' | b'i', b'g', b' ', b'0'..=b'9', ..])
}

/// Reads every property, or only the one with the wanted number.
pub(crate) fn read(
    bytes: &[u8],
    wanted: Option<usize>,
    stop: &Stop,
) -> Result<Vec<Property>, ReadError> {
    let netlist = parse::parse(bytes, stop)?;
    let count = netlist.properties.len();
    let numbers = match wanted {
        Some(number) if (1..=count).contains(&number) => number..=number,
        Some(number) => {
            let message =
                format!("there is no problem {number}: the numbers run from 1 to {count}");
            return Err(ReadError::new(ReadErrorKind::Options, message));
        }
        None if count > 1 && count.saturating_mul(netlist.size()) > MAX_COPIED_SIGNALS => {
            let message = format!(
                "{count} properties of a circuit with {} signals are past the limit of \
                 {MAX_COPIED_SIGNALS} signals for all of them",
                netlist.size()
            );
            let error = ReadError::new(ReadErrorKind::TooLarge, message);
            return Err(error.with_help("take one at a time with `--index N`".to_owned()));
        }
        None => 1..=count,
    };
    let shared = translate::Translation::new(&netlist, stop)?;
    let copies = std::iter::repeat_n(shared, numbers.clone().count());
    let property = |(number, translation): (usize, translate::Translation)| {
        stop.check()?;
        let (problem, circuit) = translation.ask(number - 1);
        Ok(Property { index: (count > 1).then_some(number), problem, circuit })
    };
    numbers.zip(copies).map(property).collect()
}
