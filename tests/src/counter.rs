//! Binary counters: small problems whose models are as large as one likes.

/// Each step along `a` adds one to the number in the bits, from zero at the root, `unless` this holds.
pub fn counter(bits: usize, unless: &str) -> String {
    let rules = (0..bits).map(|bit| {
        let carry = (0..bit).map(|lower| format!(" & x{lower}")).collect::<String>();
        let is_cleared = format!("(x{bit} <-> true{carry})");
        let step = format!("({is_cleared} -> [a]~x{bit}) & (~{is_cleared} -> [a]x{bit})");
        format!("global {unless} | {step} local ~x{bit} ")
    });
    rules.collect()
}

/// The counter's last value.
pub fn all_ones(bits: usize) -> String {
    (0..bits).map(|bit| format!("x{bit}")).collect::<Vec<_>>().join(" & ")
}

/// A counter of 40 bits that must run to its end: every model has 2^40 worlds.
pub fn endless() -> String {
    format!("global <a>true {}", counter(40, "false"))
}
