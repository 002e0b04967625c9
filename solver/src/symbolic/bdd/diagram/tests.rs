use super::*;

fn manager(nodes: usize) -> Manager {
    Manager::new(Bounds { nodes, variables: 100 }, Box::new(|_| Ok(u64::MAX)))
}

/// The function of six variables as a word with a bit for each assignment.
fn table(manager: &Manager, f: &Bdd) -> u64 {
    let values = |row: u32| (0..7).map(|var| (2 * row) >> var & 1 == 1).collect::<Vec<_>>();
    (0..64).map(|row| u64::from(manager.holds(f, &values(row))) << row).sum()
}

#[test]
fn operations_agree_with_truth_tables_across_collection_and_sifting() {
    let mut manager = manager(1 << 20);
    let vars = [manager.pair(), manager.pair(), manager.pair()].concat();
    let mut pool: Vec<(Bdd, u64)> = Vec::new();
    for &var in &vars {
        let literal = manager.literal(var);
        pool.push((literal.clone(), table(&manager, &literal)));
    }
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for round in 0..3_000 {
        let ((f, s), (g, t)) = (pool[below(pool.len())].clone(), pool[below(pool.len())].clone());
        let at = below(6);
        let (mask, cube) = (pool[at].1, manager.cube([vars[at]]));
        let spread = |u: u64| u | (u & mask) >> (1 << at) | (u & !mask) << (1 << at);
        let (result, expected) = match below(5) {
            0 => (manager.and(&f, &!&g).unwrap(), s & !t),
            1 => (manager.and_exists(&f, &g, &cube).unwrap(), spread(s & t)),
            2 => {
                let simpler = manager.restrict(&f, &g).unwrap();
                (manager.and(&simpler, &g).unwrap(), s & t)
            }
            _ => (manager.iff(&f, &g).unwrap(), !(s ^ t)),
        };
        assert_eq!(table(&manager, &result), expected);
        assert!(pool.iter().all(|(other, own)| (*other == result) == (*own == expected)));
        if pool.len() == 40 {
            pool.swap_remove(6 + below(34));
        }
        pool.push((result, expected));
        if round % 100 == 0 {
            manager.collect();
            manager.sift(u64::MAX).unwrap();
            assert!(pool.iter().all(|(f, own)| table(&manager, f) == *own));
            assert!(vars.chunks(2).all(|p| manager.level(p[0]) + 1 == manager.level(p[1])));
        }
    }
}

#[test]
fn a_cover_has_the_fewest_cubes_of_a_ring_and_none_for_parity() {
    let mut manager = manager(1 << 20);
    let vars = [manager.pair(), manager.pair(), manager.pair()].concat();
    let (mut ring, mut parity) = (Bdd::FALSE, Bdd::TRUE);
    for at in 0..6 {
        let neighbours = manager.assignment([(vars[at], true), (vars[(at + 1) % 6], true)]);
        let bit = manager.literal(vars[at]);
        (ring, parity) =
            (manager.or(&ring, &neighbours).unwrap(), manager.iff(&parity, &bit).unwrap());
    }
    let mut cubes = manager.cover(&ring, 12).unwrap().unwrap();
    cubes.sort_unstable();
    let pairs = [[0, 1], [0, 5], [1, 2], [2, 3], [3, 4], [4, 5]];
    assert_eq!(cubes, pairs.map(|pair| pair.map(|at| (vars[at], true))));
    assert_eq!(manager.cover(&parity, 6 * 32).unwrap().unwrap().len(), 32);
    assert_eq!(manager.cover(&parity, 6 * 32 - 1).unwrap(), None);
}

/// That two words are equal, with all bits of one above all bits of the other.
fn equal_words(manager: &mut Manager, bits: usize) -> Result<Bdd, Halt> {
    let vars: Vec<Var> = (0..2 * bits).map(|_| manager.variable(None)).collect();
    (0..bits).try_fold(Bdd::TRUE, |all, bit| {
        let [one, other] = [bit, bits + bit].map(|at| manager.literal(vars[at]));
        let same = manager.iff(&one, &other)?;
        manager.and(&all, &same)
    })
}

#[test]
fn sifting_keeps_a_comparator_small() {
    let mut manager = manager(1 << 18);
    let equal = equal_words(&mut manager, 24).unwrap();
    assert!(manager.size(&equal) < 20_000);
}

#[test]
fn too_many_nodes_end_an_operation() {
    assert!(matches!(equal_words(&mut manager(1_000), 24), Err(Halt::TooLarge)));
}
