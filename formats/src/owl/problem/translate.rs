//! Puts the statements of the axioms, the built-in vocabulary and the question together.

use std::sync::Arc;

use super::candidates::Candidates;
use super::export::{Asked, plain_size};
use super::form::Form;
use super::query::Query;
use super::render::{Renderer, render};
use super::translator::Translator;
use crate::owl::axioms::Axiom;
use crate::owl::error::Cause;
use crate::owl::terms::operator::Operator::{DLSafeRule, DatatypeDefinition, HasKey};
use crate::owl::terms::{Term, Terms};
use crate::problem::PlainForm;
use crate::{Atom, Constraint, Problem, Statement, Stop, Stopped, Warning};

/// Up to this many named individuals are all tried for each grounded variable of a rule.
const MAX_TRIED_INDIVIDUALS: usize = 256;
/// An export has the plain translation beside the compact one up to about this many atoms.
const MAX_EXPORTED_ATOMS: usize = 4_000_000;

/// A question whose names and files have been looked up.
pub(crate) enum Goal<'a> {
    None,
    Instance(Term),
    Conclusion(Vec<&'a Axiom>),
}

/// Which axioms are put into words.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Texts {
    All,
    /// The inclusions, which the reason for `unknown` may quote, and what has no line to cite.
    Few,
    /// As few, and the problem keeps the axioms for an export.
    ForExport,
}

impl Texts {
    /// Those of a problem that only a checker sees.
    pub(crate) fn unshown(self) -> Self {
        if self == Texts::All { Texts::Few } else { self }
    }
}

/// A statement, and the worlds that it is about.
enum Scoped {
    Individuals(Statement),
    /// It says by itself where it applies.
    Everything(Statement),
}

impl Scoped {
    fn statement(&self) -> &Statement {
        let (Scoped::Individuals(statement) | Scoped::Everything(statement)) = self;
        statement
    }
}

fn bare(axioms: &[&Axiom]) -> Vec<Term> {
    axioms.iter().map(|axiom| axiom.term).collect()
}

fn described(constraints: Vec<Constraint>, text: impl Into<String>) -> Statement {
    Statement { constraints, text: Some(text.into()), ..Statement::default() }
}

/// The problem of selected axioms and a question, and what had to be assumed for it.
pub(crate) fn translate(
    terms: &Terms,
    premise: &[&Axiom],
    goal: &Goal,
    form: Form,
    texts: Texts,
    stop: &Stop,
) -> Result<(Problem, Vec<Warning>), Cause> {
    let (mut problem, warnings, mark) = in_form(form, terms, premise, goal, texts, stop)?;
    if let Some(mark) = mark {
        let is_exported =
            texts == Texts::ForExport && plain_size(terms, &bare(premise)) <= MAX_EXPORTED_ATOMS;
        let owned = |all: &[&Axiom]| all.iter().map(|&axiom| axiom.clone()).collect::<Vec<_>>();
        let (terms, premise) = (terms.clone(), owned(premise));
        let (class, conclusion) = match goal {
            Goal::None => (None, None),
            &Goal::Instance(class) => (Some(class), None),
            Goal::Conclusion(axioms) => (None, Some(owned(axioms))),
        };
        let translate = move |stop: &Stop| {
            let claims = conclusion.as_ref().map(|all| Goal::Conclusion(all.iter().collect()));
            let goal = claims.or(class.map(Goal::Instance)).unwrap_or(Goal::None);
            let premise: Vec<_> = premise.iter().collect();
            Some(in_form(Form::Plain, &terms, &premise, &goal, texts.unshown(), stop).ok()?.0)
        };
        problem.plain_form = Some(PlainForm { mark, is_exported, translate: Arc::new(translate) });
    }
    Ok((problem, warnings))
}

