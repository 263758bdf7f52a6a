//! `hlisim demo`: runs the key-switch example, which is built into the binary.

mod example;
mod panel;
mod tour;

use super::arguments::DemoArguments;
use super::exit_status::ExitStatus;

/// Shows the example in the terminal, or with `--web` serves the operator panel on it.
pub fn demo(given_name: Option<&str>, arguments: &DemoArguments) -> anyhow::Result<ExitStatus> {
    // The usual default name would clash with an instance that the user is running.
    let name = match given_name {
        Some(name) => name.to_owned(),
        None => format!("demo-{}", std::process::id()),
    };

    match &arguments.web {
        Some(address) => panel::serve(&name, address),
        None => tour::show(&name),
    }
}
