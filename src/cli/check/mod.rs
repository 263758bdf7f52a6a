//! `hlisim check`.

mod drawing;
mod findings;
mod plot;
mod svg;

use std::sync::Arc;

use anyhow::ensure;
use findings::Printer;
use indicatif::{ProgressBar, ProgressStyle};
use plot::Plot;

use super::arguments::Check;
use super::run::read_program;
use super::{Outcome, Status, log_loading};
use hlisim_cnc::engine::Engine;
use hlisim_nc::config::Machine;
use hlisim_nc::decode::{Action, Move, Origin, Sink};
use hlisim_nc::prepare::Offline;
use hlisim_source::OutputFile;

/// Programs of this many bytes get a progress bar, if standard error is a terminal.
const LONG_FILE: usize = 1 << 20;

struct Outputs<'a> {
    printer: Printer<'a>,
    plot: Option<Plot>,
}

impl Sink for Outputs<'_> {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        self.plot.iter_mut().for_each(|plot| plot.add_move(motion, origin));
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        self.plot.iter_mut().for_each(|plot| plot.add_action(&action, origin));
        if let Action::Report(message) = action {
            self.printer.add(&message, origin);
        }
    }

    fn wants_more(&self) -> bool {
        !self.printer.has_failed()
    }
}

pub fn check(arguments: &Check) -> Outcome {
    let machine = Arc::new(Machine::set_up(&arguments.machine.setup()?)?);
    log_loading(&machine);
    let (channel, count) = (arguments.channel.wrapping_sub(1), machine.channels.len());
    ensure!(channel < count, "there is no channel {}: the machine has {count}", arguments.channel);
    let config = &machine.channels[channel];
    // An engine that never runs holds the V.E variables, with their start values.
    let mut offline = Offline::new(
        &machine,
        channel,
        Engine::private(machine.clone(), None).interface,
        arguments.max_blocks,
    );
    let mut outputs = Outputs {
        printer: Printer::new(config, arguments.output.is_json()),
        plot: arguments.plot.is_some().then(Plot::default),
    };
    for path in &arguments.programs {
        let source = read_program(path, &machine, channel).inspect_err(|_| outputs.printer.flush())?;
        let size = source.text.text.len();
        let bar = if size < LONG_FILE { ProgressBar::hidden() } else { ProgressBar::new(size as u64) };
        let bar = bar
            .with_style(ProgressStyle::with_template("{msg} {wide_bar} {percent}%")?)
            .with_message(source.name.clone());
        outputs.printer.bar = bar.clone();
        offline.run(source, &mut outputs, |offset| bar.set_position(offset as u64));
        bar.finish_and_clear();
    }
    let errors = outputs.printer.finish(offline.blocks(), &offline.position())?;
    if let (Some(path), Some(plot)) = (&arguments.plot, &outputs.plot) {
        let names: Vec<_> = arguments.programs.iter().map(|path| path.to_string_lossy()).collect();
        OutputFile::save(path, &svg::page(plot, &names.join(", "), config))?;
    }
    Ok(if errors == 0 { Status::Success } else { Status::Failed })
}
