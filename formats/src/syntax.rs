//! Formulas and programs, shared in flat tables so that no depth of nesting needs recursion.

use indexmap::{Equivalent, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::interner::{Anchor, Anchored, Interner};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// Its position in its table, counted from 0 in order of creation.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(
    /// A proposition or a nominal.
    Atom
);
id!(
    /// An atomic program.
    Action
);
id!(
    /// A formula of a [`Syntax`]. Its subformulas, tests included, have smaller indices.
    Formula
);
id!(
    /// A program of a [`Syntax`]. Its subprograms have smaller indices.
    Program
);

impl Atom {
    /// What `syntax[formula]` shows in place of an operator that only [`Syntax::operator`] can
    /// give. It has a name and is auxiliary, but is in no table and can be part of no formula.
    pub const OPAQUE: Atom = Atom(u32::MAX);
}

/// An atomic program or its converse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    /// The atomic program.
    pub action: Action,
    /// Whether its edges are followed backwards.
    pub converse: bool,
}

impl From<Action> for Symbol {
    fn from(action: Action) -> Self {
        Symbol { action, converse: false }
    }
}

/// The outermost operator of a formula of plain CPDL. [`Operator`] is the wider view.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FormulaNode {
    /// `true`
    True,
    /// `false`
    False,
    /// A proposition.
    Atom(Atom),
    /// `~f`
    Not(Formula),
    /// `f & g & …`; true when empty.
    And(Box<[Formula]>),
    /// `f | g | …`; false when empty.
    Or(Box<[Formula]>),
    /// `f -> g`
    Implies(Formula, Formula),
    /// `f <-> g`
    Iff(Formula, Formula),
    /// `[α]f`
    Box(Program, Formula),
    /// `<α>f`
    Diamond(Program, Formula),
}

/// The outermost operator of any formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// An operator of plain CPDL. Its operands may be any formulas.
    Plain(FormulaNode),
    /// `<σ >= n>f`: at least `n` σ-successors have `f`.
    AtLeast(u32, Symbol, Formula),
    /// `{o}`: this is the one world that the nominal names.
    Nominal(Atom),
    /// `loop(a)`: this world is its own `a`-successor.
    Loop(Action),
    /// `overlap(σ, ρ)`: some world is both a σ-successor and a ρ-successor.
    Overlap(Symbol, Symbol),
}

impl From<FormulaNode> for Operator {
    fn from(node: FormulaNode) -> Self {
        Operator::Plain(node)
    }
}

impl Anchored for Operator {
    fn anchor(&self) -> Option<Anchor> {
        use FormulaNode::{And, Box, Diamond, Iff, Implies, Not, Or};
        let newest = match self {
            Operator::Plain(FormulaNode::Atom(atom)) | Operator::Nominal(atom) => {
                return Some(Anchor::Name(atom.index()));
            }
            Operator::Plain(Not(f) | Box(_, f) | Diamond(_, f)) | Operator::AtLeast(_, _, f) => f,
            Operator::Plain(Implies(f, g) | Iff(f, g)) => f.max(g),
            Operator::Plain(And(members) | Or(members)) => members.iter().max()?,
            _ => return None,
        };
        Some(Anchor::Operand(newest.index()))
    }
}

/// The outermost operator of a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ProgramNode {
    /// An atomic program.
    Action(Action),
    /// `α^-`
    Converse(Program),
    /// `α;β`
    Sequence(Program, Program),
    /// `α+β`
    Choice(Program, Program),
    /// `α*`
    Star(Program),
    /// `f?`
    Test(Formula),
    /// The paths that an automaton accepts.
    Automaton(Box<Automaton>),
}

/// A finite automaton that stands for a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Automaton {
    /// The name it was declared with.
    pub name: String,
    /// The number of states; they are `0..states`.
    pub states: u32,
    /// The initial states.
    pub start: Vec<u32>,
    /// The accepting states.
    pub accept: Vec<u32>,
    /// Source, symbol and target of each transition.
    pub transitions: Vec<(u32, Symbol, u32)>,
}

/// The names, formulas and programs of one problem. Equal ones get equal ids.
///
/// An id means something only in the `Syntax` that made it, or in a clone of that.
///
/// [`Syntax::operator`] knows every formula. `syntax[formula]` gives a [`FormulaNode`], which shows
/// a count, nominal, loop or overlap as the proposition [`Atom::OPAQUE`].
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    atoms: Interner<(Space, String)>,
    /// For each atom: did a translation invent it?
    is_auxiliary: Vec<bool>,
    actions: IndexSet<String, FxBuildHasher>,
    formulas: Interner<Operator>,
    programs: IndexSet<ProgramNode, FxBuildHasher>,
    /// For each program: does it have a test other than `true?`?
    has_test: Vec<bool>,
    extension: Option<&'static str>,
}

