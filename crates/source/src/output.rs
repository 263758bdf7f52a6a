//! Writing a report so that a failure leaves the earlier one as it was.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Writes beside its target and takes its place when committed. Pipes and devices are written directly.
pub struct OutputFile {
    writer: BufWriter<File>,
    target: PathBuf,
    draft: Option<PathBuf>,
}

impl OutputFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
        let target = if is_special {
            path.to_owned()
        } else {
            path.canonicalize().unwrap_or_else(|_| path.to_owned())
        };
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let draft =
            (!is_special).then(|| target.with_file_name(format!(".{name}.{}.part", std::process::id())));
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let file = folder
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| File::create(draft.as_ref().unwrap_or(&target)));
        Ok(Self { writer: BufWriter::new(file.map_err(|error| named(path, &error))?), target, draft })
    }

    /// Writes a whole file.
    pub fn save(path: &Path, content: &str) -> io::Result<()> {
        let mut file = Self::create(path)?;
        file.write_all(content.as_bytes())?;
        file.commit()
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let renamed = self.draft.as_ref().map_or(Ok(()), |draft| std::fs::rename(draft, &self.target));
        renamed.map_err(|error| named(&self.target, &error))
    }
}

fn named(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("cannot write {}: {}", path.display(), super::describe(error)))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| named(&self.target, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| named(&self.target, &error))
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        // After a commit there is no draft left, so this then fails harmlessly.
        self.draft.iter().for_each(|draft| _ = std::fs::remove_file(draft));
    }
}
