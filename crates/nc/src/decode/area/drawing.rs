//! The outline of an area on one pair of axes, while its blocks come in. With two paths
//! (P-CHAN-00261), an area can have one such outline on each.

use arrayvec::ArrayVec;
use glam::DVec2;

use super::header::{AreaHeader, OutlineForm};
use crate::decode::axis_mask::{AxisMask, MAIN_AXES, first_slot_of_path, slots_in, slots_of_path};
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::modes::{PlaneAxes, path_count};
use crate::decode::motion::circle::{ArcEnds, programmed_centre};
use crate::geometry::{Axes, CONTACT, Outline, Solid, rounded, self_crossing};
use crate::kinematics::Frame;
use crate::message::{MessageValue, NcResult, message};
use crate::monitor::AreaVolume;

/// The axes on which an outline is drawn.
#[derive(Clone, Copy, Debug)]
struct BasePlane {
    /// The path whose G function and centre apply.
    path: usize,
    /// As slots of the channel. `normal` is the axis along which the area extends.
    slots: PlaneAxes,
}

impl BasePlane {
    fn project(self, point: &Axes) -> DVec2 {
        DVec2::new(point[self.slots.first], point[self.slots.second])
    }

    /// A `programmed` point in machine coordinates, projected into the plane.
    fn project_on_machine(self, programmed: &Axes, frame: &Frame) -> DVec2 {
        let mut on_machine = *programmed;
        frame.convert_to_machine(programmed, &mut on_machine);
        self.project(&on_machine)
    }

    fn mask(self) -> AxisMask {
        (1 << self.slots.first) | (1 << self.slots.second)
    }
}

/// One outline, in machine coordinates.
pub struct OutlineDrawing {
    area_id: u32,
    plane: BasePlane,
    /// The end of each block.
    points: Vec<DVec2>,
    /// Set once a circular block has been added.
    circle: Option<Outline>,
    /// The offset that was in force on the third axis at the first block.
    normal_shift: f64,
}

impl OutlineDrawing {
    /// The empty outlines of an area, on the axes that its `first_block` names. `shift` is the sum
    /// of the offsets in force.
    pub fn for_area(
        header: &AreaHeader,
        first_block: ModalBlock<'_>,
        shift: &Axes,
    ) -> NcResult<ArrayVec<Self, 2>> {
        let mut planes = base_planes(header, first_block)?;

        let last = planes.last_mut().expect("an area has a base plane");
        if let Some(slot) = header.excursion_slot {
            last.slots.normal = slot;
        }
        check_third_axis(*last, header.id, first_block)?;

        let drawings = planes.into_iter().map(|plane| Self {
            area_id: header.id,
            plane,
            points: Vec::new(),
            circle: None,
            normal_shift: shift[plane.slots.normal],
        });
        Ok(drawings.collect())
    }

    /// The path whose G function draws this outline.
    pub fn path(&self) -> usize {
        self.plane.path
    }

    /// The two axes of the base plane.
    pub fn axes(&self) -> AxisMask {
        self.plane.mask()
    }

    /// The offset that was in force on the third axis at the first block.
    pub fn normal_shift(&self) -> f64 {
        self.normal_shift
    }

    /// The end of the first block in the base plane, as messages report it.
    pub fn start(&self) -> [f64; 3] {
        self.points.first().map_or([0.0; 3], |start| [start.x, start.y, 0.0])
    }

    /// Adds a block from `start` to `end`, which are programmed positions in `frame`.
    pub fn add_block(&mut self, block: ModalBlock<'_>, start: &Axes, end: &Axes, frame: &Frame) -> NcResult {
        let point = self.plane.project_on_machine(end, frame);
        self.points.push(point);

        let interpolation = block.modes.paths[self.plane.path].interpolation;
        if !interpolation.is_circular() {
            return Ok(());
        }

        let ends =
            ArcEnds { start: self.plane.project(start), target: self.plane.project(end), interpolation };
        if !ends.is_full_circle() {
            let id = self.area_id;
            let error = message!(
                CIRCLE_NOT_FULL,
                "the circle of area {id} starts at {} and ends at {}",
                point_text(ends.start),
                point_text(ends.target)
            );
            let on_machine = [self.plane.project_on_machine(start, frame), point];
            return Err(error.area(id).values(on_machine.map(point_value)).into());
        }

        let centre_in_plane = programmed_centre(block, self.plane.path, ends)?;
        let mut programmed = *end;
        programmed[self.plane.slots.first] = centre_in_plane.x;
        programmed[self.plane.slots.second] = centre_in_plane.y;

        let centre = self.plane.project_on_machine(&programmed, frame);
        self.circle = Some(Outline::Circle { centre, radius: centre.distance(point) });
        Ok(())
    }

