//! Random areas and programs, with their paths worked out from the manuals' rules.
//!
//! A seed stands for its scene only as long as the numbers are drawn in the same order.

use std::f64::consts::TAU;
use std::fmt::Write;

use fastrand::Rng;
use glam::{DAffine3, DVec2, DVec3};

use crate::common::Folder;
use crate::draw::DrawOnGrid;
use crate::judge::{self, Area, AreaKind, Shape, Verdict};
use crate::machine::{AXIS_NAMES, RandomMachine, Variety};

/// G17, G18 and G19: the two axes of the plane, then its normal.
const PLANES: [[usize; 3]; 3] = [[0, 1, 2], [2, 0, 1], [1, 2, 0]];

/// The words for the centre of an arc on the three main axes.
const CENTRE_NAMES: [char; 3] = ['I', 'J', 'K'];

/// The TCP is never further than this from the pivot of a rotary axis, in mm.
const MAX_PIVOT_DISTANCE: f64 = 250.0;

/// A path that is `centre + u · cos(sweep · t) + v · sin(sweep · t) + linear · t`. A line has only the
/// linear part.
#[derive(Default)]
struct PathShape {
    u: DVec3,
    v: DVec3,
    sweep: f64,
    linear: DVec3,
}

impl PathShape {
    /// The point at `t`, which runs from 0 to 1, if the path begins at `start`.
    fn point(&self, start: DVec3, t: f64) -> DVec3 {
        let centre = start - self.u;
        centre + self.u * (self.sweep * t).cos() + self.v * (self.sweep * t).sin() + self.linear * t
    }

    /// The same path, seen through `frame`.
    fn transformed(&self, frame: &DAffine3) -> Self {
        let [u, v, linear] = [self.u, self.v, self.linear].map(|vector| frame.transform_vector3(vector));
        Self { u, v, sweep: self.sweep, linear }
    }
}

/// A block that could come next in the program.
struct ProposedBlock {
    text: String,
    /// In machine coordinates.
    shape: PathShape,
    /// The positions of C and A at its end.
    end_angles: DVec2,
}

/// A machine with areas, and a program that grows block by block.
pub struct Scene {
    pub machine: RandomMachine,
    pub areas: Vec<Area>,
    pub program: String,
    /// The number of the program's last line.
    pub lines: u64,
    random: Rng,
    variety: Variety,
    /// From program to machine coordinates.
    frame: DAffine3,
    /// Whether #ROTATION is on.
    rotated: bool,
    /// Where the program has left the TCP, in machine coordinates.
    tcp: DVec3,
    /// Where it has left C and A.
    angles: DVec2,
}

impl Scene {
    /// The program defines the areas, moves to a permitted point and switches them on.
    pub fn new(seed: u64, variety: Variety) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut scene = Self {
            machine: RandomMachine::new(&mut random, variety),
            areas: Vec::new(),
            program: String::new(),
            lines: 0,
            random,
            variety,
            frame: DAffine3::IDENTITY,
            rotated: false,
            tcp: DVec3::ZERO,
            angles: DVec2::ZERO,
        };

        scene.write("G90 F30000");
        let workspaces = scene.random.u64(0..=6);
        let protection_areas = scene.random.u64(1..=14);
        for id in 1..=workspaces + protection_areas {
            scene.define_area(id, if id > workspaces { AreaKind::Protection } else { AreaKind::Workspace });
        }

        scene.write("G17 D1");
        if !scene.machine.steps.is_empty() {
            scene.write(if scene.machine.steps.len() == 1 { "#KIN ID [1]" } else { "#KIN ID [1, 2]" });
            scene.write("#TRAFO ON");
        }

