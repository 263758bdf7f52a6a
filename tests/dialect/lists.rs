//! Parameter lists, `--param`, `hlisim params` and `hlisim init`.

use crate::common::Folder;
use crate::id;
use crate::machines::{machine_with, params, params_with, row};
use crate::program::Machine;

#[test]
fn init_writes_a_project_that_passes_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.hlisim(&["init", "new"]).ok();
    folder.hlisim(&["test", "new"]).ok().says("3 passed");
    folder.hlisim(&["check", "--machine", "new", "new/areas.nc", "new/part.nc"]).ok();

    // With the software limit at X100, a move of the project goes beyond it, which is error 120002.
    folder.write("new/machine/axis_x.lis", "kopf.achs_nr 1\nkenngr.swe_pos 1000000\n");
    folder.hlisim(&["test", "new"]).ends_as_failed().says("120002");

    folder.hlisim(&["init", "new"]).ends_as_invalid().says("exists already");
    assert!(folder.read("new/machine/axis_x.lis").contains("swe_pos"));
}

#[test]
fn params_tells_where_each_value_came_from() {
    let folder = machine_with("axis_x.lis", "\nkenngr.swe_pos 70000");
    // The number is that of `kenngr.swe_toleranz`.
    let overridden = Machine::at("machine").with("X:P-AXIS-00179=5");

    let ran = overridden.run(&folder, &["params", "--format", "json"]).ok();

    for (key, value, origin) in [
        ("kenngr.swe_pos", "70000", "machine/axis_x.lis:2"),
        ("kenngr.swe_neg", "-10000000", "machine/axis_default.lis:2"),
        ("kenngr.swe_toleranz", "5", "--param"),
        ("getriebe[0].window", "500", "default"),
    ] {
        let row = row(&ran, key);
        assert_eq!(row["value"], value);
        assert_eq!(row["origin"], origin);
    }

    // The limit of 7 mm applies to X alone.
    Machine::at("machine").check_in(&folder, "G00 X7 Y8").errors(&[]);
    Machine::at("machine").check_in(&folder, "G00 X8").errors(&[id::LIMIT_POSITIVE]);
}

#[test]
fn every_comment_style_and_spelling_gives_the_same_value() {
    for lines in [
        "kenngr.swe_pos 70000 ( open bracket",
        "kenngr.swe_pos 70000(close)",
        "kenngr.swe_pos\t70000\t# hash",
        "kenngr.swe_pos 70000 /* star */",
        "kenngr.swe_pos 70000 7 mm",
        "#kenngr.swe_pos 1\n( a note\n  Kenngr.SWE_POS  +70000",
        "kenngr.swe_pos 1\nkenngr.swe_pos 0x11170",
        // A value may be another parameter's number. That of `handbetrieb.offsetgrenze_pos` leads on to
        // that of `getriebe[0].window`. An unknown number is found in the comment of its line.
        "kenngr.swe_pos P-AXIS-00138\nhandbetrieb.offsetgrenze_pos P-AXIS-00236.0\ngetriebe[0].window 70000",
        "kenngr.swe_pos P-AXIS-09999\nsome.key 70000 ( P-AXIS-09999 : named only here",
        "kopf.achs_nr 1\nkenngr.swe_pos 70000\nEnde  \nkenngr.swe_pos 1\nany text!",
    ] {
        let folder = machine_with("axis_x.lis", lines);

        Machine::at("machine").check_in(&folder, "G00 X=V.A.+SWE.X").ends_at(&[7.0]);
    }
}

#[test]
fn indices_may_be_padded_and_flags_joined() {
    let folder =
        machine_with("channel.lis", "m_synch[020] PLC_INFO | MVS_SVS ( both\nm_synch[ 21 ]  MOS|0x20000");

    Machine::at("machine").check_in(&folder, "M20 M21").errors(&[]);
    assert_eq!(row(&params(&folder, "machine"), "m_synch[20]")["value"], "PLC_INFO | MVS_SVS");
}

