//! The words and commands that change the chain of coordinates.

use glam::{DAffine3, DVec3};

use super::coordinates::{Link, MachineMode, Offsets};
use super::cursor::Cursor;
use super::expression::{Value, whole};
use super::{Action, Decoder, Sink, slots_in};
use crate::config::Tool;
use crate::geometry::COORDINATE_LIMIT;
use crate::kinematics::rotation;
use crate::message::{Datum, Outcome, message, refuse};

/// The most coordinate systems that are linked, and that are stored.
const LINK_LIMIT: usize = 10;
const STORE_LIMIT: usize = 1000;

impl Decoder {
    pub(super) fn update_frames(&mut self, sink: &mut impl Sink) -> Outcome {
        let before = self.coordinates.view.tooling;
        let Some(view) = self.coordinates.rebuild(&self.config, self.modes.plane_axes()[2])? else {
            return Ok(());
        };
        if self.modes.beside_contour && view.tooling != before {
            refuse!(
                NOT_MODELLED,
                "hlisim does not model a change of tool length or offsets under G41 or G42"
            );
        }
        if let Some(axis) = view.display.shift.iter().position(|shift| shift.abs() > COORDINATE_LIMIT) {
            return Err(self.overflow(axis, view.display.shift[axis]));
        }
        self.emit(sink, Action::View(Box::new(view)));
        Ok(())
    }

    pub(super) fn select_tool(&mut self, number: u32, sink: &mut impl Sink) -> Outcome {
        if number != 0 && self.config.external_tools {
            self.notice(sink, "P-CHAN-00016", "asks the PLC for tools; hlisim takes them from the tool list");
        }
        let coordinates = &mut self.coordinates;
        let listed = if number == 0 {
            Some(Tool::none(self.config.axes.len()))
        } else {
            coordinates.tools.get(&number).copied()
        };
        let Some(tool) = listed else {
            return Err(message!(D_UNKNOWN, "the tool list has no valid record {number}")
                .values([Datum::Count(number)])
                .into());
        };
        let kinematic = if tool.kinematic == 0 { coordinates.kinematics[0] } else { tool.kinematic };
        if kinematic != coordinates.kinematics[0] && coordinates.transforming {
            refuse!(
                KINEMATIC_WHILE_ACTIVE,
                "tool {number} selects kinematic {} under #TRAFO ON",
                tool.kinematic
            );
        }
        (coordinates.tool, coordinates.tool_number, coordinates.kinematics[0]) = (tool, number, kinematic);
        coordinates.machine.iter_mut().for_each(|mode| mode.tool_counts = !mode.holds_tool_back);
        Ok(())
    }

    /// G92, G101, G102 and G351, whose axis words shift or mirror.
    pub(super) fn shift(&mut self, function: u32, sink: &mut impl Sink) -> Outcome {
        let named = self.words.axes;
        if function == 351 && named == 0 {
            refuse!(SYNTAX, "G351 must name its axes, as in G351 X-1");
        }
        for axis in slots_in(if function == 102 && named == 0 { self.all_axes() } else { named }) {
            let (value, name) = (self.words.values[axis], self.config.axis_name(axis));
            let coordinates = &self.coordinates;
            match function {
                92 => {
                    let base = if self.is_incremental(axis) { coordinates.offsets().g92[axis] } else { 0.0 };
                    self.coordinates.offsets_mut().g92[axis] = base + self.checked_length(value, axis)?;
                }
                101 if coordinates.measured.triggered >> axis & 1 == 0 => {
                    refuse!(MEASURE_MISSING, "{name} has no measured value")
                }
                101 => {
                    let offset = value * coordinates.measured.miss[axis];
                    self.coordinates.offsets_mut().measured[axis] =
                        self.checked_length(offset / self.unit(axis), axis)?;
                }
                102 if named != 0 && coordinates.measured.triggered >> axis & 1 == 0 => {
                    refuse!(MEASURE_OFFSET_MISSING, "{name} has no measuring offset")
                }
                102 => self.coordinates.offsets_mut().measured[axis] = 0.0,
                _ if value.abs() != 1.0 => refuse!(VALUE_RANGE, "G351 takes -1 or 1 for {name}, not {value}"),
                _ => {
                    for mask in [&mut self.coordinates.mirrored, &mut self.coordinates.g92_mirrored] {
                        *mask = *mask & !(1 << axis) | u32::from(value < 0.0) << axis;
                    }
                }
            }
        }
        self.update_frames(sink)
    }

