//! The background of a view: its border, and grid lines at round positions with their values.

use std::fmt::Write;

use glam::DVec2;
use hlisim_nc::geometry::rounded;

use super::frame::ViewFrame;

/// The least distance between grid lines, in px, which leaves room for their values.
const MIN_SPACING: f64 = 60.0;

/// The search for a pitch starts at the highest power of ten that is at most this many px long.
const SEARCH_START_SPACING: f64 = 70.0;

/// The distances, in px, that put a value's baseline below the frame, or left of it and level with its line.
const VALUE_BELOW_FRAME: f64 = 15.0;
const VALUE_LEFT_OF_FRAME: f64 = 5.0;
const VALUE_BELOW_LINE: f64 = 4.0;

/// Draws the frame's border and its grid.
pub fn draw_grid(frame: &ViewFrame) -> String {
    let DVec2 { x: left, y: top } = frame.top_left;
    let DVec2 { x: width, y: height } = frame.size;
    let mut svg = format!(
        "<rect class=\"frame\" x=\"{left}\" y=\"{top:.1}\" width=\"{width}\" height=\"{height:.1}\"/>\n"
    );

    // What the frame shows, in mm.
    let half_size = frame.size / 2.0 / frame.scale;
    let low = frame.centre - half_size;
    let high = frame.centre + half_size;
    let pitch = grid_pitch(frame.scale);

    for value in multiples_between(low.x, high.x, pitch) {
        let x = frame.to_page(DVec2::new(value, 0.0)).x;
        let vertical_line = format!("M{x:.1} {top:.1}v{height:.1}");
        let value_position = DVec2::new(x, top + height + VALUE_BELOW_FRAME);
        push_grid_line(&mut svg, &vertical_line, value, value_position, "middle");
    }

    for value in multiples_between(low.y, high.y, pitch) {
        let y = frame.to_page(DVec2::new(0.0, value)).y;
        let horizontal_line = format!("M{left} {y:.1}h{width}");
        let value_position = DVec2::new(left - VALUE_LEFT_OF_FRAME, y + VALUE_BELOW_LINE);
        push_grid_line(&mut svg, &horizontal_line, value, value_position, "end");
    }
    svg
}

/// The distance between grid lines, in mm: 1, 2 or 5 times a power of ten. `scale` is in px per mm.
fn grid_pitch(scale: f64) -> f64 {
    let power_of_ten = 10_f64.powf((SEARCH_START_SPACING / scale).log10().floor());

    for factor in [1.0, 2.0, 5.0] {
        let pitch = factor * power_of_ten;
        if pitch * scale >= MIN_SPACING {
            return pitch;
        }
    }
    10.0 * power_of_ten
}

/// The multiples of `pitch` from `low` to `high`, rounded so that 3 * 0.1 prints as 0.3.
fn multiples_between(low: f64, high: f64, pitch: f64) -> impl Iterator<Item = f64> {
    let first = (low / pitch).ceil() as i64;
    let last = (high / pitch).floor() as i64;
    (first..=last).map(move |multiple| rounded(multiple as f64 * pitch))
}

/// Adds a grid line, given as SVG path data, and its value. `anchor` is the text's `text-anchor`.
fn push_grid_line(svg: &mut String, path_data: &str, value: f64, value_position: DVec2, anchor: &str) {
    let DVec2 { x, y } = value_position;
    _ = writeln!(
        svg,
        "<path class=\"grid\" d=\"{path_data}\"/>\
         <text class=\"tick\" x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{value}</text>"
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pitch_is_the_smallest_round_length_of_at_least_60_px() {
        assert_eq!(grid_pitch(6.5), 10.0);
        assert_eq!(grid_pitch(4.0), 20.0);
        assert_eq!(grid_pitch(2.0), 50.0);
        assert_eq!(grid_pitch(1.0), 100.0);
    }

    #[test]
    fn grid_lines_lie_at_round_values_inside_the_range() {
        let values: Vec<f64> = multiples_between(-0.15, 0.35, 0.1).collect();

        assert_eq!(values, [-0.1, 0.0, 0.1, 0.2, 0.3]);
    }
}
