//! Makes exports and certificates, and puts them to `cpdl-verified`.

use std::process::Command;

use cpdl_formats::Entry;

/// The exit code of `cpdl-verified`, and all that it prints.
pub fn second(problem: &[u8], certificate: &[u8], flags: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command =
        Command::new(std::env::var_os("CPDL_VERIFIED").expect("CPDL_VERIFIED is set"));
    for (name, bytes) in [("problem", problem), ("certificate", certificate)] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        command.arg(folder.path().join(name));
    }
    let output = command.args(flags).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

pub fn export(entry: &Entry) -> Vec<u8> {
    let mut export = Vec::new();
    cpdl_checker::export_entry(entry, &mut export).unwrap();
    export
}

pub fn certificate(entry: &Entry) -> Vec<u8> {
    let mut certificate = Vec::new();
    let solution = cpdl_solver::solve(&entry.problem, &Default::default()).unwrap();
    solution.write_certificate(&mut certificate).unwrap();
    certificate
}
