//! What can be wrong with a line of a scenario, before its names are looked up on a machine.

use hlisim_hli::segment::log::Severity;
use hlisim_source::decimal_comma_hint;

use crate::scenario::expression::ScenarioExpressionError;
use crate::scenario::time::TimeError;

/// Why a line does not parse. The caller puts the file and the line's number before the text.
#[derive(Debug, thiserror::Error)]
pub enum ScenarioSyntaxError {
    #[error("the line is longer than the limit of {limit} characters")]
    LineTooLong { limit: usize },
    #[error("a test needs a name")]
    UnnamedTest,
    #[error("a comment starts with //, and NC text stands after 'mdi' or between 'program' and 'end'")]
    NcTextOutsideProgram,
    /// `suggestion` is empty, or a clause that names similar keywords.
    #[error("there is no step '{keyword}'{suggestion}")]
    UnknownStep { keyword: String, suggestion: String },

    #[error("'{keyword}' is allowed at the top of the file, or first in a test")]
    SettingAfterStep { keyword: String },
    #[error("'{keyword}' needs a value")]
    MissingValue { keyword: String },
    #[error("there is no file or folder '{name}' beside the scenario")]
    NoSuchFile { name: String },

    #[error("this program lacks its 'end' line")]
    MissingEnd,
    #[error("this program lacks its 'end' line before the step in line {line}")]
    MissingEndBeforeStep { line: usize },
    #[error("this 'end' has no 'program' before it")]
    EndWithoutProgram,

    /// The words after the keyword fit none of the step's forms. `forms` shows those, each in quotes.
    #[error("write {forms}")]
    Usage { forms: &'static str },
    #[error("nothing may follow '{keyword}'")]
    UnexpectedArguments { keyword: String },
    #[error("'{keyword}' needs an expression")]
    MissingExpression { keyword: String },
    #[error("write '{keyword} PATH := VALUE'")]
    NoAssignment { keyword: String },
    #[error("this step does not wait, so it takes no 'within'; to wait, write 'wait EXPR within TIME'")]
    NeedlessTimeout,

    #[error("'{text}' is no number up to {limit}{}", decimal_comma_hint(text))]
    NoNumber { text: String, limit: f64 },
    #[error("a mode command carries up to {limit} characters")]
    ModeParameterTooLong { limit: usize },
    #[error("a jog's speed is in mm/min and above 0")]
    JogSpeedNotPositive,
    #[error("friction is a distance in mm from 0")]
    NegativeFriction,
    #[error("channels count from 1")]
    NoChannelNumber,

    #[error("write 'expect {severity} {id}', which waits")]
    WaitForMessage { severity: String, id: String },
    #[error("write 'expect {} ID' with the message's number", severity.name())]
    MissingMessageId { severity: Severity },
    #[error("this needs no step: an error that no step expects fails the test")]
    ExpectNoError,

    #[error(transparent)]
    Time(#[from] TimeError),
    #[error(transparent)]
    Expression(#[from] ScenarioExpressionError),
}
