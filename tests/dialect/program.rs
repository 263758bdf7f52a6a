//! Running a program under `hlisim check`, and asserting what it finds.
//!
//! Tests write a program on one line, with ` | ` between its blocks.

use std::path::Path;

use serde_json::Value;

use crate::common::{Folder, Ran, repository};
use crate::id;

/// How far a position may lie from the expected one, in mm: two increments of 0.1 µm.
const POSITION_TOLERANCE: f64 = 2e-4;

/// Half the edge of the cube with which [`passes`] probes a path, in mm.
const PROBE_HALF_EDGE: f64 = 0.01;

/// The most bytes of a program that a failing test prints.
const PRINTED_PROGRAM_LIMIT: usize = 2000;

/// A machine, as the command line describes it.
#[derive(Clone, Default)]
pub struct Machine {
    options: Vec<String>,
}

impl Machine {
    /// X, Y and Z, homed at 0, with limits of ±1000 mm.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// The machine in a start-up list, a project or a folder.
    pub fn at(path: impl AsRef<Path>) -> Self {
        Self { options: vec!["--machine".to_owned(), path.as_ref().display().to_string()] }
    }

    /// X, Y, Z, X2, Y2, Z2. G54 is X100 Y50 Z-20, and D1 has length 40 and radius 5.
    pub fn six_axis() -> Self {
        Self::at(repository("tests/scenarios/dialect/machines/six_axis.lis"))
    }

    /// X, Y, Z, C, A, with a head of 100 mm (type 9), a table at X30 (type 34), and D1 of length 50.
    pub fn five_axis() -> Self {
        Self::at(repository("tests/scenarios/dialect/machines/five_axis.tsproj"))
    }

    /// Adds the overrides in `params`, which blanks separate.
    pub fn with(mut self, params: &str) -> Self {
        for param in params.split_whitespace() {
            self.options.push("--param".to_owned());
            self.options.push(param.to_owned());
        }
        self
    }

    /// Runs `hlisim` in `folder` with `arguments`, followed by this machine's options.
    pub fn run(&self, folder: &Folder, arguments: &[&str]) -> Ran {
        let mut all_arguments = arguments.to_vec();
        all_arguments.extend(self.options.iter().map(String::as_str));
        folder.hlisim(&all_arguments)
    }

    /// Checks `blocks` and a closing M30.
    #[track_caller]
    pub fn check(&self, blocks: &str) -> Checked {
        self.check_in(&Folder::new(), blocks)
    }

    /// Checks `blocks` and a closing M30 in a folder that holds the lists or subprograms they need.
    #[track_caller]
    pub fn check_in(&self, folder: &Folder, blocks: &str) -> Checked {
        let program = format!("{}\nM30\n", blocks.replace(" | ", "\n"));
        self.check_file(folder, program.as_bytes())
    }

    /// Checks a file with exactly these bytes. It may have errors, but it must be readable.
    #[track_caller]
    pub fn check_file(&self, folder: &Folder, content: &[u8]) -> Checked {
        folder.write("a.nc", content);
        let ran = self.run(folder, &["check", "a.nc", "--format", "json"]);
        assert!([0, 1].contains(&ran.status), "{ran:?}");

        let mut findings = ran.json_lines();
        let mut last_line = findings.pop().unwrap();
        let end_position = last_line["summary"]["end_position"].take();

        let printed = &content[..content.len().min(PRINTED_PROGRAM_LIMIT)];
        Checked { program: String::from_utf8_lossy(printed).into_owned(), findings, end_position }
    }
}

/// Checks `blocks` on the built-in machine.
#[track_caller]
pub fn check(blocks: &str) -> Checked {
    Machine::built_in().check(blocks)
}

/// What `hlisim check` reported. The assertions return it, so that they can be chained.
#[derive(Debug)]
pub struct Checked {
    #[allow(dead_code, reason = "failures print it")]
    program: String,
    /// One JSON object for each error, warning and notice.
    pub findings: Vec<Value>,
    end_position: Value,
}

