//! The texts that a program sends: `#MSG`, `#MSG INFO`, `#MSG SAVE` and `#ADD` (programming manual,
//! 12.12).

use hlisim_hli::constants::{
    HLI_MESSAGE_TYPE_INFO, HLI_MESSAGE_TYPE_INFO_SYN_ACKN, HLI_MESSAGE_TYPE_TEXT,
    HLI_MESSAGE_TYPE_TEXT_SYN_ACKN,
};

use crate::decode::action::{Action, ProgramMessage};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{NcValue, integer_text};
use crate::decode::text::cursor::Cursor;
use crate::message::{Message, MessageValue, NcResult, id, message, refuse};

/// When a text is sent, and whether the program waits until it has been read.
const MODES: [&str; 3] = ["SYN", "SYN_ACK", "ACK"];

/// Who can get a text. Of these, hlisim only has the PLC.
const RECEIVERS: [&str; 5] = ["PLC", "HMI", "DIAG", "ISG_DIAG_BED", "EVENT_LOGGER"];

/// The most values in a text.
const VALUE_LIMIT: usize = 10;

/// The most characters in a text that goes to a receiver (20723).
const TEXT_LIMIT: usize = 120;

/// The commands that send a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageKind {
    /// `#MSG`.
    Text,
    /// `#MSG INFO`, whose receiver decodes the text instead of showing it.
    Info,
    /// `#ADD`, which is always sent when the interpolator gets there.
    Addition,
}

