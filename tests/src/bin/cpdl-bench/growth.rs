//! Runs each family at two sizes, and reports how the cost grows.

use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::Args;
use cpdl_fuzz::prover::Usage;

use crate::families::{Expected, FAMILIES, Family};
use crate::{Limits, Result, solver};

/// Below this, some families are no longer what they stand for.
const LEAST_SIZE: usize = 2;

#[derive(Args)]
pub struct Growth {
    /// The families to run [default: all]
    families: Vec<String>,
    /// Multiply each family's size by this
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    scale: f64,
    /// The cpdl binary [default: beside this program]
    #[arg(long, value_name = "PATH")]
    cpdl: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

/// Returns whether each run gave the expected answer.
pub fn run(growth: &Growth) -> Result<bool> {
    let known = Vec::from_iter(FAMILIES.iter().map(|family| family.name));
    if let Some(name) = growth.families.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("unknown family `{name}`; there are {}", known.join(", ")).into());
    }
    let binary = growth.cpdl.clone().unwrap_or(env::current_exe()?.with_file_name("cpdl"));
    let is_chosen =
        |f: &&Family| growth.families.is_empty() || growth.families.iter().any(|n| n == f.name);
    println!("| Family | n | Seconds | At n / 10 | Ratio | Peak MiB |\n|---|--:|--:|--:|--:|--:|");
    let mut all_right = true;
    for family in FAMILIES.iter().filter(is_chosen) {
        let size = LEAST_SIZE.max((family.size as f64 * growth.scale) as usize);
        let small = measure(&binary, family, LEAST_SIZE.max(size / 10), growth.limits)?;
        let cells = match (measure(&binary, family, size, growth.limits)?, small) {
            (Ok(large), Ok(small)) => {
                let (ratio, peak) = (large.seconds / small.seconds.max(0.001), large.peak / 1024);
                format!("{:.2} | {:.3} | {ratio:.0} | {peak}", large.seconds, small.seconds)
            }
            (Err(fault), _) | (_, Err(fault)) => {
                all_right = false;
                format!("{fault} | | |")
            }
        };
        println!("| `{}` | {size} | {cells} |", family.name);
    }
    Ok(all_right)
}

/// The cost of a run that gives the expected answer, or else what it gave.
fn measure(
    binary: &Path,
    family: &Family,
    size: usize,
    limits: Limits,
) -> Result<std::result::Result<Usage, String>> {
    let folder = tempfile::tempdir()?;
    let (name, text) = family.file(size);
    let file = folder.path().join(name);
    fs::write(&file, text)?;
    let mut words =
        vec![binary.display().to_string(), family.verb.into(), file.display().to_string()];
    words.extend((family.verb == "entails").then(|| file.display().to_string()));
    let usage = solver::measure(&words, limits, folder.path())?;
    let output = fs::read_to_string(folder.path().join("out"))?;
    let (given, expected) = match family.expected {
        Expected::Word(word) => {
            (output.lines().next().unwrap_or_default().to_owned(), word.to_owned())
        }
        Expected::Pairs(count) => {
            (format!("{} pairs", output.lines().count()), format!("{} pairs", count(size)))
        }
    };
    Ok(match usage.code {
        Some(0) if given == expected => Ok(usage),
        Some(0) => Err(format!("{given} at n = {size}, not {expected}")),
        _ => Err(format!("no answer at n = {size}")),
    })
}
