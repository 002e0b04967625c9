//! The reader of circuits.

use std::io::Write;

use cpdl_formats::{Entry, Format, ReadError, ReadErrorKind, ReadOptions};
use cpdl_formats::{parse, print, read_bytes};

const ASCII: &[u8] = b"aag 6 1 3 1 2 1 1\n2\n4 10\n6 13 1\n8 0 8\n4\n12\n3\n10 5 2\n12 10 7\n\
    i0 go\nl1 a[0]\nb0 alarm\nc0 calm\nc\nanything \xff\n";
const BINARY: &[u8] = b"aig 6 1 3 1 2 1 1\n10\n13 1\n0 8\n4\n12\n3\n\x05\x03\x02\x03\
    i0 go\nl1 a[0]\nb0 alarm\nc0 calm\nc\nanything \xff\n";
const TRANSLATION: &str = r#"global g10 <-> ~l0 & go
global g12 <-> g10 & ~"a[0]"
global g10 -> [step]l0
global ~g10 -> [step]~l0
global ~g12 -> [step]"a[0]"
global g12 -> [step]~"a[0]"
global false -> [step]l2
global true -> [step]~l2
global calm: ~go
prove alarm: ~l0 & "a[0]" -> [step*]~g12
"#;

fn read(bytes: &[u8]) -> Result<Vec<Entry>, ReadError> {
    read_bytes("c.aig", bytes, &ReadOptions::default())
}

fn text(entry: &Entry) -> String {
    print::problem(&entry.problem).to_string()
}

#[test]
fn both_formats_have_the_documented_translation() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(BINARY).unwrap();
    let lines: Vec<&[u8]> = ASCII.split(|&byte| byte == b'\n').collect();
    let from_editor = [b"\xef\xbb\xbf".to_vec(), lines.join(&b"\r\n"[..])].concat();
    for bytes in [ASCII, BINARY, &gzip.finish().unwrap(), &from_editor] {
        let entries = read_bytes("unnamed", bytes, &ReadOptions::default()).unwrap();
        let [entry] = &entries[..] else { panic!("outputs are no properties beside bad states") };
        assert_eq!((entry.format, entry.index), (Format::Aiger, None));
        assert_eq!(text(entry), TRANSLATION);
        let (circuit, syntax) = (entry.circuit.as_ref().unwrap(), entry.problem.syntax());
        let atoms = circuit.inputs.iter().chain(&circuit.latches);
        assert!(atoms.map(|&atom| &syntax[atom]).eq(["go", "l0", "a[0]", "l2"]));
        assert_eq!(circuit.bad, Some((syntax.find_atom("g12").unwrap(), true)));
    }
}

#[test]
fn lines_may_end_in_a_bare_carriage_return() {
    let bytes: Vec<u8> = ASCII.iter().map(|&b| if b == b'\n' { b'\r' } else { b }).collect();
    assert_eq!(text(&read(&bytes).unwrap()[0]), TRANSLATION);
}

#[test]
fn justice_comes_after_the_bad_states_and_takes_in_the_fairness() {
    let bytes = b"aag 3 1 2 1 0 1 0 2 1\n2\n4 2 4\n6 4 5\n0\n6\n2\n0\n4\n7\n3\nj0 served\n";
    let claims: Vec<String> = read(bytes).unwrap().iter().map(text).collect();
    let expected = [
        "prove (l1 <-> ~l0) -> [step*]~l1",
        "prove served: (l1 <-> ~l0) -> ~[step*](<step;step*>l0 & <step;step*>~l1 & <step;step*>~i0)",
        "prove (l1 <-> ~l0) -> ~[step*]<step;step*>~i0",
    ];
    let last = |claim: &String| parse(claim.lines().last().unwrap()).unwrap();
    let printed = |problem| print::problem(&problem).to_string();
    let expected = expected.map(|claim| printed(parse(claim).unwrap()));
    assert_eq!(claims.iter().map(last).map(printed).collect::<Vec<_>>(), expected);
}

