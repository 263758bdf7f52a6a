//! The zero offset list.

use super::Unit::*;
use super::*;

parameters! {
    Offsets;
    G53_SHIFTS = "P-ZERO-00001", "g53_verfuegbar", Switch, ANY, "0",
        "Group 0 may hold an offset.";
    DEFAULT_GROUP = "P-ZERO-00002", "default_index", Count, 0.0..=96.0, "0",
        "The group at program start.";
    OFFSET = "P-ZERO-00003", "np_grp[].achse[].versch", Length, SIGNED, "0",
        "The offset of a group on the axis at this place. G54 is group 1.";
    INACTIVE = "P-ZERO-00004", "np_grp[].achse[].inaktiv", Switch, ANY, "0",
        "This offset does not apply.";
}
