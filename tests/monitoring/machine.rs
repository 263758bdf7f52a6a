//! The random machine of a scene, with its kinematics worked out independently of the product.
//!
//! It has the axes X Y Z C A. `angles` always holds the positions of C and A, in degrees.

use std::fmt::Write;

use fastrand::Rng;
use glam::{DAffine3, DVec2, DVec3};

use crate::common::Folder;
use crate::draw::DrawOnGrid;
use crate::support::write_machine;

/// The names of the main axes.
pub const AXIS_NAMES: [char; 3] = ['X', 'Y', 'Z'];

/// How much of the controller a scene uses. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Variety {
    /// Program, machine and axis coordinates are the same.
    Plain,
    /// A tool length, offsets, coordinate systems, mirroring and rotation.
    Frames,
    /// One or two kinematic steps.
    Kinematics,
}

/// A kinematic type, and the two of its parameters that are set.
#[derive(Clone, Copy)]
pub struct KinematicStep {
    kinematic_type: u32,
    params: [f64; 2],
}

impl KinematicStep {
    /// A step of any of the three types.
    fn random(random: &mut Rng) -> Self {
        let kinematic_type = [9, 30, 34][random.usize(..3)];
        let params = [random.between(0.0, 15.0), random.between(-8.0, 8.0)];
        Self { kinematic_type, params }
    }

    /// The inverse transformation: from the TCP's side to the axes' side.
    fn inverse(self, angles: DVec2, tool_length: f64) -> DAffine3 {
        let [first, second] = self.params;
        let angles = angles.map(f64::to_radians);
        let tool_axis = |c: f64, a: f64| DVec3::new(c.sin() * a.sin(), -c.cos() * a.sin(), a.cos());

        // Types 30 and 34 have one rotary axis, which is the channel's fourth.
        match self.kinematic_type {
            9 => DAffine3::from_translation(
                tool_axis(angles.x, angles.y) * (first + tool_length) + DVec3::Z * second,
            ),
            30 => DAffine3::from_translation(
                tool_axis(0.0, angles.x) * (first + tool_length) + DVec3::X * second,
            ),
            _ => {
                DAffine3::from_translation(DVec3::new(first, second, tool_length))
                    * DAffine3::from_rotation_z(-angles.x)
            }
        }
    }

    /// The lines of the channel list that make it step `index`, with the ID `index + 1`.
    fn list_entries(self, index: usize) -> String {
        let key = format!("kin_step[{index}].trafo[0]");
        let mut entries = format!("{key}.id {}\n{key}.type {}\n", index + 1, self.kinematic_type);

        // Type 34 does not use param[0].
        let first_param = if self.kinematic_type == 34 { 1 } else { 0 };
        for (offset, value) in self.params.into_iter().enumerate() {
            writeln!(entries, "{key}.param[{}] {}", first_param + offset, list_units(value)).unwrap();
        }
        entries
    }
}

/// What the parameter lists of a scene say.
pub struct RandomMachine {
    /// The software limit of X, Y and Z, in both directions.
    pub limit: f64,
    /// The length of tool D1.
    pub tool_length: f64,
    /// G54.
    pub zero_offset: DVec3,
    /// The step next to the axes comes first.
    pub steps: Vec<KinematicStep>,
    /// Whether the areas are monitored between the two steps.
    pub monitors_intermediate: bool,
}

impl RandomMachine {
    /// Draws what `variety` allows, and leaves the rest at 0.
    pub fn new(random: &mut Rng, variety: Variety) -> Self {
        let mut machine = Self {
            limit: if variety == Variety::Kinematics { 80.0 } else { 64.0 },
            tool_length: 0.0,
            zero_offset: DVec3::ZERO,
            steps: Vec::new(),
            monitors_intermediate: false,
        };

        if variety >= Variety::Frames {
            // Half of the machines have no tool length.
            machine.tool_length = random.between(-8.0, 8.0).max(0.0);
            machine.zero_offset = random.point(200.0);
        }
        if variety == Variety::Kinematics {
            for _ in 0..random.usize(1..=2) {
                machine.steps.push(KinematicStep::random(random));
            }
            machine.monitors_intermediate = machine.steps.len() == 2 && random.bool();
        }
        machine
    }

    /// Without a kinematic, a tool's length follows the plane and the coordinate system. This model
    /// always has it along Z, so a scene must then leave those upright.
    pub fn tool_would_tilt(&self) -> bool {
        self.tool_length > 0.0 && self.steps.is_empty()
    }

    /// From the TCP to the level of the areas.
    pub fn tcp_to_monitored(&self, angles: DVec2) -> DAffine3 {
        if self.monitors_intermediate { self.steps[1].inverse(angles, 0.0) } else { DAffine3::IDENTITY }
    }

    /// From the TCP to X, Y and Z.
    pub fn tcp_to_axes(&self, angles: DVec2) -> DAffine3 {
        match self.steps[..] {
            [] => DAffine3::from_translation(DVec3::Z * self.tool_length),
            [only] => only.inverse(angles, self.tool_length),
            [first, second, ..] => first.inverse(angles, self.tool_length) * second.inverse(angles, 0.0),
        }
    }

    /// The point that the areas see when X, Y and Z stand at `axes`.
    pub fn monitored_at(&self, axes: DVec3, angles: DVec2) -> DVec3 {
        (self.tcp_to_monitored(angles) * self.tcp_to_axes(angles).inverse()).transform_point3(axes)
    }

    /// Whether X, Y and Z are within their limits when the TCP is at `tcp`.
    pub fn is_within_limits(&self, tcp: DVec3, angles: DVec2) -> bool {
        self.tcp_to_axes(angles).transform_point3(tcp).abs().max_element() < self.limit
    }

    /// Writes the lists into `folder`. Returns the command-line options that select this machine.
    pub fn save(&self, folder: &Folder) -> Vec<String> {
        let kinematics: String =
            self.steps.iter().enumerate().map(|(index, step)| step.list_entries(index)).collect();
        write_machine(folder, &["X", "Y", "Z", "C", "A"], &kinematics);

        let mut params =
            vec![format!("wz[1].laenge={}", list_units(self.tool_length)), "wz[1].gueltig=1".to_owned()];
        for (axis, name) in AXIS_NAMES.iter().enumerate() {
            params.push(format!("np_grp[1].achse[{axis}].versch={}", list_units(self.zero_offset[axis])));
            params.push(format!("{name}:kenngr.swe_pos={}", list_units(self.limit)));
            params.push(format!("{name}:kenngr.swe_neg={}", list_units(-self.limit)));
        }

        let mut options: Vec<String> = params.iter().map(|param| format!("--param={param}")).collect();
        options.push("--machine=machine".to_owned());
        options
    }
}

/// A length in mm as the lists give it, in 0.1 µm.
fn list_units(length: f64) -> f64 {
    (length * 1e4).round()
}
