//! The list of external variables.

use super::Unit::*;
use super::*;

parameters! {
    Variables;
    COUNT = "P-EXTV-00010", "number_used_variables", Count, 0.0..=10000.0, "0",
        "The number of variables.";
    LONG_STRINGS = "", "use_extended_string_var", Switch, ANY, "0",
        "A STRING takes 128 bytes in place of 21.";
    CONTINUE_AFTER_PLACED = "", "auto_memory_mode", Choice(&[("START_VE_MEMORY", 0), ("LAST_USED_ADDRESS", 1)]), ANY, "START_VE_MEMORY",
        "Whether automatic placement goes on behind variables that are placed by hand.";
    NAME = "P-EXTV-00001", "var[].name", Text, ANY, "",
        "The name after V.E.";
    TYPE = "P-EXTV-00003", "var[].type", Text, ANY, "UNS32",
        "BOOLEAN, SGN08 to UNS32, REAL64, STRING, VSTRING or a struct.";
    GLOBAL = "P-EXTV-00004", "var[].scope", Choice(&[("CHANNEL", 0), ("GLOBAL", 1)]), ANY, "CHANNEL",
        "Behind gpVECh or gpVEGlobal.";
    SYNCHRONOUS = "P-EXTV-00005", "var[].synchronisation", Switch, ANY, "1",
        "Access happens when the interpolator reaches the block.";
    ACCESS = "P-EXTV-00006", "var[].access_rights", Choice(&[("READ_WRITE", 0), ("READ_ONLY", 1), ("WRITE_ONLY", 2), ("INHERIT_ACCESS", 3)]), ANY, "READ_WRITE",
        "What programs may do.";
    ELEMENTS = "P-EXTV-00007", "var[].array_elements", Count, 0.0..=65535.0, "0",
        "The length of an array. array_size is read too.";
    SIZE = "P-EXTV-00008", "var[].size", Count, 0.0..=65535.0, "0",
        "The bytes of a VSTRING.";
    OFFSET = "P-EXTV-00002", "var[].byte_offset", Count, -1.0..=1048576.0, "-1",
        "The place in memory. -1 places it after the last one, aligned.";
    SLOT = "P-EXTV-00038", "var[].index", Count, -1.0..=43690.0, "-1",
        "The place in units of 24 bytes.";
    STRUCT_NAME = "P-EXTV-00015", "struct[].name", Text, ANY, "",
        "The name of a struct. type[i] is read too.";
    MEMBER_NAME = "P-EXTV-00016", "struct[].element[].name", Text, ANY, "",
        "A member's name.";
    MEMBER_TYPE = "P-EXTV-00017", "struct[].element[].type", Text, ANY, "UNS32",
        "Its type.";
    MEMBER_SYNCHRONOUS = "P-EXTV-00018", "struct[].element[].synchronisation", Switch, ANY, "1",
        "Like P-EXTV-00005; inherited when not set.";
    MEMBER_ACCESS = "P-EXTV-00019", "struct[].element[].access_rights", Choice(&[("READ_WRITE", 0), ("READ_ONLY", 1), ("WRITE_ONLY", 2), ("INHERIT_ACCESS", 3)]), ANY, "INHERIT_ACCESS",
        "Like P-EXTV-00006.";
    MEMBER_ELEMENTS = "P-EXTV-00020", "struct[].element[].array_elements", Count, 0.0..=65535.0, "0",
        "The length of an array.";
    MEMBER_SIZE = "P-EXTV-00021", "struct[].element[].size", Count, 0.0..=65535.0, "128",
        "The bytes of a VSTRING.";
}
