//! The techniques that keep the cost of ontologies in line with their size, and those that answer
//! where the search is incomplete. Every answer is checked. Work is counted, never timed.

use std::time::{Duration, Instant};

use cpdl_formats::parse;
use cpdl_solver::Answer::{self, Invalid, Sat, Unsat, Valid};
use cpdl_solver::{Options, Solution, classify, realize, solve};

#[track_caller]
fn answers(text: &str, expected: Answer) -> Solution {
    // A technique that stops working may make a search endless.
    let mut options = Options::default();
    options.limits.deadline = Some(Instant::now() + Duration::from_secs(120));
    let solution = solve(&parse(text).unwrap(), &options).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true), "{text}");
    solution
}

fn each(count: usize, statement: impl Fn(usize) -> String) -> String {
    (0..count).map(|i| statement(i) + "\n").collect()
}

/// Each class with the classes that it implies, or `None` if it is unsatisfiable.
fn hierarchy(text: &str, options: &Options) -> (Vec<Option<String>>, Solution) {
    let problem = parse(text).unwrap();
    let (solution, syntax) = (classify(&problem, options).unwrap(), problem.syntax());
    let line = |class| {
        let above = solution.hierarchy().unwrap().superclasses(class)?;
        Some(above.iter().fold(syntax[class].to_owned() + ":", |all, &c| all + &syntax[c]))
    };
    (syntax.atoms().map(line).collect(), solution)
}

/// Nominals `{o0}`, `{o1}`, … as the leaves of a tree whose siblings exclude each other.
fn different(count: usize) -> String {
    let node = |i: usize| if i >= count { format!("{{o{}}}", i - count) } else { format!("g{i}") };
    each(count - 1, |i| {
        let [parent, left, right] = [i + 1, 2 * i + 2, 2 * i + 3].map(node);
        format!("global {left} -> {parent} global {right} -> {parent} global ~({left} & {right})")
    })
}

#[test]
fn saturation_and_the_search_give_one_hierarchy() {
    let mut searching = Options::default();
    (searching.tuning.saturation, searching.tuning.terminology_atoms) = (false, 0);
    let mut saturating = searching.clone();
    saturating.tuning.saturation = true;
    for text in [
        "frame r: transitive global a -> <r>b global b -> <r>c global <r>c & e -> d global a -> e",
        "global a -> <r>b & [r]c global b & c -> [r^-]d global d -> [r]e global <r>e -> f",
        "global a <-> b global b -> <r>(c & d) global ~(c & d) global e -> <s>a global f -> g",
        "global [r]a global <r>true global <r>a -> b global c -> <r^->c global a -> d",
        "global a -> <r>a global <r>true -> b global <r>b -> c global <r>c -> d global d & e -> f",
        "global <r>a global ~a global b -> c",
    ] {
        let (pairs, solution) = hierarchy(text, &saturating);
        assert_eq!((solution.stats().usage.saturations, solution.checked()), (1, true), "{text}");
        assert_eq!(pairs, hierarchy(text, &searching).0, "{text}");
    }
    let (pairs, solution) =
        hierarchy("global a -> (b | c) & d global b -> e global c -> e", &saturating);
    assert_eq!((pairs[0].as_deref(), solution.stats().usage.saturations), (Some("a:de"), 0));
}

#[test]
fn irregular_chains_are_decided_where_no_choice_is_left() {
    let chains = "inclusion a;c;b <= c global p0 -> <c>q0 global <c>q40 -> done";
    let way_in = each(40, |i| format!("global p{} -> <a>p{i} global q{i} -> <b>q{}", i + 1, i + 1));
    answers(&format!("{chains} {way_in} prove p40 -> done"), Valid);
    answers(&format!("{chains} {way_in} prove p39 -> done"), Invalid);
    let cycle = "inclusion t;t <= g inclusion g;t <= p inclusion p;p <= t global bud -> <t>bud";
    answers(&format!("{cycle} prove <p><t>bud -> <p>bud"), Valid);
}