/// The same, and the atom that marks it if it has become compact.
fn in_form(
    form: Form,
    terms: &Terms,
    premise: &[&Axiom],
    goal: &Goal,
    texts: Texts,
    stop: &Stop,
) -> Result<(Problem, Vec<Warning>, Option<Atom>), Cause> {
    let mut problem = Problem::new();
    let classes = terms.classes().count();
    problem.syntax_mut().reserve(classes, classes + premise.len() + premise.len() / 4);
    let mut translator = Translator::new(terms, problem.syntax_mut(), form, stop);
    translator.build.notes = (texts == Texts::ForExport).then(Vec::new);
    let statements = translator.statements(premise, goal, texts)?;
    let mark = (translator.form == Form::Compact).then(|| translator.build.auxiliary("_compact"));
    let axioms = (texts == Texts::ForExport).then(|| {
        let asked = match goal {
            Goal::None => Asked::Consistency,
            &Goal::Instance(class) => Asked::Instance(class),
            Goal::Conclusion(axioms) => Asked::Conclusion(bare(axioms)),
        };
        translator.export(&bare(premise), &asked)
    });
    let data_properties = translator.data.properties.iter().copied().collect();
    let inventions = std::mem::take(&mut translator.build.inventions);
    let warnings = translator.warnings();
    problem.fill(statements).expect("one conjecture, the problem's own ids, and no tests");
    problem.axioms = axioms;
    problem.set_data_properties(data_properties);
    problem.set_inventions(inventions);
    let unused =
        terms.individuals().filter(|(_, iri)| problem.syntax().find_nominal(iri).is_none());
    problem.set_unused_individuals(unused.map(|(_, iri)| iri.to_owned()).collect());
    Ok((problem, warnings, mark))
}

