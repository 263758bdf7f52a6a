//! The paths that are solved by equation: lines, and circles parallel to a coordinate plane.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

/// A path in three coordinates, over the parameter `0..=1`.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Line {
        from: DVec3,
        to: DVec3,
    },
    /// `centre + u cos(sweep t) + v sin(sweep t)`, with `0 < sweep <= 2π`.
    Arc {
        centre: DVec3,
        u: DVec3,
        v: DVec3,
        sweep: f64,
    },
}

impl Piece {
    pub fn point(&self, t: f64) -> DVec3 {
        match *self {
            Self::Line { from, to } => from.lerp(to, t),
            Self::Arc { centre, u, v, sweep } => {
                let (sin, cos) = (sweep * t).sin_cos();
                centre + u * cos + v * sin
            }
        }
    }

    /// The same path with its coordinates rearranged.
    pub fn map(&self, f: impl Fn(DVec3) -> DVec3) -> Self {
        match *self {
            Self::Line { from, to } => Self::Line { from: f(from), to: f(to) },
            Self::Arc { centre, u, v, sweep } => Self::Arc { centre: f(centre), u: f(u), v: f(v), sweep },
        }
    }

    /// Opposite corners of a box that holds the path.
    pub fn bounds(&self) -> (DVec3, DVec3) {
        match *self {
            Self::Line { from, to } => (from.min(to), from.max(to)),
            Self::Arc { centre, u, v, sweep } => {
                let reach = (u * u + v * v).map(f64::sqrt);
                let bulge = reach * (sweep * sweep / 8.0);
                let (from, to) = (centre + u, self.point(1.0));
                ((from.min(to) - bulge).max(centre - reach), (from.max(to) + bulge).min(centre + reach))
            }
        }
    }

    /// Reports each parameter at which the path lies `distance` along `normal` from `origin`.
    pub(super) fn cut_plane(&self, origin: DVec3, normal: DVec3, distance: f64, cut: &mut impl FnMut(f64)) {
        match *self {
            Self::Line { from, to } => {
                keep((distance - (from - origin).dot(normal)) / (to - from).dot(normal), cut)
            }
            Self::Arc { centre, u, v, sweep } => {
                let (a, b) = (u.dot(normal), v.dot(normal));
                let cosine = (distance - (centre - origin).dot(normal)) / (a * a + b * b).sqrt();
                if cosine.abs() <= 1.0 {
                    keep_angles(b.atan2(a), cosine.acos(), sweep, cut);
                }
            }
        }
    }

    /// Reports each parameter at which the path lies `radius` from the upright line through `axis`.
    pub(super) fn cut_cylinder(&self, axis: DVec2, radius: f64, cut: &mut impl FnMut(f64)) {
        // The distances along a line at which it meets the circle, through its closest approach.
        let meet = |origin: DVec2, direction: DVec2| {
            let (along, aside) = (direction.dot(axis - origin), direction.perp_dot(axis - origin));
            let half = ((radius - aside) * (radius + aside)).sqrt();
            [along - half, along + half]
        };
        match *self {
            Self::Line { from, to } => {
                let (direction, length) = (to - from).xy().normalize_and_length();
                meet(from.xy(), direction).into_iter().for_each(|distance| keep(distance / length, cut));
            }
            Self::Arc { centre, u, v, sweep } if u.z == 0.0 && v.z == 0.0 => {
                // The half-angle form stays exact when one circle is tiny beside the other.
                let towards = axis - centre.xy();
                let (own, apart) = (u.length(), towards.length());
                let gap = own - apart;
                let sine = ((radius - gap) * (radius + gap) / (4.0 * own * apart)).sqrt();
                if sine <= 1.0 {
                    keep_angles(
                        towards.dot(v.xy()).atan2(towards.dot(u.xy())),
                        2.0 * sine.asin(),
                        sweep,
                        cut,
                    );
                }
            }
            Self::Arc { centre, u, v, .. } => {
                // An upright arc is a line when seen from above.
                let direction = (u * u + v * v).xy().map(f64::sqrt).normalize();
                for distance in meet(centre.xy(), direction) {
                    self.cut_plane(centre, direction.extend(0.0), distance, cut);
                }
            }
        }
    }
}

/// Reports a parameter inside the path. A missed cut arrives as NaN and is dropped too.
fn keep(t: f64, cut: &mut impl FnMut(f64)) {
    if t > 0.0 && t < 1.0 {
        cut(t);
    }
}

fn keep_angles(middle: f64, half: f64, sweep: f64, cut: &mut impl FnMut(f64)) {
    keep((middle - half).rem_euclid(TAU) / sweep, cut);
    keep((middle + half).rem_euclid(TAU) / sweep, cut);
}
