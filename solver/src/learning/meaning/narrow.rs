//! Spares a world a choice for each of many definitions that share their genus.
//!
//! `G & [r]C -> D` and `G & <r = n>true -> D` cannot be absorbed whole, so every `G` would have to
//! decide every such `D`. Instead a `G` first makes a few choices that all these rules share, and a
//! rule waits for the outcome under which it can fail. `G & <r >= 2>C -> D` needs no choice for that: it
//! waits for `<r>C`, its *signal*.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::{Lit, Sym, Term, Terms};
use crate::proof::{Proof, StepId};

/// How far into a result to look for a signal.
const SIGNAL_DEPTH: usize = 4;
const SIGNALS_DIVISOR: usize = 6;

/// The results of a rule by which it is narrowed.
#[derive(Clone, Copy)]
enum Pivot {
    /// `<r>¬C` with a recognisable `C`. The rule can fail only with no successor, or with one in `C`.
    Exception { diamond: Lit, filler: Lit },
    /// The cap `¬least` and the count `too_many` of the same neighbours. The rule can fail only
    /// between their numbers.
    Range { least: Lit, too_many: Lit },
    /// A result that can fail only where a recognisable formula is true, as a cap needs a neighbour.
    Signalled(Lit),
}

/// What the rules of one group ask about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Successors(Sym),
    /// The body of the counts.
    Number(Lit),
    /// Nothing in common: each has its own signal.
    Signals,
}

struct Member {
    /// Its position among all the rules.
    position: usize,
    thens: Vec<Lit>,
    /// The hints that prove its clause.
    hints: Vec<StepId>,
    pivot: Pivot,
}

/// The rules that have a pivot, by their conditions and their subject.
#[derive(Default)]
pub struct Groups(IndexMap<(Vec<Lit>, Subject), Vec<Member>, FxBuildHasher>);

fn pivot(terms: &Terms, thens: &[Lit], recognisable: &[bool]) -> Option<(Subject, Pivot)> {
    let as_count = |literal: Lit| match *terms.get(literal) {
        Term::Count(number, body) => Some((number, body)),
        _ => None,
    };
    thens.iter().find_map(|&then| match *terms.get(then) {
        Term::Step(symbol, body) if then.is_positive() && body.positive() != Lit::TRUE => {
            let pivot = Pivot::Exception { diamond: then, filler: !body };
            recognisable[(!body).index()].then_some((Subject::Successors(symbol), pivot))
        }
        Term::Count(least, body) if !then.is_positive() => {
            let is_above = |other: &&Lit| {
                other.is_positive() && as_count(**other).is_some_and(|c| c.0 > least && c.1 == body)
            };
            let too_many = *thens.iter().find(is_above)?;
            Some((Subject::Number(body), Pivot::Range { least: !then, too_many }))
        }
        _ => None,
    })
}

/// Whether the literal implies a recognisable formula other than `true`, by a look of this depth.
fn has_signal(terms: &Terms, recognisable: &[bool], literal: Lit, depth: usize) -> bool {
    let inner = |operand: Lit| depth > 0 && has_signal(terms, recognisable, operand, depth - 1);
    match (terms.get(literal), literal.is_positive()) {
        _ if literal.positive() == Lit::TRUE => false,
        _ if recognisable[literal.index()] => true,
        (Term::And(parts), true) => parts.iter().any(|&part| inner(part)),
        (Term::And(parts), false) => parts.iter().all(|&part| inner(!part)),
        _ => demanded(terms, literal).is_some_and(|(_, filler)| inner(filler)),
    }
}

/// That formula, for a literal that has one.
fn signal(terms: &mut Terms, recognisable: &[bool], literal: Lit, depth: usize) -> Lit {
    if recognisable[literal.index()] {
        return literal;
    } else if let Some((symbol, filler)) = demanded(terms, literal) {
        let filler = signal(terms, recognisable, filler, depth - 1);
        return terms.step(symbol, filler);
    }
    let signed = |&part: &Lit| if literal.is_positive() { part } else { !part };
    let mut parts = Vec::from_iter(terms.parts(literal).iter().map(signed));
    parts.retain(|&part| has_signal(terms, recognisable, part, depth - 1));
    parts.iter_mut().for_each(|part| *part = signal(terms, recognisable, *part, depth - 1));
    if literal.is_positive() { terms.and(parts) } else { terms.or(parts) }
}

