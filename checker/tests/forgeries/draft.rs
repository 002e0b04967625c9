//! Writes a certificate a record at a time, and has it checked.

use cpdl_checker::{Error, Verified};
use serde_json::{Value, json};

/// Every draft starts with these terms. As atoms, `p`, `q` and `r` have the same numbers.
pub const P: i32 = 1;
pub const Q: i32 = 2;
pub const R: i32 = 3;
pub const TRUE: i32 = 4;
/// The programs.
pub const A: i32 = 1;
pub const B: i32 = 2;
pub const C: i32 = 3;

#[derive(Clone)]
pub struct Draft {
    pub problem: String,
    pub lines: Vec<Value>,
}

impl Draft {
    pub fn new(problem: &str, answer: &str) -> Draft {
        let header = json!({
            "format": "cpdl-certificate", "version": 1, "answer": answer,
            "atoms": ["p", "q", "r"], "programs": ["a", "b", "c"],
        });
        let mut draft = Draft { problem: problem.to_owned(), lines: vec![header] };
        for atom in [P, Q, R] {
            draft.term(json!({"atom": atom}));
        }
        draft.and(&[]);
        draft
    }

    pub fn unsat(problem: &str) -> Draft {
        Draft::new(problem, "unsat")
    }

    pub fn sat(problem: &str) -> Draft {
        Draft::new(problem, "sat")
    }

    /// The same draft as version 2, in which the atom `r` is the nominal `{r}`.
    pub fn version_2(mut self) -> Draft {
        self.lines[0]["version"] = 2.into();
        self.lines[0]["nominals"] = json!([R]);
        self
    }

    pub fn record(&mut self, record: Value) -> &mut Draft {
        self.lines.push(record);
        self
    }

    fn numbered(&mut self, kind: &str, mut fields: Value) -> i32 {
        let has = |line: &Value, kind: &str| line.get(kind).is_some();
        let id = if matches!(kind, "world" | "folded") {
            let model = self.lines.iter().rev().take_while(|line| !has(line, "model"));
            model.filter(|line| has(line, "world") || has(line, "folded")).count() as i32
        } else {
            self.lines.iter().filter(|line| has(line, kind)).count() as i32 + 1
        };
        fields["id"] = id.into();
        self.record(json!({kind: fields}));
        id
    }

    pub fn term(&mut self, is: Value) -> i32 {
        self.numbered("term", json!({"is": is}))
    }

    pub fn and(&mut self, parts: &[i32]) -> i32 {
        self.term(json!({"and": parts}))
    }

    pub fn step(&mut self, program: i32, then: i32) -> i32 {
        self.term(json!({"step": [program, then]}))
    }

    pub fn reach(&mut self, automaton: i32, state: u32, then: i32) -> i32 {
        self.term(json!({"reach": [automaton, state, then]}))
    }

    pub fn edge(&mut self, program: i32) -> i32 {
        self.term(json!({"edge": program}))
    }

    pub fn same(&mut self) -> i32 {
        self.term(json!("same"))
    }

    pub fn swap(&mut self, literal: i32) -> i32 {
        self.term(json!({"swap": literal}))
    }

    pub fn count(&mut self, number: u64, literal: i32) -> i32 {
        self.term(json!({"count": [number, literal]}))
    }

    pub fn pick(&mut self, literal: i32) -> i32 {
        self.term(json!({"pick": literal}))
    }

    pub fn automaton(&mut self, states: Value) -> i32 {
        self.numbered("automaton", json!({"states": states}))
    }

    /// The automaton of one word.
    pub fn word(&mut self, letters: &[i32]) -> i32 {
        let states = letters.iter().zip(1..).map(|(x, next)| json!({"steps": [[x, next]]}));
        self.automaton(states.chain([json!({"accepting": true})]).collect())
    }

    /// The automaton of `program*`, as the checker builds it.
    pub fn star(&mut self, program: i32) -> i32 {
        self.automaton(json!([{"accepting": true, "steps": [[program, 0]]}]))
    }

