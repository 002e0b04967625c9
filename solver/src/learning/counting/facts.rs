//! Derived rules about pairs of worlds. `x` is the world that has the demands, and `y` its neighbour.

use super::argument::Argument;
use super::cell;
use crate::context::Context;
use crate::learning::meaning::{Carried, Kind, Logic, PairFact};
use crate::normal::{Lit, Sym, Term};
use crate::proof::Fact;

/// A reason why at most one neighbour has `body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unique {
    pub body: Lit,
    /// `None` if the body is `same` or a name, which need no cap.
    pub cap: Option<Lit>,
}

pub fn swapped(logic: &mut Logic, fact: &Fact) -> Fact {
    let Context { terms, proof, .. } = logic.context;
    proof.swapped(terms, fact)
}

pub fn refute(logic: &mut Logic, argument: &Argument, also: &[Lit]) -> Fact {
    argument.refute(&mut logic.context.proof, &logic.context.terms, also)
}

/// `count 1 (swap nominal)`
pub fn exists(logic: &mut Logic, nominal: Lit) -> Fact {
    logic.once(PairFact::Exists(nominal), |logic| {
        let [exists, _] = logic.context.proof.one_nominal(&mut logic.context.terms, nominal);
        exists
    })
}

/// `¬count 2 literal`, for `same` or a name of `y`.
pub fn at_most_one(logic: &mut Logic, literal: Lit) -> Fact {
    let name = cell::name(logic, literal);
    let Context { terms, proof, .. } = logic.context;
    match name.map(|name| (name, terms.get(name))) {
        None => proof.one_self(terms)[1].clone(),
        Some((_, &Term::Pick(among))) => proof.picked(terms, among)[1].clone(),
        Some((nominal, _)) => proof.one_nominal(terms, nominal)[1].clone(),
    }
}

/// A demand as a count. For a diamond, the argument learns that it implies the count.
pub fn as_count(logic: &mut Logic, argument: &mut Argument, demand: Lit) -> Lit {
    let Context { terms, proof, .. } = logic.context;
    if !matches!(terms.get(demand), Term::Step(..)) {
        return demand;
    }
    let fact = proof.step_as_count(terms, demand);
    argument.add(&fact);
    fact.clause[1]
}

/// `¬[σ]l ∨ ¬edge σ ∨ swap l`
pub fn plain_crossing(logic: &mut Logic, symbol: Sym, then: Lit) -> Fact {
    let plain = logic.context.terms.every_step(symbol, then);
    logic.once(PairFact::Crossing(plain, symbol), |logic| {
        let Context { terms, proof, .. } = logic.context;
        let (mut argument, body) = (Argument::default(), terms.successor(symbol, !then));
        argument.define(terms, body);
        argument.add(&proof.witness(terms, body));
        argument.add(&proof.step_as_count(terms, plain));
        let assumed = [plain, terms.edge(symbol), terms.swap(!then)];
        argument.refute(proof, terms, &assumed)
    })
}

/// `¬owner ∨ ¬edge σ ∨ swap body`
pub fn crossing(logic: &mut Logic, Carried { body, owner, symbol }: Carried) -> Fact {
    let Some(unfolded) = logic.meanings.prove_along(logic.context, owner, symbol, body) else {
        return plain_crossing(logic, symbol, body);
    };
    let plain = plain_crossing(logic, symbol, body);
    let Context { terms, proof, .. } = logic.context;
    let mut argument = Argument::default();
    argument.add(&Fact::new(unfolded, [!owner, terms.every_step(symbol, body)]));
    argument.add(&plain);
    let assumed = [owner, terms.edge(symbol), terms.swap(!body)];
    argument.refute(proof, terms, &assumed)
}

/// `¬edge letter ∨ edge symbol`, or with no letter `¬same ∨ edge symbol`.
fn inclusion(logic: &mut Logic, letter: Option<Sym>, symbol: Sym) -> Fact {
    logic.once(PairFact::Inclusion(letter, symbol), |logic| {
        if symbol.is_converse() {
            let forward = inclusion(logic, letter.map(Sym::converse), symbol.converse());
            return swapped(logic, &forward);
        }
        let Context { terms, proof, languages, .. } = logic.context;
        let language = languages.of_action(symbol.action()).expect("it includes something");
        proof.edge_inclusion(terms, (language, symbol), letter)
    })
}

/// Adds the reasons why a cell implies its closure.
pub fn close(logic: &mut Logic, argument: &mut Argument, cell: &[Lit]) {
    let mut symbols = cell::symbols(&logic.context.terms, cell);
    if cell::is_loop(&logic.context.terms, cell) {
        for symbol in symbols.clone() {
            let Context { terms, proof, .. } = logic.context;
            let edge = terms.edge(symbol);
            argument.add(&proof.equality(terms, edge));
            symbols.push(symbol.converse());
        }
        for symbol in logic.context.edges.reflexive.clone() {
            argument.add(&inclusion(logic, None, symbol));
        }
    }
    for letter in symbols {
        for symbol in logic.context.edges.above(letter).to_vec() {
            if symbol != letter {
                argument.add(&inclusion(logic, Some(letter), symbol));
            }
        }
    }
}

