//! Exact tests of points, lines and arcs against prisms and cylinders. Lengths are in mm.
//!
//! Every solid is taken as grown by a margin, normally [`CONTACT`]. A path that only touches the
//! true surface then runs inside the grown one for a stretch of real length, so tangency, shared
//! faces and passing through a vertex need no special cases.

mod axes;
mod bounded;
mod curve;
mod piece;
mod polygon;
mod solid;

pub use axes::{AXIS_LIMIT, Axes};
pub use bounded::{first_above, maximum};
pub use curve::{Curve, Turn};
pub use piece::Piece;
pub use polygon::{POINT_LIMIT, self_crossing};
pub use solid::{Cuts, Outline, Solid};

/// A distance under this is contact: half the resolution of 0.1 µm.
pub const CONTACT: f64 = 5e-5;

/// Subdivided curves are followed to within this.
pub const CHORD_ERROR: f64 = 1e-7;

/// The largest coordinate: what a DINT holds in units of 0.1 µm.
pub const COORDINATE_LIMIT: f64 = 214_748.364_7;

/// A length at the resolution of 0.1 µm, as messages and reports show it.
pub fn rounded(length: f64) -> f64 {
    (length * 1e4).round() / 1e4 + 0.0
}
