//! Tells which of thousands of classes can lack a formula, many classes at a time.
//!
//! One world that has a group of classes and lacks the formula clears all of them, and all their
//! superclasses. The search is kept between formulas, so such a world finds its successors ready.
//! These worlds reach no certificate: the result only says which subsumptions are worth proving.

use cpdl_formats::{Atom, Constraint, Formula, FormulaNode, Problem, ProgramNode, Statement};
use rustc_hash::FxHashSet;

use super::turns::{Turns, Wanted};
use crate::context::polarity::Needs;
use crate::context::{Alphabet, Approximation, Context, with_effort};
use crate::learning::Search;
use crate::normal::Lit;
use crate::part::copy_formula;
use crate::{Hierarchy, Options, Reason};

/// The classes of one world. In a larger group too many definitions apply by accident.
const GROUP: usize = 64;
/// The search forgets no world, so it is given up once it has so many for each class, and a few more.
const WORLDS_PER_CLASS: u64 = 32;
const SPARE_WORLDS: u64 = 10_000;
/// A group can be far harder than its classes, so one formula gets about a look at the limits for
/// each class, and these.
const SPARE_CHECKS: u64 = 200;

pub struct Sieve {
    problem: Problem,
    context: Context,
    search: Search,
    /// The satisfiable classes: first those with no subclass, and siblings side by side.
    order: Vec<Atom>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Open,
    /// Some world has the class and lacks the formula.
    Outside,
    Inside,
}

/// The work on one formula.
struct Sifting<'a> {
    context: &'a mut Context,
    search: &'a mut Search,
    hierarchy: &'a Hierarchy,
    /// The negated formula.
    lack: Lit,
    /// By atom.
    standings: &'a mut [Standing],
}

impl Sieve {
    /// `None` where a world of the search may be part of no model.
    pub fn new(
        problem: &Problem,
        hierarchy: &Hierarchy,
        options: &Options,
    ) -> Result<Option<Sieve>, Reason> {
        // A later formula may demand a step along any program.
        let mut problem = problem.clone();
        let syntax = problem.syntax_mut();
        let (truth, mut steps) = (syntax.formula(FormulaNode::True), Vec::new());
        for action in syntax.actions() {
            let program = syntax.program(ProgramNode::Action(action));
            steps.push(Constraint::Local(syntax.formula(FormulaNode::Diamond(program, truth))));
        }
        problem.push(Statement::new(steps)).expect("local formulas fit any problem");
        let mut context =
            match Context::new(&problem, Alphabet::Demanded, Approximation::Quick, options) {
                Err(Reason::AutomatonSize(_)) => return Ok(None),
                outcome => outcome?,
            };
        if !context.languages.irregular.is_empty() || !context.edges.not_simple.is_empty() {
            return Ok(None);
        }
        let (search, syntax) = (Search::for_many_questions(&mut context)?, problem.syntax());
        let above = |class: Atom| hierarchy.superclasses(class);
        let mut order = Vec::from_iter(syntax.atoms().filter(|&atom| syntax.is_class(atom)));
        order.retain(|&class| above(class).is_some());
        let inner = FxHashSet::from_iter(order.iter().filter_map(|&class| above(class)).flatten());
        order.sort_by_key(|&class| (inner.contains(&class), above(class)));
        Ok(Some(Sieve { problem, context, search, order }))
    }

    /// Whether a new sieve would be worth its making, for the memory that this one holds.
    pub fn is_worn(&self) -> bool {
        let most = SPARE_WORLDS + WORLDS_PER_CLASS * self.order.len() as u64;
        self.context.budget.progress.worlds > most
    }

    /// Builds the successors that the classes need by themselves. Returns false if that takes too long.
    pub fn prepare(&mut self, hierarchy: &Hierarchy) -> Result<bool, Reason> {
        let mut classes = FxHashSet::from_iter(self.order.iter().copied());
        self.retain(Lit::TRUE, hierarchy, &mut classes)?;
        Ok(classes.is_empty())
    }

