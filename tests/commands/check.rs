//! `hlisim check`: what it finds in NC programs, and how it says so.

use serde_json::{Value, json};

use crate::common::Ran;
use crate::fixture::{code_block, folder_with_fixture};
use crate::id;

/// A program that crosses the protection area, leaves the workspace on a circle, ends a block in the
/// protection area, and passes the software limit at Z1000. The fixture's protection area 2 reaches from X40
/// to X70, and its workspace 1 from X-50 to X150 and from Y-50 to Y50.
const FAULTY_PART: &str = "%part
N10 G01 X100 F1000
N20 X140
N30 G02 J40
N40 G01 X50
N50 X30
N60 Z1001
N70 Z0
N80 M30
";

/// Checks `program` as `a.nc`, after the fixture has defined its areas.
fn check(program: &str, options: &[&str]) -> Ran {
    let folder = folder_with_fixture();
    folder.write("a.nc", program);
    folder.hlisim(&[&["check", "fixture.nc", "a.nc"], options].concat())
}

/// A table of the JSON output: a row for each finding, with these of its fields. A missing field is null.
fn findings(ran: &Ran, fields: &[&str]) -> Value {
    let mut rows = Vec::new();
    for line in ran.json_lines() {
        if line["summary"].is_null() {
            let row: Value = fields.iter().map(|field| line[field].clone()).collect();
            rows.push(row);
        }
    }
    Value::Array(rows)
}

/// The summary, which is the last line of the JSON output.
fn summary(ran: &Ran) -> Value {
    let last_line = ran.json_lines().pop().unwrap();
    last_line["summary"].clone()
}

#[test]
fn one_pass_finds_every_violation_with_line_id_area_and_point() {
    let point = |x: f64, y: f64, z: f64| json!({"X": x, "Y": y, "Z": z});
    let ran = check(FAULTY_PART, &["--format=json"]).ends_as_failed();

    // The circle around X140 Y40 passes Y50 at sqrt(40² - 10²) = 38.7298 from its centre, which is
    // at X101.2702. N50 and N70 are reported for their start points.
    let expected = json!([
        ["a.nc", 2, 10, id::PATH_PROTECTED, "error", 2, null, point(40.0, 0.0, 0.0)],
        ["a.nc", 4, 30, id::PATH_OUTSIDE, "error", 1, null, point(101.2702, 50.0, 0.0)],
        ["a.nc", 5, 40, id::POINT_PROTECTED, "error", 2, null, point(50.0, 0.0, 0.0)],
        ["a.nc", 6, 50, id::POINT_PROTECTED, "error", 2, null, point(50.0, 0.0, 0.0)],
        ["a.nc", 7, 60, id::LIMIT_POSITIVE, "error", null, "Z", point(30.0, 0.0, 1001.0)],
        ["a.nc", 8, 70, id::POINT_OUTSIDE, "error", 1, null, point(30.0, 0.0, 1001.0)],
    ]);
    let fields = ["file", "line", "block", "id", "severity", "area", "axis", "point"];
    assert_eq!(findings(&ran, &fields), expected);

    // A field that does not apply is left out, and not written as null.
    for line in ran.json_lines() {
        assert!(line.as_object().unwrap().values().all(|value| !value.is_null()), "{line}");
    }

    let summary = summary(&ran);
    assert_eq!(summary["errors"], json!(6));
    assert_eq!(summary["warnings"], json!(0));
    assert_eq!(summary["end_position"], point(30.0, 0.0, 0.0));
}

#[test]
fn text_quotes_the_line_and_folds_runs_of_like_findings() {
    let first_finding = concat!(
        "error 120485: the path enters protection area 2 at X40 Y0 Z0\n",
        "  --> a.nc:2\n",
        "   | N10 G01 X100 F1000\n",
    );
    let ran = check(FAULTY_PART, &[])
        .ends_as_failed()
        .says(first_finding)
        .says("   | N40 G01 X50\n   = and 1 more like it, up to line 6\n")
        .says("6 errors, 0 warnings; the axes end at X=30 Y=0 Z=0\n");

    assert!(!ran.out.contains("N50"), "a folded line is quoted: {ran:?}");
    assert!(!ran.out.contains('\x1b'), "a pipe gets colours: {ran:?}");
    assert_eq!(ran.err, "");
}

