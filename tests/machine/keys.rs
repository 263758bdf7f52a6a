//! `hb_mc_control`: activation, parameters, keys and handwheel counters.
//!
//! The vendor calls continuous jog `TIP`, and incremental jog `JOG`.

use hlisim::hli::constants::*;
use hlisim::hli::types::*;
use zerocopy::FromZeros;

use crate::plc::{DEFAULT_ACCELERATION_BOUND, Plc, assert_near};

/// The three operations of manual mode.
const OPERATIONS: [u16; 3] = [HLI_MANM_HWHEEL, HLI_MANM_TIP, HLI_MANM_JOG];

/// What an axis's `hb_display_r` shows.
#[derive(Debug, PartialEq)]
struct ManualDisplay {
    state: u16,
    operation: u16,
    element: u16,
}

impl ManualDisplay {
    /// Outside manual mode.
    const NOT_RELEASED: Self = Self { state: 0, operation: HLI_MANM_NONE, element: 0 };

    /// Released for manual mode, and linked to nothing.
    const UNLINKED: Self = Self { state: 1, operation: HLI_MANM_NONE, element: 0 };

    /// Linked to the key or the handwheel `element`.
    fn linked(operation: u16, element: u16) -> Self {
        Self { state: 2, operation, element }
    }

    /// What `axis` shows now.
    fn of(plc: &Plc, axis: usize) -> Self {
        let shown = plc.status().coord_r().at(axis).hb_display_r();
        Self {
            state: shown.state().get(),
            operation: shown.operation_mode().get(),
            element: shown.control_element().get(),
        }
    }
}

/// A machine in manual mode whose X is linked to element 1. A key moves an axis at 10 mm/s, and a
/// handwheel by 4 mm a turn.
fn with_x_linked(operation: u16, more_params: &[&str]) -> Plc {
    let params = ["handbetrieb.tipp.geschw[0]=10000", "handbetrieb.hr.aufl[0]=40000"];
    let mut plc = Plc::new(&[&params, more_params].concat());

    plc.enter_manual_mode();
    plc.turn_handwheel(0, 0);
    plc.activate(1, operation, 1, 0);
    plc
}

/// Presses key 1 for one cycle, and lets it go for one.
fn tap_key(plc: &mut Plc, direction: i16) {
    plc.set_key(1, direction);
    plc.step();
    plc.set_key(1, 0);
    plc.step();
}

/// The speeds of X, Y and Z.
fn speeds(plc: &Plc) -> [f64; 3] {
    [plc.speed(0), plc.speed(1), plc.speed(2)]
}

#[test]
fn a_key_moves_its_axis_from_press_to_release() {
    let mut plc = with_x_linked(HLI_MANM_TIP, &[]);
    assert_eq!(ManualDisplay::of(&plc, 0), ManualDisplay::linked(HLI_MANM_TIP, 1));
    assert_eq!(ManualDisplay::of(&plc, 1), ManualDisplay::UNLINKED);

    plc.set_key(1, -1);
    plc.run(0.5);
    assert_eq!(plc.speed(0), -10.0);

    plc.set_key(1, 0);
    plc.run_until_still();
    assert_eq!(plc.position(0), -5.0);
    assert_eq!(plc.status().coord_r().at(0).man_offset_r().get(), -50_000);
}

#[test]
fn keys_move_several_axes_at_once_and_one_key_may_serve_two() {
    let mut plc = with_x_linked(HLI_MANM_TIP, &[]);
    plc.activate(2, HLI_MANM_TIP, 1, 0);
    plc.activate(3, HLI_MANM_TIP, 7, 0);

    plc.set_key(1, 1);
    plc.set_key(7, -1);
    plc.run(0.1);
    assert_eq!(speeds(&plc), [10.0, 10.0, -10.0]);
}

#[test]
fn a_key_with_a_lifetime_lets_go_unless_it_is_refreshed() {
    let press = HLI_HB_KEY { log_key_nr: 1, direction: 1, life_time: 100, ..FromZeros::new_zeroed() };
    let refresh = HLI_HB_KEY { f_refresh: true.into(), ..press };
    let mut plc = with_x_linked(HLI_MANM_TIP, &[]);

    for key in [press, refresh, refresh] {
        plc.send_key(key);
        plc.run(0.08);
    }
    plc.run_until_still();
    assert_eq!(plc.position(0), 2.6, "held for 80 + 80 + 100 cycles");

    plc.send_key(refresh);
    plc.run(0.1);
    assert_eq!(plc.position(0), 2.6, "a refresh comes too late for a key that has let go");
}

