//! Ways to ask one question that must all have one answer.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Duration;

use cpdl_formats::owl;
use cpdl_solver::{Error, Options};
use fastrand::Rng;

use super::generate::GREATEST;
use super::semantics::{Size, has_model};
use super::term::{Datum, Sort, Term, apply, signature};
use super::values::passes;
use super::write::{Syntax, plain, write};
use crate::{Tally, patience};

/// The interpretations that are always searched.
const SMALL: Size = Size { individuals: 3, spare_values: 1 };
/// A model of the solver's with more worlds than this is not searched for.
const MAX_WORLDS: usize = 12;
/// What the text of an ontology has, if its compact translation differs.
const COMPACTED: [&str; 4] = ["HasKey", "DLSafeRule", "Properties(", ".*"];

#[derive(Clone, PartialEq)]
pub(super) struct Question {
    pub premise: Vec<Term>,
    pub conclusion: Option<Vec<Term>>,
}

pub(super) struct Breach {
    pub law: &'static str,
    pub detail: String,
}

#[derive(Clone, Copy)]
struct Answer {
    /// Of the premise, and none of the conclusion.
    has_model: bool,
    /// The size of that model, unless it is folded.
    worlds: Option<usize>,
}

pub(super) struct Trial<'a> {
    /// Where a conclusion is written.
    pub file: &'a Path,
    pub patience: Duration,
    pub rng: Rng,
    pub tally: &'a mut Tally,
}

impl Question {
    fn axioms(&self) -> impl Iterator<Item = &Term> {
        self.premise.iter().chain(self.conclusion.iter().flatten())
    }

    fn map(&self, mut change: impl FnMut(Term) -> Term) -> Question {
        let mut each = |all: &Vec<Term>| all.iter().map(|one| one.map(&mut change)).collect();
        Question { premise: each(&self.premise), conclusion: self.conclusion.as_ref().map(each) }
    }

    /// The question without each axiom in turn. A datatype keeps its definition while it is used.
    pub(super) fn smaller(&self) -> Vec<Question> {
        let without = |all: &[Term], at: usize| [&all[..at], &all[at + 1..]].concat();
        let is_defined = |less: &Question| {
            less.premise.iter().any(|axiom| axiom.operator() == "DatatypeDefinition")
                || !signature(less.axioms()).contains(&(Sort::Datatype, ":T"))
        };
        let premises = (0..self.premise.len())
            .map(|at| Question { premise: without(&self.premise, at), ..self.clone() });
        let claims = self.conclusion.as_deref().unwrap_or_default();
        let conclusions = (0..claims.len())
            .map(|at| Question { conclusion: Some(without(claims, at)), ..self.clone() });
        premises.chain(conclusions).filter(is_defined).collect()
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.premise.iter().try_for_each(|axiom| writeln!(f, "  {axiom}"))?;
        self.conclusion.iter().flatten().try_for_each(|claim| writeln!(f, "? {claim}"))
    }
}

