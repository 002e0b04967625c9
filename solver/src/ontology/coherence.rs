//! Which classes can have no instance.

use std::fmt;

use cpdl_formats::{Atom, Problem, Syntax};
use serde::Serialize;

use crate::Hierarchy;

/// What keeps an ontology from being released.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Incoherent {
    /// Whether there is a model at all. If not, the lists are empty.
    pub consistent: bool,
    /// The unsatisfiable classes, in order.
    pub classes: Vec<String>,
    /// The properties that can relate nothing, in order.
    pub properties: Vec<String>,
}

impl fmt::Display for Incoherent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 3;
        if !self.consistent {
            return f.write_str("the ontology is inconsistent");
        }
        let kinds = [
            (&self.classes, "class is", "classes are"),
            (&self.properties, "property is", "properties are"),
        ];
        for (position, (names, one, several)) in
            kinds.into_iter().filter(|kind| !kind.0.is_empty()).enumerate()
        {
            let (separator, what) = (
                if position == 0 { "" } else { "; " },
                if names.len() == 1 { one } else { several },
            );
            let shown: Vec<_> =
                names.iter().take(SHOWN).map(|name| format!("<{}>", name.escape_debug())).collect();
            write!(f, "{separator}{} {what} unsatisfiable: {}", names.len(), shown.join(", "))?;
            if names.len() > SHOWN {
                write!(f, " and {} more", names.len() - SHOWN)?;
            }
        }
        Ok(())
    }
}

impl Incoherent {
    /// The unsatisfiable classes of a consistent ontology's hierarchy.
    pub(crate) fn of_hierarchy(syntax: &Syntax, hierarchy: &Hierarchy) -> Self {
        let empty = syntax
            .atoms()
            .filter(|&atom| syntax.is_class(atom) && hierarchy.superclasses(atom).is_none());
        let mut classes: Vec<_> = empty.map(|atom| syntax[atom].to_owned()).collect();
        classes.sort_unstable();
        Incoherent { consistent: true, classes, properties: Vec::new() }
    }
}

/// Makes every other class auxiliary, so that a classification or a realization passes over it.
pub(crate) fn keep_classes(problem: &mut Problem, is_kept: impl Fn(&Syntax, Atom) -> bool) {
    let syntax = problem.syntax_mut();
    for atom in syntax.atoms() {
        if syntax.is_class(atom) && !is_kept(syntax, atom) {
            let name = syntax[atom].to_owned();
            syntax.auxiliary(&name);
        }
    }
}