#[test]
fn the_gear_in_use_gives_the_values() {
    let lines = "kenngr.getriebe_stufe 2\ngetriebe[0].window 1\ngetriebe[1].nummer 2\ngetriebe[1].window 9";

    let ran = params_with("axis_x.lis", lines);

    assert_eq!(row(&ran, "getriebe[1].window")["value"], "9");
}

#[test]
fn a_bad_value_names_file_line_key_and_range() {
    for (lines, cause) in [
        ("kenngr.swe_check 4", "kenngr.swe_check (P-AXIS-00705) is '4', but takes -1 to 1"),
        ("kenngr.swe_pos 99999999999", "kenngr.swe_pos (P-AXIS-00178) is '99999999999', but takes"),
        ("kenngr.swe_pos NaN", "kenngr.swe_pos (P-AXIS-00178) is 'NaN'"),
        ("kenngr.swe_pos", "kenngr.swe_pos (P-AXIS-00178) is ''"),
        (
            "kenngr.swe_neg 20000000",
            "kenngr.swe_neg (P-AXIS-00177) is 20000000, but must be below kenngr.swe_pos",
        ),
        (
            "kenngr.swe_behaviour STOP",
            "kenngr.swe_behaviour (P-AXIS-00554) is 'STOP', but takes ERROR, ERROR_LR, WARNING",
        ),
        (
            "kenngr.swe_pos P-AXIS-00178",
            "kenngr.swe_pos (P-AXIS-00178) refers to parameters that refer to each other",
        ),
        ("kenngr.swe_pos=5", "'kenngr.swe_pos=5' is no key"),
        ("getriebe[0.window 5", "'getriebe[0.window' is no key"),
    ] {
        params_with("axis_x.lis", lines).ends_as_invalid().says(&format!("axis_x.lis:1: {cause}"));
    }
}

#[test]
fn a_bad_override_is_refused_with_its_cause() {
    for (param, cause) in [
        ("kenngr.swe_pso=1", "kenngr.swe_pos"),
        ("Q:kenngr.swe_pos=1", "no axis 'Q'"),
        // The number is that of `suppress_workspace_monitoring_manual_mode`.
        ("P-CHAN-00442=3", "0 to 2"),
        ("gruppe[0].achse[1].log_achs_nr=7", "no axis list has that"),
        ("achs_mds[1]=absent.lis", "absent.lis"),
    ] {
        Machine::six_axis().with(param).run(&Folder::new(), &["params"]).ends_as_invalid().says(cause);
    }
}

#[test]
fn keys_that_are_not_modelled_give_one_notice() {
    let folder = machine_with("axis_default.lis", "antr.simu.totzeit 1\nfilter[0].order 2");

    let ran = params(&folder, "machine").ok().says("2 key(s)");
    assert_eq!(ran.err.lines().count(), 1);
    folder.hlisim(&["params", "--machine", "machine", "--ignored"]).ok().says("filter[0].order");

    // A key that is known to change the checks gets a notice of its own.
    params_with("channel.lis", "soft_limit_warning_axes 0x4").ok().says("P-CHAN-00147");
}

#[test]
fn windows_paths_resolve_in_any_letter_case() {
    for name in [
        r"MACHINE\Tools\Werkz D1.LIS",
        r".\tools\werkz d1.lis  ( beside",
        r"C:\TwinCAT\3.1\Tools\werkz d1.lis",
    ] {
        let folder = machine_with("hochlauf.lis", &format!("werkz_data[0] {name}"));
        folder.write("machine/tools/werkz d1.lis", "wz[2].gueltig 1\nwz[2].laenge 15000");

        Machine::at(folder.path("machine/hochlauf.lis")).check("D2 G00 Z0").ends_at(&[0.0, 0.0, 1.5]);
    }
}

