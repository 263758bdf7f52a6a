//! `mode_and_state`: modes, states, hold and reset.

use fastrand::Rng;
use hlisim::hli::constants::*;
use hlisim::hli::types::*;
use zerocopy::FromZeros;

use crate::id;
use crate::plc::{DEFAULT_ACCELERATION_BOUND, Plc, assert_near};

#[test]
fn a_program_is_selected_loaded_and_started_in_steps() {
    let mut plc = Plc::new(&[]);
    assert!(plc.is_in_standby());
    assert!(plc.status().program_end_r().get());

    // The program is named when it is loaded, so the name in the start command is not read.
    let path = plc.store("G00 X7\nM30\n");
    let steps = [
        (HLI_IMCM_PROCESS_SELECTED, ""),
        (HLI_IMCM_PROCESS_READY, &path),
        (HLI_IMCM_PROCESS_ACTIVE, "unread.nc"),
    ];
    for (state, parameter) in steps {
        plc.run(0.05);
        assert_eq!(plc.position(0), 0.0);

        plc.command(HLI_IMCM_AUTOMATIC_MODE, state, parameter);
        assert_eq!(plc.mode(), HLI_IMCM_AUTOMATIC_MODE);
        assert_eq!(plc.state(), state);
        assert!(!plc.is_command_pending());
    }

    plc.run_until_end();
    assert_eq!(plc.position(0), 7.0);
    assert_eq!(plc.mode(), HLI_IMCM_AUTOMATIC_MODE);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_SELECTED);
    assert!(plc.take_message_ids().is_empty());
}

#[test]
fn a_manual_block_may_have_several_lines() {
    let mut plc = Plc::new(&[]);
    plc.mdi("G00 X1\r\nG91 X2\r\nY-4");
    plc.run_until_end();

    assert_eq!(plc.position(0), 3.0);
    assert_eq!(plc.position(1), -4.0);
}

#[test]
fn hold_stops_on_the_path_and_resume_finishes_it() {
    let mut plc = Plc::new(&[]);
    plc.mdi("G01 X40 Y30 F3000");
    plc.run_until(|plc| plc.position(0) > 10.0);

    plc.command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_HOLD, "");
    plc.run_until_still();
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_HOLD);
    assert_eq!(plc.stop_conditions(), HLI_SC_FEEDHOLD);
    assert_near(plc.position(1), 0.75 * plc.position(0), 1e-4);
    assert!(plc.position(0) < 11.0);

    plc.command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_ACTIVE, "");
    plc.run_until_end();
    assert_eq!(plc.position(0), 40.0);
}

#[test]
fn a_job_started_into_hold_does_not_move() {
    let mut plc = Plc::new(&[]);
    plc.command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_HOLD, "G00 X1");
    plc.run(0.1);
    assert_eq!(plc.position(0), 0.0);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_HOLD);

    plc.reset();
    plc.mdi("G00 X2");
    plc.run_until_end();
    assert_eq!(plc.position(0), 2.0, "the reset lifts the hold");
}

#[test]
fn hold_only_requests_a_feedhold_that_the_plc_has_taken_over() {
    let mut plc = Plc::new(&[]);
    plc.units().feedhold().command(false);
    plc.mdi("G01 X100 F600");

    plc.command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_HOLD, "");
    plc.run(0.2);
    assert!(plc.units().feedhold().request_r().get());
    assert_eq!(plc.speed(0), 10.0);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_ACTIVE);

    plc.units().feedhold().command(true);
    plc.run_until_still();
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_HOLD);
}

#[test]
fn a_reset_brakes_and_the_next_job_starts_where_the_axes_stand() {
    let mut plc = Plc::new(&[]);
    plc.start("G01 X500 F6000\nY500\nM30\n");
    plc.run_until(|plc| plc.position(0) >= 50.0);
    let reset_at = plc.position(0);

    plc.command(HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_PROCESS_RESETTING, "");
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_RESETTING);

    // v² / 2a, from 100 mm/s at 1000 mm/s².
    let braking_distance = 5.0;
    plc.run_until_end();
    assert_eq!(plc.mode(), HLI_IMCM_AUTOMATIC_MODE);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_SELECTED);
    assert_near(plc.position(0), reset_at + braking_distance, 1e-3);

    plc.mdi("G91 G00 X1");
    plc.run_until_end();
    assert_near(plc.position(0), reset_at + braking_distance + 1.0, 1e-3);
    assert_eq!(plc.position(1), 0.0);
    assert!(plc.top_acceleration[0] <= DEFAULT_ACCELERATION_BOUND);
}

