//! The key of the table of axes.

/// Names one axis of the machine: its index in `gpAx`.
///
/// This is neither the logical axis number (P-AXIS-00016), which the lists choose freely, nor the
/// slot that the axis has in its channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AxisId(u8);

impl AxisId {
    /// The ID of no axis, because a machine has at most 64 (P-STUP-00014).
    pub const NONE: Self = Self(u8::MAX);

    /// The ID of `gpAx[index]`.
    pub fn new(index: usize) -> Self {
        Self(u8::try_from(index).expect("a machine has at most 64 axes"))
    }

    /// The index in `gpAx`.
    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}
