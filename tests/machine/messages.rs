//! `mc_error`: what a record holds, and how records queue.

use hlisim::hli::constants::*;
use hlisim::hli::types::*;

use crate::id;
use crate::plc::{Plc, assert_near};

// Where the body of an error in an NC program has its parts, in bytes from the start of `err_mask`.
const FILE_NAME_AT: usize = 272;
const FILE_OFFSET_AT: usize = 532;
const BLOCK_NUMBER_AT: usize = 540;

/// The five values of a message, as numbers.
fn values_of(message: &HLI_ERROR_SATZ) -> [f64; 5] {
    let body = &message.rumpf;
    let values = [&body.wert_1, &body.wert_2, &body.wert_3, &body.wert_4, &body.wert_5];

    values.map(number_in)
}

fn number_in(value: &HLI_WERT_B) -> f64 {
    match value.typ {
        HLI_TYP_UNS32 => u32_at(&value.inhalt.data, 0).into(),
        HLI_TYP_REAL64 => f64::from_le_bytes(*value.inhalt.data.first_chunk().unwrap()),
        other => panic!("a value of type {other}"),
    }
}

/// The little-endian number at `offset`.
fn u32_at(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(*bytes[offset..].first_chunk().unwrap())
}

/// What the head of a message says about its kind.
#[derive(Debug, PartialEq)]
struct MessageClasses {
    id: u32,
    reaction: u16,
    remedy: u16,
    body_type: u32,
}

impl MessageClasses {
    fn of(message: &HLI_ERROR_SATZ) -> Self {
        let head = &message.kopf;
        Self {
            id: head.error_id,
            reaction: head.reaktions_klasse,
            remedy: head.behebungs_klasse,
            body_type: head.rumpf_typ,
        }
    }
}

#[test]
fn a_limit_error_names_its_classes_values_file_and_block() {
    let mut plc = Plc::new(&[]);
    plc.start("N10 G00 Y5\nN20 Y-1200\nM30\n");
    plc.run_until_error();

    let [message] = &plc.messages[..] else { panic!("{:?}", plc.take_message_ids()) };
    assert_eq!(
        MessageClasses::of(message),
        MessageClasses { id: id::LIMIT_NEGATIVE, reaction: 2, remedy: 6, body_type: 1 }
    );
    assert_eq!(message.kopf.cnc_channel, 1);

    // The axis's number; then in 0.1 µm the offending position, the limit, the block's start and its target.
    assert_eq!(values_of(message), [2.0, -12e6, -10e6, 5e4, -12e6]);

    let body = &message.rumpf.maske.err_mask;
    assert_eq!(&body[FILE_NAME_AT..][..8], b"part.nc\0");
    assert_eq!(u32_at(body, FILE_OFFSET_AT), 11);
    assert_eq!(u32_at(body, BLOCK_NUMBER_AT), 20);
}

#[test]
fn an_axis_error_goes_to_the_channel_with_its_classes_and_values() {
    // The axis has only 1 ms to reach its position window (P-AXIS-00532).
    let mut plc = Plc::new(&["P-AXIS-00532=1000"]);
    plc.mdi("N40 G01 Y100 F6000");
    plc.run_until_error();

    let [message] = &plc.messages[..] else { panic!("{:?}", plc.take_message_ids()) };
    assert_eq!(
        MessageClasses::of(message),
        MessageClasses { id: id::POSITION_WINDOW_MISSED, reaction: 5, remedy: 6, body_type: 11 }
    );

    // The axis's number, the drive's type, the settling time and the block's number.
    let values = values_of(message);
    assert_eq!(values[..4], [2.0, 4.0, 1000.0, 40.0]);
    // The lag after braking, as `drive.rs` derives it. Each cycle takes 1 % of it away.
    assert_near(values[4], 1e5 * (1.0 - f64::exp(-1.0)), 2000.0);

    assert!(!plc.axis(0).head().error_r().get());
    assert!(plc.axis(1).head().error_r().get());
    assert_eq!(plc.axis(1).lr_state().axis_state_r().get(), HLI_AXIS_ERROR as u16);
}

#[test]
fn an_axis_error_names_the_file_and_the_block_in_its_own_body() {
    let mut plc = Plc::new(&[]);
    plc.start("N10 G04 0.01\nN20 G04 5\nN30 M30\n");
    plc.run(0.1);
    plc.axis(1).lr_mc_control().set_reference_position().command(true);
    plc.run_until_error();

    let [message] = &plc.messages[..] else { panic!("{:?}", plc.take_message_ids()) };
    assert_eq!(
        MessageClasses::of(message),
        MessageClasses { id: id::REFERENCE_WHILE_ACTIVE, reaction: 7, remedy: 6, body_type: 11 }
    );

    // Type 11 has the names of type 1, and then only the block's number (diagnosis manual 1.3.1.11).
    let body = &message.rumpf.maske.err_mask;
    assert_eq!(&body[FILE_NAME_AT..][..8], b"part.nc\0");
    assert_eq!(u32_at(body, FILE_OFFSET_AT), 20);
}

