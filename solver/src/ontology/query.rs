//! The classes and individuals of a class expression.

use cpdl_formats::owl::Probe;
use cpdl_formats::{Atom, Formula, FormulaNode, Operator, Problem, Syntax};
use rustc_hash::FxHashSet;

use super::coherence::{Incoherent, keep_classes};
use super::placement::{Placement, Show, highest};
use super::reasoner::{Error, Reasoner, consistent};
use crate::part::{Locality, restrict};
use crate::report::Extent;
use crate::{Hierarchy, Options, classify, realize};

/// The ontology with one more class, which is defined by the expression.
struct Query<'a> {
    problem: Problem,
    class: Atom,
    /// The ontology alone.
    base: &'a Syntax,
    options: &'a Options,
}

impl Reasoner {
    /// The full IRIs, in order, that `show` asks for about an expression of the Manchester syntax.
    /// Names may be labels in single quotes, OBO identifiers, local or prefixed names, or IRIs.
    ///
    /// The first call classifies the ontology, and later ones solve only the axioms that can bear on
    /// the expression. Each name rests on a checked certificate about those axioms. That no name is
    /// missing rests on the solver's choice of them, and of the classes to try, too; [`query_whole`](Self::query_whole) has
    /// that checked as well.
    pub fn query(
        &self,
        expression: &str,
        show: Show,
        extent: Extent,
        options: &Options,
    ) -> Result<Vec<String>, Error> {
        let query = self.pose(expression, options)?;
        let hierarchy = consistent(self.classified(options)?)?;
        self.sieve.prepare((&self.entry().problem, hierarchy), options)?;
        let locality = Locality::new(&query.problem);
        if show == Show::Instances {
            let mut part = restrict(&query.problem, &locality.module([query.class]));
            let (whole, syntax) = (query.problem.with_individuals(), part.syntax_mut());
            whole
                .syntax()
                .nominals()
                .for_each(|individual| _ = syntax.nominal(&whole.syntax()[individual]));
            let class = syntax.atom(&whole.syntax()[query.class]);
            return instances(part, class, extent, options);
        }
        let mut placement = query.place_among(&locality, &FxHashSet::default(), true)?;
        if show == Show::Subclasses && placement.above.is_some() {
            let mut open = self.candidates(&query)?;
            if let Some(formula) = query.definition() {
                let known = (&self.entry().problem, hierarchy);
                self.sieve.sift(known, (&query.problem, formula), &mut open, options)?;
            }
            placement.below = query.subclasses(&locality, hierarchy, open)?;
        }
        let classes: Vec<_> =
            query.base.atoms().filter(|&atom| query.base.is_class(atom)).collect();
        Ok(placement.names(query.base, hierarchy, &classes, show, extent))
    }

    /// As [`query`](Self::query), by one classification or realization of the whole ontology with the
    /// expression. Its certificate also shows that no name is missing. It keeps nothing for later.
    pub fn query_whole(
        &self,
        expression: &str,
        show: Show,
        extent: Extent,
        options: &Options,
    ) -> Result<Vec<String>, Error> {
        let Query { problem, class, .. } = self.pose(expression, options)?;
        if show == Show::Instances {
            return instances(problem, class, extent, options);
        }
        let (syntax, classified) = (problem.syntax(), classify(&problem, options)?);
        let hierarchy = consistent(&classified)?;
        let classes: Vec<_> =
            syntax.atoms().filter(|&atom| syntax.is_class(atom) && atom != class).collect();
        Ok(Placement::of_class(syntax, hierarchy, class)
            .names(syntax, hierarchy, &classes, show, extent))
    }

    fn pose<'a>(&'a self, expression: &str, options: &'a Options) -> Result<Query<'a>, Error> {
        let (problem, classes) = self.probe(&[Probe::Expression(expression)], options)?;
        Ok(Query { problem, class: classes[0], base: self.entry().problem.syntax(), options })
    }

