//! An explanation as text and as Markdown. Both are meant to follow a line with the answer.

use std::fmt::Write;

use cpdl_formats::certificate::Answer;

use super::abridge::{abridged, list};
use super::explanation::{Abbreviation, Blamed, Explanation, Inference, Step, Subject};
use super::invariant::Invariant;
use super::liveness::{self, Liveness};
use crate::show::{Diagram, code_span, counted};

const MAX_WORLDS: usize = 40;
const MAX_TRACE_ROWS: usize = 203;

impl Explanation {
    /// For a terminal.
    pub fn text(&self) -> String {
        if let Some(settling) = &self.settling {
            return liveness::tell_settling(settling, str::to_owned);
        }
        let mut text = self.invariants(str::to_owned, "  ");
        text.extend(self.liveness.as_ref().map(Liveness::text));
        if self.liveness.is_some() && self.subject == Subject::Problem {
            return text;
        }
        _ = writeln!(text, "\n{}", self.finding());
        if let Some(model) = &self.model {
            return format!("{text}\n{}", model.table(Some(rows(model))));
        }
        if self.steps.is_empty() && (self.subject == Subject::Problem || self.statements.is_empty())
        {
            return text;
        }
        text.push('\n');
        if self.subject == Subject::Circuit {
            return self.statements.iter().fold(text, |text, own| text + "  " + &own.text + "\n");
        }
        let places: Vec<_> = self.statements.iter().map(Blamed::place).collect();
        let width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0);
        for (place, statement) in places.iter().zip(&self.statements) {
            _ = writeln!(text, "  {place:width$}  {}", statement.text);
        }
        if self.steps.is_empty() {
            return text;
        }
        _ = writeln!(text, "\n{}\n", self.preface());
        for (step, number) in self.steps.iter().zip(1..) {
            let reason = self.reason(step, str::to_owned);
            _ = writeln!(text, "{number:3}. {}\n       {reason}", step.formula);
        }
        for (Abbreviation { name, formula }, position) in self.abbreviations.iter().zip(0..) {
            let start = if position == 0 { "\n  where" } else { "       " };
            _ = writeln!(text, "{start} {name} is {formula}");
        }
        format!(
            "{text}\n{}\n{}",
            self.conclusion(str::to_owned),
            self.others(|one| format!("  {}  {}", one.place(), one.text))
        )
    }

    /// As Markdown.
    pub fn markdown(&self) -> String {
        if let Some(settling) = &self.settling {
            return liveness::tell_settling(settling, code_span);
        }
        let mut text = self.invariants(code_span, "- ");
        text.extend(self.liveness.as_ref().map(Liveness::markdown));
        if self.liveness.is_some() && self.subject == Subject::Problem {
            return text;
        }
        _ = writeln!(text, "\n{}", self.finding());
        if let Some(model) = &self.model {
            return format!("{text}\n{}", model.markdown(Some(rows(model))));
        }
        if self.steps.is_empty() && (self.subject == Subject::Problem || self.statements.is_empty())
        {
            return text;
        }
        text.push('\n');
        for statement in &self.statements {
            let place = if self.subject == Subject::Circuit {
                String::new()
            } else {
                statement.place() + ": "
            };
            _ = writeln!(text, "- {place}{}", code_span(&statement.text));
        }
        if self.steps.is_empty() {
            return text;
        }
        _ = writeln!(text, "\n{}\n", self.preface());
        for (step, number) in self.steps.iter().zip(1..) {
            _ = writeln!(
                text,
                "{number}. {}, {}",
                code_span(&step.formula),
                self.reason(step, code_span)
            );
        }
        for (Abbreviation { name, formula }, position) in self.abbreviations.iter().zip(0..) {
            let start = if position == 0 { "\nwhere\n\n" } else { "" };
            _ = writeln!(text, "{start}- `{name}` is {}", code_span(formula));
        }
        let item = |one: &Blamed| format!("- {}: {}", one.place(), code_span(&one.text));
        format!("{text}\n{}\n{}", self.conclusion(code_span), self.others(item))
    }

    fn others(&self, item: fn(&Blamed) -> String) -> String {
        let mut text = String::new();
        for statements in &self.alternatives {
            text += "\nThese are enough too, and each is needed:\n\n";
            statements.iter().for_each(|statement| _ = writeln!(text, "{}", item(statement)));
        }
        text
    }

    fn invariants(&self, code: fn(&str) -> String, bullet: &str) -> String {
        let mut text = String::new();
        for (Invariant { clauses, gives, steps }, position) in self.invariants.iter().zip(0..) {
            let induction = if *steps > 1 {
                format!("Induction over {steps} steps")
            } else {
                "Induction on the steps".to_owned()
            };
            if clauses.is_empty() && self.subject != Subject::Problem {
                _ = writeln!(
                    text,
                    "\n{induction} shows {}, with no further invariant.",
                    code(gives)
                );
                continue;
            }
            let which = if position == 0 { "The invariant" } else { "Part of the way" };
            let (parts, gives) = (counted(clauses.len().max(1), "formula"), code(gives));
            _ = writeln!(text, "\n{which}, in {parts}:\n");
            let always = clauses.is_empty().then_some("true");
            for clause in clauses.iter().map(String::as_str).chain(always) {
                _ = writeln!(text, "{bullet}{}", code(clause));
            }
            _ = match self.subject {
                Subject::Problem => {
                    writeln!(text, "\nBy induction on the path, wherever it holds so does {gives}.")
                }
                _ => writeln!(text, "\n{induction} shows it together with {gives}."),
            };
        }
        text
    }

    fn conjecture(&self) -> Option<&Blamed> {
        self.statements.iter().find(|statement| statement.conjecture)
    }

    fn finding(&self) -> String {
        if let Some(model) = &self.model {
            if let (Some(trace), Answer::Invalid) = (&model.trace, self.answer) {
                return format!("A counterexample of {}:", counted(trace.steps.len(), "step"));
            }
            let worlds =
                counted(model.worlds.len(), if self.in_owl { "individual" } else { "world" });
            return match self.answer {
                Answer::Invalid => format!(
                    "A countermodel with {worlds}. The assumptions hold, but the claim fails at the root:"
                ),
                _ => format!("A model with {worlds}:"),
            };
        }
        let count = self.statements.len();
        if self.steps.is_empty() && self.subject == Subject::Problem {
            return "It holds at the start, so the claim follows.".to_owned();
        }
        match (self.subject, count) {
            (Subject::Model, 0) => return "The claim holds whatever the variables do.".to_owned(),
            (Subject::Circuit, 0) => return "The claim needs no assumption.".to_owned(),
            (Subject::BranchingModel, _) => {
                return "The answer can rest on which steps exist, so nothing is left out:"
                    .to_owned();
            }
            _ => {}
        }
        let noun = if self.subject == Subject::Circuit { "assumption" } else { "statement" };
        let share = format!("{count} of {}", counted(self.total_statements, noun));
        let verdict = match (self.answer, self.conjecture()) {
            _ if matches!(self.subject, Subject::Model | Subject::Circuit) => "The claim follows.",
            (Answer::Valid, Some(_)) => "The claim follows.",
            (Answer::Valid, None) => "The assumptions cannot hold, so anything follows.",
            _ => "The statements cannot all hold.",
        };
        let need = match (self.minimal, count == self.total_statements) {
            (true, true) if count == 1 => format!("There is one {noun}"),
            (true, true) => format!("All {count} {noun}s are needed"),
            (true, false) if count == 1 => format!("{share} is enough"),
            (true, false) => format!("{share} are enough, and each is needed"),
            (false, _) => format!("{share} will do; a limit left it open whether each is needed"),
        };
        format!("{verdict} {need}:")
    }

    fn preface(&self) -> String {
        let preface = if self.in_owl {
            "Why. Each of these follows from the axioms"
        } else {
            "Why. Each of these formulas holds at every world"
        };
        match self.omitted_steps {
            0 => format!("{preface}:"),
            count => format!("{preface} (after {}, left out):", counted(count, "earlier step")),
        }
    }

    fn reason(&self, step: &Step, code: fn(&str) -> String) -> String {
        let mut grounds: Vec<_> =
            step.statements.iter().map(|&i| self.statements[i].name(code)).collect();
        grounds.extend(step.steps.iter().map(|number| format!("step {number}")));
        grounds.extend(step.uses_omitted_steps.then(|| "earlier steps".to_owned()));
        let grounds = list(&grounds);
        let how = match &step.inference {
            Inference::Boolean if grounds.is_empty() => {
                "by the meaning of the operators".to_owned()
            }
            Inference::Boolean => return format!("from {grounds}"),
            Inference::Successor { program } if self.in_owl => {
                format!("by a look at one value of {}", code(program))
            }
            Inference::Successor { program } => {
                format!("by a look at one {}-successor", code(program))
            }
            Inference::Counting => "by counting".to_owned(),
            Inference::Induction => "by induction on the path".to_owned(),
            Inference::Inclusion if self.in_owl => "by the property hierarchy".to_owned(),
            Inference::Inclusion => "since each such path is an edge".to_owned(),
        };
        if grounds.is_empty() { how } else { format!("{how}, from {grounds}") }
    }

    fn conclusion(&self, code: fn(&str) -> String) -> String {
        let locals = self.statements.iter().filter(|statement| statement.local);
        let locals = list(&locals.map(|statement| statement.name(code)).collect::<Vec<_>>());
        match (self.conjecture(), locals.is_empty()) {
            (Some(_), true) => "The last step gives the claim.".to_owned(),
            (Some(_), false) => format!("With {locals}, the last step gives the claim."),
            (None, true) if self.in_owl => "So the ontology is inconsistent.".to_owned(),
            (None, true) => "So there can be no world at all.".to_owned(),
            (None, false) => format!("The last step contradicts {locals}."),
        }
    }
}

impl Blamed {
    fn name(&self, code: fn(&str) -> String) -> String {
        match (&self.label, self.line) {
            (Some(label), _) => code(&abridged(label)),
            (None, Some(_)) => self.place(),
            (None, None) => code_span(&self.text),
        }
    }
}

fn rows(model: &Diagram) -> usize {
    if model.trace.is_some() { MAX_TRACE_ROWS } else { MAX_WORLDS }
}
