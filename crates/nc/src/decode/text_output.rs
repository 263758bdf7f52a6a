//! `#MSG` and `#ERROR`.

use super::cursor::Cursor;
use super::expression::{Value, whole};
use super::{Action, Announcement, Decoder, Sink};
use crate::message::{Datum, Outcome, message, refuse};
use hlisim_hli::constants::*;

impl Decoder {
    pub(super) fn announcement(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        let info = cursor.eat_words("INFO");
        let both = cursor.eat_words("SYN_ACK");
        let (in_order, waits) = (both || cursor.eat_words("SYN"), both || cursor.eat_words("ACK"));
        let receivers = ["PLC", "HMI", "DIAG", "ISG_DIAG_BED", "EVENT_LOGGER"];
        let to_plc = receivers.into_iter().find(|receiver| cursor.eat_words(receiver)) == Some("PLC");
        cursor.expect(b'[')?;
        let format =
            if cursor.peek() == b'"' { cursor.string()? } else { self.expression(cursor)?.text()? };
        let values = if cursor.eat(b',') {
            self.value_list(cursor)?
        } else {
            cursor.expect(b']').map(|()| Vec::new())?
        };
        let plc_type = match (info, both) {
            (false, false) => HLI_MESSAGE_TYPE_TEXT,
            (true, false) => HLI_MESSAGE_TYPE_INFO,
            (false, true) => HLI_MESSAGE_TYPE_TEXT_SYN_ACKN,
            (true, true) => HLI_MESSAGE_TYPE_INFO_SYN_ACKN,
        };
        let text = fill(&format, values)?;
        let announcement =
            Announcement { text, plc_type: to_plc.then_some(plc_type), in_order, waits: waits && to_plc };
        self.emit(sink, Action::Announce(announcement));
        Ok(())
    }

    pub(super) fn user_error(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        let (mut id, mut class, mut values) = (1, 0, Vec::new());
        self.keywords(cursor, &["ID", "RC", "MID", "PV", "PM", "PIV"], |decoder, keyword, cursor| {
            if keyword.starts_with('P') {
                cursor.take_while(|byte| byte.is_ascii_digit());
            }
            cursor.eat_assignment();
            match (keyword, decoder.expression(cursor)?) {
                ("ID", value) => id = whole(value.number()?, 1000, "ID")?.max(1),
                ("RC", value) => class = whole(value.number()?, 7, "RC")?,
                ("PV", value) => values.push(value),
                _ => {}
            }
            Ok(())
        })?;
        let shown: String = values
            .iter()
            .map(|value| format!(", {}", fill("%s", vec![Some(value.clone())]).unwrap_or_default()))
            .collect();
        let mut error = message!(USER_ERROR, "#ERROR with ID {id}{shown}");
        error.id = id;
        error
            .values
            .extend(values.into_iter().take(5).map(|value| Datum::Number(value.number().unwrap_or(0.0))));
        if class != 0 {
            return Err(error.into());
        }
        self.warn(sink, error.into_warning());
        Ok(())
    }
}

/// Fills the fields `%d`, `%u`, `%f` and `%s`.
fn fill(format: &str, values: Vec<Option<Value>>) -> Outcome<String> {
    let (mut text, mut values, mut characters) = (String::new(), values.into_iter(), format.chars());
    while let Some(character) = characters.next() {
        let field = if character == '%' {
            characters.next().map(|field| field.to_ascii_lowercase())
        } else {
            Some('%')
        };
        if field == Some('%') {
            text.push(character);
            continue;
        }
        text += &match (field, values.next().flatten()) {
            (Some('d' | 'u'), Some(Value::Number(number))) => format!("{:.0}", number.trunc() + 0.0),
            (Some('f'), Some(Value::Number(number))) => scientific(number),
            (Some('s'), Some(Value::Number(number))) => number.to_string(),
            (Some('s'), Some(Value::Text(string))) => string,
            _ => refuse!(FORMAT_FIELD, "the field %{} has no value that fits it", field.unwrap_or(' ')),
        };
    }
    if values.next().is_some() {
        refuse!(FORMAT_FIELD, "the message has more values than fields");
    }
    Ok(text)
}

/// As the controller prints a real: `3.4567800000E+001`.
fn scientific(number: f64) -> String {
    let text = format!("{number:.10E}");
    let (digits, exponent) = text.split_once('E').unwrap_or((&text, "0"));
    format!("{digits}E{:+04}", exponent.parse::<i32>().unwrap_or(0))
}
