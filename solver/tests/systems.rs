//! Each pass and each search alone on small random systems. The checker vouches for every answer, so
//! these tests ask that there is one, and that all agree.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use cpdl_formats::system::{Claim, Property, Question, Signal, System};
use cpdl_formats::{Input, ReadOptions, read_input_bytes};
use cpdl_solver::{Answer, Error, Options, solve, solve_design, techniques};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick(&mut self, signals: &[Signal]) -> Signal {
        signals[self.below(signals.len())].negated_if(self.below(2) == 0)
    }
}

/// Some latches are twins or can only rise, and some gates are built twice in different ways.
fn random_system(random: &mut Random) -> (System, Vec<Signal>) {
    let mut system = System::new();
    let mut signals = vec![system.input(), system.input()];
    for _ in 0..6 {
        let resets = [None, Some(Signal::TRUE), Some(random.pick(&signals)), Some(Signal::FALSE)];
        signals.push(system.latch(resets[random.below(12).min(3)]));
    }
    for _ in 0..12 {
        let [x, y, z] = [(); 3].map(|()| random.pick(&signals));
        signals.push(system.choose(x, y, z));
        let (first, second) = (system.or(!x, y), system.or(x, z));
        signals.push(if random.below(2) == 0 {
            system.and(first, second)
        } else {
            system.and(x, y)
        });
    }
    let mut next = Signal::FALSE;
    for latch in system.latches().to_vec() {
        let other = random.pick(&signals);
        next = [next, system.or(latch, other), random.pick(&signals[2..8]), other]
            [random.below(5).min(3)];
        system.set_next(latch, next);
    }
    for _ in 0..random.below(3) {
        let constraint = system.or(random.pick(&signals), random.pick(&signals));
        system.add_constraint(constraint);
    }
    (system, signals)
}

fn rare(system: &mut System, random: &mut Random, signals: &[Signal]) -> Signal {
    (0..3).fold(random.pick(signals), |all, _| system.and(all, random.pick(&signals[2..10])))
}

fn only(names: &[&str]) -> Options {
    let mut options = Options::default();
    let others = techniques().into_iter().filter(|name| !names.contains(name));
    options.tuning.switched_off = others.map(str::to_owned).collect();
    options.tuning.passes_after = Some(0);
    options
}

