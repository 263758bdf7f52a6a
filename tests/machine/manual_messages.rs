//! The messages of manual mode and of mode commands, with the values that the diagnosis manual lists.
//!
//! Lengths count in 0.1 µm, and speeds in µm/s.

use hlisim::hli::constants::*;
use hlisim::hli::types::*;
use zerocopy::FromZeros;

use crate::common::Folder;
use crate::plc::Plc;

/// The values of a message, as numbers.
fn values_of(message: &HLI_ERROR_SATZ) -> Vec<f64> {
    let body = &message.rumpf;

    let mut numbers = Vec::new();
    for value in [&body.wert_1, &body.wert_2, &body.wert_3, &body.wert_4, &body.wert_5] {
        let bytes = &value.inhalt.data;
        match value.typ {
            HLI_TYP_NONE => {}
            HLI_TYP_UNS32 => numbers.push(u32::from_le_bytes(*bytes.first_chunk().unwrap()).into()),
            HLI_TYP_SGN32 => numbers.push(i32::from_le_bytes(*bytes.first_chunk().unwrap()).into()),
            HLI_TYP_REAL64 => numbers.push(f64::from_le_bytes(*bytes.first_chunk().unwrap())),
            other => panic!("a value of type {other}"),
        }
    }
    numbers
}

/// Waits for a message, checks that it is the only one and has this ID and these values, and returns it.
#[track_caller]
fn expect_message(plc: &mut Plc, id: u32, values: &[f64]) -> HLI_ERROR_SATZ {
    plc.run_until(|plc| !plc.messages.is_empty());
    plc.run(0.005);

    let message = plc.messages[0];
    assert_eq!(plc.take_message_ids(), [id]);
    assert_eq!(values_of(&message), values, "{id}");
    message
}

fn in_manual_mode(params: &[&str]) -> Plc {
    let mut plc = Plc::new(params);
    plc.enter_manual_mode();
    plc
}

/// A machine in manual mode whose X and Y are both linked to key 4 for continuous jog.
fn with_two_axes_on_key_4() -> Plc {
    let mut plc = in_manual_mode(&[]);
    plc.activate(1, HLI_MANM_TIP, 4, 0);
    plc.activate(2, HLI_MANM_TIP, 4, 0);
    plc
}

/// A machine that has run `program` up to its G200 or G201, and whose Y is then linked to key 4.
fn with_y_on_key_4(program: &str, operation: u16, params: &[&str]) -> Plc {
    let mut plc = Plc::new(params);
    plc.start(program);
    plc.run_until(|plc| plc.status().coord_r().at(1).hb_display_r().state().get() != 0);
    plc.activate(2, operation, 4, 0);
    plc
}

fn display_state(plc: &Plc, axis: usize) -> u16 {
    plc.status().coord_r().at(axis).hb_display_r().state().get()
}

#[test]
fn a_refused_mode_command_names_what_is_and_what_was_asked() {
    // The channel is in mode 3 and state 2. The commands are from_mode, from_state, to_mode and to_state.
    let table = [
        ([0, 0, 2, 77], 270_022, [3.0, 77.0]),
        ([0, 0, 9, 2], 270_023, [9.0, 3.0]),
        ([4, 0, 2, 2], 270_059, [3.0, 4.0]),
        ([3, 5, 2, 2], 270_060, [2.0, 5.0]),
        ([0, 0, 2, 6], 270_061, [6.0, 3.0]),
        ([0, 0, 1, 4], 270_061, [4.0, 3.0]),
    ];
    let mut plc = Plc::new(&[]);
    plc.command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_SELECTED, "");

    for ([from_mode, from_state, to_mode, to_state], id, values) in table {
        let command = HLI_PROC_TRANS_TO_MODE_STATE {
            from_mode,
            from_state,
            to_mode,
            to_state,
            ..FromZeros::new_zeroed()
        };
        assert!(plc.channel().channel_mc_control().mode_and_state().send(&command));

        expect_message(&mut plc, id, &values);
        assert_eq!(plc.mode(), HLI_IMCM_MDI_MODE);
    }
}

#[test]
fn an_activation_for_axis_0_has_an_id_for_each_operation() {
    let mut plc = in_manual_mode(&[]);

    for (operation, id) in [(HLI_MANM_HWHEEL, 150_039), (HLI_MANM_TIP, 150_047), (HLI_MANM_JOG, 150_053)] {
        plc.activate(0, operation, 1, 0);
        expect_message(&mut plc, id, &[0.0]);
    }
}

