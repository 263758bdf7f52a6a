//! On the G-code that both understand, hlisim drives the path that LinuxCNC's `rs274` works out.
//!
//! Every traced setpoint must lie on LinuxCNC's moves in their order, each of their end points must
//! lie on the trace, and both paths must have the same length.

mod common;

use std::f64::consts::TAU;
use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;

use self::common::{Folder, run, unique_name};

/// X, Y and Z.
type Point = [f64; 3];

/// In mm. `rs274` prints four decimals, also in inches.
const TOLERANCE: f64 = 0.006;

/// G17, G18 and G19: the two axes of the plane, then its normal.
const PLANES: [[usize; 3]; 3] = [[0, 1, 2], [2, 0, 1], [1, 2, 0]];

/// The Euclidean distance.
fn distance(a: Point, b: Point) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

/// The circular part of an `ARC_FEED`.
struct ArcFeed {
    /// The plane's two axes and its normal.
    axes: [usize; 3],
    centre: [f64; 2],
    /// Positive for counter-clockwise. 1 is up to one revolution, 2 up to two.
    revolutions: f64,
}

impl ArcFeed {
    /// The distance of `point` from the centre, in the plane.
    fn radius_at(&self, point: Point) -> f64 {
        let [x, y] = self.relative_to_centre(point);
        x.hypot(y)
    }

    /// The angle from one point to another in the direction of travel, from 0 to 2π.
    fn angle_between(&self, from: Point, to: Point) -> f64 {
        let [start, end] = [from, to].map(|point| {
            let [x, y] = self.relative_to_centre(point);
            y.atan2(x) * self.revolutions.signum()
        });
        (end - start).rem_euclid(TAU)
    }

    /// The two coordinates of `point` in the plane, counted from the centre.
    fn relative_to_centre(&self, point: Point) -> [f64; 2] {
        [0, 1].map(|index| point[self.axes[index]] - self.centre[index])
    }
}

/// A line, or with `arc` an arc or a helix. Lengths are in mm.
struct PathElement {
    from: Point,
    to: Point,
    arc: Option<ArcFeed>,
}

impl PathElement {
    /// The whole angle of an arc. If its ends coincide, that is a full circle.
    fn sweep(&self, arc: &ArcFeed) -> f64 {
        let angle = arc.angle_between(self.from, self.to);
        let last_revolution = if angle < 1e-9 { TAU } else { angle };
        last_revolution + (arc.revolutions.abs() - 1.0) * TAU
    }

    /// The length along the path.
    fn length(&self) -> f64 {
        let Some(arc) = &self.arc else {
            return distance(self.from, self.to);
        };

        let [_, _, normal] = arc.axes;
        let in_plane = arc.radius_at(self.from) * self.sweep(arc);
        in_plane.hypot(self.to[normal] - self.from[normal])
    }

    /// Whether `point` lies on it, to within [`TOLERANCE`].
    fn holds(&self, point: Point) -> bool {
        match &self.arc {
            None => self.line_holds(point),
            Some(arc) => self.arc_holds(arc, point),
        }
    }

