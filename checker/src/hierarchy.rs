//! A hierarchy or a realization is exact if each subsumption that no lemma gives fails at some world.

use cpdl_formats::{Atom, Problem};

use crate::error::{Fault, ensure, reject};
use crate::model::{Run, Set, Valuation};
use crate::terms::{Literal, Term, Terms};

/// The other classes that something implies, in order, or `None` if it implies `false`.
pub type Classes = Option<Vec<Atom>>;

/// A nominal and its classes.
type Individual = (Atom, Classes);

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
    /// The atom of an ontology's individuals, if it has one.
    individuals: Option<Atom>,
}

impl Subsumptions {
    pub fn new(problem: &Problem) -> Self {
        let syntax = problem.syntax();
        let sort = |atom| match syntax.is_nominal(atom) {
            true => Sort::Nominal,
            false if syntax.is_auxiliary(atom) => Sort::Auxiliary,
            false => Sort::Class,
        };
        let atoms = syntax.atoms().map(|atom| (atom, sort(atom))).collect();
        Subsumptions { atoms, implications: Vec::new(), individuals: problem.individuals_atom() }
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

    /// By atom: what each class implies. Other atoms get no class. Then the classes of every
    /// individual, if the certificate settles them.
    pub fn hierarchy(
        self,
        valuation: &Valuation,
        run: Run,
    ) -> Result<(Vec<Classes>, Classes), Fault> {
        let mut closure = Closure::new(&self, valuation, run);
        let classes = closure.all_exact(|atom| self.atoms[atom].1 == Sort::Class)?;
        let everywhere = closure.exact(self.atoms.len())?;
        let universal =
            match self.individuals.map_or(Ok(everywhere), |one| closure.exact(one.index())) {
                Err(Fault::Wrong(_)) => None,
                settled => Some(settled?.unwrap_or_default()),
            };
        Ok((classes, universal))
    }

    /// What each nominal implies and, by atom, what each of those classes does. The second tells
    /// which of an individual's classes are the most specific.
    pub fn realization(
        self,
        valuation: &mut Valuation,
        run: Run,
    ) -> Result<(Vec<Individual>, Vec<Classes>), Fault> {
        // Each of a world's names would go through all the others.
        valuation.list_only(|atom| self.atoms[atom].1 == Sort::Class);
        let mut closure = Closure::new(&self, valuation, run);
        if valuation.everywhere.size() == 0 {
            closure.exact(self.atoms.len())?;
        }
        let nominals = self.atoms.iter().filter(|&&(_, sort)| sort == Sort::Nominal);
        let (mut individuals, mut has_member) = (Vec::new(), vec![false; self.atoms.len()]);
        for &(nominal, _) in nominals {
            let classes = closure.exact(nominal.index())?;
            classes.iter().flatten().for_each(|class| has_member[class.index()] = true);
            individuals.push((nominal, classes));
        }
        Ok((individuals, closure.all_exact(|atom| has_member[atom])?))
    }
}

#[derive(Clone)]
struct Closure<'a> {
    atoms: &'a [(Atom, Sort)],
    valuation: &'a Valuation,
    run: Run<'a>,
    /// What each node implies directly, and where that starts. Small numbers keep it in the caches.
    above: Vec<u32>,
    starts: Vec<usize>,
    /// By node: whether the search in hand has come by.
    is_reached: Vec<bool>,
    reached: Vec<usize>,
}

impl<'a> Closure<'a> {
    fn new(proved: &'a Subsumptions, valuation: &'a Valuation, run: Run<'a>) -> Self {
        let (mut implications, nodes) = (proved.implications.clone(), proved.atoms.len() + 2);
        implications.sort_unstable();
        implications.dedup();
        let starts =
            (0..=nodes).map(|node| implications.partition_point(|pair| pair.0 < node)).collect();
        let above = implications.iter().map(|pair| pair.1 as u32).collect();
        let (atoms, is_reached, reached) = (&proved.atoms, vec![false; nodes], Vec::new());
        Closure { atoms, valuation, run, above, starts, is_reached, reached }
    }

    fn class(&self, node: usize) -> Option<Atom> {
        self.atoms.get(node).filter(|&&(_, sort)| sort == Sort::Class).map(|&(atom, _)| atom)
    }

    /// By atom: the classes of each subject, and none for any other atom.
    fn all_exact(&self, is_subject: impl Fn(usize) -> bool + Sync) -> Result<Vec<Classes>, Fault> {
        let parts = self.run.1.parts(0..self.atoms.len(), &|atoms| {
            let stop = self.run.0.fork();
            let mut own = Closure { run: (&stop, self.run.1), ..self.clone() };
            let exact = |atom| if is_subject(atom) { own.exact(atom) } else { Ok(Some(vec![])) };
            atoms.map(exact).collect::<Result<Vec<_>, _>>()
        });
        Ok(parts.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// The classes that a node is proved to imply, once the models show that it implies no other.
    fn exact(&mut self, node: usize) -> Result<Classes, Fault> {
        let (top, bottom) = (self.atoms.len(), self.atoms.len() + 1);
        self.reached.drain(..).for_each(|old| self.is_reached[old] = false);
        let (mut next, mut done) = (&[node as u32, top as u32][..], 0);
        loop {
            self.run.0.poll()?;
            let is_new = |&other: &usize| !std::mem::replace(&mut self.is_reached[other], true);
            self.reached.extend(next.iter().map(|&other| other as usize).filter(is_new));
            let Some(&from) = self.reached.get(done) else { break };
            (next, done) = (&self.above[self.starts[from]..self.starts[from + 1]], done + 1);
        }
        let is_proved = |other: usize| self.is_reached[other];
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
        let mut implied = Vec::with_capacity(self.reached.len());
        implied.extend(self.reached[1..].iter().filter_map(|&other| self.class(other)));
        implied.sort_unstable();
        Ok(Some(implied))
    }
}
