//! Problems that only a pigeonhole argument refutes quickly, and their satisfiable neighbours. Every
//! answer is checked.

use cpdl_formats::parse;
use cpdl_solver::Answer::{self, Sat, Unsat};
use cpdl_solver::{Options, Stats, solve};

#[track_caller]
fn answers(text: &str, expected: Answer) -> Stats {
    let solution = solve(&parse(text).unwrap(), &Options::default()).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true), "{text}");
    solution.stats().clone()
}

/// Each job takes one of the slots that it `may`, and no two take the same.
fn schedule(jobs: usize, slots: usize, may: impl Fn(usize, usize) -> bool) -> [String; 2] {
    let (mut placed, mut apart) = (Vec::new(), Vec::new());
    for job in 0..jobs {
        let own = || (0..slots).filter(|&slot| may(job, slot));
        let takes: Vec<String> = own().map(|slot| format!("j{job}s{slot}")).collect();
        placed.push(format!("({})", takes.join(" | ")));
        for slot in own() {
            let rivals = (0..job).filter(|&other| may(other, slot));
            apart.extend(rivals.map(|other| format!("(j{job}s{slot} -> ~j{other}s{slot})")));
        }
    }
    [placed.join(" & "), apart.join(" & ")]
}

/// Clause learning alone has millions of conflicts on each of these.
#[track_caller]
fn is_counted(text: &str, expected: Answer) {
    assert!(answers(text, expected).search_conflicts < 5000);
}

#[test]
fn one_slot_too_few_wherever_the_rules_stand() {
    let [placed, apart] = schedule(14, 13, |_, _| true);
    is_counted(&format!("local {placed} & {apart}"), Unsat);
    is_counted(&format!("local <a><a>({placed}) & [a][a]({apart})"), Unsat);
    is_counted(&format!("global {apart} local <a*>({placed})"), Unsat);
    is_counted(&format!("global {apart} global {placed}"), Unsat);
    is_counted(&format!("local {}", format!("{placed} & {apart}").replace('j', "[a]j")), Unsat);
}

#[test]
fn a_count_refutes_only_the_request_that_it_rests_on() {
    let [placed, apart] = schedule(14, 13, |_, _| true);
    let rules = format!("global strict -> {apart} local <a>({placed})");
    is_counted(&format!("{rules} local [a]strict | <b><b><b>true"), Sat);
    is_counted(&format!("{rules} local [a]strict | <b><b><b>false"), Unsat);
}

#[test]
fn a_shortage_among_some_of_the_jobs_is_found() {
    for step in 3..8 {
        // The last 15 jobs have only the first 14 slots, and not all of those.
        let may = |job: usize, slot: usize| {
            (job < 5 || slot < 14) && !(job * job + 2 * slot + job * slot).is_multiple_of(step + 4)
        };
        let [placed, apart] = schedule(20, 24, may);
        is_counted(&format!("local {placed} & {apart}"), Unsat);
    }
}

#[test]
fn a_missing_exclusion_is_never_assumed() {
    let [placed, apart] = schedule(9, 8, |_, _| true);
    for missing in ["(j1s0 -> ~j0s0)", "(j8s7 -> ~j7s7)", "(j8s3 -> ~j0s3)", "(j5s4 -> ~j2s4)"] {
        assert!(apart.contains(missing));
        answers(&format!("local {placed} & {}", apart.replace(missing, "true")), Sat);
    }
}
