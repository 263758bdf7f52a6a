//! Control areas, software limits and the position window: their state and their verdicts.

mod areas;
mod course;
mod group;
mod limits;
mod window;

pub use areas::{AREA_LIMIT, Area, AreaCommand, Areas, Body, Selection};
pub use course::Course;
pub use group::{Breach, Violation};
pub use limits::{Excess, limit_excess};
pub use window::{ActualLimits, Settling};
