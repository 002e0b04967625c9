//! Makes sure that one edge of one clock moves every flip-flop, so that a step can be a cycle.

use super::error::Error;
use super::json::{Bit, Module};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Clock {
    pub bit: Bit,
    pub is_rising: bool,
}

/// There is none without flip-flops, or after `clk2fflogic`.
pub fn find(module: &Module) -> Result<Option<Clock>, Error> {
    let refusal = |fault: String| {
        let help = "with --multiclock, a step is a moment at which any clock may change";
        Err(Error::Design(format!("the design has {fault}\n help: {help}")))
    };
    let describe = |Clock { bit, is_rising }| {
        format!(
            "the {} edge of {}",
            if is_rising { "rising" } else { "falling" },
            module.describe(bit)
        )
    };
    let mut found = None;
    for cell in module.cells.values() {
        let (port, is_rising) = match (cell.kind.as_str(), &cell.parameters.clock_polarity) {
            ("$_DFF_P_", _) => ("C", true),
            ("$_DFF_N_", _) => ("C", false),
            ("$dff", polarity) => ("CLK", polarity.as_ref().is_some_and(|own| own.contains('1'))),
            _ => continue,
        };
        let clock = Clock { bit: cell.bit(port)?, is_rising };
        let first = *found.get_or_insert(clock);
        if first != clock {
            return refusal(format!(
                "several clocks: {}, and {}",
                describe(first),
                describe(clock)
            ));
        }
    }
    let mut inputs = module.ports.values().filter(|port| port.direction == "input");
    match found {
        Some(Clock { bit, .. }) if !inputs.any(|port| port.bits.contains(&bit)) => {
            let name = module.describe(bit);
            refusal(format!("a derived or gated clock: {name} is not an input of the top module"))
        }
        _ => Ok(found),
    }
}