    /// Compares `point` with the nearest point of the line.
    fn line_holds(&self, point: Point) -> bool {
        let Self { from, to, .. } = *self;
        let along: f64 = (0..3).map(|axis| (point[axis] - from[axis]) * (to[axis] - from[axis])).sum();
        let share = (along / distance(from, to).powi(2).max(1e-18)).clamp(0.0, 1.0);

        let nearest = [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
        distance(point, nearest) < TOLERANCE
    }

    /// Compares radius, distance along the circle and height with those of the arc at the same angle.
    fn arc_holds(&self, arc: &ArcFeed, point: Point) -> bool {
        let [_, _, normal] = arc.axes;
        let radius = arc.radius_at(self.from);
        let sweep = self.sweep(arc);

        // The point could belong to any revolution, or lie just before the start.
        let before_start = arc.angle_between(self.from, point) - TAU;
        (0..=arc.revolutions.abs() as u32 + 1).any(|revolution| {
            let angle = before_start + f64::from(revolution) * TAU;
            let on_arc = angle.clamp(0.0, sweep);
            let height = self.from[normal] + (self.to[normal] - self.from[normal]) * on_arc / sweep;

            let unrolled_point = [arc.radius_at(point), angle * radius, point[normal]];
            distance(unrolled_point, [radius, on_arc * radius, height]) < TOLERANCE
        })
    }
}

/// The moves that `rs274` makes of a program.
fn reference_path(folder: &Folder, program: &str) -> Vec<PathElement> {
    folder.write("a.ngc", format!("G21 G17 G90 F6000\n{program}M30\n"));

    // Each run maps a file in its home folder, so runs in parallel must not share that.
    let mut command = Command::new("rs274");
    command.args(["-g", "a.ngc"]).env("HOME", folder.path("")).current_dir(folder.path(""));
    parse_canonical_calls(&run(&mut command).ok().out)
}

/// Reads the output of `rs274`, which has one call a line, such as `12 N..... STRAIGHT_FEED(1.0, ..)`.
fn parse_canonical_calls(output: &str) -> Vec<PathElement> {
    let mut path = Vec::new();
    let mut from = [0.0; 3];
    let mut axes = PLANES[0];
    let mut mm_per_unit = 1.0;

    for (head, arguments) in output.lines().filter_map(|line| line.strip_suffix(')')?.split_once('(')) {
        let function = head.rsplit(' ').next().unwrap();
        let values: Vec<f64> = arguments.split(", ").filter_map(|value| value.parse().ok()).collect();

        let mut to = from;
        let mut arc = None;
        match (function, arguments) {
            ("USE_LENGTH_UNITS", "CANON_UNITS_MM") => mm_per_unit = 1.0,
            ("USE_LENGTH_UNITS", _) => mm_per_unit = 25.4,
            ("SELECT_PLANE", "CANON_PLANE_XY") => axes = PLANES[0],
            ("SELECT_PLANE", "CANON_PLANE_XZ") => axes = PLANES[1],
            ("SELECT_PLANE", _) => axes = PLANES[2],
            ("STRAIGHT_TRAVERSE" | "STRAIGHT_FEED", _) => {
                to = [0, 1, 2].map(|axis| values[axis] * mm_per_unit);
            }
            ("ARC_FEED", _) => {
                // The arguments are the end and the centre in the plane, the revolutions, and the height.
                let [first, second, normal] = axes;
                to[first] = values[0] * mm_per_unit;
                to[second] = values[1] * mm_per_unit;
                to[normal] = values[5] * mm_per_unit;

                let centre = [values[2] * mm_per_unit, values[3] * mm_per_unit];
                arc = Some(ArcFeed { axes, centre, revolutions: values[4] });
            }
            _ => {}
        }

        if to != from || arc.is_some() {
            path.push(PathElement { from, to, arc });
            from = to;
        }
    }
    path
}

/// hlisim's setpoints of each cycle, with a tool of radius 3 and a stop after each block.
fn driven_setpoints(folder: &Folder, program: &str) -> Vec<Point> {
    folder.write("a.nc", format!("G360 G26 D1 F3000\n{program}M30\n"));
    let command_line = format!(
        "run a.nc --clock fast --exit-when-done --trace a.csv --param antr.simu.ist_gleich_soll=1 \
         --param wz[1].gueltig=1 --param wz[1].radius=30000 --name {}",
        unique_name()
    );
    folder.hlisim(&command_line.split(' ').collect::<Vec<_>>()).ok();

    let trace = folder.read("a.csv");
    let mut rows = trace.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let header = rows.next().unwrap();
    let columns = ["X.pos", "Y.pos", "Z.pos"]
        .map(|name| header.iter().position(|title| title.ends_with(name)).unwrap());
    rows.map(|row| columns.map(|column| row[column].parse().unwrap())).collect()
}

/// Whose spelling of a program to take.
#[derive(Clone, Copy)]
enum Dialect {
    Hlisim,
    LinuxCnc,
}

/// Replaces each `{ours|theirs}` by the spelling of one dialect.
fn spelled_in(dialect: Dialect, program: &str) -> String {
    let mut text = String::new();
    for part in program.split(['{', '}']) {
        text += match (part.split_once('|'), dialect) {
            (None, _) => part,
            (Some((ours, _)), Dialect::Hlisim) => ours,
            (Some((_, theirs)), Dialect::LinuxCnc) => theirs,
        };
    }
    text
}

/// Asserts that both make the same path of `program`, in which `{ours|theirs}` marks where the
/// dialects spell the same thing differently.
fn compare(program: &str) {
    let folder = Folder::new();
    let reference = reference_path(&folder, &spelled_in(Dialect::LinuxCnc, program));
    let setpoints = driven_setpoints(&folder, &spelled_in(Dialect::Hlisim, program));
    assert!(reference.len() >= 4, "{program}");

    let mut current = 0;
    for &point in &setpoints {
        let found = (current..reference.len()).find(|&index| reference[index].holds(point));
        current = found.unwrap_or_else(|| panic!("{point:?} lies on no move from {current} on:\n{program}"));
    }

    let chords: Vec<PathElement> =
        setpoints.windows(2).map(|pair| PathElement { from: pair[0], to: pair[1], arc: None }).collect();
    for PathElement { to, .. } in &reference {
        assert!(chords.iter().any(|chord| chord.holds(*to)), "{to:?} is never reached:\n{program}");
    }

    let ours: f64 = chords.iter().map(PathElement::length).sum();
    let theirs: f64 = reference.iter().map(PathElement::length).sum();
    assert!((ours - theirs).abs() < 2e-4 * theirs, "the path has {ours} mm for {theirs} mm:\n{program}");
}

/// The unit in which a random program is written.
#[derive(Clone, Copy)]
enum LengthUnit {
    Millimetre,
    Inch,
}

/// A value with the four decimals that the programs have.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

/// The ways to program an arc.
#[derive(Clone, Copy)]
enum ArcForm {
    Radius,
    AbsoluteCentre,
    FullCircle,
    /// A helix of two more revolutions.
    LongHelix,
    /// An arc that stays in its plane.
    Planar,
}

impl ArcForm {
    const ALL: [Self; 5] =
        [Self::Radius, Self::AbsoluteCentre, Self::FullCircle, Self::LongHelix, Self::Planar];
}

/// A random block that is being put together. Lengths are in the program's unit.
struct RandomBlock {
    /// The plane's two axes and its normal.
    axes: [usize; 3],
    from: Point,
    to: Point,
    /// The typical length of a block.
    scale: f64,
}

impl RandomBlock {
    /// Moves the target onto a random arc, counter-clockwise if `sense` is 1 and clockwise if it is -1.
    /// Returns the words that give its centre or radius.
    fn make_arc(&mut self, random: &mut Rng, sense: f64, form: ArcForm) -> String {
        let [first, second, normal] = self.axes;
        let radius = rounded(self.scale * (0.3 + random.f64()));
        let start_angle = random.f64() * TAU;
        // Sweeps near 180° are left out, because a radius would not give their centre exactly.
        let sweep = *random.choice(&[0.4, 3.5]).unwrap() + 2.3 * random.f64();

        let to_centre = [rounded(-radius * start_angle.cos()), rounded(-radius * start_angle.sin())];
        let centre = [self.from[first] + to_centre[0], self.from[second] + to_centre[1]];
        let end_angle = start_angle + sense * sweep;
        self.to[first] = rounded(centre[0] + radius * end_angle.cos());
        self.to[second] = rounded(centre[1] + radius * end_angle.sin());

        let [first_word, second_word, pitch_word] = self.axes.map(|axis| ['I', 'J', 'K'][axis]);
        let relative_centre =
            format!("{{G162|G91.1}} {first_word}{:.4} {second_word}{:.4}", to_centre[0], to_centre[1]);
        match form {
            ArcForm::Radius => format!("R{}", if sweep < 3.0 { radius } else { -radius }),
            ArcForm::AbsoluteCentre => {
                format!("{{G161|G90.1}} {first_word}{:.4} {second_word}{:.4}", centre[0], centre[1])
            }
            ArcForm::FullCircle => {
                self.to[first] = self.from[first];
                self.to[second] = self.from[second];
                relative_centre
            }
            ArcForm::LongHelix => {
                self.to[normal] = rounded(self.from[normal] + self.scale);
                let pitch = self.scale / (2.0 + sweep / TAU);
                format!("{relative_centre} {{{pitch_word}{pitch:.4}|P3}}")
            }
            ArcForm::Planar => {
                self.to[normal] = self.from[normal];
                relative_centre
            }
        }
    }
}

/// Twelve lines, arcs and helices in random planes, absolute or incremental.
fn random_program(random: &mut Rng, unit: LengthUnit) -> String {
    let (mut text, scale) = match unit {
        LengthUnit::Millimetre => (String::new(), 25.0),
        LengthUnit::Inch => ("{G70 F120|G20}\n".to_owned(), 1.0),
    };

    let mut from = [0.0; 3];
    for _ in 0..12 {
        let plane = random.usize(0..3);
        let to = from.map(|value| rounded(value + scale * (random.f64() - 0.5)));
        let mut block = RandomBlock { axes: PLANES[plane], from, to, scale };

        let g_function = random.u8(0..4);
        let form = ArcForm::ALL[usize::from(random.u8(0..5))];
        let arc_words = match g_function {
            2 => block.make_arc(random, -1.0, form),
            3 => block.make_arc(random, 1.0, form),
            _ => String::new(),
        };

        let is_incremental = random.bool();
        let dimensioning = if is_incremental { "G91" } else { "G90" };
        let [x, y, z] =
            if is_incremental { [0, 1, 2].map(|axis| block.to[axis] - from[axis]) } else { block.to };
        writeln!(text, "G{} {dimensioning} G0{g_function} X{x:.4} Y{y:.4} Z{z:.4} {arc_words}", 17 + plane)
            .unwrap();
        from = block.to;
    }
    text
}

#[test]
#[ignore = "needs rs274: make rs274"]
fn random_lines_arcs_and_helices_agree() {
    let mut random = Rng::with_seed(274);
    for _ in 0..40 {
        compare(&random_program(&mut random, LengthUnit::Millimetre));
    }
}

#[test]
#[ignore = "needs rs274: make rs274"]
fn random_programs_in_inches_agree() {
    let mut random = Rng::with_seed(254);
    for _ in 0..10 {
        compare(&random_program(&mut random, LengthUnit::Inch));
    }
}

#[test]
#[ignore = "needs rs274: make rs274"]
fn expressions_and_modal_words_agree() {
    compare(
        "n10g1x[2+3*4**2/8]y[10*SIN[30]] (a comment)\nY[SQRT[81]-ABS[-2]] Z[17 MOD 5] ; another\n\
         G91 X[ACOS[0.5]/10]\nY[ROUND[2.6]+EXP[LN[4]]]\nG90 G0 X[20*COS[200]] Z[TAN[40]]\n",
    );
}

#[test]
#[ignore = "needs rs274: make rs274"]
fn radius_compensation_agrees_at_inner_and_outer_corners() {
    for side in ["{G41|G41.1 D6}", "{G42|G42.1 D6}"] {
        for contour in [
            "X40\nY30\nX70 Y10\nX75 Y50\nX100\n",
            "X40\nG2 X70 R15\nG1 X90\nG3 X110 Y20 J20\nG1 X140\n",
            "X40\nG3 X70 R20\nG3 X100 R20\nG2 X130 R25\nG1 X150 Z-4\nX160\n",
        ] {
            // The dialects differ in approach and retract, except along the contour's direction.
            compare(&format!("G1 X5\n{side} X20\n{contour}G40 X200\n"));
        }
    }
}
