//! Internal to hlisim, with no stable API: text files as people save them.
//!
//! Programs, lists and projects come from Windows editors, so they vary in encoding, line endings
//! and the spelling of file names. Every reader gets its text from [`read`], and every report is
//! written through [`OutputFile`], so that all commands treat files alike.

mod caveat;
mod display;
mod encoding;
mod find;
mod limits;
mod output;
mod read;
mod text;
mod xml;

pub use caveat::Caveat;
pub use display::{decimal_comma_hint, describe_io_error, excerpt, show_char};
pub use encoding::{DecodeError, decode};
pub use find::{files_below, find};
pub use limits::{FILE_LIMIT, PROGRAM_LIMIT};
pub use output::OutputFile;
pub use read::{ReadError, ReadFailure, read};
pub use text::{Text, line_at};
pub use xml::{XmlError, XmlNode, escape_xml, parse_xml};
