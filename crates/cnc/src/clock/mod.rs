//! The loops around [`Engine::step`], and the [`Server`] that runs one on a shared segment.

mod loops;
pub mod os;
mod statistics;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use crate::engine::orders::Mailbox;
use crate::engine::{Engine, plan};
use hlisim_hli::Error;
use hlisim_hli::cycle::Plc;
use hlisim_hli::segment::layout::{Layout, MAGIC, Shape};
use hlisim_hli::segment::named::{self, Handle};
use hlisim_hli::segment::{self, Interface};
use hlisim_nc::config::Machine;

/// What makes an engine run its next cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// One cycle for each cycle time on the wall clock.
    Realtime = 1,
    /// As many cycles as the processor gives.
    Fast = 2,
    /// Only the cycles that clients ask for.
    Stepped = 3,
}

/// Hears of the end of each cycle, on the engine's thread. `false` stops the engine.
pub type Observer = Box<dyn FnMut(&Interface) -> bool + Send>;

/// An engine with its segment, ready to run.
pub struct Instance {
    pub engine: Engine,
    handle: Handle,
    clock: Clock,
}

impl Instance {
    /// Claims the name and publishes cycle 0. Clients can attach from then on.
    pub fn create(
        name: &str,
        machine: Arc<Machine>,
        plc: Option<Box<dyn Plc>>,
        clock: Clock,
    ) -> Result<Self, Error> {
        let (shape, extra) = plan(&machine, plc.as_deref());
        let symbols = extra.to_json().to_string();
        let (interface, handle) =
            named::create(name, Layout::new(Shape { symbols: symbols.len(), ..shape }))?;
        interface.memory.write(interface.layout.symbols, symbols.as_bytes());
        let mut engine = Engine::on(interface, machine, plc, extra);
        engine.mailbox = Some(Mailbox::new(&engine.interface));
        let header = engine.interface.header();
        let since_1970 = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        header.start_time_ns().set(since_1970.as_nanos() as u64);
        header.clock().set(clock as u32);
        header.state().set(segment::RUNNING);
        header.magic().set(MAGIC);
        Ok(Self { engine, handle, clock })
    }

    pub fn run(self, tuning: os::Tuning, observer: Observer) -> Result<Server, Error> {
        let Self { engine, handle, clock } = self;
        let (interface, stop) = (engine.interface.clone(), Arc::new(AtomicBool::new(false)));
        let file = handle.file.try_clone().map_err(|error| handle.system(error))?;
        let run = loops::Run { engine, observer, stop: stop.clone(), file };
        let thread = std::thread::Builder::new()
            .name("cycle".to_owned())
            .stack_size(crate::STACK_SIZE)
            .spawn(move || run.under(clock, tuning));
        Ok(Server { thread: Some(thread.map_err(|error| handle.system(error))?), stop, interface, handle })
    }
}

/// An engine that runs on a thread of its own and serves a named segment. Dropping it stops the
/// engine and removes the segment.
pub struct Server {
    thread: Option<JoinHandle<()>>,
    stop: Arc<AtomicBool>,
    pub interface: Arc<Interface>,
    /// Dropped last, so that the name stays claimed until the segment is gone.
    handle: Handle,
}

impl Server {
    /// Starts an instance. Clients can attach as soon as this returns.
    pub fn start(name: &str, machine: Machine, clock: Clock) -> Result<Self, Error> {
        Instance::create(name, Arc::new(machine), None, clock)?.run(os::Tuning::default(), Box::new(|_| true))
    }

    /// The instance's name.
    pub fn name(&self) -> &str {
        &self.handle.name
    }

    pub fn has_ended(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Stops the engine, and leaves the segment readable. `false` if the engine had panicked.
    pub fn stop(&mut self) -> bool {
        let header = self.interface.header();
        self.stop.store(true, Ordering::Relaxed);
        segment::wake(header.engine_asleep());
        self.thread.take().is_none_or(|thread| thread.join().is_ok())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cycle_counter_wraps_after_32_bits_and_the_header_counts_on() {
        let mut engine = Engine::new(Machine::built_in());
        engine.cycle = u64::from(u32::MAX) - 1;
        let mut counters = || {
            engine.step();
            (engine.interface.platform().nc_cycle_counter_r().get(), engine.interface.header().cycle().get())
        };
        assert_eq!(
            [counters(), counters(), counters()],
            [(u32::MAX, 0xFFFF_FFFF), (0, 1 << 32), (1, (1 << 32) + 1)]
        );
    }
}
