//! A hierarchy is exact if every subsumption that no lemma gives fails at some world of the model.

use cpdl_formats::{Atom, Syntax};

use crate::error::{Fault, ensure, reject};
use crate::model::Model;
use crate::terms::{Literal, Term, Terms};

/// Proved implications between the problem's atoms, by index; `true` and `false` follow the atoms.
pub struct Subsumptions {
    atoms: Vec<Atom>,
    implies: Vec<Vec<usize>>,
}

impl Subsumptions {
    pub fn new(syntax: &Syntax) -> Self {
        let atoms: Vec<Atom> = syntax.atoms().collect();
        Subsumptions { implies: vec![Vec::new(); atoms.len() + 2], atoms }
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
        self.implies[below.unwrap_or(top)].push(above.unwrap_or(top + 1));
        Ok(())
    }

    /// The other atoms that each atom implies, or `None` where it implies `false`.
    pub fn complete(&self, model: &Model) -> Result<Vec<Option<Vec<Atom>>>, Fault> {
        let (top, bottom) = (self.atoms.len(), self.atoms.len() + 1);
        let mut atoms_at = vec![Vec::new(); model.worlds as usize];
        for atom in 0..top {
            model.worlds_of(atom).iter().for_each(|&world| atoms_at[world as usize].push(atom));
        }
        let everywhere: Vec<u32> = (0..model.worlds).collect();
        let (mut reached_from, mut superclasses) = (vec![None; top + 2], Vec::new());
        for class in 0..=top {
            let (mut pending, mut implied) = (vec![class, top], Vec::new());
            while let Some(next) = pending.pop() {
                if reached_from[next].replace(class) != Some(class) {
                    implied.extend(self.atoms.get(next).filter(|_| next != class));
                    pending.extend(&self.implies[next]);
                }
            }
            let worlds = if class == top { &everywhere } else { model.worlds_of(class) };
            let name = |node: usize| {
                if node == top { "true".into() } else { format!("atom {}", node + 1) }
            };
            let Some(&first) = worlds.first() else {
                let refuted = reached_from[bottom] == Some(class);
                ensure!(refuted, "{} has no world, and is not proved unsatisfiable", name(class));
                superclasses.push(None);
                continue;
            };
            let lacks = |world: u32, atom| atoms_at[world as usize].binary_search(&atom).is_err();
            let candidates = atoms_at[first as usize].iter();
            let mut open = candidates.filter(|&&a| reached_from[a] != Some(class));
            if let Some(&other) = open.find(|&&a| !worlds.iter().any(|&world| lacks(world, a))) {
                let (below, above) = (name(class), name(other));
                reject!("that {below} implies {above} is neither proved nor refuted");
            }
            implied.sort_unstable();
            superclasses.push(Some(implied));
        }
        superclasses.truncate(top);
        Ok(superclasses)
    }
}