    pub fn language(&mut self, automaton: i32, program: i32, by: Value) -> i32 {
        self.numbered("language", json!({"automaton": automaton, "program": program, "by": by}))
    }

    pub fn lemma(&mut self, clause: &[i32], by: Value) -> i32 {
        self.numbered("lemma", json!({"clause": clause, "by": by}))
    }

    pub fn assume(&mut self, clause: &[i32]) -> i32 {
        self.lemma(clause, json!("assumption"))
    }

    pub fn define(&mut self, clause: &[i32], term: i32) -> i32 {
        self.lemma(clause, json!({"definition": {"term": term}}))
    }

    pub fn propagate(&mut self, clause: &[i32], hints: &[i32]) -> i32 {
        self.lemma(clause, json!({"propositional": hints}))
    }

    pub fn modal(&mut self, clause: &[i32], premise: i32, diamond: i32) -> i32 {
        self.lemma(clause, json!({"modal": {"premise": premise, "diamond": diamond}}))
    }

    /// Proves the clause of a global formula that is a disjunction of literals.
    pub fn global_clause(&mut self, clause: &[i32]) -> i32 {
        let none = self.and(&clause.iter().map(|literal| -literal).collect::<Vec<_>>());
        let hints = [self.assume(&[-none]), self.define(&[clause, &[none]].concat(), none)];
        self.propagate(clause, &hints)
    }

    pub fn world(&mut self, atoms: &[i32], edges: &[(i32, u32)]) -> &mut Draft {
        self.numbered("world", json!({"atoms": atoms, "edges": edges}));
        self
    }

    pub fn folded(&mut self, fields: Value) -> &mut Draft {
        self.numbered("folded", fields);
        self
    }

    pub fn single(&mut self, atoms: &[i32], links: Value) -> &mut Draft {
        self.folded(json!({"atoms": atoms, "links": links}))
    }

    pub fn copied(&mut self, atoms: &[i32], links: Value) -> &mut Draft {
        self.folded(json!({"atoms": atoms, "copied": true, "links": links}))
    }

    pub fn subsume(&mut self, lemma: i32) -> &mut Draft {
        self.record(json!({"subsumption": {"lemma": lemma}}))
    }

    pub fn relation(&mut self, program: i32, automaton: i32) -> &mut Draft {
        self.record(json!({"relation": {"program": program, "automaton": automaton}}))
    }

    pub fn text(&self) -> String {
        self.lines.iter().chain([&json!({"end": {}})]).map(|line| format!("{line}\n")).collect()
    }

    pub fn check(&self) -> Result<Verified, Error> {
        crate::second::check(&cpdl_formats::parse(&self.problem).unwrap(), self.text().as_bytes())
    }

    #[track_caller]
    pub fn verifies(&self) -> Verified {
        self.check().unwrap()
    }

    #[track_caller]
    pub fn is_rejected(&self, message: &str) {
        assert_rejected(self.check(), message);
    }

    /// Every record is accepted, though they need not add up to a refutation.
    #[track_caller]
    pub fn is_sound(&self) {
        match self.check() {
            Err(Error::Rejected { step, .. }) if step == "the last lemma" => {}
            other => _ = other.unwrap(),
        }
    }

    /// A copy with further records.
    pub fn with<T>(&self, more: impl FnOnce(&mut Draft) -> T) -> Draft {
        let mut copy = self.clone();
        more(&mut copy);
        copy
    }
}

#[track_caller]
pub fn assert_rejected(verdict: Result<Verified, Error>, message: &str) {
    match verdict {
        Err(error @ Error::Rejected { .. }) => {
            assert_eq!(error.to_string().split("; the problem lacks").next(), Some(message))
        }
        other => panic!("expected `{message}`, got {other:?}"),
    }
}

pub fn unmet(statement: u32, world: u32) -> String {
    format!("the model: statement {statement} is not met at world {world}")
}

/// The message for a clause that is stronger than its rule allows.
pub fn lacks(lemma: i32) -> String {
    format!("lemma {lemma}: its clause lacks a literal that the rule gives")
}
