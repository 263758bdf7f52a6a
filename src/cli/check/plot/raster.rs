//! A square bitmap of fixed size that takes any number of lines. It thins out the path of a long program.

use std::fmt::Write;

use glam::DVec2;

use super::frame::ViewFrame;

/// The cells along one side. That is about one for each px of a view's width.
const SIDE: usize = 768;

/// A new raster is this much wider than what it is made for, so that rounding does not make it grow at once.
const SIZE_RESERVE: f64 = 1.01;

/// The smallest cell, in mm. A cell of size 0 could never grow by doubling.
const MIN_CELL_SIZE: f64 = 1e-6;

/// The least height of a drawn row, in cells. Rows overlap a little, so that no seams show between them.
const MIN_ROW_HEIGHT: f64 = 1.05;

/// The cells that lines have touched. When a line leaves the square, the cells get larger.
pub struct Raster {
    /// The corner with the lowest coordinates, in mm.
    origin: DVec2,
    /// In mm.
    cell_size: f64,
    /// Row by row, from the bottom.
    cells: Vec<bool>,
}

impl Raster {
    /// An empty raster over the rectangle from `low` to `high`.
    pub fn covering(low: DVec2, high: DVec2) -> Self {
        let longer_side = (high - low).max_element();
        let cell_size = (longer_side * SIZE_RESERVE / SIDE as f64).max(MIN_CELL_SIZE);
        Self { origin: low - cell_size, cell_size, cells: vec![false; SIDE * SIDE] }
    }

    /// Fills the cells along a line.
    pub fn add_line(&mut self, from: DVec2, to: DVec2) {
        for end in [from, to] {
            while !self.contains(end) {
                self.double_toward(end);
            }
        }

        // From here on, lengths are in cells. Steps of at most one cell leave no gaps.
        let from = (from - self.origin) / self.cell_size;
        let to = (to - self.origin) / self.cell_size;
        let steps = (to - from).abs().max_element().ceil().max(1.0);

        for step in 0..=steps as usize {
            let point = from.lerp(to, step as f64 / steps);
            let column = (point.x as usize).min(SIDE - 1);
            let row = (point.y as usize).min(SIDE - 1);
            self.cells[row * SIDE + column] = true;
        }
    }

    /// An SVG path of this CSS class. Its data counts in cells, and a transform puts it into the frame.
    pub fn to_svg(&self, class: &str, frame: &ViewFrame) -> String {
        // A stroke spreads to both sides of its line, so each row's line runs through its middle.
        let first_row_start = frame.to_page(self.origin + DVec2::new(0.0, self.cell_size / 2.0));
        let cell_px = self.cell_size * frame.scale;
        let transform = format!(
            "translate({:.2} {:.2}) scale({cell_px:.6} -{cell_px:.6})",
            first_row_start.x, first_row_start.y
        );

        // A row that is thinner than 1 px would fade.
        let stroke_width = (1.0 / cell_px).max(MIN_ROW_HEIGHT);
        let style = format!("stroke-width:{stroke_width:.2};stroke-dasharray:none");

        let data = self.path_data();
        format!("<path class=\"{class} dense\" style=\"{style}\" transform=\"{transform}\" d=\"{data}\"/>\n")
    }

    fn contains(&self, point: DVec2) -> bool {
        let offset = point - self.origin;
        offset.min_element() >= 0.0 && offset.max_element() < self.cell_size * SIDE as f64
    }

    /// Doubles the square's side. What it held becomes the quarter that lies away from `point`, with
    /// four cells merged into one.
    fn double_toward(&mut self, point: DVec2) {
        let columns_added_left = if point.x < self.origin.x { SIDE } else { 0 };
        let rows_added_below = if point.y < self.origin.y { SIDE } else { 0 };

        let old_cells = std::mem::replace(&mut self.cells, vec![false; SIDE * SIDE]);
        for (index, is_filled) in old_cells.into_iter().enumerate() {
            if is_filled {
                let row = (index / SIDE + rows_added_below) / 2;
                let column = (index % SIDE + columns_added_left) / 2;
                self.cells[row * SIDE + column] = true;
            }
        }

        self.origin -= DVec2::new(columns_added_left as f64, rows_added_below as f64) * self.cell_size;
        self.cell_size *= 2.0;
    }

    /// For each row that is not empty: a stroke over each run of filled cells, and a jump over each gap.
    fn path_data(&self) -> String {
        let mut data = String::new();
        for (row, cells) in self.cells.chunks(SIDE).enumerate() {
            if !cells.contains(&true) {
                continue;
            }

            _ = write!(data, "M0 {row}");
            for run in cells.chunk_by(|a, b| a == b) {
                let is_filled = run[0];
                if is_filled {
                    _ = write!(data, "h{}", run.len());
                } else {
                    _ = write!(data, "m{} 0", run.len());
                }
            }
        }
        data
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    /// Cells of 1 mm from (0, 0), of which columns 10 to 13 of row 6 are filled.
    fn raster_with_a_line() -> Raster {
        let mut raster = Raster { origin: DVec2::ZERO, cell_size: 1.0, cells: vec![false; SIDE * SIDE] };
        raster.add_line(dvec2(10.5, 6.5), dvec2(13.5, 6.5));
        raster
    }

    #[test]
    fn a_line_fills_the_cells_that_it_touches() {
        // 768 - 14 = 754 cells remain in the row.
        assert_eq!(raster_with_a_line().path_data(), "M0 6m10 0h4m754 0");
    }

    #[test]
    fn growing_to_the_left_keeps_the_line_where_it_was() {
        let mut raster = raster_with_a_line();
        raster.double_toward(dvec2(-1.0, 0.0));

        assert_eq!(raster.origin, dvec2(-768.0, 0.0));
        assert_eq!(raster.cell_size, 2.0);
        // x = 10 now lies in column (768 + 10) / 2 = 389, and y = 6 in row 3.
        assert_eq!(raster.path_data(), "M0 3m389 0h2m377 0");
    }

    #[test]
    fn the_raster_doubles_until_a_line_fits() {
        let mut raster = raster_with_a_line();
        raster.add_line(DVec2::ZERO, dvec2(5000.0, 0.0));

        // 4 * 768 < 5000 < 8 * 768
        assert_eq!(raster.cell_size, 8.0);
    }
}
