//! What a program sends to the PLC, and the PLC's answers: M, H and T functions, and `#MSG` texts.
//!
//! An absent PLC needs to answer nothing.

mod functions;
mod texts;

use hlisim_hli::At;
use hlisim_hli::types::HIGH_LEVEL_INTERFACE_CH;

pub use self::functions::FunctionHandshake;
pub use self::texts::TextHandshake;

/// Both handshakes of a channel. The path brakes while either is backed up, so the look-ahead bounds
/// how long their queues can get.
pub struct Handshakes {
    /// M, H and T functions.
    pub functions: FunctionHandshake,
    /// The texts of `#MSG`.
    pub texts: TextHandshake,
}

impl Handshakes {
    /// Empty queues. `channel_number` counts from 1.
    pub fn new(channel_number: usize) -> Self {
        Self { functions: FunctionHandshake::new(), texts: TextHandshake::new(channel_number) }
    }

    /// Reads the PLC's answers, and hands over what it can take.
    #[inline]
    pub fn serve(&mut self, hli: At<'_, HIGH_LEVEL_INTERFACE_CH>, plc_present: bool) {
        self.functions.serve(hli, plc_present);
        self.texts.serve(hli, plc_present);
    }

    /// Whether the PLC has fallen so far behind that the path must wait for it.
    #[inline]
    pub fn are_backed_up(&self) -> bool {
        !self.functions.are_sent() || self.texts.are_backed_up()
    }

    /// Withdraws all that is open, as a reset does.
    pub fn clear(&mut self, hli: At<'_, HIGH_LEVEL_INTERFACE_CH>) {
        self.functions.clear(hli);
        self.texts.clear();
    }
}
