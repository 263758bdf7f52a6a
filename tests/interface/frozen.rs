//! Segment layout version 1, on which compiled clients rely. If one of these tests fails, undo the
//! change or raise the version.

use std::mem::offset_of;

use hlisim::hli::constants::HLI_IMCM_MANUAL_MODE;
use hlisim::hli::types::{HIGH_LEVEL_INTERFACE_CH, MC_CONTROL_BAHN};

use crate::common::{Instance, eventually, hlisim};
use crate::support::STEPPED;
use crate::support::raw::{
    JOURNAL_CAPACITY, LOG_CAPACITY, RawSegment, SLOT_COUNT, header, kind, reply, size,
};

/// The offsets of `enable_w` and `command_w` in a unit for a `BOOL`.
const ENABLE: u64 = 1;
const COMMAND: u64 = 2;

/// The offset of the first channel's `suppress_area_mon_manual_mode`.
fn unit_offset(segment: &RawSegment) -> u64 {
    let in_channel = offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_mc_control)
        + offset_of!(MC_CONTROL_BAHN, suppress_area_mon_manual_mode);
    segment.u32(header::CHANNELS_OFFSET) + in_channel as u64
}

/// One range of a Follow command, which has the journal record the changes of these bytes.
fn range(offset: u64, len: usize) -> Vec<u8> {
    [offset as u32, len as u32].map(u32::to_le_bytes).concat()
}

/// One record of a Write command: an offset, a length and the bytes.
fn write_record(offset: u64, bytes: &[u8]) -> Vec<u8> {
    [&range(offset, bytes.len()), bytes].concat()
}

/// Each line of `layout_v1.txt` has a struct, its size, and a member's offset, type and name. A new
/// member may take the place of a spare one.
#[test]
fn no_member_of_the_emulators_structs_has_moved() {
    let c_header = hlisim(&["export", "--format", "c"]).ok().out;
    assert!(c_header.contains("#define HLISIM_LAYOUT_VERSION 1u\n"));

    for line in include_str!("layout_v1.txt").lines() {
        let fields: Vec<&str> = line.split(' ').collect();
        let [ty, size, offset, member_type, declarator] = fields[..] else {
            panic!("this line is malformed: {line}");
        };
        let name = declarator.split('[').next().unwrap();

        // A struct and its assertions reach up to the next blank line.
        let (_, from_struct) = c_header.split_once(&format!("typedef struct {ty} {{")).unwrap();
        let declaration = from_struct.split("\n\n").next().unwrap();

        let facts = [
            format!("sizeof({ty}) == {size},"),
            format!("offsetof({ty}, {name}) == {offset},"),
            format!(" {member_type} {declarator};"),
        ];
        assert!(facts.iter().all(|fact| declaration.contains(fact)), "this has changed: {line}");
    }
}

#[test]
fn the_header_of_the_built_in_machine_is_as_documented() {
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);

    assert_eq!(segment.bytes(0, 8), b"HLISIM\0\0");
    assert_eq!(segment.u32(header::LAYOUT_VERSION), 1);
    assert_eq!(segment.u32(header::SIZE), segment.file_size());
    assert_eq!(segment.u32(header::ENGINE_PID), u64::from(instance.child.id()));
    assert_eq!(segment.u32(header::STATE), 1, "running");
    assert_eq!(segment.u32(header::CLOCK), 3, "stepped");
    assert_eq!(segment.u32(header::CYCLE_TIME_US), 1000);
    assert_eq!(segment.u32(header::CHANNEL_COUNT), 1);
    assert_eq!(segment.u32(header::AXIS_COUNT), 3);

    // Each region starts at the next multiple of 64.
    let regions = [
        (header::GLOBALS_OFFSET, size::GLOBALS),
        (header::PLATFORM_OFFSET, size::PLATFORM),
        (header::CHANNELS_OFFSET, size::CHANNEL),
        (header::AXES_OFFSET, 3 * size::AXIS),
        (header::VARIABLES_OFFSET, 2 * size::VARIABLE_BLOCK),
        (header::PLC_OFFSET, 0),
        (header::STATUS_OFFSET, size::STATUS),
        (header::LOG_OFFSET, LOG_CAPACITY * size::MESSAGE),
        (header::JOURNAL_OFFSET, JOURNAL_CAPACITY * size::CHANGE),
        (header::MAILBOX_OFFSET, SLOT_COUNT * size::SLOT),
        (header::SYMBOLS_OFFSET, 0),
    ];
    let mut expected_offset = size::HEADER;
    for (member, region_size) in regions {
        assert_eq!(segment.u32(member), expected_offset, "the offset at {member}");
        expected_offset = (expected_offset + region_size).next_multiple_of(64);
    }
    assert_eq!(segment.u32(header::SNAPSHOT_SIZE), segment.u32(header::LOG_OFFSET));

    // `gpCh[0]` lies 24 bytes into the globals, and holds the address that the PLC sees, for which
    // the segment starts at 0x1000_0000.
    assert_eq!(segment.u64(size::HEADER + 24), 0x1000_0000 + segment.u32(header::CHANNELS_OFFSET));

    let json = segment.bytes(segment.u32(header::SYMBOLS_OFFSET), segment.u32(header::SYMBOLS_SIZE));
    let symbols: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert!(["types", "plc", "constants", "variables"].iter().all(|key| symbols[key].is_array()));
}