#[test]
fn the_rapid_key_selects_the_rapid_speed_while_it_is_held() {
    // The speed with the rapid key (P-AXIS-00210) is 80 mm/s.
    let mut plc = with_x_linked(HLI_MANM_TIP, &["P-AXIS-00210=80000"]);
    plc.set_key(1, 1);

    for (is_held, speed) in [(true, 80.0), (false, 10.0)] {
        set_rapid_key(&mut plc, is_held);
        plc.run(0.2);
        assert_eq!(plc.speed(0), speed);
    }
}

/// Holds the rapid key of key 1, or lets it go.
fn set_rapid_key(plc: &mut Plc, is_held: bool) {
    let key = HLI_HB_RAPID_KEY { log_key_nr: 1, key_pressed: is_held.into(), ..FromZeros::new_zeroed() };
    assert!(plc.channel().hb_mc_control().rapid_key().send(&key));
    plc.step();
}

#[test]
fn the_rapid_key_is_remembered_for_a_key_that_is_linked_later() {
    let mut plc = Plc::new(&["P-AXIS-00210=80000"]);
    set_rapid_key(&mut plc, true);

    plc.enter_manual_mode();
    plc.activate(1, HLI_MANM_TIP, 1, 0);
    plc.set_key(1, 1);
    plc.run(0.2);

    assert_eq!(plc.speed(0), 80.0);
}

#[test]
fn the_rapid_key_speeds_an_incremental_step_up() {
    // The step is 50 mm. Without a rapid speed of its own (P-AXIS-00530), it takes the top speed of 70 mm/s.
    for (rapid_speed, expected_speed) in [("P-AXIS-00530=45000", 45.0), ("P-AXIS-00530=0", 70.0)] {
        let params = ["handbetrieb.jog.weg[0]=500000", "P-AXIS-00213=70000", rapid_speed];
        let mut plc = with_x_linked(HLI_MANM_JOG, &params);

        set_rapid_key(&mut plc, true);
        tap_key(&mut plc, 1);
        plc.run(0.2);

        assert_eq!(plc.speed(0), expected_speed);
    }
}

#[test]
fn the_display_shows_the_activated_set_and_the_distance_of_one_pulse() {
    let params = [
        "handbetrieb.tipp.geschw[4]=7000",
        "handbetrieb.jog.geschw[4]=6000",
        "handbetrieb.jog.weg[4]=300",
        "handbetrieb.hr.aufl[4]=20000",
    ];
    let mut plc = with_x_linked(HLI_MANM_TIP, &params);

    plc.activate(1, HLI_MANM_HWHEEL, 1, 4);

    // A turn of 400 pulses gives 2 mm, so a pulse gives 5 µm.
    let shown = plc.status().coord_r().at(0).hb_display_r();
    assert_eq!([shown.tipp_geschw().get(), shown.jog_geschw().get()], [7000, 6000]);
    assert_eq!([shown.jog_weg().get(), shown.hr_aufloesung().get()], [300, 50]);
}

#[test]
fn a_handwheels_unit_shows_its_count_without_a_link() {
    let mut plc = Plc::new(&[]);

    plc.turn_handwheel(5, -31);
    plc.step();

    assert_eq!(plc.channel().hb_mc_control().handwheel_incs().at(5).state_r().get(), -31);
}

#[test]
fn with_p_manu_00012_the_count_at_activation_moves_the_axis() {
    let mut plc = Plc::new(&["hr_data[0].hr_abs_pos_init=1", "handbetrieb.hr.aufl[0]=40000"]);
    plc.turn_handwheel(0, 300);

    plc.enter_manual_mode();
    plc.activate(1, HLI_MANM_HWHEEL, 1, 0);
    plc.run(1.0);

    assert_eq!(plc.position(0), 3.0);
}

#[test]
fn a_reset_keeps_a_link_or_restores_the_default_as_p_axis_00446_says() {
    let table = [
        ("P-AXIS-00446=0", ManualDisplay::linked(HLI_MANM_TIP, 1)),
        ("P-AXIS-00446=1", ManualDisplay::linked(HLI_MANM_JOG, 5)),
    ];
    for (param, expected) in table {
        let mut plc = with_x_linked(HLI_MANM_TIP, &["X:P-AXIS-00139=3", "X:P-AXIS-00046=5", param]);

        plc.reset();
        assert_eq!(ManualDisplay::of(&plc, 0), ManualDisplay::NOT_RELEASED);

        plc.enter_manual_mode();
        assert_eq!(ManualDisplay::of(&plc, 0), expected);
    }
}

