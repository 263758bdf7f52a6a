//! The JSON messages that a page sends over its WebSocket. `docs/web.md` lists them.
//!
//! This file checks only their form. Whether an axis, a path or a program exists is for `action`.

use hlisim_hli::segment::command::JogDirection;
use serde::Deserialize;
use serde_json::Value as Json;

/// Why a message, or one part of it, is not understood. The page shows the text.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PageMessageError {
    #[error("a message must be JSON")]
    NotJson,
    #[error("there is no channel {0}")]
    NoSuchChannel(Json),
    #[error("paths come as a list of strings")]
    NotPaths,
    #[error("'{0}' must be a string")]
    NotString(&'static str),
    #[error("'{0}' must be one line of text")]
    NotOneLine(&'static str),
    #[error("'direction' must be 1, -1 or 0")]
    NotDirection,
    #[error("there is no command '{0}'")]
    UnknownCommand(String),
}

/// A field that should hold a `T`. A wrong type does not fail the whole message, so that its other
/// parts still act and the refusal can name the field.
#[derive(Default, Deserialize)]
#[serde(untagged)]
enum MessageField<T> {
    #[default]
    #[serde(skip)]
    Absent,
    Valid(T),
    WrongType(Json),
}

/// One message of a page. It may combine a choice of channel, the two lists of paths and a command.
/// One without any field is a sign of life.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PageMessage {
    /// Counts from 1.
    channel: MessageField<u64>,
    watch: MessageField<Vec<String>>,
    pins: MessageField<Vec<String>>,

    /// The command's name. The fields below are the arguments of the various commands.
    #[serde(rename = "do")]
    command: MessageField<String>,
    block: MessageField<String>,
    program: MessageField<String>,
    axis: MessageField<String>,
    direction: MessageField<i64>,
    speed: MessageField<f64>,
    path: MessageField<String>,
    value: MessageField<String>,
}

/// What a page asks of its channel, in the page's own terms. Each text is one trimmed line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PageCommand<'a> {
    /// Enters manual mode.
    Manual,
    /// Interrupts the running job.
    Hold,
    /// Takes the interrupted job up again.
    Resume,
    /// Resets the channel.
    Reset,
    /// Goes on after a programmed stop.
    Continue,
    /// Runs a manual block.
    Mdi { block: &'a str },
    /// Starts the program with this file name.
    Start { program: &'a str },
    /// Presses or releases a jog key. Without a speed, that of manual mode holds.
    Jog { axis: &'a str, direction: JogDirection, speed_mm_per_min: Option<f64> },
    /// Writes a member or a variable. `value` is ST text.
    Set { path: &'a str, value: &'a str },
    /// Makes the HMI's request to the control unit at `path`. `value` is ST text.
    Request { path: &'a str, value: &'a str },
}

impl PageMessage {
    /// Reads the text of a WebSocket message. Unknown fields are ignored.
    pub fn parse(text: &str) -> Result<Self, PageMessageError> {
        let json: Json = serde_json::from_str(text).map_err(|_| PageMessageError::NotJson)?;

        // Serde would take an array's elements for the fields, in their order.
        if !json.is_object() {
            return Ok(Self::default());
        }
        serde_json::from_value(json).map_err(|_| PageMessageError::NotJson)
    }

    /// The index of the channel that the message chooses, counted from 0.
    pub fn channel(&self, channel_count: usize) -> Result<Option<usize>, PageMessageError> {
        match &self.channel {
            MessageField::Absent => Ok(None),
            MessageField::Valid(number) if (1..=channel_count as u64).contains(number) => {
                Ok(Some(*number as usize - 1))
            }
            MessageField::Valid(number) => Err(PageMessageError::NoSuchChannel(Json::from(*number))),
            MessageField::WrongType(value) => Err(PageMessageError::NoSuchChannel(value.clone())),
        }
    }

    /// The new list of paths whose values every frame is to carry.
    pub fn watch(&self) -> Result<Option<&[String]>, PageMessageError> {
        self.watch.paths()
    }

    /// The new list of paths of which every change is to be sent.
    pub fn pins(&self) -> Result<Option<&[String]>, PageMessageError> {
        self.pins.paths()
    }

    /// The command that the field `do` names, with its arguments.
    pub fn command(&self) -> Result<Option<PageCommand<'_>>, PageMessageError> {
        if matches!(self.command, MessageField::Absent) {
            return Ok(None);
        }

        let command = match self.command.line("do")? {
            "manual" => PageCommand::Manual,
            "hold" => PageCommand::Hold,
            "resume" => PageCommand::Resume,
            "reset" => PageCommand::Reset,
            "continue" => PageCommand::Continue,
            "mdi" => PageCommand::Mdi { block: self.block.line("block")? },
            "start" => PageCommand::Start { program: self.program.line("program")? },
            "jog" => self.jog()?,
            "set" => PageCommand::Set { path: self.path.line("path")?, value: self.value.line("value")? },
            "request" => {
                PageCommand::Request { path: self.path.line("path")?, value: self.value.line("value")? }
            }
            unknown => return Err(PageMessageError::UnknownCommand(unknown.to_owned())),
        };
        Ok(Some(command))
    }

    fn jog(&self) -> Result<PageCommand<'_>, PageMessageError> {
        let axis = self.axis.line("axis")?;
        let MessageField::Valid(sign) = self.direction else { return Err(PageMessageError::NotDirection) };
        let direction = JogDirection::from_sign(sign);

        // The page sends its speed with a release too, where it means nothing.
        let speed_mm_per_min = match self.speed {
            MessageField::Valid(speed) if speed > 0.0 && direction != JogDirection::Stop => Some(speed),
            _ => None,
        };
        Ok(PageCommand::Jog { axis, direction, speed_mm_per_min })
    }
}

