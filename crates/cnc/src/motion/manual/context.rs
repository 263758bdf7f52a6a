//! What manual motion needs to know of its channel in a cycle, and what can stop it there.

use glam::DMat3;
use hlisim_nc::geometry::Axes;
use hlisim_nc::kinematics::{ActiveTransforms, CoordinateSystem};
use hlisim_nc::monitor::{Areas, ToolPath, Violation};

/// How many axes carry the tool tip through space. They have the first slots of a channel.
pub(super) const MAIN_AXES: usize = 3;

/// What holds manual motion at rest.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    /// A protection area, or the boundary of the workspaces.
    Area(Violation),
    /// A limit on an axis's position, or on its manual offset.
    Limit {
        /// The slot of the axis.
        slot: usize,
        /// Whether the limit is one of the relative offset limits.
        relative: bool,
        /// An offset if the limit is relative, and otherwise a position in axis coordinates.
        limit: f64,
    },
}

/// The channel's state at the start of a cycle of manual motion.
pub struct JogContext<'a> {
    /// The frame and the kinematic transformation that are in force.
    pub transforms: &'a ActiveTransforms,
    /// The position of the tool tip, with the manual offsets so far.
    pub tip: &'a Axes,
    /// The tool tip's position in axis coordinates.
    pub setpoint: &'a Axes,
    /// The control areas, while they are monitored.
    pub areas: Option<&'a mut Areas>,
    /// The cycle time, in s.
    pub cycle_time: f64,
}

impl JogContext<'_> {
    /// Whether a main axis can be moved by more than one jogged coordinate.
    pub(super) fn is_coupled(&self) -> bool {
        self.transforms.jog != DMat3::IDENTITY
            || self.transforms.kinematic_chain.is_nonlinear(CoordinateSystem::Axes)
    }

    /// Where the tool tip is after the jogged coordinates have moved by `distances`.
    pub(super) fn tip_after(&self, distances: &Axes) -> Axes {
        self.tip.plus(1.0, &tip_displacement(&self.transforms.jog, *distances))
    }

    /// Whether a monitored area may lie within `reach` of the tool tip. It errs toward `true`, and
    /// is much quicker than checking a path.
    #[inline]
    pub(super) fn may_reach_area(&mut self, reach: f64) -> bool {
        match &mut self.areas {
            Some(areas) => !areas.is_clear_around(self.tip, &self.transforms.kinematic_chain, reach),
            None => false,
        }
    }

    /// The monitored area that the tool tip violates where it stands.
    pub(super) fn violated_area(&mut self) -> Option<Obstacle> {
        let areas = self.areas.as_mut()?;
        areas.check_point(self.tip, &self.transforms.kinematic_chain).map(Obstacle::Area)
    }

    /// The first monitored area that the tool tip would violate on `path`.
    pub(super) fn area_on(&mut self, path: &impl ToolPath) -> Option<Obstacle> {
        let areas = self.areas.as_mut()?;
        areas.first_contact(path, &self.transforms.kinematic_chain).map(Obstacle::Area)
    }
}

/// Turns distances in the jogged coordinates into a displacement of the tool tip in machine
/// coordinates. `rotation` is that of #CS and #ACS, and acts on the main axes only.
#[inline]
pub(super) fn tip_displacement(rotation: &DMat3, mut distances: Axes) -> Axes {
    distances.set_triple(0, *rotation * distances.triple(0));
    distances
}
