//! Counts the decoder's work, so that it can take turns with other channels and so that `check`
//! can give up on a program that never ends.

use crate::message::{NcResult, refuse};

/// Creating or counting this many values of variables is charged as one line.
const VALUES_PER_LINE: u64 = 16;

/// The work done since the program's start, in lines that were run or searched.
#[derive(Debug)]
pub struct WorkCounter {
    lines: u64,
    limit: u64,
}

impl WorkCounter {
    /// A counter without a limit.
    pub fn unlimited() -> Self {
        Self { lines: 0, limit: u64::MAX }
    }

    /// Sets the most lines that one program may take.
    pub fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
    }

    pub fn start_program(&mut self) {
        self.lines = 0;
    }

    #[inline]
    pub fn lines(&self) -> u64 {
        self.lines
    }

    /// Counts a line that is run or searched, and ends the program if that exceeds the limit.
    #[inline]
    pub fn count_line(&mut self) -> NcResult {
        self.lines += 1;
        if self.lines > self.limit {
            refuse!(
                OWN_LIMIT,
                "the program has not ended after {} lines, the limit that --max-blocks sets",
                self.limit
            );
        }
        Ok(())
    }

    /// Charges a macro's expansion as one line. The limit is checked at the next line.
    pub fn charge_expansion(&mut self) {
        self.lines += 1;
    }

    /// Charges a pass over `count` values. Otherwise a loop that declares large arrays would run
    /// far longer than its number of lines suggests.
    pub fn charge_values(&mut self, count: usize) {
        self.lines += count as u64 / VALUES_PER_LINE;
    }
}
