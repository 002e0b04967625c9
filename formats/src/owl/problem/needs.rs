//! Finds how much the constraints can tell about data values, so that the rest can be left unsaid.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Action, Constraint, Formula, FormulaNode, Operator, Program, ProgramNode, Symbol, Syntax,
};

#[derive(Default)]
pub(super) struct Needs {
    /// The values that something may compare with another value.
    pub compared: FxHashSet<Formula>,
    /// Whether it can matter that two worlds are the same value.
    pub identity: bool,
    /// The most values that one individual can be made to have, other than given ones.
    pub demand: u64,
    /// The same, for the properties whose values are compared between individuals.
    pub shared_demand: u64,
    /// The values that a conclusion may need for a property and for a later one of that kind at once.
    pub late_demand: u64,
    /// Whether a rule can give one individual the values of others.
    pub gathers: bool,
    /// How closely something may look at the values of each property.
    pub watched: FxHashMap<Action, Sight>,
}

/// How closely a formula looks at the value that it is applied to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sight {
    /// It sees only the region.
    Region,
    /// It may tell the value from others of the region.
    Value,
    /// It may see who else has the value.
    Owners,
}

/// Whether a formula occurs where it may have to hold, and where it may have to fail.
#[derive(Clone, Copy, Default)]
struct Polarity {
    holds: bool,
    fails: bool,
}

const HOLDS: Polarity = Polarity { holds: true, fails: false };

impl Polarity {
    fn negated(self) -> Self {
        Polarity { holds: self.fails, fails: self.holds }
    }

    fn or(self, other: Self) -> Self {
        Polarity { holds: self.holds || other.holds, fails: self.fails || other.fails }
    }
}

/// The atoms and programs that stand for data.
pub(super) struct Vocabulary<'a> {
    pub is_property: &'a dyn Fn(Action) -> bool,
    pub ranges: FxHashSet<Formula>,
    pub values: FxHashSet<Formula>,
}

struct Survey<'a> {
    syntax: &'a Syntax,
    vocabulary: &'a Vocabulary<'a>,
    polarities: Vec<Polarity>,
    sights: Vec<Sight>,
    /// The properties and values that are only said to go together.
    given: Vec<(Action, Formula)>,
    demands: Vec<(Action, u32)>,
    /// The pairs of properties that may have to share a value.
    overlaps: Vec<[Action; 2]>,
    needs: Needs,
}

impl Needs {
    pub(super) fn of(syntax: &Syntax, constraints: &[Constraint], vocabulary: &Vocabulary) -> Self {
        let mut survey = Survey {
            syntax,
            vocabulary,
            polarities: vec![Polarity::default(); syntax.formulas().len()],
            sights: sights(syntax, &vocabulary.ranges),
            given: Vec::new(),
            demands: Vec::new(),
            overlaps: Vec::new(),
            needs: Needs::default(),
        };
        let mut below = FxHashMap::<Action, Vec<Action>>::default();
        for &constraint in constraints {
            match constraint {
                Constraint::Global(f) | Constraint::Local(f) => survey.reach(f, HOLDS),
                Constraint::Prove(f) => survey.reach(f, HOLDS.negated()),
                Constraint::Inclusion(sub, sup) => {
                    below
                        .entry(sup.action)
                        .or_default()
                        .extend(survey.property(sub).map(|s| s.action));
                }
            }
        }
        // A formula comes after its operands, so all its uses are known when its turn comes.
        syntax.formulas().collect::<Vec<_>>().into_iter().rev().for_each(|f| survey.visit(f));
        let mut pending: Vec<_> = survey.needs.watched.drain().collect();
        while let Some((property, sight)) = pending.pop() {
            if survey.sight_of(property) < sight {
                survey.needs.watched.insert(property, sight);
                pending.extend(below.get(&property).into_iter().flatten().map(|&sub| (sub, sight)));
            }
        }
        survey.finish()
    }
}

fn sights(syntax: &Syntax, ranges: &FxHashSet<Formula>) -> Vec<Sight> {
    let mut sights = Vec::<Sight>::with_capacity(syntax.formulas().len());
    for formula in syntax.formulas() {
        let closest = |parts: &[Formula]| parts.iter().map(|part| sights[part.index()]).max();
        let sight = match *syntax.operator(formula) {
            Operator::Plain(ref node) => match *node {
                FormulaNode::True | FormulaNode::False => None,
                FormulaNode::Atom(_) => (!ranges.contains(&formula)).then_some(Sight::Value),
                FormulaNode::Not(f) => closest(&[f]),
                FormulaNode::And(ref parts) | FormulaNode::Or(ref parts) => closest(parts),
                FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => closest(&[f, g]),
                FormulaNode::Box(..) | FormulaNode::Diamond(..) => Some(Sight::Owners),
            },
            _ => Some(Sight::Owners),
        };
        sights.push(sight.unwrap_or(Sight::Region));
    }
    sights
}

