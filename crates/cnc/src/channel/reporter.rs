//! How a part of a channel posts a message of its own during the cycle.

use hlisim_hli::cycle::Context;
use hlisim_nc::decode::Origin;
use hlisim_nc::message::{Message, ReactionClass};

use super::errors::ChannelErrors;
use super::modes::ChannelModes;
use super::path::PathExecution;

/// Posts messages under the block at which the program stands.
pub struct Reporter<'a, 'cycle> {
    context: &'a mut Context<'cycle>,
    errors: &'a mut ChannelErrors,
    path: &'a PathExecution,
    modes: &'a ChannelModes,
}

impl<'a, 'cycle> Reporter<'a, 'cycle> {
    /// Only borrows its parts, so it is cheap to make in every cycle.
    #[inline]
    pub fn new(
        context: &'a mut Context<'cycle>,
        errors: &'a mut ChannelErrors,
        path: &'a PathExecution,
        modes: &'a ChannelModes,
    ) -> Self {
        Self { context, errors, path, modes }
    }

    /// Posts a warning, or an error after which the channel brakes.
    ///
    /// An error that halts all axes needs the whole channel, so a part returns that one to its caller.
    pub fn report(&mut self, message: &Message) {
        debug_assert!(
            message.reaction != ReactionClass::StopAllAbruptly,
            "{} needs Channel::raise",
            message.id
        );
        self.errors.raise(self.context, message, message_origin(self.path, self.modes));
    }
}

/// The block that a message of the cycle names: the current one of a running program. A manual
/// block has no file and line to name.
pub fn message_origin<'a>(path: &'a PathExecution, modes: &ChannelModes) -> Option<&'a Origin> {
    let origin = path.current_origin()?;
    (modes.is_running() && !origin.source.manual_block).then_some(origin)
}
