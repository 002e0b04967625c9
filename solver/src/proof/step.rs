//! One step of a proof. This is the only place that knows how a step is packed into words.

use crate::inclusions::LanguageId;
use crate::normal::{Lit, Sym};

/// A step's position in its log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepId(pub u32);

/// A state's invariant, and for each of its branches the step that it implies the invariant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub state: u32,
    pub invariant: Lit,
    pub premises: Vec<StepId>,
}

/// Why a clause holds: a rule of `docs/certificates.md`, with its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Why<'a> {
    Propositional(&'a [StepId]),
    Assumption,
    Definition { term: Lit, branch: Option<u32> },
    Modal { premise: StepId, diamond: Lit },
    Induction { term: Lit, cases: &'a [Case] },
    Inclusion { language: LanguageId, then: Lit },
    Swap(StepId),
    Witness(Lit),
    Cover { premise: StepId, whole: Lit, pieces: &'a [Lit] },
    Join { premise: StepId, first: Lit, second: Lit },
    Equality(Lit),
    Rigid(Lit),
    Pick(Lit),
    Edge { language: LanguageId, letter: Option<Sym> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<'a> {
    /// The timestamp of the tableau node that it states.
    pub stamp: Option<u32>,
    pub clause: &'a [Lit],
    pub why: Why<'a>,
}

impl Why<'_> {
    /// The steps that it cites, in order.
    pub fn premises(&self) -> impl Iterator<Item = StepId> {
        let (direct, cases): (&[StepId], &[Case]) = match self {
            Why::Propositional(hints) => (hints, &[]),
            Why::Modal { premise, .. }
            | Why::Swap(premise)
            | Why::Cover { premise, .. }
            | Why::Join { premise, .. } => (std::slice::from_ref(premise), &[]),
            Why::Induction { cases, .. } => (&[], cases),
            Why::Assumption
            | Why::Definition { .. }
            | Why::Inclusion { .. }
            | Why::Witness(_)
            | Why::Equality(_)
            | Why::Rigid(_)
            | Why::Pick(_)
            | Why::Edge { .. } => (&[], &[]),
        };
        direct.iter().chain(cases.iter().flat_map(|case| &case.premises)).copied()
    }
}

/// The first word of a packed step. `UNPACK` is in the same order.
#[derive(Clone, Copy)]
enum Tag {
    Propositional,
    Assumption,
    Definition,
    Modal,
    Induction,
    Inclusion,
    Swap,
    Witness,
    Cover,
    Join,
    Equality,
    Rigid,
    Pick,
    Edge,
}

const UNPACK: [Tag; 14] = {
    use Tag::*;
    [
        Propositional,
        Assumption,
        Definition,
        Modal,
        Induction,
        Inclusion,
        Swap,
        Witness,
        Cover,
        Join,
        Equality,
        Rigid,
        Pick,
        Edge,
    ]
};

/// A packed step starts with its tag and the number of its arguments, its stamp plus 1, and the
/// lengths of its clause and of its premises. Those three lists follow, the arguments last.
const HEADER: usize = 4;
const TAG_BITS: u32 = 5;

impl Step<'_> {
    #[inline]
    pub(super) fn pack(&self, words: &mut Vec<u32>) {
        let head = words.len();
        words.extend([0, self.stamp.map_or(0, |stamp| stamp + 1), self.clause.len() as u32, 0]);
        words.extend(self.clause.iter().map(|literal| literal.0));
        let premises_start = words.len();
        match self.why {
            // Most steps are of this kind, and a slice is copied faster than an iterator.
            Why::Propositional(hints) => words.extend(hints.iter().map(|hint| hint.0)),
            other => words.extend(other.premises().map(|premise| premise.0)),
        }
        let arguments_start = words.len();
        let tag = pack_arguments(self.why, words);
        words[head] = tag as u32 | ((words.len() - arguments_start) as u32) << TAG_BITS;
        words[head + 3] = (arguments_start - premises_start) as u32;
    }
}

#[inline]
fn pack_arguments(why: Why, words: &mut Vec<u32>) -> Tag {
    let mut put = |tag: Tag, arguments: &[u32]| {
        words.extend_from_slice(arguments);
        tag
    };
    match why {
        Why::Propositional(_) => Tag::Propositional,
        Why::Assumption => Tag::Assumption,
        Why::Definition { term, branch: None } => put(Tag::Definition, &[term.0]),
        Why::Definition { term, branch: Some(branch) } => put(Tag::Definition, &[term.0, branch]),
        Why::Modal { diamond, .. } => put(Tag::Modal, &[diamond.0]),
        Why::Induction { term, cases } => {
            let head = |case: &Case| [case.state, case.invariant.0, case.premises.len() as u32];
            words.extend([term.0].into_iter().chain(cases.iter().flat_map(head)));
            Tag::Induction
        }
        Why::Inclusion { language, then } => put(Tag::Inclusion, &[language.0, then.0]),
        Why::Swap(_) => Tag::Swap,
        Why::Witness(literal) => put(Tag::Witness, &[literal.0]),
        Why::Cover { whole, pieces, .. } => {
            words.extend([whole].iter().chain(pieces).map(|literal| literal.0));
            Tag::Cover
        }
        Why::Join { first, second, .. } => put(Tag::Join, &[first.0, second.0]),
        Why::Equality(literal) => put(Tag::Equality, &[literal.0]),
        Why::Rigid(literal) => put(Tag::Rigid, &[literal.0]),
        Why::Pick(literal) => put(Tag::Pick, &[literal.0]),
        Why::Edge { language, letter: None } => put(Tag::Edge, &[language.0]),
        Why::Edge { language, letter: Some(letter) } => put(Tag::Edge, &[language.0, letter.0]),
    }
}

/// The words of one step.
#[derive(Clone, Copy)]
pub(super) struct Packed<'a>(&'a [u32]);

