//! Reads out of a proof of liveness what must stop changing on a run against the claim.

use std::io;

use cpdl_formats::Problem;
use cpdl_formats::certificate::{Record, Rule, Term};

use crate::Solution;
use crate::explain::abridge::abridged;
use crate::show::Names;

/// The user's propositions that settle, in that order. `None` unless the proof is that no run is fair.
///
/// Such a proof ends with one induction for each of them, along the steps of the run, in reverse.
pub fn settling(
    problem: &Problem,
    refutation: &Solution,
    names: &Names,
) -> io::Result<Option<Vec<String>>> {
    if refutation.stats().usage.fair_refutations == 0 {
        return Ok(None);
    }
    let (mut terms, mut inductions) = (Vec::new(), Vec::new());
    refutation.for_each_record(|record| -> io::Result<()> {
        match record {
            Record::Term { is, .. } => terms.push(is.clone()),
            Record::Lemma { by: Rule::Induction { term, .. }, .. } => {
                if let Term::Reach(automaton, _, target) = terms[*term as usize - 1] {
                    inductions.push((automaton, target.unsigned_abs() as usize - 1));
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    let (syntax, steps) = (problem.syntax(), inductions.last().map(|last| last.0));
    let own_name = |&(automaton, target): &(u32, usize)| {
        let Term::Atom(atom) = terms[target] else { return None };
        let name = &refutation.header().atoms[atom as usize - 1];
        let is_own = syntax.find_atom(name).is_some_and(|atom| !syntax.is_auxiliary(atom));
        (is_own && Some(automaton) == steps).then(|| names.of(name).to_owned())
    };
    Ok(Some(inductions.iter().rev().filter_map(own_name).collect()))
}

pub fn tell_settling(settling: &[String], code: fn(&str) -> String) -> String {
    let mut text =
        "\nA model would have a run that meets each diamond under the star again and again.\n"
            .to_owned();
    if !settling.is_empty() {
        let names = Vec::from_iter(settling.iter().map(|name| code(&abridged(name)))).join(", ");
        text += &format!("On that run these would stop changing, one after another: {names}.\n");
    }
    text + "By induction, it could then meet them only a bounded number of times. So there is no such run.\n"
}