#[test]
fn an_unknown_handwheel_is_named_even_outside_manual_mode() {
    let mut plc = Plc::new(&[]);

    plc.activate(1, HLI_MANM_HWHEEL, 8, 0);

    let message = expect_message(&mut plc, 150_011, &[8.0]);
    assert_eq!(message.rumpf.wert_1.bedeutung, HLI_BEDEUT_LOG_BED_ELEM_NR);
}

#[test]
fn an_activation_with_a_zero_in_its_set_is_dropped() {
    let table = [
        (HLI_MANM_HWHEEL, "handbetrieb.hr.aufl[2]=0", 150_040),
        (HLI_MANM_TIP, "handbetrieb.tipp.geschw[2]=0", 150_049),
        (HLI_MANM_JOG, "handbetrieb.jog.weg[2]=0", 150_057),
        (HLI_MANM_JOG, "handbetrieb.jog.geschw[2]=0", 150_057),
    ];
    for (operation, param, id) in table {
        let mut plc = in_manual_mode(&[param]);

        plc.activate(1, operation, 1, 2);

        expect_message(&mut plc, id, &[2.0]);
        assert_eq!(display_state(&plc, 0), 1);
    }
}

#[test]
fn a_default_link_with_a_zero_in_its_set_warns_when_it_is_used() {
    let table = [
        ("Y:P-AXIS-00139=1", "handbetrieb.hr.aufl[0]=0", 150_004),
        ("Y:P-AXIS-00139=2", "handbetrieb.tipp.geschw[0]=0", 150_006),
        ("Y:P-AXIS-00139=3", "handbetrieb.jog.weg[0]=0", 150_007),
    ];
    for (default_operation, param, id) in table {
        let mut plc = in_manual_mode(&[default_operation, "Y:P-AXIS-00046=1", param]);
        plc.turn_handwheel(0, 0);
        plc.step();

        plc.turn_handwheel(0, 5);
        plc.set_key(1, 1);

        expect_message(&mut plc, id, &[2.0]);
    }
}

#[test]
fn a_jog_speed_above_the_top_speed_is_lowered_with_a_warning() {
    let params =
        ["handbetrieb.tipp.geschw[0]=90000", "handbetrieb.jog.geschw[0]=80000", "P-AXIS-00213=50000"];

    let mut plc = with_y_on_key_4("G200\nM30\n", HLI_MANM_TIP, &params);
    expect_message(&mut plc, 150_050, &[90_000.0, 50_000.0, 50_000.0]);
    assert_eq!(plc.status().coord_r().at(1).hb_display_r().tipp_geschw().get(), 50_000);

    // Under G201 the top speed is 30 % of 200 mm/s.
    let mut plc = with_y_on_key_4("G201 Y1\nM00\nM30\n", HLI_MANM_JOG, &params);
    expect_message(&mut plc, 150_058, &[80_000.0, 60_000.0]);
}

#[test]
fn a_step_below_one_increment_a_cycle_is_made_at_that_speed() {
    let params = ["handbetrieb.jog.geschw[0]=40", "handbetrieb.jog.weg[0]=100"];
    let mut plc = with_y_on_key_4("G200\nM30\n", HLI_MANM_JOG, &params);

    plc.set_key(4, 1);
    expect_message(&mut plc, 150_009, &[2.0, 40.0]);

    // 100 increments take 100 cycles.
    plc.run(0.1);
    assert_eq!(plc.position(1), 0.01);
}

#[test]
fn only_a_linked_axis_can_be_deactivated() {
    let mut plc = with_two_axes_on_key_4();

    plc.activate(2, HLI_MANM_NONE, 4, 0);
    assert_eq!(display_state(&plc, 1), 1);

    plc.activate(2, HLI_MANM_TIP, 0, 0);
    expect_message(&mut plc, 150_043, &[2.0]);
}

#[test]
fn a_second_press_without_a_release_warns_once() {
    let mut plc = with_two_axes_on_key_4();
    plc.set_key(4, 1);
    plc.step();

    for direction in [1, -1] {
        plc.set_key(4, direction);

        let message = expect_message(&mut plc, 150_061, &[]);
        assert_eq!(message.kopf.rumpf_typ, HLI_RUMPF_TYP_KOMMU);
    }
}

#[test]
fn a_key_warns_when_its_lifetime_ends_and_of_a_refresh_that_does_not_fit() {
    let press = HLI_HB_KEY { log_key_nr: 4, direction: -1, life_time: 50, ..FromZeros::new_zeroed() };
    let refresh = HLI_HB_KEY { f_refresh: true.into(), ..press };
    let mut plc = with_two_axes_on_key_4();
    plc.send_key(press);
    plc.step();

    plc.send_key(HLI_HB_KEY { direction: 1, ..refresh });
    expect_message(&mut plc, 150_106, &[4.0, -1.0, 1.0]);

    expect_message(&mut plc, 150_105, &[4.0]);

    plc.send_key(refresh);
    expect_message(&mut plc, 150_106, &[4.0, 0.0, -1.0]);
}

