//! Every operator of BTOR2 on all inputs at small widths, and the rest of the format.

use cpdl_formats::{Design, Format, ReadError, ReadErrorKind, ReadOptions};

use crate::oracle::{self, Cycle};

/// Lines are separated by commas.
fn read(text: &str) -> Result<Design, ReadError> {
    crate::read_with("c.btor2", &text.replace(", ", "\n"), &ReadOptions::default())
}

/// The output `out` for every value of the inputs, taken as one number.
fn table(text: &str) -> Vec<u64> {
    let system = read(text).unwrap_or_else(|error| panic!("{error}")).system;
    let (order, out) =
        (system.order().unwrap(), system.variables().iter().find(|own| own.name == "out").unwrap());
    (0..1 << system.inputs().len())
        .map(|inputs| Cycle::new(&system, &order, 0, inputs).number(&out.bits))
        .collect()
}

/// By the definitions of SMT-LIB. `s` and `t` are `a` and `b` in two's complement.
fn expected(operator: &str, a: i64, b: i64, width: u32) -> i64 {
    let (size, turn) = (1 << width, b % i64::from(width));
    let [s, t] = [a, b].map(|own| if own >= size / 2 { own - size } else { own });
    let overflows = |exact: i64| !(-size / 2..size / 2).contains(&exact);
    match operator {
        "not" => !a,
        "inc" => a + 1,
        "dec" => a - 1,
        "neg" => -a,
        "and" => a & b,
        "nand" => !(a & b),
        "or" => a | b,
        "nor" => !(a | b),
        "xor" => a ^ b,
        "xnor" | "iff" => !(a ^ b),
        "implies" => !a | b,
        "sll" => a << b,
        "srl" => a >> b,
        "sra" => s >> b,
        "rol" => a << turn | a >> (i64::from(width) - turn),
        "ror" => a >> turn | a << (i64::from(width) - turn),
        "add" => a + b,
        "sub" => a - b,
        "mul" => a * b,
        "udiv" => a.checked_div(b).unwrap_or(-1),
        "urem" => a.checked_rem(b).unwrap_or(a),
        "sdiv" => s.checked_div(t).unwrap_or(if s < 0 { 1 } else { -1 }),
        "srem" => s.checked_rem(t).unwrap_or(s),
        "smod" if t == 0 => s,
        "smod" => (s % t + t) % t,
        "concat" => a * size + b,
        _ => i64::from(match operator {
            "redand" => a == size - 1,
            "redor" => a != 0,
            "redxor" => a.count_ones() % 2 == 1,
            "eq" => a == b,
            "neq" => a != b,
            "ult" | "usubo" => a < b,
            "ulte" => a <= b,
            "ugt" => a > b,
            "ugte" => a >= b,
            "slt" => s < t,
            "slte" => s <= t,
            "sgt" => s > t,
            "sgte" => s >= t,
            "uaddo" => a + b >= size,
            "umulo" => a * b >= size,
            "udivo" => false,
            "saddo" => overflows(s + t),
            "ssubo" => overflows(s - t),
            "smulo" => overflows(s * t),
            "sdivo" => t != 0 && overflows(s / t),
            _ => panic!("{operator}"),
        }),
    }
}

#[test]
fn every_operator_is_right_on_all_inputs() {
    let words = "and nand or nor xor xnor sll srl sra rol ror add sub mul udiv urem sdiv srem smod";
    let tests = "eq neq ult ulte ugt ugte slt slte sgt sgte uaddo saddo usubo ssubo umulo smulo udivo sdivo";
    for width in 1..=5 {
        let logical = if width == 1 { "iff implies" } else { "" };
        let groups = [
            ("not inc dec neg", "3", width),
            ("redand redor redxor", "3", 1),
            (words, "3 4", width),
            (tests, "3 4", 1),
            (logical, "3 4", 1),
            ("concat", "3 4", 2 * width),
        ];
        for (operators, operands, result) in groups {
            for operator in operators.split_whitespace() {
                let head =
                    format!("1 sort bitvec {width}, 2 sort bitvec {result}, 3 input 1, 4 input 1");
                for (found, inputs) in
                    table(&format!("{head}, 5 {operator} 2 {operands}, 6 output 5 out"))
                        .into_iter()
                        .zip(0..)
                {
                    let (a, b) = (inputs % (1 << width), inputs >> width);
                    let wanted = expected(operator, a, b, width).rem_euclid(1 << result);
                    assert_eq!(found as i64, wanted, "{operator} {a} {b} at width {width}");
                }
            }
        }
    }
}

