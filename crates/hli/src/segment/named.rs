//! A segment under an instance name: creating it, attaching to it, and telling if its engine lives.
//!
//! The engine holds a lock on the file's first byte. The system drops that lock when the process
//! ends, however it ends, so neither a reused PID nor a container's PID space can mislead.
//!
//! The crate `shared_memory` only maps. As an owner it would remove whatever has the name when it
//! is dropped, and that may be another engine's segment by then.

use std::fs::File;
use std::io;
use std::mem::offset_of;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use shared_memory::{ShmemConf, ShmemError};

use super::header::EngineState;
use super::interface::Interface;
use super::layout::{Layout, MAGIC, VERSION};
use super::memory::Memory;
use super::os;
use crate::error::Error;
use crate::types::own::HLISIM_HEADER;

/// The byte that the engine keeps locked as long as it lives.
const ENGINE_BYTE: usize = 0;

/// The byte on which the clients that step an engine share a lock.
pub const STEPPER_BYTE: usize = offset_of!(HLISIM_HEADER, stepper_pid);

/// The header's `magic` until the engine has finished the segment. It stores [`MAGIC`] last.
const UNFINISHED: u64 = 0;

/// The most characters in an instance name.
const NAME_LENGTH_LIMIT: usize = 64;

/// How long another engine may take to claim its name, or to finish its segment.
const START_TIMEOUT: Duration = Duration::from_secs(5);

/// The time between two checks of whether a starting engine has finished its segment.
const START_POLL_INTERVAL: Duration = Duration::from_millis(1);

/// Creates the segment, in place of one that a dead engine left. It is removed when the handle is
/// dropped. Clients can attach once the caller has filled the header and stored [`MAGIC`].
pub fn create(name: &str, layout: Layout) -> Result<(Interface, SegmentHandle), Error> {
    let failed = |cause| system_error(name, cause);

    // Without this lock, two engines could both find the name free, or remove each other's new file.
    let _names_lock = os::lock_names(START_TIMEOUT).map_err(failed)?;
    if let Some(existing) = SegmentHandle::open(name)? {
        existing.remove_if_abandoned()?;
    }

    let mapping = ShmemConf::new().os_id(os::mapping_id(name)).size(layout.size).create();
    let mut mapping = mapping.map_err(|error| failed(to_io_error(error)))?;
    let mut handle = SegmentHandle::open(name)?.ok_or_else(|| failed(io::ErrorKind::NotFound.into()))?;
    if !os::try_lock(&handle.file, ENGINE_BYTE).map_err(failed)? {
        return Err(failed(io::ErrorKind::ResourceBusy.into()));
    }
    os::reserve(&handle.file, layout.size).map_err(failed)?;

    // Up to here a failure drops the mapping, which removes the file. From here on the handle does.
    mapping.set_owner(false);
    handle.removes_segment = true;

    let interface = Interface { memory: Memory::shared(mapping), layout };
    interface.header().engine_pid().set(std::process::id());
    Ok((interface, handle))
}

/// Maps the segment of a running engine. If that is still starting, this waits for it.
pub fn attach(name: &str) -> Result<(Interface, SegmentHandle), Error> {
    let Some(handle) = SegmentHandle::open(name)? else {
        return Err(Error::NotFound { name: name.to_owned(), others: describe_running_instances() });
    };
    handle.wait_for_start();
    handle.check_header()?;

    // The mapping is opened by name, and a new engine may have taken the name meanwhile. A name
    // never comes back to a file, so the mapping is of this file if that has the name afterwards.
    let mapping = ShmemConf::new().os_id(os::mapping_id(name)).open();
    if !os::has_name(&handle.file, name) {
        return Err(handle.engine_gone_error());
    }
    let mapping = mapping.map_err(|error| handle.system_error(to_io_error(error)))?;
    let memory = Memory::shared(mapping);

    let header = memory.try_at(0).ok_or_else(|| handle.unusable_error("it is truncated"))?;
    let layout = Layout::read(header, memory.len());
    let layout = layout.map_err(|cause| handle.unusable_error(&cause.to_string()))?;
    if !handle.engine_lives() {
        return Err(handle.engine_gone_error());
    }
    Ok((Interface { memory, layout }, handle))
}

/// The open file of a segment. Locks taken through it end with it.
pub struct SegmentHandle {
    /// The instance's name.
    pub name: String,
    /// The file, on whose bytes the engine, the steppers and the holders of mailbox slots take locks.
    pub file: File,
    /// Set only in the engine's handle, whose end frees the name.
    removes_segment: bool,
}

impl Drop for SegmentHandle {
    fn drop(&mut self) {
        // If somebody has deleted the file, the name may belong to another engine by now.
        if self.removes_segment && os::has_name(&self.file, &self.name) {
            let _ = os::remove_segment(&self.name);
        }
    }
}

impl SegmentHandle {
    /// Opens the segment with this name. `None` if there is none.
    fn open(name: &str) -> Result<Option<Self>, Error> {
        if !is_instance_name(name) {
            return Err(Error::BadName(name.to_owned()));
        }

        match os::open_segment(name) {
            Ok(file) => Ok(Some(Self { name: name.to_owned(), file, removes_segment: false })),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(cause) => Err(system_error(name, cause)),
        }
    }

