//! Parses modules and their declarations.

use indexmap::IndexMap;

use super::expression::{self, Setting};
use super::lexer::{Cursor, Kind, SECTIONS, Source, Token};
use super::syntax::{Body, Class, Content, Declaration, Expression, Key, Logic, Module, Moment};
use super::syntax::{Section, Specification, Type};
use crate::input::error::suggest;
use crate::{ReadError, Stop};

const MAX_DIMENSIONS: usize = 64;

pub type Modules<'a> = IndexMap<&'a str, Module<'a>>;

pub fn parse<'a>(source: &'a Source<'a>, stop: &Stop) -> Result<Modules<'a>, ReadError> {
    let (mut cursor, mut modules) = (Cursor::new(source)?, Modules::new());
    while modules.is_empty() || cursor.next.kind != Kind::End {
        cursor.expect("MODULE")?;
        let (offset, name) = (cursor.next.offset, cursor.name()?);
        let parameters = arguments(&mut cursor, |cursor| {
            let offset = cursor.next.offset;
            Ok((cursor.name()?, offset))
        })?;
        let mut declarations = Vec::new();
        while cursor.next.kind != Kind::End && cursor.next.text != "MODULE" {
            section(&mut cursor, &mut declarations, stop)?;
        }
        if modules.insert(name, Module { parameters, declarations }).is_some() {
            return Err(source.error(offset, "a module of this name is declared already"));
        }
    }
    Ok(modules)
}

fn separated<'a, T>(
    cursor: &mut Cursor<'a>,
    closer: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Result<T, ReadError>,
) -> Result<Vec<T>, ReadError> {
    let mut items = vec![item(cursor)?];
    while cursor.accept(",")? {
        items.push(item(cursor)?);
    }
    cursor.expect(closer).map(|()| items)
}

/// A list in round brackets, which may be empty or absent.
fn arguments<'a, T>(
    cursor: &mut Cursor<'a>,
    item: impl FnMut(&mut Cursor<'a>) -> Result<T, ReadError>,
) -> Result<Vec<T>, ReadError> {
    let has_some = cursor.accept("(")? && !cursor.accept(")")?;
    if has_some { separated(cursor, ")", item) } else { Ok(Vec::new()) }
}

fn plain<'a>(cursor: &mut Cursor<'a>) -> Result<Expression<'a>, ReadError> {
    expression::parse(cursor, Setting::Plain)
}

fn section<'a>(
    cursor: &mut Cursor<'a>,
    declarations: &mut Vec<Declaration<'a>>,
    stop: &Stop,
) -> Result<(), ReadError> {
    if !cursor.is_at_section() {
        let error = cursor.unexpected("a keyword such as `VAR`, `ASSIGN` or `SPEC`");
        return Err(error.with_help(suggest(cursor.next.text, SECTIONS)));
    }
    let keyword = cursor.take()?;
    let item = |cursor: &mut Cursor<'a>| match keyword.text {
        "VAR" => variable(cursor, Class::State),
        "IVAR" => variable(cursor, Class::Input),
        "FROZENVAR" => variable(cursor, Class::Frozen),
        "ASSIGN" => assignment(cursor),
        _ => define(cursor),
    };
    match keyword.text {
        "VAR" | "IVAR" | "FROZENVAR" | "ASSIGN" | "DEFINE" | "MDEFINE" => {}
        "TRANS" => {
            // As in NuSMV, each conjunct is a constraint of its own, and guards no other.
            let conjuncts = plain(cursor)?.conjuncts().into_iter();
            declarations.extend(conjuncts.map(|conjunct| Declaration {
                offset: conjunct.offset,
                content: Content::Constraint(Section::Trans, conjunct),
            }));
            return cursor.accept(";").map(drop);
        }
        _ => {
            declarations
                .push(Declaration { content: statement(cursor, keyword)?, offset: keyword.offset });
            return Ok(stop.poll()?);
        }
    }
    while !cursor.is_at_section() {
        stop.poll()?;
        let Token { text, offset, .. } = cursor.next;
        // A misspelt keyword reads as the start of one more item.
        let is_capital = text.len() > 2 && text.bytes().all(|byte| byte.is_ascii_uppercase());
        let help = || suggest(text, SECTIONS).filter(|_| is_capital);
        declarations.push(Declaration {
            content: item(cursor).map_err(|error| error.with_help(help()))?,
            offset,
        });
        cursor.expect(";")?;
    }
    Ok(())
}

