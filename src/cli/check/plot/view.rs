//! Draws one view of a plot: the grid, the areas, the path and the marks of violations.
//!
//! Positions and distances are in px on the page.

use std::fmt::Write;

use glam::DVec2;
use hlisim_source::escape_xml;

use super::content::{Plot, PlottedArea, ProjectedPath, ViolationMark};
use super::frame::ViewFrame;
use super::grid::draw_grid;
use super::projection::Projection;
use super::svg::text_with_halo;

/// The first marks get a number, under which the page lists them. This is how many.
pub const NUMBERED_MARK_LIMIT: usize = 12;

/// Marks nearer to each other than this share one ring, so that their numbers stay readable.
const MIN_RING_DISTANCE: f64 = 18.0;

/// Where a ring's number stands, from its centre.
const RING_LABEL_OFFSET: DVec2 = DVec2::new(6.0, 15.0);

/// Where an area's ID stands, from its top left corner.
const AREA_LABEL_OFFSET: DVec2 = DVec2::new(0.0, -5.0);

/// The room that an ID takes, and how far it moves down if that room is taken.
const AREA_LABEL_SIZE: DVec2 = DVec2::new(36.0, 13.0);
const AREA_LABEL_LINE_HEIGHT: f64 = 18.0;

/// In choosing the corner for an ID, being high counts this many times as much as being far left.
const HEIGHT_WEIGHT: f64 = 4.0;

/// Draws the view that `path` belongs to. Later elements cover earlier ones, so the areas' rims and
/// IDs come after the path, which would otherwise hide them where it is dense.
pub fn draw_view(plot: &Plot, path: &ProjectedPath, frame: &ViewFrame) -> String {
    let shapes: Vec<_> =
        plot.areas().iter().map(|area| AreaShape::new(area, path.projection, frame)).collect();
    let mut svg = draw_grid(frame);

    for shape in &shapes {
        svg += &shape.polygon(shape.class);
    }

    svg += &path.rapid.to_svg("rapid", frame);
    svg += &path.feed.to_svg("feed", frame);
    svg += &path.offending.to_svg("offending", frame);

    for shape in &shapes {
        svg += &shape.polygon(&format!("{} rim", shape.class));
    }
    svg += &draw_area_labels(&shapes);

    svg + &draw_rings(&gather_rings(plot.marks(), path.projection, frame))
}

/// An area as it appears on the page.
struct AreaShape {
    id: u32,
    /// The CSS class of its kind.
    class: &'static str,
    corners: Vec<DVec2>,
}

impl AreaShape {
    fn new(area: &PlottedArea, projection: Projection, frame: &ViewFrame) -> Self {
        let silhouette = projection.silhouette(&area.volume);
        Self {
            id: area.id,
            class: if area.is_protection { "prot" } else { "work" },
            corners: silhouette.into_iter().map(|corner| frame.to_page_clamped(corner)).collect(),
        }
    }

    fn polygon(&self, class: &str) -> String {
        let points: Vec<_> =
            self.corners.iter().map(|corner| format!("{:.1},{:.1}", corner.x, corner.y)).collect();
        format!("<polygon class=\"{class}\" points=\"{}\"/>\n", points.join(" "))
    }

    fn top_left_corner(&self) -> DVec2 {
        let rank = |corner: &DVec2| corner.x + HEIGHT_WEIGHT * corner.y;
        let best = self.corners.iter().min_by(|a, b| rank(a).total_cmp(&rank(b)));
        best.copied().unwrap_or_default()
    }
}

/// Writes each area's ID above its top left corner, or further down if an earlier ID stands there.
fn draw_area_labels(shapes: &[AreaShape]) -> String {
    let mut svg = String::new();
    let mut taken_positions = Vec::new();

    for shape in shapes {
        let position = free_label_position(shape.top_left_corner() + AREA_LABEL_OFFSET, &taken_positions);
        taken_positions.push(position);
        svg += &text_with_halo("", position, &format!("ID{}", shape.id));
    }
    svg
}

/// The first position at or below `wanted` where a label overlaps none of the others.
fn free_label_position(wanted: DVec2, taken_positions: &[DVec2]) -> DVec2 {
    let mut position = wanted;
    while taken_positions.iter().any(|&taken| labels_overlap(taken, position)) {
        position.y += AREA_LABEL_LINE_HEIGHT;
    }
    position
}

