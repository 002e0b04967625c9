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
        trial("w3c_premises", the_consistency_of_the_w3c_premises),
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
    for (file, _) in files(&corpus.join("small")) {
        for line in fs::read_to_string(file).unwrap().lines() {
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

fn the_consistency_of_the_w3c_premises(corpus: &Path) {
    for row in table(&corpus.join("owl/w3c/index.tsv")) {
        let expected = if row[2].contains("inconsistent") { "unsat" } else { "sat" };
        certify(&corpus.join("owl/w3c").join(&row[0]), &[], expected);
    }
}

fn the_hierarchies_of_small_ontologies(corpus: &Path) {
    let sorted = |text: &str| {
        let mut lines: Vec<_> = text.lines().collect();
        lines.sort_unstable();
        lines.join("\n")
    };
    for name in ["bfo-core", "ro-core", "pizza", "family"] {
        let [ontology, pairs] =
            ["ofn", "tsv"].map(|x| corpus.join(format!("owl/{name}.sri.{x}.gz")));
        let (sandbox, ontology, mut text) =
            (Sandbox::new(), ontology.to_str().unwrap(), String::new());
        cpdl_formats::open(&pairs).unwrap().read_to_string(&mut text).unwrap();
        let run = sandbox.cpdl(&["classify", ontology, "--all", "--certificate=c.jsonl"]).exits(0);
        let (actual, expected) = (sorted(&run.stdout), sorted(&text));
        assert!(actual == expected, "{name}: {:?}", first_difference(&actual, &expected));
        assert_eq!(
            sandbox.check(&[ontology, "c.jsonl"]).exits(0).first_line(),
            "verified hierarchy"
        );
    }
}
