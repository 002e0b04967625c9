//! Interned formulas of the extended language, in negation-and-converse normal form (NCNF).
//!
//! Each formula denotes a literal of the certificate's terms, so that a node reads as a clause.

use std::ops::Index;
use std::rc::Rc;

use cpdl_formats::{Atom, FormulaNode, Program, ProgramNode, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{Class, TableauRule};
use crate::Reason;
use crate::context::Context;
use crate::inclusions::LanguageId;
use crate::normal::{AutomatonId, Lit, Sym, Terms};

/// A formula. Its class is in the high bits, so a set's least member has the strongest rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fml(pub u32);

impl Fml {
    const CLASS_SHIFT: u32 = 28;

    pub fn first_of(class: Class) -> Fml {
        Fml((class as u32) << Self::CLASS_SHIFT)
    }

    pub fn is(self, class: Class) -> bool {
        self.place().0 == class as usize
    }

    fn place(self) -> (usize, usize) {
        ((self.0 >> Self::CLASS_SHIFT) as usize, self.0 as usize % (1 << Self::CLASS_SHIFT))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Box,
    Diamond,
}

impl Mode {
    /// Terms know only diamonds: a box is a diamond with its operand and its result negated.
    pub fn sign(self, literal: Lit) -> Lit {
        if self == Mode::Box { !literal } else { literal }
    }
}

/// A program, and whether its converse is meant.
pub type Directed = (Program, bool);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// The word σ alone: state 0 reads it, and state 1 accepts.
    Letter(Sym),
    /// The paper's `A_σ`, which a box has in place of a letter that the inclusions add words to.
    Language(Sym, LanguageId),
    Test(Fml),
    /// One state, with an ε-move to the start of either side.
    Choice(Directed, Fml, Fml),
    /// The guarded automaton of a star, or a named one. Every cycle in it reads a letter.
    Loop(Directed, AutomatonId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Constant(bool),
    /// `p` or `¬p`
    Atom(Atom, bool),
    And(Rc<[Fml]>),
    Or(Rc<[Fml]>),
    /// `[α]φ`, or `⟨α⟩φ` where α is neither a simple program nor a test.
    Modal(Mode, Program, Fml),
    /// `[A,q]φ` or `⟨A,q⟩φ`
    Automaton(Mode, Piece, u32, Fml),
    /// `□σ φ` or `⟨σ⟩φ`
    Step(Mode, Sym, Fml),
    /// `□(ψ?) φ` or `⟨ψ?⟩φ`
    Test(Mode, Fml, Fml),
}

pub struct Entry {
    pub shape: Shape,
    /// The static rule of which it is the principal formula.
    pub rule: Option<TableauRule>,
    pub literal: Lit,
    /// The literal by which the formulas around it speak of it. This is `literal`, except that the
    /// start of `[A_σ,0]φ` is entered as `[σ]φ`, which implies it by the inclusions.
    pub entered_as: Lit,
    /// What its rule gives, once that was asked for.
    pub conclusions: Option<Rc<[Fml]>>,
}

pub struct Formulas<'a> {
    pub syntax: &'a Syntax,
    pub context: &'a mut Context,
    by_class: [Vec<Entry>; Class::COUNT],
    by_shape: FxHashMap<Shape, Fml>,
    /// All the formulas that denote a literal. One of the base language comes first.
    by_literal: Vec<Vec<Fml>>,
}

impl Index<Fml> for Formulas<'_> {
    type Output = Entry;

    fn index(&self, formula: Fml) -> &Entry {
        let (class, index) = formula.place();
        &self.by_class[class][index]
    }
}

impl<'a> Formulas<'a> {
    /// The NCNF of every formula of the syntax and of its negation. Of several formulas with one
    /// literal, such as `p & q` and `q & p`, the first stands for all.
    pub fn new(syntax: &'a Syntax, context: &'a mut Context) -> Result<Self, Reason> {
        let (by_class, by_shape, by_literal) = Default::default();
        let mut own = Formulas { syntax, context, by_class, by_shape, by_literal };
        own.add(Shape::Constant(true), Lit::TRUE, Lit::TRUE);
        own.add(Shape::Constant(false), Lit::FALSE, Lit::FALSE);
        for formula in syntax.formulas() {
            own.context.budget.tick()?;
            let of = |formula| own.context.translation.literal(formula);
            let literal = of(formula);
            if !own.denoting(literal).is_empty() {
                continue;
            }
            match syntax[formula] {
                FormulaNode::True | FormulaNode::False | FormulaNode::Not(_) => {}
                FormulaNode::Atom(atom) => {
                    own.add(Shape::Atom(atom, true), literal, literal);
                    own.add(Shape::Atom(atom, false), !literal, !literal);
                }
                FormulaNode::And(ref fs) => _ = own.conjoin(fs.iter().map(|&f| of(f)).collect()),
                FormulaNode::Or(ref fs) => _ = own.conjoin(fs.iter().map(|&f| !of(f)).collect()),
                FormulaNode::Implies(f, g) => _ = own.conjoin(vec![of(f), !of(g)]),
                FormulaNode::Iff(f, g) => {
                    let (f, g) = (of(f), of(g));
                    let both_ways = vec![!own.conjoin(vec![f, !g]), !own.conjoin(vec![g, !f])];
                    own.conjoin(both_ways);
                }
                FormulaNode::Diamond(x, f) => own.add_modal(x, of(f), literal),
                FormulaNode::Box(x, f) => own.add_modal(x, !of(f), !literal),
            }
        }
        Ok(own)
    }

