//! What a certificate's terms about pairs of worlds say, as far as a formula can say it.

use cpdl_formats::certificate::Term;

/// Nested conjunctions are flattened up to this size, which keeps the work linear.
const MAX_PARTS: usize = 32;

/// A conjunction about a world and a neighbour of it.
#[derive(Clone, Default)]
pub(super) struct Neighbour {
    /// The programs that lead there.
    pub edges: Vec<i32>,
    /// Whether it is the world itself.
    pub is_same: bool,
    /// The world literals that hold there.
    pub there: Vec<i32>,
}

/// The kind of a term.
#[derive(Clone)]
enum Kind {
    /// It speaks of one world.
    World,
    /// `swap l`, for a world literal. Its negation is one too.
    There(i32),
    /// A conjunction of edges, equality and swapped world literals.
    Neighbour(Neighbour),
    /// Any other term about pairs.
    Pair,
}

/// The kinds of a certificate's terms, in order.
#[derive(Default)]
pub(super) struct Kinds(Vec<Kind>);

impl Kinds {
    fn of(&self, literal: i32) -> &Kind {
        &self.0[literal.unsigned_abs() as usize - 1]
    }

    pub fn is_world(&self, literal: i32) -> bool {
        matches!(self.of(literal), Kind::World)
    }

    /// What a literal demands of the second world, if that is a conjunction.
    pub fn neighbour(&self, literal: i32) -> Option<Neighbour> {
        match self.of(literal) {
            Kind::There(there) => {
                Some(Neighbour { there: vec![there * literal.signum()], ..Neighbour::default() })
            }
            Kind::Neighbour(neighbour) if literal > 0 => Some(neighbour.clone()),
            _ => None,
        }
    }

    /// Adds the next term, and says whether it speaks of one world.
    pub fn add(&mut self, term: &Term) -> bool {
        let kind = match *term {
            Term::Edge(symbol) => {
                Kind::Neighbour(Neighbour { edges: vec![symbol], ..Neighbour::default() })
            }
            Term::Same => Kind::Neighbour(Neighbour { is_same: true, ..Neighbour::default() }),
            Term::Swap(literal) if self.is_world(literal) => Kind::There(literal),
            Term::Swap(_) => Kind::Pair,
            Term::And(ref parts) if !parts.iter().all(|&part| self.is_world(part)) => {
                self.conjunction(parts).map_or(Kind::Pair, Kind::Neighbour)
            }
            _ => Kind::World,
        };
        self.0.push(kind);
        self.is_world(self.0.len() as i32)
    }

    fn conjunction(&self, parts: &[i32]) -> Option<Neighbour> {
        let mut all = Neighbour::default();
        for &part in parts {
            let Neighbour { edges, is_same, there } = self.neighbour(part)?;
            all.edges.extend(edges);
            all.is_same |= is_same;
            all.there.extend(there);
        }
        (all.edges.len() + all.there.len() <= MAX_PARTS).then_some(all)
    }
}
