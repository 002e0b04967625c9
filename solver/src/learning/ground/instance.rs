//! Ground instances: rules about what holds at names.

use crate::context::Context;
use crate::learning::meaning::{Carried, Logic};
use crate::normal::{Lit, Sym, Term};
use crate::proof::StepId;

/// `@name literal`. An equality is a name at a name, and an edge is a diamond to a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct At {
    pub name: Lit,
    pub literal: Lit,
}

impl At {
    pub fn new(name: Lit, literal: Lit) -> At {
        At { name, literal }
    }

    /// That some world has the name. A pick may have none.
    pub fn exists(name: Lit) -> At {
        At { name, literal: Lit::TRUE }
    }

    pub fn edge(logic: &mut Logic, from: Lit, symbol: Sym, to: Lit) -> At {
        At { name: from, literal: logic.context.terms.step(symbol, to) }
    }

    /// What a literal of a cell says of two names.
    pub fn between(logic: &mut Logic, from: Lit, part: Lit, to: Lit) -> At {
        match *logic.context.terms.get(part) {
            Term::Edge(symbol) => At::edge(logic, from, symbol, to),
            Term::Same => At::new(from, to),
            _ => At::new(to, logic.swap(part)),
        }
    }

    /// The symbol and the target, if it is an edge.
    pub fn as_edge(self, logic: &Logic) -> Option<(Sym, Lit)> {
        let Term::Step(symbol, to) = *logic.context.terms.get(self.literal) else { return None };
        (self.literal.is_positive() && logic.meanings.individual(to).is_some())
            .then_some((symbol, to))
    }
}

/// Why an instance holds. `x` is the world of its first name, and `y` that of its second.
pub enum Why {
    /// The first name is a nominal, and so has a world.
    Nominal,
    Global,
    /// This step proves the rule at every world.
    Clause(StepId),
    /// By what names, edges and converse mean.
    Naming,
    /// The cell of this one literal has the edges that the inclusions add.
    Inclusion(Lit),
    Box(Carried),
    /// The cap has no room for all of these names.
    Cap(Lit, Vec<Lit>),
    /// `x` has a neighbour as demanded, so the pick among those has a world.
    Picked,
    /// `x` has an eventuality, so the pick among the worlds with its target has a world.
    Reached,
    /// `y` is the pick among the neighbours with this body.
    Neighbour(Lit),
    /// The demand has all but one of its neighbours besides `y`.
    Rest,
}

/// If both names have a world, and all of `ifs` hold, one of `thens` does.
pub struct Instance {
    pub pair: [Lit; 2],
    pub ifs: Vec<At>,
    pub thens: Vec<At>,
    pub why: Why,
}

impl Instance {
    pub fn new(pair: [Lit; 2], ifs: impl Into<Vec<At>>, then: At, why: Why) -> Instance {
        Instance { pair, ifs: ifs.into(), thens: vec![then], why }
    }

    pub fn within(
        name: Lit,
        ifs: impl IntoIterator<Item = Lit>,
        thens: impl IntoIterator<Item = Lit>,
        why: Why,
    ) -> Instance {
        let here = |literal| At::new(name, literal);
        let (ifs, thens) = (ifs.into_iter().map(here), thens.into_iter().map(here));
        Instance { pair: [name; 2], ifs: ifs.collect(), thens: thens.collect(), why }
    }

    /// That the pick among the worlds with a literal has it.
    pub fn at_pick(context: &mut Context, among: Lit) -> Instance {
        let pick = context.terms.pick(among);
        let [is_among, ..] = context.proof.picked(&mut context.terms, among);
        Instance::within(pick, [pick], [among], Why::Clause(is_among.step))
    }

    pub fn names(&self) -> impl Iterator<Item = Lit> + use<> {
        self.pair.into_iter()
    }

    /// Its conditions, with those that the names have a world.
    pub fn conditions(&self) -> Vec<At> {
        match self.why {
            Why::Nominal => Vec::new(),
            _ => self.names().map(At::exists).chain(self.ifs.iter().copied()).collect(),
        }
    }
}
