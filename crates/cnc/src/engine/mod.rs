//! [`Engine::step`]: one cycle of the CNC. Clocks are loops around it.

mod axis;
mod channel;
mod feeder;
mod hints;
pub mod live;
pub(crate) mod orders;
mod outbox;
mod unit;
mod units;

use std::sync::Arc;

use axis::{Axis, Role};
use channel::Channel;
use feeder::{Feeder, Link};
use hints::Hints;
use hlisim_hli::cycle::{Context, Plc};
use orders::Mailbox;

use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::layout::{BASE_ADDRESS, Layout, Shape};
use hlisim_hli::segment::protocol::Sequence;
use hlisim_hli::symbols::{Extra, Symbols, library_pointers};
use hlisim_hli::types::own::HLISIM_GLOBALS;
use hlisim_hli::types::*;
use hlisim_nc::config::Machine;
use hlisim_nc::decode::Library;

/// How many lines a feeder decodes in a cycle when it has no thread of its own.
const LINES_A_CYCLE: u64 = 100;

/// How many cycles pass between two looks for enables that have no effect.
const HINT_PERIOD: u64 = 256;

/// All that a cycle changes.
pub(crate) struct Core {
    channels: Vec<Channel>,
    /// The axes that belong to no channel.
    spare_axes: Vec<Axis>,
    plc: Option<Box<dyn Plc>>,
    hints: Hints,
    hints_due: bool,
    /// Whether the doorbell has rung since the loader last looked.
    pub(crate) loads_waiting: bool,
}

/// A machine in this process, with an interface that no other process sees. For one that other
/// processes can attach to, use a [`Server`](crate::clock::Server).
pub struct Engine {
    pub interface: Arc<Interface>,
    pub symbols: Arc<Symbols>,
    pub library: Arc<Library>,
    pub(crate) core: Core,
    /// Empty while a thread of the real-time clock has them.
    pub(crate) feeders: Vec<Feeder>,
    pub(crate) mailbox: Option<Mailbox>,
    pub(crate) cycle: u64,
    pub(crate) cycle_time: f64,
    sequence: u64,
    log_count: u64,
}

/// The layout and symbols that a machine and its PLC need.
pub fn plan(machine: &Machine, plc: Option<&dyn Plc>) -> (Shape, Extra) {
    let (plc, mut extra) = plc.map(Plc::describe).unwrap_or_default();
    let shape = Shape {
        channels: machine.channels.len(),
        axes: machine.axes.len(),
        variables: machine.variable_bytes(),
        plc,
        symbols: 0,
    };
    let shape = Layout::new(shape).shape;
    extra.variables = machine.variable_symbols(shape.variables);
    (shape, extra)
}

/// Gives the V.E variables their start values.
pub fn initialise_variables(machine: &Machine, interface: &Interface) {
    for (index, channel) in machine.channels.iter().enumerate() {
        for variable in &channel.variables {
            let block = interface.layout.variable_block((!variable.global).then_some(index));
            variable.initial.iter().for_each(|(offset, bytes)| interface.memory.write(block + offset, bytes));
        }
    }
}

impl Engine {
    /// A machine that has just booted.
    pub fn new(machine: Machine) -> Self {
        Self::private(Arc::new(machine), None)
    }

    pub fn private(machine: Arc<Machine>, plc: Option<Box<dyn Plc>>) -> Self {
        let (shape, extra) = plan(&machine, plc.as_deref());
        Self::on(Interface::private(Layout::new(shape)), machine, plc, extra)
    }

    pub(crate) fn on(
        interface: Interface,
        machine: Arc<Machine>,
        plc: Option<Box<dyn Plc>>,
        extra: Extra,
    ) -> Self {
        let (interface, library) = (Arc::new(interface), Arc::<Library>::default());
        let links: Vec<Arc<Link>> = machine.channels.iter().map(|_| Arc::new(Link::new())).collect();
        let in_channel =
            |index| machine.channels.iter().flat_map(|channel| &channel.axes).any(|axis| axis.index == index);
        let spare = machine.axes.iter().enumerate().filter(|(index, _)| !in_channel(*index));
        let mut engine = Self {
            symbols: Arc::new(Symbols { layout: interface.layout, extra: Arc::new(extra) }),
            core: Core {
                channels: links
                    .iter()
                    .enumerate()
                    .map(|(index, link)| Channel::new(&machine, index, link.clone()))
                    .collect(),
                spare_axes: spare
                    .map(|(index, axis)| Axis::new(axis, &axis.list_name, index, machine.cycle()))
                    .collect(),
                plc,
                hints: Hints::new(machine.channels.len(), machine.axes.len()),
                hints_due: false,
                loads_waiting: false,
            },
            feeders: machine
                .channels
                .iter()
                .zip(links)
                .map(|(config, link)| Feeder::new(config, &interface, link, library.clone()))
                .collect(),
            mailbox: None,
            cycle: 0,
            cycle_time: machine.cycle(),
            sequence: 0,
            log_count: 0,
            interface,
            library,
        };
        engine.boot(&machine);
        engine
    }

