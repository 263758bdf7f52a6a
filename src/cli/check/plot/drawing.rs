//! Straight lines of one style in one view. They are kept exactly while they are few, and as a
//! raster after that.

use std::fmt::Write;

use glam::DVec2;

use super::frame::ViewFrame;
use super::raster::Raster;

/// The most lines that are kept exactly.
const EXACT_LINE_LIMIT: usize = 4000;

/// A straight line in a view, in mm.
#[derive(Clone, Copy)]
pub struct DrawnLine {
    from: DVec2,
    to: DVec2,
}

/// Any number of lines, in bounded memory.
pub enum Drawing {
    Exact(Vec<DrawnLine>),
    Rastered(Raster),
}

impl Default for Drawing {
    fn default() -> Self {
        Self::Exact(Vec::new())
    }
}

impl Drawing {
    /// Adds a line. One without length, such as a plunge seen from above, is left out.
    pub fn add_line(&mut self, from: DVec2, to: DVec2) {
        if from == to {
            return;
        }

        match self {
            Self::Rastered(raster) => raster.add_line(from, to),
            Self::Exact(lines) if lines.len() < EXACT_LINE_LIMIT => lines.push(DrawnLine { from, to }),
            Self::Exact(lines) => {
                let mut raster = rasterise(lines, from);
                raster.add_line(from, to);
                *self = Self::Rastered(raster);
            }
        }
    }

    /// An SVG path of this CSS class.
    pub fn to_svg(&self, class: &str, frame: &ViewFrame) -> String {
        match self {
            Self::Exact(lines) => format!("<path class=\"{class}\" d=\"{}\"/>\n", path_data(lines, frame)),
            Self::Rastered(raster) => raster.to_svg(class, frame),
        }
    }
}

/// Draws `lines` into a raster that is just large enough for them and for the next line's start.
fn rasterise(lines: &[DrawnLine], next_start: DVec2) -> Raster {
    let mut low = next_start;
    let mut high = next_start;
    for line in lines {
        low = low.min(line.from).min(line.to);
        high = high.max(line.from).max(line.to);
    }

    let mut raster = Raster::covering(low, high);
    for line in lines {
        raster.add_line(line.from, line.to);
    }
    raster
}

/// The lines as SVG path data. The pen is only lifted where a line does not start at the end of the last.
fn path_data(lines: &[DrawnLine], frame: &ViewFrame) -> String {
    let mut data = String::new();
    let mut pen_position = None;

    for line in lines {
        if pen_position != Some(line.from) {
            let start = frame.to_page(line.from);
            _ = write!(data, "M{:.1} {:.1}", start.x, start.y);
        }

        let end = frame.to_page(line.to);
        _ = write!(data, "L{:.1} {:.1}", end.x, end.y);
        pen_position = Some(line.to);
    }
    data
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    /// Puts (x, y) at (x, 100 - y).
    const FRAME: ViewFrame = ViewFrame {
        top_left: DVec2::ZERO,
        size: DVec2::splat(100.0),
        centre: DVec2::splat(50.0),
        scale: 1.0,
    };

    #[test]
    fn joined_lines_are_one_stroke_and_points_are_left_out() {
        let mut drawing = Drawing::default();
        drawing.add_line(dvec2(0.0, 0.0), dvec2(10.0, 0.0));
        drawing.add_line(dvec2(10.0, 0.0), dvec2(10.0, 5.0));
        drawing.add_line(dvec2(15.0, 5.0), dvec2(15.0, 5.0));
        drawing.add_line(dvec2(20.0, 5.0), dvec2(30.0, 5.0));

        assert_eq!(
            drawing.to_svg("feed", &FRAME),
            "<path class=\"feed\" d=\"M0.0 100.0L10.0 100.0L10.0 95.0M20.0 95.0L30.0 95.0\"/>\n"
        );
    }

    #[test]
    fn the_line_after_the_limit_turns_the_drawing_into_a_raster() {
        let mut drawing = Drawing::default();
        for _ in 0..EXACT_LINE_LIMIT {
            drawing.add_line(DVec2::ZERO, DVec2::X);
        }
        assert!(matches!(drawing, Drawing::Exact(_)));

        drawing.add_line(DVec2::ZERO, DVec2::X);
        assert!(matches!(drawing, Drawing::Rastered(_)));
    }
}
