//! A machine with random dynamics, software limits and control areas, for the trials of `braking.rs`.
//!
//! A seed stands for one machine only as long as the random numbers are drawn in the same order. Some seeds
//! are kept because they once found a fault, so do not reorder the draws. Lengths are in mm or degrees.

use fastrand::Rng;
use glam::{DMat3, DVec3};

use crate::plc::{MICROMETRES_PER_MM, Plc, UNITS_PER_MM, random_between};
use crate::shapes::{AreaRole, RandomArea};

/// The names of the axes, of which a machine has the first three, four or five.
pub const AXIS_NAMES: [&str; 5] = ["X", "Y", "Z", "C", "A"];

/// The cycle times to choose from, in rising order.
pub const CYCLE_TIMES_US: [u32; 8] = [250, 500, 1000, 2000, 3000, 4000, 8000, 10_000];

/// A protection area that comes nearer than this to the tool tip's start is left out.
const CLEARANCE_AT_START: f64 = 0.2;

/// What lies between the axes and the coordinates in which the areas are defined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MachineKind {
    /// Nothing.
    Plain,
    /// G92, a tool length and `#CS`.
    Frames,
    /// Kinematic type 9. This and all that follow also have G92 and a tool length, and half of them `#CS`.
    FiveAxisHead,
    /// Kinematic type 30.
    TiltingHead,
    /// Kinematic type 34.
    RotaryTable,
    /// A chain of two steps: type 9, and then type 34.
    TwoSteps,
    /// The same chain, with the areas monitored between its steps.
    TwoStepsWithImcsAreas,
}

impl MachineKind {
    fn axis_count(self) -> usize {
        match self {
            Self::Plain | Self::Frames => 3,
            Self::TiltingHead | Self::RotaryTable => 4,
            Self::FiveAxisHead | Self::TwoSteps | Self::TwoStepsWithImcsAreas => 5,
        }
    }

    /// The numbers for `#KIN ID`, one for each step.
    fn kinematic_ids(self) -> &'static [u32] {
        match self {
            Self::Plain | Self::Frames => &[],
            Self::FiveAxisHead => &[9],
            Self::TiltingHead => &[30],
            Self::RotaryTable => &[34],
            Self::TwoSteps | Self::TwoStepsWithImcsAreas => &[9, 34],
        }
    }
}

/// How the axes carry the tool tip. It is worked out here without the product's kinematics.
pub struct MachineGeometry {
    kind: MachineKind,
    /// The head's length, or the table's centre in X.
    size: f64,
    tool_length: f64,
}

impl MachineGeometry {
    fn random(random: &mut Rng, kind: MachineKind) -> Self {
        let size = random_between(random, 30.0, 150.0);
        let tool_length = if kind == MachineKind::Plain { 0.0 } else { random_between(random, 10.0, 80.0) };
        Self { kind, size, tool_length }
    }

    /// X, Y and Z less the tool tip's position, while the rotary axes stand at 0.
    fn offset_of_axes(&self) -> DVec3 {
        match self.kind {
            MachineKind::Plain | MachineKind::Frames => DVec3::Z * self.tool_length,
            MachineKind::RotaryTable => DVec3::new(self.size, 0.0, self.tool_length),
            MachineKind::FiveAxisHead
            | MachineKind::TiltingHead
            | MachineKind::TwoSteps
            | MachineKind::TwoStepsWithImcsAreas => DVec3::Z * (self.size + self.tool_length),
        }
    }

    /// Where the tool tip must be, given the setpoints of the axes.
    pub fn tool_tip(&self, plc: &Plc) -> DVec3 {
        let slide = DVec3::new(plc.position(0), plc.position(1), plc.position(2));
        let offset = self.offset_of_axes();
        let angle = |axis| plc.position(axis).to_radians();
        let tip_of_head =
            || slide - DMat3::from_rotation_z(angle(3)) * DMat3::from_rotation_x(angle(4)) * offset;

        match self.kind {
            MachineKind::Plain | MachineKind::Frames => slide - offset,
            MachineKind::FiveAxisHead => tip_of_head(),
            MachineKind::TwoSteps | MachineKind::TwoStepsWithImcsAreas => {
                DMat3::from_rotation_z(angle(3)) * tip_of_head()
            }
            MachineKind::TiltingHead => slide - DMat3::from_rotation_x(angle(3)) * offset,
            MachineKind::RotaryTable => DMat3::from_rotation_z(angle(3)) * (slide - offset),
        }
    }

