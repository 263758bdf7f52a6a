//! `docs/development/manual-coverage.md` against the tests that it names.

use std::fs;

use crate::common::repository;

/// The parameters, error IDs and interface members that the three manuals describe.
const DESCRIBED: &str = "P-AXIS-00014 P-AXIS-00137 P-AXIS-00138 P-AXIS-00151 P-AXIS-00177 P-AXIS-00178 \
    P-AXIS-00179 P-AXIS-00236 P-AXIS-00492 P-AXIS-00493 P-AXIS-00520 P-AXIS-00521 P-AXIS-00532 P-AXIS-00554 \
    P-AXIS-00705 P-AXIS-00003 P-AXIS-00015 P-AXIS-00018 P-AXIS-00114 P-AXIS-00467 P-CHAN-00268 P-CHAN-00434 \
    P-CHAN-00442 P-CHAN-00489 P-CHAN-00498 P-MANU-00014 21648 21649 21650 21878 50706 50720 50961 50962 70021 \
    70022 70082 70195 120002 120003 120499 150008 area_mon_violation_detected_r suppress_area_mon_manual_mode";

/// A row of the page's tables.
#[derive(Debug)]
struct CoverageRow {
    /// What a manual describes.
    subject: String,
    /// The test's file, relative to `tests/`.
    file: String,
    /// The test's name.
    test: String,
}

/// The rows of all the page's tables, without their headings.
fn coverage_rows() -> Vec<CoverageRow> {
    let page = fs::read_to_string(repository("docs/development/manual-coverage.md")).unwrap();

    let mut rows = Vec::new();
    for line in page.lines().filter(|line| line.starts_with('|')) {
        let is_heading = line.starts_with("| ---") || line.ends_with("| File | Test |");
        if is_heading {
            continue;
        }

        let cells: Vec<&str> =
            line.trim_matches('|').split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        let [subject, file, test] = cells[..] else { panic!("three cells are needed: {line}") };
        rows.push(CoverageRow { subject: subject.to_owned(), file: file.to_owned(), test: test.to_owned() });
    }
    rows
}

/// Whether a scenario or a Rust file below `tests/` has a test of this name.
fn has_test(file: &str, name: &str) -> bool {
    let text = fs::read_to_string(repository("tests").join(file)).unwrap_or_default();

    if file.ends_with(".scenario") {
        text.lines().any(|line| line.trim().strip_prefix("test ") == Some(name))
    } else {
        text.contains(&format!("#[test]\nfn {name}()"))
    }
}

#[test]
fn the_coverage_page_names_only_tests_that_exist() {
    // Neither a helper nor a missing file may count as a test.
    assert!(!has_test("machine/coverage.rs", "coverage_rows"));
    assert!(!has_test("none.scenario", ""));

    let mut missing = coverage_rows();
    missing.retain(|row| !has_test(&row.file, &row.test));
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn the_coverage_page_has_a_row_for_each_parameter_and_error_id() {
    let rows = coverage_rows();
    let has_row = |item: &str| rows.iter().any(|row| row.subject.contains(item));

    let missing: Vec<&str> = DESCRIBED.split_whitespace().filter(|item| !has_row(item)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