    /// The satisfiable classes that no world of the classification's models shows to be outside the expression.
    fn candidates(&self, query: &Query) -> Result<FxHashSet<Atom>, Error> {
        let (worlds, problem) = (self.worlds(query.options)?, &query.problem);
        let may_hold = query
            .definition()
            .map(|formula| worlds.may_hold(problem.syntax(), problem.data_properties(), formula));
        let is_candidate = |&class: &Atom| {
            let own = worlds.of_class(&query.base[class]);
            !own.is_empty()
                && may_hold.as_ref().is_none_or(|may| own.iter().all(|&world| may[world as usize]))
        };
        Ok(query
            .base
            .atoms()
            .filter(|&atom| query.base.is_class(atom))
            .filter(is_candidate)
            .collect())
    }
}

impl Query<'_> {
    /// The formula of the expression.
    fn definition(&self) -> Option<Formula> {
        let syntax = self.problem.syntax();
        syntax.formulas().find_map(|formula| match *syntax.operator(formula) {
            Operator::Plain(FormulaNode::Iff(name, definition)) => (*syntax.operator(name)
                == Operator::Plain(FormulaNode::Atom(self.class)))
            .then_some(definition),
            _ => None,
        })
    }

    /// Classifies the module of the expression and some classes of the ontology. The result is about
    /// those classes, and `with_others` about the rest of the module's, which has all superclasses.
    fn place_among(
        &self,
        locality: &Locality,
        classes: &FxHashSet<Atom>,
        with_others: bool,
    ) -> Result<Placement, Error> {
        let syntax = self.problem.syntax();
        let mut signature: Vec<_> =
            classes.iter().filter_map(|&class| syntax.find_atom(&self.base[class])).collect();
        signature.push(self.class);
        signature.sort_unstable();
        let mut part = restrict(&self.problem, &locality.module(signature.iter().copied()));
        let asked: FxHashSet<_> =
            signature.iter().map(|&class| part.syntax_mut().atom(&syntax[class])).collect();
        let class = part.syntax_mut().atom(&syntax[self.class]);
        keep_classes(&mut part, |_, atom| with_others || asked.contains(&atom));
        let classified = classify(&part, self.options)?;
        let found = Placement::of_class(part.syntax(), consistent(&classified)?, class);
        let in_base = |all: FxHashSet<Atom>| {
            all.into_iter().filter_map(|atom| self.base.find_atom(&part.syntax()[atom])).collect()
        };
        Ok(Placement { above: found.above.map(in_base), below: in_base(found.below), ..found })
    }

    /// Those of the candidates that imply the expression. Most often the highest of them do, and
    /// then the hierarchy gives the rest.
    fn subclasses(
        &self,
        locality: &Locality,
        hierarchy: &Hierarchy,
        mut open: FxHashSet<Atom>,
    ) -> Result<FxHashSet<Atom>, Error> {
        let (mut below, mut asked) = (FxHashSet::default(), highest(hierarchy, &open));
        while !asked.is_empty() {
            let proved = self.place_among(locality, &asked, false)?.below;
            open.retain(|&class| {
                let mut above =
                    hierarchy.superclasses(class).unwrap_or_default().iter().chain([&class]);
                let is_below = above.any(|other| proved.contains(other));
                below.extend(is_below.then_some(class));
                !is_below && !asked.contains(&class)
            });
            asked = open.clone();
        }
        Ok(below)
    }
}

fn instances(
    mut problem: Problem,
    class: Atom,
    extent: Extent,
    options: &Options,
) -> Result<Vec<String>, Error> {
    keep_classes(&mut problem, |_, atom| atom == class || extent == Extent::Direct);
    let (solution, problem) = (realize(&problem, options)?, problem.with_individuals());
    let realization =
        solution.realization().filter(|_| solution.model().is_some_and(|model| !model.is_empty()));
    let realization = realization.ok_or_else(|| Error::Incoherent(Incoherent::default()))?;
    let members = realization
        .individuals()
        .filter(|&individual| realization.most_specific(individual).contains(&class));
    let mut names: Vec<_> =
        members.map(|individual| problem.syntax()[individual].to_owned()).collect();
    names.sort_unstable();
    Ok(names)
}
