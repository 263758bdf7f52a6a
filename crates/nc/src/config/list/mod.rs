//! One parameter list: the syntax of its lines, the values in it, and the record of what was read.

mod doubtful;
mod parameter_list;
mod report;
mod syntax;

pub use parameter_list::{ParameterList, is_reference};
pub use report::{Difference, ParameterInForce, WrittenValue};
