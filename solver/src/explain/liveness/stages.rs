//! Finds what is stable on a run against the claim, one demand at a time, and keeps what the end needs.
//!
//! All events are first supposed not to recur. Each run that is found refutes that for some, until the
//! rest is proved, as in Flanagan and Leino's *Houdini*.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::account::{Grounds, Liveness, Stage};
use super::runs::{Query, Runs};
use crate::answer::subset::minimise;
use crate::{Engine, Error, Options, Solution, solve};

/// The work for one question, in looks at the limits: this much, and a share that grows with the proof.
const LEAST_EFFORT: u64 = 400;
const LEMMAS_PER_EFFORT: u64 = 200;
/// The search for stages gets so many times that, and so does leaving some out.
const QUESTIONS: u64 = 40;
/// Later looks are further apart, so a question that stays open counts as so many.
const OPEN_QUESTION: u64 = 5;
/// A proof from fewer facts gets so many times the work of the hardest one so far.
const PATIENCE: u64 = 4;
/// What it costs to take in a problem, however easy it is.
const FORMULAS_PER_EFFORT: u64 = 50;

enum Outcome {
    NoRun,
    /// By event, whether it recurs.
    Run(Vec<bool>),
    Open,
}

/// That some events of a topic do not recur.
struct Fact {
    topic: usize,
    absent: Vec<usize>,
    /// Its position among the sources that gave anything.
    stage: usize,
}

/// What is supposed of a run, besides the facts so far.
#[derive(Clone)]
struct Source {
    has_model: bool,
    demands: Vec<usize>,
}

struct Inquiry<'a> {
    runs: &'a dyn Runs,
    options: Options,
    effort: u64,
    left: u64,
    /// The most work that a proof has taken.
    hardest: u64,
    /// The runs so far, each with the events that recur on it.
    known: Vec<(Source, Vec<bool>)>,
    facts: Vec<Fact>,
    stages: Vec<Source>,
}

pub fn explain(runs: &dyn Runs, proof: &Solution, options: &Options) -> Result<Liveness, Error> {
    let effort = LEAST_EFFORT + proof.stats().lemmas as u64 / LEMMAS_PER_EFFORT;
    let options = Options { engine: Engine::Learning, ..options.clone() };
    let (left, (known, facts, stages)) = (QUESTIONS * effort, Default::default());
    let mut inquiry = Inquiry { runs, options, effort, left, hardest: 0, known, facts, stages };
    let end = inquiry.find_stages()?;
    inquiry.left = QUESTIONS * effort;
    let end = match end {
        Some(end) => end,
        None => inquiry.fewest_demands()?,
    };
    inquiry.effort = effort.min(PATIENCE * inquiry.hardest + effort / 4);
    inquiry.tell(end)
}

