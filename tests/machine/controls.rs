//! The control units that hold, slow and stop a path. Overrides count in 0.1 %.

use hlisim::hli::constants::*;

use crate::id;
use crate::plc::{Plc, assert_near};

/// X cruises at 100 mm/s towards X400.
///
/// It has 250 mm/s² for the feed, 500 for a feedhold and 2000 in an emergency. Braking takes v² / 2a,
/// which gives 20 mm, 10 mm and 2.5 mm.
fn cruising(more_params: &[&str]) -> Plc {
    let accelerations = ["P-AXIS-00011=250", "P-AXIS-00024=500", "P-AXIS-00003=2000"];
    let mut plc = Plc::new(&[&accelerations, more_params].concat());

    plc.mdi("G01 X400 F6000");
    plc.run(1.0);
    assert_eq!(plc.speed(0), 100.0);
    plc
}

/// Runs until the axes stand, and returns how far X has gone meanwhile.
fn braking_distance(plc: &mut Plc) -> f64 {
    let start = plc.position(0);
    plc.run_until_still();
    plc.position(0) - start
}

#[test]
fn feedhold_brakes_at_the_feed_acceleration_and_lets_go_again() {
    let mut plc = cruising(&[]);

    plc.units().feedhold().command(true);
    assert_near(braking_distance(&mut plc), 20.0, 1e-3);
    assert_eq!(plc.stop_conditions(), HLI_SC_FEEDHOLD);
    assert_eq!(plc.axis(0).lr_state().axis_state_r().get(), HLI_AXIS_HOLD as u16);

    plc.units().feedhold().command(false);
    plc.run_until_end();
    assert_eq!(plc.position(0), 400.0);
}

#[test]
fn e_feedhold_brakes_at_the_feedhold_deceleration() {
    let mut plc = cruising(&[]);
    plc.units().e_feedhold().command(true);
    assert_near(braking_distance(&mut plc), 10.0, 1e-3);

    // P-CHAN-00097 makes feedhold brake like e_feedhold.
    let mut plc = cruising(&["P-CHAN-00097=1"]);
    plc.units().feedhold().command(true);
    assert_near(braking_distance(&mut plc), 10.0, 1e-3);
}

#[test]
fn emergency_stop_brakes_hardest_and_outlasts_a_reset_while_in_force() {
    let mut plc = cruising(&[]);

    plc.units().emergency_stop().command(true);
    assert_near(braking_distance(&mut plc), 2.5, 0.06);
    plc.run_until_error();
    let rest_position = plc.position(0);

    plc.command(HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED, "");
    plc.run(0.01);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_ERROR);
    assert_eq!(plc.take_message_ids(), [id::EMERGENCY_STOP, id::EMERGENCY_STOP]);

    plc.units().emergency_stop().command(false);
    plc.reset();
    plc.mdi("G91 G00 X1");
    plc.run_until_end();
    assert_near(plc.position(0), rest_position + 1.0, 1e-4);
}

#[test]
fn the_feed_override_scales_the_feed_up_to_its_parameter() {
    // The highest feed override (P-CHAN-00056) is 120 %.
    let mut plc = cruising(&["P-CHAN-00056=1200"]);

    for (commanded, in_force, speed) in [(250, 250, 25.0), (1500, 1200, 120.0), (0, 0, 0.0)] {
        plc.units().override_feedrate().command(commanded);
        plc.run(0.6);
        assert_eq!(plc.units().override_feedrate().state_r().get(), in_force);
        assert_eq!(plc.speed(0), speed);
    }
    assert_eq!(plc.stop_conditions(), HLI_SC_OVERRIDE_ZERO);
}

