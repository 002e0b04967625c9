//! Facts that the specifications state or imply.

use super::line::MANY;
use super::*;
use crate::owl::terms::vocabulary::{OWL, RDF, XSD};

fn iri(name: &str) -> String {
    match name {
        "real" | "rational" => [OWL, name].concat(),
        "PlainLiteral" | "langString" | "XMLLiteral" | "langRange" => [RDF, name].concat(),
        _ => [XSD, name].concat(),
    }
}

/// Reads `datatype:text`, or `@language:text`.
fn parse(literal: &str) -> Result<Value, String> {
    match literal.split_once(':').unwrap() {
        (tag, text) if tag.starts_with('@') => Value::plain(text, Some(&tag[1..])),
        (name, text) => Datatype::named(&iri(name)).unwrap().value(text),
    }
}

/// Reads `datatype; facet literal; …`.
fn restrict(text: &str) -> Result<Restriction, String> {
    let mut parts = text.split("; ");
    let mut restriction = Restriction::from(Datatype::named(&iri(parts.next().unwrap())).unwrap());
    for (facet, literal) in parts.map(|part| part.split_once(' ').unwrap()) {
        restriction.narrow(Facet::named(&iri(facet)).unwrap(), &parse(literal)?)?;
    }
    Ok(restriction)
}

/// How many values the first restriction has that the others lack.
fn size(texts: &[&str]) -> u64 {
    let all: Vec<_> = texts.iter().map(|text| restrict(text).unwrap()).collect();
    let regions = Regions::new(&all.iter().collect::<Vec<_>>()).unwrap();
    let is_free = |region: &usize| !regions.runs[1..].concat().iter().any(|r| r.contains(region));
    let own = regions.runs[0].iter().cloned().flatten().filter(is_free);
    own.map(|region| regions.sizes[region]).fold(0, u64::saturating_add)
}

fn has(text: &str, literal: &str) -> bool {
    let regions = Regions::new(&[&restrict(text).unwrap()]).unwrap();
    let region = regions.of(&parse(literal).unwrap());
    regions.runs[0].iter().any(|run| run.contains(&region))
}

#[test]
fn literals_are_equal_exactly_if_their_values_are() {
    let groups: &[&[&str]] = &[
        &["integer:1", "byte:+01", "decimal:1.0", "decimal:1.", "rational:2/2", "int: 1\n"],
        &["decimal:-.5", "rational:-1/2"],
        &["integer:0", "nonPositiveInteger:-0"],
        &["float:1", "float:10e-1", "float:1.00000001"],
        &["double:1"],
        &["double:1.00000001"],
        &["float:0", "float:+0.0", "float:1e-60"],
        &["float:-0"],
        &["float:INF", "float:+INF", "float:1e39"],
        &["float:NaN", "float:NaN"],
        &["double:NaN"],
        &["boolean:1", "boolean:true"],
        &["string:1", "token:1", "NMTOKEN:1"],
        &["string: 1"],
        &["anyURI:1"],
        &["@en-GB:1", "@en-gb:1"],
        &["@en:1"],
        &["hexBinary:0aFF", "hexBinary:0Aff"],
        &["base64Binary:Cv8=", "base64Binary:C v 8 ="],
        &["dateTime:1999-12-31T24:00:00Z", "dateTimeStamp:2000-01-01T00:00:00.000-00:00"],
        &["dateTime:2000-01-01T01:00:00+01:00"],
        &["dateTime:2000-01-01T00:00:00"],
        &["dateTime:-0001-12-31T24:00:00", "dateTime:0000-01-01T00:00:00"],
        &["dateTime:123456399-12-31T24:00:00", "dateTime:123456400-01-01T00:00:00"],
    ];
    let all = groups.iter().enumerate().flat_map(|(at, group)| group.iter().map(move |l| (at, l)));
    for (group, literal) in all.clone() {
        for (other_group, other) in all.clone() {
            let is_equal = parse(literal).unwrap() == parse(other).unwrap();
            assert_eq!(is_equal, group == other_group, "{literal} and {other}");
        }
    }
}

