//! The operations that make new functions.

use super::table::{AND, RENAME, RESTRICT};
use super::{Bdd, Break, Edge, Halt, Manager, Var};

impl Manager {
    /// The function that is the variable.
    pub fn literal(&mut self, var: Var) -> Bdd {
        let edge = self.nodes.make(var, Edge::FALSE, Edge::TRUE);
        self.hold(edge)
    }

    /// The function that is true just where each of these distinct variables has its value.
    pub fn assignment(&mut self, values: impl IntoIterator<Item = (Var, bool)>) -> Bdd {
        let mut values = Vec::from_iter(values);
        values.sort_unstable_by_key(|&(var, _)| self.level(var));
        self.steps += values.len() as u64;
        let edge = values.iter().rev().fold(Edge::TRUE, |rest, &(var, value)| match value {
            true => self.nodes.make(var, Edge::FALSE, rest),
            false => self.nodes.make(var, rest, Edge::FALSE),
        });
        self.hold(edge)
    }

    /// A set of distinct variables, as their conjunction.
    pub fn cube(&mut self, vars: impl IntoIterator<Item = Var>) -> Bdd {
        self.assignment(vars.into_iter().map(|var| (var, true)))
    }

    pub fn and(&mut self, f: &Bdd, g: &Bdd) -> Result<Bdd, Halt> {
        self.run(|own| own.conjoin(f.edge, g.edge))
    }

    /// The conjunction, unless it takes more than about so many steps.
    pub fn and_within(&mut self, f: &Bdd, g: &Bdd, steps: u64) -> Result<Option<Bdd>, Halt> {
        self.attempt(steps, |own| own.conjoin(f.edge, g.edge))
    }

    pub fn or(&mut self, f: &Bdd, g: &Bdd) -> Result<Bdd, Halt> {
        Ok(!&self.and(&!f, &!g)?)
    }

    pub fn iff(&mut self, f: &Bdd, g: &Bdd) -> Result<Bdd, Halt> {
        let [both, neither] = [self.and(f, g)?, self.and(&!f, &!g)?];
        self.or(&both, &neither)
    }

    /// `∃ cube. f ∧ g`
    pub fn and_exists(&mut self, f: &Bdd, g: &Bdd, cube: &Bdd) -> Result<Bdd, Halt> {
        self.run(|own| own.product(f.edge, g.edge, cube.edge))
    }

    pub fn exists(&mut self, f: &Bdd, cube: &Bdd) -> Result<Bdd, Halt> {
        self.and_exists(f, &Bdd::TRUE, cube)
    }

    /// Puts its partner in the place of each variable of the cube. The function must not depend on
    /// those partners.
    pub fn rename(&mut self, f: &Bdd, cube: &Bdd) -> Result<Bdd, Halt> {
        self.run(|own| own.exchange(f.edge, cube.edge))
    }

    /// A function that equals `f` wherever `care` holds, and tends to be smaller: Coudert and Madre's
    /// *restrict*. Where `care` is an assignment, it is the cofactor.
    pub fn restrict(&mut self, f: &Bdd, care: &Bdd) -> Result<Bdd, Halt> {
        self.run(|own| own.simplify(f.edge, care.edge))
    }

    /// The smaller of a function and its [restriction](Manager::restrict).
    pub fn shrink(&mut self, f: &Bdd, care: &Bdd) -> Result<Bdd, Halt> {
        let simpler = self.restrict(f, care)?;
        Ok(if simpler == *f || self.size(&simpler) < self.size(f) { simpler } else { f.clone() })
    }

    #[inline]
    fn height(&self, edge: Edge) -> u32 {
        self.level(self.top(edge))
    }

    /// The higher of the two functions' first variables.
    #[inline]
    pub(super) fn first(&self, f: Edge, g: Edge) -> Var {
        let (one, other) = (self.top(f), self.top(g));
        if self.level(one) <= self.level(other) { one } else { other }
    }

    /// The variables of a cube from this one down.
    #[inline]
    fn skip_to(&self, mut cube: Edge, var: Var) -> Edge {
        let level = self.level(var);
        while self.height(cube) < level {
            cube = self.nodes.get(cube).high;
        }
        cube
    }

