//! `#CONTROL AREA`, and the blocks between its BEGIN and END.

use arrayvec::ArrayVec;
use glam::DVec2;

use super::cursor::Cursor;
use super::words::Group;
use super::{Action, AxisMask, Decoder, Sink, slots_in};
use crate::geometry::{Axes, CONTACT, Outline, POINT_LIMIT, Solid, rounded, self_crossing};
use crate::kinematics::CoordinateSystem;
use crate::message::{Datum, Message, Outcome, message, refuse};
use crate::monitor::{Area, AreaCommand, Body, Selection};

/// Stands for "no lid" on the first of two paths.
const UNBOUNDED: f64 = 1e7;

/// The outline on one pair of axes.
struct Trace {
    path: usize,
    axes: [usize; 3],
    /// In machine coordinates.
    points: Vec<DVec2>,
    circle: Option<Outline>,
    /// The offset in force on the third axis.
    shift: f64,
}

pub struct Definition {
    area: Area,
    round: bool,
    excursion: [f64; 2],
    excursion_axis: Option<usize>,
    traces: ArrayVec<Trace, 2>,
    blocks: usize,
    /// The programmed position in the outline's frame.
    position: Axes,
}

fn flat(point: DVec2) -> Datum {
    Datum::Point([point.x, point.y, 0.0])
}

fn shown(point: DVec2) -> String {
    format!("({}, {})", rounded(point.x), rounded(point.y))
}

impl Decoder {
    pub(super) fn control_area(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        let Some(verb) =
            ["BEGIN", "START", "END", "ON", "OFF", "CLEAR"].into_iter().find(|verb| cursor.eat_text(verb))
        else {
            return Err(cursor.unexpected("BEGIN, END, ON, OFF or CLEAR").into());
        };
        let command = match (verb, self.definition.take()) {
            ("END", Some(definition)) => AreaCommand::Define(Box::new(definition.finish()?)),
            ("END", None) => {
                self.warn(sink, message!(AREA_NOT_OPEN, "#CONTROL AREA END has no BEGIN and is ignored"));
                return Ok(());
            }
            ("BEGIN" | "START", Some(open)) => return Err(open.unfinished().into()),
            ("BEGIN" | "START", None) => return self.begin_area(cursor),
            (_, Some(_)) => {
                refuse!(AREA_COMMAND, "#CONTROL AREA {verb} cannot stand inside the definition of an area")
            }
            (_, None) => {
                let mut selection = cursor.eat_words("ALL").then_some(Selection::All);
                self.keywords(cursor, &["ID", "ALL"], |decoder, keyword, cursor| {
                    let chosen = if keyword == "ID" {
                        Selection::One(decoder.area_id(cursor)?)
                    } else {
                        Selection::All
                    };
                    selection.replace(chosen).map_or(Ok(()), |_| {
                        refuse!(AREA_KEYWORD_TWICE, "#CONTROL AREA {verb} takes one ID, or ALL")
                    })
                })?;
                match (verb, selection) {
                    ("OFF", selection) => AreaCommand::Off(selection.unwrap_or(Selection::Latest)),
                    (_, None) if !cursor.is_done() => return Err(cursor.unexpected("[ID=n] or ALL").into()),
                    (_, None) => refuse!(AREA_ID_MISSING, "#CONTROL AREA {verb} needs [ID=n] or ALL"),
                    ("ON", Some(selection)) => AreaCommand::On(selection),
                    (_, Some(selection)) => AreaCommand::Clear(selection),
                }
            }
        };
        if cursor.is_done() {
            self.emit(sink, Action::Area(command));
        }
        Ok(())
    }

    fn area_id(&mut self, cursor: &mut Cursor<'_>) -> Outcome<u32> {
        match self.word_value(cursor)? {
            0.0 => Err(message!(AREA_ID_ZERO, "0 is no valid area ID").values([Datum::Count(0)]).into()),
            id if f64::from(id as u32) == id => Ok(id as u32),
            id => {
                let values = [Datum::Number(id), Datum::Count(1), Datum::Count(u32::MAX)];
                Err(message!(AREA_ID_FORMAT, "an area ID is a whole number from 1, not {id}")
                    .values(values)
                    .into())
            }
        }
    }

