//! The names of the `#` commands.
//!
//! To add a command:
//!
//! 1. Give it a variant of [`HashCommand`] and a row in [`MODELLED`]. Take its name out of
//!    `vocabulary.rs`.
//! 2. If it has arguments, parse them into data in a file of this folder. `manual_limits.rs` is a
//!    short example.
//! 3. The compiler then asks for its arm in `Interpreter::run_command`.
//!
//! A command that only changes a program's settings is a row of `setting_table.rs` instead, and one
//! without effect a row of `harmless_table.rs`.

use hlisim_hli::symbols::suggest;

use super::harmless_table::HARMLESS_COMMANDS;
use super::messages::MessageKind;
use super::setting_table::{SETTING_COMMANDS, Setting};
use super::syntax::CommandSyntax;
use crate::decode::coordinates::chain::SystemKind;
use crate::decode::remark::Remark;
use crate::decode::text::cursor::Cursor;
use crate::decode::vocabulary::COMMANDS_REFUSED;
use crate::message::{MessageValue, NcResult, refuse};

/// A `#` command, without its arguments.
#[derive(Clone, Copy, Debug)]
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
    Message(MessageKind),
    SavedMessage,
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
    FileName,
    FeedGroup,
    ToolPreparation,
    Setting(Setting, &'static CommandSyntax),
    /// Checked for its syntax, and passed over with the remark.
    Harmless(Remark, &'static CommandSyntax),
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
    ("MSG", HashCommand::Message(MessageKind::Text)),
    ("MSG INFO", HashCommand::Message(MessageKind::Info)),
    ("MSG SAVE", HashCommand::SavedMessage),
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
    ("FILE NAME", HashCommand::FileName),
    ("FGROUP", HashCommand::FeedGroup),
    ("TOOL PREP", HashCommand::ToolPreparation),
    // Older spellings (programming manual, 24.1.10)
    ("SET DEC LR SOLL", HashCommand::ChannelInit),
    ("INIT MAKRO TAB", HashCommand::InitMacros),
];

impl HashCommand {
    /// Takes the name after a `#`, and returns it with the command that it stands for.
    ///
    /// The longest name that fits is meant: `#MSG SAVE` is no `#MSG`, and `#TRAFO PCS` no `#TRAFO`.
    pub fn parse(cursor: &mut Cursor<'_>) -> NcResult<(&'static str, Self)> {
        let fitting = Self::all().filter(|(name, _)| cursor.sees_words(name));
        let Some((name, command)) = fitting.max_by_key(|(name, _)| name.len()) else {
            let unknown = cursor.name();
            let hint = suggest(unknown, Self::all().map(|(name, _)| name));

            // The value is a state of the controller's parser, which the manuals do not number.
            refuse!(COMMAND_UNKNOWN, [MessageValue::Count(0)], "there is no command #{unknown}{hint}")
        };

        cursor.eat_words(name);
        Ok((name, command))
    }

    /// Every command that the controller has, with its name.
    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let settings =
            SETTING_COMMANDS.iter().map(|(setting, syntax)| (syntax.name, Self::Setting(*setting, syntax)));
        let harmless =
            HARMLESS_COMMANDS.iter().map(|(remark, syntax)| (syntax.name, Self::Harmless(*remark, syntax)));
        let refused = COMMANDS_REFUSED.iter().map(|&name| (name, Self::Refused));

        MODELLED.iter().copied().chain(settings).chain(harmless).chain(refused)
    }

    /// Whether it may stand between `#CONTROL AREA BEGIN` and `END`.
    pub fn is_allowed_in_area_definition(self) -> bool {
        matches!(self, Self::ControlArea | Self::Comment | Self::If | Self::Else | Self::EndIf)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_leads_to_its_own_command() {
        for (name, _) in HashCommand::all() {
            let (found, _) = HashCommand::parse(&mut Cursor::new(name)).unwrap();

            assert_eq!(found, name);
            assert_eq!(HashCommand::all().filter(|&(other, _)| other == name).count(), 1, "{name}");
        }
    }
}
