//! Carrying out orders, which arrive through the mailbox or from a test in the same process.

use std::path::Path;
use std::sync::Arc;

use zerocopy::FromZeros;

use super::channel::ModeCommand;
use super::{Core, Engine};
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{
    AxisCommand, Command, DATA_CAPACITY, EarlierRanges, InlineProgram, Reply, is_load, take_range, take_write,
};
use hlisim_hli::segment::journal::Writer;
use hlisim_hli::segment::layout::SLOT_COUNT;
use hlisim_hli::segment::protocol::Sequence;
use hlisim_hli::types::STRING;
use hlisim_nc::config::Span;
use hlisim_nc::decode::{Library, Program, Source};
use hlisim_nc::geometry::COORDINATE_LIMIT;

/// What only an engine with a shared segment has.
pub struct Mailbox {
    pub journal: Writer,
    data: Vec<u8>,
}

impl Mailbox {
    pub fn new(interface: &Interface) -> Self {
        Self { journal: Writer::new(interface), data: vec![0; DATA_CAPACITY] }
    }

    /// Serves every slot whose order waits, except those that load programs. `cycle` is the first
    /// whose state shows a write.
    #[inline]
    pub fn serve(&mut self, core: &mut Core, context: &mut Context<'_>, cycle: u64) {
        let interface = context.interface;
        if !interface.doorbell().answer() {
            return;
        }
        core.loads_waiting = true;
        for index in 0..SLOT_COUNT {
            serve_slot(interface, index, &mut self.data, false, |command| match command {
                Command::Follow { ranges, earlier } => {
                    (follow(&mut self.journal, interface, index, ranges, earlier), cycle)
                }
                Command::Write { .. } => (core.execute(context, command), cycle),
                _ => (core.execute(context, command), context.cycle),
            });
        }
    }
}

