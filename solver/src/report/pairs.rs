//! Sorted pairs of names, such as subclass and superclass. There may be many millions.

use std::borrow::Cow;
use std::io::{self, Write};

use cpdl_formats::threads::Threads;
use serde::{Serialize, Serializer};

/// Which pairs to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Those with no class strictly in between: direct superclasses, or most specific classes.
    Direct,
    /// Every entailed one.
    All,
}

/// Pairs of names, in byte order. They serialize as a list of two-element lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pairs<'a> {
    /// In byte order, so that sorting the pairs compares numbers and no text.
    names: Vec<&'a str>,
    pairs: Vec<(u32, u32)>,
}

impl<'a> Pairs<'a> {
    /// `partners` takes a position in `names`, and gives the positions of those that it pairs with.
    pub(super) fn new(
        names: &[&'a str],
        threads: Threads,
        partners: impl Fn(usize) -> Vec<usize> + Sync,
    ) -> Self {
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&position| names[position]);
        let mut rank = vec![0; names.len()];
        order.iter().zip(0..).for_each(|(&position, place)| rank[position] = place);
        let parts = threads.parts(0..order.len(), &|part| {
            let mut pairs = Vec::new();
            for &left in &order[part] {
                let start = pairs.len();
                pairs.extend(partners(left).into_iter().map(|right| (rank[left], rank[right])));
                pairs[start..].sort_unstable();
            }
            pairs
        });
        let join = |mut all: Vec<_>, mut part| {
            all.append(&mut part);
            all
        };
        let pairs = parts.into_iter().reduce(join).unwrap_or_default();
        Pairs { names: order.iter().map(|&position| names[position]).collect(), pairs }
    }

    /// Every pair.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&'a str, &'a str)> {
        self.pairs.iter().map(|&(a, b)| (self.names[a as usize], self.names[b as usize]))
    }

    /// Writes a line for each pair, with a tab between its names. Give it a buffered output.
    pub fn write_tsv(&self, mut output: impl Write) -> io::Result<()> {
        let fields: Vec<_> = self.names.iter().map(|name| field(name)).collect();
        let mut line = String::new();
        for &(a, b) in &self.pairs {
            line.clear();
            line.extend([&*fields[a as usize], "\t", &*fields[b as usize], "\n"]);
            output.write_all(line.as_bytes())?;
        }
        Ok(())
    }
}

impl Serialize for Pairs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// Keeps a name on its line and in its column.
pub(crate) fn field(name: &str) -> Cow<'_, str> {
    // Looking at bytes is far quicker, and settles nearly every name.
    let is_plain = name.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_plain || !name.contains(char::is_control) {
        return name.into();
    }
    let escape = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    name.chars().map(escape).collect()
}
