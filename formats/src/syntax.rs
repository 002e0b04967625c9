//! Formulas and programs, shared in flat tables so that no depth of nesting needs recursion.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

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
    /// A proposition.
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

/// The outermost operator of a formula.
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
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    atoms: IndexSet<String, FxBuildHasher>,
    actions: IndexSet<String, FxBuildHasher>,
    formulas: IndexSet<FormulaNode, FxBuildHasher>,
    programs: IndexSet<ProgramNode, FxBuildHasher>,
    /// For each program: does it have a test other than `true?`?
    has_test: Vec<bool>,
}

fn intern_name(names: &mut IndexSet<String, FxBuildHasher>, name: &str) -> u32 {
    names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.to_owned()).0) as u32
}

impl Syntax {
    /// The proposition of this name, declared if it is new.
    pub fn atom(&mut self, name: &str) -> Atom {
        Atom(intern_name(&mut self.atoms, name))
    }

    /// The atomic program of this name, declared if it is new.
    pub fn action(&mut self, name: &str) -> Action {
        Action(intern_name(&mut self.actions, name))
    }

    /// The formula with this outermost operator.
    ///
    /// # Panics
    /// If an operand is not from this `Syntax`.
    pub fn formula(&mut self, node: FormulaNode) -> Formula {
        let owned = match &node {
            FormulaNode::True | FormulaNode::False => true,
            FormulaNode::Atom(atom) => atom.index() < self.atoms.len(),
            FormulaNode::Not(f) => self.owns_formula(*f),
            FormulaNode::And(fs) | FormulaNode::Or(fs) => fs.iter().all(|f| self.owns_formula(*f)),
            FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => self.owns_formula(*f.max(g)),
            FormulaNode::Box(x, f) | FormulaNode::Diamond(x, f) => {
                self.owns_program(*x) && self.owns_formula(*f)
            }
        };
        assert!(owned, "an operand belongs to another problem");
        Formula(self.formulas.insert_full(node).0 as u32)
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
            ProgramNode::Test(f) => self[*f] != FormulaNode::True,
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
        self.atoms.get_index_of(name).map(|index| Atom(index as u32))
    }

    /// The atomic program of this name, if there is one.
    pub fn find_action(&self, name: &str) -> Option<Action> {
        self.actions.get_index_of(name).map(|index| Action(index as u32))
    }

    /// Every proposition, by index.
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

lookup!(Atom, atoms, str);
lookup!(Action, actions, str);
lookup!(Formula, formulas, FormulaNode);
lookup!(Program, programs, ProgramNode);
