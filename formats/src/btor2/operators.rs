//! The operators on bit vectors.

use crate::system::Signal;
use crate::words::{Gates, Word, constant, not, sign};

pub type Unary = fn(&mut Gates, &[Signal]) -> Word;
pub type Binary = fn(&mut Gates, &[Signal], &[Signal]) -> Word;

pub const UNARY: [(&str, Unary); 7] = [
    ("not", |_, a| not(a)),
    ("inc", |gates, a| gates.add(a, &constant(1, a.len()))),
    ("dec", |gates, a| gates.add(a, &constant(-1, a.len()))),
    ("neg", |gates, a| gates.negate_if(Signal::TRUE, a)),
    ("redand", |gates, a| vec![gates.all(a.iter().copied())]),
    ("redor", |gates, a| vec![gates.any(a.iter().copied())]),
    ("redxor", |gates, a| vec![a.iter().fold(Signal::FALSE, |odd, &bit| gates.xor(odd, bit))]),
];

/// Both operands are bit vectors of one width.
pub const BINARY: [(&str, Binary); 37] = [
    ("iff", |gates, a, b| gates.bitwise(a, b, Gates::xnor)),
    ("implies", |gates, a, b| gates.bitwise(a, b, Gates::implies)),
    ("and", |gates, a, b| gates.bitwise(a, b, Gates::and)),
    ("nand", |gates, a, b| not(&gates.bitwise(a, b, Gates::and))),
    ("or", |gates, a, b| gates.bitwise(a, b, Gates::or)),
    ("nor", |gates, a, b| not(&gates.bitwise(a, b, Gates::or))),
    ("xor", |gates, a, b| gates.bitwise(a, b, Gates::xor)),
    ("xnor", |gates, a, b| gates.bitwise(a, b, Gates::xnor)),
    ("ult", |gates, a, b| vec![gates.less(a, b, false)]),
    ("ulte", |gates, a, b| vec![!gates.less(b, a, false)]),
    ("ugt", |gates, a, b| vec![gates.less(b, a, false)]),
    ("ugte", |gates, a, b| vec![!gates.less(a, b, false)]),
    ("slt", |gates, a, b| vec![gates.less(a, b, true)]),
    ("slte", |gates, a, b| vec![!gates.less(b, a, true)]),
    ("sgt", |gates, a, b| vec![gates.less(b, a, true)]),
    ("sgte", |gates, a, b| vec![!gates.less(a, b, true)]),
    ("sll", Gates::shift_left),
    ("srl", |gates, a, b| gates.shift_right(a, b, Signal::FALSE)),
    ("sra", |gates, a, b| gates.shift_right(a, b, sign(a))),
    ("rol", Gates::rotate_left),
    ("ror", Gates::rotate_right),
    ("add", Gates::add),
    ("sub", Gates::subtract),
    ("mul", Gates::multiply),
    ("udiv", |gates, a, b| quotient(gates.divide(a, b, false))),
    ("sdiv", |gates, a, b| quotient(gates.divide(a, b, true))),
    ("urem", |gates, a, b| remainder(gates.divide(a, b, false))),
    ("srem", |gates, a, b| remainder(gates.divide(a, b, true))),
    ("smod", Gates::signed_modulo),
    ("uaddo", |gates, a, b| vec![gates.overflows([a, b], false, 1, Gates::add)]),
    ("saddo", |gates, a, b| vec![gates.overflows([a, b], true, 1, Gates::add)]),
    ("usubo", |gates, a, b| vec![gates.overflows([a, b], false, 1, Gates::subtract)]),
    ("ssubo", |gates, a, b| vec![gates.overflows([a, b], true, 1, Gates::subtract)]),
    ("umulo", |gates, a, b| vec![gates.overflows([a, b], false, a.len(), Gates::multiply)]),
    ("smulo", |gates, a, b| vec![gates.overflows([a, b], true, a.len(), Gates::multiply)]),
    ("udivo", |_, _, _| vec![Signal::FALSE]),
    // Only the least number, divided by -1, has a quotient that does not fit.
    ("sdivo", |gates, a, b| vec![gates.all([&not(&a[..a.len() - 1]), &[sign(a)][..], b].concat())]),
];

fn quotient([quotient, _]: [Word; 2]) -> Word {
    quotient
}

fn remainder([_, remainder]: [Word; 2]) -> Word {
    remainder
}
