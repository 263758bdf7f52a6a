//! `mode_and_state`: selecting modes, starting, holding and ending jobs, and the reset.

use super::{Channel, ErrorState, Wait};
use crate::engine::feeder::{Parameter, Request};
use crate::engine::unit::take;
use crate::motion::Demand;
use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::command::Reply;
use hlisim_hli::types::*;
use hlisim_nc::message::message;

pub type ModeCommand = HLI_PROC_TRANS_TO_MODE_STATE;

/// How many cycles an operator's "continue" stays requested, so that a PLC can pass it on.
const PULSE_CYCLES: u8 = 2;

/// The ending of a job, before the command that asked for it goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    /// The axes brake. Leaving manual mode is no reset.
    Braking { reset: bool },
    /// The PLC has been asked to reset itself.
    AwaitingPlc,
}

pub struct Modes {
    pub mode: u32,
    pub state: u32,
    pub jobs_ended: u32,
    /// What READY has loaded.
    parameter: Parameter,
    /// The operator's command, until it is taken or handed to the PLC.
    operator: Option<ModeCommand>,
    ending: Option<(Ending, ModeCommand)>,
    /// Whether HOLD has been commanded, and has set the request of `feedhold`.
    holding: bool,
    /// Whether that request has changed since the units were read.
    unseen: bool,
    /// Whether a job has started, and its feeder has not been heard from.
    pub unanswered: bool,
    pulse: u8,
}

impl Modes {
    pub fn new() -> Self {
        let (mode, state) = (HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED);
        Self {
            mode,
            state,
            jobs_ended: 0,
            parameter: Parameter::new(),
            operator: None,
            ending: None,
            holding: false,
            unseen: false,
            unanswered: false,
            pulse: 0,
        }
    }

    #[inline]
    pub fn is_running(&self) -> bool {
        matches!(self.state, HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD)
    }

    #[inline]
    pub fn is_ending(&self) -> bool {
        self.ending.is_some()
    }

    #[inline]
    pub fn shown_state(&self) -> u32 {
        match self.ending {
            None | Some((Ending::Braking { reset: false }, _)) => self.state,
            Some(_) => HLI_IMCM_PROCESS_RESETTING,
        }
    }

    #[inline]
    pub fn pending(&self) -> u32 {
        [self.operator.is_some(), self.ending.is_some(), self.pulse > 0, self.unseen, self.unanswered]
            .map(u32::from)
            .iter()
            .sum()
    }

    #[inline]
    pub fn pulse_continue(&mut self, request: &mut bool) {
        self.unseen = false;
        if self.pulse > 0 {
            self.pulse -= 1;
            *request = self.pulse > 0;
        }
    }
}

impl Channel {
    pub fn order_continue(&mut self) {
        self.modes.pulse = PULSE_CYCLES + 1;
    }

    /// The operator's mode command. Mode 0 stands for the current one.
    pub fn order_mode(&mut self, context: &Context<'_>, mut command: ModeCommand) -> Reply {
        if self.modes.operator.is_some() {
            return Reply::Busy;
        }
        command.to_mode = if command.to_mode == 0 { self.modes.mode } else { command.to_mode };
        self.modes.operator = Some(command);
        let hli = context.interface.channel(self.index);
        let redirected =
            hli.head().plc_present_w().get() && hli.channel_mc_control().mode_and_state().enable_w().get();
        if redirected { Reply::Redirected } else { Reply::Done }
    }

    #[inline]
    pub(super) fn run_modes(&mut self, context: &mut Context<'_>) {
        let unit = context.interface.channel(self.index).channel_mc_control().mode_and_state();
        let idle = self.modes.operator.is_none() && !unit.command_semaphor_rw().get();
        if (!idle || self.modes.is_ending()) && self.link.takes_requests() {
            self.take_command(context, unit);
        }
        let (modes, in_force) = (&mut self.modes, self.units.feedhold.value);
        if modes.is_running() && modes.holding == in_force {
            modes.state = if in_force { HLI_IMCM_PROCESS_HOLD } else { HLI_IMCM_PROCESS_ACTIVE };
        }
    }

    fn take_command(&mut self, context: &mut Context<'_>, unit: At<'_, MC_CONTROL_MCM_MODE_STATE_UNIT>) {
        let redirected = self.plc_present && unit.enable_w().get();
        if let Some(request) =
            self.modes.operator.take_if(|_| redirected && !unit.request_semaphor_rw().get())
        {
            unit.request_r().write(&request);
            unit.request_semaphor_rw().set(true);
        }
        if !self.modes.is_ending() {
            let command = if redirected { take(unit, true) } else { self.modes.operator.take() };
            command.into_iter().for_each(|command| self.obey(context, command));
        }
        if let Some((ending, command)) = self.modes.ending {
            self.modes.ending = self.go_on_ending(context, ending).map(|ending| (ending, command));
            if !self.modes.is_ending() {
                self.select(&command);
            }
        }
    }

