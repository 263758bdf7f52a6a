//! The manual mode list.

use super::Unit::*;
use super::*;

parameters! {
    Manual;
    LIMIT_WARNING = "P-MANU-00014", "move_limit_warning", Switch, ANY, "0",
        "Manual motion warns when it stops at a limit or an area (50720, 50721, 50964).";
    KEY_COUNT = "P-MANU-00008", "tasten_anzahl", Count, 0.0..=12.0, "0",
        "The number of key pairs.";
    KEY_NUMBER = "P-MANU-00009", "tasten_data[].log_tasten_nr", Count, 0.0..=65535.0, "0",
        "A key pair's logical number.";
    HANDWHEEL_COUNT = "P-MANU-00001", "hr_anzahl", Count, 0.0..=6.0, "0",
        "The number of handwheels.";
    HANDWHEEL_NUMBER = "P-MANU-00002", "hr_data[].log_hr_nr", Count, 0.0..=65535.0, "0",
        "A handwheel's logical number.";
    HANDWHEEL_COUNTER = "P-MANU-00004", "hr_data[].adr_hr_zaehler", Count, 0.0..=5.0, "0",
        "Its index in handwheel_incs.";
    HANDWHEEL_INCREMENTS = "P-MANU-00005", "hr_data[].hr_aufl_z", Count, UNSIGNED, "0",
        "Its increments in P-MANU-00006 turns. 0 counts as 1.";
    HANDWHEEL_TURNS = "P-MANU-00006", "hr_data[].hr_aufl_n", Count, UNSIGNED, "0",
        "See P-MANU-00005. 0 counts as 1.";
    HANDWHEEL_MOST = "P-MANU-00007", "hr_data[].max_inkr_pro_takt", Count, UNSIGNED, "0",
        "The most increments in one cycle (150005). 0 switches the check off.";
    DROP_HANDWHEEL = "P-MANU-00010", "feedhold.hr_inkr_verwerfen", Switch, ANY, "0",
        "Handwheel increments during a feedhold are dropped.";
    DROP_STEPS = "P-MANU-00011", "feedhold.jog_inkr_verwerfen", Switch, ANY, "0",
        "Incremental steps during a feedhold are dropped.";
}
