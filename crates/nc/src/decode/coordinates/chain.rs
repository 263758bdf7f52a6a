//! The chain from programmed to machine coordinates.
//!
//! A point passes `#ROTATION`, mirroring and the offsets of its level. Then it passes each `#CS`
//! and each `#ACS` from the innermost on, each followed by the offsets of the level around it.
//! `#MCS ON` suspends all of that but mirroring, and has offsets of its own.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat3, DVec3};

use super::level_offsets::LevelOffsets;
use super::mirroring::Mirroring;
use crate::config::ChannelConfig;
use crate::decode::axis_mask::{AxisMask, has_slot, slots_in};
use crate::geometry::Axes;
use crate::kinematics::Frame;
use crate::message::{MessageValue, NcResult, refuse};

/// The most coordinate systems that are active at once.
const SYSTEM_LIMIT: usize = 10;

/// The command that a coordinate system belongs to. Each is switched and stored separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SystemKind {
    /// `#CS`.
    Machining,
    /// `#ACS`, which adapts to the fixture, and so always lies outside every `#CS`.
    Fixture,
}

impl SystemKind {
    /// The command, for messages.
    pub fn command(self) -> &'static str {
        match self {
            Self::Machining => "#CS",
            Self::Fixture => "#ACS",
        }
    }
}

/// An active `#CS` or `#ACS`.
#[derive(Clone, Debug)]
struct ActiveSystem {
    kind: SystemKind,
    id: u32,
    /// Into the system around it.
    transform: DAffine3,
    offsets: LevelOffsets,
}

/// Whether the tool's length and offsets count under `#MCS ON`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolUnderMcs {
    /// They do not, until a tool is selected.
    AwaitsSelection,
    Counts,
    /// `#MCS ON EX TOOL`: they do not, even after a selection.
    Excluded,
}

/// The state between `#MCS ON` and `#MCS OFF`.
#[derive(Clone, Debug)]
struct Suspension {
    offsets: LevelOffsets,
    tool: ToolUnderMcs,
}

/// The modal G functions that act on the chain, as a cycle's caller had them.
#[derive(Clone, Copy, Debug)]
pub struct FrameModes {
    mirroring: Mirroring,
    /// The level that was the innermost.
    level: ChainLevel,
    group: usize,
    is_group_by_value: bool,
}

/// A level of the chain, each of which has its own offsets.
#[derive(Clone, Copy, Debug)]
enum ChainLevel {
    Base,
    /// An index into the active systems.
    System(usize),
    Suspension,
}

/// The offsets, coordinate systems, mirroring and rotation that are in force.
#[derive(Debug)]
pub struct FrameChain {
    axis_count: usize,
    /// The zero offsets by their groups. What a program writes here outlasts it.
    groups: BTreeMap<usize, Axes>,
    /// The level outside all coordinate systems.
    base: LevelOffsets,
    /// From the outermost to the innermost.
    systems: Vec<ActiveSystem>,
    suspension: Option<Suspension>,
    /// `#ROTATION ON`.
    rotation: Option<DAffine3>,
    mirroring: Mirroring,
}

impl FrameChain {
    pub fn new(config: &ChannelConfig) -> Self {
        let axis_count = config.axes.len();

        Self {
            axis_count,
            groups: config.offsets.groups.clone(),
            base: LevelOffsets::none(axis_count),
            systems: Vec::new(),
            suspension: None,
            rotation: None,
            mirroring: Mirroring::default(),
        }
    }

    /// Drops everything but the zero offsets of `default_group`.
    pub(super) fn start_program(&mut self, default_group: usize) {
        self.end_program();
        self.base = LevelOffsets::none(self.axis_count);
        self.mirroring = Mirroring::default();
        self.select_group(default_group);
    }

    /// Switches off what a `#` command has switched on. Offsets and mirroring last until the next
    /// program starts.
    pub(super) fn end_program(&mut self) {
        self.systems.clear();
        self.suspension = None;
        self.rotation = None;
    }

    /// The offsets of the innermost level, on which G54 and G92 act.
    pub fn offsets(&self) -> &LevelOffsets {
        if let Some(suspension) = &self.suspension {
            &suspension.offsets
        } else if let Some(innermost) = self.systems.last() {
            &innermost.offsets
        } else {
            &self.base
        }
    }

    pub fn offsets_mut(&mut self) -> &mut LevelOffsets {
        if let Some(suspension) = &mut self.suspension {
            &mut suspension.offsets
        } else if let Some(innermost) = self.systems.last_mut() {
            &mut innermost.offsets
        } else {
            &mut self.base
        }
    }

