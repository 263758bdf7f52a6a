//! Parsing expressions.

use super::lexer::Token;
use super::{
    Argument, Assignment, Checked, Expression, Form, Literal, Name, Operator, Parser, Position, problem,
};

/// How tall an expression's tree may be. A chain of operators counts one for each.
const DEPTH_LIMIT: usize = 1000;

/// The operators by rank, from the weakest.
const RANKS: [&[(&str, Operator)]; 8] = [
    &[("OR", Operator::Or), ("OR_ELSE", Operator::OrElse)],
    &[("XOR", Operator::Xor)],
    &[("AND", Operator::And), ("&", Operator::And), ("AND_THEN", Operator::AndThen)],
    &[("=", Operator::Equal), ("<>", Operator::Unequal)],
    &[
        ("<", Operator::Less),
        ("<=", Operator::LessOrEqual),
        (">", Operator::Greater),
        (">=", Operator::GreaterOrEqual),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("MOD", Operator::Modulo)],
    &[("**", Operator::Power)],
];

impl Form {
    fn operands(&self) -> impl Iterator<Item = &Expression> {
        let (first, further, arguments): (Option<&Expression>, &[Expression], &[Argument]) = match self {
            Self::Literal(_) | Self::Name(_) | Self::Address(_) => (None, &[], &[]),
            Self::Member(inner, _)
            | Self::Bit(inner, _)
            | Self::Deref(inner)
            | Self::Negate(inner)
            | Self::Not(inner) => (Some(inner), &[], &[]),
            Self::Index(inner, indices) => (Some(inner), indices, &[]),
            Self::Call(inner, arguments) => (Some(inner), &[], arguments),
            Self::Binary(_, left, right) | Self::Assign(_, left, right) => {
                (Some(left), std::slice::from_ref(&**right), &[])
            }
        };
        first.into_iter().chain(further).chain(arguments.iter().flat_map(|argument| &argument.value))
    }
}

impl Expression {
    pub fn new(position: Position, form: Form) -> Checked<Self> {
        let below = form.operands().map(|operand| operand.depth).max().unwrap_or(0);
        if below == DEPTH_LIMIT {
            problem!(position, "the expression chains more than the limit of {DEPTH_LIMIT} operations");
        }
        Ok(Self { position, form, depth: below + 1 })
    }

    /// How many names, literals and operations it has.
    pub fn size(&self) -> usize {
        1 + self.form.operands().map(Self::size).sum::<usize>()
    }
}

impl Parser<'_> {
    /// An expression, which may be an assignment.
    pub fn expression(&mut self) -> Checked<Expression> {
        self.nested(|parser| {
            let target = parser.ranked(0)?;
            let forms = [("S", Assignment::Set), ("R", Assignment::Reset), ("REF", Assignment::Reference)];
            let lettered = forms.into_iter().find(|(word, _)| parser.sees(word) && parser.sees_at(1, "="));
            let assignment = match lettered {
                Some((_, assignment)) => (parser.advance(), parser.advance(), assignment).2,
                None if parser.eat(":=") => Assignment::Value,
                None => return Ok(target),
            };
            Expression::new(
                target.position,
                Form::Assign(assignment, Box::new(target), Box::new(parser.expression()?)),
            )
        })
    }

    /// An expression without assignment, whose operators rank at least `lowest`.
    pub(super) fn ranked(&mut self, lowest: usize) -> Checked<Expression> {
        let mut left = self.unary()?;
        loop {
            let position = self.position();
            let mut operators = RANKS
                .iter()
                .enumerate()
                .skip(lowest)
                .flat_map(|(rank, list)| list.iter().map(move |entry| (rank, entry)));
            let Some((rank, &(_, operator))) = operators.find(|(_, (word, _))| self.eat(word)) else {
                return Ok(left);
            };
            left = Expression::new(
                position,
                Form::Binary(operator, Box::new(left), Box::new(self.ranked(rank + 1)?)),
            )?;
        }
    }

    fn unary(&mut self) -> Checked<Expression> {
        let position = self.position();
        let Some(sign) = ["-", "+", "NOT"].into_iter().find(|sign| self.eat(sign)) else {
            return self.postfix();
        };
        let inner = self.nested(|parser| parser.ranked(RANKS.len() - 1))?;
        Expression::new(
            position,
            match (sign, inner.form) {
                ("+", form) => form,
                ("-", Form::Literal(Literal::Int(value))) => Form::Literal(Literal::Int(-value)),
                ("-", Form::Literal(Literal::Real(value))) => Form::Literal(Literal::Real(-value)),
                ("-", form) => Form::Negate(Box::new(Expression { form, ..inner })),
                (_, form) => Form::Not(Box::new(Expression { form, ..inner })),
            },
        )
    }

    pub(super) fn postfix(&mut self) -> Checked<Expression> {
        let mut expression = self.primary()?;
        loop {
            let (position, inner) = (expression.position, Box::new(expression));
            let form = if self.eat(".") {
                match self.token().clone() {
                    Token::Literal(Literal::Int(bit @ 0..64)) => {
                        (self.advance(), Form::Bit(inner, bit as u32)).1
                    }
                    Token::Name(name) => (self.advance(), Form::Member(inner, name)).1,
                    _ => return Err(self.unexpected("a member's name or a bit's number")),
                }
            } else if self.eat("[") {
                Form::Index(inner, self.list("]", Self::expression)?)
            } else if self.eat("^") {
                Form::Deref(inner)
            } else if !matches!(inner.form, Form::Literal(_)) && self.eat("(") {
                Form::Call(inner, self.list(")", Self::argument)?)
            } else {
                return Ok(*inner);
            };
            expression = Expression::new(position, form)?;
        }
    }

    fn primary(&mut self) -> Checked<Expression> {
        let position = self.position();
        if self.eat("(") {
            let inner = self.expression()?;
            return self.expect(")").map(|()| inner);
        }
        // A leading dot selects the global of that name.
        if self.eat(".") {
            let globals = Expression::new(position, Form::Name(Name::new("", position)))?;
            return Expression::new(position, Form::Member(Box::new(globals), self.name()?));
        }
        let form = match self.token().clone() {
            Token::Literal(literal) => Form::Literal(literal),
            Token::Address(address) => Form::Address(address),
            Token::Name(name) if ["TRUE", "FALSE"].contains(&name.key.as_str()) => {
                Form::Literal(Literal::Bool(name.key == "TRUE"))
            }
            Token::Name(name) if !super::parser::is_reserved(&name.key) => match name.text.split_once('#') {
                Some((kind, value)) => Form::Member(
                    Box::new(Expression::new(position, Form::Name(Name::new(kind, position)))?),
                    Name::new(value, position),
                ),
                None => Form::Name(name),
            },
            _ => return Err(self.unexpected("a value")),
        };
        self.advance();
        Expression::new(position, form)
    }

    pub(super) fn argument(&mut self) -> Checked<Argument> {
        let output = self.sees_at(1, "=>");
        if !output && !self.sees_at(1, ":=") {
            return Ok(Argument { name: None, output, value: Some(self.expression()?) });
        }
        let name = Some(self.name()?);
        self.advance();
        Ok(Argument {
            name,
            output,
            value: if self.sees(",") || self.sees(")") { None } else { Some(self.expression()?) },
        })
    }
}