#[test]
fn indexed_operators_and_constants() {
    let of = |line: &str| {
        table(&format!(
            "1 sort bitvec 2, 2 sort bitvec 4, 3 sort bitvec 1, 4 input 1, {line}, 9 output 8 out"
        ))
    };
    assert_eq!(of("8 uext 2 4 2"), [0, 1, 2, 3]);
    assert_eq!(of("8 sext 2 4 2"), [0, 1, 14, 15]);
    assert_eq!(of("8 sext 1 -4 0"), [3, 2, 1, 0]);
    assert_eq!(of("8 slice 3 4 1 1"), [0, 0, 1, 1]);
    assert_eq!(of("5 slice 3 4 0 0, 8 ite 1 5 4 -4"), [3, 1, 1, 3]);
    let constants =
        [("zero 2", 0), ("one 2", 1), ("ones 2", 15), ("const 2 0110", 6), ("consth 2 C", 12)];
    for (line, value) in
        constants.into_iter().chain([("constd 2 15", 15), ("constd 2 -3", 13), ("constd 2 -0", 0)])
    {
        assert_eq!(of(&format!("8 {line} name ; comment"))[0], value, "{line}");
    }
    let wide = "1 sort bitvec 70, 2 sort bitvec 1, 3 constd 1 590295810358705651713, 4 consth 1 200000000000000001";
    assert_eq!(table(&format!("{wide}, 5 eq 2 3 4, 6 output 5 out")), [1]);
}

#[test]
fn arrays_are_read_and_written_on_all_inputs() {
    let head = "1 sort bitvec 2, 2 sort array 1 1, 3 input 2, 4 input 1, 5 input 1";
    let (reads, writes) = (
        table(&format!("{head}, 6 read 1 3 4, 7 output 6 out")),
        table(&format!("{head}, 6 write 2 3 4 5, 7 output 6 out")),
    );
    for inputs in 0..1 << 12 {
        let (array, shift, element) = (inputs & 255, 2 * (inputs >> 8 & 3), inputs >> 10);
        assert_eq!(reads[inputs as usize], array >> shift & 3);
        assert_eq!(writes[inputs as usize], array & !(3 << shift) | element << shift);
    }
}

#[test]
fn states_constraints_and_the_order_of_properties() {
    let answers = |text: &str| {
        oracle::answers(&read(&format!("1 sort bitvec 1, 2 zero 1, 3 state 1, {text}")).unwrap())
    };
    assert_eq!(
        answers("4 init 1 3 2, 5 next 1 3 3, 6 justice 1 -3, 7 bad 3, 8 output -3"),
        [true, false]
    );
    assert_eq!(answers("4 init 1 3 2, 5 bad 3"), [false], "a state without `next` is free");
    assert_eq!(answers("4 next 1 3 2, 5 bad 3, 6 justice 1 3"), [false, true]);
    assert_eq!(answers("4 constraint -3, 5 bad 3"), [true]);
    assert_eq!(answers("4 next 1 3 3, 5 fair 3, 6 justice 1 -3, 7 justice 0"), [true, false]);
    assert_eq!(answers("4 output 2, 5 output 3"), [true, false]);
    let filled = "4 sort array 1 1, 5 state 4, 6 init 4 5 3, 7 next 4 5 5, 8 next 1 3 3, 9 input 1, 10 read 1 5 9";
    assert_eq!(answers(&format!("{filled}, 11 neq 1 10 3, 12 bad 11, 13 bad 10")), [true, false]);
}

