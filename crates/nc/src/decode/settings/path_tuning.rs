//! How a program has changed the speeds and accelerations of its moves. The decoder attaches this to
//! each move, and the path planner applies it.

use super::feed_group::FeedGroup;
use crate::config::AccelerationProfile;
use crate::geometry::AXIS_LIMIT;

/// A factor on one limit of each axis, by its slot. 1 is 100 %.
pub type AxisWeights = [f64; AXIS_LIMIT];

/// The program's changes to the dynamics of the machine's lists.
#[derive(Clone, Debug)]
pub struct PathTuning {
    /// `#SLOPE`. `None` stands for the channel's own profile (P-CHAN-00071).
    pub profile: Option<AccelerationProfile>,
    /// What applies to G01, G02 and G03.
    pub feed: MoveTuning,
    /// What applies to G00.
    pub rapid: MoveTuning,
    /// G127 and G128: on the top speeds (P-AXIS-00212).
    pub top_speed: AxisWeights,
    /// G129: on the rapid speeds (P-AXIS-00209).
    pub rapid_speed: AxisWeights,
    /// G333 and G334: on the decelerations at a feedhold.
    pub feedhold_deceleration: AxisWeights,
    /// `#FGROUP`.
    pub feed_group: FeedGroup,
}

/// What a program sets for feed moves and for rapid moves separately.
#[derive(Clone, Debug)]
pub struct MoveTuning {
    /// `#OVERRIDE`: the factor on the speed.
    pub programmed_override: f64,
    /// G130 and G131, or G230 and G231.
    pub acceleration: AxisWeights,
    /// `#VECTOR LIMIT`.
    pub limits: VectorLimits,
}

/// Limits along the path, in mm and s. One that is switched off is infinite.
#[derive(Clone, Copy, Debug)]
pub struct VectorLimits {
    /// `VEL`.
    pub speed: f64,
    /// `ACC`.
    pub acceleration: f64,
    /// `DEC`.
    pub deceleration: f64,
    /// `RADIAL_ACC`.
    pub radial_acceleration: f64,
}

impl PathTuning {
    /// The state at the start of a program.
    pub const NEUTRAL: Self = Self {
        profile: None,
        feed: MoveTuning::NEUTRAL,
        rapid: MoveTuning::NEUTRAL,
        top_speed: [1.0; AXIS_LIMIT],
        rapid_speed: [1.0; AXIS_LIMIT],
        feedhold_deceleration: [1.0; AXIS_LIMIT],
        feed_group: FeedGroup::CONFIGURED,
    };
}

impl MoveTuning {
    const NEUTRAL: Self = Self {
        programmed_override: 1.0,
        acceleration: [1.0; AXIS_LIMIT],
        limits: VectorLimits {
            speed: f64::INFINITY,
            acceleration: f64::INFINITY,
            deceleration: f64::INFINITY,
            radial_acceleration: f64::INFINITY,
        },
    };
}