    /// The solid that this outline makes from `bottom` to `top`, if it is closed and does not cross
    /// itself. It must have at least one block.
    pub fn into_volume(self, bottom: f64, top: f64) -> NcResult<AreaVolume> {
        let id = self.area_id;
        let start = self.points[0];
        let end = self.points[self.points.len() - 1];

        if start.distance(end) >= CONTACT {
            let error = message!(
                POLYGON_OPEN,
                "the polygon of area {id} starts at {} and ends at {}",
                point_text(start),
                point_text(end)
            );
            return Err(error.area(id).values([start, end].map(point_value)).into());
        }
        if let Some(crossing) = self_crossing(&self.points) {
            let error = message!(POLYGON_CROSSES, "two edges of area {id} cross at {}", point_text(crossing));
            return Err(error.area(id).values([point_value(crossing)]).into());
        }

        let outline = self.circle.unwrap_or_else(|| Outline::polygon(&self.points));
        let PlaneAxes { first, second, normal } = self.plane.slots;
        Ok(AreaVolume::new([first, second, normal], Solid::new(outline, bottom, top)))
    }
}

/// The planes that the first block of an outline gives.
///
/// If it names only axes of paths, each path that it names gets the active plane. If it names any
/// other axis, the first two that it names are the plane.
fn base_planes(header: &AreaHeader, first_block: ModalBlock<'_>) -> NcResult<ArrayVec<BasePlane, 2>> {
    let id = header.id;
    let named = first_block.named_axes();
    let active = first_block.modes.plane.axes();
    let paths = path_count(first_block.config);
    let mut planes = ArrayVec::new();

    let names_only_path_axes = slots_in(named).all(|slot| slot < first_slot_of_path(paths));
    if names_only_path_axes {
        for path in 0..paths {
            // A block without axis words counts for the first path.
            if named & slots_of_path(path) != 0 || (named == 0 && path == 0) {
                let base = first_slot_of_path(path);
                let slots = PlaneAxes {
                    first: base + active.first,
                    second: base + active.second,
                    normal: base + active.normal,
                };
                planes.push(BasePlane { path, slots });
            }
        }
        return Ok(planes);
    }

    if header.form == OutlineForm::Circle {
        let error = message!(CIRCLE_AXIS, "the circle of area {id} must lie on main axes");
        return Err(error.area(id).values([named, MAIN_AXES].map(MessageValue::Count)).into());
    }

    let named_slots: Vec<usize> = slots_in(named).collect();
    let [first, second, ..] = named_slots[..] else {
        let error = message!(
            AREA_PLANE_INCOMPLETE,
            "the first block of area {id} must name both axes of its base plane"
        );
        return Err(error.area(id).values([MessageValue::Count(named)]).into());
    };
    planes.push(BasePlane { path: 0, slots: PlaneAxes { first, second, normal: active.normal } });
    Ok(planes)
}

/// Refuses a third axis that is one of the plane's own two.
fn check_third_axis(plane: BasePlane, id: u32, block: ModalBlock<'_>) -> NcResult {
    let PlaneAxes { first, second, normal } = plane.slots;
    if normal != first && normal != second {
        return Ok(());
    }

    let error = message!(
        AREA_EXCURSION_IN_PLANE,
        "{} lies in the base plane of area {id}, and cannot be its third axis",
        block.config.axis_name(normal)
    );
    Err(error.area(id).values([plane.mask(), normal as u32].map(MessageValue::Count)).into())
}

fn point_value(point: DVec2) -> MessageValue {
    MessageValue::Point([point.x, point.y, 0.0])
}

fn point_text(point: DVec2) -> String {
    format!("({}, {})", rounded(point.x), rounded(point.y))
}
