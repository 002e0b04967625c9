//! Says a box as a formula of its own world, by putting in what the global formulas say of a step.
//!
//! Under frame axioms, `[a]f` follows from `f` however large `f` is. Cores alone would find that out
//! for one assignment of its atoms at a time. The idea is regression, from Reiter, *The Frame Problem in
//! the Situation Calculus*.

use rustc_hash::FxHashMap;

use crate::Reason;
use crate::context::Context;
use crate::effects::{Conjuncts, Rules};
use crate::normal::{Lit, Sym, Term, Terms};
use crate::proof::{Fact, Proof};

/// A formula that implies some literal, and the proof of that.
#[derive(Clone)]
pub struct Cause {
    pub formula: Lit,
    pub fact: Fact,
}

/// A box, by its symbol and body.
type Boxed = (Sym, Lit);

pub struct Regression {
    rules: Rules,
    /// By needed literal.
    needs: Vec<Option<Cause>>,
    /// The needed boxes that carry each literal.
    carriers: FxHashMap<Boxed, Vec<u32>>,
    /// An entry is `None` if no cause is known, as it is while one is being looked for.
    boxes: FxHashMap<Boxed, Option<Cause>>,
}

/// Proves the clause from these facts and the definition of `formula`.
fn conclude(
    terms: &Terms,
    proof: &mut Proof,
    formula: Lit,
    literal: Lit,
    facts: Vec<Fact>,
) -> Cause {
    let mut all = vec![proof.whole(Lit::TRUE, &[])];
    let is_open = matches!(terms.get(formula), Term::And(_));
    for &part in terms.parts(formula).iter().filter(|_| is_open && formula.is_positive()) {
        all.push(Fact::new(proof.part(formula, part), [!formula, part]));
    }
    all.extend(facts);
    all.extend(
        (is_open && !formula.is_positive()).then(|| proof.whole(!formula, terms.parts(formula))),
    );
    Cause { formula, fact: proof.derive([!formula, literal], &all) }
}

/// One cause for the literal from several.
fn any(context: &mut Context, literal: Lit, causes: Vec<Cause>) -> Option<Cause> {
    if causes.len() < 2 {
        return causes.into_iter().next();
    }
    let formula = context.terms.or(causes.iter().map(|cause| cause.formula));
    let facts = causes.into_iter().map(|cause| cause.fact).collect();
    Some(conclude(&context.terms, &mut context.proof, formula, literal, facts))
}

/// A cause for `[σ]literal` from one for `[σ]stronger`, given the fact that `stronger` implies it.
fn weaken(context: &mut Context, (symbol, literal): Boxed, cause: &Cause, fact: &Fact) -> Cause {
    let Context { terms, proof, .. } = context;
    let (had, wanted) = (cause.fact.clause[1], terms.every_step(symbol, literal));
    let hints = [cause.fact.step, proof.modal(&[!had, wanted], fact.step, !wanted)];
    let clause = [!cause.formula, wanted];
    Cause { formula: cause.formula, fact: Fact::new(proof.chain(&clause, &hints), clause) }
}

impl Regression {
    pub fn new(context: &mut Context) -> Result<Regression, Reason> {
        let symbols: Vec<Sym> = (0..2 * context.actions.len() as u32).map(Sym).collect();
        let rules = Rules::new(context, &symbols, &[], &[], &[])?;
        let mut needs: Vec<Option<Cause>> = vec![None; rules.needed.len()];
        for rule in &rules.rules {
            let guard = rule.guard.map(|guard| needs[guard as usize].clone());
            let (Some(result), None | Some(Some(_))) = (rule.result, &guard) else { continue };
            let (Context { terms, proof, .. }, guard) = (&mut *context, guard.flatten());
            let failed = rules.conditions(rule).iter().map(|&condition| !condition);
            let formula = terms.and(failed.chain(guard.as_ref().map(|g| g.formula)).collect());
            let (clause, hints) = (rules.clause(rule), rules.hints(terms, proof, rule));
            let mut facts = Vec::from_iter(guard.map(|guard| guard.fact));
            facts.push(Fact::new(proof.chain(&clause, &hints), clause));
            let (literal, earlier) = (rules.literal(result), needs[result as usize].take());
            let cause = conclude(terms, proof, formula, literal, facts);
            needs[result as usize] =
                any(context, literal, earlier.into_iter().chain([cause]).collect());
        }
        let mut carriers = FxHashMap::<Boxed, Vec<u32>>::default();
        for carry in rules.carries.iter().filter(|carry| needs[carry.owner as usize].is_some()) {
            carriers.entry((carry.symbol, carry.literal)).or_default().push(carry.owner);
        }
        Ok(Regression { rules, needs, carriers, boxes: FxHashMap::default() })
    }