/// The symbol and the filler of a diamond, or of a qualified count.
fn demanded(terms: &Terms, literal: Lit) -> Option<(Sym, Lit)> {
    match *terms.get(literal) {
        _ if !literal.is_positive() => None,
        Term::Step(symbol, filler) => Some((symbol, filler)),
        Term::Count(_, ref body) => {
            let parts = terms.conjuncts(body);
            let filler = parts.iter().find_map(|&part| match *terms.get(part) {
                Term::Swap(there) => Some(if part.is_positive() { there } else { !there }),
                _ => None,
            });
            parts.iter().find_map(|&part| terms.as_edge(part)).zip(filler)
        }
        _ => None,
    }
}

impl Groups {
    /// Takes note of the rule at this position, if it can be narrowed.
    pub fn add(
        &mut self,
        (terms, recognisable): (&Terms, &[bool]),
        position: usize,
        (ifs, thens): (&[Lit], &[Lit]),
        hints: &[StepId],
    ) {
        if thens.len() < 2 {
            return;
        }
        let signalled =
            thens.iter().find(|&&then| has_signal(terms, recognisable, !then, SIGNAL_DEPTH));
        let signalled = signalled.map(|&then| (Subject::Signals, Pivot::Signalled(then)));
        for (subject, pivot) in pivot(terms, thens, recognisable).into_iter().chain(signalled) {
            let member = Member { position, thens: thens.to_vec(), hints: hints.to_vec(), pivot };
            self.0.entry((ifs.to_vec(), subject)).or_default().push(member);
        }
    }

    /// Replaces the rules of the large groups. `marker` gives the literal that a world needs
    /// whenever a recognisable formula is true at it.
    pub fn narrow(
        self,
        context: &mut Context,
        (rules, recognisable): (&mut Vec<Rule>, &[bool]),
        mut marker: impl FnMut(&mut Terms, Lit) -> Lit,
    ) {
        let (mut is_replaced, fewest) = (vec![false; rules.len()], context.tuning.narrowed_rules);
        for ((ifs, subject), mut members) in self.0 {
            members.retain(|member| !is_replaced[member.position]);
            // Signals bring no choice of their own, so they pay for fewer rules.
            let divisor = if subject == Subject::Signals { SIGNALS_DIVISOR } else { 1 };
            // Without counts and nominals a choice costs less than the boxes that a signal turns around.
            let is_needless = subject == Subject::Signals && context.is_plain();
            if is_needless || members.len() < fewest.div_ceil(divisor) {
                continue;
            }
            let (ifs, members) = (&ifs, &members);
            members.iter().for_each(|member| is_replaced[member.position] = true);
            context.usage.narrowed_rules += members.len() as u64;
            let Context { terms, proof, .. } = context;
            let mut group = Group { terms, proof, rules, ifs };
            match subject {
                Subject::Successors(symbol) => group.by_successors(symbol, members, &mut marker),
                Subject::Number(_) => group.by_number(Vec::from_iter(members), [None; 2]),
                Subject::Signals => group.by_signals(members, recognisable, &mut marker),
            }
        }
        let mut is_replaced = is_replaced.into_iter();
        rules.retain(|_| is_replaced.next() != Some(true));
    }
}

/// Writes the new rules of one group.
struct Group<'a> {
    terms: &'a mut Terms,
    proof: &'a mut Proof,
    rules: &'a mut Vec<Rule>,
    ifs: &'a [Lit],
}

