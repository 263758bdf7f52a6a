//! A channel's operating mode and state, and the unit `mode_and_state` that changes them.
//!
//! This part only decides what a command means. `jobs.rs` starts and ends the jobs accordingly.

use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::segment::command::CURRENT_MODE;
use hlisim_hli::types::MC_CONTROL_MCM_MODE_STATE_UNIT;
use hlisim_nc::message::Message;

use super::mode_command::{ModeCommand, refusal};
use crate::control_unit::take_command;
use crate::feeder::{AbortKind, JobParameter};

/// A channel's unit `mode_and_state` in the segment.
type ModeUnit<'a> = At<'a, MC_CONTROL_MCM_MODE_STATE_UNIT>;

/// What a channel has to do for a valid mode command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeTransition {
    /// Hold the running job.
    Hold,
    /// Let the running job go on.
    Resume,
    /// No job runs, so go straight to the target.
    Select,
    /// End the job or the error state first, and then go to the target.
    Abort(AbortKind),
}

/// How far an abort has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AbortPhase {
    /// The axes brake.
    Braking(AbortKind),
    /// The PLC has been asked to reset itself.
    AwaitingPlc,
}

/// An abort under way, and the command that goes on after it.
struct PendingAbort {
    phase: AbortPhase,
    command: ModeCommand,
}

/// The state machine of `mode_and_state`.
pub struct ChannelModes {
    /// The operating mode, as an `HLI_IMCM_*_MODE`.
    mode: u32,
    /// The state within that mode, as an `HLI_IMCM_PROCESS_*`.
    state: u32,
    /// The parameter of the selected or running job.
    parameter: JobParameter,
    /// The operator's command, until it is taken or handed to the PLC.
    operator_command: Option<ModeCommand>,
    abort: Option<PendingAbort>,
    /// Whether the state ERROR has come during a job, which is then left unfinished.
    has_failed_job: bool,
    /// How many jobs have run to their end. It wraps.
    jobs_ended: u32,
}

impl ChannelModes {
    /// A channel in standby.
    pub fn new() -> Self {
        Self {
            mode: HLI_IMCM_STANDBY_MODE,
            state: HLI_IMCM_PROCESS_SELECTED,
            parameter: JobParameter::new(),
            operator_command: None,
            abort: None,
            has_failed_job: false,
            jobs_ended: 0,
        }
    }

    /// The `HLI_IMCM_*_MODE`.
    #[inline]
    pub fn mode(&self) -> u32 {
        self.mode
    }

    /// The `HLI_IMCM_PROCESS_*` state that the PLC sees.
    #[inline]
    pub fn shown_state(&self) -> u32 {
        match self.abort_phase() {
            None | Some(AbortPhase::Braking(AbortKind::LeaveManualMode)) => self.state,
            Some(_) => HLI_IMCM_PROCESS_RESETTING,
        }
    }

    /// The program's name or the NC text of the selected or running job.
    pub fn parameter(&self) -> &JobParameter {
        &self.parameter
    }

    /// Whether a job runs or is held.
    #[inline]
    pub fn is_running(&self) -> bool {
        matches!(self.state, HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD)
    }

    /// Whether a job has been started, and has neither ended nor been aborted.
    #[inline]
    pub fn has_unfinished_job(&self) -> bool {
        self.is_running() || self.has_failed_job
    }

    /// How far the abort has come, while one is under way.
    #[inline]
    pub fn abort_phase(&self) -> Option<AbortPhase> {
        self.abort.as_ref().map(|abort| abort.phase)
    }

    /// Whether a command waits for the job to end.
    #[inline]
    pub fn is_aborting(&self) -> bool {
        self.abort.is_some()
    }

    /// How many jobs have run to their end.
    #[inline]
    pub fn jobs_ended(&self) -> u32 {
        self.jobs_ended
    }

