//! The infinite runs of a system, for the explanation of its liveness.

use cpdl_formats::system::{
    Claim, Node, Property, Question, Role, Signal, System, Temporal, Type, Variable,
};
use cpdl_formats::{Problem, Stop};
use rustc_hash::FxHashSet;

use super::dialect::Level;
use super::temporal::{self, Signed};
use super::values::{Values, codes, has_bit};
use super::wording::{Wording, title};
use crate::Model;
use crate::explain::abridge::abridged;
use crate::explain::liveness::{Demand, Query, Runs, Topic};

/// Of a number with more values, only the changes are watched.
const MAX_WATCHED_VALUES: usize = 16;
/// The most variables that are watched. Those that the claim speaks of come first.
const MAX_VARIABLES: usize = 200;

#[derive(Clone, Copy)]
enum Meaning {
    Recurs(Signal),
    Formula(Signed),
}

enum Matter {
    /// Its events are these many values, in order, and then that it changes.
    Variable { position: usize, values: usize },
    /// Its events are that the signal is false, and that it is true.
    Condition(Signal),
}

pub struct SystemRuns<'a> {
    wording: &'a Wording<'a>,
    formula: Option<Temporal>,
    /// With gates for the events, and with no property or fairness.
    system: System,
    /// The same with free variables and no constraints.
    free: System,
    demands: Vec<Demand>,
    meanings: Vec<Meaning>,
    topics: Vec<Topic>,
    matters: Vec<Matter>,
    events: Vec<Signal>,
}

/// The nodes that these depend on, up to the author's variables.
fn support(wording: &Wording, mut open: Vec<Signal>) -> FxHashSet<usize> {
    let mut seen = FxHashSet::default();
    while let Some(signal) = open.pop() {
        match wording.system.nodes()[signal.node()] {
            _ if !seen.insert(signal.node()) || wording.is_declared(signal) => {}
            Node::And(operands) => open.extend(operands),
            Node::Latch { next, .. } => open.push(next),
            _ => {}
        }
    }
    seen
}

impl<'a> SystemRuns<'a> {
    /// `None` unless the claim is about all fair runs.
    pub fn new(question: &Question, wording: &'a Wording<'a>) -> Option<Self> {
        let (property, formula) = (question.property(), question.linear_formula());
        let mut system = System::clone(&question.system);
        let (_, fairness) = (system.take_properties(), system.take_fairness());
        let (demands, meanings, topics, matters, events, free) = Default::default();
        let formula = formula.map(|own| own.into_owned());
        let mut own = SystemRuns {
            wording,
            formula,
            system,
            free,
            demands,
            meanings,
            topics,
            matters,
            events,
        };
        let recurs = |signal| {
            let is_plain = wording.leaves(signal)?.into_iter().all(|leaf| wording.is_named(leaf));
            Some(format!(
                "G F {}",
                wording.phrase(signal).filter(|_| is_plain)?.at(Level::Comparison)
            ))
        };
        for (condition, number) in fairness.iter().zip(0..) {
            let text = recurs(condition.signal).or_else(|| condition.label.clone());
            let text = text.unwrap_or_else(|| format!("fairness f{number}"));
            own.demand(Meaning::Recurs(condition.signal), text, true);
        }
        match (&property.claim, own.formula.clone()) {
            (Claim::Justice(signals), _) => {
                for (&signal, number) in signals.iter().zip(0..) {
                    let text =
                        recurs(signal).unwrap_or_else(|| match (&property.label, signals.len()) {
                            (Some(_), 1) => format!("{} fails", title(property)),
                            _ => format!("literal {number} of the justice property recurs"),
                        });
                    own.demand(Meaning::Recurs(signal), text, false);
                }
            }
            (_, Some(formula)) => {
                for conjunct in temporal::against(&formula) {
                    let text = temporal::phrase(wording, &formula, conjunct, 0).text;
                    let is_fairness = text.starts_with("G F ")
                        || text.starts_with("F G ") && text.contains("| G F ");
                    own.demand(Meaning::Formula(conjunct), text, is_fairness);
                }
            }
            _ => return None,
        }
        own.watch(&property.claim);
        own.free = own.system.clone();
        own.free.take_constraints();
        for &latch in question.system.latches() {
            if wording.is_declared(latch) {
                let input = own.free.input();
                own.free.set_next(latch, input);
                own.free.set_reset(latch, None);
            }
        }
        Some(own)
    }

    fn demand(&mut self, meaning: Meaning, text: String, is_fairness: bool) {
        self.meanings.push(meaning);
        self.demands.push(Demand { text: abridged(text), is_fairness });
    }

