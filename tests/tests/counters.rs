//! Problems with long paths, through the library. Every answer is checked.

use cpdl_formats::certificate::Record;
use cpdl_solver::Answer::{self, Sat, Unsat};
use cpdl_solver::{Options, Solution, solve};
use cpdl_tests::counter::{all_ones, counter};

#[track_caller]
fn answers(text: &str, expected: Answer) -> Solution {
    let solution = solve(&cpdl_formats::parse(text).unwrap(), &Options::default()).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true), "{text}");
    solution
}

fn is_generated(solution: &Solution) -> bool {
    let mut found = false;
    let visit = |record: &Record| {
        found |= matches!(record, Record::Relation { .. });
        std::io::Result::Ok(())
    };
    solution.for_each_record(visit).unwrap();
    found
}

#[test]
fn a_path_is_found_where_waiting_for_ever_is_also_possible() {
    let mut text = format!("{} local <a*>({})", counter(4, "wait"), all_ones(4));
    for bit in 0..4 {
        text += &format!(" global wait -> (x{bit} -> [a]x{bit}) & (~x{bit} -> [a]~x{bit})");
    }
    assert!(answers(&text, Sat).stats().worlds >= 16);
}

#[test]
fn a_counter_needs_every_value() {
    let (rules, full) = (counter(8, "false"), all_ones(8));
    assert_eq!(answers(&format!("{rules} local <a*>({full})"), Sat).stats().worlds, 256);
    answers(&format!("{rules} global <a>true global ~({full})"), Unsat);
}

#[test]
fn a_large_closure_is_generated_and_a_small_one_is_listed() {
    let chain = |bits| {
        format!(
            "inclusion a <= b frame b: transitive {} local <a*>({})",
            counter(bits, "false"),
            all_ones(bits)
        )
    };
    let (short, long) = (answers(&chain(3), Sat), answers(&chain(9), Sat));
    assert_eq!((is_generated(&short), short.stats().edges), (false, 7 + 28));
    assert_eq!((is_generated(&long), long.stats().edges), (true, 511));
}
