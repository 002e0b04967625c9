//! Imports, which come from local files or not at all.

use super::*;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Folder(folder)
    }

    /// Reads `main`, with imports given as an IRI and `=`, or nothing, and a file.
    fn read(&self, main: &str, imports: &[(&str, &str)]) -> Result<Ontology, owl::Error> {
        self.ask(main, imports, None)
    }

    fn ask(
        &self,
        main: &str,
        imports: &[(&str, &str)],
        entails: Option<&str>,
    ) -> Result<Ontology, owl::Error> {
        let mut options = dropping();
        options.entails = entails.map(|name| self.0.path().join(name));
        for (iri, name) in imports {
            let flag = format!("{iri}{}", self.0.path().join(name).display());
            options.imports.push(flag.parse().unwrap());
        }
        let path = self.0.path().join(main);
        owl::read(&std::fs::read(&path).unwrap(), Some(&path), &options)
    }
}

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

#[test]
fn a_catalog_resolves_imports_of_imports_and_cycles() {
    let entries = "<group xml:base='../lib/'><uri name='urn:b' uri='my%20b.ttl'/></group>
                   <rewriteURI uriStartString='urn:all:' rewritePrefix='../lib/'/>";
    let folder = Folder::new(&[
        ("src/a", &functional("<urn:a> Import(<urn:b>) SubClassOf(:A :B)")),
        ("src/catalog-v001.xml", &catalog(entries)),
        ("lib/my b.ttl", &turtle("<urn:b> owl:imports <urn:all:c> .\n:B rdfs:subClassOf :C .")),
        ("lib/c", &owl_xml("<Import>urn:a</Import><Import>urn:b</Import>")),
    ]);
    let ontology = folder.read("src/a", &[]).unwrap();
    assert_eq!(constraints(&ontology), ["global A -> B", "global B -> C"]);
    assert!(ontology.dropped.is_empty());
    let imported = &ontology.problem.statements()[1];
    assert!(imported.text.as_ref().unwrap().ends_with("my b.ttl:2)") && imported.line.is_none());
}

#[test]
fn a_flag_names_the_file_with_or_without_its_iri() {
    let folder = Folder::new(&[
        ("a", &functional("Import(<urn:b:1>)")),
        ("b", &functional("<urn:b> <urn:b:1> SubClassOf(:B :C)")),
        ("other", &functional("SubClassOf(:D :E)")),
    ]);
    for (import, expected) in
        [(("", "b"), "global B -> C"), (("urn:b:1=", "other"), "global D -> E")]
    {
        let ontology = folder.read("a", &[import]).unwrap();
        assert_eq!((constraints(&ontology), kinds(&ontology)), (vec![expected.to_owned()], vec![]));
    }
    assert_eq!(kinds(&folder.read("a", &[("", "other")]).unwrap()), [Kind::MissingImport]);
    assert!(matches!(
        folder.read("a", &[("urn:b:1=", "absent")]).unwrap_err().cause,
        owl::Cause::Input(_)
    ));
}

#[test]
fn what_has_no_local_file_is_missing() {
    let entries = "<uri name='urn:b' uri='urn:elsewhere'/><uri name='urn:c' uri='absent'/>";
    let folder = Folder::new(&[
        ("a", &functional("Import(<urn:b>) Import(<urn:c>) Import(<urn:d>)")),
        ("catalog-v001.xml", &catalog(entries)),
    ]);
    let ontology = folder.read("a", &[]).unwrap();
    assert_eq!(kinds(&ontology), [Kind::MissingImport; 3]);
    assert!(ontology.dropped[1].text.contains("there is no file"));
}

#[test]
fn an_import_declares_the_properties_of_its_importer() {
    let folder = Folder::new(&[
        ("a", &turtle("[] owl:imports <urn:b> . :note rdfs:domain :A . :r rdfs:domain :A .")),
        ("b", &functional("<urn:b> Declaration(AnnotationProperty(:note))")),
    ]);
    assert_eq!(constraints(&folder.read("a", &[("", "b")]).unwrap()), ["global <r>true -> A"]);
}

#[test]
fn a_fault_in_an_import_names_that_file() {
    let folder = Folder::new(&[("a", &functional("")), ("b", &functional("\nSubClassOf(:A)"))]);
    let error = folder.read("a", &[("", "b")]).unwrap_err();
    assert!(error.to_string().ends_with("b:2: `SubClassOf` lacks a class expression"));
}

