//! Running steps. `hlisim test` and `hlisim do` share this.

use std::mem::offset_of;
use std::ops::Range;

use super::Line;
use super::bind::Bound;
use super::expression::Node;
use super::history::History;
use super::messages::Messages;
use super::parse::{Action, Load, Step, Time};
use super::target::Target;
use hlisim_hli::client::Receipt;
use hlisim_hli::constants::*;
use hlisim_hli::segment::command::{AxisCommand, Command, InlineProgram, JogDirection, Reply, push_write};
use hlisim_hli::symbols::{Image, Place, constant_names};
use hlisim_hli::types::own::HLISIM_CHANNEL;
use hlisim_hli::types::*;
use hlisim_nc::message::{Severity, id};

/// How many cycles a PLC gets to pass on a mode command that was redirected to it.
const FORWARDING_CYCLES: u64 = 100;

/// Why a run ended early, with all that is needed to understand it.
#[derive(Clone, Debug)]
pub struct Failure {
    pub line: Line,
    pub cycle: u64,
    pub reason: String,
    /// Whether the scenario or its set-up is at fault, and not the machine or the PLC.
    pub invalid: bool,
    pub values: Vec<(String, String)>,
    pub messages: Vec<String>,
    pub changes: Vec<String>,
}

/// A [`Failure`] in the making.
struct Stop {
    reason: String,
    invalid: bool,
    /// The step that failed, if it is not the current one.
    step: Option<usize>,
}

type Outcome<T = ()> = Result<T, Stop>;

fn failed(reason: impl ToString) -> Stop {
    Stop { reason: reason.to_string(), invalid: false, step: None }
}

fn invalid(reason: impl ToString) -> Stop {
    Stop { invalid: true, ..failed(reason) }
}

/// A member that the runner itself reads: in the channel's status or not, offset and size.
#[derive(Clone, Copy)]
struct Member(bool, usize, usize);

const PENDING: Member = Member(true, offset_of!(HLISIM_CHANNEL, commands_pending), 4);
const JOBS_ENDED: Member = Member(true, offset_of!(HLISIM_CHANNEL, jobs_ended), 4);
const MOVING: Member = Member(true, offset_of!(HLISIM_CHANNEL, moving), 1);
const IN_ERROR: Member = Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, head.error_r), 1);
const ERROR_DETECTED: Member = Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, head.error_detected_r), 1);
const IN_POSITION: Member =
    Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.axes_in_position_r), 1);
const STOP_CONDITIONS: Member =
    Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.stop_conditions_r), 4);
const MODE: Member =
    Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, channel_mc_control.mode_and_state.state_r.mode), 4);
const STATE: Member =
    Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, channel_mc_control.mode_and_state.state_r.state), 4);
/// The request's and the command's semaphore together.
const SEMAPHORES: Member =
    Member(false, offset_of!(HIGH_LEVEL_INTERFACE_CH, channel_mc_control.mode_and_state), 2);
const MEMBERS: [Member; 10] = [
    PENDING,
    JOBS_ENDED,
    MOVING,
    IN_ERROR,
    ERROR_DETECTED,
    IN_POSITION,
    STOP_CONDITIONS,
    MODE,
    STATE,
    SEMAPHORES,
];

/// An axis's `hb_display_r.state`.
fn manual_state(axis: usize) -> Member {
    let coordinates = offset_of!(HIGH_LEVEL_INTERFACE_CH, bahn_state.coord_r)
        + axis * size_of::<HLI_BAHN_COORD_DISP_DATA>();
    Member(false, coordinates + offset_of!(HLI_BAHN_COORD_DISP_DATA, hb_display_r.state), 2)
}

pub struct Runner<'a, T> {
    pub target: T,
    steps: &'a [Step<Bound>],
    current: usize,
    channel: usize,
    cycle_time_us: u64,
    /// The `always` steps passed so far.
    always: Vec<(usize, &'a Node)>,
    messages: Messages,
    history: History,
    /// For each channel, how many jobs had ended when a step last started one.
    started_at: Vec<Option<u64>>,
    /// The cycle of the last `set`.
    written_at: Option<u64>,
}

