//! Parses the statements of a `.cpdl` file.

use super::parser::Parser;
use crate::input::error::suggest;
use crate::lexer::Lexer;
use crate::lexer::token::{KEYWORDS, Keyword, Kind, Token};
use crate::{
    Action, Constraint, Format, Frame, Logic, Problem, ReadError, Statement, Symbol, Warning,
};

const A_STATEMENT: &str =
    "a statement (`global`, `local`, `prove`, `inclusion`, `frame` or `automaton`)";
const A_FRAME: &str = "`reflexive`, `transitive`, `symmetric`, `euclidean`, `serial`, \
                       `functional`, `injective`, `irreflexive` or `asymmetric`";

pub(crate) fn parse(text: &str) -> Result<(Problem, Vec<Warning>), ReadError> {
    let mut parser = Parser::new(Lexer::new(text, Format::Cpdl, 0), 1);
    match parser.token.kind {
        Kind::End => return Err(parser.unexpected("a statement or a formula")),
        Kind::Keyword(_) => parser.statements()?,
        _ => parser.lone_formula()?,
    }
    Ok(parser.finish())
}

impl Parser<'_> {
    fn lone_formula(&mut self) -> Result<(), ReadError> {
        let start = self.token;
        let formula = self.formula()?;
        match (self.token.kind, self.keyword_help(start)) {
            (Kind::End, _) => self.add(start, Constraint::Local(formula).into()),
            (_, Some(help)) => {
                let message = format!("expected {A_STATEMENT}, found {}", self.show(start));
                Err(self.error(start, message).with_help(help))
            }
            (Kind::Keyword(_), None) => Err(self
                .error(start, format!("expected {A_STATEMENT}, found a formula"))
                .with_help("among other statements, a formula needs `local` before it".to_owned())),
            _ => Err(self
                .unexpected("an operator or the end of the input")
                .with_help(self.keyword_help(self.token))),
        }
    }

    fn keyword_help(&self, token: Token) -> Option<String> {
        (token.kind == Kind::Name).then(|| suggest(self.lexer.source(token), KEYWORDS))?
    }

    fn statements(&mut self) -> Result<(), ReadError> {
        self.declare_automata()?;
        let mut expected = A_STATEMENT;
        while self.token.kind != Kind::End {
            let Kind::Keyword(keyword) = self.token.kind else {
                return Err(self.unexpected(expected).with_help(self.keyword_help(self.token)));
            };
            let start = self.advance();
            let label = self.label(keyword);
            let is_temporal = matches!(keyword, Keyword::Local | Keyword::Prove) && self.at_along();
            let mut statement: Statement = match keyword {
                Keyword::Global => Constraint::Global(self.formula()?).into(),
                Keyword::Local if is_temporal => Constraint::Local(self.along(false)?).into(),
                Keyword::Prove if is_temporal => Constraint::Prove(self.along(true)?).into(),
                Keyword::Local => Constraint::Local(self.formula()?).into(),
                Keyword::Prove => Constraint::Prove(self.formula()?).into(),
                Keyword::Inclusion => self.inclusion()?.into(),
                Keyword::Frame => self.frame()?,
                Keyword::Automaton => {
                    self.automaton()?;
                    expected = A_STATEMENT;
                    continue;
                }
            };
            expected = match keyword {
                Keyword::Inclusion | Keyword::Frame => A_STATEMENT,
                _ => "an operator or the next statement",
            };
            statement.label = label;
            if is_temporal {
                statement.text = Some(self.words_since(start));
            }
            self.add(start, statement)?;
        }
        if self.problem.statements().is_empty() {
            return Err(self.unexpected("a statement besides the automata"));
        }
        self.check_runs()
    }

    pub fn label(&mut self, keyword: Keyword) -> Option<String> {
        let [first, _, third] = self.peek();
        let labelled = (self.at_name() || matches!(self.token.kind, Kind::Keyword(_)))
            && first == Kind::Colon
            && (keyword != Keyword::Frame || third == Kind::Colon);
        labelled.then(|| {
            let name = self.advance();
            self.advance();
            self.lexer.name(name).into_owned()
        })
    }

    fn inclusion(&mut self) -> Result<Constraint, ReadError> {
        let path = self.program()?;
        self.expect(Kind::Included, "`;`, `+` or `<=`")?;
        let symbol = self.symbol()?;
        if matches!(self.token.kind, Kind::Semicolon | Kind::Plus | Kind::Star | Kind::Question) {
            let message = "the right side of an inclusion is one name, or its converse";
            return Err(self.error(self.token, message));
        }
        Ok(Constraint::Inclusion(path, symbol))
    }

    pub fn symbol(&mut self) -> Result<Symbol, ReadError> {
        let mut symbol = Symbol::from(self.action()?);
        while self.accept(Kind::Converse) {
            symbol.converse = !symbol.converse;
        }
        Ok(symbol)
    }

    pub fn action(&mut self) -> Result<Action, ReadError> {
        let token = self.expect_name("the name of an atomic program")?;
        let name = self.lexer.name(token);
        if self.automata.contains_key(&*name) {
            let message =
                format!("expected an atomic program, but {} is an automaton", self.show(token));
            return Err(self.error(token, message));
        }
        Ok(self.problem.syntax_mut().action(&name))
    }

    fn frame(&mut self) -> Result<Statement, ReadError> {
        let action = self.action()?;
        self.expect(Kind::Colon, "`:` and the frame conditions")?;
        let mut frames = Vec::new();
        let mut needed = true;
        while needed || self.token.kind == Kind::Name {
            let word = self.lexer.source(self.token);
            match word.parse() {
                Ok(frame) => frames.push(frame),
                Err(_) => return Err(self.unexpected(A_FRAME).with_help(self.frame_help(word))),
            }
            self.advance();
            needed = self.accept(Kind::Comma);
        }
        Ok(Frame::statement(self.problem.syntax_mut(), action, &frames))
    }

    fn frame_help(&self, word: &str) -> Option<String> {
        match word.parse::<Logic>() {
            Ok(logic) if logic != Logic::default() => {
                let names: Vec<_> = logic.frames().map(Frame::name).collect();
                Some(format!("{word} is written `{}`", names.join(" ")))
            }
            _ => suggest(word, Frame::ALL.map(Frame::name)).or(self.keyword_help(self.token)),
        }
    }
}