#[test]
fn a_clean_program_passes_with_its_count_of_blocks() {
    let folder = folder_with_fixture();
    folder.write("a.nc", "G00 X1\nG01 Y2 F100\nM30\n");

    let ran = folder.hlisim(&["check", "a.nc"]).ok();
    assert_eq!(ran.out, "3 blocks, 0 errors, 0 warnings; the axes end at X=1 Y=2 Z=0\n");
}

#[test]
fn a_command_that_would_change_the_timing_gives_one_caveat() {
    for (blocks, count) in
        [("#HSC ON\n#HSC OFF\n#HSC ON", 1), ("G11 G193", 2), ("#EDGE MACHINING OFF\nG115=14", 0)]
    {
        let ran = check(&format!("{blocks}\nM30"), &["--format=json"]).ok();

        assert_eq!(summary(&ran)["caveats"].as_u64().unwrap_or(0), count, "{blocks}");
    }
}

#[test]
fn warnings_and_notices_leave_the_status_at_0() {
    let ran = check("#CONTROL AREA CLEAR [ID2]\n#SLOPE [TYPE=TRAPEZ]\nM30", &["--format=json"]).ok();

    assert_eq!(
        findings(&ran, &["severity", "id"]),
        json!([["warning", id::AREA_ACTIVE_CLEAR], ["notice", null]])
    );
    assert_eq!(summary(&ran)["warnings"], 1);
}

#[test]
fn another_error_ends_its_program_and_the_next_one_starts_where_that_stood() {
    // The second block has no feed, so the first program ends at X10. The next one moves 35 mm on, to X45
    // in the protection area.
    let folder = folder_with_fixture();
    folder.write("a.nc", "G00 X10\nG01 X20\nG00 X2000\nM30");
    folder.write("b.nc", "G91 G00 X35\nM30");

    let ran = folder.hlisim(&["check", "fixture.nc", "a.nc", "b.nc", "--format=json"]).ends_as_failed();
    assert_eq!(
        findings(&ran, &["file", "line", "id"]),
        json!([["a.nc", 2, id::FEED_MISSING], ["b.nc", 1, id::POINT_PROTECTED]])
    );
    assert_eq!(summary(&ran)["end_position"]["X"], 45.0);
}

#[test]
fn a_finding_in_a_subprogram_names_that_file() {
    let folder = folder_with_fixture();
    folder.write("a.nc", "L sub.nc\nM30");
    folder.write("sub.nc", "%sub\n\nG00 X100\nM17");

    let ran = folder.hlisim(&["check", "fixture.nc", "a.nc", "--format=json"]).ends_as_failed();
    assert_eq!(findings(&ran, &["line", "id"]), json!([[3, id::PATH_PROTECTED]]));
    assert!(ran.json_lines()[0]["file"].as_str().unwrap().ends_with("sub.nc"));
}

#[test]
fn operator_stops_handshakes_and_dwells_are_passed_over() {
    // Two stops, an M function for the PLC, a dwell, manual mode (G200) and a wait of the decoder.
    let program = "M00\nM01\nM03\nG04 2000\nG200\n#FLUSH WAIT\nG00 X100\nM30";

    let ran = check(program, &["--format=json"]).ends_as_failed();
    assert_eq!(findings(&ran, &["line", "id"]), json!([[7, id::PATH_PROTECTED]]));
}

#[test]
fn a_program_reads_back_the_external_variable_that_it_wrote() {
    let options = ["--param=number_used_variables=1", "--param=var[0].name=A"];
    check("V.E.A=5\nG00 X=V.E.A\nM30", &options).ok().says("X=5 ");
}

#[test]
fn an_endless_program_ends_at_the_limit_of_blocks_and_says_so() {
    check("$WHILE 1\nG00 X1\nX0\n$ENDWHILE\nM30", &["--max-blocks=1000"])
        .ends_as_failed()
        .says("--max-blocks");
}

#[test]
fn a_wrong_call_has_status_2() {
    folder_with_fixture().hlisim(&["check", "absent.nc"]).ends_as_invalid().says("absent.nc: no such file");
    check("M30", &["--channel=2"]).ends_as_invalid().says("there is no channel 2");
    check("M30\0", &[]).ends_as_invalid().says("no text file");
}

#[test]
fn the_areas_in_the_reference_are_valid() {
    let folder = folder_with_fixture();
    folder.write("areas.nc", code_block("docs/check.md", 1));
    folder.write("a.nc", "G00 X70\nM30");

    folder.hlisim(&["check", "areas.nc"]).ok();
    folder
        .hlisim(&["check", "areas.nc", "a.nc"])
        .ends_as_failed()
        .says("enters protection area 2 at X40 Y0 Z0");
}
