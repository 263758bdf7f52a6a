//! The chain from programmed coordinates to the axes, and the position in it.
//!
//! A point passes #ROTATION, mirroring, the offsets of its level, then each coordinate system from
//! the innermost on, each followed by the offsets of the level around it. When the chain changes,
//! the axes stay where they are and the programmed position is worked out anew. So an offset takes
//! effect at each axis's next absolute move.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat3, DVec3};

use super::{AxisMask, slots_in};
use crate::config::{ChannelConfig, Tool};
use crate::geometry::{Axes, Curve};
use crate::kinematics::{Frame, Kinematic, Tooling, View};
use crate::message::{Outcome, refuse};

/// The offsets of one level.
#[derive(Clone, Copy, Debug)]
pub struct Offsets {
    pub group: usize,
    pub zero: Axes,
    pub g92: Axes,
    /// G101.
    pub measured: Axes,
}

impl Offsets {
    pub fn none(axes: usize) -> Self {
        let zero = Axes::zero(axes);
        Self { group: 0, zero, g92: zero, measured: zero }
    }

    /// With G92 negated on the axes in `mirrored`.
    fn total(&self, mirrored: AxisMask) -> Axes {
        let mut g92 = self.g92;
        slots_in(mirrored).for_each(|axis| g92[axis] = -g92[axis]);
        self.zero.plus(1.0, &g92).plus(1.0, &self.measured)
    }
}

/// An active #CS, or #ACS if `fixture`.
#[derive(Clone, Debug)]
pub struct Link {
    pub transform: DAffine3,
    pub fixture: bool,
    pub offsets: Offsets,
}

/// The state between #MCS ON and OFF.
#[derive(Clone, Debug)]
pub struct MachineMode {
    pub offsets: Offsets,
    /// EX TOOL.
    pub holds_tool_back: bool,
    pub tool_counts: bool,
}

/// The result of measuring moves, for the V.A variables.
#[derive(Clone, Debug)]
pub struct Measured {
    pub triggered: AxisMask,
    pub axes: Axes,
    pub program: Axes,
    pub with_offsets: Axes,
    /// The probe's position minus the target.
    pub miss: Axes,
}

#[derive(Debug)]
pub struct Coordinates {
    /// The zero offsets and tools, which programs can change for good.
    pub groups: BTreeMap<usize, Axes>,
    pub tools: BTreeMap<u32, Tool>,
    /// The stored coordinate systems by kind and ID, and the one defined last of each kind.
    pub stored: BTreeMap<(bool, u32), DAffine3>,
    pub last_defined: [Option<DAffine3>; 2],
    base: Offsets,
    /// From the outermost to the innermost.
    pub links: Vec<Link>,
    pub machine: Option<MachineMode>,
    /// The angle of #ROTATION, and what it does.
    pub rotation: Option<(f64, DAffine3)>,
    pub mirrored: AxisMask,
    /// The axes that G351 mirrors. Unlike G21 to G23, it mirrors G92 too.
    pub g92_mirrored: AxisMask,
    pub tool: Tool,
    pub tool_number: u32,
    pub kinematics: [u32; 2],
    pub transforming: bool,
    pub measured: Measured,
    pub frame: Frame,
    pub view: View,
    /// Whether the machine has yet to be told of `view`.
    untold: bool,
    /// The position: of the tool tip in machine coordinates, and as programmed.
    pub tip: Axes,
    pub program: Axes,
}

impl Coordinates {
    pub fn new(config: &ChannelConfig) -> Self {
        let count = config.axes.len();
        let zero = Axes::zero(count);
        Self {
            groups: config.offsets.groups.clone(),
            tools: config.tools.clone(),
            stored: BTreeMap::new(),
            last_defined: [None; 2],
            base: Offsets::none(count),
            links: Vec::new(),
            machine: None,
            rotation: None,
            mirrored: 0,
            g92_mirrored: 0,
            tool: Tool::none(count),
            tool_number: 0,
            kinematics: config.default_kinematics,
            transforming: false,
            measured: Measured { triggered: 0, axes: zero, program: zero, with_offsets: zero, miss: zero },
            frame: Frame::identity(count),
            view: View::plain(count),
            untold: true,
            tip: zero,
            program: zero,
        }
    }

