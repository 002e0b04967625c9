//! Proves that from every world of the run a path leads to each recurrence, and that there a step
//! meets it. What cannot be proved is left out, which only gives the circuit more runs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ways::{Diamond, Recurrence, Way};
use crate::Reason;
use crate::context::Context;
use crate::effects::{Conjuncts, Rules};
use crate::normal::{AutomatonId, Lit, Sym};
use crate::proof::Fact;
use crate::symbolic::formulas::certify::{Glue, Prover, Star, distinct, for_some_successor};

/// What the goals and the global formulas give.
pub struct Premises<'a> {
    pub goals: &'a [Lit],
    pub star: &'a Star,
    /// The conjuncts of the goals that may hold all along the run.
    pub at_start: Vec<Lit>,
    /// The target of the star's diamond, if the run has to get there first, and its conjuncts.
    pub prefix: Option<Lit>,
    pub later: Vec<Lit>,
    /// Of the global formulas and the bodies of the boxes.
    pub always: Conjuncts,
    /// Each of those boxes, by its body.
    pub bodies: FxHashMap<Lit, Lit>,
}

/// One way to meet a [`Condition`].
pub struct Witness {
    /// It implies the guards.
    pub literal: Lit,
    pub guards: Vec<Lit>,
    /// The program of the step, unless any will do.
    pub symbol: Option<Sym>,
    /// A pair literal that describes the step.
    pub step: Lit,
    /// `¬settled ∨ ¬literal ∨ count 1 step`
    pub exists: Fact,
}

pub struct Condition {
    /// A conjunction with [`Fairness::settled`] as a part.
    pub target: Lit,
    /// `¬alive ∨ reach(target)`
    pub reached: Fact,
    /// `¬target` or the literal of a witness.
    pub cases: Fact,
    pub witnesses: Vec<Witness>,
}

pub struct Fairness {
    /// The steps of the run. They end in `alive`.
    pub star: Star,
    /// A fair run starts here.
    pub alive: Lit,
    /// That the goals imply it.
    pub at_first: Fact,
    /// The conjuncts of the goals that it keeps.
    pub constants: Vec<Lit>,
    /// The conjunction of those and of `later`, which holds for ever once the prefix is over.
    pub settled: Lit,
    pub later: Vec<Lit>,
    /// Whether every settled world has a step. If not, the run may stay in a world.
    pub is_serial: bool,
    pub conditions: Vec<Condition>,
}

struct Arguer<'a> {
    context: &'a mut Context,
    prover: Prover<'a>,
    star: Star,
    alive: Lit,
    settled: Lit,
    /// A step of the run to a settled world.
    stay: Lit,
    /// By automaton: its star, and that a round of it from a settled world stays.
    rounds: FxHashMap<AutomatonId, Option<(Star, Fact)>>,
}

/// A recurrence that is proved.
struct Proved {
    target: Lit,
    reached: Fact,
    cases: Fact,
    /// By way: its conjunction, and for a step, that it stays.
    ways: Vec<(Lit, Option<Fact>)>,
}

/// The facts that lead from some literals to these conjuncts of them, and the literals that they use.
fn opened(context: &mut Context, roots: &[Lit], wanted: &[Lit]) -> (Vec<Lit>, Vec<Fact>) {
    let Context { terms, proof, .. } = context;
    let (conjuncts, wanted) = (Conjuncts::of(terms, roots), FxHashSet::from_iter(wanted));
    let leaves = conjuncts.leaves(terms).filter(|leaf| wanted.contains(&leaf.1));
    let (used, facts): (Vec<_>, Vec<_>) =
        leaves.map(|leaf| conjuncts.derive(terms, proof, leaf.0)).unzip();
    (distinct(used), facts.concat())
}

