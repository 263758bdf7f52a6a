//! Text to tokens. Keywords are names like any other; the parser tells them apart.

use super::conditional::Conditions;
use super::literal;
use super::{Checked, Literal, Name, Position, Problem, problem};
use hlisim_source::show_char;

#[derive(Clone, Debug)]
pub enum Token {
    Name(Name),
    Literal(Literal),
    Symbol(&'static str),
    Address(String),
    End,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub position: Position,
    /// The text of the pragmas right before it.
    pub pragmas: Vec<String>,
}

/// Where one starts another, the longer comes first.
const SYMBOLS: [&str; 24] = [
    ":=", "=>", "<=", ">=", "<>", "**", "..", "+", "-", "*", "/", "=", "<", ">", "(", ")", "[", "]", ",",
    ";", ":", ".", "^", "&",
];

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    base: Position,
    pub conditions: Conditions,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, base: Position) -> Self {
        Self { text, at: 0, base, conditions: Conditions::default() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn position(&self) -> Position {
        self.base + self.at as Position
    }

    pub fn eat(&mut self, start: &str) -> bool {
        let found = self.rest().starts_with(start);
        self.at += if found { start.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !belongs(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    /// The next token. After a `.`, digits are a bit's number and no real, and `%B1` is a name.
    pub fn next(&mut self, after_dot: bool) -> Checked<Lexeme> {
        let pragmas = self.skip_blanks()?;
        let position = self.position();
        let token = match self.rest().chars().next() {
            None => Token::End,
            Some('0'..='9') => Token::Literal(literal::number(self, after_dot)?),
            Some(quote @ ('\'' | '"')) => Token::Literal(literal::string(self, quote)?),
            Some('%') if after_dot => {
                Token::Name(Name::new(self.take_while(|c| c.is_ascii_alphanumeric() || c == '%'), position))
            }
            Some('%') => {
                let start =
                    self.take_while(|c| c.is_ascii_alphanumeric() || "%.".contains(c)).to_ascii_uppercase();
                Token::Address(if self.eat("*") { start + "*" } else { start })
            }
            Some(first) if first.is_alphabetic() || first == '_' => {
                let name = Name::new(self.take_while(|c| c.is_alphanumeric() || c == '_'), position);
                if self.eat("#") { literal::typed(self, name)? } else { Token::Name(name) }
            }
            Some(other) => match SYMBOLS.into_iter().find(|symbol| self.eat(symbol)) {
                Some(symbol) => Token::Symbol(symbol),
                None => problem!(position, "{} is not allowed here", show_char(other)),
            },
        };
        Ok(Lexeme { token, position, pragmas })
    }

    /// Passes blanks and comments, and collects pragmas.
    fn skip_blanks(&mut self) -> Checked<Vec<String>> {
        let mut pragmas = Vec::new();
        loop {
            self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            let start = self.position();
            if self.eat("//") {
                self.take_while(|c| c != '\n');
            } else if self.eat("(*") {
                let mut depth = 1;
                while depth > 0 {
                    depth += i32::from(self.eat("(*"));
                    if self.eat("*)") {
                        depth -= 1;
                    } else if !self.rest().starts_with("(*") && self.next_char().is_none() {
                        problem!(start, "this comment is never closed");
                    }
                }
            } else if self.eat("{") {
                let pragma = self.pragma(start)?;
                self.conditions.apply(&pragma).map_err(|text| Problem { position: start, text })?;
                pragmas.extend(self.conditions.is_active().then_some(pragma));
            } else if self.rest().is_empty() && self.conditions.is_open() {
                problem!(start, "{{END_IF}} is missing");
            } else if !self.conditions.is_active() {
                if self.next_char() == Some('\'') {
                    self.take_while(|c| c != '\'' && c != '\n');
                    self.next_char();
                }
            } else {
                return Ok(pragmas);
            }
        }
    }

    /// Up to the closing brace, which may not stand in a quoted value on the pragma's line.
    fn pragma(&mut self, start: Position) -> Checked<String> {
        let (rest, mut quoted) = (self.rest(), false);
        let line = rest.lines().next().unwrap_or_default();
        let outside_quotes = line.find(|c| {
            quoted ^= c == '\'';
            c == '}' && !quoted
        });
        let Some(end) = outside_quotes.or_else(|| rest.find('}')) else {
            problem!(start, "this pragma is never closed")
        };
        self.at += end + 1;
        Ok(rest[..end].trim().to_owned())
    }
}
