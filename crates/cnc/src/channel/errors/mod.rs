//! A channel's messages and its error state.

mod queue;
mod record;
mod state;

pub use state::ChannelErrors;
