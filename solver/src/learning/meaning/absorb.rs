//! Turns the global formulas into rules that cost nothing at a world until their conditions hold.
//!
//! A condition must be *recognisable*: whenever it is true in the finished model, the world is sure
//! to need a literal for it. An atom is, since the model makes true only the atoms that are needed.
//! So are conjunctions, disjunctions and diamonds of recognisable formulas, through a marker that
//! rules raise from below: `C → [r^-]marker` for `<r>C`. A marker has no meaning of its own to expand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean::{disjuncts, is_conjunction};
use super::narrow::Groups;
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::{Lit, Term, Terms};
use crate::proof::{Fact, StepId};

struct Absorber<'a> {
    context: &'a mut Context,
    /// By literal.
    recognisable: Vec<bool>,
    markers: Markers,
    groups: Groups,
    rules: Vec<Rule>,
}

#[derive(Default)]
struct Markers {
    by_formula: FxHashMap<Lit, Lit>,
    /// Formulas whose markers still lack their rules.
    unraised: Vec<Lit>,
}

impl Markers {
    /// The literal that a world needs whenever this recognisable formula is true at it.
    fn of(&mut self, terms: &mut Terms, formula: Lit) -> Lit {
        if formula == Lit::TRUE || is_atom(terms, formula) {
            return formula;
        }
        *self.by_formula.entry(formula).or_insert_with(|| {
            self.unraised.push(formula);
            terms.name(vec![formula])
        })
    }
}

pub fn global_rules(context: &mut Context) -> Vec<Rule> {
    let recognisable = if context.globals.is_empty() { Vec::new() } else { recognisable(context) };
    let globals = context.globals.iter().rev();
    let mut pending: Vec<(Lit, StepId)> =
        globals.map(|&global| (global, context.proof.assumption(global))).collect();
    let (mut is_seen, rules) = (vec![false; recognisable.len()], Vec::with_capacity(pending.len()));
    let (markers, groups) = Default::default();
    let mut absorber = Absorber { context, recognisable, markers, groups, rules };
    while let Some((global, step)) = pending.pop() {
        let Context { terms, proof, .. } = absorber.context;
        if std::mem::replace(&mut is_seen[global.index()], true) {
            continue;
        }
        if !is_conjunction(terms, global) {
            absorber.absorb(global, step);
            continue;
        }
        for &part in terms.parts(global).iter().rev() {
            let hints = [step, proof.part(global, part)];
            pending.push((part, proof.chain(&[part], &hints)));
        }
    }
    let Absorber { context, recognisable, markers, groups, rules } = &mut absorber;
    std::mem::take(groups)
        .narrow(context, (rules, recognisable), |terms, formula| markers.of(terms, formula));
    while let Some(formula) = absorber.markers.unraised.pop() {
        absorber.raise(formula);
    }
    absorber.rules
}

fn recognisable(context: &Context) -> Vec<bool> {
    let terms = &context.terms;
    let mut is_global = vec![false; terms.len()];
    context.globals.iter().for_each(|global| is_global[global.term()] = true);
    let mut atoms = 0;
    for literal in (0..terms.len()).rev().map(Lit::of_term) {
        if is_global[literal.term()] {
            atoms += usize::from(is_atom(terms, literal));
            terms.operands(literal).for_each(|operand| is_global[operand.term()] = true);
        }
    }
    // In a terminology, recognising diamonds saves a choice for each definition at each world. In a
    // small problem it only turns boxes around.
    // Beside counts and nominals, a needless choice costs far more, and irregular inclusions need
    // saturation, which makes no choice.
    let is_terminology = atoms >= context.tuning.terminology_atoms
        || !context.is_plain()
        || !context.languages.irregular.is_empty();
    let mut table = Vec::with_capacity(2 * terms.len());
    for literal in (0..terms.len()).map(Lit::of_term) {
        let is = |operand: Lit| table[operand.index()];
        let both = match *terms.get(literal) {
            Term::Atom(_) => [true, false],
            Term::And(ref parts) => [parts.iter().all(|&p| is(p)), parts.iter().all(|&p| is(!p))],
            Term::Step(_, then) => [is_terminology && is(then), false],
            _ => [false, false],
        };
        table.extend(both);
    }
    table
}

fn is_atom(terms: &Terms, literal: Lit) -> bool {
    terms.as_atom(literal).is_some()
}

