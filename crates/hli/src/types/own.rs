//! The emulator's own regions of the segment. `docs/segment.md` gives each member's meaning.
//!
//! Clients in other languages rely on these offsets, so a new member takes the place of a `spare` one.

use super::elementary::{BOOL, BYTE, DINT, LREAL, STRING, UDINT, UINT, ULINT};
use super::macros::structures;

structures! {
    /// The start of the segment: the regions' offsets, the engine's state and counters, the words of
    /// the protocols, and the real-time statistics.
    HLISIM_HEADER, 512 bytes {
        magic: ULINT,
        layout_version: UDINT,
        size: UDINT,
        engine_pid: UDINT,
        state: UDINT,
        clock: UDINT,
        cycle_time_us: UDINT,
        channel_count: UDINT,
        axis_count: UDINT,
        platform_offset: UDINT,
        channels_offset: UDINT,
        axes_offset: UDINT,
        status_offset: UDINT,
        globals_offset: UDINT,
        variables_offset: UDINT,
        variables_size: UDINT,
        plc_offset: UDINT,
        plc_size: UDINT,
        snapshot_size: UDINT,
        log_offset: UDINT,
        journal_offset: UDINT,
        mailbox_offset: UDINT,
        symbols_offset: UDINT,
        symbols_size: UDINT,
        spare_1: UDINT[7],
        sequence: ULINT,
        cycle: ULINT,
        log_count: ULINT,
        journal_count: ULINT,
        plc_state: UDINT,
        spare_2: UDINT[7],
        step_target: ULINT,
        doorbell: UDINT,
        stepper_pid: UDINT,
        spare_3: UDINT[12],
        engine_asleep: UDINT,
        clients_asleep: UDINT,
        spare_4: UDINT[14],
        overruns: ULINT,
        lateness_p50_ns: ULINT,
        lateness_p99_ns: ULINT,
        lateness_max_ns: ULINT,
        work_mean_ns: ULINT,
        work_max_ns: ULINT,
        start_time_ns: ULINT,
        spare_5: UDINT[34],
    }

    /// The library's global variables. A pointer is an offset in the segment plus `BASE_ADDRESS`.
    HLISIM_GLOBALS, 1008 bytes {
        gNrCh: UDINT,
        gNrAx: UDINT,
        gVEGlobMemSize: UDINT,
        gVEChMemSize: UDINT,
        gpPform: ULINT,
        gpCh: ULINT[12],
        gpAx: ULINT[64],
        gpVEGlobal: ULINT,
        gpVECh: ULINT[12],
        gpCTMan: ULINT[32],
        spare: ULINT[2],
    }

    /// What the vendor's interface does not show of a channel.
    HLISIM_CHANNEL, 20480 bytes {
        commands_pending: UDINT,
        jobs_ended: UDINT,
        messages_dropped: UDINT,
        line: UDINT,
        axis_count: UDINT,
        active_areas: UDINT,
        moving: BOOL,
        violation_known: BOOL,
        spare_1: BYTE[6],
        violation_point: LREAL[3],
        line_text: STRING(135),
        axis: HLISIM_AXIS[32],
        area: HLISIM_AREA[20],
        spare_2: BYTE[2048],
    }

    /// The limits of the axis in one slot of a channel.
    HLISIM_AXIS, 80 bytes {
        index: UDINT,
        limits_active: BOOL,
        spare_1: BYTE[3],
        neg_limit: LREAL,
        pos_limit: LREAL,
        pos_pcs_limit: LREAL,
        neg_pcs_limit: LREAL,
        dist_to_pos_pcs_limit: LREAL,
        dist_to_neg_pcs_limit: LREAL,
        neg_manual_limit: DINT,
        pos_manual_limit: DINT,
        spare_2: BYTE[16],
    }

    /// One workspace or protection area.
    HLISIM_AREA, 784 bytes {
        id: UDINT,
        protection: BOOL,
        intermediate: BOOL,
        body_count: UINT,
        spare: BYTE[8],
        body: HLISIM_BODY[2],
    }

    /// One prism or cylinder of an area, in mm.
    HLISIM_BODY, 384 bytes {
        axes: UDINT[3],
        point_count: UDINT,
        radius: LREAL,
        min_excursion: LREAL,
        max_excursion: LREAL,
        first: LREAL[20],
        second: LREAL[20],
        spare: BYTE[24],
    }

    /// One record of the log.
    HLISIM_MESSAGE, 1024 bytes {
        number: ULINT,
        cycle: ULINT,
        channel: UDINT,
        id: UDINT,
        severity: UDINT,
        length: UDINT,
        text: BYTE[992],
    }

    /// One record of the journal: the new value of an 8-byte word.
    HLISIM_CHANGE, 24 bytes {
        cycle: ULINT,
        offset: ULINT,
        value: ULINT,
    }

    /// One slot of the mailbox: a command and its reply.
    HLISIM_SLOT, 65600 bytes {
        posted: UDINT,
        done: UDINT,
        cycle: ULINT,
        reply: UDINT,
        kind: UDINT,
        channel: UDINT,
        axis: UDINT,
        first: DINT,
        second: DINT,
        value: LREAL,
        length: UDINT,
        spare: UDINT[3],
        data: BYTE[65536],
    }
}
