//! What a plot shows, collected block by block while the programs are checked. Lengths are in mm.

use glam::DVec3;
use hlisim_nc::decode::{Action, Move, Origin};
use hlisim_nc::geometry::Curve;
use hlisim_nc::message::{Message, id};
use hlisim_nc::monitor::{Area, AreaCommand, AreaKind, AreaVolume};

use super::drawing::Drawing;
use super::projection::{PLOTTED_SLOTS, Projection, volume_to_xyz};

/// The most areas and marks that are drawn. Further ones are only counted.
const AREA_LIMIT: usize = 200;
const MARK_LIMIT: usize = 300;

/// An arc is drawn as chords of a little under 5° each, but never as more than `CHORD_LIMIT`.
const CHORDS_PER_RADIAN: f64 = 12.0;
const CHORD_LIMIT: f64 = 100_000.0;

/// A curve that is neither a line nor an arc is divided like an arc of this many radians: into 8 chords.
const OTHER_CURVE_SWEEP: f64 = 0.6;

/// An area whose top or bottom lies this far out, in mm, is taken to be open at that end.
const OPEN_END_DISTANCE: f64 = 1e6;

/// How a move is drawn.
#[derive(Clone, Copy)]
enum MoveStyle {
    Rapid,
    Feed,
    /// The move belongs to a block with a violation.
    Offending,
}

/// The path as one view shows it, with a drawing for each style of line.
pub struct ProjectedPath {
    /// The view that it belongs to.
    pub projection: Projection,
    /// The moves at rapid traverse.
    pub rapid: Drawing,
    /// The moves at the programmed feed.
    pub feed: Drawing,
    /// The moves of blocks with a violation, of either kind.
    pub offending: Drawing,
}

impl ProjectedPath {
    fn new(projection: Projection) -> Self {
        Self {
            projection,
            rapid: Drawing::default(),
            feed: Drawing::default(),
            offending: Drawing::default(),
        }
    }

    fn add_chord(&mut self, from: DVec3, to: DVec3, style: MoveStyle) {
        let drawing = match style {
            MoveStyle::Rapid => &mut self.rapid,
            MoveStyle::Feed => &mut self.feed,
            MoveStyle::Offending => &mut self.offending,
        };
        drawing.add_line(self.projection.project(from), self.projection.project(to));
    }
}

/// A workspace or protection area that lies on the plotted axes.
pub struct PlottedArea {
    /// The ID that the NC program gave it.
    pub id: u32,
    /// Whether it is a protection area, and not a workspace.
    pub is_protection: bool,
    /// Its shape.
    pub volume: AreaVolume,
}

/// The point of a violation.
pub struct ViolationMark {
    /// X, Y and Z.
    pub point: DVec3,
    /// The file, the line and the message.
    pub text: String,
    /// How many blocks in a row after this one have the same violation. They get no mark of their own.
    pub repeats: u64,
}

/// What two violations must share to have one mark.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ViolationKey {
    id: u32,
    area: Option<u32>,
    axis: Option<usize>,
}

/// The smallest box around some points.
#[derive(Clone, Copy)]
pub struct BoundingBox {
    /// The lowest X, Y and Z.
    pub low: DVec3,
    /// The highest X, Y and Z.
    pub high: DVec3,
}

/// All that a plot shows.
pub struct Plot {
    paths: [ProjectedPath; 2],
    areas: Vec<PlottedArea>,
    areas_left_out: u64,
    marks: Vec<ViolationMark>,
    violation_count: u64,
    bounds: Option<BoundingBox>,
    /// A block's violation is reported before its moves. This is its line, until they have all come.
    offending_line: Option<u32>,
    /// The violation of the last mark, for as long as every block since then has had it too.
    ongoing_violation: Option<ViolationKey>,
}

impl Default for Plot {
    fn default() -> Self {
        Self {
            paths: [ProjectedPath::new(Projection::TOP), ProjectedPath::new(Projection::SIDE)],
            areas: Vec::new(),
            areas_left_out: 0,
            marks: Vec::new(),
            violation_count: 0,
            bounds: None,
            offending_line: None,
            ongoing_violation: None,
        }
    }
}

impl Plot {
    /// The path in each view, in the order of the page.
    pub fn paths(&self) -> &[ProjectedPath] {
        &self.paths
    }

    /// The areas that are drawn, in the order of their definition.
    pub fn areas(&self) -> &[PlottedArea] {
        &self.areas
    }

    /// How many areas lie on other axes or came after the limit.
    pub fn areas_left_out(&self) -> u64 {
        self.areas_left_out
    }