    fn watch(&mut self, claim: &Claim) {
        let (wording, signals) = (self.wording, claim.signals());
        let mentioned = support(wording, signals.clone());
        let is_mentioned = |own: &Variable| {
            own.bits.iter().any(|bit| bit.node() > 0 && mentioned.contains(&bit.node()))
        };
        let mut variables =
            Vec::from_iter(wording.variables[..wording.declared].iter().enumerate());
        variables.retain(|(_, own)| match own.role {
            Role::State => !own.bits.is_empty(),
            Role::Derived => own.kind == Type::Boolean && is_mentioned(own),
            _ => is_mentioned(own),
        });
        variables.sort_by_key(|(_, own)| !is_mentioned(own));
        for (position, variable) in variables.into_iter().take(MAX_VARIABLES) {
            let is_few = |codes: &Vec<usize>| {
                codes.len() <= MAX_WATCHED_VALUES || matches!(variable.kind, Type::Enumeration(_))
            };
            let codes = codes(variable).filter(is_few).unwrap_or_default();
            let (system, bits) = (&mut self.system, &variable.bits);
            let mut events = Vec::new();
            for &code in &codes {
                let literals =
                    bits.iter().enumerate().map(|(at, bit)| bit.negated_if(!has_bit(code, at)));
                events.push(literals.fold(Signal::TRUE, |all, literal| system.and(all, literal)));
            }
            events.push(bits.iter().fold(Signal::FALSE, |any, &bit| {
                let before = system.latch(Some(Signal::FALSE));
                system.set_next(before, bit);
                let differs = system.xor(before, bit);
                system.or(any, differs)
            }));
            let matter = Matter::Variable { position, values: codes.len() };
            self.topic(matter, events, is_mentioned(variable), true);
        }
        let is_watched = |signal: Signal| {
            let variable = wording.values(signal).map(|own| own.0);
            let has_values = |own: &Matter| matches!(*own, Matter::Variable { position, values: 1.. } if Some(position) == variable);
            wording.is_named(signal) || self.matters.iter().any(has_values)
        };
        let is_plain = |signal| {
            wording
                .leaves(signal)
                .is_some_and(|all| all.into_iter().all(|own| wording.is_named(own)))
        };
        let mut conditions =
            Vec::from_iter(signals.into_iter().map(|own| Signal::of_node(own.node())));
        conditions.retain(|&own| {
            own.node() > 0 && !is_watched(own) && is_plain(own) && wording.phrase(own).is_some()
        });
        conditions.sort_unstable();
        conditions.dedup();
        for signal in conditions {
            self.topic(Matter::Condition(signal), vec![!signal, signal], true, false);
        }
    }

    fn topic(
        &mut self,
        matter: Matter,
        events: Vec<Signal>,
        is_in_claim: bool,
        ends_in_change: bool,
    ) {
        let first = self.events.len();
        self.events.extend(events);
        let change = ends_in_change.then(|| self.events.len() - 1);
        self.topics.push(Topic { events: first..self.events.len(), change, is_in_claim });
        self.matters.push(matter);
    }
}

impl Runs for SystemRuns<'_> {
    fn demands(&self) -> &[Demand] {
        &self.demands
    }

    fn topics(&self) -> &[Topic] {
        &self.topics
    }

    fn problem(&self, query: &Query, stop: &Stop) -> Option<Problem> {
        let mut system = if query.has_model { self.system.clone() } else { self.free.clone() };
        let mut any = |events: &[usize]| {
            events.iter().fold(Signal::FALSE, |any, &at| system.or(any, self.events[at]))
        };
        let (unwanted, wanted) = (any(&query.absent), query.any_of.as_deref().map(any));
        let (mut recurring, mut conjuncts) = (Vec::from_iter(wanted), Vec::new());
        if !query.absent.is_empty() {
            let (has_settled, settles) = (system.latch(Some(Signal::FALSE)), system.input());
            let next = system.or(has_settled, settles);
            system.set_next(has_settled, next);
            let is_late = system.and(has_settled, unwanted);
            system.add_constraint(!is_late);
            recurring.push(has_settled);
        }
        for &demand in &query.demands {
            match self.meanings[demand] {
                Meaning::Recurs(signal) => recurring.push(signal),
                Meaning::Formula(conjunct) => conjuncts.push(conjunct),
            }
        }
        recurring.into_iter().for_each(|signal| system.add_fairness(signal));
        system.add_property(Property::new(
            match self.formula.as_ref().filter(|_| !conjuncts.is_empty()) {
                Some(formula) => Claim::Ltl(temporal::denial(formula, &conjuncts)),
                None => Claim::Justice(Vec::new()),
            },
        ));
        Question::new(system.into(), 0).problem_within(stop).ok()
    }

    fn recurring(&self, problem: &Problem, model: &Model) -> Option<Vec<bool>> {
        crate::show::recurring(problem, model, &self.events)
    }

    fn phrase(&self, topic: usize, absent: &[bool]) -> Vec<String> {
        let Wording { variables, dialect, .. } = self.wording;
        let (variable, values) = match self.matters[topic] {
            Matter::Variable { position, values } => (&variables[position], values),
            Matter::Condition(signal) => {
                return Vec::from_iter(
                    self.wording.phrase(signal.negated_if(absent[1])).map(|own| own.text),
                );
            }
        };
        let left = absent[..values].iter().filter(|&&is_absent| !is_absent).count();
        let range = (left < values).then(|| {
            Values::Listed(absent[..values].to_vec()).phrase(variable, false, *dialect).text
        });
        let rests = (absent[values] && left != 1)
            .then(|| format!("{} does not change", dialect.name(&variable.name).text));
        range.into_iter().chain(rests).collect()
    }
}
