//! Declares variables, with their types.

use super::Builder;
use crate::ReadError;
use crate::smv::model::{MAIN, Meaning, NameId, Scoped, Variable};
use crate::smv::syntax::{Class, Expression, Key, Type};
use crate::smv::value::{Constant, Domain};

const MAX_BITS: usize = 1 << 21;

impl<'a> Builder<'a> {
    fn range(
        &mut self,
        ends: &'a [Expression<'a>; 2],
        scope: NameId,
    ) -> Result<(i64, i64), ReadError> {
        let mut end =
            |expression| self.evaluator.constant(&self.model, Scoped { expression, scope });
        let (low, high) = (end(&ends[0])?, end(&ends[1])?);
        if high < low {
            return Err(self
                .source
                .error(ends[0].offset, format!("the range {low}..{high} is empty")));
        }
        Ok((low, high))
    }

    fn domain(
        &mut self,
        kind: &'a Type<'a>,
        scope: NameId,
        offset: usize,
    ) -> Result<Domain, ReadError> {
        Ok(match kind {
            Type::Boolean => Domain::Boolean,
            Type::Range(ends) => {
                self.range(ends, scope).map(|(low, high)| Domain::Range(low, high))?
            }
            Type::Word { width: expression, is_signed } => {
                let width = self.evaluator.constant(&self.model, Scoped { expression, scope })?;
                Domain::Word {
                    width: self.evaluator.at(expression.offset).width(width)?,
                    is_signed: *is_signed,
                }
            }
            Type::Enumeration { numbers, symbols } => self.enumeration(numbers, symbols, offset)?,
        })
    }

    fn enumeration(
        &mut self,
        numbers: &[i64],
        symbols: &[String],
        offset: usize,
    ) -> Result<Domain, ReadError> {
        self.evaluator.spend(16 * (numbers.len() + symbols.len()), offset)?;
        let symbols = symbols
            .iter()
            .map(|symbol| Constant::Symbol(self.model.symbols.insert_full(symbol.clone()).0));
        let mut constants: Vec<_> =
            numbers.iter().copied().map(Constant::Number).chain(symbols).collect();
        constants.sort_unstable();
        if constants.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(self.source.error(offset, "this enumeration has a value twice"));
        }
        Ok(match (constants[0], constants[constants.len() - 1]) {
            (Constant::Number(low), Constant::Number(high))
                if high - low < constants.len() as i64 =>
            {
                Domain::Range(low, high)
            }
            _ => Domain::Enumeration(constants.into()),
        })
    }

    /// Declares a variable, or an array of them.
    pub(super) fn variables(
        &mut self,
        scope: NameId,
        name: &[Key<'a>],
        class: Class,
        dimensions: &'a [[Expression<'a>; 2]],
        kind: &'a Type<'a>,
        offset: usize,
    ) -> Result<(), ReadError> {
        let bounds =
            dimensions.iter().map(|ends| self.range(ends, scope)).collect::<Result<Vec<_>, _>>()?;
        let domain = self.domain(kind, scope, offset)?;
        let lengths = bounds.iter().map(|(low, high)| {
            usize::try_from(high.abs_diff(*low)).unwrap_or(usize::MAX).saturating_add(1)
        });
        self.bits =
            self.bits.saturating_add(lengths.fold(domain.width().max(1), usize::saturating_mul));
        if self.bits > MAX_BITS {
            return Err(self.source.too_large(
                offset,
                format!("the variables are past the limit of {MAX_BITS} bits"),
            ));
        }
        let mut level = vec![(scope, name.to_vec())];
        for (low, high) in bounds {
            for (parent, keys) in std::mem::take(&mut level) {
                let array = self.declare(parent, &keys, Meaning::Array(low, high), offset)?;
                level.extend((low..=high).map(|index| (array, vec![Key::Index(index)])));
            }
        }
        level.iter().try_for_each(|(parent, keys)| {
            self.variable(*parent, keys, class, domain.clone(), offset)
        })
    }

    fn variable(
        &mut self,
        parent: NameId,
        keys: &[Key<'a>],
        class: Class,
        domain: Domain,
        offset: usize,
    ) -> Result<(), ReadError> {
        let name =
            self.declare(parent, keys, Meaning::Variable(self.model.variables.len()), offset)?;
        self.model.variables.push(Variable {
            name,
            class,
            domain,
            init: None,
            always: None,
            next: Vec::new(),
        });
        Ok(())
    }

    /// Declares `running` and the input that selects a process.
    pub(super) fn schedule(&mut self) -> Result<(), ReadError> {
        let processes = self.model.processes.clone();
        let Some(second) = processes.get(1) else { return Ok(()) };
        let offset = self.model.names[second.0].offset;
        for (position, &process) in processes.iter().enumerate() {
            self.declare(process, &[Key::Name("running")], Meaning::Running(position), offset)?;
        }
        let names: Vec<_> =
            processes.iter().map(|&process| self.model.full_name(process)).collect();
        let domain = self.enumeration(&[], &names, offset)?;
        self.model.selector = Some(self.model.variables.len());
        self.variable(MAIN, &[Key::Name("_process_selector_")], Class::Input, domain, offset)
    }
}
