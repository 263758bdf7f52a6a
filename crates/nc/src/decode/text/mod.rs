//! NC text: where it comes from, how a file is divided, and how a line is taken apart.

pub mod cursor;
pub mod library;
pub mod number;
pub mod origin;
pub mod panel_blocks;
pub mod prefix;
pub mod sections;
pub mod source;