/// Propositions and nominals have separate name spaces, since OWL lets one name be both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Space {
    Proposition,
    Nominal,
}

/// Looks an atom up without copying its name. It hashes as the stored pair does.
#[derive(Hash)]
struct AtomKey<'a>(Space, &'a str);

impl Equivalent<(Space, String)> for AtomKey<'_> {
    fn equivalent(&self, (space, name): &(Space, String)) -> bool {
        self.0 == *space && self.1 == name
    }
}

impl Anchored for AtomKey<'_> {}
impl Anchored for (Space, String) {}

impl Syntax {
    /// The proposition of this name, declared if it is new.
    pub fn atom(&mut self, name: &str) -> Atom {
        self.declare(Space::Proposition, name)
    }

    /// The nominal of this name, declared if it is new. It is distinct from the proposition of that
    /// name. Every nominal holds at exactly one world, whether or not a statement uses it.
    pub fn nominal(&mut self, name: &str) -> Atom {
        self.extension.get_or_insert("nominals");
        self.declare(Space::Nominal, name)
    }

    /// A proposition that a translation invents, and that is no class of a hierarchy. It shares the
    /// name space of the propositions, so give it a name that the user's cannot have.
    pub fn auxiliary(&mut self, name: &str) -> Atom {
        let atom = self.atom(name);
        self.is_auxiliary[atom.index()] = true;
        atom
    }

    /// Makes room for so many more atoms and formulas.
    #[cfg(feature = "owl")]
    pub(crate) fn reserve(&mut self, atoms: usize, formulas: usize) {
        self.atoms.reserve(atoms);
        self.formulas.reserve(formulas);
    }

    fn declare(&mut self, space: Space, name: &str) -> Atom {
        self.find(space, name).unwrap_or_else(|| {
            self.is_auxiliary.push(false);
            Atom(self.atoms.insert((space, name.to_owned())).0 as u32)
        })
    }

    fn find(&self, space: Space, name: &str) -> Option<Atom> {
        self.atoms.find(&AtomKey(space, name)).map(|index| Atom(index as u32))
    }

    /// The atomic program of this name, declared if it is new.
    pub fn action(&mut self, name: &str) -> Action {
        let known = self.find_action(name);
        known.unwrap_or_else(|| Action(self.actions.insert_full(name.to_owned()).0 as u32))
    }

    /// The formula with this outermost operator.
    ///
    /// # Panics
    /// If an operand is not from this `Syntax`.
    pub fn formula(&mut self, node: FormulaNode) -> Formula {
        self.add(Operator::Plain(node))
    }

    /// The formula with this outermost operator. [`FormulaNode::Atom`] of a nominal is stored as
    /// [`Operator::Nominal`].
    ///
    /// # Panics
    /// If an operand is not from this `Syntax`, or [`Operator::Nominal`] is given a proposition.
    pub fn add(&mut self, mut operator: Operator) -> Formula {
        let (owned, extension) = match operator {
            Operator::Plain(ref node) => (self.owns_operands(node), None),
            Operator::AtLeast(_, symbol, f) => {
                (self.owns_action(symbol.action) && self.owns_formula(f), Some("counts"))
            }
            Operator::Nominal(atom) => {
                assert!(self.is_nominal(atom), "the atom is a proposition, not a nominal");
                (true, None)
            }
            Operator::Loop(action) => (self.owns_action(action), Some("loops")),
            Operator::Overlap(x, y) => (self.owns_action(x.action.max(y.action)), Some("overlaps")),
        };
        assert!(owned, "an operand belongs to another problem");
        if let Operator::Plain(FormulaNode::Atom(atom)) = operator
            && self.is_nominal(atom)
        {
            operator = Operator::Nominal(atom);
        }
        self.extension = self.extension.or(extension);
        Formula(self.formulas.insert(operator).0 as u32)
    }

    /// The outermost operator of a formula.
    pub fn operator(&self, formula: Formula) -> &Operator {
        &self.formulas[formula.index()]
    }

    /// Whether there is no count, nominal, loop or overlap, so that `syntax[formula]` cannot panic.
    pub fn is_plain(&self) -> bool {
        self.extension.is_none()
    }

