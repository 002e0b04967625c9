//! Warns of the words and groupings that another tool of the format reads differently.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::{Doubt, Parser};
use crate::input::error::count_line_ends;
use crate::lexer::foreign_constant;
use crate::lexer::glued;
use crate::lexer::token::Kind;
use crate::{Atom, Format, Problem, Warning};

impl Parser<'_> {
    pub fn warn(&mut self, doubt: Doubt, offset: usize, message: impl FnOnce() -> String) {
        if self.doubts.iter().all(|&(known, _)| known != doubt) {
            let line = 1 + count_line_ends(&self.lexer.text[..offset]);
            self.doubts.push((doubt, Warning::at(line, message())));
        }
    }

    /// Looks at the word that was just taken as a proposition or a constant.
    pub fn judge_leaf(&mut self) {
        let (token, word) = (self.previous, self.lexer.source(self.previous));
        if let Some(meant) = foreign_constant(word) {
            let doubt = if word.len() == 1 { Doubt::Digit } else { Doubt::Constant };
            return self.warn(doubt, token.start, || {
                format!(
                    "`{word}` is read as a proposition; write `{meant}` for the constant, or \
                     \"{word}\" in quotes for the proposition"
                )
            });
        }
        let other = match (self.lexer.format, token.kind, word) {
            (Format::Pdl, Kind::Name, "T") => "a proposition; PPDL reads it as true",
            (Format::Pdl, Kind::Name, "F") => "a proposition; PPDL reads it as false",
            (_, _, "True" | "False" | "T" | "F") => return,
            (Format::Pdl, Kind::True | Kind::False, _) if word.starts_with(char::is_alphabetic) => {
                "a constant; PPDL has only `True` and `False`, and reads it as a proposition"
            }
            _ => return,
        };
        self.warn(Doubt::Constant, token.start, || format!("`{word}` is read as {other}"));
    }

    /// The warnings about a file that has been read, in the order of their lines.
    pub fn finish(mut self) -> (Problem, Vec<Warning>) {
        self.judge_constants();
        let mut warnings: Vec<_> = self.doubts.into_iter().map(|(_, warning)| warning).collect();
        warnings.sort_by_key(|warning| warning.line);
        (self.problem, warnings)
    }

    /// Keeps a doubt about `0` or `1` only if the file does not number its propositions.
    fn judge_constants(&mut self) {
        let syntax = self.problem.syntax();
        let is_higher = |atom: Atom| syntax[atom].parse::<u64>().is_ok_and(|number| number > 1);
        let is_digit = |&(doubt, _): &(Doubt, Warning)| doubt == Doubt::Digit;
        if self.doubts.iter().any(is_digit) && syntax.atoms().any(is_higher) {
            self.doubts.retain(|doubt| !is_digit(doubt));
        }
    }

    /// Looks at each name of an InToHyLo file that has been read.
    pub fn judge_hylo_names(&mut self) {
        let syntax = self.problem.syntax();
        let atoms = syntax
            .atoms()
            .filter(|&atom| !syntax.is_nominal(atom))
            .map(|atom| (true, &syntax[atom]));
        let names = atoms.chain(syntax.actions().map(|action| (false, &syntax[action])));
        let (mut numbers, mut doubts) = (FxHashMap::default(), FxHashMap::default());
        for (is_atom, name) in names {
            let twin = glued::is_numbered(name).then(|| {
                let key = (is_atom, name.as_bytes()[0] | 0x20, name[1..].trim_start_matches('0'));
                *numbers.entry(key).or_insert(name)
            });
            let doubt = match twin.filter(|&twin| twin != name) {
                Some(twin) => Some((
                    Doubt::Twin,
                    format!("another name than `{twin}`; other tools read them as one"),
                )),
                None => rival_reading(name).filter(|_| is_atom),
            };
            doubts.extend(doubt.map(|doubt| (name.to_owned(), doubt)));
        }
        // The text is read again only to find the lines, and only if there is a doubt.
        let (mut lexer, mut seen) = (self.lexer.moved_to(0), FxHashSet::default());
        while seen.len() < doubts.len() {
            let token = lexer.next_token();
            match (token.kind, doubts.get_key_value(&*lexer.name(token))) {
                (Kind::End, _) => break,
                (_, Some((name, (doubt, reading)))) if seen.insert(name) => {
                    let shown = self.show(token);
                    self.warn(*doubt, token.start, || format!("{shown} is read as {reading}"));
                }
                _ => {}
            }
        }
    }
}

/// What HyLoRes makes of a word that is read as one proposition.
fn rival_reading(name: &str) -> Option<(Doubt, String)> {
    const UNIVERSAL: &str = "a universal modality, which is global";
    let pieces = glued::pieces(name)?;
    let has = |kinds: &[Kind]| pieces.iter().any(|(kind, _)| kinds.contains(kind));
    let is_modal = has(&[Kind::Everywhere, Kind::Somewhere]);
    let words: Vec<_> =
        pieces.iter().take(8).map(|&(_, word)| &word[..word.len().min(20)]).collect();
    let words = words.join(" ") + if pieces.len() > 8 { " ..." } else { "" };
    let (doubt, reading) = match pieces[..] {
        [(Kind::Nominal, _)] => (Doubt::Nominal, "a nominal, true at one world only".to_owned()),
        [(Kind::Name, word)] if word.starts_with(['x', 'X']) => {
            (Doubt::Nominal, "a variable that names one world, as a nominal does".to_owned())
        }
        [_] if is_modal => (Doubt::Modality, UNIVERSAL.to_owned()),
        [] | [_] => return None,
        _ if is_modal => (Doubt::Modality, format!("`{words}`, with {UNIVERSAL}")),
        _ => (Doubt::Glued, format!("`{words}`")),
    };
    Some((doubt, format!("a proposition; HyLoRes reads it as {reading}")))
}
