//! Classification and realization: a world for each class or individual, then a proof or another world
//! for each implication that all the worlds leave possible.

use std::cmp::Reverse;

use cpdl_formats::{Atom, Syntax};
use rustc_hash::FxHashSet;

use super::eventuality::Rival;
use super::reply::Reply;
use super::search::Search;
use super::witnesses::Witnesses;
use crate::answer::evidence::{Evidence, Summary};
use crate::context::{Context, with_effort};
use crate::normal::Lit;
use crate::proof::StepId;
use crate::{Hierarchy, Realization, Reason};

/// A further model of all individuals pays if at least one in so many has doubtful classes.
const SHEDDING_SHARE: usize = 16;
/// With this many nominals for each class, a realization also looks for a world of every class. That
/// gets one look at the limits for so many nominals.
const NOMINALS_PER_CLASS: usize = 4;
/// With fewer nominals, merging them is the lesser risk, so their first model does not avoid classes.
pub const FEW_NOMINALS: usize = 1000;
/// The length of the first turn at that model, and one more look for so many terms.
const FIRST_TURN: u64 = 4000;
const TERMS_PER_CHECK: u64 = 8;

/// The looks at the limits in the first turn at a model of the individuals.
pub fn first_turn(context: &Context) -> u64 {
    FIRST_TURN + context.terms.len() as u64 / TERMS_PER_CHECK
}

/// A *subject* is the index of a class or a nominal, or the one after all atoms for `true`.
struct Classifier<'a> {
    search: &'a mut Search,
    rival: &'a mut dyn Rival,
    context: &'a mut Context,
    /// By atom.
    literals: Vec<Lit>,
    witnesses: Witnesses<'a>,
    /// By subject: the other classes that it implies, in order; `None` if it is unsatisfiable, or has
    /// not been looked at.
    implied: Vec<Option<Vec<Atom>>>,
    claims: Vec<StepId>,
    /// By atom: the last round, one for each subject, in which it was proved.
    proved_in: Vec<u32>,
    round: u32,
}

pub fn classify(
    search: &mut Search,
    rival: &mut dyn Rival,
    context: &mut Context,
    syntax: &Syntax,
) -> Result<Evidence, Reason> {
    let classes: Vec<usize> =
        syntax.atoms().filter(|&a| syntax.is_class(a)).map(Atom::index).collect();
    let (mut own, top) = (Classifier::new(search, rival, context, syntax), syntax.atoms().len());
    if own.start(syntax)? {
        own.classify(&classes, true)?;
        own.list_witnesses(&[&[top], &classes[..]].concat())?;
    }
    let universal = own.implied.pop().flatten().unwrap_or_default();
    for other in syntax.atoms().filter(|&atom| !syntax.is_class(atom)) {
        own.implied[other.index()] = Some(Vec::new());
    }
    let summary = Summary::Hierarchy(Hierarchy { superclasses: own.implied, universal });
    let (models, has_open_eventuality) = (own.witnesses.models, own.search.has_open_eventuality());
    Ok(Evidence {
        models,
        claims: own.claims,
        summary: Some(summary),
        has_open_eventuality,
        relations: None,
    })
}

pub fn realize(
    search: &mut Search,
    rival: &mut dyn Rival,
    context: &mut Context,
    syntax: &Syntax,
) -> Result<Evidence, Reason> {
    let mut own = Classifier::new(search, rival, context, syntax);
    let mut subjects: Vec<usize> = syntax.nominals().map(Atom::index).collect();
    if own.start(syntax)? {
        own.show_classes(syntax, subjects.len())?;
        // An individual's first name comes before the others, which take its classes.
        subjects.sort_unstable_by_key(|&nominal| own.literals[nominal]);
        own.realize(&subjects)?;
        // Which of an individual's classes are the most specific is part of the answer.
        let found = subjects.iter().flat_map(|&nominal| own.implied[nominal].iter().flatten());
        let mut classes: Vec<usize> =
            FxHashSet::from_iter(found).iter().map(|c| c.index()).collect();
        classes.sort_unstable();
        own.classify(&classes, false)?;
        subjects.extend(classes);
        own.list_witnesses(&subjects)?;
    }
    own.implied.pop();
    let summary = Summary::Realization(Realization::new(syntax, own.implied));
    let (models, has_open_eventuality) = (own.witnesses.models, own.search.has_open_eventuality());
    Ok(Evidence {
        models,
        claims: own.claims,
        summary: Some(summary),
        has_open_eventuality,
        relations: None,
    })
}

impl<'a> Classifier<'a> {
    fn new(
        search: &'a mut Search,
        rival: &'a mut dyn Rival,
        context: &'a mut Context,
        syntax: &'a Syntax,
    ) -> Self {
        let literals: Vec<Lit> = syntax.atoms().map(|atom| context.terms.atom(atom)).collect();
        let (witnesses, implied) = (Witnesses::new(syntax), vec![None; literals.len() + 1]);
        let (claims, proved_in) = (Vec::new(), vec![0; literals.len()]);
        Classifier {
            search,
            rival,
            context,
            literals,
            witnesses,
            implied,
            claims,
            proved_in,
            round: 0,
        }
    }

