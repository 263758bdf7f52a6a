//! A message in the form in which the PLC reads it from `mc_error`: the vendor's `HLI_ERROR_SATZ`.
//!
//! Its head (`kopf`) has the ID and the classes. Its body (`rumpf`) has a mask that says where the
//! message arose, and up to five values.

use hlisim_hli::constants::*;
use hlisim_hli::types::{HLI_ERROR_MASKE, HLI_ERROR_SATZ, HLI_WERT_B, STRING};
use hlisim_nc::decode::Origin;
use hlisim_nc::message::{BodyType, Message, MessageValue, ProgrammedDetails};
use zerocopy::{FromZeros, IntoBytes};

use crate::KERNEL_VERSION;
use crate::scaling::{length_to_hli_real, speed_to_hli_real};

/// The offsets of the members of `HLI_RUMPF_NC_PROG`, which overlays the mask.
const PROGRAM_NAME_OFFSET: usize = 8;
const FILE_NAME_OFFSET: usize = 272;
const FILE_POSITION_OFFSET: usize = 532;
const BLOCK_NUMBER_OFFSET: usize = 540;

/// The mask of the position controller's messages has the block number right after the same names
/// (diagnosis manual 1.3.1.11).
const CONTROLLER_BLOCK_NUMBER_OFFSET: usize = 532;

/// A name in `HLI_RUMPF_NC_PROG`.
type MaskName = STRING<260>;

/// A string among the values.
type ValueName = STRING<24>;

const MICROSECONDS_PER_SECOND: f64 = 1e6;

/// The record counts shares in 0.1 %.
const UNITS_PER_PERCENT: f64 = 10.0;

/// The remedy class (`behebungs_klasse`) of an error that has been turned into a warning.
const REMEDY_OF_WARNING: u16 = 1;

/// The record of a message that a channel posts in `cycle`. `channel_number` counts from 1.
pub fn error_record(
    message: &Message,
    origin: Option<&Origin>,
    channel_number: usize,
    cycle: u64,
) -> HLI_ERROR_SATZ {
    let mut record = HLI_ERROR_SATZ::new_zeroed();

    let head = &mut record.kopf;
    head.error_id = message.id;
    head.cnc_channel = channel_number as u16;
    head.fb_zeitangabe.zykl_counter = cycle as u32;
    head.modul_name.zeichen = STRING::new("hlisim");
    head.version_name.zeichen = STRING::new(KERNEL_VERSION);
    head.rumpf_typ = message.definition.body as u32;
    if message.reaction == message.definition.reaction {
        head.reaktions_klasse = message.definition.reported_reaction.number();
        head.behebungs_klasse = message.definition.remedy_class;
    } else {
        head.reaktions_klasse = message.reaction.number();
        head.behebungs_klasse = REMEDY_OF_WARNING;
    }

    let body = &mut record.rumpf;
    if let Some(origin) = origin {
        fill_mask(&mut body.maske, message.definition.body, origin);
    }

    let members = [&mut body.wert_1, &mut body.wert_2, &mut body.wert_3, &mut body.wert_4, &mut body.wert_5];
    for ((member, &datum), meaning) in members.into_iter().zip(&message.values).zip(message.definition.values)
    {
        fill_value(member, datum);
        member.bedeutung = meaning.hli_code();
    }

    if let Some(details) = message.programmed {
        apply_programmed_details(&mut record, details);
    }
    record
}

/// Puts what a program has chosen with `#ERROR` into the record.
fn apply_programmed_details(record: &mut HLI_ERROR_SATZ, details: ProgrammedDetails) {
    record.kopf.behebungs_klasse = details.remedy_class;
    record.kopf.multiple_id = details.multiple_id;

    let body = &mut record.rumpf;
    let members = [&mut body.wert_1, &mut body.wert_2, &mut body.wert_3, &mut body.wert_4, &mut body.wert_5];
    for (member, meaning) in members.into_iter().zip(details.meanings) {
        member.bedeutung = meaning.into();
    }
}

