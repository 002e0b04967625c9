//! From what an engine found to a checked answer with its certificate.

pub mod doubt;
pub mod evidence;
pub mod hierarchy;
pub mod realization;
pub mod solution;
pub mod subset;
