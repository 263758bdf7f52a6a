//! The offsets that each level of the chain has for itself: the base, each `#CS` and `#ACS`, and `#MCS ON`.

use crate::decode::axis_mask::AxisMask;
use crate::geometry::Axes;

/// The offsets of one level of the chain.
#[derive(Clone, Copy, Debug)]
pub struct LevelOffsets {
    /// The selected group of zero offsets: 0 for G53, 1 for G54, and so on.
    pub group: usize,
    /// Whether G159 has selected that group, rather than one of G53 to G59.
    pub is_group_by_value: bool,
    /// A copy of that group, which `V.G.NP_AKT` can change without changing the group.
    pub zero: Axes,
    pub g92: Axes,
    /// The measured offsets that G101 has added.
    pub measured: Axes,
    /// The axes that have such an offset, even if it is 0.
    pub measured_axes: AxisMask,
}

impl LevelOffsets {
    pub(super) fn none(axis_count: usize) -> Self {
        let zero = Axes::zero(axis_count);
        Self { group: 0, is_group_by_value: false, zero, g92: zero, measured: zero, measured_axes: 0 }
    }
}
