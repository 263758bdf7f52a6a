//! The syntax tree of expressions, and what all syntax shares.

/// A place in the sources: an offset, counted through all files.
pub type Position = u32;

/// Something wrong with the sources.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub position: Position,
    pub text: String,
}

impl Problem {
    /// One that only follows from another, and is not shown.
    pub fn silent() -> Self {
        Self { position: 0, text: String::new() }
    }
}

pub type Checked<T> = Result<T, Problem>;

/// Returns a [`Problem`] as the error of the current function.
macro_rules! problem {
    ($position:expr, $($text:tt)+) => {
        return Err($crate::syntax::Problem { position: $position, text: format!($($text)+) })
    };
}

pub(crate) use problem;

/// A name. Letter case does not count.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    /// In upper case.
    pub key: String,
    pub position: Position,
}

impl Name {
    pub fn new(text: &str, position: Position) -> Self {
        Self { text: text.to_owned(), key: text.to_uppercase(), position }
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Bool(bool),
    Int(i128),
    Real(f64),
    Text {
        text: String,
        wide: bool,
    },
    /// With the name of its type: `INT#5`, or `T#1s` as `TIME` and 1000.
    Typed(String, Box<Literal>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    OrElse,
    Xor,
    And,
    AndThen,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl Operator {
    /// For a comparison, whether it holds for operands that are ordered so. `None` for all others.
    #[inline(always)]
    pub fn holds(self, order: Option<std::cmp::Ordering>) -> Option<bool> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        Some(match self {
            Self::Equal => order == Some(Equal),
            Self::Unequal => order != Some(Equal),
            Self::Less => order == Some(Less),
            Self::LessOrEqual => matches!(order, Some(Less | Equal)),
            Self::Greater => order == Some(Greater),
            Self::GreaterOrEqual => matches!(order, Some(Greater | Equal)),
            _ => return None,
        })
    }
}

/// `:=`, `S=`, `R=` or `REF=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Value,
    Set,
    Reset,
    Reference,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Option<Name>,
    /// `=>` in place of `:=`.
    pub output: bool,
    /// Missing in `IN := ,`.
    pub value: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub position: Position,
    pub form: Form,
    /// The height of its tree.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum Form {
    Literal(Literal),
    Name(Name),
    /// `%IX1.0`.
    Address(String),
    Member(Box<Expression>, Name),
    Bit(Box<Expression>, u32),
    Index(Box<Expression>, Vec<Expression>),
    Deref(Box<Expression>),
    Call(Box<Expression>, Vec<Argument>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Assign(Assignment, Box<Expression>, Box<Expression>),
}
