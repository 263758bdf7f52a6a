//! What `#CONTROL AREA BEGIN` says about an area.

use crate::kinematics::CoordinateSystem;
use crate::monitor::AreaKind;

/// The form of an area's outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineForm {
    /// `POLY`: linear blocks, the last of which returns to the end of the first.
    Polygon,
    /// `CIRC`: a linear block to the rim, then a full circle.
    Circle,
}

/// The keywords of `#CONTROL AREA BEGIN`.
#[derive(Clone, Copy, Debug)]
pub struct AreaHeader {
    pub id: u32,
    pub kind: AreaKind,
    pub form: OutlineForm,
    /// `MONITOR_LVL`.
    pub monitored_in: CoordinateSystem,
    /// `MIN_EXCUR` and `MAX_EXCUR`, before offsets are added.
    pub min_excursion: f64,
    pub max_excursion: f64,
    /// `EXCUR_AX` or `EXCUR_AXNR`. Without it, the third axis is the normal of the active plane.
    pub excursion_slot: Option<usize>,
}
