//! A block's words, read under the modes that are in force for it.

use super::words::NcBlock;
use crate::config::ChannelConfig;
use crate::decode::axis_mask::{AxisMask, all_slots, path_of_slot};
use crate::decode::modes::{Dimensioning, ModalState};
use crate::decode::units::AxisUnits;
use crate::message::NcResult;

/// All that is needed to tell what the axis words of a block mean. It changes nothing.
#[derive(Clone, Copy)]
pub struct ModalBlock<'a> {
    pub words: &'a NcBlock,
    /// With the block's own G functions already applied.
    pub modes: &'a ModalState,
    pub config: &'a ChannelConfig,
}

impl<'a> ModalBlock<'a> {
    #[inline]
    pub fn new(words: &'a NcBlock, modes: &'a ModalState, config: &'a ChannelConfig) -> Self {
        Self { words, modes, config }
    }

    #[inline]
    pub fn units(self) -> AxisUnits<'a> {
        self.modes.units(self.config)
    }

    /// The axes that have a word.
    #[inline]
    pub fn named_axes(self) -> AxisMask {
        self.words.axes.named()
    }

    /// The axes that have a word, for a function that acts on all axes if none has one.
    pub fn named_or_all_axes(self) -> AxisMask {
        match self.named_axes() {
            0 => all_slots(self.config.axes.len()),
            named => named,
        }
    }

    /// The word of an axis as a length in mm.
    #[inline]
    pub fn length(self, slot: usize) -> NcResult<f64> {
        self.units().length(self.words.axes.value(slot), slot)
    }

    /// Whether G91 applies to the word of an axis: by the word itself, its path, or the channel.
    #[inline]
    pub fn is_incremental(self, slot: usize) -> bool {
        let path = path_of_slot(slot);

        let dimensioning = match self.words.axes.dimensioning(slot) {
            Some(of_word) => of_word,
            None if self.config.two_paths && path < self.modes.paths.len() => {
                self.modes.paths[path].dimensioning
            }
            None => self.modes.dimensioning,
        };
        dimensioning == Dimensioning::Incremental
    }
}
