//! One NC channel: it runs jobs and manual motion on its axes, and answers the PLC.
//!
//! A [`Channel`] is made of parts that each keep their own state. It only wires them together, in
//! four files:
//!
//! | File | What it wires |
//! |---|---|
//! | This one | Building a channel, the commands of clients, and questions that several parts answer |
//! | `cycle.rs` | The steps of one cycle, and the reactions to errors |
//! | `jobs.rs` | The life of a job from its mode command to its end, and the reset |
//! | `actions.rs` | Running the path, and handing each action of the program to its part |

mod actions;
mod areas;
mod cycle;
mod display;
mod errors;
mod flag;
mod handshakes;
mod inputs;
mod jobs;
mod mailboxes;
mod manual;
mod mode_command;
mod modes;
mod path;
mod plc_reset;
mod position;
mod probing;
mod reporter;
mod watchdog;

use std::sync::Arc;

use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{AxisCommand, Reply};
use hlisim_nc::config::{ControlElements, Machine};
use hlisim_nc::decode::{AxisMask, Feedback};
use hlisim_nc::geometry::Axes;

use self::areas::AreaWatch;
use self::display::{ChannelLabels, ChannelPublisher, publish_channel_identity};
use self::errors::ChannelErrors;
use self::flag::ViolationFlag;
use self::handshakes::Handshakes;
pub use self::inputs::ChannelControlUnits;
use self::inputs::ChannelInputs;
use self::manual::{JogCommandContext, ManualMode, held_coordinates, obey_operator};
pub use self::mode_command::ModeCommand;
use self::modes::ChannelModes;
use self::path::{Homing, PathExecution, PathWait};
use self::plc_reset::PlcReset;
use self::position::ChannelPosition;
use self::probing::Probing;
use self::reporter::Reporter;
use self::watchdog::Watchdog;
use crate::axis::{Axis, AxisId, AxisTable, ChannelAxes, SlotMap};
use crate::feeder::FeederQueues;
use crate::motion::HoldRate;

/// One channel. Its axes are rows of the engine's [`AxisTable`], which it borrows when it runs.
pub struct Channel {
    /// The channel's index in `gpCh`.
    index: usize,
    labels: ChannelLabels,
    slots: SlotMap,
    /// The keys and handwheels of the manual mode list.
    control_elements: ControlElements,
    /// Whether a reset gives the warning 270076 (P-STUP-00166).
    warns_of_resets: bool,

    inputs: ChannelInputs,
    watchdog: Watchdog,
    modes: ChannelModes,
    plc_reset: PlcReset,
    path: PathExecution,
    homing: Homing,
    handshakes: Handshakes,
    probing: Probing,
    manual: ManualMode,
    position: ChannelPosition,
    areas: AreaWatch,
    flag: ViolationFlag,
    errors: ChannelErrors,
    display: ChannelPublisher,
}

impl Channel {
    /// The channel `gpCh[index]` in standby. Its jobs come through `feeder`.
    pub fn new(machine: &Machine, index: usize, feeder: Arc<FeederQueues>) -> Self {
        let config = &machine.channels[index];
        let number = index + 1;

        Self {
            index,
            labels: ChannelLabels::new(config),
            slots: SlotMap::new(config),
            control_elements: machine.control_elements.clone(),
            warns_of_resets: machine.warns_of_resets,
            inputs: ChannelInputs::new(config, &machine.assumptions),
            watchdog: Watchdog::new(machine.cycle_time_us),
            modes: ChannelModes::new(),
            plc_reset: PlcReset::default(),
            path: PathExecution::new(feeder, machine.cycle_time()),
            homing: Homing::new(config, machine.cycle_time()),
            handshakes: Handshakes::new(number),
            probing: Probing::new(config),
            manual: ManualMode::new(machine, config),
            position: ChannelPosition::new(config.axes.len()),
            areas: AreaWatch::new(config),
            flag: ViolationFlag::new(&machine.assumptions),
            errors: ChannelErrors::new(number, &machine.assumptions),
            display: ChannelPublisher::new(index, config),
        }
    }

    /// Its axes, in the order of their slots.
    pub fn axis_ids(&self) -> &[AxisId] {
        self.slots.ids()
    }

    /// Publishes the state of cycle 0.
    pub fn boot(&mut self, context: &mut Context<'_>, table: &mut AxisTable) {
        let axes = &mut table.of_channel(self.slots);
        self.publish_identity(context.interface, axes);
        self.read_inputs(context, axes);
        self.publish(context, axes);
    }