impl<'a, T: Target> Runner<'a, T> {
    pub fn new(mut target: T, steps: &'a [Step<Bound>]) -> Result<Self, hlisim_hli::Error> {
        let layout = target.interface().layout;
        if target.is_remote() {
            target.follow(&followed_ranges(&target, steps))?;
        }
        let mut runner = Self {
            steps,
            current: 0,
            channel: 0,
            cycle_time_us: target.interface().header().cycle_time_us().get().max(1).into(),
            always: Vec::new(),
            messages: Messages::default(),
            history: History::new(&layout, target.image()),
            started_at: vec![None; layout.shape.channels],
            written_at: None,
            target,
        };
        runner.messages.collect(runner.target.interface(), runner.target.cycle());
        if runner.target.is_remote() {
            let in_error: Vec<bool> =
                (0..layout.shape.channels).map(|channel| runner.of(channel, ERROR_DETECTED) != 0).collect();
            runner.messages.set_aside(|channel| in_error.get(channel) == Some(&true));
        }
        Ok(runner)
    }

    /// Runs all steps. `after` hears of each one that passed.
    pub fn run(&mut self, mut after: impl FnMut(&Line, &T)) -> Result<(), Box<Failure>> {
        for (index, step) in self.steps.iter().enumerate() {
            self.current = index;
            self.step(step).and_then(|()| self.check_errors(index + 1)).map_err(|stop| self.failure(stop))?;
            after(&step.line, &self.target);
        }
        Ok(())
    }

    fn failure(&self, stop: Stop) -> Box<Failure> {
        let (step, image) = (&self.steps[stop.step.unwrap_or(self.current)], self.target.image());
        let mut values: Vec<(String, String)> = Vec::new();
        for (name, node) in nodes_of(&step.action).into_iter().flat_map(Node::places) {
            if values.iter().all(|(known, _)| known != name) {
                values.push((
                    name.to_owned(),
                    node.evaluate(image).map_or_else(|error| error, |value| value.to_string()),
                ));
            }
        }
        let (messages, changes) =
            (self.messages.recent.iter().map(ToString::to_string).collect(), self.history.lines());
        Box::new(Failure {
            line: step.line.clone(),
            cycle: self.target.cycle(),
            reason: stop.reason,
            invalid: stop.invalid,
            values,
            messages,
            changes,
        })
    }

    #[inline]
    fn of(&self, channel: usize, member: Member) -> u64 {
        self.target.image().number(member.range(&self.target, channel).start, member.2)
    }

    #[inline]
    fn read(&self, member: Member) -> u64 {
        self.of(self.channel, member)
    }

    fn is_running(&self) -> bool {
        matches!(self.read(STATE) as u32, HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD)
    }

    fn cycles(&self, time: Time) -> u64 {
        match time {
            Time::Cycles(count) => count,
            Time::Span(span) => (span.as_micros() as u64).div_ceil(self.cycle_time_us),
        }
    }

    /// One cycle, with everything that is checked in each.
    #[inline]
    fn advance(&mut self) -> Outcome {
        self.target.advance().map_err(invalid)?;
        self.history.observe(self.target.image(), self.target.cycle());
        if self.messages.collect(self.target.interface(), self.target.cycle()) {
            self.check_errors(self.current)?;
        }
        for &(index, condition) in &self.always {
            let stop = match condition.holds(self.target.image()) {
                Ok(true) => continue,
                Ok(false) => {
                    failed(format!("it became FALSE during line {}", self.steps[self.current].line.number))
                }
                Err(cause) => invalid(cause),
            };
            return Err(Stop { step: Some(index), ..stop });
        }
        Ok(())
    }