#[test]
fn a_reset_ends_every_kind_of_wait() {
    for job in [
        "G04 100",
        "M00",
        "M3",
        "G200",
        "G74 X1",
        "G100 X900 F60",
        "$WHILE 1\r\n$ENDWHILE",
        "$WHILE 1\r\nG91 G00 X0.1\r\n$ENDWHILE",
    ] {
        // The reference point is far away, so that homing takes its time.
        let mut plc = Plc::new(&["P-AXIS-00152=9000000"]);
        plc.mdi(job);
        plc.run(0.3);
        assert_eq!(plc.state(), HLI_IMCM_PROCESS_ACTIVE, "{job}");

        plc.reset();
        plc.mdi("G00 X-3");
        plc.run_until_end();
        assert_eq!(plc.position(0), -3.0, "{job}");
        assert_eq!(plc.stop_conditions(), 0, "{job}");
        assert!(plc.take_message_ids().is_empty(), "{job}");
        assert!(plc.top_acceleration[0] <= DEFAULT_ACCELERATION_BOUND, "{job}");
    }
}

#[test]
fn earlier_blocks_run_before_the_channel_rests_in_its_error_state() {
    let mut plc = Plc::new(&[]);
    plc.start("G01 X10 F3000\nX2000\nY5\nM30\n");

    plc.run_until(|plc| plc.channel().head().error_detected_r().get());
    assert!(plc.position(0) < 1.0);
    assert!(!plc.channel().head().error_r().get());

    plc.run_until_error();
    plc.run(0.5);
    assert_eq!(plc.position(0), 10.0);
    assert_eq!(plc.position(1), 0.0);
    assert_eq!(plc.take_message_ids(), [id::LIMIT_POSITIVE]);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_ERROR);
    assert_eq!(plc.stop_conditions(), HLI_SC_CHANNEL_ERROR);
    assert!(plc.status().wait_error_removal_r().get());
    assert!(!plc.status().program_end_r().get());

    // Any mode command in ERROR also resets.
    plc.mdi("G00 X0");
    plc.run_until_end();
    assert!(!plc.channel().head().error_r().get());
    assert!(!plc.channel().head().error_detected_r().get());
    assert_eq!(plc.position(0), 0.0);
}

#[test]
fn a_wrong_mode_command_is_dropped_with_a_warning() {
    let valid = HLI_PROC_TRANS_TO_MODE_STATE {
        to_mode: HLI_IMCM_MDI_MODE,
        to_state: HLI_IMCM_PROCESS_ACTIVE,
        ..FromZeros::new_zeroed()
    };
    let from_standby = HLI_PROC_TRANS_TO_MODE_STATE { from_mode: HLI_IMCM_STANDBY_MODE, ..valid };

    for (command, id) in [
        (HLI_PROC_TRANS_TO_MODE_STATE { to_mode: 9, ..valid }, id::MODE_UNKNOWN),
        (
            HLI_PROC_TRANS_TO_MODE_STATE { to_state: HLI_IMCM_PROCESS_ERROR, ..valid },
            id::TARGET_STATE_FORBIDDEN,
        ),
        (HLI_PROC_TRANS_TO_MODE_STATE { from_mode: HLI_IMCM_AUTOMATIC_MODE, ..valid }, id::FROM_MODE_DIFFERS),
        (
            HLI_PROC_TRANS_TO_MODE_STATE { from_state: HLI_IMCM_PROCESS_ACTIVE, ..from_standby },
            id::FROM_STATE_DIFFERS,
        ),
    ] {
        let mut plc = Plc::new(&[]);
        assert!(plc.channel().channel_mc_control().mode_and_state().send(&command));
        plc.run(0.01);

        assert!(plc.is_in_standby());
        assert_eq!(plc.take_message_ids(), [id]);
        assert!(!plc.channel().head().error_detected_r().get());
    }
}

