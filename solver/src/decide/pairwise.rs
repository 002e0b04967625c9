//! Classifies or realizes by one question at a time, each with a model of its own. That is slow, but it
//! ends whenever the questions do. It takes turns with the classifier, which needs the search to end.

use cpdl_formats::{Atom, Syntax};

use super::portfolio::Portfolio;
use crate::answer::evidence::{Evidence, Summary};
use crate::context::{Context, Verdict, with_effort};
use crate::learning::Search;
use crate::model::Model;
use crate::{Hierarchy, Realization, Reason};

/// The classifier's turn is as long as this one's, and once more for so many atoms. Both are longer by
/// one first turn for so many terms. So an ontology that is only large never comes to its end.
const ATOMS_PER_SHARE: u64 = 16;
const TERMS_PER_TURN: u64 = 256;
/// The classifier starts again in each turn, though with all its worlds and lemmas.
const GROWTH: u64 = 4;
/// The search has stalled once already, so its first turn at a question is shorter by this factor.
const HURRY: u64 = 32;

/// Whose classes are asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subjects {
    Classes,
    Individuals,
}

/// The result of `classifier`, unless asking pair by pair is done first.
pub fn beside(
    context: &mut Context,
    (syntax, subjects): (&Syntax, Subjects),
    mut classifier: impl FnMut(&mut Context) -> Result<Evidence, Reason>,
) -> Result<Evidence, Reason> {
    let Some(first) = context.tuning.finite_models_after.filter(|_| !context.is_plain()) else {
        return classifier(context);
    };
    let share = 1 + syntax.atoms().len() as u64 / ATOMS_PER_SHARE;
    let (mut checks, mut pairwise) =
        (first * (1 + context.terms.len() as u64 / TERMS_PER_TURN), None);
    loop {
        if checks >= context.tuning.shortest_turn
            && let Some(evidence) =
                with_effort(context, checks.saturating_mul(share), &mut classifier)?
        {
            return Ok(evidence);
        }
        checks = checks.saturating_mul(GROWTH).max(1);
        let own = pairwise.get_or_insert_with(|| Pairwise::new(syntax, subjects, first / HURRY));
        if own.advance(context, checks)? {
            context.usage.pairwise_summaries += 1;
            return Ok(pairwise.expect("it has just ended").evidence());
        }
    }
}

/// A *subject* is an atom, or `None` for `true`.
type Subject = Option<Atom>;

struct Pairwise<'a> {
    syntax: &'a Syntax,
    kind: Subjects,
    first_turn: u64,
    /// The subjects that are still open, the next one last.
    open: Vec<Subject>,
    /// By atom, and last for `true`: the other classes at all of its worlds so far, in order, or `None`
    /// if it has no world. Once it is no longer open, it implies them.
    common: Vec<Option<Vec<Atom>>>,
    /// The classes that the subject in hand is proved to imply.
    proved: Vec<Atom>,
    question: Option<Portfolio>,
    search: Option<Search>,
    found: Evidence,
}

impl<'a> Pairwise<'a> {
    fn new(syntax: &'a Syntax, kind: Subjects, first_turn: u64) -> Self {
        let classes = syntax.atoms().filter(|&atom| syntax.is_class(atom));
        let nominals = syntax.nominals().filter(|_| kind == Subjects::Individuals);
        let open = classes.chain(nominals).map(Some).chain([None]).collect();
        let (common, (proved, question, search, found)) =
            (vec![None; syntax.atoms().len() + 1], Default::default());
        Pairwise { syntax, kind, first_turn, open, common, proved, question, search, found }
    }

    fn position(&self, subject: Subject) -> usize {
        subject.map_or(self.common.len() - 1, Atom::index)
    }

    /// A realization settles only the classes that some individual has.
    fn is_wanted(&self, subject: Subject) -> bool {
        let Some(class) = subject.filter(|&atom| self.syntax.is_class(atom)) else { return true };
        let has =
            |nominal: Atom| self.common[nominal.index()].iter().flatten().any(|&c| c == class);
        self.kind == Subjects::Classes || self.syntax.nominals().any(has)
    }

    /// Goes on for about so many looks of the search at the limits. Returns whether it is done.
    fn advance(&mut self, context: &mut Context, mut checks: u64) -> Result<bool, Reason> {
        while let Some(&subject) = self.open.last() {
            let common = &self.common[self.position(subject)];
            let doubtful = common.iter().flatten().copied().find(|c| !self.proved.contains(c));
            if (common.is_some() && doubtful.is_none()) || !self.is_wanted(subject) {
                self.open.pop();
                self.proved.clear();
                continue;
            }
            let mut goals = Vec::from_iter(subject.map(|atom| context.terms.atom(atom)));
            goals.extend(doubtful.map(|class| !context.terms.atom(class)));
            let question =
                self.question.get_or_insert_with(|| Portfolio::new(&goals, self.first_turn));
            if checks == 0 {
                return Ok(false);
            }
            let search = match &mut self.search {
                Some(search) => search,
                none => none.insert(Search::for_many_questions(context)?),
            };
            let (length, verdict) = (question.checks, question.round(context, search)?);
            let has_stalled = question.has_stalled();
            checks = checks.saturating_sub(if has_stalled { length.max(1) } else { 1 });
            let Some(verdict) = verdict else { continue };
            // What a search has piled up in vain would slow the next question.
            self.search.take_if(|_| has_stalled);
            self.question = None;
            self.record(verdict, subject, doubtful);
        }
        Ok(true)
    }

    fn record(&mut self, verdict: Verdict, subject: Subject, doubtful: Option<Atom>) {
        self.found.has_open_eventuality |= matches!(verdict, Verdict::Candidate(_));
        match verdict {
            Verdict::Model(model) | Verdict::Candidate(model) => self.see(model),
            Verdict::Refuted(step) => {
                self.found.claims.push(step);
                match (subject, doubtful) {
                    (_, Some(class)) => self.proved.push(class),
                    (Some(_), None) => _ = self.open.pop(),
                    (None, None) => self.open.clear(),
                }
            }
        }
    }

    fn see(&mut self, model: Model) {
        for atoms in model.worlds().map(|world| model.atoms(world)) {
            for subject in atoms.iter().copied().map(Some).chain([None]) {
                let (syntax, position) = (self.syntax, self.position(subject));
                let is_other = |&atom: &Atom| syntax.is_class(atom) && Some(atom) != subject;
                self.common[position]
                    .get_or_insert_with(|| atoms.iter().copied().filter(is_other).collect())
                    .retain(|class| atoms.binary_search(class).is_ok());
            }
        }
        self.found.models.push(model);
    }

    fn evidence(self) -> Evidence {
        let (syntax, mut implied) = (self.syntax, self.common);
        let universal = implied.pop().flatten().unwrap_or_default();
        let summary = if self.kind == Subjects::Classes {
            for other in syntax.atoms().filter(|&atom| !syntax.is_class(atom)) {
                implied[other.index()] = Some(Vec::new());
            }
            Summary::Hierarchy(Hierarchy { superclasses: implied, universal })
        } else {
            Summary::Realization(Realization::new(syntax, implied))
        };
        Evidence { summary: Some(summary), ..self.found }
    }
}