    fn begin_area(&mut self, cursor: &mut Cursor<'_>) -> Outcome {
        const KEYWORDS: [&str; 10] = [
            "ID",
            "WORK",
            "PROT",
            "POLY",
            "CIRC",
            "MIN_EXCUR",
            "MAX_EXCUR",
            "EXCUR_AX",
            "EXCUR_AXNR",
            "MONITOR_LVL",
        ];
        let (mut id, mut protection, mut round, mut axis, mut level) = (None, None, None, None, None);
        let mut excursion = [None; 2];
        self.keywords(cursor, &KEYWORDS, |decoder, keyword, cursor| {
            let repeated = match keyword {
                "ID" => id.replace(decoder.area_id(cursor)?).is_some(),
                "WORK" | "PROT" => protection.replace(keyword == "PROT").is_some(),
                "POLY" | "CIRC" => round.replace(keyword == "CIRC").is_some(),
                "MIN_EXCUR" | "MAX_EXCUR" => excursion[usize::from(keyword == "MAX_EXCUR")]
                    .replace(decoder.word_value(cursor)?)
                    .is_some(),
                "MONITOR_LVL" => level.replace(monitor_level(cursor)?).is_some(),
                _ => axis.replace(decoder.axis_argument(keyword, cursor)?).is_some(),
            };
            if repeated {
                refuse!(AREA_KEYWORD_TWICE, "{keyword} repeats or contradicts an earlier keyword")
            } else {
                Ok(())
            }
        })?;
        let Some(id) = id else { refuse!(AREA_ID_MISSING, "#CONTROL AREA BEGIN needs an ID") };
        let Some(protection) = protection else {
            refuse!(AREA_MODE_MISSING, "area {id} must be WORK or PROT")
        };
        let Some(round) = round else { refuse!(AREA_TYPE_MISSING, "area {id} must be POLY or CIRC") };
        if excursion == [None; 2] {
            return Err(message!(AREA_NO_EXCURSION, "area {id} needs MIN_EXCUR or MAX_EXCUR")
                .values([Datum::Position(0.0); 2])
                .into());
        }
        let length = |value: Option<f64>| self.checked_length(value.unwrap_or(0.0), axis.unwrap_or(2));
        let (min, max) = (length(excursion[0])?, length(excursion[1])?);
        if min > max {
            let error =
                message!(AREA_EXCURSION_REVERSED, "area {id} has MIN_EXCUR {min} above MAX_EXCUR {max}");
            return Err(error.area(id).values([min, max].map(Datum::Position)).into());
        }
        self.definition = Some(Definition {
            area: Area {
                id,
                protection,
                level: level.unwrap_or(CoordinateSystem::Machine),
                bodies: ArrayVec::new(),
                active: false,
            },
            round,
            excursion: [min, max],
            excursion_axis: axis,
            traces: ArrayVec::new(),
            blocks: 0,
            position: self.coordinates.outline_frame().in_program(&self.coordinates.tip),
        });
        Ok(())
    }

    /// Refuses the G functions that cannot stand in a definition.
    pub(super) fn check_in_definition(&self, group: Group, function: u32) -> Outcome {
        let Some(definition) = &self.definition else { return Ok(()) };
        let id = definition.area.id;
        if group == Group::Plane && function != self.modes.plane && definition.blocks > 0 {
            return Err(message!(
                AREA_PLANE_CHANGE,
                "G{function} changes the plane inside the outline of area {id}"
            )
            .area(id)
            .into());
        }
        if matches!(group, Group::AxisUse | Group::Cycle) || matches!(function, 41 | 42) {
            return Err(forbidden(function, id));
        }
        Ok(())
    }

    /// A block inside a definition. It moves nothing.
    pub(super) fn outline_block(&mut self) -> Outcome {
        let mut definition = self.definition.take().expect("a definition is open");
        let result = self.extend(&mut definition);
        self.definition = Some(definition);
        result
    }

