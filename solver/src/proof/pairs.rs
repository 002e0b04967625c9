//! The rules of version 2, whose clauses hold of every pair of worlds.

use super::{Fact, Proof, Why};
use crate::inclusions::LanguageId;
use crate::normal::{Lit, Sym, Term, Terms};

impl Proof {
    /// The same clause about `(y, x)`.
    pub fn swapped(&mut self, terms: &mut Terms, fact: &Fact) -> Fact {
        let clause: Vec<Lit> = fact.clause.iter().map(|&literal| terms.swap(literal)).collect();
        self.fact(clause, Why::Swap(fact.step))
    }

    /// `¬literal ∨ count 1 literal`
    pub fn witness(&mut self, terms: &mut Terms, literal: Lit) -> Fact {
        self.fact([!literal, terms.count(1, literal)], Why::Witness(literal))
    }

    /// `¬<σ>l ∨ count 1 (edge σ ∧ swap l)`, or the other direction if the literal is `¬<σ>l`.
    pub fn step_as_count(&mut self, terms: &mut Terms, literal: Lit) -> Fact {
        let Term::Step(symbol, then) = *terms.get(literal) else { panic!("not a step term") };
        let body = terms.successor(symbol, then);
        let count = terms.count(1, body);
        let clause = [!literal, if literal.is_positive() { count } else { !count }];
        self.fact(clause, Why::Definition { term: literal.positive(), branch: None })
    }

    /// `¬whole ∨ pieces ∨ S`, from a premise of the negated body of `whole`, the bodies of the
    /// pieces, and the world literals `S`.
    pub fn cover(&mut self, terms: &Terms, premise: &Fact, whole: Lit, pieces: &[Lit]) -> Fact {
        let is_body = |literal: Lit| {
            literal == !terms.counted(whole).1
                || pieces.iter().any(|&piece| terms.counted(piece).1 == literal)
        };
        let mut clause = [&[!whole], pieces].concat();
        clause.extend(premise.clause.iter().filter(|&&literal| !is_body(literal)));
        self.fact(clause, Why::Cover { premise: premise.step, whole, pieces })
    }

    /// `sum ∨ ¬first ∨ ¬second`, in this order, from the premise that their bodies are disjoint.
    pub fn join(&mut self, terms: &mut Terms, premise: &Fact, first: Lit, second: Lit) -> Fact {
        let ((m, k), (n, l)) = (terms.counted(first), terms.counted(second));
        let either = terms.or([k, l]);
        let clause = [terms.count(m + n, either), !first, !second];
        self.fact(clause, Why::Join { premise: premise.step, first, second })
    }

    /// `¬same ∨ ¬literal ∨ swap literal`
    pub fn equality(&mut self, terms: &mut Terms, literal: Lit) -> Fact {
        self.fact([!terms.same(), !literal, terms.swap(literal)], Why::Equality(literal))
    }

    /// `count 1 same` and `¬count 2 same`.
    pub fn one_self(&mut self, terms: &mut Terms) -> [Fact; 2] {
        let same = terms.same();
        [terms.count(1, same), !terms.count(2, same)].map(|l| self.fact([l], Why::Equality(same)))
    }

    /// `count 1 (swap nominal)` and `¬count 2 (swap nominal)`.
    pub fn one_nominal(&mut self, terms: &mut Terms, nominal: Lit) -> [Fact; 2] {
        let there = terms.swap(nominal);
        [terms.count(1, there), !terms.count(2, there)].map(|l| self.fact([l], Why::Assumption))
    }

    /// `¬swap literal ∨ literal`, for a literal that is the same at every world.
    pub fn rigid(&mut self, terms: &mut Terms, literal: Lit) -> Fact {
        self.fact([!terms.swap(literal), literal], Why::Rigid(literal))
    }

    /// That `pick literal` has the literal, that there is at most one, and that there is one if any
    /// world has the literal.
    pub fn picked(&mut self, terms: &mut Terms, literal: Lit) -> [Fact; 3] {
        let pick = terms.pick(literal);
        let (there, candidate) = (terms.swap(pick), terms.swap(literal));
        let clauses = [
            vec![!pick, literal],
            vec![!terms.count(2, there)],
            vec![!terms.count(1, candidate), terms.count(1, there)],
        ];
        clauses.map(|clause| self.fact(clause, Why::Pick(literal)))
    }

    /// `¬edge letter ∨ edge symbol`, or with no letter `¬same ∨ edge symbol`, given that this
    /// language of `symbol` has that word.
    pub fn edge_inclusion(
        &mut self,
        terms: &mut Terms,
        (language, symbol): (LanguageId, Sym),
        letter: Option<Sym>,
    ) -> Fact {
        let word = match letter {
            Some(letter) => terms.edge(letter),
            None => terms.same(),
        };
        self.fact([!word, terms.edge(symbol)], Why::Edge { language, letter })
    }
}
