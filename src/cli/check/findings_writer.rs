//! Standard output as `hlisim check` uses it: buffered, and shared with a progress bar.

use std::io::{self, BufWriter, Stdout, Write};

use indicatif::ProgressBar;

use crate::cli::output::output_failed;

/// Writes lines, and keeps the first failure for later. The findings arrive through a `Sink`,
/// whose methods cannot return an error.
pub struct FindingsWriter {
    stdout: BufWriter<Stdout>,
    progress_bar: ProgressBar,
    first_failure: Option<io::Error>,
}

impl FindingsWriter {
    pub fn new() -> Self {
        Self {
            stdout: BufWriter::new(io::stdout()),
            progress_bar: ProgressBar::hidden(),
            first_failure: None,
        }
    }

    /// Names the bar that shares the terminal with the lines from now on.
    pub fn set_progress_bar(&mut self, progress_bar: ProgressBar) {
        self.progress_bar = progress_bar;
    }

    /// Writes `text` and a line break.
    pub fn write_line(&mut self, text: &str) {
        let result = if self.progress_bar.is_hidden() {
            writeln!(self.stdout, "{text}")
        } else {
            // The line must be out before the bar is drawn again, or the two would mix.
            self.progress_bar.suspend(|| {
                writeln!(self.stdout, "{text}")?;
                self.stdout.flush()
            })
        };
        self.keep_failure(result);
    }

    /// Writes out what is buffered.
    pub fn flush(&mut self) {
        let result = self.stdout.flush();
        self.keep_failure(result);
    }

    /// Whether standard output has refused a write.
    pub fn has_failed(&self) -> bool {
        self.first_failure.is_some()
    }

    /// Flushes, and returns the first failure of any write.
    pub fn finish(&mut self) -> io::Result<()> {
        self.flush();
        match self.first_failure.take() {
            Some(error) => Err(output_failed(&error)),
            None => Ok(()),
        }
    }

    fn keep_failure(&mut self, result: io::Result<()>) {
        if self.first_failure.is_none() {
            self.first_failure = result.err();
        }
    }
}
