//! `hlisim run`.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::bail;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::arguments::{ClockName, Run};
use super::{Outcome, Status};
use crate::trace::{Trace, in_background};
use hlisim_cnc::clock::os::Tuning;
use hlisim_cnc::clock::{Clock, Instance, Server};
use hlisim_hli::constants::{HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_PROCESS_ACTIVE};
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::Command;
use hlisim_hli::segment::log::Reader;
use hlisim_nc::config::Machine;
use hlisim_nc::decode::{Program, Source};
use hlisim_st::Controller;

/// How often the main thread prints the log and looks for a signal.
const LOOK: Duration = Duration::from_millis(20);

/// A flag that SIGINT and SIGTERM set, so that the segment is removed on the way out.
pub(super) fn catch_signals() -> std::io::Result<Arc<AtomicBool>> {
    let caught = Arc::new(AtomicBool::new(false));
    [SIGINT, SIGTERM]
        .into_iter()
        .try_for_each(|signal| signal_hook::flag::register(signal, caught.clone()).map(drop))?;
    Ok(caught)
}

/// A program by its path, or by its name in the channel's folders.
pub(super) fn find_program(path: &Path, machine: &Machine, channel: usize) -> std::path::PathBuf {
    let mut folders = machine.channels[channel].main_folders.iter();
    let found = (!path.exists())
        .then(|| folders.find_map(|folder| hlisim_source::find(folder, &path.to_string_lossy())));
    found.flatten().unwrap_or_else(|| path.to_owned())
}

pub(super) fn read_program(path: &Path, machine: &Machine, channel: usize) -> anyhow::Result<Arc<Source>> {
    Ok(Arc::new(Source::from_file(&find_program(path, machine, channel))?))
}

fn has_failed(interface: &Interface) -> bool {
    interface.header().plc_state().get() == hlisim_hli::segment::PLC_FAULTED
        || (0..interface.layout.shape.channels)
            .any(|channel| interface.channel(channel).head().error_r().get())
}

pub fn run(name: &str, arguments: &Run) -> Outcome {
    let machine = Arc::new(Machine::set_up(&arguments.machine.setup()?)?);
    let program = arguments.program.as_deref().map(|path| read_program(path, &machine, 0)).transpose()?;
    let clock = [Clock::Realtime, Clock::Fast, Clock::Stepped][arguments.clock as usize];
    let plc = arguments.machine.compile_plc()?.map(|program| Controller::new(&program) as _);
    let (servers, signalled) = (super::servers::Servers::bind(arguments)?, catch_signals()?);
    let mut instance = Instance::create(name, machine.clone(), plc, clock)?;
    let engine = &mut instance.engine;
    arguments.pin.iter().try_for_each(|path| engine.symbols.place(path, 0).map(drop))?;
    if let Some(source) = program {
        let short = hlisim_nc::decode::short_name(Path::new(&source.name));
        engine.library.add(&short, Program::Text(source));
        engine.execute(Command::Mode {
            channel: 0,
            mode: HLI_IMCM_AUTOMATIC_MODE,
            state: HLI_IMCM_PROCESS_ACTIVE,
            parameter: &short,
        });
    }
    let trace = arguments
        .trace
        .as_deref()
        .map(|path| Trace::create(path, &engine.interface, &engine.symbols))
        .transpose()?;
    let (mut record, writer) =
        trace.map(|trace| in_background(trace, !matches!(arguments.clock, ClockName::Realtime))).unzip();
    let ends = arguments.exit_when_done;
    let observer = move |interface: &Interface| {
        let is_done = ends && (interface.status(0).jobs_ended().get() > 0 || has_failed(interface));
        record.as_mut().is_none_or(|record| record(interface)) && !is_done
    };
    let tuning =
        Tuning { priority: arguments.priority, cpu: arguments.cpu, lock_memory: arguments.lock_memory };
    let (clock_name, cycle_time) =
        (hlisim_hli::segment::CLOCKS[arguments.clock as usize], machine.cycle_time_us);
    let mut server = instance.run(tuning, Box::new(observer))?;
    // An instance that has already done its program has nothing to serve.
    let servers = servers.start(name, arguments, &machine).or_else(|error| {
        if server.interface.header().state().get() == hlisim_hli::segment::STOPPED {
            Ok(String::new())
        } else {
            Err(error)
        }
    })?;
    let (channels, axes) = (machine.channels.len(), machine.axes.len());
    out!(
        "ready: instance '{name}', {channels} channel(s), {axes} axes, {clock_name} clock, {cycle_time} µs a cycle{servers}"
    );
    serve(&mut server, &signalled)?;
    if let Some(writer) = writer {
        writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    }
    Ok(if ends && has_failed(&server.interface) { Status::Failed } else { Status::Success })
}

/// Prints the log until the engine ends or a signal comes.
pub(super) fn serve(server: &mut Server, signalled: &AtomicBool) -> anyhow::Result<()> {
    let mut reader = Reader::default();
    loop {
        let ended_well = (server.has_ended() || signalled.load(Ordering::Relaxed)).then(|| server.stop());
        // At most one ring's worth, so that a flood of messages cannot keep a signal waiting.
        for entry in std::iter::from_fn(|| reader.next(&server.interface, u64::MAX)).take(256) {
            log!("{entry}");
        }
        if let missed @ 1.. = std::mem::take(&mut reader.missed) {
            log!("notice: {missed} messages came too fast to be printed");
        }
        match ended_well {
            Some(true) => return Ok(()),
            Some(false) => bail!("the engine failed; please report this"),
            None => std::thread::sleep(LOOK),
        }
    }
}
