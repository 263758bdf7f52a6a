//! The members of a channel by which steps tell what it is doing.
//!
//! They are read from the test's image and not from the live segment, because a running instance
//! may already be several cycles further on.

use std::mem::offset_of;
use std::ops::Range;

use hlisim_hli::constants::{HLI_CH_AX_MAX, HLI_IMCM_PROCESS_ACTIVE, HLI_IMCM_PROCESS_HOLD};
use hlisim_hli::segment::layout::Layout;
use hlisim_hli::symbols::{Image, constant_names};
use hlisim_hli::types::own::HLISIM_CHANNEL;
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, HLI_BAHN_COORD_DISP_DATA};

/// A member that each channel has. Offsets and sizes are in bytes.
#[derive(Clone, Copy)]
enum ChannelMember {
    /// In the vendor's `HIGH_LEVEL_INTERFACE_CH`.
    Hli { offset: usize, size: usize },
    /// In the emulator's own `HLISIM_CHANNEL`.
    Status { offset: usize, size: usize },
}

impl ChannelMember {
    const fn hli(offset: usize, size: usize) -> Self {
        Self::Hli { offset, size }
    }

    const fn status(offset: usize, size: usize) -> Self {
        Self::Status { offset, size }
    }

    /// `hb_display_r.state` of the axis in `slot`.
    fn manual_state(slot: usize) -> Self {
        let coordinates = offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.coord_r);
        let of_axis = coordinates + slot * size_of::<HLI_BAHN_COORD_DISP_DATA>();
        Self::hli(of_axis + offset_of!(HLI_BAHN_COORD_DISP_DATA, hb_display_r.state), 2)
    }

    /// Its bytes in the segment.
    #[inline]
    fn range(self, layout: &Layout, channel: usize) -> Range<usize> {
        let (start, size) = match self {
            Self::Hli { offset, size } => (layout.channel(channel) + offset, size),
            Self::Status { offset, size } => (layout.channel_status(channel) + offset, size),
        };
        start..start + size
    }
}

const COMMANDS_PENDING: ChannelMember =
    ChannelMember::status(offset_of!(HLISIM_CHANNEL, commands_pending), 4);
const JOBS_ENDED: ChannelMember = ChannelMember::status(offset_of!(HLISIM_CHANNEL, jobs_ended), 4);
const MOVING: ChannelMember = ChannelMember::status(offset_of!(HLISIM_CHANNEL, moving), 1);
const IN_ERROR: ChannelMember = ChannelMember::hli(offset_of!(HIGH_LEVEL_INTERFACE_CH, head.error_r), 1);
const ERROR_DETECTED: ChannelMember =
    ChannelMember::hli(offset_of!(HIGH_LEVEL_INTERFACE_CH, head.error_detected_r), 1);
const AWAITS_ERROR_REMOVAL: ChannelMember =
    ChannelMember::hli(offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.wait_error_removal_r), 1);
const IN_POSITION: ChannelMember =
    ChannelMember::hli(offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.axes_in_position_r), 1);
const STOP_CONDITIONS: ChannelMember =
    ChannelMember::hli(offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.stop_conditions_r), 4);
const MODE: ChannelMember = ChannelMember::hli(
    offset_of!(HIGH_LEVEL_INTERFACE_CH, channel_mc_control.mode_and_state.state_r.mode),
    4,
);
const STATE: ChannelMember = ChannelMember::hli(
    offset_of!(HIGH_LEVEL_INTERFACE_CH, channel_mc_control.mode_and_state.state_r.state),
    4,
);

/// The request's and the command's semaphore together. They are the first two bytes of the unit.
const MODE_SEMAPHORES: ChannelMember =
    ChannelMember::hli(offset_of!(HIGH_LEVEL_INTERFACE_CH, channel_mc_control.mode_and_state), 2);

/// All the members that a [`ChannelView`] reads. One that is missing here would never change in the
/// image of a running instance.
const FOLLOWED_MEMBERS: [ChannelMember; 10] = [
    COMMANDS_PENDING,
    JOBS_ENDED,
    MOVING,
    IN_ERROR,
    ERROR_DETECTED,
    IN_POSITION,
    STOP_CONDITIONS,
    MODE,
    STATE,
    MODE_SEMAPHORES,
];