    /// Whether there is a model. Later choices avoid classes.
    ///
    /// The first model of the individuals may be far easier either way: a class can bring a cap that
    /// merges them, and avoiding it a count that comes near other caps. So the two ways take turns.
    fn start(&mut self, syntax: &Syntax) -> Result<bool, Reason> {
        let classes = syntax.atoms().filter(|&atom| syntax.is_class(atom));
        let classes = Vec::from_iter(classes.map(|class| self.literals[class.index()]));
        let Classifier { search, rival, context, .. } = self;
        let mut avoids = !(1..FEW_NOMINALS).contains(&context.nominals.len());
        let mut checks = match context.nominals.len() {
            0 => u64::MAX,
            _ => first_turn(context),
        };
        let reply = loop {
            search.set_avoided(context, &classes, avoids);
            match with_effort(context, checks, |context| search.ask(context, &[], *rival))? {
                Some(reply) => break reply,
                None => (avoids, checks) = (!avoids, checks.saturating_mul(2)),
            }
        };
        search.set_avoided(context, &classes, true);
        Ok(self.record(reply))
    }

    /// Gives classes a world while that is cheap. Whoever wants to know that all are satisfiable
    /// would otherwise have to build the individuals again.
    fn show_classes(&mut self, syntax: &Syntax, nominals: usize) -> Result<(), Reason> {
        let classes = Vec::from_iter(syntax.atoms().filter(|&atom| syntax.is_class(atom)));
        let checks = nominals / NOMINALS_PER_CLASS;
        if classes.len() > checks {
            return Ok(());
        }
        let Classifier { search, rival, context, literals, witnesses, .. } = self;
        let show = |context: &mut Context| {
            for class in classes {
                if let Reply::World(root) =
                    search.ask(context, &[literals[class.index()]], *rival)?
                {
                    witnesses.add(search, context, root);
                }
            }
            Ok(())
        };
        with_effort(context, checks as u64, show).map(|_| ())
    }

    /// Whether a world can have the subject and lack the class. Either such a world or the refutation
    /// joins the certificate.
    fn ask(&mut self, subject: usize, lacked: Option<Atom>) -> Result<bool, Reason> {
        let lacked = lacked.map(|class| !self.literals[class.index()]);
        let pair = self.literals.get(subject).zip(lacked);
        if let Some(step) = pair.and_then(|(&sub, lacked)| self.search.stated(sub, !lacked)) {
            self.claims.push(step);
            return Ok(false);
        }
        let goals: Vec<Lit> =
            self.literals.get(subject).copied().into_iter().chain(lacked).collect();
        let reply = self.search.ask(self.context, &goals, self.rival)?;
        Ok(self.record(reply))
    }

    /// Keeps a reply for the certificate, and says whether it is a world.
    fn record(&mut self, reply: Reply) -> bool {
        match reply {
            Reply::World(root) => self.witnesses.add(self.search, self.context, root),
            Reply::Model(_) => unreachable!("the rival of a classification builds worlds"),
            Reply::Refuted(core) => {
                self.claims.push(core.step);
                return false;
            }
        }
        true
    }

    /// Finds what these classes imply, and if `with_top`, what `true` does.
    fn classify(&mut self, classes: &[usize], with_top: bool) -> Result<(), Reason> {
        // Each of the two passes counts as half of a class's work.
        self.context.budget.progress.classified = (0, classes.len() as u64);
        for (&class, halves) in classes.iter().zip(1..) {
            self.ask(class, None)?;
            self.context.budget.progress.classified.0 = halves / 2;
        }
        if with_top {
            self.implied[self.literals.len()] = self.superclasses(self.literals.len(), &[])?;
        }
        // The weaker of two classes is at more worlds. Its result then spares the other most proofs.
        let mut order = classes.to_vec();
        order.sort_by_key(|&class| Reverse(self.witnesses.frequency(class)));
        let universal = self.implied[self.literals.len()].clone().unwrap_or_default();
        for (class, halves) in order.into_iter().zip(classes.len() as u64 + 1..) {
            self.implied[class] = self.superclasses(class, &universal)?;
            self.context.budget.progress.classified.0 = halves / 2;
        }
        Ok(())
    }

    /// The other classes that a subject implies, of which some are `known`.
    fn superclasses(
        &mut self,
        subject: usize,
        known: &[Atom],
    ) -> Result<Option<Vec<Atom>>, Reason> {
        let Some(candidates) = self.witnesses.candidates(subject) else { return Ok(None) };
        let (mut candidates, mut proved) = (candidates.to_vec(), Vec::new());
        candidates.sort_by_cached_key(|&other| (self.witnesses.frequency(other.index()), other));
        self.round += 1;
        let mut add = |proved_in: &mut [u32], round, class: Atom| {
            let is_new = std::mem::replace(&mut proved_in[class.index()], round) != round;
            proved.extend((is_new && class.index() != subject).then_some(class));
        };
        known.iter().for_each(|&class| add(&mut self.proved_in, self.round, class));
        for other in candidates {
            let is_open = other.index() != subject && self.proved_in[other.index()] != self.round;
            if is_open
                && self.witnesses.is_possible(subject, other)
                && !self.ask(subject, Some(other))?
            {
                for &class in self.implied[other.index()].iter().flatten().chain([&other]) {
                    add(&mut self.proved_in, self.round, class);
                }
            }
        }
        proved.sort();
        Ok(Some(proved))
    }

