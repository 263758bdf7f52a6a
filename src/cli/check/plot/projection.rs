//! The two directions from which a plot looks at the machine, and what an area looks like from each.
//!
//! A plot shows the channel's first three axis slots, called X, Y and Z here.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use hlisim_nc::geometry::Outline;
use hlisim_nc::monitor::AreaVolume;

/// The axis slots that a plot shows.
pub const PLOTTED_SLOTS: [usize; 3] = [0, 1, 2];

/// The corners of the polygon that stands for a circle.
const CIRCLE_CORNERS: u32 = 96;

/// A parallel projection along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    /// The view's name on the page.
    pub name: &'static str,
    /// The slot of the axis that points to the right.
    pub across: usize,
    /// The slot of the axis that points up.
    pub up: usize,
}

impl Projection {
    /// X across and Y up.
    pub const TOP: Self = Self { name: "Top view", across: 0, up: 1 };
    /// X across and Z up.
    pub const SIDE: Self = Self { name: "Side view", across: 0, up: 2 };

    /// The two coordinates of a point that this projection shows.
    pub fn project(self, point: DVec3) -> DVec2 {
        DVec2::new(point[self.across], point[self.up])
    }

    /// The corners of a volume as seen from here. A volume is an outline in a plane, extruded along a
    /// third axis. Seen along that axis it is the outline, and from any other side a rectangle.
    pub fn silhouette(self, volume: &AreaVolume) -> Vec<DVec2> {
        let project = |volume_point: DVec3| self.project(volume_to_xyz(volume, volume_point));

        let [_, _, extrusion_axis] = volume.axes;
        if extrusion_axis == self.across || extrusion_axis == self.up {
            let low = project(volume.solid.low);
            let high = project(volume.solid.high);
            return vec![low, low.with_x(high.x), high, high.with_x(low.x)];
        }

        let corners = outline_corners(&volume.solid.outline);
        corners.into_iter().map(|corner| project(corner.extend(0.0))).collect()
    }
}

/// Reorders a point's coordinates from the order of the volume's own axes to X, Y, Z.
pub fn volume_to_xyz(volume: &AreaVolume, volume_point: DVec3) -> DVec3 {
    let mut point = DVec3::ZERO;
    for slot in PLOTTED_SLOTS {
        let index_in_volume = volume.axes.iter().position(|&volume_slot| volume_slot == slot).unwrap_or(0);
        point[slot] = volume_point[index_in_volume];
    }
    point
}

fn outline_corners(outline: &Outline) -> Vec<DVec2> {
    match outline {
        Outline::Polygon(edges) => edges.iter().map(|edge| edge.start).collect(),
        Outline::Circle { centre, radius } => {
            let mut corners = Vec::new();
            for index in 0..CIRCLE_CORNERS {
                let angle = f64::from(index) * TAU / f64::from(CIRCLE_CORNERS);
                corners.push(centre + DVec2::from_angle(angle) * radius);
            }
            corners
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;
    use hlisim_nc::geometry::Solid;

    use super::*;

    /// A cylinder of radius 5 around (10, 20), from 1 to 3 along the last of `axes`.
    fn cylinder(axes: [usize; 3]) -> AreaVolume {
        let outline = Outline::Circle { centre: dvec2(10.0, 20.0), radius: 5.0 };
        AreaVolume::new(axes, Solid::new(outline, 1.0, 3.0))
    }

    #[test]
    fn an_upright_cylinder_is_a_circle_from_above() {
        let corners = Projection::TOP.silhouette(&cylinder([0, 1, 2]));

        assert_eq!(corners.len(), 96);
        for corner in corners {
            assert!((corner.distance(dvec2(10.0, 20.0)) - 5.0).abs() < 1e-12);
        }
    }

    #[test]
    fn an_upright_cylinder_is_a_rectangle_from_the_side() {
        let corners = Projection::SIDE.silhouette(&cylinder([0, 1, 2]));

        assert_eq!(corners, [dvec2(5.0, 1.0), dvec2(15.0, 1.0), dvec2(15.0, 3.0), dvec2(5.0, 3.0)]);
    }

    #[test]
    fn a_volume_in_the_zx_plane_lists_z_first() {
        let volume = cylinder([2, 0, 1]);

        assert_eq!(volume_to_xyz(&volume, DVec3::new(10.0, 20.0, 1.0)), DVec3::new(20.0, 1.0, 10.0));
    }
}
