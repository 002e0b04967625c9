//! The operators of SMV on all values of small types.

use cpdl_formats::system::{Type, Variable};

use crate::oracle::Cycle;
use crate::smv;

fn value(variable: &Variable, cycle: &Cycle) -> i64 {
    let (number, size) = (cycle.number(&variable.bits) as i64, 1 << variable.bits.len());
    match &variable.kind {
        Type::Signed if 2 * number >= size => number - size,
        Type::Range(low) => low + number,
        Type::Enumeration(values) => values[number as usize].parse().unwrap(),
        _ => number,
    }
}

/// An expression in `a` and `b`, and its value where it has one.
type Case = (&'static str, fn(i64, i64) -> Option<i64>);

/// `wrap` takes an exact result to the type of the expression.
fn compare(types: [&str; 2], cases: &[Case], wrap: impl Fn(i64) -> i64) {
    for (expression, expected) in cases {
        let text = format!(
            "IVAR a : {}; b : {}; DEFINE c := {expression}; INVARSPEC c = c",
            types[0], types[1]
        );
        let system = smv(&text).unwrap_or_else(|error| panic!("{error}")).system;
        let order = system.order().unwrap();
        for inputs in 0..1 << system.inputs().len() {
            let cycle = Cycle::new(&system, &order, 0, inputs);
            let [a, b, c] = [0, 1, 2].map(|at| value(&system.variables()[at], &cycle));
            assert!(
                expected(a, b).is_none_or(|exact| wrap(exact) == c),
                "{text}: {c} for {a} and {b}"
            );
        }
        let Some(hazards) = system.hazards() else { continue };
        let (circuit, order) = (&hazards.circuit, hazards.circuit.order().unwrap());
        for inputs in 0..1 << circuit.inputs().len() {
            let cycle = Cycle::new(circuit, &order, 0, inputs);
            let [a, b] = [0, 1].map(|at| value(&circuit.variables()[at], &cycle));
            let fails = hazards.conditions.iter().any(|own| cycle.has(own.signal));
            assert_eq!(fails, expected(a, b).is_none(), "{text}: for {a} and {b}");
        }
    }
}

const ARITHMETIC: [Case; 8] = [
    ("a + b", |a, b| Some(a + b)),
    ("a - b", |a, b| Some(a - b)),
    ("a * b", |a, b| Some(a * b)),
    ("a / b", i64::checked_div),
    ("a mod b", i64::checked_rem),
    ("-a", |a, _| Some(-a)),
    ("min(a, b)", |a, b| Some(a.min(b))),
    ("max(a, b)", |a, b| Some(a.max(b))),
];

const COMPARISONS: [Case; 6] = [
    ("a = b", |a, b| Some((a == b).into())),
    ("a != b", |a, b| Some((a != b).into())),
    ("a < b", |a, b| Some((a < b).into())),
    ("a <= b", |a, b| Some((a <= b).into())),
    ("a > b", |a, b| Some((a > b).into())),
    ("a >= b", |a, b| Some((a >= b).into())),
];

const BITWISE: [Case; 7] = [
    ("!a", |a, _| Some(!a)),
    ("a & b", |a, b| Some(a & b)),
    ("a | b", |a, b| Some(a | b)),
    ("a xor b", |a, b| Some(a ^ b)),
    ("a xnor b", |a, b| Some(!(a ^ b))),
    ("a <-> b", |a, b| Some(!(a ^ b))),
    ("a -> b", |a, b| Some(!a | b)),
];

#[test]
fn integers_are_exact() {
    let others: [Case; 7] = [
        ("abs(a)", |a, _| Some(a.abs())),
        ("bool(a)", |a, _| Some((a != 0).into())),
        ("a < b ? a * a : b - 1", |a, b| Some(if a < b { a * a } else { b - 1 })),
        ("a = 1 ? b : a", |a, b| Some(if a == 1 { b } else { a })),
        ("count(a < b, a = 1, TRUE) + toint(b = 1)", |a, b| {
            Some([a < b, a == 1, true, b == 1].map(i64::from).iter().sum())
        }),
        ("a in {b, 5} union -2..1", |a, b| {
            Some((a == b || a == 5 || (-2..=1).contains(&a)).into())
        }),
        ("1..2 in {a, b}", |a, b| Some((a.min(b) == 1 && a.max(b) == 2).into())),
    ];
    let types = ["0..0", "0..4", "1..8", "-4..3", "-7..-2", "-1..-1", "{-3, 0, 1, 5}", "{1, 2, 9}"];
    for pair in types.iter().flat_map(|a| types.map(|b| [*a, b])) {
        compare(pair, &[&ARITHMETIC[..], &COMPARISONS, &others].concat(), |exact| exact);
    }
}

#[test]
fn words_wrap() {
    for (width, size) in (1..=4).map(|width| (width, 1 << width)) {
        for (sign, least) in [("unsigned", 0), ("signed", -size / 2)] {
            let (word, wrap) = (format!("{sign} word[{width}]"), |exact: i64| {
                (exact - least).rem_euclid(size) + least
            });
            compare([&word; 2], &[&ARITHMETIC[..], &BITWISE].concat(), wrap);
            compare([&word; 2], &COMPARISONS, |exact| exact);
            compare(
                [&word; 2],
                &[("toint(a)", |a, _| Some(a)), ("extend(a, 2)", |a, _| Some(a))],
                |exact| exact,
            );
        }
    }
    compare(["boolean"; 2], &BITWISE, |exact| exact & 1);
}

#[test]
fn shifts_casts_and_slices() {
    let shifts: [Case; 2] = [
        ("a << b", |a, b| (0..=3).contains(&b).then(|| a << b)),
        ("a >> b", |a, b| (0..=3).contains(&b).then(|| a >> b)),
    ];
    for amount in ["word[1]", "word[3]", "0..3", "-1..1", "-9..9"] {
        compare(["word[3]", amount], &shifts, |exact| exact & 7);
        compare(["signed word[3]", amount], &shifts, |exact| ((exact + 4) & 7) - 4);
    }
    let casts: [Case; 12] = [
        ("a :: b", |a, b| Some((a & 7) * 8 + b)),
        ("a[2:1]", |a, _| Some(a >> 1 & 3)),
        ("unsigned(a)", |a, _| Some(a & 7)),
        ("signed(b)", |_, b| Some((b ^ 4) - 4)),
        ("resize(a, 2)", |a, _| Some((a & 1) - 2 * i64::from(a < 0))),
        ("resize(a, 5)", |a, _| Some(a)),
        ("resize(b, 2)", |_, b| Some(b & 3)),
        ("word1(bool(b[0:0]))", |_, b| Some(b & 1)),
        ("sizeof(a :: b)", |_, _| Some(6)),
        ("uwconst(-1, 3) :: uwconst(5, 3) :: swconst(-4, 3)", |_, _| Some(0o754)),
        ("0b_10 :: 0uo_7 :: 0h_a_B :: 0ud3_2", |_, _| Some(0b1011_1101_0101_1010)),
        ("-0sd3_4", |_, _| Some(-4)),
    ];
    compare(["signed word[3]", "unsigned word[3]"], &casts, |exact| exact);
}