#[test]
fn an_error_of_a_measuring_move_names_that_block() {
    let mut plc = Plc::new(&["P-CHAN-00176=1"]);
    plc.start("N10 G00 X1\nN20 G100 X2 F3000\nN30 G00 X0\nM30\n");
    plc.run_until_error();

    assert_eq!(u32_at(&plc.messages[0].rumpf.maske.err_mask, BLOCK_NUMBER_AT), 20);
}

/// The meanings (`HLI_BEDEUT_*`) and the values are those of each ID's entry in the diagnosis manual.
#[test]
fn errors_of_axes_and_measuring_carry_all_their_values() {
    let axis = HLI_BEDEUT_LOG_ACHS_NR;
    let actual = HLI_BEDEUT_AKT_WERT;
    let wrong = HLI_BEDEUT_FEHL_WERT;
    let lower = HLI_BEDEUT_MIN_LIMIT;
    let upper = HLI_BEDEUT_MAX_LIMIT;
    let block = HLI_BEDEUT_SATZ_NR;
    let drive = HLI_BEDEUT_ANTR_TYP;

    let check = |param: &[&str], text: &str, id: u32, expected: &[(u32, f64)]| {
        let mut plc = Plc::new(param);
        plc.mdi(text);
        plc.run_until(|plc| !plc.messages.is_empty());

        assert_eq!(plc.messages[0].kopf.error_id, id, "{text}");
        assert_eq!(meanings_and_values(&plc.messages[0]), expected, "{text}");
    };

    check(&[], "G102 Y1", 20814, &[(axis, 2.0)]);
    check(&[], "G100 G106 X1 F600", 20772, &[(actual, 106.0), (actual, 1.0)]);
    check(&["P-AXIS-00014=0", "P-AXIS-00277=1"], "G00 Z1", 21300, &[(axis, 3.0)]);
    check(&["P-CHAN-00498=1"], "G98 Y-1100", 21648, &[(axis, 2.0), (wrong, -11e6), (lower, -10e6)]);
    check(&[], "G98 Y1100", 21649, &[(axis, 2.0), (wrong, 11e6), (upper, 10e6)]);
    check(&["P-CHAN-00498=1"], "G99 Y1100", 21650, &[(axis, 2.0), (wrong, 11e6), (upper, 10e6)]);
    check(&[], "G99 Y-1100", 21878, &[(axis, 2.0), (wrong, -11e6), (lower, -10e6)]);
    check(&["P-AXIS-00518=NEG"], "N7 G100 Y1 F600", 50052, &[(axis, 2.0), (block, 7.0), (actual, 1.0)]);
    check(&["P-CHAN-00176=1"], "G100 Y1 F600", 50057, &[(axis, 2.0)]);
    check(&["Z:P-AXIS-00118=0"], "#CS ON [0,0,0,0,0,0]\nG100 X1 F600", 50059, &[(axis, 3.0)]);
    check(&["P-CHAN-00057=2"], "G100 X1 Y1 Z1 F600", 50061, &[(actual, 3.0), (upper, 1.0), (actual, 2.0)]);
    check(&[], "G261 G01 F600\nN7 G100 X1", 120_652, &[(block, 7.0), (actual, 0.0)]);

    let beyond = [(axis, 2.0), (drive, 4.0), (actual, 0.0), (lower, -5e4), (block, 7.0)];
    check(&[], "N7 G99 Y-5", 70021, &beyond);
}

/// The values that a message has, each after its `HLI_BEDEUT_*`.
fn meanings_and_values(message: &HLI_ERROR_SATZ) -> Vec<(u32, f64)> {
    let body = &message.rumpf;
    let values = [&body.wert_1, &body.wert_2, &body.wert_3, &body.wert_4, &body.wert_5];

    let used_values = values.into_iter().filter(|value| value.typ != 0);
    used_values.map(|value| (value.bedeutung, number_in(value))).collect()
}

#[test]
fn unread_messages_stall_nothing_and_the_first_65_are_kept_in_order() {
    // Each activation names an unknown axis, and gets a warning whose first value is that number.
    let mut plc = Plc::new(&[]);
    plc.reads_messages = false;
    for axis_number in 100..200 {
        plc.activate(axis_number, HLI_MANM_TIP, 1, 0);
    }
    plc.mdi("G00 X1");
    plc.run_until_end();

    plc.reads_messages = true;
    plc.run(0.2);

    // The last message tells of the loss, with the ID of the first that was lost.
    let loss = plc.messages.pop().unwrap();
    assert_eq!(loss.kopf.error_id, 270_070);
    assert_eq!(loss.rumpf.wert_1.inhalt.data[..4], 150_010_u32.to_le_bytes());

    // One message stands in `mc_error`, and 64 wait for it.
    let received: Vec<u8> = plc.messages.iter().map(|message| message.rumpf.wert_1.inhalt.data[0]).collect();
    let expected: Vec<u8> = (100..165).collect();
    assert_eq!(received, expected);
}
