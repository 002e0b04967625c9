//! LTL with past as a tree that has every operator of a file, and its meaning on a lasso.

use std::fmt;

use fastrand::Rng;

use crate::systems::State;

#[derive(Clone, Debug, PartialEq)]
pub enum Ltl {
    Constant(bool),
    Atom(usize),
    /// One of `~XFGYZOH`.
    Prefix(char, Box<Ltl>),
    /// One of `URWMST&|`, or `>` for implication or `=` for equivalence.
    Infix(char, Box<[Ltl; 2]>),
}

impl fmt::Display for Ltl {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ltl::Constant(value) => write!(out, "{value}"),
            Ltl::Atom(index) => write!(out, "p{index}"),
            Ltl::Prefix(operator, f) => write!(out, "{operator} {f}"),
            Ltl::Infix('>', both) => write!(out, "({} -> {})", both[0], both[1]),
            Ltl::Infix('=', both) => write!(out, "({} <-> {})", both[0], both[1]),
            Ltl::Infix(operator, both) => write!(out, "({} {operator} {})", both[0], both[1]),
        }
    }
}

/// The cycles of an infinite run. After the last one it goes back to `start`.
pub struct Lasso {
    pub cycles: Vec<State>,
    pub start: usize,
}

impl Lasso {
    pub fn after(&self, time: usize) -> usize {
        if time + 1 < self.cycles.len() { time + 1 } else { self.start }
    }

    /// Whether the formula holds at time 0. Each past operator may need one more round of the loop
    /// before its value repeats.
    pub fn meets(&self, formula: &Ltl) -> bool {
        let (mut cycles, round) = (self.cycles.clone(), &self.cycles[self.start..]);
        (0..=formula.temporal_parts().len()).for_each(|_| cycles.extend(round));
        Lasso { start: cycles.len() - round.len(), cycles }.values(formula)[0]
    }

    fn values(&self, formula: &Ltl) -> Vec<bool> {
        let operands: Vec<_> = formula.operands().iter().map(|f| self.values(f)).collect();
        let value = |now: usize| {
            let operator = match *formula {
                Ltl::Constant(value) => return value,
                Ltl::Atom(index) => return self.cycles[now] >> index & 1 == 1,
                Ltl::Prefix(operator, _) | Ltl::Infix(operator, _) => operator,
            };
            let (f, g) = (&operands[0], &operands[operands.len() - 1]);
            let ahead = std::iter::successors(Some(now), |&time| Some(self.after(time)));
            let (mut ahead, mut back) = (ahead.take(self.cycles.len()), (0..=now).rev());
            match operator {
                'X' => f[self.after(now)],
                'F' => ahead.any(|t| f[t]),
                'G' => ahead.all(|t| f[t]),
                'Y' => now > 0 && f[now - 1],
                'Z' => now == 0 || f[now - 1],
                'O' => back.any(|t| f[t]),
                'H' => back.all(|t| f[t]),
                'U' => ahead.find(|&t| g[t] || !f[t]).is_some_and(|t| g[t]),
                'W' => ahead.find(|&t| g[t] || !f[t]).is_none_or(|t| g[t]),
                'R' => ahead.find(|&t| f[t] || !g[t]).is_none_or(|t| g[t]),
                'M' => ahead.find(|&t| f[t] || !g[t]).is_some_and(|t| g[t]),
                'S' => back.find(|&t| g[t] || !f[t]).is_some_and(|t| g[t]),
                'T' => back.find(|&t| f[t] || !g[t]).is_none_or(|t| g[t]),
                _ => connective(operator, f[now], g[now]),
            }
        };
        (0..self.cycles.len()).map(value).collect()
    }
}

pub fn connective(operator: char, f: bool, g: bool) -> bool {
    match operator {
        '~' => !f,
        '&' => f && g,
        '|' => f || g,
        '>' => !f || g,
        '=' => f == g,
        _ => unreachable!("{operator} is temporal"),
    }
}

impl Ltl {
    /// Conjuncts in the shapes of requirements, which often clash.
    pub fn requirements(rng: &mut Rng, atoms: usize) -> Ltl {
        let mut earlier = Vec::new();
        let conjunct = |_| {
            let size = rng.usize(..4);
            let body = Ltl::random(rng, atoms, size, &mut earlier);
            let shape = ["", "", "~", "G", "G", "G", "GF", "FG", "F", "X"][rng.usize(..10)];
            shape.chars().rfold(body, |f, operator| Ltl::Prefix(operator, f.into()))
        };
        let conjuncts = (0..2 + atoms.min(2)).map(conjunct);
        conjuncts.reduce(|f, g| Ltl::Infix('&', [f, g].into())).expect("there are some")
    }

    /// It may repeat an earlier formula, so that one subformula has both polarities.
    pub fn random(rng: &mut Rng, atoms: usize, size: usize, earlier: &mut Vec<Ltl>) -> Ltl {
        let formula = match (size, rng.u32(..12)) {
            (0, 0) => return Ltl::Constant(rng.bool()),
            (0, ..7) => return Ltl::Atom(rng.usize(..atoms)),
            (0, _) => return Ltl::Prefix('~', Ltl::Atom(rng.usize(..atoms)).into()),
            (_, 0..2) if !earlier.is_empty() => return earlier[rng.usize(..earlier.len())].clone(),
            (_, 0..6) => {
                let operator = char::from(b"~~XXFGYZOH"[rng.usize(..10)]);
                Ltl::Prefix(operator, Ltl::random(rng, atoms, size - 1, earlier).into())
            }
            _ => {
                let (operator, left) = (b"UURWMST&&|>="[rng.usize(..12)], rng.usize(..size));
                let both = [left, size - 1 - left].map(|n| Ltl::random(rng, atoms, n, earlier));
                Ltl::Infix(operator.into(), both.into())
            }
        };
        earlier.push(formula.clone());
        formula
    }

    pub fn operands(&self) -> &[Ltl] {
        match self {
            Ltl::Constant(_) | Ltl::Atom(_) => &[],
            Ltl::Prefix(_, f) => std::slice::from_ref(f),
            Ltl::Infix(_, both) => &both[..],
        }
    }

    /// The different subformulas that have a temporal operator, each with it.
    pub fn temporal_parts(&self) -> Vec<(char, &Ltl)> {
        let (mut parts, mut open) = (Vec::new(), vec![self]);
        while let Some(formula) = open.pop() {
            if let Ltl::Prefix(operator @ 'A'..='Z', _) | Ltl::Infix(operator @ 'A'..='Z', _) =
                *formula
            {
                parts
                    .extend((!parts.contains(&(operator, formula))).then_some((operator, formula)));
            }
            open.extend(formula.operands());
        }
        parts
    }

    /// The formulas with one operator less.
    pub fn smaller(&self) -> Vec<Ltl> {
        let mut all = self.operands().to_vec();
        match self {
            Ltl::Constant(_) | Ltl::Atom(_) => {}
            Ltl::Prefix(own, f) => {
                all.extend(f.smaller().into_iter().map(|f| Ltl::Prefix(*own, f.into())))
            }
            Ltl::Infix(own, both) => {
                let [f, g] = &**both;
                all.extend(
                    f.smaller().into_iter().map(|f| Ltl::Infix(*own, [f, g.clone()].into())),
                );
                all.extend(
                    g.smaller().into_iter().map(|g| Ltl::Infix(*own, [f.clone(), g].into())),
                );
            }
        }
        all
    }
}