    /// G53 to G59.
    pub fn select_group(&mut self, group: usize) {
        let zero = self.stored_group(group);

        let offsets = self.offsets_mut();
        offsets.group = group;
        offsets.is_group_by_value = false;
        offsets.zero = zero;
    }

    /// G159.
    pub fn select_group_by_value(&mut self, group: usize) {
        self.select_group(group);
        self.offsets_mut().is_group_by_value = true;
    }

    fn stored_group(&self, group: usize) -> Axes {
        self.groups.get(&group).copied().unwrap_or(Axes::zero(self.axis_count))
    }

    /// What [`Self::restore_frame_modes`] needs at the end of a cycle that is called now.
    pub fn frame_modes(&self) -> FrameModes {
        let level = match self.systems.len() {
            _ if self.is_suspended() => ChainLevel::Suspension,
            0 => ChainLevel::Base,
            count => ChainLevel::System(count - 1),
        };

        let LevelOffsets { group, is_group_by_value, .. } = *self.offsets();
        FrameModes { mirroring: self.mirroring, level, group, is_group_by_value }
    }

    /// Undoes a cycle's G20 to G23 and G53 to G59. Its G351 and G159 stay in force.
    pub fn restore_frame_modes(&mut self, caller: FrameModes) {
        if !self.mirroring.is_by_axis_words() {
            self.mirroring = caller.mirroring;
        }

        let zero = self.stored_group(caller.group);
        let offsets = match caller.level {
            ChainLevel::Base => Some(&mut self.base),
            ChainLevel::System(index) => self.systems.get_mut(index).map(|system| &mut system.offsets),
            ChainLevel::Suspension => self.suspension.as_mut().map(|suspension| &mut suspension.offsets),
        };

        // A group that is still selected is not loaded again, or a write to `V.G.NP_AKT` would be lost.
        if let Some(offsets) = offsets
            && offsets.group != caller.group
            && !offsets.is_group_by_value
        {
            offsets.group = caller.group;
            offsets.is_group_by_value = caller.is_group_by_value;
            offsets.zero = zero;
        }
    }

    /// The stored zero offsets of a group.
    pub fn group_mut(&mut self, group: usize) -> &mut Axes {
        self.groups.entry(group).or_insert(Axes::zero(self.axis_count))
    }

    pub fn mirrored(&self) -> AxisMask {
        self.mirroring.axes()
    }

    pub fn mirroring_mut(&mut self) -> &mut Mirroring {
        &mut self.mirroring
    }

    /// Whether `#ROTATION` is on.
    pub fn is_rotated(&self) -> bool {
        self.rotation.is_some()
    }

    pub fn set_rotation(&mut self, rotation: Option<DAffine3>) {
        self.rotation = rotation;
    }

    /// The number of active coordinate systems, also while they are suspended.
    pub fn system_count(&self) -> usize {
        self.systems.len()
    }

    /// The same for one kind.
    pub fn system_count_of(&self, kind: SystemKind) -> usize {
        self.systems.iter().filter(|system| system.kind == kind).count()
    }

    /// Makes a coordinate system the innermost of its kind. It starts without offsets.
    pub fn push_system(&mut self, kind: SystemKind, id: u32, transform: DAffine3) -> NcResult {
        if self.systems.len() == SYSTEM_LIMIT {
            let limit = MessageValue::count(SYSTEM_LIMIT);
            refuse!(CS_STACK_FULL, [limit, limit], "{SYSTEM_LIMIT} coordinate systems are linked already");
        }

        let index = match kind {
            SystemKind::Machining => self.systems.len(),
            SystemKind::Fixture => self.system_count_of(kind),
        };
        let offsets = LevelOffsets::none(self.axis_count);
        self.systems.insert(index, ActiveSystem { kind, id, transform, offsets });
        Ok(())
    }

    /// Switches the innermost coordinate system of a kind off, and returns its ID if there is one.
    pub fn pop_system(&mut self, kind: SystemKind) -> Option<u32> {
        let index = self.systems.iter().rposition(|system| system.kind == kind)?;
        Some(self.systems.remove(index).id)
    }

    /// Whether the coordinate system with this ID is switched on.
    pub fn is_system_active(&self, kind: SystemKind, id: u32) -> bool {
        self.systems.iter().any(|system| system.kind == kind && system.id == id)
    }

