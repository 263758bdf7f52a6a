//! The inputs that several files of these tests share.

use std::fs;

use crate::common::{Folder, repository};

/// A program that defines workspace 1 from X-50 to X150, and in it protection area 2 from X40 to X70, up
/// to Z25.
const FIXTURE: &str = include_str!("../../scripts/scenarios/fixture.nc");

/// A scratch folder that holds the program `fixture.nc`, which is [`FIXTURE`].
pub fn folder_with_fixture() -> Folder {
    let folder = Folder::new();
    folder.write("fixture.nc", FIXTURE);
    folder
}

/// The text of a fenced code block of a page in the repository. `index` counts from 0.
pub fn code_block(page: &str, index: usize) -> String {
    let text = fs::read_to_string(repository(page)).unwrap();

    // Between the fences, prose and code take turns.
    let mut blocks = text.split("```").skip(1).step_by(2);
    blocks.nth(index).unwrap().to_owned()
}