    /// Finds the classes of these nominals. Most follow from the rules about the individual.
    fn realize(&mut self, nominals: &[usize]) -> Result<(), Reason> {
        let aliases = Vec::from_iter(
            nominals.iter().map(|&own| self.search.certain_alias(self.literals[own])),
        );
        let firsts = Vec::from_iter(
            nominals.iter().zip(&aliases).filter(|pair| pair.1.is_none()).map(|pair| *pair.0),
        );
        self.see_individuals(&firsts)?;
        for &nominal in &firsts {
            let mut forced = self.witnesses.candidates(nominal).unwrap_or_default().to_vec();
            let literals: Vec<Lit> =
                forced.iter().map(|class| self.literals[class.index()]).collect();
            let mut steps = self
                .search
                .prove_forced(self.context, self.literals[nominal], &literals)?
                .into_iter();
            forced.retain(|_| steps.next().flatten().map(|step| self.claims.push(step)).is_some());
            forced.sort_unstable();
            self.implied[nominal] = Some(forced);
        }
        self.shed_doubtful_classes(&firsts)?;
        for ((&nominal, alias), done) in nominals.iter().zip(aliases).zip(1..) {
            self.implied[nominal] = match alias {
                Some((first, step)) => {
                    self.claims.push(step);
                    self.implied[self.context.terms.as_atom(first).expect("a nominal").index()]
                        .clone()
                }
                None => {
                    let known = self.implied[nominal].take().unwrap_or_default();
                    self.superclasses(nominal, &known)?
                }
            };
            self.context.budget.progress.classified = (done, nominals.len() as u64);
        }
        Ok(())
    }

    fn see_individuals(&mut self, nominals: &[usize]) -> Result<(), Reason> {
        let mut seen = FxHashSet::default();
        for &nominal in nominals {
            let world = self.search.individual(self.context, self.literals[nominal])?;
            if seen.insert(world) {
                self.witnesses.see(self.search.worlds().atoms(world, &self.context.terms));
            }
        }
        Ok(())
    }

    /// The classes that a subject has at all its worlds, and is not yet proved to have.
    fn doubtful(&self, subject: usize) -> Vec<Atom> {
        let proved = self.implied[subject].as_deref().unwrap_or_default();
        let mut classes = self.witnesses.candidates(subject).unwrap_or_default().to_vec();
        classes.retain(|&class| {
            class.index() != subject
                && proved.binary_search(&class).is_err()
                && self.witnesses.is_possible(subject, class)
        });
        classes
    }

    /// One union can leave every individual with a class that it need not have. Asking about each would
    /// change the model thousands of times, so all try to lose theirs at once, for as long as that pays.
    fn shed_doubtful_classes(&mut self, nominals: &[usize]) -> Result<(), Reason> {
        let mut before = usize::MAX;
        loop {
            let mut doubts = Vec::new();
            for &nominal in nominals {
                let mut classes = Vec::new();
                for class in self.doubtful(nominal) {
                    let goals = [self.literals[nominal], !self.literals[class.index()]];
                    let Some(step) = self.search.refute_at_once(self.context, goals)? else {
                        classes.push(self.literals[class.index()]);
                        continue;
                    };
                    self.claims.push(step);
                    let proved = self.implied[nominal].get_or_insert_default();
                    proved.insert(proved.partition_point(|&other| other < class), class);
                }
                doubts.extend((!classes.is_empty()).then_some((self.literals[nominal], classes)));
            }
            let count: usize = doubts.iter().map(|doubt| doubt.1.len()).sum();
            let is_few = doubts.len() < self.context.tuning.doubtful_individuals
                || doubts.len() * SHEDDING_SHARE < nominals.len();
            if is_few || count > before / 4 * 3 {
                return Ok(());
            }
            before = count;
            self.context.usage.shedding_rounds += 1;
            self.witnesses.list(self.search, self.context)?;
            doubts
                .into_iter()
                .for_each(|(name, classes)| self.search.shed(name, classes.into_iter()));
            self.see_individuals(nominals)?;
        }
    }

    /// Lists models until they show that each subject implies no more than was proved.
    fn list_witnesses(&mut self, subjects: &[usize]) -> Result<(), Reason> {
        while !self.witnesses.list(self.search, self.context)? {
            let mut has_asked = false;
            for &subject in subjects {
                if self.implied[subject].is_none() {
                    continue;
                }
                if self.witnesses.candidates(subject).is_none() {
                    has_asked |= self.ask(subject, None)?;
                }
                for class in self.doubtful(subject) {
                    has_asked |= self.witnesses.is_possible(subject, class)
                        && self.ask(subject, Some(class))?;
                }
            }
            if !has_asked {
                break;
            }
        }
        Ok(())
    }
}
