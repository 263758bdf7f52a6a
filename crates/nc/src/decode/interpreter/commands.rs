//! Runs a `#` command: checks that it may stand here, has its arguments parsed, and applies them.
//!
//! `commands::table` says how to add one.

use super::Interpreter;
use crate::decode::action::{Action, ManualOffsets};
use crate::decode::area::definition::AreaDefinition;
use crate::decode::block::mode_changes::end_contouring;
use crate::decode::block::parser::BlockSyntax;
use crate::decode::commands::arguments::OnOff;
use crate::decode::commands::channel_init::parse_channel_init;
use crate::decode::commands::contour_mode::parse_contour_settings;
use crate::decode::commands::control_area::{AreaVerb, parse_area_header};
use crate::decode::commands::coordinate_systems::{SystemCommand, parse_rotation, parse_system_command};
use crate::decode::commands::feed_axes::parse_feed_axes;
use crate::decode::commands::file_name::parse_file_names;
use crate::decode::commands::harmless_table::pass_over;
use crate::decode::commands::kinematics::parse_kinematic_ids;
use crate::decode::commands::manual_limits::parse_manual_limits;
use crate::decode::commands::measuring::{parse_measuring_mode, parse_measuring_options};
use crate::decode::commands::messages::{check_saved_message, parse_program_message};
use crate::decode::commands::setting_table::Setting;
use crate::decode::commands::syntax::CommandSyntax;
use crate::decode::commands::table::HashCommand;
use crate::decode::commands::tool_preparation::parse_tool_preparation;
use crate::decode::commands::user_error::raise_user_error;
use crate::decode::coordinates::chain::{SystemKind, ToolUnderMcs};
use crate::decode::motion::axis_functions::dwell;
use crate::decode::output::Output;
use crate::decode::reader::program_reader::ProgramReader;
use crate::decode::text::cursor::Cursor;
use crate::decode::variables::declaration::delete_all;
use crate::decode::variables::macros::MacroTable;
use crate::message::{MessageValue, NcResult, id, message, refuse};
use crate::monitor::AreaCommand;

impl Interpreter {
    /// Runs the command after a `#`, which must be the rest of the block.
    pub fn run_command_block(
        &mut self,
        cursor: &mut Cursor<'_>,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        let (name, command) = HashCommand::parse(cursor)?;
        if self.open_area.is_some() && !command.is_allowed_in_area_definition() {
            refuse!(AREA_COMMAND, "#{name} cannot stand inside the definition of an area");
        }

        let is_conditional = matches!(command, HashCommand::If | HashCommand::Else | HashCommand::EndIf);
        if is_conditional && output.origin().block_number.is_some() {
            let explanation = "before #IF, #ELSE or #ENDIF is error 20593 on the controller; leave it out";
            output.caveat("a block number", explanation);
        }

        self.run_command(command, name, cursor, reader, output)?;
        expect_end_of_block(name, cursor)
    }

