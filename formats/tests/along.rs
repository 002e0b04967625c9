//! How `along` is read. `solver/tests/liveness.rs` tests what it means.

use cpdl_formats::{ReadOptions, parse, print, read_bytes};

fn printed(text: &str) -> String {
    let printed = print::problem(&parse(text).unwrap()).to_string();
    Vec::from_iter(printed.lines().filter(|line| !line.starts_with('#'))).join("\n")
}

#[test]
fn a_run_is_a_marker_and_a_proposition_for_each_operator() {
    let expected = r#"local "@1.run" & "@1.next1" & [(a;"@1.run"?)*](("@1.next1" -> [a;"@1.run"?]p) & (~"@1.next1" -> [a;"@1.run"?]~p) & <a;"@1.run"?;(a;"@1.run"?)*>true)"#;
    assert_eq!(printed("local along a: X p"), expected);
}

#[test]
fn temporal_operators_bind_tighter_than_connectives() {
    for (bare, bracketed) in [
        ("p & q U r -> s", "(p & (q U r)) -> s"),
        ("~p U G q | F p", "((~p) U (G q)) | (F p)"),
        ("[b]p S q", "([b]p) S q"),
    ] {
        let [bare, bracketed] = [bare, bracketed].map(|f| printed(&format!("prove along a: {f}")));
        assert_eq!(bare, bracketed);
    }
}

#[test]
fn the_statement_keeps_its_own_words() {
    let problem = parse("prove live: along a: # why\n  G(p ->\n F q) global p").unwrap();
    assert_eq!(problem.statements()[0].text.as_deref(), Some("prove live: along a: G(p -> F q)"));
}

#[test]
fn no_name_changes_its_meaning() {
    for text in ["prove along", "prove along: G", "local along & U & do"] {
        assert_eq!(printed(text), text);
    }
    let beside = printed(r#"local along a: "G" local "@1.run" local along a: true"#);
    assert!(beside.starts_with(r#"local "@2.run" & G"#) && beside.contains("@3.run"), "{beside}");
}

#[test]
fn what_the_translation_does_not_cover_is_refused() {
    for (text, message) in [
        ("prove along a: [a](p & G q)", "inside a box"),
        ("prove along a: <(do(a))?>p", "inside a box"),
        ("prove along a: p U q U r", "add parentheses"),
        ("prove along a: U", "expected a formula"),
        ("prove along a: F do(b)", "does not go along `b`"),
        ("prove along a;b: F p", "expected `+` or `:`"),
        ("prove along a: F p global {o} -> p", "beside nominals"),
        ("prove along a + b: F p frame b: transitive", "cannot go along `b`"),
        ("global along a: F p", "expected an operator"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
    let mut options = ReadOptions::default();
    options.logic = Some("S4".parse().unwrap());
    let error = read_bytes("p.cpdl", b"prove along a: F p", &options).unwrap_err();
    assert!(error.to_string().contains("`along`"), "{error}");
}
