//! The list of live members in `docs/fidelity.md`, against what a working engine stores.
//!
//! The test fills all the CNC's members with a marker, and has the engine do all kinds of work. A
//! member that has lost the marker was stored.

use std::collections::BTreeSet;

use crate::common::{Folder, Instance, live_members};
use crate::support::STEPPED;
use crate::support::members::leaves;
use crate::support::plc::reset;
use crate::support::raw::RawSegment;

/// A byte that the engine is unlikely to store throughout a member.
const MARKER: u8 = 0xA5;

/// A program with a message, a probing move, a dwell and an M function, which the PLC acknowledges.
const PROGRAM_STEPS: &str = r#"
set head.plc_present_w := TRUE
set msg_mc_control.enable_w := TRUE
probe X 3
program
  N10 G01 X1 F6000
  #MSG PLC ["working"]
  G100 X5
  G04 0.01
  M3
  M30
end
wait techno_unit_std_sync[0].please_rw
set techno_unit_std_sync[0].please_rw := FALSE
set techno_unit_std_sync[0].done_w := TRUE
"#;

/// The steps after [`PROGRAM_STEPS`]: a jog, an error at the software limit (120002), and a reset
/// in which the PLC takes part.
const OPERATOR_STEPS: &str = "
wait end
manual
jog X +
run 50ms
jog X stop
wait stop
mdi G00 X2000
expect error 120002
set gpAx[0]^.head.plc_present_w := TRUE
set gpAx[0]^.ipo_lc_control.plc_reset.enable_w := TRUE
set bahn_lc_control.plc_reset.enable_w := TRUE
reset within 0 cycles
wait mode_and_state.state_r.state = HLI_IMCM_PROCESS_RESETTING
run 2 cycles
set gpAx[0]^.ipo_lc_control.plc_reset.state_w := TRUE
set bahn_lc_control.plc_reset.state_w := TRUE
wait mode_and_state.state_r.state = HLI_IMCM_PROCESS_SELECTED
";

/// Whether `path` is `member` itself, or a part of it.
fn lies_in(path: &str, member: &str) -> bool {
    path.strip_prefix(member).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether the PLC writes all of a live member, so that it gets no marker.
fn is_input(member: &str) -> bool {
    let parts = [".plc_present_w", ".hb_mc_control.", ".add_cmd_values", ".lc_error"];
    member.ends_with("_rw") || parts.iter().any(|part| member.contains(part))
}

/// The paths of the CNC's members that a working engine stores.
fn stored_members() -> BTreeSet<String> {
    let folder = Folder::new();
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);

    let mut cnc_leaves = leaves(&segment);
    cnc_leaves.retain(|leaf| !leaf.is_written_by_plc());
    for leaf in &cnc_leaves {
        leaf.fill(&segment, MARKER);
    }

    // The marker has replaced the axes' names, which the steps need. Only a reset brings them back.
    reset(&instance.client());
    for steps in [PROGRAM_STEPS, OPERATOR_STEPS] {
        let file = folder.write("a.steps", steps).path("a.steps");
        instance.hlisim(&["do", "--file", file.to_str().unwrap()]).ok();
    }

    cnc_leaves.retain(|leaf| segment.bytes(leaf.offset, leaf.size).iter().any(|&byte| byte != MARKER));
    cnc_leaves.into_iter().map(|leaf| leaf.path).collect()
}

#[test]
fn the_engine_stores_the_listed_members_and_no_others() {
    let listed = live_members();
    let stored = stored_members();
    assert!(listed.len() > 100);

    let is_listed = |path: &str| listed.iter().any(|member| lies_in(path, member));
    // An error record is stored whole. Its members that are not listed are always 0.
    let is_in_record = |path: &str| lies_in(path, "gpCh[c]^.mc_error.satz_r");
    let unlisted: Vec<_> = stored.iter().filter(|path| !is_listed(path) && !is_in_record(path)).collect();
    assert!(unlisted.is_empty(), "stored, but not listed: {unlisted:#?}");

    let is_stored = |member: &str| stored.iter().any(|path| lies_in(path, member));
    let never_stored: Vec<_> =
        listed.iter().filter(|member| !is_input(member) && !is_stored(member)).collect();
    assert!(never_stored.is_empty(), "listed, but never stored: {never_stored:#?}");
}
