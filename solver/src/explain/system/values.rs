//! What is said of the value of one variable.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cpdl_formats::system::{Type, Variable};

use super::dialect::{Dialect, Phrase};

/// A number with more bits is spoken of bit by bit.
const MAX_LISTED_BITS: usize = 8;
/// A set of numbers is written as at most so many intervals.
const MAX_INTERVALS: usize = 2;

/// A set of values of a variable.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Values {
    /// For each of the variable's [`codes`], whether it is in the set.
    Listed(Vec<bool>),
    /// Those whose bits at some positions are these.
    Bits(BTreeMap<usize, bool>),
}

/// The patterns of its bits in the order of their values, unless they are too many to list.
pub fn codes(variable: &Variable) -> Option<Vec<usize>> {
    let width = variable.bits.len();
    match &variable.kind {
        Type::Enumeration(names) => Some((0..names.len()).collect()),
        _ if width > MAX_LISTED_BITS => None,
        Type::Signed => Some((0..1 << width).map(|rank| rank ^ (1 << width) >> 1).collect()),
        _ => Some((0..1 << width).collect()),
    }
}

pub fn has_bit(code: usize, position: usize) -> bool {
    position < usize::BITS as usize && code >> position & 1 == 1
}

fn intervals(members: &[bool], wanted: bool) -> Vec<RangeInclusive<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    for run in members.chunk_by(|one, other| one == other) {
        found.extend((run[0] == wanted).then(|| start..=start + run.len() - 1));
        start += run.len();
    }
    found
}

impl Values {
    pub fn of_bits(variable: &Variable, bits: BTreeMap<usize, bool>) -> Values {
        let fits = |code| bits.iter().all(|(&position, &value)| has_bit(code, position) == value);
        codes(variable).map_or_else(
            || Values::Bits(bits.clone()),
            |codes| Values::Listed(codes.into_iter().map(fits).collect()),
        )
    }

