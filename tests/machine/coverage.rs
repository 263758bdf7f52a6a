//! The pages in `docs/development` that lead from the manuals to tests, against those tests.

use std::fs;

use crate::common::{live_members, repository};

/// The page for the three function manuals.
const FUNCTION_PAGE: &str = "manual-coverage.md";

/// The pages for the live members of the interface.
const MEMBER_PAGES: [&str; 2] = ["live-members.md", "manual-mode-members.md"];

/// The parameters, error IDs and interface members that the three manuals describe.
const DESCRIBED: &str = "P-AXIS-00014 P-AXIS-00137 P-AXIS-00138 P-AXIS-00151 P-AXIS-00177 P-AXIS-00178 \
    P-AXIS-00179 P-AXIS-00236 P-AXIS-00492 P-AXIS-00493 P-AXIS-00520 P-AXIS-00521 P-AXIS-00532 P-AXIS-00554 \
    P-AXIS-00705 P-AXIS-00003 P-AXIS-00015 P-AXIS-00018 P-AXIS-00114 P-AXIS-00467 P-CHAN-00268 P-CHAN-00434 \
    P-CHAN-00442 P-CHAN-00489 P-CHAN-00498 P-MANU-00014 21648 21649 21650 21878 50706 50720 50961 50962 70021 \
    70022 70082 70195 120002 120003 120499 150008 area_mon_violation_detected_r suppress_area_mon_manual_mode";

/// A row of a page's tables.
#[derive(Debug)]
struct CoverageRow {
    /// The heading that it stands under.
    heading: String,
    /// What a manual describes.
    subject: String,
    /// The test's file, relative to `tests/`.
    file: String,
    /// The test's name.
    test: String,
}

impl CoverageRow {
    /// Whether the row or its heading has `name` as a whole word.
    fn names(&self, name: &str) -> bool {
        let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
        let mut words = self.heading.split(is_separator).chain(self.subject.split(is_separator));
        words.any(|word| word == name)
    }
}

/// The rows of all tables on a page, without the tables' heads.
fn coverage_rows(page_name: &str) -> Vec<CoverageRow> {
    let page = fs::read_to_string(repository("docs/development").join(page_name)).unwrap();

    let mut rows = Vec::new();
    let mut heading = "";
    for line in page.lines() {
        if line.starts_with('#') {
            heading = line;
        }
        let is_table_head = line.starts_with("| ---") || line.ends_with("| File | Test |");
        if is_table_head || !line.starts_with('|') {
            continue;
        }

        let cells: Vec<&str> =
            line.trim_matches('|').split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        let [subject, file, test] = cells[..] else { panic!("three cells are needed: {line}") };
        rows.push(CoverageRow {
            heading: heading.to_owned(),
            subject: subject.to_owned(),
            file: file.to_owned(),
            test: test.to_owned(),
        });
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
fn the_coverage_pages_name_only_tests_that_exist() {
    // Neither a helper nor a missing file may count as a test.
    assert!(!has_test("machine/coverage.rs", "coverage_rows"));
    assert!(!has_test("none.scenario", ""));

    let mut missing = coverage_rows(FUNCTION_PAGE);
    missing.extend(MEMBER_PAGES.into_iter().flat_map(coverage_rows));
    missing.retain(|row| !has_test(&row.file, &row.test));
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn the_coverage_page_has_a_row_for_each_parameter_and_error_id() {
    let rows = coverage_rows(FUNCTION_PAGE);
    let has_row = |item: &str| rows.iter().any(|row| row.subject.contains(item));

    let missing: Vec<&str> = DESCRIBED.split_whitespace().filter(|item| !has_row(item)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_live_member_has_a_row() {
    let rows: Vec<CoverageRow> = MEMBER_PAGES.into_iter().flat_map(coverage_rows).collect();

    // Many structs have members of the same name, so a row must also name the struct.
    let has_row = |path: &str| {
        let mut names = path.rsplit('.').map(|step| step.split(['[', '^']).next().unwrap_or_default());
        let member = names.next().unwrap_or_default();
        let parent = names.next().unwrap_or_default();
        rows.iter().any(|row| row.names(member) && row.names(parent))
    };
    assert!(!has_row("gpAx[a]^.ipo_state.block_nr_r"));

    let mut missing = live_members();
    missing.retain(|path| !has_row(path));
    assert!(missing.is_empty(), "{missing:#?}");
}
