//! Builds the circuit. Every path of every model is a run of it.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::control::Control;
use super::values::Values;
use crate::effects::{NeedRule, Rules};
use crate::normal::{Lit, Sym, Term, Terms};
use crate::symbolic::circuit::{Choice, Circuit, Signal};

/// What a latch of the circuit stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// This positive literal holds.
    Term(Lit),
    /// The path enters the world in this state.
    State(u32),
}

pub struct Encoding {
    pub circuit: Circuit,
    pub values: Values,
    /// By latch of the circuit.
    pub meanings: Vec<Meaning>,
    /// By term: its latch, or a constant.
    pub latches: FxHashMap<Lit, Signal>,
    /// By needed literal: where this is true, the literal holds.
    pub needs: Vec<Signal>,
    /// By needed literal: the rule that makes its signal a plain copy of a latch, or true.
    pub copies: Vec<Option<u32>>,
    /// By state: whether the path can be in it in this world, and whether it enters the world in it.
    pub within: FxHashMap<u32, Signal>,
    pub entered: FxHashMap<u32, Signal>,
    /// By move: whether it is taken. In a cycle with no move, every latch keeps its value.
    pub taken: Vec<Signal>,
    /// Whether any is.
    pub moves: Signal,
    /// The inputs that spell the number of a move, the lowest bit first.
    pub choice_bits: Vec<Signal>,
    /// By move, and last for staying put if it `may_idle`: whether it is chosen, and by which true inputs.
    pub choices: Vec<Signal>,
    pub choosing: Vec<Vec<Signal>>,
    pub may_idle: bool,
    /// By term of a latch: the input that is its next value wherever no box gives one.
    pub next_inputs: Vec<(Lit, Signal)>,
    /// By term of a latch.
    effects: FxHashMap<Lit, Vec<Effect>>,
    /// By symbol: whether nothing rules out a step along it.
    possible: FxHashMap<Sym, Signal>,
    /// What [`Encoding::agrees_with`] has made.
    pub agreements: IndexMap<Sym, Signal, FxBuildHasher>,
    /// Whether a diamond is needed, so that the path alone is no model.
    pub branches_off: Signal,
    /// Of the literals that were taken to hold for ever, those that some step may lose.
    pub lost: Vec<Lit>,
}

/// What a step along one symbol does.
#[derive(Default)]
struct Action {
    /// Any of these rules the step out.
    obstacles: Vec<Signal>,
    /// What is known to hold if it is taken, in order.
    guard: Vec<Signal>,
    taken: Vec<Signal>,
}

/// When a step along one symbol makes a latch true, and when false.
struct Effect {
    symbol: Sym,
    sets: Signal,
    clears: Signal,
}

struct Encoder<'a> {
    terms: &'a Terms,
    rules: &'a Rules,
    control: &'a Control,
    own: Encoding,
    actions: FxHashMap<Sym, Action>,
}

/// The `constants` are literals of `start` that are taken to hold in every world of the path.
pub fn encode(
    terms: &Terms,
    rules: &Rules,
    control: &Control,
    start: &[Lit],
    constants: &[Lit],
    may_idle: bool,
) -> Encoding {
    let own = Encoding {
        circuit: Circuit::default(),
        values: Values::new(terms),
        meanings: Vec::new(),
        latches: FxHashMap::default(),
        needs: Vec::new(),
        copies: Vec::new(),
        within: FxHashMap::default(),
        entered: FxHashMap::default(),
        taken: Vec::new(),
        moves: Signal::FALSE,
        choice_bits: Vec::new(),
        choices: Vec::new(),
        choosing: Vec::new(),
        may_idle,
        next_inputs: Vec::new(),
        effects: FxHashMap::default(),
        possible: FxHashMap::default(),
        agreements: IndexMap::default(),
        branches_off: Signal::FALSE,
        lost: Vec::new(),
    };
    let actions = control.moves.iter().map(|step| (step.symbol, Action::default())).collect();
    let mut encoder = Encoder { terms, rules, control, own, actions };
    encoder.add_latches(start, constants);
    encoder.add_needs();
    encoder.add_constraints();
    encoder.add_states();
    let effects = encoder.effects();
    encoder.add_moves();
    encoder.add_next_values(&effects, constants);
    let mut own = Encoding { effects, ..encoder.own };
    let step_inputs = own.next_inputs.iter().map(|input| input.1);
    own.circuit.step_inputs = own.choice_bits.iter().copied().chain(step_inputs).collect();
    debug_assert_eq!(own.meanings.len(), own.circuit.latches.len());
    own
}

