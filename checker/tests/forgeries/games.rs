//! Version 3. A forged strategy must lose a play of its game, so that no refutation of the game exists.

use std::sync::Arc;

use cpdl_formats::Problem;
use cpdl_formats::system::TemporalNode::{And, SomeAlways, SomeNext, SomeUntil};
use cpdl_formats::system::{
    Claim, Node, Property, Question, Signal, Subformula, System, Temporal, TemporalNode,
};
use serde_json::{Value, json};

use crate::draft::{Draft, assert_rejected};

/// The wires of [`trap`]'s two inputs and its latch.
const GO: u32 = 2;
const OTHER: u32 = 4;
const CAUGHT: u32 = 6;

fn signal(wire: u32) -> Signal {
    Signal::of_node(wire as usize / 2).negated_if(wire % 2 == 1)
}

/// Once `go` is true, `caught` is true for ever. Subformula 0 is `true`, and 1 is `caught`.
fn trap(
    constraints: &[u32],
    fairness: &[u32],
    build: fn(&mut Temporal, [Subformula; 2]) -> Subformula,
) -> Question {
    let mut system = System::new();
    let (go, _, caught) = (system.input(), system.input(), system.latch(Some(Signal::FALSE)));
    let next = system.or(caught, go);
    system.set_next(caught, next);
    constraints.iter().for_each(|&wire| system.add_constraint(signal(wire)));
    fairness.iter().for_each(|&wire| system.add_fairness(signal(wire)));
    let formula = Temporal::new(|own| {
        let atoms = [Signal::TRUE, caught].map(|atom| own.add(TemporalNode::Signal(atom)));
        build(own, atoms)
    });
    system.add_property(Property::new(Claim::Ctl(formula)));
    Question::new(Arc::new(system), 0)
}

/// `EF caught`, which is subformula 2.
fn can_be_caught(own: &mut Temporal, [truth, caught]: [Subformula; 2]) -> Subformula {
    own.add(SomeUntil(truth, caught))
}

/// `EG ¬caught`, which is subformula 3.
fn can_stay_free(own: &mut Temporal, [_, caught]: [Subformula; 2]) -> Subformula {
    let free = own.not(caught);
    own.add(SomeAlways(free))
}

/// These fields, and otherwise a prover who sets no input and always takes the second way.
fn strategy(fields: Value) -> Value {
    let mut all = json!({"gates": [], "unfair": 0, "choices": [], "moves": []});
    fields.as_object().unwrap().iter().for_each(|(key, value)| all[key] = value.clone());
    all
}

/// Whether the game has no fair run, by a list of its steps.
fn wins(question: &Question, fields: Value) -> bool {
    let game = question.game(&serde_json::from_value(strategy(fields)).unwrap()).unwrap();
    let (system, order, justice) =
        (&game.system, game.system.order().unwrap(), game.property().claim.signals());
    let latch = |own: &Signal| match system.nodes()[own.node()] {
        Node::Latch { next, reset } => (next, reset == Some(Signal::TRUE)),
        _ => unreachable!(),
    };
    let mut states = vec![Vec::from_iter(system.latches().iter().map(|own| latch(own).1))];
    let (mut steps, mut from) = (Vec::new(), 0);
    while let Some(state) = states.get(from).cloned() {
        for inputs in 0..1 << system.inputs().len() {
            let mut values = vec![false; system.nodes().len()];
            system
                .latches()
                .iter()
                .zip(&state)
                .for_each(|(own, &value)| values[own.node()] = value);
            system
                .inputs()
                .iter()
                .zip(0..)
                .for_each(|(own, at)| values[own.node()] = inputs >> at & 1 == 1);
            let has = |values: &[bool], own: Signal| values[own.node()] != own.is_negated();
            for own in &order {
                if let Node::And([f, g]) = system.nodes()[own.node()] {
                    values[own.node()] = has(&values, f) && has(&values, g);
                }
            }
            if system.constraints().iter().all(|own| has(&values, own.signal)) {
                let next =
                    Vec::from_iter(system.latches().iter().map(|own| has(&values, latch(own).0)));
                states.extend((!states.contains(&next)).then(|| next.clone()));
                let to = states.iter().position(|state| *state == next).unwrap();
                steps.push((
                    from,
                    to,
                    Vec::from_iter(justice.iter().map(|&own| has(&values, own))),
                ));
            }
        }
        from += 1;
    }
    for condition in (0..justice.len()).cycle().take(justice.len() * (states.len() + 1)) {
        let mut leads_there = vec![false; states.len()];
        for _ in &states {
            steps.iter().for_each(|(from, to, meets)| {
                leads_there[*from] |= meets[condition] || leads_there[*to]
            });
        }
        steps.retain(|&(_, to, _)| leads_there[to]);
    }
    steps.is_empty()
}