    /// Takes the arguments of `command`, which the block spells `name`, and carries it out.
    fn run_command(
        &mut self,
        command: HashCommand,
        name: &str,
        cursor: &mut Cursor<'_>,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        let level = reader.calls_mut().current_mut();

        match command {
            HashCommand::ControlArea => self.control_area(cursor, output)?,
            HashCommand::CoordinateSystem(kind) => self.coordinate_system(kind, cursor, output)?,
            HashCommand::Rotation => self.contour_rotation(cursor, output)?,
            HashCommand::MachineCoordinates => self.machine_coordinates(cursor, output)?,
            HashCommand::Transformation => self.transformation(cursor, output)?,
            HashCommand::KinematicId => self.select_kinematics(cursor, output)?,
            HashCommand::ContourMode => self.contour_mode(cursor, output)?,
            HashCommand::MeasuringOptions => self.measuring_options(cursor, output)?,
            HashCommand::MeasuringMode => {
                self.modes.measure_type = parse_measuring_mode(cursor, &mut self.evaluator(output))?;
            }
            HashCommand::ManualLimits => {
                let action = parse_manual_limits(cursor, &mut self.evaluator(output))?;
                output.action(action);
            }

            HashCommand::Time => dwell(self.evaluator(output).word_value(cursor)?, output),
            HashCommand::Flush => self.flush(cursor, output)?,
            HashCommand::ChannelInit => {
                parse_channel_init(cursor, &mut self.evaluator(output))?;
                self.wait_for_machine(ManualOffsets::Absorb, "#CHANNEL INIT", output)?;
            }
            HashCommand::ToolPreparation => {
                let mut block = parse_tool_preparation(cursor, &mut self.evaluator(output))?;
                self.run_block(&mut block, reader, output)?;
            }
            HashCommand::Message(kind) => {
                let message = parse_program_message(kind, cursor, &mut self.evaluator(output))?;
                output.action(Action::Announce(message));
            }
            HashCommand::SavedMessage => check_saved_message(cursor, &mut self.evaluator(output))?,
            HashCommand::Error => raise_user_error(cursor, &mut self.evaluator(output))?,

            HashCommand::BeginDeclarations => reader.set_syntax(BlockSyntax::Declarations),
            HashCommand::EndDeclarations => reader.set_syntax(BlockSyntax::Words),
            HashCommand::Delete => delete_all(cursor, &mut self.evaluator(output))?,
            HashCommand::InitMacros => self.macros = MacroTable::new(&self.config),

            HashCommand::Comment if cursor.eat_words("BEGIN") => begin_comment(cursor, reader)?,
            HashCommand::Comment => refuse!(COMMENT_END_STRAY, "no #COMMENT BEGIN is open here"),
            HashCommand::If => {
                let holds = self.evaluator(output).condition(cursor)?;
                level.open_conditional(holds, &mut self.work)?;
            }
            HashCommand::Else => level.skip_else(&mut self.work)?,
            HashCommand::EndIf => level.close_conditional()?,

            HashCommand::Setting(setting, syntax) => self.change_setting(setting, syntax, cursor, output)?,
            HashCommand::FeedGroup => self.feed_group(cursor, output)?,
            HashCommand::FileName => self.name_files(cursor, output)?,
            HashCommand::Harmless(remark, syntax) => {
                pass_over(remark, syntax, cursor, &mut self.evaluator(output))?;
            }
            HashCommand::Refused => refuse!(NOT_MODELLED, "hlisim does not model #{name}"),
        }
        Ok(())
    }

    /// A command of `setting_table.rs`.
    fn change_setting(
        &mut self,
        setting: Setting,
        syntax: &CommandSyntax,
        cursor: &mut Cursor<'_>,
        output: &mut Output<'_>,
    ) -> NcResult {
        let arguments = syntax.parse(cursor, &mut self.evaluator(output))?;
        expect_end_of_block(syntax.name, cursor)?;

        let scale = self.modes.units(&self.config).path_scale();
        self.settings.apply_command(setting, &arguments, scale, &self.config, output)
    }

    /// `#FGROUP [X, Y]`. Without brackets it selects the channel's own feed axes.
    fn feed_group(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        if cursor.is_done() {
            if !self.config.has_listed_feed_axes {
                output.warn(message!(
                    NO_FEED_AXES,
                    "the channel list marks no feed axis, so the main axes count"
                ));
            }
            self.settings.reset_feed_group();
            return Ok(());
        }

        let axes = parse_feed_axes(cursor, &mut self.evaluator(output))?;
        self.settings.set_feed_axes(axes, &self.config, output);
        Ok(())
    }

    /// `#FILE NAME`.
    fn name_files(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        for (call, name) in parse_file_names(cursor, &mut self.evaluator(output))? {
            self.settings.files_mut().set(call, name);
        }
        Ok(())
    }

    /// `#CONTROL AREA`.
    fn control_area(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        let command = match (AreaVerb::parse(cursor)?, self.open_area.take()) {
            (AreaVerb::Begin, None) => {
                let header = parse_area_header(cursor, &mut self.evaluator(output))?;
                self.open_area = Some(AreaDefinition::begin(header, &self.coordinates));
                return Ok(());
            }
            (AreaVerb::Begin, Some(area)) => return Err(area.still_open_error().into()),

            (AreaVerb::End, Some(area)) => AreaCommand::Define(Box::new(area.finish()?)),
            (AreaVerb::End, None) => {
                output.warn(message!(AREA_NOT_OPEN, "#CONTROL AREA END has no BEGIN and is ignored"));
                return Ok(());
            }

            (AreaVerb::Switch(switch), None) => switch.parse_command(cursor, &mut self.evaluator(output))?,
            (AreaVerb::Switch(switch), Some(_)) => {
                refuse!(
                    AREA_COMMAND,
                    "#CONTROL AREA {} cannot stand inside the definition of an area",
                    switch.name()
                )
            }
        };

        // Areas outlast the program, so a block that is about to be refused must not change them.
        if cursor.is_done() {
            output.action(Action::Area(command));
        }
        Ok(())
    }

