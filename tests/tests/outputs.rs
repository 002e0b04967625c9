//! No output replaces an input or another output, and what is written is what its name says.

use cpdl_tests::Sandbox;

const ZOO: &str = "Prefix(:=<urn:z#>) Ontology(<urn:zoo> Import(<urn:core>) SubClassOf(:A :B))";
const CORE: &str = "Prefix(:=<urn:z#>) Ontology(<urn:core> SubClassOf(:B :C))";
const CLAIM: &str = "Prefix(:=<urn:z#>) Ontology(SubClassOf(:A :C))";
const CATALOG: &str = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <uri name="urn:core" uri="core.ofn"/></catalog>"#;
const FILES: [(&str, &str); 4] =
    [("zoo.ofn", ZOO), ("core.ofn", CORE), ("claim.ofn", CLAIM), ("catalog-v001.xml", CATALOG)];

fn ontologies() -> Sandbox {
    let sandbox = Sandbox::new();
    FILES.iter().for_each(|(name, content)| _ = sandbox.write(name, content));
    sandbox
}

#[test]
fn no_output_replaces_a_file_that_was_read() {
    let sandbox = ontologies();
    for (name, content) in FILES {
        let run = sandbox.cpdl(&["entails", "zoo.ofn", "claim.ofn", "--certificate", name]);
        assert!(run.exits(2).stderr.contains("is an input"));
        assert_eq!(sandbox.read(name), content);
    }
    for command in ["classify", "realize"] {
        let run = sandbox.cpdl(&[command, "zoo.ofn", "-o", "./new/../core.ofn"]).exits(2);
        assert!(run.stderr.contains("is an input"));
    }
}

#[test]
fn two_outputs_do_not_share_a_file_under_any_name() {
    let run = ontologies().cpdl(&["classify", "zoo.ofn", "-o", "out", "--certificate", "./out"]);
    assert!(run.exits(2).stderr.contains("name the same file"));
}

#[test]
fn one_problem_of_a_batch_does_not_replace_another_or_the_list() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "p").write("a.cpdl", "q").write("list", "a").write("ist", "p");
    let run = sandbox.cpdl(&["solve", "a", "a.cpdl", "--certificate", "{}.cpdl"]).exits(2);
    assert_eq!((&*run.stdout, &*sandbox.read("a.cpdl")), ("a\terror\na.cpdl\tsat\n", "q"));
    sandbox.cpdl(&["solve", "ist", "--files-from", "list", "--certificate", "l{}"]).exits(2);
    assert_eq!(sandbox.read("list"), "a");
}

#[cfg(target_os = "linux")]
#[test]
fn the_files_behind_the_standard_streams_count_too() {
    let sandbox = Sandbox::new();
    sandbox.write("p.cpdl", "p");
    let mut command = sandbox.command("cpdl", &["solve", "-", "--certificate", "p.cpdl"]);
    command.stdin(std::fs::File::open(sandbox.path("p.cpdl")).unwrap());
    assert_eq!((command.output().unwrap().status.code(), &*sandbox.read("p.cpdl")), (Some(2), "p"));
    let mut command = sandbox.command("cpdl", &["solve", "p.cpdl", "--certificate", "log"]);
    command.stdout(std::fs::File::create(sandbox.path("log")).unwrap());
    assert_eq!(command.output().unwrap().status.code(), Some(2));
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode_and_a_link_stays_one() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::new();
    symlink("proof", sandbox.path("link")).unwrap();
    sandbox.cpdl(&["solve", "-e", "p", "--certificate", "link"]).exits(0);
    std::fs::set_permissions(sandbox.path("proof"), PermissionsExt::from_mode(0o640)).unwrap();
    sandbox.cpdl(&["solve", "-e", "p & ~p", "--certificate", "link"]).exits(0);
    assert!(sandbox.path("link").is_symlink() && sandbox.read("proof").contains("unsat"));
    assert_eq!(sandbox.path("proof").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_name_does_not_promise_another_syntax() {
    let sandbox = ontologies();
    let run = sandbox.cpdl(&["classify", "zoo.ofn", "-o", "pairs.csv.gz"]).exits(2);
    assert!(run.stderr.contains("--to") && !sandbox.path("pairs.csv.gz").exists());
    sandbox.cpdl(&["classify", "zoo.ofn", "-o", "pairs.csv", "--to", "tsv"]).exits(0);
}

#[test]
fn a_written_ontology_reads_back_whatever_ends_its_names() {
    let sandbox = Sandbox::new();
    for end in ['\u{2028}', '\u{a0}', '\u{3000}'] {
        let below = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>";
        sandbox.write("o.ttl", format!("<urn:a{end}> {below} <urn:b> ."));
        sandbox.cpdl(&["classify", "o.ttl", "-o", "back.ofn"]).exits(0);
        let pairs = sandbox.cpdl(&["classify", "back.ofn"]).exits(0).stdout;
        assert_eq!(pairs, format!("urn:a{end}\turn:b\n"));
    }
}

#[test]
fn an_export_into_a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("cpdl-check", &["--export", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"p").unwrap();
    assert_eq!(cpdl_tests::Run::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[test]
fn a_hierarchy_and_a_realization_are_written_in_rdf() {
    let sandbox = Sandbox::new();
    let ontology = "Prefix(:=<http://e.org/>) Ontology(Import(<urn:absent>) SubClassOf(:A :B) EquivalentClasses(:B :C) \
        ClassAssertion(:A :x) AnnotationAssertion(rdfs:label :A \"a \\\"<&\"))";
    sandbox.write("o.ofn", ontology);
    for (command, file, mark) in [
        ("classify", "h.ttl", "rdfs:subClassOf"),
        ("classify", "h.rdf", "<rdfs:subClassOf"),
        ("realize", "r.ttl", "owl:NamedIndividual"),
    ] {
        let pairs = sandbox.cpdl(&[command, "o.ofn", "--drop-unsupported"]).exits(0).stdout;
        sandbox.cpdl(&[command, "o.ofn", "--drop-unsupported", "-o", file]).exits(0);
        let written = sandbox.read(file);
        assert!(written.contains(mark) && written.contains("rdfs:comment"), "{written}");
        assert_eq!(sandbox.cpdl(&[command, file, "--strict"]).exits(0).stdout, pairs);
    }
}
