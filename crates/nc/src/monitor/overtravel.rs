//! Tests the whole of a path against the software limits of one axis (120002, 120003).
//!
//! Testing the target is not enough. An arc bulges beyond its ends, and under a kinematic even a
//! straight path of the TCP is curved for the axes.

use hlisim_hli::segment::command::LimitSide;

use super::limit_side::{limit_on, outward_sign};
use super::tool_path::ToolPath;
use crate::config::Interval;
use crate::geometry::{CONTACT, first_above, maximum};
use crate::kinematics::{CoordinateSystem, KinematicChain};

/// The point where a limit is passed is taken this far beyond it, in mm. Otherwise rounding would put
/// that point at the start of any path that begins on the limit.
pub const CROSSING_MARGIN: f64 = 1e-6;

/// How an axis passes a software limit on a path. Positions are in axis coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Overtravel {
    /// Which limit it passes. If it passes both, this is the one that it passes first.
    pub side: LimitSide,
    /// The position of that limit.
    pub limit: f64,
    /// The farthest position beyond it.
    pub extreme: f64,
    /// The parameter of the path at which the limit is first passed.
    pub t: f64,
}

/// What to make of an axis that already stands beyond a limit when the path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartBeyondLimit {
    /// It may stay there or move back, but not move further out.
    Tolerated,
    /// That is overtravel like any other.
    Reported,
}

/// Whether `axis` leaves `limits` by more than [`CONTACT`] anywhere on the path.
///
/// This runs for each axis of each block. The quick test that settles nearly all of them is inlined,
/// and the search is kept out of line so that it does not slow the caller's loop down.
#[inline(always)]
pub fn find_overtravel(
    path: &impl ToolPath,
    chain: &KinematicChain,
    axis: usize,
    limits: Interval,
    start_beyond: StartBeyondLimit,
) -> Option<Overtravel> {
    // Without a kinematic, the axis differs from the TCP only by the tool's offset. It then stays within
    // an eighth of its second derivative of the range between its two ends: see `geometry::maximum`.
    if !chain.is_nonlinear(CoordinateSystem::Axes) {
        let start = path.start()[axis];
        let end = path.end()[axis];
        let chord_deviation = if path.is_line() { 0.0 } else { path.derivative_bounds(axis).second / 8.0 };

        let tcp_limits = limits.shifted(-chain.offset[axis]);
        if start.min(end) - chord_deviation >= tcp_limits.low
            && start.max(end) + chord_deviation <= tcp_limits.high
        {
            return None;
        }
    }

    search_overtravel(path, chain, axis, limits, start_beyond)
}

/// Searches for the axis's extreme position towards each of the two limits.
#[inline(never)]
fn search_overtravel(
    path: &impl ToolPath,
    chain: &KinematicChain,
    axis: usize,
    limits: Interval,
    start_beyond: StartBeyondLimit,
) -> Option<Overtravel> {
    let position = |t| chain.axes_of_tcp(&path.point(t))[axis];
    let bounds_of = |axis| path.derivative_bounds(axis);
    let second_derivative =
        chain.second_derivative_bound(path.start(), &bounds_of, CoordinateSystem::Axes, axis);
    let allowed = match start_beyond {
        StartBeyondLimit::Tolerated => limits.widened_to(position(0.0)),
        StartBeyondLimit::Reported => limits,
    };

    let mut first: Option<Overtravel> = None;
    for side in [LimitSide::Positive, LimitSide::Negative] {
        let limit = limit_on(limits, side);
        if !limit.is_finite() {
            continue;
        }

        // Counting positions outwards turns the search for a minimum into one for a maximum.
        let sign = outward_sign(side);
        let outward = |t| sign * position(t);
        let threshold = sign * limit_on(allowed, side);
        let Some(farthest) = maximum(&outward, second_derivative, threshold + CONTACT) else {
            continue;
        };

        let t = first_above(&outward, second_derivative, threshold + CROSSING_MARGIN).unwrap_or(1.0);
        if first.is_none_or(|earlier| t < earlier.t) {
            first = Some(Overtravel { side, limit, extreme: sign * farthest, t });
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Axes, Curve};
    use crate::kinematics::{Kinematic, PARAMETER_COUNT};

    const LIMITS: Interval = Interval { low: -50.0, high: 50.0 };

    fn along_x(from: f64, to: f64) -> Curve {
        Curve::line(Axes::of(&[from]), Axes::of(&[to]))
    }

    fn overtravel_of_x(curve: &Curve, start_beyond: StartBeyondLimit) -> Option<Overtravel> {
        find_overtravel(curve, &KinematicChain::identity(3), 0, LIMITS, start_beyond)
    }

    #[track_caller]
    fn assert_overtravel(found: Option<Overtravel>, side: LimitSide, extreme: f64, t: f64) {
        let found = found.expect("overtravel");
        assert_eq!(found.side, side);
        assert!((found.extreme - extreme).abs() < 1e-6 && (found.t - t).abs() < 1e-6, "{found:?}");
    }

    #[test]
    fn a_line_may_end_on_a_limit_but_not_one_unit_beyond() {
        assert!(overtravel_of_x(&along_x(0.0, -50.0), StartBeyondLimit::Reported).is_none());

        let found = overtravel_of_x(&along_x(0.0, -50.0001), StartBeyondLimit::Reported);
        assert_overtravel(found, LimitSide::Negative, -50.0001, 50.0 / 50.0001);
    }

    #[test]
    fn a_circle_that_passes_both_limits_reports_the_one_that_it_reaches_first() {
        // From Y100, X is -100 · sin φ, which is -50 at 30°.
        let circle = Curve::arc_in_xy([0.0, 100.0], [0.0, 0.0], 360.0);
        assert_overtravel(
            overtravel_of_x(&circle, StartBeyondLimit::Reported),
            LimitSide::Negative,
            -100.0,
            1.0 / 12.0,
        );
    }

    #[test]
    fn a_tolerated_axis_may_move_back_but_not_further_out() {
        assert!(overtravel_of_x(&along_x(60.0, 55.0), StartBeyondLimit::Tolerated).is_none());

        let further_out = overtravel_of_x(&along_x(60.0, 70.0), StartBeyondLimit::Tolerated);
        assert_overtravel(further_out, LimitSide::Positive, 70.0, 0.0);

        let back = overtravel_of_x(&along_x(60.0, 55.0), StartBeyondLimit::Reported);
        assert_overtravel(back, LimitSide::Positive, 60.0, 0.0);
    }

    #[test]
    fn tilting_the_head_takes_the_slide_past_a_limit_while_the_tcp_rests() {
        // With a tool of 100 mm the slide is at Z = 100 · cos A, which is above 50 from A-60 to A60.
        let head = Kinematic::new(30, &[0.0; PARAMETER_COUNT]);
        let chain = KinematicChain { steps: [head, None], tool_length: 100.0, offset: Axes::zero(4) };
        let tilt = Curve::line(Axes::of(&[0.0, 0.0, 0.0, -90.0]), Axes::of(&[0.0, 0.0, 0.0, 90.0]));

        let found = find_overtravel(&tilt, &chain, 2, LIMITS, StartBeyondLimit::Reported);
        assert_overtravel(found, LimitSide::Positive, 100.0, 1.0 / 6.0);
    }
}
