//! The vendor library's global constants (`HLI_Global_Constants`), under the vendor's names.
//!
//! Each is declared once. That gives the Rust constant, and the row from which the symbol table and
//! every export are made. The library has one alphabetical list; the source files here group
//! it by subject. Many constants appear in no manual, and their groups go by their names alone.

mod axis;
mod channel;
mod declaration;
mod errors;
mod jobs;
mod limits;
mod platform;

pub use axis::*;
pub use channel::*;
pub(crate) use declaration::{ConstantDeclaration, Literal};
pub use errors::*;
pub use jobs::*;
pub use limits::*;
pub use platform::*;

/// The table of each file. A new file must be listed here.
pub(crate) static DECLARATIONS: &[&[ConstantDeclaration]] = &[
    axis::DECLARATIONS,
    channel::DECLARATIONS,
    errors::DECLARATIONS,
    jobs::DECLARATIONS,
    limits::DECLARATIONS,
    platform::DECLARATIONS,
];
