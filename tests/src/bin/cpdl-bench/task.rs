//! Finds the problems, their expected answers and the families they form.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use cpdl_formats::{Format, Logic, Problem, ReadOptions, read_file};

use crate::{Question, Result, Run, abc, at, hierarchy};

/// One problem.
pub struct Task {
    pub path: PathBuf,
    /// Its number within its file.
    pub index: Option<usize>,
    /// Absent for K.
    pub logic: Option<Logic>,
    /// The folder's name, and for LWB the logic.
    pub set: String,
    pub name: String,
    /// Empty if it is not known.
    pub expected: String,
}

impl Task {
    /// The problem without the logic's frame conditions, which a peer takes from its flags.
    pub fn read(&self) -> Result<Problem> {
        let mut options = ReadOptions::default();
        options.index = self.index;
        Ok(read_file(&self.path, &options)?.swap_remove(0).problem)
    }
}

/// A file's content, decompressed.
pub fn content(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    cpdl_formats::open(path).and_then(|mut file| file.read_to_end(&mut bytes)).map_err(at(path))?;
    Ok(bytes)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Splits `counter_0012_h8.pdl` or `k_ph_p.txt:12` into the family and the size, here 12.
pub fn family(name: &str) -> Option<(&str, usize)> {
    let stem = name.split('.').next()?;
    if let Some((_, index)) = name.rsplit_once(':') {
        return Some((stem, index.parse().ok()?));
    }
    let splits = stem.match_indices(['_', '-']).map(|(at, _)| (&stem[..at], &stem[at + 1..]));
    splits.into_iter().find_map(|(family, rest)| {
        let mut parts = rest.split(['_', '-']);
        let size = parts.next()?.parse().ok()?;
        parts.all(|part| part.ends_with(|c: char| c.is_ascii_digit())).then_some((family, size))
    })
}

/// The problems by family, each from its smallest. A problem of no family is one by itself.
pub fn families(run: &Run) -> Result<Vec<Vec<Task>>> {
    let answers = run.index.as_deref().map(expected_answers).transpose()?.unwrap_or_default();
    let mut families = BTreeMap::<_, Vec<Task>>::new();
    for path in files(&run.problems)? {
        for task in tasks(&path, run, &answers)? {
            let family = family(&task.name).map_or(&*task.name, |(family, _)| family);
            families.entry((task.set.clone(), family.to_owned())).or_default().push(task);
        }
    }
    if families.is_empty() {
        return Err("there is no problem to run".into());
    }
    let mut families: Vec<_> = families.into_values().collect();
    for tasks in &mut families {
        tasks.sort_by_key(|task| family(&task.name).map(|(_, size)| size));
    }
    Ok(families)
}

fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let path = path.canonicalize().map_err(at(path))?;
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        for entry in fs::read_dir(&path).map_err(at(&path))? {
            let file = entry?.path();
            let name = file_name(&file);
            let is_other = [".tsv", ".tsv.gz", ".md"].iter().any(|end| name.ends_with(end));
            files.extend((file.is_file() && !is_other && !name.starts_with('.')).then_some(file));
        }
    }
    files.sort();
    files.dedup();
    // A protocol's circuit is there for the peer.
    let is_protocol = |file: &&PathBuf| file_name(file).contains(".cpdl");
    let twins: Vec<_> =
        files.iter().filter(is_protocol).filter_map(|f| abc::circuit_of(f)).collect();
    files.retain(|file| !twins.contains(file));
    Ok(files)
}

fn expected_answers(index: &Path) -> Result<HashMap<PathBuf, String>> {
    let text = fs::read_to_string(index).map_err(at(index))?;
    let index = index.canonicalize().map_err(at(index))?;
    let answers = text.lines().filter_map(|line| {
        let mut cells = line.split('\t');
        let file = index.with_file_name(cells.next()?);
        let file = file.canonicalize().unwrap_or(file);
        Some((file, cells.next()?.to_owned()))
    });
    Ok(answers.collect())
}

fn tasks(path: &Path, run: &Run, answers: &HashMap<PathBuf, String>) -> Result<Vec<Task>> {
    let (name, set) = (file_name(path), path.parent().map(file_name).unwrap_or_default());
    let stem = name.split('.').next().unwrap_or_default();
    let indices: Vec<usize> = match Format::of_file_name(&name) {
        Some(Format::Lwb) | None if run.question() == Question::Solve => {
            read_file(path, &ReadOptions::default())?.iter().filter_map(|e| e.index).collect()
        }
        _ => Vec::new(),
    };
    if indices.is_empty() {
        let expected = match run.question() {
            Question::Classify => expected_pairs(path, "tsv", hierarchy::of_table)?,
            Question::Realize => expected_pairs(path, "types.tsv", hierarchy::of_types_table)?,
            Question::Solve => {
                let answer = answers.get(path).or(answers.get(&path.with_file_name(stem)));
                answer.cloned().unwrap_or_default()
            }
        };
        return Ok(vec![Task { path: path.into(), index: None, logic: None, set, name, expected }]);
    }
    let prefix = stem.split('_').next().unwrap_or_default().to_uppercase();
    let unnamed = |_| at(path)("the name of an LWB file must start with its logic, as in `kt_`");
    let logic: Logic = prefix.parse().map_err(unnamed)?;
    let expected = match stem.rsplit('_').next() {
        Some("p") => "valid",
        Some("n") => "invalid",
        _ => "",
    };
    let chosen = indices.into_iter().filter(|i| run.only.is_empty() || run.only.contains(i));
    let tasks = chosen.map(|index| Task {
        path: path.into(),
        index: Some(index),
        logic: beyond_k(logic),
        set: format!("{set} {prefix}"),
        name: format!("{name}:{index}"),
        expected: expected.to_owned(),
    });
    Ok(tasks.collect())
}

/// The logic, unless it is K.
pub fn beyond_k(logic: Logic) -> Option<Logic> {
    logic.frames().next().map(|_| logic)
}

fn expected_pairs(ontology: &Path, ending: &str, digest: fn(&str) -> String) -> Result<String> {
    let plain = ontology.with_file_name(file_name(ontology).trim_end_matches(".gz"));
    let tables = ["", ".gz"].map(|gz| plain.with_extension(format!("{ending}{gz}")));
    match tables.iter().find(|path| path.exists()) {
        Some(table) => Ok(digest(&String::from_utf8_lossy(&content(table)?))),
        None => Ok(String::new()),
    }
}

#[cfg(test)]
mod tests {
    use super::family;

    #[test]
    fn families_differ_only_in_their_trailing_numbers() {
        assert_eq!(family("k_d4_p.txt:12"), Some(("k_d4_p", 12)));
        assert_eq!(family("pattern_c1_0050_s13.pdl.gz"), Some(("pattern_c1", 50)));
        assert_eq!(family("doubling-unsat-008.cpdl"), Some(("doubling-unsat", 8)));
        assert_eq!(family("cnf-K4-C10-V04-D4.1.intohylo"), None);
        assert_eq!(family("kt_45_p.cpdl"), None);
    }
}
