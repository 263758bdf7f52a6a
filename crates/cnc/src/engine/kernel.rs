//! The NC kernel: all channels and all axes, and the platform's interface that describes them.

use std::sync::Arc;

use hlisim_hli::constants::{HLI_INTF_ISG_VERSION, HLI_PF_STATE_RUNNING};
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{AxisCommand, Reply};
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_AX, HIGH_LEVEL_INTERFACE_CH};
use hlisim_nc::config::Machine;

use super::hints::EnableHints;
use crate::KERNEL_VERSION;
use crate::axis::{Axis, AxisActivity, AxisId, AxisTable, publish_axis, publish_axis_identity};
use crate::channel::Channel;
use crate::feeder::FeederQueues;

/// How many cycles pass between two rounds of housekeeping: looking for enables without effect, and
/// rewriting the platform's members. That is too slow for every cycle.
const HOUSEKEEPING_PERIOD: u64 = 256;

/// The channel number of an axis that belongs to no channel. Real channels count from 1.
const NO_CHANNEL: u16 = 0;

/// All of the CNC that a cycle changes.
pub struct Kernel {
    channels: Vec<Channel>,
    axes: AxisTable,
    /// The axes that belong to no channel, so that the kernel has to run them itself.
    unassigned_axes: Vec<AxisId>,
    hints: EnableHints,
    is_housekeeping_requested: bool,
}

impl Kernel {
    /// A machine at rest. `feeders` has the queues of each channel.
    pub fn new(machine: &Machine, feeders: &[Arc<FeederQueues>]) -> Self {
        let mut channels = Vec::new();
        for (index, feeder) in feeders.iter().enumerate() {
            channels.push(Channel::new(machine, index, feeder.clone()));
        }

        let axes = AxisTable::new(machine);
        let is_assigned = |id: &AxisId| channels.iter().any(|channel| channel.axis_ids().contains(id));
        let unassigned_axes = axes.ids().filter(|id| !is_assigned(id)).collect();

        let hints = EnableHints::new(machine.channels.len(), machine.axes.len());
        Self { channels, axes, unassigned_axes, hints, is_housekeeping_requested: false }
    }

    /// Publishes the state of cycle 0.
    pub fn boot(&mut self, context: &mut Context<'_>) {
        self.publish_platform(context.interface);
        for channel in &mut self.channels {
            channel.boot(context, &mut self.axes);
        }
        self.run_unassigned_axes(context);
    }

    /// Runs one cycle of every channel and axis.
    #[inline]
    pub fn cycle(&mut self, context: &mut Context<'_>) {
        for channel in &mut self.channels {
            channel.cycle(context, &mut self.axes);
        }
        self.run_unassigned_axes(context);
        context.interface.platform().nc_cycle_counter_r().set(context.cycle as u32);

        if self.is_housekeeping_requested || context.cycle % HOUSEKEEPING_PERIOD == 1 {
            self.is_housekeeping_requested = false;
            self.hints.scan(context);
            self.publish_platform(context.interface);
        }
    }

    /// Has the next cycle look for enables without effect, because a client may just have set one.
    pub fn request_housekeeping(&mut self) {
        self.is_housekeeping_requested = true;
    }

    #[inline]
    fn run_unassigned_axes(&mut self, context: &mut Context<'_>) {
        for &id in &self.unassigned_axes {
            run_unassigned_axis(context, &mut self.axes[id]);
        }
    }

    /// Writes the members that never change and belong to no channel. This is repeated now and
    /// then, because no channel's reset would restore them if another process overwrote them.
    fn publish_platform(&self, interface: &Interface) {
        let platform = interface.platform();
        let config = platform.nc_config();
        config.nc_kernel_version_r().zeichen().set_text(KERNEL_VERSION);
        config.hli_version_r().zeichen().set_text(HLI_INTF_ISG_VERSION);
        config.number_of_channels_r().set(interface.layout.shape.channels as u32);
        config.number_of_axes_r().set(interface.layout.shape.axes as u32);
        config.sizeof_ch_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_CH>() as u32);
        config.sizeof_ax_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_AX>() as u32);
        platform.nc_startup_state_r().set(HLI_PF_STATE_RUNNING);
        platform.hochlauf_quit_r().set(true);

        for &id in &self.unassigned_axes {
            publish_axis_identity(interface, &self.axes[id], NO_CHANNEL);
        }
    }

    /// The channel `gpCh[index]`, if the machine has it.
    pub fn channel_mut(&mut self, index: usize) -> Option<&mut Channel> {
        self.channels.get_mut(index)
    }

    /// A command to the axis in one slot of a channel. The caller has checked the range of its numbers.
    pub fn command_axis(
        &mut self,
        context: &mut Context<'_>,
        channel: usize,
        slot: usize,
        command: AxisCommand,
    ) -> Reply {
        match self.channels.get_mut(channel) {
            Some(channel) => channel.command_axis(context, &mut self.axes, slot, command),
            None => Reply::Malformed,
        }
    }

    /// Sets the HMI's request of the control unit at `offset` in the segment.
    pub fn request_at(&mut self, interface: &Interface, offset: usize, number: f64) -> Reply {
        for channel in &mut self.channels {
            if let Some(reply) = channel.request_at(interface, offset, number) {
                return reply;
            }
        }
        for id in self.axes.ids() {
            if let Some(reply) = self.axes[id].request_at(interface, offset, number) {
                return reply;
            }
        }
        Reply::NotModelled
    }
}

/// One cycle of an axis without an interpolator. It holds its position, apart from what the PLC adds.
fn run_unassigned_axis(context: &mut Context<'_>, axis: &mut Axis) {
    axis.read_units(context);
    if axis.is_reference_demanded() {
        axis.set_reference();
    }

    // There is no channel whose `mc_error` could take a message, so it only goes to the log.
    let mut finding = None;
    axis.control(axis.interpolator_setpoint(), context.cycle_time, 0, &mut finding);
    if let Some(message) = &finding {
        context.log(NO_CHANNEL.into(), message.id, message.severity(), format_args!("{}", message.text));
    }

    let activity = AxisActivity { target: axis.motion().command(), ..AxisActivity::default() };
    publish_axis(context, axis, &activity);
}