/// The ranges of the segment that a [`ChannelView`] of any channel can read.
pub fn channel_view_ranges(layout: &Layout) -> Vec<Range<usize>> {
    let manual_states = (0..HLI_CH_AX_MAX as usize).map(ChannelMember::manual_state);

    let mut ranges = Vec::new();
    for member in FOLLOWED_MEMBERS.into_iter().chain(manual_states) {
        for channel in 0..layout.shape.channels {
            ranges.push(member.range(layout, channel));
        }
    }
    ranges
}

/// The channel that shows an error in the member at `offset` of the segment, if it is such a member.
pub fn channel_with_error_flag_at(layout: &Layout, offset: usize) -> Option<usize> {
    let flags = [IN_ERROR, ERROR_DETECTED, AWAITS_ERROR_REMOVAL];
    (0..layout.shape.channels)
        .find(|&channel| flags.iter().any(|flag| flag.range(layout, channel).start == offset))
}

/// One channel at the end of one cycle.
pub struct ChannelView<'a, I> {
    image: &'a I,
    layout: &'a Layout,
    channel: usize,
}

impl<'a, I: Image> ChannelView<'a, I> {
    /// `channel` counts from 0.
    #[inline]
    pub fn new(image: &'a I, layout: &'a Layout, channel: usize) -> Self {
        Self { image, layout, channel }
    }

    #[inline]
    fn read(&self, member: ChannelMember) -> u32 {
        let range = member.range(self.layout, self.channel);
        self.image.number(range.start, range.len()) as u32
    }

    /// The `HLI_IMCM_*_MODE` that it is in.
    pub fn mode(&self) -> u32 {
        self.read(MODE)
    }

    /// Whether a job is active or on hold.
    pub fn is_running(&self) -> bool {
        matches!(self.read(STATE), HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD)
    }

    /// How many jobs have ended since the engine started.
    pub fn jobs_ended(&self) -> u32 {
        self.read(JOBS_ENDED)
    }

    /// Whether it has a command that it has not yet carried out.
    pub fn has_pending_command(&self) -> bool {
        self.read(COMMANDS_PENDING) != 0
    }

    /// Whether `mode_and_state` holds a request to the PLC, or a command from it, that nobody has taken.
    pub fn is_mode_handshake_open(&self) -> bool {
        self.read(MODE_SEMAPHORES) != 0
    }

    /// Whether a setpoint changes, or motion that was just commanded is still to come.
    pub fn is_moving(&self) -> bool {
        self.read(MOVING) != 0
    }

    /// `axes_in_position_r`.
    pub fn is_in_position(&self) -> bool {
        self.read(IN_POSITION) != 0
    }

    /// `error_detected_r`, which rises with an error's message, while the axes may still be moving.
    pub fn has_detected_error(&self) -> bool {
        self.read(ERROR_DETECTED) != 0
    }

    /// `error_r`, which is set once the channel rests in its error state.
    pub fn is_in_error(&self) -> bool {
        self.read(IN_ERROR) != 0
    }

    /// Whether the axis in `slot` is released for manual mode.
    pub fn is_released(&self, slot: usize) -> bool {
        self.read(ChannelMember::manual_state(slot)) != 0
    }

    /// Its mode, its state and its stop conditions, in the words of the vendor's constants.
    pub fn describe(&self) -> String {
        let mode = constant_names("HLI_IMCM_", "_MODE", |value| value == self.mode()).next();
        let state = constant_names("HLI_IMCM_PROCESS_", "", |value| value == self.read(STATE)).next();
        let mut text = format!("the channel is in {} mode, {}", mode.unwrap_or("?"), state.unwrap_or("?"));

        let stop_conditions = self.read(STOP_CONDITIONS);
        for name in constant_names("HLI_SC_", "", |bit| bit & stop_conditions != 0) {
            text += ", ";
            text += name;
        }
        text
    }
}
