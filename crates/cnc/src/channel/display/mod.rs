//! What the PLC sees of a channel in `gpCh[i]^`, and what clients see in the emulator's own status.
//!
//! It stores only members that the CNC owns, one at a time, and reads none back.

mod block;
mod coordinates;
mod identity;
mod pcs_limits;
mod publisher;
mod state;
mod stop_conditions;

pub use identity::{ChannelLabels, publish_channel_identity};
pub use publisher::ChannelPublisher;
pub use state::ChannelState;
