//! Reads, writes, sums, the PLC's state and the CNC objects.
//!
//! A sum is one ADS request that bundles several reads or writes. The CNC objects are values that the CNC
//! offers on AMS ports of its own, with positions in 0.1 µm. The PLC is `plc.st`.
//!
//! | Return code | Meaning |
//! |---|---|
//! | 6 | No device has this AMS port |
//! | 0x701 | The service is not offered |
//! | 0x702, 0x703 | There is no such index group, or no such offset in it |
//! | 0x704 | The value may not be written |
//! | 0x705 | The length does not fit the value |
//! | 0x710 | There is no such symbol or variable handle |
//! | 0x712 | The request does not suit the state of the PLC or the CNC |
//! | 0x714 | There is no such notification handle |
//! | 0x721 | An array index is out of range |

use ads::AdsState;
use ads::client::{ReadRequest, WriteRequest};
use ads::symbol::{Handle, get_location};

use crate::support::{
    AdsInstance, CHANNEL, PLC_PORT, VALUE_BY_HANDLE, device, handle, on_change, return_code,
};

// The AMS ports of the CNC objects
const GEO_PORT: u16 = 551;
const COM_PORT: u16 = 553;

// The index groups of the CNC objects
const INTERPOLATOR_1: u32 = 0x12_1301;
const INTERPOLATOR_2: u32 = 0x12_1302;
const CHANNEL_1: u32 = 0x12_0101;
const PLATFORM_AXES: u32 = 0x12_0200;

// Elements of a channel
const AXIS_COUNT: u32 = 0x1;
const SET_FEED_OVERRIDE: u32 = 0x9;
const REQUESTED_FEED_OVERRIDE: u32 = 0xA;
const FEED_OVERRIDE_IN_FORCE: u32 = 0xC;

// Elements of an axis
const MEASURED_ACS_POSITION: u32 = 0x3;
const PCS_POSITION: u32 = 0x6;
const SET_LOWER_MANUAL_LIMIT: u32 = 0x19;
const SET_UPPER_MANUAL_LIMIT: u32 = 0x1A;
const LOWER_MANUAL_LIMIT: u32 = 0x1D;
const UPPER_MANUAL_LIMIT: u32 = 0x1E;
const UPPER_PCS_LIMIT: u32 = 0x96;
const LOWER_PCS_LIMIT: u32 = 0x97;
const DISTANCE_TO_UPPER_PCS_LIMIT: u32 = 0x98;
const DISTANCE_TO_LOWER_PCS_LIMIT: u32 = 0x99;

/// The index offset of an element of the axis with this number, which counts from 1.
fn of_axis(number: u32, element: u32) -> u32 {
    (number << 16) + element
}

/// Reads two variables of four bytes in one sum, and asserts that they are equal.
fn assert_equal_in_one_sum(client: &ads::Client, first: &Handle<'_>, second: &Handle<'_>) {
    let mut first_value = [0; 4];
    let mut second_value = [0; 4];
    let mut requests = [
        ReadRequest::new(VALUE_BY_HANDLE, first.raw(), &mut first_value),
        ReadRequest::new(VALUE_BY_HANDLE, second.raw(), &mut second_value),
    ];

    device(client, PLC_PORT).read_multi(&mut requests).unwrap();
    assert_eq!(requests[0].data().unwrap(), requests[1].data().unwrap());
}

/// Writes 0 to 99 to both ends of `MAIN.list`, with one sum for each value.
fn count_up_both_ends_of_the_list(client: &ads::Client) {
    let first = handle(client, "MAIN.list[1]");
    let last = handle(client, "MAIN.list[3]");

    for value in 0..100_u32 {
        let bytes = value.to_le_bytes();
        let mut requests = [
            WriteRequest::new(VALUE_BY_HANDLE, first.raw(), &bytes),
            WriteRequest::new(VALUE_BY_HANDLE, last.raw(), &bytes),
        ];
        device(client, PLC_PORT).write_multi(&mut requests).unwrap();
    }
}

#[test]
fn a_sum_read_comes_from_one_cycle_and_a_sum_write_lands_whole() {
    let server = AdsInstance::with_plc(&["--clock", "fast"]);
    let client = server.client();
    let writing_client = server.client();

    // The PLC keeps `scans` and `twin` equal. The writer keeps both ends of the list equal, and they start
    // so once the last element has the first one's start value, 10.
    let scans = handle(&client, "MAIN.scans");
    let twin = handle(&client, "MAIN.twin");
    let first = handle(&client, "MAIN.list[1]");
    let last = handle(&client, "MAIN.list[3]");
    last.write_value(&10).unwrap();

    let writer = std::thread::spawn(move || count_up_both_ends_of_the_list(&writing_client));
    while !writer.is_finished() {
        assert_equal_in_one_sum(&client, &scans, &twin);
        assert_equal_in_one_sum(&client, &first, &last);
    }

    writer.join().unwrap();
    assert_eq!(last.read_value::<u32>().unwrap(), 99);
}