    fn extend(&self, definition: &mut Definition) -> Outcome {
        let (id, named) = (definition.area.id, self.words.axes);
        let centred = (0..2).any(|path| self.words.of_path(path).centre.iter().any(Option::is_some));
        if self.words.parts.iter().any(|part| part.incremental == Some(true))
            || slots_in(named).any(|axis| self.is_incremental(axis))
        {
            return Err(forbidden(91, id));
        }
        if named == 0 && !centred && self.words.parts[0].radius.is_none() {
            return Ok(());
        }
        if definition.blocks == 0 {
            definition.traces = self.traces(definition)?;
        }
        let in_plane: AxisMask =
            definition.traces.iter().map(|trace| 1 << trace.axes[0] | 1 << trace.axes[1]).sum();
        if let Some((axis, name)) = self.first_of(named & !in_plane) {
            let error = message!(AREA_THIRD_AXIS, "{name} is not in the base plane of area {id}");
            return Err(self.about(error, axis).values([Datum::Count(2)]).into());
        }
        definition.blocks += 1;
        let start = definition.position;
        for axis in slots_in(named) {
            definition.position[axis] = self.checked_length(self.words.values[axis], axis)?;
        }
        let frame = self.coordinates.outline_frame();
        let in_machine = |program: &Axes, [first, second, _]: [usize; 3]| {
            let mut machine = *program;
            frame.place_on_machine(program, &mut machine);
            DVec2::new(machine[first], machine[second])
        };
        for index in 0..definition.traces.len() {
            let (Trace { path, axes, .. }, end) = (&definition.traces[index], &definition.position);
            let (motion, [first, second, _]) = (self.modes.motion[*path], *axes);
            if motion != 0 && self.modes.feed == 0.0 {
                refuse!(FEED_MISSING, "G{motion:02} needs a feed, also in the definition of an area");
            }
            definition.check_block(motion)?;
            let (rim, mut circle) = (in_machine(end, *axes), None);
            if motion >= 2 {
                let (from, to) =
                    (DVec2::new(start[first], start[second]), DVec2::new(end[first], end[second]));
                if from.distance(to) >= CONTACT {
                    let error = message!(
                        CIRCLE_NOT_FULL,
                        "the circle of area {id} starts at {} and ends at {}",
                        shown(from),
                        shown(to)
                    );
                    return Err(error.area(id).values([flat(from), flat(to)]).into());
                }
                let mut centre = *end;
                [centre[first], centre[second]] = self.centre(*path, from, to)?.to_array();
                let centre = in_machine(&centre, *axes);
                circle = Some(Outline::Circle { centre, radius: centre.distance(rim) });
            }
            definition.traces[index].circle = circle;
            definition.traces[index].points.push(rim);
        }
        Ok(())
    }

    /// The planes that the first block of a definition gives.
    fn traces(&self, definition: &Definition) -> Outcome<ArrayVec<Trace, 2>> {
        let (id, named, plane) = (definition.area.id, self.words.axes, self.modes.plane_axes());
        let paths = 1 + usize::from(self.config.two_paths);
        let mut planes: ArrayVec<(usize, [usize; 3]), 2> = ArrayVec::new();
        if named >> (3 * paths) == 0 {
            let used = (0..paths).filter(|path| named >> (3 * path) & 7 != 0 || (named == 0 && *path == 0));
            planes.extend(used.map(|path| (path, plane.map(|axis| axis + 3 * path))));
        } else if definition.round {
            let error = message!(CIRCLE_AXIS, "the circle of area {id} must lie on main axes");
            return Err(error.area(id).values([named, 7].map(Datum::Count)).into());
        } else if let [first, second, ..] = slots_in(named).collect::<Vec<_>>()[..] {
            planes.push((0, [first, second, plane[2]]));
        } else {
            let error = message!(
                AREA_PLANE_INCOMPLETE,
                "the first block of area {id} must name both axes of its base plane"
            );
            return Err(error.area(id).values([Datum::Count(named)]).into());
        }
        let [first, second, third] = &mut planes.last_mut().expect("every branch gives a plane").1;
        *third = definition.excursion_axis.unwrap_or(*third);
        if third == first || third == second {
            let error = message!(
                AREA_EXCURSION_IN_PLANE,
                "{} lies in the base plane of area {id}, and cannot be its third axis",
                self.config.axis_name(*third)
            );
            return Err(error
                .area(id)
                .values([1 << *first | 1 << *second, *third as u32].map(Datum::Count))
                .into());
        }
        let shift = self.coordinates.shift();
        Ok(planes
            .into_iter()
            .map(|(path, axes)| Trace { path, axes, points: Vec::new(), circle: None, shift: shift[axes[2]] })
            .collect())
    }
}

