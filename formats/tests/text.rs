//! The formula formats: what is read, and that printing it gives it back.

use cpdl_formats::{
    Constraint, Format, FormulaNode, Logic, ReadErrorKind, ReadOptions, parse, print, read_bytes,
};

fn printed(text: &str) -> String {
    let once = print::problem(&parse(text).unwrap()).to_string();
    assert_eq!(print::problem(&parse(&once).unwrap()).to_string(), once);
    once.trim_end().to_owned()
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> (Format, String) {
    let entries = read_bytes(name, bytes.as_ref(), &ReadOptions::default()).unwrap();
    let texts = entries.iter().map(|entry| print::problem(&entry.problem).to_string());
    (entries[0].format, texts.collect::<String>().trim_end().to_owned())
}

#[test]
fn only_needed_parentheses_are_printed() {
    for (written, expected) in [
        ("((~p) & q) | (r & s)", "~p & q | r & s"),
        ("~(p & (q | r))", "~(p & (q | r))"),
        ("p -> (q -> r)", "p -> q -> r"),
        ("(p -> q) -> r", "(p -> q) -> r"),
        ("((p | q) -> r) <-> s", "p | q -> r <-> s"),
        ("p <-> (q <-> r)", "p <-> (q <-> r)"),
        ("([a]p) & <b>(~q)", "[a]p & <b>~q"),
        ("[(a;b)+((c*)^-)]p", "[a;b + c*^-]p"),
        ("[a;(b+c);(d;e)*]p", "[a;(b + c);(d;e)*]p"),
        ("<a^->p", "<a^->p"),
        ("<((p)?;a)*;((p&q))?;(~p)?;TRUE?>$false", "<(p?;a)*;(p & q)?;(~p)?;true?>false"),
        ("[(([(p)?](q))?);(a)?]p", "[([p?]q)?;a?]p"),
        ("¬p ∧ ⊤ ∨ ⊥ → ⟨a⁻ ∪ b⁻¹⟩q ↔ r", "~p & true | false -> <a^- + b^->q <-> r"),
        ("!p && q || r => s <=> t", "~p & q | r -> s <-> t"),
        (r#""true" & "a ""b""" & "p" & “local”"#, r#""true" & "a ""b""" & p & "local""#),
        ("[global;U;1]日本 & e\u{301}", "[\"global\";U;1]日本 & é"),
    ] {
        assert_eq!(printed(written), format!("local {expected}"));
    }
}

#[test]
fn every_statement_is_printed_as_written() {
    let text = "automaton Up { start 0; accept 1; 0 a^- 0; 0 a 1; 0 r 1 }
inclusion a^-;r <= r
inclusion back: true? + a <= r^-
frame k: reflexive transitive
frame mind: b: serial symmetric euclidean
inclusion Up <= r
global safe: p -> [a*]q
local <a>(p & [Up]~p)
prove [k]p -> [k][k]p";
    assert_eq!(printed(text), text);
    let problem = parse(&text.replace('\n', "\r\n")).unwrap();
    let lines: Vec<_> = problem.statements().iter().map(|s| s.line.unwrap()).collect();
    assert_eq!(lines, [2, 3, 4, 5, 6, 7, 8, 9]);
}

#[test]
fn an_automaton_may_follow_its_use() {
    assert_eq!(
        printed("local <A>p automaton A {\n start s\n accept s, t\n s a t\n}"),
        "automaton A { start 0; accept 0 1; 0 a 1 }\nlocal <A>p"
    );
}

#[test]
fn frames_mean_their_inclusions() {
    let problem = parse("frame a: serial reflexive symmetric transitive euclidean").unwrap();
    let show = |constraint| print::constraint(problem.syntax(), constraint).to_string();
    assert_eq!(
        problem.constraints().map(show).collect::<Vec<_>>().join(", "),
        "global <a>true, inclusion true? <= a, inclusion a^- <= a, inclusion a;a <= a, \
         inclusion a^-;a <= a"
    );
}

#[test]
fn a_logic_frames_every_program() {
    let mut options = ReadOptions::default();
    options.logic = Some("kd45".parse().unwrap());
    let entries = read_bytes("x", b"[a]<b>p", &options).unwrap();
    assert_eq!(
        print::problem(&entries[0].problem).to_string(),
        "local [a]<b>p\nframe a: serial transitive euclidean\nframe b: serial transitive euclidean\n"
    );
    for (alias, name) in [("T", "KT"), ("B", "KTB"), ("D4", "KD4"), ("KT5", "S5"), ("K", "K")] {
        assert_eq!(alias.parse::<Logic>().unwrap().to_string(), name);
    }
    for wrong in ["", "S3", "K44", "GL", "4"] {
        assert!(wrong.parse::<Logic>().is_err(), "{wrong}");
    }
}

#[test]
fn chains_are_flat_however_they_are_bracketed() {
    let n = 100_000;
    let left = format!("{}p{}", "(".repeat(n), " & q)".repeat(n));
    let right = format!("{}p{}", "(q & ".repeat(n), ")".repeat(n));
    for text in [left, right] {
        let problem = parse(&text).unwrap();
        let Some(Constraint::Local(root)) = problem.constraints().next() else { panic!() };
        assert!(matches!(&problem.syntax()[root], FormulaNode::And(all) if all.len() == n + 1));
        assert_eq!(problem.syntax().formulas().len(), 3);
    }
}

#[test]
fn depth_needs_no_stack() {
    let n = 100_000;
    for (open, core, close) in [("~[a]", "p", ""), ("p & (q | ", "r", ")"), ("<(", "~p", ")?>q")] {
        let text = format!("local {}{core}{}", open.repeat(n), close.repeat(n));
        assert!(printed(&text) == text);
    }
    let text = format!("local [{}a{}]p", "(a;".repeat(n), ")*".repeat(n));
    assert!(printed(&text) == text);
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for start in ["", "["] {
        let error = parse(&(start.to_owned() + &"(".repeat(5_000_001))).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::TooLarge);
    }
}

#[test]
fn formats_are_told_by_content() {
    for (text, format, expected) in [
        (
            "begin\n[r1]v15 | local; <r2>true;\nend",
            Format::InToHyLo,
            "local [r1]v15 | \"local\"\nlocal <r2>true",
        ),
        ("p; q", Format::InToHyLo, "local p\nlocal q"),
        ("p & q end", Format::InToHyLo, "local p & q"),
        ("begin & end", Format::Cpdl, "local begin & end"),
        ("[*(?~p;a) + *?True;b]p => False", Format::Pdl, "local [((~p)?;a)* + true?*;b]p -> false"),
        ("<a*;p?>q", Format::Cpdl, "local <a*;p?>q"),
        (
            "a \"title\nbegin\n1: box p v\n dia q\n2: v1\nend\n",
            Format::Lwb,
            "prove [r1]p | <r1>q\nprove v1",
        ),
    ] {
        assert_eq!(read("input", text), (format, expected.to_owned()));
    }
    assert_eq!(read("A.PDL.gz", "p").0, Format::Pdl);
}

#[test]
fn an_index_parses_only_its_formula() {
    let text = b"title\nbegin\n1: (((\n7: p\nend";
    let mut options = ReadOptions::default();
    assert_eq!(read_bytes("f", text, &options).unwrap_err().line(), Some(3));
    options.index = Some(7);
    assert_eq!(read_bytes("f", text, &options).unwrap()[0].name, "f:7");
    options.index = Some(2);
    assert_eq!(read_bytes("f", text, &options).unwrap_err().kind(), ReadErrorKind::Options);
}

#[test]
fn encodings_do_not_change_the_problem() {
    let text = "# é\r\nglobal ¬café\r# x\rlocal\u{a0}œuf\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{text}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut gzip, text.as_bytes()).unwrap();
    let variants: [Vec<u8>; 9] = [
        marked.clone().into(),
        text.replace('é', "e\u{301}").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| if c == 'œ' { 0x9c } else { c as u8 }).collect(),
        gzip.finish().unwrap(),
    ];
    for bytes in variants {
        assert_eq!(read("input", bytes).1, "global ~café\nlocal œuf");
    }
}

#[test]
fn a_mixture_of_encodings_is_refused() {
    let bytes = b"local caf\xc3\xa9\nlocal ~caf\xe9";
    let error = read_bytes("f", bytes, &ReadOptions::default()).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2), Some(11)));
}

#[test]
fn no_prefix_of_a_file_panics() {
    let text = "automaton \"Ü\" { start 0; accept 1; 0 a⁻ 1 } frame l: k: serial # é\n\
                inclusion (Ü;true?)* ⊆ r^- prove x: ⟨(“p” –> $true)?⟩[a^−]q";
    assert!(parse(text).is_ok());
    for format in [Format::Cpdl, Format::InToHyLo, Format::Lwb, Format::Pdl] {
        let mut options = ReadOptions::default();
        options.format = Some(format);
        for cut in 0..text.len() {
            for part in [&text.as_bytes()[..cut], &text.as_bytes()[cut..]] {
                if let Err(error) = read_bytes("f", part, &options) {
                    assert!(error.line().is_some(), "{error}");
                }
            }
        }
    }
}
