//! The finite language of NuSMV 2.7, as `docs/smv.md` describes it.
//!
//! The text is parsed, and its modules are instantiated. The model is then evaluated twice: `survey`
//! checks it over all states of the declared types, and `encode` makes the system.

mod circuits;
mod encode;
mod evaluate;
mod expression;
mod failure;
mod gates;
mod graph;
mod instantiate;
mod lexer;
mod model;
mod operand;
mod operation;
mod parse;
mod parts;
mod scalars;
mod sets;
mod survey;
mod syntax;
mod temporal;
mod value;

pub use encode::Purpose;
pub use parts::{Part, Parts};

use rustc_hash::FxHashMap;

use crate::system::{Question, Signal, System};
use crate::{ReadError, ReadErrorKind, Stop, Warning};
use gates::Gates;

fn evaluate(
    text: &str,
    purpose: Purpose,
    gates: Gates,
    stop: &Stop,
) -> Result<(Gates, survey::Survey), ReadError> {
    let source = lexer::Source::new(text);
    let modules = parse::parse(&source, stop)?;
    let mut model = instantiate::instantiate(&source, &modules, stop)?;
    if purpose == Purpose::Deadlock {
        model.specifications.clear();
    }
    let survey = survey::survey(&source, &model, stop)?;
    Ok((encode::encode(&source, &model, &survey, purpose, gates, stop)?, survey))
}

/// Reads the model of a question again, and gives the lines of its export, with the line of each signal
/// of the claim. There are none unless it is a model in SMV.
#[doc(hidden)]
pub fn flat_model(question: &Question) -> (String, FxHashMap<Signal, Signal>) {
    let system = &question.system;
    let Some(text) = &system.text else { return Default::default() };
    let is_specified = system.properties().iter().any(|own| own.specification.is_some());
    let purpose = if is_specified { Purpose::Specifications } else { Purpose::Deadlock };
    let gates = Gates { graph: Some(Default::default()), ..Gates::default() };
    let is_same = |own: &System| {
        (own.nodes(), own.constraints(), own.fairness())
            == (system.nodes(), system.constraints(), system.fairness())
    };
    let again = evaluate(text, purpose, gates, &Stop::default()).ok();
    let graph = again.and_then(|(gates, _)| gates.graph.filter(|_| is_same(&gates.bits.system)));
    let flat = graph.ok_or("been changed since it was read").and_then(|mut graph| {
        let signals = question.property().claim.signals().into_iter();
        let lines = signals.map(|signal| (signal, graph.signal(signal))).collect();
        Ok((graph.text()?, lines))
    });
    flat.unwrap_or_else(|what| (format!("uncovered {what}\n"), FxHashMap::default()))
}

pub fn read(
    text: &str,
    purpose: Purpose,
    stop: &Stop,
) -> Result<(System, Vec<Warning>), ReadError> {
    let (gates, survey) = evaluate(text, purpose, Gates::default(), stop)?;
    let mut system = gates.bits.system;
    if system.properties().is_empty() {
        let error =
            ReadError::new(ReadErrorKind::Syntax, "the model has no specification to check");
        return Err(error.with_help(
            "add `INVARSPEC`, `LTLSPEC` or `SPEC`, or ask with `--deadlock`".to_owned(),
        ));
    }
    system.hazards = survey.hazards.map(std::sync::Arc::new);
    system.text = Some(text.into());
    Ok((system, survey.warnings))
}

/// Whether the text starts with `MODULE`, a name and a further section or a bracket.
pub fn looks_like(text: &str) -> bool {
    let source = lexer::Source::new(text);
    let starts_module = || {
        let mut cursor = lexer::Cursor::new(&source)?;
        cursor.expect("MODULE").and_then(|()| cursor.name())?;
        Ok::<_, ReadError>(cursor.is_at_section() || cursor.next.text == "(")
    };
    starts_module().unwrap_or(false)
}
