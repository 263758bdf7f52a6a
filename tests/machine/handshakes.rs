//! M and H functions, the reset handshake and the watchdogs.

use hlisim::hli::At;
use hlisim::hli::constants::*;
use hlisim::hli::types::LC_CONTROL_BOOL_UNIT;

use crate::id;
use crate::plc::Plc;

/// The kind, `HLI_INTF_*_FKT`, and the number of each function that the CNC offers to the PLC.
fn offered_functions(plc: &Plc) -> Vec<(u32, u32)> {
    let mut functions = Vec::new();
    for unit in plc.channel().techno_unit_std_sync().iter() {
        if unit.please_rw().get() {
            let kind = unit.fkt_ctrl_r().get().into();
            let data = unit.attribut_r().read().data;
            let number = u32::from_le_bytes(*data.first_chunk().unwrap());
            functions.push((kind, number));
        }
    }
    functions
}

/// Takes the function in the unit with this index, without reporting it done.
fn take_function(plc: &Plc, index: usize) {
    let unit = plc.channel().techno_unit_std_sync().at(index);
    unit.please_rw().set(false);
    unit.done_w().set(false);
}

/// Takes the function in the unit with this index, and reports it done.
fn finish_function(plc: &Plc, index: usize) {
    let unit = plc.channel().techno_unit_std_sync().at(index);
    unit.please_rw().set(false);
    unit.done_w().set(true);
}

#[test]
fn each_kind_of_function_is_sent_and_awaited_at_its_point_of_the_block() {
    // The function's block runs from X10 to X20, and the program ends at X30.
    // Each row has the kind, where X is when the function is sent, and where X waits for the answer.
    let synchronisations =
        [("MOS", 10.0, 30.0), ("MVS_SVS", 10.0, 10.0), ("MVS_SNS", 10.0, 20.0), ("MNS_SNS", 20.0, 20.0)];
    for (letter, kind) in [("m", HLI_INTF_M_FKT), ("h", HLI_INTF_H_FKT)] {
        for (synchronisation, sent_at, waits_at) in synchronisations {
            let mut plc = Plc::new(&[&format!("{letter}_synch[25]={synchronisation}")]);
            plc.start(&format!("G01 X10 F3000\nX20 {letter}25\nX30\nM30\n"));

            plc.run_until(|plc| !offered_functions(plc).is_empty());
            let position = plc.position(0);
            assert!((position - sent_at).abs() <= 0.05, "{synchronisation} is sent at {position}");
            assert_eq!(offered_functions(&plc), [(kind, 25)]);
            assert_eq!(plc.channel().used_units_std_sync_r().get(), 1);

            take_function(&plc, 0);
            plc.run(2.0);
            assert_eq!(plc.position(0), waits_at, "{synchronisation}");
            assert_eq!(plc.status().wait_techno_acknowledge_r().get(), synchronisation != "MOS");

            finish_function(&plc, 0);
            plc.run_until_end();
            assert_eq!(plc.position(0), 30.0);
            assert_eq!(plc.channel().used_units_std_sync_r().get(), 0);
        }
    }
}

#[test]
fn a_function_that_is_answered_in_time_does_not_slow_the_path() {
    for synchronisation in ["MOS", "MVS_SNS"] {
        let mut plc = Plc::new(&[&format!("m_synch[25]={synchronisation}")]);
        plc.start("G01 X10 F3000\nX20 M25\nX30 M25\nX40\nM30\n");
        plc.run_until(|plc| plc.position(0) > 5.0);

        let mut answers = 0;
        plc.run_until(|plc| {
            for _ in offered_functions(plc) {
                finish_function(plc, 0);
                answers += 1;
            }
            assert_eq!(plc.speed(0), 50.0, "{synchronisation} at {}", plc.position(0));
            plc.position(0) > 35.0
        });
        assert_eq!(answers, 2);
    }
}

#[test]
fn the_functions_of_a_block_go_out_together_and_all_are_awaited() {
    let mut plc = Plc::new(&["h_synch[2]=MVS_SVS", "m_prozess_zeit[8]=5000"]);
    plc.start("(first line)\nN70 G00 X5 M8 H2\nM30\n");

    plc.run(0.1);
    assert_eq!(offered_functions(&plc), [(HLI_INTF_M_FKT, 8), (HLI_INTF_H_FKT, 2)]);
    let data = plc.channel().techno_unit_std_sync().at(0).attribut_r().read().data;
    let words: Vec<u32> = data.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word)).collect();
    assert_eq!(words[..4], [8, 5000, 70, 2], "number, time, block and line");

    finish_function(&plc, 1);
    plc.run(0.1);
    assert_eq!(plc.position(0), 0.0);
    assert_eq!(plc.stop_conditions(), HLI_SC_PLC_ACKNOWLEDGE | HLI_SC_WAIT_TECHNO_ACK);

    finish_function(&plc, 0);
    plc.run_until_end();
    assert_eq!(plc.position(0), 5.0);
}