/// Answers the order in a slot, if one waits there and is a `Load` just when `loads` says so.
fn serve_slot(
    interface: &Interface,
    index: usize,
    buffer: &mut [u8],
    loads: bool,
    execute: impl FnOnce(Command<'_>) -> (Reply, u64),
) {
    let (handshake, slot) = (interface.handshake(index), interface.slot(index));
    let Some(ticket) = handshake.claim(|| is_load(slot.kind().get()) == loads) else {
        return;
    };
    let (reply, cycle) = match Command::read_from(slot, buffer) {
        Some(command) => execute(command),
        None => (Reply::Malformed, 0),
    };
    slot.reply().set(reply as u32);
    slot.cycle().set(cycle);
    handshake.finish(ticket);
}

fn follow(
    journal: &mut Writer,
    interface: &Interface,
    slot: usize,
    mut data: &[u8],
    earlier: EarlierRanges,
) -> Reply {
    if earlier == EarlierRanges::Drop {
        journal.forget(slot);
    }
    while let Some((offset, len)) = take_range(&mut data) {
        if !journal.follow(interface, slot, offset, len) {
            return Reply::Malformed;
        }
    }
    Reply::Done
}

/// Serves the orders that load programs. They allocate, so this runs outside the cycle.
pub struct Loader {
    interface: Arc<Interface>,
    library: Arc<Library>,
    data: Vec<u8>,
}

impl Loader {
    pub fn serve(&mut self) {
        for index in 0..SLOT_COUNT {
            serve_slot(&self.interface, index, &mut self.data, true, |command| {
                (load(&self.library, command), 0)
            });
        }
    }
}

fn load(library: &Library, command: Command<'_>) -> Reply {
    let Command::Load { name, path, inline } = command else { return Reply::Malformed };
    let program = match inline {
        Some(InlineProgram { first_line, text }) => {
            Program::Text(Arc::new(Source::new(Path::new(path), text.to_owned().into(), first_line.get())))
        }
        None => Program::File(path.into()),
    };
    library.add(name, program);
    Reply::Done
}

impl Engine {
    pub fn loader(&self) -> Loader {
        Loader {
            interface: self.interface.clone(),
            library: self.library.clone(),
            data: vec![0; DATA_CAPACITY],
        }
    }

    /// Carries an order out between two cycles.
    pub fn execute(&mut self, command: Command<'_>) -> Reply {
        if let Command::Load { .. } = command {
            return load(&self.library, command);
        }
        self.between_cycles(|core, _, context| core.execute(context, command))
    }

    pub fn notice(&mut self, text: &str) {
        self.between_cycles(|_, _, context| {
            context.log(0, 0, hlisim_nc::message::Severity::Notice, format_args!("{text}"))
        });
    }

    /// Serves the mailbox without running a cycle, as the stepped clock does.
    pub fn serve_mailbox(&mut self) {
        self.between_cycles(|core, mailbox, context| {
            let Some(mailbox) = mailbox else { return };
            mailbox.serve(core, context, context.cycle - 1);
            mailbox.journal.record(context.interface, context.cycle - 1);
        });
    }

    fn between_cycles<R>(
        &mut self,
        work: impl FnOnce(&mut Core, Option<&mut Mailbox>, &mut Context<'_>) -> R,
    ) -> R {
        let interface = &*self.interface;
        let mut context = Context {
            interface,
            cycle: self.cycle + 1,
            cycle_time: self.cycle_time,
            log_count: &mut self.log_count,
        };
        let sequence = Sequence(interface.header().sequence().atomic());
        sequence.write(&mut self.sequence, || work(&mut self.core, self.mailbox.as_mut(), &mut context))
    }
}

impl Core {
    fn execute(&mut self, context: &mut Context<'_>, command: Command<'_>) -> Reply {
        let reply = match command {
            Command::Write { records } => {
                self.hints_due = true;
                Some(write(context.interface, records))
            }
            Command::Request { offset, value } => Some(self.request(context.interface, offset, value)),
            Command::Plc(command) => self.plc.as_mut().map(|plc| plc.control(context, command)),
            Command::Mode { channel, mode, state, parameter } if parameter.chars().count() < 300 => {
                let parameter = STRING::new(parameter);
                let command =
                    ModeCommand { to_mode: mode, to_state: state, parameter, ..FromZeros::new_zeroed() };
                self.channels.get_mut(channel).map(|channel| channel.order_mode(context, command))
            }
            Command::Continue { channel } => self.channels.get_mut(channel).map(|channel| {
                channel.order_continue();
                Reply::Done
            }),
            Command::Axis { channel, slot, command } => self.command_axis(context, channel, slot, command),
            Command::Mode { .. } | Command::Follow { .. } | Command::Load { .. } => None,
        };
        reply.unwrap_or(Reply::Malformed)
    }

    fn request(&mut self, interface: &Interface, offset: usize, value: f64) -> Reply {
        let memory = &interface.memory;
        let mut channels = self.channels.iter_mut().enumerate();
        let fits = channels.find_map(|(index, channel)| {
            channel.units.request(memory, interface.channel(index), offset, value)
        });
        let mut axes =
            self.channels.iter_mut().flat_map(|channel| &mut channel.axes).chain(&mut self.spare_axes);
        match fits.or_else(|| {
            axes.find_map(|axis| axis.units.request(memory, interface.axis(axis.index), offset, value))
        }) {
            Some(true) => Reply::Done,
            Some(false) => Reply::Malformed,
            None => Reply::NotModelled,
        }
    }

    fn command_axis(
        &mut self,
        context: &mut Context<'_>,
        channel: usize,
        slot: usize,
        command: AxisCommand,
    ) -> Option<Reply> {
        let channel = self.channels.get_mut(channel)?;
        let axis = channel.axes.get_mut(slot)?;
        let in_range = |value: f64| Some(value).filter(|value| value.abs() <= COORDINATE_LIMIT);
        match command {
            AxisCommand::Jog { speed, .. } => {
                in_range(speed.unwrap_or(0.0))?;
                return Some(channel.order_motion(context, slot, command));
            }
            AxisCommand::Increment { distance } | AxisCommand::Handwheel { distance } => {
                in_range(distance)?;
                return Some(channel.order_motion(context, slot, command));
            }
            AxisCommand::Fault { fault, size } => axis.drive.inject(fault, in_range(size)?),
            AxisCommand::Probe { position } => axis.probe_at = Some(in_range(position)?),
            AxisCommand::ManualLimit { side, position } => {
                let mut limits = [axis.manual_limits.low, axis.manual_limits.high]
                    .map(|limit| if limit.is_finite() { limit } else { 0.0 });
                limits[side as usize] = in_range(position)?;
                axis.manual_limits = Span::unless_zero(limits[0], limits[1]);
                channel.publish_identity(context.interface);
            }
        }
        Some(Reply::Done)
    }
}

/// Applies all records, or none if one lies outside what a PLC may write.
fn write(interface: &Interface, data: &[u8]) -> Reply {
    let layout = &interface.layout;
    for applies in [false, true] {
        let mut rest = data;
        while !rest.is_empty() {
            match take_write(&mut rest)
                .filter(|(offset, bytes)| *offset >= layout.platform && offset + bytes.len() <= layout.status)
            {
                Some((offset, bytes)) if applies => interface.memory.write(offset, bytes),
                Some(_) => {}
                None => return Reply::Malformed,
            }
        }
    }
    Reply::Done
}