    /// The union, if it is as easy to read.
    pub fn union<'a>(
        variable: &Variable,
        sets: impl Iterator<Item = &'a Values>,
    ) -> Option<Values> {
        let mut all = vec![false; codes(variable)?.len()];
        for set in sets {
            let Values::Listed(members) = set else { return None };
            all.iter_mut().zip(members).for_each(|(own, &member)| *own |= member);
        }
        let is_short = [true, false].iter().any(|&is| intervals(&all, is).len() <= 1);
        (is_short || matches!(variable.kind, Type::Enumeration(_))).then_some(Values::Listed(all))
    }

    pub fn includes(&self, other: &Values) -> bool {
        match (self, other) {
            (Values::Listed(own), Values::Listed(other)) => {
                own.iter().zip(other).all(|(own, other)| own >= other)
            }
            _ => self == other,
        }
    }

    pub fn is_everything(&self) -> bool {
        matches!(self, Values::Listed(members) if !members.contains(&false))
    }

    /// Whether to be in it reads as a condition: a bit is set, or few values are singled out.
    pub fn is_positive(&self) -> bool {
        match self {
            Values::Listed(members) if members.len() == 2 => members[1],
            Values::Listed(members) => {
                2 * members.iter().filter(|&&is| is).count() <= members.len()
            }
            Values::Bits(bits) => bits.len() > 1 || bits.values().all(|&is_set| is_set),
        }
    }

    /// That the variable has one of these values, or else that it has none.
    pub fn phrase(&self, variable: &Variable, holds: bool, dialect: Dialect) -> Phrase {
        let speaker = Speaker { variable, dialect };
        match self {
            Values::Bits(bits) => speaker.bits(bits, holds),
            Values::Listed(members) => {
                speaker.listed(&Vec::from_iter(members.iter().map(|&member| member == holds)))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Speaker<'a> {
    variable: &'a Variable,
    dialect: Dialect,
}

impl Speaker<'_> {
    fn listed(&self, members: &[bool]) -> Phrase {
        let (Speaker { variable, dialect }, name) = (*self, &self.variable.name);
        let codes = codes(variable).expect("its values are listed");
        let value = |rank: usize| {
            let bits = Vec::from_iter((0..variable.bits.len()).map(|at| has_bit(codes[rank], at)));
            dialect.constant(&variable.kind, &bits)
        };
        let (inside, outside): (Vec<_>, Vec<_>) = (0..codes.len()).partition(|&rank| members[rank]);
        let among = |ranks: &[usize]| {
            let list = Vec::from_iter(ranks.iter().map(|&rank| value(rank))).join(", ");
            let word = if dialect == Dialect::Smv { "in" } else { "inside" };
            dialect.compare(name, word, &format!("{{{list}}}"))
        };
        let within = |ranks: RangeInclusive<usize>, holds: bool| {
            let (first, last) = ranks.into_inner();
            if first == last {
                return dialect.compare(name, if holds { "=" } else { "!=" }, &value(first));
            }
            let [above, below] = if holds { [">=", "<="] } else { ["<", ">"] };
            let from = (first > 0).then(|| dialect.compare(name, above, &value(first)));
            let to = (last + 1 < codes.len()).then(|| dialect.compare(name, below, &value(last)));
            dialect.join(holds, from.into_iter().chain(to))
        };
        let (ones, gaps) = (intervals(members, true), intervals(members, false));
        let as_bits = |ranks: &[usize], holds| {
            let fixed = (0..variable.bits.len()).filter_map(|at| {
                let first = has_bit(codes[*ranks.first()?], at);
                ranks.iter().all(|&rank| has_bit(codes[rank], at) == first).then_some((at, first))
            });
            let fixed = BTreeMap::from_iter(fixed);
            (ranks.len() << fixed.len() == codes.len()).then(|| self.bits(&fixed, holds))
        };
        let is_word = matches!(variable.kind, Type::Signed | Type::Unsigned);
        let is_scattered = ones.len().min(gaps.len()) > if is_word { 1 } else { MAX_INTERVALS };
        if is_scattered
            && !matches!(variable.kind, Type::Enumeration(_))
            && let Some(slices) = as_bits(&inside, true).or_else(|| as_bits(&outside, false))
        {
            return slices;
        }
        match (&variable.kind, &inside[..], &outside[..]) {
            (_, [], _) | (_, _, []) => dialect.truth(outside.is_empty()),
            (Type::Boolean, ..) => dialect.signed(dialect.name(name), members[1]),
            (_, &[only], _) if name == "_process_selector_" => {
                Phrase::atom(format!("{}.running", value(only)))
            }
            (_, &[only], _) => within(only..=only, true),
            (_, _, &[only]) => within(only..=only, false),
            (Type::Enumeration(_), ..) if outside.len() < inside.len() => {
                dialect.signed(among(&outside), false)
            }
            (Type::Enumeration(_), ..) => among(&inside),
            _ if ones.len() <= MAX_INTERVALS.min(gaps.len()) => {
                dialect.join(false, ones.into_iter().map(|ranks| within(ranks, true)))
            }
            _ if gaps.len() <= MAX_INTERVALS => {
                dialect.join(true, gaps.into_iter().map(|ranks| within(ranks, false)))
            }
            _ => among(&inside),
        }
    }

    /// Neighbouring bits make one slice.
    fn bits(&self, bits: &BTreeMap<usize, bool>, holds: bool) -> Phrase {
        let (Speaker { variable, dialect }, name) = (*self, &self.variable.name);
        let (bits, relation) = (Vec::from_iter(bits), if holds { "=" } else { "!=" });
        let slices = bits.chunk_by(|one, other| one.0 + 1 == *other.0).rev().map(|slice| {
            let (low, high) = (*slice[0].0, *slice[slice.len() - 1].0);
            let values = Vec::from_iter(slice.iter().map(|bit| *bit.1));
            let number = || dialect.constant(&Type::Unsigned, &values);
            match variable.kind {
                _ if slice.len() == variable.bits.len() => {
                    dialect.compare(name, relation, &dialect.constant(&variable.kind, &values))
                }
                Type::Range(lowest) => {
                    let offset =
                        if lowest == 0 { name.clone() } else { format!("({name} - {lowest})") };
                    let offset = offset.replace("- -", "+ ");
                    let digits =
                        format!("{offset} / {} mod {}", 1_u128 << low, 1_u128 << slice.len());
                    dialect.compare(&digits, relation, &dialect.constant(&Type::Range(0), &values))
                }
                _ if low == high && dialect != Dialect::Smv => {
                    dialect.signed(Phrase::atom(format!("{name}[{low}]")), values[0] == holds)
                }
                _ => dialect.compare(&format!("{name}[{high}:{low}]"), relation, &number()),
            }
        });
        dialect.join(holds, slices)
    }
}