type Tally = BTreeMap<(&'static str, String), usize>;

/// Solves with each list of techniques, of which the first must have the answer, and counts which had it.
fn agree(question: &Question, lists: &[&[&str]], tally: &mut Tally) -> Answer {
    let problem = question.problem();
    let answer = solve(&problem, &only(lists[0])).unwrap().answer();
    for list in lists {
        let mut options = only(list);
        options.tuning.circuit_work = 150_000;
        let solution = match solve(&problem, &options) {
            Err(Error::Unknown(_)) => continue,
            outcome => outcome.unwrap(),
        };
        assert!(solution.checked() && solution.answer() == answer);
        for name in solution.stats().usage.on_circuits.keys() {
            *tally.entry((name, answer.to_string())).or_default() += 1;
        }
    }
    answer
}

fn expect_reached(tally: &Tally, answer: &str, names: &[&'static str]) {
    for &name in names {
        assert!(tally.get(&(name, answer.to_owned())) >= Some(&3), "{name}, {answer}: {tally:?}");
    }
}

#[test]
fn safety_is_settled_by_each_search_and_after_each_pass() {
    let (random, tally) = (&mut Random(1), &mut Tally::new());
    for _ in 0..200 {
        let (mut system, signals) = random_system(random);
        let bad = rare(&mut system, random, &signals);
        system.add_property(Property::new(Claim::Safety(bad)));
        let mut question = Question::new(Arc::new(system), 0);
        let lists: [&[&str]; 6] = [
            &["ic3"],
            &["abstract-ic3"],
            &["bdd"],
            &["ic3", "equal-latches", "sweeping"],
            &["bmc", "induction"],
            &["bmc", "induction", "equal-latches", "sweeping", "walk"],
        ];
        let unbounded = agree(&question, &lists, tally);
        question.depth = Some(random.below(5));
        let bounded = agree(
            &question,
            &[&["bmc"], &["bmc", "equal-latches"], &["ic3", "bmc", "walk"]],
            tally,
        );
        assert!(unbounded == Answer::Invalid || bounded == Answer::Valid);
    }
    expect_reached(
        tally,
        "valid",
        &["ic3", "abstract-ic3", "bdd", "induction", "equal-latches", "sweeping"],
    );
    expect_reached(
        tally,
        "invalid",
        &["ic3", "abstract-ic3", "bdd", "bmc", "walk", "equal-latches", "sweeping"],
    );
}

#[test]
fn liveness_is_settled_by_each_search_and_after_each_pass() {
    let (random, tally) = (&mut Random(2), &mut Tally::new());
    for _ in 0..200 {
        let (mut system, signals) = random_system(random);
        let justice = (0..random.below(4)).map(|_| random.pick(&signals)).collect();
        system.add_property(Property::new(Claim::Justice(justice)));
        let question = Question::new(Arc::new(system), 0);
        let lists: [&[&str]; 11] = [
            &["k-liveness", "lasso-bmc"],
            &["k-liveness"],
            &["rlive"],
            &["k-liveness", "equal-latches", "sweeping"],
            &["rlive", "equal-latches", "sweeping"],
            &["lasso-bmc"],
            &["lasso-ic3"],
            &["unmet"],
            &["k-liveness", "hidden-constraints"],
            &["rlive", "hidden-constraints", "sweeping"],
            &["fair-bdd", "hidden-constraints", "equal-latches"],
        ];
        agree(&question, &lists, tally);
    }
    expect_reached(tally, "valid", &["k-liveness", "rlive", "equal-latches", "sweeping"]);
    expect_reached(tally, "valid", &["unmet", "fair-bdd", "hidden-constraints"]);
    expect_reached(tally, "invalid", &["k-liveness", "rlive", "lasso-bmc", "lasso-ic3"]);
}

/// A counter with an enable, and the signal that all its bits are set.
fn counter(system: &mut System, bits: usize, enable: Signal) -> Signal {
    (0..bits).fold(enable, |carry, _| {
        let bit = system.latch(Some(Signal::FALSE));
        let next = system.xor(bit, carry);
        system.set_next(bit, next);
        system.and(bit, carry)
    })
}

#[test]
fn a_counter_of_128_bits_is_proved_to_wrap() {
    let mut system = System::new();
    let (wraps, has_wrapped) =
        (counter(&mut system, 128, Signal::TRUE), system.latch(Some(Signal::FALSE)));
    let next = system.or(has_wrapped, wraps);
    system.set_next(has_wrapped, next);
    system.add_property(Property::new(Claim::Justice(vec![!has_wrapped])));
    let solution = solve(&Question::new(Arc::new(system), 0).problem(), &only(&["k-liveness"]));
    assert_eq!(solution.unwrap().answer(), Answer::Valid);
}

/// The answer to the one specification of an SMV model, with so much work for these techniques.
fn answer_within(model: &str, names: &[&str], work: u64) -> Answer {
    let entries = cpdl_formats::read_bytes("model.smv", model.as_bytes(), &ReadOptions::default());
    let mut options = only(names);
    options.tuning.circuit_work = work;
    solve(&entries.unwrap()[0].problem, &options).unwrap().answer()
}

#[test]
fn a_wide_counter_with_a_fair_enable_comes_back_to_zero() {
    let model = "MODULE main VAR n : word[40]; go : boolean; ASSIGN init(n) := 0ud40_0;
        next(n) := go ? n + 0ud40_1 : n; FAIRNESS go LTLSPEC G F n = 0ud40_0";
    assert_eq!(answer_within(model, &["k-liveness"], 50_000_000), Answer::Valid);
}

#[test]
fn a_walk_fills_a_queue_that_chance_would_drain() {
    let model = "MODULE main IVAR put : word[6]; VAR n : 0..60; ASSIGN init(n) := 0;
        next(n) := put[5:4] = 0ub2_10 & n < 60 ? n + 1 : put[3:2] = 0ub2_01 ? 0 : n; INVARSPEC n < 60";
    assert_eq!(answer_within(model, &["walk"], 5_000_000), Answer::Invalid);
}

#[test]
fn a_wide_counter_does_not_hold_up_a_proof_that_needs_no_count() {
    let model = "MODULE main VAR n : word[40]; armed : boolean; fired : boolean;
        ASSIGN init(n) := 0ud40_0; next(n) := n + 0ud40_1; init(armed) := FALSE; init(fired) := FALSE;
        next(armed) := armed | n[39:39] = 0ub1_1; next(fired) := armed; INVARSPEC fired -> armed";
    for search in ["bdd", "ic3"] {
        assert_eq!(answer_within(model, &[search], 5_000_000), Answer::Valid);
    }
}

#[test]
fn a_count_whose_enable_must_alternate_is_run_to_its_end() {
    let mut system = System::new();
    let (enable, before, stuck) =
        (system.input(), system.latch(Some(Signal::FALSE)), system.latch(Some(Signal::FALSE)));
    let alternates = system.xor(enable, before);
    let next = system.or(stuck, !alternates);
    system.set_next(before, enable);
    system.set_next(stuck, next);
    let full = counter(&mut system, 12, !next);
    system.add_property(Property::new(Claim::Safety(full)));
    let solution = solve(&Question::new(Arc::new(system), 0).problem(), &only(&["periodic-walk"]));
    assert_eq!(solution.unwrap().model().unwrap().len(), 1 << 12);
}

#[test]
fn a_lasso_closes_the_latches_outside_its_cone_too() {
    let mut system = System::new();
    counter(&mut system, 5, Signal::TRUE);
    let wraps = counter(&mut system, 1, Signal::TRUE);
    system.add_property(Property::new(Claim::Justice(vec![wraps])));
    let solution = solve(&Question::new(Arc::new(system), 0).problem(), &Options::default());
    assert_eq!(solution.unwrap().model().unwrap().len(), 32);
}

#[test]
fn properties_get_the_same_answers_together_as_alone() {
    let random = &mut Random(3);
    for round in 0..60 {
        let (mut system, signals) = random_system(random);
        for _ in 0..5 {
            let bad = rare(&mut system, random, &signals);
            system.add_property(Property::new(Claim::Safety(bad)));
        }
        let (mut bytes, mut reading) = (Vec::new(), ReadOptions::default());
        system.write_aiger(&mut bytes).unwrap();
        reading.depth = (round % 3 == 0).then_some(round % 4);
        let Ok(Input::System(design)) = read_input_bytes("r.aig", &bytes, &reading) else {
            panic!()
        };
        let (mut options, mut told) = (Options::default(), Vec::new());
        options.tuning.passes_after = (round % 2 == 0).then_some(0);
        options.tuning.joint_work = (round % 5 < 3).then_some(round as u64 % 5 * 20_000);
        solve_design(&design, &options, Some(Duration::from_secs(600)), |position, outcome| {
            let (decided, problem) = (outcome.unwrap(), design.question(position).problem());
            assert!(decided.checked());
            assert_eq!(decided.answer(), solve(&problem, &only(&["ic3", "bmc"])).unwrap().answer());
            let (answer, mut certificate) = (decided.answer(), Vec::new());
            decided.into_solution().unwrap().write_certificate(&mut certificate).unwrap();
            assert_eq!(cpdl_checker::check(&problem, &certificate[..]).unwrap().answer, answer);
            told.push(position);
            ControlFlow::Continue(())
        });
        told.sort_unstable();
        assert_eq!(told, design.asked);
    }
}

#[test]
fn every_number_of_threads_gives_the_same_certificate() {
    for is_safe in [false, true] {
        let mut system = System::new();
        let enable = system.input();
        let [one, other] =
            [7, 7 + usize::from(!is_safe)].map(|bits| counter(&mut system, bits, enable));
        let bad = system.xor(one, other);
        system.add_property(Property::new(Claim::Safety(bad)));
        let problem = Question::new(Arc::new(system), 0).problem();
        let [alone, others @ ..] = [1, 2, 5].map(|threads| {
            let (mut options, mut bytes) = (only(&["ic3", "bmc", "induction"]), Vec::new());
            options.threads = NonZeroUsize::new(threads);
            let solution = solve(&problem, &options).unwrap();
            solution.write_certificate(&mut bytes).unwrap();
            (bytes, solution.stats().search_conflicts)
        });
        assert!(alone.1 > 1000 && others.iter().all(|other| *other == alone), "{}", alone.1);
    }
}