/// The most candidates that every round keeps, given `known`. The method is Houdini's, from Flanagan
/// and Leino, *Houdini, an Annotation Assistant for ESC/Java*.
fn kept(
    context: &mut Context,
    prover: &mut Prover,
    step: Lit,
    known: &[Lit],
    mut candidates: Vec<Lit>,
) -> Result<Vec<Lit>, Reason> {
    loop {
        let (all, mut left) = (context.terms.name([known, &candidates].concat()), Vec::new());
        for &literal in &candidates {
            let clause = [!all, !step, context.terms.swap(literal)];
            left.extend(prover.attempt(context, &clause, &[])?.map(|_| literal));
        }
        if left.len() == candidates.len() {
            return Ok(left);
        }
        candidates = left;
    }
}

/// A prover that knows what a step does to these literals and to all boxes.
fn prover_for<'a>(context: &mut Context, rules: &'a Rules, literals: &[Lit]) -> Prover<'a> {
    let (terms, asked) = (&context.terms, FxHashSet::from_iter(literals));
    let is_asked = |l: Lit| terms.as_atom(l.positive()).is_none() || asked.contains(&l);
    let carries: Vec<_> = rules.carries.iter().copied().filter(|c| is_asked(c.literal)).collect();
    let mut prover = Prover::with_carries(context, rules, &carries);
    for &literal in literals.iter().filter(|literal| !literal.is_positive()) {
        let Some((.., target)) = context.terms.as_reach(literal) else { continue };
        let Some(star) = Star::of(&mut context.terms, !literal) else { continue };
        let mut entered: Vec<u32> = star.control.moves.iter().map(|step| step.to).collect();
        entered.dedup();
        for state in entered {
            let Some(closing) = star.closing(context, state, target) else { continue };
            prover.add_fact(&context.proof.swapped(&mut context.terms, &closing));
        }
    }
    prover
}

pub fn argue(
    context: &mut Context,
    rules: &Rules,
    premises: Premises,
    recurrences: &[Recurrence],
) -> Result<Option<Fairness>, Reason> {
    let Premises { star: outer, at_start, later, .. } = &premises;
    let mut prover = prover_for(context, rules, &[&at_start[..], later].concat());
    let constants = kept(context, &mut prover, outer.step, &[], at_start.clone())?;
    let later = kept(context, &mut prover, outer.step, &constants, later.clone())?;
    let holding = distinct(constants.iter().chain(&later).copied());
    let terms = &mut context.terms;
    let settled = terms.name(holding.clone());
    let alive = match premises.prefix {
        Some(_) => {
            let parts = [&constants[..], &[outer.reach(terms, settled)]].concat();
            terms.name(parts)
        }
        None => settled,
    };
    let star = outer.inside(terms, alive);
    let parts = vec![star.step, terms.swap(settled)];
    let (stay, rounds) = (terms.name(parts), FxHashMap::default());
    let mut own = Arguer { context, prover, star, alive, settled, stay, rounds };
    let (at_first, settles) = own.begin(&premises, &constants, &later)?;
    let mut proved: Vec<Option<Proved>> = Vec::new();
    let positions = premises.always.leaves(&own.context.terms).map(|(at, l)| (l, at));
    let positions: FxHashMap<Lit, usize> = positions.collect();
    for recurrence in recurrences {
        let target = own.context.terms.name(distinct([settled, recurrence.formula]));
        let reached = match recurrence.parent.map(|at| (&recurrences[at], &proved[at])) {
            Some((parent, Some(proof))) => own.follow(parent, proof, target)?,
            Some((_, None)) => None,
            None => {
                let holds = own.always(&premises, &holding, positions[&recurrence.formula], target);
                holds.map(|holds| own.then(&settles, settled, target, &holds))
            }
        };
        proved.push(reached.map_or(Ok(None), |reached| own.split(recurrence, target, reached))?);
    }
    let proved = recurrences.iter().zip(proved).filter_map(|(own, proof)| Some((own, proof?)));
    let (is_serial, conditions) =
        own.conditions(&premises, &holding, &positions, proved.collect())?;
    let star = own.star;
    let fairness =
        Fairness { star, alive, at_first, constants, settled, later, is_serial, conditions };
    Ok((!fairness.conditions.is_empty()).then_some(fairness))
}

