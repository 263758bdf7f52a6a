//! What a program sets for the rest of its run, beside its modes and coordinates: weights and limits
//! of the dynamics, feed axes, single steps and the files of implicit calls.
//!
//! `state.rs` holds all of it. A program starts without any, unless P-CHAN-00347 keeps those of the
//! last. A cycle's return restores none.

pub mod contour;
pub mod feed_group;
pub mod file_names;
pub mod functions;
pub mod hsc;
pub mod path_tuning;
pub mod single_step;
pub mod state;
pub mod vector_limit;
pub mod weights;