#[test]
fn a_burst_of_increments_names_the_limit_and_both_counts() {
    let mut plc = in_manual_mode(&["hr_data[0].max_inkr_pro_takt=60"]);
    plc.turn_handwheel(0, 25);
    plc.activate(3, HLI_MANM_HWHEEL, 1, 0);

    plc.turn_handwheel(0, -90);

    expect_message(&mut plc, 150_005, &[3.0, -90.0, 60.0, -65.0, 25.0]);
}

#[test]
fn a_handwheel_distance_beyond_a_dint_is_cut() {
    // Each of the 400 increments of a turn gives 1 mm.
    let mut plc = in_manual_mode(&["handbetrieb.hr.aufl[0]=4000000"]);
    plc.turn_handwheel(0, 0);
    plc.activate(1, HLI_MANM_HWHEEL, 1, 0);

    plc.turn_handwheel(0, 300_000);

    expect_message(&mut plc, 150_115, &[1.0, 3e9, i32::MAX.into()]);
}

#[test]
fn a_step_past_a_limit_counts_from_where_manual_mode_began() {
    let params = ["Y:kenngr.swe_pos=500000", "handbetrieb.jog.weg[0]=70000"];
    let mut plc = with_y_on_key_4("G00 Y45\nG200\nM30\n", HLI_MANM_JOG, &params);

    plc.set_key(4, 1);

    let message = expect_message(&mut plc, 150_008, &[2.0, 70_000.0, 50_000.0]);
    assert_eq!(message.rumpf.wert_2.dimension, HLI_DIM_INKREMENTE as u32);
}

#[test]
fn a_stop_at_a_relative_limit_gives_the_position_in_program_coordinates() {
    // Y stands at 13 mm, which is 3 mm in the program, and may move by 2 mm.
    let program = "G92 Y10\nG00 Y3\n#MANUAL LIMITS [AX=Y NEGATIVE=-1 POSITIVE=2]\nG201 Y1\nM00\nM30\n";
    let mut plc = with_y_on_key_4(program, HLI_MANM_TIP, &["move_limit_warning=1"]);

    plc.set_key(4, 1);

    expect_message(&mut plc, 50_720, &[2.0, 50_000.0, -10_000.0, 20_000.0]);
}

#[test]
fn a_stop_at_an_absolute_limit_gives_axis_coordinates_and_the_listed_limits() {
    // The program's negative software limit is narrower than the absolute one.
    let params = ["move_limit_warning=1", "Y:P-AXIS-00492=-90000", "Y:P-AXIS-00493=40000"];
    let mut plc = with_y_on_key_4("G98 Y-2\nG92 Y10\nG200\nM30\n", HLI_MANM_TIP, &params);

    plc.set_key(4, 1);

    expect_message(&mut plc, 50_721, &[2.0, 40_000.0, -90_000.0, 40_000.0]);
}

#[test]
fn a_path_that_carries_an_offset_past_a_limit_shows_no_manual_increments() {
    let params = ["Y:kenngr.swe_pos=100000", "handbetrieb.jog.weg[0]=30000"];
    let mut plc = with_y_on_key_4("G201 Y1\nG04 1\nG01 Y9 F600\nM30\n", HLI_MANM_JOG, &params);
    plc.set_key(4, 1);

    plc.run_until_error();

    // The path covers 0.01 mm in a cycle.
    assert_eq!(plc.messages[0].kopf.error_id, 50_041);
    let values = values_of(&plc.messages[0]);
    assert!((100_000.0..=100_100.0).contains(&values[1]));
    assert_eq!([values[0], values[2], values[3], values[4]], [2.0, 100_000.0, 30_000.0, 0.0]);
}

#[test]
fn a_notice_says_when_manual_mode_drops_a_tool_or_an_offset() {
    for (block, is_noticed) in [("D1", true), ("G92 X5", true), ("G00 X5", false)] {
        let tool = "param wz[1].gueltig=1\nparam wz[1].laenge=100000";
        let scenario = format!("{tool}\ntest jog\nmdi {block}\nwait end\nmanual\nwait g200_active_r\n");

        let ran = Folder::new().scenario(&scenario).ok();

        let output = format!("{}{}", ran.out, ran.err);
        assert_eq!(output.contains("assume manual-keeps-tool=on"), is_noticed, "{block}: {output}");
    }
}
