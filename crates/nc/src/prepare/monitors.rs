//! The software limits and areas as they are at the block being prepared, and the tests against them.
//!
//! This file finds the violations. [`BlockChecker`](super::checker::BlockChecker) reacts to them.

use std::sync::Arc;

use super::findings::FindingWriter;
use crate::config::{ChannelConfig, Interval};
use crate::decode::{AxisMask, Move, slots_in};
use crate::geometry::{Axes, Curve};
use crate::kinematics::{ActiveTransforms, KinematicChain};
use crate::message::Message;
use crate::monitor::{
    Areas, BlockEnds, CROSSING_MARGIN, Overtravel, StartBeyondLimit, Violation, find_overtravel,
    passed_limits,
};

/// How far before an area a measuring move is cut short, in mm. Touching it would be a violation.
const AREA_STAND_OFF: f64 = 1e-3;

/// The state that decides whether a move is permitted.
pub(super) struct PathMonitors {
    config: Arc<ChannelConfig>,
    transforms: ActiveTransforms,
    areas: Areas,
    /// The software limits of each axis, as G98 and G99 have left them.
    limits: Vec<Interval>,
    /// The axes whose limits apply.
    limited_axes: AxisMask,
}

impl PathMonitors {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        let transforms = ActiveTransforms::identity(config.axes.len());
        Self { config, transforms, areas: Areas::default(), limits: Vec::new(), limited_axes: 0 }
    }

    pub fn config(&self) -> &ChannelConfig {
        &self.config
    }

    pub fn areas(&mut self) -> &mut Areas {
        &mut self.areas
    }

    pub fn chain(&self) -> &KinematicChain {
        &self.transforms.kinematic_chain
    }

    /// The axes whose software limits apply.
    #[inline]
    pub fn limited_axes(&self) -> AxisMask {
        self.limited_axes
    }

    /// Words the messages for what is found here.
    pub fn writer(&self) -> FindingWriter<'_> {
        FindingWriter { config: &self.config, transforms: &self.transforms }
    }

    pub fn set_transforms(&mut self, transforms: &ActiveTransforms) {
        self.transforms = *transforms;
    }

    /// Takes over the software limits that G98 or G99 has set.
    pub fn set_limits(&mut self, axis: usize, limits: Interval) {
        self.limits[axis] = limits;
    }

    /// Returns to the limits of the axis lists, as each program start does.
    pub fn restore_limits(&mut self) {
        self.limits = self.config.axes.iter().map(|axis| axis.config.limits).collect();
    }

    /// The limits of an axis apply once it is homed, unless `kenngr.swe_check` (P-AXIS-00705) switches
    /// them off.
    pub fn set_homed(&mut self, homed: AxisMask) {
        let mut checked: AxisMask = 0;
        for (slot, axis) in self.config.axes.iter().enumerate() {
            if axis.config.limit_check.enabled {
                checked |= 1 << slot;
            }
        }
        self.limited_axes = homed & checked;
    }

    /// Whether `axis` passes one of its limits on `curve`. If it starts beyond one, it may move back.
    #[inline(always)]
    pub fn overtravel(&self, curve: &Curve, axis: usize) -> Option<Overtravel> {
        find_overtravel(
            curve,
            &self.transforms.kinematic_chain,
            axis,
            self.limits[axis],
            StartBeyondLimit::Tolerated,
        )
    }

    /// The error (120696) if one of the `measuring_axes` stands beyond a software limit at `start`.
    pub fn measuring_start_error(&self, start: &Axes, measuring_axes: AxisMask) -> Option<Message> {
        let on_axes = self.chain().axes_of_tcp(start);
        let axis = slots_in(measuring_axes & self.limited_axes)
            .find(|&axis| passed_limits(self.limits[axis], 0.0, on_axes[axis]).next().is_some())?;

        Some(self.writer().measuring_start(axis, on_axes[axis], self.limits[axis]))
    }

    /// What the position controller would report of `axis`, if it stood at `position`.
    pub fn standing_beyond_limits(&self, axis: usize, position: f64) -> Vec<Message> {
        let limits = self.limits[axis];
        let tolerance = self.config.axes[axis].config.limit_check.tolerance;

        let sides = passed_limits(limits, tolerance, position);
        sides.map(|side| self.writer().beyond_new_limit(axis, position, limits, side)).collect()
    }

    /// Whether the TCP violates the active areas.
    pub fn point_violation(&mut self, tcp: &Axes) -> Option<Violation> {
        self.areas.check_point(tcp, &self.transforms.kinematic_chain)
    }

    /// The one violation of the areas that is reported for the moves of a block: the first by its
    /// kind, and among those of one kind the first along the block.
    #[inline]
    pub fn block_violation(&mut self, moves: &[Move]) -> Option<Violation> {
        let mut first: Option<Violation> = None;
        for (index, motion) in moves.iter().enumerate() {
            let block_ends = BlockEnds { at_start: index == 0, at_end: index + 1 == moves.len() };
            if let Some(found) =
                self.areas.check_path(&motion.curve, &self.transforms.kinematic_chain, block_ends)
                && first.is_none_or(|earlier| found.kind < earlier.kind)
            {
                first = Some(found);
            }
        }
        first
    }

    /// The line up to the first limit or area in its way. `None` if nothing is in its way.
    pub fn cut_short(&mut self, line: &Curve) -> Option<Curve> {
        let length = line.start.distance(&line.end);

        let contact = self.areas.first_contact(line, &self.transforms.kinematic_chain);
        let before_area = contact.map(|contact| contact.t - AREA_STAND_OFF / length);

        // Ending exactly on a limit is allowed, so only the margin of the search is taken back.
        let overtravels = slots_in(self.limited_axes).filter_map(|axis| self.overtravel(line, axis));
        let at_limits = overtravels.map(|overtravel| overtravel.t - CROSSING_MARGIN / length);

        let end = at_limits.chain(before_area).min_by(f64::total_cmp)?;
        Some(line.part(0.0, end.max(0.0)))
    }
}
