//! Error messages, as a channel or an axis hands them to the PLC.
//!
//! The names are German: a record (`satz`) has a head (`kopf`) and a body (`rumpf`). The body has
//! values (`wert`), each with its meaning (`bedeutung`) and its content (`inhalt`).

use super::elementary::{BOOL, BYTE, DINT, INT, UDINT, UINT};
use super::macros::structures;
use super::names::{HLI_INTF_VERSION_NAME, HLI_MODUL_NAME};

structures! {
    /// The CNC's error message to the PLC. The CNC sets `semaphor_rw`, and the PLC clears it when it
    /// has read the record.
    MC_ERROR, 960 bytes {
        semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: DINT,
        satz_r: HLI_ERROR_SATZ,
    }

    /// The record of one message.
    HLI_ERROR_SATZ, 952 bytes {
        kopf: HLI_ERROR_SATZ_KOPF,
        rumpf: HLI_ERROR_SATZ_RUMPF,
    }

    /// A message's head: its ID and origin, and its classes of reaction and of remedy.
    HLI_ERROR_SATZ_KOPF, 104 bytes {
        error_id: UDINT,
        fill_up_1: DINT,
        modul_name: HLI_MODUL_NAME,
        line: DINT,
        util_error_id: UDINT,
        util_modul_name: HLI_MODUL_NAME,
        util_line: DINT,
        multiple_id: UINT,
        bf_type: UINT,
        cnc_channel: UINT,
        kommu_id: UINT,
        suppress_tc2_event_log_output: BOOL,
        fill_up_2: BOOL,
        fill_up_3: INT,
        fb_zeitangabe: HLI_FB_ZEITANGABE,
        version_name: HLI_INTF_VERSION_NAME,
        behebungs_klasse: UINT,
        reaktions_klasse: UINT,
        rumpf_typ: UDINT,
    }

    /// When a message arose. `zykl_counter` counts the cycles since the start.
    HLI_FB_ZEITANGABE, 8 bytes {
        date_counter: UDINT,
        zykl_counter: UDINT,
    }

    /// A message's body: where it arose, and the values that go with it.
    HLI_ERROR_SATZ_RUMPF, 848 bytes {
        maske: HLI_ERROR_MASKE,
        wert_1: HLI_WERT_B,
        wert_2: HLI_WERT_B,
        wert_3: HLI_WERT_B,
        wert_4: HLI_WERT_B,
        wert_5: HLI_WERT_B,
        kennung_1: HLI_WERT,
        kennung_2: HLI_WERT,
        kennung_3: HLI_WERT,
        kennung_4: HLI_WERT,
    }

    /// Where a message arose. The head's `rumpf_typ` says which struct lies in these bytes.
    HLI_ERROR_MASKE, 584 bytes {
        err_mask: BYTE[584],
    }

    /// One value of a message, with its `HLI_TYP_*`, its `HLI_DIM_*` and its `HLI_BEDEUT_*`.
    HLI_WERT_B, 40 bytes {
        typ: UDINT,
        dimension: UDINT,
        bedeutung: UDINT,
        fill_up_1: DINT,
        inhalt: HLI_WERT_B_DATA,
    }

    /// The bytes of a message's value.
    HLI_WERT_B_DATA, 24 bytes {
        data: BYTE[24],
    }

    /// One identifier of a message, with its `HLI_TYP_*`.
    HLI_WERT, 16 bytes {
        typ: UDINT,
        fill_up_1: DINT,
        inhalt: HLI_WERT_DATA,
    }

    /// The bytes of a message's identifier.
    HLI_WERT_DATA, 8 bytes {
        data: BYTE[8],
    }

    /// The PLC's error message to the CNC. The PLC fills `satz_r`, despite its suffix.
    LC_ERROR, 960 bytes {
        semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        satz_r: HLI_ERROR_SATZ,
    }
}
