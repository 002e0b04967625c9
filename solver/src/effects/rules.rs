//! The result of [`Rules::new`]: clauses that say when a box holds, and what each box does in a step.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::normal::{Lit, Sym, Term, Terms};
use crate::proof::{Proof, StepId};

/// Why a rule holds. Most rules are never proved, so this is all that is kept.
#[derive(Clone, Copy)]
pub enum Origin {
    /// This global formula is the clause, or the disjunction of it.
    Global(Lit),
    /// The same for a literal that this step proves.
    Proved(Lit, StepId),
    /// The guard is a conjunction or a disjunction.
    Definition,
    /// The guard is a box over an automaton, and this is its branch.
    Branch(u32),
    /// The step proves the clause itself.
    Step(StepId),
}

/// Where the guard is needed, one of the conditions holds or else the result is needed.
#[derive(Clone, Copy)]
pub struct NeedRule {
    /// Positions among the needed literals.
    pub guard: Option<u32>,
    pub result: Option<u32>,
    pub(super) conditions: (u32, u32),
    pub origin: Origin,
}

#[derive(Clone, Copy, Default)]
pub struct Need {
    /// Whether a rule reads its truth value, which is then a free choice.
    pub is_valued: bool,
    /// Whether the start has it, or a box carries it.
    pub is_latched: bool,
}

/// A needed box makes a literal true after a step. The literal may be `false`.
#[derive(Clone, Copy)]
pub struct Carry {
    pub owner: u32,
    pub symbol: Sym,
    pub literal: Lit,
    /// The conjunct of the box's body. It is the literal, or gives it where the assumed ones hold.
    pub stated: Lit,
}

/// A global formula that says that an atom is a formula of this world alone.
#[derive(Clone, Copy)]
pub struct Definition {
    pub formula: Lit,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Rules {
    /// The rules that make a literal needed come before those that it guards.
    pub rules: Vec<NeedRule>,
    pub(super) conditions: Vec<Lit>,
    pub needed: IndexMap<Lit, Need, FxBuildHasher>,
    /// Ordered by the literal's term, and then by symbol.
    pub carries: Vec<Carry>,
    /// The literals that a path starts with or that a box carries.
    pub latched: IndexSet<Lit, FxBuildHasher>,
    /// By atom.
    pub definitions: IndexMap<Lit, Definition, FxBuildHasher>,
    /// The bodies of the boxes that look back along a step of the path.
    pub asked_back: Vec<Lit>,
    /// The forward boxes `[a]~[a^-]f` that were made for converse boxes. The problem lacks them.
    pub forward_boxes: FxHashSet<Lit>,
    /// Whether rules were left out because they led in a circle.
    pub is_partial: bool,
}

impl Rules {
    /// Sorts the rules topologically, by Kahn's algorithm. Those of one guard must be adjacent.
    pub(super) fn sort(&mut self) {
        let (mut waiting, mut guarded) =
            (vec![0_u32; self.needed.len()], vec![0..0; self.needed.len()]);
        let mut ready = Vec::new();
        for (position, rule) in (0_u32..).zip(&self.rules) {
            rule.result.into_iter().for_each(|result| waiting[result as usize] += 1);
            match rule.guard.map(|guard| &mut guarded[guard as usize]) {
                None => ready.push(position),
                Some(own) => *own = if own.end == 0 { position } else { own.start }..position + 1,
            }
        }
        let own = |need: usize| guarded[need].clone();
        ready.extend((0..waiting.len()).filter(|&need| waiting[need] == 0).flat_map(own));
        let mut sorted = Vec::with_capacity(self.rules.len());
        while let Some(&position) = ready.get(sorted.len()) {
            let rule = self.rules[position as usize];
            sorted.push(rule);
            if let Some(result) = rule.result.map(|result| result as usize) {
                waiting[result] -= 1;
                if waiting[result] == 0 {
                    ready.extend(own(result));
                }
            }
        }
        if sorted.len() == self.rules.len() {
            self.rules = sorted;
            debug_assert!(self.is_sorted());
            return;
        }
        // Along a reflexive program, `[a*]f` needs `[a][a*]f`, and that needs `[a*]f` again. Every
        // such circle passes through an inclusion.
        let is_stuck = |guard: u32| waiting[guard as usize] > 0;
        self.rules
            .retain(|r| !(matches!(r.origin, Origin::Step(_)) && r.guard.is_some_and(is_stuck)));
        self.is_partial = true;
        self.sort();
    }