fn labels_overlap(first: DVec2, second: DVec2) -> bool {
    let distance = (first - second).abs();
    distance.x < AREA_LABEL_SIZE.x && distance.y < AREA_LABEL_SIZE.y
}

/// The ring around one mark, or around several that lie close together.
struct MarkRing<'a> {
    centre: DVec2,
    /// The text of the first mark, which a browser shows under the pointer.
    tooltip: &'a str,
    /// The numbers of those of its marks that have one.
    numbers: Vec<usize>,
}

impl MarkRing<'_> {
    /// There is room for two numbers.
    fn label(&self) -> Option<String> {
        match self.numbers[..] {
            [] => None,
            [only] => Some(only.to_string()),
            [first, second] => Some(format!("{first},{second}")),
            [first, ..] => Some(format!("{first}…")),
        }
    }
}

/// Puts each mark into the first ring near it, or into a new one.
fn gather_rings<'a>(
    marks: &'a [ViolationMark],
    projection: Projection,
    frame: &ViewFrame,
) -> Vec<MarkRing<'a>> {
    let mut rings: Vec<MarkRing<'a>> = Vec::new();

    for (mark, number) in marks.iter().zip(1..) {
        let centre = frame.to_page(projection.project(mark.point));
        let numbers = if number <= NUMBERED_MARK_LIMIT { vec![number] } else { Vec::new() };

        match rings.iter_mut().find(|ring| ring.centre.distance(centre) < MIN_RING_DISTANCE) {
            Some(near_ring) => near_ring.numbers.extend(numbers),
            None => rings.push(MarkRing { centre, tooltip: &mark.text, numbers }),
        }
    }
    rings
}

/// Draws all rings and then all numbers, so that no ring covers a number.
fn draw_rings(rings: &[MarkRing<'_>]) -> String {
    let mut svg = String::new();
    for ring in rings {
        let DVec2 { x, y } = ring.centre;
        let tooltip = escape_xml(ring.tooltip);
        _ = writeln!(
            svg,
            "<circle class=\"mark\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\"><title>{tooltip}</title></circle>"
        );
    }

    for ring in rings {
        if let Some(label) = ring.label() {
            svg += &text_with_halo("number", ring.centre + RING_LABEL_OFFSET, &label);
        }
    }
    svg
}

#[cfg(test)]
mod tests {
    use glam::{DVec3, dvec2};

    use super::*;

    /// The labels of the rings around marks at these X positions, at 1 px per mm.
    fn ring_labels(positions: &[f64]) -> Vec<Option<String>> {
        let frame = ViewFrame { top_left: DVec2::ZERO, size: DVec2::ONE, centre: DVec2::ZERO, scale: 1.0 };
        let mark_at = |&x: &f64| ViolationMark { point: DVec3::X * x, text: String::new(), repeats: 0 };
        let marks: Vec<_> = positions.iter().map(mark_at).collect();

        gather_rings(&marks, Projection::TOP, &frame).iter().map(MarkRing::label).collect()
    }

    #[test]
    fn marks_that_lie_close_together_share_a_ring() {
        let labels = ring_labels(&[0.0, 17.0, 18.0, 100.0, 101.0, 102.0]);

        assert_eq!(labels, ["1,2", "3", "4…"].map(|label| Some(label.to_owned())));
    }

    #[test]
    fn only_the_first_12_marks_are_numbered() {
        let positions: Vec<f64> = (0..13).map(|index| f64::from(index) * 100.0).collect();
        let labels = ring_labels(&positions);

        assert_eq!(labels[11].as_deref(), Some("12"));
        assert_eq!(labels[12], None);
    }

    #[test]
    fn a_label_moves_down_until_it_overlaps_no_other() {
        let taken = [dvec2(0.0, 0.0), dvec2(0.0, 18.0)];

        assert_eq!(free_label_position(dvec2(35.0, 0.0), &taken), dvec2(35.0, 36.0));
        assert_eq!(free_label_position(dvec2(36.0, 0.0), &taken), dvec2(36.0, 0.0));
    }
}
