//! A segment under an instance name: claiming it, attaching to it, and telling if its engine lives.
//!
//! The engine holds a lock on the file's first byte. The kernel drops that lock when the process
//! ends, however it ends, so neither a reused PID nor a container's PID space can mislead.
//!
//! `shared_memory` only maps. As an owner it would remove whatever bears the name when it is
//! dropped, and that may be another engine's segment by then.

use std::fs::File;
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use shared_memory::{ShmemConf, ShmemError};

use super::layout::{Layout, MAGIC, VERSION};
use super::memory::Memory;
use super::{Interface, os};
use crate::Error;
use crate::types::own::HLISIM_HEADER;

const FOLDER: &str = "/dev/shm";
const PREFIX: &str = "hlisim.";
const ENGINE_BYTE: usize = 0;

/// The byte on which the clients that step an engine share a lock.
pub const STEPPER_BYTE: usize = std::mem::offset_of!(HLISIM_HEADER, stepper_pid);

/// How long another engine may take over its own claim or start.
const START_TIMEOUT: Duration = Duration::from_secs(5);

/// The open file of a segment. Locks taken through it end with it.
pub struct Handle {
    pub name: String,
    pub file: File,
    is_engine: bool,
}

impl Drop for Handle {
    fn drop(&mut self) {
        if self.is_engine && self.bears_name() {
            let _ = std::fs::remove_file(self.path());
        }
    }
}

impl Handle {
    pub fn path(&self) -> PathBuf {
        Path::new(FOLDER).join(format!("{PREFIX}{}", self.name))
    }

    pub fn engine_lives(&self) -> bool {
        os::is_locked(&self.file, ENGINE_BYTE).unwrap_or(false)
    }

    pub fn system(&self, cause: io::Error) -> Error {
        Error::System { name: self.name.clone(), cause }
    }

    fn open(name: &str) -> Result<Option<Self>, Error> {
        let allowed = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
        if !(1..=64).contains(&name.len()) || !name.chars().all(allowed) {
            return Err(Error::BadName(name.to_owned()));
        }
        match File::options().read(true).write(true).open(format!("{FOLDER}/{PREFIX}{name}")) {
            Ok(file) => Ok(Some(Self { name: name.to_owned(), file, is_engine: false })),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(cause) => Err(Error::System { name: name.to_owned(), cause }),
        }
    }

    /// Whether the name still leads to this file.
    fn bears_name(&self) -> bool {
        matches!((self.file.metadata(), self.path().metadata()), (Ok(own), Ok(named)) if own.ino() == named.ino())
    }

    /// Why the engine of this file is gone.
    fn ended(&self) -> Error {
        let state = u32::from_le_bytes(self.peek(std::mem::offset_of!(HLISIM_HEADER, state)));
        if state == super::STOPPED {
            Error::Stopped(self.name.clone())
        } else {
            Error::Died(self.name.clone())
        }
    }

    /// A header word, read from the file so that a truncated segment cannot fault.
    fn peek<const N: usize>(&self, offset: usize) -> [u8; N] {
        let mut bytes = [0; N];
        let _ = self.file.read_at(&mut bytes, offset as u64);
        bytes
    }

    fn magic(&self) -> u64 {
        u64::from_le_bytes(self.peek(0))
    }

    fn unusable(&self, cause: impl ToString) -> Error {
        Error::Unusable { name: self.name.clone(), cause: cause.to_string() }
    }
}