    fn is_sorted(&self) -> bool {
        let mut is_read = vec![false; self.needed.len()];
        self.rules.iter().all(|rule| {
            rule.guard.into_iter().for_each(|guard| is_read[guard as usize] = true);
            rule.result.is_none_or(|result| !is_read[result as usize])
        })
    }

    /// The rules that can matter to these carries, or to what a world may be by itself.
    pub fn behind(&self, carries: &[Carry]) -> Vec<&NeedRule> {
        let mut is_wanted: Vec<bool> =
            (0..self.needed.len() as u32).map(|n| self.is_contested(n)).collect();
        carries.iter().for_each(|carry| is_wanted[carry.owner as usize] = true);
        let mut wanted = Vec::new();
        for rule in self.rules.iter().rev() {
            if rule.result.is_none_or(|result| is_wanted[result as usize]) {
                rule.guard.into_iter().for_each(|guard| is_wanted[guard as usize] = true);
                wanted.push(rule);
            }
        }
        wanted
    }

    /// Whether a needed literal can clash with something in its own world.
    pub fn is_contested(&self, need: u32) -> bool {
        self.needed[need as usize].is_valued || self.needed.contains_key(&!self.literal(need))
    }

    pub fn conditions(&self, rule: &NeedRule) -> &[Lit] {
        &self.conditions[rule.conditions.0 as usize..rule.conditions.1 as usize]
    }

    pub fn literal(&self, need: u32) -> Lit {
        *self.needed.get_index(need as usize).expect("it is needed").0
    }

    /// The carries of each latch along each symbol.
    pub fn effects(&self) -> impl Iterator<Item = &[Carry]> {
        self.carries.chunk_by(|x, y| (x.literal.term(), x.symbol) == (y.literal.term(), y.symbol))
    }

    pub fn clause(&self, rule: &NeedRule) -> Vec<Lit> {
        let guard = rule.guard.map(|guard| !self.literal(guard));
        let result = rule.result.map(|result| self.literal(result));
        self.conditions(rule).iter().copied().chain(guard).chain(result).collect()
    }

    /// Steps from which the rule's clause follows by unit propagation.
    pub fn hints(&self, terms: &Terms, proof: &mut Proof, rule: &NeedRule) -> Vec<StepId> {
        let (clause, guard) = (self.clause(rule), rule.guard.map(|guard| self.literal(guard)));
        match (rule.origin, guard) {
            (Origin::Step(step), _) => vec![step],
            (Origin::Branch(position), Some(guard)) => {
                let branch = clause.iter().find(|&&l| l != !guard).expect("a box is no branch");
                vec![proof.fold(!guard, position as usize, !*branch)]
            }
            (_, Some(guard)) if guard.is_positive() => {
                let part = clause.iter().find(|&&l| l != !guard).expect("a term is no part");
                vec![proof.part(guard, *part)]
            }
            (_, Some(guard)) => vec![proof.whole(!guard, terms.parts(guard)).step],
            (origin, None) => {
                let (axiom, step) = origin.axiom(proof);
                let is_open = is_disjunction(terms, axiom);
                let opened = is_open.then(|| proof.whole(!axiom, terms.parts(axiom)).step);
                [step].into_iter().chain(opened).collect()
            }
        }
    }
}

impl Origin {
    /// For a rule with no guard: the literal that holds everywhere, and its proof.
    pub fn axiom(self, proof: &mut Proof) -> (Lit, StepId) {
        match self {
            Origin::Global(global) => (global, proof.assumption(global)),
            Origin::Proved(literal, step) => (literal, step),
            _ => unreachable!("it has a guard"),
        }
    }
}

pub(super) fn is_disjunction(terms: &Terms, literal: Lit) -> bool {
    !literal.is_positive() && matches!(terms.get(literal), Term::And(_))
}
