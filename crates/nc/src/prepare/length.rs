//! The length to which a block's feed applies.

use crate::config::ChannelConfig;
use crate::geometry::Curve;

/// The way of the feed axes; with two paths, that of the longer. If none of them moves, the way
/// of the axis that moves farthest. A rounded corner counts as if it kept its speed at entry.
pub fn path_length(curve: &Curve, config: &ChannelConfig) -> f64 {
    let slope = curve.derivative(0.0);
    let fed = match config.two_paths {
        true => slope.triple(0).length().max(slope.triple(3).length()),
        false => slope
            .iter()
            .zip(&config.axes)
            .filter(|(_, axis)| axis.feeds)
            .map(|(way, _)| way * way)
            .sum::<f64>()
            .sqrt(),
    };
    if fed > 1e-9 { fed } else { slope.iter().fold(0.0, |longest, way| way.abs().max(longest)) }
}
