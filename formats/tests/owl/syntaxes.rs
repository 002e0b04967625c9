//! The four syntaxes: one ontology in each, malformed files, and deep nesting.

use super::*;

const ZOO: [&str; 4] = [
    include_str!("zoo/zoo.ofn"),
    include_str!("zoo/zoo.owx"),
    include_str!("zoo/zoo.rdf"),
    include_str!("zoo/zoo.ttl"),
];

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

#[test]
fn every_syntax_gives_the_same_problem() {
    let expected = vec![
        "global Cat -> <eats>Fish",
        "global Fish -> [eats^-]~Cow",
        "global Pet <-> Tame & (Cat | Fish)",
        "global ~(Cat & Cow)",
        "global ~(Cat & Fish)",
        "global ~(Cow & Fish)",
        "global Animal <-> Tame | Wild",
        "global ~(Tame & Wild)",
        "global Cow -> [eats]~Animal",
        "global Animal -> <eats>true",
        "global <eats>true -> Animal",
        "global [feeds]Animal",
        "inclusion feeds^- <= eats",
        "inclusion eats^- <= feeds",
        "inclusion eats <= needs",
        "inclusion eats;near <= needs",
        "inclusion needs <= wants",
        "inclusion wants <= needs",
        "inclusion needs;needs <= needs",
        "inclusion near^- <= near",
        "inclusion true? <= near",
    ];
    for text in ZOO {
        let zoo = read(text);
        assert_eq!(sorted(constraints(&zoo)), sorted(constraints(&read(ZOO[0]))));
        assert!(zoo.dropped.is_empty());
        let old = &zoo.problem.version_1_part().unwrap().problem;
        assert_eq!(sorted(constraints_of(old)), sorted(expected.clone()));
        assert_eq!(old.statements().len(), 16);
        let syntax = old.syntax();
        let atoms = syntax.atoms().map(|atom| &syntax[atom][NAMESPACE.len()..]).collect();
        assert_eq!(
            sorted(atoms),
            ["Animal", "Cat", "Cow", "Fish", "Pet", "Tame", "Unused", "Wild"]
        );
        assert_eq!(zoo.labels[&format!("{NAMESPACE}Cat")], "house \"cat\"");
        assert!(zoo.undeclared.is_empty());
    }
}

#[test]
fn statements_have_their_text_and_line() {
    for (text, line) in ZOO.into_iter().zip([8, 13, 16, 11]) {
        let zoo = read(text);
        let first = &zoo.problem.statements()[0];
        assert_eq!(first.text.as_deref(), Some("'house \"cat\"' SubClassOf eats some Fish"));
        assert_eq!(first.line, Some(line));
    }
}

#[test]
fn reading_twice_gives_the_same_order() {
    for text in ZOO {
        let [first, second] = [read(text), read(text)];
        assert_eq!(first.problem.statements(), second.problem.statements());
        assert_eq!(first.dropped, second.dropped);
    }
}

#[test]
fn windows_encodings_are_read() {
    for text in ZOO {
        let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16: Vec<_> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [saved.as_bytes(), &utf16] {
            let zoo = owl::read(bytes, None, &dropping()).unwrap();
            assert_eq!(zoo.problem.statements(), read(text).problem.statements());
        }
    }
}

#[test]
fn a_cut_off_file_is_refused() {
    // Turtle has no closing mark, so a cut between statements cannot be noticed.
    for text in &ZOO[..3] {
        for end in 0..text.trim_end().len() {
            assert!(owl::read_text(&text[..end], None, &dropping()).is_err(), "{}", &text[..end]);
        }
    }
}