#[test]
fn a_depth_counts_cycles() {
    let mut options = ReadOptions::default();
    options.depth = Some(3);
    let entries = read_bytes("c.aag", b"aag 1 1 0 1 0\n2\n2\n", &options).unwrap();
    assert_eq!(text(&entries[0]), "prove true -> ~i0 & [step](~i0 & [step]~i0)\n");
}

#[test]
fn binary_numbers_may_take_several_bytes() {
    let entries = read(b"aig 201 200 0 1 1\n402\n\x02\x8e\x03").unwrap();
    assert!(text(&entries[0]).starts_with("global g402 <-> i199 & i0\n"));
}

#[test]
fn ascii_gates_come_in_any_order_and_variables_may_be_unused() {
    let entries = read(b"aag 2000000000 1 0 1 2\n8\n5\n4 4000000000 8\n4000000000 9 1\n").unwrap();
    let expected = "global g4 <-> g4000000000 & i0\nglobal g4000000000 <-> ~i0 & true\n\
        prove true -> [step*]g4\n";
    assert_eq!(text(&entries[0]), expected);
}

#[test]
fn each_property_is_a_problem() {
    let bytes = b"aag 1 1 0 3 0\n2\n2\n3\n1\n";
    let entries = read(bytes).unwrap();
    assert!(entries.iter().map(|e| &e.name).eq(["c.aig:1", "c.aig:2", "c.aig:3"]));
    let claims = ["~i0", "i0", "false"].map(|safe| format!("prove true -> [step*]{safe}\n"));
    assert!(entries.iter().map(text).eq(claims.clone()));
    let mut options = ReadOptions::default();
    options.index = Some(2);
    let [second] = &read_bytes("c.aag", bytes, &options).unwrap()[..] else { panic!("not one") };
    assert_eq!((&text(second), second.circuit.as_ref().unwrap().property), (&claims[1], 1));
    for missing in [0, 4] {
        options.index = Some(missing);
        let error = read_bytes("c.aag", bytes, &options).unwrap_err();
        assert!(error.message().ends_with("the numbers run from 1 to 3"));
    }
}

#[test]
fn odd_and_clashing_symbols_stay_distinct_after_printing() {
    let symbols: [&[u8]; 14] = [
        b"x",
        b"x",
        b"x_i1",
        b"i4",
        b" ",
        b"g30",
        b"g30_",
        "\u{e9}".as_bytes(),
        "e\u{301}".as_bytes(),
        b"a\rb",
        b"a\xffb",
        b"true",
        b"say \"no\" # now",
        "\u{201c}a\u{2028}b".as_bytes(),
    ];
    let mut bytes = b"aig 15 14 0 1 1\n30\n\x02\x02".to_vec();
    let mut all = Vec::new();
    for (position, symbol) in symbols.into_iter().enumerate() {
        bytes.extend([format!("i{position} ").as_bytes(), symbol, b"\n"].concat());
    }
    let entries = read(&bytes).unwrap();
    let syntax = entries[0].problem.syntax();
    all.extend(syntax.atoms().map(|atom| &syntax[atom]));
    assert_eq!(all[..7], ["x", "x_i1_", "x_i1", "i4", "i4_", "g30", "g30_"]);
    assert_eq!((all.len(), all[14]), (15, "g30__"));
    let printed: Vec<String> = all.iter().map(|name| print::name(name).to_string()).collect();
    let again = parse(&format!("local {}", printed.join(" & "))).unwrap();
    assert!(again.syntax().atoms().map(|atom| &again.syntax()[atom]).eq(all));
}

