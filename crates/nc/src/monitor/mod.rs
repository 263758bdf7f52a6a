//! The monitoring of control areas, software limits and the position window.
//!
//! This module finds violations, and leaves the reaction to its callers. Preparation asks about the
//! [`ToolPath`] of each block before it runs. The cycle asks about the braking path in manual mode,
//! and about the positions that it commands and measures.
//!
//! - [`Areas`] holds a channel's workspaces and protection areas, and tests points and paths.
//! - [`find_overtravel`] tests a path against the software limits of one axis.
//! - [`ActualLimitMonitor`] and [`SettlingTimer`] watch an axis in the position controller.

mod actual_limits;
mod area;
mod areas;
mod clearance;
mod group;
mod limit_side;
mod overtravel;
mod path_search;
mod projection;
mod settling;
mod table;
mod tool_path;
mod violation;

pub use actual_limits::{ActualLimitMonitor, passed_limits};
pub use area::{AREA_LIMIT, Area, AreaCommand, AreaKind, AreaSelection, AreaVolume};
pub use areas::Areas;
pub use group::BlockEnds;
pub use limit_side::{limit_on, outward_sign};
pub use overtravel::{CROSSING_MARGIN, Overtravel, StartBeyondLimit, find_overtravel};
pub use settling::{SettlingCycle, SettlingTimer};
pub use tool_path::ToolPath;
pub use violation::{Violation, ViolationKind};