    /// Refuses `command` where coordinate systems and kinematics cannot change.
    fn check_frames_may_change(&self, command: &str) -> NcResult {
        if self.coordinates.chain().is_suspended() {
            refuse!(UNDER_MCS, "{command} is not allowed between #MCS ON and #MCS OFF");
        }
        if self.config.two_paths {
            refuse!(NOT_MODELLED, "hlisim does not model {command} with two paths");
        }
        if self.modes.superimposed != 0 {
            refuse!(NOT_MODELLED, "hlisim does not model {command} under G201");
        }
        Ok(())
    }

    /// `#CS` or `#ACS`.
    fn coordinate_system(
        &mut self,
        kind: SystemKind,
        cursor: &mut Cursor<'_>,
        output: &mut Output<'_>,
    ) -> NcResult {
        // A definition changes no frame, so radius compensation allows it (programming manual 13.2.15).
        if !cursor.sees_words("DEF") {
            self.modes.forbid_under_compensation(kind.command())?;
        }
        self.check_frames_may_change(kind.command())?;
        let command = parse_system_command(kind, cursor, &mut self.evaluator(output))?;
        expect_end_of_block(kind.command().trim_start_matches('#'), cursor)?;

        if !matches!(command, SystemCommand::Define { .. }) {
            self.modes.forbid_under_contouring(kind.command(), id::CS_UNDER_CONTOURING)?;
        }

        let chain = self.coordinates.chain_mut();
        if let SystemCommand::Define { id: Some(id), .. }
        | SystemCommand::DefineAndSelect { id: Some(id), .. } = command
            && chain.is_system_active(kind, id)
        {
            refuse!(CS_REDEFINED_WHILE_ACTIVE, "{} {id} is on, so it cannot be defined anew", kind.command());
        }

        let stored = &mut self.stored_systems;
        match command {
            SystemCommand::Define { id, transform } => {
                stored.define(kind, id, transform, output)?;
            }
            SystemCommand::DefineAndSelect { id, transform } => {
                let id = stored.define(kind, id, transform, output)?;
                chain.push_system(kind, id, transform)?;
            }
            SystemCommand::Select { id } => {
                let (id, transform) = stored.get(kind, id)?;
                chain.push_system(kind, id, transform)?;
            }
            SystemCommand::DeselectInnermost => match chain.pop_system(kind) {
                Some(id) => stored.deselect(kind, id),
                None => output.warn(message!(CS_NOT_ON, "{} OFF has no effect", kind.command())),
            },
            SystemCommand::DeselectAll => {
                while let Some(id) = chain.pop_system(kind) {
                    stored.deselect(kind, id);
                }
            }
        }
        self.coordinates.update(&self.modes, output)
    }

    /// `#ROTATION`. A new rotation replaces the old one.
    fn contour_rotation(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        if self.config.two_paths {
            refuse!(NOT_MODELLED, "hlisim does not model #ROTATION with two paths");
        }

        let mut transform = None;
        if OnOff::parse(cursor)? == OnOff::On {
            let plane = self.modes.plane.axes();
            let rotation = self.modes.rotation;
            self.modes.rotation = parse_rotation(rotation, plane, cursor, &mut self.evaluator(output))?;
            transform = Some(self.modes.rotation.transform(plane));
        }

        self.coordinates.chain_mut().set_rotation(transform);
        self.coordinates.update(&self.modes, output)
    }

    /// `#MCS`.
    fn machine_coordinates(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        self.modes.forbid_under_compensation("#MCS")?;
        let switch = OnOff::parse(cursor)?;
        let tool =
            if cursor.eat_words("EX TOOL") { ToolUnderMcs::Excluded } else { ToolUnderMcs::AwaitsSelection };

        let chain = self.coordinates.chain_mut();
        match switch {
            OnOff::On if chain.is_suspended() => {
                output.warn(message!(MCS_ALREADY_ON, "#MCS ON has no effect"));
            }
            OnOff::On => chain.suspend(tool),
            OnOff::Off if chain.is_suspended() => chain.end_suspension(),
            OnOff::Off => output.warn(message!(MCS_NOT_ON, "#MCS OFF has no effect")),
        }
        self.coordinates.update(&self.modes, output)
    }

