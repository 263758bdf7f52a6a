//! Reads the arguments of a `#` command by a description of its syntax.
//!
//! ```text
//! #VECTOR LIMIT  ON      [VEL=3000 FEED]
//! name           switch  operands
//! ```
//!
//! `setting_table.rs` and `harmless_table.rs` hold the descriptions. Every value is evaluated, even
//! for a command without effect, so that a fault in it gets the controller's error.

use super::arguments::{KeywordList, parse_axis, parse_name};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::text::cursor::Cursor;
use crate::message::{Message, MessageDefinition, MessageValue, NcResult, ValueMeaning, id, refuse};

/// Stands among a command's switches if it may have none.
pub const NO_SWITCH: &str = "";

/// The switches of a command that has none, and of one that needs `ON` or `OFF`.
pub const NO_SWITCHES: &[&str] = &[NO_SWITCH];
pub const ON_OR_OFF: &[&str] = &["ON", "OFF"];

/// The largest number of a keyword that has no upper bound of its own.
pub const UNBOUNDED: f64 = i32::MAX as f64;

/// The syntax of one command.
#[derive(Debug)]
pub struct CommandSyntax {
    /// Without its `#`.
    pub name: &'static str,
    /// The words of which one must follow the name.
    pub switches: &'static [&'static str],
    pub operands: Operands,
}

/// A [`CommandSyntax`], for a row of a table.
pub const fn command(
    name: &'static str,
    switches: &'static [&'static str],
    operands: Operands,
) -> CommandSyntax {
    CommandSyntax { name, switches, operands }
}

/// What follows a command's switch.
#[derive(Debug)]
pub enum Operands {
    None,
    /// A value, with or without `=`, as in `#FF=50`.
    Number(Value),
    /// `[1, 2]`, which may be left out. The first of them must be such a value.
    Numbers(Value),
    /// `[A=1 B]`.
    Keywords(Keywords),
    /// `[A=1 B=2]`, for a command whose keywords no manual lists in full.
    AnyKeywords,
}

/// The keywords in a command's brackets, in any order.
#[derive(Debug)]
pub struct Keywords {
    pub known: &'static [(&'static str, Value)],
    /// How many must be given, unless the switch is `DEFAULT` or ends in `ALL`.
    pub at_least: usize,
    /// The error for one that stands twice.
    pub twice: &'static MessageDefinition,
}

/// What follows a keyword.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    None,
    Number,
    /// Without a number, a default applies.
    OptionalNumber,
    /// A number from the first bound to the second. Any other gives the error.
    Within(f64, f64, &'static MessageDefinition),
    /// One of these names. Any other gives the error.
    Choice(&'static [&'static str], &'static MessageDefinition),
    /// An axis, by its name or its logical number. Such a keyword may be repeated.
    Axis,
    FileName,
    /// The keyword could change a result, and hlisim does not model it.
    Refused,
}

impl Value {
    /// A number from `min` to `max`, for a keyword whose range has no error of its own.
    pub const fn within(min: f64, max: f64) -> Self {
        Self::Within(min, max, id::KEYWORD_RANGE)
    }
}

/// What a keyword was given.
#[derive(Clone, Copy, Debug)]
enum Given {
    Nothing,
    Number(f64),
    Choice(&'static str),
    Axis(usize),
}

/// The arguments of one command in a program. Numbers are as programmed.
#[derive(Debug, Default)]
pub struct Arguments {
    switch: &'static str,
    keywords: Vec<(&'static str, Given)>,
    first_value: Option<f64>,
}

impl Arguments {
    /// The switch as the table spells it, or [`NO_SWITCH`].
    pub fn switch(&self) -> &'static str {
        self.switch
    }

    pub fn keyword_count(&self) -> usize {
        self.keywords.len()
    }

    pub fn has(&self, keyword: &str) -> bool {
        self.given(keyword).is_some()
    }

