//! Headers, numbering, cycles, huge ids and damaged files.

use std::io::{self, BufReader, Read};

use cpdl_checker::{Checker, Error};
use cpdl_formats::certificate::{Answer, Header, Record};
use cpdl_formats::parse;
use serde_json::json;

use crate::draft::*;
use crate::second::check;

#[test]
fn an_answer_to_another_question() {
    for (problem, answer) in [
        ("prove p", "sat"),
        ("prove p", "unsat"),
        ("prove p", "hierarchy"),
        ("local p", "valid"),
        ("local p", "invalid"),
        ("local p", "hierarchy"),
    ] {
        let message = format!("the header: `{answer}` is no answer to the problem's question");
        Draft::new(problem, answer).is_rejected(&message);
    }
}

#[test]
fn a_model_offered_as_a_refutation_and_the_reverse() {
    Draft::unsat("p").world(&[P], &[]).is_rejected("the last lemma: there is none");
    let refutation = Draft::sat("global p local ~p").with(|d| d.assume(&[P]));
    refutation.is_rejected("the model: it has no world");
}

#[test]
fn an_unknown_version_or_format() {
    let header = |key: &str, value| Draft::sat("p").with(|d| d.lines[0][key] = value);
    header("version", json!(4))
        .is_rejected("line 1: unknown version 4; this program reads versions 1 to 3");
    header("format", json!("lrat")).is_rejected("line 1: the format is not cpdl-certificate");
}

#[test]
fn a_rule_or_field_that_the_format_lacks() {
    let unknown_rule = Draft::unsat("p").with(|d| d.lemma(&[], json!("trust")));
    let unknown_field = Draft::unsat("p").with(|d| d.lines[1]["term"]["trust"] = json!(true));
    for (draft, start) in
        [(unknown_rule, "line 6: unknown variant"), (unknown_field, "line 2: unknown field")]
    {
        let error = draft.check().unwrap_err();
        assert!(
            matches!(error, Error::Rejected { .. }) && error.to_string().starts_with(start),
            "{error}"
        );
    }
}

#[test]
fn a_file_cut_off_at_any_byte() {
    let (problem, text) = (parse("p").unwrap(), Draft::sat("p").world(&[P], &[]).text());
    let whole = text.trim_end().as_bytes();
    check(&problem, whole).unwrap();
    for end in 0..whole.len() {
        assert!(matches!(check(&problem, &whole[..end]), Err(Error::Rejected { .. })), "{end}");
    }
    let without_end = text.strip_suffix("{\"end\":{}}\n").unwrap();
    assert_rejected(check(&problem, without_end.as_bytes()), "the certificate: it is cut off");
}

#[test]
fn a_record_after_the_end() {
    let mut draft = Draft::sat("p");
    draft
        .record(json!({"end": {}}))
        .world(&[P], &[])
        .is_rejected("world 0: it follows the end record");
}

#[test]
fn going_on_after_a_rejected_record() {
    let header = Header::new(Answer::Sat, vec!["p".into()], Vec::new());
    let mut checker = Checker::new(&parse("p").unwrap(), &header).unwrap();
    assert!(checker.push(&Record::World { id: 0, atoms: vec![1, 9], edges: Vec::new() }).is_err());
    checker.push(&Record::End {}).unwrap();
    assert_rejected(checker.finish(), "the certificate: a record was rejected");
}

#[test]
fn threads_leave_out_no_statement_and_no_class() {
    let atoms = Vec::from_iter((1..=7).map(|atom| format!("p{atom}")));
    let verdict = |text: String, answer, true_ones: Vec<u32>, threads| {
        let header = Header::new(answer, atoms.clone(), Vec::new());
        let mut checker = Checker::new(&parse(&text).unwrap(), &header).unwrap();
        let singles = true_ones.iter().map(|&atom| vec![atom]).chain([Vec::new()]);
        let worlds =
            if answer == Answer::Sat { vec![true_ones.clone()] } else { singles.collect() };
        for (atoms, id) in worlds.into_iter().zip(0..) {
            checker.push(&Record::World { id, atoms, edges: Vec::new() }).unwrap();
        }
        checker.push(&Record::End {}).unwrap();
        checker.finish_on(cpdl_formats::threads::Threads::new(threads))
    };
    let each = |form: &str| String::from_iter(atoms.iter().map(|atom| form.replace('_', atom)));
    for (threads, missing) in (1..10).flat_map(|threads| (1..=7).map(move |one| (threads, one))) {
        let others = || (1..=7).filter(|&atom| atom != missing).collect();
        assert_rejected(
            verdict(each("global _ "), Answer::Sat, others(), threads),
            &format!("the model: statement {missing} is not met at world 0"),
        );
        assert_rejected(
            verdict(each("global _ | ~_ "), Answer::Hierarchy, others(), threads),
            &format!("the hierarchy: atom {missing} has no world, and is not proved unsatisfiable"),
        );
    }
}

#[test]
fn a_damaged_stream_is_rejected_but_an_unreadable_one_is_not_judged() {
    struct Failing(io::ErrorKind);
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::new(self.0, "bad block"))
        }
    }
    let verdict = |kind| cpdl_checker::check(&parse("p").unwrap(), BufReader::new(Failing(kind)));
    let message = "the certificate: it is damaged or cut off: bad block";
    assert_rejected(verdict(io::ErrorKind::InvalidData), message);
    assert!(matches!(verdict(io::ErrorKind::PermissionDenied), Err(Error::Io(_))));
}