#[test]
fn a_mode_command_waits_until_the_plc_is_present() {
    let mut plc = Plc::new(&[]);
    plc.channel().head().plc_present_w().set(false);
    plc.mdi("G00 X1");
    plc.run(0.1);
    assert!(plc.is_in_standby());

    plc.channel().head().plc_present_w().set(true);
    plc.run_until(|plc| plc.position(0) == 1.0);
}

#[test]
fn homing_mode_homes_the_axes_in_their_order() {
    let homed = |plc: &Plc| [0, 1, 2].map(|axis| plc.axis(axis).lr_state().homing_done_r().get());
    let moved = |plc: &Plc| [0, 1, 2].map(|axis| plc.axis(axis).lr_state().is_moved_r().get());

    // No axis is homed at the start, and the reference points lie at 20 mm.
    let mut plc = Plc::new(&["P-AXIS-00014=0", "P-AXIS-00152=200000"]);
    plc.command(HLI_IMCM_REFERENCE_MODE, HLI_IMCM_PROCESS_ACTIVE, "G74 Z1 X2");
    plc.run(0.05);
    assert_eq!(moved(&plc), [false, false, true]);

    plc.run_until(|plc| homed(plc)[2]);
    assert_eq!(homed(&plc), [false, false, true]);
    assert_eq!(plc.position(2), 20.0);
    assert!(plc.position(0) < 0.001);

    plc.run_until_end();
    assert_eq!(homed(&plc), [true, false, true]);
    assert_eq!(plc.position(0), 20.0);
    assert_eq!(plc.position(1), 0.0);
}

/// Sends a mode command with any mode, a likely state, and a job that may halt, wait or fail.
fn send_random_mode_command(plc: &mut Plc, random: &mut Rng) {
    // ACTIVE stands there three times, so that jobs often run.
    const STATES: [u32; 7] = [
        HLI_IMCM_PROCESS_SELECTED,
        HLI_IMCM_PROCESS_READY,
        HLI_IMCM_PROCESS_ACTIVE,
        HLI_IMCM_PROCESS_ACTIVE,
        HLI_IMCM_PROCESS_ACTIVE,
        HLI_IMCM_PROCESS_HOLD,
        HLI_IMCM_PROCESS_RESETTING,
    ];
    const JOBS: [&str; 8] = [
        "G00 X20 Y-20",
        "G91 G01 X5 F3000 M3\r\nM00\r\nY3",
        "G00 X5000",
        "G74 X1",
        "G201 X1\r\nG04 0.05",
        "G99 X-50",
        "G100 Y9 F900",
        "",
    ];

    let mode = random.u32(HLI_IMCM_STANDBY_MODE..=HLI_IMCM_REFERENCE_MODE);
    let state = STATES[random.usize(..STATES.len())];
    let job = JOBS[random.usize(..JOBS.len())];
    plc.command(mode, state, job);
}

/// Changes the units that stop the path, switches the drive of X, or sends a mode command.
fn act_at_random(plc: &mut Plc, random: &mut Rng) {
    match random.u8(..4) {
        0 => {
            let units = plc.units();
            for unit in
                [units.feedhold(), units.single_block(), units.continue_motion(), units.emergency_stop()]
            {
                unit.command(random.u8(..6) == 0);
            }
        }
        1 => plc.axis(0).lr_mc_control().drive_on().command(random.u8(..4) != 0),
        _ => {
            if !plc.is_command_pending() {
                send_random_mode_command(plc, random);
            }
        }
    }
}

#[test]
fn random_commands_in_any_cycle_leave_a_channel_that_a_reset_restores() {
    for seed in 0..60 {
        let mut plc = Plc::new(&[]);
        let mut random = Rng::with_seed(seed);
        for _ in 0..150 {
            act_at_random(&mut plc, &mut random);
            let pause_ms = random.u32(0..8).pow(2);
            plc.run(f64::from(pause_ms) / 1e3);
        }

        plc.units().feedhold().release();
        plc.units().single_block().release();
        plc.units().emergency_stop().release();
        plc.axis(0).lr_mc_control().drive_on().release();
        plc.run_until(|plc| !plc.is_command_pending());

        plc.reset();
        plc.mdi("G00 X1 Y2");
        plc.run_until_end();
        assert_eq!(plc.position(0), 1.0, "seed {seed}");
        assert_eq!(plc.position(1), 2.0, "seed {seed}");
    }
}
