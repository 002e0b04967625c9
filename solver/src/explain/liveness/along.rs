//! The infinite runs of a protocol, for a claim that is written with `along`.

use cpdl_formats::{Constraint, Problem, RunClaim, Stop, print};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::runs::{Demand, Query, Runs, Topic};
use crate::Model;
use crate::explain::abridge::abridged;

/// The most propositions that are watched. Those that the claim speaks of come first.
const MAX_PROPOSITIONS: usize = 200;
/// A proposition is false, is true, or changes.
const EVENTS_OF_PROPOSITION: usize = 3;

pub struct Along {
    /// The other statements, as text.
    model: String,
    claim: RunClaim,
    demands: Vec<Demand>,
    propositions: Vec<String>,
    /// One for each proposition.
    topics: Vec<Topic>,
}

/// In quotes no name is taken for a temporal operator.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Along {
    /// `None` unless the problem has `prove along`.
    pub fn new(problem: &Problem) -> Option<Along> {
        let is_claim = |constraints: &[Constraint]| matches!(constraints, [Constraint::Prove(_)]);
        let statement = problem.statements().iter().find(|own| is_claim(&own.constraints))?;
        let claim = RunClaim::of_statement(statement.text.as_deref()?)?;
        let mut model = problem.clone();
        model.retain(|_, own| !is_claim(&own.constraints));
        let last = claim.against.len() - 1;
        let demand = |(at, text): (usize, &String)| Demand {
            text: abridged(text),
            is_fairness: at < last && text.starts_with("G F"),
        };
        let demands = claim.against.iter().enumerate().map(demand).collect();

        let syntax = problem.syntax();
        let own = syntax.atoms().filter(|&atom| !syntax.is_auxiliary(atom));
        let mut propositions = Vec::from_iter(own.map(|atom| syntax[atom].to_owned()));
        propositions.sort_by_key(|name| !claim.names.contains(name));
        propositions.truncate(MAX_PROPOSITIONS);
        let topic = |(at, name): (usize, &String)| {
            let events = EVENTS_OF_PROPOSITION * at..EVENTS_OF_PROPOSITION * (at + 1);
            Topic { change: Some(events.end - 1), events, is_in_claim: claim.names.contains(name) }
        };
        let topics = propositions.iter().enumerate().map(topic).collect();
        let model = print::problem(&model).to_string();
        Some(Along { model, claim, demands, propositions, topics })
    }

    fn any_of(&self, events: &[usize]) -> String {
        let formula = |&event: &usize| {
            let name = quoted(&self.propositions[event / EVENTS_OF_PROPOSITION]);
            match event % EVENTS_OF_PROPOSITION {
                0 => format!("~{name}"),
                1 => name,
                _ => format!("~({name} <-> Y {name})"),
            }
        };
        // A proposition that changes again and again has both values again and again.
        let is_implied = |&event: &usize| {
            let first = event - event % EVENTS_OF_PROPOSITION;
            event == first + 2 && (events.contains(&first) || events.contains(&(first + 1)))
        };
        let formulas = events.iter().filter(|event| !is_implied(event)).map(formula);
        Vec::from_iter(formulas.chain(["false".to_owned()])).join(" | ")
    }
}

impl Runs for Along {
    fn demands(&self) -> &[Demand] {
        &self.demands
    }

    fn topics(&self) -> &[Topic] {
        &self.topics
    }

    fn problem(&self, query: &Query, stop: &Stop) -> Option<Problem> {
        stop.check().ok()?;
        let mut conjuncts =
            Vec::from_iter(query.demands.iter().map(|&at| format!("({})", self.claim.against[at])));
        conjuncts.push(if query.absent.is_empty() {
            "true".to_owned()
        } else {
            format!("F G ~({})", self.any_of(&query.absent))
        });
        conjuncts
            .extend(query.any_of.iter().map(|events| format!("G F ({})", self.any_of(events))));
        let (model, actions) =
            (if query.has_model { &*self.model } else { "" }, &self.claim.actions);
        cpdl_formats::parse(&format!("{model}local along {actions}: {}", conjuncts.join(" & ")))
            .ok()
    }

    /// The run ends in one of the model's cycles.
    fn recurring(&self, problem: &Problem, model: &Model) -> Option<Vec<bool>> {
        let edges = model.worlds().flat_map(|from| {
            model.edges(from).iter().map(move |&(_, to)| (from.index() as u32, to.index() as u32))
        });
        let (graph, worlds) =
            (DiGraph::<(), ()>::from_edges(edges), Vec::from_iter(model.worlds()));
        let mut recurs = vec![false; EVENTS_OF_PROPOSITION * self.propositions.len()];
        for cycle in kosaraju_scc(&graph)
            .iter()
            .filter(|own| own.len() > 1 || graph.contains_edge(own[0], own[0]))
        {
            for (name, events) in
                self.propositions.iter().zip(recurs.chunks_mut(EVENTS_OF_PROPOSITION))
            {
                let atom = problem.syntax().find_atom(name);
                let holds = |node: &petgraph::graph::NodeIndex| {
                    atom.is_some_and(|atom| model.atoms(worlds[node.index()]).contains(&atom))
                };
                let [is_false, is_true] =
                    [false, true].map(|value| cycle.iter().any(|node| holds(node) == value));
                for (event, happens) in
                    events.iter_mut().zip([is_false, is_true, is_false && is_true])
                {
                    *event |= happens;
                }
            }
        }
        Some(recurs)
    }

    fn phrase(&self, topic: usize, absent: &[bool]) -> Vec<String> {
        let name = print::name(&self.propositions[topic]);
        vec![match absent {
            [true, ..] => name.to_string(),
            [_, true, _] => format!("~{name}"),
            _ => format!("{name} does not change"),
        }]
    }
}