/// It goes until it is caught.
fn going() -> Value {
    json!({"choices": [[0, 0], [0, 0], [CAUGHT, 0]], "moves": [[], [], [[1, 0]], [[1, 0]]]})
}

fn with(mut fields: Value, key: &str, value: Value) -> Value {
    fields[key] = value;
    fields
}

#[test]
fn an_eventuality_that_is_put_off_for_ever_or_claimed_too_soon() {
    let question = trap(&[], &[], can_be_caught);
    assert!(wins(&question, going()));
    assert!(!wins(&question, with(going(), "moves", json!([[], [], [[0, 0]], [[0, 0]]]))));
    assert!(!wins(&question, with(going(), "choices", json!([[0, 0], [0, 0], [1, 0]]))));
}

#[test]
fn an_input_that_is_left_to_the_opponent() {
    assert!(!wins(&trap(&[], &[], can_be_caught), with(going(), "moves", json!([]))));
}

#[test]
fn a_step_that_breaks_a_constraint() {
    assert!(!wins(&trap(&[GO + 1], &[], can_be_caught), going()));
}

#[test]
fn a_step_to_a_state_with_no_fair_path() {
    for (constraints, fairness) in [(&[CAUGHT + 1][..], &[][..]), (&[], &[CAUGHT + 1])] {
        let next = trap(constraints, fairness, |own, [_, caught]| own.add(SomeNext(caught)));
        assert!(!wins(&next, going()));
    }
    assert!(wins(&trap(&[], &[], |own, [_, caught]| own.add(SomeNext(caught))), going()));
}

#[test]
fn a_fair_state_that_is_called_unfair() {
    let denial = json!({"unfair": 1});
    assert!(!wins(&trap(&[], &[], can_be_caught), denial.clone()));
    assert!(wins(&trap(&[GO + 1], &[CAUGHT], can_be_caught), denial));
}

#[test]
fn a_path_that_misses_one_fairness_condition() {
    let question = trap(&[], &[OTHER, OTHER + 1], can_stay_free);
    let staying = |lists: Value| json!({"moves": [[], [], [], lists, [[0, 1], [0, 0]]]});
    assert!(wins(&question, staying(json!([[0, 1], [0, 0]]))));
    assert!(!wins(&question, staying(json!([[0, 1], [0, 1]]))));
    assert!(!wins(&question, staying(json!([[0, 0], [0, 0]]))));
    assert!(!wins(&question, staying(json!([[1, 1], [0, 0]]))));
}

#[test]
fn a_universal_eventuality_that_a_fair_run_misses() {
    let must_be_caught: fn(&mut Temporal, _) -> _ = |own, atoms| {
        let free = can_stay_free(own, atoms);
        own.not(free)
    };
    let waiting = json!({"choices": [[0, 0], [0, 0], [0, 0], [0, CAUGHT]]});
    assert!(wins(&trap(&[], &[GO], must_be_caught), waiting.clone()));
    assert!(!wins(&trap(&[], &[OTHER], must_be_caught), waiting));
}

#[test]
fn a_conjunction_with_one_false_part() {
    let question = trap(&[], &[], |own, atoms| {
        let reach = can_be_caught(own, atoms);
        own.add(And(reach, atoms[1]))
    });
    assert!(!wins(&question, with(going(), "moves", json!([[], [], [[1, 0]], [], [[1, 0]]]))));
}