#[test]
fn a_folded_model_of_irregular_chains_has_wider_relations() {
    let text = "inclusion a;c;b <= c frame a: injective global <a>true local [a^-]false & <a><c><b>p & [c]~q";
    let solution = answers(text, Sat);
    assert_eq!(
        (solution.stats().usage.widenings, solution.model().unwrap().is_folded()),
        (1, true)
    );
}

#[test]
fn a_lasso_through_a_nominal_is_found() {
    let solution = answers("global [a]p local ~p & <a*>({o} & <a;a*>{o})", Sat);
    assert_eq!((solution.stats().usage.finite_models, solution.model().unwrap().len()), (1, 2));
}

#[test]
fn different_neighbours_are_counted_in_groups() {
    let links = each(64, |i| format!("local <a>{{o{i}}}"));
    let text = |most| format!("{} {links} local <a <= {most}>true", different(64));
    let solution = answers(&text(63), Unsat);
    assert!(solution.stats().usage.partitions == 1 && solution.stats().lemmas < 80 * 64);
    answers(&text(64), Sat);
}

#[test]
fn a_stranger_is_told_from_all_the_named_neighbours_at_once() {
    let links = each(64, |i| format!("local <a>{{o{i}}} global {{o{i}}} -> p & q"));
    let text = |stranger| format!("{} {links} local <a = 64>p & <a>({stranger})", different(64));
    let solution = answers(&text("p & ~q"), Unsat);
    assert!(solution.stats().usage.partitions == 1 && solution.stats().lemmas < 120 * 64);
    answers(&text("~p & ~q"), Sat);
}

#[test]
fn every_way_to_merge_names_costs_a_few_worlds_for_each() {
    const NAMES: usize = 200;
    let links = each(NAMES, |i| format!("global {{c}} -> <a>{{o{i}}}"));
    let pairs = |i| format!("global {{c{i}}} -> <a>{{o{i}}} & <a>{{o{}}}", (i + 1) % NAMES);
    for merges in [
        format!("global [a]q global {{c}} -> <a <= 1>q {links}"),
        format!("global <a <= 1>true {}", each(NAMES, pairs)),
        format!("global <a <= 1>true {}", each(NAMES, |i| pairs(NAMES - 1 - i))),
        format!("global q -> {{o7}} {}", each(NAMES, |i| format!("global {{o{i}}} -> q"))),
        each(NAMES - 1, |i| format!("global {{o{i}}} <-> {{o{}}}", i + 1)),
    ] {
        let problem = parse(&format!("{merges} global {{o7}} -> p")).unwrap();
        let solution = realize(&problem, &Options::default()).unwrap();
        let (realization, p) = (solution.realization().unwrap(), problem.syntax().find_atom("p"));
        let has_p = |&o: &_| realization.classes(o).unwrap().contains(&p.unwrap());
        assert_eq!(realization.individuals().filter(has_p).count(), NAMES, "{merges}");
        let stats = solution.stats();
        assert!(
            stats.search_worlds < 6 * NAMES as u64 && stats.search_steps < 300 * NAMES,
            "{stats:?}"
        );
    }
}

#[test]
fn a_cap_of_two_merges_many_names_in_one_plan() {
    let links = each(200, |i| format!("global {{c}} -> <a>{{o{i}}} global {{o{i}}} -> p{}", i % 2));
    let solution = answers(&format!("global ~(p0 & p1) global {{c}} -> <a <= 2>true {links}"), Sat);
    assert!(solution.stats().search_worlds < 4 * 200, "{:?}", solution.stats());
}

#[test]
fn a_definition_by_a_count_waits_for_a_neighbour() {
    let text = each(12, |i| {
        format!("global d{i} <-> g & <r >= 2>(c{i} & [s]e) global c{i} -> c{}", i / 2)
    });
    let mut guessing = Options::default();
    guessing.tuning.narrowed_rules = usize::MAX;
    let [(pairs, waited), (expected, guessed)] =
        [Options::default(), guessing].map(|options| hierarchy(&text, &options));
    assert_eq!((pairs, waited.stats().usage.narrowed_rules), (expected, 12));
    assert!(waited.stats().search_steps < guessed.stats().search_steps);
}

