//! NC text to decoded blocks.
//!
//! The [`Decoder`] interprets a program line by line and hands each move and action to a
//! [`Sink`]. Moves arrive as paths of the tool tip in machine coordinates.

mod area;
mod block;
mod calls;
mod circle;
mod commands;
mod coordinates;
mod cursor;
mod decoder;
mod expression;
mod flow;
mod frames;
mod functions;
mod library;
mod motion;
mod output;
mod source;
mod system;
mod text_output;
mod variables;
pub mod vocabulary;
mod words;

pub use decoder::{Decoder, Feedback, Progress};
pub use library::{Library, Program, short_name};
pub use output::*;
pub use source::{Origin, Source};