#[test]
fn catalogs_lead_to_catalogs_and_an_import_has_its_own() {
    let entries = "<nextCatalog catalog='absent.xml'/><nextCatalog catalog='more/next.xml'/>
                   <delegateURI uriStartString='urn:d' catalog='more/delegate.xml'/>";
    let next = "<nextCatalog catalog='../catalog-v001.xml'/><uriSuffix uriSuffix='b' uri='wrong'/>
                <uriSuffix xml:base='../lib/' uriSuffix=':b' uri='b'/><uri name='urn:d' uri='wrong'/>";
    let folder = Folder::new(&[
        ("a", &functional("Import(<urn:b>) Import(<urn:d>) Import(<urn:none>)")),
        ("catalog-v001.xml", &catalog(entries)),
        ("more/next.xml", &catalog(next)),
        ("more/delegate.xml", &catalog("<uri name='urn:d' uri='d'/>")),
        ("more/wrong", &functional("SubClassOf(:Wrong :File)")),
        ("more/d", &functional("SubClassOf(:D :E)")),
        ("lib/b", &functional("Import(<urn:c>)")),
        ("lib/catalog-v001.xml", &catalog("<uri name='urn:c' uri='c'/>")),
        ("lib/c", &functional("SubClassOf(:C :D)")),
    ]);
    let ontology = folder.read("a", &[]).unwrap();
    assert_eq!(constraints(&ontology), ["global D -> E", "global C -> D"]);
    assert_eq!(kinds(&ontology), [Kind::MissingImport]);
}

#[test]
fn only_the_header_names_a_file() {
    for mention in [
        "<urn:other> owl:versionIRI <urn:b> .",
        "<urn:b> a owl:Ontology .",
        "<urn:a> owl:priorVersion <urn:old> . <urn:old> a owl:Ontology ; owl:versionIRI <urn:b> .",
    ] {
        let text = turtle(&format!("{mention} <urn:a> a owl:Ontology ; owl:imports <urn:b> ."));
        assert_eq!(kinds(&read(&text)), [Kind::MissingImport], "{mention}");
    }
    let own = "<urn:a> a owl:Ontology ; owl:versionIRI <urn:b> ; owl:imports <urn:b> .";
    assert_eq!(kinds(&read(&turtle(own))), []);
}

#[test]
fn the_imports_of_a_conclusion_are_to_be_proved() {
    let importer = functional("Import(<urn:m>)");
    let listing = catalog("<uri name='urn:m' uri='m'/>");
    let folder = Folder::new(&[
        ("bare", &functional("")),
        ("claim", &importer),
        ("one/a", &importer),
        ("one/catalog-v001.xml", &listing),
        ("one/m", &functional("<urn:m> SubClassOf(:A :B)")),
        ("two/a", &importer),
        ("two/catalog-v001.xml", &listing),
        ("two/m", &functional("<urn:m> SubClassOf(:A :B) SubClassOf(:C :D)")),
    ]);
    let ask = |premise, given: &[_], claim| {
        constraints(&folder.ask(premise, given, Some(claim)).unwrap())
    };
    assert_eq!(ask("one/a", &[], "two/a"), ["global A -> B", "prove C -> D"]);
    assert_eq!(ask("bare", &[("", "one/m")], "claim"), ["prove A -> B"]);
    assert_eq!(ask("one/a", &[], "claim"), ["global A -> B", "prove true"]);
    assert!(folder.ask("bare", &[], Some("claim")).is_err());
}

#[test]
fn each_file_is_the_base_of_its_own_relative_names() {
    let folder = Folder::new(&[
        (
            "a.ttl",
            &turtle("[] owl:imports <x/t.ttl>, <y/t.ttl> . <x/t.ttl#N> rdfs:subClassOf :A ."),
        ),
        ("x/t.ttl", &turtle("<#N> rdfs:subClassOf :X .")),
        ("y/t.ttl", &turtle("<#N> rdfs:subClassOf <../x/t.ttl#N> .")),
    ]);
    let all = constraints(&folder.read("a.ttl", &[]).unwrap()).join(", ").replace("file:///", "");
    assert_eq!(all, "global x/t.ttl#N -> A, global x/t.ttl#N -> X, global y/t.ttl#N -> x/t.ttl#N");
}