#[test]
fn an_id_that_is_reused_skipped_or_huge() {
    for (kind, fields, next) in [
        ("term", json!({"is": {"atom": 1}}), 5),
        ("automaton", json!({"states": [{}]}), 2),
        ("language", json!({"automaton": 1, "program": A, "by": "axioms"}), 1),
        ("lemma", json!({"clause": [P], "by": "assumption"}), 1),
        ("world", json!({"atoms": [], "edges": []}), 1),
    ] {
        for id in [next - 1, next + 1, u32::MAX] {
            let (mut draft, mut fields) = (Draft::unsat("global p"), fields.clone());
            draft.world(&[], &[]).word(&[A]);
            fields["id"] = id.into();
            let message = format!("{kind} {id}: its id should be {next}");
            draft.record(json!({kind: fields})).is_rejected(&message);
        }
    }
}

#[test]
fn a_term_that_refers_to_itself() {
    let mut draft = Draft::unsat("true");
    draft.star(A);
    for is in [json!({"and": [-5]}), json!({"step": [A, 5]}), json!({"reach": [1, 0, -5]})] {
        draft.with(|d| d.term(is)).is_rejected("term 5: there is no earlier term 5");
    }
}

#[test]
fn an_automaton_that_tests_its_own_reach_term() {
    let mut draft = Draft::unsat("true");
    let early = draft.with(|d| d.reach(1, 0, P));
    early.is_rejected("term 5: there is no earlier automaton 1");
    draft.automaton(json!([{"tests": [[-5, 1]]}, {"accepting": true}]));
    draft.is_rejected("automaton 1: there is no earlier term 5");
}

#[test]
fn a_number_that_is_zero_or_out_of_range() {
    let draft = Draft::unsat("global p");
    for number in [0, 5, i32::MAX, i32::MIN] {
        let size = number.unsigned_abs();
        let missing =
            |place: &str, kind: &str| format!("{place}: there is no earlier {kind} {size}");
        draft.with(|d| d.assume(&[P, number])).is_rejected(&missing("lemma 1", "term"));
        draft.with(|d| d.step(number, P)).is_rejected(&missing("term 5", "program"));
        draft.with(|d| d.word(&[number])).is_rejected(&missing("automaton 1", "program"));
        draft.with(|d| d.term(json!({"atom": size}))).is_rejected(&missing("term 5", "atom"));
    }
}

#[test]
fn a_state_that_the_automaton_lacks() {
    let mut draft = Draft::unsat("true");
    draft.with(|d| d.automaton(json!([]))).is_rejected("automaton 1: there is no state 0");
    let star = draft.star(A);
    for state in [1, u32::MAX] {
        let missing = format!("there is no state {state}");
        draft.with(|d| d.reach(star, state, P)).is_rejected(&format!("term 5: {missing}"));
        for states in [json!([{"steps": [[A, state]]}]), json!([{"tests": [[P, state]]}])] {
            draft.with(|d| d.automaton(states)).is_rejected(&format!("automaton 2: {missing}"));
        }
    }
}

/// Cut to 32 bits, each of these would be a number that the certificate has.
#[test]
fn a_number_that_would_wrap_round() {
    let genuine = Draft::unsat("global p local ~p").with(|d| d.assume(&[P]));
    genuine.verifies();
    let wrapped = (1i64 << 32) + 1;
    for forged in [
        genuine.with(|d| d.lines[0]["version"] = json!(wrapped)),
        genuine.with(|d| d.lines[5]["lemma"]["id"] = json!(wrapped)),
        genuine.with(|d| d.lines[5]["lemma"]["clause"] = json!([wrapped])),
        genuine.with(|d| d.lines[5]["lemma"]["clause"] = json!([2 - wrapped])),
        genuine.with(|d| d.lines[5]["lemma"]["clause"] = json!([1.5])),
    ] {
        let error = forged.check().unwrap_err();
        assert!(matches!(&error, Error::Rejected { step, .. } if step.starts_with("line ")));
    }
}

#[test]
fn a_second_claim_in_one_certificate() {
    let (problem, text) = (parse("p").unwrap(), Draft::sat("p").world(&[P], &[]).text());
    for (forged, start) in [
        (text.replace(r#""sat""#, r#""sat","answer":"unsat""#), "line 1: duplicate field"),
        (text.clone() + &Draft::unsat("p").text(), "line 8: unknown variant"),
        (text.replace(r#"{"end":{}}"#, r#"{"end":{}}{"end":{}}"#), "line 7: trailing characters"),
    ] {
        let error = check(&problem, forged.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_name_listed_twice_in_the_header_is_one_symbol() {
    let twice = |problem: &str| {
        let mut draft = Draft::sat(problem);
        draft.lines[0]["atoms"] = json!(["p", "p", "p"]);
        draft.lines[0]["programs"] = json!(["a", "a"]);
        draft
    };
    twice("~p").world(&[Q], &[]).is_rejected("the model: statement 1 is not met at world 0");
    let message = "the model: statement 1 is not met at world 0";
    twice("[a]false").world(&[], &[(B, 0)]).is_rejected(message);
    let mut draft = twice("[a]true");
    let star = draft.star(A);
    let message = "relation 2: the program has a relation already";
    draft.relation(A, star).relation(B, star).is_rejected(message);
}
