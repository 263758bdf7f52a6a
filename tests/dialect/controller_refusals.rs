//! Text that hlisim runs and the controller refuses. Each gives a caveat that names the controller's error.

use crate::common::{Folder, hlisim};

/// What `check` prints for a program with these `blocks`.
fn output_of(blocks: &str) -> String {
    let folder = Folder::new();
    folder.write("a.nc", format!("{}\nM30\n", blocks.replace(" | ", "\n")));

    hlisim(&["check", &folder.path("a.nc").display().to_string()]).ok().out.clone()
}

#[test]
fn the_fault_gives_a_caveat_and_its_valid_neighbour_none() {
    for (faulty, valid, named) in [
        ("\u{feff}G00 X1", "G00 X1", "21798"),
        ("N10 #IF 1 | #ENDIF", "#IF 1 | N10 G00 X1 | #ENDIF", "20593"),
        ("G04 2148", "G04 2147", "20015"),
        ("#CS DEF [0,0,0,0,0,-361]", "#CS DEF [0,0,0,0,0,-360]", "20676"),
        ("T201", "T200", "20167"),
        ("@P1=1", "%L part | @P1=1 | M17 | %main | LL part", "21382"),
        ("M3=5", "M7=5", "P-CHAN-00098"),
    ] {
        let output = output_of(faulty);
        assert!(output.lines().any(|line| line.starts_with("caveat:") && line.contains(named)), "{output}");

        let output = output_of(valid);
        assert!(!output.contains("caveat"), "{output}");
    }
}