#[test]
fn brackets_in_a_path_are_no_comment() {
    let folder = machine_with("hochlauf.lis", r"werkz_data[0] old (2)\tools (copy).lis (a comment)");
    folder.write("old (2)/tools (copy).lis", "wz[1].gueltig 1");
    folder.write("new (3) ; 4", "wz[2].gueltig 1");

    let from_list = params(&folder, "machine").ok();
    row(&from_list, "wz[1].gueltig");

    let overridden =
        folder.hlisim(&["params", "--machine", "machine", "--param", "werkz_data[0]=new (3) ; 4"]);
    overridden.ok().says("wz[2]");
}

#[test]
fn an_empty_axis_list_is_refused() {
    let folder = machine_with("axis_x.lis", "");
    folder.write("machine/axis_x.lis", "");

    params(&folder, "machine").ends_as_invalid().says("'axis_x.lis', which is empty");
}

#[test]
fn a_folder_must_hold_exactly_one_machine() {
    let folder = Folder::new();
    params(&folder, ".").ends_as_invalid().says("no start-up list");

    folder.write("a.lis", "zahl_mds 1");
    folder.write("b.lis", "zahl_mds 1");
    params(&folder, ".").ends_as_invalid().says("several machines");

    let with_binary_file = machine_with("axis_x.lis", "");
    with_binary_file.write("machine/backup.lis", b"PK\0");
    params(&with_binary_file, "machine").ok();
}

/// Channel 1 keeps X and Y, and channel 2 has the third axis as its X. It must not see the area of
/// channel 1, so switching that on gives error 120478: no area has this ID.
const TWO_CHANNELS: &str = "\
machine machine
param kanal_anzahl=2
param CH1:gruppe[0].achs_anzahl=2
test channels
program
#CONTROL AREA BEGIN [ID1 WORK CIRC MIN_EXCUR=-1 MAX_EXCUR=1]
G00 X5 Y0
G02 I-5 F100
#CONTROL AREA END
M30
end
wait end
channel 2
mdi G00 X9
wait end
expect pos(X) = 9
mdi #CONTROL AREA ON [ID1]
expect error 120478
channel 1
mdi G00 X2
wait end
expect pos(X) = 2
expect gpAx[2]^.lr_state.active_position_acs_r = 90000
";

#[test]
fn each_channel_has_its_own_axes_and_areas() {
    let folder = machine_with("hochlauf.lis", "sda_mds[1] second.lis");
    folder.write(
        "machine/second.lis",
        "gruppe[0].achs_anzahl 1\ngruppe[0].achse[0].log_achs_nr 3\ngruppe[0].achse[0].bezeichnung X",
    );

    folder.scenario(TWO_CHANNELS).ok().says("1 passed");

    // Unless the first channel gives Z up, both channels claim it.
    let z_twice = Machine::at("machine").with("kanal_anzahl=2");
    z_twice.run(&folder, &["params"]).ends_as_invalid().says("already in a channel");
}

#[test]
fn a_channel_without_axes_runs_programs_that_move_nothing() {
    let folder = machine_with("hochlauf.lis", "sda_mds[1] second.lis");
    folder.write("machine/second.lis", "gruppe[0].achs_anzahl 0");
    let scenario = "machine machine\nparam kanal_anzahl=2\ntest no axes\nchannel 2\n\
                    mdi G04 0.1 G135\nwait end\nmdi G00 X1\nexpect error 20797\n";

    folder.scenario(scenario).ok().says("1 passed");
}

#[test]
fn a_gap_between_the_axes_of_a_channel_is_refused_by_name() {
    let folder = machine_with("channel.lis", "");
    let lathe = "gruppe[0].achs_anzahl 2\n\
                 gruppe[0].achse[0].log_achs_nr 1\ngruppe[0].achse[0].bezeichnung X\n\
                 gruppe[0].achse[2].log_achs_nr 3\ngruppe[0].achse[2].bezeichnung Z";
    folder.write("machine/channel.lis", lathe);

    params(&folder, "machine").ends_as_invalid().says("achse[1].log_achs_nr").says("does not model gaps");
}
