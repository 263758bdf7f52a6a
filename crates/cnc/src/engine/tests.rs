//! Tests that run a whole engine. `tests/machine` in the `hlisim` package has many more.

use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::segment::command::{AxisCommand, Command, JogDirection, Reply, push_write};
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, STATE_LR};
use hlisim_nc::config::Machine;

use super::Engine;

/// No test here needs more than ten seconds of machine time.
const CYCLE_LIMIT: usize = 10_000;

/// The built-in machine: X, Y and Z in one channel, with a cycle of 1 ms and 1000 mm/s².
fn built_in() -> Engine {
    Engine::new(&Machine::built_in())
}

fn channel(engine: &Engine) -> At<'_, HIGH_LEVEL_INTERFACE_CH> {
    engine.channel(0).unwrap()
}

fn position_controller(engine: &Engine, axis: usize) -> At<'_, STATE_LR> {
    engine.axis(axis).unwrap().lr_state()
}

/// The setpoint of `gpAx[axis]`, in 0.1 µm.
fn position(engine: &Engine, axis: usize) -> i32 {
    position_controller(engine, axis).active_position_acs_r().get()
}

fn state(engine: &Engine) -> u32 {
    channel(engine).channel_mc_control().mode_and_state().state_r().state().get()
}

fn command_mode(engine: &mut Engine, mode: u32, state: u32, parameter: &str) {
    assert_eq!(engine.execute(Command::Mode { channel: 0, mode, state, parameter }), Reply::Done);
    engine.step();
}

fn start_block(engine: &mut Engine, text: &str) {
    command_mode(engine, HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_ACTIVE, text);
}

fn run(engine: &mut Engine, cycles: usize) {
    for _ in 0..cycles {
        engine.step();
    }
}

#[track_caller]
fn run_until(engine: &mut Engine, is_reached: impl Fn(&Engine) -> bool) {
    for _ in 0..CYCLE_LIMIT {
        engine.step();
        if is_reached(engine) {
            return;
        }
    }
    panic!("the condition has not come in {CYCLE_LIMIT} cycles");
}

#[track_caller]
fn run_until_state(engine: &mut Engine, wanted: u32) {
    run_until(engine, |engine| state(engine) == wanted);
}

#[test]
fn a_block_reaches_its_feed_and_its_target() {
    let mut engine = built_in();
    start_block(&mut engine, "G01 X12.5 F3000");

    run(&mut engine, 100);
    assert_eq!(channel(&engine).bahn_state().active_feed_r().get(), 50_000);

    run_until_state(&mut engine, HLI_IMCM_PROCESS_SELECTED);
    assert_eq!(position(&engine, 0), 125_000);
    assert_eq!(engine.interface.status(0).jobs_ended().get(), 1);
}

#[test]
fn a_feedhold_brakes_within_the_distance_that_the_acceleration_gives() {
    let mut engine = built_in();
    start_block(&mut engine, "G01 X100 F6000");
    run(&mut engine, 300);
    let before = position(&engine, 0);

    channel(&engine).head().plc_present_w().set(true);
    channel(&engine).bahn_mc_control().feedhold().command(true);
    run(&mut engine, 200);

    // (100 mm/s)² / (2 × 1000 mm/s²) = 5 mm.
    assert_eq!(position(&engine, 0) - before, 50_000);
    assert_eq!(channel(&engine).bahn_state().stop_conditions_r().get(), HLI_SC_FEEDHOLD as i32);
}

#[test]
fn an_m_function_holds_the_block_until_the_plc_is_done() {
    let mut engine = built_in();
    channel(&engine).head().plc_present_w().set(true);
    start_block(&mut engine, "G01 X1 F3000 M8");

    run(&mut engine, 100);
    let unit = channel(&engine).techno_unit_std_sync().at(0);
    assert!(unit.please_rw().get());
    assert_eq!(position(&engine, 0), 0);

    unit.please_rw().set(false);
    unit.done_w().set(true);
    run_until_state(&mut engine, HLI_IMCM_PROCESS_SELECTED);
    assert_eq!(position(&engine, 0), 10_000);
}

#[test]
fn an_emergency_stop_is_an_error_until_a_reset() {
    let mut engine = built_in();
    start_block(&mut engine, "G01 X100 F6000");
    run(&mut engine, 200);

    channel(&engine).head().plc_present_w().set(true);
    channel(&engine).bahn_mc_control().emergency_stop().command(true);
    run_until_state(&mut engine, HLI_IMCM_PROCESS_ERROR);
    assert_eq!(channel(&engine).mc_error().satz_r().kopf().error_id().get(), 50116);

    channel(&engine).bahn_mc_control().emergency_stop().command(false);
    command_mode(&mut engine, HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_RESETTING, "");
    assert_eq!(state(&engine), HLI_IMCM_PROCESS_SELECTED);
    assert!(!channel(&engine).head().error_r().get());
}

