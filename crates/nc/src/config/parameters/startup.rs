//! The parameters of the start-up list (P-STUP), which names all other lists.
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Flags, Switch, Text, Whole};
use super::parameter::parameters;
use super::{range, unit};

parameters! {
    list: Startup;

    CHANNEL_COUNT {
        number: "P-STUP-00001", key: "kanal_anzahl",
        format: Whole(unit::PLAIN), range: 1.0..=12.0, default: "1",
        about: "The number of channels.",
    }

    AXIS_COUNT {
        number: "P-STUP-00014", key: "zahl_mds",
        format: Whole(unit::PLAIN), range: 1.0..=64.0, default: "0",
        about: "The number of axes.",
    }

    AXIS_LIST {
        number: "P-STUP-00015", key: "achs_mds[]",
        format: Text, default: "",
        about: "The file of an axis's list.",
    }

    CHANNEL_LIST {
        number: "P-STUP-00009", key: "sda_mds[]",
        format: Text, default: "",
        about: "The file of a channel's list.",
    }

    OFFSET_LIST {
        number: "P-STUP-00011", key: "nullp_data[]",
        format: Text, default: "",
        about: "The file of a channel's zero offsets.",
    }

    TOOL_LIST {
        number: "P-STUP-00010", key: "werkz_data[]",
        format: Text, default: "",
        about: "The file of a channel's tools.",
    }

    VARIABLE_LIST {
        number: "P-STUP-00146", key: "ve_var[]",
        format: Text, default: "",
        about: "The file of a channel's external variables.",
    }

    MANUAL_LIST {
        number: "P-STUP-00013", key: "hand_mds",
        format: Text, default: "",
        about: "The file of the manual mode list.",
    }

    DEFAULT_CHANNEL_LIST {
        number: "P-STUP-00034", key: "default_sda_mds",
        format: Text, default: "",
        about: "The file of the values that all channels share.",
    }

    DEFAULT_AXIS_LIST {
        number: "P-STUP-00035", key: "default_achs_mds",
        format: Text, default: "",
        about: "The file of the values that all axes share.",
    }

    SILENT_RESET {
        number: "P-STUP-00166", key: "no_error_message_at_reset",
        format: Switch, default: "0",
        about: "A reset gives no warning 270076.",
    }

    PATH_FOLDER {
        number: "P-STUP-00018", key: "pfad[].prg[]",
        format: Text, default: "",
        about: "A folder of programs for a channel.",
    }

    PATH_USE {
        number: "P-STUP-00020", key: "pfad[].typ[]",
        format: Flags(&[]), range: range::UNS16, default: "3",
        about: "What a folder is searched for: 0x1 main programs, 0x2 subprograms, 0x3 both.",
    }

    PATH_PRIORITY {
        number: "P-STUP-00021", key: "pfad[].prioritaet[]",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "The priority of a folder of programs. Lower values are searched first.",
    }
}