    /// The point that the areas apply to when the tool tip is at `tool_tip`.
    pub fn monitored_point(&self, tool_tip: DVec3, plc: &Plc) -> DVec3 {
        if self.kind == MachineKind::TwoStepsWithImcsAreas {
            DMat3::from_rotation_z(-plc.position(3).to_radians()) * tool_tip
        } else {
            tool_tip
        }
    }

    /// The parameters of tool 1 and of the kinematics.
    fn params(&self) -> Vec<String> {
        let mut params = vec![
            "wz[1].gueltig=1".to_owned(),
            "wz[1].tool_fixed=1".to_owned(),
            format!("wz[1].laenge={:.0}", self.tool_length * UNITS_PER_MM),
        ];

        for (step, id) in self.kind.kinematic_ids().iter().enumerate() {
            params.push(format!("kin_step[{step}].trafo[0].id={id}"));
        }
        if !self.kind.kinematic_ids().is_empty() {
            let size_index = if self.kind == MachineKind::RotaryTable { 1 } else { 0 };
            params.push(format!("kin_step[0].trafo[0].param[{size_index}]={:.0}", self.size * UNITS_PER_MM));
        }
        params
    }
}

/// What one axis must keep to in manual mode.
pub struct AxisBounds {
    /// The negative software limit.
    pub lower_limit: f64,
    /// The positive software limit.
    pub upper_limit: f64,
    /// In mm/s² (P-AXIS-00009).
    pub acceleration: f64,
    /// In mm/s (P-AXIS-00213).
    pub speed: f64,
}

impl AxisBounds {
    /// Each limit lies between 3 and `reach` from `start`.
    fn random(random: &mut Rng, start: f64, reach: f64) -> Self {
        let lower_limit = start - random_between(random, 3.0, reach);
        let upper_limit = start + random_between(random, 3.0, reach);
        let acceleration = 10_f64.powf(random_between(random, 2.3, 4.0)).round();
        let speed = random_between(random, 60.0, 500.0);
        Self { lower_limit, upper_limit, acceleration, speed }
    }

    /// The parameters of the axis `name`: these bounds, and random speeds and steps for its keys.
    fn random_params(&self, random: &mut Rng, name: &str) -> Vec<String> {
        let continuous_speed = random_between(random, 30.0, 500.0);
        let incremental_speed = random_between(random, 30.0, 500.0);
        let increment = random_between(random, 0.01, 10.0);

        let values = [
            ("kenngr.swe_neg", self.lower_limit * UNITS_PER_MM),
            ("kenngr.swe_pos", self.upper_limit * UNITS_PER_MM),
            // The axis's own top acceleration and speed are out of the way of manual mode's.
            ("P-AXIS-00008", 1e4),
            ("P-AXIS-00009", self.acceleration),
            ("P-AXIS-00212", 6e5),
            ("P-AXIS-00213", self.speed * MICROMETRES_PER_MM),
            ("handbetrieb.tipp.geschw[0]", continuous_speed * MICROMETRES_PER_MM),
            ("handbetrieb.jog.geschw[0]", incremental_speed * MICROMETRES_PER_MM),
            ("handbetrieb.jog.weg[0]", increment * UNITS_PER_MM),
            ("handbetrieb.hr.aufl[0]", 100.0),
        ];
        values.iter().map(|(key, value)| format!("{name}:{key}={value:.0}")).collect()
    }
}

/// A machine that rests under G200, inside its workspace and clear of all other boundaries.
pub struct RandomMachine {
    /// The running machine.
    pub plc: Plc,
    /// Its kinematics and its tool.
    pub geometry: MachineGeometry,
    /// One for each axis.
    pub axes: Vec<AxisBounds>,
    /// The workspace, and then up to four protection areas.
    pub areas: Vec<RandomArea>,
}