    /// How many commands have been given and not yet carried out.
    #[inline]
    pub fn pending_commands(&self) -> u32 {
        u32::from(self.operator_command.is_some()) + u32::from(self.is_aborting())
    }

    /// Keeps the operator's command for the next cycle. Returns `false`, and drops it, while the
    /// last one still waits.
    pub fn queue_operator_command(&mut self, mut command: ModeCommand) -> bool {
        if self.operator_command.is_some() {
            return false;
        }

        if command.to_mode == CURRENT_MODE {
            command.to_mode = self.mode;
        }
        self.operator_command = Some(command);
        true
    }

    /// Whether a command waits or is under way. In most cycles none is.
    #[inline]
    pub fn has_work(&self, unit: ModeUnit<'_>) -> bool {
        self.operator_command.is_some() || unit.command_semaphor_rw().get() || self.is_aborting()
    }

    /// The command to obey now. During an abort there is none.
    ///
    /// While the PLC has taken the unit over, only its commands count. The operator's then goes to
    /// `request_r`, for the PLC to pass on or not.
    pub fn next_command(&mut self, unit: ModeUnit<'_>, plc_present: bool) -> Option<ModeCommand> {
        let is_redirected = plc_present && unit.enable_w().get();
        if is_redirected
            && !unit.request_semaphor_rw().get()
            && let Some(request) = self.operator_command.take()
        {
            unit.request_r().write(&request);
            unit.request_semaphor_rw().set(true);
        }

        if self.is_aborting() {
            None
        } else if is_redirected {
            take_command(unit)
        } else {
            self.operator_command.take()
        }
    }

    /// The warning with which `command` is dropped, if it is not valid now.
    pub fn refusal(&self, command: &ModeCommand) -> Option<Message> {
        refusal(command, self.mode, self.state)
    }

    /// What a valid command means now. After an error that stops the channel, any command resets it.
    pub fn transition(&self, command: &ModeCommand, is_stopped_by_error: bool) -> ModeTransition {
        let asks_for_reset =
            command.to_state == HLI_IMCM_PROCESS_RESETTING || command.to_mode == HLI_IMCM_STANDBY_MODE;
        if asks_for_reset || is_stopped_by_error {
            return ModeTransition::Abort(AbortKind::Reset);
        }
        if !self.is_running() {
            return ModeTransition::Select;
        }

        match command.to_state {
            HLI_IMCM_PROCESS_HOLD if command.to_mode == self.mode => ModeTransition::Hold,
            HLI_IMCM_PROCESS_ACTIVE if command.to_mode == self.mode => ModeTransition::Resume,
            _ if self.mode == HLI_IMCM_MANUAL_MODE => ModeTransition::Abort(AbortKind::LeaveManualMode),
            _ => ModeTransition::Abort(AbortKind::Reset),
        }
    }

    /// Keeps `command` until the job has ended.
    pub fn begin_abort(&mut self, kind: AbortKind, command: &ModeCommand) {
        self.abort = Some(PendingAbort { phase: AbortPhase::Braking(kind), command: *command });
    }

    /// Notes that the axes rest, and the PLC has been asked to reset itself.
    pub fn await_plc(&mut self) {
        if let Some(abort) = &mut self.abort {
            abort.phase = AbortPhase::AwaitingPlc;
        }
    }

    /// Ends the abort, and returns the command that has waited for it.
    pub fn finish_abort(&mut self) -> Option<ModeCommand> {
        self.abort.take().map(|abort| abort.command)
    }

