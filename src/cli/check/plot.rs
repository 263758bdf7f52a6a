//! `check --plot`: collects areas, path and violations in bounded memory.

use glam::{DVec2, DVec3};

use super::drawing::Drawing;
use hlisim_nc::decode::{Action, Move, Origin};
use hlisim_nc::message::{Message, id};
use hlisim_nc::monitor::{Area, AreaCommand, Body};

/// The axes across and up each view.
pub const VIEWS: [(&str, [usize; 2]); 2] = [("Top view", [0, 1]), ("Side view", [0, 2])];

/// The kinds of moves, in the order in which they are drawn.
pub const STROKES: [&str; 3] = ["rapid", "feed", "offending"];

/// How many areas are drawn, and how many runs of violations are marked.
const AREA_LIMIT: usize = 200;
const MARK_LIMIT: usize = 300;

/// A violation, and how many blocks in a row after it stay in the same one.
pub struct Mark {
    pub point: DVec3,
    pub text: String,
    pub more: u64,
}

#[derive(Default)]
pub struct Plot {
    /// For each view, each of [`STROKES`].
    pub paths: [[Drawing; 3]; 2],
    /// The ID, whether it is a protection area, and the body.
    pub areas: Vec<(u32, bool, Body)>,
    pub areas_left_out: usize,
    pub marks: Vec<Mark>,
    pub violations: u64,
    pub bounds: Option<(DVec3, DVec3)>,
    /// The line of a violation whose block has yet to be drawn.
    offending_line: Option<u32>,
    /// The ID, area and axis of the last mark, while its run goes on.
    run: Option<(u32, Option<u32>, Option<usize>)>,
}

pub fn seen(point: DVec3, axes: [usize; 2]) -> DVec2 {
    DVec2::new(point[axes[0]], point[axes[1]])
}

/// A point of a body in the order X, Y, Z.
pub fn in_space(body: &Body, own: DVec3) -> DVec3 {
    DVec3::from_array(
        [0, 1, 2].map(|axis| own[body.axes.iter().position(|&known| known == axis).unwrap_or(0)]),
    )
}

impl Plot {
    fn include(&mut self, point: DVec3) {
        self.bounds =
            Some(self.bounds.map_or((point, point), |(low, high)| (low.min(point), high.max(point))));
    }

    pub fn add_move(&mut self, Move { curve, rapid, ends_block, .. }: &Move, origin: &Origin) {
        let offends = self.offending_line == Some(origin.mark.line);
        self.run = self.run.filter(|_| offends);
        self.offending_line = self.offending_line.filter(|_| offends && !ends_block);
        let stroke = if offends { 2 } else { usize::from(!rapid) };
        let angle = curve.turns.first().map_or(if curve.is_line() { 0.0 } else { 0.6 }, |turn| turn.sweep);
        let (steps, mut from) = ((angle * 12.0).ceil().clamp(1.0, 100_000.0), curve.start.triple(0));
        self.include(from);
        for step in 1..=steps as usize {
            let to = curve.point(step as f64 / steps).triple(0);
            self.include(to);
            for (paths, (_, axes)) in self.paths.iter_mut().zip(VIEWS) {
                paths[stroke].add([seen(from, axes), seen(to, axes)]);
            }
            from = to;
        }
    }

    pub fn add_action(&mut self, action: &Action, origin: &Origin) {
        match action {
            Action::Area(AreaCommand::Define(area)) => self.add_area(area),
            Action::Report(message) if !id::is_follow_up(message.id) => self.add_violation(message, origin),
            _ => {}
        }
    }

    fn add_area(&mut self, area: &Area) {
        let on_main_axes = area.bodies.iter().find(|body| body.axes.iter().all(|&axis| axis < 3));
        let Some(body) = on_main_axes.filter(|_| self.areas.len() < AREA_LIMIT) else {
            self.areas_left_out += 1;
            return;
        };
        for corner in [body.solid.low, body.solid.high] {
            // A lid that stands for "none" must not dwarf the picture.
            self.include(in_space(body, corner.with_z(if corner.z.abs() < 1e6 { corner.z } else { 0.0 })));
        }
        self.areas.push((area.id, area.protection, body.clone()));
    }

    fn add_violation(&mut self, message: &Message, origin: &Origin) {
        let Some(spot) = message.spot else { return };
        let likeness = Some((message.id, message.area, message.axis));
        self.violations += 1;
        self.offending_line = Some(origin.mark.line);
        if let Some(mark) = self.marks.last_mut().filter(|_| self.run == likeness) {
            mark.more += 1;
        } else if self.marks.len() < MARK_LIMIT && spot.axes == [0, 1, 2] {
            let (file, line) = (origin.source.file_name(), origin.mark.line);
            let text = format!("{file}:{line}: {}, {}", message.id, message.text);
            self.include(spot.at.into());
            self.marks.push(Mark { point: spot.at.into(), text, more: 0 });
            let crosses = [id::PATH_PROTECTED.id, id::PATH_OUTSIDE.id].contains(&message.id);
            self.run = likeness.filter(|_| !crosses);
        } else {
            self.run = None;
        }
    }
}
