//! Writing a report so that a failure leaves the earlier one as it was.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::display::describe_io_error;

/// A file that is replaced whole or not at all.
///
/// What is written goes to a hidden draft beside the target. [`commit`](Self::commit) renames the
/// draft to the target, and dropping without a commit removes it. A pipe or a device cannot be
/// replaced, so it is written directly.
pub struct OutputFile {
    writer: BufWriter<File>,
    target: PathBuf,
    /// `None` if the target is written directly.
    draft: Option<PathBuf>,
}

impl OutputFile {
    /// Starts to write `path`, and creates the folders that lead to it.
    pub fn create(path: &Path) -> io::Result<Self> {
        let is_pipe_or_device = path.metadata().is_ok_and(|metadata| !metadata.is_file());
        if is_pipe_or_device {
            let writer = open(path).map_err(|error| cannot_write(path, &error))?;
            return Ok(Self { writer, target: path.to_owned(), draft: None });
        }

        // Links are resolved, or the rename would replace the link instead of the file behind it.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let draft = draft_path(&target);
        let writer = open(&draft).map_err(|error| cannot_write(path, &error))?;
        Ok(Self { writer, target, draft: Some(draft) })
    }

    /// Writes a whole file at once.
    pub fn save(path: &Path, content: &str) -> io::Result<()> {
        let mut file = Self::create(path)?;
        file.write_all(content.as_bytes())?;
        file.commit()
    }

    /// Puts what has been written in the target's place.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;

        if let Some(draft) = &self.draft {
            fs::rename(draft, &self.target).map_err(|error| cannot_write(&self.target, &error))?;
        }
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| cannot_write(&self.target, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| cannot_write(&self.target, &error))
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some(draft) = &self.draft {
            // After a commit there is no draft left, so this then fails harmlessly.
            _ = fs::remove_file(draft);
        }
    }
}

/// The draft lies in the target's folder, because a rename cannot cross file systems. The process
/// ID keeps two runs from writing to one draft.
fn draft_path(target: &Path) -> PathBuf {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    target.with_file_name(format!(".{name}.{}.part", std::process::id()))
}

/// Opens `path` for writing, after creating its folder.
fn open(path: &Path) -> io::Result<BufWriter<File>> {
    if let Some(folder) = path.parent()
        && !folder.as_os_str().is_empty()
    {
        fs::create_dir_all(folder)?;
    }
    Ok(BufWriter::new(File::create(path)?))
}

/// Adds the path to an error of the system, which does not name it.
fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("cannot write {}: {}", path.display(), describe_io_error(error)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earlier_file_stays_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/report.txt");
        OutputFile::save(&path, "old").unwrap();

        let mut file = OutputFile::create(&path).unwrap();
        file.write_all(b"new").unwrap();
        file.flush().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");

        file.commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }

    #[test]
    fn without_a_commit_nothing_is_left_behind() {
        let folder = tempfile::tempdir().unwrap();

        let mut file = OutputFile::create(&folder.path().join("report.txt")).unwrap();
        file.write_all(b"half").unwrap();
        drop(file);

        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let report = folder.path().join("report.txt");
        let link = folder.path().join("latest.txt");
        fs::write(&report, "old").unwrap();
        std::os::unix::fs::symlink(&report, &link).unwrap();

        OutputFile::save(&link, "new").unwrap();

        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&report).unwrap(), "new");
    }

    #[test]
    fn an_error_names_the_target() {
        let folder = tempfile::tempdir().unwrap();

        let error = OutputFile::save(folder.path(), "text").unwrap_err();

        assert!(error.to_string().starts_with(&format!("cannot write {}: ", folder.path().display())));
    }
}