impl Translator<'_> {
    fn statements(
        &mut self,
        premise: &[&Axiom],
        goal: &Goal,
        texts: Texts,
    ) -> Result<Vec<Statement>, Cause> {
        let stopped = |stopped: Stopped| Cause::Input(stopped.into());
        let terms = self.terms;
        let has = |wanted| premise.iter().any(|axiom| terms.operator(axiom.term) == Some(wanted));
        let has_rules = has(DLSafeRule);
        let is_large = || terms.individuals().count() > MAX_TRIED_INDIVIDUALS;
        if (has_rules || has(HasKey))
            && (self.form == Form::Compact || (self.form == Form::Open && is_large()))
        {
            let claims = if let Goal::Conclusion(all) = goal { bare(all) } else { Vec::new() };
            self.candidates = Some(Candidates::new(terms, &bare(premise), &claims));
        }
        let asked = self.question(goal, has_rules);
        let (mut all, mut renderer) = (Vec::with_capacity(premise.len()), Renderer::default());
        for axiom in premise {
            all.push(self.statement(axiom, texts, &mut renderer).map_err(stopped)?);
        }
        self.ignore_declared_datatypes();
        if self.names.is_some() {
            let text = "rules and keys apply to the named individuals";
            all.push(Scoped::Everything(described(self.naming(), text)));
        }
        if !self.data.properties.is_empty() {
            let statements = all.iter().map(Scoped::statement).chain(&asked);
            let others: Vec<_> = statements.flat_map(|one| &one.constraints).copied().collect();
            let individuals = self.names.as_ref().map_or(0, |names| names.all.len());
            let map = self
                .data
                .meaning(&mut self.build, &others, individuals, &mut self.form)
                .map_err(Cause::TooLarge)?;
            if !map.is_empty() {
                let text = "datatypes and literals mean what OWL 2 says";
                all.push(Scoped::Everything(described(map, text)));
            }
        }
        let built_in = self.built_in_properties().into_iter();
        all.extend(built_in.map(|(text, meaning)| Scoped::Individuals(described(meaning, text))));
        all.extend(asked.map(Scoped::Individuals));
        self.keep_from_values(&mut all);
        Ok(all
            .into_iter()
            .map(|(Scoped::Individuals(one) | Scoped::Everything(one))| one)
            .collect())
    }

    /// Confines the statements on individuals to individuals, where that makes a difference.
    fn keep_from_values(&mut self, all: &mut Vec<Scoped>) {
        let on_individuals = all.iter().filter(|one| matches!(one, Scoped::Individuals(_)));
        let constraints = on_individuals.flat_map(|one| &one.statement().constraints).copied();
        let Some(is_too_strong) = self.too_strong_for_values(constraints) else { return };
        let (individual, meaning) = self.individual_atom();
        for scoped in all.iter_mut() {
            let Scoped::Individuals(statement) = scoped else { continue };
            for constraint in &mut statement.constraints {
                if !matches!(*constraint, Constraint::Global(f) if !is_too_strong[f.index()]) {
                    *constraint = self.relativize(*constraint, individual);
                }
            }
        }
        all.push(Scoped::Everything(described(meaning, "individuals are no data values")));
    }

    /// The statement of an axiom, with its text and its place.
    fn statement(
        &mut self,
        axiom: &Axiom,
        texts: Texts,
        renderer: &mut Renderer,
    ) -> Result<Scoped, Stopped> {
        self.stop.poll()?;
        let constraints = match Query::of_axiom(self.terms, axiom.term) {
            Some(query) => self.rule(&query.expect("it was selected"))?,
            None => self.assume(axiom.term),
        };
        let line = axiom.file.is_none().then_some(axiom.line);
        let is_inclusion = matches!(constraints[..], [Constraint::Inclusion(..), ..]);
        let text = (texts == Texts::All || is_inclusion || line.is_none()).then(|| {
            let text = renderer.render(self.terms, axiom.term);
            match &axiom.file {
                Some(file) => format!("{text} ({file}:{})", axiom.line),
                None => text.to_owned(),
            }
        });
        let statement = Statement { constraints, label: None, line, text };
        Ok(match self.terms.operator(axiom.term) {
            Some(DLSafeRule | HasKey | DatatypeDefinition) => Scoped::Everything(statement),
            _ => Scoped::Individuals(statement),
        })
    }

    fn question(&mut self, goal: &Goal, has_rules: bool) -> Option<Statement> {
        let terms = self.terms;
        match goal {
            Goal::None => None,
            &Goal::Instance(class) => {
                let text = format!("{} has an instance", render(terms, class));
                Some(described(vec![Constraint::Local(self.class(class))], text))
            }
            Goal::Conclusion(axioms) => {
                let axioms = bare(axioms);
                let text = match axioms[..] {
                    [] => "no logical axiom".to_owned(),
                    [only] => render(terms, only),
                    [first, ref rest @ ..] => {
                        format!("{}, and {} more", render(terms, first), rest.len())
                    }
                };
                Some(described(vec![Constraint::Prove(self.conjecture(&axioms, has_rules))], text))
            }
        }
    }

    fn warnings(self) -> Vec<Warning> {
        const SHOWN: usize = 8;
        let list = |all: Vec<Term>| {
            let names = all.iter().take(SHOWN).map(|&term| render(self.terms, term));
            let rest = (all.len() > SHOWN).then(|| format!("and {} more", all.len() - SHOWN));
            (!all.is_empty()).then(|| names.chain(rest).collect::<Vec<_>>().join(", "))
        };
        let foreign = list(self.foreign.unknown().into_iter().collect()).map(|names| {
            format!(
                "the OWL 2 datatype map lacks {names}, so nothing is assumed of such values, not \
                 even that two differ: unsat and entailments hold whatever they are, sat and \
                 non-entailments only if the actual values cause no clash"
            )
        });
        let repaired = list(self.repaired).map(|names| {
            format!(
                "a facet's literal has the wrong datatype, and was read in the right one: {names}"
            )
        });
        let warning = |message| Warning { message, file: None, line: None };
        foreign.into_iter().chain(repaired).map(warning).collect()
    }
}
