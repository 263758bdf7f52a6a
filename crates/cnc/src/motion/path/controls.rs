//! What the PLC and the operator do to a running path. The channel reads it from its control
//! units, and hands it to the planner in each cycle.

use hlisim_nc::decode::{AxisMask, Move};

/// The inputs on which the look-ahead depends. A change of any of them has all blocks planned anew.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PathControls {
    /// The factor on the speed of feed moves. 1 is 100 %.
    pub feed_override: f64,
    /// The factor on the speed of rapid moves.
    pub rapid_override: f64,
    /// The factor on the speed of measuring moves.
    pub measuring_override: f64,
    /// Whether the path stops at the end of each NC block.
    pub single_block: bool,
    /// Whether an optional stop (M01) stops the path.
    pub optional_stop: bool,
    /// The axes that may not move. The path stops before a move that needs one of them.
    pub blocked: AxisMask,
}

impl PathControls {
    /// The factor on the speed of this move.
    #[inline]
    pub fn override_of(&self, motion: &Move) -> f64 {
        if motion.ignores_override {
            1.0
        } else if motion.rapid {
            self.rapid_override
        } else if motion.measure.is_some() {
            self.measuring_override
        } else {
            self.feed_override
        }
    }
}

/// How hard the path brakes when it is held in the middle of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoldRate {
    /// At the acceleration of the current block.
    Block,
    /// At the feedhold deceleration (P-AXIS-00024, P-AXIS-00053), if that is higher.
    Feedhold,
}
