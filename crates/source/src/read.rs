//! Reading a whole text file, within a size limit.

use std::collections::TryReserveError;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::display::describe_io_error;
use crate::encoding::{DecodeError, decode};
use crate::limits::{FILE_LIMIT, MIB};
use crate::text::Text;

/// A file or folder that cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{path}: {cause}")]
pub struct ReadError {
    /// The path as messages show it.
    pub path: String,
    /// What went wrong.
    pub cause: ReadFailure,
}

impl ReadError {
    pub(crate) fn new(path: &Path, cause: ReadFailure) -> Self {
        Self { path: path.display().to_string(), cause }
    }
}

/// The cause of a [`ReadError`].
#[derive(Debug, thiserror::Error)]
pub enum ReadFailure {
    /// The operating system refused.
    #[error("{}", describe_io_error(.0))]
    Io(#[from] io::Error),
    /// The file is larger than its limit.
    #[error("the file is larger than the limit of {} MiB", .limit / MIB)]
    TooLarge {
        /// The limit, in bytes.
        limit: u64,
    },
    /// The file is within its limit, but does not fit into memory.
    #[error(transparent)]
    OutOfMemory(#[from] TryReserveError),
    /// The file holds no text that hlisim can read.
    #[error(transparent)]
    NotText(#[from] DecodeError),
}

/// Reads and decodes a file of at most `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<Text, ReadError> {
    let bytes = read_bytes(path, limit).map_err(|cause| ReadError::new(path, cause))?;
    decode(bytes).map_err(|cause| ReadError::new(path, cause.into()))
}

/// Reads a whole file, pipe or device, unless it has more than `limit` bytes.
fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, ReadFailure> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;

    // A pipe or a device does not tell its size and may never end, so it gets the lower limit.
    let limit = if metadata.is_file() { limit } else { limit.min(FILE_LIMIT) };
    if metadata.len() > limit {
        return Err(ReadFailure::TooLarge { limit });
    }

    // The spare byte lets `read_to_end` find the end of the file without growing the buffer.
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize + 1)?;

    // One byte more than the limit tells a pipe that is too long from one that just fits.
    file.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(ReadFailure::TooLarge { limit });
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_have_exactly_the_size_of_its_limit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.nc");
        std::fs::write(&path, "M30\n").unwrap();

        assert_eq!(read(&path, 4).unwrap().text, "M30\n");
        assert!(matches!(read(&path, 3).unwrap_err().cause, ReadFailure::TooLarge { limit: 3 }));
    }
}
