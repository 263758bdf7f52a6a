//! Lays a plot out as an SVG page. From the top: the title, the legend, the views from above and from
//! the side, and the list of violations. Positions and distances are in px.

use glam::{DVec2, DVec3};
use hlisim_nc::config::ChannelConfig;
use hlisim_source::excerpt;

use super::content::{BoundingBox, Plot};
use super::frame::ViewFrame;
use super::projection::Projection;
use super::svg::{HATCH_PATTERN, STYLE_SHEET, text};
use super::view::{NUMBERED_MARK_LIMIT, draw_view};
use crate::cli::output::counted;

const PAGE_WIDTH: f64 = 960.0;
const SIDE_MARGIN: f64 = 56.0;
const VIEW_WIDTH: f64 = PAGE_WIDTH - 2.0 * SIDE_MARGIN;
const MAX_VIEW_HEIGHT: f64 = 560.0;

const TITLE_BASELINE: f64 = 28.0;
const LEGEND_BASELINE: f64 = 56.0;
const LEGEND_ENTRY_WIDTH: f64 = 148.0;
const FIRST_VIEW_TOP: f64 = 96.0;

/// The gap below a view holds its grid's values and the next view's caption.
const GAP_BELOW_VIEW: f64 = 60.0;
const CAPTION_ABOVE_VIEW: f64 = 8.0;

/// The notes start this far up in the gap below the last view.
const NOTES_RAISED_BY: f64 = 10.0;
const NOTE_LINE_HEIGHT: f64 = 19.0;

/// The most characters of the title and of a listed violation that fit across the page.
const TITLE_LENGTH_LIMIT: usize = 90;
const NOTE_LENGTH_LIMIT: usize = 105;

/// The free room on each side of the content: this share of its longest side, but at least
/// `MIN_PADDING_MM`, so that a single point has a finite scale too.
const PADDING_SHARE: f64 = 0.06;
const MIN_PADDING_MM: f64 = 0.01;

/// What an empty plot shows, in mm.
const EMPTY_BOUNDS: BoundingBox = BoundingBox { low: DVec3::NEG_ONE, high: DVec3::ONE };

/// A sample of each kind of element, and what it means.
const LEGEND: [(&str, &str); 6] = [
    ("<rect class=\"work\" y=\"-11\" width=\"26\" height=\"13\"/>", "workspace"),
    ("<rect class=\"prot\" y=\"-11\" width=\"26\" height=\"13\"/>", "protection area"),
    ("<path class=\"feed\" d=\"M0 -4h26\"/>", "feed move"),
    ("<path class=\"rapid\" d=\"M0 -4h26\"/>", "rapid move"),
    ("<path class=\"offending\" d=\"M0 -4h26\"/>", "offending block"),
    ("<circle class=\"mark\" cx=\"20\" cy=\"-4\" r=\"4\"/>", "violation"),
];

/// The text of the SVG file. `config` gives the axes' names.
pub fn svg_page(plot: &Plot, title: &str, config: &ChannelConfig) -> String {
    let mut body =
        text("title", DVec2::new(SIDE_MARGIN, TITLE_BASELINE), &excerpt(title, TITLE_LENGTH_LIMIT));
    body += &legend();

    let bounds = plot.bounds().unwrap_or(EMPTY_BOUNDS);
    let mut top = FIRST_VIEW_TOP;
    for path in plot.paths() {
        let frame = view_frame(bounds, path.projection, top);
        body +=
            &text("", DVec2::new(SIDE_MARGIN, top - CAPTION_ABOVE_VIEW), &caption(path.projection, config));
        body += &draw_view(plot, path, &frame);
        top += frame.size.y + GAP_BELOW_VIEW;
    }

    for note in notes(plot) {
        body += &text("", DVec2::new(SIDE_MARGIN, top - NOTES_RAISED_BY), &note);
        top += NOTE_LINE_HEIGHT;
    }
    document(&body, top)
}

/// The frame of a view whose upper edge lies at `top`. Both views get the same scale, the largest
/// at which each of them fits, so that an X position lies at the same place in both.
fn view_frame(bounds: BoundingBox, projection: Projection, top: f64) -> ViewFrame {
    let content_size = bounds.high - bounds.low;
    let padding = (PADDING_SHARE * content_size.max_element()).max(MIN_PADDING_MM);
    let padded_size = content_size + 2.0 * padding;

    let scale_to_fit_width = VIEW_WIDTH / padded_size.x;
    let scale_to_fit_height = MAX_VIEW_HEIGHT / padded_size.y.max(padded_size.z);
    let scale = scale_to_fit_width.min(scale_to_fit_height);

    ViewFrame {
        top_left: DVec2::new(SIDE_MARGIN, top),
        size: DVec2::new(VIEW_WIDTH, padded_size[projection.up] * scale),
        centre: projection.project(bounds.low.midpoint(bounds.high)),
        scale,
    }
}

fn caption(projection: Projection, config: &ChannelConfig) -> String {
    let across = config.axis_name(projection.across);
    let up = config.axis_name(projection.up);
    format!("{}: {across} across, {up} up, in mm", projection.name)
}

fn legend() -> String {
    let mut svg = String::new();
    let mut left = SIDE_MARGIN;
    for (sample, meaning) in LEGEND {
        svg += &format!(
            "<g transform=\"translate({left} {LEGEND_BASELINE})\">{sample}<text x=\"33\">{meaning}</text></g>\n"
        );
        left += LEGEND_ENTRY_WIDTH;
    }
    svg
}

/// The lines below the views: the numbered violations, their total, and the areas that are missing.
fn notes(plot: &Plot) -> Vec<String> {
    let mut notes = Vec::new();
    for (mark, number) in plot.marks().iter().zip(1..=NUMBERED_MARK_LIMIT) {
        let mut note = format!("{number}. {}", excerpt(&mark.text, NOTE_LENGTH_LIMIT));
        if mark.repeats > 0 {
            note += &format!(", and {} more", mark.repeats);
        }
        notes.push(note);
    }

    notes.push(format!("{} in all", counted(plot.violation_count(), "violation")));
    if plot.areas_left_out() > 0 {
        notes.push(format!(
            "{} not drawn: on other axes, or too many",
            counted(plot.areas_left_out(), "area")
        ));
    }
    notes
}

/// Wraps the page's elements in an SVG document with a white background.
fn document(body: &str, height: f64) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{PAGE_WIDTH}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {PAGE_WIDTH} {height:.0}\">\n\
         <style>{STYLE_SHEET}</style>\n\
         {HATCH_PATTERN}\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         {body}</svg>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tallest_view_sets_the_scale_of_both() {
        // With 6 mm of padding on each side, the box measures 22 by 112 by 32 mm. 560 px / 112 mm = 5.
        let bounds = BoundingBox { low: DVec3::ZERO, high: DVec3::new(10.0, 100.0, 20.0) };

        let top_view = view_frame(bounds, Projection::TOP, 0.0);
        assert_eq!(top_view.scale, 5.0);
        assert_eq!(top_view.size.y, 560.0);

        let side_view = view_frame(bounds, Projection::SIDE, 0.0);
        assert_eq!(side_view.scale, 5.0);
        assert_eq!(side_view.size.y, 160.0);
        assert_eq!(side_view.centre, DVec2::new(5.0, 10.0));
    }
}
