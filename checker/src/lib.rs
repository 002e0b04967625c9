//! Checks a certificate against the user's own problem, in one pass and with no search.
//!
//! `docs/certificates.md` gives each rule and why it is sound.
#![forbid(unsafe_code)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable)]

mod automata;
#[cfg(feature = "cli")]
pub mod command;
mod declarations;
mod error;
mod export;
mod game;
mod hierarchy;
mod inclusions;
mod languages;
mod missing;
mod model;
mod rules;
mod terms;
mod translate;

use std::borrow::Cow;
use std::io::BufRead;

use cpdl_formats::certificate::{Answer, Header, Reader, Record, VERSION, VERSION_3};
use cpdl_formats::{Atom, Problem, Stop, threads::Threads};

use declarations::Declarations;
pub use error::Error;
use error::{Fault, ensure, next_id};
pub use export::{export, export_entry};
use hierarchy::Subsumptions;
use inclusions::Inclusions;
use missing::{Namer, remark};
use model::Listing;
use rules::Lemmas;
use terms::Term;
use translate::Theory;

/// What a certificate was found to show.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The answer to the problem.
    pub answer: Answer,
    /// If the answer is only about [`Problem::version_1_part`]: what that leaves out.
    pub left_out: Option<String>,
    /// For a hierarchy, by [`Atom::index`]: the other propositions that each one implies, in order,
    /// or `None` if it is unsatisfiable. Nominals and auxiliary atoms have none and are in none.
    /// For a realization it is the same, but only the classes of some nominal have any.
    pub superclasses: Vec<Option<Vec<Atom>>>,
    /// For a realization: each nominal with the propositions that hold at its world in every model,
    /// in order and without the auxiliary ones, or with `None` if there is no model.
    pub classes: Vec<(Atom, Option<Vec<Atom>>)>,
    /// For a hierarchy: the classes that hold everywhere, or in an ontology of every individual.
    /// `None` if the certificate leaves the latter open.
    pub universal: Option<Vec<Atom>>,
}

/// Checks the certificate that `input` holds.
pub fn check(problem: &Problem, input: impl BufRead) -> Result<Verified, Error> {
    check_with_stop(problem, input, Stop::default())
}

/// As [`check`], but ends with [`Error::Limit`] once `stop` says so.
pub fn check_with_stop(
    problem: &Problem,
    input: impl BufRead,
    stop: Stop,
) -> Result<Verified, Error> {
    let (header, records) = Reader::new(input)?;
    let mut checker = Checker::with_stop(problem, &header, stop)?;
    for record in records {
        let record = record?;
        let pushed = checker.push(&record);
        pushed.map_err(|error| remark(error, checker.namer(&header).cited_by(&record)))?;
    }
    let is_refutation = checker.ended && matches!(header.answer, Answer::Unsat | Answer::Valid);
    let stray = is_refutation.then(|| checker.lemmas.stray(&checker.theory.goals)).flatten();
    let goal = stray.map(|literal| checker.namer(&header).goal(literal));
    checker.finish().map_err(|error| remark(error, goal))
}

/// Checks a certificate a record at a time.
pub struct Checker {
    answer: Answer,
    version: u32,
    left_out: Option<String>,
    stop: Stop,
    theory: Theory,
    declared: Declarations,
    inclusions: Inclusions,
    lemmas: Lemmas,
    model: Listing,
    subsumptions: Subsumptions,
    /// If the certificate is about another form of the problem: the caller's atom for each nominal.
    nominals: Option<Vec<Option<Atom>>>,
    ended: bool,
    /// Kept so that a caller who ignores an error still cannot reach a verdict.
    failed: bool,
}

fn read_header(header: &Header, problem: &Problem, theory: &Theory) -> Result<Declarations, Fault> {
    let Header { version, answer, ref nominals, .. } = *header;
    ensure!((VERSION..=VERSION_3).contains(&version), "version {version} is unknown");
    let is_old = nominals.is_empty() && answer != Answer::Realization;
    ensure!(is_old || version > VERSION, "it needs version 2");
    let is_stated = problem.question().is_none_or(|question| question.is_stated());
    ensure!(is_stated, "no certificate of version {version} answers this kind of property");
    let fits = match answer {
        Answer::Sat | Answer::Unsat => problem.conjecture().is_none(),
        Answer::Valid | Answer::Invalid => problem.conjecture().is_some(),
        Answer::Hierarchy | Answer::Realization => theory.goals.is_empty(),
        _ => false,
    };
    ensure!(fits, "`{answer}` is no answer to the problem's question");
    Declarations::new(problem.syntax(), header)
}

impl Checker {
    /// Starts on a certificate with this header.
    pub fn new(problem: &Problem, header: &Header) -> Result<Self, Error> {
        Checker::with_stop(problem, header, Stop::default())
    }

