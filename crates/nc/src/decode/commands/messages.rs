//! The program's own messages: `#MSG` and `#ERROR`.

use hlisim_hli::constants::{
    HLI_MESSAGE_TYPE_INFO, HLI_MESSAGE_TYPE_INFO_SYN_ACKN, HLI_MESSAGE_TYPE_TEXT,
    HLI_MESSAGE_TYPE_TEXT_SYN_ACKN,
};

use super::arguments::KeywordList;
use crate::decode::action::ProgramMessage;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{NcValue, integer_text, whole_number};
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, message, refuse};

/// Who can get a `#MSG`. Of these, hlisim only has the PLC.
const RECEIVERS: [&str; 5] = ["PLC", "HMI", "DIAG", "ISG_DIAG_BED", "EVENT_LOGGER"];

/// The IDs of `#ERROR` run from 1 to this.
const LAST_ERROR_ID: u32 = 1000;

/// The reaction classes of `#ERROR` run from this, which only warns, to the last.
const WARNING_CLASS: u32 = 0;
const LAST_REACTION_CLASS: u32 = 7;

/// The values that an error record has room for.
const ERROR_VALUE_LIMIT: usize = 5;

/// Takes what follows `#MSG`: `INFO`, the timing and the receiver, which are all optional, and then
/// `["text", values]`.
pub fn parse_program_message(
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<ProgramMessage> {
    let is_info = cursor.eat_words("INFO");
    let is_syn_ack = cursor.eat_words("SYN_ACK");
    let in_order = is_syn_ack || cursor.eat_words("SYN");
    let is_acknowledged = is_syn_ack || cursor.eat_words("ACK");
    let receiver = RECEIVERS.into_iter().find(|receiver| cursor.eat_words(receiver));

    let text = parse_message_text(cursor, evaluator)?;
    if receiver != Some("PLC") {
        return Ok(ProgramMessage { text, plc_type: None, in_order, waits: false });
    }

    let plc_type = match (is_info, is_syn_ack) {
        (false, false) => HLI_MESSAGE_TYPE_TEXT,
        (true, false) => HLI_MESSAGE_TYPE_INFO,
        (false, true) => HLI_MESSAGE_TYPE_TEXT_SYN_ACKN,
        (true, true) => HLI_MESSAGE_TYPE_INFO_SYN_ACKN,
    };
    Ok(ProgramMessage { text, plc_type: Some(plc_type), in_order, waits: is_acknowledged })
}

/// Takes `["text", values]`, and returns the text with its fields filled.
fn parse_message_text(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<String> {
    cursor.expect(b'[')?;

    // Text in quotes is taken as it stands, even if a macro has that name.
    let format = if cursor.peek() == b'"' { cursor.string()? } else { evaluator.text(cursor)? };

    let mut values = Vec::new();
    if cursor.eat(b',') {
        values = evaluator.value_list(cursor)?;
    } else {
        cursor.expect(b']')?;
    }
    fill_fields(&format, values)
}

/// Runs `#ERROR [ID=n RC=n PV1=..]`. Reaction class 0 gives a warning, and any other the error that
/// is returned.
pub fn raise_user_error(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    let mut id = 1;
    let mut reaction_class = WARNING_CLASS;
    let mut values = Vec::new();

    let mut keywords = KeywordList::open(cursor, &["ID", "RC", "MID", "PV", "PM", "PIV"]);
    while let Some(keyword) = keywords.next(cursor)? {
        // PV1, PM1 and PIV1 are numbered. The values are taken in the order in which they stand.
        if keyword.starts_with('P') {
            cursor.take_while(|byte| byte.is_ascii_digit());
        }
        cursor.eat_assignment();

        let value = evaluator.expression(cursor)?;
        match keyword {
            "ID" => id = whole_number(value.into_number()?, LAST_ERROR_ID, "ID")?.max(1),
            "RC" => reaction_class = whole_number(value.into_number()?, LAST_REACTION_CLASS, "RC")?,
            "PV" => values.push(value),
            _ => {}
        }
    }

    let shown: String = values.iter().map(|value| format!(", {}", plain_text(value))).collect();
    let mut error = message!(USER_ERROR, "#ERROR with ID {id}{shown}");
    error.id = id;
    for value in values.into_iter().take(ERROR_VALUE_LIMIT) {
        error.values.push(MessageValue::Number(value.into_number().unwrap_or(0.0)));
    }

    if reaction_class != WARNING_CLASS {
        return Err(error.into());
    }
    evaluator.output().warn(error.into_warning());
    Ok(())
}

/// Puts `values` into the fields `%d`, `%u`, `%f` and `%s` of `format`. `%%` is a percent sign.
fn fill_fields(format: &str, values: Vec<Option<NcValue>>) -> NcResult<String> {
    let mut text = String::new();
    let mut values = values.into_iter();
    let mut characters = format.chars();

    while let Some(character) = characters.next() {
        if character != '%' {
            text.push(character);
            continue;
        }

        match characters.next().unwrap_or(' ').to_ascii_lowercase() {
            '%' => text.push('%'),
            field => text += &field_text(field, values.next().flatten())?,
        }
    }

    if values.next().is_some() {
        refuse!(FORMAT_FIELD, "the message has more values than fields");
    }
    Ok(text)
}

/// What stands in place of the field with the letter `field`.
fn field_text(field: char, value: Option<NcValue>) -> NcResult<String> {
    match (field, value) {
        ('d' | 'u', Some(NcValue::Number(number))) => Ok(integer_text(number)),
        ('f', Some(NcValue::Number(number))) => Ok(scientific_text(number)),
        ('s', Some(value)) => Ok(plain_text(&value)),
        _ => refuse!(FORMAT_FIELD, "the field %{field} has no value that fits it"),
    }
}

fn plain_text(value: &NcValue) -> String {
    match value {
        NcValue::Number(number) => number.to_string(),
        NcValue::Text(text) => text.clone(),
    }
}

/// A number as the controller prints it: `3.4567800000E+001`.
fn scientific_text(number: f64) -> String {
    let text = format!("{number:.10E}");
    let (digits, exponent) = text.split_once('E').unwrap_or((&text, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);

    format!("{digits}E{exponent:+04}")
}
