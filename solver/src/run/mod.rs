//! How one run goes: its options and limits, and the ways in which it can end without an answer.

pub mod error;
pub mod limits;
pub mod options;
pub mod tuning;
pub mod watchdog;