/// Room for the lists of one unpacked step.
#[derive(Default)]
pub(super) struct Room {
    clause: Vec<Lit>,
    premises: Vec<StepId>,
    pieces: Vec<Lit>,
    cases: Vec<Case>,
}

impl<'a> Packed<'a> {
    /// The step that `words` start with, and the words after it.
    pub fn split(words: &'a [u32]) -> (Packed<'a>, &'a [u32]) {
        let lists = (words[0] >> TAG_BITS) as usize + words[2] as usize + words[3] as usize;
        let (own, rest) = words.split_at(HEADER + lists);
        (Packed(own), rest)
    }

    fn lists(self) -> [&'a [u32]; 3] {
        let (clause, rest) = self.0[HEADER..].split_at(self.0[2] as usize);
        let (premises, arguments) = rest.split_at(self.0[3] as usize);
        [clause, premises, arguments]
    }

    pub fn premises(self) -> impl Iterator<Item = StepId> {
        self.lists()[1].iter().copied().map(StepId)
    }

    /// The step, with `renamed(premise)` in the place of each premise.
    pub fn unpack(self, room: &mut Room, renamed: impl Fn(StepId) -> StepId) -> Step<'_> {
        let [literals, _, arguments] = self.lists();
        let Room { clause, premises, pieces, cases } = room;
        clause.clear();
        clause.extend(literals.iter().copied().map(Lit));
        premises.clear();
        premises.extend(self.premises().map(renamed));
        let literal = |at: usize| Lit(arguments[at]);
        let why = match UNPACK[self.0[0] as usize & ((1 << TAG_BITS) - 1)] {
            Tag::Propositional => Why::Propositional(premises),
            Tag::Assumption => Why::Assumption,
            Tag::Definition => {
                Why::Definition { term: literal(0), branch: arguments.get(1).copied() }
            }
            Tag::Modal => Why::Modal { premise: premises[0], diamond: literal(0) },
            Tag::Induction => {
                let mut rest = premises.iter().copied();
                cases.clear();
                cases.extend(arguments[1..].chunks(3).map(|head| Case {
                    state: head[0],
                    invariant: Lit(head[1]),
                    premises: rest.by_ref().take(head[2] as usize).collect(),
                }));
                Why::Induction { term: literal(0), cases }
            }
            Tag::Inclusion => {
                Why::Inclusion { language: LanguageId(arguments[0]), then: literal(1) }
            }
            Tag::Swap => Why::Swap(premises[0]),
            Tag::Witness => Why::Witness(literal(0)),
            Tag::Cover => {
                pieces.clear();
                pieces.extend(arguments[1..].iter().copied().map(Lit));
                Why::Cover { premise: premises[0], whole: literal(0), pieces }
            }
            Tag::Join => Why::Join { premise: premises[0], first: literal(0), second: literal(1) },
            Tag::Equality => Why::Equality(literal(0)),
            Tag::Rigid => Why::Rigid(literal(0)),
            Tag::Pick => Why::Pick(literal(0)),
            Tag::Edge => Why::Edge {
                language: LanguageId(arguments[0]),
                letter: arguments.get(1).copied().map(Sym),
            },
        };
        Step { stamp: self.0[1].checked_sub(1), clause, why }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_step_comes_back_as_it_was_packed() {
        let (premise, language, [k, l]) = (StepId(7), LanguageId(3), [Lit(4), Lit(9)]);
        let cases = [
            Case { state: 2, invariant: k, premises: vec![StepId(1), StepId(5)] },
            Case { state: 0, invariant: l, premises: vec![premise] },
        ];
        let whys = [
            Why::Propositional(&[StepId(7), StepId(2)]),
            Why::Assumption,
            Why::Definition { term: k, branch: None },
            Why::Definition { term: k, branch: Some(0) },
            Why::Modal { premise, diamond: k },
            Why::Induction { term: k, cases: &cases },
            Why::Inclusion { language, then: l },
            Why::Swap(premise),
            Why::Witness(l),
            Why::Cover { premise, whole: k, pieces: &[Lit(6), Lit(8)] },
            Why::Join { premise, first: k, second: l },
            Why::Equality(l),
            Why::Rigid(k),
            Why::Pick(l),
            Why::Edge { language, letter: None },
            Why::Edge { language, letter: Some(Sym(0)) },
        ];
        let clause = [k, l];
        let step = |(why, n)| Step { stamp: (n % 2 == 0).then_some(n), clause: &clause, why };
        let steps: Vec<Step> = whys.into_iter().zip(0..).map(step).collect();
        let mut words = Vec::new();
        steps.iter().for_each(|step| step.pack(&mut words));
        let (mut rest, mut room) = (&words[..], Room::default());
        for step in steps {
            let packed;
            (packed, rest) = Packed::split(rest);
            assert!(packed.premises().eq(step.why.premises()));
            assert_eq!(packed.unpack(&mut room, |premise| premise), step);
        }
        assert!(rest.is_empty());
    }
}
