//! The models of a certificate, for ruling out what need not be asked.
//!
//! What fails at a world of a model does not follow. A folded model lists a world once for all its
//! copies, so there only the paths that may exist are known, and not those that do.

use std::io;

use cpdl_formats::certificate::{Record, State};
use cpdl_formats::{Action, Formula, FormulaNode, Operator, ProgramNode, Symbol, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::part::gate::{Gate, Node};
use crate::{Error, Solution};

/// All models side by side. Atoms and programs have the certificate's numbers.
pub(super) struct Worlds {
    /// By whether it is a nominal, and by name: the worlds at which an atom holds, in order.
    atoms: [FxHashMap<String, Vec<u32>>; 2],
    programs: FxHashMap<String, i32>,
    /// By world: each listed edge in both directions, with its signed program.
    edges: Vec<Vec<(i32, u32)>>,
    /// The automata of the programs whose relations are generated.
    generated: FxHashMap<i32, Vec<State>>,
    is_folded: bool,
}

/// The paths that make up the relation of a program or of its converse.
pub(super) struct Relation {
    starts: Vec<u32>,
    /// By state: whether it accepts, and its transitions in order. The letter 0 takes no step.
    states: Vec<(bool, Vec<(i32, u32)>)>,
}

/// By world: whether a formula may hold at some copy, and whether it surely holds at each.
#[derive(Clone)]
struct Bounds {
    may: Vec<bool>,
    sure: Vec<bool>,
}

impl Bounds {
    fn not(self) -> Bounds {
        let flip = |all: Vec<bool>| all.into_iter().map(|one| !one).collect();
        Bounds { may: flip(self.sure), sure: flip(self.may) }
    }

    fn and(self, other: Bounds) -> Bounds {
        let both = |one: Vec<bool>, other: Vec<bool>| {
            one.into_iter().zip(other).map(|(a, b)| a && b).collect()
        };
        Bounds { may: both(self.may, other.may), sure: both(self.sure, other.sure) }
    }
}

impl Worlds {
    pub(super) fn new(solution: &Solution) -> Result<Self, Error> {
        let header = solution.header();
        let (mut holding, mut listed) = (vec![Vec::new(); header.atoms.len()], Vec::new());
        let (mut automata, mut generated) = (Vec::new(), FxHashMap::default());
        let (mut first, mut count, mut is_folded) = (0, 0, false);
        solution.for_each_record(|record| -> io::Result<()> {
            let atoms = match record {
                Record::World { atoms, edges, .. } => {
                    listed.extend(
                        edges.iter().map(|&(program, to)| (count, program as i32, first + to)),
                    );
                    atoms
                }
                Record::Folded { atoms, copied, loops, links, .. } => {
                    listed.extend(loops.iter().map(|&program| (count, program as i32, count)));
                    for link in links {
                        listed.extend(
                            link.label.iter().map(|&program| (count, program, first + link.target)),
                        );
                    }
                    is_folded |= copied;
                    atoms
                }
                other => {
                    match *other {
                        Record::Model {} => first = count,
                        Record::Automaton { ref states, .. } => automata.push(states.clone()),
                        Record::Relation { program, automaton } => {
                            generated.insert(
                                program as i32,
                                Vec::clone(&automata[automaton as usize - 1]),
                            );
                        }
                        _ => {}
                    }
                    return Ok(());
                }
            };
            atoms.iter().for_each(|&atom| holding[atom as usize - 1].push(count));
            count += 1;
            Ok(())
        })?;
        let mut edges = vec![Vec::new(); count as usize];
        for (from, program, to) in listed {
            edges[from as usize].push((program, to));
            edges[to as usize].push((-program, from));
        }
        edges.iter_mut().for_each(|all| all.sort_unstable());
        let (mut atoms, nominals) =
            (<[FxHashMap<_, _>; 2]>::default(), FxHashSet::from_iter(&header.nominals));
        for ((name, worlds), number) in header.atoms.iter().zip(holding).zip(1..) {
            atoms[usize::from(nominals.contains(&number))].insert(name.clone(), worlds);
        }
        let programs = header.programs.iter().cloned().zip(1..).collect();
        Ok(Worlds { atoms, programs, edges, generated, is_folded })
    }

    pub(super) fn of_class(&self, name: &str) -> &[u32] {
        self.atoms[0].get(name).map_or(&[], Vec::as_slice)
    }

    /// The world of an individual in the first model.
    pub(super) fn of_individual(&self, name: &str) -> Option<u32> {
        self.atoms[1].get(name)?.first().copied()
    }

    /// `None` if the models say nothing about this program.
    pub(super) fn relation(&self, name: &str, is_converse: bool) -> Option<Relation> {
        let program = *self.programs.get(name)?;
        let step = |steps| State { accepting: Vec::is_empty(&steps), tests: Vec::new(), steps };
        let letter = [step(vec![(program, 1)]), step(Vec::new())];
        let automaton = self.generated.get(&program).map_or(&letter[..], Vec::as_slice);
        let (mut starts, mut states) =
            (vec![0], Vec::from_iter(automaton.iter().map(|state| (state.accepting, Vec::new()))));
        for (state, from) in automaton.iter().zip(0..) {
            for (letter, to) in
                state.tests.iter().map(|&(_, to)| (0, to)).chain(state.steps.iter().copied())
            {
                let (from, letter, to) =
                    if is_converse { (to, -letter, from) } else { (from, letter, to) };
                states[from as usize].1.push((letter, to));
            }
        }
        if is_converse {
            starts = (0..states.len() as u32).filter(|&state| states[state as usize].0).collect();
            states.iter_mut().enumerate().for_each(|(number, state)| state.0 = number == 0);
        }
        states.iter_mut().for_each(|state| state.1.sort_unstable());
        Some(Relation { starts, states })
    }

    /// The worlds that the relation may lead to from these, some more than once.
    pub(super) fn ends(&self, relation: &Relation, from: impl Iterator<Item = u32>) -> Vec<u32> {
        let starts =
            from.flat_map(|world| relation.starts.iter().map(move |&state| (state, world)));
        let (mut pending, mut ends) = (Vec::from_iter(starts), Vec::new());
        let mut seen = FxHashSet::from_iter(pending.iter().copied());
        while let Some((state, world)) = pending.pop() {
            let ((is_accepting, transitions), edges) =
                (&relation.states[state as usize], &self.edges[world as usize]);
            ends.extend(is_accepting.then_some(world));
            let mut visit = |next| pending.extend(seen.insert(next).then_some(next));
            with_letter(transitions, 0).for_each(|next| visit((next, world)));
            if transitions.len() < edges.len() {
                for &(letter, next) in transitions {
                    with_letter(edges, letter).for_each(|target| visit((next, target)));
                }
            } else {
                for &(letter, target) in edges {
                    with_letter(transitions, letter).for_each(|next| visit((next, target)));
                }
            }
        }
        ends
    }

    /// By world: whether a formula of another translation of the same ontology may hold there.
    /// That translation may treat `data` properties in another way, so nothing is known of them.
    pub(super) fn may_hold(&self, syntax: &Syntax, data: &[Action], root: Formula) -> Vec<bool> {
        let (mut users, mut pending) = (std::collections::BTreeMap::from([(root, 1)]), vec![root]);
        while let Some(formula) = pending.pop() {
            for (input, _) in Gate::of(syntax, Node::Formula(formula)).inputs {
                let Node::Formula(part) = input else { continue };
                pending.extend((!users.contains_key(&part)).then_some(part));
                *users.entry(part).or_insert(0) += 1;
            }
        }
        let mut known = FxHashMap::<Formula, Bounds>::default();
        for formula in Vec::from_iter(users.keys().copied()) {
            // The bounds of a part are dropped after its last use.
            let part = |part: Formula| {
                let left = users.entry(part).and_modify(|count| *count -= 1).or_default();
                let bounds =
                    if *left == 0 { known.remove(&part) } else { known.get(&part).cloned() };
                bounds.expect("parts come first")
            };
            let bounds = self.bounds(syntax, data, formula, part);
            known.insert(formula, bounds);
        }
        known.remove(&root).expect("the root comes last").may
    }

    fn bounds(
        &self,
        syntax: &Syntax,
        data: &[Action],
        formula: Formula,
        mut part: impl FnMut(Formula) -> Bounds,
    ) -> Bounds {
        use FormulaNode::*;
        let all = |value| vec![value; self.edges.len()];
        let (truth, unknown) = (Bounds { may: all(true), sure: all(true) }, || Bounds {
            may: all(true),
            sure: all(false),
        });
        let at = |worlds: &[u32]| {
            let mut holds = all(false);
            worlds.iter().for_each(|&world| holds[world as usize] = true);
            holds
        };
        let some = |symbol: Option<Symbol>, filler: Bounds| {
            let symbol = symbol.filter(|symbol| !data.contains(&symbol.action));
            let Some(back) =
                symbol.and_then(|symbol| self.relation(&syntax[symbol.action], !symbol.converse))
            else {
                return unknown();
            };
            let before = |holds: &[bool]| {
                at(&self
                    .ends(&back, (0..holds.len() as u32).filter(|&world| holds[world as usize])))
            };
            let may = before(&filler.may);
            let sure = match () {
                _ if self.is_folded => all(false),
                _ if filler.sure == filler.may => may.clone(),
                _ => before(&filler.sure),
            };
            Bounds { may, sure }
        };
        let symbol = |program| match syntax[program] {
            ProgramNode::Action(action) => Some(Symbol::from(action)),
            ProgramNode::Converse(inner) => match syntax[inner] {
                ProgramNode::Action(action) => Some(Symbol { action, converse: true }),
                _ => None,
            },
            _ => None,
        };
        match *syntax.operator(formula) {
            Operator::Plain(True) => truth,
            Operator::Plain(False) => truth.not(),
            Operator::Plain(Atom(atom)) | Operator::Nominal(atom)
                if !syntax.is_auxiliary(atom) && !syntax[atom].starts_with("_:") =>
            {
                let worlds = self.atoms[usize::from(syntax.is_nominal(atom))].get(&syntax[atom]);
                worlds.map_or_else(unknown, |worlds| Bounds { may: at(worlds), sure: at(worlds) })
            }
            Operator::Plain(Not(f)) => part(f).not(),
            Operator::Plain(And(ref parts)) => parts.iter().fold(truth, |all, &f| all.and(part(f))),
            Operator::Plain(Or(ref parts)) => {
                parts.iter().fold(truth, |none, &f| none.and(part(f).not())).not()
            }
            Operator::Plain(Diamond(x, f)) => some(symbol(x), part(f)),
            Operator::Plain(Box(x, f)) => some(symbol(x), part(f).not()).not(),
            Operator::AtLeast(1.., x, f) => some(Some(x), Bounds { sure: all(false), ..part(f) }),
            Operator::Loop(action) => some(Some(action.into()), unknown()),
            _ => unknown(),
        }
    }
}

/// The second parts of the sorted pairs whose first is this letter.
fn with_letter(pairs: &[(i32, u32)], letter: i32) -> impl Iterator<Item = u32> {
    let from = &pairs[pairs.partition_point(|pair| pair.0 < letter)..];
    from.iter().take_while(move |pair| pair.0 == letter).map(|pair| pair.1)
}
