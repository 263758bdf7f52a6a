//! The parser's hold on the tokens.

use std::collections::VecDeque;

use super::lexer::{Lexeme, Lexer, Token};
use super::{Checked, Literal, Name, Position, Problem, problem};

/// How deep brackets, statements and types may nest.
const NESTING_LIMIT: usize = 200;

/// How many tokens a project may have. Their tree is what takes memory.
pub const TOKEN_LIMIT: usize = 2_000_000;

/// Words that cannot be names.
const RESERVED: [&str; 27] = [
    "IF",
    "THEN",
    "ELSIF",
    "ELSE",
    "CASE",
    "OF",
    "FOR",
    "TO",
    "BY",
    "DO",
    "WHILE",
    "REPEAT",
    "UNTIL",
    "RETURN",
    "EXIT",
    "CONTINUE",
    "AND",
    "OR",
    "XOR",
    "NOT",
    "MOD",
    "AND_THEN",
    "OR_ELSE",
    "VAR",
    "TYPE",
    "FUNCTION_BLOCK",
    "PROGRAM",
];

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The next tokens. A bad one ends them, and is reported when the parser gets there.
    ahead: VecDeque<Lexeme>,
    failure: Option<Problem>,
    nesting: usize,
    /// The tokens read, with those of the project's earlier texts.
    pub tokens: usize,
    /// The pragmas passed since they were last taken.
    pub(super) pragmas: Vec<String>,
}

pub(super) fn is_reserved(key: &str) -> bool {
    const ENDED: [&str; 19] = [
        "IF",
        "CASE",
        "FOR",
        "WHILE",
        "REPEAT",
        "VAR",
        "TYPE",
        "STRUCT",
        "UNION",
        "PROGRAM",
        "FUNCTION",
        "FUNCTION_BLOCK",
        "METHOD",
        "ACTION",
        "PROPERTY",
        "INTERFACE",
        "GET",
        "SET",
        "CONFIGURATION",
    ];
    RESERVED.contains(&key) || key.strip_prefix("END_").is_some_and(|rest| ENDED.contains(&rest))
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, base: Position) -> Self {
        Self::with_defines(text, base, &[])
    }

    /// `defines` are the names, in upper case, that `{IF defined (NAME)}` knows.
    pub fn with_defines(text: &'a str, base: Position, defines: &[String]) -> Self {
        let mut parser = Self {
            lexer: Lexer::new(text, base),
            ahead: VecDeque::new(),
            failure: None,
            nesting: 0,
            tokens: 0,
            pragmas: Vec::new(),
        };
        parser.lexer.conditions.defined = defines.to_vec();
        parser.look(0);
        parser.pragmas = std::mem::take(&mut parser.ahead[0].pragmas);
        parser
    }

    pub(super) fn count(&mut self, tokens: usize, position: Position) -> Checked<()> {
        self.tokens += tokens;
        if self.tokens > TOKEN_LIMIT {
            problem!(position, "the PLC's sources pass the limit of {TOKEN_LIMIT} words and signs");
        }
        Ok(())
    }

    /// The token `distance` ahead.
    pub(super) fn look(&mut self, distance: usize) -> &Lexeme {
        while self.ahead.len() <= distance.max(1) {
            let after_dot = matches!(self.ahead.back(), Some(Lexeme { token: Token::Symbol("."), .. }));
            let next = match self.failure.clone() {
                Some(failure) => Err(failure),
                None => self.count(1, self.lexer.position()).and_then(|()| self.lexer.next(after_dot)),
            };
            self.ahead.push_back(next.unwrap_or_else(|problem| {
                let position = self.failure.insert(problem).position;
                Lexeme { token: Token::End, position, pragmas: Vec::new() }
            }));
        }
        &self.ahead[distance]
    }

    pub(super) fn token(&self) -> &Token {
        &self.ahead[0].token
    }

    pub(super) fn position(&self) -> Position {
        self.ahead[0].position
    }

    pub(super) fn advance(&mut self) -> Token {
        self.look(2);
        self.pragmas.append(&mut self.ahead[1].pragmas);
        self.ahead.pop_front().map_or(Token::End, |lexeme| lexeme.token)
    }

    /// Whether the token `distance` ahead is this symbol or word.
    pub(super) fn sees_at(&mut self, distance: usize, wanted: &str) -> bool {
        match &self.look(distance).token {
            Token::Symbol(symbol) => *symbol == wanted,
            Token::Name(name) => name.key == wanted,
            _ => false,
        }
    }

    pub(super) fn sees(&mut self, wanted: &str) -> bool {
        self.sees_at(0, wanted)
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        self.sees(wanted) && (self.advance(), true).1
    }

    pub fn expect(&mut self, wanted: &str) -> Checked<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.unexpected(&format!("'{wanted}'"))) }
    }

    pub fn expect_end(&mut self) -> Checked<()> {
        if matches!(self.token(), Token::End) && self.failure.is_none() {
            Ok(())
        } else {
            Err(self.unexpected("the end"))
        }
    }

    pub(super) fn name(&mut self) -> Checked<Name> {
        match self.token() {
            Token::Name(name) if !is_reserved(&name.key) => {
                Ok(name.clone()).inspect(|_| drop(self.advance()))
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    pub(super) fn unexpected(&mut self, expected: &str) -> Problem {
        let position = self.position();
        let digit_follows = matches!(self.look(1), Lexeme { token: Token::Literal(Literal::Int(_)), position: next, .. } if *next == position + 1);
        let found = match self.token() {
            Token::End => match &self.failure {
                Some(failure) => return failure.clone(),
                None => "the end".to_owned(),
            },
            Token::Symbol(",") if digit_follows => {
                "','; if that is a decimal comma, write a point".to_owned()
            }
            Token::Name(name) => format!("'{name}'"),
            Token::Symbol(symbol) => format!("'{symbol}'"),
            Token::Literal(_) => "a value".to_owned(),
            Token::Address(address) => format!("'{address}'"),
        };
        Problem { position, text: format!("expected {expected}, found {found}") }
    }

    /// Runs a part of the grammar that can contain itself.
    pub(super) fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.nesting == NESTING_LIMIT {
            problem!(self.position(), "this nests deeper than the limit of {NESTING_LIMIT}");
        }
        self.nesting += 1;
        let result = part(self);
        self.nesting -= 1;
        result
    }

    /// Items between commas, up to `close`. A comma may follow the last.
    pub(super) fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") {
                self.expect(close)?;
                break;
            }
        }
        Ok(items)
    }
}
