//! Reads a file of LTL with past, as a system that has only inputs. `docs/ltl.md` has the syntax.

mod operator;
mod parse;

use crate::system::{Claim, Property, System, Temporal};
use crate::{ReadError, Stop, Warning};
pub(crate) use parse::looks_like;

/// The system, whose one property asks for a run that meets the file's formula.
pub(crate) fn read(text: &str, stop: &Stop) -> Result<(System, Vec<Warning>), ReadError> {
    let (mut system, mut warnings) = (System::new(), Vec::new());
    let denial = Temporal::try_new(|formula| {
        let requirements;
        (requirements, warnings) = parse::parse(text, &mut system, formula, stop)?;
        Ok::<_, ReadError>(formula.deny(requirements))
    })?;
    system.add_property(Property { asks_for_run: true, ..Property::new(Claim::Ltl(denial)) });
    Ok((system, warnings))
}