impl Inquiry<'_> {
    fn absent(&self, facts: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let all = facts.into_iter().flat_map(|fact| &self.facts[fact].absent).copied();
        Vec::from_iter(BTreeSet::from_iter(all))
    }

    fn ask(
        &mut self,
        source: &Source,
        absent: &[usize],
        any_of: Option<&[usize]>,
    ) -> Result<Outcome, Error> {
        let fits = |(own, recurs): &&(Source, Vec<bool>)| {
            (own.has_model || !source.has_model)
                && source.demands.iter().all(|demand| own.demands.contains(demand))
                && !absent.iter().any(|&event| recurs[event])
                && any_of.is_none_or(|events| events.iter().any(|&event| recurs[event]))
        };
        if let Some((_, recurs)) = self.known.iter().find(fits) {
            return Ok(Outcome::Run(recurs.clone()));
        }
        let (Source { has_model, demands }, any_of) = (source.clone(), any_of.map(<[_]>::to_vec));
        let query = Query { has_model, demands, absent: absent.to_vec(), any_of };
        let is_allowed = self.left > 0 && self.options.limits.reached().is_none();
        let problem = is_allowed.then(|| self.runs.problem(&query, &self.options.limits.stop()));
        let Some(problem) = problem.flatten() else { return Ok(Outcome::Open) };
        let effort = self.options.limits.effort.insert(Arc::new(self.effort.into())).clone();
        let outcome = solve(&problem, &self.options);
        let size = problem.syntax().formulas().len() as u64 / FORMULAS_PER_EFFORT;
        let spent = self.effort - effort.load(Relaxed);
        self.left = self.left.saturating_sub(spent + size + 1);
        let solution = match outcome {
            Err(Error::Unknown(_)) => {
                self.left = self.left.saturating_sub((OPEN_QUESTION - 1) * spent);
                return Ok(Outcome::Open);
            }
            outcome => outcome?,
        };
        let Some(model) = solution.model() else {
            self.hardest = self.hardest.max(spent);
            return Ok(Outcome::NoRun);
        };
        let Some(recurs) = self.runs.recurring(&problem, model) else { return Ok(Outcome::Open) };
        self.known.push((source.clone(), recurs.clone()));
        Ok(Outcome::Run(recurs))
    }

    /// Returns the source that has no run in the end, if that is one with at most one demand.
    fn find_stages(&mut self) -> Result<Option<Source>, Error> {
        let demands = self.runs.demands();
        let (fairness, claims): (Vec<_>, Vec<_>) =
            (0..demands.len()).partition(|&at| demands[at].is_fairness);
        let source = |has_model, demand: Option<&usize>| Source {
            has_model,
            demands: Vec::from_iter(demand.copied()),
        };
        let alone = claims.iter().map(|claim| source(false, Some(claim)));
        // The weakest grounds come first, so that each stage is a small step.
        let others = [None].into_iter().chain(fairness.iter().chain(&claims).map(Some));
        let sources = Vec::from_iter(alone.chain(others.map(|demand| source(true, demand))));
        let mut is_hard = vec![false; sources.len()];
        let mut position = 0;
        while let Some(source) = sources.get(position) {
            let (stages, absent) = (self.stages.len(), self.absent(0..self.facts.len()));
            if !is_hard[position] {
                match self.ask(source, &absent, None)? {
                    Outcome::NoRun => return Ok(Some(source.clone())),
                    Outcome::Run(recurs) => {
                        is_hard[position] = !self.add_stage(source, &absent, &recurs)?
                    }
                    Outcome::Open => is_hard[position] = true,
                }
            }
            position = if self.stages.len() > stages && source.has_model {
                claims.len()
            } else {
                position + 1
            };
        }
        Ok(None)
    }

    /// Adds the further events that recur on no run of a source, given those of one run. Returns whether
    /// its questions were answered.
    fn add_stage(
        &mut self,
        source: &Source,
        absent: &[usize],
        recurs: &[bool],
    ) -> Result<bool, Error> {
        let topics = self.runs.topics();
        let watched = topics.iter().filter(|topic| source.has_model || topic.is_in_claim);
        let mut events = Vec::from_iter(watched.flat_map(|topic| topic.events.clone()));
        events.retain(|event| !recurs[*event] && absent.binary_search(event).is_err());
        while !events.is_empty() {
            let count = events.len();
            match self.ask(source, absent, Some(&events))? {
                Outcome::NoRun => break,
                Outcome::Run(recurs) => events.retain(|&event| !recurs[event]),
                // A run to some value may be too long to find, though no run changes it for ever.
                Outcome::Open => {
                    events.retain(|&event| topics.iter().any(|topic| topic.change == Some(event)))
                }
            }
            if events.len() == count {
                return Ok(false);
            }
        }
        if !events.is_empty() {
            for (topic, own) in topics.iter().enumerate() {
                if events.iter().any(|event| own.events.contains(event)) {
                    let is_absent = |event: &usize| {
                        events.contains(event) || absent.binary_search(event).is_ok()
                    };
                    let absent = own.events.clone().filter(is_absent).collect();
                    self.facts.push(Fact { topic, absent, stage: self.stages.len() });
                }
            }
            self.stages.push(source.clone());
        }
        Ok(true)
    }

    /// The fewest items for which `ask` still finds no run.
    fn fewest(
        &mut self,
        items: Vec<usize>,
        ask: impl Fn(&mut Self, &[usize]) -> Result<Outcome, Error>,
    ) -> Result<Vec<usize>, Error> {
        let mut failure = None;
        let kept = minimise(items, |kept| match ask(self, kept) {
            Ok(outcome) => Some(matches!(outcome, Outcome::NoRun)),
            Err(error) => {
                failure = Some(error);
                None
            }
        });
        failure.map_or(Ok(kept), Err)
    }

    /// All demands together have no run, since the claim is proved.
    fn fewest_demands(&mut self) -> Result<Source, Error> {
        let absent = self.absent(0..self.facts.len());
        let source = |demands: &[usize]| Source { has_model: true, demands: demands.to_vec() };
        let all = (0..self.runs.demands().len()).collect();
        Ok(source(&self.fewest(all, |own, kept| own.ask(&source(kept), &absent, None))?))
    }

    /// The facts that a source needs to rule out these events, or else every run.
    fn premises(
        &mut self,
        source: &Source,
        before: usize,
        events: Option<&[usize]>,
    ) -> Result<Vec<usize>, Error> {
        // Of two facts that would do, the later stays, since it leaves the smaller step.
        let facts =
            (0..self.facts.len()).rev().filter(|&at| self.facts[at].stage < before).collect();
        self.fewest(facts, |own, kept| own.ask(source, &own.absent(kept.iter().copied()), events))
    }

    fn tell(&mut self, end: Source) -> Result<Liveness, Error> {
        let mut last = self.premises(&end, self.stages.len(), None)?;
        if last.is_empty() {
            // One demand is too much already. What becomes of the claim's variables still shows why.
            let is_in_claim = |&at: &usize| self.runs.topics()[self.facts[at].topic].is_in_claim;
            last = (0..self.facts.len()).filter(is_in_claim).collect();
        }
        let (mut needed, mut used) = (BTreeSet::from_iter(last.iter().copied()), Vec::new());
        for stage in (0..self.stages.len()).rev() {
            let own =
                Vec::from_iter(needed.iter().copied().filter(|&at| self.facts[at].stage == stage));
            if !own.is_empty() {
                let (source, events) =
                    (self.stages[stage].clone(), self.absent(own.iter().copied()));
                let premises = self.premises(&source, stage, Some(&events))?;
                needed.extend(&premises);
                used.push((stage, own, premises));
            }
        }
        used.reverse();

        let sources = used.iter().map(|own| &self.stages[own.0]).chain([&end]);
        let demands =
            Vec::from_iter(BTreeSet::from_iter(sources.flat_map(|own| &own.demands).copied()));
        let grounds = |source: &Source, premises: &[usize]| {
            let is_premise =
                |&at: &usize| premises.iter().any(|&fact| self.facts[fact].stage == used[at].0);
            Grounds {
                model: source.has_model,
                demands: source
                    .demands
                    .iter()
                    .filter_map(|own| demands.binary_search(own).ok())
                    .collect(),
                stages: (0..used.len()).filter(is_premise).collect(),
            }
        };
        let phrase = |&fact: &usize| {
            let Fact { topic, absent, .. } = &self.facts[fact];
            let events = self.runs.topics()[*topic].events.clone();
            self.runs.phrase(*topic, &Vec::from_iter(events.map(|event| absent.contains(&event))))
        };
        let stages = used.iter().map(|(stage, own, premises)| Stage {
            holds: own.iter().flat_map(phrase).collect(),
            grounds: grounds(&self.stages[*stage], premises),
        });
        Ok(Liveness {
            demands: demands.iter().map(|&at| self.runs.demands()[at].text.clone()).collect(),
            stages: stages.collect(),
            impossible: grounds(&end, &last),
        })
    }
}