        scene.tcp = scene.permitted_point();
        scene.write(&format!("G53 G00 {}", axis_words(scene.tcp)));
        scene.write("#CONTROL AREA ON ALL");
        scene
    }

    /// Appends a line to the program.
    pub fn write(&mut self, line: &str) {
        writeln!(self.program, "{line}").unwrap();
        self.lines += 1;
    }

    /// Replaces the offsets, coordinate systems, mirroring and rotation by new ones.
    pub fn change_frame(&mut self) {
        for line in ["#ROTATION OFF", "#CS OFF ALL", "#ACS OFF ALL", "G351 X1 Y1 Z1"] {
            self.write(line);
        }

        // G351 would mirror the offset of G92 too, so a frame has only one of the two.
        let uses_g54 = self.random.bool();
        let mirrors = self.random.bool();
        let g92_offset = if mirrors { DVec3::ZERO } else { self.random.point(100.0) };
        let zero_offset = if uses_g54 { self.machine.zero_offset } else { DVec3::ZERO };
        self.write(if uses_g54 { "G17 G54" } else { "G17 G53" });
        self.write(&format!("G92 {}", axis_words(g92_offset)));
        self.frame = DAffine3::from_translation(g92_offset + zero_offset);

        for command in ["#ACS", "#CS", "#CS"] {
            if self.random.bool() {
                self.add_coordinate_system(command);
            }
        }

        let signs = [1.0; 3].map(|sign| if mirrors && self.random.bool() { -sign } else { sign });
        self.write(&format!("G351 X{} Y{} Z{}", signs[0], signs[1], signs[2]));
        self.frame *= DAffine3::from_scale(signs.into());

        self.rotated = self.random.u8(..3) == 0;
        if self.rotated {
            self.add_rotation();
        }
    }

    /// Appends a block whose verdict `is_wanted`, and returns that verdict.
    ///
    /// Most blocks end on a permitted point, so that it is their paths that decide. One in 16 may end
    /// anywhere near the limits, and so may any once 200 proposals have failed.
    pub fn add_block(&mut self, is_wanted: impl Fn(&Verdict) -> bool) -> Verdict {
        let ignores_areas = self.random.u8(..16) == 0;

        for tries in 0..100_000 {
            let block = self.propose_block();
            let end = block.shape.point(self.tcp, 1.0);
            let may_end_anywhere = ignores_areas || tries > 200;
            let end_fits = self.permits(end, block.end_angles)
                || (may_end_anywhere && self.machine.is_within_limits(end * 0.95, block.end_angles));
            if !end_fits {
                continue;
            }

            let verdict = self.judge(&block);
            if is_wanted(&verdict) {
                self.tcp = end;
                self.angles = block.end_angles;
                self.write(&block.text);
                return verdict;
            }
        }
        panic!("no block fits");
    }

    /// Ends the program and saves it as `part.nc`. Returns the options that give its machine.
    pub fn save(&mut self, folder: &Folder) -> Vec<String> {
        self.write("M30");
        folder.write("part.nc", &self.program);
        self.machine.save(folder)
    }

    /// Defines a prism or a cylinder over any of the three planes. Workspaces are large and near the
    /// origin. Protection areas are small, and one in eight is a sheet of at most 10 µm.
    fn define_area(&mut self, id: u64, kind: AreaKind) {
        let plane = self.random.usize(..3);
        let is_round = self.random.u8(..3) == 0;
        let axes @ [first, second, third] = PLANES[plane];

        let is_protection = kind == AreaKind::Protection;
        let middle = self.random.point(if is_protection { 45.0 } else { 25.0 });
        let size = if is_protection { 14.0 } else { 48.0 };
        let height = if is_protection && self.random.u8(..8) == 0 { 0.005 } else { size };
        let bottom = middle[third] - self.random.between(height / 2.0, height);
        let top = middle[third] + self.random.between(height / 2.0, height);

        // Under G54 the area is programmed relative to the zero offset.
        let uses_g54 = self.variety >= Variety::Frames && self.random.bool();
        let offset = if uses_g54 { self.machine.zero_offset } else { DVec3::ZERO };
        self.write(&format!("G{} {}", 17 + plane, if uses_g54 { "G54" } else { "G53" }));
        self.write(&format!(
            "#CONTROL AREA BEGIN [ID{id} {} {} MIN_EXCUR={:.4} MAX_EXCUR={:.4} MONITOR_LVL={}]",
            if is_protection { "PROT" } else { "WORK" },
            if is_round { "CIRC" } else { "POLY" },
            bottom - offset[third],
            top - offset[third],
            if self.machine.monitors_intermediate { "IMCS" } else { "MCS" },
        ));

        let block_to = |point: DVec2| {
            let programmed = point - DVec2::new(offset[first], offset[second]);
            format!("G01 {}{:.4} {}{:.4}", AXIS_NAMES[first], programmed.x, AXIS_NAMES[second], programmed.y)
        };
        let centre = DVec2::new(middle[first], middle[second]);
        let shape = if is_round {
            let radius = self.random.between(size / 4.0, size);
            self.write(&block_to(centre - DVec2::X * radius));
            self.write(&format!("G03 {}{radius}", CENTRE_NAMES[first]));
            Shape::Circle { centre, radius }
        } else {
            let corners = random_polygon(&mut self.random, centre, size);
            for &corner in corners.iter().chain(&corners[..1]) {
                self.write(&block_to(corner));
            }
            Shape::Polygon(corners)
        };

        self.write("#CONTROL AREA END");
        self.areas.push(Area { id, kind, axes, shape, excursion: [bottom, top] });
    }

    /// Switches a #CS or #ACS on, on top of the frame so far. One in four has only right angles.
    fn add_coordinate_system(&mut self, command: &str) {
        let origin = self.random.point(100.0);
        let mut angles = self.random.point(180.0);
        if self.random.u8(..4) == 0 {
            angles = (angles / 90.0).round() * 90.0;
        }
        if self.machine.tool_would_tilt() {
            angles *= DVec3::Z;
        }

        self.write(&format!(
            "{command} ON [{},{},{},{},{},{}]",
            origin.x, origin.y, origin.z, angles.x, angles.y, angles.z
        ));
        self.frame = self.frame
            * DAffine3::from_translation(origin)
            * DAffine3::from_rotation_z(angles.z.to_radians())
            * DAffine3::from_rotation_y(angles.y.to_radians())
            * DAffine3::from_rotation_x(angles.x.to_radians());
    }

    /// Switches #ROTATION on, about a random centre.
    fn add_rotation(&mut self) {
        let angle = self.random.between(-180.0, 180.0);
        let centre = self.random.point(50.0).with_z(0.0);

        self.write(&format!("#ROTATION ON [ANGLE={angle} CENTER1={} CENTER2={}]", centre.x, centre.y));
        self.frame = self.frame
            * DAffine3::from_translation(centre)
            * DAffine3::from_rotation_z(angle.to_radians())
            * DAffine3::from_translation(-centre);
    }

    /// A point for the TCP that is permitted while C and A are at 0.
    fn permitted_point(&mut self) -> DVec3 {
        for _ in 0..9999 {
            let point = self.random.point(40.0);
            if self.permits(point, DVec2::ZERO) {
                return point;
            }
        }
        panic!("no point is permitted");
    }

    /// Whether the TCP keeps to the limits and, with 10 µm to spare, to the areas.
    fn permits(&self, tcp: DVec3, angles: DVec2) -> bool {
        let monitored = self.machine.tcp_to_monitored(angles).transform_point3(tcp);
        self.machine.is_within_limits(tcp, angles) && judge::least_clearance(&self.areas, monitored) > 0.01
    }

    /// A block from the TCP on. Of ten, four are lines, four are arcs or full circles, and two are helices.
    fn propose_block(&mut self) -> ProposedBlock {
        let reach = self.random.between(1.0, 7.0).powi(2);
        let choice = self.random.u8(..10);
        // Another plane than G17 would end the rotation.
        let plane_count = if self.rotated || self.machine.tool_would_tilt() { 1 } else { 3 };
        let plane = self.random.usize(..plane_count);
        let travel = self.random.point(reach);

        let (shape, mut text) = match choice {
            0..4 => (PathShape { linear: travel, ..PathShape::default() }, format!("G0{}", choice % 2)),
            4..8 => random_arc(&mut self.random, plane, reach, 0.0),
            _ => random_arc(&mut self.random, plane, reach, travel.x),
        };

        // A full circle is programmed without a target in its plane.
        let start = self.frame.inverse().transform_point3(self.tcp);
        let end = shape.point(start, 1.0);
        let [_, _, normal] = PLANES[plane];
        for axis in (0..3).filter(|&axis| shape.sweep != TAU || axis == normal) {
            write!(text, " {}{:.9}", AXIS_NAMES[axis], end[axis]).unwrap();
        }

        let mut end_angles = self.angles;
        if !self.machine.steps.is_empty() && self.random.bool() {
            let rotation = self.random.point(60.0).truncate();
            end_angles = (self.angles + rotation).clamp(DVec2::splat(-170.0), DVec2::splat(170.0));
            write!(text, " C{:.4} A{:.4}", end_angles.x, end_angles.y).unwrap();
        }
        ProposedBlock { text, shape: shape.transformed(&self.frame), end_angles }
    }

    /// What the judge says of `block`, if it comes next.
    fn judge(&self, block: &ProposedBlock) -> Verdict {
        let shape = &block.shape;
        let rotation = (block.end_angles - self.angles).abs().element_sum().to_radians();

        // An upper bound of the distance that the TCP covers, from its arc, its line and the rotary axes.
        let speed = shape.u.length() * shape.sweep + shape.linear.length() + rotation * MAX_PIVOT_DISTANCE;

        let angles = |t| self.angles.lerp(block.end_angles, t);
        let monitored =
            |t| self.machine.tcp_to_monitored(angles(t)).transform_point3(shape.point(self.tcp, t));
        let axes = |t| self.machine.tcp_to_axes(angles(t)).transform_point3(shape.point(self.tcp, t));
        judge::verdict(&self.areas, self.machine.limit, speed, monitored, axes)
    }
}

