//! Tool radius compensation (G41, G42) on lines and arcs.
//!
//! The tool's centre runs beside the programmed contour, at the distance of its radius. So a line is
//! shifted, and an arc keeps its centre and changes its radius. What needs work is the corners:
//!
//! - At an inner corner the two shifted paths cross, and both end at their intersection.
//! - At an outer corner they leave a gap. That is closed by an arc around the corner (G26), or by
//!   lines (G25).
//!
//! Everything is worked out as offsets from the programmed points, in the plane of compensation.
//! That plane is given by its normal, so the same code serves G17, G18, G19 and rotated systems.
//! The geometry of the approach and of the corners is an assumption (`docs/fidelity.md`).

mod compensator;
mod corner;
mod offset;

pub(super) use compensator::Compensator;
