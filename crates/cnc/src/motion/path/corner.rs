//! The speed at which the path may pass the corner between two moves.
//!
//! At a corner the direction jumps, and with it the speed of each axis. The drive sees only one
//! setpoint for each cycle, so to it the jump is an acceleration that lasts one cycle. That takes a
//! share of the axis's acceleration, which the moves on both sides then go without. So no axis
//! exceeds its limit in any cycle. Where the share would be too large, the path slows down or stops.

use super::dynamics::PathDynamics;

/// The largest share of an axis's acceleration that a corner may take (docs/fidelity.md). The rest
/// is kept for the moves, which could not change their speed without any.
pub(super) const MAX_CORNER_SHARE: f64 = 0.8;

/// The highest override for which corner speeds make room: 200 %. They are worked out once, when a
/// move is queued, and cannot follow the override afterwards.
const OVERRIDE_HEADROOM: f64 = 2.0;

/// A corner is slight if it takes less than this share even at [`OVERRIDE_HEADROOM`]. The moves pay
/// for that room at every override, so only slight corners are given it.
const SLIGHT_CORNER_SHARE: f64 = 0.1;

/// How much more than their average the corners of very short moves can put into one cycle.
///
/// A cycle's acceleration is the second difference of three setpoints. It counts a corner on the
/// middle setpoint in full, and others less, down to nothing on the outer two. With r corners in a
/// cycle's travel, the weights add up to r on average, and for 1 ≤ r ≤ 2 to 3 - 2/r at worst. The
/// ratio of the two peaks at r = 4/3, where it is 9/8, and is lower for all larger r. This is 9/8,
/// rounded up.
const CORNER_BUNCHING: f64 = 1.13;

/// A sharpness below this, in s²/mm, is rounding noise: the two moves are tangent.
const TANGENT_SHARPNESS: f64 = 1e-12;

/// How the path passes from one move to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct CornerPassage {
    /// The highest path speed in the corner.
    pub speed: f64,
    /// The share of their acceleration that the corner leaves to the two moves.
    pub acceleration_left: f64,
}

impl CornerPassage {
    /// The path comes to rest, so the corner takes no acceleration.
    pub const STOP: Self = Self { speed: 0.0, acceleration_left: 1.0 };

    /// The passage from the move `before` to the move `after`.
    ///
    /// At the path speed v, a corner of [`sharpness`] k changes an axis's speed by as much as its
    /// full acceleration does in the time k·v. The share that corners take is that time multiplied
    /// by how many of them come in a second. That is one for each cycle time T, or, if moves of
    /// length L are shorter than a cycle's travel, v / L:
    ///
    /// ```text
    /// share = k·v · max(1/T, v/L)        so        v = min(share·T / k, √(share·L / k))
    /// ```
    pub fn between(before: &PathDynamics, after: &PathDynamics, cycle_time: f64) -> Self {
        let sharpness = sharpness(before, after);
        let highest_speed = highest_speed(before).min(highest_speed(after));
        if sharpness < TANGENT_SHARPNESS {
            return Self { speed: highest_speed, acceleration_left: 1.0 };
        }

        let spacing = before.length.min(after.length) / CORNER_BUNCHING;
        let share_at = |speed: f64| sharpness * speed * (1.0 / cycle_time).max(speed / spacing);
        let limit_of_one_corner = MAX_CORNER_SHARE * cycle_time / sharpness;
        let limit_of_many_corners = (MAX_CORNER_SHARE * spacing / sharpness).sqrt();
        let possible_speed = limit_of_one_corner.min(limit_of_many_corners);
        let programmed_speed = highest_speed.min(before.feed).min(after.feed);

        // Stopping leaves the moves all their acceleration a. From rest to rest they peak at √(a·L)
        // and average half of that, which is quicker than creeping through a sharp corner.
        let acceleration = before.acceleration.min(after.acceleration);
        let peak_between_stops = programmed_speed.min((acceleration * spacing).sqrt());
        if possible_speed < peak_between_stops / 2.0 {
            return Self::STOP;
        }

        let speed_with_headroom = OVERRIDE_HEADROOM * programmed_speed;
        let is_slight = share_at(speed_with_headroom) < SLIGHT_CORNER_SHARE;
        let speed = if is_slight { speed_with_headroom } else { programmed_speed.min(possible_speed) };

        Self { speed, acceleration_left: 1.0 - share_at(speed).min(MAX_CORNER_SHARE) }
    }
}

