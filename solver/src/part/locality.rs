//! Modules by syntactic locality, after Cuenca Grau, Horrocks, Kazakov and Sattler, *Modular Reuse of
//! Ontologies: Theory and Practice*.
//!
//! A statement is *local* if it holds once every name outside a signature is empty. A module has
//! the statements that are not, and their names join the signature. Each model of the module
//! extends to the whole problem, so the module has all consequences about its own names.

use cpdl_formats::{Atom, Constraint, Problem};

use super::gate::{Gate, Kind, Node};

/// With every name empty, most nodes have a known value. A node *opens* when it loses that value.
/// This is Horn propagation, so a module takes linear time.
pub struct Locality<'a> {
    problem: &'a Problem,
    /// Where the numbers of actions, programs, formulas and constraints start.
    starts: [usize; 4],
    /// By number: how many more of the inputs that it watches must open before it does.
    waiting: Vec<u32>,
    /// Each input with a node that watches it, in order, and where those of each input start.
    watchers: Vec<(u32, u32)>,
    first_watcher: Vec<u32>,
    /// The statement of each constraint.
    owners: Vec<usize>,
    /// The statements that are in every module.
    always: Vec<usize>,
}

impl<'a> Locality<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let syntax = problem.syntax();
        let mut end = 0;
        let sizes = [
            syntax.atoms().len(),
            syntax.actions().len(),
            syntax.programs().len(),
            syntax.formulas().len(),
        ];
        let starts = sizes.map(|size| {
            end += size;
            end
        });
        let (watchers, first_watcher, owners, always) = Default::default();
        let mut own = Locality {
            problem,
            starts,
            waiting: vec![1; starts[1]],
            watchers,
            first_watcher,
            owners,
            always,
        };
        let mut values: Vec<_> =
            syntax.atoms().map(|atom| (!syntax.is_nominal(atom)).then_some(false)).collect();
        values.resize(starts[1], Some(false));
        for node in syntax.programs().map(Node::Program).chain(syntax.formulas().map(Node::Formula))
        {
            values.push(own.add(&Gate::of(syntax, node), &values));
        }
        for (position, statement) in problem.statements().iter().enumerate() {
            for &constraint in &statement.constraints {
                let is_local = own.add(&Gate::of_constraint(constraint), &values) == Some(true);
                own.owners.push(position);
                if !is_local || matches!(constraint, Constraint::Local(_) | Constraint::Prove(_)) {
                    own.always.push(position);
                }
            }
        }
        own.watchers.sort_unstable();
        own.first_watcher = vec![0; own.waiting.len() + 1];
        own.watchers.iter().for_each(|&(input, _)| own.first_watcher[input as usize + 1] += 1);
        (1..own.first_watcher.len())
            .for_each(|at| own.first_watcher[at] += own.first_watcher[at - 1]);
        own
    }

    fn number(&self, node: Node) -> usize {
        match node {
            Node::Atom(atom) => atom.index(),
            Node::Action(action) => self.starts[0] + action.index(),
            Node::Program(program) => self.starts[1] + program.index(),
            Node::Formula(formula) => self.starts[2] + formula.index(),
        }
    }

    /// Gives the gate the next number, and returns its value.
    fn add(&mut self, gate: &Gate, values: &[Option<bool>]) -> Option<bool> {
        let value = gate.value(|input| values[self.number(input)]);
        // A triggered gate keeps its value while one trigger does; any other needs all its inputs.
        let is_triggered = gate.kind != Kind::Parity && value == Some(gate.result);
        let known = self.watchers.len();
        for &(input, trigger) in gate.inputs.iter().filter(|_| value.is_some()) {
            let input = self.number(input);
            if !is_triggered || values[input] == Some(trigger) {
                self.watchers.push((input as u32, self.waiting.len() as u32));
            }
        }
        self.waiting.push(if is_triggered { (self.watchers.len() - known) as u32 } else { 1 });
        value
    }

    /// The positions of the statements in the module of these atoms and of the problem's question.
    pub fn module(&self, signature: impl IntoIterator<Item = Atom>) -> Vec<usize> {
        let (syntax, statements) = (self.problem.syntax(), self.problem.statements());
        let (mut waiting, mut is_mentioned) = (self.waiting.clone(), vec![false; self.starts[3]]);
        let mut is_in = vec![false; statements.len()];
        let (mut entering, mut opened) = (self.always.clone(), Vec::new());
        let mut mentioned: Vec<_> = signature.into_iter().map(Node::Atom).collect();
        loop {
            if let Some(node) = mentioned.pop() {
                let number = self.number(node);
                if !std::mem::replace(&mut is_mentioned[number], true) {
                    opened.extend((number < self.starts[1]).then_some(number));
                    mentioned.extend(Gate::of(syntax, node).inputs.iter().map(|input| input.0));
                }
            } else if let Some(number) = opened.pop() {
                entering.extend(
                    number.checked_sub(self.starts[3]).map(|constraint| self.owners[constraint]),
                );
                let range =
                    self.first_watcher[number] as usize..self.first_watcher[number + 1] as usize;
                for &(_, watcher) in &self.watchers[range] {
                    let left = &mut waiting[watcher as usize];
                    opened.extend((*left == 1).then_some(watcher as usize));
                    *left = left.saturating_sub(1);
                }
            } else if let Some(position) = entering.pop() {
                if !std::mem::replace(&mut is_in[position], true) {
                    let gates = statements[position]
                        .constraints
                        .iter()
                        .map(|&one| Gate::of_constraint(one));
                    mentioned.extend(gates.flat_map(|gate| gate.inputs).map(|input| input.0));
                }
            } else {
                return (0..is_in.len()).filter(|&position| is_in[position]).collect();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Locality;

    #[test]
    fn a_module_has_what_its_names_can_lead_to() {
        let text = "global a -> <r>b  global b & c -> d  global <s>b -> e  inclusion r <= s  inclusion s;t <= u
                    global e -> [t]f  global ~g -> h  global x <-> b & e  global y <-> b & c";
        let problem = cpdl_formats::parse(text).unwrap();
        let module = |name| Locality::new(&problem).module(problem.syntax().find_atom(name));
        assert_eq!(module("a"), [0, 2, 3, 6, 7]);
        assert_eq!(module("y"), [1, 6, 8]);
    }
}