#[test]
fn a_failure_in_a_state_that_is_not_first_or_not_fair() {
    let failing = |start: bool| json!({"start": [start], "choices": [[0, 0], [0, 0], [0, 0], [0, CAUGHT]], "moves": [[], [], [], [], [[1, 0]]]});
    assert!(wins(&trap(&[GO], &[], can_stay_free), failing(false)));
    assert!(!wins(&trap(&[], &[], can_stay_free), failing(false)));
    assert!(!wins(&trap(&[], &[], can_stay_free), failing(true)));
    assert!(!wins(&trap(&[GO], &[GO + 1], can_stay_free), failing(false)));
}

#[track_caller]
fn is_rejected(
    problem: &Problem,
    answer: &str,
    version: u32,
    fields: Option<Value>,
    message: &str,
) {
    let mut draft = Draft::new("", answer);
    draft.lines[0]["version"] = version.into();
    draft.lines[0]["strategy"] = fields.map(strategy).into();
    draft.world(&[], &[]);
    assert_rejected(cpdl_checker::check(problem, draft.text().as_bytes()), message);
}

#[test]
fn a_strategy_that_could_allow_no_step() {
    let problem = trap(&[], &[], can_be_caught).problem();
    let early =
        |wire: u32| format!("the strategy: wire {wire} depends on an input that is chosen later");
    let moving =
        |wires: [u32; 2]| Some(json!({"gates": [[OTHER, CAUGHT]], "moves": [[], [], [wires]]}));
    is_rejected(&problem, "valid", 3, moving([GO + 1, 0]), &early(GO + 1));
    is_rejected(&problem, "valid", 3, moving([OTHER, GO]), &early(OTHER));
    is_rejected(&problem, "valid", 3, moving([0, 10]), &early(10));
    is_rejected(&problem, "valid", 3, moving([8, 0]), &early(8));
    is_rejected(&problem, "valid", 3, Some(json!({"unfair": GO})), &early(GO));
    is_rejected(
        &problem,
        "valid",
        3,
        Some(json!({"choices": [[0, 0], [0, 0], [GO, 0]]})),
        &early(GO),
    );
    let circle = Some(json!({"gates": [[11, 1]]}));
    is_rejected(&problem, "valid", 3, circle, "the strategy: there is no earlier wire 11");
}

#[test]
fn a_header_that_does_not_fit_its_strategy() {
    let (problem, start) = (trap(&[], &[], can_be_caught).problem(), json!({"start": [false]}));
    let only = "the strategy: version 3 has one, and no other version";
    is_rejected(&problem, "valid", 2, Some(going()), only);
    is_rejected(&problem, "valid", 3, None, only);
    is_rejected(
        &problem,
        "invalid",
        2,
        None,
        "the header: no certificate of version 2 answers this kind of property",
    );
    is_rejected(
        &problem,
        "invalid",
        3,
        Some(going()),
        "the strategy: it does not defend the answer `invalid`",
    );
    is_rejected(
        &problem,
        "valid",
        3,
        Some(start.clone()),
        "the strategy: it does not defend the answer `valid`",
    );
    is_rejected(
        &problem,
        "sat",
        3,
        Some(start),
        "the header: `sat` is no answer to the problem's question",
    );
    let short = Some(json!({"start": []}));
    is_rejected(
        &problem,
        "invalid",
        3,
        short,
        "the strategy: its start does not have one value for each latch",
    );
    let bare = cpdl_formats::parse("prove p").unwrap();
    is_rejected(
        &bare,
        "valid",
        3,
        Some(going()),
        "the strategy: the problem is not about a system",
    );
}

#[test]
fn a_model_in_place_of_the_refutation_of_the_game() {
    let problem = trap(&[], &[], can_be_caught).problem();
    is_rejected(
        &problem,
        "invalid",
        3,
        Some(json!({"start": [false]})),
        "the last lemma: there is none",
    );
}
