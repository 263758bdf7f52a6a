//! [`Engine::step`]: one cycle of the whole machine. The clocks are loops around it.

mod commands;
mod hints;
mod kernel;
pub mod live;
mod loader;
mod mailbox;
mod startup;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use hlisim_hli::At;
use hlisim_hli::cycle::{Context, Plc};
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{Command, Reply};
use hlisim_hli::segment::layout::Layout;
use hlisim_hli::segment::protocol::Sequence;
use hlisim_hli::symbols::{InstanceSymbols, Symbols};
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_AX, HIGH_LEVEL_INTERFACE_CH};
use hlisim_nc::config::Machine;
use hlisim_nc::decode::ProgramLibrary;
use hlisim_nc::message::Severity;

pub use self::hints::{is_enable_ignored, unmodelled_unit_text};
use self::kernel::Kernel;
use self::loader::Loader;
use self::mailbox::Mailbox;
pub(crate) use self::startup::plan;
use crate::feeder::{Feeder, FeederQueues};

/// How many lines a feeder decodes in a cycle when it has no thread of its own.
const LINES_PER_CYCLE: u64 = 100;

/// A machine with its interface and, if it has one, its PLC.
///
/// By itself it runs in this process, and no other sees it. For one that other processes can attach
/// to, use a [`Server`](crate::clock::Server).
pub struct Engine {
    /// The segment that it shares with the PLC and with clients.
    pub interface: Arc<Interface>,
    /// The names of all that lies in the segment.
    pub symbols: Arc<Symbols>,
    /// The programs that have been loaded under a name.
    pub library: Arc<ProgramLibrary>,
    kernel: Kernel,
    plc: Option<Box<dyn Plc>>,
    /// One for each channel, unless the real-time clock has taken them to a thread of their own.
    feeders: Vec<Feeder>,
    /// The server of other processes' commands. Only an engine on a shared segment has one.
    mailbox: Option<Mailbox>,
    /// Whether a client has rung the doorbell, to announce a command, since a clock last asked.
    has_doorbell_rung: bool,
    /// The number of cycles run so far.
    cycle: u64,
    cycle_time: f64,
    /// The engine's own copies of the header's `sequence` and `log_count`, which any process could overwrite.
    sequence: u64,
    log_count: u64,
}

impl Engine {
    /// A machine without a PLC that has just booted.
    pub fn new(machine: &Machine) -> Self {
        Self::private(machine, None)
    }

    /// A machine that has just booted, on an interface that no other process can reach.
    pub fn private(machine: &Machine, plc: Option<Box<dyn Plc>>) -> Self {
        let (shape, symbols) = plan(machine, plc.as_deref());
        Self::on(Interface::private(Layout::new(shape)), machine, plc, symbols)
    }

    /// A machine that has just booted, on a shared segment that has been laid out as [`plan`] says.
    /// It serves that segment's mailbox and journal.
    pub(crate) fn shared(
        interface: Interface,
        machine: &Machine,
        plc: Option<Box<dyn Plc>>,
        symbols: InstanceSymbols,
    ) -> Self {
        let mut engine = Self::on(interface, machine, plc, symbols);
        engine.mailbox = Some(Mailbox::new(&engine.interface));
        engine
    }

    /// Builds the engine on `interface` and boots it. It has no mailbox yet.
    fn on(
        interface: Interface,
        machine: &Machine,
        plc: Option<Box<dyn Plc>>,
        symbols: InstanceSymbols,
    ) -> Self {
        let interface = Arc::new(interface);
        let library = Arc::<ProgramLibrary>::default();

        let mut feeders = Vec::new();
        let mut feeder_queues = Vec::new();
        for config in &machine.channels {
            let queues = Arc::new(FeederQueues::new());
            feeders.push(Feeder::new(
                config,
                &machine.assumptions,
                &interface,
                queues.clone(),
                library.clone(),
            ));
            feeder_queues.push(queues);
        }

        let mut engine = Self {
            symbols: Arc::new(Symbols { layout: interface.layout, instance: Arc::new(symbols) }),
            interface,
            library,
            kernel: Kernel::new(machine, &feeder_queues),
            plc,
            feeders,
            mailbox: None,
            has_doorbell_rung: false,
            cycle: 0,
            cycle_time: machine.cycle_time(),
            sequence: 0,
            log_count: 0,
        };
        engine.boot(machine);
        engine
    }

    /// Publishes the state of cycle 0, with the messages that loading the lists has given.
    fn boot(&mut self, machine: &Machine) {
        let interface = &*self.interface;
        startup::initialise_segment(machine, interface);

        let context =
            &mut Context { interface, cycle: 0, cycle_time: self.cycle_time, log_count: &mut self.log_count };
        for message in &machine.messages {
            context.log(0, message.id, message.severity(), format_args!("{}", message.text));
        }

        self.kernel.boot(context);
        if let Some(plc) = &mut self.plc {
            plc.start(context);
        }
    }

