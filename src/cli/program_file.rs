//! Finding and reading an NC program that the command line names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::ProgramSource;

/// The file at `path`, or else the first of that name in the channel's folders of main programs.
/// If there is none, it is `path` itself, so that the error from reading names what the user wrote.
pub fn find_program(path: &Path, channel: &ChannelConfig) -> PathBuf {
    if path.exists() {
        return path.to_owned();
    }

    let name = path.to_string_lossy();
    let found = channel.folders.main_programs.iter().find_map(|folder| hlisim_source::find(folder, &name));
    found.unwrap_or_else(|| path.to_owned())
}

/// Reads the file that [`find_program`] gives.
pub fn read_program(path: &Path, channel: &ChannelConfig) -> anyhow::Result<Arc<ProgramSource>> {
    let source = ProgramSource::from_file(&find_program(path, channel))?;
    Ok(Arc::new(source))
}