    pub fn start_program(&mut self, config: &ChannelConfig, axes: &Axes) {
        self.end_program();
        (self.base, self.mirrored, self.g92_mirrored) = (Offsets::none(axes.len()), 0, 0);
        (self.tool, self.tool_number, self.untold) = (Tool::none(axes.len()), 0, true);
        self.select_group(config.offsets.default_group);
        self.transforming |= config.trafo_at_start;
        self.move_to_axes(axes);
    }

    pub fn end_program(&mut self) {
        self.links.clear();
        (self.machine, self.rotation) = (None, None);
    }

    pub fn offsets(&self) -> &Offsets {
        self.machine
            .as_ref()
            .map(|mode| &mode.offsets)
            .or(self.links.last().map(|link| &link.offsets))
            .unwrap_or(&self.base)
    }

    pub fn offsets_mut(&mut self) -> &mut Offsets {
        self.machine
            .as_mut()
            .map(|mode| &mut mode.offsets)
            .or(self.links.last_mut().map(|link| &mut link.offsets))
            .unwrap_or(&mut self.base)
    }

    pub fn select_group(&mut self, group: usize) {
        let zero = self.groups.get(&group).copied().unwrap_or(Axes::zero(self.tip.len()));
        let offsets = self.offsets_mut();
        (offsets.group, offsets.zero) = (group, zero);
    }

    pub fn axes(&self) -> Axes {
        self.view.tooling.axes_of_tip(&self.tip)
    }

    pub fn in_program(&self, axes: &Axes) -> Axes {
        self.frame.in_program(&self.view.tooling.tip_of_axes(axes))
    }

    /// A position as V.A.ABS and V.A.MESS give it: in the active coordinate system, with offsets.
    pub fn with_offsets(&self, axes: &Axes) -> Axes {
        let tooling = &self.view.tooling;
        if self.links.is_empty() && tooling.transformed_axes() == 0 {
            return *axes;
        }
        self.view
            .display
            .in_program(&tooling.tip_of_axes(axes))
            .plus(1.0, &self.offsets().total(self.g92_mirrored))
    }

    pub fn move_to_axes(&mut self, axes: &Axes) {
        self.tip = self.view.tooling.tip_of_axes(axes);
        self.program = self.frame.in_program(&self.tip);
    }

    /// Moves the tool tip to the programmed position, and gives `curve` those two ends.
    #[inline]
    pub fn advance(&mut self, curve: &mut Curve) {
        curve.start.assign(&self.tip);
        self.frame.place_on_machine(&self.program, &mut curve.end);
        for (end, tip) in curve.end.iter_mut().zip(self.tip.iter_mut()) {
            // An axis that stays must not creep by rounding noise.
            *end = if (*end - *tip).abs() < 1e-9 { *tip } else { *end };
            *tip = *end;
        }
    }

    fn levels(&self) -> impl Iterator<Item = &Offsets> {
        let normal = [&self.base].into_iter().chain(self.links.iter().map(|link| &link.offsets));
        normal.filter(|_| self.machine.is_none()).chain(self.machine.as_ref().map(|mode| &mode.offsets))
    }

    /// The sum of all offsets, without the coordinate systems between them.
    pub fn shift(&self) -> Axes {
        self.levels()
            .fold(Axes::zero(self.tip.len()), |sum, offsets| sum.plus(1.0, &offsets.total(self.g92_mirrored)))
    }

    /// The frame with #ROTATION and mirroring inside `outer`.
    fn with_aids(&self, outer: Frame, rotates: bool) -> Frame {
        let signs =
            DVec3::from_array([0, 1, 2].map(|axis| if self.mirrored >> axis & 1 == 1 { -1.0 } else { 1.0 }));
        let rotation = self
            .rotation
            .filter(|_| rotates && self.machine.is_none())
            .map_or(DAffine3::IDENTITY, |(_, turn)| turn);
        Frame { main: outer.main * DAffine3::from_scale(signs) * rotation, mirrored: self.mirrored, ..outer }
    }

