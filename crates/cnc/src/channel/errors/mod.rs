//! A channel's messages and its error state.

mod queue;
pub mod reaction;
mod record;
mod state;

pub use state::ChannelErrors;
