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
        let mut options = dropping();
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
