//! A control area as `#CONTROL AREA BEGIN` defines it, and the commands that act on areas.

use arrayvec::ArrayVec;
use glam::DVec3;

use crate::config::Interval;
use crate::geometry::{SOLID_LIMIT, Solid};
use crate::kinematics::CoordinateSystem;

/// The most areas that a channel stores (120474).
pub const AREA_LIMIT: usize = 20;

// A segment may be cut with all areas at once, and `CutParameters` must have room for those cuts.
const _: () = assert!(SOLID_LIMIT >= AREA_LIMIT);

/// Which side of an area's surface the TCP must stay on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AreaKind {
    /// `WORK`: the TCP must stay inside. It may touch the surface.
    Workspace,
    /// `PROT`: the TCP must stay outside. It may not touch the surface.
    Protection,
}

/// A workspace or a protection area.
#[derive(Clone, Debug)]
pub struct Area {
    /// The `ID` by which commands and messages name it.
    pub id: u32,
    /// Whether it is a workspace or a protection area.
    pub kind: AreaKind,
    /// `MONITOR_LVL`: the coordinate system in which it is monitored, the MCS or the IMCS.
    pub level: CoordinateSystem,
    /// One for each path of the channel.
    pub volumes: ArrayVec<AreaVolume, 2>,
    /// Whether `#CONTROL AREA ON` has switched it on.
    pub active: bool,
}

/// The space that an area takes up on three axes of the channel.
#[derive(Clone, Debug)]
pub struct AreaVolume {
    /// The slots of the outline's two axes, then that of the excursion's axis.
    pub axes: [usize; 3],
    /// The shape, with its coordinates in the order of `axes`.
    pub solid: Solid,
    /// For each of `axes`, its index when they are sorted.
    ranks: [usize; 3],
}

impl AreaVolume {
    /// `axes` are three different slots.
    pub fn new(axes: [usize; 3], solid: Solid) -> Self {
        let ranks = axes.map(|axis| axes.iter().filter(|&&other| other < axis).count());
        Self { axes, solid, ranks }
    }

    /// Its axes in rising order. Volumes for which these are the same are monitored together.
    pub(super) fn sorted_axes(&self) -> [usize; 3] {
        let mut axes = self.axes;
        axes.sort_unstable();
        axes
    }

    /// How far it reaches on each of its sorted axes.
    pub(super) fn extent(&self) -> [Interval; 3] {
        let mut extent = [Interval::ALL; 3];
        for (index, rank) in self.ranks.into_iter().enumerate() {
            extent[rank] = Interval { low: self.solid.low[index], high: self.solid.high[index] };
        }
        extent
    }

    /// Takes a vector from the order of the sorted axes to the order that the solid uses.
    #[inline]
    pub(super) fn in_solid_order(&self, vector: DVec3) -> DVec3 {
        if self.ranks == [0, 1, 2] { vector } else { DVec3::from_array(self.ranks.map(|rank| vector[rank])) }
    }
}

/// Refers to one volume of one stored area.
#[derive(Clone, Copy, Debug)]
pub(super) struct VolumeIndex {
    /// The index among the stored areas.
    pub area: u8,
    /// The index among that area's volumes.
    pub volume: u8,
}

impl VolumeIndex {
    #[inline]
    pub fn look_up(self, areas: &[Area]) -> (&Area, &AreaVolume) {
        let area = &areas[usize::from(self.area)];
        (area, &area.volumes[usize::from(self.volume)])
    }
}

/// The areas that a command applies to.
#[derive(Clone, Copy, Debug)]
pub enum AreaSelection {
    /// The area with this ID.
    One(u32),
    /// `ALL`.
    All,
    /// The area that was switched on last. Only `OFF` without arguments selects this.
    Latest,
}

impl AreaSelection {
    /// Whether `area` is selected. Only the table knows the latest area, so it replaces `Latest` first.
    pub(super) fn covers(self, area: &Area) -> bool {
        match self {
            Self::One(id) => id == area.id,
            Self::All | Self::Latest => true,
        }
    }
}

/// A decoded `#CONTROL AREA` command.
#[derive(Clone, Debug)]
pub enum AreaCommand {
    /// Everything from `BEGIN` to `END`: stores an area, or replaces the one with its ID.
    Define(Box<Area>),
    /// `ON`: starts to monitor areas.
    On(AreaSelection),
    /// `OFF`: stops monitoring areas, and keeps them stored.
    Off(AreaSelection),
    /// `CLEAR`: deletes areas that are not active.
    Clear(AreaSelection),
}
