//! Polynomial contouring (G61, G261, `#CONTOUR MODE`).
//!
//! The path would have to slow down almost to a stop at a corner. Contouring cuts a stretch off the
//! blocks on both sides, and joins them by a curve that meets each in its direction.

mod blend;
mod contourer;

pub(super) use contourer::Contourer;
