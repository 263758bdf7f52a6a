//! The start-up list.

use super::Unit::*;
use super::*;

parameters! {
    Startup;
    CHANNEL_COUNT = "P-STUP-00001", "kanal_anzahl", Count, 1.0..=12.0, "1",
        "The number of channels.";
    AXIS_COUNT = "P-STUP-00014", "zahl_mds", Count, 1.0..=64.0, "0",
        "The number of axes.";
    AXIS_LIST = "P-STUP-00015", "achs_mds[]", Text, ANY, "",
        "An axis list.";
    CHANNEL_LIST = "P-STUP-00009", "sda_mds[]", Text, ANY, "",
        "A channel's list.";
    OFFSET_LIST = "P-STUP-00011", "nullp_data[]", Text, ANY, "",
        "A channel's zero offsets.";
    TOOL_LIST = "P-STUP-00010", "werkz_data[]", Text, ANY, "",
        "A channel's tools.";
    VARIABLE_LIST = "P-STUP-00146", "ve_var[]", Text, ANY, "",
        "A channel's external variables.";
    MANUAL_LIST = "P-STUP-00013", "hand_mds", Text, ANY, "",
        "The manual mode list.";
    DEFAULT_CHANNEL_LIST = "P-STUP-00034", "default_sda_mds", Text, ANY, "",
        "Values that all channels share.";
    DEFAULT_AXIS_LIST = "P-STUP-00035", "default_achs_mds", Text, ANY, "",
        "Values that all axes share.";
    PATH_FOLDER = "P-STUP-00018", "pfad[].prg[]", Text, ANY, "",
        "A folder of programs for a channel.";
    PATH_USE = "P-STUP-00020", "pfad[].typ[]", Flags(&[]), 0.0..=65535.0, "3",
        "Bit 1 searches it for main programs, and bit 2 for subprograms.";
    PATH_PRIORITY = "P-STUP-00021", "pfad[].prioritaet[]", Count, UNSIGNED, "0",
        "Lower values are searched first.";
}
