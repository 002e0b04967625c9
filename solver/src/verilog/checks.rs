//! Assertions, assumptions and covers, as properties and conditions of the system.

use std::collections::HashMap;

use cpdl_formats::system::{Claim, Condition, Property, Signal, System};

use super::error::Error;
use super::gates::Gates;
use super::json::{Cell, Module};
use super::project::Project;
use super::yosys::Aliases;

/// Where a check stands, and what it is called. Results come in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    file: Option<String>,
    line: Option<usize>,
    label: String,
    /// Yosys numbers its cells as it makes them.
    serial: Option<u64>,
}

/// The lines of the files that have been looked at.
type Texts = HashMap<String, Vec<String>>;

/// The file and the line of `file:3.8-4.12`. Some versions start that span where the statement before
/// ends, so the line is the one that has the keyword.
fn place(source: &str, keyword: &str, texts: &mut Texts) -> Option<(String, usize)> {
    let (file, span) = source.rsplit_once(':')?;
    let line = |position: &str| position.split('.').next()?.parse::<usize>().ok();
    let (first, last) = (line(span)?, line(span.rsplit('-').next()?)?);
    let lines = texts.entry(file.to_owned()).or_insert_with(|| {
        let bytes = std::fs::read(file).unwrap_or_default();
        let code = |line: &str| line.split("//").next().unwrap_or_default().to_owned();
        String::from_utf8_lossy(&bytes).lines().map(code).collect()
    });
    let has_it = |&number: &usize| {
        number
            .checked_sub(1)
            .and_then(|at| lines.get(at))
            .is_some_and(|line| line.contains(keyword))
    };
    Some((file.to_owned(), (first..=last).rfind(has_it).unwrap_or(last)))
}

fn origin(name: &str, cell: &Cell, aliases: &Aliases, texts: &mut Texts) -> Origin {
    let keyword = match cell.kind.as_str() {
        "$cover" => "cover",
        "$assume" | "$fair" => "assume",
        _ => "assert",
    };
    let source = cell.attributes.src.as_deref().and_then(|sources| sources.split('|').next());
    let (file, line) = source.and_then(|one| place(&aliases.restore(one), keyword, texts)).unzip();
    // A check with no label is `$assert$file:3$7`, and in an instance `$flatten\u.\v.$assert$file:3$7`.
    let scope = name.strip_prefix("$flatten").and_then(|rest| rest.split_once(".$"));
    let label = match scope {
        Some((scope, _)) => format!("{}.{keyword}", scope.replace('\\', "")),
        None if name.starts_with('$') => keyword.to_owned(),
        None => name.to_owned(),
    };
    let serial = name.rsplit('$').next().and_then(|number| number.parse().ok());
    Origin { file, line, label, serial }
}

/// A latch that starts off, and its value one step later.
fn sticky(system: &mut System, set: Signal) -> (Signal, Signal) {
    let latch = system.latch(Some(Signal::FALSE));
    let next = system.or(latch, set);
    system.set_next(latch, next);
    (latch, next)
}

/// A signal that can recur only if some step with `enabled` is never followed or met by `goal`.
fn starves(system: &mut System, enabled: Signal, goal: Signal) -> Signal {
    let guess = system.input();
    let picks = system.and(guess, enabled);
    let (was_picked, is_picked) = sticky(system, picks);
    let meets = system.and(is_picked, goal);
    let (was_met, _) = sticky(system, meets);
    system.and(was_picked, !was_met)
}

/// A signal that recurs just if every step with `enabled` is followed or met by `goal`.
fn is_served(system: &mut System, enabled: Signal, goal: Signal) -> Signal {
    let waits = system.latch(Some(Signal::FALSE));
    let wants = system.or(waits, enabled);
    let next = system.and(wants, !goal);
    system.set_next(waits, next);
    !waits
}

pub fn add(
    module: &Module,
    project: &Project,
    aliases: &Aliases,
    gates: &mut Gates,
) -> Result<(), Error> {
    let asked: &[&str] = if project.cover { &["$cover"] } else { &["$assert", "$live"] };
    let is_wanted = |kind: &str| asked.contains(&kind) || matches!(kind, "$assume" | "$fair");
    let (mut checks, mut texts) = (Vec::new(), Texts::new());
    for (name, cell) in module.cells.iter().filter(|(_, cell)| is_wanted(&cell.kind)) {
        checks.push((origin(name, cell, aliases, &mut texts), cell));
    }
    // AIGER numbers the safety properties first.
    checks
        .sort_by(|(one, a), (other, b)| (a.kind == "$live", one).cmp(&(b.kind == "$live", other)));
    let mut counts = HashMap::new();
    for (Origin { file, line, label, .. }, cell) in checks {
        let (enabled, holds) = (gates.signal(cell.bit("EN")?)?, gates.signal(cell.bit("A")?)?);
        let count = counts.entry((file.clone(), line, label.clone())).or_insert(0);
        *count += 1;
        let label = if *count == 1 { label } else { format!("{label}#{count}") };
        let system = &mut gates.system;
        // AIGER has no other way to say where a condition stands.
        let assumption = |signal: Signal| {
            let place = file.as_ref().zip(line).map(|(file, line)| format!("{file}:{line}:"));
            let mut condition = Condition::from(signal);
            condition.label = Some(place.unwrap_or_default() + &label);
            condition
        };
        let claim = match cell.kind.as_str() {
            "$assert" => Claim::Safety(system.and(enabled, !holds)),
            "$cover" => Claim::Safety(system.and(enabled, holds)),
            "$live" => Claim::Justice(vec![starves(system, enabled, holds)]),
            "$assume" => {
                let is_met = system.or(!enabled, holds);
                system.add_constraint(assumption(is_met));
                continue;
            }
            _ => {
                let served = is_served(system, enabled, holds);
                system.add_fairness(assumption(served));
                continue;
            }
        };
        let mut property = Property::new(claim);
        (property.label, property.file, property.line) = (Some(label), file, line);
        system.add_property(property);
    }
    if !gates.system.properties().is_empty() {
        return Ok(());
    }
    let has_covers = module.cells.values().any(|cell| cell.kind == "$cover");
    Err(Error::Design(format!(
        "the module `{}` has no {}, so there is nothing to check\n help: {}",
        project.top,
        if project.cover { "cover" } else { "assertion" },
        match has_covers {
            true => "it has covers, which --cover asks about",
            false =>
                "an `ifdef may have left them out; FORMAL is defined, and -D NAME defines more",
        }
    )))
}