    fn obey(&mut self, context: &mut Context<'_>, command: ModeCommand) {
        let (ModeCommand { from_mode, from_state, to_mode, to_state, .. }, Modes { mode, state, .. }) =
            (command, &self.modes);
        let refusal = match () {
            () if !(1..=5).contains(&to_mode) || !matches!(to_state, 1..=5 | HLI_IMCM_PROCESS_RESETTING) => {
                Some(message!(MODE_UNKNOWN, "mode {to_mode} with state {to_state} is no valid target"))
            }
            () if from_mode != 0 && from_mode != *mode => {
                Some(message!(FROM_MODE_DIFFERS, "from_mode is {from_mode}, and the mode is {mode}"))
            }
            () if from_state != 0 && from_state != *state => {
                Some(message!(FROM_STATE_DIFFERS, "from_state is {from_state}, and the state is {state}"))
            }
            () => None,
        };
        if let Some(refusal) = refusal {
            return self.raise(context, &refusal);
        }
        let reset =
            to_state == HLI_IMCM_PROCESS_RESETTING || to_mode == HLI_IMCM_STANDBY_MODE || self.error.stopping;
        match self.modes.is_running() {
            true if !reset
                && to_mode == *mode
                && matches!(to_state, HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD) =>
            {
                self.hold(to_state == HLI_IMCM_PROCESS_HOLD);
            }
            false if !reset => self.select(&command),
            _ => {
                self.modes.ending =
                    Some((Ending::Braking { reset: reset || *mode != HLI_IMCM_MANUAL_MODE }, command))
            }
        }
    }

    /// HOLD works through the request of the `feedhold` unit.
    fn hold(&mut self, holding: bool) {
        if std::mem::replace(&mut self.modes.holding, holding) || holding {
            (self.units.feedhold.request, self.modes.unseen) = (holding, true);
        }
    }

    /// Returns what is still to do.
    fn go_on_ending(&mut self, context: &Context<'_>, ending: Ending) -> Option<Ending> {
        let hli = context.interface.channel(self.index);
        let axes = self.axes.iter().map(|axis| context.interface.axis(axis.index));
        let units = axes.map(|axis| (axis.ipo_lc_control().plc_reset(), axis.head().plc_present_w().get()));
        let units = units.chain([(hli.bahn_lc_control().plc_reset(), self.plc_present)]);
        let asked =
            units.clone().filter(|(unit, present)| *present && unit.enable_w().get()).map(|(unit, _)| unit);
        match ending {
            Ending::Braking { .. } if !self.is_still() => return Some(ending),
            Ending::Braking { .. } if self.error.stopping && !self.error.standing => return Some(ending),
            Ending::Braking { reset: false } if !self.error.stopping => {
                self.end_job(context, false);
                return None;
            }
            Ending::Braking { .. } => asked.clone().for_each(|unit| {
                unit.state_w().set(false);
                unit.command_r().set(true);
            }),
            Ending::AwaitingPlc => {}
        }
        if !asked.clone().all(|unit| unit.state_w().get()) {
            return Some(Ending::AwaitingPlc);
        }
        asked.for_each(|unit| unit.state_w().set(false));
        units.for_each(|(unit, _)| unit.command_r().set(false));
        self.end_job(context, true);
        None
    }

    fn end_job(&mut self, context: &Context<'_>, reset: bool) {
        while let Some(entry) = self.planner.pop() {
            self.link.retire(entry);
        }
        self.epoch += 1;
        self.link.ask(Request::Abort { reset });
        self.close_job();
        if reset {
            self.areas.deactivate_all();
            self.controls.iter_mut().for_each(|control| control.unlink());
            self.handshakes.clear(context.interface.channel(self.index));
            self.error = ErrorState::default();
            self.synchronise_axes();
            self.publish_identity(context.interface);
        }
    }

    /// What every end of a job does.
    pub(super) fn close_job(&mut self) {
        self.hold(false);
        self.manual.hands.iter_mut().for_each(|hand| hand.demand = Demand::Rest);
        self.absorb_offsets();
        (self.exclusive, self.shared, self.wait, self.probing, self.decoded) =
            (0, 0, Wait::Nothing, None, true);
        (self.modes.state, self.modes.unanswered) = (HLI_IMCM_PROCESS_SELECTED, false);
    }

    fn synchronise_axes(&mut self) {
        for ((setpoint, axis), control) in
            self.setpoint.iter_mut().zip(&mut self.axes).zip(&mut self.controls)
        {
            (*setpoint, control.relative) = (axis.synchronise(*setpoint), axis.config.manual.relative);
        }
        self.place_at_setpoint();
    }

    /// Goes to the command's target from a channel without a job.
    fn select(&mut self, command: &ModeCommand) {
        let modes = &mut self.modes;
        if modes.state != HLI_IMCM_PROCESS_READY || modes.mode != command.to_mode {
            modes.parameter.clear();
            command.parameter.chars().for_each(|character| modes.parameter.push(character));
        }
        (modes.mode, modes.state) = match (command.to_mode, command.to_state) {
            (HLI_IMCM_STANDBY_MODE, _) | (_, HLI_IMCM_PROCESS_DESELECTED) => {
                (HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED)
            }
            (mode, HLI_IMCM_PROCESS_RESETTING) => (mode, HLI_IMCM_PROCESS_SELECTED),
            (mode, HLI_IMCM_PROCESS_HOLD) => (mode, HLI_IMCM_PROCESS_ACTIVE),
            target => target,
        };
        if self.modes.is_running() {
            self.hold(command.to_state == HLI_IMCM_PROCESS_HOLD);
            self.synchronise_axes();
            (self.epoch, self.decoded, self.modes.unanswered) = (self.epoch + 1, false, true);
            let (mode, parameter, feedback) = (self.modes.mode, self.modes.parameter, self.feedback(None));
            self.link.ask(Request::Start { epoch: self.epoch, mode, parameter, feedback });
        }
    }
}
