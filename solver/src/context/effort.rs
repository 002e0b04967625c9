//! Bounds optional work by a count, so that it ends at the same point on every machine.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::Context;
use crate::Reason;

/// The result of a task, unless it looks at the limits more often than this.
pub fn with_effort<T>(
    context: &mut Context,
    checks: u64,
    task: impl FnOnce(&mut Context) -> Result<T, Reason>,
) -> Result<Option<T>, Reason> {
    let outer = context.budget.limits.effort.take();
    let granted = outer.as_ref().map_or(checks, |left| checks.min(left.load(Relaxed)));
    let left = Arc::new(AtomicU64::new(granted));
    context.budget.limits.effort = Some(left.clone());
    let (result, left) = (task(context), left.load(Relaxed));
    outer.iter().for_each(|outer| _ = outer.fetch_sub(granted - left, Relaxed));
    context.budget.limits.effort = outer;
    match result {
        Err(Reason::Time) if left == 0 => context.budget.check().map(|()| None),
        result => result.map(Some),
    }
}