    /// Goes to the command's target from a channel without a job. If the channel then
    /// [`is_running`](Self::is_running), the caller has to start the job.
    pub fn select(&mut self, command: &ModeCommand) {
        // What READY has loaded is what the next command in that mode starts.
        let is_loaded = self.state == HLI_IMCM_PROCESS_READY && self.mode == command.to_mode;
        if !is_loaded {
            self.parameter.clear();
            for character in command.parameter.chars() {
                self.parameter.push(character);
            }
        }

        if command.to_mode == HLI_IMCM_STANDBY_MODE || command.to_state == HLI_IMCM_PROCESS_DESELECTED {
            self.mode = HLI_IMCM_STANDBY_MODE;
            self.state = HLI_IMCM_PROCESS_SELECTED;
            return;
        }

        self.mode = command.to_mode;
        self.state = match command.to_state {
            HLI_IMCM_PROCESS_RESETTING => HLI_IMCM_PROCESS_SELECTED,
            // The state becomes HOLD only once the feedhold is in force.
            HLI_IMCM_PROCESS_HOLD => HLI_IMCM_PROCESS_ACTIVE,
            state => state,
        };
    }

    /// Shows a running job as HOLD or as ACTIVE.
    #[inline]
    pub fn set_held(&mut self, is_held: bool) {
        if self.is_running() {
            self.state = if is_held { HLI_IMCM_PROCESS_HOLD } else { HLI_IMCM_PROCESS_ACTIVE };
        }
    }

    /// Counts a job that has run to its end.
    pub fn count_ended_job(&mut self) {
        self.jobs_ended = self.jobs_ended.wrapping_add(1);
    }

    /// Returns to SELECTED after a job, however it has ended. The mode stays.
    pub fn close_job(&mut self) {
        self.has_failed_job = false;
        self.state = HLI_IMCM_PROCESS_SELECTED;
    }

    /// Goes to ERROR, in which the channel rests after an error, until a reset.
    pub fn enter_error_state(&mut self) {
        self.has_failed_job |= self.is_running();
        self.state = HLI_IMCM_PROCESS_ERROR;
    }
}

#[cfg(test)]
mod tests {
    use hlisim_hli::types::STRING;
    use zerocopy::FromZeros;

    use super::*;

    const AUTOMATIC: u32 = HLI_IMCM_AUTOMATIC_MODE;
    const MANUAL: u32 = HLI_IMCM_MANUAL_MODE;
    const ACTIVE: u32 = HLI_IMCM_PROCESS_ACTIVE;

    fn command(to_mode: u32, to_state: u32, parameter: &str) -> ModeCommand {
        ModeCommand { to_mode, to_state, parameter: STRING::new(parameter), ..FromZeros::new_zeroed() }
    }

    fn running_in(mode: u32) -> ChannelModes {
        let mut modes = ChannelModes::new();
        modes.select(&command(mode, ACTIVE, ""));
        modes
    }

    /// The rules are those of "Modes and states" in `docs/machine-behaviour.md`.
    #[test]
    fn a_command_holds_resumes_or_aborts_a_running_job() {
        let reset = ModeTransition::Abort(AbortKind::Reset);
        let table = [
            (AUTOMATIC, command(AUTOMATIC, HLI_IMCM_PROCESS_HOLD, ""), ModeTransition::Hold),
            (AUTOMATIC, command(AUTOMATIC, ACTIVE, ""), ModeTransition::Resume),
            (AUTOMATIC, command(MANUAL, ACTIVE, ""), reset),
            (MANUAL, command(AUTOMATIC, ACTIVE, ""), ModeTransition::Abort(AbortKind::LeaveManualMode)),
            (MANUAL, command(MANUAL, HLI_IMCM_PROCESS_RESETTING, ""), reset),
        ];
        for (mode, command, expected) in table {
            assert_eq!(running_in(mode).transition(&command, false), expected);
            assert_eq!(running_in(mode).transition(&command, true), reset);
        }
    }

    #[test]
    fn a_start_keeps_the_program_that_ready_has_loaded() {
        let mut modes = ChannelModes::new();
        modes.select(&command(AUTOMATIC, HLI_IMCM_PROCESS_READY, "loaded.nc"));
        modes.select(&command(AUTOMATIC, ACTIVE, "other.nc"));

        assert!(modes.is_running());
        assert_eq!(modes.parameter().as_str(), "loaded.nc");
    }
}
