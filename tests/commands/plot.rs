//! `check --plot`: the SVG with its two views, from above (XY) and from the front (XZ).

use glam::DVec2;
use roxmltree::{Document, Node};

use crate::fixture::folder_with_fixture;

// The fixture's workspace reaches from X-50 to X150, in mm.
const WORKSPACE_LEFT: f64 = -50.0;
const WORKSPACE_WIDTH: f64 = 200.0;

/// The SVG of a program that violates the fixture's areas. The program's name needs escaping in XML.
fn plot_of_faulty(program: &str) -> String {
    let folder = folder_with_fixture();
    folder.write("a&b.nc", program);
    folder.hlisim(&["check", "fixture.nc", "a&b.nc", "--plot=a.svg"]).ends_as_failed();
    folder.read("a.svg")
}

/// The SVG elements of a class, without the legend's. The view from above comes before that from the front.
fn of_class<'a>(svg: &'a Document<'_>, class: &str) -> Vec<Node<'a, 'a>> {
    svg.root_element().children().filter(|node| node.attribute("class") == Some(class)).collect()
}

/// The numbers in an attribute, which may be a list of points or a path of straight lines.
fn numbers(node: Node<'_, '_>, attribute: &str) -> Vec<f64> {
    let words = node.attribute(attribute).unwrap().split([' ', ',', 'M', 'L']);
    words.filter(|word| !word.is_empty()).map(|word| word.parse().unwrap()).collect()
}

/// The points in an attribute, in pixels.
fn points(node: Node<'_, '_>, attribute: &str) -> Vec<DVec2> {
    numbers(node, attribute).chunks(2).map(DVec2::from_slice).collect()
}

/// Turns the pixels of one view back into mm, by where the view shows the workspace.
struct ViewScale {
    /// The workspace's top left corner in the picture, whose second coordinate grows downward.
    corner: DVec2,
    pixels_per_mm: f64,
    /// The workspace's upper edge in mm.
    workspace_top: f64,
}

impl ViewScale {
    /// Takes the scale from the polygon that shows the workspace, whose width in mm is known.
    fn new(workspace: Node<'_, '_>, workspace_top: f64) -> Self {
        let corners = points(workspace, "points");
        let top_left = corners.iter().copied().reduce(DVec2::min).unwrap();
        let bottom_right = corners.iter().copied().reduce(DVec2::max).unwrap();

        let pixels_per_mm = (bottom_right.x - top_left.x) / WORKSPACE_WIDTH;
        Self { corner: top_left, pixels_per_mm, workspace_top }
    }

    /// A point of the picture in whole mm: to the right, and upward.
    fn in_mm(&self, pixel: DVec2) -> [f64; 2] {
        let from_corner = (pixel - self.corner) / self.pixels_per_mm;
        [(WORKSPACE_LEFT + from_corner.x).round(), (self.workspace_top - from_corner.y).round()]
    }

    /// The points of a `path` element in whole mm.
    fn path_in_mm(&self, path: Node<'_, '_>) -> Vec<[f64; 2]> {
        points(path, "d").into_iter().map(|pixel| self.in_mm(pixel)).collect()
    }
}

#[test]
fn both_views_show_areas_path_and_violation_in_their_places() {
    let text = plot_of_faulty("G00 Y10 Z5\nG01 X100 F1000\nX120\nM30");
    let svg = Document::parse(&text).unwrap();

    // The workspace reaches up to Y50 and Z80, and the path runs at Y10 and Z5. It enters the protection
    // area at X40.
    for (view, workspace_top, height) in [(0, 50.0, 10.0), (1, 80.0, 5.0)] {
        let element = |class| of_class(&svg, class)[view];
        let scale = ViewScale::new(element("work"), workspace_top);

        let mark = element("mark");
        let centre = DVec2::new(numbers(mark, "cx")[0], numbers(mark, "cy")[0]);
        assert_eq!(scale.in_mm(centre), [40.0, height], "view {view}");

        assert_eq!(scale.path_in_mm(element("rapid")), [[0.0, 0.0], [0.0, height]], "view {view}");
        assert_eq!(scale.path_in_mm(element("offending")), [[0.0, height], [100.0, height]], "view {view}");
        assert_eq!(scale.path_in_mm(element("feed")), [[100.0, height], [120.0, height]], "view {view}");
    }
    assert_eq!(of_class(&svg, "prot").len(), 2);

    // The list of findings names the path into the protection area, which is error 120485.
    let mut texts = svg.descendants().filter_map(|node| node.text());
    assert!(texts.any(|text| text.starts_with("1. a&b.nc:2: 120485")));
}

#[test]
fn a_program_that_moves_nothing_still_gives_a_valid_picture() {
    let folder = folder_with_fixture();
    folder.write("a.nc", "M30");
    folder.hlisim(&["check", "a.nc", "--plot=a.svg"]).ok();

    let text = folder.read("a.svg");
    assert!(Document::parse(&text).is_ok(), "{text}");
    assert!(!text.contains("NaN"), "{text}");
    assert!(text.contains("0 violations"), "{text}");
}

/// 100 rows of 10,000 blocks each, to and fro between X0 and X100. The 40 rows from Y-19.5 to Y19.5 cross
/// the protection area. The last block leaves the workspace.
fn meander_of_a_million_blocks() -> String {
    let mut program = String::from("G00 Z10\nG01 F1000\n");
    for row in 0..100 {
        let y = f64::from(row) - 49.5;
        for step in 0..10_000 {
            let hundredths = if row % 2 == 0 { step } else { 9999 - step };
            let x = 0.01 * f64::from(hundredths);
            program += &format!("X{x:.2} Y{y}\n");
        }
    }
    program + "Z90\nM30"
}

#[test]
fn a_million_blocks_give_a_small_picture_that_keeps_the_last_violation() {
    let text = plot_of_faulty(&meander_of_a_million_blocks());
    let svg = Document::parse(&text).unwrap();
    assert!(text.len() < 200_000, "{} bytes", text.len());

    // In each of the 40 rows that cross the area, the 3001 points from X40.00 to X70.00 lie in it, and 3002
    // blocks start or end on one. The last block adds one violation.
    assert!(text.contains("and 3001 more"));
    assert!(text.contains(&format!("{} violations in all", 40 * 3002 + 1)));

    // Each view marks the last block's end outside the workspace (120484), and draws the offending blocks
    // as a raster.
    let mut marks = of_class(&svg, "mark");
    marks.retain(|mark| mark.first_child().unwrap().text().unwrap().contains("120484"));
    assert_eq!(marks.len(), 2);
    assert_eq!(of_class(&svg, "offending dense").len(), 2);
}