    fn check_frames_may_change(&self, command: &str) -> Outcome {
        self.forbid_under_compensation(command)?;
        if self.coordinates.machine.is_some() {
            refuse!(UNDER_MCS, "{command} is not allowed between #MCS ON and #MCS OFF");
        } else if self.config.two_paths {
            refuse!(NOT_MODELLED, "hlisim does not model {command} with two paths");
        } else if self.modes.superimposed != 0 {
            refuse!(NOT_MODELLED, "hlisim does not model {command} under G201");
        }
        Ok(())
    }

    /// `#CS`, or `#ACS` if `fixture`.
    pub(super) fn coordinate_system(
        &mut self,
        fixture: bool,
        cursor: &mut Cursor<'_>,
        sink: &mut impl Sink,
    ) -> Outcome {
        let command = if fixture { "#ACS" } else { "#CS" };
        self.check_frames_may_change(command)?;
        let kind = |link: &Link| link.fixture == fixture;
        if cursor.eat_words("OFF") {
            let (all, links) = (cursor.eat_words("ALL"), &mut self.coordinates.links);
            match links.iter().rposition(kind) {
                _ if all => links.retain(|link| !kind(link)),
                Some(last) => drop(links.remove(last)),
                None => self.warn(sink, message!(CS_NOT_ON, "{command} OFF has no effect")),
            }
            return self.update_frames(sink);
        }
        let selects = cursor.eat_words("ON");
        if !selects && !cursor.eat_words("DEF") || cursor.eat_words("ACT") {
            match cursor.name() {
                "" if !selects && cursor.is_done() => refuse!(CS_SYNTAX, "{command} takes ON, OFF or DEF"),
                form => refuse!(
                    NOT_MODELLED,
                    "hlisim models {command} ON, OFF and DEF with values, not this form ({form})"
                ),
            }
        }
        let mut lists = Vec::new();
        while cursor.eat(b'[') {
            lists.push(self.value_list(cursor)?);
        }
        let (id, values) = match &lists[..] {
            [] => (None, None),
            [id] if id.len() == 1 => (id[0].clone(), None),
            [values] => (None, Some(values)),
            [id, values] if id.len() == 1 => (id[0].clone(), Some(values)),
            _ => refuse!(CS_SYNTAX, "{command} takes [id] and [x, y, z, a, b, c]"),
        };
        let id = id.map(|id| whole(id.number()?, u32::MAX, "the ID")).transpose()?;
        let transform = match (values, id) {
            (Some(values), _) => self.define_system(fixture, id, values)?,
            (None, _) if !selects => refuse!(CS_SYNTAX, "{command} DEF needs [x, y, z, a, b, c]"),
            (None, id) => {
                let coordinates = &self.coordinates;
                let known = id.map_or(coordinates.last_defined[usize::from(fixture)], |id| {
                    coordinates.stored.get(&(fixture, id)).copied()
                });
                known.ok_or_else(|| message!(CS_UNDEFINED, "this {command} is not defined"))?
            }
        };
        if selects {
            let links = &mut self.coordinates.links;
            if links.len() == LINK_LIMIT {
                refuse!(CS_STACK_FULL, "{LINK_LIMIT} coordinate systems are linked already");
            }
            let place = if fixture { links.iter().filter(|link| link.fixture).count() } else { links.len() };
            links.insert(place, Link { transform, fixture, offsets: Offsets::none(self.config.axes.len()) });
        }
        self.update_frames(sink)
    }

    fn define_system(
        &mut self,
        fixture: bool,
        id: Option<u32>,
        values: &[Option<Value>],
    ) -> Outcome<DAffine3> {
        if values.len() > 6 {
            refuse!(
                CS_SYNTAX,
                "a coordinate system takes six values, not {}; a decimal comma splits a value in two",
                values.len()
            );
        }
        let value = |index: usize| values.get(index).cloned().flatten().map_or(Ok(0.0), Value::number);
        let length = |axis| self.checked_length(value(axis)?, axis);
        let angles = [value(3)?, value(4)?, value(5)?];
        if self.config.other_rotation_order && angles != [0.0; 3] {
            refuse!(NOT_MODELLED, "hlisim does not model rotations under P-CHAN-00393 or P-CHAN-00394");
        }
        let turned = rotation(2, angles[2]) * rotation(1, angles[1]) * rotation(0, angles[0]);
        let transform =
            DAffine3::from_mat3_translation(turned, DVec3::new(length(0)?, length(1)?, length(2)?));
        let stored = &self.coordinates.stored;
        if stored.len() >= STORE_LIMIT && id.is_some_and(|id| !stored.contains_key(&(fixture, id))) {
            refuse!(OWN_LIMIT, "more than the limit of {STORE_LIMIT} coordinate systems are stored");
        }
        self.coordinates.stored.extend(id.map(|id| ((fixture, id), transform)));
        self.coordinates.last_defined[usize::from(fixture)] = Some(transform);
        Ok(transform)
    }