/// Says at which block of which program the message arose, if its type of body has room for that.
fn fill_mask(mask: &mut HLI_ERROR_MASKE, body: BodyType, origin: &Origin) {
    let mut put = |offset: usize, bytes: &[u8]| mask.err_mask[offset..][..bytes.len()].copy_from_slice(bytes);

    let block_number = origin.block_number.unwrap_or(0);
    match body {
        BodyType::Program => {
            put(FILE_POSITION_OFFSET, (origin.file_offset() as u32).as_bytes());
            put(BLOCK_NUMBER_OFFSET, block_number.as_bytes());
        }
        BodyType::Controller => put(CONTROLLER_BLOCK_NUMBER_OFFSET, block_number.as_bytes()),
        BodyType::List | BodyType::Communication | BodyType::Empty => return,
    }

    put(PROGRAM_NAME_OFFSET, MaskName::new(&origin.program).as_bytes());
    put(FILE_NAME_OFFSET, MaskName::new(origin.source.file_name()).as_bytes());
}

/// Stores one value with its type and its dimension. Lengths go in 0.1 µm, speeds in µm/s, and times in µs.
fn fill_value(member: &mut HLI_WERT_B, datum: MessageValue) {
    let mut put = |value_type: u32, dimension: i32, bytes: &[u8]| {
        member.typ = value_type;
        member.dimension = dimension as u32;
        member.inhalt.data[..bytes.len()].copy_from_slice(bytes);
    };

    match datum {
        MessageValue::Count(count) => put(HLI_TYP_UNS32, HLI_DIM_DIMENSIONSLOS, count.as_bytes()),
        MessageValue::Signed(number) => put(HLI_TYP_SGN32, HLI_DIM_DIMENSIONSLOS, number.as_bytes()),
        MessageValue::Time(time_us) => put(HLI_TYP_UNS32, HLI_DIM_ZEIT, time_us.as_bytes()),
        MessageValue::Number(number) => put(HLI_TYP_REAL64, HLI_DIM_DIMENSIONSLOS, number.as_bytes()),
        MessageValue::Position(length) => {
            put(HLI_TYP_REAL64, HLI_DIM_POSITION, length_to_hli_real(length).as_bytes());
        }
        MessageValue::Increments(length) => {
            put(HLI_TYP_REAL64, HLI_DIM_INKREMENTE, length_to_hli_real(length).as_bytes());
        }
        MessageValue::Point(point) => {
            put(HLI_TYP_A3_REAL64, HLI_DIM_POSITION, point.map(length_to_hli_real).as_bytes());
        }
        MessageValue::Speed(speed) => {
            put(HLI_TYP_REAL64, HLI_DIM_GESCHWINDIGKEIT, speed_to_hli_real(speed).as_bytes());
        }
        MessageValue::Seconds(time) => {
            put(HLI_TYP_REAL64, HLI_DIM_ZEIT, (time * MICROSECONDS_PER_SECOND).as_bytes());
        }
        MessageValue::Acceleration(acceleration) => {
            put(HLI_TYP_REAL64, HLI_DIM_BESCHLEUNIGUNG, acceleration.as_bytes());
        }
        MessageValue::Percent(share) => {
            put(HLI_TYP_REAL64, HLI_DIM_PROZENT, (share * UNITS_PER_PERCENT).as_bytes());
        }
        MessageValue::Name(name) => {
            put(HLI_TYP_STRING, HLI_DIM_DIMENSIONSLOS, ValueName::new(&name).as_bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use hlisim_nc::message::message;

    use super::*;

    #[test]
    fn a_record_has_the_values_in_the_units_of_the_interface() {
        let error = message!(COMMAND_NEAR_LIMIT, "too fast");
        let error =
            error.values([MessageValue::Count(3), MessageValue::Speed(2.5), MessageValue::Position(-1.5)]);

        let record = error_record(&error, None, 2, 77);

        assert_eq!(record.kopf.error_id, 70195);
        assert_eq!(record.kopf.cnc_channel, 2);
        assert_eq!(record.kopf.fb_zeitangabe.zykl_counter, 77);
        assert_eq!(record.rumpf.wert_1.bedeutung, HLI_BEDEUT_LOG_ACHS_NR);
        assert_eq!(record.rumpf.wert_2.inhalt.data[..8], 2500_f64.to_le_bytes());
        assert_eq!(record.rumpf.wert_3.inhalt.data[..8], (-15_000_f64).to_le_bytes());
        assert_eq!(record.rumpf.wert_4.typ, 0);
    }

    #[test]
    fn an_error_that_is_turned_into_a_warning_has_the_classes_of_one() {
        let warning = message!(ACTUAL_PAST_POSITIVE, "beyond").into_warning();

        let head = error_record(&warning, None, 1, 0).kopf;

        assert_eq!([head.reaktions_klasse, head.behebungs_klasse], [1, 1]);
    }
}
