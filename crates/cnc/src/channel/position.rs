//! Where a channel stands, and the kinematics and frames in force there.
//!
//! ```text
//! point on the path ── + manual shift ──► tool tip ── inverse kinematics ──► setpoints of the axes
//! ```
//!
//! Whichever end moves, the other is worked out anew. The manual shift is how far manual motion has
//! taken the tool tip off the path. Manual mode owns it, so the methods here are given it.

use hlisim_nc::geometry::Axes;
use hlisim_nc::kinematics::{ActiveTransforms, CoordinateSystem};

use crate::axis::ChannelAxes;

/// A channel's position in its three forms.
pub struct ChannelPosition {
    transforms: ActiveTransforms,
    path_point: Axes,
    tool_tip: Axes,
    setpoint: Axes,
}

impl ChannelPosition {
    /// All axes at 0, without kinematics or frames.
    pub fn new(axis_count: usize) -> Self {
        let zero = Axes::zero(axis_count);
        Self {
            transforms: ActiveTransforms::identity(axis_count),
            path_point: zero,
            tool_tip: zero,
            setpoint: zero,
        }
    }

    /// The kinematics, tool offsets and frames in force.
    #[inline]
    pub fn transforms(&self) -> &ActiveTransforms {
        &self.transforms
    }

    /// Where the program has taken the tool tip, in machine coordinates.
    #[inline]
    pub fn path_point(&self) -> &Axes {
        &self.path_point
    }

    /// For the interpolator to write. [`follow_tool_tip`](Self::follow_tool_tip) must come next.
    #[inline]
    pub fn path_point_mut(&mut self) -> &mut Axes {
        &mut self.path_point
    }

    /// The tool tip with the manual shift, in machine coordinates.
    #[inline]
    pub fn tool_tip(&self) -> &Axes {
        &self.tool_tip
    }

    /// What the interpolator gives the position controllers, in axis coordinates.
    #[inline]
    pub fn setpoint(&self) -> &Axes {
        &self.setpoint
    }

    /// Whether manual motion has taken the tool tip off the path.
    #[inline]
    pub fn is_off_path(&self) -> bool {
        self.tool_tip != self.path_point
    }

    /// What the setpoints would be without the manual shift.
    pub fn setpoint_on_path(&self) -> Axes {
        if self.is_off_path() {
            self.transforms.kinematic_chain.axes_of_tcp(&self.path_point)
        } else {
            self.setpoint
        }
    }

    /// Works the setpoints out anew after the path or manual motion has moved.
    #[inline]
    pub fn follow_tool_tip(&mut self, manual_shift: &Axes) {
        self.tool_tip.assign(&self.path_point);
        self.tool_tip.add(manual_shift);

        self.setpoint.assign(&self.tool_tip);
        self.transforms.kinematic_chain.apply_inverse(&mut self.setpoint, CoordinateSystem::Axes);
    }

    /// Takes setpoints that did not come from the path, and works the tool tip out anew.
    pub fn set_setpoint(&mut self, setpoint: &Axes, manual_shift: &Axes) {
        self.setpoint.assign(setpoint);
        self.tool_tip = self.transforms.kinematic_chain.tcp_of_axes(setpoint);
        self.path_point = self.tool_tip.plus(-1.0, manual_shift);
    }

    /// Makes what `add_cmd_values` has added a part of the position. The controller does that after
    /// homing, measuring and `#CHANNEL INIT` (HLI manual 2.3.8).
    pub fn take_added_distances(&mut self, axes: &mut ChannelAxes<'_>, manual_shift: &Axes) {
        let mut setpoint = self.setpoint;
        for slot in axes.slots() {
            setpoint[slot] += axes[slot].hand_added_distance_over();
        }

        if setpoint != self.setpoint {
            self.set_setpoint(&setpoint, manual_shift);
        }
    }

    /// Lets the path go on from where the tool tip is. The manual shift must be cleared with it.
    pub fn absorb_manual_shift(&mut self) {
        self.path_point = self.tool_tip;
    }

    /// Puts other frames, kinematics or tool offsets in force. The axes stay where they are, so the
    /// tool tip may jump. Returns whether it has been worked out anew.
    pub fn change_transforms(&mut self, transforms: &ActiveTransforms) -> bool {
        let old_kinematic_chain = self.transforms.kinematic_chain;
        self.transforms = *transforms;
        if old_kinematic_chain == transforms.kinematic_chain {
            return false;
        }

        let axes_on_path = old_kinematic_chain.axes_of_tcp(&self.path_point);
        self.path_point = transforms.kinematic_chain.tcp_of_axes(&axes_on_path);
        self.tool_tip = transforms.kinematic_chain.tcp_of_axes(&self.setpoint);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn point(values: [f64; 3]) -> Axes {
        Axes::from_fn(3, |slot| values[slot])
    }

    fn with_tool_length(length: f64) -> ActiveTransforms {
        let mut transforms = ActiveTransforms::identity(3);
        transforms.kinematic_chain.offset = point([0.0, 0.0, length]);
        transforms
    }

    #[test]
    fn the_setpoint_is_the_path_with_the_manual_shift_and_the_tool() {
        let mut position = ChannelPosition::new(3);
        position.change_transforms(&with_tool_length(40.0));
        *position.path_point_mut() = point([1.0, 2.0, 3.0]);

        position.follow_tool_tip(&point([10.0, 0.0, 0.0]));

        assert_eq!(*position.setpoint(), point([11.0, 2.0, 43.0]));
        assert_eq!(position.setpoint_on_path(), point([1.0, 2.0, 43.0]));
    }

    #[test]
    fn a_new_tool_moves_the_tool_tip_and_not_the_axes() {
        let mut position = ChannelPosition::new(3);

        assert!(position.change_transforms(&with_tool_length(40.0)));

        assert_eq!(*position.setpoint(), point([0.0; 3]));
        assert_eq!(*position.tool_tip(), point([0.0, 0.0, -40.0]));
    }
}
