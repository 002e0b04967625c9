//! Sets, and assignments, which choose from a set a value of a variable's type.

use super::operation::Operation;
use super::syntax::Connective;
use super::value::{Constant, Domain, Member, Scalar, Set};
use crate::ReadError;
use crate::system::Signal;
use crate::words::{self, Word};

impl Operation<'_> {
    /// Adds members to a set where the guard is true.
    pub fn extend(
        &mut self,
        set: &mut Set,
        guard: Signal,
        members: impl IntoIterator<Item = (Member, Signal)>,
    ) {
        for (member, inner) in members {
            self.gates.spend(16);
            let (here, so_far) =
                (self.gates.and(guard, inner), set.others.entry(member).or_insert(Signal::FALSE));
            *so_far = self.gates.or(*so_far, here);
        }
    }

    /// The set whose signal is true. In each state exactly one is.
    pub fn select_set(&mut self, sets: Vec<(Signal, Set)>) -> Result<Set, ReadError> {
        self.gates.note_guards(&sets);
        let firsts = sets.iter().map(|(guard, set)| (*guard, set.first.clone()));
        let mut selected = Set::from(self.select(firsts.collect())?);
        for (guard, set) in sets {
            self.extend(&mut selected, guard, set.others);
        }
        Ok(selected)
    }

    fn is_member(&mut self, value: &Scalar, member: &Member) -> Result<Signal, ReadError> {
        match (value, member) {
            (_, Member::One(one)) => self.equal(value, one),
            (Scalar::Listed(entries), &Member::Span(low, high)) => {
                Ok(self.gates.is_listed_between(entries, low, high))
            }
            (_, &Member::Span(low, high)) => {
                let number = self.integer(value)?;
                Ok(self.gates.is_between(&number, low, high))
            }
        }
    }

    fn contains(
        &mut self,
        members: impl Iterator<Item = (Member, Signal)>,
        value: &Scalar,
    ) -> Result<Signal, ReadError> {
        let mut any = Signal::FALSE;
        for (member, guard) in members {
            let is_it = self.is_member(value, &member)?;
            let here = self.gates.and(guard, is_it);
            any = self.gates.or(any, here);
        }
        Ok(any)
    }

    pub fn is_subset(&mut self, part: &Set, whole: &Set) -> Result<Signal, ReadError> {
        let every = |set: &Set, test: fn(&Scalar) -> bool| {
            set.members().all(|(member, _)| match member {
                Member::One(value) => test(&value),
                Member::Span(low, _) => test(&Scalar::number(low)),
            })
        };
        let is_misfit =
            |a, b| every(a, Scalar::has_only_symbols) && every(b, |value| !value.has_symbols());
        if is_misfit(part, whole) || is_misfit(whole, part) {
            return Err(self.mismatch(&part.first, &whole.first));
        }
        let mut all = Signal::TRUE;
        for (member, guard) in part.members() {
            let values: Box<dyn Iterator<Item = Scalar>> = match member {
                Member::One(value) => Box::new([value].into_iter()),
                Member::Span(low, high) => Box::new((low..=high).map(Scalar::number)),
            };
            for value in values {
                if !self.gates.spend(16 * (1 + whole.others.len())) {
                    return Ok(all);
                }
                let is_in = self.contains(whole.members(), &value)?;
                let here = self.gates.connect(Connective::Implies, guard, is_in);
                all = self.gates.and(all, here);
            }
        }
        Ok(all)
    }

    /// The bits of a value in a type, and where it is in that type. Elsewhere they are all false.
    pub fn encode(&mut self, value: &Scalar, domain: &Domain) -> Result<(Word, Signal), ReadError> {
        let model = domain.decode(words::constant(0, domain.width()));
        match (domain, value) {
            (Domain::Word { .. }, _) => Ok((self.same_word(&model, value)?.to_vec(), Signal::TRUE)),
            (Domain::Boolean, Scalar::Integer(number)) if number.low < 0 || number.high > 1 => {
                if number.as_constant().is_some() {
                    return Err(self.mismatch(&model, value));
                }
                self.note_loose("expected a boolean, found an integer");
                let (bits, fits) = self.encode(value, &Domain::Range(0, 1))?;
                let number = || Domain::Range(0, 1).decode(bits.clone()).into();
                self.gates.note("wrap 1", || ([number()], bits[..].into()));
                Ok((bits, fits))
            }
            (Domain::Boolean, _) => Ok((vec![self.boolean(value)?], Signal::TRUE)),
            (&Domain::Range(low, high), _) => {
                let number = self.integer(value)?;
                let (bits, fits) = self.gates.bits.in_range(&number, low, high);
                self.gates.note_fit(|| (&number).into(), domain, &bits);
                Ok((bits, fits))
            }
            (Domain::Enumeration(constants), Scalar::Listed(entries)) => {
                let (bits, fits) = self.gates.bits.listed_among(entries, constants);
                self.gates.note_fit(|| value.clone().into(), domain, &bits);
                Ok((bits, fits))
            }
            (Domain::Enumeration(_), _) if model.has_only_symbols() => {
                Err(self.mismatch(&model, value))
            }
            (Domain::Enumeration(constants), _) => {
                let number = self.integer(value)?;
                let (bits, fits) = self.gates.bits.number_among(&number, constants);
                self.gates.note_fit(|| (&number).into(), domain, &bits);
                Ok((bits, fits))
            }
        }
    }

    /// Where some member of a set is not in a type.
    pub fn exceeds(&mut self, set: &Set, domain: &Domain) -> Result<Signal, ReadError> {
        let mut exceeds = Signal::FALSE;
        for (member, guard) in set.members() {
            let fits = match (member, domain) {
                (Member::One(value), _) => self.encode(&value, domain)?.1,
                (Member::Span(low, high), Domain::Enumeration(constants)) => {
                    let [from, to] = [low, high + 1]
                        .map(|end| constants.partition_point(|&own| own < Constant::Number(end)));
                    Signal::from((to - from) as i64 == high + 1 - low)
                }
                (Member::Span(low, high), _) => {
                    let (low, high) = (
                        self.encode(&Scalar::number(low), domain)?,
                        self.encode(&Scalar::number(high), domain)?,
                    );
                    self.gates.and(low.1, high.1)
                }
            };
            let here = self.gates.and(guard, !fits);
            exceeds = self.gates.or(exceeds, here);
        }
        Ok(exceeds)
    }

    /// Where a variable with these bits is one of the members, each taken into its type.
    pub fn is_among(
        &mut self,
        bits: &[Signal],
        domain: &Domain,
        members: impl Iterator<Item = (Member, Signal)>,
    ) -> Result<Signal, ReadError> {
        let typed = members.map(|(member, guard)| match member {
            Member::One(value) => {
                Ok((Member::One(domain.decode(self.encode(&value, domain)?.0)), guard))
            }
            span => Ok((span, guard)),
        });
        let typed = typed.collect::<Result<Vec<_>, ReadError>>()?;
        self.contains(typed.into_iter(), &domain.decode(bits.to_vec()))
    }

    /// The bits of a member. Each member is chosen by some value of the inputs, of which there are as
    /// many as the type has bits if the set has other members than its first.
    pub fn choose_member(
        &mut self,
        set: &Set,
        domain: &Domain,
        inputs: &[Signal],
    ) -> Result<Word, ReadError> {
        let mut chosen = self.encode(&set.first, domain)?.0;
        if set.others.len() > inputs.len()
            || set.others.keys().any(|member| matches!(member, Member::Span(..)))
        {
            let wish = self.gates.within(inputs, domain);
            let is_granted = self.is_among(&wish, domain, set.members().skip(1))?;
            return Ok(self.gates.choose(is_granted, [&wish, &chosen], domain));
        }
        for (position, (member, &guard)) in set.others.iter().enumerate() {
            if let Member::One(value) = member {
                let input = self.gates.slice(inputs, position, 1)[0];
                let (bits, takes_it) =
                    (self.encode(value, domain)?.0, self.gates.and(guard, input));
                chosen = self.gates.choose(takes_it, [&bits, &chosen], domain);
            }
        }
        Ok(chosen)
    }
}
