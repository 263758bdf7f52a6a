//! Searches on a function of `0..=1` whose second derivative is bounded. The software limits use
//! them on the position of one axis along a path.
//!
//! If `|f''| <= M`, then over an interval of width `h` the function differs from its chord by at most
//!
//! ```text
//! M · h² / 8
//! ```
//!
//! This is the error of linear interpolation, `f''(ξ) · (t - t0) · (t - t1) / 2`, which is largest in
//! the middle. So two samples give a ceiling for everything between them. The searches drop an
//! interval whose ceiling is too low and halve any other. Unlike sampling at a fixed step, they cannot
//! miss a peak, however narrow. They end because each halving quarters the deviation.

use super::tolerance::CHORD_ERROR;

/// Upper bounds on the magnitude of one coordinate's derivatives by the path parameter `t`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DerivativeBounds {
    /// On `|dx/dt|`. As `t` runs from 0 to 1, this also bounds how far the coordinate travels.
    pub first: f64,
    /// On `|d²x/dt²|`. It is 0 for a line.
    pub second: f64,
}

/// The function's value at one parameter.
#[derive(Clone, Copy)]
struct FunctionSample {
    t: f64,
    value: f64,
}

/// A function, with a bound on the magnitude of its second derivative.
struct BoundedFunction<F> {
    function: F,
    second_derivative: f64,
}

/// The maximum of `function`, to within [`CHORD_ERROR`], if that is above `floor`.
/// `second_derivative` bounds the magnitude of the function's second derivative.
pub fn maximum(function: &impl Fn(f64) -> f64, second_derivative: f64, floor: f64) -> Option<f64> {
    let bounded = BoundedFunction { function, second_derivative };
    let start = bounded.sample(0.0);
    let end = bounded.sample(1.0);

    // Starting from the floor spares the search for a maximum that is of no interest.
    let mut best = floor.max(start.value).max(end.value);
    bounded.refine_maximum(start, end, &mut best);

    (best > floor).then_some(best)
}

/// The parameter at which `function` first rises above `threshold`. Only a peak that passes it by
/// less than [`CHORD_ERROR`] can be missed.
pub fn first_above(function: &impl Fn(f64) -> f64, second_derivative: f64, threshold: f64) -> Option<f64> {
    let above_threshold = BoundedFunction { function: |t| function(t) - threshold, second_derivative };
    above_threshold.first_positive(above_threshold.sample(0.0), above_threshold.sample(1.0))
}

impl<F: Fn(f64) -> f64> BoundedFunction<F> {
    fn sample(&self, t: f64) -> FunctionSample {
        FunctionSample { t, value: (self.function)(t) }
    }

    /// How far the function can lie from its chord between two samples.
    fn chord_deviation(&self, start: FunctionSample, end: FunctionSample) -> f64 {
        self.second_derivative * (end.t - start.t).powi(2) / 8.0
    }

    /// Raises `best` to the maximum between two samples, which `best` already covers.
    fn refine_maximum(&self, start: FunctionSample, end: FunctionSample, best: &mut f64) {
        let ceiling = start.value.max(end.value) + self.chord_deviation(start, end);
        if ceiling > *best + CHORD_ERROR {
            let middle = self.sample((start.t + end.t) / 2.0);
            *best = best.max(middle.value);

            self.refine_maximum(start, middle, best);
            self.refine_maximum(middle, end, best);
        }
    }

    /// The first parameter between two samples at which the function is above 0.
    fn first_positive(&self, start: FunctionSample, end: FunctionSample) -> Option<f64> {
        if start.value > 0.0 {
            return Some(start.t);
        }

        let deviation = self.chord_deviation(start, end);
        let ceiling = start.value.max(end.value) + deviation;
        if ceiling <= 0.0 {
            return None;
        }

        // The chord is now close enough to stand for the function.
        if deviation <= CHORD_ERROR {
            let chord_root = start.t + (end.t - start.t) * start.value / (start.value - end.value);
            return (end.value > 0.0).then_some(chord_root);
        }

        let middle = self.sample((start.t + end.t) / 2.0);
        self.first_positive(start, middle).or_else(|| self.first_positive(middle, end))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// Has its peak of 5 at `t = 0.3`, and a second derivative of -200.
    fn parabola(t: f64) -> f64 {
        5.0 - 100.0 * (t - 0.3) * (t - 0.3)
    }

    #[test]
    fn a_maximum_between_the_ends_is_found() {
        let found = maximum(&parabola, 200.0, 0.0).unwrap();
        assert!((found - 5.0).abs() <= CHORD_ERROR, "{found}");
    }

    #[test]
    fn nothing_is_found_above_the_peak() {
        assert_eq!(maximum(&parabola, 200.0, 5.0001), None);
        assert_eq!(first_above(&parabola, 200.0, 5.0001), None);
    }

    #[test]
    fn a_peak_that_barely_passes_the_threshold_is_found() {
        // 100 · 0.001² = 0.0001, so the function is above the threshold from 0.299 to 0.301.
        let found = first_above(&parabola, 200.0, 4.9999).unwrap();
        assert!((found - 0.299).abs() < 1e-6, "{found}");
    }

    #[test]
    fn the_first_of_several_crossings_is_found_although_the_first_samples_are_all_zero() {
        // Four full waves. The sine reaches 1/2 after a twelfth of the first.
        let rate = 4.0 * TAU;
        let found = first_above(&|t| (rate * t).sin(), rate * rate, 0.5).unwrap();
        assert!((found - 1.0 / 48.0).abs() < 1e-7, "{found}");
    }

    #[test]
    fn a_line_is_solved_from_its_ends() {
        let line = |t| 2.0 + 8.0 * t;

        assert_eq!(maximum(&line, 0.0, 4.0), Some(10.0));
        assert_eq!(first_above(&line, 0.0, 4.0), Some(0.25));
        assert_eq!(first_above(&line, 0.0, 1.0), Some(0.0));
    }
}
