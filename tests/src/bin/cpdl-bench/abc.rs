//! ABC as a peer on circuits, and on protocols that have a circuit beside them.

use std::path::{Path, PathBuf};

use crate::results::Outcome;

/// The binary AIGER file that is this problem, or that states the same system.
pub fn circuit_of(problem: &Path) -> Option<PathBuf> {
    let name = problem.to_str()?.trim_end_matches(".gz");
    let base = name.strip_suffix(".aig").or(name.strip_suffix(".cpdl"))?;
    ["aig", "aig.gz"]
        .map(|end| PathBuf::from(format!("{base}.{end}")))
        .into_iter()
        .find(|p| p.exists())
}

/// The command that runs `pdr` on the circuit with this content, which has been written to `file`.
pub fn command(program: &Path, file: &Path, circuit: &[u8]) -> Vec<String> {
    // Left to itself, ABC starts an uninitialised latch at 0.
    let preparation = if has_free_latch(circuit) { "logic; undc; strash; zero; " } else { "" };
    let script = format!("read \"{}\"; {preparation}fold; pdr", file.display());
    vec![program.display().to_string(), "-s".into(), "-q".into(), script]
}

fn has_free_latch(circuit: &[u8]) -> bool {
    let number = |line: &[u8], position| -> Option<usize> {
        String::from_utf8_lossy(line).split(' ').nth(position)?.parse().ok()
    };
    let mut lines = circuit.split(|&byte| byte == b'\n');
    let latches = lines.next().and_then(|header| number(header, 3)).unwrap_or(0);
    lines.take(latches).any(|latch| number(latch, 1).is_some_and(|reset| reset > 1))
}

pub fn outcome(output: &str) -> Outcome {
    match (output.contains("Property proved"), output.contains("was asserted in frame")) {
        (true, false) => "valid".into(),
        (false, true) => "invalid".into(),
        _ => Outcome::Failed,
    }
}

#[cfg(test)]
mod tests {
    use super::has_free_latch;

    #[test]
    fn a_latch_that_resets_to_itself_is_free() {
        assert!(has_free_latch(b"aig 2 0 2 1 0\n3 1\n2 4\n4\n"));
        assert!(!has_free_latch(b"aig 2 0 2 1 0\n3 1\n2\n4\n"));
    }
}