impl RandomMachine {
    /// Draws a machine, and runs the program that sets it up.
    pub fn new(random: &mut Rng, kind: MachineKind) -> Self {
        let start = random_point(random, 60.0);
        let geometry = MachineGeometry::random(random, kind);
        let axis_names = &AXIS_NAMES[..kind.axis_count()];

        let mut params = geometry.params();
        let mut axes = Vec::new();
        let linear_axes_at_start = start + geometry.offset_of_axes();
        for (slot, name) in axis_names.iter().enumerate() {
            let bounds = match slot {
                0..3 => AxisBounds::random(random, linear_axes_at_start[slot], 30.0),
                _ => AxisBounds::random(random, 0.0, 10.0),
            };
            params.extend(bounds.random_params(random, name));
            axes.push(bounds);
        }

        let areas = random_areas(random, start);
        let program = random_setup_program(random, kind, start, &areas);
        let cycle_time_us = *random.choice(&CYCLE_TIMES_US).unwrap();

        let mut plc = Plc::with_project(axis_names, cycle_time_us, &params);
        plc.start(&program);
        plc.run_until(|plc| plc.status().g200_active_r().get());
        plc.run_until(|plc| plc.status().axes_in_position_r().get());

        // The move to the start is not bound by manual mode's dynamics.
        plc.top_acceleration.fill(0.0);
        plc.top_speed.fill(0.0);
        Self { plc, geometry, axes, areas }
    }
}

/// A point whose coordinates lie between `-reach` and `reach`.
fn random_point(random: &mut Rng, reach: f64) -> DVec3 {
    let x = random_between(random, -reach, reach);
    let y = random_between(random, -reach, reach);
    let z = random_between(random, -reach, reach);
    DVec3::new(x, y, z)
}

/// A workspace around `start`, and protection areas near it.
fn random_areas(random: &mut Rng, start: DVec3) -> Vec<RandomArea> {
    let workspace_radius = random_between(random, 8.0, 30.0);
    let mut areas = vec![RandomArea::new(random, AreaRole::Workspace, start, workspace_radius)];

    for _ in 0..random.u32(0..5) {
        let centre = start + random_point(random, 0.6 * workspace_radius);
        let radius = random_between(random, 1.0, 8.0);
        let area = RandomArea::new(random, AreaRole::Protection, centre, radius);
        if area.clearance(start) > CLEARANCE_AT_START {
            areas.push(area);
        }
    }
    areas
}

/// The program that moves the tool tip to `start`, switches the areas and the frames on, and stays in G200.
fn random_setup_program(random: &mut Rng, kind: MachineKind, start: DVec3, areas: &[RandomArea]) -> String {
    let mut program = String::from("D1\n");
    if !kind.kinematic_ids().is_empty() {
        program += &format!("#KIN ID {:?}\n#TRAFO ON\n", kind.kinematic_ids());
    }
    program += &format!("G00 X{} Y{} Z{}\n", start.x, start.y, start.z);

    let shift = if kind == MachineKind::Plain { DVec3::ZERO } else { random_point(random, 100.0) };
    program += &format!("G92 X{} Y{} Z{}\n", shift.x, shift.y, shift.z);
    for (index, area) in areas.iter().enumerate() {
        let mut definition = area.definition(index + 1, shift);
        if kind == MachineKind::TwoStepsWithImcsAreas {
            definition = definition.replace("MIN_EXCUR", "MONITOR_LVL=IMCS MIN_EXCUR");
        }
        program += &definition;
    }
    program += "#CONTROL AREA ON ALL\n";

    let has_coordinate_system = match kind {
        MachineKind::Plain => false,
        MachineKind::Frames => true,
        _ => random.bool(),
    };
    if has_coordinate_system {
        let origin = random_point(random, 100.0);
        let angles = random_point(random, 180.0);
        program += &format!("#CS ON [{},{},{},", origin.x, origin.y, origin.z);
        program += &format!("{},{},{}]\n", angles.x, angles.y, angles.z);
    }
    program + "G200\nM30\n"
}
