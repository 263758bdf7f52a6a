//! The line of a file that an error or a test report points to.

use std::sync::Arc;

/// A line of a scenario or of the PLC's sources, with its text.
#[derive(Clone, Debug)]
pub struct QuotedLine {
    /// The file's path, as messages show it.
    pub file: Arc<str>,
    /// Counts from 1.
    pub number: usize,
    /// Without indentation. In the title of a test, this is the test's name.
    pub text: String,
}

impl QuotedLine {
    /// `FILE:NUMBER`, which editors and CI systems turn into a link.
    pub fn location(&self) -> String {
        format!("{}:{}", self.file, self.number)
    }
}