    /// Runs one cycle. It knows no clock, so the same inputs always give the same bytes.
    pub fn step(&mut self) {
        self.cycle += 1;
        let cycle = self.cycle;
        let interface = &*self.interface;
        let context =
            &mut Context { interface, cycle, cycle_time: self.cycle_time, log_count: &mut self.log_count };

        Sequence(interface.header().sequence().atomic()).write(&mut self.sequence, || {
            // Commands come first, so that a client's writes land between two scans of the PLC.
            if let Some(mailbox) = &mut self.mailbox {
                self.has_doorbell_rung |= mailbox.serve(context, cycle, |command, context| {
                    commands::execute(command, context, &mut self.kernel, &mut self.plc)
                });
            }

            if let Some(plc) = &mut self.plc {
                plc.scan(context);
            }
            for feeder in &mut self.feeders {
                feeder.pump(LINES_PER_CYCLE);
            }
            self.kernel.cycle(context);

            // The cycle's number comes last, because it tells readers that the journal is complete.
            if let Some(mailbox) = &mut self.mailbox {
                mailbox.record_changes(interface, cycle);
            }
            interface.header().cycle().set(cycle);
        });
    }

    /// The number of cycles run so far.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    /// The machine time that one cycle stands for, in seconds.
    pub(crate) fn cycle_time(&self) -> f64 {
        self.cycle_time
    }

    /// The interface that the PLC knows as `gpCh[index]^`.
    pub fn channel(&self, index: usize) -> Option<At<'_, HIGH_LEVEL_INTERFACE_CH>> {
        (index < self.interface.layout.shape.channels).then(|| self.interface.channel(index))
    }

    /// The interface that the PLC knows as `gpAx[index]^`.
    pub fn axis(&self, index: usize) -> Option<At<'_, HIGH_LEVEL_INTERFACE_AX>> {
        (index < self.interface.layout.shape.axes).then(|| self.interface.axis(index))
    }

    /// Carries a command out between two cycles.
    pub fn execute(&mut self, command: Command<'_>) -> Reply {
        if let Command::Load { .. } | Command::PanelBlock { .. } = command {
            return loader::load(&self.library, command);
        }
        self.between_cycles(|parts, context| commands::execute(command, context, parts.kernel, parts.plc))
    }

    /// Puts a notice of the emulator into the log.
    pub fn notice(&mut self, text: &str) {
        self.between_cycles(|_, context| context.log(0, 0, Severity::Notice, format_args!("{text}")));
    }

    /// Serves the mailbox without running a cycle, as the stepped clock does.
    pub(crate) fn serve_mailbox(&mut self) {
        let last_cycle = self.cycle;
        self.has_doorbell_rung |= self.between_cycles(|parts, context| {
            let Some(mailbox) = parts.mailbox else {
                return false;
            };

            let has_rung = mailbox.serve(context, last_cycle, |command, context| {
                commands::execute(command, context, parts.kernel, parts.plc)
            });
            mailbox.record_changes(context.interface, last_cycle);
            has_rung
        });
    }

    /// The server of the mailbox's `Load` commands, for a clock to run outside the cycle.
    pub(crate) fn loader(&self) -> Loader {
        Loader::new(self.interface.clone(), self.library.clone())
    }

    /// Whether the doorbell has rung since the last call, so that a `Load` may wait for the loader.
    pub(crate) fn take_doorbell_rung(&mut self) -> bool {
        std::mem::take(&mut self.has_doorbell_rung)
    }

    /// Hands the feeders to a clock that pumps them on a thread of their own. The cycle then decodes nothing.
    pub(crate) fn take_feeders(&mut self) -> Vec<Feeder> {
        std::mem::take(&mut self.feeders)
    }

    /// Does `work` under the sequence lock, so that no snapshot shows half of it. What it logs
    /// belongs to the next cycle.
    fn between_cycles<R>(&mut self, work: impl FnOnce(CommandedParts<'_>, &mut Context<'_>) -> R) -> R {
        let interface = &*self.interface;
        let parts =
            CommandedParts { kernel: &mut self.kernel, plc: &mut self.plc, mailbox: self.mailbox.as_mut() };
        let mut context = Context {
            interface,
            cycle: self.cycle + 1,
            cycle_time: self.cycle_time,
            log_count: &mut self.log_count,
        };

        Sequence(interface.header().sequence().atomic())
            .write(&mut self.sequence, || work(parts, &mut context))
    }
}

/// The parts of an engine that a command can change between two cycles.
struct CommandedParts<'a> {
    kernel: &'a mut Kernel,
    plc: &'a mut Option<Box<dyn Plc>>,
    mailbox: Option<&'a mut Mailbox>,
}
