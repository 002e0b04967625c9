//! The literals that counts and nominals bring: what kind each is, and the ones that the search adds.

use rustc_hash::FxHashMap;

use super::{Kind, Logic, Meanings};
use crate::learning::label::{Base, Label};
use crate::normal::{Lit, Sym, Term, Terms};
use crate::proof::Fact;

/// A clause about pairs of worlds that is proved once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PairFact {
    /// A box, and an edge that it crosses.
    Crossing(Lit, Sym),
    /// A letter or the empty word, and a symbol that includes it.
    Inclusion(Option<Sym>, Sym),
    /// A demand, and the body of a cap of one that it lies in.
    Only(Lit, Lit),
    /// That some world has this nominal.
    Exists(Lit),
}

#[derive(Default)]
pub struct Pairs {
    /// The nominals and the picks, in order.
    names: Vec<Lit>,
    has_links: bool,
    denials: FxHashMap<Lit, Lit>,
    facts: FxHashMap<PairFact, Fact>,
}

impl Pairs {
    pub fn new(nominals: &[Lit]) -> Pairs {
        Pairs { names: nominals.to_vec(), ..Pairs::default() }
    }
}

impl Meanings {
    /// Sets the kinds of a new term's literals, and keeps in labels what its neighbours look for.
    pub(super) fn meet_pair_term(&mut self, terms: &Terms, literal: Lit) {
        let kinds = match *terms.get(literal) {
            Term::Atom(_) => match self.pairs.names.binary_search(&literal) {
                Ok(number) => [Kind::Name(number as u32), Kind::Local],
                Err(_) => return,
            },
            Term::Pick(_) => {
                self.pairs.names.push(literal);
                [Kind::Name(self.pairs.names.len() as u32 - 1), Kind::Local]
            }
            Term::Edge(_) | Term::Same => {
                self.pairs.has_links = true;
                [Kind::Link; 2]
            }
            Term::Swap(there) => {
                (self.kept[there.index()], self.kept[(!there).index()]) = (true, true);
                [Kind::Parent(there), Kind::Parent(!there)]
            }
            Term::Count(_, ref body) if terms.conjuncts(body).iter().any(|&l| terms.is_link(l)) => {
                [Kind::Count, Kind::Cap]
            }
            Term::Count(..) => [Kind::Rigid, Kind::Local],
            Term::And(_) | Term::Step(..) | Term::Reach(..) | Term::Named(_) => return,
        };
        for (literal, kind) in [literal, !literal].into_iter().zip(kinds) {
            self.kinds[literal.index()] = kind;
            self.kept[literal.index()] |= kind != Kind::Local;
        }
    }

    /// Whether any term is an edge or `same`. Without one, no label speaks of a parent.
    pub fn has_links(&self) -> bool {
        self.pairs.has_links
    }

    /// Makes labels remember this literal.
    pub fn keep(&mut self, literal: Lit) {
        self.kept[literal.index()] = true;
    }

    /// The nominals, and then the picks.
    pub fn names(&self) -> &[Lit] {
        &self.pairs.names
    }

    /// The number of the individual that a literal names.
    pub fn individual(&self, literal: Lit) -> Option<u32> {
        let Kind::Name(number) = self.kind(literal) else { return None };
        Some(number)
    }

    /// The names that a world with this label has, in order.
    pub fn names_in(&self, base: &Base, label: &Label) -> Vec<Lit> {
        let own = label.iter().filter(|&&literal| self.individual(literal).is_some());
        let mut names: Vec<Lit> = own.chain(base.names()).copied().collect();
        names.sort_unstable();
        names
    }

    /// Whether a world with this label meets a neighbour's wish for the literal. The model makes only
    /// needed atoms true, and a denial asks for no more than an absence.
    pub fn holds(&self, terms: &Terms, base: &Base, label: &Label, literal: Lit) -> bool {
        let absent = match (self.kind(literal), terms.get(literal)) {
            (Kind::Denial(denied), _) => denied,
            (_, Term::Atom(_) | Term::Pick(_)) if !literal.is_positive() => !literal,
            _ => return base.or_label_has(label, literal),
        };
        !base.or_label_has(label, absent)
    }
}

impl Logic<'_> {
    /// The kind of a literal whose term may be new.
    pub fn kind(&mut self, literal: Lit) -> Kind {
        self.meanings.meet(&self.context.terms);
        self.meanings.kind(literal)
    }

    pub fn swap(&mut self, literal: Lit) -> Lit {
        let swapped = self.context.terms.swap(literal);
        self.meanings.meet(&self.context.terms);
        swapped
    }

    /// A world literal that holds exactly where this one fails, and that obliges to no more than
    /// that: the opposite of a diamond is no box.
    pub fn opposite(&mut self, literal: Lit) -> Lit {
        if let Kind::Denial(denied) = self.kind(literal) {
            return denied;
        }
        let Logic { context, meanings } = self;
        let is_atomic = matches!(context.terms.get(literal), Term::Atom(_) | Term::Pick(_));
        if is_atomic || literal.positive() == Lit::TRUE {
            return !literal;
        }
        let denials = &mut meanings.pairs.denials;
        let denial = *denials.entry(literal).or_insert_with(|| context.terms.name(vec![!literal]));
        meanings.meet(&context.terms);
        meanings.kinds[denial.index()] = Kind::Denial(literal);
        [denial, literal].into_iter().for_each(|literal| meanings.keep(literal));
        denial
    }

    /// The fact with this key, which `prove` gives the first time.
    pub fn once(&mut self, key: PairFact, prove: impl FnOnce(&mut Self) -> Fact) -> Fact {
        if let Some(fact) = self.meanings.pairs.facts.get(&key) {
            return fact.clone();
        }
        let fact = prove(self);
        self.meanings.pairs.facts.insert(key, fact.clone());
        fact
    }
}