/// A point as `X.. Y.. Z..`.
fn axis_words(point: DVec3) -> String {
    format!("X{:.9} Y{:.9} Z{:.9}", point.x, point.y, point.z)
}

/// Corners within `size` of `centre`. They are in their order around it, in either sense, so the
/// polygon may be concave but never crosses itself.
fn random_polygon(random: &mut Rng, centre: DVec2, size: f64) -> Vec<DVec2> {
    let count = random.usize(4..=19);
    let full_turn = if random.bool() { TAU } else { -TAU };

    let mut corners = Vec::new();
    for index in 0..count {
        let angle = full_turn * (index as f64 + random.between(0.0, 0.9)) / count as f64;
        let corner = centre + DVec2::from_angle(angle) * random.between(size / 3.0, size);
        corners.push((corner * 1e4).round() / 1e4);
    }
    corners
}

/// An arc that rises by `rise` along the plane's normal, and its G words and centre. One in six is a
/// full circle.
fn random_arc(random: &mut Rng, plane: usize, reach: f64, rise: f64) -> (PathShape, String) {
    let [first, second, normal] = PLANES[plane];
    let from_centre = random.point(reach / 2.0);
    let is_counter_clockwise = random.bool();
    let sweep = if random.u8(..6) == 0 { TAU } else { random.between(0.2, 6.0) };

    // The radius is kept at 0.25 mm or more.
    let mut u = DVec3::ZERO;
    u[first] = from_centre.x + from_centre.x.signum() / 4.0;
    u[second] = from_centre.y;

    let sense = if is_counter_clockwise { 1.0 } else { -1.0 };
    let mut v = DVec3::ZERO;
    v[first] = -sense * u[second];
    v[second] = sense * u[first];

    let mut text = format!("G{} {}", 17 + plane, if is_counter_clockwise { "G03" } else { "G02" });
    for axis in [first, second] {
        write!(text, " {}{:.9}", CENTRE_NAMES[axis], -u[axis]).unwrap();
    }
    (PathShape { u, v, sweep, linear: DVec3::AXES[normal] * rise }, text)
}
