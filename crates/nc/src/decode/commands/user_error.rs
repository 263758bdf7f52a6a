//! `#ERROR [ID=455 RC=2 PV1=5 PM1=3]`: a program's own warning or error (programming manual, 12.18).

use std::ops::RangeInclusive;

use hlisim_hli::constants::{HLI_BEDEUT_GRENZ_WERT, HLI_BEDEUT_ZIEL_WERT};

use super::arguments::KeywordList;
use super::messages::plain_text;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{NcValue, whole_number};
use crate::decode::output::Output;
use crate::decode::text::cursor::Cursor;
use crate::message::{Message, MessageValue, NcResult, ProgrammedDetails, message, refuse};

/// The IDs that are left to the user, and those of the vendor's cycles.
const USER_IDS: RangeInclusive<u32> = 1..=1000;
const CYCLE_IDS: RangeInclusive<u32> = 13000..=19999;

/// The remedy classes that `RC` takes.
const WARNING: u16 = 0;
const NEEDS_RESET: u16 = 2;
const NEEDS_RESTART: u16 = 7;

/// `PV` and `PM` are numbered from 1 to this, and `PIV` to one less.
const VALUE_COUNT: usize = 5;

const KEYWORDS: &[&str] = &["ID", "RC", "MID", "PV", "PM", "PIV"];

/// The arguments of an `#ERROR`.
struct UserError {
    id: u32,
    details: ProgrammedDetails,
    values: [Option<NcValue>; VALUE_COUNT],
    /// Whether it has a `PIV`.
    has_internal_values: bool,
}

/// Runs `#ERROR`. With `RC=0` it gives a warning, and otherwise the error that is returned.
pub fn raise_user_error(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    let error = UserError::parse(cursor, evaluator)?;
    error.give_caveats(evaluator.output());

    if error.details.remedy_class != WARNING {
        return Err(error.to_message().into());
    }
    evaluator.output().warn(error.to_message().into_warning());
    Ok(())
}

impl UserError {
    /// Takes the brackets. What they leave out has the manual's default.
    fn parse(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Self> {
        let mut error = Self {
            id: 1,
            details: ProgrammedDetails {
                remedy_class: WARNING,
                multiple_id: 0,
                meanings: [HLI_BEDEUT_GRENZ_WERT as u8; VALUE_COUNT],
            },
            values: Default::default(),
            has_internal_values: false,
        };

        let mut keywords = KeywordList::open(cursor, KEYWORDS);
        while let Some(keyword) = keywords.next(cursor)? {
            error.parse_keyword(keyword, cursor, evaluator)?;
        }
        Ok(error)
    }

    fn parse_keyword(
        &mut self,
        keyword: &str,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        match keyword {
            "ID" => self.id = checked_id(evaluator.word_value(cursor)?)?,
            "RC" => self.details.remedy_class = checked_class(evaluator.word_value(cursor)?)?,
            "MID" => {
                self.details.multiple_id =
                    whole_number(evaluator.word_value(cursor)?, u16::MAX.into(), keyword)? as u16;
            }
            "PV" => {
                let index = parse_index(keyword, VALUE_COUNT, cursor)?;
                cursor.eat_assignment();
                self.values[index] = Some(evaluator.expression(cursor)?);
            }
            "PM" => {
                let index = parse_index(keyword, VALUE_COUNT, cursor)?;
                let meaning = whole_number(evaluator.word_value(cursor)?, HLI_BEDEUT_ZIEL_WERT, keyword)?;
                self.details.meanings[index] = meaning as u8;
            }
            _ => {
                parse_index(keyword, VALUE_COUNT - 1, cursor)?;
                evaluator.word_value(cursor)?;
                self.has_internal_values = true;
            }
        }
        Ok(())
    }

    /// Names what the PLC would get from the controller, and does not get from hlisim.
    fn give_caveats(&self, output: &mut Output<'_>) {
        if self.details.remedy_class == NEEDS_RESTART {
            output.caveat(
                "#ERROR [RC=7]",
                "is cleared by a reset in hlisim, and the controller needs a restart",
            );
        }
        if self.values.iter().any(|value| matches!(value, Some(NcValue::Text(_)))) {
            output.caveat("#ERROR with a string", "gives the PLC the value 0 in its place");
        }
        if self.has_internal_values {
            output.notice("#ERROR [PIV]", "does not reach the PLC in hlisim");
        }
    }

    fn to_message(&self) -> Message {
        let shown: String =
            self.values.iter().flatten().map(|value| format!(", {}", plain_text(value))).collect();

        let mut message = message!(USER_ERROR, "#ERROR with ID {}{shown}", self.id);
        message.id = self.id;
        message.programmed = Some(self.details);

        for value in &self.values {
            message.values.push(match value {
                Some(NcValue::Number(number)) => MessageValue::Number(*number),
                Some(NcValue::Text(_)) | None => MessageValue::Number(0.0),
            });
        }
        message
    }
}

/// Takes the digit of a keyword such as `PV2`, and returns it counted from 0.
fn parse_index(keyword: &str, count: usize, cursor: &mut Cursor<'_>) -> NcResult<usize> {
    let digits = cursor.take_while(|byte| byte.is_ascii_digit());

    match digits.parse::<usize>() {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => refuse!(SYNTAX, "#ERROR takes {keyword}1 to {keyword}{count}, not {keyword}{digits}"),
    }
}

fn checked_id(number: f64) -> NcResult<u32> {
    let id = number as u32;
    if USER_IDS.contains(&id) || CYCLE_IDS.contains(&id) {
        return Ok(id);
    }

    let bounds = [USER_IDS.start(), USER_IDS.end(), CYCLE_IDS.start(), CYCLE_IDS.end()];
    let error = message!(USER_ID_RANGE, "#ERROR takes an ID from 1 to {}, not {number}", USER_IDS.end());
    let error = error.values([MessageValue::Number(number)]);
    Err(error.values(bounds.map(|&bound| MessageValue::Count(bound))).into())
}

fn checked_class(number: f64) -> NcResult<u16> {
    match [WARNING, NEEDS_RESET, NEEDS_RESTART].into_iter().find(|&class| f64::from(class) == number) {
        Some(class) => Ok(class),
        None => {
            let error = message!(USER_CLASS_UNKNOWN, "#ERROR takes the RC 0, 2 or 7, not {number}");
            Err(error.values([MessageValue::Number(number)]).into())
        }
    }
}
