//! How fast one move may be driven, given the limits of each axis.
//!
//! Let x(s) be the position of an axis at the distance s along the path. If the path has the speed
//! v and the acceleration a, the chain rule gives for the axis:
//!
//! ```text
//! speed = x′·v        acceleration = x′·a + x″·v²
//! ```
//!
//! So the largest x′ and x″ on a move turn each limit of an axis into a limit on v or a, and the
//! axis with the tightest one decides. This is too much work for the cycle: the feeder does it once
//! for each move, and the planner uses the result.

use glam::DVec3;
use hlisim_nc::config::{AccelerationProfile, ChannelConfig};
use hlisim_nc::decode::{AxisMask, Move, MoveTuning, PathTuning};
use hlisim_nc::geometry::{Axes, Curve};
use hlisim_nc::kinematics::{CoordinateSystem, KinematicChain};
use hlisim_nc::prepare::path_length;

/// A path speed that no axis limits, in mm/s. It is finite, so that a ramp can calculate with it.
pub(super) const UNLIMITED_SPEED: f64 = 1e9;

/// A path acceleration that no axis limits, in mm/s².
const UNLIMITED_ACCELERATION: f64 = 1e12;

/// The speed that is left at a weight of 0 %, in mm/s (programming manual, 4.17 and 4.18).
const LEAST_WEIGHTED_SPEED: f64 = 0.001;

/// The tuning of a move whose program has changed nothing.
static NEUTRAL_TUNING: PathTuning = PathTuning::NEUTRAL;

/// On a curve, this share of an axis's acceleration is set aside for turning (x″·v²), and the rest
/// for changing the path speed (x′·a).
const TURNING_SHARE: f64 = 0.5;

/// A derivative up to this, in mm, is rounding noise: the axis stands, or the path is straight.
const NEGLIGIBLE_DERIVATIVE: f64 = 1e-9;

/// The speed inside a rounded corner is sampled at the ends of this many intervals.
const ROUNDED_CORNER_INTERVALS: u32 = 16;

/// Under a kinematic transformation, a move is sampled each time that it has turned this far.
const DEGREES_PER_INTERVAL: f64 = 3.0;

/// The fewest intervals in which a transformed move is sampled.
const MIN_INTERVALS: f64 = 16.0;

/// The most intervals, so that a move of very many turns does not hold the feeder up.
const MAX_INTERVALS: f64 = 100_000.0;

/// A sampled second derivative up to this, in mm, is the noise of the differences.
const SAMPLING_NOISE: f64 = 1e-6;

/// The factor on a sampled second derivative, whose true peak may lie between two samples.
const SAMPLING_RESERVE: f64 = 1.25;

/// The step of the curve's parameter over which the directions at its ends are measured.
const TANGENT_STEP: f64 = 1e-6;

/// The dynamic limits along the path of one move. Speeds are in mm of `length` per second.
#[derive(Clone, Debug)]
pub struct PathDynamics {
    /// The length to which the feed refers. It is 0 for a move that goes nowhere.
    pub length: f64,
    /// The speed at an override of 100 %.
    pub feed: f64,
    /// The highest speed that the axes' top speeds allow.
    pub(super) top_speed: f64,
    /// The highest speed that the axes' accelerations allow on a curve.
    pub(super) turning_speed: f64,
    /// The rate at which the speed may change.
    pub(super) acceleration: f64,
    /// The deceleration at a hard feedhold.
    pub(super) feedhold_deceleration: f64,
    /// x′ of each axis at the start: its travel for one mm of path.
    pub(super) entry_direction: Axes,
    /// x′ of each axis at the end.
    pub(super) exit_direction: Axes,
    /// The acceleration that each axis may have on this move.
    pub(super) axis_accelerations: Axes,
    /// The axes that take part in the move.
    pub moved: AxisMask,
    /// The end of the move, in axis coordinates.
    pub target: Axes,
}

