//! Which axes are mirrored (programming manual 4.5 and 4.6).

use crate::decode::axis_mask::AxisMask;

/// What G20 to G23 and G351 have set.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mirroring {
    axes: AxisMask,
    /// The axes that G351 mirrors. Unlike G21 to G23, it mirrors G92 too.
    g92_axes: AxisMask,
    /// Whether G351 was the last of these functions.
    is_by_axis_words: bool,
}

impl Mirroring {
    pub fn axes(self) -> AxisMask {
        self.axes
    }

    pub(super) fn g92_axes(self) -> AxisMask {
        self.g92_axes
    }

    pub(super) fn is_by_axis_words(self) -> bool {
        self.is_by_axis_words
    }

    /// G20 to G23, which mirror these `axes` among the `plane_axes`. What G351 has mirrored outside the
    /// plane stays so.
    pub fn mirror_in_plane(&mut self, axes: AxisMask, plane_axes: AxisMask) {
        self.g92_axes &= !plane_axes;
        self.axes = axes | self.g92_axes;
        self.is_by_axis_words = false;
    }

    /// G351 with -1 for this axis.
    pub(super) fn mirror_axis(&mut self, slot: usize) {
        self.axes |= 1 << slot;
        self.g92_axes |= 1 << slot;
        self.is_by_axis_words = true;
    }

    /// G351 with 1 for this axis.
    pub(super) fn unmirror_axis(&mut self, slot: usize) {
        self.axes &= !(1 << slot);
        self.g92_axes &= !(1 << slot);
        self.is_by_axis_words = true;
    }
}
