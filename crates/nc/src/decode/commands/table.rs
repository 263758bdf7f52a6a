//! The names of the `#` commands.
//!
//! To add a command:
//!
//! 1. Give it a variant of [`HashCommand`] and a row in [`MODELLED`]. Take its name out of
//!    `vocabulary.rs`.
//! 2. If it has arguments, parse them into data in a file of this folder. `manual_limits.rs` is a
//!    short example.
//! 3. The compiler then asks for its arm in `Interpreter::run_command`.

use hlisim_hli::symbols::suggest;

use crate::decode::coordinates::chain::SystemKind;
use crate::decode::text::cursor::Cursor;
use crate::decode::vocabulary::{COMMANDS_REFUSED, COMMANDS_WITHOUT_EFFECT};
use crate::message::{NcResult, refuse};

/// A `#` command, without its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HashCommand {
    ControlArea,
    CoordinateSystem(SystemKind),
    Rotation,
    MachineCoordinates,
    Transformation,
    KinematicId,
    ContourMode,
    ManualLimits,
    Flush,
    Message,
    Error,
    BeginDeclarations,
    EndDeclarations,
    Delete,
    Time,
    MeasuringOptions,
    MeasuringMode,
    Comment,
    If,
    Else,
    EndIf,
    ChannelInit,
    InitMacros,
    /// Accepted with a notice. Its arguments are not read.
    WithoutEffect,
    /// The controller has it, and hlisim ends the program at it.
    Refused,
}

/// The commands that hlisim models. A blank in a name stands for any number of blanks.
const MODELLED: &[(&str, HashCommand)] = &[
    ("CONTROL AREA", HashCommand::ControlArea),
    ("CS", HashCommand::CoordinateSystem(SystemKind::Machining)),
    ("ACS", HashCommand::CoordinateSystem(SystemKind::Fixture)),
    ("ROTATION", HashCommand::Rotation),
    ("MCS", HashCommand::MachineCoordinates),
    ("TRAFO", HashCommand::Transformation),
    ("RTCP", HashCommand::Transformation),
    ("KIN ID", HashCommand::KinematicId),
    ("CONTOUR MODE", HashCommand::ContourMode),
    ("MANUAL LIMITS", HashCommand::ManualLimits),
    ("FLUSH", HashCommand::Flush),
    ("MSG", HashCommand::Message),
    ("VAR", HashCommand::BeginDeclarations),
    ("ENDVAR", HashCommand::EndDeclarations),
    ("DELETE", HashCommand::Delete),
    ("TIME", HashCommand::Time),
    ("MEAS", HashCommand::MeasuringOptions),
    ("MEAS MODE", HashCommand::MeasuringMode),
    ("MEAS DEFAULT", HashCommand::MeasuringOptions),
    ("COMMENT", HashCommand::Comment),
    ("IF", HashCommand::If),
    ("ELSE", HashCommand::Else),
    ("ENDIF", HashCommand::EndIf),
    ("ERROR", HashCommand::Error),
    ("CHANNEL INIT", HashCommand::ChannelInit),
    ("INIT MACRO TAB", HashCommand::InitMacros),
    ("FILENAME", HashCommand::WithoutEffect),
];

impl HashCommand {
    /// Takes the name after a `#`, and returns it with the command that it stands for.
    ///
    /// The longest name that fits is meant: `#MSG SAVE` is no `#MSG`, and `#TRAFO PCS` no `#TRAFO`.
    pub fn parse(cursor: &mut Cursor<'_>) -> NcResult<(&'static str, Self)> {
        let without_effect = COMMANDS_WITHOUT_EFFECT.iter().map(|&name| (name, Self::WithoutEffect));
        let refused = COMMANDS_REFUSED.iter().map(|&name| (name, Self::Refused));
        let known = MODELLED.iter().copied().chain(without_effect).chain(refused);

        let fitting = known.filter(|(name, _)| cursor.sees_words(name));
        let Some((name, command)) = fitting.max_by_key(|(name, _)| name.len()) else {
            let unknown = cursor.name();
            let hint = suggest(unknown, MODELLED.iter().map(|&(name, _)| name));
            refuse!(COMMAND_UNKNOWN, "there is no command #{unknown}{hint}")
        };

        cursor.eat_words(name);
        Ok((name, command))
    }

    /// Whether it may stand between `#CONTROL AREA BEGIN` and `END`.
    pub fn is_allowed_in_area_definition(self) -> bool {
        matches!(self, Self::ControlArea | Self::Comment | Self::If | Self::Else | Self::EndIf)
    }
}