    /// Whether `#MCS ON` is in force.
    pub fn is_suspended(&self) -> bool {
        self.suspension.is_some()
    }

    /// `#MCS ON`.
    pub fn suspend(&mut self, tool: ToolUnderMcs) {
        self.suspension = Some(Suspension { offsets: LevelOffsets::none(self.axis_count), tool });
    }

    /// `#MCS OFF`.
    pub fn end_suspension(&mut self) {
        self.suspension = None;
    }

    /// Lets a tool that has just been selected count under `#MCS ON`, unless it is excluded.
    pub(super) fn note_tool_selection(&mut self) {
        if let Some(suspension) = &mut self.suspension
            && suspension.tool == ToolUnderMcs::AwaitsSelection
        {
            suspension.tool = ToolUnderMcs::Counts;
        }
    }

    /// The sum of the offsets of the innermost level.
    pub fn innermost_shift(&self) -> Axes {
        self.shift_of(self.offsets())
    }

    /// The sum of the offsets of all levels in force, as if no coordinate system lay between them.
    pub fn total_shift(&self) -> Axes {
        let zero = Axes::zero(self.axis_count);
        if let Some(suspension) = &self.suspension {
            return zero.plus(1.0, &self.shift_of(&suspension.offsets));
        }

        let mut total = zero.plus(1.0, &self.shift_of(&self.base));
        for system in &self.systems {
            total = total.plus(1.0, &self.shift_of(&system.offsets));
        }
        total
    }

    /// The sum of one level's zero, G92 and measured offsets. That of G92 is negated on the axes
    /// that G351 mirrors.
    fn shift_of(&self, offsets: &LevelOffsets) -> Axes {
        let mut g92 = offsets.g92;
        for slot in slots_in(self.mirroring.g92_axes()) {
            g92[slot] = -g92[slot];
        }

        offsets.zero.plus(1.0, &g92).plus(1.0, &offsets.measured)
    }

    fn translation_of(&self, offsets: &LevelOffsets) -> DAffine3 {
        DAffine3::from_translation(self.shift_of(offsets).main_axes())
    }

    /// The rotation of all coordinate systems together.
    pub fn orientation(&self) -> DMat3 {
        let mut orientation = DMat3::IDENTITY;

        for system in &self.systems {
            orientation *= system.transform.matrix3;
        }
        orientation
    }

    /// The frame of the offsets and coordinate systems, without mirroring and `#ROTATION`.
    ///
    /// `tool_offset` is what the tool adds on the way to the axes. Where the tool does not count
    /// under `#MCS ON`, the frame takes that off again.
    pub fn outer_frame(&self, tool_offset: &Axes) -> Frame {
        let mut shift = self.total_shift();

        if let Some(suspension) = &self.suspension {
            let factor = if suspension.tool == ToolUnderMcs::Counts { 0.0 } else { -1.0 };
            shift = shift.plus(factor, tool_offset);
            return Frame { main: DAffine3::from_translation(shift.main_axes()), mirrored: 0, shift };
        }

        let mut main = self.translation_of(&self.base);
        for system in &self.systems {
            main = main * system.transform * self.translation_of(&system.offsets);
        }
        Frame { main, mirrored: 0, shift }
    }

    /// `outer` with mirroring inside it.
    pub fn with_mirroring(&self, outer: Frame) -> Frame {
        self.nest(outer, DAffine3::IDENTITY)
    }

    /// `outer` with mirroring and `#ROTATION` inside it.
    pub fn with_mirroring_and_rotation(&self, outer: Frame) -> Frame {
        match self.rotation {
            Some(rotation) if !self.is_suspended() => self.nest(outer, rotation),
            _ => self.with_mirroring(outer),
        }
    }

    fn nest(&self, outer: Frame, rotation: DAffine3) -> Frame {
        let signs = [0, 1, 2].map(|slot| if has_slot(self.mirrored(), slot) { -1.0 } else { 1.0 });
        let mirroring = DAffine3::from_scale(DVec3::from_array(signs));

        Frame { main: outer.main * mirroring * rotation, mirrored: self.mirrored(), ..outer }
    }

    /// The frame in which an area's outline is programmed: offsets count, coordinate systems do not.
    pub fn area_frame(&self) -> Frame {
        let shift = self.total_shift();
        let offsets_only = Frame { main: DAffine3::from_translation(shift.main_axes()), mirrored: 0, shift };

        self.with_mirroring_and_rotation(offsets_only)
    }
}