    /// Fails if there are more errors than the steps from `next` on expect.
    fn check_errors(&self, next: usize) -> Outcome {
        if self.messages.unexpected_error(0).is_none() {
            return Ok(());
        }
        let expected = self.steps[next..]
            .iter()
            .filter(|step| matches!(step.action, Action::ExpectMessage(Severity::Error, _)))
            .count();
        match self.messages.unexpected_error(expected) {
            None => Ok(()),
            Some(error) if error.id == id::PROGRAM_NOT_FOUND.id => Err(invalid(&error.text)),
            Some(error) if error.id == 0 => Err(failed(&error.text)),
            Some(error) => Err(failed(format!("no step expects error {}: {}", error.id, error.text))),
        }
    }

    /// Cycles until `done` holds, or the step's time is up.
    #[inline]
    fn wait(&mut self, what: &str, mut done: impl FnMut(&mut Self) -> Outcome<bool>) -> Outcome {
        let timeout = self.steps[self.current].timeout;
        let deadline = self.target.cycle().saturating_add(self.cycles(timeout));
        while !done(self)? {
            if self.target.cycle() >= deadline {
                let limit = match timeout {
                    Time::Span(span) => format!("{span:?}"),
                    Time::Cycles(count) => format!("{count} cycles"),
                };
                return Err(failed(format!(
                    "timed out after {limit} waiting {what}; {}",
                    self.describe_channel()
                )));
            }
            self.advance()?;
        }
        Ok(())
    }

    fn describe_channel(&self) -> String {
        let name = |prefix, suffix, member| {
            constant_names(prefix, suffix, |value| value == self.read(member) as u32).next().unwrap_or("?")
        };
        let stops: String = constant_names("HLI_SC_", "", |bit| bit & self.read(STOP_CONDITIONS) as u32 != 0)
            .map(|name| format!(", {name}"))
            .collect();
        format!(
            "the channel is in {} mode, {}{stops}",
            name("HLI_IMCM_", "_MODE", MODE),
            name("HLI_IMCM_PROCESS_", "", STATE)
        )
    }

    /// Gives an order, and cycles until its effect shows.
    fn send(&mut self, command: Command<'_>) -> Outcome<Reply> {
        self.messages.forget_earlier();
        let mut receipt = Receipt { reply: Reply::Busy, cycle: 0 };
        self.wait("for the channel to take an earlier command", |runner| {
            receipt = runner.target.send(command).map_err(invalid)?;
            Ok(receipt.reply != Reply::Busy)
        })?;
        while self.target.cycle() < receipt.cycle {
            self.advance()?;
        }
        match receipt.reply.refusal() {
            Some(cause) if matches!(receipt.reply, Reply::Malformed | Reply::NotModelled) => {
                Err(invalid(cause))
            }
            Some(cause) => Err(failed(cause)),
            None => Ok(receipt.reply),
        }
    }

    /// With `within 0 cycles`, a command is only given.
    fn may_wait(&self) -> bool {
        self.cycles(self.steps[self.current].timeout) > 0
    }

    fn wait_until_taken(&mut self) -> Outcome {
        self.wait("for the channel to take the command", |runner| {
            Ok(!runner.may_wait() || runner.read(PENDING) == 0)
        })
    }

    /// A mode command. Mode 0 is the current one.
    fn command(&mut self, mode: u32, state: u32, parameter: &str) -> Outcome {
        let reply = self.send(Command::Mode { channel: self.channel, mode, state, parameter })?;
        self.wait_until_taken()?;
        if reply == Reply::Redirected && self.may_wait() {
            let end = self.target.cycle() + FORWARDING_CYCLES;
            self.wait("for the PLC to pass the command on", |runner| {
                Ok(runner.read(SEMAPHORES) == 0 || runner.target.cycle() >= end)
            })?;
            self.wait_until_taken()?;
        }
        Ok(())
    }

    /// Starts a job. The same command would only resume one that runs in this mode.
    fn start(&mut self, mode: u32, parameter: &str) -> Outcome {
        self.wait("for the running job to end", |runner| {
            Ok(!runner.is_running() || runner.read(MODE) != u64::from(mode))
        })?;
        self.started_at[self.channel] = Some(self.read(JOBS_ENDED));
        self.command(mode, HLI_IMCM_PROCESS_ACTIVE, parameter)
    }

