//! Finding files: by a name that was written for Windows, or by extension below a folder.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::read::ReadError;

/// How many folders deep [`files_below`] goes. This ends loops of links that cannot be resolved.
const DEPTH_LIMIT: usize = 32;

/// Folders that build tools fill with many files, none of them the user's.
const BUILD_FOLDERS: [&str; 2] = ["target", "node_modules"];

/// The file or folder that `name` means, seen from the folder `base`.
///
/// Either slash separates, and letter case does not matter. A path with a drive letter was written
/// on another computer, so ever shorter tails of it are tried: for `C:\cnc\lists\x.lis` these are
/// `cnc/lists/x.lis`, `lists/x.lis` and `x.lis`.
pub fn find(base: &Path, name: &str) -> Option<PathBuf> {
    let name = name.replace('\\', "/");
    let components: Vec<&str> = name.split('/').filter(|component| !["", "."].contains(component)).collect();

    if components.first().is_some_and(|first| is_drive_letter(first)) {
        return (1..components.len()).find_map(|skipped| descend(base, &components[skipped..]));
    }

    let start = if name.starts_with('/') { Path::new("/") } else { base };
    descend(start, &components)
}

fn is_drive_letter(component: &str) -> bool {
    component.len() == 2 && component.ends_with(':')
}

/// Follows the components of a path from `start`, each in any letter case.
fn descend(start: &Path, components: &[&str]) -> Option<PathBuf> {
    let mut path = start.to_owned();
    for component in components {
        path = child_named(&path, component)?;
    }
    Some(path)
}

/// The child of `folder` with this name. The exact spelling wins. Among other spellings the first
/// in sorted order does, so that the result does not depend on the order of the listing.
fn child_named(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }

    let wanted = name.to_lowercase();
    let has_wanted_name =
        |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase() == wanted);
    children(folder).ok()?.into_iter().filter(has_wanted_name).min()
}

/// The paths of everything in `folder`. The empty path stands for the working directory.
fn children(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };

    let mut paths = Vec::new();
    for entry in std::fs::read_dir(listed)? {
        paths.push(folder.join(entry?.file_name()));
    }
    Ok(paths)
}

/// The files below `folder` that have one of `extensions` in any letter case, sorted.
///
/// Hidden files and folders are passed over, and so are the folders that build tools fill.
pub fn files_below(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, ReadError> {
    let mut found = Vec::new();
    let mut visited = HashSet::new();
    let mut pending = vec![(folder.to_owned(), 0)];

    while let Some((folder, depth)) = pending.pop() {
        // Links can lead to one folder by several paths, which would list its files twice.
        let real_path = folder.canonicalize().unwrap_or_else(|_| folder.clone());
        if !visited.insert(real_path) {
            continue;
        }

        let paths = children(&folder).map_err(|error| ReadError::new(&folder, error.into()))?;
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') {
                continue;
            }

            if path.is_dir() {
                if depth < DEPTH_LIMIT && !BUILD_FOLDERS.contains(&&*name) {
                    pending.push((path, depth + 1));
                }
            } else if has_extension(&path, extensions) {
                found.push(path);
            }
        }
    }

    found.sort();
    Ok(found)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    /// A scratch folder with an empty file for each of `names`.
    fn folder_with(names: &[&str]) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        for name in names {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "").unwrap();
        }
        folder
    }

    #[test]
    fn a_windows_name_is_found_in_any_letter_case() {
        let folder = folder_with(&["Lists/Achse1.lis"]);

        assert!(find(folder.path(), r".\LISTS\achse1.LIS").unwrap().is_file());
        assert_eq!(find(folder.path(), r"lists\achse2.lis"), None);
    }

    #[test]
    fn the_longest_tail_of_a_path_with_a_drive_letter_wins() {
        let folder = folder_with(&["lists/x.lis", "x.lis"]);
        let base = folder.path();

        assert_eq!(find(base, r"C:\cnc\lists\x.lis"), Some(base.join("lists/x.lis")));
        assert_eq!(find(base, r"C:\cnc\other\x.lis"), Some(base.join("x.lis")));
    }

    #[test]
    fn a_search_is_sorted_and_passes_over_hidden_and_build_folders() {
        let folder = folder_with(&["b.LIS", "a/c.lis", "a/d.nc", ".git/e.lis", "target/f.lis"]);
        let base = folder.path();

        assert_eq!(files_below(base, &["lis"]).unwrap(), [base.join("a/c.lis"), base.join("b.LIS")]);
    }

    #[cfg(unix)]
    #[test]
    fn a_loop_of_links_gives_each_file_once() {
        let folder = folder_with(&["a.lis"]);
        std::os::unix::fs::symlink(folder.path(), folder.path().join("again")).unwrap();

        assert_eq!(files_below(folder.path(), &["lis"]).unwrap().len(), 1);
    }
}