impl Absorber<'_> {
    fn absorb(&mut self, global: Lit, step: StepId) {
        let Context { terms, proof, .. } = self.context;
        // Most axioms of a large ontology say that a class has an atom or a diamond.
        if let (&[one, other], false) = (terms.parts(global), global.is_positive()) {
            let (class, then) = if is_atom(terms, one) { (one, !other) } else { (other, !one) };
            let is_simple = matches!(terms.get(then), Term::Atom(_) | Term::Step(..));
            if is_atom(terms, class) && is_simple && then.is_positive() {
                let hints = [proof.whole_step(!global, &[one, other]), step];
                let step = proof.chain(&[!class, then], &hints);
                return self.rules.push(Rule::new([class], [then], step));
            }
        }
        let (mut leaves, mut definitions, mut opened) =
            (vec![global], Vec::new(), FxHashSet::default());
        if is_conjunction(terms, !global) {
            // A disjunction met twice is opened once; the other time it is false by then.
            (leaves, definitions) = disjuncts(terms, proof, global, |inner| opened.insert(inner));
            leaves.retain(|leaf| !opened.contains(leaf));
        }
        let has_atom = leaves.iter().any(|&leaf| is_atom(terms, !leaf));
        let has_result = leaves.iter().any(|leaf| !self.recognisable[(!*leaf).index()]);
        // `A → [r]¬B` and a lone `[r]¬B` are as cheap forwards as they can be.
        let takes_compounds = has_result || (!has_atom && leaves.len() > 1);
        let (conditions, thens): (Vec<Lit>, Vec<Lit>) = leaves.into_iter().partition(|&leaf| {
            is_atom(terms, !leaf) || (takes_compounds && self.recognisable[(!leaf).index()])
        });
        let ifs: Vec<Lit> = conditions.iter().map(|&leaf| self.marker(!leaf)).collect();
        let mut hints: Vec<StepId> =
            conditions.iter().filter_map(|&leaf| self.unmark(!leaf)).map(|f| f.step).collect();
        hints.extend(definitions.into_iter().chain([step]));
        let known = (&self.context.terms, &self.recognisable[..]);
        self.groups.add(known, self.rules.len(), (&ifs, &thens), &hints);
        if conditions.is_empty() {
            return self.rules.push(Rule::new([], [global], step));
        }
        let clause: Vec<Lit> =
            ifs.iter().map(|&marker| !marker).chain(thens.iter().copied()).collect();
        self.rules.push(Rule::new(ifs, thens, self.context.proof.chain(&clause, &hints)));
    }

    fn marker(&mut self, formula: Lit) -> Lit {
        self.markers.of(&mut self.context.terms, formula)
    }

    /// `marker → formula`, unless they are the same.
    fn unmark(&mut self, formula: Lit) -> Option<Fact> {
        let marker = self.marker(formula);
        (marker != formula)
            .then(|| Fact::new(self.context.proof.part(marker, formula), [!marker, formula]))
    }

    /// Adds the rules that make a world need the formula's marker.
    fn raise(&mut self, formula: Lit) {
        let marker = self.marker(formula);
        let marked = self.context.proof.whole(marker, &[formula]);
        if let Term::Step(symbol, body) = *self.context.terms.get(formula) {
            self.context.usage.absorbed_diamonds += 1;
            let (below, unmarked) = (self.marker(body), self.unmark(body));
            let Context { terms, proof, .. } = self.context;
            let mut premise = marked.step;
            if let Some(unmarked) = unmarked {
                let diamond = terms.step(symbol, below);
                let widened = proof.modal(&[!diamond, formula], unmarked.step, diamond);
                premise = proof.chain(&[!diamond, marker], &[widened, marked.step]);
            }
            let back = terms.every_step(symbol.converse(), marker);
            return self.rules.push(Rule::new(
                [below],
                [back],
                proof.modal(&[!below, back], premise, !back),
            ));
        }
        let parts = self.context.terms.parts(formula).to_vec();
        if formula.is_positive() {
            let mut facts: Vec<Fact> = parts.iter().filter_map(|&part| self.unmark(part)).collect();
            facts.extend([self.context.proof.whole(formula, &parts), marked]);
            self.add_raising(&parts, marker, &facts);
            return;
        }
        for disjunct in parts.into_iter().map(|part| !part) {
            let widened =
                Fact::new(self.context.proof.part(!formula, !disjunct), [formula, !disjunct]);
            let facts: Vec<Fact> =
                self.unmark(disjunct).into_iter().chain([widened, marked.clone()]).collect();
            self.add_raising(&[disjunct], marker, &facts);
        }
    }

    fn add_raising(&mut self, conditions: &[Lit], marker: Lit, facts: &[Fact]) {
        let ifs: Vec<Lit> = conditions.iter().map(|&condition| self.marker(condition)).collect();
        let clause: Vec<Lit> = ifs.iter().map(|&below| !below).chain([marker]).collect();
        self.rules.push(Rule::new(ifs, [marker], self.context.proof.derive(clause, facts).step));
    }
}
