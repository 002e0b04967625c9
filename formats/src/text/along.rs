//! Reads `along a + b: f`, a formula of LTL about the infinite runs over some atomic programs.
//!
//! Each temporal subformula becomes a new proposition, with the conditions of Clarke, Grumberg and
//! Hamaguchi, *Another Look at LTL Model Checking*. One more proposition marks the worlds of the run,
//! so that the conditions leave all other successors alone. `docs/language.md` has the translation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::Parser;
use super::run::Run;
use super::stacks::Infix;
use crate::lexer::temporal::Prefix;
use crate::lexer::token::{Kind, Token};
use crate::{Action, Constraint, Formula, FormulaNode, Operator, ProgramNode, ReadError};

impl Parser<'_> {
    /// Whether the word `along` is here, and is no proposition.
    pub fn at_along(&self) -> bool {
        self.lexer.source(self.token) == "along"
            && matches!(self.peek(), [Kind::Name | Kind::Quoted | Kind::Open])
    }

    /// The formula that says that some run from here meets the formula of LTL, or that all runs do.
    pub fn along(&mut self, is_about_all: bool) -> Result<Formula, ReadError> {
        let start = self.advance();
        let actions = self.choice_of_actions()?;
        self.expect(Kind::Colon, "`+` or `:`")?;
        self.runs.followed.extend(actions.iter().map(|&action| (action, start)));
        let number = self.runs.fresh_number(self.lexer.text);
        let syntax = self.problem.syntax_mut();
        let first = (syntax.formulas().len(), syntax.programs().len());
        self.runs.open = Some(Run::new(syntax, number, actions));
        let formula = self.formula()?;
        self.refuse_time_under_modality(start, first)?;
        let (run, syntax) = (self.runs.open.take(), self.problem.syntax_mut());
        let run = run.expect("it was opened above");
        if !is_about_all {
            return Ok(run.exists(syntax, formula));
        }
        let failure = syntax.formula(FormulaNode::Not(formula));
        let counterexample = run.exists(syntax, failure);
        Ok(syntax.formula(FormulaNode::Not(counterexample)))
    }

    /// The text from this token to the current one, on one line and without comments. An explanation
    /// cites it in the place of the translation.
    pub fn words_since(&self, start: Token) -> String {
        let (mut lexer, mut words, mut end) =
            (self.lexer.moved_to(start.start), String::new(), start.start);
        while end < self.previous.end {
            let token = lexer.next_token();
            words.extend((token.start > end).then_some(' '));
            words += lexer.source(token);
            end = token.end;
        }
        words
    }

    fn choice_of_actions(&mut self) -> Result<Vec<Action>, ReadError> {
        let is_bracketed = self.accept(Kind::Open);
        let mut actions = vec![self.action()?];
        while self.accept(Kind::Plus) {
            actions.push(self.action()?);
        }
        if is_bracketed {
            self.expect(Kind::Close, "`+` or `)`")?;
        }
        actions.sort_unstable();
        actions.dedup();
        Ok(actions)
    }

    /// The current word, if it may be a temporal operator.
    fn temporal_word(&self) -> Option<&str> {
        let is_in_run = self.runs.open.is_some() && self.token.kind == Kind::Name;
        is_in_run.then(|| self.lexer.source(self.token))
    }

    pub fn temporal_prefix(&self) -> Option<Prefix> {
        Prefix::of_letter(self.temporal_word()?.parse().ok()?)
    }

    pub fn temporal_infix(&self) -> Option<Infix> {
        Some(match self.temporal_word()? {
            "U" => Infix::Until,
            "R" => Infix::Release,
            "W" => Infix::WeakUntil,
            "S" => Infix::Since,
            "T" => Infix::Trigger,
            _ => return None,
        })
    }

    /// Reads `do(a + b)`, if it starts here.
    pub fn step_taken(&mut self) -> Result<Option<Operator>, ReadError> {
        if self.temporal_word() != Some("do") || self.peek() != [Kind::Open] {
            return Ok(None);
        }
        let start = self.advance();
        let actions = self.choice_of_actions()?;
        let (run, syntax) = (self.runs.current(), self.problem.syntax_mut());
        match run.taken(syntax, &actions) {
            Ok(formula) => Ok(Some(syntax.operator(formula).clone())),
            Err(foreign) => {
                let name = &self.problem.syntax()[foreign];
                Err(self.error(start, format!("the run does not go along `{name}`")))
            }
        }
    }

    /// A box or a diamond looks at other worlds than the run's, where time has no meaning.
    fn refuse_time_under_modality(
        &mut self,
        start: Token,
        (first_formula, first_program): (usize, usize),
    ) -> Result<(), ReadError> {
        let (run, syntax) = (self.runs.current(), self.problem.syntax());
        let (mut timed, mut is_misplaced) = (FxHashSet::default(), false);
        for formula in syntax.formulas().skip(first_formula) {
            let is_timed = match syntax.operator(formula) {
                Operator::Plain(FormulaNode::Atom(_)) => run.stands_for_time(formula),
                Operator::Plain(FormulaNode::Not(f)) => timed.contains(f),
                Operator::Plain(FormulaNode::And(fs) | FormulaNode::Or(fs)) => {
                    fs.iter().any(|f| timed.contains(f))
                }
                Operator::Plain(FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g)) => {
                    timed.contains(f) || timed.contains(g)
                }
                Operator::Plain(FormulaNode::Box(_, f) | FormulaNode::Diamond(_, f))
                | Operator::AtLeast(_, _, f) => {
                    is_misplaced |= timed.contains(f);
                    false
                }
                _ => false,
            };
            timed.extend(is_timed.then_some(formula));
        }
        let is_timed_test = |x| matches!(&syntax[x], ProgramNode::Test(f) if timed.contains(f));
        if is_misplaced || syntax.programs().skip(first_program).any(is_timed_test) {
            let message = "a temporal operator or `do` stands inside a box, a diamond or a test";
            return Err(self.error(start, message));
        }
        Ok(())
    }

    /// The translation is right because a model can be unravelled until the run meets no world twice.
    /// Nominals, counts and inclusions into the run's programs can prevent that.
    pub fn check_runs(&self) -> Result<(), ReadError> {
        let syntax = self.problem.syntax();
        let Some(&(_, first)) = self.runs.followed.first() else { return Ok(()) };
        if let Some(constructs) = syntax.extension() {
            return Err(self.error(first, format!("`along` cannot be used beside {constructs}")));
        }
        let followed: FxHashMap<Action, Token> = self.runs.followed.iter().copied().collect();
        for constraint in self.problem.constraints() {
            if let Constraint::Inclusion(_, symbol) = constraint
                && let Some(&start) = followed.get(&symbol.action)
            {
                let name = &syntax[symbol.action];
                let message = format!(
                    "a run cannot go along `{name}`, which an inclusion or a frame gives more edges"
                );
                return Err(self.error(start, message));
            }
        }
        Ok(())
    }
}