    fn load(&mut self, name: &str, Load { path, line, text }: &Load) -> Outcome {
        let path =
            if self.target.is_remote() { std::path::absolute(path).map_err(invalid)? } else { path.clone() };
        let inline =
            std::num::NonZeroU32::new(*line as u32).map(|first_line| InlineProgram { first_line, text });
        self.send(Command::Load { name, path: &path.to_string_lossy(), inline }).map(drop)
    }

    fn move_axis(&mut self, axis: usize, command: AxisCommand) -> Outcome {
        if !matches!(command, AxisCommand::Jog { direction: JogDirection::Stop, .. }) {
            self.wait("for the axis to be released for manual mode", |runner| match runner.read(IN_ERROR) {
                0 => Ok(runner.read(manual_state(axis)) != 0),
                _ => Err(failed("the channel is in error, so the axis is not released for manual mode")),
            })?;
        }
        self.command_axis(axis, command)
    }

    fn command_axis(&mut self, slot: usize, command: AxisCommand) -> Outcome {
        self.send(Command::Axis { channel: self.channel, slot, command }).map(drop)
    }

    fn set(&mut self, place: &Place, value: &Node) -> Outcome {
        let image = self.target.image();
        let (bytes, mut data) =
            (value.evaluate(image).and_then(|value| place.encode(&value)).map_err(invalid)?, Vec::new());
        push_write(&mut data, place.locate_or_explain(image).map_err(failed)?, &bytes);
        self.send(Command::Write { records: &data })?;
        self.written_at = Some(self.target.cycle());
        Ok(())
    }

    fn request(&mut self, place: &Place, value: &Node) -> Outcome {
        let value = value.evaluate(self.target.image()).map_err(invalid)?;
        value.encode(&place.ty).map_err(|cause| invalid(format!("{}: {cause}", place.path)))?;
        let value = value.as_number();
        self.send(Command::Request { offset: place.fixed_offset().unwrap_or(0), value }).map(drop)
    }

    /// Lets what a `set` has just asked for begin.
    fn let_writes_act(&mut self) -> Outcome {
        while self.written_at.is_some_and(|cycle| self.target.cycle() < cycle + 2) {
            self.advance()?;
        }
        Ok(())
    }

    fn wait_for_end(&mut self) -> Outcome {
        self.let_writes_act()?;
        let before =
            self.started_at[self.channel].take().or(self.is_running().then(|| self.read(JOBS_ENDED)));
        self.wait("for the program to end", |runner| match runner.read(IN_ERROR) {
            0 => Ok(Some(runner.read(JOBS_ENDED)) != before
                && !runner.is_running()
                && runner.read(IN_POSITION) != 0),
            _ => Err(failed("the program ended in an error")),
        })
    }

    fn expect_message(&mut self, level: Severity, id: u32) -> Outcome {
        self.wait(&format!("for {} {id}", level.name()), |runner| {
            match runner.messages.take(runner.channel, level, id) {
                Some(entry) if entry.id != id => {
                    Err(failed(format!("the next {} is {}: {}", level.name(), entry.id, entry.text)))
                }
                entry => Ok(entry.is_some()),
            }
        })?;
        let rests = |runner: &mut Self| {
            Ok(level != Severity::Error || runner.read(ERROR_DETECTED) == 0 || runner.read(IN_ERROR) != 0)
        };
        self.wait("for the channel to rest in its error state", rests)
    }

