//! `#SINGLE STEP`, which joins several moves into one step of single-block mode (single step manual,
//! chapters 3 and 4).
//!
//! An ordinary move ends its own step. A joined one does not, and only a later block shows where its
//! step ends. The decoder then sends an [`Action::EndOfStep`] ahead of that block's move.

use crate::decode::action::Action;
use crate::decode::commands::syntax::Arguments;
use crate::decode::output::Output;
use crate::message::{NcResult, refuse};

/// How moves are divided into steps.
#[derive(Debug, Default)]
pub struct SingleSteps {
    /// Between `[DISABLE]` and the next `[ENABLE]`. These do not nest.
    is_disabled: bool,
    /// A step begins at each block number that is a multiple of this. With 0, each move is a step.
    resolution: u32,
    /// Whether the last move has not ended its step.
    is_step_open: bool,
}

impl SingleSteps {
    /// `#SINGLE STEP`, which takes one of its three keywords.
    pub fn apply(&mut self, arguments: &Arguments) -> NcResult {
        if arguments.keyword_count() > 1 {
            refuse!(SINGLE_STEP_TWICE, "#SINGLE STEP takes only one of DISABLE, ENABLE and RESOLUTION");
        }

        match arguments.number("RESOLUTION") {
            Some(resolution) => self.resolution = resolution as u32,
            None => self.is_disabled = arguments.has("DISABLE"),
        }
        Ok(())
    }

    /// Ends the open step if the next move begins another. Returns whether that move ends its own step.
    #[inline]
    pub fn before_move(&mut self, output: &mut Output<'_>) -> bool {
        if self.is_step_open && self.begins_step(output.origin().block_number) {
            output.action(Action::EndOfStep);
        }

        self.is_step_open = self.is_disabled || self.resolution != 0;
        !self.is_step_open
    }

    fn begins_step(&self, block_number: Option<u32>) -> bool {
        if self.is_disabled {
            return false;
        }
        self.resolution == 0 || block_number.is_some_and(|number| number.is_multiple_of(self.resolution))
    }
}