/// Takes what follows the command's name: a mode and a receiver, which are both optional, and then
/// `["text", values]`.
pub fn parse_program_message(
    kind: MessageKind,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<ProgramMessage> {
    let Delivery { mode, receiver } = Delivery::parse(kind, cursor)?;

    let mut text = parse_message_text(cursor, evaluator)?;
    if let Some((end, _)) = text.char_indices().nth(TEXT_LIMIT) {
        let warning = message!(MESSAGE_TOO_LONG, "the message is cut off after {TEXT_LIMIT} characters");
        evaluator.output().warn(warning.values([MessageValue::Count(TEXT_LIMIT as u32)]));
        text.truncate(end);
    }

    let in_order = kind == MessageKind::Addition || matches!(mode, Some("SYN" | "SYN_ACK"));
    if receiver != Some("PLC") {
        return Ok(ProgramMessage { text, plc_type: None, in_order, waits: false });
    }

    let plc_type = match (kind, mode) {
        (MessageKind::Info, Some("SYN_ACK")) => HLI_MESSAGE_TYPE_INFO_SYN_ACKN,
        (MessageKind::Info, _) => HLI_MESSAGE_TYPE_INFO,
        (_, Some("SYN_ACK")) => HLI_MESSAGE_TYPE_TEXT_SYN_ACKN,
        _ => HLI_MESSAGE_TYPE_TEXT,
    };
    let waits = matches!(mode, Some("ACK" | "SYN_ACK"));
    Ok(ProgramMessage { text, plc_type: Some(plc_type), in_order, waits })
}

/// Runs what follows `#ADD`, which may end a block of words. The text goes out as that block begins.
pub fn add_to_block(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    let message = parse_program_message(MessageKind::Addition, cursor, evaluator)?;
    if !cursor.is_done() {
        refuse!(ADDITION_NOT_LAST, "#ADD must end its block, and {} follows", cursor.found());
    }

    evaluator.output().action(Action::Announce(message));
    Ok(())
}

/// Takes what follows `#MSG SAVE`, and works its text out. No NC text may write a file.
pub fn check_saved_message(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    while cursor.eat_words("EXCLUSIVE") || cursor.eat_words("CONTINUE") {}
    if MODES.iter().chain(&RECEIVERS).any(|word| cursor.sees_words(word)) {
        refuse!(MESSAGE_WORDS_CONFLICT, "#MSG SAVE takes no mode and no receiver");
    }

    match parse_message_text(cursor, evaluator) {
        Ok(_text) => {}
        // Nothing reads the text, so a value that hlisim lacks, such as a time stamp, changes no result.
        Err(error) if error.id == id::NOT_MODELLED.id => cursor.skip_rest(),
        Err(error) => return Err(error),
    }

    evaluator.output().notice("#MSG SAVE", "writes no file in hlisim");
    Ok(())
}

/// The words before the brackets.
#[derive(Default)]
struct Delivery {
    mode: Option<&'static str>,
    receiver: Option<&'static str>,
}

impl Delivery {
    fn parse(kind: MessageKind, cursor: &mut Cursor<'_>) -> NcResult<Self> {
        let is_addition = kind == MessageKind::Addition;
        let mut delivery = Self::default();

        while cursor.peek().is_ascii_alphanumeric() {
            let (word, chosen) = if let Some(mode) = eat_any(&MODES, cursor) {
                (mode, &mut delivery.mode)
            } else if let Some(receiver) = eat_any(&RECEIVERS, cursor) {
                (receiver, &mut delivery.receiver)
            } else if cursor.peek().is_ascii_digit() {
                refuse!(NOT_MODELLED, "hlisim does not model receivers that are given by their number")
            } else {
                let unknown = cursor.name();
                let error = message!(RECEIVER_UNKNOWN, "{unknown} is no mode and no receiver of a message");
                return Err(error
                    .values([unknown, "ISG_DIAG_BED", "PLC", "HMI"].map(MessageValue::name))
                    .into());
            };

            match chosen.replace(word) {
                None => {}
                Some(earlier) if earlier == word => {
                    refuse!(MESSAGE_WORD_TWICE, "the message has {word} twice")
                }
                Some(earlier) => {
                    let error = if is_addition { id::ADDITION_WITH_MODE } else { id::MESSAGE_WORDS_CONFLICT };
                    return Err(
                        Message::new(error, format_args!("{earlier} and {word} exclude each other")).into()
                    );
                }
            }
        }

        if is_addition && let Some(mode) = delivery.mode {
            refuse!(ADDITION_WITH_MODE, "#ADD takes no mode such as {mode}");
        }
        Ok(delivery)
    }
}

/// Takes the one of `words` that stands at the cursor.
fn eat_any(words: &[&'static str], cursor: &mut Cursor<'_>) -> Option<&'static str> {
    words.iter().copied().find(|word| cursor.eat_words(word))
}

/// Takes `["text", values]`, and returns the text with its fields filled.
fn parse_message_text(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<String> {
    cursor.expect(b'[')?;

    // Text in quotes is taken as it stands, even if a macro has that name.
    let format = if cursor.peek() == b'"' { cursor.string()? } else { evaluator.text(cursor)? };

    let mut values = Vec::new();
    if cursor.eat(b',') {
        values = evaluator.value_list(cursor)?;
    } else if !cursor.eat(b']') {
        refuse!(MESSAGE_NOT_CLOSED, "expected ',' or ']' after the text, found {}", cursor.found());
    }

    if values.len() > VALUE_LIMIT {
        let error =
            message!(TOO_MANY_FIELDS, "a message takes up to {VALUE_LIMIT} values, not {}", values.len());
        return Err(error
            .values([VALUE_LIMIT, values.len()].map(|count| MessageValue::Count(count as u32)))
            .into());
    }
    fill_fields(&format, &values)
}

/// Puts `values` into the fields `%d`, `%u`, `%f` and `%s` of `format`. `%%` is a percent sign.
fn fill_fields(format: &str, values: &[Option<NcValue>]) -> NcResult<String> {
    let mut text = String::new();
    let mut field_count = 0;
    let mut characters = format.chars();

    while let Some(character) = characters.next() {
        if character != '%' {
            text.push(character);
            continue;
        }

        match characters.next().unwrap_or(' ').to_ascii_lowercase() {
            '%' => text.push('%'),
            field @ ('d' | 'u' | 'f' | 's') => {
                if let Some(value) = values.get(field_count) {
                    text += &field_text(field, value.as_ref())?;
                }
                field_count += 1;
            }
            other => refuse!(
                FORMAT_FIELD,
                [MessageValue::name(format_args!("%{other}"))],
                "%{other} is no field of a message"
            ),
        }
    }

    if field_count != values.len() {
        let error = message!(FIELD_COUNT, "the message has {field_count} fields and {} values", values.len());
        return Err(error.values([MessageValue::Count(field_count as u32)]).into());
    }
    Ok(text)
}

/// What stands in place of the field with the letter `field`.
fn field_text(field: char, value: Option<&NcValue>) -> NcResult<String> {
    match (field, value) {
        ('d' | 'u', Some(&NcValue::Number(number))) => Ok(integer_text(number)),
        ('f', Some(&NcValue::Number(number))) => Ok(scientific_text(number)),
        ('s', Some(value)) => Ok(plain_text(value)),
        _ => refuse!(
            FORMAT_FIELD,
            [MessageValue::name(format_args!("%{field}"))],
            "the field %{field} has no value that fits it"
        ),
    }
}

/// A value as it is written in a text.
pub fn plain_text(value: &NcValue) -> String {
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