impl PathDynamics {
    /// Works out the limits of `motion`. `shared` are the axes that G201 has released for manual
    /// mode, which leave the path only a part of their dynamics.
    pub fn of(
        motion: &Move,
        config: &ChannelConfig,
        kinematic_chain: &KinematicChain,
        shared: AxisMask,
    ) -> Self {
        let curve = &motion.curve;
        let length = tuning_of(motion)
            .feed_group
            .length_of(curve, config)
            .unwrap_or_else(|| path_length(curve, config));
        let mut derivatives = AxisDerivatives::of_tool_tip(curve);
        if kinematic_chain.is_nonlinear(CoordinateSystem::Axes) {
            derivatives.sample_main_axes(curve, kinematic_chain);
        }

        let zero = Axes::zero(curve.start.len());
        let per_mm = if length > 0.0 { 1.0 / length } else { 0.0 };
        let mut dynamics = Self {
            length,
            feed: if motion.rapid { f64::MAX } else { motion.feed },
            top_speed: UNLIMITED_SPEED,
            turning_speed: UNLIMITED_SPEED,
            acceleration: UNLIMITED_ACCELERATION,
            feedhold_deceleration: UNLIMITED_ACCELERATION,
            entry_direction: zero.plus(per_mm, &derivatives.at_start),
            exit_direction: zero.plus(per_mm, &derivatives.at_end),
            axis_accelerations: zero,
            moved: 0,
            target: kinematic_chain.axes_of_tcp(&curve.end),
        };
        dynamics.apply_axis_limits(motion, config, shared, &derivatives);
        if motion.tuning.is_some() {
            dynamics.apply_path_tuning(motion, config, &derivatives);
        }

        // By default the override scales the speed that the move can reach, if F is more (P-CHAN-00066).
        if !config.override_scales_programmed_feed {
            dynamics.feed = dynamics.feed.min(dynamics.top_speed);
        }
        if curve.blend.is_some() {
            dynamics.feed *= rounded_corner_feed_factor(curve, length);
        }
        dynamics.feed = dynamics.feed.min(UNLIMITED_SPEED);
        dynamics
    }

    /// Lowers each limit of the path to what every moving axis allows.
    fn apply_axis_limits(
        &mut self,
        motion: &Move,
        config: &ChannelConfig,
        shared: AxisMask,
        derivatives: &AxisDerivatives,
    ) {
        let is_curved = derivatives.max_second.iter().any(|&second| second > NEGLIGIBLE_DERIVATIVE);
        let tangential_share = if is_curved { 1.0 - TURNING_SHARE } else { 1.0 };
        let tuning = tuning_of(motion);
        let acceleration_weights = &tuning_of_kind(motion).acceleration;
        let measures_like_rapid = motion.measure.is_some() && !config.measuring.has_feed_dynamics;

        for (slot, channel_axis) in config.axes.iter().enumerate() {
            let axis = &channel_axis.config;
            let is_shared = shared & (1 << slot) != 0;
            let top = if is_shared { axis.manual.g201_path_dynamics } else { axis.max_dynamics };
            let profile = axis.accelerations(tuning.profile.unwrap_or(config.profile));

            // A standing axis needs this too, because it may start or stop at a corner.
            let listed = if motion.rapid { profile.rapid } else { profile.feed };
            // No weight acts on a measuring move that has the acceleration of G00 (P-CHAN-00296).
            let wanted =
                if measures_like_rapid { profile.rapid } else { listed * acceleration_weights[slot] };
            let acceleration = top.acceleration.min(wanted);
            self.axis_accelerations[slot] = acceleration;
            if derivatives.max_first[slot] <= NEGLIGIBLE_DERIVATIVE {
                continue;
            }
            self.moved |= 1 << slot;

            // The curve's parameter runs from 0 to 1, so dividing by the length gives x′ and x″.
            let slope = derivatives.max_first[slot] / self.length;
            let curvature = derivatives.max_second[slot] / (self.length * self.length);

            if motion.rapid {
                self.feed = self.feed.min(weighted_speed(axis.rapid_speed, tuning.rapid_speed[slot]) / slope);
            }
            self.top_speed = self.top_speed.min(weighted_speed(top.speed, tuning.top_speed[slot]) / slope);
            self.turning_speed = self.turning_speed.min((TURNING_SHARE * acceleration / curvature).sqrt());
            self.acceleration = self.acceleration.min(tangential_share * acceleration / slope);

            let deceleration = top.acceleration.min(profile.feedhold * tuning.feedhold_deceleration[slot]);
            self.feedhold_deceleration =
                self.feedhold_deceleration.min(tangential_share * deceleration / slope);
        }
    }

    /// Applies `#OVERRIDE` and `#VECTOR LIMIT`, which act on the path as a whole.
    fn apply_path_tuning(&mut self, motion: &Move, config: &ChannelConfig, derivatives: &AxisDerivatives) {
        let MoveTuning { programmed_override, limits, .. } = tuning_of_kind(motion);
        if !motion.ignores_override {
            self.feed *= programmed_override;
        }

        // DEC only counts in a profile that brakes at a rate of its own. hlisim has one rate for
        // speeding up and braking, so it takes the lower.
        let acceleration = match tuning_of(motion).profile.unwrap_or(config.profile) {
            AccelerationProfile::Step => limits.acceleration,
            AccelerationProfile::Smooth => limits.acceleration.min(limits.deceleration),
        };
        self.acceleration = self.acceleration.min(acceleration);
        self.feedhold_deceleration = self.feedhold_deceleration.min(acceleration);
        self.top_speed = self.top_speed.min(limits.speed);

        // The radial acceleration is x″·v².
        let second_derivative = derivatives.max_second.triple(0).max_element();
        if second_derivative > NEGLIGIBLE_DERIVATIVE {
            let turning_speed = self.length * (limits.radial_acceleration / second_derivative).sqrt();
            self.top_speed = self.top_speed.min(turning_speed);
        }
    }
}

