//! The and-or graph as text, node by node, with what the paper's figures show.

use std::fmt::{self, Write};

use cpdl_formats::{Symbol, print};

use super::Tableau;
use super::formulas::Piece;
use super::formulas::{Fml, Formulas, Mode, Shape};
use super::graph::{Expansion, NodeId, Status, Type, Why};
use super::kinds::TableauRule;
use super::sets::Set;
use crate::normal::Sym;

/// A figure is for reading, so it ends at these numbers of nodes, formulas in a set, and bytes in
/// a formula.
const MAX_NODES: usize = 2000;
const MAX_FORMULAS: usize = 40;
const MAX_BYTES: usize = 160;

/// The graph that the tableau engine built. It prints as a list of its nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableauFigure {
    /// The first 2,000 nodes in order of creation, deleted ones included. The first is the root.
    pub nodes: Vec<TableauNode>,
    /// The number of further nodes.
    pub omitted: usize,
}

/// A node of a [`TableauFigure`]. Long formulas and large sets end in `…`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableauNode {
    /// Its number, from 1.
    pub number: usize,
    /// Whether it is a state, and so an and-node.
    pub is_state: bool,
    /// Whether it was in the local graph of a state that became Incomplete.
    pub is_deleted: bool,
    /// The name of the rule that expanded it last.
    pub rule: Option<&'static str>,
    /// Its status.
    pub status: NodeStatus,
    /// DSTimeStamp, which its lemma carries in a certificate.
    pub stamp: Option<u32>,
    /// Label.
    pub label: Vec<String>,
    /// RFmls, the formulas that have been reduced.
    pub reduced: Vec<String>,
    /// DFmls, the formulas that are disallowed.
    pub disallowed: Vec<String>,
    /// CELabel, the diamond for which a state made it.
    pub coming_edge: Option<String>,
    /// FmlSC, the formula for lack of which it is Incomplete.
    pub suggested: Option<String>,
    /// The eventuality for which it was removed.
    pub unfulfilled: Option<String>,
    /// The numbers of its successors.
    pub successors: Vec<usize>,
}

/// The status of a [`TableauNode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStatus {
    /// No rule was applied to it.
    Unexpanded,
    /// It has successors, and they did not decide it.
    Expanded,
    /// It is a state that lacks a formula which a successor demands of it.
    Incomplete,
    /// Its formulas cannot all hold.
    Unsat,
    /// Its formulas have a model without cycles.
    Sat,
}

impl fmt::Display for NodeStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["unexpanded", "expanded", "incomplete", "unsat", "sat"][*self as usize])
    }
}

impl TableauNode {
    /// Its number and its rule.
    pub(crate) fn heading(&self) -> String {
        let rule = self.rule.map(|name| format!(": ({name})")).unwrap_or_default();
        format!("({}){rule}", self.number)
    }

    /// The attributes that a figure shows below the label, the status last.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let mut lines: Vec<String> =
            self.disallowed.iter().map(|f| format!("DFmls: {f}")).collect();
        lines.extend(self.suggested.iter().map(|f| format!("FmlSC: {f}")));
        lines.extend(self.unfulfilled.iter().map(|f| format!("unfulfilled: {f}")));
        lines.push(match self.stamp {
            _ if self.is_deleted => "deleted".to_owned(),
            Some(stamp) => format!("{} at {stamp}", self.status),
            None => self.status.to_string(),
        });
        lines
    }
}

impl fmt::Display for TableauFigure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for node in &self.nodes {
            write!(f, "{}{}", if node.is_state { "state " } else { "" }, node.heading())?;
            node.successors.iter().try_for_each(|number| write!(f, " → ({number})"))?;
            writeln!(f, "\n    {{{}}}", node.label.join(", "))?;
            node.remarks().iter().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        if self.omitted > 0 {
            writeln!(f, "and {} more nodes", self.omitted)?;
        }
        Ok(())
    }
}

