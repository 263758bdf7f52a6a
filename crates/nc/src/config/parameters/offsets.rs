//! The parameters of a channel's zero offset list (P-ZERO).
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Switch, Whole};
use super::parameter::parameters;
use super::{range, unit};

parameters! {
    list: Offsets;

    G53_SHIFTS {
        number: "P-ZERO-00001", key: "g53_verfuegbar",
        format: Switch, default: "0",
        about: "Group 0, which G53 selects, may hold an offset.",
    }

    DEFAULT_GROUP {
        number: "P-ZERO-00002", key: "default_index",
        format: Whole(unit::PLAIN), range: 0.0..=96.0, default: "0",
        about: "The group at program start.",
    }

    OFFSET {
        number: "P-ZERO-00003", key: "np_grp[].achse[].versch",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The offset of a group on the axis in this slot of the channel. G54 is group 1.",
    }

    INACTIVE {
        number: "P-ZERO-00004", key: "np_grp[].achse[].inaktiv",
        format: Switch, default: "0",
        about: "The offset of this group on this axis does not apply.",
    }
}
