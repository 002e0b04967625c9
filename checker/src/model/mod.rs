//! Checks that the listed worlds, plain or folded, make models of the problem.

mod count;
mod evaluate;
mod graph;
mod listing;
mod paths;
mod regions;
mod relations;
mod set;

use cpdl_formats::{Stop, threads::Threads};

use crate::error::{Fault, ensure, reject};
use crate::translate::Theory;
use evaluate::{Effort, Evaluator};
use graph::Graph;
pub use listing::Listing;
use paths::Searcher;
use regions::{EVERYWHERE, Regions};
use relations::Relations;
pub use set::Set;
use set::World;

/// What ends the work early, and the threads that may share it.
pub type Run<'a> = (&'a Stop, Threads);

/// Which of the problem's atoms hold where, in verified models.
pub struct Valuation {
    pub everywhere: Set,
    /// The worlds of each atom.
    pub worlds: Vec<Set>,
    /// In the order of the worlds.
    atoms: Vec<(World, u32)>,
    /// By world, as far as the last that has an atom: where its atoms start.
    starts: Vec<usize>,
}

fn starts(atoms: &[(World, u32)]) -> Vec<usize> {
    let mut starts = Vec::new();
    atoms.iter().enumerate().for_each(|(at, &(world, _))| starts.resize(world as usize + 1, at));
    starts
}

impl Valuation {
    fn new(mut atoms: Vec<(World, u32)>, count: usize, everywhere: Set) -> Valuation {
        atoms.retain(|&(_, atom)| (atom as usize) < count);
        let mut words = vec![Vec::new(); count];
        atoms.iter().for_each(|&(world, atom)| set::insert(&mut words[atom as usize], world));
        let worlds = words.into_iter().map(Set::of_words).collect();
        Valuation { everywhere, worlds, starts: starts(&atoms), atoms }
    }

    /// Makes [`Valuation::atoms_at`] leave out the other atoms.
    pub fn list_only(&mut self, is_listed: impl Fn(usize) -> bool) {
        self.atoms.retain(|&(_, atom)| is_listed(atom as usize));
        self.starts = starts(&self.atoms);
    }

    pub fn atoms_at(&self, world: World) -> impl Iterator<Item = usize> {
        let rest = self.starts.get(world as usize).map_or(&[][..], |&at| &self.atoms[at..]).iter();
        rest.take_while(move |pair| pair.0 == world).map(|pair| pair.1 as usize)
    }
}

/// No formula sees beyond the edges of its own model, so all models are evaluated at once.
pub fn verify(mut listing: Listing, theory: &Theory, run: Run) -> Result<Valuation, Fault> {
    listing.end_model()?;
    let (atoms, worlds) = (std::mem::take(&mut listing.atoms), 0..listing.is_copied.len() as World);
    let valuation = || Valuation::new(atoms, theory.atoms, worlds.collect());
    let (graph, valuation) = run.1.both(|| Graph::new(&listing), valuation);
    let (graph, Listing { models, relations, .. }) = (graph?, { listing });
    for &nominal in &theory.nominals {
        verify_nominal(nominal, &valuation.worlds[nominal], &models, &graph)?;
    }
    let relations = || Relations::new(&graph, &theory.terms, relations.clone());
    relations().verify(theory, &mut Searcher::new(&graph, run.0))?;
    // Each statement holds or fails by itself, so each thread takes some.
    let parts = run.1.parts(0..theory.formulas.len(), &|part| {
        let stop = &run.0.fork();
        let mut regions = Regions::new(&graph, relations(), stop);
        let root = regions.add(graph.everywhere.worlds().take(1).collect());
        let region = |literal| if theory.globals.contains(&literal) { EVERYWHERE } else { root };
        let (terms, mut open) = (&theory.terms, theory.formulas[part].to_vec());
        for effort in [Effort::Quick, Effort::Full] {
            let claims: Vec<_> =
                open.iter().map(|&(literal, _)| (literal, region(literal))).collect();
            let (valuation, regions) = (&valuation.worlds[..], &mut regions);
            let mut evaluator = Evaluator { terms, valuation, regions, effort, stop };
            let failures = open.iter().zip(evaluator.failures(&claims)?);
            let unmet: Vec<_> =
                failures.filter_map(|(&formula, world)| Some((formula, world?))).collect();
            if let (Effort::Full, Some(((_, statement), world))) = (effort, unmet.first()) {
                reject!("statement {statement} is not met at world {world}");
            }
            open = unmet.into_iter().map(|(formula, _)| formula).collect();
        }
        Ok(())
    });
    parts.into_iter().collect::<Result<(), Fault>>().map(|()| valuation)
}

/// A nominal holds at one world of each model, and that world is single.
fn verify_nominal(atom: usize, worlds: &Set, models: &[World], graph: &Graph) -> Result<(), Fault> {
    let model_of = |world| models.partition_point(|&first| first <= world);
    let is_unique = worlds.worlds().map(model_of).eq(1..=models.len());
    ensure!(is_unique, "the nominal that is atom {} does not hold at exactly one world", atom + 1);
    let is_single = worlds.worlds().all(|world| !graph.is_copied[world as usize]);
    ensure!(is_single, "the nominal that is atom {} holds at a copied world", atom + 1);
    Ok(())
}
