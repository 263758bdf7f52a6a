//! The rectangle that one view takes on the page, and the mapping from mm to the page.
//!
//! On the page, lengths are in px and y points down. In a view, lengths are in mm and y points up.

use glam::DVec2;

/// Where a view lies on the page, and which part of the machine it shows.
pub struct ViewFrame {
    /// The top left corner, in px.
    pub top_left: DVec2,
    /// The width and height, in px.
    pub size: DVec2,
    /// The point that appears in the middle, in mm.
    pub centre: DVec2,
    /// In px per mm, the same in both directions.
    pub scale: f64,
}

impl ViewFrame {
    /// Where a point of the view appears on the page.
    pub fn to_page(&self, point: DVec2) -> DVec2 {
        let middle = self.top_left + self.size / 2.0;
        middle + (point - self.centre) * DVec2::new(self.scale, -self.scale)
    }

    /// Like [`to_page`](Self::to_page), but a point outside the frame is moved onto its edge.
    pub fn to_page_clamped(&self, point: DVec2) -> DVec2 {
        self.to_page(point).clamp(self.top_left, self.top_left + self.size)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    const FRAME: ViewFrame = ViewFrame {
        top_left: dvec2(50.0, 100.0),
        size: dvec2(400.0, 200.0),
        centre: dvec2(10.0, 20.0),
        scale: 2.0,
    };

    #[test]
    fn the_centre_lies_in_the_middle_and_y_points_up() {
        assert_eq!(FRAME.to_page(dvec2(10.0, 20.0)), dvec2(250.0, 200.0));
        assert_eq!(FRAME.to_page(dvec2(15.0, 30.0)), dvec2(260.0, 180.0));
    }

    #[test]
    fn an_open_end_is_cut_off_at_the_edge() {
        assert_eq!(FRAME.to_page_clamped(dvec2(15.0, 1e9)), dvec2(260.0, 100.0));
        assert_eq!(FRAME.to_page_clamped(dvec2(15.0, -1e9)), dvec2(260.0, 300.0));
    }
}
