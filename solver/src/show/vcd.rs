//! A trace as a value change dump (IEEE 1364, clause 18), which waveform viewers read.

use std::io::{self, Write};

use cpdl_formats::Entry;
use cpdl_formats::system::{Role, Signal, Type, Variable};

use super::run::Run;
use super::{Diagram, values};
use crate::{Limits, Model};

/// A step lasts this long. A clock has its active edge at the start, and the other half way.
const PERIOD: usize = 10;
/// The scope of what is not the design's.
const OWN_SCOPE: &str = "cpdl";

struct Waveform<'a> {
    variables: &'a [Variable],
    steps: usize,
    loop_start: Option<usize>,
    /// For a problem in formulas: the program that leads on from each step.
    actions: Vec<&'a str>,
    value: &'a dyn Fn(usize, Signal) -> bool,
}

/// The short name by which the dump refers to a variable. It has no character with another meaning.
fn code(mut position: usize) -> String {
    let mut code = String::new();
    loop {
        code.push(char::from(b'A' + (position % 26) as u8));
        position /= 26;
        if position == 0 {
            return code;
        }
    }
}

/// One token, in ASCII.
fn token(text: &str) -> String {
    let fit = |c: char| match c {
        _ if c.is_ascii_graphic() && c != '$' && c != '\\' => c.to_string(),
        ' ' => "_".to_owned(),
        _ => format!("_u{:04x}_", u32::from(c)),
    };
    if text.is_empty() { "_".to_owned() } else { text.chars().map(fit).collect() }
}

/// A name as Verilog would write it.
fn identifier(name: &str) -> String {
    let name = token(name);
    let is_simple = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_simple && !name.starts_with(|c: char| c.is_ascii_digit()) {
        name
    } else {
        format!("\\{name}")
    }
}

/// The kind of a variable in the dump, and its width.
fn declaration(variable: &Variable) -> (&'static str, usize) {
    match variable.kind {
        Type::Enumeration(_) => ("string", 1),
        Type::Range(_) => ("integer", 64),
        _ if variable.role == Role::State => ("reg", variable.bits.len().max(1)),
        _ => ("wire", variable.bits.len().max(1)),
    }
}

