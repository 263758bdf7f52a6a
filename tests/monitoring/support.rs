//! NC text for areas, and machines with more axes than the built-in one.
//!
//! In the functions for areas, `keywords` stands before POLY or CIRC, as in `ID1 PROT`. The last
//! argument is the excursion: the range in Z.

use std::fmt::Write;

use crate::common::Folder;

// Values of `kenngr.achs_typ` (P-AXIS-00018).
const LINEAR_AXIS: u32 = 1;
const ROTARY_AXIS: u32 = 2;

/// An excursion that reaches well above and below the plane Z0, in which most test paths lie.
pub const TALL: [f64; 2] = [-10.0, 10.0];

/// Defines a prism. Its outline is closed here, so `corners` need not repeat the first.
pub fn polygon(keywords: &str, corners: &[(f64, f64)], [bottom, top]: [f64; 2]) -> String {
    let mut text =
        format!("#CONTROL AREA BEGIN [{keywords} POLY MIN_EXCUR={bottom:.4} MAX_EXCUR={top:.4}]\n");
    for (x, y) in corners.iter().chain(&corners[..1]) {
        writeln!(text, "G00 X{x:.4} Y{y:.4}").unwrap();
    }
    text + "#CONTROL AREA END\n"
}

/// Defines a box from its ranges in X, Y and Z.
pub fn cuboid(
    keywords: &str,
    [left, right]: [f64; 2],
    [front, back]: [f64; 2],
    excursion: [f64; 2],
) -> String {
    polygon(keywords, &[(left, front), (right, front), (right, back), (left, back)], excursion)
}

/// Defines a cylinder around the point `(x, y)`.
pub fn cylinder(keywords: &str, (x, y): (f64, f64), radius: f64, [bottom, top]: [f64; 2]) -> String {
    format!(
        "#CONTROL AREA BEGIN [{keywords} CIRC MIN_EXCUR={bottom:.4} MAX_EXCUR={top:.4}]\n\
         G00 X{:.4} Y{y:.4}\nG02 I{radius:.4} F1000\n#CONTROL AREA END\n",
        x - radius
    )
}

/// Writes a machine into the folder `machine`. Its axes are homed, and A, B and C are rotary.
/// `more_of_channel` is added to its channel list.
pub fn write_machine(folder: &Folder, axes: &[&str], more_of_channel: &str) {
    let count = axes.len();
    let mut startup = format!("kanal_anzahl 1\nsda_mds[0] channel.lis\nzahl_mds {count}\n");
    let mut channel = format!("gruppe[0].achs_anzahl {count}\n");

    for (slot, name) in axes.iter().enumerate() {
        let number = slot + 1;
        writeln!(startup, "achs_mds[{slot}] axis{number}.lis").unwrap();
        writeln!(channel, "gruppe[0].achse[{slot}].log_achs_nr {number}").unwrap();
        writeln!(channel, "gruppe[0].achse[{slot}].bezeichnung {name}").unwrap();

        let axis_type = if ["A", "B", "C"].contains(name) { ROTARY_AXIS } else { LINEAR_AXIS };
        let axis_list = format!(
            "kopf.achs_nr {number}\nkopf.log_achs_name {name}\nkenngr.achs_typ {axis_type}\n\
             kenngr.achs_mode 1\nkenngr.abs_pos_gueltig 1\nEnde\n"
        );
        folder.write(&format!("machine/axis{number}.lis"), axis_list);
    }

    folder.write("machine/hochlauf.lis", startup + "Ende\n");
    folder.write("machine/channel.lis", format!("{channel}{more_of_channel}\nEnde\n"));
}
