//! Finds a small subset that still has some property.

/// Drops runs of items, halving their length down to one, whenever `suffices` accepts the rest.
///
/// The result is the last subset that was accepted, or all items. If every superset of a sufficient
/// set is sufficient, it is minimal. `suffices` ends the search early by returning `None`.
pub(crate) fn minimise<T: Clone>(
    mut items: Vec<T>,
    mut suffices: impl FnMut(&[T]) -> Option<bool>,
) -> Vec<T> {
    let mut run = items.len();
    while run > 0 {
        run = run.min(items.len()).div_ceil(2);
        // From the back, so that of two alternatives the earlier one stays.
        let mut end = items.len();
        while end > 0 {
            let start = end.saturating_sub(run);
            let rest = [&items[..start], &items[end..]].concat();
            match suffices(&rest) {
                Some(true) => items = rest,
                Some(false) => {}
                None => return items,
            }
            end = start;
        }
        if run == 1 {
            break;
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use super::minimise;

    #[test]
    fn a_few_needed_items_cost_few_trials() {
        let mut trials = 0;
        let kept = minimise((0..10_000).collect(), |rest| {
            trials += 1;
            Some([3, 4_000, 9_999].iter().all(|needed| rest.contains(needed)))
        });
        assert_eq!(kept, [3, 4_000, 9_999]);
        assert!(trials < 100, "{trials}");
    }

    #[test]
    fn nothing_may_be_needed() {
        assert!(minimise(vec![1, 2, 3], |_| Some(true)).is_empty());
    }
}
