//! A model with only some of its statements, to find those that a specification rests on.

use super::encode::{Purpose, encode};
use super::lexer::{Kind, SECTIONS, Source};
use super::model::Model;
use super::survey::{Survey, survey};
use super::syntax::Moment;
use super::{instantiate, parse};
use crate::system::{Claim, Property, Question};
use crate::{ReadError, Stop};

/// About the most bytes of a statement that are shown.
const MAX_TEXT: usize = 80;

/// A statement that limits what a model can do, in one instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The left side of an assignment, or the keyword of a constraint with its instance.
    pub label: String,
    /// The line that it starts on.
    pub line: usize,
    /// Its text, or the start of a long one.
    pub text: String,
}

#[derive(Clone, Copy)]
enum Statement {
    /// The `next` assignments of all processes to a variable are one part. To leave out only some would
    /// freeze the variable while those run, and not free it.
    Assignment(usize, Moment),
    Constraint(usize),
    Compassion(usize),
}

/// The assignments, constraints and fairness conditions of the model that a question is about.
pub struct Parts<'a> {
    question: &'a Question,
    source: &'a Source<'a>,
    model: Model<'a>,
    survey: Survey,
    /// In the order of the text, each with its place there.
    statements: Vec<(usize, Statement)>,
}

impl Parts<'_> {
    /// Reads the model again, and lends its parts. There are none unless the question is a
    /// specification of a model in SMV, or asks about its deadlocks.
    pub fn of<T>(question: &Question, work: impl FnOnce(&Parts) -> T) -> Option<T> {
        let stop = &Stop::default();
        let Property { specification, claim, .. } = question.property();
        let is_own = specification.is_some() || matches!(claim, Claim::Ctl(_));
        let text = question.system.text.as_deref().filter(|_| is_own);
        let source = &Source::new(text?);
        // The text was read before, so none of this fails.
        let modules = parse::parse(source, stop).ok()?;
        let model = instantiate::instantiate(source, &modules, stop).ok()?;
        let mut statements = Vec::new();
        for (position, variable) in model.variables.iter().enumerate() {
            let assignments = [variable.init, variable.always, variable.next.first().copied()];
            let assignments = assignments.into_iter().flatten().map(|own| &model.assignments[own]);
            statements.extend(
                assignments.map(|own| (own.offset, Statement::Assignment(position, own.moment))),
            );
        }
        statements.extend(
            model
                .constraints
                .iter()
                .zip(0..)
                .map(|(own, at)| (own.offset, Statement::Constraint(at))),
        );
        statements.extend(
            model
                .compassion
                .iter()
                .zip(0..)
                .map(|(own, at)| (own.offset, Statement::Compassion(at))),
        );
        statements.sort_by_key(|&(offset, _)| offset);
        let survey = survey(source, &model, stop).ok()?;
        Some(work(&Parts { question, source, model, survey, statements }))
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.statements.len()
    }

    /// The part at a position.
    pub fn get(&self, position: usize) -> Part {
        let (model, (offset, statement)) = (&self.model, self.statements[position]);
        let label = match statement {
            Statement::Assignment(variable, moment) => model.target(variable, moment),
            Statement::Constraint(own) => model
                .in_scope(model.constraints[own].content.0.keyword(), model.constraints[own].scope),
            Statement::Compassion(own) => model.in_scope("COMPASSION", model.compassion[own].scope),
        };
        Part { label, line: self.source.line(offset), text: self.words(offset) }
    }

    /// The start of the statement at an offset, on one line and without comments.
    fn words(&self, start: usize) -> String {
        let (mut words, mut end, mut open_cases) = (String::new(), start, 0);
        while let Ok(token) = self.source.token(end) {
            if token.kind == Kind::End || end > start && SECTIONS.contains(&token.text) {
                break;
            } else if words.len() > MAX_TEXT {
                return words + " ...";
            }
            words.extend((token.offset > end).then_some(' '));
            words += token.text;
            end = token.offset + token.text.len();
            open_cases += i32::from(token.text == "case") - i32::from(token.text == "esac");
            if token.text == ";" && open_cases == 0 {
                break;
            }
        }
        words
    }

    /// The same question about a model that has only the parts at these positions, which are in order.
    /// The question must be a specification.
    pub fn question(&self, kept: &[usize], stop: &Stop) -> Result<Question, ReadError> {
        let mut model =
            Model { constraints: Vec::new(), compassion: Vec::new(), ..self.model.clone() };
        for (position, &(_, statement)) in self.statements.iter().enumerate() {
            match (statement, kept.binary_search(&position).is_ok()) {
                (Statement::Assignment(own, Moment::Init), false) => {
                    model.variables[own].init = None
                }
                (Statement::Assignment(own, Moment::Always), false) => {
                    model.variables[own].always = None
                }
                (Statement::Assignment(own, Moment::Next), false) => {
                    model.variables[own].next.clear()
                }
                (Statement::Constraint(own), true) => {
                    model.constraints.push(self.model.constraints[own].clone())
                }
                (Statement::Compassion(own), true) => {
                    model.compassion.push(self.model.compassion[own].clone())
                }
                _ => {}
            }
        }
        let (purpose, gates) = (Purpose::Specifications, Default::default());
        let system = encode(self.source, &model, &self.survey, purpose, gates, stop)?.bits.system;
        let mut question = Question::new(
            system.into(),
            self.question.property().specification.unwrap_or_default(),
        );
        question.depth = self.question.depth;
        Ok(question)
    }
}