impl Waveform<'_> {
    fn write_scopes(&self, top: &str, out: &mut impl Write) -> io::Result<()> {
        let paths = self.variables.iter().map(|own| Vec::from_iter(own.name.split('.')));
        let mut paths = Vec::from_iter(paths.enumerate());
        paths.sort_by(|(_, one), (_, other)| one[..one.len() - 1].cmp(&other[..other.len() - 1]));
        writeln!(out, "$scope module {} $end", identifier(top))?;
        let mut open: &[&str] = &[];
        for (position, path) in &paths {
            let (scopes, name) = (&path[..path.len() - 1], path[path.len() - 1]);
            let shared = open.iter().zip(scopes).take_while(|(one, other)| one == other).count();
            out.write_all("$upscope $end\n".repeat(open.len() - shared).as_bytes())?;
            for scope in &scopes[shared..] {
                writeln!(out, "$scope module {} $end", identifier(scope))?;
            }
            open = scopes;
            let (kind, width) = declaration(&self.variables[*position]);
            writeln!(out, "$var {kind} {width} {} {} $end", code(*position), identifier(name))?;
        }
        out.write_all("$upscope $end\n".repeat(open.len() + 1).as_bytes())
    }

    /// What stands before a variable's code when it takes its value in this step.
    fn change(&self, variable: &Variable, step: usize) -> String {
        let bits = Vec::from_iter(variable.bits.iter().map(|&bit| (self.value)(step, bit)));
        let number = || values::number(&variable.kind, &bits).unwrap_or(0);
        let digit = |&bit: &bool| if bit != (variable.role == Role::Clock) { '1' } else { '0' };
        match (&variable.kind, &bits[..]) {
            (Type::Enumeration(names), _) => {
                format!("s{} ", token(names.get(number() as usize).map_or("?", String::as_str)))
            }
            (Type::Range(_), _) => format!("b{:b} ", number() as i64),
            (_, []) => "0".to_owned(),
            (_, [bit]) => digit(bit).to_string(),
            _ => format!("b{} ", String::from_iter(bits.iter().rev().map(digit))),
        }
    }

    fn write(&self, top: &str, mut out: impl Write) -> io::Result<()> {
        let [step_code, loop_code, action_code] = [0, 1, 2].map(|n| code(self.variables.len() + n));
        writeln!(out, "$version cpdl $end\n$timescale 1ns $end")?;
        self.write_scopes(top, &mut out)?;
        writeln!(out, "$scope module {OWN_SCOPE} $end\n$var integer 32 {step_code} step $end")?;
        if self.loop_start.is_some() {
            writeln!(out, "$var wire 1 {loop_code} loop $end")?;
        }
        if !self.actions.is_empty() {
            writeln!(out, "$var string 1 {action_code} action $end")?;
        }
        writeln!(out, "$upscope $end\n$enddefinitions $end")?;
        let mut before = vec![String::new(); self.variables.len()];
        for step in 0..self.steps {
            writeln!(out, "#{}\nb{step:b} {step_code}", step * PERIOD)?;
            if let Some(start) = self.loop_start.filter(|&start| step == 0 || step == start) {
                writeln!(out, "{}{loop_code}", u8::from(step == start))?;
            }
            if !self.actions.is_empty() {
                let action = token(self.actions.get(step).unwrap_or(&"-"));
                writeln!(out, "s{action} {action_code}")?;
            }
            let mut idle_clocks = String::new();
            for (position, variable) in self.variables.iter().enumerate() {
                let change = self.change(variable, step);
                if variable.role == Role::Clock || change != before[position] {
                    writeln!(out, "{change}{}", code(position))?;
                }
                if variable.role == Role::Clock {
                    idle_clocks += &format!("{}{}\n", u8::from(change == "0"), code(position));
                }
                before[position] = change;
            }
            if !idle_clocks.is_empty() {
                write!(out, "#{}\n{idle_clocks}", step * PERIOD + PERIOD / 2)?;
            }
        }
        writeln!(out, "#{}", self.steps * PERIOD)
    }
}

/// Writes the trace in a model as a waveform, under the scope `top`. Give it a buffered output.
///
/// For a system it has all variables, with their hierarchy and as whole words; for formulas, the
/// propositions and the actions. If the model is no trace, it writes nothing and returns false.
pub fn write_vcd(
    entry: &Entry,
    model: &Model,
    top: &str,
    limits: &Limits,
    out: impl Write,
) -> io::Result<bool> {
    let problem = &entry.problem;
    if let Some(run) = Run::new(problem, model) {
        let (variables, steps) = (&values::variables(problem), run.worlds.len());
        let (loop_start, value) = (run.loop_start, &|step, signal| run.value(step, signal));
        Waveform { variables, steps, loop_start, actions: Vec::new(), value }.write(top, out)?;
        return Ok(true);
    }
    let Diagram { worlds, trace, .. } = Diagram::new(problem, model, limits);
    if trace.is_none() && (worlds.len() > 1 || worlds.iter().any(|w| w.edges.len() > 1)) {
        return Ok(false);
    }
    let syntax = problem.syntax();
    let signal = |atom: cpdl_formats::Atom| Signal::of_node(atom.index() + 1);
    let atoms = syntax.atoms().filter(|&atom| syntax.is_class(atom));
    let variables = &values::words(atoms.map(|atom| (&syntax[atom], signal(atom), Role::State)));
    let true_at = |world: &super::World| -> rustc_hash::FxHashSet<Signal> {
        world.atoms.iter().filter_map(|name| syntax.find_atom(name)).map(signal).collect()
    };
    let true_at = Vec::from_iter(worlds.iter().map(true_at));
    let value = &|step: usize, signal| true_at[step].contains(&signal);
    let actions = worlds.iter().flat_map(|world| &world.edges).map(|edge| &*edge.program).collect();
    let loop_start = worlds.last().and_then(|last| last.edges.first()).map(|edge| edge.to);
    Waveform { variables, steps: worlds.len(), loop_start, actions, value }.write(top, out)?;
    Ok(true)
}