fn forbidden(function: u32, id: u32) -> Box<Message> {
    message!(AREA_G_FUNCTION, "G{function:02} is not allowed in the definition of area {id}")
        .values([Datum::Count(function)])
        .into()
}

fn monitor_level(cursor: &mut Cursor<'_>) -> Outcome<CoordinateSystem> {
    cursor.eat_assignment();
    let quoted = cursor.eat(b'"');
    let levels = [("IMCS", CoordinateSystem::Intermediate), ("MCS", CoordinateSystem::Machine)];
    let (_, level) = levels
        .into_iter()
        .find(|(name, _)| cursor.eat_text(name))
        .ok_or_else(|| cursor.unexpected("IMCS or MCS"))?;
    if quoted { cursor.expect(b'"').map(|()| level) } else { Ok(level) }
}

impl Definition {
    pub fn unfinished(&self) -> Message {
        message!(AREA_STILL_OPEN, "the definition of area {} lacks its #CONTROL AREA END", self.area.id)
    }

    /// Whether block number `self.blocks` may have this motion.
    fn check_block(&self, motion: u32) -> Outcome {
        let (id, count) = (self.area.id, Datum::Count(self.blocks as u32));
        let error = match (self.round, self.blocks, motion >= 2) {
            (false, _, true) => {
                message!(POLYGON_NOT_LINEAR, "the polygon of area {id} takes G00 and G01, not G{motion:02}")
                    .area(id)
                    .values([Datum::Count(motion)])
            }
            (false, blocks, _) if blocks > POINT_LIMIT => {
                let error = message!(
                    POLYGON_TOO_LONG,
                    "the polygon of area {id} has more than {POINT_LIMIT} points, its start included"
                );
                error.area(id).values([Datum::Count(POINT_LIMIT as u32), count])
            }
            (true, 1, true) => {
                message!(CIRCLE_FIRST_BLOCK, "area {id} must start with a linear block to its rim")
                    .area(id)
                    .values([1, motion].map(Datum::Count))
            }
            (true, 2, false) => {
                message!(CIRCLE_SECOND_BLOCK, "the second block of area {id} must be G02 or G03").area(id)
            }
            (true, 3.., _) => self.wrong_block_count(),
            _ => return Ok(()),
        };
        Err(error.into())
    }

    fn wrong_block_count(&self) -> Message {
        let (id, blocks) = (self.area.id, self.blocks as u32);
        message!(CIRCLE_BLOCK_COUNT, "area {id} needs one linear and one circular block, and has {blocks}")
            .area(id)
            .values([Datum::Count(blocks)])
    }

    fn finish(mut self) -> Outcome<Area> {
        let id = self.area.id;
        if self.round && self.blocks != 2 {
            return Err(self.wrong_block_count().into());
        } else if self.blocks < 2 {
            return Err(message!(POLYGON_OPEN, "the polygon of area {id} has no outline").area(id).into());
        }
        let last = self.traces.len() - 1;
        for (index, Trace { axes, points, circle, shift, .. }) in self.traces.into_iter().enumerate() {
            let (start, end) = (points[0], points[points.len() - 1]);
            if start.distance(end) >= CONTACT {
                let error = message!(
                    POLYGON_OPEN,
                    "the polygon of area {id} starts at {} and ends at {}",
                    shown(start),
                    shown(end)
                );
                return Err(error.area(id).values([flat(start), flat(end)]).into());
            }
            if let Some(point) = self_crossing(&points) {
                return Err(message!(POLYGON_CROSSES, "two edges of area {id} cross at {}", shown(point))
                    .area(id)
                    .values([flat(point)])
                    .into());
            }
            let [bottom, top] = if index == last {
                self.excursion.map(|length| length + shift)
            } else {
                [-UNBOUNDED, UNBOUNDED]
            };
            self.area.bodies.push(Body::new(
                axes,
                Solid::new(circle.unwrap_or_else(|| Outline::polygon(&points)), bottom, top),
            ));
        }
        Ok(self.area)
    }
}
