//! The length of a move as the F word sees it. Contouring and the path planner both measure with it.

use crate::config::ChannelConfig;
use crate::geometry::{Axes, Curve, MAIN_AXIS_COUNT, ROUNDING_NOISE};

/// The distance that the feed axes (P-CHAN-00011) cover. With two paths it is that of the longer path.
/// If none of those axes moves, it is the distance of the axis that moves farthest.
///
/// Lines, arcs and helices have the same derivative length everywhere, and as `t` runs from 0 to 1
/// that is their length. A rounded corner counts as if it kept the derivative of its start.
pub fn path_length(curve: &Curve, config: &ChannelConfig) -> f64 {
    let derivative = curve.derivative(0.0);

    let feed_length = if config.two_paths {
        let first_path = derivative.main_axes();
        let second_path = derivative.triple(MAIN_AXIS_COUNT);
        first_path.length().max(second_path.length())
    } else {
        length_of_feed_axes(&derivative, curve, config)
    };
    if feed_length > ROUNDING_NOISE {
        return feed_length;
    }

    derivative.iter().fold(0.0, |longest, distance| distance.abs().max(longest))
}

/// The Euclidean length of `distances`, counting only the feed axes.
fn length_of_feed_axes(distances: &Axes, curve: &Curve, config: &ChannelConfig) -> f64 {
    // On a curve the main axes trade their speeds, so they can only count all together.
    let is_curved = !curve.arcs.is_empty() || curve.blend.is_some();
    let counts_main_axes =
        is_curved && config.axes.iter().take(MAIN_AXIS_COUNT).any(|axis| axis.is_feed_axis);

    let mut sum_of_squares = 0.0;
    for (slot, (distance, axis)) in distances.iter().zip(&config.axes).enumerate() {
        if axis.is_feed_axis || (counts_main_axes && slot < MAIN_AXIS_COUNT) {
            sum_of_squares += distance * distance;
        }
    }
    sum_of_squares.sqrt()
}