#[test]
fn a_whole_struct_write_leaves_the_bytes_of_the_cnc_alone() {
    let server = AdsInstance::start(&["--clock", "stepped"]);
    let client = server.client();

    // Of a control unit's first four bytes, the PLC owns the two in the middle: `enable_w` and `command_w`.
    let unit = handle(&client, &format!("{CHANNEL}.bahn_mc_control.feedhold"));
    unit.write(&[1, 1, 1, 1, 0, 0, 0, 0]).unwrap();
    assert_eq!(unit.read_value::<[u8; 4]>().unwrap(), [0, 1, 1, 0]);

    // Zeros over all 33,664 bytes of the channel's struct must not clear the CNC's `channel_nr`.
    handle(&client, CHANNEL).write(&vec![0; 33_664]).unwrap();
    assert_eq!(unit.read_value::<[u8; 4]>().unwrap(), [0; 4]);
    assert_eq!(server.instance.get("head.channel_nr"), "1");
}

#[test]
fn wrong_requests_get_their_codes() {
    let server = AdsInstance::with_plc(&[]);
    let client = server.client();
    let plc = device(&client, PLC_PORT);

    // Names that a controller does not have
    for (path, expected) in [
        ("MAIN.nothing", 0x710),
        ("gpCh[0]^.head", 0x710),
        ("HLI_Global_Variables.gpCh[0].head", 0x710),
        ("hlisim.channel", 0x710),
        ("MAIN.list[4]", 0x721),
    ] {
        assert_eq!(return_code(Handle::new(plc, path)), expected, "{path}");
    }

    // Writes to what the CNC owns, and of too many bytes
    let error_flag = format!("{CHANNEL}.head.error_r");
    assert_eq!(return_code(handle(&client, &error_flag).write(&[1])), 0x704);
    assert_eq!(return_code(handle(&client, "HLI_Global_Variables.gNrCh").write(&[9])), 0x704);
    assert_eq!(return_code(handle(&client, "MAIN.number").write(&[0; 3])), 0x705);

    // A handle, an offset, an index group and a port that do not exist
    assert_eq!(return_code(plc.read(VALUE_BY_HANDLE, 999, &mut [0])), 0x710);
    assert_eq!(return_code(plc.read(0x4040, 0, &mut [0])), 0x703);
    assert_eq!(return_code(plc.read(0x1234, 0, &mut [0])), 0x702);
    assert_eq!(return_code(device(&client, 852).get_state()), 6);

    // What lies behind a pointer gets a placeholder address in group 0xF014, which allows no access.
    let (group, offset) = get_location(plc, &error_flag).unwrap();
    assert_eq!(group, 0xF014);
    assert_eq!(return_code(plc.read(group, offset, &mut [0])), 0x702);
    assert_eq!(return_code(plc.add_notification(group, offset, &on_change(1))), 0x701);

    // A subscription that does not exist
    assert_eq!(return_code(plc.delete_notification(77)), 0x714);
}

#[test]
fn read_only_refuses_every_kind_of_write() {
    let server = AdsInstance::with_plc(&["--ads-read-only"]);
    let client = server.client();
    let plc = device(&client, PLC_PORT);
    let com = device(&client, COM_PORT);
    let number = handle(&client, "MAIN.number");

    assert_eq!(return_code(number.write_value(&1_i16)), 0x704);

    let mut sum = [WriteRequest::new(VALUE_BY_HANDLE, number.raw(), &[1, 0])];
    plc.write_multi(&mut sum).unwrap();
    assert_eq!(return_code(sum[0].ensure()), 0x704);

    assert_eq!(return_code(plc.write_control(AdsState::Stop, 0)), 0x704);
    assert_eq!(return_code(com.write_value(CHANNEL_1, SET_FEED_OVERRIDE, &500_u16)), 0x704);
    // The variable still has its start value.
    assert_eq!(number.read_value::<i16>().unwrap(), -7);
}

#[test]
fn write_control_stops_resets_and_starts_the_plc() {
    let server = AdsInstance::with_plc(&["--clock", "stepped"]);
    let client = server.client();
    let plc = device(&client, PLC_PORT);

    // Asks for a state and runs three cycles. Then the PLC must show `state`, and count `scans`.
    let assert_after = |wanted: AdsState, state: AdsState, scans: &str| {
        plc.write_control(wanted, 0).unwrap();
        server.instance.hlisim(&["step", "3"]).ok();

        let (ads_state, _device_state) = plc.get_state().unwrap();
        assert_eq!(ads_state, state);
        assert_eq!(server.instance.get("MAIN.scans"), scans);
    };

    assert_after(AdsState::Run, AdsState::Run, "3");
    assert_after(AdsState::Stop, AdsState::Stop, "3");
    assert_after(AdsState::Reset, AdsState::Stop, "0");
    assert_after(AdsState::Run, AdsState::Run, "3");
}

