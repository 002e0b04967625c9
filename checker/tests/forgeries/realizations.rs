//! Realizations, and hierarchies with nominals, auxiliary atoms or several models.

use cpdl_formats::Atom;
use serde_json::json;

use crate::draft::*;

fn draft(problem: &str, answer: &str) -> Draft {
    Draft::new(problem, answer).version_2()
}

fn next_model(draft: &mut Draft) -> &mut Draft {
    draft.record(json!({"model": {}}))
}

fn indices(atoms: &Option<Vec<Atom>>) -> Option<Vec<usize>> {
    atoms.as_ref().map(|atoms| atoms.iter().map(|atom| atom.index()).collect())
}

/// The atoms are `{r}`, `p` and `q`, in this order. It is proved that `{r}` has `p`.
fn realization() -> Draft {
    let mut draft = draft("global {r} -> p global q | ~q", "realization");
    let lemma = draft.global_clause(&[-R, P]);
    draft.subsume(lemma).clone()
}

#[test]
fn a_class_of_an_individual_left_out() {
    let mut draft = realization();
    draft.world(&[R, P, Q], &[]).world(&[], &[]);
    draft.is_rejected("the realization: that atom 1 implies atom 3 is neither proved nor refuted");
    let verified = next_model(&mut draft).world(&[], &[]).world(&[R, P], &[]).verifies();
    let classes: Vec<_> =
        verified.classes.iter().map(|(o, all)| (o.index(), indices(all))).collect();
    assert_eq!(classes, [(0, Some(vec![1]))]);
}

#[test]
fn a_subsumption_between_the_classes_of_an_individual_left_out() {
    let mut draft = draft("global {r} -> p global {r} -> q global p -> q", "realization");
    for clause in [[-R, P], [-R, Q]] {
        let lemma = draft.global_clause(&clause);
        draft.subsume(lemma);
    }
    draft.world(&[R, P, Q], &[]);
    draft.is_rejected("the realization: that atom 2 implies atom 3 is neither proved nor refuted");
    let lemma = draft.global_clause(&[-P, Q]);
    draft.subsume(lemma);
    draft.is_rejected("the realization: that atom 3 implies atom 2 is neither proved nor refuted");
    let superclasses = draft.world(&[Q], &[]).verifies().superclasses;
    assert_eq!(
        superclasses.iter().map(indices).collect::<Vec<_>>(),
        [vec![], vec![2], vec![]].map(Some)
    );
}

#[test]
fn a_second_model_that_is_none() {
    let not_once = "the model: the nominal that is atom 1 does not hold at exactly one world";
    let mut first = realization();
    next_model(first.world(&[R, P], &[]));
    first.verifies();
    first.clone().world(&[], &[]).is_rejected(not_once);
    first.clone().world(&[R], &[]).is_rejected(&unmet(1, 1));
    let mut shifted = realization();
    next_model(shifted.world(&[R, P], &[]).world(&[R, P], &[]))
        .world(&[], &[])
        .is_rejected(not_once);
}

#[test]
fn an_edge_from_one_model_into_another() {
    let mut forwards = realization();
    next_model(forwards.world(&[R, P], &[(A, 1)])).world(&[R, P], &[]);
    forwards.is_rejected("a model record: an edge leads to no world");
    let mut backwards = realization();
    next_model(backwards.world(&[R, P], &[])).world(&[R, P], &[(A, u32::MAX)]);
    backwards.is_rejected("the model: an edge leads to no world");
}

#[test]
fn each_model_has_its_own_edges() {
    let mut draft = draft("global <a>true", "hierarchy");
    next_model(draft.world(&[], &[(A, 0)])).world(&[], &[(A, 1)]).world(&[], &[(A, 0)]).verifies();
}

#[test]
fn several_models_for_one_root() {
    let mut forged = draft("p", "sat");
    next_model(forged.world(&[P], &[])).is_rejected("a model record: `sat` has one model at most");
}

#[test]
fn no_model_and_no_refutation() {
    let unproved = "the realization: true has no world, and is not proved unsatisfiable";
    realization().is_rejected(unproved);
    draft("global p", "realization").is_rejected(unproved);
    let mut refuted = draft("global {r} & p global false", "realization");
    let hints = [refuted.assume(&[-TRUE]), refuted.define(&[TRUE], TRUE)];
    let empty = refuted.propagate(&[], &hints);
    let classes = refuted.subsume(empty).verifies().classes;
    assert_eq!(
        classes.iter().map(|(o, all)| (o.index(), indices(all))).collect::<Vec<_>>(),
        [(0, None)]
    );
}

#[test]
fn a_realization_of_a_problem_with_a_root() {
    draft("{r}", "realization")
        .is_rejected("the header: `realization` is no answer to the problem's question");
}

#[test]
fn a_hierarchy_passes_through_nominals_and_auxiliary_atoms_but_leaves_them_out() {
    let mut draft = draft("global p -> {r} global {r} -> q global q -> s", "hierarchy");
    draft.lines[0]["atoms"] = json!(["p", "q", "r", "s"]);
    let s = draft.term(json!({"atom": 4}));
    for clause in [[-P, R], [-R, Q], [-Q, s]] {
        let lemma = draft.global_clause(&clause);
        draft.subsume(lemma);
    }
    draft.world(&[P, Q, R, 4], &[]).world(&[4], &[]).world(&[], &[]);
    // In the problem the atoms are `p`, `{r}`, `q` and `s`.
    draft.is_rejected("the hierarchy: that atom 3 implies atom 1 is neither proved nor refuted");
    let mut problem = cpdl_formats::parse(&draft.problem).unwrap();
    problem.syntax_mut().auxiliary("q");
    let verified = crate::second::check(&problem, draft.text().as_bytes()).unwrap();
    let superclasses: Vec<_> = verified.superclasses.iter().map(indices).collect();
    assert_eq!(superclasses, [vec![3], vec![], vec![], vec![]].map(Some));
}