/// The jump in an axis's travel per mm of path, over its acceleration, for the axis where that is
/// largest. It is in s²/mm.
fn sharpness(before: &PathDynamics, after: &PathDynamics) -> f64 {
    let directions = before.exit_direction.iter().zip(after.entry_direction.iter());
    let accelerations = before.axis_accelerations.iter().zip(after.axis_accelerations.iter());

    let mut sharpness: f64 = 0.0;
    for ((exit, entry), (acceleration_before, acceleration_after)) in directions.zip(accelerations) {
        let acceleration = acceleration_before.min(*acceleration_after);
        sharpness = sharpness.max((exit - entry).abs() / acceleration);
    }
    sharpness
}

/// The highest speed for which a corner of this move is planned.
fn highest_speed(dynamics: &PathDynamics) -> f64 {
    (OVERRIDE_HEADROOM * dynamics.feed).min(dynamics.top_speed).min(dynamics.turning_speed)
}

#[cfg(test)]
mod tests {
    use hlisim_nc::geometry::Axes;

    use super::*;

    const CYCLE_TIME: f64 = 0.001;

    /// A line along X at a feed of 50 mm/s, on which Y moves `slope` mm for each mm. All axes have
    /// 1000 mm/s², so a corner from a slope of 0 has the sharpness `slope` / 1000.
    fn line(length: f64, slope: f64) -> PathDynamics {
        let direction = Axes::from_fn(3, |slot| [1.0, slope, 0.0][slot]);
        PathDynamics {
            length,
            feed: 50.0,
            top_speed: 500.0,
            turning_speed: 1e9,
            acceleration: 1000.0,
            feedhold_deceleration: 1000.0,
            entry_direction: direction,
            exit_direction: direction,
            axis_accelerations: Axes::from_fn(3, |_| 1000.0),
            moved: 0b11,
            target: Axes::zero(3),
        }
    }

    #[track_caller]
    fn assert_passage(length: f64, slope: f64, speed: f64, acceleration_left: f64) {
        let passage = CornerPassage::between(&line(length, 0.0), &line(length, slope), CYCLE_TIME);
        assert!((passage.speed - speed).abs() < 1e-9, "{passage:?}");
        assert!((passage.acceleration_left - acceleration_left).abs() < 1e-9, "{passage:?}");
    }

    #[test]
    fn tangent_moves_and_slight_corners_leave_room_for_twice_the_feed() {
        assert_passage(10.0, 0.0, 100.0, 1.0);
        // At 100 mm/s, Y jumps by 0.05 mm/s. A cycle allows it 1 mm/s.
        assert_passage(10.0, 0.0005, 100.0, 0.95);
    }

    #[test]
    fn a_moderate_corner_is_passed_at_the_feed() {
        // At 50 mm/s, Y jumps by 0.5 mm/s.
        assert_passage(10.0, 0.01, 50.0, 0.5);
    }

    #[test]
    fn a_sharper_corner_is_passed_as_fast_as_its_largest_share_allows() {
        // 0.8 mm/s over 0.02
        assert_passage(10.0, 0.02, 40.0, 0.2);
    }

    #[test]
    fn the_path_stops_where_the_corner_allows_less_than_half_the_feed() {
        // 0.8 mm/s over 0.04 is 20 mm/s.
        assert_passage(10.0, 0.04, 0.0, 1.0);
    }

    #[test]
    fn corners_that_fall_into_one_cycle_add_up() {
        // √(0.8 · 0.01 mm / (2e-5 s²/mm)) = 20 mm/s
        assert_passage(0.0113, 0.02, 20.0, 0.2);
    }

    #[test]
    fn the_bunching_factor_covers_every_spacing() {
        for hundredths in 100..1000 {
            let corners_per_cycle = f64::from(hundredths) / 100.0;
            let weight = |corner: i32| (1.0 - f64::from(corner).abs() / corners_per_cycle).max(0.0);
            let total_weight: f64 = (-10..=10).map(weight).sum();
            assert!(total_weight <= CORNER_BUNCHING * corners_per_cycle);
        }
    }
}
