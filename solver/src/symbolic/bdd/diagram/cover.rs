//! A function as a disjunction of cubes, none of which can be dropped or shortened: Minato, *Fast
//! Generation of Prime-Irredundant Covers from Binary Decision Diagrams*.

use super::{Bdd, Halt, Manager, Var};

pub type Cube = Vec<(Var, bool)>;

struct Covering<'a> {
    manager: &'a mut Manager,
    /// The values that lead to the present pair of functions.
    path: Cube,
    cubes: Vec<Cube>,
    literals_left: usize,
}

impl Manager {
    /// There is none if it has more than so many literals.
    pub fn cover(&mut self, function: &Bdd, literals: usize) -> Result<Option<Vec<Cube>>, Halt> {
        let (path, cubes) = Default::default();
        let mut own = Covering { manager: self, path, cubes, literals_left: literals };
        Ok(own.between(function, function)?.map(|_| own.cubes))
    }
}

impl Covering<'_> {
    /// Adds cubes that cover `lower` and stay within `upper`, and returns their disjunction.
    fn between(&mut self, lower: &Bdd, upper: &Bdd) -> Result<Option<Bdd>, Halt> {
        if lower.is_false() {
            return Ok(Some(Bdd::FALSE));
        }
        if upper.is_true() {
            let Some(left) = self.literals_left.checked_sub(self.path.len()) else {
                return Ok(None);
            };
            self.literals_left = left;
            self.cubes.push(self.path.clone());
            return Ok(Some(Bdd::TRUE));
        }
        let var = self.manager.first(lower.edge, upper.edge);
        let [lowers, uppers] = [lower, upper]
            .map(|own| self.manager.branches(own.edge, var).map(|side| self.manager.hold(side)));
        let (mut covered, mut rest) = (Bdd::FALSE, Bdd::FALSE);
        // First come the cubes that need the variable, since the other side does not allow them.
        for side in 0..2 {
            let own = self.manager.and(&lowers[side], &!&uppers[1 - side])?;
            self.path.push((var, side == 1));
            let Some(part) = self.between(&own, &uppers[side])? else { return Ok(None) };
            self.path.pop();
            let missed = self.manager.and(&lowers[side], &!&part)?;
            rest = self.manager.or(&rest, &missed)?;
            let taken = self.manager.literal(var).negated_if(side == 0);
            let taken = self.manager.and(&taken, &part)?;
            covered = self.manager.or(&covered, &taken)?;
        }
        let both = self.manager.and(&uppers[0], &uppers[1])?;
        self.between(&rest, &both)?.map(|part| self.manager.or(&covered, &part)).transpose()
    }
}
