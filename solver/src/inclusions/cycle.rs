//! Names the few inclusions that make a component irregular, out of the dozens that it may have.

use rustc_hash::FxHashMap;

use crate::normal::Sym;

/// The position of an inclusion's statement, its right side, and the letters of its left side.
pub type Dependency = (usize, Sym, Vec<Sym>);

/// The statements of a shortest cycle through a chain and another program, which is what OWL 2 DL
/// forbids. If no chain has such a cycle, the chains that use their own right side.
pub fn short_cycle(inclusions: &[Dependency]) -> Vec<usize> {
    let chains = || inclusions.iter().filter(|inclusion| inclusion.2.len() > 1);
    let cycles = chains().flat_map(|(statement, right, letters)| {
        let others = letters.iter().filter(|letter| letter.action() != right.action());
        let paths = others.filter_map(|letter| path(inclusions, letter.action(), right.action()));
        paths.map(|path| [vec![*statement], path].concat())
    });
    cycles.min_by_key(Vec::len).unwrap_or_else(|| {
        let recursive = chains()
            .filter(|(_, right, letters)| letters.iter().any(|l| l.action() == right.action()));
        recursive.map(|inclusion| inclusion.0).collect()
    })
}

/// The fewest statements by which the words of one atomic program come to use another.
fn path(inclusions: &[Dependency], from: usize, to: usize) -> Option<Vec<usize>> {
    let (mut paths, mut reached) = (FxHashMap::from_iter([(from, Vec::new())]), vec![from]);
    for position in 0.. {
        let Some(&action) = reached.get(position) else { break };
        for (statement, _, letters) in inclusions.iter().filter(|own| own.1.action() == action) {
            for next in letters.iter().map(|letter| letter.action()) {
                if !paths.contains_key(&next) {
                    paths.insert(next, [&paths[&action][..], &[*statement]].concat());
                    reached.push(next);
                }
            }
        }
    }
    paths.remove(&to)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_shortest_way_back_to_a_chain_is_named() {
        let [a, b, c, d] = [0, 1, 2, 3].map(Sym::forward);
        let long_way =
            [(0, a, vec![a, a]), (1, a, vec![b, d]), (2, b, vec![c]), (3, c, vec![a.converse()])];
        assert_eq!(short_cycle(&long_way), [1, 2, 3]);
        assert_eq!(short_cycle(&[&long_way[..], &[(4, b, vec![a])]].concat()), [1, 4]);
        assert_eq!(short_cycle(&[(0, a, vec![b, a, b]), (1, a, vec![c])]), [0]);
    }
}
