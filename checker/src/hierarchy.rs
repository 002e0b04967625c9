//! A hierarchy or a realization is exact if each subsumption that no lemma gives fails at some world.

use cpdl_formats::{Atom, Stop, Syntax};

use crate::error::{Fault, ensure, reject};
use crate::model::{Set, Valuation};
use crate::terms::{Literal, Term, Terms};

/// The other classes that something implies, in order, or `None` if it implies `false`.
pub type Classes = Option<Vec<Atom>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Class,
    Nominal,
    Auxiliary,
}

/// Proved implications between *nodes*: the problem's atoms by index, then `true`, then `false`.
pub struct Subsumptions {
    atoms: Vec<(Atom, Sort)>,
    implications: Vec<(usize, usize)>,
}

impl Subsumptions {
    pub fn new(syntax: &Syntax) -> Self {
        let sort = |atom| match syntax.is_nominal(atom) {
            true => Sort::Nominal,
            false if syntax.is_auxiliary(atom) => Sort::Auxiliary,
            false => Sort::Class,
        };
        Subsumptions {
            atoms: syntax.atoms().map(|atom| (atom, sort(atom))).collect(),
            implications: Vec::new(),
        }
    }

    pub fn add(&mut self, clause: &[Literal], terms: &Terms) -> Result<(), Fault> {
        let (mut below, mut above) = (None, None);
        for &literal in clause {
            let side = if literal < 0 { &mut below } else { &mut above };
            match *terms.get(literal) {
                Term::Atom(atom) if atom < self.atoms.len() && side.is_none() => *side = Some(atom),
                _ => reject!("its clause is not one implication between atoms of the problem"),
            }
        }
        let top = self.atoms.len();
        self.implications.push((below.unwrap_or(top), above.unwrap_or(top + 1)));
        Ok(())
    }

    /// By atom: what each class implies. Other atoms get no class.
    pub fn hierarchy(self, valuation: &Valuation, stop: &Stop) -> Result<Vec<Classes>, Fault> {
        let mut closure = Closure::new(&self, valuation, stop);
        let classes = self.atoms.iter().map(|&(atom, sort)| match sort {
            Sort::Class => closure.exact(atom.index()),
            Sort::Nominal | Sort::Auxiliary => Ok(Some(Vec::new())),
        });
        let classes = classes.collect::<Result<_, _>>()?;
        closure.exact(self.atoms.len())?;
        Ok(classes)
    }

    /// What each nominal implies.
    pub fn realization(
        self,
        valuation: &Valuation,
        stop: &Stop,
    ) -> Result<Vec<(Atom, Classes)>, Fault> {
        let mut closure = Closure::new(&self, valuation, stop);
        if valuation.everywhere.size() == 0 {
            closure.exact(self.atoms.len())?;
        }
        let nominals = self.atoms.iter().filter(|&&(_, sort)| sort == Sort::Nominal);
        nominals.map(|&(atom, _)| Ok((atom, closure.exact(atom.index())?))).collect()
    }
}

struct Closure<'a> {
    atoms: &'a [(Atom, Sort)],
    valuation: &'a Valuation,
    stop: &'a Stop,
    /// In order, and where those from each node start.
    implications: Vec<(usize, usize)>,
    starts: Vec<usize>,
    /// By node: the last node whose search came by.
    reached_from: Vec<Option<usize>>,
    pending: Vec<usize>,
}

impl<'a> Closure<'a> {
    fn new(proved: &'a Subsumptions, valuation: &'a Valuation, stop: &'a Stop) -> Self {
        let (mut implications, nodes) = (proved.implications.clone(), proved.atoms.len() + 2);
        implications.sort_unstable();
        let starts =
            (0..=nodes).map(|node| implications.partition_point(|pair| pair.0 < node)).collect();
        let (reached_from, pending) = (vec![None; nodes], Vec::new());
        Closure {
            atoms: &proved.atoms,
            valuation,
            stop,
            implications,
            starts,
            reached_from,
            pending,
        }
    }

    fn class(&self, node: usize) -> Option<Atom> {
        self.atoms.get(node).filter(|&&(_, sort)| sort == Sort::Class).map(|&(atom, _)| atom)
    }

    /// The classes that a node is proved to imply, once the models show that it implies no other.
    fn exact(&mut self, node: usize) -> Result<Classes, Fault> {
        let (top, bottom, mut implied) = (self.atoms.len(), self.atoms.len() + 1, Vec::new());
        self.pending.extend([node, top]);
        while let Some(next) = self.pending.pop() {
            self.stop.poll()?;
            if self.reached_from[next].replace(node) != Some(node) {
                implied.extend(self.class(next).filter(|_| next != node));
                let from = &self.implications[self.starts[next]..self.starts[next + 1]];
                self.pending.extend(from.iter().map(|pair| pair.1));
            }
        }
        let is_proved = |other: usize| self.reached_from[other] == Some(node);
        let name = |node| if node == top { "true".into() } else { format!("atom {}", node + 1) };
        let worlds: &Set = self.valuation.worlds.get(node).unwrap_or(&self.valuation.everywhere);
        let Some(first) = worlds.worlds().next() else {
            ensure!(
                is_proved(bottom),
                "{} has no world, and is not proved unsatisfiable",
                name(node)
            );
            return Ok(None);
        };
        // The first world refutes every class that it lacks.
        let mut open = self
            .valuation
            .atoms_at(first)
            .filter(|&other| !is_proved(other) && self.class(other).is_some());
        if let Some(other) = open.find(|&other| worlds.is_within(&self.valuation.worlds[other])) {
            reject!("that {} implies {} is neither proved nor refuted", name(node), name(other));
        }
        implied.sort_unstable();
        Ok(Some(implied))
    }
}
