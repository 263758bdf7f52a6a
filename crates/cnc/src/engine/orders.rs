//! Carrying out orders, which arrive through the mailbox or from a test in the same process.

use std::path::Path;
use std::sync::Arc;

use zerocopy::FromZeros;

use super::channel::ModeCommand;
use super::{Core, Engine};
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::journal::Writer;
use hlisim_hli::segment::layout::SLOT_COUNT;
use hlisim_hli::segment::order::{DATA_CAPACITY, Fault, Kind, Order, Reply, take_range};
use hlisim_hli::segment::protocol::{Sequence, answer};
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
        if !answer(interface.header().doorbell().atomic()) {
            return;
        }
        core.loads_waiting = true;
        for index in 0..SLOT_COUNT {
            serve_slot(interface, index, &mut self.data, false, |order, data| match order.kind {
                Kind::Follow => (follow(&mut self.journal, interface, index, order, data), cycle),
                Kind::Write => (core.execute(context, order, data), cycle),
                _ => (core.execute(context, order, data), context.cycle),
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
    execute: impl FnOnce(&Order, &[u8]) -> (Reply, u64),
) {
    let (handshake, slot) = (interface.handshake(index), interface.slot(index));
    let Some(ticket) = handshake.pending().filter(|_| (slot.kind().get() == Kind::Load as u32) == loads)
    else {
        return;
    };
    let (reply, cycle) = match (Order::read(slot), buffer.get_mut(..slot.length().get() as usize)) {
        (Some(order), Some(data)) => {
            interface.memory.read(interface.memory.offset_of(slot.data()), data);
            execute(&order, data)
        }
        _ => (Reply::Malformed, 0),
    };
    slot.reply().set(reply as u32);
    slot.cycle().set(cycle);
    handshake.finish(ticket);
}

fn follow(journal: &mut Writer, interface: &Interface, slot: usize, order: &Order, mut data: &[u8]) -> Reply {
    if order.first == 1 {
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
            serve_slot(&self.interface, index, &mut self.data, true, |order, data| {
                (load(&self.library, order, data), 0)
            });
        }
    }
}

fn load(library: &Library, order: &Order, data: &[u8]) -> Reply {
    let parts: Vec<&str> = std::str::from_utf8(data).unwrap_or_default().splitn(3, '\0').collect();
    let [name, path, text] = parts[..] else { return Reply::Malformed };
    library.add(
        name,
        match u32::try_from(order.first) {
            Ok(line @ 1..) => {
                Program::Text(Arc::new(Source::new(Path::new(path), text.to_owned().into(), line)))
            }
            _ => Program::File(path.into()),
        },
    );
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
    pub fn order(&mut self, order: &Order, data: &[u8]) -> Reply {
        if order.kind == Kind::Load {
            return load(&self.library, order, data);
        }
        self.between_cycles(|core, _, context| core.execute(context, order, data))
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
    fn execute(&mut self, context: &mut Context<'_>, order: &Order, data: &[u8]) -> Reply {
        match order.kind {
            Kind::Write => {
                self.hints_due = true;
                write(context.interface, data)
            }
            Kind::Request => self.request(context.interface, order),
            Kind::Plc => self.plc.as_mut().map_or(Reply::Malformed, |plc| plc.control(context, order.first)),
            _ => self.command_channel(context, order, data).unwrap_or(Reply::Malformed),
        }
    }

    fn request(&mut self, interface: &Interface, order: &Order) -> Reply {
        let (memory, offset) = (&interface.memory, order.first as usize);
        let mut channels = self.channels.iter_mut().enumerate();
        let fits = channels.find_map(|(index, channel)| {
            channel.units.request(memory, interface.channel(index), offset, order.value)
        });
        let mut axes =
            self.channels.iter_mut().flat_map(|channel| &mut channel.axes).chain(&mut self.spare_axes);
        match fits.or_else(|| {
            axes.find_map(|axis| axis.units.request(memory, interface.axis(axis.index), offset, order.value))
        }) {
            Some(true) => Reply::Done,
            Some(false) => Reply::Malformed,
            None => Reply::NotModelled,
        }
    }

    fn command_channel(&mut self, context: &mut Context<'_>, order: &Order, data: &[u8]) -> Option<Reply> {
        let channel = self.channels.get_mut(order.channel)?;
        let axis = channel.axes.get_mut(order.axis)?;
        let length = Some(order.value).filter(|value| value.abs() <= COORDINATE_LIMIT);
        match order.kind {
            Kind::Mode => {
                let (to_mode, to_state) = (order.first as u32, order.second as u32);
                let parameter =
                    STRING::new(std::str::from_utf8(data).ok().filter(|text| text.chars().count() < 300)?);
                return Some(channel.order_mode(
                    context,
                    ModeCommand { to_mode, to_state, parameter, ..FromZeros::new_zeroed() },
                ));
            }
            Kind::Continue => channel.order_continue(),
            Kind::Jog | Kind::Increment | Kind::Handwheel => {
                return Some(channel.order_motion(context, order));
            }
            Kind::Fault => axis.drive.inject(Fault::from_code(order.first as u32)?, length?),
            Kind::Probe => axis.probe_at = Some(length?),
            Kind::ManualLimit => {
                let mut limits = [axis.manual_limits.low, axis.manual_limits.high]
                    .map(|limit| if limit.is_finite() { limit } else { 0.0 });
                *limits.get_mut(order.first as usize)? = length?;
                axis.manual_limits = Span::unless_zero(limits[0], limits[1]);
                channel.publish_identity(context.interface);
            }
            _ => return None,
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
            let record =
                take_range(&mut rest).and_then(|(offset, len)| Some((offset, rest.split_off(..len)?)));
            match record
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
