//! Searches on a function of `0..=1` whose second derivative is bounded by `bend`.
//!
//! Such a function rises at most `bend * h² / 8` above its chord over a stretch `h`, so the
//! searches cannot step over a peak, however narrow.

use super::CHORD_ERROR;

type Sample = (f64, f64);

/// The function's maximum, if that is above `floor`.
pub fn maximum(f: &impl Fn(f64) -> f64, bend: f64, floor: f64) -> Option<f64> {
    fn refine(f: &impl Fn(f64) -> f64, bend: f64, (t0, f0): Sample, (t1, f1): Sample, best: &mut f64) {
        if f0.max(f1) + bend * (t1 - t0).powi(2) / 8.0 > *best + CHORD_ERROR {
            let middle = ((t0 + t1) / 2.0, f((t0 + t1) / 2.0));
            *best = best.max(middle.1);
            refine(f, bend, (t0, f0), middle, best);
            refine(f, bend, middle, (t1, f1), best);
        }
    }
    let (start, end) = (f(0.0), f(1.0));
    let mut best = floor.max(start).max(end);
    refine(f, bend, (0.0, start), (1.0, end), &mut best);
    (best > floor).then_some(best)
}

/// Where the function first rises above `level`.
pub fn first_above(f: &impl Fn(f64) -> f64, bend: f64, level: f64) -> Option<f64> {
    fn search(f: &impl Fn(f64) -> f64, bend: f64, (t0, f0): Sample, (t1, f1): Sample) -> Option<f64> {
        let slack = bend * (t1 - t0).powi(2) / 8.0;
        if f0 > 0.0 {
            Some(t0)
        } else if f0.max(f1) + slack <= 0.0 {
            None
        } else if slack <= CHORD_ERROR {
            (f1 > 0.0).then(|| t0 + (t1 - t0) * f0 / (f0 - f1))
        } else {
            let middle = ((t0 + t1) / 2.0, f((t0 + t1) / 2.0));
            search(f, bend, (t0, f0), middle).or_else(|| search(f, bend, middle, (t1, f1)))
        }
    }
    let excess = |t| f(t) - level;
    search(&excess, bend, (0.0, excess(0.0)), (1.0, excess(1.0)))
}
