//! The interface in the languages of its users, as `hlisim export` prints it.
//!
//! Each language has one file, and all are made from the same declarations as the Rust types.
//! `plc_structs/` holds the results for C, Python and ST, and `make generate` rewrites them.

mod c;
mod contents;
mod json;
mod python;
mod st;

pub use c::header as c;
pub use json::document as json;
pub use python::module as python;
pub use st::declarations as st;
