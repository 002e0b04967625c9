//! A quick part of a corpus of real problems, through both binaries.
//!
//! The corpus is not part of the project. These tests run when `CPDL_CORPUS` names its folder,
//! and are reported as ignored otherwise.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use cpdl_tests::Sandbox;
use libtest_mimic::{Arguments, Trial};

fn main() {
    let corpus = std::env::var_os("CPDL_CORPUS").map(|folder| {
        cpdl_tests::workspace().join(folder).canonicalize().expect("CPDL_CORPUS names a folder")
    });
    let trial = |name, test: fn(&Path)| {
        let (is_absent, corpus) = (corpus.is_none(), corpus.clone());
        let run = move || corpus.map(|folder| test(&folder)).ok_or("CPDL_CORPUS is not set".into());
        Trial::test(name, run).with_ignored_flag(is_absent)
    };
    let trials = vec![
        trial("lwb", the_second_formula_of_each_lwb_family),
        trial("indexed_sets", the_small_members_of_the_indexed_sets),
        trial("small_problems", the_published_and_random_problems_with_both_engines),
        trial("role_boxes", the_role_boxes),
        trial("w3c", the_w3c_conformance_tests),
        trial("counting", the_random_ontologies_with_counts),
        trial("reasoning_faults", the_inputs_that_other_reasoners_got_wrong),
        trial("published", the_hierarchies_and_types_of_published_ontologies),
        trial("hierarchies", the_hierarchies_of_small_ontologies),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}

/// Solves the problem, and has the separate checker verify the certificate.
#[track_caller]
fn certify(file: &Path, flags: &[&str], expected: &str) {
    let (sandbox, file) = (Sandbox::new(), file.to_str().unwrap());
    let solve = ["solve", file, "--no-check", "--timeout=120", "--certificate=c.jsonl"];
    let run = sandbox.cpdl(&[&solve, flags].concat());
    assert_eq!(run.first_line(), expected, "{file} {flags:?}: {}", run.stderr);
    let run = sandbox.check(&[&[file, "c.jsonl"], flags].concat()).exits(0);
    assert_eq!(run.first_line(), format!("verified {expected}"), "{file} {flags:?}");
}

fn files(folder: &Path) -> Vec<(PathBuf, String)> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files: Vec<_> = entries.map(|e| (e.path(), e.file_name().into_string().unwrap())).collect();
    assert!(!files.is_empty(), "{} is empty", folder.display());
    files
}

fn table(path: &Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

fn the_second_formula_of_each_lwb_family(corpus: &Path) {
    for (file, name) in files(&corpus.join("lwb")) {
        let logic = name.split('_').next().unwrap().to_uppercase();
        let expected = if name.ends_with("_p.txt") { "valid" } else { "invalid" };
        certify(&file, &["--logic", &logic, "--index=2"], expected);
    }
}

fn the_small_members_of_the_indexed_sets(corpus: &Path) {
    let small =
        ["-C10-V4-D4", "v03m1d2", "_0002_", "_0004_", "_dim15_", "_N8_i2", "-003.", "-004."];
    let mut rows = table(&corpus.join("index.tsv"));
    rows.retain(|row| !row[1].is_empty() && small.iter().any(|mark| row[0].contains(mark)));
    assert!(!rows.is_empty());
    rows.iter().for_each(|row| certify(&corpus.join(&row[0]), &[], &row[1]));
}

fn the_published_and_random_problems_with_both_engines(corpus: &Path) {
    let (sandbox, mut names, mut expected) = (Sandbox::new(), Vec::new(), String::new());
    for file in ["small/published.jsonl", "small/random.jsonl"] {
        for line in fs::read_to_string(corpus.join(file)).unwrap().lines() {
            let entry: serde_json::Value = serde_json::from_str(line).unwrap();
            let name = format!("{}.cpdl", names.len());
            sandbox.write(&name, entry["problem"].as_str().unwrap());
            expected += &format!("{name}\t{}\n", entry["answer"].as_str().unwrap());
            names.push(name);
        }
    }
    for engine in ["--engine=learning", "--engine=tableau"] {
        let flags = ["solve", engine].into_iter().chain(names.iter().map(String::as_str));
        let run = sandbox.cpdl(&flags.collect::<Vec<_>>()).exits(0);
        assert!(run.stdout == expected, "{engine}: {:?}", first_difference(&run.stdout, &expected));
    }
}

fn first_difference<'a>(actual: &'a str, expected: &'a str) -> Option<(&'a str, &'a str)> {
    actual.lines().zip(expected.lines()).find(|(actual, expected)| actual != expected)
}