/// Creates the segment, in place of one that a dead engine left. It is removed when the
/// handle is dropped.
pub fn create(name: &str, layout: Layout) -> Result<(Interface, Handle), Error> {
    let system = |cause| Error::System { name: name.to_owned(), cause };
    let _turn = take_turn().map_err(system)?;
    if let Some(old) = Handle::open(name)? {
        if old.engine_lives() {
            let pid = u32::from_le_bytes(old.peek(std::mem::offset_of!(HLISIM_HEADER, engine_pid)));
            return Err(Error::AlreadyRunning { name: name.to_owned(), pid });
        }
        if ![0, MAGIC].contains(&old.magic()) {
            return Err(old.unusable(format!("{} belongs to another program", old.path().display())));
        }
        match std::fs::remove_file(old.path()) {
            // Its engine has just stopped, and removed it.
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            removed => removed.map_err(system)?,
        }
    }
    let mapping = ShmemConf::new().os_id(format!("/{PREFIX}{name}")).size(layout.size).create();
    let mut mapping = mapping.map_err(|error| system(cause_of(error)))?;
    let mut handle = Handle::open(name)?.ok_or_else(|| system(io::ErrorKind::NotFound.into()))?;
    if !os::try_lock(&handle.file, ENGINE_BYTE).map_err(system)? {
        return Err(system(io::ErrorKind::ResourceBusy.into()));
    }
    os::reserve(&handle.file, layout.size).map_err(system)?;
    mapping.set_owner(false);
    handle.is_engine = true;
    let interface = Interface::new(Memory::shared(mapping), layout);
    interface.header().engine_pid().set(std::process::id());
    Ok((interface, handle))
}

/// `shared_memory` gives the system's errors as bare numbers.
fn cause_of(error: ShmemError) -> io::Error {
    match error {
        ShmemError::MapCreateFailed(code)
        | ShmemError::MapOpenFailed(code)
        | ShmemError::UnknownOsError(code) => io::Error::from_raw_os_error(code.cast_signed()),
        other => io::Error::other(other),
    }
}

/// Engines claim names one at a time, under a lock on the folder.
fn take_turn() -> io::Result<File> {
    let folder = File::open(FOLDER)?;
    let start = Instant::now();
    while folder.try_lock().is_err() {
        if start.elapsed() > START_TIMEOUT {
            return Err(io::Error::other(format!("another process keeps {FOLDER} locked")));
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(folder)
}

pub fn attach(name: &str) -> Result<(Interface, Handle), Error> {
    let Some(handle) = Handle::open(name)? else {
        return Err(Error::NotFound { name: name.to_owned(), others: others() });
    };
    if handle.magic() == 0 {
        // An engine creates the file first and locks it then, all within its turn.
        drop(take_turn());
    }
    let start = Instant::now();
    while handle.magic() == 0 && handle.engine_lives() && start.elapsed() < START_TIMEOUT {
        std::thread::sleep(Duration::from_millis(1));
    }
    let len = handle.file.metadata().map_err(|error| handle.system(error))?.len() as usize;
    let received = u32::from_le_bytes(handle.peek(std::mem::offset_of!(HLISIM_HEADER, layout_version)));
    match handle.magic() {
        0 if handle.engine_lives() => return Err(Error::Unresponsive(name.to_owned())),
        0 => return Err(Error::Died(name.to_owned())),
        MAGIC => {}
        _ => return Err(handle.unusable("it belongs to another program")),
    }
    if len < size_of::<HLISIM_HEADER>() {
        return Err(handle.unusable(format!("it is truncated to {len} bytes")));
    }
    if received != VERSION {
        return Err(Error::Version { name: name.to_owned(), expected: VERSION, received });
    }
    let mapping = ShmemConf::new().os_id(format!("/{PREFIX}{name}")).open();
    // A name never comes back to a file, so the mapping is of this one if it bears the name now.
    if !handle.bears_name() {
        return Err(handle.ended());
    }
    let memory = Memory::shared(mapping.map_err(|error| handle.system(cause_of(error)))?);
    let header = memory.try_at(0).ok_or_else(|| handle.unusable("it is truncated"))?;
    let layout = Layout::read(header, memory.len()).map_err(|cause| handle.unusable(cause))?;
    if !handle.engine_lives() {
        return Err(handle.ended());
    }
    Ok((Interface::new(memory, layout), handle))
}

/// The instances that do run, for a message.
fn others() -> String {
    let entries = std::fs::read_dir(FOLDER).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries
        .filter_map(|entry| Some(entry.file_name().to_str()?.strip_prefix(PREFIX)?.to_owned()))
        .filter(|name| matches!(Handle::open(name), Ok(Some(handle)) if handle.engine_lives()))
        .collect();
    names.sort();
    if names.is_empty() { "nor any other".to_owned() } else { format!("running: {}", names.join(", ")) }
}
