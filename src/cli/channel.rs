//! The channel that the command line addresses.

/// The index of the channel that runs the program of `hlisim run`. A path without `gpCh[i]`, such as
/// `feedhold.state_r`, also means this channel.
pub const FIRST_CHANNEL: usize = 0;
