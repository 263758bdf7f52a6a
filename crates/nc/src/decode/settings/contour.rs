//! What `#CONTOUR MODE` has set. Each value lasts until it is programmed anew, or until the program ends:
//! the examples of programming manual 11.2.2.4 and 11.2.5 change them one by one.

use crate::decode::action::{CornerSize, Rounding};

/// A change of direction above this many degrees is a reversal, and is never rounded.
pub const SHARPEST_ROUNDED_CORNER: f64 = 178.0;

/// The default in mm of each length of `#CONTOUR MODE`.
const DEFAULT_CORNER_SIZE: f64 = 1.0;

/// Which lengths give the size of a rounded corner.
#[derive(Clone, Copy, Debug)]
pub enum ContourMode {
    /// `DEV`.
    Deviation,
    /// `DIST`.
    Distances,
}

/// The values of `#CONTOUR MODE`, including those of the mode that is not selected.
#[derive(Clone, Copy, Debug)]
pub struct ContourSettings {
    pub mode: ContourMode,
    /// `PATH_DEV`.
    pub deviation: f64,
    /// `PRE_DIST`.
    pub before: f64,
    /// `POST_DIST`.
    pub after: f64,
    /// The share of half a block that `REMAIN_PART` leaves to a corner, from 0 to 1.
    pub share: f64,
    /// `MAX_ANGLE`, in radians.
    pub sharpest: f64,
    /// `PRE_ACTION`.
    pub functions_go_first: bool,
}

impl Default for ContourSettings {
    fn default() -> Self {
        Self {
            mode: ContourMode::Deviation,
            deviation: DEFAULT_CORNER_SIZE,
            before: DEFAULT_CORNER_SIZE,
            after: DEFAULT_CORNER_SIZE,
            share: 1.0,
            sharpest: SHARPEST_ROUNDED_CORNER.to_radians(),
            functions_go_first: false,
        }
    }
}

impl ContourSettings {
    /// How a move's corner is rounded under these settings.
    #[inline]
    pub fn rounding(&self) -> Rounding {
        let size = match self.mode {
            ContourMode::Deviation => CornerSize::Deviation(self.deviation),
            ContourMode::Distances => CornerSize::Distances { before: self.before, after: self.after },
        };

        Rounding {
            size,
            share: self.share,
            sharpest: self.sharpest,
            functions_go_first: self.functions_go_first,
        }
    }
}
