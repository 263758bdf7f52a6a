//! Finding files by names that were written for Windows.

use std::path::{Path, PathBuf};

/// How deep [`files_below`] goes. It ends loops of links.
const DEPTH_LIMIT: usize = 32;

/// The file or folder that `name` means from `base`: either slash separates, and letter case
/// does not matter. A path with a drive letter is tried by ever shorter tails.
pub fn find(base: &Path, name: &str) -> Option<PathBuf> {
    let name = name.replace('\\', "/");
    let parts: Vec<&str> = name.split('/').filter(|part| !["", "."].contains(part)).collect();
    if parts.first().is_some_and(|first| first.len() == 2 && first.ends_with(':')) {
        return (1..parts.len()).find_map(|skip| descend(base, &parts[skip..]));
    }
    descend(if name.starts_with('/') { Path::new("/") } else { base }, &parts)
}

fn descend(base: &Path, parts: &[&str]) -> Option<PathBuf> {
    parts.iter().try_fold(base.to_owned(), |folder, part| {
        let exact = folder.join(part);
        if exact.exists() {
            return Some(exact);
        }
        let wanted = part.to_lowercase();
        let names = entries(&folder).ok()?.into_iter();
        names
            .filter(|path| path.file_name().is_some_and(|n| n.to_string_lossy().to_lowercase() == wanted))
            .min()
    })
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let listing = std::fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })?;
    listing.map(|entry| Ok(folder.join(entry?.file_name()))).collect()
}

/// The files below `folder` that have one of `extensions`, sorted. Hidden folders and those that
/// build tools fill are passed over.
pub fn files_below(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, super::ReadError> {
    let (mut found, mut open) = (Vec::new(), vec![(folder.to_owned(), 0)]);
    let mut seen = std::collections::HashSet::new();
    while let Some((folder, depth)) = open.pop() {
        if !seen.insert(folder.canonicalize().unwrap_or_else(|_| folder.clone())) {
            continue;
        }
        let fail =
            |error| super::ReadError { path: folder.display().to_string(), cause: super::describe(&error) };
        for path in entries(&folder).map_err(fail)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') {
                continue;
            }
            if !path.is_dir() {
                let wanted = |end: &std::ffi::OsStr| extensions.iter().any(|e| end.eq_ignore_ascii_case(e));
                found.extend(path.extension().is_some_and(wanted).then_some(path));
            } else if depth < DEPTH_LIMIT && !["target", "node_modules"].contains(&&*name) {
                open.push((path, depth + 1));
            }
        }
    }
    found.sort();
    Ok(found)
}