#[test]
fn parameters_overwrite_set_0_and_count_from_the_next_activation() {
    // Set 2 has 3 mm/s, and the top speed in manual mode is 50 mm/s.
    let mut plc = with_x_linked(HLI_MANM_TIP, &["handbetrieb.tipp.geschw[2]=3000", "P-AXIS-00213=50000"]);

    for (speed, activated_set, expected_speed) in
        [(25_000, None, 10.0), (25_000, Some(0), 25.0), (25_000, Some(2), 3.0), (90_000, Some(0), 50.0)]
    {
        let parameter = HLI_HB_TIP_PARAMETER { log_achs_nr: 1, speed, ..FromZeros::new_zeroed() };
        assert!(plc.channel().hb_mc_control().tip_parameter().send(&parameter));
        plc.step();
        if let Some(parameter_index) = activated_set {
            plc.activate(1, HLI_MANM_TIP, 1, parameter_index);
        }

        plc.set_key(1, 1);
        plc.run(0.2);
        assert_eq!(plc.speed(0), expected_speed);
    }
}

#[test]
fn each_press_makes_one_incremental_step() {
    let mut plc = with_x_linked(HLI_MANM_JOG, &[]);
    let parameter =
        HLI_HB_JOG_PARAMETER { log_achs_nr: 1, distance: 2500, speed: 5000, ..FromZeros::new_zeroed() };
    assert!(plc.channel().hb_mc_control().jog_parameter().send(&parameter));
    plc.activate(1, HLI_MANM_JOG, 1, 0);
    assert_eq!(plc.status().coord_r().at(0).hb_display_r().jog_weg().get(), 2500);

    plc.set_key(1, 1);
    plc.run(1.0);
    assert_eq!(plc.position(0), 0.25, "a held key makes one step");
    assert_eq!(plc.top_speed[0], 5.0);

    // The key is let go. Then it makes three steps forward and one back.
    for direction in [0, 1, 1, 1, -1] {
        tap_key(&mut plc, direction);
    }
    plc.run(1.0);
    assert_eq!(plc.position(0), 0.75);
}

#[test]
fn a_handwheel_moves_its_resolution_a_turn_from_the_count_at_activation() {
    let mut plc = Plc::new(&[]);
    plc.enter_manual_mode();
    plc.turn_handwheel(1, i32::MAX - 50);

    let parameter = HLI_HB_HR_PARAMETER { log_achs_nr: 1, resolution: 80_000, ..FromZeros::new_zeroed() };
    assert!(plc.channel().hb_mc_control().hr_parameter().send(&parameter));
    plc.activate(1, HLI_MANM_HWHEEL, 2, 0);

    // The built-in wheels have 400 increments a turn. The counter wraps on the way.
    for (increments, position) in [(0, 0.0), (100, 2.0), (-500, -8.0)] {
        plc.turn_handwheel(1, increments);
        plc.run(1.0);
        assert_eq!(plc.position(0), position);
    }
}

#[test]
fn too_many_increments_in_a_cycle_are_cut_to_the_limit_with_150005() {
    let mut plc = with_x_linked(HLI_MANM_HWHEEL, &["hr_data[0].max_inkr_pro_takt=100"]);

    for increments in [150, 100] {
        plc.turn_handwheel(0, increments);
        plc.run(0.5);
    }
    assert_eq!(plc.position(0), 2.0);
    assert_eq!(plc.take_message_ids(), [150_005]);
}

#[test]
fn motion_ordered_during_a_feedhold_is_kept_or_dropped_as_the_list_says() {
    // These parameters drop the increments of a handwheel, and those of a key, during a feedhold.
    for (operation, parameter) in [(HLI_MANM_HWHEEL, "P-MANU-00010"), (HLI_MANM_JOG, "P-MANU-00011")] {
        for (drops, position) in [(0, 1.0), (1, 0.0)] {
            let mut plc = with_x_linked(operation, &[&format!("{parameter}={drops}")]);

            // Of the handwheel and the key, the one that is linked asks for 1 mm.
            plc.units().feedhold().command(true);
            plc.turn_handwheel(0, 100);
            tap_key(&mut plc, 1);
            plc.run(0.2);
            assert_eq!(plc.position(0), 0.0);

            plc.units().feedhold().command(false);
            plc.run(0.5);
            assert_eq!(plc.position(0), position);
        }
    }
}

