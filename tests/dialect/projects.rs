//! Lists inside a `.tsproj`.

use crate::common::Folder;
use crate::machines::{params, params_of_edited_project, project_text, row};

/// The `file:line` of the first line in the project that contains `text`.
fn origin_of(text: &str) -> String {
    let index = project_text().lines().position(|line| line.contains(text)).unwrap();
    format!("m.tsproj:{}", index + 1)
}

#[test]
fn a_value_is_traced_to_its_line_in_the_project() {
    let folder = Folder::new();
    folder.write("m.tsproj", project_text());

    let limit = row(&params(&folder, ".").ok(), "kenngr.swe_pos");
    assert!(limit["origin"].as_str().unwrap().ends_with(&origin_of("swe_pos")));

    let error_start = format!("{}: kenngr.swe_neg", origin_of("swe_neg"));
    params_of_edited_project("-4000000", "far").ends_as_invalid().says(&error_start);
}

#[test]
fn the_project_gives_the_cycle_time() {
    // The project has a cycle of 2 ms, so a dwell of 0.1 s takes 50 cycles.
    let scenario = "machine m.tsproj\n\
                    test time\n\
                    mdi G04 0.1\n\
                    run 40 cycles\n\
                    expect dwell_time_active_r\n\
                    run 20 cycles\n\
                    expect NOT dwell_time_active_r";
    Folder::new().write("m.tsproj", project_text()).scenario(scenario).ok();

    // 625 ticks of 100 ns are no whole number of microseconds.
    params_of_edited_project("20000", "625").ends_as_invalid().says(&origin_of("GeoTask")).says("--cycle");
    params_of_edited_project("20000", "2 ms").ends_as_invalid().says("CycleTime is '2 ms'");
}

#[test]
fn a_list_may_be_split_by_xml_comments() {
    let ran = params_of_edited_project("kenngr.swe_pos", "]]><!-- a note --><![CDATA[kenngr.swe_pos").ok();

    assert_eq!(row(&ran, "kenngr.swe_pos")["value"], "4000000");
}

#[test]
fn a_project_that_cannot_be_used_says_why() {
    params_of_edited_project("</Motion>", "").ends_as_invalid().says("not well-formed XML");
    params_of_edited_project("<Axis Id=\"1\">", "<Axis File=\"Axis_1.xti\">")
        .ends_as_invalid()
        .says("Axis_1.xti");
    params_of_edited_project("tc_virtual_4", "tc_virtual_40").ends_as_invalid().says("achs_mds[0]");

    let folder = Folder::new();
    folder.write("m.tsproj", "<TcSmProject/>");
    params(&folder, "m.tsproj").ends_as_invalid().says("no CNC");
}
