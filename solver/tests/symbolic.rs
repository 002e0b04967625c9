//! Transition systems that are too large to enumerate. Every answer is checked.

use cpdl_solver::Answer::{self, Invalid, Unsat, Valid};
use cpdl_solver::tuning::Tuning;
use cpdl_solver::{Options, Session, Solution, solve};

#[track_caller]
fn answers_with(text: &str, tuning: Tuning, expected: Answer) -> Solution {
    let mut options = Options::default();
    options.tuning = tuning;
    let solution = solve(&cpdl_formats::parse(text).unwrap(), &options).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true));
    solution
}

#[track_caller]
fn answers(text: &str, expected: Answer) -> Solution {
    answers_with(text, Tuning::default(), expected)
}

/// The symbolic search goes first, however small the problem is.
fn eager() -> Tuning {
    Tuning { symbolic_after: Some(0), system_globals: 0, ..Tuning::default() }
}

fn joined(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

/// The dining philosophers, in parts that can be put together in several ways.
struct Table {
    /// What each action needs and does.
    rules: Vec<String>,
    /// Each literal with the actions that keep it.
    frames: Vec<(String, Vec<String>)>,
    start: String,
    actions: String,
    /// No two neighbours eat.
    safe: String,
    /// Everyone holds one fork.
    stuck: String,
}

fn table(seats: usize) -> Table {
    let actions = (0..seats).flat_map(|i| {
        let j = (i + 1) % seats;
        [
            (format!("take{i}"), format!("~f{i} & ~e{i}"), format!("f{i} & h{i}")),
            (format!("eat{i}"), format!("h{i} & ~f{j}"), format!("f{j} & e{i} & ~h{i}")),
            (format!("think{i}"), format!("e{i}"), format!("~f{i} & ~f{j} & ~e{i}")),
        ]
    });
    let actions: Vec<_> = actions.collect();
    let mut frames = Vec::new();
    for atom in (0..seats).flat_map(|i| ["f", "h", "e"].map(|name| format!("{name}{i}"))) {
        let changes = |effect: &str| effect.split(['~', ' ']).any(|word| word == atom);
        let keeping: Vec<_> =
            actions.iter().filter(|a| !changes(&a.2)).map(|a| a.0.clone()).collect();
        frames.extend([(format!("~{atom}"), keeping.clone()), (atom, keeping)]);
    }
    let rule =
        |(name, guard, effect): &_| format!("(~({guard}) -> [{name}]false) & [{name}]({effect})");
    Table {
        rules: actions.iter().map(rule).collect(),
        frames,
        start: joined(seats, " & ", |i| format!("~f{i} & ~h{i} & ~e{i}")),
        actions: joined(actions.len(), " + ", |at| actions[at].0.clone()),
        safe: joined(seats, " & ", |i| format!("~(e{i} & e{})", (i + 1) % seats)),
        stuck: joined(seats, " & ", |i| format!("h{i}")),
    }
}

impl Table {
    fn axioms(&self) -> String {
        let frame = |(literal, keeping): &(String, Vec<String>)| {
            format!("({literal} -> [{}]{literal})", keeping.join(" + "))
        };
        self.rules
            .iter()
            .cloned()
            .chain(self.frames.iter().map(frame))
            .collect::<Vec<_>>()
            .join(" & ")
    }

    fn claim(&self, always: &str) -> String {
        format!("prove {} -> [({})*]({always})", self.start, self.actions)
    }

    fn problem(&self, always: &str) -> String {
        let frames = self.frames.iter().flat_map(|(literal, keeping)| {
            keeping.iter().map(move |action| format!("{literal} -> [{action}]{literal}"))
        });
        let globals =
            self.rules.iter().cloned().chain(frames).map(|rule| format!("global {rule}\n"));
        globals.chain([self.claim(always)]).collect()
    }
}

#[test]
fn an_invariant_is_found_before_any_world_is_built() {
    let table = table(20);
    let solution = answers(&table.problem(&table.safe), Valid);
    assert_eq!((solution.stats().search_worlds, solution.stats().usage.invariants), (0, 1));
    assert_eq!(solution.header().version, 2);
}

#[test]
fn a_counterexample_is_short() {
    let table = table(20);
    let solution = answers(&table.problem(&format!("~({})", table.stuck)), Invalid);
    assert_eq!(solution.stats().worlds, 21);
}

#[test]
fn frame_axioms_may_be_written_in_other_ways() {
    let table = table(14);
    let (axioms, claim) = (table.axioms(), table.claim(&table.safe));
    let mut included = joined(table.rules.len(), "\n", |at| format!("global {}", table.rules[at]));
    for (number, (literal, keeping)) in table.frames.iter().enumerate() {
        included += &format!("\ninclusion {} <= keep{number}", keeping.join(" + "));
        included += &format!("\nglobal {literal} -> [keep{number}]{literal}");
    }
    let boxed = format!("local [({})*]({axioms})", table.actions);
    for rules in [format!("global {axioms}"), included, boxed] {
        assert_eq!(answers(&format!("{rules}\n{claim}"), Valid).stats().usage.invariants, 1);
    }
}

#[test]
fn the_path_may_start_below_the_root() {
    let table = table(14);
    let Table { start, actions, safe, .. } = &table;
    let text = format!("global {} prove [go]({start} -> [({actions})*]({safe}))", table.axioms());
    assert!(answers(&text, Valid).stats().usage.invariants > 0);
}

#[test]
fn a_program_may_have_tests_and_sequences() {
    let table = table(14);
    let rounds = format!("((({0}); (~e0)?; ({0})) + (e1?; think1))*", table.actions);
    let text =
        format!("global {} prove {} -> [{rounds}]({})", table.axioms(), table.start, table.safe);
    assert!(answers_with(&text, eager(), Valid).stats().usage.invariants > 0);
}

#[test]
fn a_box_that_looks_back_restricts_the_step() {
    let text = "global p -> [a^-]p  global q -> [a^-](q | p)  prove ~p & ~q -> [a*]~q";
    assert_eq!(answers_with(text, eager(), Valid).stats().usage.invariants, 1);
}

#[test]
fn a_run_whose_world_fails_on_a_diamond_is_ruled_out() {
    let table = table(14);
    // Nobody may eat, but only the successors along `check` show that.
    let veto = format!("global {} -> <check>x & [check]y", joined(14, " | ", |i| format!("e{i}")));
    let text = format!("{veto} {}", table.problem("~e7"));
    let usage = answers(&format!("global ~(x & y) {text}"), Valid).stats().usage.clone();
    assert!(usage.refinements > 0 && usage.invariants > 0, "{usage:?}");
    assert!(answers(&text, Invalid).stats().usage.symbolic_paths > 0);
}

#[test]
fn counts_and_nominals_leave_the_search_on() {
    let table = table(14);
    for other in ["global {o} -> unrelated", "global <sees <= 2>true", "frame eat0: functional"] {
        let safe = answers(&format!("{other} {}", table.problem(&table.safe)), Valid);
        assert_eq!((safe.stats().search_worlds, safe.stats().usage.invariants), (0, 1));
        let stuck = format!("{other} {}", table.problem(&format!("~({})", table.stuck)));
        assert_eq!(answers(&stuck, Invalid).stats().usage.symbolic_paths, 1);
    }
}

#[test]
fn a_run_that_breaks_a_count_is_no_answer() {
    let text = "global [a]p global p -> <b >= 2>q & <b <= 1>true prove ~p -> [a*]~p";
    answers_with(text, eager(), Valid);
}

#[test]
fn a_session_starts_with_the_symbolic_search_too() {
    let table = table(14);
    let mut problem = cpdl_formats::parse(&table.problem(&table.safe)).unwrap();
    let (claim, last) = (problem.conjecture().unwrap(), problem.statements().len() - 1);
    problem.retain(|position, _| position < last);
    let question = [cpdl_formats::Constraint::Prove(claim)];
    let solution = Session::new(problem).ask(&question, &Options::default()).unwrap();
    assert_eq!((solution.answer(), solution.stats().search_worlds), (Valid, 0));
}

#[test]
fn the_passes_and_the_other_searches_serve_protocols() {
    let twins = joined(6, "\n", |bit| {
        let rules = ["x", "y"].map(|own| {
            let clears = format!("({own}{bit} <-> true{})", joined(bit, "", |i| format!(" & {own}{i}")));
            format!("({clears} -> [tick]~{own}{bit}) & (~{clears} -> [tick]{own}{bit}) & [reset]~{own}{bit}")
        });
        format!("{} & {}", rules[0], rules[1])
    }).replace('\n', " & ");
    let start = joined(6, " & ", |bit| format!("~x{bit} & ~y{bit}"));
    let related = joined(6, " & ", |bit| format!("(x{bit} <-> y{bit})"));
    let (passes, induction) = (
        Tuning { passes_after: Some(0), ..eager() },
        Tuning { switched_off: vec!["ic3".into()], ..eager() },
    );
    for (rules, start, claim, tuning, technique) in [
        (format!("global {twins}"), &start, "x5 <-> y5", &passes, "equal-latches"),
        (
            format!("local [(tick + reset)*]({twins})"),
            &start,
            "x5 <-> y5",
            &passes,
            "equal-latches",
        ),
        (format!("global {twins}"), &related, &related, &induction, "induction"),
    ] {
        let text =
            format!("{rules} prove {start} -> [((~x0 | x4)?;tick + tick + reset)*]({claim})");
        let solution = answers_with(&text, tuning.clone(), Valid);
        let used = format!("{:?}", solution.stats().usage.on_circuits);
        assert!(used.contains(technique), "{used}");
    }
}

#[test]
fn a_reflexive_program_does_not_hide_a_box() {
    answers_with("inclusion true? <= a  local [a*]false & <true?*>true", eager(), Unsat);
}

#[test]
fn a_bug_behind_a_long_count_is_found() {
    let bit = |bit| {
        let clears =
            format!("(x{bit} <-> true{})", joined(bit, "", |lower| format!(" & x{lower}")));
        format!(
            "global {clears} -> [tick]~x{bit} global ~{clears} -> [tick]x{bit} global [reset]~x{bit}"
        )
    };
    let start = joined(13, " & ", |bit| format!("~x{bit}"));
    let text = format!("{} prove {start} -> [(tick + reset)*]~x12", joined(13, "\n", bit));
    assert_eq!(answers(&text, Invalid).stats().worlds, 4097);
}

fn parity(atoms: std::ops::Range<usize>) -> String {
    let middle = atoms.start.midpoint(atoms.end);
    match atoms.len() {
        1 => format!("p{middle}"),
        _ => format!("({} <-> {})", parity(atoms.start..middle), parity(middle..atoms.end)),
    }
}

#[test]
fn steps_under_frame_axioms_keep_a_formula_without_enumeration() {
    let frames = joined(64, "\n", |i| format!("global p{i} -> [a]p{i} global ~p{i} -> [a]~p{i}"));
    for steps in ["a", "a; a"] {
        let solution =
            answers(&format!("{frames} prove {0} -> [{steps}]{0}", parity(0..64)), Valid);
        assert!(solution.stats().usage.regressions > 0);
        assert_eq!(solution.header().version, 1);
    }
}

#[test]
fn a_small_proof_stays_in_version_1() {
    let table = table(2);
    let text = format!("global {} {}", table.axioms(), table.claim(&table.safe));
    assert_eq!(answers(&text, Valid).header().version, 1);
}

/// It has the rules `swap`, `witness` and `cover`, and the definition of a diamond as a count.
#[test]
fn the_certificate_of_an_invariant() {
    let text = "global ~p -> [a]~q  global ~q -> [a]~p  prove ~p & ~q -> [a*]~p";
    let mut certificate = Vec::new();
    answers_with(text, eager(), Valid).write_certificate(&mut certificate).unwrap();
    insta::assert_snapshot!(String::from_utf8(certificate).unwrap());
}
