//! The switches of the lists, and the assumption, that change how a channel's manual mode behaves.

use hlisim_nc::config::{ChannelConfig, Machine};
use hlisim_nc::decode::AxisMask;

/// What the lists say about manual mode in one channel.
#[derive(Clone, Copy, Debug)]
pub struct ManualRules {
    /// Whether a feedhold discards incremental steps (P-MANU-00011, `feedhold.jog_inkr_verwerfen`).
    pub feedhold_drops_steps: bool,
    /// Whether a feedhold discards the handwheel's increments (P-MANU-00010, `feedhold.hr_inkr_verwerfen`).
    pub feedhold_drops_handwheel: bool,
    /// Whether the end of manual mode drops what is left of a step or a handwheel move (P-CHAN-00113,
    /// `path_reject_std_manual_mode`).
    pub drops_residual_path: bool,
    /// The axes that the channel's feedhold holds under G200 (P-AXIS-00529, `handbetrieb.feedhold_mode`).
    pub feedhold_axes_in_g200: AxisMask,
    /// The same under G201.
    pub feedhold_axes_in_g201: AxisMask,
    /// The assumption `reset-on-leaving-manual`.
    pub resets_on_leaving: bool,
}

impl ManualRules {
    /// The rules of the channel that `config` describes.
    pub fn new(machine: &Machine, config: &ChannelConfig) -> Self {
        let mut feedhold_axes_in_g200 = 0;
        let mut feedhold_axes_in_g201 = 0;
        for (slot, axis) in config.axes.iter().enumerate() {
            if axis.config.manual.obeys_channel_feedhold_in_g200 {
                feedhold_axes_in_g200 |= 1 << slot;
            }
            if axis.config.manual.obeys_channel_feedhold_in_g201 {
                feedhold_axes_in_g201 |= 1 << slot;
            }
        }

        Self {
            feedhold_drops_steps: machine.control_elements.feedhold_drops_steps,
            feedhold_drops_handwheel: machine.control_elements.feedhold_drops_handwheel,
            drops_residual_path: config.manual.drops_residual_path,
            feedhold_axes_in_g200,
            feedhold_axes_in_g201,
            resets_on_leaving: machine.assumptions.reset_on_leaving_manual,
        }
    }
}
