//! The procedure Apply, with ConToSucc, TUnsat, TSat and the check of compatibility.

use super::Tableau;
use super::formulas::Fml;
use super::graph::{Contents, Expansion, NodeId, Status, Type, Why};
use super::kinds::{Class, TableauRule};
use super::sets::Set;
use crate::Reason;
use crate::normal::{Lit, Sym};

impl Tableau<'_> {
    /// The root, whose label is X ∪ Γ.
    pub(super) fn create_root(&mut self, goals: &[Lit]) {
        let base = |literals: &[Lit]| literals.iter().map(|&l| self.formulas.base(l)).collect();
        let (goals, globals): (Vec<Fml>, Vec<Fml>) =
            (base(goals), base(&self.formulas.context.globals));
        self.gamma = self.extended(self.gamma, &globals);
        let root = self.graph.new_succ(None, Type::NonState, None, self.gamma);
        self.graph[root].contents = self.extended(self.gamma, &goals);
        self.examine(root, &[goals, globals].concat());
        self.agenda.push_back(root);
    }

    /// Applies the strongest rule other than (conv) to an Unexpanded node.
    pub(super) fn apply(&mut self, v: NodeId) -> Result<(), Reason> {
        let contents = self.graph[v].contents;
        let strongest = self.sets.first(contents.label);
        match strongest.and_then(|formula| Some((formula, self.formulas[formula].rule?))) {
            Some((principal, rule)) => self.apply_static(v, rule, principal)?,
            None if self.graph[v].kind == Type::State => self.apply_trans(v)?,
            None => {
                self.graph.begin_expansion(v, Expansion::FormingState);
                self.con_to_succ(v, Type::State, contents, &[]);
            }
        }
        self.finish_expansion(v);
        self.propagate_status()
    }

    fn apply_static(&mut self, v: NodeId, rule: TableauRule, principal: Fml) -> Result<(), Reason> {
        let conclusions = self.formulas.conclusions(principal)?;
        let mut rest = self.graph[v].contents;
        rest.label = self.sets.without(rest.label, principal);
        if rule.reduces_once() {
            rest.rfmls = self.sets.with(rest.rfmls, principal);
        }
        self.graph.begin_expansion(v, Expansion::Static(principal));
        for added in conclusions.chunks(if rule.branches() { 1 } else { conclusions.len().max(1) })
        {
            self.formulas.context.budget.tick()?;
            self.con_to_succ(v, Type::NonState, rest, added);
        }
        if conclusions.is_empty() && !rule.branches() {
            self.con_to_succ(v, Type::NonState, rest, &[]);
        }
        Ok(())
    }

    fn apply_trans(&mut self, v: NodeId) -> Result<(), Reason> {
        let label = self.graph[v].contents.label;
        let diamonds: Vec<Fml> = self.sets.of_class(label, Class::DiamondStep).collect();
        let mut boxes: Vec<(Sym, Fml)> =
            self.sets.of_class(label, Class::BoxStep).map(|f| self.formulas.as_step(f)).collect();
        boxes.sort_unstable();
        self.graph.begin_expansion(v, Expansion::Trans);
        for diamond in diamonds {
            self.formulas.context.budget.tick()?;
            self.has_eventuality |= self.formulas.eventuality(diamond).is_some();
            let (symbol, body) = self.formulas.as_step(diamond);
            let along = boxes[boxes.partition_point(|b| b.0 < symbol)..].iter();
            let added: Vec<Fml> =
                along.take_while(|b| b.0 == symbol).map(|b| b.1).chain([body]).collect();
            let contents = self.extended(self.gamma, &added);
            let w = self.graph.new_succ(Some(v), Type::NonState, Some(diamond), contents);
            self.examine(w, &added);
        }
        Ok(())
    }

    /// Expands `v` again, because the state that it formed lacks `wanted`.
    pub(super) fn apply_conv(&mut self, v: NodeId, wanted: Fml) {
        let contents = self.graph[v].contents;
        let disallowing = Contents { dfmls: self.sets.with(contents.dfmls, wanted), ..contents };
        self.graph.begin_expansion(v, Expansion::Conv(wanted));
        self.con_to_succ(v, Type::NonState, contents, &[wanted]);
        self.con_to_succ(v, Type::NonState, disallowing, &[]);
        self.finish_expansion(v);
    }

    /// ConToSucc, for the successor that has `added` besides these contents.
    fn con_to_succ(&mut self, v: NodeId, kind: Type, contents: Contents, added: &[Fml]) {
        let contents = self.extended(contents, added);
        match self.graph.find_proxy(v, kind, contents) {
            Some(w) => self.graph.connect(v, w),
            None => {
                let w = self.graph.new_succ(Some(v), kind, None, contents);
                self.examine(w, added);
            }
        }
    }

    /// A reduced formula does not come back into the label, and ⊤ never enters it.
    fn extended(&mut self, mut contents: Contents, added: &[Fml]) -> Contents {
        for &formula in added {
            if formula != self.formulas.base(Lit::TRUE)
                && !self.sets.contains(contents.rfmls, formula)
            {
                contents.label = self.sets.with(contents.label, formula);
            }
        }
        contents
    }

    /// The tests that Apply makes on a new node. What it inherits has passed them already.
    fn examine(&mut self, w: NodeId, added: &[Fml]) {
        if let Some(literal) = self.t_unsat(w, added) {
            self.determine(w, Status::Unsat(Why::Clash(literal)));
        } else if self.t_sat(w) {
            self.determine(w, Status::Sat);
        } else {
            self.check_compatibility(w, added);
        }
    }

    /// Whether a formula is in AFmls(v).
    fn is_available(&self, v: NodeId, formula: Fml) -> bool {
        let Contents { label, rfmls, .. } = self.graph[v].contents;
        self.sets.contains(label, formula) || self.sets.contains(rfmls, formula)
    }

    /// TUnsat, on the full label: the literal of a new formula that cannot hold there.
    fn t_unsat(&self, w: NodeId, added: &[Fml]) -> Option<Lit> {
        let dfmls = self.graph[w].contents.dfmls;
        added.iter().find_map(|&formula| {
            let literal = self.formulas[formula].literal;
            let clashes = literal == Lit::FALSE
                || (dfmls != Set::EMPTY && self.sets.contains(dfmls, formula))
                || self
                    .formulas
                    .denoting(!literal)
                    .iter()
                    .any(|&other| self.is_available(w, other));
            clashes.then_some(literal)
        })
    }

    /// TSat: only a state without diamonds has no rule.
    fn t_sat(&self, w: NodeId) -> bool {
        let node = &self.graph[w];
        node.kind == Type::State
            && self.sets.first(node.contents.label).is_none_or(|f| !f.is(Class::DiamondStep))
    }

    /// Looks for a `□σ⁻ φ` whose φ the state before the σ-edge does not have.
    fn check_compatibility(&mut self, w: NodeId, added: &[Fml]) {
        let Some((state, diamond)) = self.graph.coming_edge(w) else { return };
        let back = self.formulas.as_step(diamond).0.converse();
        let mut suggested = None;
        for &formula in added.iter().filter(|formula| formula.is(Class::BoxStep)) {
            let (symbol, wanted) = self.formulas.as_step(formula);
            if symbol != back || self.is_available(state, wanted) {
                continue;
            }
            if self.sets.contains(self.graph[state].contents.dfmls, wanted) {
                return self
                    .determine(w, Status::Unsat(Why::Clash(self.formulas[formula].literal)));
            }
            suggested = suggested.or(Some(wanted));
        }
        if let Some(wanted) = suggested {
            self.determine(state, Status::Incomplete(wanted));
            self.graph.delete_local_graph(state);
        }
    }
}
