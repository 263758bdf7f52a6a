//! The position loop against its equations, the settling time, and the drive enables.
//!
//! kv, the loop's gain, is 10/s unless a test sets P-AXIS-00099, which counts in 0.01/s.

use hlisim::hli::At;
use hlisim::hli::constants::*;
use hlisim::hli::types::*;

use crate::id;
use crate::plc::{MICROMETRES_PER_MM, Plc, UNITS_PER_MM, assert_near};

/// The following error of X, in mm.
fn lag(plc: &Plc) -> f64 {
    f64::from(plc.axis(0).lr_state().following_error_r().get()) / UNITS_PER_MM
}

#[test]
fn steady_lag_is_speed_over_kv() {
    for (speed, kv, cycle_time_us) in
        [(10.0, 10.0, 1000), (100.0, 25.0, 250), (150.0, 60.0, 4000), (-40.0, 16.5, 10_000)]
    {
        let params = [format!("P-AXIS-00099={}", kv * 100.0)];
        let mut plc = Plc::with_project(&["X", "Y", "Z"], cycle_time_us, &params);

        // The move takes 5 s.
        plc.mdi(&format!("G01 X{} F{}", speed * 5.0, f64::abs(speed) * 60.0));
        plc.run(2.0);

        let measured_speed = f64::from(plc.axis(0).lr_state().current_rev_r().get());
        assert_near(lag(&plc), speed / kv, 1e-4);
        assert_near(measured_speed, speed * MICROMETRES_PER_MM, 1.0);
    }
}

#[test]
fn feedforward_takes_its_share_of_the_lag_away() {
    // Without feedforward, 50 mm/s give a lag of 5 mm.
    let cases = [
        // The weight is 1 by its numerator, and then 1/4 by its denominator.
        ("G135", "P-AXIS-00228=1", 0.0),
        ("G135", "P-AXIS-00229=4", 3.75),
        // Feedforward is on without G135, and then it is not.
        ("", "P-AXIS-00255=1", 0.0),
        ("", "P-AXIS-00255=0", 5.0),
        // The simulated drive has no lag at all.
        ("", "P-AXIS-00096=1", 0.0),
    ];
    for (function, parameter, expected_lag) in cases {
        // P-AXIS-00223 allows velocity feedforward.
        let mut plc = Plc::new(&["P-AXIS-00223=VEL", parameter]);
        plc.start(&format!("{function}\nG01 X500 F3000\nM30\n"));
        plc.run(2.0);
        assert_near(lag(&plc), expected_lag, 1e-4);
    }
}

/// The time in seconds from the end of the move of [`just_arrived`] until the lag is `window`.
///
/// After braking from v = 100 mm/s at a = 1000 mm/s², the lag is a/kv² · (1 - e^(-kv·v/a)).
/// From there it falls as e^(-kv·t).
fn settling_time(window: f64) -> f64 {
    let kv = 10.0;
    let lag_at_end = 1000.0 / (kv * kv) * (1.0 - f64::exp(-1.0));
    (lag_at_end / window).ln() / kv
}

/// A machine whose X has just ended a move at 100 mm/s: this is the first cycle in which its setpoint stands.
fn just_arrived(cycle_time_us: u32, params: &[String]) -> Plc {
    let mut plc = Plc::with_project(&["X", "Y", "Z"], cycle_time_us, params);
    plc.mdi("G01 X200 F6000");

    // 200 mm at 100 mm/s, and one ramp of 0.1 s.
    let move_time = plc.run_until(|plc| plc.position(0) == 200.0);
    assert_near(move_time, 2.1, 2.0 * plc.cycle_time);

    let mut last_moving_cycle = plc.engine.cycle();
    while plc.axis(0).lr_state().is_moving_r().get() {
        last_moving_cycle = plc.engine.cycle();
        plc.step();
    }
    assert_eq!(plc.engine.cycle(), last_moving_cycle + 1);
    plc
}

#[test]
fn the_axis_enters_its_window_at_the_analytic_time() {
    for window in [0.01, 0.05, 1.0] {
        // P-AXIS-00236 is the position window.
        let mut plc = just_arrived(250, &[format!("P-AXIS-00236={}", window * UNITS_PER_MM)]);
        assert!(!plc.axis(0).lr_state().in_position_r().get());

        let time = plc.run_until(|plc| plc.axis(0).lr_state().in_window_r().get());
        assert_near(time, settling_time(window), 0.002);
        assert!(plc.axis(0).lr_state().in_position_r().get());
    }
}

