//! Input beyond a stated limit, and values that no position may take.

use crate::common::{Folder, Ran};
use crate::id;
use crate::machines::{machine_with, params, params_of_edited_project, params_with};
use crate::program::{Machine, check};

/// `count` blocks, each made by `block` from its index.
fn numbered(count: usize, block: fn(usize) -> String) -> String {
    let blocks: Vec<String> = (0..count).map(block).collect();
    blocks.join(" | ")
}

/// Runs `hlisim params` on a machine with a variable A of the struct T, which has a member B.
/// `lines` add to that variable list.
fn params_with_struct(lines: &str) -> Ran {
    let declarations = "number_used_variables 1\n\
                        var[0].name A\n\
                        var[0].type T\n\
                        struct[0].name T\n\
                        struct[0].element[0].name B";
    let folder = machine_with("hochlauf.lis", "ve_var[0] v.lis");
    folder.write("machine/v.lis", format!("{declarations}\n{lines}"));

    params(&folder, "machine")
}

#[test]
fn a_program_beyond_a_limit_is_refused_with_that_limit() {
    for (blocks, id, limit) in [
        (format!("G00 X1{}", " ".repeat(70_000)), id::OWN_LIMIT, "65536"),
        ("N1:".repeat(1_000_000), id::OWN_LIMIT, "65536"),
        ("\\\n".repeat(70_000), id::OWN_LIMIT, "65536"),
        (format!("P1={}1", "[".repeat(5000)), id::OWN_LIMIT, "100"),
        (format!("P1={}1", "-".repeat(5000)), id::OWN_LIMIT, "100"),
        (format!("{}1=1", "P".repeat(5000)), id::OWN_LIMIT, "100"),
        ("$IF 1\n".repeat(300), id::NESTING_TOO_DEEP, "256"),
        ("%L again | LL again | %main | LL again".to_owned(), id::CALLS_TOO_DEEP, "50"),
        ("%L a\n".repeat(10_001), id::OWN_LIMIT, "10000"),
        (r#""A" = "\"A\"" | "A""#.to_owned(), id::OWN_LIMIT, "1000"),
        (r#""A" = "\"A\"+\"A\"" | P1="A""#.to_owned(), id::OWN_LIMIT, "100"),
        (numbered(10_001, |n| format!("\"M{n}\" = \"X1\"")), id::OWN_LIMIT, "10000"),
        (numbered(100_002, |n| format!("N{n}:")) + " | $GOTO N1", id::OWN_LIMIT, "100000"),
        (r#"V.P.S="ab" | $WHILE 1 | V.P.S+=V.P.S | $ENDWHILE"#.to_owned(), id::OWN_LIMIT, "4096"),
        ("#VAR | P1[100000][100000][100000][100000]".to_owned(), id::OWN_LIMIT, "100000"),
        ("$FOR P1=2,1e9,1 | PP1=1 | $ENDFOR".to_owned(), id::OWN_LIMIT, "100000"),
        ("$FOR P1=1,1e9,1 | #CS DEF [0,0,0] | $ENDFOR".to_owned(), id::OWN_LIMIT, "1000"),
        ("$WHILE 1 | #CS ON [0,0,0] | $ENDWHILE".to_owned(), id::CS_STACK_FULL, "10"),
        ("G02 Z100 I5 K0.0001 F100".to_owned(), id::OWN_LIMIT, "10000"),
        ("G41 G01 X5 F100 | $WHILE 1 | Z1 | $ENDWHILE".to_owned(), id::OWN_LIMIT, "10000"),
    ] {
        check(&blocks).errors(&[id]).says(limit);
    }
}

#[test]
fn an_endless_loop_ends_at_the_limit_of_blocks() {
    for text in ["$WHILE 1\n$ENDWHILE\nM30", "N1: $GOTO N1\nM30", "$FOR P1=0,1,0\n$ENDFOR\nM30"] {
        let folder = Folder::new();
        folder.write("a.nc", text);

        folder.hlisim(&["check", "a.nc", "--max-blocks", "5000"]).ends_as_failed().says("--max-blocks");
    }
}

#[test]
fn no_infinite_or_undefined_value_reaches_a_position() {
    for (blocks, id) in [
        ("X=1e308*10", id::EXPRESSION),
        ("X1e999", id::EXPRESSION),
        ("X=SQRT[-1]", id::NEGATIVE_ROOT),
        ("X=[0-8]**0.5", id::EXPRESSION),
        ("X=TAN[90]", id::TRIGONOMETRY_RANGE),
        ("X=LN[0]", id::LOGARITHM_RANGE),
        ("X=STR_TO_REAL[\"nan\"]", id::EXPRESSION),
        ("X=0/0", id::DIVISION_BY_ZERO),
        ("X300000", id::COORDINATE_OVERFLOW),
        ("G70 X1e308", id::COORDINATE_OVERFLOW),
        ("G92 X200000 | X200000", id::COORDINATE_OVERFLOW),
        ("G91 G92 X200000 | G92 X200000", id::COORDINATE_OVERFLOW),
        ("#CS ON [1e300,0,0]", id::COORDINATE_OVERFLOW),
        ("#CS ON [200000,0,0] | #CS ON [200000,0,0] | X0", id::COORDINATE_OVERFLOW),
        ("#ROTATION ON [ANGLE=1 CENTER1=1e300]", id::COORDINATE_OVERFLOW),
        ("G02 X1 R1e308", id::RADIUS_RANGE),
        ("G02 I1e308 J1e308", id::CENTRE_RANGE),
        ("G02 X1 I1e308 J-1e308", id::CENTRE_RANGE),
        ("V.G.WZ_AKT.L=1e300", id::COORDINATE_OVERFLOW),
        ("G99 X1e300", id::G99_FORMAT),
    ] {
        check(&format!("G01 F100 | {blocks}")).errors(&[id]);
    }

    Machine::five_axis()
        .check("V.G.WZ_AKT.L=200000 | #TRAFO [9] | G00 Z200000")
        .errors(&[id::COORDINATE_OVERFLOW]);

    // Without software limits, only the range of the interface stops these.
    let unlimited = Machine::built_in().with("kenngr.swe_check=0");
    unlimited.check("V.G.WZ_AKT.L=200000 | G00 Z200000").errors(&[id::COORDINATE_OVERFLOW]);
    unlimited.with("prog_start.feedrate_factor=1e-320").check("G01 X1").errors(&[id::FEED_MISSING]);
}

#[test]
fn a_list_beyond_a_limit_is_refused_with_that_limit() {
    let long_line = format!("key {}", "1".repeat(5000));
    params_with("axis_x.lis", &long_line)
        .ends_as_invalid()
        .says("axis_x.lis:1: the line is longer than the limit of 4096");

    let many_keys = "key 1\n".repeat(100_001);
    params_with("axis_x.lis", &many_keys).ends_as_invalid().says("limit of 100000 keys");

    let contains_itself = "struct[0].element[0].type T";
    params_with_struct(contains_itself).ends_as_invalid().says("deeper than 16");

    let array_of_arrays = "struct[0].element[0].array_elements 65535\nvar[0].array_elements 65535";
    params_with_struct(array_of_arrays).ends_as_invalid().says("1048576 bytes");
}

#[test]
fn a_project_beyond_a_limit_is_refused_with_that_limit() {
    let attributes: String = (0..300).map(|n| format!(" a{n}=''")).collect();

    for (inserted, text) in [
        ("<a>".repeat(200), "limit of 128"),
        ("<a/>".repeat(2_000_001), "limit of 2000000"),
        (format!("<a{attributes}/>"), "limit of 256"),
    ] {
        params_of_edited_project("<Motion>", &format!("{inserted}<Motion>"))
            .ends_as_invalid()
            .says("line 4")
            .says(text);
    }
}

#[test]
fn a_file_beyond_its_size_or_without_text_is_refused() {
    let folder = Folder::new();
    // The files are sparse, so they hold only NUL bytes and take no room.
    for (name, size) in [("a.nc", 513 << 20), ("a.lis", 65 << 20), ("a.tsproj", 65 << 20), ("b.nc", 100)] {
        std::fs::File::create(folder.path(name)).unwrap().set_len(size).unwrap();
    }

    folder.hlisim(&["check", "a.nc"]).ends_as_invalid().says("512 MiB");
    folder.hlisim(&["check", "b.nc"]).ends_as_invalid().says("no text file");
    params(&folder, "a.lis").ends_as_invalid().says("64 MiB");
    params(&folder, "a.tsproj").ends_as_invalid().says("64 MiB");
}