impl Encoding {
    pub fn require(&mut self, premise: Signal, conclusion: Signal) {
        let constraint = self.circuit.or([!premise, conclusion]);
        self.circuit.constraints.extend((constraint != Signal::TRUE).then_some(constraint));
    }

    /// Whether the move that is taken could as well be a step along this symbol. Two worlds may be
    /// joined by several edges, and the circuit takes only one.
    pub fn agrees_with(&mut self, symbol: Sym) -> Signal {
        if let Some(&known) = self.agreements.get(&symbol) {
            return known;
        }
        let mut parts = vec![self.moves, self.possible[&symbol]];
        for (position, meaning) in self.meanings.iter().enumerate() {
            let Meaning::Term(term) = meaning else { continue };
            let next = self.circuit.latches[position].next;
            for effect in
                self.effects.get(term).into_iter().flatten().filter(|e| e.symbol == symbol)
            {
                parts.push(self.circuit.or([!effect.sets, next]));
                parts.push(self.circuit.or([!effect.clears, !next]));
            }
        }
        *self.agreements.entry(symbol).or_insert(self.circuit.and(parts))
    }
}

impl Encoder<'_> {
    fn evaluate(&mut self, literal: Lit) -> Signal {
        self.own.values.evaluate(self.terms, self.rules, &mut self.own.circuit, literal)
    }

    fn latch(&self, literal: Lit) -> Signal {
        self.own.latches[&literal.positive()].negated_if(!literal.is_positive())
    }

    fn add_latches(&mut self, start: &[Lit], constants: &[Lit]) {
        let resets: FxHashMap<Lit, bool> =
            start.iter().map(|literal| (literal.positive(), literal.is_positive())).collect();
        for literal in constants {
            let value = Signal::TRUE.negated_if(!literal.is_positive());
            self.own.latches.insert(literal.positive(), value);
        }
        for term in self.rules.latched.iter().map(|literal| literal.positive()) {
            if self.own.latches.contains_key(&term) {
                continue;
            }
            let signal = self.own.circuit.latch(resets.get(&term).copied());
            self.own.latches.insert(term, signal);
            self.own.meanings.push(Meaning::Term(term));
            if self.terms.as_atom(term).is_some() && !self.rules.definitions.contains_key(&term) {
                self.own.values.set(self.terms, term, signal);
            }
        }
    }

    /// Follows the rules from guards to results.
    fn add_needs(&mut self) {
        let rules = self.rules;
        for (&literal, need) in &rules.needed {
            let valued = if need.is_valued { self.evaluate(literal) } else { Signal::FALSE };
            let latched = if need.is_latched { self.latch(literal) } else { Signal::FALSE };
            self.own.needs.push(self.own.circuit.either(valued, latched));
        }
        self.own.copies = vec![None; rules.needed.len()];
        let mut parts = Vec::new();
        for (rule, position) in rules.rules.iter().zip(0..) {
            parts.extend(rules.conditions(rule).iter().map(|&literal| !self.evaluate(literal)));
            parts.extend(rule.guard.map(|guard| self.own.needs[guard as usize]));
            let fires =
                if let [only] = parts[..] { only } else { self.own.circuit.and(parts.clone()) };
            parts.clear();
            let Some(result) = rule.result.map(|result| result as usize) else {
                self.own.require(fires, Signal::FALSE);
                continue;
            };
            let need = self.own.circuit.either(self.own.needs[result], fires);
            if std::mem::replace(&mut self.own.needs[result], need) != need {
                self.own.copies[result] = (need == fires && self.is_copy(rule)).then_some(position);
            }
        }
    }

    /// Whether a rule only hands on one latch of an atom, or nothing but truth.
    fn is_copy(&self, rule: &NeedRule) -> bool {
        let Encoding { needs, copies, latches, values, .. } = &self.own;
        let is_guard_plain = rule.guard.is_none_or(|guard| {
            let is_constant =
                || latches.get(&self.rules.literal(guard).positive()) == Some(&Signal::FALSE);
            copies[guard as usize].is_some()
                || (needs[guard as usize] == Signal::TRUE && is_constant())
        });
        let is_unconditional = rule.guard.is_none_or(|guard| needs[guard as usize] == Signal::TRUE);
        match *self.rules.conditions(rule) {
            [] => is_guard_plain,
            [only] => {
                let is_latch =
                    values.get(only.positive()) == latches.get(&only.positive()).copied();
                is_guard_plain && is_unconditional && is_latch
            }
            _ => false,
        }
    }

    fn add_constraints(&mut self) {
        let (rules, mut diamonds) = (self.rules, Vec::new());
        for (position, &literal) in rules.needed.keys().enumerate() {
            let need = self.own.needs[position];
            match (self.terms.get(literal), literal.is_positive()) {
                (Term::And(_), _) => continue,
                (Term::Step(..) | Term::Reach(..), false) => {}
                _ => diamonds.push(need),
            }
            if let Some(opposite) = rules.needed.get_index_of(&!literal) {
                self.own.require(need, !self.own.needs[opposite]);
            }
        }
        self.own.branches_off = self.own.circuit.or(diamonds);
        for &literal in rules.latched.iter().filter(|&l| !rules.needed.contains_key(l)) {
            let value = self.evaluate(literal);
            self.own.require(self.latch(literal), value);
        }
        rules.definitions.keys().for_each(|&atom| _ = self.evaluate(atom));
        for atom in self.own.values.undefined.clone() {
            let [left, right] = [atom, rules.definitions[&atom].formula].map(|l| self.evaluate(l));
            self.own.require(left, right);
            self.own.require(right, left);
        }
    }

    fn add_states(&mut self) {
        let control = self.control;
        for &state in &control.entries {
            let mut signal = Signal::TRUE;
            if control.entries.len() > 1 {
                signal = self.own.circuit.latch(Some(state == control.start()));
                self.own.meanings.push(Meaning::State(state));
            }
            self.own.entered.insert(state, signal);
        }
        self.own.within = self.own.entered.clone();
        let mut accepting = Vec::new();
        for &from in &control.states {
            let (state, here) = (control.state(self.terms, from), self.own.within[&from]);
            accepting.extend(state.accepting.then_some(here));
            for &(test, to) in &state.tests {
                let parts = [here, self.evaluate(test)];
                let passed = self.own.circuit.and(parts);
                let there = self.own.within.entry(to).or_insert(Signal::FALSE);
                *there = self.own.circuit.either(*there, passed);
            }
        }
        let parts = [self.own.circuit.or(accepting), self.evaluate(control.target)];
        self.own.circuit.bad = self.own.circuit.and(parts);
    }

    /// By term of a latch.
    fn effects(&mut self) -> FxHashMap<Lit, Vec<Effect>> {
        for carry in self.rules.carries.iter().take_while(|carry| carry.literal == Lit::FALSE) {
            let need = self.own.needs[carry.owner as usize];
            let action = self.actions.get_mut(&carry.symbol).expect("it is carried along a move");
            action.obstacles.push(need);
            action.guard.extend(self.own.circuit.conjuncts(&!need).iter().chain([&!need]));
            action.guard.sort_unstable();
        }
        let mut effects = FxHashMap::<Lit, Vec<Effect>>::default();
        for group in self.rules.effects().filter(|group| group[0].literal != Lit::FALSE) {
            let (term, symbol) = (group[0].literal.positive(), group[0].symbol);
            let Encoding { circuit, needs, latches, .. } = &mut self.own;
            let [mut sets, mut clears] = [term, !term].map(|literal| {
                let own = group.iter().filter(|carry| carry.literal == literal);
                own.fold(Signal::FALSE, |any, c| circuit.either(any, needs[c.owner as usize]))
            });
            if sets != !clears {
                // The conditions of effects tend to repeat the guard.
                let action = self.actions.entry(symbol).or_default();
                [sets, clears] = [sets, clears].map(|cause| circuit.assuming(cause, &action.guard));
                action.obstacles.push(circuit.and([sets, clears]));
            }
            // No step may break a constant.
            if latches[&term].positive() == Signal::TRUE {
                let breaks = if latches[&term] == Signal::TRUE { clears } else { sets };
                self.actions.entry(symbol).or_default().obstacles.push(breaks);
            }
            effects.entry(term).or_default().push(Effect { symbol, sets, clears });
        }
        effects
    }

    /// Inputs spell the number of the move in binary.
    fn add_moves(&mut self) {
        let (circuit, moves) = (&mut self.own.circuit, &self.control.moves);
        let mut choices = vec![Choice { signal: Signal::TRUE, inputs: Vec::new() }];
        let count = moves.len() + usize::from(self.own.may_idle);
        while choices.len() < count {
            let bit = circuit.input();
            self.own.choice_bits.push(bit);
            let both =
                [!bit, bit].into_iter().flat_map(|bit| choices.iter().map(move |c| (c, bit)));
            let extend = |(choice, bit): (&Choice, Signal)| Choice {
                signal: circuit.and([choice.signal, bit]),
                inputs: choice
                    .inputs
                    .iter()
                    .copied()
                    .chain((!bit.is_negated()).then_some(bit))
                    .collect(),
            };
            choices = both.take(count).map(extend).collect();
        }
        // With one bit or none, a choice is no gate of its own.
        if moves.len() > 2 {
            circuit.choices = choices[..moves.len()].to_vec();
        }
        self.own.choices = choices.iter().map(|choice| choice.signal).collect();
        let mut arrivals = FxHashMap::<u32, Vec<Signal>>::default();
        for (step, choice) in moves.iter().zip(choices) {
            let action = self.actions.entry(step.symbol).or_default();
            let is_free = circuit.and(action.obstacles.iter().map(|&obstacle| !obstacle));
            let taken = circuit.and([choice.signal, self.own.within[&step.from], is_free]);
            action.taken.push(taken);
            self.own.possible.insert(step.symbol, is_free);
            arrivals.entry(step.to).or_default().push(taken);
            self.own.taken.push(taken);
            self.own.choosing.push(choice.inputs);
        }
        let any = circuit.or(self.own.taken.iter().copied());
        self.own.moves = any;
        for (position, meaning) in self.own.meanings.iter().enumerate() {
            let Meaning::State(state) = meaning else { continue };
            let stays = circuit.and([self.own.entered[state], !any]);
            let arrives = arrivals.remove(state).unwrap_or_default();
            circuit.latches[position].next = circuit.or(arrives.into_iter().chain([stays]));
        }
    }

    fn add_next_values(&mut self, effects: &FxHashMap<Lit, Vec<Effect>>, constants: &[Lit]) {
        let effects_on = |term: Lit| effects.get(&term).map_or(&[][..], Vec::as_slice);
        for &literal in constants {
            let own = effects_on(literal.positive()).iter();
            let cause = |e: &Effect| if literal.is_positive() { e.sets } else { e.clears };
            let kept = own.filter(|effect| cause(effect) == Signal::TRUE).count();
            self.own.lost.extend((kept < self.actions.len()).then_some(literal));
        }
        let circuit = &mut self.own.circuit;
        let mut taken = FxHashMap::default();
        for step in &self.control.moves {
            let moves = self.actions[&step.symbol].taken.iter().copied();
            taken.entry(step.symbol).or_insert_with(|| circuit.or(moves));
        }
        for (position, meaning) in self.own.meanings.iter().enumerate() {
            if let Meaning::Term(term) = *meaning {
                let latch = circuit.latches[position].signal;
                let (next, input) =
                    next_value(circuit, latch, effects_on(term), &taken, self.own.moves);
                circuit.latches[position].next = next;
                self.own.next_inputs.extend(input.map(|input| (term, input)));
            }
        }
    }
}