/// A section that holds one thing.
fn statement<'a>(cursor: &mut Cursor<'a>, keyword: Token) -> Result<Content<'a>, ReadError> {
    let content = match keyword.text {
        "ISA" => return Ok(Content::Isa(cursor.name()?)),
        "CONSTANTS" if cursor.accept(";")? => return Ok(Content::Constants(Vec::new())),
        "CONSTANTS" => return Ok(Content::Constants(separated(cursor, ";", symbol)?)),
        "INIT" => Content::Constraint(Section::Init, plain(cursor)?),
        "INVAR" => Content::Constraint(Section::Invar, plain(cursor)?),
        "FAIRNESS" | "JUSTICE" => Content::Constraint(Section::Justice, plain(cursor)?),
        "COMPASSION" => {
            cursor.expect("(")?;
            let (request, (), grant) = (plain(cursor)?, cursor.expect(",")?, plain(cursor)?);
            cursor.expect(")")?;
            Content::Compassion([request, grant])
        }
        "SPEC" | "CTLSPEC" => specification(cursor, Logic::Ctl)?,
        "LTLSPEC" => specification(cursor, Logic::Ltl)?,
        "INVARSPEC" => specification(cursor, Logic::Invariant)?,
        "PSLSPEC" => specification(cursor, Logic::Psl)?,
        "COMPUTE" => specification(cursor, Logic::Compute)?,
        other => {
            return Err(cursor
                .source
                .unsupported(keyword.offset, format!("`{other}` is not read")));
        }
    };
    cursor.accept(";")?;
    Ok(content)
}

fn specification<'a>(cursor: &mut Cursor<'a>, logic: Logic) -> Result<Content<'a>, ReadError> {
    let (mut name, mut formula, mut context) = (None, None, None);
    if cursor.accept("NAME")? {
        let (start, _) = (cursor.next.offset, declared_name(cursor)?);
        name = Some(cursor.source.excerpt(start, cursor.end)?);
        cursor.expect(":=")?;
    }
    let start = cursor.next.offset;
    if matches!(logic, Logic::Psl | Logic::Compute) {
        while !cursor.is_at_section() {
            cursor.take()?;
        }
    } else {
        formula = Some(expression::parse(cursor, Setting::Specification(logic))?);
    }
    let text = cursor.source.excerpt(start, cursor.end)?.trim_end_matches([';', ' ']).to_owned();
    if cursor.accept("IN")? {
        context = Some(plain(cursor)?);
    }
    Ok(Content::Specification(Specification { logic, name, formula, context, text }))
}

fn declared_name<'a>(cursor: &mut Cursor<'a>) -> Result<Vec<Key<'a>>, ReadError> {
    let mut keys = vec![Key::Name(cursor.name()?)];
    loop {
        if cursor.accept(".")? {
            let is_number = cursor.next.kind == Kind::Number;
            keys.push(Key::Name(if is_number { cursor.take()?.text } else { cursor.name()? }));
        } else if cursor.accept("[")? {
            keys.push(Key::Index(cursor.integer()?));
            cursor.expect("]")?;
        } else {
            return Ok(keys);
        }
    }
}

/// A constant of an enumeration, which may have dots.
fn symbol(cursor: &mut Cursor) -> Result<String, ReadError> {
    let mut symbol = cursor.name()?.to_owned();
    while cursor.accept(".")? {
        symbol.extend([".", cursor.name()?]);
    }
    Ok(symbol)
}

fn range<'a>(cursor: &mut Cursor<'a>) -> Result<[Expression<'a>; 2], ReadError> {
    let low = expression::parse(cursor, Setting::Bound)?;
    cursor.expect("..")?;
    Ok([low, expression::parse(cursor, Setting::Bound)?])
}

fn too_deep(cursor: &Cursor) -> ReadError {
    let message = format!("this array is past the limit of {MAX_DIMENSIONS} dimensions");
    cursor.source.too_large(cursor.next.offset, message)
}