    /// Where the segment's file lies.
    pub fn path(&self) -> PathBuf {
        os::segment_path(&self.name)
    }

    /// Whether an engine holds its lock. The engine's own handle does not see that lock.
    pub fn engine_lives(&self) -> bool {
        os::is_locked(&self.file, ENGINE_BYTE).unwrap_or(false)
    }

    /// A failed system call, as an error that names this instance.
    pub fn system_error(&self, cause: io::Error) -> Error {
        system_error(&self.name, cause)
    }

    /// Removes the file if a dead engine left it. Fails if its engine lives, or if it is not hlisim's.
    fn remove_if_abandoned(&self) -> Result<(), Error> {
        if self.engine_lives() {
            let pid = u32::from_le_bytes(self.read_header(offset_of!(HLISIM_HEADER, engine_pid)));
            return Err(Error::AlreadyRunning { name: self.name.clone(), pid });
        }
        if !matches!(self.magic(), UNFINISHED | MAGIC) {
            return Err(self.unusable_error(&format!("{} belongs to another program", self.path().display())));
        }

        match os::remove_segment(&self.name) {
            Ok(()) => Ok(()),
            // Its engine has just stopped, and removed it.
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            Err(error) => Err(self.system_error(error)),
        }
    }

    /// Waits until a starting engine has finished the segment, has died, or has run out of time.
    fn wait_for_start(&self) {
        if self.magic() == UNFINISHED {
            // An engine creates the file first and locks it then, and would look dead in between.
            // It holds the lock on the names all that time, so wait until that is free.
            drop(os::lock_names(START_TIMEOUT));
        }

        let start = Instant::now();
        while self.magic() == UNFINISHED && self.engine_lives() && start.elapsed() < START_TIMEOUT {
            std::thread::sleep(START_POLL_INTERVAL);
        }
    }

    /// Checks that the file starts with a finished header of the version that this build reads.
    fn check_header(&self) -> Result<(), Error> {
        let file_size = self.file.metadata().map_err(|error| self.system_error(error))?.len() as usize;
        let version = u32::from_le_bytes(self.read_header(offset_of!(HLISIM_HEADER, layout_version)));

        match self.magic() {
            MAGIC => {}
            UNFINISHED if self.engine_lives() => return Err(Error::Unresponsive(self.name.clone())),
            UNFINISHED => return Err(Error::Died(self.name.clone())),
            _ => return Err(self.unusable_error("it belongs to another program")),
        }
        if file_size < size_of::<HLISIM_HEADER>() {
            return Err(self.unusable_error(&format!("it is truncated to {file_size} bytes")));
        }
        if version != VERSION {
            return Err(Error::Version { name: self.name.clone(), expected: VERSION, received: version });
        }
        Ok(())
    }

    fn magic(&self) -> u64 {
        u64::from_le_bytes(self.read_header(offset_of!(HLISIM_HEADER, magic)))
    }

    /// The bytes of one member of the header; those past the file's end are 0. They are read from
    /// the file, because touching a mapping past the file's end would crash the process.
    fn read_header<const N: usize>(&self, offset: usize) -> [u8; N] {
        let mut bytes = [0; N];
        let _ = os::read_at(&self.file, offset, &mut bytes);
        bytes
    }

    /// For an engine that is gone: whether it has stopped in good order, or died.
    fn engine_gone_error(&self) -> Error {
        let state = u32::from_le_bytes(self.read_header(offset_of!(HLISIM_HEADER, state)));
        match EngineState::from_code(state) {
            Some(EngineState::Stopped) => Error::Stopped(self.name.clone()),
            Some(EngineState::Running) | None => Error::Died(self.name.clone()),
        }
    }

    /// The error for a segment whose content is not what an engine of this build writes.
    pub(crate) fn unusable_error(&self, cause: &str) -> Error {
        Error::Unusable { name: self.name.clone(), cause: cause.to_owned() }
    }
}

/// Whether `name` is allowed. It becomes part of a file name, so it must not lead to another folder.
fn is_instance_name(name: &str) -> bool {
    let is_allowed = |character: char| character.is_ascii_alphanumeric() || "_-.".contains(character);
    (1..=NAME_LENGTH_LIMIT).contains(&name.len()) && name.chars().all(is_allowed)
}

/// The instances that do run, for the message about one that does not.
fn describe_running_instances() -> String {
    let mut names = os::segment_names();
    names.retain(|name| matches!(SegmentHandle::open(name), Ok(Some(handle)) if handle.engine_lives()));
    names.sort();

    if names.is_empty() { "nor any other".to_owned() } else { format!("running: {}", names.join(", ")) }
}

fn system_error(name: &str, cause: io::Error) -> Error {
    Error::System { name: name.to_owned(), cause }
}

/// `shared_memory` gives the system's errors as bare numbers. This restores their texts.
fn to_io_error(error: ShmemError) -> io::Error {
    match error {
        ShmemError::MapCreateFailed(code)
        | ShmemError::MapOpenFailed(code)
        | ShmemError::UnknownOsError(code) => io::Error::from_raw_os_error(code.cast_signed()),
        other => io::Error::other(other),
    }
}