#[test]
fn other_lexical_forms_are_refused() {
    let literals = "integer:|integer:1.0|integer:1_0|integer:+-1|byte:128|unsignedLong:-1|\
        positiveInteger:0|decimal:.|decimal:1e1|decimal:1.2.3|rational:1/0|rational:1/-2|rational:1|\
        real:1|float:inf|float:-NaN|double:1e|double:0x1|boolean:True|hexBinary:0|base64Binary:Cv9=|\
        base64Binary:Cg==Cg==|token: a|token:a  b|language:abcdefghi|Name:1a|NCName:a:b|NMTOKEN:|\
        normalizedString:\t|string:\0|dateTime:2001-02-29T00:00:00|dateTime:1900-02-29T00:00:00|\
        dateTime:2001-01-01|dateTime:01-01-01T00:00:00|dateTime:02001-01-01T00:00:00|\
        dateTime:2001-01-01T24:00:01|dateTime:2001-01-01T00:00:60|dateTime:2001-01-01T00:00:00.|\
        dateTime:2001-01-01T00:00:00+14:01|dateTimeStamp:2001-01-01T00:00:00";
    for literal in literals.split('|') {
        assert!(parse(literal).is_err(), "{literal}");
    }
    assert!(parse(&format!("integer:{}", "9".repeat(1001))).unwrap_err().contains("1000"));
}

#[test]
fn restrictions_have_their_exact_sizes() {
    let noon = "dateTime:2000-01-01T12:00:00";
    let cases: &[(&[&str], u64)] = &[
        (&["byte"], 256),
        (&["byte", "unsignedInt"], 128),
        (&["nonNegativeInteger", "positiveInteger"], 1),
        (&["integer; minExclusive decimal:-1.5; maxInclusive rational:7/3"], 4),
        (&["decimal; minInclusive int:1; maxInclusive int:1"], 1),
        (&["decimal; minInclusive rational:1/3; maxInclusive rational:1/3"], 0),
        (&["real; minInclusive rational:1/3; maxInclusive rational:1/3"], 1),
        (&["real; minExclusive int:0; maxExclusive int:1", "rational"], MANY),
        (&["integer", "decimal"], 0),
        (&["boolean"], 2),
        (&["float"], (1 << 32) - (1 << 24) + 3),
        (&["float", "float; minInclusive float:-INF"], 1),
        (&["float; minInclusive float:0; maxInclusive float:-0"], 2),
        (&["float; minExclusive float:-0; maxExclusive float:1.401298464324817e-45"], 0),
        (&["double; minExclusive double:1; maxInclusive double:1.0000000000000004"], 2),
        (&["double; maxInclusive double:NaN"], 0),
        (&["double; minInclusive double:NaN"], 0),
        (&[&format!("dateTime; minInclusive {noon}; maxInclusive {noon}")], 1),
        (&[&format!("dateTime; minInclusive {noon}Z; maxInclusive {noon}Z")], 1681),
        (&["hexBinary; maxLength int:2"], 1 + 256 + 65536),
        (&["base64Binary; length int:100"], MANY),
        (&["string; length int:0"], 1),
        (&["string; length int:1"], 1_112_061),
        (&["PlainLiteral; length int:0"], MANY),
        (&["string; pattern string:[a-c]{1,2}|x"], 13),
        (&["anyURI; pattern string:(ab)*; minLength int:3; maxLength int:1001"], 499),
        (&["string; pattern string:a*b*; length int:9"], 10),
        (&["string; pattern string:a*; maxLength long:4000000000"], 4_000_000_001),
        (&["string; pattern string:(aa)*; maxLength int:2147483647"], 1 << 30),
        (&["string; pattern string:(aa)*; maxLength long:9223372036854775807"], 1 << 62),
        (&["string; pattern string:a*b*; minLength int:1000000; maxLength int:1000001"], 2_000_003),
        (&["date; minInclusive date:2000-02-28; maxInclusive date:2000-02-28"], 1),
        (&["date; minInclusive date:2000-02-28Z; maxInclusive date:2000-02-28Z"], 1),
        (&["date; minInclusive date:2000-02-28+12:00; maxInclusive date:2000-02-28+12:00"], 2),
        (&["date; minExclusive date:2000-02-28; maxExclusive date:2000-03-01"], 1 + 1199),
        (&["time; maxInclusive time:00:00:00"], 1),
        (&["time; minInclusive time:12:00:00Z; maxInclusive time:12:00:00Z"], 1440),
        (&["gYear; minInclusive gYear:2000"], MANY),
        (&["string; pattern string:a{2,5}; minLength int:4"], 2),
        (&["string; pattern string:a+; minLength int:4"], MANY),
        (&["string; pattern string:[0-9]{2}", "string; pattern string:.*[1-9]"], 10),
        (&["language", "NCName"], 0),
        (&["NCName", "Name"], 0),
        (&["Name", "NMTOKEN"], 0),
        (&["NMTOKEN", "token"], 0),
        (&["token", "normalizedString"], 0),
        (&["Name; length int:1", "NCName"], 1),
        (&["PlainLiteral", "string", "PlainLiteral; langRange string:*"], 0),
        (&["PlainLiteral; langRange string:en-GB", "PlainLiteral; langRange string:EN"], 0),
        (&["PlainLiteral; langRange string:en", "PlainLiteral; langRange string:en-GB"], MANY),
        (&["PlainLiteral; langRange string:en; langRange string:de"], 0),
        (&["XMLLiteral", "string"], MANY),
    ];
    for (restrictions, expected) in cases {
        assert_eq!(size(restrictions), *expected, "{restrictions:?}");
    }
}