#[test]
fn faults_are_named_with_their_place() {
    let cases: [(&[u8], Option<usize>, &str); 25] = [
        (b"", Some(1), "cut off: expected the header"),
        (b"p & q\n", Some(1), "expected the header"),
        (b"aag 1 1 0 1\n", Some(1), "expected the header"),
        (b"aag 1 1 0 0 0 0 0 1\n2\n2\n3\n", Some(5), "expected a literal of a justice property"),
        (b"aag 1 1 0 0 0 0 0 1\n2\nx\n", Some(3), "the number of a justice property's literals"),
        (b"aag 2 0 2 1 0\n2 2 4\n4 4 3\n2\n", Some(2), "the reset of latch 2 depends on itself"),
        (b"aig 2 0 1 1 1\n2 4\n2\n\x02\x01", Some(2), "the reset of latch 2 depends on itself"),
        (b"aig 3000000000 0 0 1 3000000000\n", Some(1), "promises 3000000000"),
        (b"aig 9000000000 0 0 1 9000000000\n", Some(1), "32 bits"),
        (b"aig 2 1 0 1 0\n2\n", Some(1), "M must be equal to"),
        (b"aag 1 1 0 0 0\n2\n", Some(1), "no bad state and no output"),
        (b"aag 1 1 0 4000000000 0\n2\n", Some(3), "cut off"),
        (b"aag 1 1 0 1 0\n3\n2\n", Some(2), "literal 3 is a negation"),
        (b"aag 1 1 0 1 0\n0\n2\n", Some(2), "literal 0 is a constant"),
        (b"aag 2 2 0 1 0\n2\n2\n2\n", Some(3), "defined twice"),
        (b"aag 1 1 0 1 0\n2\n4\n", Some(3), "past the header's largest variable"),
        (b"aag 2 1 0 1 0\n2\n5\n", Some(3), "literal 5 is no input, latch or gate"),
        (b"aag 3 1 1 1 0\n2\n4 2 6\n4\n", Some(3), "literal 6 is no input, latch or gate"),
        (b"aag 3 1 0 1 2\n2\n4\n4 6 2\n6 5 2\n", Some(4), "gate 4 depends on itself"),
        (b"aag 1 1 0 1 0\n2\n2\n4 2 2\n", Some(4), "expected a symbol"),
        (b"aag 1 1 0 1 0\n2\n2\nl0 x\n", Some(4), "no such signal"),
        (b"aag 1 1 0 1 0\n2\n2\ni0 x\ni0 y\n", Some(5), "two symbols"),
        (b"aig 2 1 0 1 1\n4\n\x00\x00", None, "at byte 17: gate 4 depends on itself"),
        (b"aig 2 1 0 1 1\n4\n\x02\x03", None, "at byte 17: gate 4 has an operand below 0"),
        (b"aig 2 1 0 1 1\n4\n\xff\xff\xff\xff\x7f\x00", None, "more than 32 bits"),
    ];
    for (bytes, line, cause) in cases {
        let error = read(bytes).unwrap_err();
        assert!(error.line() == line && error.message().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_file_cut_off_before_its_symbols_is_refused() {
    for bytes in [ASCII, BINARY] {
        let symbols = bytes.windows(2).position(|two| two == b"i0").unwrap();
        for length in 0..symbols {
            assert!(read(&bytes[..length]).unwrap_err().message().contains("cut off"));
        }
    }
}

#[test]
fn many_properties_of_a_large_circuit_are_taken_one_at_a_time() {
    let bytes = format!("aig 3000 3000 0 3000 0\n{}", "2\n".repeat(3000));
    assert_eq!(read(bytes.as_bytes()).unwrap_err().kind(), ReadErrorKind::TooLarge);
    let mut options = ReadOptions::default();
    options.index = Some(3000);
    assert_eq!(read_bytes("c.aig", bytes.as_bytes(), &options).unwrap().len(), 1);
}

#[test]
fn a_circuit_under_another_extension_is_pointed_out() {
    let error = read_bytes("c.cpdl", BINARY, &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().contains("try `--format aiger`"), "{error}");
}

#[test]
fn of_the_extensions_of_abc_only_the_name_is_passed_over() {
    let circuit =
        |tail: &[u8]| read(&[b"aig 2 1 0 1 1\n4\n\x01\x01cn\0\0\0\x03a\n\0", tail].concat());
    assert_eq!(text(&circuit(b"\nremark").unwrap()[0]).lines().count(), 2);
    let error = circuit(b"c\0\0\0\x04\0\0\0\x01\n").unwrap_err();
    assert!(error.message().contains("extension `c`"), "{error}");
}
