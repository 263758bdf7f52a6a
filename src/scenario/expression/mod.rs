//! The expressions of scenarios: Structured Text over paths and constants, with `pos` and `actual`.
//!
//! The ST compiler's parser reads them, a [`NameScope`] resolves their names, and the resulting
//! [`BoundExpression`] is evaluated on an image of the segment.

mod error;
mod operators;
mod parse;
mod scope;
mod tree;

pub use error::{EvaluationError, ScenarioExpressionError};
pub use parse::parse_expression;
pub use scope::{NameScope, constant_value};
pub use tree::BoundExpression;
