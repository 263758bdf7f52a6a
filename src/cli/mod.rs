//! The `hlisim` command: parses the arguments, and hands them to the subcommand's module.
//!
//! A subcommand returns an `ExitStatus`, or an error if the call or its set-up is wrong.

mod arguments;
mod caveats;
mod channel;
mod check;
mod demo;
mod do_steps;
mod exit_status;
mod explain;
mod export;
mod filter;
#[cfg(test)]
mod generated_docs;
mod get;
mod info;
mod init;
mod output;
mod params;
mod program_file;
mod run;
mod run_log;
mod servers;
mod set;
mod signals;
mod step;
mod test;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, CliCommand};
use exit_status::ExitStatus;
use output::log;

/// The instance's name if neither `--name` nor `HLISIM_NAME` gives one.
const DEFAULT_INSTANCE_NAME: &str = "hlisim";

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();

    match dispatch_on_large_stack(arguments) {
        Ok(status) => status.into(),
        Err(error) => {
            log!("error: {error:#}");
            ExitStatus::Invalid.into()
        }
    }
}

/// Runs the subcommand on a thread of its own. Deeply nested NC or ST code could overflow the
/// main thread's stack, whose size the system chooses.
fn dispatch_on_large_stack(arguments: Arguments) -> anyhow::Result<ExitStatus> {
    let builder = std::thread::Builder::new().stack_size(hlisim_cnc::STACK_SIZE);
    let thread = builder.spawn(|| dispatch(arguments))?;

    match thread.join() {
        Ok(result) => result,
        Err(panic) => std::panic::resume_unwind(panic),
    }
}

fn dispatch(arguments: Arguments) -> anyhow::Result<ExitStatus> {
    let given_name = arguments.name.as_deref();
    let name = given_name.unwrap_or(DEFAULT_INSTANCE_NAME);

    match arguments.command {
        CliCommand::Demo(arguments) => demo::demo(given_name, &arguments),
        CliCommand::Run(arguments) => run::run(name, &arguments),
        CliCommand::Info { output } => info::info(name, output.format),
        CliCommand::Get { paths, output } => get::get(name, &paths, output.format),
        CliCommand::Set { pairs } => set::set(name, &pairs),
        CliCommand::Watch(arguments) => watch::watch(name, &arguments),
        CliCommand::Step { cycles } => step::step(name, cycles),
        CliCommand::Do(arguments) => do_steps::do_steps(name, &arguments),
        CliCommand::Test(arguments) => test::test(&arguments),
        CliCommand::Check(arguments) => check::check(&arguments),
        CliCommand::Export { format } => export::export(format),
        CliCommand::Explain { id, output } => explain::explain(&id, output.format),
        CliCommand::Init { folder } => init::init(&folder),
        CliCommand::Params(arguments) => params::params(&arguments),
        CliCommand::Completions { shell } => export::completions(shell),
    }
}
