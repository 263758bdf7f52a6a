//! Whether a closed outline crosses itself, in exact integer arithmetic on the 0.1 µm grid.

use glam::DVec2;

/// The most points of a polygon, counting the first one again as the last.
pub const POINT_LIMIT: usize = 20;

type Grid = [i128; 2];

/// Twice the grid's resolution, so that the middle of an edge is a whole number too.
const SCALE: f64 = 2e4;

fn side(a: Grid, b: Grid, p: Grid) -> i128 {
    (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])
}

fn lies_on(a: Grid, b: Grid, p: Grid) -> bool {
    side(a, b, p) == 0 && a.min(b) <= p && p <= a.max(b)
}

/// A point where the outline crosses itself. Touching, repeated and collinear points are fine.
pub fn self_crossing(points: &[DVec2]) -> Option<DVec2> {
    let mut grid: Vec<Grid> =
        points.iter().map(|p| p.to_array().map(|x| 2 * (x * 1e4).round() as i128)).collect();
    grid.dedup();
    let edges: Vec<(Grid, Grid)> = grid.windows(2).map(|pair| (pair[0], pair[1])).collect();
    let point = |p: Grid| DVec2::new(p[0] as f64, p[1] as f64) / SCALE;
    for (index, &(a, b)) in edges.iter().enumerate() {
        for &(c, d) in &edges[..index] {
            let (from, to) = (side(c, d, a), side(c, d, b));
            if from.signum() * to.signum() < 0 && side(a, b, c).signum() * side(a, b, d).signum() < 0 {
                return Some(point(a).lerp(point(b), from as f64 / (from - to) as f64));
            }
        }
    }
    // Edges may also cross in a vertex. Then parts of the plane are wound in different ways.
    let mut windings = Vec::new();
    for &(a, b) in &edges {
        let mut stops: Vec<Grid> = grid.iter().copied().filter(|&p| lies_on(a, b, p)).collect();
        stops.sort_unstable();
        for pair in stops.windows(2) {
            let middle = [0, 1].map(|i| (pair[0][i] + pair[1][i]) / 2);
            windings.extend([1, -1].map(|nudge| winding(&edges, middle, nudge)));
        }
    }
    if [1, -1].iter().any(|way| windings.iter().all(|winding| [0, *way].contains(winding))) {
        return None;
    }
    let touches = |p: &&Grid| edges.iter().filter(|(a, b)| *b != **p && lies_on(*a, *b, **p)).count() > 1;
    grid.iter().find(touches).or(grid.first()).copied().map(point)
}

/// How often the outline winds around a point just beside `p`: moved by `nudge * (ε, ε²)`.
fn winding(edges: &[(Grid, Grid)], p: Grid, nudge: i128) -> i32 {
    let below = |q: Grid| (q[1] - p[1], -nudge) < (0, 0);
    let crossings = edges.iter().filter(|(a, b)| below(*a) != below(*b)).map(|&(a, b)| {
        let left = (side(a, b, p), (a[1] - b[1]) * nudge) > (0, 0);
        i32::from(below(a) && left) - i32::from(!below(a) && !left)
    });
    crossings.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn crossing(points: &[(f64, f64)]) -> Option<(f64, f64)> {
        let closed: Vec<DVec2> = points.iter().chain(&points[..1]).map(|&p| p.into()).collect();
        self_crossing(&closed).map(Into::into)
    }

    #[test]
    fn a_bow_tie_crosses_in_its_middle_even_if_that_is_a_vertex() {
        assert_eq!(crossing(&[(0., 0.), (4., 4.), (4., 0.), (0., 4.)]), Some((2., 2.)));
        assert_eq!(crossing(&[(0., 0.), (2., 2.), (4., 4.), (4., 0.), (0., 4.)]), Some((2., 2.)));
        assert_eq!(crossing(&[(0., 0.), (2., 2.), (4., 4.), (4., 0.), (2., 2.), (0., 4.)]), Some((2., 2.)));
    }

    #[test]
    fn concave_repeated_collinear_and_touching_points_are_valid_in_both_windings() {
        for outline in [
            vec![(0., 0.), (4., 0.), (4., 4.), (2., 1.), (0., 4.)],
            vec![(0., 0.), (2., 0.), (2., 0.), (4., 0.), (4., 4.), (0., 4.)],
            vec![(0., 0.), (4., 0.), (4., 4.), (2., 0.), (0., 4.)],
        ] {
            assert_eq!(crossing(&outline), None);
            assert_eq!(crossing(&outline.into_iter().rev().collect::<Vec<_>>()), None);
        }
    }
}