    /// Adds a conjunction and the disjunction that negates it.
    fn conjoin(&mut self, mut parts: Vec<Lit>) -> Lit {
        let literal = self.terms().and(parts.clone());
        if self.denoting(literal).is_empty() {
            let mut seen = FxHashSet::default();
            parts.retain(|&part| part != Lit::TRUE && seen.insert(part));
            self.add(Shape::And(parts.iter().map(|&l| self.base(l)).collect()), literal, literal);
            self.add(Shape::Or(parts.iter().map(|&l| self.base(!l)).collect()), !literal, !literal);
        }
        literal
    }

    /// Adds `⟨program⟩then` and the box that negates it.
    fn add_modal(&mut self, program: Program, then: Lit, literal: Lit) {
        let (mut inner, mut back) = (program, false);
        while let ProgramNode::Converse(next) = self.syntax[inner] {
            (inner, back) = (next, !back);
        }
        let (mode, body) = (Mode::Diamond, self.base(then));
        let diamond = match self.syntax[inner] {
            ProgramNode::Action(action) => Shape::Step(mode, Sym::new(action, back), body),
            ProgramNode::Test(f) => {
                Shape::Test(mode, self.base(self.context.translation.literal(f)), body)
            }
            _ => Shape::Modal(mode, program, body),
        };
        self.add(diamond, literal, literal);
        self.add(Shape::Modal(Mode::Box, program, self.base(!then)), !literal, !literal);
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.context.terms
    }

    pub fn denoting(&self, literal: Lit) -> &[Fml] {
        self.by_literal.get(literal.index()).map_or(&[], Vec::as_slice)
    }

    /// The formula of the base language for a literal of the problem.
    pub fn base(&self, literal: Lit) -> Fml {
        self.denoting(literal)[0]
    }

    /// `□σ φ` or `⟨σ⟩φ`
    pub fn step(&mut self, mode: Mode, symbol: Sym, then: Fml) -> Fml {
        let body = mode.sign(self[then].literal);
        let literal = mode.sign(self.terms().step(symbol, body));
        self.add(Shape::Step(mode, symbol, then), literal, literal)
    }

    /// `□(ψ?) φ` or `⟨ψ?⟩φ`
    pub fn test(&mut self, mode: Mode, test: Fml, then: Fml) -> Fml {
        let parts = vec![self[test].literal, mode.sign(self[then].entered_as)];
        let literal = mode.sign(self.terms().and(parts));
        self.add(Shape::Test(mode, test, then), literal, literal)
    }

    /// The symbol and the operand of a formula of class `DiamondStep` or `BoxStep`.
    pub fn as_step(&self, formula: Fml) -> (Sym, Fml) {
        match self[formula].shape {
            Shape::Step(_, symbol, then) => (symbol, then),
            _ => unreachable!("the class of a formula tells whether it is a step"),
        }
    }

    pub fn add(&mut self, shape: Shape, literal: Lit, entered_as: Lit) -> Fml {
        if let Some(&known) = self.by_shape.get(&shape) {
            return known;
        }
        let (rule, class) = self.classify(&shape);
        let table = &mut self.by_class[class as usize];
        let formula = Fml(Fml::first_of(class).0 + table.len() as u32);
        table.push(Entry { shape: shape.clone(), rule, literal, entered_as, conclusions: None });
        self.by_shape.insert(shape, formula);
        self.by_literal.resize(self.by_literal.len().max(literal.index() + 1), Vec::new());
        self.by_literal[literal.index()].push(formula);
        formula
    }

    pub fn remember_conclusions(&mut self, formula: Fml, conclusions: Rc<[Fml]>) {
        let (class, index) = formula.place();
        self.by_class[class][index].conclusions = Some(conclusions);
    }
}
