//! Reduces a formula of CTL, and a strategy for it, to a question about all runs.
//!
//! The prover defends one *claim* at a time: that a subformula, or its negation, holds in the present
//! state if a fair run starts there. The opponent's decisions are new inputs. A run of the game is a
//! play, and it is fair if the opponent wins it. `docs/ctl.md` says why that is sound.

use std::sync::Arc;

use super::strategy::{Strategy, StrategyError, Wires};
use super::{Claim, Node, Property, Question, Signal, Subformula, System, TemporalNode};

/// A position in a pair of claims.
const HOLDS: usize = 0;
const FAILS: usize = 1;

/// Who chooses the inputs of a step, and who wins if the same step is made for ever.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// The prover chooses, and must stop: `EX` and `E[f U g]`.
    Reach,
    /// The prover chooses, and must be fair: `EG`.
    Last,
    /// The opponent chooses, and cannot win by going on: the negations of `EX` and `E[f U g]`.
    Roam,
    /// The opponent chooses, and wins by a fair run: the negation of `EG`.
    Stall,
}

/// One of the steps that may end a cycle.
struct Move {
    step: Step,
    /// The subformula, or their number for the claim that a fair run starts.
    position: usize,
    /// It is made in this cycle, and it was made in the last.
    now: Signal,
    before: Signal,
}

struct Game<'a> {
    system: System,
    strategy: &'a Strategy,
    wires: Wires,
    /// By subformula, and last for "a fair run starts": whether it is claimed in this cycle, and
    /// whether its negation is.
    claims: Vec<[Signal; 2]>,
    moves: Vec<Move>,
    /// The opponent asks for a fair run from the state that the prover chose.
    challenge: Signal,
    /// The prover denies that there is one from the state that the opponent chose.
    denial: Signal,
}

impl Question {
    /// For a formula of CTL: a justice property that holds only if the formula does; or, if the
    /// strategy has a start, only if the formula fails. Its system begins with the nodes of this one.
    pub fn game(&self, strategy: &Strategy) -> Result<Question, StrategyError> {
        let (original, claim) = (&*self.system, &self.property().claim);
        let (Claim::Ctl(formula), None) = (claim, self.depth) else {
            return Err(StrategyError::Property(
                "only a formula of CTL, with no depth, has a game",
            ));
        };
        let mut system = original.netlist();
        let wires = Wires::new(&mut system, &strategy.gates)?;
        let resets = Vec::from_iter(original.latches().iter().map(|latch| {
            match system.nodes()[latch.node()] {
                Node::Latch { reset, .. } => reset,
                _ => None,
            }
        }));
        if !claim.signals().iter().chain(resets.iter().flatten()).all(|&s| wires.is_state(s)) {
            return Err(StrategyError::Property("a formula of CTL or a reset depends on an input"));
        }
        let (challenge, denial) = (system.input(), wires.get(strategy.unfair, 0)?);
        let first = system.latch(Some(Signal::TRUE));
        system.set_next(first, Signal::FALSE);
        let claims = vec![[Signal::FALSE; 2]; formula.nodes().len() + 1];
        let mut game =
            Game { system, strategy, wires, claims, moves: Vec::new(), challenge, denial };

        let side = if strategy.start.is_some() { FAILS } else { HOLDS };
        game.arrive(first, side == FAILS, formula.root().index(), side);
        let wrong_start = game.start(original, &resets)?;
        let wrong_start = game.system.and(first, wrong_start);
        for (position, &node) in formula.nodes().iter().enumerate().rev() {
            game.defend(position, node, HOLDS)?;
            game.defend(position, node, FAILS)?;
        }
        for (side, step) in [(HOLDS, Step::Last), (FAILS, Step::Stall)] {
            let (position, before) =
                (formula.nodes().len(), game.system.latch(Some(Signal::FALSE)));
            game.claim(position, side, before);
            game.step(step, position, game.claims[position][side], before);
        }
        let justice = game.judge(original, wrong_start)?;
        let (claim, asks_for_run) = (Claim::Justice(justice), self.property().asks_for_run);
        let position = game.system.add_property(Property { asks_for_run, ..Property::new(claim) });
        Ok(Question::new(Arc::new(game.system), position))
    }
}