    /// `#KIN ID [a, b]`. Without brackets it selects the channel's defaults.
    fn select_kinematics(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        if self.coordinates.kinematics().is_active() {
            refuse!(KINEMATIC_WHILE_ACTIVE, "#KIN ID is not allowed under #TRAFO ON");
        }

        let ids = if cursor.eat(b'[') {
            parse_kinematic_ids(cursor, &mut self.evaluator(output))?
        } else {
            self.config.transformation.default_ids
        };
        expect_end_of_block("KIN ID", cursor)?;

        self.coordinates.kinematics_mut().select(ids);
        Ok(())
    }

    /// `#TRAFO ON`, `#TRAFO OFF`, or `#TRAFO [a, b]`, which selects kinematics and switches them on.
    fn transformation(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        self.modes.forbid_under_compensation("#TRAFO")?;
        self.check_frames_may_change("#TRAFO")?;
        self.modes.forbid_under_contouring("#TRAFO", id::TRAFO_UNDER_CONTOURING)?;

        let switch = if cursor.eat(b'[') {
            let ids = parse_kinematic_ids(cursor, &mut self.evaluator(output))?;
            expect_end_of_block("TRAFO", cursor)?;

            let kinematics = self.coordinates.kinematics_mut();
            kinematics.switch_off();
            kinematics.select(ids);
            if kinematics.is_any_selected() { OnOff::On } else { OnOff::Off }
        } else {
            OnOff::parse(cursor)?
        };
        expect_end_of_block("TRAFO", cursor)?;

        let kinematics = self.coordinates.kinematics_mut();
        match switch {
            OnOff::On if kinematics.is_any_selected() => kinematics.switch_on(),
            // The controller takes this without a message (programming manual, on `#KIN ID`).
            OnOff::On => {
                output.notice("#TRAFO ON", "has no effect with kinematic 0; select one with #KIN ID");
            }
            OnOff::Off => kinematics.switch_off(),
        }

        // The switch outlasts the program. Left on after an error, it would fail every later start.
        let updated = self.coordinates.update(&self.modes, output);
        if updated.is_err() {
            self.coordinates.kinematics_mut().switch_off();
        }
        updated
    }

    /// `#CONTOUR MODE`, whose `ON` and `OFF` act as G261 and G260.
    fn contour_mode(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        match OnOff::parse_optional(cursor) {
            Some(OnOff::On) => self.modes.contouring = true,
            Some(OnOff::Off) => end_contouring(&mut self.modes, output),
            None => {}
        }

        if cursor.peek() == b'[' {
            let settings = self.modes.contour;
            self.modes.contour = parse_contour_settings(settings, cursor, &mut self.evaluator(output))?;
        }
        Ok(())
    }

    /// `#MEAS` or `#MEAS DEFAULT`.
    fn measuring_options(&mut self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        let options = parse_measuring_options(cursor, &mut self.evaluator(output))?;

        self.modes.measure_type = options.measuring_type.unwrap_or(self.modes.measure_type);
        self.modes.measure_error = options.is_missing_signal_an_error.or(self.modes.measure_error);
        Ok(())
    }

    /// `#FLUSH` stops the axes, `#FLUSH CONTINUE` only keeps the corner, and `#FLUSH WAIT` also
    /// stops the decoder.
    fn flush(&self, cursor: &mut Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        self.settings.hsc().check_flush()?;

        if cursor.eat_words("WAIT") {
            self.wait_for_machine(ManualOffsets::Keep, "#FLUSH WAIT", output)?;
        } else if cursor.eat_words("CONTINUE") {
            // This one is allowed under radius compensation (programming manual, 13.2.15).
            output.action(Action::KeepCorner);
        } else {
            self.modes.forbid_under_compensation("#FLUSH")?;
            output.action(Action::ComeToRest);
        }
        Ok(())
    }
}

/// `#COMMENT BEGIN`.
fn begin_comment(cursor: &mut Cursor<'_>, reader: &mut ProgramReader) -> NcResult {
    if !cursor.is_done() {
        refuse!(
            WORDS_AFTER_COMMENT_BEGIN,
            "#COMMENT BEGIN must end its block, and {} follows",
            cursor.found()
        );
    }

    reader.begin_comment();
    Ok(())
}

/// Refuses anything that follows the arguments of the command `name`. A command whose effect outlasts
/// the program checks this first, so that a faulty block leaves nothing behind.
fn expect_end_of_block(name: &str, cursor: &mut Cursor<'_>) -> NcResult {
    if !cursor.is_done() {
        refuse!(
            WORDS_AFTER_COMMAND,
            [MessageValue::name(cursor.rest()), MessageValue::name(format_args!("#{name}"))],
            "#{name} must end its block, and {} follows",
            cursor.found()
        );
    }
    Ok(())
}
