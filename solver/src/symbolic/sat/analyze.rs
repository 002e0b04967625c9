//! Learns a clause from a conflict, and finds the assumptions that a failed query rests on.

use super::{Assignment, Clause, Kind, Literal, Solver};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    None,
    /// In the learned clause, or implied by literals that are.
    Seen,
    /// Known not to be so.
    Needed,
}

/// Room to work in, which is kept between queries.
#[derive(Clone, Default)]
pub struct Analysis {
    /// By variable; all `None` between uses.
    pub marks: Vec<Mark>,
    pub marked: Vec<Literal>,
    pub learned: Vec<Literal>,
    pub assumptions: Vec<Literal>,
    /// Literals whose reasons are being read, each with its next position in the reason.
    pub path: Vec<(Literal, usize)>,
    core: Vec<Literal>,
    /// By literal.
    in_core: Vec<bool>,
}

impl Analysis {
    pub fn add_variable(&mut self) {
        self.marks.push(Mark::None);
        self.in_core.extend([false; 2]);
    }

    pub fn clear_core(&mut self) {
        self.core.drain(..).for_each(|literal| self.in_core[literal.index()] = false);
    }

    #[inline]
    pub fn mark(&mut self, literal: Literal, mark: Mark) {
        self.marks[literal.variable()] = mark;
        self.marked.push(literal);
    }

    pub fn clear_marks(&mut self) {
        self.marked.drain(..).for_each(|literal| self.marks[literal.variable()] = Mark::None);
    }
}

impl Solver {
    fn level_of(&self, literal: Literal) -> u32 {
        self.assignments[literal.variable()].level
    }

    /// Learns the clause of the first unique implication point, and goes back to where it is unit.
    pub(super) fn learn(&mut self, conflict: Clause) {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        self.resolve(conflict, &mut learned);
        let levels = learned.iter().fold(0_u64, |set, &l| set | 1 << (self.level_of(l) % 64));
        let asserted = learned[0];
        learned.retain(|&literal| literal == asserted || !self.is_implied(literal, levels));
        self.analysis.clear_marks();
        if let Some(latest) = (1..learned.len()).max_by_key(|&at| self.level_of(learned[at])) {
            learned.swap(1, latest);
        }
        let kind = if learned.contains(&!Literal::ACTIVATION) {
            Kind::Temporary
        } else if levels.count_ones() as usize <= self.retention.glue_levels {
            Kind::Glue
        } else {
            Kind::Learned
        };
        let name = self.record(&learned, conflict).map_or(0, |derivation| derivation.0);
        self.backtrack(learned.get(1).map_or(0, |&second| self.level_of(second)) as usize);
        let clause = self.clauses.add(&learned, kind, name);
        self.clauses.watch(clause);
        self.assign(asserted, Some(clause));
        self.order.decay();
        self.analysis.learned = learned;
    }

    /// Leaves the literal of the last level first, and the clause's variables marked.
    fn resolve(&mut self, conflict: Clause, learned: &mut Vec<Literal>) {
        let Solver { clauses, assignments, analysis, order, trail, .. } = self;
        let (last, mut clause, mut open) = (self.levels.len() as u32, conflict, 0);
        let mut earlier = trail.iter().rev();
        learned.clear();
        learned.push(Literal::FALSE);
        loop {
            clauses.note_use(clause);
            self.work += 16;
            for &literal in clauses.literals(clause) {
                let level = assignments[literal.variable()].level;
                if level > 0 && analysis.marks[literal.variable()] == Mark::None {
                    analysis.mark(literal, Mark::Seen);
                    order.bump(literal);
                    if level == last { open += 1 } else { learned.push(literal) }
                }
            }
            let next = earlier.find(|literal| analysis.marks[literal.variable()] == Mark::Seen);
            let &next = next.expect("a conflict has a literal of the last level");
            open -= 1;
            if open == 0 {
                return learned[0] = !next;
            }
            clause = assignments[next.variable()].reason.expect("the decision comes last");
        }
    }

    /// Whether the clause's other literals make this one false. `levels` has a bit for each of theirs.
    fn is_implied(&mut self, literal: Literal, levels: u64) -> bool {
        let Solver { clauses, assignments, analysis, .. } = self;
        analysis.path.clear();
        analysis.path.push((literal, 0));
        while let Some((current, position)) = analysis.path.last_mut() {
            let Some(reason) = assignments[current.variable()].reason else { return false };
            let Some(&next) = clauses.literals(reason).get(*position) else {
                let done = *current;
                analysis.path.pop();
                analysis.mark(done, Mark::Seen);
                continue;
            };
            *position += 1;
            let (Assignment { level, reason }, mark) =
                (assignments[next.variable()], analysis.marks[next.variable()]);
            if next.variable() == current.variable() || level == 0 || mark == Mark::Seen {
                continue;
            }
            if mark == Mark::Needed || reason.is_none() || levels >> (level % 64) & 1 == 0 {
                for at in 1..analysis.path.len() {
                    analysis.mark(analysis.path[at].0, Mark::Needed);
                }
                return false;
            }
            analysis.path.push((next, 0));
        }
        true
    }

    /// Finds the assumptions that make this one false.
    pub(super) fn find_core(&mut self, assumption: Literal) {
        let Solver { clauses, assignments, analysis, .. } = self;
        analysis.core.push(assumption);
        analysis.mark(assumption, Mark::Seen);
        let mut done = 0;
        while let Some(&literal) = analysis.marked.get(done) {
            done += 1;
            match assignments[literal.variable()] {
                Assignment { level: 0, .. } => {}
                Assignment { reason: None, .. } => analysis.core.push(!literal),
                Assignment { reason: Some(reason), .. } => {
                    for &other in clauses.literals(reason) {
                        if analysis.marks[other.variable()] == Mark::None {
                            analysis.mark(other, Mark::Seen);
                        }
                    }
                }
            }
        }
        analysis.clear_marks();
        analysis.core.iter().for_each(|literal| analysis.in_core[literal.index()] = true);
        if self.derivations.is_some() {
            let clause: Vec<Literal> = self.analysis.core.iter().map(|&literal| !literal).collect();
            self.record_core(&clause);
        }
    }

    /// Whether the last query, which failed, needed this assumption. It says so only once, so
    /// that an assumption that was made twice is counted once.
    pub fn take_from_core(&mut self, assumption: Literal) -> bool {
        std::mem::take(&mut self.analysis.in_core[assumption.index()])
    }
}
