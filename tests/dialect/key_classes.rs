//! The caveats about a machine's lists: keys that matter, keys that nobody knows, and doubtful numbers.

use crate::common::Folder;
use crate::machines::{machine_with, params, project_text, row};

/// The caveats that `hlisim params` prints about the machine in `folder`.
fn caveats_in(folder: &Folder) -> Vec<String> {
    let ran = params(folder, "machine").ok();
    ran.err.lines().filter(|line| line.starts_with("caveat:")).map(str::to_owned).collect()
}

/// The one caveat of a machine whose `list` starts with `lines`.
#[track_caller]
fn only_caveat(list: &str, lines: &str) -> String {
    let caveats = caveats_in(&machine_with(list, lines));
    assert_eq!(caveats.len(), 1, "{lines}: {caveats:?}");
    caveats[0].clone()
}

#[test]
fn a_key_that_matters_gives_one_caveat_for_all_axes() {
    let folder = machine_with("axis_x.lis", "\ngetriebe[0].slep_ueberw_typ 4");
    folder.write("machine/axis_y.lis", "kopf.achs_nr 2\ngetriebe[0].slep_ueberw_typ 2");

    let caveats = caveats_in(&folder);

    let start = "caveat: machine/axis_x.lis:2: P-AXIS-00172 (getriebe[0].slep_ueberw_typ) is 4, \
                 and hlisim runs as if it were 0.";
    assert_eq!(caveats.len(), 1);
    assert!(caveats[0].starts_with(start), "{caveats:?}");
    assert!(caveats[0].ends_with("machine/axis_y.lis:2"), "{caveats:?}");
}

#[test]
fn a_project_gives_one_caveat_for_each_key_however_many_axes_set_it() {
    let in_each_axis = "getriebe[0].slep_ueberw_typ 2\ngetriebe[0].wegaufz 4096\nhandbetrieb.hb.tr 50000\n";
    let folder = Folder::new();
    folder.write("m.tsproj", project_text().replace("kopf.achs_nr", &format!("{in_each_axis}kopf.achs_nr")));

    let ran = params(&folder, "m.tsproj").ok();

    let caveats: Vec<&str> = ran.err.lines().filter(|line| line.starts_with("caveat:")).collect();
    assert_eq!(caveats.len(), 2, "{caveats:?}");
    for (caveat, number) in caveats.iter().zip(["P-AXIS-00172", "P-AXIS-00359"]) {
        let (first_axis, other_lines) = caveat.split_once(" Also at ").unwrap();

        assert!(first_axis.contains(number), "{caveat}");
        assert_eq!(other_lines.split(", ").count(), 4, "{caveat}");
    }
}

#[test]
fn a_key_that_cannot_take_effect_gives_none() {
    for (list, lines) in [
        ("axis_x.lis", "getriebe[0].wegaufz 1048576"),
        ("axis_x.lis", "kenngr.hub_messtaster 0xC350\nkenngr.homing_type cnc_controlled"),
        ("axis_x.lis", "getriebe[1].slep_ueberw_typ 4"),
        ("axis_x.lis", "getriebe[0].slep_max 5\ngetriebe[0].lose 100"),
        ("axis_x.lis", "filter[0].enable 1\nfilter[1].order 2"),
        ("axis_x.lis", "getriebe[0].slope_profil.a_brems 500"),
        ("axis_x.lis", "kenngr.measure.edge\nkenngr.measure.signal"),
        ("axis_x.lis", "twincat.device.id 2\ntwincat.box.ads_port 1004\ntwincat.box.dc_input_shift 1000"),
        ("manual.lis", "hr_data[3].mode 1"),
    ] {
        assert_eq!(caveats_in(&machine_with(list, lines)), [""; 0], "{lines}");
    }
}

#[test]
fn outside_the_channels_only_what_would_move_an_axis_counts() {
    let folder = machine_with("axis_z.lis", "kenngr.gantry_ax_nr 1\ngetriebe[0].slep_ueberw_typ 4");
    let channel = folder.read("machine/channel.lis").replace("Ende", "gruppe[0].achs_anzahl 2");
    folder.write("machine/channel.lis", channel);

    let caveats = caveats_in(&folder);

    assert_eq!(caveats.len(), 1);
    assert!(caveats[0].contains("P-AXIS-00070"), "{caveats:?}");
}