#[test]
fn the_target_of_an_eventuality_holds_somewhere() {
    for text in [
        "local <a*>({o} & ~p) & <b>({o} & p)",
        "global {o} -> q local <(p?;a + b^-)*;c><a*>({o} & ~q)",
        "global p -> {o} local <a*>(p & q) & <b*>(p & ~q) & <a >= 2>true",
    ] {
        answers(text, Unsat);
    }
}

#[test]
fn a_model_of_classes_lists_no_inherited_edge() {
    let chain = each(20, |i| format!("global c{0} -> c{i} & <r>d{0} global d{0} -> d{i}", i + 1));
    let stats = hierarchy(&chain, &Options::default()).1.stats().clone();
    assert_eq!((stats.usage.saturations, stats.edges), (1, 20));
}

#[test]
fn names_of_one_individual_are_solved_once() {
    let links = each(300, |i| format!("global {{c}} -> <a>{{o{i}}}"));
    let problem = parse(&format!("global <a <= 1>true global {{o7}} -> p {links}")).unwrap();
    let solution = realize(&problem, &Options::default()).unwrap();
    let realization = solution.realization().unwrap();
    let members = realization.individuals().filter(|&o| realization.classes(o) != Some(&[]));
    assert_eq!(members.count(), 300);
    assert!(solution.stats().search_worlds < 320);
}

#[test]
fn a_cap_at_an_individual_costs_no_permutations() {
    let seats =
        "global s -> <in>{hall} & <next>s frame next: injective global {o} -> s & [next^-]false";
    let solution = answers(&format!("{seats} global {{hall}} -> <in^- <= 7>s"), Unsat);
    assert!(solution.stats().usage.skolem_names >= 7 && solution.stats().search_worlds < 5000);
    let jury = "global j -> <on>{jury} & <trusts>j global {jury} -> <on^- = 500>j local j";
    assert!(answers(jury, Sat).stats().search_worlds < 100);
}

#[test]
fn a_reflexive_program_merges_no_individuals() {
    let links = each(50, |i| format!("global {{o{i}}} -> <a>{{o{}}}", i + 1));
    assert!(answers(&format!("frame a: reflexive {links}"), Sat).model().unwrap().len() > 50);
}

#[test]
fn a_long_conjunction_is_proved_case_by_case() {
    let chain = each(301, |i| format!("global p{i} -> p{}", i + 1));
    let claims = each(300, |i| format!("(p{i} -> p{}) &", i + 2));
    assert_eq!(
        answers(&format!("{chain} prove {claims} true"), Valid).stats().usage.goal_cases,
        300
    );
    answers(&format!("{chain} prove {claims} (p9 -> p8)"), Invalid);
}

#[test]
fn definitions_with_one_genus_share_their_choices() {
    let mut choosing = Options::default();
    choosing.tuning.narrowed_rules = usize::MAX;
    let tree = each(60, |i| format!("global c{} -> c{}", i + 1, i / 3));
    let definitions: [fn(usize) -> String; 6] = [
        |i| format!("global d{i} <-> g & [r]c{i}"),
        |i| format!("global d{i} <-> [r](c{i} | c{}) global none <-> [r]false", 60 - i),
        |i| format!("global d{i} <-> g & [r]c{i} global {{o}} -> g & [r]{{o}} & c9"),
        |i| format!("global d{i} <-> g & <r = {}>true global many <-> <r >= 9>true", i + 2),
        |i| format!("global d{i} <-> <r >= {}>c5 & <r <= {}>c5", i + 2, 2 * i + 2),
        |i| format!("global g & <r >= {}>true & <r <= {}>true -> d{}", i + 2, i + 4, i / 20),
    ];
    for definition in definitions {
        let text = format!("{tree} {} global e -> g & <r = 7>true", each(60, definition));
        let (pairs, solution) = hierarchy(&text, &Options::default());
        assert_eq!(solution.stats().usage.narrowed_rules, 60, "{}", definition(0));
        assert_eq!(pairs, hierarchy(&text, &choosing).0, "{}", definition(0));
    }
}

