//! Which line comes next: the call stack, the files that calls open, and the lines of a program.

pub mod call_stack;
pub mod files;
pub mod lines;
pub mod program_reader;