#[test]
fn a_slow_plc_misses_no_function_without_synchronisation() {
    let mut plc = Plc::new(&["m_synch[20]=MOS", "m_synch[21]=MOS"]);
    plc.start("G91 G01 F6000\n$FOR P1=1,400,1\nX0.05 M20\nM21\n$ENDFOR\nM30\n");

    // The PLC looks only in every seventh cycle.
    let mut received = Vec::new();
    plc.run_until(|plc| {
        if plc.engine.cycle().is_multiple_of(7) {
            received.extend(offered_functions(plc).into_iter().map(|(_, number)| number));
            finish_function(plc, 0);
        }
        plc.status().program_end_r().get() && offered_functions(plc).is_empty()
    });

    assert_eq!(received, [20, 21].repeat(400));
    assert_eq!(plc.position(0), 20.0);
}

#[test]
fn without_a_plc_the_cnc_acknowledges_functions_itself() {
    let mut plc = Plc::new(&[]);
    plc.start("G04 0.1\nM3\nG00 X5 M8\nM30\n");
    plc.channel().head().plc_present_w().set(false);

    plc.run_until(|plc| {
        assert_eq!(offered_functions(plc), []);
        plc.status().program_end_r().get()
    });
    assert_eq!(plc.position(0), 5.0);
}

/// The `plc_reset` units of the channel and of the second axis.
fn reset_units(plc: &Plc) -> [At<'_, LC_CONTROL_BOOL_UNIT>; 2] {
    [plc.channel().bahn_lc_control().plc_reset(), plc.axis(1).ipo_lc_control().plc_reset()]
}

#[test]
fn a_reset_waits_for_every_enabled_plc_reset_unit_and_withdraws_open_functions() {
    let mut plc = Plc::new(&[]);
    for unit in reset_units(&plc) {
        unit.enable_w().set(true);
    }
    plc.mdi("M3");
    plc.run(0.01);

    // The PLC answers one unit after the other. The first axis's unit is not enabled, and gets no command.
    plc.command(HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED, "");
    for index in 0..2 {
        plc.run(0.1);
        let unit = reset_units(&plc)[index];
        assert_eq!(plc.state(), HLI_IMCM_PROCESS_RESETTING);
        assert!(unit.command_r().get());
        assert!(!unit.state_w().get());
        assert!(!plc.axis(0).ipo_lc_control().plc_reset().command_r().get());

        unit.state_w().set(true);
    }

    plc.step();
    assert!(plc.is_in_standby());
    assert_eq!(offered_functions(&plc), []);
    for unit in reset_units(&plc) {
        assert!(!unit.command_r().get());
        assert!(!unit.state_w().get());
    }
}

#[test]
fn a_missed_sign_of_life_stops_the_channel_with_270053() {
    let counts_as_alive = |plc: &Plc| plc.channel().head().mc_watchdog().alive_state_r().get();

    // The PLC promises a sign every 10 ms.
    let mut plc = Plc::new(&[]);
    plc.channel().head().mc_watchdog().enable_w().set(true);
    plc.channel().head().mc_watchdog().cycle_time_w().set(10_000);
    plc.mdi("G01 X500 F3000");
    plc.run(0.1);
    assert!(!counts_as_alive(&plc), "the watch begins with the first sign");

    for _ in 0..20 {
        plc.channel().head().mc_watchdog().alive_rw().set(true);
        plc.run(0.01);
        assert!(counts_as_alive(&plc));
        assert!(!plc.channel().head().mc_watchdog().alive_rw().get());
    }

    plc.run(0.002);
    assert!(!counts_as_alive(&plc));
    assert_eq!(plc.take_message_ids(), [id::NO_SIGN_OF_LIFE]);
    plc.run_until_error();
}

#[test]
fn the_cnc_gives_a_sign_of_life_in_every_cycle() {
    let mut plc = Plc::new(&[]);

    for _ in 0..3 {
        plc.channel().head().lc_watchdog().alive_rw().set(false);
        plc.step();
        assert!(plc.channel().head().lc_watchdog().alive_rw().get());
    }
    assert_eq!(plc.channel().head().lc_watchdog().cycle_time_r().get(), 1000);
}
