//! What can be wrong with an expression of a scenario: as it is written, and when it is evaluated.

use hlisim_hli::symbols::{PathError, PlaceError, Value};
use hlisim_st::syntax::Operator;

/// An expression that does not parse, or whose names do not fit the machine.
#[derive(Debug, thiserror::Error)]
pub enum ScenarioExpressionError {
    /// `problem` is what the ST parser says.
    #[error("{problem}")]
    Syntax { problem: String },
    /// The same, in a text that has an operator of C.
    #[error("{problem}; the operators are those of ST: =, <>, NOT, AND, OR")]
    SyntaxOfC { problem: String },
    #[error("':=' assigns; to compare, write '='")]
    Assignment,
    #[error("a path is needed here")]
    NoPath,
    #[error("a constant is needed here, and {name} is none")]
    NoConstant { name: String },
    #[error("{path} is a {type_name}; name one of its parts")]
    NotElementary { path: String, type_name: String },
    #[error("{path} is a {type_name}, and has no bit {bit}")]
    NoSuchBit { path: String, type_name: String, bit: u32 },
    #[error(
        "there is no function {name} with {argument_count} argument(s); \
         there are pos(X), actual(X), ABS, SQRT, MIN and MAX"
    )]
    NoSuchFunction { name: String, argument_count: usize },
    /// `channel` counts from 0.
    #[error("channel {} has no axis {name}; it has {}", channel + 1, known.join(", "))]
    NoSuchAxis { channel: usize, name: String, known: Vec<String> },
    #[error(transparent)]
    Path(#[from] PathError),
    /// A constant, such as an array's index, has no value.
    #[error(transparent)]
    Evaluation(#[from] EvaluationError),
}

/// An expression that has no value. Types are not checked beforehand, so a wrong one shows here.
#[derive(Debug, thiserror::Error)]
pub enum EvaluationError {
    /// A pointer of the PLC on the way to a member is null or invalid.
    #[error("{0}")]
    Unreadable(PlaceError),
    #[error("the expression must be TRUE or FALSE, and it is {value}")]
    NoCondition { value: Value },
    #[error("a number is needed here, not '{value}'")]
    NoNumber { value: Value },
    #[error("only whole numbers have bits, and {value} is none")]
    NoBits { value: Value },
    #[error("NOT takes TRUE or FALSE here, not {value}; it binds tighter than a comparison, so use brackets")]
    NotOfOtherType { value: Value },
    #[error("SQRT is not defined for {value}")]
    RootOfNegative { value: Value },
    #[error("division by zero")]
    DivisionByZero,
    /// The operands' types do not fit the operator, or the result overflows.
    #[error("{} is not defined for '{left}' and '{right}'", format!("{operator:?}").to_uppercase())]
    Undefined { operator: Operator, left: Value, right: Value },
}
