//! The finite language of NuSMV 2.7, as `docs/smv.md` describes it.
//!
//! The text is parsed, and its modules are instantiated. The model is then evaluated twice: `survey`
//! checks it over all states of the declared types, and `encode` makes the system.

mod encode;
mod evaluate;
mod expression;
mod failure;
mod gates;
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

use crate::system::{Question, System};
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

/// Reads the model of a question again, and lists its operators on words and integers as an export
/// does. There are none unless it is a model in SMV.
pub fn listed_operators(question: &Question) -> Vec<String> {
    let system = &question.system;
    let is_specified = system.properties().iter().any(|own| own.specification.is_some());
    let purpose = if is_specified { Purpose::Specifications } else { Purpose::Deadlock };
    let gates = Gates { listed: Some(Default::default()), ..Gates::default() };
    // The text was read before, so this does not fail.
    let again = |text| evaluate(text, purpose, gates, &Stop::default()).ok()?.0.listed;
    system.text.as_deref().and_then(again).into_iter().flatten().collect()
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
