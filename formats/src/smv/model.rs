//! A model with its modules instantiated: a tree of names, and flat lists of what is said about them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::syntax::{Class, Expression, Key, Moment, Section, Specification};
use super::value::{Constant, Domain};
use crate::input::error::printable;
use crate::system::Type;

/// A position in the tree of names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NameId(pub usize);

pub const MAIN: NameId = NameId(0);

#[derive(Clone)]
pub struct Name<'a> {
    pub parent: NameId,
    pub key: Key<'a>,
    pub meaning: Meaning<'a>,
    /// Where it is declared.
    pub offset: usize,
}

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// It only starts longer names, as `a` does in `VAR a.b : boolean`.
    Prefix,
    Instance,
    /// With its first and last index. Its elements are its children.
    Array(i64, i64),
    /// A position in [`Model::variables`].
    Variable(usize),
    Define(Scoped<'a>),
    Parameter(Scoped<'a>),
    /// That the process at this position is the one to take a step.
    Running(usize),
}

/// An expression, and the instance whose names it uses.
#[derive(Clone, Copy)]
pub struct Scoped<'a> {
    pub expression: &'a Expression<'a>,
    pub scope: NameId,
}

#[derive(Clone)]
pub struct Variable {
    pub name: NameId,
    pub class: Class,
    pub domain: Domain,
    /// Positions in [`Model::assignments`].
    pub init: Option<usize>,
    pub always: Option<usize>,
    /// At most one for each process, and in their order.
    pub next: Vec<usize>,
}

/// An index into an array that has these bounds.
#[derive(Clone, Copy)]
pub struct Element {
    pub index: i64,
    pub bounds: (i64, i64),
}

#[derive(Clone)]
pub struct Assignment<'a> {
    pub variable: usize,
    pub moment: Moment,
    pub process: usize,
    pub value: Scoped<'a>,
    /// Where a whole array is assigned, the way from the value to this variable's part of it.
    pub elements: Vec<Element>,
    pub offset: usize,
}

/// A statement, with the place of its keyword.
#[derive(Clone)]
pub struct Placed<T> {
    pub content: T,
    pub scope: NameId,
    pub offset: usize,
}

#[derive(Clone, Default)]
pub struct Model<'a> {
    pub names: Vec<Name<'a>>,
    pub children: FxHashMap<(NameId, Key<'a>), NameId>,
    pub symbols: IndexSet<String, FxBuildHasher>,
    pub variables: Vec<Variable>,
    /// The instances that take turns. The first is `main`.
    pub processes: Vec<NameId>,
    /// The input that tells whose turn it is, if there are several.
    pub selector: Option<usize>,
    pub assignments: Vec<Assignment<'a>>,
    pub constraints: Vec<Placed<(Section, &'a Expression<'a>)>>,
    pub compassion: Vec<Placed<&'a [Expression<'a>; 2]>>,
    pub specifications: Vec<Placed<&'a Specification<'a>>>,
}

impl<'a> Model<'a> {
    pub fn child(&self, parent: NameId, key: Key<'a>) -> Option<NameId> {
        self.children.get(&(parent, key)).copied()
    }

    pub fn meaning(&self, name: NameId) -> Meaning<'a> {
        self.names[name.0].meaning
    }

    /// As it is written in `main`.
    pub fn full_name(&self, name: NameId) -> String {
        let ancestors = std::iter::successors(Some(name), |own| Some(self.names[own.0].parent));
        let keys: Vec<_> =
            ancestors.take_while(|&own| own != MAIN).map(|own| self.names[own.0].key).collect();
        let mut text = if keys.is_empty() { "main".to_owned() } else { String::new() };
        for key in keys.into_iter().rev() {
            match key {
                Key::Name(part) => text.extend(
                    (!text.is_empty())
                        .then_some('.')
                        .into_iter()
                        .chain(part.chars().map(printable)),
                ),
                Key::Index(index) => text += &format!("[{index}]"),
            }
        }
        text
    }

    /// A text, and as in NuSMV the instance that it is about.
    pub fn in_scope(&self, text: &str, scope: NameId) -> String {
        if scope == MAIN { text.to_owned() } else { format!("{text} IN {}", self.full_name(scope)) }
    }

    /// The left side of an assignment.
    pub fn target(&self, variable: usize, moment: Moment) -> String {
        let name = self.full_name(self.variables[variable].name);
        match moment {
            Moment::Init => format!("init({name})"),
            Moment::Next => format!("next({name})"),
            Moment::Always => name,
        }
    }

    /// About how many bytes [`Model::shown`] takes.
    pub fn shown_size(&self, domain: &Domain) -> usize {
        let Domain::Enumeration(constants) = domain else { return 0 };
        let size = |constant: &Constant| match *constant {
            Constant::Number(_) => 16,
            Constant::Symbol(symbol) => 16 + self.symbols[symbol].len(),
        };
        constants.iter().map(size).sum()
    }

    /// How a trace shows the bits of a variable.
    pub fn shown(&self, domain: &Domain) -> Type {
        let text = |constant: &Constant| match *constant {
            Constant::Number(number) => number.to_string(),
            Constant::Symbol(symbol) => self.symbols[symbol].chars().map(printable).collect(),
        };
        match domain {
            Domain::Boolean => Type::Boolean,
            Domain::Range(low, _) => Type::Range(*low),
            Domain::Word { is_signed: true, .. } => Type::Signed,
            Domain::Word { .. } => Type::Unsigned,
            Domain::Enumeration(constants) => {
                Type::Enumeration(constants.iter().map(text).collect())
            }
        }
    }
}
