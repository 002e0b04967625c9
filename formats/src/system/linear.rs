//! Formulas of CTL that are LTL in disguise, after Maidl, *The Common Fragment of CTL and LTL*.

use super::{Signal, Subformula, Temporal, TemporalNode};

/// What it takes to show that a formula has one truth value in a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Witness {
    State,
    /// One fair path, along which the formula without its quantifiers has that value.
    Path,
    Tree,
}

impl Temporal {
    /// By subformula: what shows it true, and what shows it false.
    fn witnesses(&self) -> Vec<[Witness; 2]> {
        use Witness::{Path, State, Tree};
        let mut all: Vec<[Witness; 2]> = Vec::new();
        for node in self.nodes() {
            let of = |f: Subformula| all[f.index()];
            let both = |f: Witness, g: Witness| if f.min(g) == State { f.max(g) } else { Tree };
            let own = match *node {
                TemporalNode::Signal(_) => [State; 2],
                TemporalNode::Not(f) => [of(f)[1], of(f)[0]],
                TemporalNode::And(f, g) => [both(of(f)[0], of(g)[0]), of(f)[1].max(of(g)[1])],
                TemporalNode::SomeNext(f) => [of(f)[0].max(Path), Tree],
                TemporalNode::SomeUntil(f, g) if of(f)[0] == State => [of(g)[0].max(Path), Tree],
                TemporalNode::SomeAlways(f) if of(f)[0] == State => [Path, Tree],
                _ => [Tree; 2],
            };
            all.push(own);
        }
        all
    }

    /// Whether one fair path shows it, wherever this formula of CTL has this value.
    #[doc(hidden)]
    pub fn is_shown_by_path(&self, value: bool) -> bool {
        self.witnesses()[self.root().index()][usize::from(!value)] != Witness::Tree
    }

    /// The formula of LTL that this formula of CTL is in disguise, if one fair path shows each failure.
    /// That holds on all fair runs just if this holds in all first states from which one starts.
    pub(super) fn without_quantifiers(&self) -> Option<Temporal> {
        let build = |own: &mut Temporal| {
            let mut copies: Vec<Subformula> = Vec::new();
            for node in self.nodes() {
                let of = |f: Subformula| copies[f.index()];
                let copy = match *node {
                    TemporalNode::Signal(signal) => own.add(TemporalNode::Signal(signal)),
                    TemporalNode::Not(f) => own.not(of(f)),
                    TemporalNode::And(f, g) => own.add(TemporalNode::And(of(f), of(g))),
                    TemporalNode::SomeNext(f) => own.add(TemporalNode::Next(of(f))),
                    TemporalNode::SomeUntil(f, g) => own.add(TemporalNode::Until(of(f), of(g))),
                    TemporalNode::SomeAlways(f) => {
                        let never = own.add(TemporalNode::Signal(Signal::FALSE));
                        own.dual(TemporalNode::Until, never, of(f))
                    }
                    // The root has no operator of LTL below it, so this one is unused.
                    _ => own.add(TemporalNode::Signal(Signal::FALSE)),
                };
                copies.push(copy);
            }
            copies[self.root().index()]
        };
        self.is_shown_by_path(false).then(|| Temporal::new(build))
    }
}