fn the_role_boxes(corpus: &Path) {
    for (file, name) in files(&corpus.join("owl/roles")) {
        certify(&file, &["--class=http://ex.org/Q"], name.rsplit('.').nth(1).unwrap());
    }
}

fn the_w3c_conformance_tests(corpus: &Path) {
    for folder in ["owl/w3c", "owl/w3c-dl"].map(|folder| corpus.join(folder)) {
        for row in table(&folder.join("index.tsv")) {
            let (premise, conclusion) = (folder.join(&row[0]), folder.join(&row[1]));
            certify(&premise, &[], if row[2].contains("inconsistent") { "unsat" } else { "sat" });
            if !row[1].is_empty() {
                let files = [&premise, &conclusion].map(|file| file.to_str().unwrap());
                let run = Sandbox::new().cpdl(&["entails", files[0], files[1], "--timeout=120"]);
                let expected = if row[2].contains("not-entailed") { "invalid" } else { "valid" };
                assert_eq!(run.first_line(), expected, "{}: {}", row[0], run.stderr);
            }
        }
    }
}

fn the_random_ontologies_with_counts(corpus: &Path) {
    let (sandbox, mut names, mut expected) = (Sandbox::new(), Vec::new(), String::new());
    for line in fs::read_to_string(corpus.join("small/counting.jsonl")).unwrap().lines() {
        let entry: serde_json::Value = serde_json::from_str(line).unwrap();
        let name = format!("{}.ofn", entry["id"]);
        sandbox.write(&name, entry["ontology"].as_str().unwrap());
        expected += &format!("{name}\t{}\n", entry["answer"].as_str().unwrap());
        names.push(name);
    }
    let flags = ["solve", "--class=http://ex.org/Q", "--timeout=120"].into_iter();
    let run = sandbox.cpdl(&flags.chain(names.iter().map(String::as_str)).collect::<Vec<_>>());
    assert!(run.stdout == expected, "{:?}", first_difference(&run.stdout, &expected));
}

fn the_inputs_that_other_reasoners_got_wrong(corpus: &Path) {
    let mut rows = table(&corpus.join("faults/index.tsv"));
    rows.retain(|row| row[1] == "reasoning");
    assert!(!rows.is_empty());
    for row in rows {
        let words: Vec<_> = row[2].split(' ').collect();
        let answer = row[3].split(' ').next().unwrap();
        certify(&corpus.join("faults").join(words[1]), &words[2..], answer);
    }
}

fn the_hierarchies_of_small_ontologies(corpus: &Path) {
    for name in ["bfo-core", "ro-core", "pizza", "family"] {
        let [ontology, pairs] =
            ["ofn", "tsv"].map(|x| corpus.join(format!("owl/{name}.sri.{x}.gz")));
        assert_pairs("classify", &ontology, &pairs);
    }
}

fn the_hierarchies_and_types_of_published_ontologies(corpus: &Path) {
    let file = |name: &str, extension: &str| corpus.join(format!("owl/{name}.{extension}.gz"));
    for name in ["bfo-core", "propreo", "ro-core", "sio"] {
        assert_pairs("classify", &file(name, "owl"), &file(name, "tsv"));
    }
    for name in
        ["gist", "goodrelations", "koala", "obi-core", "owl-time", "people-pets", "pizza", "wine"]
    {
        assert_pairs("classify", &file(name, "owl"), &file(name, "tsv"));
        assert_pairs("realize", &file(name, "owl"), &file(name, "types.tsv"));
    }
}

/// Asserts all that `classify` or `realize` prints, and has the separate checker verify it.
fn assert_pairs(command: &str, ontology: &Path, reference: &Path) {
    let sorted = |text: &str| {
        let mut lines: Vec<_> = text.lines().collect();
        lines.sort_unstable();
        lines.join("\n")
    };
    let (sandbox, ontology, mut text) = (Sandbox::new(), ontology.to_str().unwrap(), String::new());
    cpdl_formats::open(reference).unwrap().read_to_string(&mut text).unwrap();
    let run = sandbox.cpdl(&[command, ontology, "--all", "--certificate=c.jsonl"]).exits(0);
    let (actual, expected) = (sorted(&run.stdout), sorted(&text));
    assert!(actual == expected, "{command} {ontology}: {:?}", first_difference(&actual, &expected));
    sandbox.check(&[ontology, "c.jsonl"]).exits(0);
}