impl MessageField<String> {
    /// The trimmed text. It must be a single line, or it could add steps to the recorded scenario.
    fn line(&self, field_name: &'static str) -> Result<&str, PageMessageError> {
        let Self::Valid(text) = self else { return Err(PageMessageError::NotString(field_name)) };

        let line = text.trim();
        if line.is_empty() || line.contains(char::is_control) {
            return Err(PageMessageError::NotOneLine(field_name));
        }
        Ok(line)
    }
}

impl MessageField<Vec<String>> {
    fn paths(&self) -> Result<Option<&[String]>, PageMessageError> {
        match self {
            Self::Absent => Ok(None),
            Self::Valid(paths) => Ok(Some(paths)),
            Self::WrongType(_) => Err(PageMessageError::NotPaths),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(text: &str) -> PageMessage {
        PageMessage::parse(text).unwrap()
    }

    /// The forms are those of the table in `docs/web.md`.
    #[test]
    fn each_documented_command_is_read() {
        let jog = |direction, speed_mm_per_min| PageCommand::Jog { axis: "X", direction, speed_mm_per_min };

        for (text, expected) in [
            (r#"{"do": "manual"}"#, PageCommand::Manual),
            (r#"{"do": "hold"}"#, PageCommand::Hold),
            (r#"{"do": "resume"}"#, PageCommand::Resume),
            (r#"{"do": "reset"}"#, PageCommand::Reset),
            (r#"{"do": "continue"}"#, PageCommand::Continue),
            (r#"{"do": "mdi", "block": " G00 X1 "}"#, PageCommand::Mdi { block: "G00 X1" }),
            (r#"{"do": "start", "program": "a.nc"}"#, PageCommand::Start { program: "a.nc" }),
            (
                r#"{"do": "jog", "axis": "X", "direction": 1, "speed": 60}"#,
                jog(JogDirection::Positive, Some(60.0)),
            ),
            (r#"{"do": "jog", "axis": "X", "direction": -1}"#, jog(JogDirection::Negative, None)),
            (r#"{"do": "jog", "axis": "X", "direction": 0, "speed": 60}"#, jog(JogDirection::Stop, None)),
            (r#"{"do": "set", "path": "a", "value": "1"}"#, PageCommand::Set { path: "a", value: "1" }),
            (
                r#"{"do": "request", "path": "a", "value": "1"}"#,
                PageCommand::Request { path: "a", value: "1" },
            ),
        ] {
            assert_eq!(message(text).command(), Ok(Some(expected)), "{text}");
        }
    }

    #[test]
    fn a_refusal_names_the_field() {
        for (text, refusal) in [
            (r#"{"do": null}"#, "'do' must be a string"),
            (r#"{"do": "fly"}"#, "there is no command 'fly'"),
            (r#"{"do": "mdi"}"#, "'block' must be a string"),
            (r#"{"do": "mdi", "block": " "}"#, "'block' must be one line of text"),
            (r#"{"do": "mdi", "block": "X1\nX2"}"#, "'block' must be one line of text"),
            (r#"{"do": "jog", "axis": "X", "direction": 0.5}"#, "'direction' must be 1, -1 or 0"),
            (r#"{"do": "set", "path": "a", "value": true}"#, "'value' must be a string"),
        ] {
            assert_eq!(message(text).command().unwrap_err().to_string(), refusal);
        }
    }

    #[test]
    fn a_sign_of_life_asks_for_nothing() {
        for text in ["{}", "[1]", r#"{"other": 1}"#] {
            let message = message(text);

            assert_eq!(message.channel(1), Ok(None));
            assert_eq!(message.watch(), Ok(None));
            assert_eq!(message.pins(), Ok(None));
            assert_eq!(message.command(), Ok(None));
        }
    }

    #[test]
    fn channels_count_from_1() {
        assert_eq!(message(r#"{"channel": 2}"#).channel(2), Ok(Some(1)));

        for number in ["0", "3", "-1", "\"1\"", "null"] {
            let refusal = message(&format!(r#"{{"channel": {number}}}"#)).channel(2).unwrap_err();
            assert_eq!(refusal.to_string(), format!("there is no channel {number}"));
        }
    }

    #[test]
    fn a_wrong_part_leaves_the_others_readable() {
        let message = message(r#"{"watch": ["a"], "pins": [1]}"#);

        assert_eq!(message.watch().unwrap().unwrap(), ["a"]);
        assert_eq!(message.pins(), Err(PageMessageError::NotPaths));
    }
}
