//! Puts a certificate to the verified checker as well, where `CPDL_VERIFIED` gives its path.

use std::io::Write;
use std::process::{Command, Stdio};

use cpdl_checker::{Error, Verified};
use cpdl_formats::Problem;
use cpdl_formats::certificate::Answer;

/// As [`cpdl_checker::check`], but panics if the two checkers differ in verdict, note or pairs.
pub fn check(problem: &Problem, certificate: &[u8]) -> Result<Verified, Error> {
    let verdict = cpdl_checker::check(problem, certificate);
    let Some(program) = std::env::var_os("CPDL_VERIFIED") else { return verdict };
    let mut export = tempfile::NamedTempFile::new().unwrap();
    cpdl_checker::export(problem, None, std::io::BufWriter::new(&mut export)).unwrap();
    let mut command = Command::new(program);
    command.arg("--pairs").arg(export.path()).arg("-").stderr(Stdio::piped());
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(certificate).unwrap();
    let output = child.wait_with_output().unwrap();
    let (code, said) = (output.status.code(), String::from_utf8(output.stdout).unwrap());
    let agrees = match &verdict {
        Ok(verified) => code == Some(0) && said == report(problem, verified),
        Err(Error::Rejected { .. }) => code == Some(1) && said.starts_with("rejected "),
        // The two have different limits.
        Err(_) => true,
    };
    let (problem, certificate) =
        (cpdl_formats::print::problem(problem), String::from_utf8_lossy(certificate));
    let said = said + &String::from_utf8_lossy(&output.stderr);
    assert!(agrees, "{verdict:?}, but cpdl-verified: {code:?} {said}\n{problem}\n{certificate}");
    verdict
}

fn report(problem: &Problem, verified: &Verified) -> String {
    let whole = problem.with_individuals();
    let syntax = whole.syntax();
    let rows = match verified.answer {
        Answer::Hierarchy => syntax.atoms().zip(verified.superclasses.clone()).collect(),
        _ => verified.classes.clone(),
    };
    let mut pairs = Vec::new();
    for (atom, above) in rows {
        let nothing = vec!["http://www.w3.org/2002/07/owl#Nothing"];
        let names = above.map_or(nothing, |all| all.iter().map(|&class| &syntax[class]).collect());
        if !(syntax.is_nominal(atom) && syntax[atom].starts_with("_:")) {
            pairs.extend(names.into_iter().map(|name| (&syntax[atom], name)));
        }
    }
    pairs.sort_unstable();
    let mut report = format!("verified {}\n", verified.answer);
    report.extend(verified.left_out.iter().map(|note| format!("note: {note}\n")));
    report.extend(pairs.iter().map(|(below, above)| format!("{below}\t{above}\n")));
    report
}
