//! The frames and the kinematic chain that are in force at one point of a program.

use glam::DMat3;

use super::chain::KinematicChain;
use super::frame::Frame;
use crate::geometry::MAIN_AXIS_COUNT;

/// What preparation and the cycle need to know of the decoder's coordinate systems.
///
/// The decoder runs ahead of the machine. So it sends a copy along with the moves whenever something
/// here changes, and each later stage keeps the one that belongs to the block it has reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ActiveTransforms {
    /// The frame in which positions are displayed.
    pub display: Frame,
    /// The rotation of #CS and #ACS. Manual motion of the main axes follows its columns.
    pub jog: DMat3,
    /// Whether a #CS or #ACS is active.
    pub has_coordinate_system: bool,
    /// The tool offsets and kinematic steps between the TCP and the axes.
    pub kinematic_chain: KinematicChain,
}

impl ActiveTransforms {
    /// One bit for each slot that a `#CS`, an `#ACS` or a kinematic couples with others, so that its
    /// programmed axis is not the machine's.
    #[inline]
    pub fn coupled_axes(&self) -> u32 {
        let by_frame = if self.has_coordinate_system { MAIN_AXIS_COUNT } else { 0 };
        let count = by_frame.max(self.kinematic_chain.transformed_axes());
        (1 << count) - 1
    }

    /// No offset, rotation, tool or kinematic: all coordinate systems are the same.
    pub fn identity(axis_count: usize) -> Self {
        Self {
            display: Frame::identity(axis_count),
            jog: DMat3::IDENTITY,
            has_coordinate_system: false,
            kinematic_chain: KinematicChain::identity(axis_count),
        }
    }
}