    /// Drops classes that do not imply a formula of another problem. All its names must be known here.
    pub fn sift(
        &mut self,
        (source, formula): (&Problem, Formula),
        hierarchy: &Hierarchy,
        classes: &mut FxHashSet<Atom>,
        options: &Options,
    ) -> Result<(), Reason> {
        let (formula, context) =
            (copy_formula(source, formula, self.problem.syntax_mut()), &mut self.context);
        context.budget.limits = options.limits.clone();
        context.translation.update(self.problem.syntax(), &mut context.terms)?;
        let lack = !context.translation.literal(formula);
        let mut needs = Needs::new(&context.terms, context.actions.len());
        needs.add(&context.terms, vec![lack]);
        // The search was set up for the caps and the counts of the problem.
        if !needs.capped.is_empty() || (needs.has_counts && context.is_plain()) {
            return Ok(());
        }
        self.retain(lack, hierarchy, classes)
    }

    fn retain(
        &mut self,
        lack: Lit,
        hierarchy: &Hierarchy,
        classes: &mut FxHashSet<Atom>,
    ) -> Result<(), Reason> {
        let Sieve { problem, context, search, order } = self;
        let mut standings = vec![Standing::Open; problem.syntax().atoms().len()];
        let waiting = Vec::from_iter(order.iter().copied().filter(|c| classes.contains(c)));
        with_effort(context, SPARE_CHECKS + order.len() as u64, |context| {
            Sifting { context, search, hierarchy, lack, standings: &mut standings }.run(waiting)
        })?;
        classes.retain(|class| standings[class.index()] != Standing::Outside);
        Ok(())
    }
}

impl<'a> Sifting<'a> {
    fn run(&mut self, mut waiting: Vec<Atom>) -> Result<(), Reason> {
        while !waiting.is_empty() {
            let (mut group, mut later) = (Vec::new(), Vec::new());
            for class in waiting {
                group.extend(self.is_open(class).then_some(class));
                if group.len() == GROUP {
                    self.settle(std::mem::take(&mut group), &mut later)?;
                }
            }
            self.settle(group, &mut later)?;
            waiting = later;
        }
        Ok(())
    }

    fn above(&self, class: Atom) -> impl Iterator<Item = Atom> + use<'a> {
        self.hierarchy.superclasses(class).unwrap_or_default().iter().copied().chain([class])
    }

    fn is_open(&self, class: Atom) -> bool {
        self.standings[class.index()] == Standing::Open
            && self.above(class).all(|other| self.standings[other.index()] != Standing::Inside)
    }

    /// Clears the classes, or else returns some that cannot all lack the formula at one world.
    fn clear(&mut self, classes: &[Atom]) -> Result<Option<Vec<Atom>>, Reason> {
        let literals = classes.iter().map(|&class| self.context.terms.atom(class));
        let goals = Vec::from_iter([self.lack].into_iter().chain(literals));
        let rival = &mut Turns::new(Wanted::Worlds);
        if let Some(core) = self.search.core(self.context, &goals, rival)? {
            let blamed = classes.iter().zip(&goals[1..]).filter(|pair| core.contains(&!*pair.1));
            return Ok(Some(blamed.map(|pair| *pair.0).collect()));
        }
        for &class in classes {
            self.above(class).for_each(|other| self.standings[other.index()] = Standing::Outside);
        }
        Ok(None)
    }

    /// Settles at least one class of a group. Those that exclude the others must wait.
    fn settle(&mut self, mut group: Vec<Atom>, later: &mut Vec<Atom>) -> Result<(), Reason> {
        while let Some(&first) = group.first() {
            let Some(blamed) = self.clear(&group)? else { break };
            if let [_, .., last] = blamed[..] {
                // Its neighbours in the order are likely to clash in the same way.
                let position = group.iter().position(|&class| class == last);
                later.extend(group.drain(position.expect("it is of the group")..));
            } else {
                self.generalise(blamed.first().copied().unwrap_or(first))?;
                group.retain(|&class| self.is_open(class));
            }
        }
        Ok(())
    }

    /// Finds a highest superclass of this one that implies the formula too.
    fn generalise(&mut self, class: Atom) -> Result<(), Reason> {
        let mut above = Vec::from_iter(self.above(class));
        above.sort_by_key(|&other| self.above(other).count());
        for other in above {
            if self.standings[other.index()] == Standing::Open && self.clear(&[other])?.is_some() {
                self.standings[other.index()] = Standing::Inside;
                break;
            }
        }
        Ok(())
    }
}
