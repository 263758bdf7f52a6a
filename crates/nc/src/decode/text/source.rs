//! The text of an NC file or of a manual block, and its lines.

use std::path::{Path, PathBuf};

use hlisim_source::{PROGRAM_LIMIT, ReadError, Text};

/// The most bytes in a block, with its continuation lines and macros.
pub const BLOCK_LIMIT: usize = 65_536;

/// Where overlong lines are cut. The margin keeps such a line above [`BLOCK_LIMIT`] after a
/// partial character and a line ending have been taken off, so that it is still refused.
const LINE_CUT: usize = BLOCK_LIMIT + 8;

/// What separates the lines of a manual block: the escapes of a PLC's strings, and line endings.
const MANUAL_LINE_BREAKS: [&str; 7] = ["$R$N", "$r$n", "$R$L", "$N", "$L", "\r\n", "\r"];

/// NC text, and where it comes from.
#[derive(Debug)]
pub struct ProgramSource {
    /// As messages name it.
    pub name: String,
    /// Searched for the subprograms that it calls, after the channel's paths.
    pub folder: PathBuf,
    /// The decoded text.
    pub text: Text,
    /// The number of its first line, which is above 1 for a program inside a scenario.
    pub first_line: u32,
    /// Whether it is a manual block, which needs no M30 and runs no start or final program.
    pub manual_block: bool,
    /// Which files its calls may open.
    pub callable_files: CallableFiles,
}

/// The files that the calls in an NC text may open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallableFiles {
    /// Any file, as on the controller.
    Any,
    /// Only files that lie directly in a search folder, and those that the channel list names.
    /// This is for manual blocks from the web panel.
    ByPlainName,
}

/// The start of a line in a [`ProgramSource`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineStart {
    /// In bytes of the decoded text.
    pub offset: usize,
    /// The line's number, as messages give it.
    pub number: u32,
}

impl ProgramSource {
    /// Reads a file in any of the encodings that editors save.
    pub fn from_file(path: &Path) -> Result<Self, ReadError> {
        let text = hlisim_source::read(path, PROGRAM_LIMIT)?;
        Ok(Self::new(path, text, 1))
    }

    /// A program whose `text` stands in the file at `path`, from `first_line` on.
    pub fn new(path: &Path, text: Text, first_line: u32) -> Self {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Self {
            name: path.display().to_string(),
            folder,
            text,
            first_line,
            manual_block: false,
            callable_files: CallableFiles::Any,
        }
    }

    /// A manual block, in which `$R$N`, `$N` and `$L` separate lines.
    pub fn manual_block(text: &str) -> Self {
        let mut text = text.to_owned();
        for line_break in MANUAL_LINE_BREAKS {
            text = text.replace(line_break, "\n");
        }

        Self { manual_block: true, ..Self::new(Path::new("manual block"), text.into(), 1) }
    }

    /// The name without its folders, as the interface shows it.
    pub fn file_name(&self) -> &str {
        if self.manual_block {
            return "-";
        }
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The start of the first line.
    pub fn top(&self) -> LineStart {
        LineStart { offset: 0, number: self.first_line }
    }

    /// The line at `start` without its ending, and the start of the next. A line that is too long
    /// for a block is cut soon after that limit, so that no search works through all of it.
    #[inline]
    pub fn line_at(&self, start: LineStart) -> (&str, LineStart) {
        let rest = &self.text.text[start.offset..];
        let (line, length_with_ending) = match memchr::memchr(b'\n', rest.as_bytes()) {
            Some(length) => (&rest[..length], length + 1),
            None => (rest, rest.len()),
        };
        let next =
            LineStart { offset: start.offset + length_with_ending, number: start.number.saturating_add(1) };

        let line = &line[..line.floor_char_boundary(LINE_CUT)];
        (line.strip_suffix('\r').unwrap_or(line), next)
    }
}