    fn conjoin(&mut self, f: Edge, g: Edge) -> Result<Edge, Break> {
        let (f, g) = if f.0 < g.0 { (f, g) } else { (g, f) };
        if f.0 == Edge::TRUE.0 || f.0 == g.0 {
            return Ok(g);
        }
        if f.0 == Edge::FALSE.0 || f.0 ^ 1 == g.0 {
            return Ok(Edge::FALSE);
        }
        if let Some(known) = self.cache.get([f, g, AND]) {
            return Ok(known);
        }
        self.step()?;
        let var = self.first(f, g);
        let ([f0, f1], [g0, g1]) = (self.branches(f, var), self.branches(g, var));
        let (low, high) = (self.conjoin(f0, g0)?, self.conjoin(f1, g1)?);
        let result = self.nodes.make(var, low, high);
        Ok(self.cache.set([f, g, AND], result))
    }

    fn product(&mut self, f: Edge, g: Edge, cube: Edge) -> Result<Edge, Break> {
        let (f, g) = if f.0 < g.0 { (f, g) } else { (g, f) };
        if f.0 == Edge::FALSE.0 || f.0 ^ 1 == g.0 {
            return Ok(Edge::FALSE);
        }
        if g.is_constant() {
            return Ok(g);
        }
        let (f, var) = (if f.0 == g.0 { Edge::TRUE } else { f }, self.first(f, g));
        let cube = self.skip_to(cube, var);
        if cube.is_constant() {
            return self.conjoin(f, g);
        }
        if let Some(known) = self.cache.get([f, g, cube]) {
            return Ok(known);
        }
        self.step()?;
        let ([f0, f1], [g0, g1]) = (self.branches(f, var), self.branches(g, var));
        let low = self.product(f0, g0, cube)?;
        let result = if self.top(cube) != var {
            let high = self.product(f1, g1, cube)?;
            self.nodes.make(var, low, high)
        } else if low == Edge::TRUE {
            low
        } else {
            let high = self.product(f1, g1, cube)?;
            !self.conjoin(!low, !high)?
        };
        Ok(self.cache.set([f, g, cube], result))
    }

    fn exchange(&mut self, f: Edge, cube: Edge) -> Result<Edge, Break> {
        if f.is_constant() {
            return Ok(f);
        }
        let (flip, f, var) = (f.is_negated(), f.regular(), self.top(f));
        let cube = self.skip_to(cube, var);
        if cube.is_constant() {
            return Ok(f.negated_if(flip));
        }
        if let Some(known) = self.cache.get([f, cube, RENAME]) {
            return Ok(known.negated_if(flip));
        }
        self.step()?;
        let [low, high] = self.branches(f, var);
        let (low, high) = (self.exchange(low, cube)?, self.exchange(high, cube)?);
        let var = if self.top(cube) == var { self.partner(var) } else { var };
        let result = self.nodes.make(var, low, high);
        Ok(self.cache.set([f, cube, RENAME], result).negated_if(flip))
    }

    fn simplify(&mut self, f: Edge, care: Edge) -> Result<Edge, Break> {
        if f.is_constant() || care.is_constant() {
            return Ok(f);
        }
        if f.regular() == care.regular() {
            return Ok(Edge::TRUE.negated_if(f != care));
        }
        let (flip, f) = (f.is_negated(), f.regular());
        if let Some(known) = self.cache.get([f, care, RESTRICT]) {
            return Ok(known.negated_if(flip));
        }
        self.step()?;
        let var = self.first(f, care);
        let ([f0, f1], [care0, care1]) = (self.branches(f, var), self.branches(care, var));
        let result = if care0 == Edge::FALSE {
            self.simplify(f1, care1)?
        } else if care1 == Edge::FALSE {
            self.simplify(f0, care0)?
        } else if f0 == f1 {
            let either = !self.conjoin(!care0, !care1)?;
            self.simplify(f, either)?
        } else {
            let (low, high) = (self.simplify(f0, care0)?, self.simplify(f1, care1)?);
            self.nodes.make(var, low, high)
        };
        Ok(self.cache.set([f, care, RESTRICT], result).negated_if(flip))
    }
}