impl Trial<'_> {
    pub(super) fn examine(&mut self, question: &Question) -> Result<(), Breach> {
        let Some(answer) = self.ask(question)? else { return Ok(()) };
        self.tally.count(match (answer.has_model, &question.conclusion) {
            (true, None) => "answer: sat",
            (false, None) => "answer: unsat",
            (true, Some(_)) => "answer: invalid",
            (false, Some(_)) => "answer: valid",
        });
        self.by_the_semantics(question, answer)?;
        self.by_enumeration(question, answer)?;
        self.in_other_syntaxes(question, answer)?;
        self.claim_by_claim(question, answer)?;
        self.in_compact_form(question, answer)
    }

    fn ask(&mut self, question: &Question) -> Result<Option<Answer>, Breach> {
        self.ask_texts(&plain(&question.premise), question.conclusion.as_deref().map(plain), false)
    }

    /// `None` if the solver does not know.
    fn ask_texts(
        &mut self,
        premise: &str,
        conclusion: Option<String>,
        is_compact: bool,
    ) -> Result<Option<Answer>, Breach> {
        let story = |what: &dyn fmt::Display| Breach {
            law: "law: an answer",
            detail: format!("{what}\n{premise}\n{}", conclusion.as_deref().unwrap_or_default()),
        };
        let mut options = owl::Options::default();
        (options.omit_texts, options.always_compact) = (true, is_compact);
        if let Some(text) = &conclusion {
            std::fs::write(self.file, text).map_err(|error| story(&error))?;
            options.entails = Some(self.file.to_owned());
        }
        let solve = || {
            let problem = owl::read_text(premise, None, &options)?.problem;
            let call = |options: &Options| cpdl_solver::solve(&problem, options);
            Ok::<_, owl::Error>(patience::within(self.patience, Options::default(), call))
        };
        let outcome = catch_unwind(AssertUnwindSafe(solve)).map_err(|_| story(&"a panic"))?;
        match outcome.map_err(|error| story(&error))? {
            Ok(solution) => {
                self.tally.count("verified certificates");
                let listed = solution.model().filter(|model| !model.is_folded());
                let has_model = matches!(
                    solution.answer(),
                    cpdl_solver::Answer::Sat | cpdl_solver::Answer::Invalid
                );
                Ok(Some(Answer { has_model, worlds: listed.map(|model| model.len()) }))
            }
            Err(Error::Unknown(_)) => {
                self.tally.count("answer: unknown");
                Ok(None)
            }
            Err(error) => Err(story(&error)),
        }
    }

    /// Counts a use of the law, if the other way has an answer, and fails if that differs.
    fn compare(
        &mut self,
        law: &'static str,
        answer: Answer,
        has_model: Option<bool>,
        other: impl fmt::Display,
    ) -> Result<(), Breach> {
        self.tally.add(law, has_model.is_some().into());
        if has_model != Some(!answer.has_model) {
            return Ok(());
        }
        let [own, others] =
            [answer.has_model, !answer.has_model].map(|has| if has { "a" } else { "no" });
        let detail =
            format!("{others} model or countermodel for\n{other}\nbut {own} such model for");
        Err(Breach { law, detail })
    }

    /// A small interpretation refutes "no model". If the solver has listed a model, the semantics
    /// must have one with no more individuals, and no more values of each kind, than it has worlds.
    fn by_the_semantics(&mut self, question: &Question, answer: Answer) -> Result<(), Breach> {
        let search = |size| has_model(&question.premise, question.conclusion.as_deref(), size);
        let found = match (search(SMALL), answer) {
            (Some(false) | None, Answer { has_model: true, worlds }) => {
                let worlds = worlds.filter(|&worlds| worlds <= MAX_WORLDS);
                let size = |individuals, spare_values| search(Size { individuals, spare_values });
                size(4, 3).filter(|&found| found).or_else(|| size(worlds?, worlds?))
            }
            (found, _) => found,
        };
        self.compare("law: the Direct Semantics", answer, found, "the Direct Semantics")
    }

    fn by_enumeration(&mut self, question: &Question, answer: Answer) -> Result<(), Breach> {
        let listed = question.map(|part| match part.arguments() {
            [Term::Name(_, base), _, _, _, _] if base == "xsd:integer" => {
                let facets = part.arguments()[1..].chunks(2);
                let fits =
                    |&value: &Datum| facets.clone().all(|pair| passes(value, &pair[0], &pair[1]));
                let members = (0..=GREATEST).map(Datum::Integer).filter(fits);
                apply("DataOneOf", Vec::from_iter(members.map(|one| Term::Literal(one, false))))
            }
            _ => part,
        });
        if listed == *question {
            return Ok(());
        }
        let other = self.ask(&listed)?.map(|one| one.has_model);
        self.compare("law: a range is its enumeration", answer, other, listed)
    }

    fn in_other_syntaxes(&mut self, question: &Question, answer: Answer) -> Result<(), Breach> {
        use Syntax::*;
        let mut rewrite = |axioms: &[Term]| {
            let syntax = [Functional, OwlXml, Turtle, Turtle, RdfXml][self.rng.usize(..5)];
            write(axioms, syntax, [0.0, 0.5, 1.0][self.rng.usize(..3)], &mut self.rng)
        };
        let (premise, conclusion) =
            (rewrite(&question.premise), question.conclusion.as_deref().map(rewrite));
        let both = format!("{premise}\n{}", conclusion.as_deref().unwrap_or_default());
        let other = self.ask_texts(&premise, conclusion, false)?.map(|one| one.has_model);
        self.compare("law: syntax, order and declarations", answer, other, both)
    }

    /// The assertions about the anonymous individual are one claim.
    fn claim_by_claim(&mut self, question: &Question, answer: Answer) -> Result<(), Breach> {
        let Some(claims) = question.conclusion.as_ref().filter(|all| all.len() > 1) else {
            return Ok(());
        };
        let (open, closed): (Vec<_>, Vec<_>) =
            claims.iter().cloned().partition(Term::has_anonymous);
        let mut some_fails = Some(false);
        for part in closed.chunks(1).chain((!open.is_empty()).then_some(&open[..])) {
            let alone = Question { conclusion: Some(part.to_vec()), ..question.clone() };
            match self.ask(&alone)? {
                Some(Answer { has_model: false, .. }) => {}
                Some(_) => some_fails = Some(true),
                None => some_fails = some_fails.filter(|&fails| fails),
            }
        }
        self.compare("law: a conclusion is its claims", answer, some_fails, "the claims one by one")
    }

    fn in_compact_form(&mut self, question: &Question, answer: Answer) -> Result<(), Breach> {
        let (premise, conclusion) = (plain(&question.premise), question.conclusion.as_deref());
        let conclusion = conclusion.map(plain);
        let has = |text: &String| COMPACTED.iter().any(|word| text.contains(word));
        if !has(&premise) && !conclusion.iter().any(has) {
            return Ok(());
        }
        let other = self.ask_texts(&premise, conclusion, true)?.map(|one| one.has_model);
        self.compare("law: the compact translation", answer, other, "the compact translation")
    }
}
