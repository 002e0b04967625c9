//! The flags that choose the search and set its limits.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};

use crate::command::exit::Failure;
use crate::command::guard::Allowance;
use crate::run::tuning::Tuning;
use crate::{Consistency, Engine, Limits, Options, Order, TableauOptions};

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// The decision procedure
    #[arg(long, value_name = "NAME", default_value = "learning")]
    engine: EngineName,
    /// With --engine tableau: when to check eventualities [default: on-the-fly]
    #[arg(long, value_name = "WHEN")]
    consistency: Option<ConsistencyName>,
    /// With --engine tableau: which node to expand next [default: depth-first]
    #[arg(long, value_name = "ORDER")]
    order: Option<OrderName>,
    /// Skip the checker; by default no answer is printed before it has accepted
    #[arg(long)]
    no_check: bool,
    /// The threads to work with; every number gives the same certificate [default: the cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Passes and searches on circuits to do without, to measure what they add
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', hide = true)]
    #[arg(value_parser = PossibleValuesParser::new(crate::techniques()))]
    without: Vec<String>,
    /// Answer unknown after this much wall-clock time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// Answer unknown once the process holds this many mebibytes
    #[arg(long, value_name = "MIB")]
    memory: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    Learning,
    Tableau,
}

#[derive(Clone, Copy, ValueEnum)]
enum ConsistencyName {
    OnTheFly,
    #[value(alias = "algorithm-1")]
    Afterwards,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    #[value(alias = "dfs")]
    DepthFirst,
    #[value(alias = "bfs")]
    BreadthFirst,
}

impl SearchArgs {
    /// Refuses a flag that the chosen engine would ignore.
    pub fn check_engine_flags(&self, draws_tableau: bool) -> Result<(), Failure> {
        let flags = [
            ("--consistency", self.consistency.is_some()),
            ("--order", self.order.is_some()),
            ("--draw-tableau", draws_tableau),
        ];
        match flags.iter().find(|(_, given)| *given && self.engine != EngineName::Tableau) {
            Some((flag, _)) => Err(Failure::bad_input(format!("{flag} needs --engine tableau"))),
            None => Ok(()),
        }
    }

    pub fn allowance(&self) -> Allowance {
        Allowance { time: self.timeout, mebibytes: self.memory }
    }

    fn tableau_options(&self) -> TableauOptions {
        let consistency = match self.consistency {
            Some(ConsistencyName::OnTheFly) | None => Consistency::OnTheFly,
            Some(ConsistencyName::Afterwards) => Consistency::Afterwards,
        };
        let order = match self.order {
            Some(OrderName::DepthFirst) | None => Order::DepthFirst,
            Some(OrderName::BreadthFirst) => Order::BreadthFirst,
        };
        TableauOptions { consistency, order, ..TableauOptions::default() }
    }

    pub fn options(&self, limits: Limits) -> Options {
        let engine = match self.engine {
            EngineName::Learning => Engine::Learning,
            EngineName::Tableau => Engine::Tableau(self.tableau_options()),
        };
        let tuning = Tuning { switched_off: self.without.clone(), ..Tuning::default() };
        let (check, threads) = (!self.no_check, self.threads);
        Options { engine, check, limits, threads, tuning, ..Options::default() }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}
