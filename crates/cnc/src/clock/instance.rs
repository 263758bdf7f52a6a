//! The life of an engine that other processes can attach to: an [`Instance`] creates its segment,
//! and a [`Server`] owns the thread that cycles it.

use std::fs::File;
use std::sync::Arc;
use std::thread::JoinHandle;

use hlisim_hli::Error;
use hlisim_hli::cycle::Plc;
use hlisim_hli::segment::header::EngineState;
use hlisim_hli::segment::layout::{Layout, MAGIC, SegmentShape};
use hlisim_hli::segment::named::{self, SegmentHandle};
use hlisim_hli::segment::{self, Interface};
use hlisim_nc::config::Machine;

use super::kind::Clock;
use super::runner::{CycleRunner, Observer, StopFlag};
use super::tuning::Tuning;
use super::{realtime, virtual_time};
use crate::engine::{Engine, plan};

/// An engine with its segment, ready to run.
pub struct Instance {
    /// The engine, so that it can be given a program or commands before its first cycle.
    pub engine: Engine,
    handle: SegmentHandle,
    clock: Clock,
}

impl Instance {
    /// Claims the name and publishes cycle 0. Clients can attach from then on.
    pub fn create(
        name: &str,
        machine: &Machine,
        plc: Option<Box<dyn Plc>>,
        clock: Clock,
    ) -> Result<Self, Error> {
        // Clients learn the symbols of the PLC and of the V.E variables from JSON in the segment.
        let (shape, instance_symbols) = plan(machine, plc.as_deref());
        let symbols = instance_symbols.to_json().to_string();
        let layout = Layout::new(SegmentShape { symbols: symbols.len(), ..shape });
        let (interface, handle) = named::create(name, layout)?;
        interface.memory.write(interface.layout.symbols, symbols.as_bytes());

        let engine = Engine::shared(interface, machine, plc, instance_symbols);

        let header = engine.interface.header();
        let since_1970 = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        header.start_time_ns().set(since_1970.as_nanos() as u64);
        header.clock().set(clock.kind() as u32);
        header.state().set(EngineState::Running as u32);
        // The magic number comes last, because it tells clients that the segment is complete.
        header.magic().set(MAGIC);

        Ok(Self { engine, handle, clock })
    }

    /// Starts the thread that cycles the engine. `tuning` applies to that thread.
    pub fn run(self, tuning: Tuning, observer: Observer) -> Result<Server, Error> {
        let Self { engine, handle, clock } = self;
        let interface = engine.interface.clone();
        let segment_file = handle.file.try_clone().map_err(|error| handle.system_error(error))?;

        let stop_flag = StopFlag::default();
        let runner = CycleRunner::new(engine, observer, stop_flag.clone());
        let thread = std::thread::Builder::new()
            .name("cycle".to_owned())
            .stack_size(crate::STACK_SIZE)
            .spawn(move || run_until_stopped(runner, clock, tuning, &segment_file))
            .map_err(|error| handle.system_error(error))?;

        Ok(Server { thread: Some(thread), stop_flag, interface, handle })
    }
}

/// The body of the cycle's thread.
fn run_until_stopped(mut runner: CycleRunner, clock: Clock, tuning: Tuning, segment_file: &File) {
    match clock {
        Clock::Realtime => realtime::run(&mut runner, tuning),
        Clock::Fast => virtual_time::run_fast(&mut runner, tuning),
        Clock::Stepped => virtual_time::run_stepped(&mut runner, tuning, segment_file),
    }

    // Clients that wait for a cycle must learn that none will come.
    runner.engine.interface.header().state().set(EngineState::Stopped as u32);
    runner.wake_clients();
}

/// An engine that runs on a thread of its own and serves a named segment. Dropping it stops the
/// engine and removes the segment.
pub struct Server {
    /// `None` once the thread has been joined.
    thread: Option<JoinHandle<()>>,
    stop_flag: StopFlag,
    /// The segment, which stays readable after the engine has stopped.
    pub interface: Arc<Interface>,
    /// Dropped last, so that the name stays claimed until the segment is gone.
    handle: SegmentHandle,
}

impl Server {
    /// Starts an instance without a PLC. Clients can attach as soon as this returns.
    pub fn start(name: &str, machine: &Machine, clock: Clock) -> Result<Self, Error> {
        let instance = Instance::create(name, machine, None, clock)?;
        let never_stop: Observer = Box::new(|_| true);
        instance.run(Tuning::default(), never_stop)
    }

    /// The instance's name.
    pub fn name(&self) -> &str {
        &self.handle.name
    }

    /// Whether the engine's thread has ended, for whatever reason.
    pub fn has_ended(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Stops the engine, and leaves the segment readable. Returns `false` if the engine had panicked.
    pub fn stop(&mut self) -> bool {
        // A stepped engine may be asleep, and would see the flag only at its next poll.
        self.stop_flag.raise();
        segment::wake(self.interface.header().engine_asleep());

        match self.thread.take() {
            Some(thread) => thread.join().is_ok(),
            None => true,
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop();
    }
}
