//! Finds the rules by following the global formulas and the start down to their boxes. That is their
//! Fischer-Ladner closure, less what only a diamond leads to.

use rustc_hash::FxHashSet;

use super::conjuncts::Conjuncts;
use super::rules::{Carry, Definition, Need, NeedRule, Origin, Rules, is_disjunction};
use crate::Reason;
use crate::context::Context;
use crate::normal::{AutomatonId, Lit, Sym, Term, Terms};

impl Rules {
    /// For a path along these symbols, which starts with some literals and asks for the values of others.
    /// Each of its steps must end in the `assumed` literals.
    pub fn new(
        context: &mut Context,
        symbols: &[Sym],
        start: &[Lit],
        tested: &[Lit],
        assumed: &[Lit],
    ) -> Result<Rules, Reason> {
        let mut closure = Closure::new(context, symbols, assumed);
        let local_axioms = closure.add_globals();
        start.iter().for_each(|&literal| closure.latch(literal));
        tested.iter().for_each(|&literal| closure.value(literal));
        let mut done = 0;
        while let Some((&literal, _)) = closure.own.needed.get_index(done) {
            closure.context.budget.tick()?;
            closure.expand(done as u32, literal)?;
            done += 1;
        }
        closure.own.carries.sort_unstable_by_key(|c| (c.literal.term(), c.symbol, c.owner));
        closure.add_local_axioms(local_axioms);
        closure.own.sort();
        Ok(closure.own)
    }
}

/// The two sides of `f <-> g`.
fn as_equivalence(terms: &Terms, literal: Lit) -> Option<[Lit; 2]> {
    let Term::And(both) = terms.get(literal) else { return None };
    let &[one, other] = &both[..] else { return None };
    let (&[f, g], opposite) = (terms.parts(one), terms.parts(other)) else { return None };
    let has_shape = [!literal, one, other].iter().all(|&l| is_disjunction(terms, l));
    (has_shape && opposite == [!f, !g]).then_some([f, !g])
}

struct Closure<'a> {
    context: &'a mut Context,
    assumed: &'a [Lit],
    own: Rules,
    /// By term.
    is_modal: Vec<bool>,
    /// By symbol.
    is_move: Vec<bool>,
    valued: FxHashSet<Lit>,
    /// The automata of inclusions. A box that was made from one, or from a converse box, is not
    /// expanded in the same way again, for that would never end.
    languages: FxHashSet<AutomatonId>,
}

impl<'a> Closure<'a> {
    fn new(context: &'a mut Context, symbols: &[Sym], assumed: &'a [Lit]) -> Self {
        let mut is_move = vec![false; 2 * context.actions.len()];
        symbols.iter().for_each(|symbol| is_move[symbol.index()] = true);
        let (own, is_modal) = (Rules::default(), Vec::new());
        let (valued, languages) = Default::default();
        Closure { context, assumed, own, is_modal, is_move, valued, languages }
    }

    fn is_modal(&mut self, literal: Lit) -> bool {
        for term in (self.is_modal.len()..=literal.term()).map(Lit::of_term) {
            self.is_modal.push(match self.context.terms.get(term) {
                Term::Atom(_) => false,
                Term::And(parts) => parts.iter().any(|part| self.is_modal[part.term()]),
                _ => true,
            });
        }
        self.is_modal[literal.term()]
    }

    /// Adds the modal global formulas, and returns the others.
    fn add_globals(&mut self) -> Vec<(Lit, Origin)> {
        let globals = self.context.globals.iter().rev();
        let mut pending: Vec<_> = globals.map(|&global| (global, Origin::Global(global))).collect();
        let (mut local, mut seen) = (Vec::new(), vec![false; 2 * self.context.terms.len()]);
        while let Some((axiom, origin)) = pending.pop() {
            if std::mem::replace(&mut seen[axiom.index()], true) {
                continue;
            }
            let is_modal = self.is_modal(axiom);
            let Context { terms, proof, .. } = self.context;
            let is_kept_whole = !is_modal && as_equivalence(terms, axiom).is_some();
            if is_disjunction(terms, !axiom) && !is_kept_whole {
                let step = origin.axiom(proof).1;
                for &part in terms.parts(axiom).iter().rev() {
                    let hints = [step, proof.part(axiom, part)];
                    pending.push((part, Origin::Proved(part, proof.chain(&[part], &hints))));
                }
            } else if is_modal {
                self.add_axiom(axiom, origin);
            } else {
                local.push((axiom, origin));
            }
        }
        local
    }

    /// An equivalence defines the atom on one of its sides, unless a box carries that atom.
    fn add_local_axioms(&mut self, axioms: Vec<(Lit, Origin)>) {
        let carried: FxHashSet<Lit> =
            self.own.carries.iter().map(|c| c.literal.positive()).collect();
        for (axiom, origin) in axioms {
            let (terms, definitions) = (&self.context.terms, &mut self.own.definitions);
            let is_free = |&[atom, _]: &[Lit; 2]| {
                let atom = atom.positive();
                terms.as_atom(atom).is_some()
                    && !carried.contains(&atom)
                    && !definitions.contains_key(&atom)
            };
            let sides =
                as_equivalence(terms, axiom).into_iter().flat_map(|[f, g]| [[g, f], [f, g]]);
            match sides.into_iter().find(is_free) {
                Some([atom, formula]) => {
                    let formula = if atom.is_positive() { formula } else { !formula };
                    definitions.insert(atom.positive(), Definition { formula, origin });
                }
                None => self.add_axiom(axiom, origin),
            }
        }
    }

    fn add_axiom(&mut self, axiom: Lit, origin: Origin) {
        if is_disjunction(&self.context.terms, axiom) {
            self.add_disjunction(None, axiom, origin);
        } else {
            self.add_rule(None, &[axiom], origin);
        }
    }

