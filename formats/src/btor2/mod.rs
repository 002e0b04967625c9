//! BTOR2, by Niemetz, Preiner, Wolf and Biere, *BTOR2, BtorMC and Boolector 3.0*.

mod line;
mod operators;
mod parse;
mod sort;
mod witness;

pub use parse::read;

/// Whether the first line that is no comment declares a sort, as it must.
pub fn looks_like(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(';'));
    let mut words = first.unwrap_or_default().split_ascii_whitespace();
    words.next().is_some_and(|id| id.parse::<u64>().is_ok()) && words.next() == Some("sort")
}
