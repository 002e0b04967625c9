//! How large a search may get, and the stack that it then needs.

use std::thread::Builder;

use super::diagram::{Bounds, Halt};
use crate::Reason;

/// A larger search would give a proof that is too long to check. The proof recurses once for each
/// variable, on the caller's stack.
pub const BOUNDS: Bounds = Bounds { nodes: 1 << 22, variables: 3_000 };

/// Does a job with the stack that a manager of these bounds needs.
pub fn with_stack<T: Send>(
    bounds: Bounds,
    job: impl FnOnce() -> Result<T, Halt> + Send,
) -> Result<T, Halt> {
    std::thread::scope(|scope| {
        let thread = Builder::new().stack_size(bounds.stack()).spawn_scoped(scope, job);
        let outcome = thread.map_err(|_| Reason::Memory)?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