    fn add_disjunction(&mut self, guard: Option<u32>, disjunction: Lit, origin: Origin) {
        let disjuncts: Vec<Lit> =
            self.context.terms.parts(disjunction).iter().map(|&l| !l).collect();
        self.add_rule(guard, &disjuncts, origin);
    }

    fn add_rule(&mut self, guard: Option<u32>, disjuncts: &[Lit], origin: Origin) {
        let is_choice = disjuncts.iter().filter(|&&l| self.is_modal(l)).count() > 1;
        let (first, mut result) = (self.own.conditions.len() as u32, None);
        for &literal in disjuncts {
            if self.is_modal(literal) && !is_choice {
                result = Some(self.need(literal).0);
            } else {
                self.own.conditions.push(literal);
                self.value(literal);
            }
        }
        let conditions = (first, self.own.conditions.len() as u32);
        self.own.rules.push(NeedRule { guard, result, conditions, origin });
    }

    fn need(&mut self, literal: Lit) -> (u32, &mut Need) {
        let entry = self.own.needed.entry(literal);
        (entry.index() as u32, entry.or_default())
    }

    /// Takes note that the literal is evaluated, so that each modal leaf of it has an input.
    fn value(&mut self, literal: Lit) {
        if !self.is_modal(literal) {
            return;
        }
        let mut pending = vec![literal];
        while let Some(literal) = pending.pop() {
            if !self.is_modal(literal) || !self.valued.insert(literal) {
                continue;
            }
            let signed = |&part: &Lit| if literal.is_positive() { part } else { !part };
            match self.context.terms.get(literal) {
                Term::And(parts) => pending.extend(parts.iter().map(signed)),
                _ => self.need(literal).1.is_valued = true,
            }
        }
    }

    fn latch(&mut self, literal: Lit) {
        if literal != Lit::FALSE && self.own.latched.insert(literal) && self.is_modal(literal) {
            self.need(literal).1.is_latched = true;
        }
    }

    fn expand(&mut self, position: u32, literal: Lit) -> Result<(), Reason> {
        let (terms, guard) = (&mut self.context.terms, Some(position));
        match (terms.get(literal), literal.is_positive()) {
            (Term::And(parts), true) => {
                for part in parts.clone() {
                    self.add_rule(guard, &[part], Origin::Definition);
                }
            }
            (Term::And(_), false) => self.add_disjunction(guard, literal, Origin::Definition),
            (Term::Reach(..), false) => {
                for (branch, number) in terms.unfolding(!literal).into_iter().zip(0..) {
                    self.add_rule(guard, &[!branch], Origin::Branch(number));
                }
            }
            (&Term::Step(symbol, then), false) => {
                self.carry(position, symbol, !then);
                if !self.own.forward_boxes.contains(&literal) {
                    self.include(position, literal, symbol, then)?;
                    self.turn(literal, symbol, !then);
                }
            }
            // Diamonds are left to the worlds that are built for a path.
            _ => {}
        }
        Ok(())
    }

    /// The body of `[a;g?]p` is `g -> p`, which is `p` if `g` is assumed.
    fn simplified(&self, leaf: Lit) -> Lit {
        let (terms, failure) = (&self.context.terms, !leaf);
        let mut open = terms.conjuncts(&failure).iter().filter(|l| !self.assumed.contains(l));
        match (open.next(), open.next()) {
            _ if self.assumed.is_empty() => leaf,
            (None, _) => Lit::FALSE,
            (Some(&only), None) if Conjuncts::is_leaf(terms, !only) => !only,
            _ => leaf,
        }
    }

    fn carry(&mut self, owner: u32, symbol: Sym, body: Lit) {
        if !self.is_move[symbol.index()] {
            return;
        }
        let add = |own: &mut Self, stated| {
            let literal = own.simplified(stated);
            own.own.carries.push(Carry { owner, symbol, literal, stated });
            own.latch(literal);
        };
        let terms = &self.context.terms;
        if Conjuncts::is_leaf(terms, body) {
            return add(self, body);
        }
        let leaves: Vec<_> = Conjuncts::of(terms, &[body]).leaves(terms).collect();
        leaves.into_iter().for_each(|(_, literal)| add(self, literal));
    }

    /// Says a converse box forwards, by the converse axiom: `~f -> [a]~[a^-]f`.
    fn turn(&mut self, owner: Lit, symbol: Sym, body: Lit) {
        if !self.is_move[symbol.converse().index()] {
            return;
        }
        let Context { terms, proof, .. } = self.context;
        let diamond = terms.step(symbol.converse(), owner);
        let premise = proof.chain(&[owner, !owner], &[]);
        let step = proof.modal(&[body, !diamond], premise, diamond);
        self.own
            .forward_boxes
            .extend((!self.own.needed.contains_key(&!diamond)).then_some(!diamond));
        self.own.asked_back.push(body);
        self.add_rule(None, &[body, !diamond], Origin::Step(step));
    }

    /// A box along a program with inclusions is also a box over that program's automaton.
    fn include(&mut self, guard: u32, owner: Lit, symbol: Sym, then: Lit) -> Result<(), Reason> {
        let Context { terms, proof, languages, .. } = self.context;
        if terms.as_reach(then).is_some_and(|reach| self.languages.contains(&reach.0)) {
            return Ok(());
        }
        let Some(language) = languages.of(symbol, terms)? else { return Ok(()) };
        let automaton = languages.get(language).automaton;
        let path = terms.reach(automaton, 0, then);
        let step = proof.inclusion(language, then, path, !owner);
        self.languages.insert(automaton);
        self.add_rule(Some(guard), &[!path], Origin::Step(step));
        Ok(())
    }
}