impl Group<'_> {
    /// A rule waits for its first condition first, so the rare ones lead.
    fn conditions(&self, more: &[Lit]) -> Vec<Lit> {
        more.iter().chain(self.ifs.iter().filter(|own| !more.contains(own))).copied().collect()
    }

    /// Adds a rule with more conditions than the group's. The hints must prove its clause.
    fn add(&mut self, more: &[Lit], thens: &[Lit], hints: &[StepId]) {
        if thens.iter().any(|then| more.contains(then)) {
            return;
        }
        let ifs = self.conditions(more);
        let thens = Vec::from_iter(thens.iter().copied().filter(|&then| !more.contains(&!then)));
        let clause = Vec::from_iter(ifs.iter().map(|&l| !l).chain(thens.iter().copied()));
        self.rules.push(Rule::new(ifs, thens, self.proof.chain(&clause, hints)));
    }

    /// Makes the worlds with these further conditions need the literal or its negation.
    fn decide(&mut self, more: &[Lit], literal: Lit, preferred: Option<Lit>) {
        let thens = [literal, !literal];
        let rule = Rule::new(self.conditions(more), thens, self.proof.chain(&thens, &[]));
        self.rules.push(Rule { preferred, ..rule });
    }

    /// A successor that has only what it must is an exception to every box that is not entailed.
    fn by_successors(
        &mut self,
        symbol: Sym,
        members: &[Member],
        mut marker: impl FnMut(&mut Terms, Lit) -> Lit,
    ) {
        let (some, truth) = (self.terms.step(symbol, Lit::TRUE), self.proof.whole(Lit::TRUE, &[]));
        self.decide(&[], some, Some(some));
        for Member { thens, hints, pivot, .. } in members {
            let Pivot::Exception { diamond, filler } = *pivot else { continue };
            let inside = self.terms.step(symbol, filler);
            let seen = marker(self.terms, inside);
            self.add(&[seen], thens, hints);
            let others = Vec::from_iter(thens.iter().copied().filter(|&then| then != diamond));
            let vacuous = self.proof.modal(&[!diamond, some], truth.step, diamond);
            let hints = [&[vacuous], &hints[..]].concat();
            self.add(&[!some], &others, &hints);
            // The same clause backwards keeps a proof from trying all the group's rules at a dead end.
            self.add(&Vec::from_iter(others.iter().map(|&then| !then)), &[some], &hints);
        }
    }

    fn by_signals(
        &mut self,
        members: &[Member],
        recognisable: &[bool],
        mut marker: impl FnMut(&mut Terms, Lit) -> Lit,
    ) {
        for Member { thens, hints, pivot, .. } in members {
            let Pivot::Signalled(then) = *pivot else { continue };
            let signal = signal(self.terms, recognisable, !then, SIGNAL_DEPTH);
            let seen = marker(self.terms, signal);
            self.add(&[seen], thens, hints);
        }
    }

    /// A binary search for the number of neighbours, of which `bounds` are known: a count and a cap.
    fn by_number(&mut self, members: Vec<&Member>, bounds: [Option<Lit>; 2]) {
        let ends = |member: &Member| match member.pivot {
            Pivot::Range { least, too_many } => [least, too_many],
            _ => unreachable!("a group has one kind of pivot"),
        };
        let known = Vec::from_iter(bounds.into_iter().flatten());
        let mut cuts = Vec::from_iter(members.iter().flat_map(|member| ends(member)));
        cuts.retain(|&cut| !known.iter().any(|bound| bound.positive() == cut));
        cuts.sort_unstable_by_key(|&cut| self.terms.counted(cut).0);
        cuts.dedup();
        let middle = cuts.get(cuts.len() / 2).copied();
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for member in members {
            let [least, too_many] = ends(member).map(|count| self.terms.counted(count).0);
            match middle.map(|middle| self.terms.counted(middle).0) {
                Some(number) if too_many <= number => below.push(member),
                Some(number) if least >= number => above.push(member),
                _ => self.add(&known, &member.thens, &member.hints),
            }
        }
        if let Some(middle) = middle.filter(|_| below.len() + above.len() > 0) {
            self.decide(&known, middle, None);
            self.by_number(below, [bounds[0], Some(!middle)]);
            self.by_number(above, [Some(middle), bounds[1]]);
        }
    }
}
