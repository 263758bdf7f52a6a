//! The parameters of a channel's list of external variables (P-EXTV).
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Choice, Switch, Text, Whole};
use super::parameter::parameters;
use super::{range, unit};

parameters! {
    list: Variables;

    // The whole list

    COUNT {
        number: "P-EXTV-00010", key: "number_used_variables",
        format: Whole(unit::PLAIN), range: 0.0..=10000.0, default: "0",
        about: "The number of variables.",
    }

    LONG_STRINGS {
        number: "", key: "use_extended_string_var",
        format: Switch, default: "0",
        about: "A STRING takes 128 bytes in place of 21.",
    }

    PLACEMENT_MODE {
        number: "", key: "auto_memory_mode",
        format: Choice(&[("START_VE_MEMORY", 0), ("LAST_USED_ADDRESS", 1)]), default: "START_VE_MEMORY",
        about: "Where variables without an offset go. LAST_USED_ADDRESS puts them behind all earlier \
            variables. START_VE_MEMORY puts them behind the earlier ones that have no offset either.",
    }

    // Variables

    NAME {
        number: "P-EXTV-00001", key: "var[].name",
        format: Text, default: "",
        about: "A variable's name, as programs write it after V.E.",
    }

    TYPE {
        number: "P-EXTV-00003", key: "var[].type",
        format: Text, default: "UNS32",
        about: "A variable's type: BOOLEAN, SGN08 to UNS32, REAL64, STRING, VSTRING or the name of a \
            struct.",
    }

    SCOPE {
        number: "P-EXTV-00004", key: "var[].scope",
        format: Choice(&[("CHANNEL", 0), ("GLOBAL", 1)]), default: "CHANNEL",
        about: "CHANNEL puts the variable in the channel's own memory (gpVECh), and GLOBAL in the memory of \
            all channels (gpVEGlobal).",
    }

    SYNCHRONOUS {
        number: "P-EXTV-00005", key: "var[].synchronisation",
        format: Switch, default: "1",
        about: "With 1, a program accesses the variable when the interpolator reaches the block, and with 0 \
            when the block is decoded.",
    }

    ACCESS {
        number: "P-EXTV-00006", key: "var[].access_rights",
        format: Choice(&[("READ_WRITE", 0), ("READ_ONLY", 1), ("WRITE_ONLY", 2), ("INHERIT_ACCESS", 3)]),
        default: "READ_WRITE",
        about: "Whether programs may read and write the variable.",
    }

    ELEMENTS {
        number: "P-EXTV-00007", key: "var[].array_elements",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The length of an array, or 0 for a single value. The spelling array_size is read too.",
    }

    SIZE {
        number: "P-EXTV-00008", key: "var[].size",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The bytes of a VSTRING.",
    }

    OFFSET {
        number: "P-EXTV-00002", key: "var[].byte_offset",
        format: Whole(unit::PLAIN), range: -1.0..=1_048_576.0, default: "-1",
        about: "A variable's offset in memory, in bytes. -1 places it behind the one before, aligned to its \
            type.",
    }

    INDEX {
        number: "P-EXTV-00038", key: "var[].index",
        format: Whole(unit::PLAIN), range: -1.0..=43690.0, default: "-1",
        about: "A variable's offset in memory in units of 24 bytes, if `var[i].byte_offset` (P-EXTV-00002) \
            is -1.",
    }

    // Structs and their members

    STRUCT_NAME {
        number: "P-EXTV-00015", key: "struct[].name",
        format: Text, default: "",
        about: "The name of a struct. The spelling `type[i]` is read too.",
    }

    MEMBER_NAME {
        number: "P-EXTV-00016", key: "struct[].element[].name",
        format: Text, default: "",
        about: "A member's name.",
    }

    MEMBER_TYPE {
        number: "P-EXTV-00017", key: "struct[].element[].type",
        format: Text, default: "UNS32",
        about: "A member's type, with the choices of `var[i].type` (P-EXTV-00003).",
    }

    MEMBER_SYNCHRONOUS {
        number: "P-EXTV-00018", key: "struct[].element[].synchronisation",
        format: Switch, default: "1",
        about: "Like `var[i].synchronisation` (P-EXTV-00005), for a member. When not set, the value of the \
            enclosing variable or member applies.",
    }

    MEMBER_ACCESS {
        number: "P-EXTV-00019", key: "struct[].element[].access_rights",
        format: Choice(&[("READ_WRITE", 0), ("READ_ONLY", 1), ("WRITE_ONLY", 2), ("INHERIT_ACCESS", 3)]),
        default: "INHERIT_ACCESS",
        about: "Whether programs may read and write a member. INHERIT_ACCESS takes the rights of the \
            enclosing variable or member.",
    }

    MEMBER_ELEMENTS {
        number: "P-EXTV-00020", key: "struct[].element[].array_elements",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The length of a member that is an array, or 0 for a single value.",
    }

    MEMBER_SIZE {
        number: "P-EXTV-00021", key: "struct[].element[].size",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "128",
        about: "The bytes of a member that is a VSTRING.",
    }
}
