//! Makes an instance of `main`, and of every module that it uses.

mod assignments;
mod variables;

use rustc_hash::FxHashSet;

use super::evaluate::Evaluator;
use super::lexer::Source;
use super::model::{Assignment, MAIN, Meaning, Model, Name, NameId, Placed, Scoped};
use super::parse::{Modules, infinite_type};
use super::syntax::{Body, Content, Declaration, Expression, Key};
use crate::input::error::{printable, suggest};
use crate::{ReadError, Stop};

const MAX_DEPTH: usize = 128;
const MAX_INSTANCES: usize = 1 << 17;
/// Names and statements, in all instances together.
const MAX_PARTS: usize = 1 << 21;

/// The instance in which something is declared, and the process that it belongs to.
#[derive(Clone, Copy)]
struct Home {
    scope: NameId,
    process: usize,
}

struct Builder<'a> {
    source: &'a Source<'a>,
    modules: &'a Modules<'a>,
    model: Model<'a>,
    /// For the constants in types and indices.
    evaluator: Evaluator<'a>,
    /// The modules that are being instantiated, from `main` on.
    open: Vec<&'a str>,
    /// What may refer to names that are declared later.
    postponed: Vec<(&'a Declaration<'a>, Home)>,
    instances: usize,
    parts: usize,
    bits: usize,
}

pub fn instantiate<'a>(
    source: &'a Source<'a>,
    modules: &'a Modules<'a>,
    stop: &'a Stop,
) -> Result<Model<'a>, ReadError> {
    let main = Name { parent: MAIN, key: Key::Name("main"), meaning: Meaning::Instance, offset: 0 };
    let model = Model { names: vec![main], processes: vec![MAIN], ..Model::default() };
    let (evaluator, open, postponed) = (Evaluator::open(source, stop), Vec::new(), Vec::new());
    let mut builder = Builder {
        source,
        modules,
        model,
        evaluator,
        open,
        postponed,
        instances: 0,
        parts: 0,
        bits: 0,
    };
    builder.module("main", &[], MAIN, Home { scope: MAIN, process: 0 }, 0)?;
    builder.schedule()?;
    builder.finish()
}

fn is_define(declaration: &&Declaration) -> bool {
    matches!(declaration.content, Content::Define { .. })
}

impl<'a> Builder<'a> {
    fn count_parts(&mut self, more: usize, offset: usize) -> Result<(), ReadError> {
        self.parts = self.parts.saturating_add(more);
        if self.parts > MAX_PARTS {
            let message =
                format!("the model is past the limit of {MAX_PARTS} names and statements");
            return Err(self.source.too_large(offset, message));
        }
        self.evaluator.spend(0, offset)
    }

