//! The positions in `bahn_state.coord_r`, most of which are in program coordinates (PCS).

use hlisim_hli::At;
use hlisim_hli::types::HLI_BAHN_COORD_DISP_DATA;
use hlisim_nc::geometry::{Axes, CONTACT};

use crate::axis::{Axis, ChannelAxes, displayed_position};
use crate::channel::position::ChannelPosition;
use crate::scaling::length_to_hli;

/// Three points in program coordinates. They are kept between cycles, because filling one copies
/// only the axes that the channel has, and making a new one would write all 32.
pub struct ProgramCoordinates {
    /// The tool tip, as the interpolator commands it.
    commanded: Axes,
    /// Where it will be at the end of the current move.
    target: Axes,
    /// Where the encoders say that it is.
    measured: Axes,
}

impl ProgramCoordinates {
    /// All three at 0.
    pub fn new(axis_count: usize) -> Self {
        let zero = Axes::zero(axis_count);
        Self { commanded: zero, target: zero, measured: zero }
    }

    /// The tool tip, as the interpolator commands it.
    pub fn commanded(&self) -> &Axes {
        &self.commanded
    }

    /// Whether the current move has yet to change the programmed coordinate in `slot`.
    #[inline]
    pub fn has_distance_to_go(&self, slot: usize) -> bool {
        (self.target[slot] - self.commanded[slot]).abs() >= CONTACT
    }

    /// Works this cycle's points out. `path_target` is the end of the current move in machine coordinates.
    #[inline]
    pub fn update(
        &mut self,
        position: &ChannelPosition,
        path_target: &Axes,
        manual_shift: &Axes,
        axes: &ChannelAxes<'_>,
    ) {
        let transforms = position.transforms();

        self.commanded.assign(position.tool_tip());
        transforms.display.convert_to_program(&mut self.commanded);

        self.target.assign(path_target);
        self.target.add(manual_shift);
        transforms.display.convert_to_program(&mut self.target);

        // A point has all three main axes. One that the channel lacks keeps its setpoint.
        self.measured.assign(position.setpoint());
        for (coordinate, axis) in self.measured.iter_mut().zip(axes.iter()) {
            *coordinate = axis.motion().measured();
        }
        transforms.kinematic_chain.apply_forward(&mut self.measured);
        transforms.display.convert_to_program(&mut self.measured);
    }

    /// Writes the positions of the axis in `slot`.
    #[inline]
    pub fn publish(
        &self,
        slot: usize,
        axis: &Axis,
        position: &ChannelPosition,
        hli: At<'_, HLI_BAHN_COORD_DISP_DATA>,
    ) {
        let commanded = self.commanded[slot];
        let target = self.target[slot];
        let measured = self.measured[slot];
        let setpoint = position.setpoint()[slot];
        let tool_tip = position.tool_tip()[slot];

        hli.cmd_position_r().set(displayed_position(axis, target));
        hli.act_position_r().set(displayed_position(axis, commanded));
        hli.current_position_r().set(displayed_position(axis, measured));
        hli.dist_to_go_r().set(length_to_hli(target - commanded));
        hli.total_offset_r().set(length_to_hli(commanded - setpoint));
        hli.acs_position_r().set(displayed_position(axis, setpoint));
        hli.w0_position_r().set(displayed_position(axis, tool_tip));
    }
}