    /// Publishes the state of cycle 0.
    fn boot(&mut self, machine: &Machine) {
        let interface = &*self.interface;
        let (layout, header) = (&interface.layout, interface.header());
        layout.write(header);
        header.cycle_time_us().set(machine.cycle_time_us);
        let globals = interface.memory.at::<HLISIM_GLOBALS>(layout.globals);
        globals.gNrCh().set(layout.shape.channels as u32);
        globals.gNrAx().set(layout.shape.axes as u32);
        [globals.gVEGlobMemSize(), globals.gVEChMemSize()]
            .iter()
            .for_each(|size| size.set(layout.shape.variables as u32));
        library_pointers(layout)
            .for_each(|(at, target)| interface.memory.store(at, 8, BASE_ADDRESS + target as u64));
        initialise_variables(machine, interface);
        let context =
            &mut Context { interface, cycle: 0, cycle_time: self.cycle_time, log_count: &mut self.log_count };
        machine.messages.iter().for_each(|message| {
            context.log(0, message.id, message.severity(), format_args!("{}", message.text))
        });
        self.core.publish_identity(interface);
        for channel in &mut self.core.channels {
            channel.read_inputs(context);
            channel.publish(context);
        }
        self.core.run_spare_axes(context);
        self.core.plc.iter_mut().for_each(|plc| plc.start(context));
    }

    /// Runs one cycle. It knows no clock, so the same inputs always give the same bytes.
    pub fn step(&mut self) {
        self.cycle += 1;
        let (interface, core, cycle) = (&*self.interface, &mut self.core, self.cycle);
        let context =
            &mut Context { interface, cycle, cycle_time: self.cycle_time, log_count: &mut self.log_count };
        Sequence(interface.header().sequence().atomic()).write(&mut self.sequence, || {
            self.mailbox.iter_mut().for_each(|mailbox| mailbox.serve(core, context, cycle));
            core.plc.iter_mut().for_each(|plc| plc.scan(context));
            self.feeders.iter_mut().for_each(|feeder| _ = feeder.pump(LINES_A_CYCLE));
            core.cycle(context);
            self.mailbox.iter_mut().for_each(|mailbox| mailbox.journal.record(interface, cycle));
            interface.header().cycle().set(cycle);
        });
    }

    /// The number of cycles run so far.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    /// The interface that the PLC knows as `gpCh[index]^`.
    pub fn channel(&self, index: usize) -> Option<At<'_, HIGH_LEVEL_INTERFACE_CH>> {
        (index < self.core.channels.len()).then(|| self.interface.channel(index))
    }

    /// The interface that the PLC knows as `gpAx[index]^`.
    pub fn axis(&self, index: usize) -> Option<At<'_, HIGH_LEVEL_INTERFACE_AX>> {
        (index < self.interface.layout.shape.axes).then(|| self.interface.axis(index))
    }
}

impl Core {
    #[inline]
    fn cycle(&mut self, context: &mut Context<'_>) {
        self.channels.iter_mut().for_each(|channel| channel.cycle(context));
        self.run_spare_axes(context);
        context.interface.platform().nc_cycle_counter_r().set(context.cycle as u32);
        if std::mem::take(&mut self.hints_due) || context.cycle % HINT_PERIOD == 1 {
            self.hints.scan(context);
            self.publish_platform(context.interface);
        }
    }

    #[inline]
    fn run_spare_axes(&mut self, context: &mut Context<'_>) {
        for axis in &mut self.spare_axes {
            if let Some(position) = axis.read_units(context) {
                axis.homed = true;
                axis.shift(position - axis.command);
            }
            let mut finding = None;
            axis.control(axis.own_last_setpoint(), context.cycle_time, 0, &mut finding);
            if let Some(finding) = &finding {
                context.log(0, finding.id, finding.severity(), format_args!("{}", finding.text));
            }
            axis.publish(context, &Role { target: axis.command, ..Role::default() });
        }
    }

    fn publish_identity(&mut self, interface: &Interface) {
        self.channels.iter_mut().for_each(|channel| channel.publish_identity(interface));
        self.publish_platform(interface);
    }

    /// What no channel's reset would restore if another process overwrote it.
    fn publish_platform(&self, interface: &Interface) {
        let (platform, shape) = (interface.platform(), interface.layout.shape);
        let config = platform.nc_config();
        config.nc_kernel_version_r().zeichen().set_text(concat!("hlisim ", env!("CARGO_PKG_VERSION")));
        config.hli_version_r().zeichen().set_text(HLI_INTF_ISG_VERSION);
        config.number_of_channels_r().set(shape.channels as u32);
        config.number_of_axes_r().set(shape.axes as u32);
        config.sizeof_ch_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_CH>() as u32);
        config.sizeof_ax_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_AX>() as u32);
        platform.nc_startup_state_r().set(HLI_PF_STATE_RUNNING);
        platform.hochlauf_quit_r().set(true);
        self.spare_axes.iter().for_each(|axis| axis.publish_identity(interface.axis(axis.index), 0));
    }
}
