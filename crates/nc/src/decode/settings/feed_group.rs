//! The axes to whose distance the F word refers, as `#FGROUP` sets them (programming manual, 12.20).

use crate::config::ChannelConfig;
use crate::geometry::{AXIS_LIMIT, Axes, Curve, MAIN_AXIS_COUNT, ROUNDING_NOISE};

/// Which axes are feed axes. The others only follow, and arrive at the same time.
#[derive(Clone, Debug)]
pub enum FeedAxes {
    /// Those of the channel list (P-CHAN-00011).
    Configured,
    /// `#FGROUP [X, Y=0.5]`: the factor on each axis's distance, which is 0 if it is no feed axis.
    Listed(Box<[f64; AXIS_LIMIT]>),
    /// `#FGROUP WAXIS`: in each move, the axis that has the farthest to go.
    Weakest,
}

/// `#FGROUP ROT`: a rotary axis whose angle counts as the distance on a cylinder.
#[derive(Clone, Copy, Debug)]
pub struct ReferenceRadius {
    pub slot: usize,
    pub radius: f64,
}

/// All that `#FGROUP` sets.
#[derive(Clone, Debug)]
pub struct FeedGroup {
    pub(in crate::decode) axes: FeedAxes,
    pub(in crate::decode) rotary: Option<ReferenceRadius>,
}

impl FeedGroup {
    /// The state at the start of a program, and after `#FGROUP` alone.
    pub(in crate::decode) const CONFIGURED: Self = Self { axes: FeedAxes::Configured, rotary: None };

    /// The length of `curve` as the F word sees it. `None` if the channel's own feed axes apply, as
    /// they always do in a rounded corner.
    #[inline]
    pub fn length_of(&self, curve: &Curve, config: &ChannelConfig) -> Option<f64> {
        let is_configured = matches!(self.axes, FeedAxes::Configured) && self.rotary.is_none();
        if is_configured || curve.blend.is_some() || config.two_paths {
            return None;
        }

        // The curve's parameter runs from 0 to 1, so its derivative holds the axes' distances.
        let mut distances = curve.derivative(0.0);
        if !curve.is_line() {
            // The main axes share an arc, so they count together.
            let along_arc = distances.triple(0).length();
            distances[..MAIN_AXIS_COUNT].copy_from_slice(&[along_arc, 0.0, 0.0]);
        }

        let counted =
            Axes::from_fn(config.axes.len(), |slot| distances[slot] * self.factor(slot, curve, config));
        let length = match self.axes {
            FeedAxes::Weakest => farthest(&counted),
            FeedAxes::Configured | FeedAxes::Listed(_) => counted.length(),
        };
        Some(if length > ROUNDING_NOISE { length } else { farthest(&distances) })
    }

    /// How many mm of path one mm or degree of the axis in `slot` counts for.
    fn factor(&self, slot: usize, curve: &Curve, config: &ChannelConfig) -> f64 {
        if let Some(rotary) = self.rotary
            && rotary.slot == slot
            && curve.is_line()
        {
            return rotary.radius * 1_f64.to_radians();
        }

        match &self.axes {
            FeedAxes::Configured if config.axes[slot].is_feed_axis => 1.0,
            FeedAxes::Configured => 0.0,
            FeedAxes::Listed(factors) if slot < MAIN_AXIS_COUNT && !curve.is_line() => {
                farthest(&factors[..MAIN_AXIS_COUNT])
            }
            FeedAxes::Listed(factors) => factors[slot],
            FeedAxes::Weakest => 1.0,
        }
    }
}

/// The largest magnitude among `distances`.
fn farthest(distances: &[f64]) -> f64 {
    distances.iter().fold(0.0, |largest, distance| distance.abs().max(largest))
}
