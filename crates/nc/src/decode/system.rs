//! The controller's variables: V.A of the axes, V.G of the channel, and V.E shared with the PLC.

use std::collections::HashSet;

use super::cursor::Cursor;
use super::expression::Value;
use super::variables::{Name, Reference};
use super::words::EXPANSION_LIMIT;
use super::{Action, Decoder, Sink, slots_in};
use crate::config::{LAST_OFFSET_GROUP, Part, Tool, Variable};
use crate::geometry::Axes;
use crate::message::{Outcome, refuse};
use hlisim_hli::symbols::{self, Kind};

/// A V.A or V.G name without its axis, the axis, and the remaining index.
struct Split<'a> {
    name: &'a str,
    axis: Option<usize>,
    index: usize,
}

impl Decoder {
    /// Whether a line reads something that only the machine knows once it has got there.
    #[inline]
    pub(super) fn reads_machine(&self, line: &str) -> bool {
        self.text_reads_machine(line) || !self.macros.is_empty() && self.macro_reads_machine(line)
    }

    fn macro_reads_machine(&self, line: &str) -> bool {
        let (mut open, mut seen) = (vec![line], HashSet::new());
        while let Some(text) = open.pop() {
            for (name, code) in text.split('"').skip(1).filter_map(|name| self.macros.get_key_value(name)) {
                if seen.len() < EXPANSION_LIMIT as usize && seen.insert(name) {
                    if self.text_reads_machine(code) {
                        return true;
                    }
                    open.push(code);
                }
            }
        }
        false
    }

    #[inline]
    fn text_reads_machine(&self, line: &str) -> bool {
        memchr::memchr2_iter(b'V', b'v', line.as_bytes()).any(|at| {
            let mut cursor = Cursor::new(&line[at..]);
            if cursor.eat_text("V.A.ACT_POS") {
                return !in_comment(&line[..at]);
            }
            let name = if cursor.eat_text("V.E.") { cursor.name() } else { return false };
            let mut depth = 0;
            let end = cursor.rest().find(|c: char| {
                depth += i32::from(c == '[') - i32::from(c == ']');
                depth < 0 || (depth == 0 && !c.is_ascii_alphanumeric() && !"._]".contains(c))
            });
            let written = Cursor::new(end.map_or("", |end| &cursor.rest()[end..])).eat_assignment();
            !written && !in_comment(&line[..at]) && self.external(name).is_some_and(any_synchronous)
        })
    }

    fn external(&self, name: &str) -> Option<&Variable> {
        self.config.variables.iter().find(|variable| variable.member.name.eq_ignore_ascii_case(name))
    }

    /// The part that a V.E reference names, with its offset in the segment.
    fn external_part(&self, reference: &Reference) -> Outcome<Part<'_>> {
        let Name::Dotted(b'E', path) = &reference.name else {
            refuse!(VARIABLE_UNKNOWN, "{reference} does not exist")
        };
        let (mut part, mut indices) = (None::<Part<'_>>, reference.indices.iter());
        for step in path.split('.') {
            let name = step.trim_end_matches("[]");
            let next = match &part {
                Some(part) => part.member(name),
                None => self.external(name).map(|variable| {
                    let block = self
                        .interface
                        .layout
                        .variable_block((!variable.global).then(|| self.config.number - 1));
                    Part { offset: block + variable.member.offset, ..variable.whole() }
                }),
            };
            let Some(mut next) = next else {
                refuse!(VARIABLE_UNKNOWN, "{reference} is not in the channel's list of external variables")
            };
            for index in indices.by_ref().take(step.matches("[]").count()) {
                let Some(element) = next.element(*index) else {
                    refuse!(INDEX_RANGE, "{reference} lies outside {}", next.ty.name)
                };
                next = element;
            }
            part = Some(next);
        }
        Ok(part.expect("a path has a first step"))
    }

    pub(super) fn external_dimensions(&self, reference: &Reference) -> Outcome<Vec<usize>> {
        Ok(match &self.external_part(reference)?.ty.kind {
            Kind::Array { dimensions, .. } => vec![dimensions[0].1],
            _ => Vec::new(),
        })
    }

    pub(super) fn system_exists(&mut self, reference: &Reference) -> Outcome<bool> {
        match reference.name {
            Name::Dotted(b'E', _) => Ok(self.external_part(reference).is_ok()),
            _ => self.read_system(reference).map(|_| true),
        }
    }