    /// The first construct beyond plain CPDL that was added, for a message: `counts`, `nominals`,
    /// `loops` or `overlaps`.
    pub fn extension(&self) -> Option<&'static str> {
        self.extension
    }

    fn owns_operands(&self, node: &FormulaNode) -> bool {
        match node {
            FormulaNode::True | FormulaNode::False => true,
            FormulaNode::Atom(atom) => atom.index() < self.atoms.len(),
            FormulaNode::Not(f) => self.owns_formula(*f),
            FormulaNode::And(fs) | FormulaNode::Or(fs) => fs.iter().all(|f| self.owns_formula(*f)),
            FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => self.owns_formula(*f.max(g)),
            FormulaNode::Box(x, f) | FormulaNode::Diamond(x, f) => {
                self.owns_program(*x) && self.owns_formula(*f)
            }
        }
    }

    /// The program with this outermost operator.
    ///
    /// # Panics
    /// If an operand is not from this `Syntax`, or an automaton names a state that it lacks.
    pub fn program(&mut self, node: ProgramNode) -> Program {
        let has_test = match &node {
            ProgramNode::Action(action) => {
                assert!(self.owns_action(*action), "the program belongs to another problem");
                false
            }
            ProgramNode::Converse(x) | ProgramNode::Star(x) => self.has_test(*x),
            ProgramNode::Sequence(x, y) | ProgramNode::Choice(x, y) => {
                self.has_test(*x) | self.has_test(*y)
            }
            ProgramNode::Test(f) => *self.operator(*f) != FormulaNode::True.into(),
            ProgramNode::Automaton(automaton) => {
                assert!(self.is_well_formed(automaton), "unknown state or program in an automaton");
                false
            }
        };
        let (index, new) = self.programs.insert_full(node);
        if new {
            self.has_test.push(has_test);
        }
        Program(index as u32)
    }

    fn is_well_formed(&self, automaton: &Automaton) -> bool {
        let Automaton { states, start, accept, transitions, .. } = automaton;
        start.iter().chain(accept).all(|q| q < states)
            && transitions.iter().all(|(p, s, q)| p.max(q) < states && self.owns_action(s.action))
    }

    /// The proposition of this name, if there is one.
    pub fn find_atom(&self, name: &str) -> Option<Atom> {
        self.find(Space::Proposition, name)
    }

    /// The nominal of this name, if there is one.
    pub fn find_nominal(&self, name: &str) -> Option<Atom> {
        self.find(Space::Nominal, name)
    }

    /// Whether the atom was made by [`Syntax::nominal`].
    pub fn is_nominal(&self, atom: Atom) -> bool {
        atom != Atom::OPAQUE && self.atoms[atom.index()].0 == Space::Nominal
    }

    /// Whether the atom was made by [`Syntax::auxiliary`].
    pub fn is_auxiliary(&self, atom: Atom) -> bool {
        atom == Atom::OPAQUE || self.is_auxiliary[atom.index()]
    }

    /// Whether the atom has a place in a hierarchy: it is neither a nominal nor auxiliary.
    pub fn is_class(&self, atom: Atom) -> bool {
        !self.is_nominal(atom) && !self.is_auxiliary(atom)
    }

    /// Every nominal, by index.
    pub fn nominals(&self) -> impl Iterator<Item = Atom> {
        self.atoms().filter(|&atom| self.is_nominal(atom))
    }

    /// The atomic program of this name, if there is one.
    pub fn find_action(&self, name: &str) -> Option<Action> {
        self.actions.get_index_of(name).map(|index| Action(index as u32))
    }

    /// Every proposition and nominal, by index.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + use<> {
        (0..self.atoms.len() as u32).map(Atom)
    }

    /// Every atomic program, by index.
    pub fn actions(&self) -> impl ExactSizeIterator<Item = Action> + use<> {
        (0..self.actions.len() as u32).map(Action)
    }

    /// Every formula, by index: each comes after its subformulas.
    pub fn formulas(&self) -> impl ExactSizeIterator<Item = Formula> + use<> {
        (0..self.formulas.len() as u32).map(Formula)
    }

    /// Every program, by index: each comes after its subprograms.
    pub fn programs(&self) -> impl ExactSizeIterator<Item = Program> + use<> {
        (0..self.programs.len() as u32).map(Program)
    }

    pub(crate) fn has_test(&self, program: Program) -> bool {
        self.has_test[program.index()]
    }

    pub(crate) fn owns_formula(&self, formula: Formula) -> bool {
        formula.index() < self.formulas.len()
    }

    pub(crate) fn owns_program(&self, program: Program) -> bool {
        program.index() < self.programs.len()
    }

    pub(crate) fn owns_action(&self, action: Action) -> bool {
        action.index() < self.actions.len()
    }
}

macro_rules! lookup {
    ($id:ty, $table:ident, $output:ty) => {
        impl std::ops::Index<$id> for Syntax {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$table[id.index()]
            }
        }
    };
}

lookup!(Action, actions, str);
lookup!(Program, programs, ProgramNode);

impl std::ops::Index<Atom> for Syntax {
    type Output = str;

    fn index(&self, atom: Atom) -> &str {
        if atom == Atom::OPAQUE { "(beyond CPDL)" } else { &self.atoms[atom.index()].1 }
    }
}

impl std::ops::Index<Formula> for Syntax {
    type Output = FormulaNode;

    fn index(&self, formula: Formula) -> &FormulaNode {
        match self.operator(formula) {
            Operator::Plain(node) => node,
            _ => &FormulaNode::Atom(Atom::OPAQUE),
        }
    }
}
