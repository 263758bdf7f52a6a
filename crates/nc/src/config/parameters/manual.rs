//! The parameters of the manual mode list (P-MANU): the keys and handwheels of the whole machine.
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Switch, Whole};
use super::parameter::parameters;
use super::{range, unit};

parameters! {
    list: Manual;

    LIMIT_WARNING {
        number: "P-MANU-00014", key: "move_limit_warning",
        format: Switch, default: "0",
        about: "Manual motion warns when it stops at a limit or an area (50720, 50721, 50964).",
    }

    KEY_COUNT {
        number: "P-MANU-00008", key: "tasten_anzahl",
        format: Whole(unit::PLAIN), range: 0.0..=12.0, default: "0",
        about: "The number of key pairs.",
    }

    KEY_NUMBER {
        number: "P-MANU-00009", key: "tasten_data[].log_tasten_nr",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "A key pair's logical number.",
    }

    HANDWHEEL_COUNT {
        number: "P-MANU-00001", key: "hr_anzahl",
        format: Whole(unit::PLAIN), range: 0.0..=6.0, default: "0",
        about: "The number of handwheels.",
    }

    HANDWHEEL_NUMBER {
        number: "P-MANU-00002", key: "hr_data[].log_hr_nr",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "A handwheel's logical number.",
    }

    HANDWHEEL_COUNTER {
        number: "P-MANU-00004", key: "hr_data[].adr_hr_zaehler",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "The index of a handwheel's counter in handwheel_incs, from 0 to 5.",
    }

    HANDWHEEL_ON_HARDWARE {
        number: "P-MANU-00003", key: "hr_data[].hr_zaehler_direct_access",
        format: Switch, default: "0",
        about: "`hr_data[i].adr_hr_zaehler` (P-MANU-00004) is the address of a counter module. hlisim has \
            none, and reads handwheel_incs at the index of this entry.",
    }

    HANDWHEEL_INCREMENTS {
        number: "P-MANU-00005", key: "hr_data[].hr_aufl_z",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "The increments that a handwheel counts in the number of turns that \
            `hr_data[i].hr_aufl_n` (P-MANU-00006) gives. 0 counts as 1.",
    }

    HANDWHEEL_TURNS {
        number: "P-MANU-00006", key: "hr_data[].hr_aufl_n",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "The turns in which a handwheel counts the increments of \
            `hr_data[i].hr_aufl_z` (P-MANU-00005). 0 counts as 1.",
    }

    HANDWHEEL_MAX_INCREMENTS {
        number: "P-MANU-00007", key: "hr_data[].max_inkr_pro_takt",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "The most increments in one cycle (150005). 0 switches the check off.",
    }

    HANDWHEEL_ABSOLUTE {
        number: "P-MANU-00012", key: "hr_data[].hr_abs_pos_init",
        format: Switch, default: "0",
        about: "At its activation, a handwheel's whole count moves the axis, and not only later changes.",
    }

    DROP_HANDWHEEL {
        number: "P-MANU-00010", key: "feedhold.hr_inkr_verwerfen",
        format: Switch, default: "0",
        about: "Handwheel increments during a feedhold are dropped.",
    }

    DROP_STEPS {
        number: "P-MANU-00011", key: "feedhold.jog_inkr_verwerfen",
        format: Switch, default: "0",
        about: "Incremental steps during a feedhold are dropped.",
    }
}
