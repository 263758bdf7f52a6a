//! Expressions, which can stand wherever a block takes a value.

mod calls;
pub mod evaluator;
pub mod functions;
pub mod operators;
pub mod quoted_number;
pub mod strings;
pub mod value;