    fn split<'a>(&self, path: &'a str, reference: &Reference) -> Outcome<Split<'a>> {
        let index = reference.indices.first().copied().unwrap_or(0);
        let by_name =
            path.rsplit_once('.').and_then(|(name, axis)| Some((name, self.config.axis_named(axis)?)));
        let by_index = path.strip_suffix("[]").zip(reference.indices.last().copied());
        match by_name.or(by_index) {
            Some((_, axis)) if axis >= self.config.axes.len() => {
                refuse!(INDEX_RANGE, "{reference} names no axis of the channel")
            }
            Some((name, axis)) => Ok(Split { name, axis: Some(axis), index }),
            None => Ok(Split { name: path, axis: None, index }),
        }
    }

    pub(super) fn read_system(&mut self, reference: &Reference) -> Outcome<Value> {
        let Name::Dotted(class, path) = &reference.name else {
            unreachable!("only dotted names are the system's")
        };
        if *class == b'E' {
            let part = self.external_part(reference)?;
            if !part.variable.rights.readable {
                refuse!(READ_DENIED, "{reference} is write-only");
            }
            let queued = self.queued_writes.get(&part.offset).filter(|_| part.variable.parts.is_empty());
            let stored = symbols::Value::read(part.ty, &self.interface.memory, part.offset);
            return match stored.map(|stored| queued.cloned().unwrap_or(stored)) {
                Some(symbols::Value::Bool(value)) => Ok(value.into()),
                Some(symbols::Value::Int(value)) => Ok(Value::Number(value as f64)),
                Some(symbols::Value::Real(value)) => Ok(Value::Number(value)),
                Some(symbols::Value::Text(text)) => Ok(Value::Text(text)),
                None => refuse!(VARIABLE_UNKNOWN, "{reference} is a {}; name one of its parts", part.ty.name),
            };
        }
        let split = self.split(path, reference)?;
        let value = match (class, split.axis) {
            (b'A', Some(axis)) => self.axis_variable(split.name, axis).map(Value::Number),
            (b'A', None) => {
                refuse!(VARIABLE_UNKNOWN, "{reference} must end in an axis of the channel, or in its index")
            }
            _ => match self.length_cell(&split) {
                Some(length) => Some(Value::Number(*length / self.unit(split.axis.unwrap_or(2)))),
                None => self.channel_variable(&split),
            },
        };
        value.map_or_else(|| refuse!(NOT_MODELLED, "hlisim does not model {reference}"), Ok)
    }

    fn axis_variable(&self, name: &str, axis: usize) -> Option<f64> {
        let (config, coordinates) = (&self.config.axes[axis].config, &self.coordinates);
        let bit = |mask: u32| f64::from(mask >> axis & 1);
        let position = |value: f64| config.modulo.map_or(value, |range| range.wrap(value));
        let length = match name {
            "-SWE" => self.limits[axis].low,
            "+SWE" => self.limits[axis].high,
            "-SWE_MDS" => config.limits.low,
            "+SWE_MDS" => config.limits.high,
            "MENT" => position(coordinates.program[axis]),
            "PROG" => position(coordinates.view.display.in_program(&coordinates.tip)[axis]),
            "ABS" => position(coordinates.with_offsets(&coordinates.axes())[axis]),
            "ACS.ABS" => position(coordinates.axes()[axis]),
            "ACT_POS" => position(coordinates.in_program(&self.feedback.actual)[axis]),
            "REF" => config.home_position,
            "BZP" => coordinates.offsets().g92[axis],
            "MESS" => coordinates.measured.with_offsets[axis],
            "MEAS.ACS.VALUE" => coordinates.measured.axes[axis],
            "MEAS.PCS.VALUE" => coordinates.measured.program[axis],
            "MOFFS" => coordinates.measured.miss[axis],
            "MEIN" => coordinates.offsets().measured[axis],
            "MODULO_VALUE" => config.modulo.map_or(0.0, |range| range.high - range.low),
            "MERF" => return Some(bit(coordinates.measured.triggered)),
            "RERF" => return Some(bit(self.feedback.homed)),
            "MIRROR" => return Some(1.0 - 2.0 * bit(coordinates.mirrored)),
            "MODE" => return Some(config.mode.into()),
            "LOG_AX_NR" => return Some(config.number.into()),
            _ => return None,
        };
        Some(length / self.unit(axis))
    }

    /// The V.G lengths that programs may also write.
    fn length_cell(&mut self, split: &Split<'_>) -> Option<&mut f64> {
        let (count, coordinates) = (self.config.axes.len(), &mut self.coordinates);
        let (of_active, name) = match split.name.split_once('.') {
            Some(("NP[]", "V")) if split.index <= LAST_OFFSET_GROUP => {
                return Some(
                    &mut coordinates.groups.entry(split.index).or_insert(Axes::zero(count))[split.axis?],
                );
            }
            Some(("NP_AKT", "V")) => return Some(&mut coordinates.offsets_mut().zero[split.axis?]),
            Some(("WZ_AKT", name)) => (true, name),
            Some(("WZ[]", name)) => (false, name),
            None if split.name == "WZR" => (true, "R"),
            _ => return None,
        };
        let number = u16::try_from(split.index).ok()?.into();
        let tool = if of_active {
            &mut coordinates.tool
        } else {
            coordinates.tools.entry(number).or_insert(Tool::none(count))
        };
        match (name, split.axis) {
            ("L", None) => Some(&mut tool.length),
            ("R", None) => Some(&mut tool.radius),
            ("V", Some(axis)) => Some(&mut tool.offset[axis]),
            _ => None,
        }
    }

    fn channel_variable(&mut self, split: &Split<'_>) -> Option<Value> {
        let (modes, coordinates) = (&self.modes, &self.coordinates);
        Some(Value::Number(match split.name {
            "BLOCK_NR" => self.origin.block.unwrap_or(0).into(),
            "FEEDRATE" => modes.feed / self.unit(0) / self.config.feed_unit,
            "FEEDRATE_MODE" => 94.0,
            "ACT_PLANE" => modes.plane.into(),
            "T_AKT" => modes.t_number.into(),
            "D_AKT" => coordinates.tool_number.into(),
            "NP_AKT.IDX" => coordinates.offsets().group as f64,
            "CS_COUNT_ACTIVE" => coordinates.links.len() as f64,
            "KIN_ID" => coordinates.kinematics[0].into(),
            "MEAS_TYPE" => modes.measure_type.into(),
            "PROG_LEVEL" => self.levels.len() as f64,
            "CNC_CHANNEL" => self.config.number as f64,
            "ROT_ANGLE" => coordinates.rotation.map_or(0.0, |(angle, _)| angle),
            "PROG_NAME" => return Some(Value::Text(self.origin.program.to_string())),
            "FILE_NAME" => return Some(Value::Text(self.origin.source.file_name().to_owned())),
            "PROG_ABS" => return Some((!modes.incremental).into()),
            "MASS_MM" => return Some(modes.inch.into()),
            "MCS_ACTIVE" => return Some(coordinates.machine.is_some().into()),
            "TRAFO_ACTIVE" => return Some(coordinates.transforming.into()),
            "TRC_ACTIVE" => return Some((modes.side != 0.0).into()),
            "MIRROR_ACTIVE" => return Some((coordinates.mirrored != 0).into()),
            "ROT_ACTIVE" => return Some(coordinates.rotation.is_some().into()),
            "CYCLE_ACTIVE" => return Some(self.levels.iter().any(|level| level.is_cycle()).into()),
            "@P[].VALID" => return Some(self.has_argument(u32::try_from(split.index).ok()?).into()),
            _ => return None,
        }))
    }

    pub(super) fn write_system(
        &mut self,
        reference: &Reference,
        value: Value,
        sink: &mut impl Sink,
    ) -> Outcome {
        let Name::Dotted(class, path) = &reference.name else {
            unreachable!("only dotted names are the system's")
        };
        if *class == b'E' {
            return self.write_external(reference, value, sink);
        }
        let split = self.split(path, reference)?;
        let length = self.checked_length(value.number()?, split.axis.unwrap_or(0))?;
        match self.length_cell(&split).filter(|_| *class == b'G') {
            Some(cell) => *cell = length,
            None => {
                self.read_system(reference)?;
                refuse!(WRITE_DENIED, "{reference} is read-only");
            }
        }
        if split.name.starts_with("NP[]") && split.index == self.coordinates.offsets().group {
            self.coordinates.select_group(split.index);
        }
        self.update_frames(sink)
    }

    fn write_external(&mut self, reference: &Reference, value: Value, sink: &mut impl Sink) -> Outcome {
        let part = self.external_part(reference)?;
        if !part.variable.rights.writable {
            refuse!(WRITE_DENIED, "{reference} is read-only");
        }
        let value = match (value, part.ty.plain()) {
            (Value::Text(text), _) => symbols::Value::Text(text),
            (Value::Number(number), Kind::Real) => symbols::Value::Real(number),
            (Value::Number(number), _) => symbols::Value::Int(number as i128),
        };
        match value.encode(part.ty) {
            Ok(bytes) if part.variable.rights.synchronous => {
                let offset = part.offset;
                self.queued_writes.insert(offset, value);
                self.emit(sink, Action::Write(offset, bytes));
            }
            Ok(bytes) => self.interface.memory.write(part.offset, &bytes),
            Err(cause) => refuse!(VALUE_RANGE, "{reference}: {cause}"),
        }
        Ok(())
    }

    /// Stores the result of the last measuring move for V.A.MESS and its kin.
    pub(super) fn take_measurement(&mut self, probed: Option<&Axes>) {
        let (mask, coordinates) = (std::mem::take(&mut self.measuring), &mut self.coordinates);
        coordinates.measured.triggered &= !mask;
        let Some(probed) = probed else { return };
        let (program, with_offsets) = (coordinates.in_program(probed), coordinates.with_offsets(probed));
        let measured = &mut coordinates.measured;
        measured.triggered |= mask;
        for axis in slots_in(mask) {
            (measured.axes[axis], measured.program[axis]) = (probed[axis], program[axis]);
            (measured.with_offsets[axis], measured.miss[axis]) =
                (with_offsets[axis], program[axis] - coordinates.program[axis]);
        }
    }
}

fn any_synchronous(variable: &Variable) -> bool {
    if variable.parts.is_empty() {
        variable.rights.synchronous
    } else {
        variable.parts.iter().any(any_synchronous)
    }
}

/// Whether a comment is open at the end of `start`.
fn in_comment(start: &str) -> bool {
    let mut depth = 0_u32;
    let mut in_string = false;
    start.bytes().any(|byte| {
        in_string ^= byte == b'"' && depth == 0;
        depth = if in_string {
            0
        } else {
            (depth + u32::from(byte == b'(')).saturating_sub((byte == b')').into())
        };
        byte == b';' && depth == 0 && !in_string
    }) || depth > 0
}