impl Checked {
    /// The IDs of the findings with this severity, in order. A notice counts as 0.
    pub fn ids(&self, severity: &str) -> Vec<u64> {
        let of_severity = self.findings.iter().filter(|finding| finding["severity"] == severity);
        of_severity.map(|finding| finding["id"].as_u64().unwrap_or(0)).collect()
    }

    /// Asserts that there are exactly these errors.
    #[track_caller]
    pub fn errors(self, ids: &[u64]) -> Self {
        assert_eq!(self.ids("error"), ids, "{self:#?}");
        self
    }

    /// Asserts that there are exactly these warnings.
    #[track_caller]
    pub fn warnings(self, ids: &[u64]) -> Self {
        assert_eq!(self.ids("warning"), ids, "{self:#?}");
        self
    }

    /// Asserts that the message of some finding contains `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let is_said = self.findings.iter().any(|finding| finding["message"].as_str().unwrap().contains(text));
        assert!(is_said, "{text}: {self:#?}");
        self
    }

    /// Asserts that there is no error, and where the first axes end.
    #[track_caller]
    pub fn ends_at(self, expected: &[f64]) -> Self {
        assert!(is_near(&self.end_position, expected), "expected {expected:?}: {self:#?}");
        self.errors(&[])
    }

    /// Asserts the ID of the first error, and the point that it names.
    #[track_caller]
    pub fn touches(self, id: u64, expected: &[f64]) -> Self {
        let first = self.findings.iter().find(|finding| finding["severity"] == "error");
        let fits = first.is_some_and(|first| first["id"] == id && is_near(&first["point"], expected));
        assert!(fits, "expected {id} at {expected:?}: {self:#?}");
        self
    }
}

/// Whether the first axes of a point such as `{"X":1.0,"Y":2.0}` are at `expected`.
fn is_near(point: &Value, expected: &[f64]) -> bool {
    let by_axis = point.as_object().unwrap();
    let positions: Vec<f64> = by_axis.values().map(|value| value.as_f64().unwrap()).collect();

    let mut pairs = positions.iter().zip(expected);
    positions.len() >= expected.len()
        && pairs.all(|(position, expected)| (position - expected).abs() < POSITION_TOLERANCE)
}

/// Blocks that define a box by its extent in X, Y and Z, and switch it on. `keywords` holds the ID,
/// and WORK or PROT.
pub fn area(keywords: &str, [x0, x1]: [f64; 2], [y0, y1]: [f64; 2], [z0, z1]: [f64; 2]) -> String {
    let begin = format!("#CONTROL AREA BEGIN [{keywords} POLY MIN_EXCUR={z0} MAX_EXCUR={z1}]");
    let outline = format!("G00 X{x0} Y{y0} | X{x1} | Y{y1} | X{x0} | Y{y0}");
    format!("{begin} | {outline} | #CONTROL AREA END | #CONTROL AREA ON ALL")
}

/// Whether the path of `blocks` passes within about 0.01 mm of `point`.
///
/// `check` does not print the path. So a tiny cube around the point is made a protection area, which
/// only a path through the point touches.
#[track_caller]
pub fn passes(machine: &Machine, blocks: &str, point: [f64; 3]) -> bool {
    let [x, y, z] = point.map(|centre| [centre - PROBE_HALF_EDGE, centre + PROBE_HALF_EDGE]);
    let cube = area("ID1 PROT", x, y, z);

    let checked = machine.check(&format!("{cube} | {blocks}"));

    let errors = checked.ids("error");
    let about_the_cube = [id::POINT_PROTECTED, id::PATH_PROTECTED, id::PATH_PROTECTED_PCS];
    assert!(errors.iter().all(|id| about_the_cube.contains(id)), "{checked:#?}");
    !errors.is_empty()
}

/// The caveats that `hlisim check` prints about `blocks`, one a line.
pub fn caveats_of(machine: &Machine, blocks: &str) -> String {
    let folder = Folder::new();
    folder.write("a.nc", format!("{}\nM30", blocks.replace(" | ", "\n")));

    let ran = machine.run(&folder, &["check", "a.nc"]).ok();
    let lines = ran.out.lines().chain(ran.err.lines());
    lines.filter(|line| line.starts_with("caveat:") && line.contains("a.nc")).collect::<Vec<_>>().join("\n")
}