    fn step(&mut self, step: &'a Step<Bound>) -> Outcome {
        match &step.action {
            Action::Start(name, load) => {
                load.iter().try_for_each(|load| self.load(name, load))?;
                self.start(HLI_IMCM_AUTOMATIC_MODE, name)
            }
            Action::Block(text) => self.start(HLI_IMCM_MDI_MODE, text),
            Action::Manual => self.command(HLI_IMCM_MANUAL_MODE, HLI_IMCM_PROCESS_ACTIVE, ""),
            Action::Hold | Action::Resume if !self.is_running() => {
                Err(failed(format!("no job is running; {}", self.describe_channel())))
            }
            Action::Hold => self.command(0, HLI_IMCM_PROCESS_HOLD, ""),
            Action::Resume => self.command(0, HLI_IMCM_PROCESS_ACTIVE, ""),
            Action::Reset => {
                self.started_at[self.channel] = None;
                self.command(0, HLI_IMCM_PROCESS_RESETTING, "")
            }
            Action::Continue => {
                self.send(Command::Continue { channel: self.channel })?;
                self.wait_until_taken()
            }
            &Action::Jog(axis, direction, speed) => {
                let direction = JogDirection::from_sign(direction.into());
                let speed = (speed > 0.0).then_some(speed);
                self.move_axis(axis, AxisCommand::Jog { direction, speed, hold_cycles: None })
            }
            &Action::Increment(axis, distance) => self.move_axis(axis, AxisCommand::Increment { distance }),
            &Action::Handwheel(axis, distance) => self.move_axis(axis, AxisCommand::Handwheel { distance }),
            Action::Set(place, value) => self.set(place, value),
            Action::Request(place, value) => self.request(place, value),
            &Action::Fault(axis, fault, size) => self.command_axis(axis, AxisCommand::Fault { fault, size }),
            &Action::Probe(axis, position) => self.command_axis(axis, AxisCommand::Probe { position }),
            Action::Channel(index) => {
                self.channel = *index;
                Ok(())
            }
            Action::Run(time) => {
                let end = self.target.cycle().saturating_add(self.cycles(*time));
                while self.target.cycle() < end {
                    self.advance()?;
                }
                Ok(())
            }
            Action::Wait(condition) => self.wait("for it to become TRUE", |runner| {
                condition.holds(runner.target.image()).map_err(invalid)
            }),
            Action::WaitEnd => self.wait_for_end(),
            Action::WaitStop => self
                .let_writes_act()
                .and_then(|()| self.wait("for the axes to stop", |runner| Ok(runner.read(MOVING) == 0))),
            Action::Expect(condition) | Action::Always(condition) => {
                self.always
                    .extend(matches!(step.action, Action::Always(_)).then_some((self.current, condition)));
                if condition.holds(self.target.image()).map_err(invalid)? {
                    Ok(())
                } else {
                    Err(failed("it is FALSE"))
                }
            }
            Action::ExpectMessage(level, id) => self.expect_message(*level, *id),
            Action::ExpectNoWarning => self.messages.first_warning(self.channel).map_or(Ok(()), |warning| {
                Err(failed(format!("warning {} is outstanding: {}", warning.id, warning.text)))
            }),
        }
    }
}

impl Member {
    #[inline]
    fn range(self, target: &impl Target, channel: usize) -> Range<usize> {
        let layout = &target.interface().layout;
        let start = self.1 + if self.0 { layout.channel_status(channel) } else { layout.channel(channel) };
        start..start + self.2
    }
}

fn nodes_of(action: &Bound) -> Option<&Node> {
    match action {
        Action::Set(_, node)
        | Action::Request(_, node)
        | Action::Wait(node)
        | Action::Expect(node)
        | Action::Always(node) => Some(node),
        _ => None,
    }
}

/// All that the steps and the runner read. Behind a pointer of the PLC, that is the whole image.
fn followed_ranges(target: &impl Target, steps: &[Step<Bound>]) -> Vec<Range<usize>> {
    let layout = &target.interface().layout;
    let members = MEMBERS.into_iter().chain((0..HLI_CH_AX_MAX as usize).map(manual_state));
    let own = members
        .flat_map(|member| (0..layout.shape.channels).map(move |channel| member.range(target, channel)));
    let named = steps
        .iter()
        .filter_map(|step| nodes_of(&step.action))
        .flat_map(Node::places)
        .filter_map(|(_, node)| node.place());
    own.chain(History::ranges(layout)).chain(named.map(|place| place.range(layout))).collect()
}
