//! Control flow inside one program: the `$` commands, jumps to labels, and `#IF`.
//!
//! A program is not parsed ahead. To leave out a branch, the following lines are searched for the
//! keyword that ends it.

pub mod conditional;
pub mod control;
pub mod counter;
pub mod keywords;
pub mod labels;
pub mod search;