impl Game<'_> {
    fn any(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        signals.into_iter().fold(Signal::FALSE, |any, signal| self.system.or(any, signal))
    }

    /// Where the condition holds and the choice does, and where it holds and the choice does not.
    fn split(&mut self, condition: Signal, choice: Signal) -> [Signal; 2] {
        [self.system.and(condition, choice), self.system.and(condition, !choice)]
    }

    fn require(&mut self, premise: Signal, conclusion: Signal) {
        let constraint = self.system.or(!premise, conclusion);
        if constraint != Signal::TRUE {
            self.system.add_constraint(constraint);
        }
    }

    fn claim(&mut self, position: usize, side: usize, condition: Signal) {
        self.claims[position][side] = self.system.or(self.claims[position][side], condition);
    }

    /// Puts the latches in the strategy's first state, if it has one. The signal says that this is no
    /// first state of the system.
    fn start(
        &mut self,
        original: &System,
        resets: &[Option<Signal>],
    ) -> Result<Signal, StrategyError> {
        let Some(values) = &self.strategy.start else { return Ok(Signal::FALSE) };
        if values.len() != resets.len() {
            return Err(StrategyError::Start);
        }
        let mut wrong = Vec::new();
        for ((&latch, &value), reset) in original.latches().iter().zip(values).zip(resets) {
            self.system.set_reset(latch, Some(value.into()));
            wrong.extend(reset.map(|reset| reset.negated_if(value)));
        }
        Ok(self.any(wrong))
    }

    /// A new state takes up a claim, unless the player who did not choose it disputes its fairness.
    fn arrive(&mut self, condition: Signal, is_provers: bool, position: usize, side: usize) {
        let (dispute, fair) =
            if is_provers { (self.challenge, HOLDS) } else { (self.denial, FAILS) };
        let [disputed, accepted] = self.split(condition, dispute);
        self.claim(self.claims.len() - 1, fair, disputed);
        self.claim(position, side, accepted);
    }

    /// The latch that says that a step led to this claim.
    fn arrival(&mut self, is_provers: bool, position: usize, side: usize) -> Signal {
        let before = self.system.latch(Some(Signal::FALSE));
        self.arrive(before, is_provers, position, side);
        before
    }

    fn step(&mut self, step: Step, position: usize, now: Signal, before: Signal) {
        self.system.set_next(before, now);
        self.moves.push(Move { step, position, now, before });
    }

    /// Hands a claim on to the operands, or to a step. Only earlier subformulas get new claims.
    fn defend(
        &mut self,
        position: usize,
        node: TemporalNode,
        side: usize,
    ) -> Result<(), StrategyError> {
        if self.claims[position][side] == Signal::FALSE {
            return Ok(());
        }
        let wire = self.strategy.choices.get(position).map_or(0, |wires| wires[side]);
        let (holds, provers) = (side == HOLDS, self.wires.get(wire, 0)?);
        // The first way leads to the operand. What is returned takes the second.
        let branch = |own: &mut Self, condition: Signal, is_provers: bool, f: Subformula| {
            let choice = if is_provers { provers } else { own.system.input() };
            let [first, second] = own.split(condition, choice);
            own.claim(f.index(), side, first);
            second
        };
        let claimed = |own: &Self| own.claims[position][side];
        match node {
            TemporalNode::Signal(signal) => {
                let wrong = self.system.and(claimed(self), signal.negated_if(holds));
                self.claim(self.claims.len() - 1, FAILS, wrong);
            }
            TemporalNode::Not(f) => self.claim(f.index(), 1 - side, claimed(self)),
            TemporalNode::And(f, g) => {
                let second = branch(self, claimed(self), !holds, f);
                self.claim(g.index(), side, second);
            }
            TemporalNode::SomeNext(f) => {
                let before = self.arrival(holds, f.index(), side);
                self.step(
                    if holds { Step::Reach } else { Step::Roam },
                    position,
                    claimed(self),
                    before,
                );
            }
            TemporalNode::SomeUntil(f, g) => {
                let before = self.arrival(holds, position, side);
                let later = branch(self, claimed(self), holds, g);
                let now = branch(self, later, !holds, f);
                self.step(if holds { Step::Reach } else { Step::Roam }, position, now, before);
            }
            TemporalNode::SomeAlways(f) => {
                let before = self.arrival(holds, position, side);
                let now = branch(self, claimed(self), !holds, f);
                self.step(if holds { Step::Last } else { Step::Stall }, position, now, before);
            }
            _ => return Err(StrategyError::Property("a formula of CTL has an operator of LTL")),
        }
        Ok(())
    }

    /// Whether a move of one of these kinds is made in this cycle, or was in the last.
    fn made(&mut self, steps: &[Step], when: fn(&Move) -> Signal) -> Signal {
        let own = self.moves.iter().filter(|own| steps.contains(&own.step));
        self.any(Vec::from_iter(own.map(when)))
    }

    /// Adds the rules of a step, and returns the signals that recur in the plays that the prover loses.
    fn judge(
        &mut self,
        original: &System,
        wrong_start: Signal,
    ) -> Result<Vec<Signal>, StrategyError> {
        let mut fairness = Vec::from_iter(original.fairness().iter().map(|own| own.signal));
        let (asked, insists) = self.ask(&fairness);
        self.follow(original.inputs(), &asked)?;

        let provers = self.made(&[Step::Reach, Step::Last], |own| own.now);
        let opponents = self.made(&[Step::Roam, Step::Stall], |own| own.now);
        for constraint in original.constraints() {
            self.require(opponents, constraint.signal);
        }
        let broken = self.any(original.constraints().iter().map(|own| !own.signal));
        let (foul, lost) =
            (self.system.and(provers, broken), self.system.latch(Some(Signal::FALSE)));
        let is_lost = self.any([lost, wrong_start, foul]);
        self.system.set_next(lost, is_lost);
        // With no move the play has ended at a true signal.
        let goes_on = self.any([lost, provers, opponents]);
        self.require(Signal::TRUE, goes_on);

        let delays = self.made(&[Step::Reach], |own| own.before);
        let wins = self.any([lost, delays, insists]);
        let stalls = self.made(&[Step::Stall], |own| own.before);
        fairness.extend(fairness.is_empty().then_some(Signal::TRUE));
        let recurring = fairness.into_iter().map(|fair| {
            let stalls_fairly = self.system.and(stalls, fair);
            self.system.or(wins, stalls_fairly)
        });
        Ok(recurring.collect())
    }

    /// The opponent asks for one fairness condition in each cycle. It may *insist*: it then asks for
    /// the same for ever, and the play goes on only while the prover has to be fair and misses it.
    fn ask(&mut self, fairness: &[Signal]) -> (Vec<Signal>, Signal) {
        let held = Vec::from_iter(fairness.iter().map(|_| self.system.latch(Some(Signal::FALSE))));
        let (insists, lasts) = (self.any(held.clone()), self.made(&[Step::Last], |own| own.now));
        let begins = self.system.input();
        let will_insist = self.system.or(insists, begins);
        let (mut asked, mut undecided) = (Vec::new(), !insists);
        for (position, (&held, &fair)) in held.iter().zip(fairness).enumerate() {
            let choice =
                if position + 1 < fairness.len() { self.system.input() } else { Signal::TRUE };
            let picked;
            [picked, undecided] = self.split(undecided, choice);
            asked.push(self.system.or(held, picked));
            let holds_on = self.system.and(asked[position], will_insist);
            self.system.set_next(held, holds_on);
            let misses = self.system.and(lasts, !fair);
            self.require(holds_on, misses);
        }
        asked.extend(asked.is_empty().then_some(Signal::TRUE));
        (asked, insists)
    }

    /// Makes the inputs follow the strategy in the prover's moves. At most one list of wires applies
    /// in a cycle, and each reads only earlier inputs, so these constraints can always be met.
    fn follow(&mut self, inputs: &[Signal], asked: &[Signal]) -> Result<(), StrategyError> {
        for at in 0..self.moves.len() {
            let Move { step, position, now, .. } = self.moves[at];
            let cases = match step {
                Step::Reach => &[Signal::TRUE],
                Step::Last => asked,
                Step::Roam | Step::Stall => &[],
            };
            let lists = self.strategy.moves.get(position).into_iter().flatten();
            for (&case, wires) in cases.iter().zip(lists) {
                let applies = self.system.and(now, case);
                for (settled, (&input, &wire)) in inputs.iter().zip(wires).enumerate() {
                    let differs = self.system.xor(input, self.wires.get(wire, settled)?);
                    self.require(applies, !differs);
                }
            }
        }
        Ok(())
    }
}