#[test]
fn a_time_without_a_zone_compares_only_from_fourteen_hours_away() {
    let from_noon = "dateTime; minInclusive dateTime:2000-01-01T12:00:00Z";
    assert!(has(from_noon, "dateTime:2000-01-01T13:00:00+01:00"));
    assert!(!has(from_noon, "dateTime:2000-01-01T13:00:00+01:01"));
    assert!(!has(from_noon, "dateTime:2000-01-02T02:00:00"));
    assert!(has(from_noon, "dateTime:2000-01-02T02:00:00.001"));
    let to_noon = "dateTime; maxInclusive dateTime:2000-01-01T12:00:00";
    assert!(!has(to_noon, "dateTime:1999-12-31T22:00:00Z"));
    assert!(has(to_noon, "dateTime:1999-12-31T21:59:59Z"));
}

#[test]
fn lengths_count_characters_and_languages_match_by_subtag() {
    assert!(has("PlainLiteral; length int:2", "@en:é😀"));
    assert!(has("PlainLiteral; langRange string:de-DE", "@de-de-1996:x"));
    assert!(!has("PlainLiteral; langRange string:de-DE", "@de-deva:x"));
    assert!(!has("PlainLiteral; langRange string:*", "string:x"));
    assert!(!has("string", "@en:x") && !has("string", "anyURI:x") && !has("real", "float:1"));
}

#[test]
fn patterns_are_those_of_xml_schema() {
    for (pattern, yes, no) in [
        ("a|ab", "ab", "abc"),
        ("^a$", "^a$", "a"),
        ("(a|)b?", "", "aa"),
        (".", "é", "\n"),
        (r"\d\D", "٣x", "33"),
        (r"\w", "+", "_"),
        (r"\s\S", " \u{A0}", "\u{A0}a"),
        (r"\i\c", "_-", "-_"),
        (r"\p{Lu}\P{Lu}\p{Sc}\p{Zl}", "Aa$\u{2028}", "AA$\u{2028}"),
        (r"\p{IsGreek}\p{IsLatin-1Supplement}", "λé", "λe"),
        ("[a-z-[aeiou-[u]]]+", "bu", "ba"),
        ("[^a-c-[x]]", "y", "x"),
        (r"[-a][a-][\^\]&~]", "--]", "b-]"),
        ("[+--[+]]", "-", "+"),
        ("a[a-[a]]|b", "b", "aa"),
        ("(ab){2,}", "ababab", "ab"),
    ] {
        let restriction = format!("string; pattern string:{pattern}");
        assert!(has(&restriction, &format!("string:{yes}")), "{pattern} on {yes}");
        assert!(!has(&restriction, &format!("string:{no}")), "{pattern} on {no}");
    }
    let bad =
        r"( ) a** a+? (?:a) a{2,1} a{,1} a{1 [] [^] [a [z-a] [[a]] \b \$ \p{Greek} \p{IsNone} \";
    for pattern in bad.split(' ').chain(["(a{9999}){9999}", ".*a.{30}"]) {
        assert!(restrict(&format!("string; pattern string:{pattern}")).is_err(), "{pattern}");
    }
}

#[test]
fn a_facet_outside_the_facet_space_is_refused() {
    for restriction in [
        "integer; length int:1",
        "integer; pattern string:1",
        "integer; minInclusive float:1",
        "float; minInclusive double:1",
        "boolean; minInclusive boolean:0",
        "string; minInclusive string:a",
        "string; minLength int:-1",
        "string; langRange string:en",
        "hexBinary; pattern string:00",
        "PlainLiteral; langRange string:de-*",
    ] {
        assert!(restrict(restriction).is_err(), "{restriction}");
    }
}
