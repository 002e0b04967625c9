//! The automata of programs, and the automaton-modal operators `[A,q]` and `⟨A,q⟩`.
//!
//! The automaton of a program is a chain of pieces joined by ε-moves, cut where the certificate's
//! translation cuts the program. So every state denotes a term: "the rest of the program, then φ".

use cpdl_formats::{Program, ProgramNode};

use super::formulas::{Directed, Fml, Formulas, Mode, Piece, Shape};
use crate::Reason;
use crate::normal::{AutomatonId, Branch, Lit, Sym};

/// What is left to do to the current formula of [`Formulas::initial_state`].
enum Task {
    Prefix(Directed),
    /// Set it aside as a choice's left side, and start again from this formula.
    RightSide(Fml),
    Join(Directed, Fml),
}

impl Formulas<'_> {
    /// `[A_α,q]then` or `⟨A_α,q⟩then` for the initial state q. Converses are pushed inwards here.
    pub fn initial_state(&mut self, mode: Mode, alpha: Program, then: Fml) -> Result<Fml, Reason> {
        let (mut rest, mut left_sides) = (then, Vec::new());
        let mut tasks = vec![Task::Prefix((alpha, false))];
        while let Some(task) = tasks.pop() {
            self.context.budget.tick()?;
            let (program, back) = match task {
                Task::Prefix(directed) => directed,
                Task::RightSide(then) => {
                    left_sides.push(std::mem::replace(&mut rest, then));
                    continue;
                }
                Task::Join(choice, then) => {
                    let left = left_sides.pop().expect("the left side was set aside");
                    rest = self.state(mode, Piece::Choice(choice, left, rest), 0, then);
                    continue;
                }
            };
            let prefix = |inner| Task::Prefix((inner, back));
            match self.syntax[program] {
                ProgramNode::Converse(x) => tasks.push(Task::Prefix((x, !back))),
                ProgramNode::Sequence(x, y) => {
                    tasks.extend(if back { [y, x] } else { [x, y] }.map(prefix));
                }
                ProgramNode::Choice(x, y) => {
                    let join = Task::Join((program, back), rest);
                    tasks.extend([join, prefix(y), Task::RightSide(rest), prefix(x)]);
                }
                ProgramNode::Action(action) => {
                    let piece = self.piece_of(mode, Sym::new(action, back))?;
                    rest = self.state(mode, piece, 0, rest);
                }
                ProgramNode::Test(test) => {
                    let test = self.base(self.context.translation.literal(test));
                    rest = self.state(mode, Piece::Test(test), 0, rest);
                }
                ProgramNode::Star(_) | ProgramNode::Automaton(_) => {
                    let (context, directed) = (&mut *self.context, (program, back));
                    let id = context.translation.automaton_id(
                        self.syntax,
                        &mut context.terms,
                        directed,
                    )?;
                    rest = self.state(mode, Piece::Loop(directed, id), 0, rest);
                }
            }
        }
        Ok(rest)
    }

    /// A diamond needs only the letter; a box must also cover the words that the letter derives.
    fn piece_of(&mut self, mode: Mode, symbol: Sym) -> Result<Piece, Reason> {
        let language = match mode {
            Mode::Box => self.context.languages.of(symbol, &mut self.context.terms)?,
            Mode::Diamond => None,
        };
        Ok(language.map_or(Piece::Letter(symbol), |id| Piece::Language(symbol, id)))
    }

    /// `[A,q]then` or `⟨A,q⟩then`
    fn state(&mut self, mode: Mode, piece: Piece, q: u32, then: Fml) -> Fml {
        let signed = |formula: Fml| mode.sign(self[formula].entered_as);
        let target = signed(then);
        let literal = match piece {
            Piece::Letter(symbol) if q == 0 => self.terms().step(symbol, target),
            Piece::Letter(_) => target,
            Piece::Language(_, language) => {
                let automaton = self.context.languages.get(language).automaton;
                self.terms().reach(automaton, q, target)
            }
            Piece::Test(test) => {
                let parts = vec![self[test].literal, target];
                self.terms().and(parts)
            }
            Piece::Choice(_, left, right) => {
                let sides = [left, right].map(signed);
                self.terms().or(sides)
            }
            Piece::Loop(_, automaton) => self.terms().reach(automaton, q, target),
        };
        let entered_as = match piece {
            Piece::Language(symbol, _) if q == 0 => self.terms().step(symbol, target),
            _ => literal,
        };
        self.add(Shape::Automaton(mode, piece, q, then), mode.sign(literal), mode.sign(entered_as))
    }

    fn automaton_of(&self, piece: Piece) -> Option<AutomatonId> {
        match piece {
            Piece::Language(_, language) => Some(self.context.languages.get(language).automaton),
            Piece::Loop(_, automaton) => Some(automaton),
            Piece::Letter(_) | Piece::Test(_) | Piece::Choice(..) => None,
        }
    }

    /// Whether `q ∈ F`, and the size of `δ(q)`.
    pub fn outline(&self, piece: Piece, q: u32) -> (bool, usize) {
        match (self.automaton_of(piece), piece) {
            (Some(automaton), _) => {
                let state = &self.context.terms.automaton(automaton)[q as usize];
                (state.accepting, state.tests.len() + state.steps.len())
            }
            (None, Piece::Choice(..)) => (false, 2),
            (None, _) => (q == 1, usize::from(q == 0)),
        }
    }

    /// `then` if q accepts, and a formula for each transition, in the order of the term's branches.
    pub fn unfold(
        &mut self,
        mode: Mode,
        piece: Piece,
        q: u32,
        then: Fml,
    ) -> Result<Vec<Fml>, Reason> {
        let Some(automaton) = self.automaton_of(piece) else {
            return Ok(match piece {
                // What a box hands to a neighbour must stay in its AFmls, as a reduced box does.
                Piece::Letter(symbol) if q == 0 && mode == Mode::Box => {
                    let after = self.state(mode, piece, 1, then);
                    vec![self.step(mode, symbol, after)]
                }
                Piece::Letter(symbol) if q == 0 => vec![self.step(mode, symbol, then)],
                Piece::Test(test) => vec![self.test(mode, test, then)],
                Piece::Choice(_, left, right) => vec![left, right],
                _ => vec![then],
            });
        };
        let branches = self.context.terms.automaton(automaton)[q as usize].branches();
        branches.into_iter().map(|branch| self.follow(mode, piece, branch, then)).collect()
    }

    fn follow(
        &mut self,
        mode: Mode,
        piece: Piece,
        branch: Branch,
        then: Fml,
    ) -> Result<Fml, Reason> {
        Ok(match branch {
            Branch::Accept => then,
            Branch::Test(Lit::TRUE, next) => self.state(mode, piece, next, then),
            Branch::Test(test, next) => {
                let after = self.state(mode, piece, next, then);
                self.test(mode, self.base(test), after)
            }
            Branch::Step(symbol, next) => {
                let after = self.state(mode, piece, next, then);
                match (piece, self.piece_of(mode, symbol)?) {
                    (Piece::Loop(..), inner @ Piece::Language(..)) => {
                        self.state(mode, inner, 0, after)
                    }
                    _ => self.step(mode, symbol, after),
                }
            }
        })
    }

    /// The `⟨A,q⟩φ` in a formula `⟨A,q⟩φ` or `⟨ω⟩⟨A,q⟩φ`, if A can loop. Only these need traces.
    pub fn eventuality(&self, formula: Fml) -> Option<Fml> {
        let inner = match self[formula].shape {
            Shape::Step(Mode::Diamond, _, then) | Shape::Test(Mode::Diamond, _, then) => then,
            _ => formula,
        };
        matches!(self[inner].shape, Shape::Automaton(Mode::Diamond, Piece::Loop(..), ..))
            .then_some(inner)
    }
}