impl Survey<'_> {
    fn reach(&mut self, formula: Formula, polarity: Polarity) {
        self.polarities[formula.index()] = self.polarities[formula.index()].or(polarity);
    }

    /// The data property that a program is, or whose converse it is.
    fn property(&self, program: Program) -> Option<Symbol> {
        let (program, converse) = match self.syntax[program] {
            ProgramNode::Converse(inner) => (inner, true),
            _ => (program, false),
        };
        match self.syntax[program] {
            ProgramNode::Action(action) if (self.vocabulary.is_property)(action) => {
                Some(Symbol { action, converse })
            }
            _ => None,
        }
    }

    fn sight_of(&self, property: Action) -> Sight {
        self.needs.watched.get(&property).copied().unwrap_or(Sight::Region)
    }

    fn watch(&mut self, property: Action, sight: Sight) {
        self.needs.watched.insert(property, sight.max(self.sight_of(property)));
    }

    fn visit(&mut self, formula: Formula) {
        let polarity = self.polarities[formula.index()];
        if !polarity.holds && !polarity.fails {
            return;
        }
        let is_property = self.vocabulary.is_property;
        match *self.syntax.operator(formula) {
            Operator::Plain(FormulaNode::Atom(_)) if self.vocabulary.values.contains(&formula) => {
                self.needs.compared.insert(formula);
            }
            Operator::Plain(FormulaNode::Not(f)) => self.reach(f, polarity.negated()),
            Operator::Plain(FormulaNode::And(ref parts) | FormulaNode::Or(ref parts)) => {
                parts.iter().for_each(|&part| self.reach(part, polarity));
            }
            Operator::Plain(FormulaNode::Implies(f, g)) => {
                self.reach(f, polarity.negated());
                self.reach(g, polarity);
            }
            Operator::Plain(FormulaNode::Iff(f, g)) => {
                [f, g].into_iter().for_each(|side| self.reach(side, HOLDS.or(HOLDS.negated())));
            }
            Operator::Plain(FormulaNode::Diamond(program, f)) => match self.property(program) {
                Some(symbol) if !polarity.fails && self.vocabulary.values.contains(&f) => {
                    self.given.push((symbol.action, f));
                }
                symbol => {
                    self.reach(f, polarity);
                    symbol.into_iter().for_each(|symbol| self.count(1, symbol, f, polarity));
                }
            },
            Operator::Plain(FormulaNode::Box(program, f)) => {
                self.reach(f, polarity);
                if let Some(symbol) = self.property(program) {
                    self.count(1, symbol, f, polarity.negated());
                }
            }
            Operator::AtLeast(least, symbol, f) => {
                self.reach(f, polarity);
                if is_property(symbol.action) {
                    self.count(least, symbol, f, polarity);
                }
            }
            Operator::Overlap(left, right) if is_property(left.action) => {
                self.needs.identity = true;
                self.demands.push((left.action, 1));
                self.overlaps.extend(polarity.holds.then_some([left.action, right.action]));
                [left, right].into_iter().for_each(|side| self.watch(side.action, Sight::Value));
            }
            _ => {}
        }
    }

    /// Notes that `least` values of a data property are said to pass, or to fail, a test.
    fn count(&mut self, least: u32, symbol: Symbol, test: Formula, polarity: Polarity) {
        let sight = if symbol.converse { Sight::Owners } else { self.sights[test.index()] };
        if polarity.holds && !symbol.converse {
            self.demands.push((symbol.action, least));
            self.needs.identity |= least > 1;
        }
        self.needs.gathers |= polarity.holds && symbol.converse;
        if polarity.fails && least > 1 {
            self.watch(symbol.action, Sight::Value);
        }
        if polarity.fails || sight == Sight::Owners {
            self.watch(symbol.action, sight);
        }
    }

    fn finish(mut self) -> Needs {
        for &(property, value) in &self.given {
            if self.sight_of(property) > Sight::Region {
                self.needs.compared.insert(value);
            }
        }
        for &(property, least) in &self.demands {
            self.needs.demand += u64::from(least);
            if self.sight_of(property) == Sight::Owners {
                self.needs.shared_demand += u64::from(least);
            }
        }
        let is_shared = |property| self.sight_of(property) == Sight::Owners;
        let late = self.overlaps.iter().filter(|pair| pair.map(is_shared) == [false, true]);
        self.needs.late_demand = late.count() as u64;
        self.needs.identity |= self.needs.watched.values().any(|&sight| sight == Sight::Owners);
        self.needs
    }
}
