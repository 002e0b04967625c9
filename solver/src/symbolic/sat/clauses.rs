//! The clauses, packed into one array, and the lists that watch them.

use std::num::NonZeroU32;

use super::{Literal, Solver};

/// The words before a clause's literals: its name, its last use, its kind and its length.
const HEADER: usize = 4;

/// How much of what it learns a solver keeps.
#[derive(Clone, Copy)]
pub struct Retention {
    /// A clause over at most this many levels is kept for good.
    pub glue_levels: usize,
    /// The limit on the other clauses at first, and how much each reduction raises it.
    limit: (usize, usize),
}

impl Retention {
    /// For very many short queries, which every further clause slows down.
    pub const LITTLE: Retention = Retention { glue_levels: 2, limit: (1000, 100) };
    /// For queries of thousands of conflicts, of which this saves about half.
    pub const MUCH: Retention = Retention { glue_levels: 4, limit: (4000, 300) };
}

impl Default for Retention {
    fn default() -> Self {
        Retention::LITTLE
    }
}

/// Where a clause's literals start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause(NonZeroU32);

impl Clause {
    fn at(start: usize) -> Clause {
        let start = u32::try_from(start).ok().filter(|&start| start < Watch::BINARY);
        Clause(start.and_then(NonZeroU32::new).expect("the clauses take less than 8 GiB"))
    }

    #[inline]
    pub fn start(self) -> usize {
        self.0.get() as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Given,
    /// Learned, over so few levels that it is kept for good.
    Glue,
    Learned,
    Temporary,
    Removed,
}

const KINDS: [Kind; 5] = [Kind::Given, Kind::Glue, Kind::Learned, Kind::Temporary, Kind::Removed];

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause. If it is true, the clause need not be read.
    pub blocker: Literal,
    word: NonZeroU32,
}

impl Watch {
    const BINARY: u32 = 1 << 31;

    #[inline]
    pub fn is_binary(self) -> bool {
        self.word.get() >= Watch::BINARY
    }

    #[inline]
    pub fn clause(self) -> Clause {
        Clause(NonZeroU32::new(self.word.get() & !Watch::BINARY).unwrap_or(NonZeroU32::MIN))
    }
}

#[derive(Clone, Default)]
pub struct Clauses {
    /// Header words are stored as literals too.
    pub words: Vec<Literal>,
    /// By literal: the clauses to visit when it becomes false.
    pub watches: Vec<Vec<Watch>>,
    temporary: Vec<Clause>,
    learned: usize,
    reductions: usize,
    removed_words: usize,
    /// Counts the uses of clauses in conflicts.
    clock: u32,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    pub fn add(&mut self, literals: &[Literal], kind: Kind, name: u32) -> Clause {
        self.clock = self.clock.wrapping_add(1);
        self.words.extend([name, self.clock, kind as u32, literals.len() as u32].map(Literal));
        let clause = Clause::at(self.words.len());
        self.words.extend(literals);
        self.learned += usize::from(kind == Kind::Learned);
        self.temporary.extend((kind == Kind::Temporary).then_some(clause));
        clause
    }

    #[inline]
    pub fn literals(&self, clause: Clause) -> &[Literal] {
        &self.words[clause.start()..][..self.words[clause.start() - 1].index()]
    }

    /// Its tag, or its derivation if those are recorded.
    pub fn name(&self, clause: Clause) -> u32 {
        self.words[clause.start() - 4].0
    }

    fn last_use(&self, clause: Clause) -> u32 {
        self.words[clause.start() - 3].0
    }

    fn kind(&self, clause: Clause) -> Kind {
        KINDS[self.words[clause.start() - 2].index()]
    }

    #[inline]
    pub fn note_use(&mut self, clause: Clause) {
        self.words[clause.start() - 3] = Literal(self.clock);
    }

    /// Watches the first two literals.
    pub fn watch(&mut self, clause: Clause) {
        let &[first, second, ref rest @ ..] = self.literals(clause) else { return };
        let word = clause.0 | if rest.is_empty() { Watch::BINARY } else { 0 };
        self.watches[first.index()].push(Watch { blocker: second, word });
        self.watches[second.index()].push(Watch { blocker: first, word });
    }

    pub fn remove_temporary(&mut self) {
        while let Some(clause) = self.temporary.pop() {
            let length = self.literals(clause).len();
            for position in 0..length.min(2) {
                let watches = &mut self.watches[self.words[clause.start() + position].index()];
                if let Some(at) = watches.iter().rposition(|watch| watch.clause() == clause) {
                    watches.swap_remove(at);
                }
            }
            if clause.start() + length == self.words.len() {
                self.words.truncate(clause.start() - HEADER);
            } else {
                self.words[clause.start() - 2] = Literal(Kind::Removed as u32);
                self.removed_words += HEADER + length;
            }
        }
    }

    fn all(&self) -> impl Iterator<Item = Clause> {
        let at = |start: usize| (start <= self.words.len()).then(|| Clause::at(start));
        let next =
            move |&clause: &Clause| at(clause.start() + self.literals(clause).len() + HEADER);
        std::iter::successors(at(HEADER), next)
    }
}

impl Solver {
    /// Drops the half of the learned clauses that was used least recently, if there are too many.
    pub(super) fn reduce_if_due(&mut self) {
        let clauses = &self.clauses;
        let (first_limit, step) = self.retention.limit;
        if clauses.learned > first_limit + step * clauses.reductions {
            let learned = clauses.all().filter(|&clause| clauses.kind(clause) == Kind::Learned);
            let mut uses: Vec<u32> = learned.map(|clause| clauses.last_use(clause)).collect();
            let median = *uses.select_nth_unstable(clauses.learned / 2).1;
            self.clauses.reductions += 1;
            self.compact(|old, c| old.kind(c) != Kind::Learned || old.last_use(c) > median);
        } else if 2 * clauses.removed_words > clauses.words.len() {
            self.compact(|_, _| true);
        }
    }

    /// Drops the given clauses whose tag is not `kept`. They must follow from the others.
    pub fn retain(&mut self, kept: impl Fn(u32) -> bool) {
        self.end_query();
        self.compact(|old, clause| old.kind(clause) != Kind::Given || kept(old.name(clause)));
    }

    /// Stores again, at level 0, the clauses that are `kept` and not satisfied.
    fn compact(&mut self, kept: impl Fn(&Clauses, Clause) -> bool) {
        self.settle_units();
        if self.is_contradictory {
            return;
        }
        self.record_units();
        let old = Clauses { words: std::mem::take(&mut self.clauses.words), ..Clauses::default() };
        self.clauses.watches.iter_mut().for_each(Vec::clear);
        self.clauses.temporary.clear();
        (self.clauses.learned, self.clauses.removed_words) = (0, 0);
        for clause in old.all().filter(|&c| old.kind(c) != Kind::Removed && kept(&old, c)) {
            if !old.literals(clause).iter().any(|&literal| self.is_true(literal)) {
                self.install(old.literals(clause), old.kind(clause), old.name(clause));
            }
        }
        self.work += old.words.len() as u64;
    }
}
