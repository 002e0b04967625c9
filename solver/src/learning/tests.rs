//! The parts of the engine, each alone.

use cpdl_formats::parse;

use super::cdcl::Theory;
use super::counting::{Argument, Plan, Planner, Target};
use super::label::{Base, Label};
use super::meaning::{Logic, Meanings, global_rules};
use super::request::Requests;
use super::solvers::Layer;
use super::worlds::{Status, Worlds};
use crate::Options;
use crate::context::{Alphabet, Approximation, Context};
use crate::normal::{Lit, Sym};

/// A problem, with its goals in the order in which they are written. Each has been expanded.
struct Fixture {
    context: Context,
    meanings: Meanings,
    goals: Vec<Lit>,
}

impl Fixture {
    fn new(text: &str) -> Fixture {
        let problem = parse(text).unwrap();
        let mut context =
            Context::new(&problem, Alphabet::All, Approximation::Quick, &Options::default())
                .unwrap();
        let goals = context.translation.goals(problem.constraints());
        let mut meanings = Meanings::new(&context);
        goals.iter().for_each(|&goal| _ = meanings.expand(&mut context, goal).unwrap());
        Fixture { context, meanings, goals }
    }

    fn logic(&mut self) -> Logic<'_> {
        Logic { context: &mut self.context, meanings: &mut self.meanings }
    }

    fn label(&self, positions: &[usize]) -> Label {
        let mut literals: Vec<Lit> = positions.iter().map(|&at| self.goals[at]).collect();
        literals.sort_unstable();
        Label::new(&literals)
    }

    fn plan(&mut self) -> Result<Plan, usize> {
        let label = self.label(&Vec::from_iter(0..self.goals.len()));
        let logic = &mut self.logic();
        Planner::new(logic, &Base::default()).plan(logic, &label).map_err(|lemmas| lemmas.len())
    }
}

#[test]
fn the_index_finds_exactly_the_live_worlds_that_cover() {
    let own = Fixture::new("local p0 local p1 local p2 local p3 local p4 local p5 local p6");
    let subset = |bits: usize| Vec::from_iter((0..7).filter(|bit| bits >> bit & 1 == 1));
    let mut worlds = Worlds::new(Base::default(), &own.meanings);
    let mut intern = |bits| worlds.intern(own.label(&subset(bits)), Layer::ROOT, &own.meanings);
    let all: Vec<_> = (0..128).map(&mut intern).collect();
    assert_eq!(intern(77), all[77]);
    all.iter().step_by(3).for_each(|&world| worlds.refute(world));
    for wanted in 0..128 {
        let found = worlds.covering(own.label(&subset(wanted)).iter().copied(), 128);
        let expected = (0..128).rev().filter(|bits| bits % 3 != 0 && bits & wanted == wanted);
        assert_eq!(found, Vec::from_iter(expected.map(|bits| all[bits])), "{wanted}");
    }
    let again = worlds.intern(own.label(&subset(3)), Layer::ROOT, &own.meanings);
    assert!(again != all[3] && worlds[again].status == Status::Unvisited);
}

#[test]
fn a_request_carries_the_boxes_of_its_edge_and_of_those_that_include_it() {
    let mut own = Fixture::new("inclusion a <= b local [a]p local [b]q local [c]r local p local q");
    let (label, bodies) = (own.label(&[0, 1, 2]), own.goals[3..].to_vec());
    let mut needed = |action| {
        let (logic, symbols) = (&mut own.logic(), [Sym::forward(action)]);
        Vec::from_iter(
            Requests::default().request(logic, &Base::default(), &label, &symbols).needed(),
        )
    };
    assert_eq!([needed(0), needed(1)], [&bodies[..], &bodies[1..]]);
}

#[test]
fn a_refused_converse_box_is_forbidden_only_where_the_parent_lacks_its_body() {
    let mut own = Fixture::new("local [a^-]p local p");
    let (child, rich, poor) = (own.label(&[0]), own.label(&[1]), Label::default());
    let (mut requests, base, along) = (Requests::default(), Base::default(), [Sym::forward(0)]);
    let (logic, mut refused) = (&mut own.logic(), Vec::new());
    assert!(requests.refusals(logic, &base, (&rich, &along), &child, |_| false));
    requests.refusals(logic, &base, (&poor, &along), &child, |carried| {
        refused.push(carried);
        true
    });
    requests.forbid(&refused);
    let mut forbidden = |parent| requests.request(logic, &base, parent, &along).assumptions.len();
    assert_eq!((forbidden(&poor), forbidden(&rich)), (1, 0));
}

#[test]
fn a_global_implication_waits_for_its_atoms() {
    let mut own = Fixture::new("global p & q -> r | s local p local q local r local s");
    let rules = global_rules(&mut own.context);
    let sorted = |literals: &[Lit]| {
        Label::new(&Vec::from_iter(std::collections::BTreeSet::from_iter(literals.iter().copied())))
    };
    assert_eq!(rules.len(), 1);
    assert_eq!(
        [sorted(&rules[0].ifs), sorted(&rules[0].thens)],
        [own.label(&[0, 1]), own.label(&[2, 3])]
    );
}

#[test]
fn an_atom_is_a_cheaper_choice_than_a_diamond_and_a_diamond_than_a_nominal() {
    let mut own = Fixture::new("local ~p local p local [a]p local <a>p local {o}");
    let goals = own.goals.clone();
    assert!(goals.iter().map(|&goal| own.logic().cost(goal)).is_sorted_by(|one, next| one < next));
}

#[test]
fn diamonds_stay_plain_until_a_cap_is_near() {
    let plan = Fixture::new("local <a>p local <a>q local <a <= 2>true").plan().unwrap();
    assert_eq!((plan.plain.len(), plan.bundles.len(), plan.caps.len()), (2, 0, 0));
    let plan = Fixture::new("local <a>p local <a>q local <b>p local <a <= 1>true").plan().unwrap();
    assert_eq!((plan.plain.len(), plan.bundles.len(), plan.caps.len()), (1, 1, 1));
    assert_eq!((plan.bundles[0].joints.len(), plan.bundles[0].written.len()), (2, 3));
}

#[test]
fn specific_bundles_count_towards_general_ones() {
    let text = "local <a >= 5>true local <a >= 2>p local <a>{o} local <a>p local loop(a)";
    let plan = Fixture::new(text).plan().unwrap();
    let children = plan.children().map(|bundle| (bundle.least, bundle.times));
    assert_eq!(Vec::from_iter(children), [(2, 2), (5, 1)]);
    assert_eq!((plan.named().count(), plan.plain.len()), (1, 0));
    assert!(plan.bundles.iter().any(|bundle| bundle.target == Target::Itself));
    assert_eq!(Fixture::new("local <a >= 2>p local <a <= 1>true").plan().err(), Some(1));
}

#[test]
fn an_argument_lists_only_the_assumptions_that_it_uses() {
    let Fixture { mut context, goals, .. } = Fixture::new("local p & q local p local q local r");
    let mut argument = Argument::default();
    argument.define(&context.terms, goals[0]);
    goals[1..].iter().for_each(|&goal| argument.assume(goal));
    let Context { proof, terms, .. } = &mut context;
    assert!(argument.try_refute(proof, terms, &[]).is_none());
    let mut expected = vec![goals[0], !goals[1], !goals[2]];
    expected.sort_unstable();
    assert_eq!(argument.refute(proof, terms, &[!goals[0]]).clause, expected);
}
