//! The steps that give a channel mode commands, as an operator does, and that wait for its job to end.

use std::path::{self, Path};

use hlisim_hli::constants::{
    HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_MANUAL_MODE, HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_ACTIVE,
    HLI_IMCM_PROCESS_HOLD, HLI_IMCM_PROCESS_RESETTING,
};
use hlisim_hli::segment::command::{CURRENT_MODE, Command, InlineProgram, Reply};

use super::context::StepContext;
use super::error::{StepError, StepResult};
use crate::scenario::step::ProgramLocation;
use crate::scenario::target::TestTarget;

/// How many cycles a PLC gets to pass on a mode command that was redirected to it. The step does not
/// fail after that, because a PLC may hold the command back on purpose.
const FORWARDING_CYCLES: u64 = 100;

/// Starts jobs, and remembers which one `wait end` waits for.
pub struct JobControl {
    /// For each channel, how many jobs had ended when a step last started one. Until that count changes
    /// the job has not ended, even if the channel is idle because the job has yet to begin.
    jobs_ended_at_start: Vec<Option<u32>>,
}

impl JobControl {
    /// For a machine on which no step has started a job yet.
    pub fn new(channel_count: usize) -> Self {
        Self { jobs_ended_at_start: vec![None; channel_count] }
    }

    /// `start FILE` and `program` .. `end`.
    pub fn start_program(
        &mut self,
        context: &mut StepContext<'_, '_, impl TestTarget>,
        name: &str,
        program: &ProgramLocation,
    ) -> StepResult {
        match program {
            ProgramLocation::SearchPaths => {}
            ProgramLocation::File { path } => load_program(context, name, path, None)?,
            ProgramLocation::Inline { scenario, first_line, text } => {
                let inline = InlineProgram { first_line: *first_line, text };
                load_program(context, name, scenario, Some(inline))?;
            }
        }
        self.start_job(context, HLI_IMCM_AUTOMATIC_MODE, name)
    }

    /// `mdi BLOCK`.
    pub fn start_block(
        &mut self,
        context: &mut StepContext<'_, '_, impl TestTarget>,
        block: &str,
    ) -> StepResult {
        self.start_job(context, HLI_IMCM_MDI_MODE, block)
    }

    fn start_job(
        &mut self,
        context: &mut StepContext<'_, '_, impl TestTarget>,
        mode: u32,
        parameter: &str,
    ) -> StepResult {
        // While a job runs in this mode, the same command would only resume it.
        context.wait("for the running job to end", |context| {
            let channel = context.channel();
            Ok(!channel.is_running() || channel.mode() != mode)
        })?;

        self.jobs_ended_at_start[context.channel_index()] = Some(context.channel().jobs_ended());
        command_mode(context, mode, HLI_IMCM_PROCESS_ACTIVE, parameter)
    }

    /// `reset`. It leaves no job to wait for.
    pub fn reset(&mut self, context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
        self.jobs_ended_at_start[context.channel_index()] = None;
        command_mode(context, CURRENT_MODE, HLI_IMCM_PROCESS_RESETTING, "")
    }

    /// `wait end`. It waits for the job that a step has started, or else for one that is running, such as
    /// one that the PLC has started. With neither, it only waits for the axes to be in position.
    pub fn wait_for_end(&mut self, context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
        let mut jobs_ended_before = self.jobs_ended_at_start[context.channel_index()].take();
        if jobs_ended_before.is_none() && context.channel().is_running() {
            jobs_ended_before = Some(context.channel().jobs_ended());
        }

        context.wait("for the program to end", |context| {
            let channel = context.channel();
            if channel.is_in_error() {
                return Err(StepError::ProgramFailed);
            }

            let has_ended = jobs_ended_before.is_none_or(|count| channel.jobs_ended() != count);
            Ok(has_ended && !channel.is_running() && channel.is_in_position())
        })
    }
}

/// `manual`.
pub fn enter_manual_mode(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    command_mode(context, HLI_IMCM_MANUAL_MODE, HLI_IMCM_PROCESS_ACTIVE, "")
}

/// `hold`.
pub fn hold(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    change_job_state(context, HLI_IMCM_PROCESS_HOLD)
}

/// `resume`.
pub fn resume(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    change_job_state(context, HLI_IMCM_PROCESS_ACTIVE)
}

/// `continue`.
pub fn continue_motion(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    context.send(Command::Continue { channel: context.channel_index() })?;
    wait_until_taken(context)
}

/// Fails if no job is running, since the test has then not got to where its author thinks it is.
fn change_job_state(context: &mut StepContext<'_, '_, impl TestTarget>, state: u32) -> StepResult {
    if !context.channel().is_running() {
        return Err(StepError::NoJob { channel_state: context.channel().describe() });
    }
    command_mode(context, CURRENT_MODE, state, "")
}

/// Makes `name` stand for the program in the file `path`, or for a part of that file.
fn load_program<T: TestTarget>(
    context: &mut StepContext<'_, '_, T>,
    name: &str,
    path: &Path,
    inline: Option<InlineProgram<'_>>,
) -> StepResult {
    // An engine in another process would take a relative path from its own working directory.
    let path =
        if T::IS_REMOTE { path::absolute(path).map_err(StepError::ProgramPath)? } else { path.to_owned() };

    context.send(Command::Load { name, path: &path.to_string_lossy(), inline })?;
    Ok(())
}

/// Commands an `HLI_IMCM_*_MODE` and an `HLI_IMCM_PROCESS_*` state, and waits until the channel has
/// taken the command, by way of the PLC if that has taken `mode_and_state` over.
fn command_mode(
    context: &mut StepContext<'_, '_, impl TestTarget>,
    mode: u32,
    state: u32,
    parameter: &str,
) -> StepResult {
    let reply = context.send(Command::Mode { channel: context.channel_index(), mode, state, parameter })?;
    wait_until_taken(context)?;

    if reply == Reply::Redirected && context.may_wait() {
        let last_cycle = context.cycle() + FORWARDING_CYCLES;
        context.wait("for the PLC to pass the command on", |context| {
            Ok(!context.channel().is_mode_handshake_open() || context.cycle() >= last_cycle)
        })?;
        wait_until_taken(context)?;
    }
    Ok(())
}

fn wait_until_taken(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    if !context.may_wait() {
        return Ok(());
    }
    context
        .wait("for the channel to take the command", |context| Ok(!context.channel().has_pending_command()))
}
