//! Programs, lists, projects and scenarios as editors save them.

use crate::common::Folder;
use crate::id;
use crate::machines::{machine_with, params, params_of_edited_project, params_with, project_text, row};
use crate::program::{Machine, check};

/// `text` in each encoding and with each line ending. Its characters must all be in Latin-1.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let with_crlf = text.replace('\n', "\r\n");
    let with_byte_order_mark = format!("\u{feff}{with_crlf}");

    let windows_1252 = with_crlf.chars().map(|character| u8::try_from(character).unwrap()).collect();
    let utf16_le = with_byte_order_mark.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf16_be = with_byte_order_mark.encode_utf16().flat_map(u16::to_be_bytes).collect();

    let without_last_line_ending = text.trim_end();
    let with_cr_alone = text.replace('\n', "\r");
    let with_blanks_and_empty_lines = text.replace('\n', " \t\r\n\r\n");
    let with_ctrl_z = format!("{with_crlf}\x1a");

    vec![
        text.into(),
        without_last_line_ending.into(),
        with_cr_alone.into(),
        with_blanks_and_empty_lines.into(),
        with_byte_order_mark.into(),
        with_ctrl_z.into(),
        windows_1252,
        utf16_le,
        utf16_be,
    ]
}

#[test]
fn a_program_gives_the_same_result_in_every_form() {
    let text = "%L größe\nG91 X1.5 (Maß)\nM17\n%teil\nN10 G01 F100 X2 Y-3\n\
                LL größe\n$IF V.A.PROG.X > 3\nZ4\n$ENDIF\nM30\n";
    let compact = text.to_lowercase().replace(" f100 x2 y", "f100x2y");

    for form in forms(text).into_iter().chain([compact.into()]) {
        Machine::built_in().check_file(&Folder::new(), &form).ends_at(&[3.5, -3.0, 4.0]);
    }
}

#[test]
fn a_list_gives_the_same_result_in_every_form() {
    let folder = machine_with("axis_x.lis", "");

    for form in forms("kenngr.swe_pos 70000 ( 0,1 µm\nkopf.log_achs_name Träger\n") {
        folder.write("machine/axis_x.lis", form);
        let ran = params(&folder, "machine").ok();

        assert_eq!(row(&ran, "kenngr.swe_pos")["value"], "70000");
        assert_eq!(row(&ran, "kopf.log_achs_name")["value"], "Träger");
    }
}

#[test]
fn a_project_gives_the_same_result_in_every_form() {
    for form in forms(&project_text().replace("# A head", "# Köpfe")) {
        let folder = Folder::new();
        folder.write("M.TSPROJ", form);

        Machine::at("M.TSPROJ").check_in(&folder, "#TRAFO [9] | G00 Z1").ends_at(&[0.0, 0.0, 101.0]);
    }
}

#[test]
fn a_scenario_gives_the_same_result_in_every_form() {
    for form in forms("test größe\nprogram\nG00 X2\nM30\nend\nwait end\nexpect pos(X) = 2\n") {
        let folder = Folder::new();
        folder.write("a.scenario", form);

        folder.hlisim(&["test", "a.scenario"]).ok().says("größe").says("1 passed");
    }
}

#[test]
fn a_decimal_comma_is_named() {
    for blocks in [
        "G00 X1,5",
        "P1=2,5",
        "G01 X1 F0,5",
        "G04 0,5",
        "#ROTATION ON [ANGLE=2,5]",
        "$IF 1 > 0,5",
        "#CS ON [1,5,0,0,0,0,0]",
        "G00 X=[1,5]",
        "#VAR | V.P.A = 1,5",
    ] {
        let checked = check(blocks).says("decimal comma");
        assert_eq!(checked.ids("error").len(), 1);
    }

    params_with("axis_x.lis", "kenngr.swe_pos 12,5").ends_as_invalid().says("decimal comma");
    params_of_edited_project("500000", "500000,5").ends_as_invalid().says("decimal comma");
    Folder::new().scenario("test a\nexpect pos(X) < 1,5").ends_as_invalid().says("decimal comma");
}

#[test]
fn characters_from_word_processors_are_named() {
    check("G00 X\u{2013}5").errors(&[id::EXPRESSION]).says("U+2013");
    check("G00\u{a0}X5").says("no-break space");
}