    /// A cause for the box, if the global formulas give one.
    pub fn cause(&mut self, context: &mut Context, wanted: Boxed) -> Result<Option<Cause>, Reason> {
        let mut path = Vec::from_iter((!self.boxes.contains_key(&wanted)).then_some((wanted, 0)));
        while let Some((current, position)) = path.last_mut() {
            context.budget.tick()?;
            self.boxes.insert(*current, None);
            match self.operand(&context.terms, *current, *position) {
                Some(next) if self.boxes.contains_key(&next) => *position += 1,
                Some(next) => path.push((next, 0)),
                None => {
                    let cause = self.combine(context, *current);
                    self.boxes.insert(*current, cause);
                    path.pop();
                }
            }
        }
        Ok(self.boxes[&wanted].clone())
    }

    /// The boxes whose causes this one's is made of, one after another. For `[σ][ρ]f` they are `[ρ]f`,
    /// and then the box of its cause.
    fn operand(&self, terms: &Terms, (symbol, body): Boxed, position: usize) -> Option<Boxed> {
        match (terms.get(body), body.is_positive(), position) {
            (Term::And(parts), true, _) => Some((symbol, *parts.get(position)?)),
            (Term::And(parts), false, _) => Some((symbol, !*parts.get(position)?)),
            (&Term::Step(inner, then), false, 0) => Some((inner, !then)),
            (&Term::Step(inner, then), false, 1) => {
                Some((symbol, self.boxes[&(inner, !then)].as_ref()?.formula))
            }
            _ => None,
        }
    }

    fn combine(&self, context: &mut Context, boxed @ (symbol, body): Boxed) -> Option<Cause> {
        let operands = (0..).map_while(|position| self.operand(&context.terms, boxed, position));
        let operands: Vec<_> = operands.map(|own| (own.1, self.boxes[&own].as_ref())).collect();
        let (wanted, mut causes) =
            (context.terms.every_step(symbol, body), self.carried(context, boxed));
        match (context.terms.get(body), &operands[..]) {
            (Term::And(_), _) if body.is_positive() => {
                let parts: Vec<&Cause> = operands.iter().map(|own| own.1).collect::<Option<_>>()?;
                let Context { terms, proof, .. } = context;
                let premise = proof.whole(body, terms.parts(body)).step;
                let clause: Vec<Lit> =
                    parts.iter().map(|c| !c.fact.clause[1]).chain([wanted]).collect();
                let joined = Fact::new(proof.modal(&clause, premise, !wanted), clause);
                let formula = terms.and(parts.iter().map(|cause| cause.formula).collect());
                let facts = parts.iter().map(|cause| cause.fact.clone()).chain([joined]).collect();
                causes.push(conclude(terms, proof, formula, wanted, facts));
            }
            (Term::And(_), _) => {
                for (disjunct, cause) in operands.iter().filter_map(|own| Some((own.0, own.1?))) {
                    let fact = Fact::new(context.proof.part(!body, !disjunct), [body, !disjunct]);
                    causes.push(weaken(context, boxed, cause, &fact));
                }
            }
            (_, [(_, Some(inner)), (_, Some(outer))]) => {
                causes.push(weaken(context, boxed, outer, &inner.fact))
            }
            _ => {}
        }
        any(context, wanted, causes)
    }

    /// The causes of the needed boxes that carry the body.
    fn carried(&self, context: &mut Context, boxed @ (_, body): Boxed) -> Vec<Cause> {
        let mut causes = Vec::new();
        for &owner in self.carriers.get(&boxed).into_iter().flatten() {
            let Some(cause) = &self.needs[owner as usize] else { continue };
            let Context { terms, proof, .. } = context;
            let Term::Step(_, then) = *terms.get(self.rules.literal(owner)) else { continue };
            if body == !then {
                causes.push(cause.clone());
                continue;
            }
            let facts = Conjuncts::derive_one(terms, proof, !then, body);
            let fact = proof.derive([then, body], &facts);
            causes.push(weaken(context, boxed, cause, &fact));
        }
        causes
    }
}