    /// As [`Checker::new`], but every step ends with [`Error::Limit`] once `stop` says so.
    pub fn with_stop(problem: &Problem, header: &Header, stop: Stop) -> Result<Self, Error> {
        let game =
            game::problem(problem, header, &stop).map_err(|fault| fault.at("the strategy"))?;
        let problem = game.as_ref().unwrap_or(problem);
        let part = problem.version_1_part().filter(|_| header.version == VERSION);
        let plain = part.is_none().then(|| problem.plain_form_for(&header.atoms, &stop)).flatten();
        let (given, form) = (problem, plain.as_ref().unwrap_or(problem));
        let problem = &*match part {
            Some(part) => Cow::Borrowed(&part.problem),
            None if header.answer == Answer::Realization => form.with_individuals(),
            None => Cow::Borrowed(form),
        };
        let nominals = plain.is_some().then(|| {
            let (given, syntax) = (given.with_individuals(), problem.syntax());
            syntax.atoms().map(|atom| given.syntax().find_nominal(&syntax[atom])).collect()
        });
        let mut theory = Theory::new(problem, &stop).map_err(|fault| fault.at("the problem"))?;
        if header.version == VERSION {
            // Version 1 cannot place a nominal. One that no formula mentions may be at any world.
            theory.nominals.retain(|&atom| theory.terms.find(&Term::Atom(atom)).is_some());
        }
        let declared =
            read_header(header, problem, &theory).map_err(|fault| fault.at("the header"))?;
        Ok(Checker {
            answer: header.answer,
            version: header.version,
            left_out: part.map(|part| part.left_out.clone()),
            stop,
            theory,
            declared,
            inclusions: Inclusions::default(),
            lemmas: Lemmas::new(header.version > VERSION),
            model: Listing::default(),
            subsumptions: Subsumptions::new(problem),
            nominals,
            ended: false,
            failed: false,
        })
    }

    fn namer<'a>(&'a self, header: &'a Header) -> Namer<'a> {
        Namer { header, declared: &self.declared, terms: &self.theory.terms }
    }

    /// Checks the next record.
    pub fn push(&mut self, record: &Record) -> Result<(), Error> {
        self.accept(record).map_err(|fault| {
            self.failed = true;
            fault.at(&error::place(record))
        })
    }

    fn accept(&mut self, record: &Record) -> Result<(), Fault> {
        ensure!(!self.ended, "it follows the end record");
        ensure!(record.version() <= self.version, "it needs version {}", record.version());
        self.stop.poll()?;
        let Checker { theory, declared, inclusions, lemmas, model, .. } = self;
        match record {
            Record::Term { id, is } => declared.add_term(*id, is, &mut theory.terms),
            Record::Automaton { id, states } => {
                declared.add_automaton(*id, states, &mut theory.terms)
            }
            Record::Language { id, automaton, program, by } => {
                let claim = (declared.automaton(*automaton)?, declared.symbol(*program)?);
                inclusions.add(*id, claim, by, theory)
            }
            Record::Lemma { id, stamp, clause, by } => {
                next_id(*id, lemmas.proved.len() + 1)?;
                lemmas.add(*stamp, clause, by, declared, inclusions, theory)
            }
            Record::World { id, atoms, edges } => {
                model.add_world(*id, atoms, false, declared)?;
                model.add_edges(edges, declared)
            }
            Record::Folded { id, atoms, copied, loops, links } => {
                model.add_world(*id, atoms, *copied, declared)?;
                model.add_links(loops, links, declared)
            }
            Record::Model {} => {
                let has_several = matches!(self.answer, Answer::Hierarchy | Answer::Realization);
                ensure!(has_several, "`{}` has one model at most", self.answer);
                model.end_model()
            }
            Record::Relation { program, automaton } => {
                let automaton = theory.terms.language(declared.automaton(*automaton)?)?;
                model.add_relation(declared.action(*program)?, automaton)
            }
            Record::Subsumption { lemma } => {
                self.subsumptions.add(lemmas.proved.get(*lemma)?, &theory.terms)
            }
            Record::End {} => {
                self.ended = true;
                Ok(())
            }
            _ => Err(Fault::unknown_kind()),
        }
    }

    /// Checks that the records add up to the header's answer.
    pub fn finish(self) -> Result<Verified, Error> {
        self.finish_on(Threads::ONE)
    }

    /// The same, with the statements and the classes shared among threads.
    #[doc(hidden)]
    pub fn finish_on(self, threads: Threads) -> Result<Verified, Error> {
        if self.failed || !self.ended {
            let reason = if self.failed { "a record was rejected" } else { "it is cut off" };
            return Err(Fault::Wrong(reason.into()).at("the certificate"));
        }
        let Checker { answer, theory, model, subsumptions, stop, left_out, .. } = self;
        let ((superclasses, classes), run) = (Default::default(), (&stop, threads));
        let mut verified = Verified { answer, superclasses, classes, universal: None, left_out };
        if matches!(answer, Answer::Unsat | Answer::Valid) || self.version == VERSION_3 {
            self.lemmas.refute(&theory.goals).map_err(|fault| fault.at("the last lemma"))?;
            return Ok(verified);
        }
        drop((self.lemmas, self.declared));
        if model.models.is_empty() && matches!(answer, Answer::Sat | Answer::Invalid) {
            return Err(Fault::Wrong("it has no world".into()).at("the model"));
        }
        let mut valuation =
            model::verify(model, &theory, run).map_err(|fault| fault.at("the model"))?;
        let place = |fault: Fault| fault.at(&format!("the {answer}"));
        if answer == Answer::Hierarchy {
            (verified.superclasses, verified.universal) =
                subsumptions.hierarchy(&valuation, run).map_err(place)?;
        } else if answer == Answer::Realization {
            (verified.classes, verified.superclasses) =
                subsumptions.realization(&mut valuation, run).map_err(place)?;
        }
        if let Some(nominals) = self.nominals {
            let own = |(atom, classes): (Atom, _)| Some(((*nominals.get(atom.index())?)?, classes));
            verified.classes = verified.classes.into_iter().filter_map(own).collect();
        }
        Ok(verified)
    }
}
