//! `hlisim test`, `check` and `explain`, and the files that they write.
//!
//! The exit status is 1 if a test or a program fails, and 2 if the call or its input is wrong.

#[path = "../common/mod.rs"]
mod common;

mod caveats;
mod check;
mod explain;
mod failures;
mod fixture;
mod id;
mod language;
mod outputs;
mod plot;
mod suite;
mod traces;

#[test]
fn the_scenarios_worth_copying_pass() {
    common::hlisim(&["test", "scripts/scenarios"]).ok().says(" 0 failed");
}

#[test]
fn the_scenario_in_the_reference_passes() {
    let example = fixture::code_block("docs/scenarios.md", 0);
    fixture::folder_with_fixture().scenario(&example).ok().says("2 passed");
}
