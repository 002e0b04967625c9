//! InToHyLo and the ANU syntax as their tools write them, and warnings where the tools disagree.

use cpdl_formats::{Entry, Format, ReadErrorKind, ReadOptions, print, read_bytes};

#[track_caller]
fn read(name: &str, text: &str) -> Entry {
    let entries = read_bytes(name, text.as_bytes(), &ReadOptions::default());
    entries.unwrap_or_else(|error| panic!("{error}")).remove(0)
}

fn printed(entry: &Entry) -> String {
    print::problem(&entry.problem).to_string().trim_end().replace("local ", "").replace('\n', " / ")
}

#[track_caller]
fn error(name: &str, text: &str) -> String {
    read_bytes(name, text.as_bytes(), &ReadOptions::default()).expect_err(text).to_string()
}

#[test]
fn the_spellings_of_hylores_are_read() {
    for (text, expected) in [
        ("p3 v p4 ^-p5", "p3 | p4 & ~p5"),
        ("--p1 --> (p2 <--> !p3)", "~~p1 -> (p2 <-> ~p3)"),
        ("[]<>p1 & [ ]< r2 >p1", "[r1]<r1>p1 & [r1]<r2>p1"),
        ("box dia(p1); % a remark\n dia true", "[r1]<r1>p1 / <r1>true"),
        ("(p1)vp2v-p3 v boxp4", "p1 | p2 | ~p3 | [r1]p4"),
        ("[R1]P7 ^ dia p7", "[r1]p7 & <r1>p7"),
        ("v15 v vase", "v15 | vase"),
        ("<r1^->p1 ^ p2", "<r1^->p1 & p2"),
        ("dia N2 ^ n2", "<r1>{n2} & {n2}"),
    ] {
        let entry = read("input", &format!("% title\nbegin {text} end"));
        assert_eq!((entry.format, printed(&entry)), (Format::InToHyLo, expected.to_owned()));
        assert_eq!(entry.warnings, [], "{text}");
    }
    assert_eq!(printed(&read("input", "BEGIN p1 END")), "p1");
}

#[test]
fn universal_modalities_range_over_one_more_program() {
    let entry = read("a.intohylo", "A p1 & E<r2>p2; n1:p3 | @n1 p4");
    assert_eq!(
        printed(&entry).replace("\"any world\"", "U"),
        "[U]p1 & <U><r2>p2 / <U>({n1} & p3) | <U>({n1} & p4) / \
         frame U: reflexive symmetric transitive / inclusion r2 <= U / <U>{n1}"
    );
    assert!(error("a.intohylo", "down(x1 dia x1)").contains("binder `down`"));
}

#[test]
fn where_tools_disagree_the_plain_reading_stays_with_a_warning() {
    for (name, text, expected, words) in [
        (
            "a.intohylo",
            "N4 & p1",
            "N4 & p1",
            "`N4` is read as a proposition; HyLoRes reads it as a nominal",
        ),
        ("a.intohylo", "x2", "x2", "`x2` is read as a proposition; HyLoRes reads it as a variable"),
        ("a.intohylo", "Ep2", "Ep2", "`E p2`, with a universal modality"),
        ("a.intohylo", "diap1vp3", "diap1vp3", "`dia p1 v p3`"),
        ("a.intohylo", "p2 | P2", "p2 | P2", "`P2` is read as another name than `p2`"),
        ("a.intohylo", "p2 | p02", "p2 | p02", "`p02` is read as another name than `p2`"),
        ("a.intohylo", "[r1]<R1>v", "[r1]<R1>v", "`R1` is read as another name than `r1`"),
        ("a.intohylo", "a -> b & c -> d", "a -> b & c -> d", "to the left"),
        ("a.intohylo", "a <-> b -> c", "a <-> b -> c", "in HyLoRes `<->` has precedence"),
        ("a.pdl", "[a]T", "[a]T", "`T` is read as a proposition; PPDL reads it as true"),
        ("a.pdl", "<?F>p", "<F?>p", "PPDL reads it as false"),
        ("a.pdl", "false", "false", "reads it as a proposition"),
    ] {
        let text = format!("# title\n{text}");
        let entry = read(name, &text);
        let [warning] = &entry.warnings[..] else { panic!("{text}: {:?}", entry.warnings) };
        assert_eq!((printed(&entry), warning.line), (expected.to_owned(), Some(2)));
        assert!(warning.message.contains(words), "{warning}");
        let mut strict = ReadOptions::default();
        strict.strict = true;
        let refusal = read_bytes(name, text.as_bytes(), &strict).unwrap_err();
        assert_eq!(refusal.kind(), ReadErrorKind::Strict);
    }
}

#[test]
fn ordinary_files_have_no_warning() {
    for (name, text) in [
        ("a.intohylo", "begin P1 & v1 & v & <r1>r1 -> (apple -> p2); a <-> b <-> c end"),
        ("a.pdl", "[*U;?True]U => False"),
        ("a.cpdl", "n1 -> T -> P1 & p1"),
    ] {
        assert_eq!(read(name, text).warnings, []);
    }
}

#[test]
fn the_dialect_of_ppdl_is_read() {
    for (text, expected) in [
        ("[a U *b;c]F", "[a + b*;c]false"),
        ("<?p | q => r;a U ?~p & T>s", "<(p | q -> r)?;a + (~p & true)?>s"),
        ("[a']p'' & p'1", "[\"a'\"]\"p''\" & \"p'1\""),
    ] {
        let entry = read("input.pdl", text);
        assert_eq!((printed(&entry), entry.warnings), (expected.to_owned(), vec![]));
    }
    assert_eq!(read("input", "<a U b>p").format, Format::Pdl);
    assert!(error("a.pdl", "<a || b>p").contains("parallel composition"));
}

#[test]
fn a_fault_is_reported_from_the_reading_that_got_further() {
    assert!(error("a.intohylo", "begin p1 v\n(p2 ^ ) end").starts_with("a.intohylo:2:7:"));
    assert!(error("a.intohylo", "begin v & (p2 & ) end").starts_with("a.intohylo:1:17:"));
}

#[test]
fn begin_without_end_is_cut_off() {
    for text in ["begin p1", "begin p1;\n", "begin p1 v p2 % end"] {
        assert!(error("a.intohylo", text).contains("cut off"));
    }
}
