//! The parameters of a channel's tool list (P-TOOL).
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Real, Switch, Whole};
use super::parameter::parameters;
use super::{range, unit};

parameters! {
    list: Tools;

    NUMBERED_BY_ID {
        number: "P-TOOL-00140", key: "tool_data_with_id",
        format: Switch, default: "0",
        about: "D selects a record by its `wz[i].tool_id.basic` (P-TOOL-00141), and not by its index.",
    }

    ID {
        number: "P-TOOL-00141", key: "wz[].tool_id.basic",
        format: Whole(unit::PLAIN), range: range::SGN32, default: "0",
        about: "The tool's number, if `tool_data_with_id` (P-TOOL-00140) is set. Of several records with \
            one number, D selects the first.",
    }

    VALID {
        number: "P-TOOL-00005", key: "wz[].gueltig",
        format: Switch, default: "0",
        about: "The D word may select this tool record.",
    }

    LENGTH {
        number: "P-TOOL-00003", key: "wz[].laenge",
        format: Real(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The length, along the third main axis.",
    }

    ORIENTATION {
        number: "P-TOOL-00146", key: "wz[].orientation_vector[]",
        format: Real(unit::PLAIN), range: range::SGN32, default: "0",
        about: "The direction from the tool's mount to its tip, in machine coordinates. Unless it is all \
            0, the length lies along it, whatever the plane or #CS.",
    }

    RADIUS {
        number: "P-TOOL-00004", key: "wz[].radius",
        format: Real(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The radius for G41 and G42.",
    }

    OFFSET {
        number: "P-TOOL-00006", key: "wz[].ax_versatz[]",
        format: Real(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The tool's offset on the axis in this slot of the channel, from the axis's reference point to \
            the tool's tip. So the axis stands at the programmed position less this value.",
    }

    INCH {
        number: "P-TOOL-00008", key: "wz[].mass_einheit",
        format: Switch, default: "0",
        about: "Length, radius and offsets count in 0.0001 inch.",
    }

    KINEMATIC_VALUE {
        number: "P-TOOL-00009", key: "wz[].kinematic.param[]",
        format: Real(unit::LENGTH), range: range::SGN32, default: "0",
        about: "What this tool adds to `param[k]` of the first kinematic step.",
    }

    FIXED {
        number: "P-TOOL-00010", key: "wz[].tool_fixed",
        format: Switch, default: "0",
        about: "Length and offsets stay on the machine's axes under a rotated #CS.",
    }

    KINEMATIC {
        number: "P-TOOL-00011", key: "wz[].kin_id",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The kinematic that this tool selects.",
    }
}