    /// Adds a module's declarations to an instance. The arguments use the caller's names.
    fn module(
        &mut self,
        name: &'a str,
        arguments: &'a [Expression<'a>],
        caller: NameId,
        home: Home,
        offset: usize,
    ) -> Result<(), ReadError> {
        let (source, shown) = (self.source, || name.chars().map(printable).collect::<String>());
        let Some(module) = self.modules.get(name) else {
            let help = suggest(name, self.modules.keys().copied().chain(["boolean"]));
            let missing = || {
                source.error(offset, format!("there is no module `{}`", shown())).with_help(help)
            };
            return Err(infinite_type(source, name, offset).unwrap_or_else(missing));
        };
        if module.parameters.len() != arguments.len() {
            let (wanted, given) = (module.parameters.len(), arguments.len());
            return Err(source.error(
                offset,
                format!("the number of parameters of `{}` is {wanted}, not {given}", shown()),
            ));
        }
        if self.open.contains(&name) {
            return Err(source.error(offset, format!("the module `{}` contains itself", shown())));
        }
        self.instances += 1;
        if self.open.len() == MAX_DEPTH || self.instances > MAX_INSTANCES {
            let message = format!(
                "the model is past the limit of {MAX_INSTANCES} instances, nested {MAX_DEPTH} deep"
            );
            return Err(source.too_large(offset, message));
        }
        self.count_parts(module.declarations.len(), offset)?;
        self.open.push(name);
        for (&(name, offset), expression) in module.parameters.iter().zip(arguments) {
            self.declare(
                home.scope,
                &[Key::Name(name)],
                Meaning::Parameter(Scoped { expression, scope: caller }),
                offset,
            )?;
        }
        // A type may use a definition that comes after it.
        let declarations = module.declarations.iter();
        for declaration in
            declarations.clone().filter(is_define).chain(declarations.filter(|own| !is_define(own)))
        {
            self.declaration(declaration, home)?;
        }
        self.open.pop();
        Ok(())
    }

    fn declaration(
        &mut self,
        declaration: &'a Declaration<'a>,
        home: Home,
    ) -> Result<(), ReadError> {
        let (offset, scope) = (declaration.offset, home.scope);
        match &declaration.content {
            Content::Variable { name, class, dimensions, kind } => {
                self.variables(scope, name, *class, dimensions, kind, offset)?
            }
            Content::Instance { name, module, arguments, is_process } => {
                let instance = self.declare(scope, name, Meaning::Instance, offset)?;
                let process = if *is_process { self.model.processes.len() } else { home.process };
                self.model.processes.extend(is_process.then_some(instance));
                self.module(module, arguments, scope, Home { scope: instance, process }, offset)?;
            }
            Content::Isa(module) => self.module(module, &[], scope, home, offset)?,
            Content::Define { name, body } if self.parameter_in(scope, name).is_none() => {
                self.define(scope, name, body, scope, offset)?
            }
            Content::Define { .. } | Content::Assignment { .. } | Content::Specification(_) => {
                self.postponed.push((declaration, home))
            }
            Content::Constants(symbols) => {
                self.count_parts(symbols.len() / 8, offset)?;
                self.model.symbols.extend(symbols.iter().cloned());
            }
            Content::Constraint(section, expression) => self.model.constraints.push(Placed {
                content: (*section, expression),
                scope,
                offset,
            }),
            Content::Compassion(content) => {
                self.model.compassion.push(Placed { content, scope, offset })
            }
        }
        Ok(())
    }

    fn declare(
        &mut self,
        scope: NameId,
        keys: &[Key<'a>],
        meaning: Meaning<'a>,
        offset: usize,
    ) -> Result<NameId, ReadError> {
        let mut name = scope;
        for &key in keys {
            if matches!(self.model.meaning(name), Meaning::Parameter(_)) {
                return Err(self
                    .source
                    .error(offset, "only a definition can be declared through a parameter"));
            }
            let (parent, new) = (name, NameId(self.model.names.len()));
            name = *self.model.children.entry((parent, key)).or_insert(new);
            if name == new {
                self.model.names.push(Name { parent, key, meaning: Meaning::Prefix, offset });
            }
        }
        self.count_parts(keys.len(), offset)?;
        if !matches!(self.model.meaning(name), Meaning::Prefix) {
            let (earlier, name) = (self.model.names[name.0].offset, self.model.full_name(name));
            let line = self.source.line(earlier.min(offset));
            return Err(self.source.error(
                earlier.max(offset),
                format!("`{name}` is declared already, on line {line}"),
            ));
        }
        let own = &mut self.model.names[name.0];
        (own.meaning, own.offset) = (meaning, offset);
        Ok(name)
    }

    /// The argument of the parameter that a dotted name starts with, as in `DEFINE left.ack := ...`.
    fn parameter_in(&self, scope: NameId, name: &[Key<'a>]) -> Option<Scoped<'a>> {
        match self.model.meaning(self.model.child(scope, name[0]).filter(|_| name.len() > 1)?) {
            Meaning::Parameter(argument) => Some(argument),
            _ => None,
        }
    }

    fn define(
        &mut self,
        owner: NameId,
        name: &[Key<'a>],
        body: &'a Body<'a>,
        scope: NameId,
        offset: usize,
    ) -> Result<(), ReadError> {
        match body {
            Body::Expression(expression) => self
                .declare(owner, name, Meaning::Define(Scoped { expression, scope }), offset)
                .map(drop),
            Body::Array(elements) => {
                let array = self.declare(
                    owner,
                    name,
                    Meaning::Array(0, elements.len() as i64 - 1),
                    offset,
                )?;
                elements.iter().zip(0..).try_for_each(|(body, index)| {
                    self.define(array, &[Key::Index(index)], body, scope, offset)
                })
            }
        }
    }

    fn instance(&mut self, scoped: Scoped<'a>) -> Result<NameId, ReadError> {
        let place = self.evaluator.place(&self.model, scoped)?;
        let instance = place.filter(|&name| {
            matches!(self.model.meaning(name), Meaning::Instance | Meaning::Prefix)
        });
        instance.ok_or_else(|| {
            self.source.error(scoped.expression.offset, "expected an instance of a module")
        })
    }

    fn finish(mut self) -> Result<Model<'a>, ReadError> {
        let (defines, rest): (Vec<_>, _) =
            std::mem::take(&mut self.postponed).into_iter().partition(|(own, _)| is_define(own));
        let mut assigned = FxHashSet::default();
        for (declaration, Home { scope, process }) in defines.into_iter().chain(rest) {
            let offset = declaration.offset;
            match &declaration.content {
                Content::Define { name, body } => {
                    let Some(argument) = self.parameter_in(scope, name) else { continue };
                    let owner = self.instance(argument)?;
                    self.define(owner, &name[1..], body, scope, offset)?;
                }
                Content::Specification(content) => {
                    let context = content
                        .context
                        .as_ref()
                        .map(|expression| self.instance(Scoped { expression, scope }));
                    self.model.specifications.push(Placed {
                        content,
                        scope: context.unwrap_or(Ok(scope))?,
                        offset,
                    });
                }
                Content::Assignment { moment, target, value } => {
                    for (variable, elements) in
                        self.targets(Scoped { expression: target, scope })?
                    {
                        let value = Scoped { expression: value, scope };
                        self.assign(
                            Assignment {
                                variable,
                                moment: *moment,
                                process,
                                value,
                                elements,
                                offset,
                            },
                            &mut assigned,
                        )?;
                    }
                }
                _ => {}
            }
        }
        let Model { variables, assignments, specifications, .. } = &mut self.model;
        variables
            .iter_mut()
            .for_each(|variable| variable.next.sort_by_key(|&own| assignments[own].process));
        specifications.sort_by_key(|specification| specification.content.logic);
        Ok(self.model)
    }
}
