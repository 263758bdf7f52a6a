//! One coordinate of a quartic Bézier curve, which is the shape that contouring gives a corner.
//!
//! Two facts about Bézier curves are used here. The derivative of one of degree `n` is `n` times the
//! curve over the differences of its control points. And a curve is a weighted mean of its control
//! points, so it never leaves their range.

use super::bounded::DerivativeBounds;

/// The five control points. The curve runs from the first at `t = 0` to the last at `t = 1`.
#[derive(Clone, Copy)]
pub(super) struct QuarticBezier(pub [f64; 5]);

impl QuarticBezier {
    #[inline]
    pub fn value(self, t: f64) -> f64 {
        de_casteljau(self.0, t)
    }

    #[inline]
    pub fn derivative(self, t: f64) -> f64 {
        4.0 * de_casteljau(differences::<5, 4>(self.0), t)
    }

    /// Bounds that hold for all of `0..=1`.
    #[inline]
    pub fn derivative_bounds(self) -> DerivativeBounds {
        let first_differences = differences::<5, 4>(self.0);
        let largest_first = first_differences.iter().fold(0.0, |largest, step| step.abs().max(largest));

        // The second derivative is 4 · 3 times a quadratic curve. The middle control point of that has
        // the weight 2t(1 - t), which is at most a half. This gives a tighter bound than their range.
        let [start, middle, end] = differences::<4, 3>(first_differences).map(f64::abs);
        let at_ends = start.max(end);
        let largest_second = at_ends.max((at_ends + middle) / 2.0);

        DerivativeBounds { first: 4.0 * largest_first, second: 12.0 * largest_second }
    }
}

/// The `M = N - 1` differences between neighbours.
fn differences<const N: usize, const M: usize>(values: [f64; N]) -> [f64; M] {
    std::array::from_fn(|index| values[index + 1] - values[index])
}

/// Evaluates a Bézier curve by interpolating between neighbouring points until one is left.
fn de_casteljau<const N: usize>(mut points: [f64; N], t: f64) -> f64 {
    for remaining in (1..N).rev() {
        for index in 0..remaining {
            points[index] += t * (points[index + 1] - points[index]);
        }
    }
    points[0]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_control_point_alone_gives_the_fourth_power() {
        let fourth_power = QuarticBezier([0.0, 0.0, 0.0, 0.0, 1.0]);

        assert_eq!(fourth_power.value(0.5), 1.0 / 16.0);
        assert_eq!(fourth_power.derivative(0.5), 4.0 / 8.0);
        assert_eq!(fourth_power.derivative_bounds(), DerivativeBounds { first: 4.0, second: 12.0 });
    }

    #[test]
    fn the_bound_on_the_second_derivative_is_exact_for_a_symmetric_corner() {
        // The second differences are 0, 1 and 0. So the second derivative is 12 · 2t(1 - t), at most 6.
        let corner = QuarticBezier([0.0, 0.0, 0.0, 1.0, 2.0]);
        assert_eq!(corner.derivative_bounds(), DerivativeBounds { first: 4.0, second: 6.0 });
    }
}