#[test]
fn cnc_objects_give_pcs_limits_positions_and_override() {
    // `display_pcs_limits` (P-CHAN-00489) has the CNC compute the software limits in program coordinates.
    let server = AdsInstance::start(&["--clock", "stepped", "--param", "P-CHAN-00489=1"]);
    let client = server.client();
    let geo = device(&client, GEO_PORT);
    let com = device(&client, COM_PORT);

    // G92 puts the program's origin at 100, so Y30 is 130 on the axis, between limits of ±1000.
    server.instance.steps(&[
        "program",
        "G92 Y100",
        "G00 Y30",
        "M00",
        "M30",
        "end",
        "wait bahn_state.wait_continue_r",
        "run 5s",
    ]);

    let millimetres_of_y =
        |element| geo.read_value::<f64>(INTERPOLATOR_1, of_axis(2, element)).unwrap() / 1e4;
    // The limits are ±1000 - 100 in program coordinates, and Y30 is 900 - 30 and 1100 + 30 from them.
    assert_eq!(millimetres_of_y(UPPER_PCS_LIMIT), 900.0);
    assert_eq!(millimetres_of_y(LOWER_PCS_LIMIT), -1100.0);
    assert_eq!(millimetres_of_y(DISTANCE_TO_UPPER_PCS_LIMIT).abs(), 870.0);
    assert_eq!(millimetres_of_y(DISTANCE_TO_LOWER_PCS_LIMIT).abs(), 1130.0);
    assert_eq!(com.read_value::<i32>(CHANNEL_1, of_axis(2, PCS_POSITION)).unwrap(), 300_000);
    assert_eq!(com.read_value::<i32>(PLATFORM_AXES, of_axis(2, MEASURED_ACS_POSITION)).unwrap(), 1_300_000);

    // There is no fourth axis, and no second channel.
    assert_eq!(geo.read_value::<u16>(INTERPOLATOR_1, AXIS_COUNT).unwrap(), 3);
    assert_eq!(return_code(geo.read_value::<f64>(INTERPOLATOR_1, of_axis(4, UPPER_PCS_LIMIT))), 0x703);
    assert_eq!(return_code(geo.read_value::<f64>(INTERPOLATOR_2, of_axis(1, UPPER_PCS_LIMIT))), 0x702);

    // The HMI's request is in force until a PLC takes the control unit over.
    let assert_override_after = |request: u16, in_force: u16| {
        com.write_value(CHANNEL_1, SET_FEED_OVERRIDE, &request).unwrap();
        server.instance.hlisim(&["step"]).ok();

        assert_eq!(com.read_value::<u16>(CHANNEL_1, REQUESTED_FEED_OVERRIDE).unwrap(), request);
        assert_eq!(com.read_value::<u16>(CHANNEL_1, FEED_OVERRIDE_IN_FORCE).unwrap(), in_force);
    };
    assert_override_after(500, 500);

    let take_over = [
        "set",
        "head.plc_present_w",
        "TRUE",
        "override_feedrate.enable_w",
        "TRUE",
        "override_feedrate.command_w",
        "800",
    ];
    server.instance.hlisim(&take_over).ok();
    assert_override_after(250, 800);
}

#[test]
fn a_written_manual_limit_stops_a_jog() {
    let server = AdsInstance::start(&["--clock", "stepped"]);
    let client = server.client();
    let geo = device(&client, GEO_PORT);

    // The limits are -5 mm and 12 mm.
    geo.write_value(INTERPOLATOR_1, of_axis(1, SET_LOWER_MANUAL_LIMIT), &-50_000).unwrap();
    geo.write_value(INTERPOLATOR_1, of_axis(1, SET_UPPER_MANUAL_LIMIT), &120_000).unwrap();
    server.instance.steps(&["manual", "jog X + 6000", "wait stop", "expect pos(X) > 11.9 AND pos(X) <= 12"]);

    assert_eq!(geo.read_value::<i32>(INTERPOLATOR_1, of_axis(1, LOWER_MANUAL_LIMIT)).unwrap(), -50_000);
    assert_eq!(geo.read_value::<i32>(INTERPOLATOR_1, of_axis(1, UPPER_MANUAL_LIMIT)).unwrap(), 120_000);

    // This instance does not compute the PCS limits, because `display_pcs_limits` (P-CHAN-00489) is off.
    assert_eq!(return_code(geo.read_value::<f64>(INTERPOLATOR_1, of_axis(1, UPPER_PCS_LIMIT))), 0x712);
    server.instance.log_with("P-CHAN-00489");
}
