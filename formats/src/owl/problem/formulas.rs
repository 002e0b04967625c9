//! Short ways to build formulas, and names for what the translation invents.

use crate::owl::terms::Terms;
use crate::{
    Action, Atom, Constraint, Formula, FormulaNode, Invention, Operator, Program, ProgramNode,
    Symbol, Syntax,
};

pub(super) struct Formulas<'a> {
    pub syntax: &'a mut Syntax,
    /// An invented name must differ from each of these IRIs.
    terms: &'a Terms,
    pub inventions: Vec<(Atom, Invention<String>)>,
    /// What an export is to say of the invented atoms, if there will be one.
    pub notes: Option<Vec<(&'static str, Vec<Formula>)>>,
}

pub(super) fn inverse(symbol: Symbol) -> Symbol {
    Symbol { converse: !symbol.converse, ..symbol }
}

impl<'a> Formulas<'a> {
    pub(super) fn new(terms: &'a Terms, syntax: &'a mut Syntax) -> Self {
        Formulas { syntax, terms, inventions: Vec::new(), notes: None }
    }

    pub(super) fn note(&mut self, keyword: &'static str, atoms: impl IntoIterator<Item = Formula>) {
        if let Some(notes) = &mut self.notes {
            notes.push((keyword, atoms.into_iter().collect()));
        }
    }

    pub(super) fn add(&mut self, operator: impl Into<Operator>) -> Formula {
        self.syntax.add(operator.into())
    }

    pub(super) fn truth(&mut self) -> Formula {
        self.add(FormulaNode::True)
    }

    pub(super) fn not(&mut self, formula: Formula) -> Formula {
        self.add(FormulaNode::Not(formula))
    }

    pub(super) fn and(&mut self, parts: &[Formula]) -> Formula {
        match parts {
            [] => self.truth(),
            &[only] => only,
            _ => self.add(FormulaNode::And(parts.into())),
        }
    }

    pub(super) fn or(&mut self, parts: &[Formula]) -> Formula {
        match parts {
            [] => self.add(FormulaNode::False),
            &[only] => only,
            _ => self.add(FormulaNode::Or(parts.into())),
        }
    }

    pub(super) fn implies(&mut self, condition: Formula, result: Formula) -> Formula {
        self.add(FormulaNode::Implies(condition, result))
    }

    pub(super) fn iff(&mut self, left: Formula, right: Formula) -> Formula {
        self.add(FormulaNode::Iff(left, right))
    }

    pub(super) fn apart(&mut self, left: Formula, right: Formula) -> Formula {
        let both = self.and(&[left, right]);
        self.not(both)
    }

    /// `global condition -> result`
    pub(super) fn whenever(&mut self, condition: Formula, result: Formula) -> Constraint {
        Constraint::Global(self.implies(condition, result))
    }

    /// `global ~formula`
    pub(super) fn never(&mut self, operator: impl Into<Operator>) -> Constraint {
        let formula = self.add(operator);
        Constraint::Global(self.not(formula))
    }

    pub(super) fn some(&mut self, symbol: Symbol, filler: Formula) -> Formula {
        let step = self.step(symbol);
        self.add(FormulaNode::Diamond(step, filler))
    }

    pub(super) fn only(&mut self, symbol: Symbol, filler: Formula) -> Formula {
        let step = self.step(symbol);
        self.add(FormulaNode::Box(step, filler))
    }

    pub(super) fn at_least(
        &mut self,
        least: u32,
        symbol: Symbol,
        filler: Option<Formula>,
    ) -> Formula {
        let filler = filler.unwrap_or_else(|| self.truth());
        match least {
            0 => self.truth(),
            1 => self.some(symbol, filler),
            _ => self.add(Operator::AtLeast(least, symbol, filler)),
        }
    }

    /// `most` must be less than `u32::MAX`.
    pub(super) fn at_most(
        &mut self,
        most: u32,
        symbol: Symbol,
        filler: Option<Formula>,
    ) -> Formula {
        if most == 0 {
            let outside = self.add(filler.map_or(FormulaNode::False, FormulaNode::Not));
            return self.only(symbol, outside);
        }
        let too_many = self.at_least(most + 1, symbol, filler);
        self.not(too_many)
    }

    pub(super) fn step(&mut self, symbol: Symbol) -> Program {
        let action = self.syntax.program(ProgramNode::Action(symbol.action));
        if symbol.converse { self.syntax.program(ProgramNode::Converse(action)) } else { action }
    }

    pub(super) fn include(&mut self, sub: Symbol, sup: Symbol) -> Constraint {
        Constraint::Inclusion(self.step(sub), sup)
    }

    pub(super) fn reflexive(&mut self, symbol: Symbol) -> Constraint {
        let stay = ProgramNode::Test(self.truth());
        Constraint::Inclusion(self.syntax.program(stay), symbol)
    }

    pub(super) fn transitive(&mut self, symbol: Symbol) -> Constraint {
        let step = self.step(symbol);
        Constraint::Inclusion(self.syntax.program(ProgramNode::Sequence(step, step)), symbol)
    }

    /// A new auxiliary atom that stands for something that users know. Certificates have its name.
    pub(super) fn atom_for(&mut self, invention: Invention<String>) -> Formula {
        let atom = self.auxiliary(&match &invention {
            Invention::Value(literal) => format!("value {literal}"),
            Invention::Datatype(datatype) => format!("type {datatype}"),
            Invention::Individuals => "_individual".to_owned(),
            Invention::NamedIndividuals => "_named".to_owned(),
            Invention::Bookkeeping => "_".to_owned(),
        });
        self.inventions.push((atom, invention));
        self.add(FormulaNode::Atom(atom))
    }

    /// A new auxiliary atom that is not shown to users.
    pub(super) fn new_atom(&mut self, name: &str) -> Formula {
        let atom = self.auxiliary(name);
        self.add(FormulaNode::Atom(atom))
    }

    pub(super) fn auxiliary(&mut self, name: &str) -> Atom {
        let name = self.unused(name, |syntax, name| syntax.find_atom(name).is_some());
        self.syntax.auxiliary(&name)
    }

    /// A new nominal for an individual without a name.
    pub(super) fn new_nominal(&mut self, name: &str) -> Formula {
        let atom = self.nominal(name);
        self.add(Operator::Nominal(atom))
    }

    /// A new nominal that is not shown to users.
    pub(super) fn hidden_nominal(&mut self, name: &str) -> Formula {
        let atom = self.nominal(name);
        self.inventions.push((atom, Invention::Bookkeeping));
        self.add(Operator::Nominal(atom))
    }

    /// Its name starts with `_:`, so it is no named individual.
    fn nominal(&mut self, name: &str) -> Atom {
        let name = self.unused(&format!("_:{name}"), |all, name| all.find_nominal(name).is_some());
        self.syntax.nominal(&name)
    }

    /// A new program. Its name starts with `_`, so it is not shown to users.
    pub(super) fn new_action(&mut self, name: &str) -> Action {
        let name = self.unused(&format!("_{name}"), |all, name| all.find_action(name).is_some());
        self.syntax.action(&name)
    }

    /// The name, with a number after it if it is taken.
    fn unused(&self, name: &str, is_declared: impl Fn(&Syntax, &str) -> bool) -> String {
        let mut name = name.to_owned();
        while is_declared(self.syntax, &name) || self.terms.has_iri(&name) {
            name += &format!(" #{}", self.syntax.atoms().len());
        }
        name
    }
}
