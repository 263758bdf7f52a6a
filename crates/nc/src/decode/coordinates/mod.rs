//! From programmed coordinates to the axes, and the position in each of those.
//!
//! ```text
//! programmed ──chain──► tool tip in machine coordinates ──tools, kinematics──► axes
//! ```
//!
//! When any of the steps changes, the axes stay where they are and the programmed position is
//! worked out anew. So an offset takes effect at each axis's next absolute move.

pub mod chain;
pub mod kinematics;
pub mod left_over;
pub mod level_offsets;
pub mod measured;
pub mod mirroring;
pub mod position;
pub mod shifts;
pub mod state;
pub mod stored_systems;
mod tool_write;
pub mod tools;
