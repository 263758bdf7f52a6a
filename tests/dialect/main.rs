//! Machines from lists and projects, the NC dialect and its transformations, through the binary.
//!
//! Most tests run a few blocks under `hlisim check` and compare the end position with arithmetic.
//! `program` has the helpers for that, and `machines` those for lists and projects.

#[path = "../common/mod.rs"]
mod common;

mod bounds;
mod calls;
mod compensation;
mod controller_refusals;
mod frames;
mod grammar;
mod id;
mod key_classes;
mod kinematics;
mod language;
mod lists;
mod machines;
mod motion;
mod program;
mod projects;
mod saved_files;
mod words;

#[test]
fn the_scenarios_pass() {
    common::hlisim(&["test", "tests/scenarios/dialect"]).ok().says(" 0 failed");
}
