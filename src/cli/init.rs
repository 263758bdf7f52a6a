//! `hlisim init`: writes a machine, NC programs and a scenario for a new user to start from.

use std::path::{Path, PathBuf};

use anyhow::bail;
use hlisim_nc::config::BUILT_IN;
use hlisim_source::OutputFile;

use super::exit_status::ExitStatus;
use super::output::out;

/// The names and texts of the files in `examples/starter`.
const STARTER_FILES: [(&str, &str); 3] = [
    ("areas.nc", include_str!("../../examples/starter/areas.nc")),
    ("part.nc", include_str!("../../examples/starter/part.nc")),
    ("first.scenario", include_str!("../../examples/starter/first.scenario")),
];

/// Writes all files into `folder`, or none if one of them exists already.
pub fn init(folder: &Path) -> anyhow::Result<ExitStatus> {
    let files = files_to_write(folder);

    for (path, _) in &files {
        // Unlike `exists`, this also finds a dangling link, through which a write would go elsewhere.
        if path.symlink_metadata().is_ok() {
            bail!("{} exists already, so nothing was written", path.display());
        }
    }

    for (path, text) in &files {
        OutputFile::save(path, text)?;
        out!("wrote {}", path.display());
    }

    out!("\nNext: hlisim test {}", folder.display());
    Ok(ExitStatus::Success)
}

/// The path and text of each file: the built-in machine's lists, and then the starter files.
fn files_to_write(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for (name, text) in BUILT_IN.iter().copied() {
        files.push((folder.join("machine").join(name), text.to_owned()));
    }

    for (name, text) in STARTER_FILES {
        // In the repository the scenario has no folder `machine` beside it, so that line is a comment there.
        let text = text.replace("// machine machine", "machine machine");
        files.push((folder.join(name), text));
    }
    files
}
