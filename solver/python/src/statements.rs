//! Statements over a list of nodes, as Python sends them and as a pickle holds them.

use cpdl_formats::{Constraint, Frame, Problem, Statement, Syntax};
use serde::{Deserialize, Serialize};

use crate::fault::Fault;
use crate::nodes::{Built, Letter, Listed, Node, letter, symbol};

#[derive(Serialize, Deserialize)]
pub struct Statements {
    nodes: Vec<Node>,
    rows: Vec<Row>,
}

#[derive(Serialize, Deserialize)]
struct Row {
    demands: Vec<Demand>,
    label: Option<String>,
    line: Option<usize>,
    text: Option<String>,
}

/// Laid out as a [`Node`] is.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Demand {
    Global((usize,)),
    Local((usize,)),
    Prove((usize,)),
    Inclusion(Letter, usize),
    /// An atomic program and the names of its frame conditions.
    Frame(String, Vec<String>),
}

impl Statements {
    pub fn of_problem(problem: &Problem) -> Result<Statements, Fault> {
        let Listed { nodes, formulas, programs } = Listed::new(problem.syntax())?;
        let demand = |constraint: &Constraint| match *constraint {
            Constraint::Global(formula) => Demand::Global((formulas[formula.index()],)),
            Constraint::Local(formula) => Demand::Local((formulas[formula.index()],)),
            Constraint::Prove(formula) => Demand::Prove((formulas[formula.index()],)),
            Constraint::Inclusion(path, edge) => {
                Demand::Inclusion(letter(problem.syntax(), edge), programs[path.index()])
            }
        };
        let rows = problem.statements().iter().map(|statement| Row {
            demands: statement.constraints.iter().map(demand).collect(),
            label: statement.label.clone(),
            line: statement.line,
            text: statement.text.clone(),
        });
        Ok(Statements { nodes, rows: rows.collect() })
    }

    pub fn add_to(self, problem: &mut Problem) -> Result<(), Fault> {
        let statements = self.build(problem.syntax_mut())?;
        Ok(statements.into_iter().try_for_each(|statement| problem.push(statement))?)
    }

    pub fn build(self, syntax: &mut Syntax) -> Result<Vec<Statement>, Fault> {
        let built = Built::new(syntax, &self.nodes)?;
        self.rows.into_iter().map(|row| row.build(syntax, &built)).collect()
    }
}

impl Row {
    fn build(self, syntax: &mut Syntax, built: &Built) -> Result<Statement, Fault> {
        let mut statement = Statement::default();
        (statement.label, statement.line, statement.text) = (self.label, self.line, self.text);
        for demand in self.demands {
            let constraint = match demand {
                Demand::Global((at,)) => Constraint::Global(built.formula(at)?),
                Demand::Local((at,)) => Constraint::Local(built.formula(at)?),
                Demand::Prove((at,)) => Constraint::Prove(built.formula(at)?),
                Demand::Inclusion(edge, at) => {
                    Constraint::Inclusion(built.program(at)?, symbol(syntax, &edge))
                }
                Demand::Frame(name, conditions) => {
                    let frames = conditions.iter().map(|condition| condition.parse());
                    let frames: Vec<Frame> = frames.collect::<Result<_, _>>()?;
                    let action = syntax.action(&name);
                    let frame = Frame::statement(syntax, action, &frames);
                    statement.constraints.extend(frame.constraints);
                    statement.text = frame.text;
                    continue;
                }
            };
            statement.constraints.push(constraint);
        }
        Ok(statement)
    }
}