    /// The marks, in the order of the program.
    pub fn marks(&self) -> &[ViolationMark] {
        &self.marks
    }

    /// How many violations there were, with or without a mark.
    pub fn violation_count(&self) -> u64 {
        self.violation_count
    }

    /// The box around all that is drawn. `None` if the plot is empty.
    pub fn bounds(&self) -> Option<BoundingBox> {
        self.bounds
    }

    /// Draws one move of the block at `origin`.
    pub fn add_move(&mut self, motion: &Move, origin: &Origin) {
        let is_offending = self.offending_line == Some(origin.line.number);
        if !is_offending {
            self.ongoing_violation = None;
        }
        if !is_offending || motion.ends_block {
            self.offending_line = None;
        }

        let style = if is_offending {
            MoveStyle::Offending
        } else if motion.rapid {
            MoveStyle::Rapid
        } else {
            MoveStyle::Feed
        };
        self.add_curve(&motion.curve, style);
    }

    /// Takes note of an area's definition or of a violation. Other actions do not show in a plot.
    pub fn add_action(&mut self, action: &Action, origin: &Origin) {
        match action {
            Action::Area(AreaCommand::Define(area)) => self.add_area(area),
            Action::Report(message) if !id::is_follow_up(message.id) => self.add_violation(message, origin),
            _ => {}
        }
    }

    fn add_curve(&mut self, curve: &Curve, style: MoveStyle) {
        let chords = chord_count(curve);
        let mut from = curve.start.triple(0);
        self.grow_bounds(from);

        for chord in 1..=chords {
            let to = curve.point(chord as f64 / chords as f64).triple(0);
            self.grow_bounds(to);
            for path in &mut self.paths {
                path.add_chord(from, to, style);
            }
            from = to;
        }
    }

    fn add_area(&mut self, area: &Area) {
        let plotted_volume =
            area.volumes.iter().find(|volume| volume.axes.iter().all(|slot| PLOTTED_SLOTS.contains(slot)));
        let volume = match plotted_volume {
            Some(volume) if self.areas.len() < AREA_LIMIT => volume,
            _ => {
                self.areas_left_out += 1;
                return;
            }
        };

        for corner in [volume.solid.low, volume.solid.high] {
            // Making room for an open end would shrink all else to a dot.
            let excursion = if corner.z.abs() < OPEN_END_DISTANCE { corner.z } else { 0.0 };
            self.grow_bounds(volume_to_xyz(volume, corner.with_z(excursion)));
        }
        self.areas.push(PlottedArea {
            id: area.id,
            is_protection: area.kind == AreaKind::Protection,
            volume: volume.clone(),
        });
    }

    /// Marks the point of a violation. A message without a point is no violation.
    fn add_violation(&mut self, message: &Message, origin: &Origin) {
        let Some(location) = message.point else { return };
        self.violation_count += 1;
        self.offending_line = Some(origin.line.number);

        let key = ViolationKey { id: message.id, area: message.area, axis: message.axis };
        if self.ongoing_violation == Some(key)
            && let Some(mark) = self.marks.last_mut()
        {
            mark.repeats += 1;
            return;
        }

        self.ongoing_violation = None;
        if self.marks.len() >= MARK_LIMIT || location.slots != PLOTTED_SLOTS {
            return;
        }

        let point = DVec3::from(location.position);
        let text =
            format!("{}:{}: {}, {}", origin.source.file_name(), origin.line.number, message.id, message.text);
        self.grow_bounds(point);
        self.marks.push(ViolationMark { point, text, repeats: 0 });

        // Where a path crosses a boundary is of interest each time, so these never share a mark.
        let is_crossing = message.id == id::PATH_PROTECTED.id || message.id == id::PATH_OUTSIDE.id;
        if !is_crossing {
            self.ongoing_violation = Some(key);
        }
    }

    fn grow_bounds(&mut self, point: DVec3) {
        self.bounds = Some(match self.bounds {
            Some(BoundingBox { low, high }) => BoundingBox { low: low.min(point), high: high.max(point) },
            None => BoundingBox { low: point, high: point },
        });
    }
}

/// Into how many straight pieces a curve is divided for drawing.
fn chord_count(curve: &Curve) -> usize {
    let sweep = match curve.arcs.first() {
        Some(arc) => arc.sweep,
        None if curve.is_line() => 0.0,
        None => OTHER_CURVE_SWEEP,
    };
    (sweep * CHORDS_PER_RADIAN).ceil().clamp(1.0, CHORD_LIMIT) as usize
}
