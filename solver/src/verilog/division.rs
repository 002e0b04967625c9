//! `/` and `%`. Verilog widens both to 32 bits beside any plain number, and Yosys takes many seconds to
//! make gates of that, most of them constant.

use cpdl_formats::system::{Signal, System};

/// The difference, and whether it borrows.
fn subtract(system: &mut System, one: &[Signal], other: &[Signal]) -> (Vec<Signal>, Signal) {
    let mut borrow = Signal::FALSE;
    let bits = one.iter().zip(other).map(|(&one, &other)| {
        let differ = system.xor(one, other);
        let bit = system.xor(differ, borrow);
        borrow = system.choose(differ, other, borrow);
        bit
    });
    (bits.collect(), borrow)
}

fn choose(
    system: &mut System,
    condition: Signal,
    then: &[Signal],
    otherwise: &[Signal],
) -> Vec<Signal> {
    then.iter().zip(otherwise).map(|(&one, &other)| system.choose(condition, one, other)).collect()
}

fn negate_if(system: &mut System, condition: Signal, word: &[Signal]) -> Vec<Signal> {
    let negated = subtract(system, &vec![Signal::FALSE; word.len()], word).0;
    choose(system, condition, &negated, word)
}

/// The quotient, which is rounded towards zero, or else the remainder, in so many bits. A divisor of zero
/// gives `x`, so any value.
pub fn divide(
    system: &mut System,
    operands: [Vec<Signal>; 2],
    (is_signed, is_quotient): (bool, bool),
    result_width: usize,
) -> Vec<Signal> {
    let sign =
        |word: &Vec<Signal>| word.last().copied().filter(|_| is_signed).unwrap_or(Signal::FALSE);
    let signs = operands.each_ref().map(sign);
    let [dividend, mut divisor] = [0, 1].map(|at| {
        let mut size = negate_if(system, signs[at], &operands[at]);
        while size.pop_if(|bit| *bit == Signal::FALSE).is_some() {}
        size
    });
    let is_zero = divisor.iter().fold(Signal::TRUE, |all, &bit| system.and(all, !bit));
    divisor.push(Signal::FALSE);
    let (mut quotient, mut remainder) = (dividend.clone(), vec![Signal::FALSE; divisor.len()]);
    for (position, &bit) in dividend.iter().enumerate().rev() {
        remainder.pop();
        remainder.insert(0, bit);
        let (less, borrows) = subtract(system, &remainder, &divisor);
        (quotient[position], remainder) = (!borrows, choose(system, borrows, &remainder, &less));
    }
    let (mut size, is_negative) = if is_quotient {
        (quotient, system.xor(signs[0], signs[1]))
    } else {
        (remainder, signs[0])
    };
    size.resize(result_width, Signal::FALSE);
    let result = negate_if(system, is_negative, &size);
    if is_zero == Signal::FALSE {
        return result;
    }
    let undefined = Vec::from_iter(result.iter().map(|_| system.input()));
    choose(system, is_zero, &undefined, &result)
}