    /// The number after `keyword`, if it stands there with one.
    pub fn number(&self, keyword: &str) -> Option<f64> {
        match self.given(keyword)? {
            Given::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The name after `keyword`, as the table spells it.
    pub fn choice(&self, keyword: &str) -> Option<&'static str> {
        match self.given(keyword)? {
            Given::Choice(choice) => Some(choice),
            _ => None,
        }
    }

    /// The slot of the first axis that is named.
    pub fn axis(&self) -> Option<usize> {
        self.keywords.iter().find_map(|&(_, given)| match given {
            Given::Axis(slot) => Some(slot),
            _ => None,
        })
    }

    /// The first value of a command that has no keywords.
    pub fn first_value(&self) -> Option<f64> {
        self.first_value
    }

    fn given(&self, keyword: &str) -> Option<Given> {
        self.keywords.iter().find(|&&(name, _)| name == keyword).map(|&(_, given)| given)
    }
}

impl CommandSyntax {
    /// Takes all that follows the command's name.
    pub fn parse(&self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Arguments> {
        let mut arguments = Arguments { switch: self.parse_switch(cursor)?, ..Arguments::default() };

        match &self.operands {
            Operands::None => {}
            Operands::Number(value) => {
                arguments.first_value = Some(self.checked(*value, evaluator.word_value(cursor)?)?);
            }
            Operands::Numbers(value) => {
                arguments.first_value = self.parse_numbers(*value, cursor, evaluator)?;
            }
            Operands::Keywords(keywords) => {
                self.parse_keywords(keywords, &mut arguments, cursor, evaluator)?;
            }
            Operands::AnyKeywords => parse_any_keywords(cursor, evaluator)?,
        }
        Ok(arguments)
    }

    /// Takes the longest switch that fits, so that `ON ALL` is no `ON`.
    fn parse_switch(&self, cursor: &mut Cursor<'_>) -> NcResult<&'static str> {
        let named = self.switches.iter().copied().filter(|&switch| switch != NO_SWITCH);

        match named.clone().filter(|switch| cursor.sees_words(switch)).max_by_key(|switch| switch.len()) {
            Some(switch) => {
                cursor.eat_words(switch);
                Ok(switch)
            }
            None if self.switches.contains(&NO_SWITCH) => Ok(NO_SWITCH),
            None => Err(cursor.unexpected(&named.collect::<Vec<_>>().join(" or ")).into()),
        }
    }

    /// Takes `[1, 2]` if it stands at the cursor, and returns the first number.
    fn parse_numbers(
        &self,
        first: Value,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult<Option<f64>> {
        if !cursor.eat(b'[') {
            return Ok(None);
        }

        match evaluator.value_list(cursor)?.swap_remove(0) {
            Some(value) => Ok(Some(self.checked(first, value.into_number()?)?)),
            None => Ok(None),
        }
    }

    fn parse_keywords(
        &self,
        keywords: &Keywords,
        arguments: &mut Arguments,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        let command = self.name;

        let mut list = KeywordList::open(cursor, keywords.known);
        while let Some((keyword, value)) = list.next(cursor)? {
            if arguments.has(keyword) && !matches!(value, Value::Axis) {
                return Err(
                    Message::new(keywords.twice, format_args!("#{command} has {keyword} twice")).into()
                );
            }

            let given = self.parse_value(keyword, value, cursor, evaluator)?;
            arguments.keywords.push((keyword, given));
        }

        let needs_keywords = arguments.switch != "DEFAULT" && !arguments.switch.ends_with("ALL");
        if needs_keywords && arguments.keywords.len() < keywords.at_least {
            let names: Vec<&str> = keywords.known.iter().map(|&(name, _)| name).collect();
            refuse!(
                COMMAND_INCOMPLETE,
                [MessageValue::name(format_args!("#{command}"))],
                "#{command} needs {} of {}",
                keywords.at_least,
                names.join(", ")
            );
        }
        Ok(())
    }

    fn parse_value(
        &self,
        keyword: &str,
        value: Value,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult<Given> {
        Ok(match value {
            Value::None => Given::Nothing,
            Value::OptionalNumber if !is_at_value(cursor) => Given::Nothing,
            Value::Number | Value::OptionalNumber => Given::Number(evaluator.word_value(cursor)?),
            Value::Within(min, max, error) => {
                Given::Number(number_within(evaluator.word_value(cursor)?, min, max, error, keyword)?)
            }
            Value::Choice(choices, error) => Given::Choice(parse_choice(keyword, choices, error, cursor)?),
            Value::Axis => Given::Axis(parse_axis(keyword, cursor, evaluator)?),
            Value::FileName => {
                cursor.eat_assignment();
                cursor.file_name();
                Given::Nothing
            }
            Value::Refused => refuse!(NOT_MODELLED, "hlisim does not model #{} [{keyword}]", self.name),
        })
    }

    /// A `number` that stands without a keyword, if it is in the range of `value`.
    fn checked(&self, value: Value, number: f64) -> NcResult<f64> {
        match value {
            Value::Within(min, max, error) => {
                number_within(number, min, max, error, &format!("#{}", self.name))
            }
            _ => Ok(number),
        }
    }
}

/// `number`, if it is from `min` to `max`. Otherwise the `error` names `subject` as what takes it.
pub fn number_within(
    number: f64,
    min: f64,
    max: f64,
    error: &'static MessageDefinition,
    subject: &str,
) -> NcResult<f64> {
    if (min..=max).contains(&number) {
        return Ok(number);
    }

    let mut message = Message::new(error, format_args!("{subject} takes {min} to {max}, not {number}"));
    for meaning in error.values {
        let value = match meaning {
            ValueMeaning::Lower => min,
            ValueMeaning::Upper => max,
            _ => number,
        };
        message.values.push(in_unit_of(error, value));
    }
    Err(message.into())
}

/// A programmed `number` with the unit that the diagnosis manual gives the values of `error`.
fn in_unit_of(error: &MessageDefinition, number: f64) -> MessageValue {
    if error.id == id::TOOL_DISTANCE_NEGATIVE.id {
        MessageValue::Position(number)
    } else if error.id == id::TOOL_TIME_NEGATIVE.id {
        MessageValue::Seconds(number)
    } else {
        MessageValue::Number(number)
    }
}

/// Whether a value stands at the cursor, rather than the next keyword or the end of the brackets.
fn is_at_value(cursor: &mut Cursor<'_>) -> bool {
    match cursor.peek() {
        b'P' => cursor.byte_at(1).is_ascii_digit(),
        b'V' => cursor.byte_at(1) == b'.',
        byte => matches!(byte, b'=' | b'0'..=b'9' | b'.' | b'[' | b'+' | b'-' | b'@' | b'"'),
    }
}

/// Takes one of `choices`.
fn parse_choice(
    keyword: &str,
    choices: &[&'static str],
    error: &'static MessageDefinition,
    cursor: &mut Cursor<'_>,
) -> NcResult<&'static str> {
    let name = parse_name(cursor)?;

    match choices.iter().find(|choice| choice.eq_ignore_ascii_case(&name)) {
        Some(choice) => Ok(choice),
        None => {
            let mut message =
                Message::new(error, format_args!("{keyword} takes {}, not '{name}'", choices.join(", ")));
            if !error.values.is_empty() {
                message = message.values([MessageValue::name(name)]);
            }
            Err(message.into())
        }
    }
}

/// Takes `[A=1 B]` if it stands at the cursor, whatever its keywords are.
fn parse_any_keywords(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    if !cursor.eat(b'[') {
        return Ok(());
    }

    while !cursor.eat(b']') {
        if cursor.name().is_empty() {
            return Err(cursor.unexpected("a keyword or ']'").into());
        }
        if cursor.eat_assignment() {
            evaluator.expression(cursor)?;
        }
        cursor.eat(b',');
    }
    Ok(())
}
