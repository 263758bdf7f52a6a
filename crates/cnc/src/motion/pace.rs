//! How fast a move may be driven, given the limits of each axis.

use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::{AxisMask, Move};
use hlisim_nc::geometry::Axes;
use hlisim_nc::kinematics::{CoordinateSystem, Tooling};
use hlisim_nc::prepare::path_length;

/// On a curve, this share of an axis's acceleration turns, and the rest changes the speed.
const TURNING_SHARE: f64 = 0.5;

/// Limits on the motion along a path, in mm of `length`.
#[derive(Clone, Debug)]
pub struct PathDynamics {
    pub length: f64,
    /// The speed at an override of 100 %.
    pub feed: f64,
    /// What the axes' speeds allow, and what their accelerations allow on a curve.
    pub top_speed: f64,
    pub turning_speed: f64,
    pub acceleration: f64,
    pub feedhold: f64,
    /// Each axis's way for one mm of path, at the start and at the end.
    pub entry: Axes,
    pub exit: Axes,
    /// Each axis's acceleration.
    pub allowed: Axes,
    pub moved: AxisMask,
    /// In axis coordinates.
    pub target: Axes,
}

impl PathDynamics {
    /// `shared` are the axes that G201 has released.
    pub fn of(motion: &Move, config: &ChannelConfig, tooling: &Tooling, shared: AxisMask) -> Self {
        let curve = &motion.curve;
        let length = path_length(curve, config);
        let count = curve.start.len();
        let per_mm =
            |slope: &Axes| Axes::zero(count).plus(if length > 0.0 { 1.0 / length } else { 0.0 }, slope);
        let shape = if tooling.bends(CoordinateSystem::Axes) {
            Shape::sampled(motion, tooling)
        } else {
            Shape::exact(motion)
        };
        let curved = shape.bend.iter().any(|&bend| bend > 1e-9);
        let mut pace = Self {
            length,
            feed: if motion.rapid { f64::MAX } else { motion.feed },
            top_speed: 1e9,
            turning_speed: 1e9,
            acceleration: 1e12,
            feedhold: 1e12,
            entry: per_mm(&shape.ends[0]),
            exit: per_mm(&shape.ends[1]),
            allowed: Axes::zero(count),
            moved: 0,
            target: tooling.axes_of_tip(&curve.end),
        };
        for (place, axis) in config.axes.iter().enumerate() {
            let (axis, speed, bend) =
                (&axis.config, shape.speed[place] / length, shape.bend[place] / (length * length));
            let top = if shared >> place & 1 == 1 { axis.manual.path } else { axis.top };
            let own = axis.accelerations[config.profile];
            pace.allowed[place] = top.acceleration.min(if motion.rapid { own.rapid } else { own.feed });
            if shape.speed[place] <= 1e-9 {
                continue;
            }
            let share = if curved { 1.0 - TURNING_SHARE } else { 1.0 };
            pace.moved |= 1 << place;
            pace.feed = if motion.rapid { pace.feed.min(axis.rapid_speed / speed) } else { pace.feed };
            pace.top_speed = pace.top_speed.min(top.speed / speed);
            pace.turning_speed = pace.turning_speed.min((TURNING_SHARE * pace.allowed[place] / bend).sqrt());
            pace.acceleration = pace.acceleration.min(share * pace.allowed[place] / speed);
            pace.feedhold = pace.feedhold.min(share * top.acceleration.min(own.feedhold) / speed);
        }
        if curve.blend.is_some() {
            // Inside an uneven rounded corner, the path can outrun its own parameter.
            let fastest = (0..=16)
                .map(|i| curve.derivative(f64::from(i) / 16.0).triple(0).length())
                .fold(length, f64::max);
            pace.feed *= length / fastest;
        }
        pace.feed = pace.feed.min(1e9);
        pace
    }
}

/// Each axis's largest first and second derivative, and the first at both ends.
struct Shape {
    speed: Axes,
    bend: Axes,
    ends: [Axes; 2],
}

impl Shape {
    fn exact(Move { curve, .. }: &Move) -> Self {
        let count = curve.start.len();
        let (speed, bend) = (
            Axes::from_fn(count, |axis| curve.bounds(axis).0),
            Axes::from_fn(count, |axis| curve.bounds(axis).1),
        );
        Self { speed, bend, ends: [curve.derivative(0.0), curve.derivative(1.0)] }
    }

    /// Under a kinematic transformation: by differences, a few degrees apart, with a reserve.
    fn sampled(motion: &Move, tooling: &Tooling) -> Self {
        let (curve, mut shape) = (&motion.curve, Self::exact(motion));
        let degrees = shape.speed[3..].iter().sum::<f64>()
            + curve.turns.iter().map(|turn| turn.sweep.to_degrees()).sum::<f64>();
        let steps = (degrees / 3.0).clamp(16.0, 100_000.0).ceil();
        let at = |t: f64| tooling.axes_of_tip(&curve.point(t)).triple(0);
        let (mut speed, mut bend) = (glam::DVec3::ZERO, glam::DVec3::ZERO);
        let mut slope = (at(1.0 / steps) - at(0.0)) * steps;
        for step in 1..=steps as usize {
            let next = (at(step as f64 / steps) - at((step - 1) as f64 / steps)) * steps;
            (speed, bend, slope) = (speed.max(next.abs()), bend.max((next - slope).abs() * steps), next);
        }
        let bend = bend.map(|bend| if bend > 1e-6 { 1.25 * bend } else { 0.0 });
        shape.speed.set_triple(0, speed + bend / steps);
        shape.bend.set_triple(0, bend);
        let h = 1e-6;
        shape.ends[0].set_triple(0, (at(h) - at(0.0)) / h);
        shape.ends[1].set_triple(0, (at(1.0) - at(1.0 - h)) / h);
        shape
    }
}
