//! Error messages.

use super::*;

structure!(MC_ERROR, 960 {
    semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: DINT,
    satz_r: HLI_ERROR_SATZ,
});

structure!(HLI_ERROR_SATZ, 952 {
    kopf: HLI_ERROR_SATZ_KOPF,
    rumpf: HLI_ERROR_SATZ_RUMPF,
});

structure!(HLI_ERROR_SATZ_KOPF, 104 {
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
});

structure!(HLI_MODUL_NAME, 16 {
    zeichen: STRING(15),
});

structure!(HLI_FB_ZEITANGABE, 8 {
    date_counter: UDINT,
    zykl_counter: UDINT,
});

structure!(HLI_ERROR_SATZ_RUMPF, 848 {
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
});

structure!(HLI_ERROR_MASKE, 584 {
    err_mask: BYTE[584],
});

structure!(HLI_WERT_B, 40 {
    typ: UDINT,
    dimension: UDINT,
    bedeutung: UDINT,
    fill_up_1: DINT,
    inhalt: HLI_WERT_B_DATA,
});

structure!(HLI_WERT_B_DATA, 24 {
    data: BYTE[24],
});

structure!(HLI_WERT, 16 {
    typ: UDINT,
    fill_up_1: DINT,
    inhalt: HLI_WERT_DATA,
});

structure!(HLI_WERT_DATA, 8 {
    data: BYTE[8],
});

structure!(LC_ERROR, 960 {
    semaphor_rw: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: BOOL,
    fill_up_4: DINT,
    satz_r: HLI_ERROR_SATZ,
});
