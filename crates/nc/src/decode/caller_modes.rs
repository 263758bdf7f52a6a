//! What a cycle gives back to its caller at its end (programming manual 8.6, P-CHAN-00210).
//!
//! That is F, R and each modal G function that can stand alone. A function with a value or with axis
//! words, such as G92, G159 or G351, stays as the cycle has left it, and so does every `#` command.

use super::block::mode_changes::{end_contouring, select_plane, switch_feedforward};
use super::coordinates::chain::{FrameChain, FrameModes};
use super::modes::ModalState;
use super::output::Output;
use crate::config::ChannelConfig;
use crate::message::NcResult;

/// The modes that were in force at the call of a cycle.
pub struct CallerModes {
    modes: ModalState,
    frames: FrameModes,
}

impl CallerModes {
    pub fn save(modes: &ModalState, chain: &FrameChain) -> Self {
        Self { modes: *modes, frames: chain.frame_modes() }
    }

    pub fn restore(
        &self,
        modes: &mut ModalState,
        chain: &mut FrameChain,
        config: &ChannelConfig,
        output: &mut Output<'_>,
    ) -> NcResult {
        // These three do more than set a mode, so they are changed as their G functions would.
        select_plane(self.modes.plane, modes, chain, output)?;
        if modes.contouring && !self.modes.contouring {
            end_contouring(modes, output);
        }
        if modes.feedforward != self.modes.feedforward {
            switch_feedforward(self.modes.feedforward, modes, config, output);
        }

        modes.restore_after_cycle(&self.modes);
        chain.restore_frame_modes(self.frames);
        Ok(())
    }
}