#[test]
fn one_successor_meets_nested_diamonds() {
    let nested = each(100, |i| format!("global t{} -> t{i} global b{i} <-> <v>t{i}", i + 1));
    let (_, solution) = hierarchy(&format!("{nested} global p -> q | r"), &Options::default());
    assert!(solution.stats().edges < 600, "{}", solution.stats().edges);
}

#[test]
fn a_ring_of_states_is_walked_a_few_times() {
    let ring = each(500, |i| format!("global s{i} -> ok & [a]s{}", (i + 1) % 500));
    let solution = answers(&format!("{ring} prove s0 -> [a*]ok"), Valid);
    assert!(solution.stats().usage.invariants == 0 && solution.stats().search_worlds < 30 * 500);
}

#[test]
fn an_atom_stands_for_the_boxes_that_pass_it_on() {
    let text = |goal| {
        format!(
            "inclusion b <= c  global p -> [a]p  global p -> [a^-]p  global p -> [c]p
            global {{o}} -> p  global q -> <b>true  local {goal}"
        )
    };
    // `b` does not pass it on by itself, so the box along `c` stays.
    for (goal, expected) in
        [("{o} & <a><a^-><b>~p", Unsat), ("~p & <a><a>{o}", Unsat), ("~p & <b>{o} & <a>true", Sat)]
    {
        assert_eq!(answers(&text(goal), expected).stats().usage.spread_boxes, 2, "{goal}");
    }
}

#[test]
fn a_world_with_hundreds_of_names_leaves_the_finder_its_turns() {
    let text = "
        global <a <= 3>~s | r | [b]p4
        global overlap(b^-, b) | ~p4 | [b]~q
        global ~r | q | s | [b^-]~q
        global <b^- = 1>~r | {i} | overlap(a^-, a) | <a>~p
        global {i} | q | <a^->~p5
        global <b>~p5 | ~s | [b]~q
        global <b <= 5>p4 | ~p | [b]r
        global [b^-]~q | <b >= 1>~s | <a>~p4
        global ~p5 | loop(b) | [a]q
        global <a = 2>~p | p5 | [a]p4
        global ~{i} | <b <= 734>~r | <b>~s
        global <b >= 1>~r | p | [b]~r
        global p5 | <a>p
        global ~p5 | [a]~q
        global {i} | [b]p5
        global ~p4 | [b^-]~p5
        local p4 & ~[b]p5 & <b>[b]p5";
    assert_eq!(answers(text, Sat).stats().usage.finite_models, 1);
}

#[test]
fn every_number_of_threads_gives_the_same_hierarchy_and_certificate() {
    let axiom =
        |i: usize| format!("global c{i} -> c{} & <r>c{} global <r>c{i} -> d{i} ", i / 2, i / 3);
    let terminology = String::from_iter((1..60).map(axiom));
    for more in ["", "global {o} -> c59 & <r <= 9>true"] {
        let problem = parse(&format!("frame r: transitive {terminology} {more}")).unwrap();
        let [alone, others @ ..] = [1, 2, 5].map(|threads| {
            let mut options = Options::default();
            (options.threads, options.tuning.items_per_thread) =
                (std::num::NonZeroUsize::new(threads), 1);
            let (solution, mut bytes) = (classify(&problem, &options).unwrap(), Vec::new());
            solution.write_certificate(&mut bytes).unwrap();
            (solution.checked(), solution.hierarchy().cloned(), bytes)
        });
        assert!(alone.0 && others.iter().all(|other| *other == alone));
    }
}

#[test]
fn a_long_claim_that_repeats_the_axioms_takes_no_search() {
    let union = |name: char| each(200, |i| format!("| {name}{i}")).replacen('|', "", 1);
    let mut axioms = Vec::from_iter((0..300).map(|i| format!("~(c{i} & d{i})")));
    axioms.push(format!("~(({}) & ({}))", union('a'), union('b')));
    let text = format!("global {} prove {}", axioms.join(" global "), axioms.join(" & "));
    assert_eq!(answers(&text, Valid).stats().search_conflicts, 0);
}