/// What the program has set for `motion`.
#[inline]
fn tuning_of(motion: &Move) -> &PathTuning {
    motion.tuning.as_deref().unwrap_or(&NEUTRAL_TUNING)
}

/// The part of that which differs between feed moves and rapid moves.
#[inline]
fn tuning_of_kind(motion: &Move) -> &MoveTuning {
    let tuning = tuning_of(motion);
    if motion.rapid { &tuning.rapid } else { &tuning.feed }
}

/// An axis's `speed` at a `weight` of G127, G128 or G129.
#[inline]
fn weighted_speed(speed: f64, weight: f64) -> f64 {
    (speed * weight).max(LEAST_WEIGHTED_SPEED.min(speed))
}

/// The factor that keeps the tool tip at or below its feed all through a rounded corner. The planner
/// advances the curve's parameter evenly, but in an uneven corner the tool tip covers more distance
/// for the same advance than it does at the entry, where `length` is measured.
fn rounded_corner_feed_factor(curve: &Curve, length: f64) -> f64 {
    let mut fastest = length;
    for sample in 0..=ROUNDED_CORNER_INTERVALS {
        let parameter = f64::from(sample) / f64::from(ROUNDED_CORNER_INTERVALS);
        fastest = fastest.max(curve.derivative(parameter).triple(0).length());
    }
    length / fastest
}

/// The derivatives of each axis's position by the curve's parameter, which runs from 0 to 1.
struct AxisDerivatives {
    /// An upper bound on the size of the first derivative.
    max_first: Axes,
    /// An upper bound on the size of the second derivative.
    max_second: Axes,
    /// The first derivative at the curve's start.
    at_start: Axes,
    /// The first derivative at the curve's end.
    at_end: Axes,
}

impl AxisDerivatives {
    /// The curve's own derivatives. They are those of the axes if no kinematic transforms the path.
    fn of_tool_tip(curve: &Curve) -> Self {
        let axis_count = curve.start.len();
        Self {
            max_first: Axes::from_fn(axis_count, |slot| curve.derivative_bounds(slot).first),
            max_second: Axes::from_fn(axis_count, |slot| curve.derivative_bounds(slot).second),
            at_start: curve.derivative(0.0),
            at_end: curve.derivative(1.0),
        }
    }

    /// Replaces the derivatives of the three main axes by finite differences of their transformed
    /// positions. A kinematic leaves the other axes as they are programmed.
    fn sample_main_axes(&mut self, curve: &Curve, kinematic_chain: &KinematicChain) {
        // The further the move turns, by the axes after the three main ones or on arcs, the more samples.
        let rotary_degrees: f64 = self.max_first[3..].iter().sum();
        let arc_degrees: f64 = curve.arcs.iter().map(|arc| arc.sweep.to_degrees()).sum();
        let degrees = rotary_degrees + arc_degrees;
        let intervals = (degrees / DEGREES_PER_INTERVAL).clamp(MIN_INTERVALS, MAX_INTERVALS).ceil();
        let position_at = |parameter: f64| kinematic_chain.axes_of_tcp(&curve.point(parameter)).triple(0);

        let mut max_first = DVec3::ZERO;
        let mut max_second = DVec3::ZERO;
        let mut last_position = position_at(0.0);
        let mut last_slope = (position_at(1.0 / intervals) - last_position) * intervals;
        for interval in 1..=intervals as usize {
            let position = position_at(interval as f64 / intervals);
            let slope = (position - last_position) * intervals;
            max_first = max_first.max(slope.abs());
            max_second = max_second.max((slope - last_slope).abs() * intervals);

            last_position = position;
            last_slope = slope;
        }

        // A difference gives the mean slope of its interval. Within the interval, the slope departs
        // from that by no more than the second derivative times the interval's width.
        let max_second =
            max_second.map(|second| if second > SAMPLING_NOISE { SAMPLING_RESERVE * second } else { 0.0 });
        self.max_first.set_triple(0, max_first + max_second / intervals);
        self.max_second.set_triple(0, max_second);

        self.at_start.set_triple(0, (position_at(TANGENT_STEP) - position_at(0.0)) / TANGENT_STEP);
        self.at_end.set_triple(0, (position_at(1.0) - position_at(1.0 - TANGENT_STEP)) / TANGENT_STEP);
    }
}