#[test]
fn a_wrong_activation_is_refused_with_its_id() {
    let mut plc = Plc::new(&[]);

    // The axis is not released yet.
    for operation in OPERATIONS {
        plc.activate(1, operation, 1, 0);
    }
    assert_eq!(plc.take_message_ids(), [150_042, 150_048, 150_054]);

    // There is no parameter set 3, no element 77 and no axis 9.
    plc.enter_manual_mode();
    for operation in OPERATIONS {
        plc.activate(1, operation, 1, 3);
    }
    for operation in [HLI_MANM_HWHEEL, HLI_MANM_TIP] {
        plc.activate(1, operation, 77, 0);
    }
    plc.activate(9, HLI_MANM_TIP, 1, 0);
    assert_eq!(plc.take_message_ids(), [150_041, 150_051, 150_059, 150_011, 150_012, 150_010]);

    assert_eq!(ManualDisplay::of(&plc, 0), ManualDisplay::UNLINKED);
    assert_eq!(plc.state(), HLI_IMCM_PROCESS_ACTIVE);
}

#[test]
fn a_link_returns_with_manual_mode_and_ends_with_element_0() {
    // By default, Y is moved by incremental jog (P-AXIS-00139) with key 5 (P-AXIS-00046).
    let mut plc = with_x_linked(HLI_MANM_TIP, &["Y:P-AXIS-00139=3", "Y:P-AXIS-00046=5"]);
    assert_eq!(ManualDisplay::of(&plc, 1), ManualDisplay::linked(HLI_MANM_JOG, 5), "the list's default link");

    plc.set_key(1, 1);
    plc.run(0.1);
    plc.command(HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_PROCESS_SELECTED, "");
    plc.run_until_end();
    assert_eq!(ManualDisplay::of(&plc, 0), ManualDisplay::NOT_RELEASED);

    plc.enter_manual_mode();
    plc.run(0.1);
    assert_eq!(ManualDisplay::of(&plc, 0), ManualDisplay::linked(HLI_MANM_TIP, 1), "the link returns");
    assert_eq!(plc.speed(0), 0.0, "the press does not return");

    plc.set_key(1, 1);
    plc.run(0.1);
    plc.activate(1, HLI_MANM_TIP, 0, 0);
    plc.run_until_still();
    assert_eq!(ManualDisplay::of(&plc, 0), ManualDisplay::UNLINKED);
    assert!(plc.top_acceleration[0] <= DEFAULT_ACCELERATION_BOUND);
}

#[test]
fn axis_feedhold_and_override_act_on_their_own_axis_in_manual_mode() {
    // The highest axis override (P-AXIS-00109) is 150 %.
    let mut plc = with_x_linked(HLI_MANM_TIP, &["P-AXIS-00109=1500"]);
    plc.activate(2, HLI_MANM_TIP, 1, 0);
    plc.activate(3, HLI_MANM_TIP, 1, 0);

    // X is held. Y takes its own override, capped at 150 %. That of Z is not valid, so Z takes the
    // feed's 50 %.
    plc.units().override_feedrate().command(500);
    plc.axis(0).ipo_mc_control().feedhold().command(true);
    plc.axis(1).ipo_mc_control().r#override().command(1900);
    plc.axis(2).ipo_mc_control().r#override().command(1900);
    plc.axis(1).ipo_mc_control().override_valid().command(true);

    plc.set_key(1, 1);
    plc.run(0.1);
    assert_eq!(speeds(&plc), [0.0, 15.0, 5.0]);
}

#[test]
fn under_g201_path_and_manual_motion_keep_to_their_shares() {
    // Both ask for more than the top speed of 200 mm/s. The path gets 70 % of it, and manual motion 30 %.
    // The limit of manual motion (P-AXIS-00138) is 900 mm, so that it is never reached.
    let mut plc = Plc::new(&["handbetrieb.tipp.geschw[0]=500000", "P-AXIS-00138=9000000"]);
    plc.start("G201 X1\nG01 X400 F60000\nM30\n");
    plc.run_until(|plc| plc.status().g201_active_r().get());
    plc.run(0.5);
    assert_eq!(plc.speed(0), 0.7 * 200.0);

    plc.activate(1, HLI_MANM_TIP, 1, 0);
    plc.set_key(1, 1);
    plc.run(1.0);
    assert_eq!(plc.speed(0), 200.0);

    plc.set_key(1, 0);
    plc.run_until_end();
    assert_near(plc.position(0), 400.0 + 0.3 * 200.0, 1e-4);
    assert!(plc.top_acceleration[0] <= DEFAULT_ACCELERATION_BOUND);
}