    pub(super) fn contour_rotation(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        if self.config.two_paths {
            refuse!(NOT_MODELLED, "hlisim does not model #ROTATION with two paths");
        }
        self.coordinates.rotation = None;
        if self.switch(cursor)? {
            let ([first, second, normal], mut angle, mut centre) =
                (self.modes.plane_axes(), 0.0, DVec3::ZERO);
            self.keywords(cursor, &["ANGLE", "CENTER1", "CENTER2"], |decoder, keyword, cursor| {
                let value = decoder.word_value(cursor)?;
                match keyword {
                    "ANGLE" => angle = value,
                    "CENTER1" => centre[first] = decoder.checked_length(value, first)?,
                    _ => centre[second] = decoder.checked_length(value, second)?,
                }
                Ok(())
            })?;
            let turned = rotation(normal, angle);
            self.coordinates.rotation =
                Some((angle, DAffine3::from_mat3_translation(turned, centre - turned * centre)));
        }
        self.update_frames(sink)
    }

    pub(super) fn machine_coordinates(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        self.forbid_under_compensation("#MCS")?;
        let (on, holds_tool_back) = (self.switch(cursor)?, cursor.eat_words("EX TOOL"));
        match (on, self.coordinates.machine.is_some()) {
            (true, true) => self.warn(sink, message!(MCS_ALREADY_ON, "#MCS ON has no effect")),
            (false, false) => self.warn(sink, message!(MCS_NOT_ON, "#MCS OFF has no effect")),
            _ => {
                let offsets = Offsets::none(self.config.axes.len());
                self.coordinates.machine =
                    on.then_some(MachineMode { offsets, holds_tool_back, tool_counts: false });
            }
        }
        self.update_frames(sink)
    }

    /// `#KIN ID`, `#KIN ID [a]` or `#KIN ID [a, b]`.
    pub(super) fn select_kinematics(&mut self, cursor: &mut Cursor<'_>) -> Outcome {
        if self.coordinates.transforming {
            refuse!(KINEMATIC_WHILE_ACTIVE, "#KIN ID is not allowed under #TRAFO ON");
        }
        let (defaults, mut ids) = (self.config.default_kinematics, [0; 2]);
        if !cursor.eat(b'[') {
            self.coordinates.kinematics = defaults;
            return Ok(());
        }
        for step in 0..2 {
            ids[step] = match () {
                () if cursor.eat_words("NONE") => 0,
                () if cursor.eat_words("DEFAULT") => defaults[step],
                () => whole(self.number(cursor)?, u16::MAX.into(), "#KIN ID")?,
            };
            if ids[step] != 0
                && !self.config.kinematics.iter().any(|listed| listed.step == step && listed.id == ids[step])
            {
                refuse!(KINEMATIC_UNKNOWN, "the channel list has no kinematic {} for step {step}", ids[step]);
            }
            if step == 1 || !cursor.eat(b',') {
                break;
            }
        }
        self.coordinates.kinematics = ids;
        cursor.expect(b']')
    }

    /// `#TRAFO ON`, `#TRAFO OFF`, or `#TRAFO [a, b]`, which selects and switches on.
    pub(super) fn transformation(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        self.check_frames_may_change("#TRAFO")?;
        let on = if cursor.peek() == b'[' {
            self.coordinates.transforming = false;
            self.select_kinematics(cursor)?;
            self.coordinates.kinematics != [0; 2]
        } else {
            self.switch(cursor)?
        };
        if on && self.coordinates.kinematics == [0; 2] {
            refuse!(KINEMATIC_UNKNOWN, "#TRAFO ON needs a kinematic; select one with #KIN ID");
        }
        self.coordinates.transforming = on;
        self.update_frames(sink).inspect_err(|_| self.coordinates.transforming = false)
    }
}