    /// The frame of an area's outline: offsets count, and coordinate systems do not.
    pub fn outline_frame(&self) -> Frame {
        let shift = self.shift();
        self.with_aids(Frame { main: DAffine3::from_translation(shift.triple(0)), mirrored: 0, shift }, true)
    }

    fn tooling(&self, config: &ChannelConfig, normal: usize) -> Outcome<Tooling> {
        let mut tooling = Tooling { offset: self.tool.offset, ..Tooling::none(self.tip.len()) };
        for step in
            (0..2).filter(|&step| self.transforming && self.machine.is_none() && self.kinematics[step] != 0)
        {
            tooling.steps[step] = Some(self.kinematic(config, step)?);
        }
        if tooling.steps[0].is_some() {
            tooling.length = self.tool.length;
            tooling.offset.set_triple(0, DVec3::ZERO);
            return Ok(tooling);
        }
        if normal < config.axes.len() {
            tooling.offset[normal] += self.tool.length;
        }
        if !self.tool.fixed && self.machine.is_none() {
            let turned =
                self.links.iter().fold(DMat3::IDENTITY, |chain, link| chain * link.transform.matrix3);
            tooling.offset.set_triple(0, turned * tooling.offset.triple(0));
        }
        Ok(tooling)
    }

    fn kinematic(&self, config: &ChannelConfig, step: usize) -> Outcome<Kinematic> {
        let id = self.kinematics[step];
        let Some(listed) = config.kinematics.iter().find(|listed| listed.step == step && listed.id == id)
        else {
            refuse!(KINEMATIC_UNKNOWN, "the channel list has no kinematic {id} for step {step}")
        };
        let values = std::array::from_fn(|k| {
            listed.values[k] + if step == 0 { self.tool.kinematic_values[k] } else { 0.0 }
        });
        match Kinematic::new(listed.kind, &values) {
            None => refuse!(
                NOT_MODELLED,
                "hlisim does not model kinematic type {}; it has {:?}",
                listed.kind,
                crate::kinematics::KINEMATIC_TYPES
            ),
            Some(kinematic) if kinematic.get().axis_count() > config.axes.len() => {
                refuse!(
                    TOO_FEW_AXES,
                    "kinematic type {} needs {} axes",
                    listed.kind,
                    kinematic.get().axis_count()
                )
            }
            Some(kinematic) => Ok(kinematic),
        }
    }

    /// Works the chain out anew. Returns the view if the machine must be told of it.
    pub fn rebuild(&mut self, config: &ChannelConfig, normal: usize) -> Outcome<Option<View>> {
        let tooling = self.tooling(config, normal)?;
        let mut outer = Frame { shift: self.shift(), ..Frame::identity(self.tip.len()) };
        let shifted =
            |offsets: &Offsets| DAffine3::from_translation(offsets.total(self.g92_mirrored).triple(0));
        match &self.machine {
            Some(mode) => {
                outer.shift = outer.shift.plus(if mode.tool_counts { 0.0 } else { -1.0 }, &tooling.offset);
                outer.main = DAffine3::from_translation(outer.shift.triple(0));
            }
            None => {
                outer.main = self
                    .links
                    .iter()
                    .fold(shifted(&self.base), |chain, link| chain * link.transform * shifted(&link.offsets))
            }
        }
        let jog: DMat3 = outer.main.matrix3;
        let display = if config.mirror_display { self.with_aids(outer, false) } else { outer };
        let (frame, view) = (
            self.with_aids(outer, true),
            View { display, jog, local: self.machine.is_none() && !self.links.is_empty(), tooling },
        );
        if tooling != self.view.tooling {
            self.tip = tooling.tip_of_axes(&self.axes());
        }
        let changed = std::mem::take(&mut self.untold) | (view != self.view);
        if changed || frame != self.frame {
            (self.frame, self.view, self.program) = (frame, view, frame.in_program(&self.tip));
        }
        Ok(changed.then_some(view))
    }
}