#[test]
fn error_70082_comes_in_the_cycle_in_which_the_settling_time_runs_out() {
    let default_window = 0.05;
    for cycle_time_us in [250, 1000, 2000] {
        for share_of_needed_time in [0.1, 0.97, 1.03] {
            // P-AXIS-00532 is the time within which the axis must reach its position window.
            let allowed_us = (settling_time(default_window) * share_of_needed_time * 1e6) as u32;
            let mut plc = just_arrived(cycle_time_us, &[format!("P-AXIS-00532={allowed_us}")]);
            let last_moving_cycle = plc.engine.cycle() as u32 - 1;
            let due_cycle = last_moving_cycle + allowed_us.div_ceil(cycle_time_us);

            plc.run(1.0);

            let heads = plc.messages.iter().map(|message| &message.kopf);
            let raised: Vec<_> = heads.map(|head| (head.error_id, head.fb_zeitangabe.zykl_counter)).collect();
            let expected = if share_of_needed_time < 1.0 {
                vec![(id::POSITION_WINDOW_MISSED, due_cycle)]
            } else {
                vec![]
            };
            assert_eq!(raised, expected);
        }
    }
}

#[test]
fn exact_stop_waits_for_the_window_before_the_next_block() {
    // G60 holds for one block, and G360 until G359.
    for (program, stops_at) in [
        ("G60 X10\nX20\nX30", &[10.0][..]),
        ("G360 X10\nX20\nX30", &[10.0, 20.0]),
        ("G360 X10\nG359 X20\nX30", &[10.0]),
    ] {
        let mut plc = Plc::new(&[]);
        plc.start(&format!("G01 F3000\n{program}\nM30\n"));

        for block_end in [10.0, 20.0] {
            let mut has_waited = false;
            plc.run_until(|plc| {
                has_waited |= plc.status().wait_axes_in_position_r().get();
                plc.position(0) > block_end
            });

            let is_in_window = lag(&plc) < 0.051;
            let should_stop = stops_at.contains(&block_end);
            assert_eq!(has_waited, should_stop, "{program} at {block_end}");
            assert_eq!(is_in_window, should_stop, "{program} at {block_end}");
        }
    }
}

/// A control unit of the position loop without which an axis does not move.
struct DriveEnable {
    unit: fn(At<'_, MC_CONTROL_LR>) -> At<'_, MC_CONTROL_BOOL_UNIT>,
    /// Whether the drive has power meanwhile.
    stays_powered: bool,
}

#[test]
fn each_missing_enable_holds_the_path_and_shows_in_the_status() {
    let enables = [
        DriveEnable { unit: |units| units.drive_on(), stays_powered: false },
        DriveEnable { unit: |units| units.torque_permission(), stays_powered: false },
        DriveEnable { unit: |units| units.release_feedhold(), stays_powered: true },
    ];
    for DriveEnable { unit, stays_powered } in enables {
        // With the reference point at 10 mm, both jobs end at X10 Y10.
        for job in ["G01 X10 Y10 F3000", "G74 X1 Y1"] {
            let mut plc = Plc::new(&["P-AXIS-00152=100000"]);
            unit(plc.axis(1).lr_mc_control()).command(false);
            plc.mdi(job);
            plc.run(0.3);

            let state = plc.axis(1).lr_state();
            let is_ready = state.ready_for_power_on_r().get() && state.ready_for_control_loop_on_r().get();
            assert_eq!(plc.position(0), 0.0, "{job}");
            assert_eq!(plc.stop_conditions(), HLI_SC_VFG, "{job}");
            assert_eq!(state.axis_state_r().get(), HLI_AXIS_HOLD as u16);
            assert_eq!(state.control_loop_enabled_r().get(), stays_powered);
            assert_eq!(is_ready, stays_powered);

            unit(plc.axis(1).lr_mc_control()).command(true);
            plc.run_until_end();
            assert_eq!(plc.position(0), 10.0);
            assert_eq!(plc.position(1), 10.0);
            assert!(plc.take_message_ids().is_empty());
        }
    }
}

#[test]
fn in_follow_up_the_setpoint_stays_with_the_axis() {
    let mut plc = Plc::new(&[]);
    plc.mdi("G01 X100 F3000");
    plc.run(1.0);
    let measured = f64::from(plc.axis(0).lr_state().current_position_acs_r().get()) / UNITS_PER_MM;

    plc.axis(0).lr_mc_control().follow_up().command(true);
    plc.run(0.5);
    assert_eq!(plc.position(0), measured);
    assert_eq!(lag(&plc), 0.0);

    plc.reset();
    plc.axis(0).lr_mc_control().follow_up().command(false);
    plc.mdi("G91 G00 X1");
    plc.run_until_end();
    assert_near(plc.position(0), measured + 1.0, 1e-4);
}