/// `taken` tells by symbol whether a step along it is taken, and `any` whether there is a step.
/// With the value comes the input that it needs, if any.
fn next_value(
    circuit: &mut Circuit,
    latch: Signal,
    effects: &[Effect],
    taken: &FxHashMap<Sym, Signal>,
    any: Signal,
) -> (Signal, Option<Signal>) {
    // An input gives the value wherever no box does.
    let (mut input, mut changes) = (None, Vec::new());
    let mut free = |circuit: &mut Circuit| *input.get_or_insert_with(|| circuit.input());
    for &Effect { symbol, sets, clears } in effects {
        let mut value = sets;
        if sets != !clears && sets != Signal::TRUE && clears != Signal::TRUE {
            let parts = [!clears, free(circuit)];
            let unforced = circuit.and(parts);
            value = circuit.either(sets, unforced);
        }
        changes.extend((value != latch).then(|| (taken[&symbol], value)));
    }
    if effects.len() < taken.len() {
        let silent = circuit.and(effects.iter().map(|e| !taken[&e.symbol]).chain([any]));
        changes.push((silent, free(circuit)));
    }
    let clearing = changes.iter().filter(|change| change.1 != Signal::TRUE);
    let stays = circuit.and(clearing.map(|change| !change.0).chain([latch]));
    let ways: Vec<Signal> =
        changes.iter().map(|&(when, value)| circuit.and([when, value])).collect();
    (circuit.or(ways.into_iter().chain([stays])), input)
}
