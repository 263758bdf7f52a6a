//! The tool list.

use super::Unit::*;
use super::*;

parameters! {
    Tools;
    VALID = "P-TOOL-00005", "wz[].gueltig", Switch, ANY, "0",
        "D may select this record.";
    LENGTH = "P-TOOL-00003", "wz[].laenge", Real("0.1 µm", 1e4), SIGNED, "0",
        "The length, along the third main axis.";
    RADIUS = "P-TOOL-00004", "wz[].radius", Real("0.1 µm", 1e4), SIGNED, "0",
        "The radius for G41 and G42.";
    OFFSET = "P-TOOL-00006", "wz[].ax_versatz[]", Real("0.1 µm", 1e4), SIGNED, "0",
        "An offset on the axis at this place.";
    INCH = "P-TOOL-00008", "wz[].mass_einheit", Switch, ANY, "0",
        "Length, radius and offsets count in 0.0001 inch.";
    KINEMATIC_VALUE = "P-TOOL-00009", "wz[].kinematic.param[]", Real("0.1 µm", 1e4), SIGNED, "0",
        "Added to the first kinematic step's param[k].";
    FIXED = "P-TOOL-00010", "wz[].tool_fixed", Switch, ANY, "0",
        "Length and offsets stay on the machine's axes under a rotated #CS.";
    KINEMATIC = "P-TOOL-00011", "wz[].kin_id", Count, 0.0..=65535.0, "0",
        "The kinematic that this tool selects.";
}
