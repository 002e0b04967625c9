//! The checker's verdict on random folded models, against the definitions on their unfoldings.

use cpdl_formats::parse;
use fastrand::Rng;
use serde_json::json;

use crate::draft::*;
use crate::kripke::*;

struct World {
    atoms: Vec<i32>,
    is_copied: bool,
    loops: Vec<i32>,
    links: Vec<(Vec<i32>, usize, u32)>,
}

struct Folded {
    worlds: Vec<World>,
    generated: Generated,
}

impl Folded {
    /// Well formed. Unless it is `endless`, links to copied worlds lead to higher numbers. If it is,
    /// only the root is single and no link leads to it, so that the unfolding is a tree.
    fn random(rng: &mut Rng, endless: bool) -> Folded {
        let size = rng.usize(2..=if endless { 3 } else { 5 });
        let world = |number| World {
            atoms: [P, Q].into_iter().filter(|_| rng.bool()).collect(),
            is_copied: number > 0 && (endless || rng.u32(..3) > 0),
            loops: [A, B].into_iter().filter(|_| rng.u32(..6) == 0).collect(),
            links: Vec::new(),
        };
        let mut worlds: Vec<World> = (0..size).map(world).collect();
        let mut ends: Vec<_> = (1..size).map(|to| (rng.usize(..to), to)).collect();
        ends.extend((0..rng.usize(..=size)).map(|_| (rng.usize(..size), rng.usize(..size))));
        for (from, to) in ends {
            let has_copy = worlds[from].is_copied || worlds[to].is_copied;
            let turns_back =
                has_copy && from != to && worlds[to].links.iter().any(|link| link.1 == from);
            let is_allowed = match (endless, worlds[to].is_copied) {
                (true, is_copied) => is_copied,
                (false, true) => from < to && !turns_back,
                (false, false) => !turns_back,
            };
            let label = (0..rng.usize(1..=2)).map(|_| [A, B, -A, -B][rng.usize(..4)]).collect();
            let times = if worlds[to].is_copied && rng.u32(..3) == 0 { 2 } else { 1 };
            worlds[from].links.extend(is_allowed.then_some((label, to, times)));
        }
        Folded { worlds, generated: Generated::random(rng) }
    }

    fn draft(&self, problem: &str) -> Draft {
        let mut draft = Draft::sat(problem).version_2();
        for World { atoms, is_copied, loops, links } in &self.worlds {
            draft.folded(
                json!({"atoms": atoms, "copied": is_copied, "loops": loops, "links": links}),
            );
        }
        self.generated.declare(&mut draft);
        draft
    }

    /// The unfolding down to this depth, and the world that each of its own is a copy of. `None` if it
    /// is too large.
    fn unfold(&self, depth: u32) -> Option<(Kripke, Vec<usize>)> {
        let singles = (0..self.worlds.len()).filter(|&world| !self.worlds[world].is_copied);
        let mut copies: Vec<(usize, u32)> = singles.map(|world| (world, 0)).collect();
        let (mut edges, mut next) = (Vec::new(), 0);
        while let Some(&(original, level)) = copies.get(next) {
            let world = &self.worlds[original];
            edges.extend(world.loops.iter().map(|&program| (next, program, next)));
            for (label, target, times) in world.links.iter().filter(|_| level < depth) {
                for _ in 0..*times {
                    copies.extend(self.worlds[*target].is_copied.then_some((*target, level + 1)));
                    let to = copies.iter().rposition(|copy| copy.0 == *target).unwrap();
                    edges.extend(
                        label.iter().map(|&x| if x > 0 { (next, x, to) } else { (to, -x, next) }),
                    );
                }
            }
            next += 1;
            if copies.len() > Worlds::BITS as usize {
                return None;
            }
        }
        let originals: Vec<usize> = copies.into_iter().map(|copy| copy.0).collect();
        let size = originals.len();
        let mut listed = [vec![0; size], vec![0; size]];
        edges.into_iter().for_each(|(from, x, to)| listed[x as usize - 1][from] |= 1 << to);
        let with = |atom| {
            (0..size)
                .filter(|&w| self.worlds[originals[w]].atoms.contains(&atom))
                .fold(0, |all, w| all | 1 << w)
        };
        Some((
            Kripke { size, valuation: [P, Q].map(with), listed, generated: self.generated },
            originals,
        ))
    }
}

/// Asks for the formula, and for its negation, at every copy of each world in turn.
#[test]
fn what_surely_holds_holds_at_every_copy() {
    let (mut uniform, mut verified) = (0, 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (formula, model) = (formula(rng, 1 + seed as u32 % 3), Folded::random(rng, false));
        let Some((unfolding, originals)) = model.unfold(u32::MAX) else { continue };
        let problem = parse(&format!("{AUTOMATA} prove {formula}")).unwrap();
        let truth = unfolding.truth(&problem, problem.conjecture().unwrap());
        let is_plain = model.worlds.iter().all(|world| !world.is_copied);
        for (world, sign) in (0..model.worlds.len()).flat_map(|world| [(world, ""), (world, "~")]) {
            let mut copies = (0..unfolding.size).filter(|&copy| originals[copy] == world);
            let holds = copies.all(|copy| (truth >> copy & 1 == 1) == sign.is_empty());
            let mut draft = model.draft(&format!("{AUTOMATA} global r -> {sign}{formula}"));
            draft.lines[0]["nominals"] = json!([]);
            let mut records = draft.lines.iter_mut().filter_map(|line| line.get_mut("folded"));
            records.nth(world).unwrap()["atoms"].as_array_mut().unwrap().push(R.into());
            let is_verified = draft.check().is_ok();
            assert!(
                is_verified == holds || holds && !is_plain,
                "{}\n{}",
                draft.problem,
                draft.text()
            );
            uniform += u32::from(holds);
            verified += u32::from(is_verified);
        }
    }
    // A folded model may hide a truth, but seldom does.
    assert!(uniform > 4000 && verified > uniform * 9 / 10, "{verified} of {uniform}");
}

/// A formula with no star sees only the top of an infinite tree.
#[test]
fn what_surely_holds_at_the_root_of_an_infinite_model_holds_there() {
    let mut verified = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let (formula, model) = (formula(rng, 3), Folded::random(rng, true));
        let steps = formula.replace("false", "").replace("overlap", "").matches(['a', 'b']).count();
        if formula.contains(['*', 'M', 'N']) || model.generated == Generated::Long || steps > 6 {
            continue;
        }
        let Some((unfolding, _)) = model.unfold(steps as u32 + 1) else { continue };
        for text in [format!("local {formula}"), format!("local ~{formula}")] {
            let draft = model.draft(&text);
            if draft.check().is_ok() {
                assert!(unfolding.satisfies(&parse(&text).unwrap()), "{text}\n{}", draft.text());
                verified += 1;
            }
        }
    }
    assert!(verified > 500, "{verified}");
}

#[test]
fn an_inclusion_is_accepted_only_if_the_unfolding_obeys_it() {
    let mut verified = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let right = ["a", "b", "a^-"][rng.usize(..3)];
        let text =
            format!("{AUTOMATA} inclusion {} <= {right}", program(rng, seed as u32 % 2, false));
        let model = Folded::random(rng, false);
        if let (Some((unfolding, _)), Ok(_)) = (model.unfold(u32::MAX), model.draft(&text).check())
        {
            assert!(
                unfolding.satisfies(&parse(&text).unwrap()),
                "{text}\n{}",
                model.draft(&text).text()
            );
            verified += 1;
        }
    }
    assert!(verified > 300, "{verified}");
}
