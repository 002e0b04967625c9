//! Hierarchies: each subsumption is proved by a lemma or refuted by a world.

use crate::draft::*;

fn hierarchy(problem: &str) -> Draft {
    Draft::new(problem, "hierarchy")
}

/// The indices of each atom's superclasses.
fn superclasses(draft: &Draft) -> Vec<Option<Vec<usize>>> {
    let indices = |atoms: Vec<cpdl_formats::Atom>| atoms.iter().map(|atom| atom.index()).collect();
    draft.verifies().superclasses.into_iter().map(|atoms| atoms.map(indices)).collect()
}

fn undecided(below: &str, above: u32) -> String {
    format!("the hierarchy: that {below} implies atom {above} is neither proved nor refuted")
}

fn chain(claimed: usize) -> Draft {
    let mut draft = hierarchy("global p -> q global q -> r");
    for clause in &[[-P, Q], [-Q, R]][..claimed] {
        let lemma = draft.global_clause(clause);
        draft.subsume(lemma);
    }
    draft.world(&[P, Q, R], &[]).clone()
}

#[test]
fn a_subsumption_left_out() {
    let complete =
        |mut draft: Draft| draft.world(&[Q, R], &[]).world(&[R], &[]).world(&[], &[]).clone();
    assert_eq!(superclasses(&complete(chain(2))), [Some(vec![1, 2]), Some(vec![2]), Some(vec![])]);
    complete(chain(1)).is_rejected(&undecided("atom 1", 3));
}

#[test]
fn a_pair_with_no_world_to_refute_it() {
    chain(2).world(&[R], &[]).world(&[], &[]).is_rejected(&undecided("atom 2", 1));
    chain(2).world(&[Q, R], &[]).world(&[R], &[]).is_rejected(&undecided("true", 3));
}

#[test]
fn a_class_with_neither_a_world_nor_a_refutation() {
    let mut draft = hierarchy("global ~p");
    let message = "the hierarchy: atom 1 has no world, and is not proved unsatisfiable";
    draft.world(&[], &[]).is_rejected(message);
    let lemma = draft.assume(&[-P]);
    draft.subsume(lemma);
    assert_eq!(superclasses(&draft), [None]);
}

#[test]
fn a_class_that_holds_everywhere_is_above_all() {
    let mut draft = hierarchy("global p global q | ~q");
    let lemma = draft.assume(&[P]);
    draft.subsume(lemma);
    draft.world(&[P, Q], &[]).world(&[P], &[]);
    assert_eq!(superclasses(&draft), [Some(vec![]), Some(vec![0])]);
}

#[test]
fn an_empty_model_without_an_inconsistency() {
    let message = "the hierarchy: true has no world, and is not proved unsatisfiable";
    hierarchy("global true").is_rejected(message);
    let mut draft = hierarchy("global p global ~p");
    let hints = [draft.assume(&[P]), draft.assume(&[-P])];
    let lemma = draft.propagate(&[], &hints);
    draft.subsume(lemma);
    assert_eq!(superclasses(&draft), [None]);
}

#[test]
fn a_refuting_world_that_breaks_an_axiom() {
    let mut draft = hierarchy("global p -> q");
    draft.world(&[Q], &[]).world(&[P], &[]);
    draft.is_rejected("the model: statement 1 is not met at world 1");
}

#[test]
fn a_lemma_that_is_no_subsumption() {
    for clause in [&[P, Q][..], &[P, -P, -Q], &[P, -TRUE], &[P, -R]] {
        let mut draft = hierarchy("global p global q");
        let lemma = draft.assume(clause);
        draft.subsume(lemma);
        let reason = "its clause is not one implication between atoms of the problem";
        draft.is_rejected(&format!("subsumption 1: {reason}"));
    }
}

/// The first name that the problem lacks would have the index that stands for `true`.
#[test]
fn a_subsumption_from_a_name_that_the_problem_lacks() {
    let mut draft = hierarchy("global q | ~q");
    let lemma = draft.propagate(&[P, -P], &[]);
    draft.subsume(lemma);
    draft.is_rejected(
        "subsumption 1: its clause is not one implication between atoms of the problem",
    );
}

#[test]
fn a_subsumption_without_a_lemma() {
    let forged = hierarchy("global p").with(|d| _ = d.subsume(1));
    forged.is_rejected("subsumption 1: there is no earlier lemma 1");
}
