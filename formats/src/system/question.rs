//! One property of a system, as it is put to the solver and the checker.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Claim, Property, System, Temporal, ltl};
use crate::{Stop, Stopped};

/// Whether one property of a system holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The system, which all of its questions share.
    pub system: Arc<System>,
    /// The position of the property, from 0.
    pub position: usize,
    /// With a number, a safety property speaks only of that many first cycles.
    pub depth: Option<usize>,
    /// If the system is a product with a formula, the one that the user asked about.
    pub(crate) factor: Option<Arc<System>>,
}

impl Question {
    /// The question about the property at this position.
    ///
    /// # Panics
    /// If the system has no such property.
    pub fn new(system: Arc<System>, position: usize) -> Question {
        assert!(position < system.properties().len(), "the system has no such property");
        Question { system, position, depth: None, factor: None }
    }

    /// The property.
    pub fn property(&self) -> &Property {
        &self.system.properties()[self.position]
    }

    /// Whether the statements of its problem say all that it asks. Otherwise they hold only the
    /// netlist, and a model or a refutation of them is no answer.
    pub fn is_stated(&self) -> bool {
        match self.property().claim {
            Claim::Safety(_) => true,
            Claim::Justice(_) => self.depth.is_none(),
            _ => self.depth.is_none() && self.linear_formula().is_some(),
        }
    }

    /// The formula that the property claims of every fair run, if it is of that kind.
    pub fn linear_formula(&self) -> Option<Cow<'_, Temporal>> {
        match &self.property().claim {
            Claim::Ltl(formula) if formula.is_linear() => Some(Cow::Borrowed(formula)),
            Claim::Ctl(formula) => formula.without_quantifiers().map(Cow::Owned),
            _ => None,
        }
    }

    /// For a linear formula, the same question as a justice property of a larger system, in which
    /// the nodes of this one keep their numbers. Any other question stays as it is.
    pub fn product(&self, stop: &Stop) -> Result<Question, Stopped> {
        let Some(formula) = self.linear_formula() else { return Ok(self.clone()) };
        let product = ltl::product(System::clone(&self.system), self.position, &formula, stop)?;
        Ok(Question {
            system: Arc::new(product),
            factor: Some(self.system.clone()),
            ..self.clone()
        })
    }

    /// The question whose [product](Question::product) this is.
    pub fn as_asked(&self) -> Question {
        let system = self.factor.as_ref().unwrap_or(&self.system).clone();
        Question { system, factor: None, ..self.clone() }
    }
}