    /// Writes the members that the cycle never writes, such as names and configured limits. It also has
    /// the next cycle rewrite the areas and the block, which are otherwise written only when they change.
    fn publish_identity(&mut self, interface: &Interface, axes: &ChannelAxes<'_>) {
        publish_channel_identity(interface, self.index, &self.labels, axes);
        self.watchdog.publish_cycle_time(interface.channel(self.index).head());
        self.areas.republish();
        self.display.republish();
    }

    /// The operator's mode command. The next cycle takes it, or hands it to the PLC.
    pub fn command_mode(&mut self, interface: &Interface, command: ModeCommand) -> Reply {
        if !self.modes.queue_operator_command(command) {
            return Reply::Busy;
        }

        let hli = interface.channel(self.index);
        let is_redirected =
            hli.head().plc_present_w().get() && hli.channel_mc_control().mode_and_state().enable_w().get();
        if is_redirected { Reply::Redirected } else { Reply::Done }
    }

    /// Takes the operator's "continue", which pulses the request of `continue_motion`.
    pub fn command_continue(&mut self) {
        self.inputs.pulse_continue();
    }

    /// Sets the HMI's request of the unit at `offset` in the segment. `None` if it is not of this channel.
    pub fn request_at(&mut self, interface: &Interface, offset: usize, number: f64) -> Option<Reply> {
        self.inputs.request_at(&interface.memory, interface.channel(self.index), offset, number)
    }

    /// A command to the axis in `slot`. The caller has checked the range of its numbers.
    pub fn command_axis(
        &mut self,
        context: &mut Context<'_>,
        table: &mut AxisTable,
        slot: usize,
        command: AxisCommand,
    ) -> Reply {
        let axes = &mut table.of_channel(self.slots);
        if slot >= axes.count() {
            return Reply::Malformed;
        }

        match command {
            AxisCommand::Jog { .. } | AxisCommand::Increment { .. } | AxisCommand::Handwheel { .. } => {
                let jog =
                    JogCommandContext { axes, position: &self.position, held_axes: self.held_manual_axes() };
                let mut reporter = Reporter::new(context, &mut self.errors, &self.path, &self.modes);
                return obey_operator(&mut self.manual, slot, command, &jog, &mut reporter);
            }
            AxisCommand::Fault { fault, size } => axes[slot].inject_fault(fault, size),
            AxisCommand::Probe { position } => self.probing.place_surface(slot, position),
            AxisCommand::ManualLimit { side, position } => {
                axes[slot].set_manual_limit(side, position);
                self.publish_identity(context.interface, axes);
            }
        }
        Reply::Done
    }

    /// Whether an error or a mode command is bringing the job to an end.
    #[inline]
    fn is_stopping(&self) -> bool {
        self.errors.stops_motion() || self.modes.is_aborting()
    }

    /// How all motion has to brake, if it has to.
    #[inline]
    fn hold(&self) -> Option<HoldRate> {
        if self.is_stopping() { Some(HoldRate::Feedhold) } else { self.inputs.feedhold() }
    }

    /// The axes that may not move, because of a hold of the channel or of their own.
    #[inline]
    fn held_axes(&self) -> AxisMask {
        if self.hold().is_some() { AxisMask::MAX } else { self.inputs.blocked_axes() }
    }

    /// The slots whose jogged coordinates may not move.
    #[inline]
    fn held_manual_axes(&self) -> AxisMask {
        if self.is_stopping() && !self.leaves_manual_mode_without_reset() {
            return AxisMask::MAX;
        }

        let is_held = self.inputs.feedhold().is_some();
        let held_by_channel = if is_held { self.manual.axes_under_channel_feedhold() } else { 0 };
        held_coordinates(held_by_channel | self.inputs.blocked_axes(), self.position.transforms())
    }

    /// Whether no setpoint of the interpolator is changing.
    #[inline]
    fn is_still(&self) -> bool {
        let is_homing = matches!(self.path.wait(), PathWait::Homing);
        self.path.speed() == 0.0
            && self.manual.coordinates().are_still()
            && !(is_homing && self.homing.is_moving())
    }

    /// The state of the machine from which the decoder goes on. `probed` is where the probe has triggered.
    fn feedback(&self, axes: &ChannelAxes<'_>, probed: Option<&Axes>) -> Feedback {
        Feedback {
            setpoint: self.position.setpoint_on_path(),
            actual: Axes::from_fn(axes.count(), |slot| axes[slot].motion().measured()),
            homed: axes.mask_where(Axis::is_homed),
            probed: probed.copied(),
            skip: self.inputs.units().skip_levels.value(),
        }
    }
}