#[test]
fn a_jog_needs_manual_mode_and_stops_on_the_software_limit() {
    let mut engine = Engine::new(&Machine::load(None, &["Y:kenngr.swe_pos=30000"]).unwrap());
    let jog = AxisCommand::Jog { direction: JogDirection::Positive, speed: Some(50.0), hold_cycles: None };
    let jog_y = Command::Axis { channel: 0, slot: 1, command: jog };
    assert_eq!(engine.execute(jog_y), Reply::NotReleased);

    command_mode(&mut engine, HLI_IMCM_MANUAL_MODE, HLI_IMCM_PROCESS_ACTIVE, "");
    run_until(&mut engine, |engine| channel(engine).bahn_state().g200_active_r().get());
    assert_eq!(engine.execute(jog_y), Reply::Done);

    run(&mut engine, 500);
    assert_eq!(position(&engine, 1), 30_000);
}

#[test]
fn slots_map_to_rows_of_the_table_and_an_axis_without_a_channel_runs_too() {
    // The channel's X is the third axis and its Y the second. The first is in no channel.
    let lists = ["gruppe[0].achs_anzahl=2", "gruppe[0].achse[0].log_achs_nr=3"];
    let mut engine = Engine::new(&Machine::load(None, &lists).unwrap());

    let unassigned = engine.axis(0).unwrap();
    unassigned.head().plc_present_w().set(true);
    unassigned.lr_mc_control().add_cmd_values().enable_w().set(true);
    unassigned.lr_mc_control().add_cmd_values().command_w().m_add_speed_value().set(2000);

    start_block(&mut engine, "G00 X5 Y7");
    run(&mut engine, 999);

    // 2 mm/s for 1000 cycles of 1 ms.
    assert_eq!([0, 1, 2].map(|axis| position(&engine, axis)), [20_000, 70_000, 50_000]);
    assert_eq!([0, 1, 2].map(|axis| position_controller(&engine, axis).cnc_channel_r().get()), [0, 1, 1]);
}

#[test]
fn a_write_with_one_record_outside_the_plcs_regions_changes_nothing() {
    let mut engine = built_in();
    let plc_present = engine.interface.memory.offset_of(channel(&engine).head().plc_present_w());
    let mut records = Vec::new();
    push_write(&mut records, plc_present, &[1]);
    push_write(&mut records, engine.interface.layout.status, &[1]);

    assert_eq!(engine.execute(Command::Write { records: &records }), Reply::Malformed);
    assert!(!channel(&engine).head().plc_present_w().get());
}

#[test]
fn a_command_for_what_the_machine_lacks_is_refused() {
    let probe =
        |channel, slot, position| Command::Axis { channel, slot, command: AxisCommand::Probe { position } };
    let table = [
        (probe(0, 2, 1.0), Reply::Done),
        (probe(1, 0, 1.0), Reply::Malformed),
        (probe(0, 3, 1.0), Reply::Malformed),
        (probe(0, 0, f64::NAN), Reply::Malformed),
        (Command::Continue { channel: 1 }, Reply::Malformed),
        (Command::Request { offset: 0, value: 1.0 }, Reply::NotModelled),
    ];

    let mut engine = built_in();
    for (command, expected) in table {
        assert_eq!(engine.execute(command), expected, "{command:?}");
    }
}

#[test]
fn the_cycle_counter_wraps_after_32_bits_and_the_header_counts_on() {
    let mut engine = built_in();
    engine.cycle = u64::from(u32::MAX) - 1;

    for (hli_counter, header_counter) in [(u32::MAX, 0xFFFF_FFFF), (0, 1 << 32), (1, (1 << 32) + 1)] {
        engine.step();
        assert_eq!(engine.interface.platform().nc_cycle_counter_r().get(), hli_counter);
        assert_eq!(engine.interface.header().cycle().get(), header_counter);
    }
}

/// Who has entered a manual block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sender {
    /// The web panel, whose blocks may call files only by their plain name.
    Panel,
    OtherClient,
}

/// Runs a block that calls a file, which moves X to 1 mm. Returns whether the call was carried out.
fn calls_file(block: &str, sender: Sender) -> bool {
    let mut engine = built_in();
    if sender == Sender::Panel {
        assert_eq!(engine.execute(Command::PanelBlock { text: block }), Reply::Done);
    }
    start_block(&mut engine, block);
    run(&mut engine, 1000);

    let has_moved = position(&engine, 0) == 10_000;
    assert_eq!(channel(&engine).head().error_r().get(), !has_moved, "{block}");
    has_moved
}

#[test]
fn a_block_from_the_panel_cannot_call_a_path_in_any_disguise() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("sub.nc");
    std::fs::write(&file, "G00 X1\nM17").unwrap();
    let path = file.to_str().unwrap();

    for block in [
        format!("L {path}"),
        format!("l {} ; ☃ is not in Windows-1252", path.replace('/', "\\")),
        format!("L CYCLE [NAME={path}]"),
        format!("#FILE NAME [M6=\"{path}\"]$NM6"),
        format!("\"CALL\" = \"L {path}\"$N\"CALL\""),
        format!("%L local$NL {path}$NM17$N%main$NLL local"),
    ] {
        assert!(calls_file(&block, Sender::OtherClient), "{block}");
        assert!(!calls_file(&block, Sender::Panel), "{block}");
    }
}

#[test]
fn a_block_from_the_panel_may_divide_beside_a_local_call() {
    assert!(calls_file("%L local$NG00 X[2/2]$NM17$N%main$NLL local", Sender::Panel));
}
