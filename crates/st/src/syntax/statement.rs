//! Statements: their tree and their grammar.

use super::lexer::Token;
use super::parser::is_reserved;
use super::{Checked, Expression, Name, Parser, Position};

#[derive(Clone, Debug)]
pub struct Statement {
    pub position: Position,
    pub action: Action,
}

/// A value of a CASE label, or a range of them.
pub type Label = (Expression, Option<Expression>);

#[derive(Clone, Debug)]
pub enum Action {
    Evaluate(Expression),
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    Case(Expression, Vec<(Vec<Label>, Vec<Statement>)>, Vec<Statement>),
    /// The counter, its start and its end, and the step.
    For(Box<[Expression; 3]>, Option<Expression>, Vec<Statement>),
    While(Expression, Vec<Statement>),
    Repeat(Vec<Statement>, Expression),
    Exit,
    Continue,
    Return,
    Jump(Name, Option<Expression>),
    Label(Name),
    Try,
}

impl Statement {
    /// Visits each statement of `list`, at any depth.
    pub fn walk(list: &[Self], visit: &mut impl FnMut(&Self)) {
        for statement in list {
            visit(statement);
            let inner: Vec<&Vec<Self>> = match &statement.action {
                Action::If(arms, otherwise) => arms.iter().map(|arm| &arm.1).chain([otherwise]).collect(),
                Action::Case(_, arms, otherwise) => {
                    arms.iter().map(|arm| &arm.1).chain([otherwise]).collect()
                }
                Action::For(_, _, body) | Action::While(_, body) | Action::Repeat(body, _) => vec![body],
                _ => Vec::new(),
            };
            inner.into_iter().for_each(|list| Self::walk(list, visit));
        }
    }
}

const STARTS: [&str; 8] = ["IF", "CASE", "FOR", "WHILE", "REPEAT", "EXIT", "CONTINUE", "RETURN"];

impl Parser<'_> {
    /// Statements up to the first word that starts none.
    pub fn statements(&mut self) -> Checked<Vec<Statement>> {
        self.statements_until(|_| false)
    }

    fn statements_until(&mut self, ends: impl Fn(&mut Self) -> bool) -> Checked<Vec<Statement>> {
        self.nested(|parser| {
            let mut list = Vec::new();
            loop {
                while parser.eat(";") {}
                if parser.sees_no_statement() || ends(parser) {
                    return Ok(list);
                }
                parser.pragmas.clear();
                list.push(Statement { position: parser.position(), action: parser.action()? });
            }
        })
    }

    fn sees_no_statement(&mut self) -> bool {
        match self.token().clone() {
            Token::End => true,
            Token::Name(Name { key, .. }) => match key.as_str() {
                "__CATCH" | "__FINALLY" | "__ENDTRY" | "VAR_GLOBAL" => true,
                "FUNCTION" | "METHOD" | "ACTION" | "PROPERTY" | "INTERFACE" => {
                    matches!(&self.look(1).token, Token::Name(next) if !["S", "R", "REF"].contains(&next.key.as_str()))
                }
                key => is_reserved(key) && !STARTS.contains(&key),
            },
            _ => false,
        }
    }

    fn sees_case_label(&mut self) -> bool {
        let decides = |token: &Token| match token {
            Token::Symbol(":") => Some(true),
            Token::Symbol(";" | ":=") | Token::End => Some(false),
            Token::Name(name) if is_reserved(&name.key) => Some(false),
            _ => None,
        };
        (0..).find_map(|distance| decides(&self.look(distance).token)) == Some(true)
    }

    /// Statements, and the word that ends them.
    fn block(&mut self, end: &str) -> Checked<Vec<Statement>> {
        let list = self.statements()?;
        self.expect(end).map(|()| list)
    }

    fn expression_before(&mut self, word: &str) -> Checked<Expression> {
        let expression = self.expression()?;
        self.expect(word).map(|()| expression)
    }

    fn otherwise(&mut self, end: &str) -> Checked<Vec<Statement>> {
        if self.eat("ELSE") { self.block(end) } else { self.expect(end).map(|()| Vec::new()) }
    }

    fn action(&mut self) -> Checked<Action> {
        let word = STARTS.into_iter().chain(["JMP", "__TRY"]).find(|word| self.eat(word));
        let simple = match word {
            Some("IF") => {
                let mut arms = Vec::new();
                while arms.is_empty() || self.eat("ELSIF") {
                    arms.push((self.expression_before("THEN")?, self.statements()?));
                }
                return Ok(Action::If(arms, self.otherwise("END_IF")?));
            }
            Some("CASE") => return self.case(),
            Some("FOR") => {
                let counter = self.postfix()?;
                self.expect(":=")?;
                let range = Box::new([counter, self.expression_before("TO")?, self.expression()?]);
                let step = self.eat("BY").then(|| self.expression()).transpose()?;
                self.expect("DO")?;
                return Ok(Action::For(range, step, self.block("END_FOR")?));
            }
            Some("WHILE") => {
                return Ok(Action::While(self.expression_before("DO")?, self.block("END_WHILE")?));
            }
            Some("REPEAT") => {
                let action = Action::Repeat(self.block("UNTIL")?, self.expression()?);
                self.eat(";");
                return self.expect("END_REPEAT").map(|()| action);
            }
            Some("__TRY") => return self.try_block(),
            Some("EXIT") => Action::Exit,
            Some("CONTINUE") => Action::Continue,
            Some("RETURN") => Action::Return,
            Some(_) => {
                let condition = self.eat("(").then(|| self.expression_before(")")).transpose()?;
                Action::Jump(self.name()?, condition)
            }
            None if self.sees_at(1, ":") => {
                let label = Action::Label(self.name()?);
                return self.expect(":").map(|()| label);
            }
            None => Action::Evaluate(self.expression()?),
        };
        self.expect(";").map(|()| simple)
    }

    fn case(&mut self) -> Checked<Action> {
        let (selector, mut arms) = (self.expression_before("OF")?, Vec::new());
        while !self.sees("ELSE") && !self.sees("END_CASE") {
            let label = |parser: &mut Self| {
                Ok((parser.ranked(0)?, parser.eat("..").then(|| parser.ranked(0)).transpose()?))
            };
            arms.push((self.list(":", label)?, self.statements_until(Self::sees_case_label)?));
        }
        Ok(Action::Case(selector, arms, self.otherwise("END_CASE")?))
    }

    fn try_block(&mut self) -> Checked<Action> {
        self.statements()?;
        if self.eat("__CATCH") {
            self.eat("(").then(|| self.list(")", Self::expression)).transpose()?;
            self.statements()?;
        }
        self.eat("__FINALLY");
        self.block("__ENDTRY").map(|_| Action::Try)
    }
}
