//! `hlisim init`.

use std::path::Path;

use anyhow::bail;

use super::{Outcome, Status};
use hlisim_nc::config::BUILT_IN;
use hlisim_source::OutputFile;

const STARTER: [(&str, &str); 3] = [
    ("areas.nc", include_str!("../../examples/starter/areas.nc")),
    ("part.nc", include_str!("../../examples/starter/part.nc")),
    ("first.scenario", include_str!("../../examples/starter/first.scenario")),
];

pub fn init(folder: &Path) -> Outcome {
    let lists = BUILT_IN.iter().map(|(name, text)| (folder.join("machine").join(name), (*text).to_owned()));
    let others = STARTER
        .iter()
        .map(|(name, text)| (folder.join(name), text.replace("// machine machine", "machine machine")));
    let files: Vec<_> = lists.chain(others).collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        bail!("{} exists already, so nothing was written", path.display());
    }
    for (path, text) in &files {
        OutputFile::save(path, text)?;
        out!("wrote {}", path.display());
    }
    out!("\nNext: hlisim test {}", folder.display());
    Ok(Status::Success)
}