#[test]
fn a_witness_lists_what_the_file_leaves_open() {
    let text = "1 sort bitvec 1, 2 sort bitvec 2, 3 sort array 1 2, 4 zero 1, 5 state 1 set, 6 init 1 5 4, 7 state 3 mem, \
                8 next 3 7 7, 9 input 2, 10 justice 1 5, 11 bad 4, 12 bad 5";
    let design = read(text).unwrap();
    let high = [design.system.latches()[2], design.system.inputs()[0]];
    let witness = |position, cycles| {
        design.question(position).btor2_witness(cycles, |_, bit| high.contains(&bit))
    };
    let first = "#0\n1 [0] 10 mem#0\n1 [1] 00 mem#0\n@0\n0 01\n";
    assert_eq!(witness(1, 2), format!("sat\nb1\n{first}#1\n0 0 set#1\n@1\n0 01\n.\n"));
    assert_eq!(witness(2, 1), format!("sat\nj0\n{first}.\n"));
}

#[test]
fn faults_are_placed() {
    for (text, message) in [
        ("4 addd 1 3 3", "did you mean `add`"),
        ("3 input 1", "used twice"),
        ("0 input 1", "positive"),
        ("4 input 3", "as a sort"),
        ("4 not 2 5", "as a value"),
        ("4 not 1 3", "for the result, expected the sort `bitvec 1`, found `bitvec 2`"),
        ("4 bad 3", "expected the sort `bitvec 1`"),
        ("4 iff 2 3 3", "expected the sort `bitvec 1`"),
        ("4 slice 1 3 2 2", "no bits 2 down to 2"),
        ("4 slice 1 3 0 1", "no bits 0 down to 1"),
        ("4 const 2 1", "2 binary digits"),
        ("4 constd 2 4", "does not fit"),
        ("4 consth 2 g", "no digit"),
        ("4 constd 2 -", "no digits"),
        ("4 add 2 3", "the end of the line"),
        ("4 not 2 3 two names", "one word"),
        ("4 read 2 3 3", "expected an array"),
        ("4 sort bitvec 0", "positive width"),
        ("4 input 2, 5 next 2 4 3", "not a state"),
        ("4 next 2 3 3, 5 next 2 3 3", "second `next`"),
        ("4 sort array 1 1, 5 input 4, 6 eq 1 5 -5", "cannot be negated"),
        ("4 sort array 1 2, 5 state 4, 6 next 4 5 3", "expected the sort `array"),
        ("4 sort array 1 1, 5 zero 4", "for the result"),
    ] {
        let error =
            read(&format!("1 sort bitvec 1, 2 sort bitvec 2, 3 state 2, {text}")).unwrap_err();
        assert!(error.to_string().contains(message), "{text}: {error}");
        assert_eq!(error.line(), Some(3 + text.split(", ").count()), "{text}");
    }
    assert_eq!(
        read("1 sort bitvec 1, 2 state 1, 3 init 1 2 -2, 4 bad 2").unwrap_err().line(),
        Some(2)
    );
    assert!(read("1 sort bitvec 1").unwrap_err().message().contains("nothing to check"));
}

#[test]
fn what_is_too_large_is_refused_before_it_is_built() {
    for text in [
        "1 sort bitvec 65537",
        "1 sort bitvec 32, 2 sort array 1 1",
        "1 sort bitvec 65536, 2 sort array 1 1",
        "1 sort bitvec 8192, 2 input 1, 3 mul 1 2 2",
        "1 sort bitvec 8192, 2 input 1, 3 udiv 1 2 2",
    ] {
        assert_eq!(read(text).unwrap_err().kind(), ReadErrorKind::TooLarge, "{text}");
    }
}

#[test]
fn the_formats_are_told_by_content() {
    let format = |text| crate::read_with("-", text, &ReadOptions::default()).unwrap().format;
    assert_eq!(format("; c\r\n1 sort bitvec 1\r2 input 1\r\n3 bad 2"), Format::Btor2);
    assert_eq!(format("-- c\nMODULE main SPEC TRUE"), Format::Smv);
}