#[test]
fn a_documented_value_that_is_not_modelled_loads_with_a_caveat() {
    for (lines, runs_as) in [
        ("kenngr.achs_mode ACHSMODE_LINEAR | ACHSMODE_GANTRY_MASTER", "0x1"),
        ("kenngr.achs_typ ACHSTYP_SPINDEL", "a rotary axis"),
        ("vorsteuer.vorsteuerung ADD_VEL | ADD_JERK", "VEL"),
        ("kenngr.measure.signal FIXED_STOP", "DRIVE"),
        ("getriebe[0].lslope_profil.a_stufe_2 400", "400"),
        ("kenngr.getriebe_stufe 3", "that of getriebe[0]"),
    ] {
        let caveat = only_caveat("axis_x.lis", lines);

        assert!(caveat.contains(&format!("as if it were {runs_as}.")), "{caveat}");
    }
}

#[test]
fn a_handwheel_on_a_counter_module_loads_with_a_caveat() {
    let folder = machine_with("manual.lis", "");
    let lines = "hr_anzahl 1\nhr_data[0].log_hr_nr 1\nhr_data[0].adr_hr_zaehler 0x0040";

    folder.write("machine/manual.lis", lines);
    params(&folder, "machine").ends_as_invalid().says("takes 0 to 5");

    folder.write("machine/manual.lis", format!("{lines}\nhr_data[0].hr_zaehler_direct_access 1"));
    params(&folder, "machine").ok().says("caveat: machine/manual.lis:4: P-MANU-00003");
}

#[test]
fn an_unknown_key_is_told_what_was_probably_meant() {
    for (lines, hint) in [
        ("kenngr.swe_pso 5", "did you mean kenngr.swe_pos?"),
        ("swe_pos 5", "did you mean kenngr.swe_pos?"),
        ("getriebe[0].vb_max 5", "did you mean getriebe[i].dynamik.vb_max?"),
        ("getriebe[i].kv 5", "write a number between its brackets"),
        ("m_synch[3] MOS", "it belongs in the channel list"),
        ("our.own.key 1\nanother.one 2", "no manual knows: another.one, our.own.key"),
    ] {
        let caveat = only_caveat("axis_default.lis", lines);

        assert!(caveat.ends_with(hint), "{caveat}");
    }
}

#[test]
fn a_doubtful_number_is_read_as_the_controller_reads_it_and_gives_a_caveat() {
    for (written, read_as) in [("2 500 000", "2"), ("250.000", "250"), ("250 mm", "250")] {
        let caveat = only_caveat("axis_x.lis", &format!("kenngr.swe_pos {written} ( limit"));

        let expected =
            format!("(kenngr.swe_pos) is {written}, and hlisim runs as if it were {read_as}, in 0.1 µm.");
        assert!(caveat.contains(&expected), "{caveat}");
    }

    let with_comment = machine_with("axis_x.lis", "kenngr.swe_pos 2500000 250 mm");
    assert_eq!(caveats_in(&with_comment), [""; 0]);
    assert_eq!(row(&params(&with_comment, "machine"), "kenngr.swe_pos")["value"], "2500000");
}

#[test]
fn a_doubtful_number_in_an_override_is_refused_or_gives_a_caveat() {
    let folder = Folder::new();
    for written in ["2 500 000", "250 mm", "2,5", "2.500.000"] {
        let param = format!("kenngr.swe_pos={written}");

        folder.hlisim(&["params", "--param", &param]).ends_as_invalid().says(written);
    }

    folder.hlisim(&["params", "--param", "P-AXIS-00212=250.000"]).ok().says("caveat: --param: P-AXIS-00212");
}

#[test]
fn params_and_explain_give_the_class_of_a_key() {
    let folder = machine_with("axis_x.lis", "getriebe[0].wegaufz 5\nlr_param.ssfk 0\nour.own.key 1");

    let ran = folder.hlisim(&["params", "--machine", "machine", "--ignored", "--format", "json"]).ok();

    assert_eq!(row(&ran, "getriebe[0].wegaufz")["class"], "harmless");
    assert_eq!(row(&ran, "lr_param.ssfk")["class"], "matters");
    assert_eq!(row(&ran, "lr_param.ssfk")["caveat"], false);
    assert_eq!(row(&ran, "our.own.key")["class"], "unknown");
    for name in ["P-AXIS-00168", "getriebe[2].slep_max", "Getriebe[i].slep_max"] {
        folder.hlisim(&["explain", name]).ok().says("matters").says("100000");
    }
}
