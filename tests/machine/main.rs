//! The running machine as a PLC sees it: modes, paths, manual mode, limits, drives and handshakes.
//!
//! The tests play the PLC through `plc::Plc`, and use only the crate's public API.

#[path = "../common/mod.rs"]
mod common;

mod braking;
mod controls;
mod coverage;
mod drive;
mod handshakes;
mod id;
mod keys;
mod manual_messages;
mod messages;
mod modes;
mod path;
mod plc;
mod random_machine;
mod several_keys;
mod shapes;

#[test]
fn the_machine_scenarios_pass() {
    common::hlisim(&["test", "tests/scenarios/machine"]).ok();
}
