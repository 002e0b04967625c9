//! Counts the strings of a long range of lengths by squaring an automaton's matrix.

use std::collections::BTreeMap;

use super::line::Size;

/// The products that may be formed.
const MAX_STEPS: usize = 20_000_000;

/// The entries that are not zero, with their columns.
pub(super) type Row = Vec<(usize, Size)>;

/// Entry `(p, q)` of `step` is the number of characters that lead from state `p` to `q`, and row
/// `p` of `classes` has a 1 for the class of `p`. Given the strings of some length at each state,
/// it gives those that are `lengths` longer, and by class all that are left behind.
pub(super) fn advance(
    mut step: Vec<Row>,
    mut classes: Vec<Row>,
    mut strings: Row,
    mut lengths: u64,
) -> Option<(Row, Row)> {
    let (mut passed, mut budget) = (Row::new(), MAX_STEPS);
    loop {
        if lengths % 2 == 1 {
            passed = multiply_add(&strings, &classes, &passed, &mut budget)?;
            strings = multiply_add(&strings, &step, &[], &mut budget)?;
        }
        lengths /= 2;
        if lengths == 0 {
            return Some((strings, passed));
        }
        let twice = |(row, own): (&Row, &Row)| multiply_add(row, &classes, own, &mut budget);
        classes = step.iter().zip(&classes).map(twice).collect::<Option<_>>()?;
        let square = |row: &Row| multiply_add(row, &step, &[], &mut budget);
        step = step.iter().map(square).collect::<Option<_>>()?;
    }
}

/// `row × matrix + addend`, unless that takes more than the budget.
fn multiply_add(
    row: &[(usize, Size)],
    matrix: &[Row],
    addend: &[(usize, Size)],
    budget: &mut usize,
) -> Option<Row> {
    let mut sum: BTreeMap<usize, Size> = addend.iter().copied().collect();
    for &(middle, factor) in row {
        *budget = budget.checked_sub(matrix[middle].len())?;
        for &(column, other) in &matrix[middle] {
            let entry = sum.entry(column).or_default();
            *entry = entry.saturating_add(factor.saturating_mul(other));
        }
    }
    Some(sum.into_iter().collect())
}
