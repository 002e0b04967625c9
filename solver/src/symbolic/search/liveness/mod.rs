//! The searches for a fair run: one that makes each fair signal true again and again.

mod counting;
mod lasso;
mod reduction;
mod shoals;
mod stable;
mod unmet;

pub use counting::start as counting;
pub use reduction::{reduced, unrolled};
pub use shoals::start as shoals;
pub use unmet::start as unmet;
