//! The geometry of paths and control areas. Lengths are in mm, and `t` is a path's parameter, which
//! runs from 0 at its start to 1 at its end.
//!
//! - A [`Curve`] is the path of one block through all [`Axes`] of a channel.
//! - A [`PlanarSegment`] is a line or an arc on three of those axes. Where it meets the surface of a
//!   [`Solid`] is solved by equation.
//! - All other paths are searched by bisection, with a bound on the error: see [`maximum`].
//!
//! Every solid is taken as grown by a margin, normally [`CONTACT`]. A path that only touches the
//! true surface then runs inside the grown one for a stretch of real length, so tangency, shared
//! faces and passing through a vertex need no special cases.

mod arc;
mod axes;
mod bezier;
mod bounded;
mod curve;
mod edge;
mod outline;
mod polygon;
mod segment;
mod solid;
mod tolerance;

pub use arc::CircularArc;
pub(crate) use axes::MAIN_AXIS_COUNT;
pub use axes::{AXIS_LIMIT, Axes};
pub use bounded::{DerivativeBounds, first_above, maximum};
pub use curve::Curve;
pub use outline::{Outline, POINT_LIMIT};
pub use polygon::self_crossing;
pub use segment::PlanarSegment;
pub(crate) use solid::SOLID_LIMIT;
pub use solid::{ChordEnvelope, CutParameters, Solid, Surfaces};
pub use tolerance::{CHORD_ERROR, CONTACT, COORDINATE_LIMIT, ROUNDING_NOISE, rounded};