fn variable<'a>(cursor: &mut Cursor<'a>, class: Class) -> Result<Content<'a>, ReadError> {
    let (name, mut dimensions) = (declared_name(cursor)?, Vec::new());
    cursor.expect(":")?;
    while cursor.accept("array")? {
        if matches!(cursor.next.text, "word" | "of" | "integer") {
            let message =
                "arrays indexed by words or by all integers belong to nuXmv, and are not read";
            return Err(cursor.source.unsupported(cursor.next.offset, message));
        }
        if dimensions.len() == MAX_DIMENSIONS {
            return Err(too_deep(cursor));
        }
        dimensions.push(range(cursor)?);
        cursor.expect("of")?;
    }
    let is_process = cursor.accept("process")?;
    let Token { kind, text, offset } = cursor.next;
    let after = cursor.source.token(offset + text.len())?.text;
    if !(is_process || kind == Kind::Name && matches!(after, ";" | "(")) {
        return Ok(Content::Variable { name, class, dimensions, kind: scalar_type(cursor)? });
    }
    if class != Class::State || !dimensions.is_empty() {
        let message =
            "expected a type: an instance of a module stands under `VAR`, and in no array";
        return Err(infinite_type(cursor.source, text, offset)
            .unwrap_or_else(|| cursor.source.error(offset, message)));
    }
    Ok(Content::Instance {
        name,
        module: cursor.name()?,
        arguments: arguments(cursor, plain)?,
        is_process,
    })
}

/// The refusal of a type that only nuXmv has. To NuSMV's grammar its name is that of a module.
pub fn infinite_type(source: &Source, name: &str, offset: usize) -> Option<ReadError> {
    matches!(name, "integer" | "Integer" | "real" | "Real" | "clock" | "continuous").then(|| {
        let error = source.unsupported(offset, format!("the infinite type `{name}` is not read"));
        error.with_help("give a range such as `0..255`, or a word".to_owned())
    })
}

fn scalar_type<'a>(cursor: &mut Cursor<'a>) -> Result<Type<'a>, ReadError> {
    if cursor.accept("boolean")? {
        return Ok(Type::Boolean);
    }
    if cursor.accept("{")? {
        let (mut numbers, mut symbols) = (Vec::new(), Vec::new());
        separated(cursor, "}", |cursor| match cursor.next.kind {
            Kind::Number | Kind::Sign => cursor.integer().map(|number| numbers.push(number)),
            _ => symbol(cursor).map(|symbol| symbols.push(symbol)),
        })?;
        return Ok(Type::Enumeration { numbers, symbols });
    }
    let is_signed = cursor.accept("signed")?;
    if is_signed || cursor.accept("unsigned")? || matches!(cursor.next.text, "word" | "Word") {
        if !cursor.accept("Word")? {
            cursor.expect("word")?;
        }
        let ((), width, ()) = (cursor.expect("[")?, plain(cursor)?, cursor.expect("]")?);
        return Ok(Type::Word { width, is_signed });
    }
    range(cursor).map(Type::Range)
}

fn define<'a>(cursor: &mut Cursor<'a>) -> Result<Content<'a>, ReadError> {
    let name = declared_name(cursor)?;
    cursor.expect(":=")?;
    Ok(Content::Define { name, body: body(cursor, 0)? })
}

fn body<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Body<'a>, ReadError> {
    if !cursor.accept("[")? {
        return plain(cursor).map(Body::Expression);
    }
    if depth == MAX_DIMENSIONS {
        return Err(too_deep(cursor));
    }
    separated(cursor, "]", |cursor| body(cursor, depth + 1)).map(Body::Array)
}

fn assignment<'a>(cursor: &mut Cursor<'a>) -> Result<Content<'a>, ReadError> {
    let moment = match cursor.next.text {
        "init" => Moment::Init,
        "next" => Moment::Next,
        _ => Moment::Always,
    };
    let target = if moment == Moment::Always {
        plain(cursor)?
    } else {
        cursor.take()?;
        (cursor.expect("(")?, plain(cursor)?, cursor.expect(")")?).1
    };
    cursor.expect(":=")?;
    Ok(Content::Assignment { moment, target, value: plain(cursor)? })
}