#[test]
fn a_client_with_nothing_but_the_file_steps_commands_and_reads_the_rings() {
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);
    let unit = unit_offset(&segment);

    // Follow the unit, set its `enable_w` and `command_w`, and run three cycles.
    assert_eq!(segment.command(kind::FOLLOW, 0, 0.0, &range(unit, 8)), reply::DONE);
    assert_eq!(segment.command(kind::WRITE, 0, 0.0, &write_record(unit + ENABLE, &[1, 1])), reply::DONE);
    segment.write(header::STEP_TARGET, &[3]);
    eventually("three cycles", || segment.u64(header::CYCLE) == 3);

    // The journal has the write, and nothing else. From its lowest byte up, the value is `request_r` = 0,
    // `enable_w` = 1 and `command_w` = 1.
    assert_eq!(segment.u64(header::JOURNAL_COUNT), 1);
    let change = segment.u32(header::JOURNAL_OFFSET);
    assert_eq!(segment.u64(change), 0, "cycle");
    assert_eq!(segment.u64(change + 8), unit, "offset");
    assert_eq!(segment.u64(change + 16), 0x01_01_00, "value");

    // The log has the notice that a unit is enabled without a PLC.
    assert_eq!(segment.u64(header::LOG_COUNT), 1);
    let message = segment.u32(header::LOG_OFFSET);
    assert_eq!(segment.u64(message), 0, "number");
    assert_eq!(segment.u64(message + 8), 1, "cycle");
    assert_eq!(segment.u32(message + 16), 0, "channel");
    assert_eq!(segment.u32(message + 20), 0, "id");
    assert_eq!(segment.u32(message + 24), 1, "severity");
    let text = segment.bytes(message + 32, segment.u32(message + 28));
    assert!(text.ends_with(b"plc_present_w is TRUE"));
}

#[test]
fn refused_commands_get_the_documented_replies() {
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);
    let unit = unit_offset(&segment);

    // One record that reaches into the header spoils the whole write.
    let records = [write_record(unit + COMMAND, &[1]), write_record(0, &[0])].concat();
    assert_eq!(segment.command(kind::WRITE, 0, 0.0, &records), reply::MALFORMED);
    assert_eq!(segment.u8(unit + COMMAND), 0);
    assert_eq!(segment.u8(0), b'H');

    let unknown_kind = 99;
    assert_eq!(segment.command(unknown_kind, 0, 0.0, &[]), reply::MALFORMED);
    assert_eq!(segment.command(kind::PROBE, 0, f64::NAN, &[]), reply::MALFORMED);

    // No control unit lies at the start of the channel, and a jog needs manual mode.
    let no_unit = segment.u32(header::CHANNELS_OFFSET) as u32;
    assert_eq!(segment.command(kind::REQUEST, no_unit, 1.0, &[]), reply::NOT_MODELLED);
    assert_eq!(segment.command(kind::JOG, 1, 0.0, &[]), reply::NOT_RELEASED);

    // No cycle runs in between, so the channel has not taken the first command.
    assert_eq!(segment.command(kind::MODE, HLI_IMCM_MANUAL_MODE, 0.0, &[]), reply::DONE);
    assert_eq!(segment.command(kind::MODE, HLI_IMCM_MANUAL_MODE, 0.0, &[]), reply::BUSY);
}