/// Adds what a demand's body implies, and returns that body.
pub fn open(logic: &mut Logic, argument: &mut Argument, demand: Lit) -> Lit {
    let terms = &mut logic.context.terms;
    let (cell, body) = (cell::demanded(terms, demand).1, cell::body(terms, demand));
    argument.define(terms, body);
    close(logic, argument, &cell);
    body
}

/// Adds that a literal of a cell holds exactly where its opposite fails.
pub fn oppose(logic: &mut Logic, argument: &mut Argument, literal: Lit) {
    let Kind::Parent(denial) = logic.kind(literal) else { return };
    let Kind::Denial(denied) = logic.kind(denial) else { return };
    let proof = &mut logic.context.proof;
    let part = Fact::new(proof.part(denial, !denied), [!denial, !denied]);
    for fact in [proof.whole(denial, &[!denied]), part] {
        argument.add(&swapped(logic, &fact));
    }
}

/// `¬whole ∨ limit`, given an argument that the body of `whole` implies that of the smaller `limit`.
pub fn widen(logic: &mut Logic, argument: &Argument, whole: Lit, limit: Lit) -> Fact {
    let Context { terms, proof, .. } = logic.context;
    let assumed = [terms.counted(whole).1, !terms.counted(limit).1];
    let premise = argument.refute(proof, terms, &assumed);
    proof.cover(terms, &premise, whole, &[limit])
}

/// `¬demand ∨ ¬cap ∨ ¬unique.body ∨ body`: the one neighbour there is, is the demanded one.
pub fn only(logic: &mut Logic, demand: Lit, unique: Unique) -> Fact {
    logic.once(PairFact::Only(demand, unique.body), |logic| {
        let mut pair = Argument::default();
        let body = open(logic, &mut pair, demand);
        let count = as_count(logic, &mut pair, demand);
        if body == unique.body {
            return refute(logic, &Argument::default(), &[body, !body]);
        }
        match unique.cap {
            Some(cap) => pair.assume(cap),
            None => pair.add(&at_most_one(logic, unique.body)),
        }
        let Context { terms, proof, .. } = logic.context;
        let other = terms.and(vec![unique.body, !body]);
        let (second, either) = (terms.count(1, other), terms.or([body, other]));
        [other, unique.body, either].into_iter().for_each(|term| pair.define(terms, term));
        let apart = pair.refute(proof, terms, &[body, other]);
        let joined = proof.join(terms, &apart, count, second);
        let two = terms.count(2, unique.body);
        let crowded = widen(logic, &pair, joined.clause[0], two);
        let Context { terms, proof, .. } = logic.context;
        [joined, crowded, proof.witness(terms, other)].iter().for_each(|fact| pair.add(fact));
        pair.refute(proof, terms, &[demand, unique.body, !body])
    })
}

/// `¬name ∨ ¬swap name ∨ same`
pub fn namesake_is_same(logic: &mut Logic, name: Lit) -> Fact {
    let Context { terms, proof, .. } = logic.context;
    let (same, there, [one, _]) = (terms.same(), terms.swap(name), proof.one_self(terms));
    let (mut named, mut pair) = (Argument::default(), Argument::default());
    named.add(&proof.equality(terms, name));
    named.assume(name);
    let body = terms.and(vec![same, there]);
    let itself = terms.count(1, body);
    pair.define(terms, body);
    pair.add(&one);
    pair.add(&conclude(logic, named, one.clause[0], &[itself]));
    pair.add(&only(logic, itself, Unique { body: there, cap: None }));
    refute(logic, &pair, &[name, there, !same])
}

/// Takes an argument about a demanded neighbour back to the world. Unless the neighbour lies in one
/// of the `pieces`, which are counts, the argument must end in a conflict.
pub fn conclude(logic: &mut Logic, mut argument: Argument, demand: Lit, pieces: &[Lit]) -> Fact {
    let mut outer = Argument::default();
    let count = as_count(logic, &mut outer, demand);
    let Context { terms, proof, .. } = logic.context;
    let mut assumed = vec![terms.counted(count).1];
    for &piece in pieces {
        assumed.push(!terms.counted(piece).1);
        argument.define(terms, terms.counted(piece).1);
    }
    let premise = argument.refute(proof, terms, &assumed);
    let covered = proof.cover(terms, &premise, count, pieces);
    if count == demand {
        return covered;
    }
    let rest = covered.clause[1..].iter().map(|&literal| !literal);
    let assumed: Vec<Lit> = rest.chain([demand]).collect();
    outer.add(&covered);
    outer.refute(proof, terms, &assumed)
}