impl Arguer<'_> {
    fn prove(&mut self, clause: &[Lit], facts: &[&Fact]) -> Result<Fact, Reason> {
        Ok(self.prover.attempt(self.context, clause, facts)?.expect("it follows from the facts"))
    }

    fn reach(&mut self, target: Lit) -> Lit {
        self.star.reach(&mut self.context.terms, target)
    }

    /// That the goals imply `alive`, and that `alive` leads to `settled`.
    fn begin(
        &mut self,
        premises: &Premises,
        constants: &[Lit],
        later: &[Lit],
    ) -> Result<(Fact, Fact), Reason> {
        let (alive, settled, outer) = (self.alive, self.settled, premises.star);
        let (arrives, mut wanted) = (self.star.here(self.context, settled), constants.to_vec());
        let mut facts = Vec::new();
        let settles = match premises.prefix {
            None => arrives,
            Some(target) => {
                let within = self.reach(settled);
                let terms = &mut self.context.terms;
                let (kept, ahead) = (terms.name(constants.to_vec()), outer.reach(terms, settled));
                let both = terms.name(vec![ahead, within]);
                // No path to a settled world starts where the run cannot follow it.
                let invariant = terms.name(vec![kept, !both]);
                let clause = [!outer.step, !invariant, terms.swap(invariant)];
                let onward = [outer, &self.star].map(|star| star.onward(self.context, settled));
                let closed = self.prove(&clause, &onward.each_ref())?;
                let (_, mut known) = opened(self.context, &[target], later);
                known.extend([outer.here(self.context, settled), arrives]);
                let mut inductions = Vec::new();
                for target in [target, settled] {
                    let safe = self.prove(&[!invariant, !target], &Vec::from_iter(&known))?;
                    inductions.push(outer.induction(
                        self.context,
                        (target, invariant),
                        &safe,
                        &closed,
                    ));
                }
                let diamond = outer.reach(&mut self.context.terms, target);
                let lives = self.prove(&[!settled, alive], &Vec::from_iter(&known))?;
                self.prover.add_fact(&self.context.proof.swapped(&mut self.context.terms, &lives));
                wanted.push(diamond);
                facts.push(inductions[0].clone());
                self.prove(&[!alive, within], &[&inductions[1]])?
            }
        };
        let (used, paths) = opened(self.context, premises.goals, &wanted);
        let clause: Vec<Lit> = used.iter().map(|&goal| !goal).chain([alive]).collect();
        Ok((self.prove(&clause, &Vec::from_iter(facts.iter().chain(&paths)))?, settles))
    }

    /// `¬settled ∨ target`, for the target of a formula that always holds.
    fn always(
        &mut self,
        premises: &Premises,
        holding: &[Lit],
        position: usize,
        target: Lit,
    ) -> Option<Fact> {
        let Context { terms, proof, .. } = self.context;
        let (root, mut facts) = premises.always.derive(terms, proof, position);
        let source = match premises.bodies.get(&root) {
            None => Fact::new(proof.assumption(root), [root]),
            Some(&owner) if holding.contains(&owner) => {
                Fact::new(proof.fold(!owner, 0, !root), [root, !owner])
            }
            Some(_) => return None,
        };
        facts.insert(0, source);
        let glue = Glue::new(self.context).opening([self.settled]).using(&facts).opening([target]);
        Some(glue.derive([!self.settled, target]))
    }

    /// `¬alive ∨ reach(to)`, from `¬alive ∨ reach(from)`, and a fact that `from` implies `to` or
    /// `reach(to)`.
    fn then(&mut self, reached: &Fact, from: Lit, to: Lit, leads: &Fact) -> Fact {
        let (reach, here) = (self.reach(to), self.star.here(self.context, to));
        let safe = Glue::new(self.context).using([leads, &here]).derive([reach, !from]);
        let closed = self.star.onward(self.context, to);
        let induction = self.star.induction(self.context, (from, !reach), &safe, &closed);
        Glue::new(self.context).using([reached, &induction]).derive([!self.alive, reach])
    }

    /// Takes a recurrence apart into its ways. `None` if one of their steps may leave the run.
    fn split(
        &mut self,
        own: &Recurrence,
        target: Lit,
        reached: Fact,
    ) -> Result<Option<Proved>, Reason> {
        let mut ways = Vec::new();
        for way in &own.ways {
            let terms = &mut self.context.terms;
            let literal =
                terms.name(distinct(way.guards.iter().copied().chain(way.diamond.map(|d| d.0))));
            let mut stays = None;
            if let Some((_, Diamond::Step { symbol, then })) = way.diamond {
                let clause =
                    [!self.settled, !literal, !terms.edge(symbol), !terms.swap(then), self.stay];
                let Some(fact) = self.prover.attempt(self.context, &clause, &[])? else {
                    return Ok(None);
                };
                stays = Some(fact);
            }
            ways.push((literal, stays));
        }
        let clause: Vec<Lit> = ways.iter().map(|way| way.0).chain([!target]).collect();
        Ok(Some(Proved { target, reached, cases: self.prove(&clause, &[])?, ways }))
    }

    /// `¬alive ∨ reach(target)`, for the target that the diamonds of a recurrence lead to.
    fn follow(
        &mut self,
        own: &Recurrence,
        proof: &Proved,
        target: Lit,
    ) -> Result<Option<Fact>, Reason> {
        let (reach, here) = (self.reach(target), self.star.here(self.context, target));
        let there = self.context.proof.swapped(&mut self.context.terms, &here);
        let (onward, mut facts) =
            (self.star.onward(self.context, target), vec![proof.cases.clone()]);
        for (way, (literal, stays)) in own.ways.iter().zip(&proof.ways) {
            let lemma = match (way.diamond, stays) {
                (Some((diamond, _)), Some(stays)) => {
                    let given = stays.clause.iter().copied().filter(|&l| l != self.stay);
                    let clause: Vec<Lit> = given.chain([reach]).collect();
                    let premise = self.prove(&clause, &[stays, &there, &onward])?;
                    for_some_successor(self.context, diamond, &premise, None)
                }
                (Some((diamond, _)), None) => {
                    match self.along_star(diamond, reach, [&here, &onward])? {
                        Some(induction) => induction,
                        None => return Ok(None),
                    }
                }
                (None, _) => here.clone(),
            };
            facts.push(self.prove(&[!self.settled, !*literal, reach], &[&lemma])?);
        }
        let leads = Glue::new(self.context)
            .opening([proof.target])
            .using(&facts)
            .derive([!proof.target, reach]);
        Ok(Some(self.then(&proof.reached, proof.target, target, &leads)))
    }

    /// That a settled world with this reach term has `reach`, of which the two facts give the unfolding.
    fn along_star(
        &mut self,
        diamond: Lit,
        reach: Lit,
        [here, onward]: [&Fact; 2],
    ) -> Result<Option<Fact>, Reason> {
        let (automaton, _, target) = self.context.terms.as_reach(diamond).expect("a reach term");
        let round = match self.rounds.remove(&automaton) {
            Some(known) => known,
            None => {
                let star = Star::of(&mut self.context.terms, diamond).expect("it is followed");
                let clause = [!self.settled, !star.step, self.stay];
                self.prover.attempt(self.context, &clause, &[])?.map(|stays| (star, stays))
            }
        };
        let mut induction = None;
        if let Some((star, stays)) = &round {
            let invariant = self.context.terms.name(vec![self.settled, !reach]);
            let clause = [!star.step, !invariant, self.context.terms.swap(invariant)];
            let closed = self.prove(&clause, &[stays, onward])?;
            let safe = self.prove(&[!invariant, !target], &[here])?;
            induction = Some(star.induction(self.context, (target, invariant), &safe, &closed));
        }
        self.rounds.insert(automaton, round);
        Ok(induction)
    }

    /// `¬settled ∨ ¬way ∨ count 1 step`, for a way with a step that this pair literal describes.
    fn exists(&mut self, way: &Way, literal: Lit, stays: &Fact, step: Lit) -> Result<Fact, Reason> {
        let given = stays.clause.iter().copied().filter(|&l| l != self.stay);
        let premise = self.prove(&Vec::from_iter(given.chain([step])), &[stays])?;
        let diamond = way.diamond.expect("it has a step").0;
        let (lemma, count) = (
            for_some_successor(self.context, diamond, &premise, Some(step)),
            self.context.terms.count(1, step),
        );
        Ok(Glue::new(self.context).opening([literal]).using([&lemma]).derive([
            !self.settled,
            !literal,
            count,
        ]))
    }

    /// Whether a step always exists, and the conditions that say more than that.
    fn conditions(
        &mut self,
        premises: &Premises,
        holding: &[Lit],
        positions: &FxHashMap<Lit, usize>,
        proved: Vec<(&Recurrence, Proved)>,
    ) -> Result<(bool, Vec<Condition>), Reason> {
        let only_steps = |own: &Recurrence| own.ways.iter().all(|way| way.symbol().is_some());
        let serial = proved.iter().position(|(own, _)| own.parent.is_none() && only_steps(own));
        let (any_step, any_exists) = match serial.map(|position| &proved[position]) {
            Some((own, proof)) => {
                let holds = self.always(premises, holding, positions[&own.formula], proof.target);
                let (step, mut facts) = (self.star.step, Vec::from_iter(holds));
                for (way, (literal, stays)) in own.ways.iter().zip(&proof.ways) {
                    facts.push(self.exists(
                        way,
                        *literal,
                        stays.as_ref().expect("it is a step"),
                        step,
                    )?);
                }
                let clause = [!self.settled, self.context.terms.count(1, step)];
                (step, Glue::new(self.context).using(&facts).using([&proof.cases]).derive(clause))
            }
            None => {
                let Context { terms, proof, .. } = self.context;
                let [one, _] = proof.one_self(terms);
                (terms.same(), one)
            }
        };
        let symbols: FxHashSet<Sym> = self.star.control.moves.iter().map(|m| m.symbol).collect();
        let (mut conditions, mut plain) = (Vec::new(), None);
        for (own, proof) in proved {
            if own.ways.iter().any(|way| way.diamond.is_some() && way.symbol().is_none()) {
                continue;
            }
            let unguarded = own.ways.iter().filter(|way| way.guards.is_empty());
            let offered: FxHashSet<Option<Sym>> = unguarded.map(Way::symbol).collect();
            let takes_any = serial.is_some() && symbols.iter().all(|&s| offered.contains(&Some(s)));
            let is_plain = offered.contains(&None) || takes_any;
            let mut witnesses = Vec::new();
            for (way, (literal, stays)) in
                own.ways.iter().zip(&proof.ways).filter(|_| !is_plain || plain.is_none())
            {
                let (literal, guards, symbol) =
                    (*literal, way.guards.clone(), way.symbol().filter(|_| !takes_any));
                let (step, exists) = match symbol.zip(stays.as_ref()) {
                    Some((symbol, stays)) => {
                        let parts = vec![self.star.step, self.context.terms.edge(symbol)];
                        let step = self.context.terms.name(parts);
                        (step, self.exists(way, literal, stays, step)?)
                    }
                    None => (any_step, any_exists.clone()),
                };
                witnesses.push(Witness { literal, guards, symbol, step, exists });
            }
            let Proved { target, reached, cases, .. } = proof;
            let condition = Condition { target, reached, cases, witnesses };
            match is_plain {
                true => _ = plain.get_or_insert(condition),
                false => conditions.push(condition),
            }
        }
        // Any other condition implies one that every step meets.
        if conditions.is_empty() {
            conditions.extend(plain);
        }
        Ok((serial.is_some(), conditions))
    }
}
