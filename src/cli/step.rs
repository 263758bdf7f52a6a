//! `hlisim step`: advances an instance that runs on the stepped clock.

use hlisim_hli::Client;

use super::exit_status::ExitStatus;

/// Returns when the instance has finished that many more cycles.
pub fn step(name: &str, cycles: u32) -> anyhow::Result<ExitStatus> {
    let client = Client::attach(name)?;
    client.step(cycles)?;
    Ok(ExitStatus::Success)
}