#[test]
fn rapid_moves_take_the_override_that_the_channel_list_selects() {
    // P-CHAN-00181 selects the feed override with 0, the lower of both with 1, and the rapid override with 2.
    for (selection, feed_override, rapid_override, speed) in
        [(0, 500, 200, 50.0), (1, 500, 200, 20.0), (1, 100, 200, 10.0), (2, 0, 200, 20.0), (2, 500, 0, 0.0)]
    {
        // The speed of G00 (P-AXIS-00209) is 100 mm/s.
        let mut plc = Plc::new(&["P-AXIS-00209=100000", &format!("P-CHAN-00181={selection}")]);
        plc.units().override_feedrate().command(feed_override);
        plc.units().override_rapid_move().command(rapid_override);

        plc.mdi("G00 X500");
        plc.run(0.3);

        let stop_conditions = if rapid_override == 0 { HLI_SC_OVERRIDE_RAPID_ZERO } else { 0 };
        assert_eq!(plc.speed(0), speed);
        assert_eq!(plc.stop_conditions(), stop_conditions);
    }
}

#[test]
fn single_block_halts_after_each_move_until_a_falling_edge() {
    let mut plc = Plc::new(&[]);
    plc.units().single_block().command(true);
    plc.start("N1 G01 X10 F6000\nN2 P1=3\nN3 X20\nN4 X30\nN5 X40\nM30\n");

    for (block, position, stays_in_single_block) in [(1, 10.0, true), (3, 20.0, false)] {
        // The rising edge must not resume.
        plc.run(1.0);
        plc.units().continue_motion().command(true);
        plc.run(0.1);

        assert_eq!(plc.status().block_nr_r().get(), block);
        assert_eq!(plc.position(0), position);
        assert!(plc.status().wait_continue_r().get());
        assert!(plc.status().axes_in_position_r().get());
        assert_eq!(plc.stop_conditions(), HLI_SC_SINGLE_BLOCK);

        plc.units().single_block().command(stays_in_single_block);
        plc.units().continue_motion().command(false);
    }

    plc.run_until_end();
    assert_eq!(plc.position(0), 40.0);
}

#[test]
fn m00_always_halts_and_m01_only_when_enabled() {
    let at_m01 = (10.0, HLI_SC_M1_STOP);
    let at_m00 = (20.0, HLI_SC_M0_STOP);

    for (is_m01_enabled, halts) in [(false, vec![at_m00]), (true, vec![at_m01, at_m00])] {
        let mut plc = Plc::new(&[]);
        plc.units().m01_stop_enable().command(is_m01_enabled);
        plc.start("G01 X10 F3000 M01\nX20 M00\nX30\nM30\n");

        for (position, condition) in halts {
            plc.run(2.0);
            assert_eq!(plc.position(0), position);
            assert_eq!(plc.stop_conditions(), HLI_SC_M00_OR_M01 | condition);
            plc.continue_motion();
        }

        plc.run_until_end();
        assert_eq!(plc.position(0), 30.0);
    }
}

#[test]
fn continue_motion_resumes_only_once_the_axes_are_in_their_windows() {
    let mut plc = Plc::new(&[]);
    plc.start("G01 X10 F3000 M00\nY10\nM30\n");
    plc.run_until(|plc| plc.status().wait_continue_r().get());

    plc.continue_motion();
    assert!(plc.status().wait_axes_in_position_r().get());

    plc.run_until(|plc| plc.position(1) > 0.0);
    assert!(plc.axis(0).lr_state().in_position_r().get());
}

#[test]
fn an_axis_feedhold_stops_only_the_blocks_that_move_that_axis() {
    let mut plc = Plc::new(&[]);
    plc.axis(1).ipo_mc_control().feedhold().command(true);
    plc.start("G01 X10 F3000\nX20 Y0.01\nM30\n");

    plc.run(1.0);
    assert_eq!(plc.position(0), 10.0);
    assert_eq!(plc.position(1), 0.0);
    assert_eq!(plc.stop_conditions(), HLI_SC_FEEDHOLD);
    assert_eq!(plc.axis(1).ipo_state().internal_ipo_state_r().get(), HLI_AX_FEEDHOLD);

    plc.axis(1).ipo_mc_control().feedhold().command(false);
    plc.run_until_end();
    assert_eq!(plc.position(0), 20.0);
}
