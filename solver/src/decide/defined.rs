//! Refuses a model in which an expression can have no value, as NuSMV does.

use cpdl_formats::system::System;

use crate::run::limits::Budget;
use crate::symbolic::hazards::Occurrence;
use crate::{Error, IllDefined, Limits};

/// Fails with [`Error::IllDefined`] if one of a system's [hazards](System::hazards) can occur, in the
/// model or in the properties at these positions. [`solve`](crate::solve) asks this by itself.
///
/// ```
/// let text = b"MODULE main VAR n : 0..3; ASSIGN next(n) := n + 1; INVARSPEC n < 4";
/// let entries = cpdl_formats::read_bytes("counter.smv", text, &Default::default())?;
/// let system = &entries[0].problem.question().unwrap().system;
/// let error = cpdl_solver::check_defined(system, &[0], &Default::default()).unwrap_err();
/// assert!(error.to_string().ends_with("outside its type, for example where n = 3"));
/// # Ok::<(), cpdl_formats::ReadError>(())
/// ```
pub fn check_defined(system: &System, asked: &[usize], limits: &Limits) -> Result<(), Error> {
    let (Some(hazards), mut budget) = (system.hazards(), Budget::new(limits)) else {
        return Ok(());
    };
    for hazard in system.hazards_for(asked).filter(|hazard| !hazard.is_excluded()) {
        let Some(found) = Occurrence::find(&hazards.circuit, hazard.signal, &mut budget)? else {
            hazard.exclude();
            continue;
        };
        let variables = hazards.circuit.variables().iter();
        let involved = variables.filter(|own| own.bits.iter().any(|&bit| found.depends_on(bit)));
        let state = involved.map(|own| {
            let bits: Vec<_> = own.bits.iter().map(|&bit| found.value(bit)).collect();
            (own.name.clone(), crate::show::as_in_smv(&own.kind, &bits))
        });
        let (line, cause) = (hazard.line, hazard.cause.clone());
        return Err(Error::IllDefined(Box::new(IllDefined {
            line,
            cause,
            state: state.collect(),
        })));
    }
    Ok(())
}