#[test]
fn faults_are_named_with_their_line() {
    let cases = [
        (functional("\nSubClassOf(:A)"), "line 2: `SubClassOf` lacks a class expression"),
        (functional("\nSubClassOf(:A :B :C)"), "line 2: `SubClassOf` has too many arguments"),
        (
            functional("\nSubclassOf(:A :B)"),
            "line 2: `SubclassOf` is not part of OWL 2; did you mean `SubClassOf`?",
        ),
        (functional("\nSubClassOf(:A b:B)"), "line 2: the prefix `b:` is not declared"),
        (functional("\nSubClassOf(:A :B#C\n)"), "line 2: `#` follows `:B`"),
        (
            functional("\nSubClassOf(:A \"B\")"),
            "line 2: argument 2 of `SubClassOf` must be a class expression",
        ),
        (functional("SubClassOf(:A :B\nSubClassOf(:B :C)"), "line 2: `SubClassOf` stands inside"),
        (functional("\nObjectUnionOf(:A :B)"), "line 2: expected an axiom, found `ObjectUnionOf`"),
        (functional("") + "\nSubClassOf(:A :B)", "line 2: expected nothing after"),
        (
            owl_xml("\n<SubClassOf><Class IRI='#A'/><DataProperty IRI='#b'/></SubClassOf>"),
            "line 2: argument 2",
        ),
        (owl_xml("\n<SubClassOf><Class/></SubClassOf>"), "line 2: `Class` lacks"),
        (owl_xml("\nSubClassOf(A B)"), "line 2: the text `SubClassOf(A B)` is not allowed"),
        (rdf_xml("<Class>\n</Klass>"), "line 2: malformed XML"),
        (
            rdf_xml("<Class><unionOf><Class/>\n<Class/></unionOf></Class>"),
            "line 2: the enclosing property already",
        ),
        (
            rdf_xml("<Class>\n<rdfs:subClassOf rdf:about='#B'/></Class>"),
            "line 2: a property takes `rdf:resource`",
        ),
        (rdf_xml("") + "\n" + &rdf_xml(""), "line 2: a second root element"),
        (turtle("\n:A rdfs:subClassOf ."), "line 2: malformed Turtle"),
        ("<!DOCTYPE html>\n<html></html>".to_owned(), "line 2: the root element <html> is neither"),
        ("(define-concept A B)".to_owned(), "line 1: this looks like KRSS"),
    ];
    for (text, start) in cases {
        assert!(error(&text).starts_with(start), "{} for {text}", error(&text));
    }
}

#[test]
fn entities_are_bounded_and_never_external() {
    let with = |entities: &str| {
        error(&format!("<!DOCTYPE rdf:RDF [{entities}]>{}", rdf_xml("<Class rdfs:label='&e0;'/>")))
    };
    let level = |n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10));
    let tower: String = (0..12).map(level).collect();
    assert!(with(&(tower + "<!ENTITY e12 ''>")).ends_with("expands the document beyond the limit"));
    assert!(with("<!ENTITY e0 '&e0;'>").ends_with("refers to itself"));
    assert!(with("<!ENTITY e0 SYSTEM 'other.xml'>").ends_with("is external, and is never read"));
    assert!(with("<!ENTITY % more SYSTEM 'other.dtd'> %more;").ends_with("is never read"));
    assert!(with("stray <!ENTITY e0 ''>").ends_with("a declaration that cannot be read"));
    assert!(with("").ends_with("`&e0;` is not declared"));
}

#[test]
fn deep_nesting_needs_no_stack() {
    const DEPTH: usize = 100_000;
    let nest = |open: &str, core, close: &str| open.repeat(DEPTH) + core + &close.repeat(DEPTH);
    let texts = [
        functional(&format!("SubClassOf(:A {})", nest("ObjectComplementOf(", ":B", ")"))),
        owl_xml(&format!(
            "<SubClassOf><Class IRI='#A'/>{}</SubClassOf>",
            nest("<ObjectComplementOf>", "<Class IRI='#B'/>", "</ObjectComplementOf>")
        )),
        rdf_xml(&format!(
            "<Class rdf:ID='A'><rdfs:subClassOf>{}</rdfs:subClassOf></Class>",
            nest("<Class><complementOf>", "<Class rdf:ID='B'/>", "</complementOf></Class>")
        )),
        turtle(&format!(":A rdfs:subClassOf {} .", nest("[ owl:complementOf ", ":B", " ]"))),
    ];
    for text in texts {
        let ontology = read(&text);
        assert!(constraints(&ontology) == [format!("global A -> {}B", "~".repeat(DEPTH))]);
        assert!(ontology.problem.statements()[0].text.as_ref().unwrap().len() < 1000);
    }
}

#[test]
fn omitting_texts_changes_nothing_else() {
    let mut options = dropping();
    options.omit_texts = true;
    let (bare, whole) = (owl::read_text(ZOO[0], None, &options).unwrap(), read(ZOO[0]));
    assert_eq!(constraints(&bare), constraints(&whole));
    let statements = bare.problem.statements();
    assert_eq!((&statements[0].text, statements[0].line), (&None, Some(8)));
    assert!(statements.iter().any(|one| one.text.as_deref() == Some("eats SubPropertyOf needs")));
}

#[test]
fn an_axiom_is_kept_once_however_many_share_its_class() {
    let axioms: String = (0..40).map(|n| format!("SubClassOf(:A :B{})", n % 20)).collect();
    assert_eq!(read(&functional(&axioms)).problem.statements().len(), 20);
}
