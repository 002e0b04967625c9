//! Offers real certificates, whole and mutated, for neighbouring problems with the other answer.
//! A mutated hierarchy may verify, but only as the same hierarchy.

use cpdl_checker::{Checker, Verified};
use cpdl_formats::Problem;
use cpdl_formats::certificate::{Answer, Header, Record};
use cpdl_solver::Solution;
use fastrand::Rng;
use quickcheck::Arbitrary;
use serde_json::Value;

use crate::judge::{self, Failure, Fault, Judge};
use crate::{Case, Tally, reference};

const CANDIDATES: usize = 24;
const NEIGHBOURS: usize = 3;
const MUTANTS: usize = 6;

/// None of these certificates may verify, since the reference procedure denies their claim or, where
/// it cannot count, another verified certificate does.
pub(crate) fn attack(
    judge: &Judge,
    case: &Case,
    solution: &Solution,
    seed: u64,
    tally: &mut Tally,
) -> Result<(), Failure> {
    let rng = &mut Rng::with_seed(seed);
    let (header, records) = (solution.header(), judge::records(solution));
    let model = judge::has_model(header.answer);
    let mut candidates: Vec<Case> = case.shrink().collect();
    rng.shuffle(&mut candidates);
    let opposite = |candidate: &&Case| match candidate.is_plain() {
        true => reference::has_model(candidate) == Some(!model),
        false => judge.hurried_unless(false).verified(&candidate.problem()) == Some(!model),
    };
    let neighbours = candidates.iter().take(CANDIDATES).filter(opposite).take(NEIGHBOURS);
    for (target, claim) in neighbours.map(|n| (n, model)).chain([(case, !model)]) {
        let mut problem = target.problem();
        let syntax = problem.syntax_mut();
        header.atoms.iter().for_each(|name| _ = syntax.atom(name));
        header.programs.iter().for_each(|name| _ = syntax.action(name));
        let mut header = header.clone();
        header.answer = match (problem.conjecture().is_some(), claim) {
            (false, true) => Answer::Sat,
            (false, false) => Answer::Unsat,
            (true, true) => Answer::Invalid,
            (true, false) => Answer::Valid,
        };
        for round in 0..if claim == model { MUTANTS } else { 1 } {
            let mut forged = records.clone();
            (0..round.min(2)).for_each(|_| mutate(&mut forged, rng));
            tally.count("forged certificates");
            tally.add("forged certificates for a neighbouring problem", (claim == model).into());
            if verdict(&problem, &header, &forged).is_some() {
                let text = serde_json::to_string(&(&header, &forged)).unwrap_or_default();
                return Err(Fault::Forgery.on(case, format!("{text}\nverifies for\n{target}")));
            }
        }
    }
    Ok(())
}

/// A problem has one hierarchy and one realization, so no change to such a certificate may make the checker report another.
pub(crate) fn attack_hierarchy(
    case: &Case,
    problem: &Problem,
    solution: &Solution,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Result<(), Failure> {
    let (header, records) = (solution.header(), judge::records(solution));
    let genuine = verdict(problem, header, &records);
    for _ in 0..MUTANTS {
        let mut forged = records.clone();
        // Leaving out a subsumption is the surest way to claim another hierarchy.
        let is_claim = |&at: &usize| matches!(records[at], Record::Subsumption { .. });
        let claims: Vec<usize> = (0..records.len()).filter(is_claim).collect();
        if let Some(at) = rng.choice(claims).filter(|_| rng.bool()) {
            forged.remove(at);
        }
        mutate(&mut forged, rng);
        tally.count("forged hierarchies");
        if verdict(problem, header, &forged).is_some_and(|other| Some(other) != genuine) {
            let text = serde_json::to_string(&(&header, &forged)).unwrap_or_default();
            let problem = cpdl_formats::print::problem(problem);
            let detail = format!("{text}\nverifies as another hierarchy of\n{problem}");
            return Err(Fault::Forgery.on(case, detail));
        }
    }
    Ok(())
}

fn verdict(problem: &Problem, header: &Header, records: &[Record]) -> Option<Verified> {
    let mut checker = Checker::new(problem, header).ok()?;
    records.iter().try_for_each(|record| checker.push(record)).ok()?;
    checker.finish().ok()
}

/// Changes one number, flag or list in one record, or drops the record.
pub(crate) fn mutate(records: &mut Vec<Record>, rng: &mut Rng) {
    let at = rng.usize(..records.len().max(1));
    let Some(Ok(mut value)) = records.get(at).map(serde_json::to_value) else { return };
    // Once over the whole record to count its places, and once to change the chosen one.
    let mut places = usize::MAX;
    change(&mut value, &mut places, rng);
    change(&mut value, &mut rng.usize(..(usize::MAX - places).max(1)), rng);
    match serde_json::from_value(value) {
        Ok(record) if rng.u32(..16) > 0 => records[at] = record,
        _ => _ = records.remove(at),
    }
}

/// Changes the place that comes after `skip` others. Returns whether it was reached.
fn change(value: &mut Value, skip: &mut usize, rng: &mut Rng) -> bool {
    if let Value::Object(fields) = value {
        return fields.iter_mut().any(|(name, field)| name != "id" && change(field, skip, rng));
    }
    if let Some(fewer) = skip.checked_sub(1) {
        *skip = fewer;
        let mut items = value.as_array_mut().into_iter().flatten();
        return items.any(|item| change(item, skip, rng));
    }
    match value {
        Value::Bool(flag) => *flag = !*flag,
        Value::Array(items) if !items.is_empty() => {
            let at = rng.usize(..items.len());
            match rng.u32(..4) {
                0 => items.push(items[at].clone()),
                1 => items.swap(0, at),
                _ => _ = items.remove(at),
            }
        }
        Value::Number(number) => {
            let n = number.as_i64().unwrap_or(0);
            let extreme = [0, i32::MIN.into(), i32::MAX.into(), u32::MAX.into()][rng.usize(..4)];
            *value = [-n, -n, n + 1, n - 1, rng.i64(0..=n.abs()), extreme][rng.usize(..6)].into();
        }
        _ => {}
    }
    true
}