impl Tableau<'_> {
    pub(super) fn figure(&self) -> TableauFigure {
        let shown = self.graph.len().min(MAX_NODES);
        let nodes = (0..shown as u32).map(|index| self.describe(NodeId(index))).collect();
        TableauFigure { nodes, omitted: self.graph.len() - shown }
    }

    fn describe(&self, v: NodeId) -> TableauNode {
        let (node, text) = (&self.graph[v], |formula| self.formulas.text(formula));
        let texts = |set: Set| {
            let mut members = self.sets.members(set);
            let mut texts: Vec<String> = members.by_ref().take(MAX_FORMULAS).map(text).collect();
            texts.extend(members.next().map(|_| "…".to_owned()));
            texts
        };
        let rule = node.expansion.and_then(|expansion| match expansion {
            Expansion::Static(principal) => self.formulas[principal].rule,
            Expansion::FormingState => Some(TableauRule::FormingState),
            Expansion::Conv(_) => Some(TableauRule::Conv),
            Expansion::Trans => Some(TableauRule::Trans),
        });
        let (status, suggested, unfulfilled) = match node.status {
            Status::Unexpanded => (NodeStatus::Unexpanded, None, None),
            Status::Expanded => (NodeStatus::Expanded, None, None),
            Status::Incomplete(formula) => (NodeStatus::Incomplete, Some(formula), None),
            Status::Unsat(Why::Unfulfilled { diamond, .. }) => {
                (NodeStatus::Unsat, None, Some(diamond))
            }
            Status::Unsat(_) => (NodeStatus::Unsat, None, None),
            Status::Sat => (NodeStatus::Sat, None, None),
        };
        TableauNode {
            number: v.0 as usize + 1,
            is_state: node.kind == Type::State,
            is_deleted: node.deleted,
            rule: rule.map(TableauRule::name),
            status,
            stamp: node.ds_time_stamp.map(|stamp| stamp.0),
            label: texts(node.contents.label),
            reduced: texts(node.contents.rfmls),
            disallowed: texts(node.contents.dfmls),
            coming_edge: node.ce_label.map(text),
            suggested: suggested.map(text),
            unfulfilled: unfulfilled.map(text),
            successors: self.graph.successors(v).iter().map(|w| w.0 as usize + 1).collect(),
        }
    }
}

/// Text that fails when it is full. Every operator writes before its operands, so this also bounds
/// the depth of [`Formulas::write`].
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.0.len() >= MAX_BYTES {
                return Err(fmt::Error);
            }
            self.0.push(character);
        }
        Ok(())
    }
}

impl Formulas<'_> {
    fn text(&self, formula: Fml) -> String {
        let mut out = Bounded(String::new());
        if self.write(&mut out, formula).is_err() {
            out.0.push('…');
        }
        out.0
    }

    fn write(&self, out: &mut Bounded, formula: Fml) -> fmt::Result {
        let brackets = |mode| if mode == Mode::Box { ('[', ']') } else { ('<', '>') };
        let then = match self[formula].shape {
            Shape::Constant(value) => return out.write_char(if value { '⊤' } else { '⊥' }),
            Shape::Atom(atom, positive) => {
                return write!(
                    out,
                    "{}{}",
                    if positive { "" } else { "¬" },
                    print::name(&self.syntax[atom])
                );
            }
            Shape::And(ref parts) => return self.write_list(out, parts, " ∧ "),
            Shape::Or(ref parts) => return self.write_list(out, parts, " ∨ "),
            Shape::Modal(mode, program, then) => {
                let (open, close) = brackets(mode);
                write!(out, "{open}{}{close}", print::program(self.syntax, program))?;
                then
            }
            Shape::Automaton(mode, piece, q, then) => {
                write!(out, "{}A(", brackets(mode).0)?;
                self.write_piece(out, piece)?;
                write!(out, "),{q}{}", brackets(mode).1)?;
                then
            }
            Shape::Step(mode, symbol, then) => {
                self.write_step(out, mode, Piece::Letter(symbol)).map(|()| then)?
            }
            Shape::Test(mode, test, then) => {
                self.write_step(out, mode, Piece::Test(test)).map(|()| then)?
            }
        };
        self.write_operand(out, then)
    }

    fn write_operand(&self, out: &mut Bounded, formula: Fml) -> fmt::Result {
        if !matches!(self[formula].shape, Shape::And(_) | Shape::Or(_)) {
            return self.write(out, formula);
        }
        out.write_char('(')?;
        self.write(out, formula)?;
        out.write_char(')')
    }

    fn write_list(&self, out: &mut Bounded, parts: &[Fml], between: &str) -> fmt::Result {
        parts.iter().enumerate().try_for_each(|(position, &part)| {
            out.write_str(if position == 0 { "" } else { between })?;
            self.write_operand(out, part)
        })
    }

    /// `□(ω)` or `⟨ω⟩`
    fn write_step(&self, out: &mut Bounded, mode: Mode, omega: Piece) -> fmt::Result {
        let (open, close) = if mode == Mode::Box { ("□(", ")") } else { ("<", ">") };
        out.write_str(open)?;
        self.write_piece(out, omega)?;
        out.write_str(close)
    }

    fn write_piece(&self, out: &mut Bounded, piece: Piece) -> fmt::Result {
        let written = |symbol: Sym| Symbol {
            action: self.context.actions[symbol.action()],
            converse: symbol.is_converse(),
        };
        match piece {
            Piece::Letter(symbol) | Piece::Language(symbol, _) => {
                write!(out, "{}", print::symbol(self.syntax, written(symbol)))
            }
            Piece::Test(test) => self.write_operand(out, test).and_then(|()| out.write_char('?')),
            Piece::Choice((program, back), ..) | Piece::Loop((program, back), _) => {
                let program = print::program(self.syntax, program);
                if back { write!(out, "({program})^-") } else { write!(out, "{program}") }
            }
        }
    }
}
