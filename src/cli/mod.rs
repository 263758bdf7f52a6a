//! Arguments and printing.

/// Writes a line to standard error. A closed one is no reason to fail.
macro_rules! log {
    ($($text:tt)*) => {{
        use std::io::Write;
        _ = writeln!(std::io::stderr(), $($text)*);
    }};
}

/// Writes a line to standard output, and passes a failure on.
macro_rules! out {
    ($($text:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($text)*).map_err($crate::cli::output_failed)?
    }};
}

mod arguments;
mod check;
mod client;
mod demo;
mod explain;
mod init;
mod params;
mod plc;
mod run;
mod servers;
mod test;
mod watch;

use std::io::IsTerminal;
use std::process::ExitCode;

use arguments::{Arguments, Command, Language};
use clap::{CommandFactory, Parser};

use hlisim_hli::export;
use hlisim_nc::config::Machine;

/// How a command ended, if the call itself was right. An `Err` is status 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// The thing examined failed.
    Failed = 1,
    /// The call or its set-up is wrong, and that has been said.
    Invalid = 2,
}

type Outcome = anyhow::Result<Status>;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let thread = std::thread::Builder::new().stack_size(hlisim_cnc::STACK_SIZE).spawn(|| dispatch(arguments));
    let outcome = thread
        .map_err(Into::into)
        .and_then(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    ExitCode::from(outcome.unwrap_or_else(|error| {
        log!("error: {error:#}");
        Status::Invalid
    }) as u8)
}

fn dispatch(Arguments { name: given_name, command }: Arguments) -> Outcome {
    let name = given_name.as_deref().unwrap_or("hlisim");
    match command {
        Command::Demo(arguments) => demo::demo(given_name.as_deref(), &arguments),
        Command::Run(arguments) => run::run(name, &arguments),
        Command::Info { output } => client::info(name, output.is_json()),
        Command::Get { paths, output } => client::get(name, &paths, output.is_json()),
        Command::Set { pairs } => client::set(name, &pairs),
        Command::Watch(arguments) => watch::watch(name, &arguments),
        Command::Step { cycles } => client::step(name, cycles),
        Command::Do { steps, file, output } => {
            client::run_steps(name, &steps, file.as_deref(), output.is_json())
        }
        Command::Test(arguments) => test::test(&arguments),
        Command::Check(arguments) => match plc::check(&arguments)? {
            Status::Success if !arguments.programs.is_empty() => check::check(&arguments),
            status => Ok(status),
        },
        Command::Explain { id, output } => explain::explain(&id, output.is_json()),
        Command::Init { folder } => init::init(&folder),
        Command::Params(arguments) => params::params(&arguments),
        Command::Export { format } => print(&match format {
            Language::St => export::st(),
            Language::C => export::c(),
            Language::Python => export::python(),
            Language::Json => export::json(),
        }),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "hlisim", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn print(text: &str) -> Outcome {
    out!("{}", text.trim_end_matches('\n'));
    Ok(Status::Success)
}

fn output_failed(error: std::io::Error) -> std::io::Error {
    std::io::Error::new(
        error.kind(),
        format!("cannot write to standard output: {}", hlisim_source::describe(&error)),
    )
}

/// Logs what loading a machine had to say.
fn log_loading(machine: &Machine) {
    for message in &machine.messages {
        let id = if message.id == 0 { String::new() } else { format!(" {}", message.id) };
        log!("{}{id}: {}", message.severity().name(), message.text);
    }
}

#[derive(Clone, Copy)]
enum Colour {
    Red = 31,
    Green = 32,
    Yellow = 33,
    Blue = 34,
}

/// `text` in a colour, if standard output is a terminal.
fn paint(text: &str, colour: Colour) -> String {
    let wanted = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if wanted { format!("\x1b[1;{}m{text}\x1b[0m", colour as u8) } else { text.to_owned() }
}
