//! Control areas and software limits in automatic mode.
//!
//! - `degenerate`: paths that only just touch or miss, with points worked out by hand.
//! - `records`: each error as the PLC finds it.
//! - `values`: the same for all other messages of the decoder and of preparation.
//! - `verdicts`: random programs from `scene`, against the independent `judge`.

#[path = "../common/mod.rs"]
mod common;

mod degenerate;
mod draw;
mod id;
mod judge;
mod machine;
mod records;
mod scene;
mod support;
mod values;
mod verdicts;

#[test]
fn the_monitoring_scenarios_pass() {
    common::hlisim(&["test", "tests/scenarios/monitoring"]).ok().says(" 0 failed");
}
