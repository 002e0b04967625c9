//! Writes an invariant of a model as expressions of SMV, in the model's own variables and values.

use cpdl_formats::system::{Node, Role, Signal, System, Type, Variable};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

/// Nobody reads an invariant with more nested brackets or more bits than this.
const MAX_DEPTH: usize = 5;
const MAX_LITERALS: usize = 20_000;
/// A range with more bits is spoken of bit by bit.
const MAX_LISTED_BITS: usize = 8;

struct Writer<'a> {
    system: &'a System,
    /// By node: the variable that it is a bit of, and which bit.
    bits: FxHashMap<usize, (usize, usize)>,
    /// What goes without saying: the claim itself, and the constraints.
    given: IndexSet<Signal>,
    literals: usize,
}

/// The conjuncts of a signal, apart from the claim `safe`, unless they are too large to read.
pub(super) fn clauses(system: &System, holds: Signal, safe: Signal) -> Option<Vec<String>> {
    let mut bits = FxHashMap::default();
    for (position, variable) in system.variables().iter().enumerate() {
        let own = variable.bits.iter().zip(0..).filter(|_| variable.role != Role::Derived);
        for (bit, index) in own.filter(|(bit, _)| bit.node() > 0) {
            bits.entry(bit.node()).or_insert((position, index));
        }
    }
    let given = system.constraints().iter().map(|own| own.signal).chain([Signal::TRUE]).collect();
    let mut writer = Writer { system, bits, given, literals: 0 };
    let claimed = writer.conjuncts(safe)?;
    let conjuncts = writer.conjuncts(holds)?.into_iter().filter(|own| !claimed.contains(own));
    let conjuncts: Vec<_> = conjuncts.collect();
    Some(writer.phrases(&conjuncts, false, 0)?.into_iter().filter(|own| own != "TRUE").collect())
}

impl Writer<'_> {
    fn conjuncts(&mut self, signal: Signal) -> Option<IndexSet<Signal>> {
        let (mut open, mut found) = (vec![signal], IndexSet::new());
        while let Some(signal) = open.pop() {
            self.literals += 1;
            match self.system.nodes()[signal.node()] {
                _ if self.literals > MAX_LITERALS => return None,
                _ if self.given.contains(&signal) => {}
                Node::And([one, other])
                    if !signal.is_negated() && !self.bits.contains_key(&signal.node()) =>
                {
                    open.extend([other, one]);
                }
                _ => _ = found.insert(signal),
            }
        }
        Some(found)
    }

    /// The conjuncts, or the negation of each, with the bits of one variable taken together.
    fn phrases(
        &mut self,
        conjuncts: &[Signal],
        negates: bool,
        depth: usize,
    ) -> Option<IndexSet<String>> {
        let (mut cubes, mut others) = (IndexMap::<_, Vec<_>>::new(), Vec::new());
        for &signal in conjuncts {
            match self.bits.get(&signal.node()) {
                Some(&(variable, index)) => {
                    let is_set = self.system.variables()[variable].bits[index] == signal;
                    cubes.entry(variable).or_default().push((index, is_set));
                }
                None => others.push(self.phrase(signal.negated_if(negates), depth)?),
            }
        }
        cubes.sort_keys();
        let cubes =
            cubes.iter().map(|(&own, cube)| values(&self.system.variables()[own], cube, negates));
        Some(cubes.chain(others).collect())
    }

    fn phrase(&mut self, signal: Signal, depth: usize) -> Option<String> {
        let negates = signal.is_negated();
        match self.system.nodes()[signal.node()] {
            _ if self.given.contains(&signal) => Some("TRUE".to_owned()),
            _ if self.given.contains(&!signal) => Some("FALSE".to_owned()),
            Node::And(_) if depth < MAX_DEPTH => {
                let conjuncts = Vec::from_iter(self.conjuncts(signal.negated_if(negates))?);
                let mut parts = self.phrases(&conjuncts, negates, depth + 1)?;
                let [neutral, settling, operator] =
                    if negates { ["FALSE", "TRUE", " | "] } else { ["TRUE", "FALSE", " & "] };
                parts.shift_remove(neutral);
                let parts = Vec::from_iter(parts);
                Some(match parts.len() {
                    _ if parts.iter().any(|own| own == settling) => settling.to_owned(),
                    0 => neutral.to_owned(),
                    count if count == 1 || depth == 0 => parts.join(operator),
                    _ => format!("({})", parts.join(operator)),
                })
            }
            Node::And(_) => None,
            _ => Some(format!("{}{}", if negates { "!" } else { "" }, self.system.symbol(signal)?)),
        }
    }
}

/// That some bits of a variable have these values, or that they do not.
fn values(variable: &Variable, cube: &[(usize, bool)], negates: bool) -> String {
    let (name, width) = (&variable.name, variable.bits.len());
    let has = |code: usize| cube.iter().all(|&(index, is_set)| (code >> index & 1 == 1) == is_set);
    let all: Vec<String> = match &variable.kind {
        Type::Enumeration(names) => names.clone(),
        &Type::Range(low) if width <= MAX_LISTED_BITS => {
            (0..1 << width).map(|code| (low + code).to_string()).collect()
        }
        kind => {
            let bit = |&(index, is_set): &(usize, bool)| match (kind, is_set != negates) {
                (Type::Boolean, holds) => format!("{}{name}", if holds { "" } else { "!" }),
                (&Type::Range(low), holds) => {
                    format!("({name} - {low}) / {} mod 2 = {}", 1_u64 << index, u8::from(holds))
                }
                (_, holds) => format!("{name}[{index}:{index}] = 0b_{}", u8::from(holds)),
            };
            return Vec::from_iter(cube.iter().map(bit)).join(if negates { " | " } else { " & " });
        }
    };
    let (inside, outside): (Vec<_>, Vec<_>) =
        all.iter().zip(0..).partition(|&(_, code)| has(code) != negates);
    let list = |values: &[(&String, usize)]| match values {
        [(first, from), .., (last, to)]
            if matches!(variable.kind, Type::Range(_)) && to - from < values.len() =>
        {
            format!("{first}..{last}")
        }
        _ => format!("{{{}}}", Vec::from_iter(values.iter().map(|own| own.0.as_str())).join(", ")),
    };
    match (&inside[..], &outside[..]) {
        ([], _) => "FALSE".to_owned(),
        (_, []) => "TRUE".to_owned(),
        ([(only, _)], _) => format!("{name} = {only}"),
        (_, [(only, _)]) => format!("{name} != {only}"),
        _ if outside.len() < inside.len() => format!("!({name} in {})", list(&outside)),
        _ => format!("{name} in {}", list(&inside)),
    }
}
