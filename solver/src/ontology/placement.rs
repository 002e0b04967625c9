//! Where a class expression lies in a hierarchy, and the names that a query shows of that.

use cpdl_formats::owl::{NOTHING, THING};
use cpdl_formats::{Atom, Syntax};
use rustc_hash::FxHashSet;

use crate::Hierarchy;
use crate::report::Extent;

/// What a query asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Show {
    /// The satisfiable classes strictly below the expression.
    Subclasses,
    /// The classes strictly above it, but for `owl:Thing`.
    Superclasses,
    /// The classes that are equivalent to it.
    Equivalents,
    /// Its named individuals. A direct one is in no class strictly below it.
    Instances,
}

impl std::str::FromStr for Show {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "subclasses" => Ok(Show::Subclasses),
            "superclasses" => Ok(Show::Superclasses),
            "equivalents" => Ok(Show::Equivalents),
            "instances" => Ok(Show::Instances),
            _ => Err("expected subclasses, superclasses, equivalents or instances"),
        }
    }
}

/// Satisfiable classes only.
#[derive(Default)]
pub(super) struct Placement {
    /// The classes that the expression implies; `None` if it is unsatisfiable.
    pub above: Option<FxHashSet<Atom>>,
    /// The classes that imply it.
    pub below: FxHashSet<Atom>,
    /// Whether it holds of everything.
    pub is_universal: bool,
}

fn implies(hierarchy: &Hierarchy, class: Atom, other: Atom) -> bool {
    hierarchy.superclasses(class).is_some_and(|above| above.binary_search(&other).is_ok())
}

fn strictly_above(hierarchy: &Hierarchy, class: Atom) -> impl Iterator<Item = Atom> {
    let above = hierarchy.superclasses(class).unwrap_or_default().iter().copied();
    above.filter(move |&other| !implies(hierarchy, other, class))
}

/// Those of the classes that no other one of them is strictly above.
pub(super) fn highest(hierarchy: &Hierarchy, classes: &FxHashSet<Atom>) -> FxHashSet<Atom> {
    let is_highest = |&class: &Atom| {
        let mut above = hierarchy.superclasses(class).unwrap_or_default().iter();
        !above.any(|&other| classes.contains(&other) && !implies(hierarchy, other, class))
    };
    classes.iter().copied().filter(is_highest).collect()
}

impl Placement {
    /// That of a class of the hierarchy itself.
    pub(super) fn of_class(syntax: &Syntax, hierarchy: &Hierarchy, class: Atom) -> Self {
        Placement {
            above: hierarchy.superclasses(class).map(|above| above.iter().copied().collect()),
            below: syntax.atoms().filter(|&other| implies(hierarchy, other, class)).collect(),
            is_universal: hierarchy.universal().contains(&class),
        }
    }

    /// The IRIs to show, in order. `classes` are those of the ontology, in the hierarchy's syntax.
    pub(super) fn names(
        self,
        syntax: &Syntax,
        hierarchy: &Hierarchy,
        classes: &[Atom],
        show: Show,
        extent: Extent,
    ) -> Vec<String> {
        let is_satisfiable = |class: &Atom| hierarchy.superclasses(*class).is_some();
        let Placement { above, below, is_universal } = self;
        let is_empty = above.is_none();
        let above =
            above.unwrap_or_else(|| classes.iter().copied().filter(is_satisfiable).collect());
        let found = match show {
            Show::Equivalents if is_empty => {
                classes.iter().copied().filter(|class| !is_satisfiable(class)).collect()
            }
            Show::Equivalents => &above & &below,
            Show::Superclasses if extent == Extent::Direct => {
                let strict = &above - &below;
                &strict
                    - &strict.iter().flat_map(|&class| strictly_above(hierarchy, class)).collect()
            }
            Show::Superclasses => &above - &below,
            _ if extent == Extent::Direct => highest(hierarchy, &(&below - &above)),
            _ => &below - &above,
        };
        let extremes = [(is_empty, NOTHING), (is_universal, THING)].into_iter();
        let extremes = extremes
            .filter(|&(is_equal, _)| is_equal && show == Show::Equivalents)
            .map(|(_, name)| name);
        let mut names: Vec<_> = found
            .into_iter()
            .map(|class| &syntax[class])
            .chain(extremes)
            .map(str::to_owned)
            .collect();
        names.sort_unstable();
        names
    }
}
