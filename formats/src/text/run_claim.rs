//! Takes the text of `prove along` apart, for explanations. No answer rests on it.

use crate::Format;
use crate::lexer::Lexer;
use crate::lexer::token::{Kind, Token};

/// A claim about all runs, in its author's words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunClaim {
    /// The choice of actions after `along`.
    pub actions: String,
    /// What a run against it must meet: the conjuncts of its premises, and last its negated conclusion.
    pub against: Vec<String>,
    /// The names in that conclusion.
    pub names: Vec<String>,
}

/// The parts between the tokens of a kind that stand in no parentheses.
fn split(tokens: &[Token], separator: Kind) -> Vec<&[Token]> {
    let mut depth = 0;
    let parts = tokens.split(|token| {
        depth += isize::from(token.kind == Kind::Open) - isize::from(token.kind == Kind::Close);
        depth == 0 && token.kind == separator
    });
    parts.collect()
}

/// Without one pair of parentheses round the whole.
fn unwrapped(tokens: &[Token]) -> &[Token] {
    match (tokens, &split(tokens, Kind::Close)[..]) {
        ([first, inner @ .., _], [_, []]) if first.kind == Kind::Open => inner,
        _ => tokens,
    }
}

impl RunClaim {
    /// From the [text](crate::Statement::text) of a statement, if that is `prove along`.
    pub fn of_statement(text: &str) -> Option<RunClaim> {
        let mut lexer = Lexer::new(text, Format::Cpdl, 0);
        let tokens = std::iter::repeat_with(|| lexer.next_token());
        let tokens = Vec::from_iter(tokens.take_while(|token| token.kind != Kind::End));
        let source = |part: &[Token]| Some(text[part.first()?.start..part.last()?.end].to_owned());
        let (formula, head) = {
            let colon = tokens.iter().rposition(|token| token.kind == Kind::Colon)?;
            (unwrapped(&tokens[colon + 1..]), &tokens[..colon])
        };
        let start = head.iter().rposition(|token| token.kind == Kind::Colon).map_or(1, |at| at + 1);
        let [_, actions @ ..] = head.get(start..)? else { return None };
        let has = |part, kind| split(part, kind).len() > 1;
        let mut premises =
            if has(formula, Kind::Iff) { vec![formula] } else { split(formula, Kind::Implies) };
        let conclusion = premises.pop()?;
        let mut against = Vec::new();
        for premise in premises.into_iter().map(unwrapped) {
            let is_loose =
                [Kind::Iff, Kind::Implies, Kind::Or].into_iter().any(|kind| has(premise, kind));
            for conjunct in if is_loose { vec![premise] } else { split(premise, Kind::And) } {
                against.push(source(unwrapped(conjunct))?);
            }
        }
        against.push(format!("~({})", source(unwrapped(conclusion))?));
        let names =
            conclusion.iter().filter(|token| matches!(token.kind, Kind::Name | Kind::Quoted));
        let names = names.map(|&token| lexer.name(token).into_owned()).collect();
        Some(RunClaim { actions: source(actions)?, against, names })
    }
}
