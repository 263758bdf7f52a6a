//! From text to a syntax tree.

mod conditional;
mod declaration;
mod expression;
mod ignored_attributes;
mod lexer;
mod literal;
mod parser;
mod statement;
mod tree;
mod variables;

pub use declaration::{Declaration, GlobalList, Pou, PouKind, TypeDeclaration};
pub use ignored_attributes::IgnoredAttribute;
pub use literal::days_since_1970;
pub use parser::{Parser, TOKEN_LIMIT};
pub use statement::{Action, Label, Statement};
pub use tree::*;
pub use variables::{Enumeration, Initial, Pragmas, Section, Structure, TypeSpec, Variable};
