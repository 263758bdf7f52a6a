//! The vendor's kinematic types. Rotary axes are programmed as machine angles, so only the three
//! main axes are transformed. `docs/fidelity.md` lists the signs that no source confirms.

use glam::{DMat3, DVec3};

use crate::geometry::Axes;

pub const KINEMATIC_TYPES: [u32; 3] = [9, 30, 34];

/// The `param[k]` that these types read.
pub const PARAMETER_COUNT: usize = 9;

/// Upper bounds along a path: on the main axes' distance from the origin, speed and acceleration,
/// and on the sums of the rotary axes' speeds and accelerations, in radians.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub size: f64,
    pub speed: f64,
    pub bend: f64,
    pub spin: f64,
    pub spin_up: f64,
}

/// One step between the axes' side (inner) and the tool tip's side (outer).
pub trait Transformation {
    /// How many of the channel's first axes take part.
    fn axis_count(&self) -> usize;
    fn forward(&self, inner: &Axes, tool_length: f64) -> DVec3;
    fn backward(&self, outer: &Axes, tool_length: f64) -> DVec3;
    /// Bounds on the inner path, given those on the outer one.
    fn bounds(&self, outer: Bounds, tool_length: f64) -> Bounds;
}

/// A head that tilts about X, and may turn about Z before that (types 9 and 30).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Head {
    /// From the slide's reference point to the C pivot, on to the A pivot, on to the tool holder.
    fixed: DVec3,
    turned: DVec3,
    tilted: DVec3,
    /// The angle offset of C, if there is a C axis.
    turn_offset: Option<f64>,
    tilt_sign: f64,
    tilt_offset: f64,
}

impl Head {
    fn tip(&self, position: &Axes, tool_length: f64) -> DVec3 {
        let turn = self.turn_offset.map_or(0.0, |offset| position[3] + offset);
        let tilt = self.tilt_sign * position[self.axis_count() - 1] + self.tilt_offset;
        let lever = DMat3::from_rotation_x(tilt.to_radians()) * (self.tilted - DVec3::Z * tool_length);
        self.fixed + DMat3::from_rotation_z(turn.to_radians()) * (self.turned + lever)
    }
}

impl Transformation for Head {
    fn axis_count(&self) -> usize {
        4 + usize::from(self.turn_offset.is_some())
    }

    fn forward(&self, inner: &Axes, tool_length: f64) -> DVec3 {
        inner.triple(0) + self.tip(inner, tool_length)
    }

    fn backward(&self, outer: &Axes, tool_length: f64) -> DVec3 {
        outer.triple(0) - self.tip(outer, tool_length)
    }

    fn bounds(&self, outer: Bounds, tool_length: f64) -> Bounds {
        let lever = self.turned.length() + self.tilted.length() + tool_length.abs();
        Bounds {
            size: outer.size + lever + self.fixed.length(),
            speed: outer.speed + outer.spin * lever,
            bend: outer.bend + (outer.spin * outer.spin + outer.spin_up) * lever,
            ..outer
        }
    }
}

/// A table that turns the workpiece about Z (type 34).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Table {
    centre: DVec3,
}

impl Transformation for Table {
    fn axis_count(&self) -> usize {
        4
    }

    fn forward(&self, inner: &Axes, tool_length: f64) -> DVec3 {
        DMat3::from_rotation_z(inner[3].to_radians()) * (inner.triple(0) - self.centre)
            - DVec3::Z * tool_length
    }

    fn backward(&self, outer: &Axes, tool_length: f64) -> DVec3 {
        DMat3::from_rotation_z(-outer[3].to_radians()) * outer.triple(0)
            + self.centre
            + DVec3::Z * tool_length
    }

    fn bounds(&self, outer: Bounds, tool_length: f64) -> Bounds {
        let Bounds { size, speed, bend, spin, spin_up } = outer;
        Bounds {
            size: size + self.centre.length() + tool_length.abs(),
            speed: speed + spin * size,
            bend: bend + 2.0 * spin * speed + (spin * spin + spin_up) * size,
            ..outer
        }
    }
}

/// A configured step. It is an enum so that the cycle can copy it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kinematic {
    Head(Head),
    Table(Table),
}

impl Kinematic {
    /// From the type and its `param[]` in mm and degrees. `None` for a type that is not modelled.
    pub fn new(kind: u32, p: &[f64; PARAMETER_COUNT]) -> Option<Self> {
        Some(match kind {
            9 => Self::Head(Head {
                fixed: DVec3::new(p[6], p[7], -p[1]),
                turned: DVec3::new(p[5], p[4], 0.0),
                tilted: DVec3::new(0.0, -p[8], -p[0]),
                turn_offset: Some(p[3]),
                tilt_sign: 1.0,
                tilt_offset: p[2],
            }),
            30 => Self::Head(Head {
                fixed: -DVec3::new(p[5], p[6], p[7]),
                turned: DVec3::ZERO,
                tilted: -DVec3::new(p[1], p[2], p[0]),
                turn_offset: None,
                tilt_sign: if p[3] < 0.0 { -1.0 } else { 1.0 },
                tilt_offset: p[4],
            }),
            34 => Self::Table(Table { centre: DVec3::new(p[1], p[2], 0.0) }),
            _ => return None,
        })
    }

    pub fn get(&self) -> &dyn Transformation {
        match self {
            Self::Head(head) => head,
            Self::Table(table) => table,
        }
    }
}
