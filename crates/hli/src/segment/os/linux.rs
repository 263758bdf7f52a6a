//! The segment on Linux: a file in `/dev/shm`, byte locks on the open file, and futexes.
//!
//! The byte locks are "open file description" locks (`F_OFD_*`). Plain POSIX locks belong to the
//! process, so two clients in one process would not exclude each other, and closing one client's
//! file would drop the other's locks.
#![allow(unsafe_code, reason = "the standard library has neither byte locks nor futexes")]

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU32;
use std::time::{Duration, Instant};

/// Where Linux keeps the objects of `shm_open` as files.
const FOLDER: &str = "/dev/shm";

/// What comes before the instance name in a segment's file name.
const PREFIX: &str = "hlisim.";

/// The time between two tries for the lock on the folder.
const LOCK_POLL_INTERVAL: Duration = Duration::from_millis(1);

/// The file that holds the segment of the instance `name`.
pub fn segment_path(name: &str) -> PathBuf {
    Path::new(FOLDER).join(format!("{PREFIX}{name}"))
}

/// The ID under which the crate `shared_memory` creates and maps that file.
pub fn mapping_id(name: &str) -> String {
    format!("/{PREFIX}{name}")
}

/// Opens an existing segment for reading and writing.
pub fn open_segment(name: &str) -> io::Result<File> {
    File::options().read(true).write(true).open(segment_path(name))
}

/// Frees the name. Processes that have the segment open or mapped keep it until they let go.
pub fn remove_segment(name: &str) -> io::Result<()> {
    std::fs::remove_file(segment_path(name))
}

/// The instance names of all segments, whether their engines live or not.
pub fn segment_names() -> Vec<String> {
    let Ok(entries) = std::fs::read_dir(FOLDER) else {
        return Vec::new();
    };

    let mut names = Vec::new();
    for entry in entries.flatten() {
        let file_name = entry.file_name();
        if let Some(name) = file_name.to_str().and_then(|text| text.strip_prefix(PREFIX)) {
            names.push(name.to_owned());
        }
    }
    names
}

/// Whether `name` still leads to this open file, and not to a newer segment or to none.
pub fn has_name(file: &File, name: &str) -> bool {
    match (file.metadata(), segment_path(name).metadata()) {
        (Ok(open), Ok(named)) => open.ino() == named.ino(),
        _ => false,
    }
}

/// Reads from `offset` on, and returns how many bytes there were.
pub fn read_at(file: &File, offset: usize, out: &mut [u8]) -> io::Result<usize> {
    file.read_at(out, offset as u64)
}

/// Reserves the file's pages, so that a full `/dev/shm` is an error now and not a crash later.
pub fn reserve(file: &File, len: usize) -> io::Result<()> {
    // SAFETY: the descriptor is open; the call takes no pointers.
    match unsafe { libc::posix_fallocate(file.as_raw_fd(), 0, len as libc::off_t) } {
        0 => Ok(()),
        code => Err(io::Error::from_raw_os_error(code)),
    }
}

/// Takes the lock over all instance names, which is a lock on their folder. It is held until the
/// returned file is dropped.
pub fn lock_names(timeout: Duration) -> io::Result<File> {
    let folder = File::open(FOLDER)?;

    let start = Instant::now();
    while folder.try_lock().is_err() {
        if start.elapsed() > timeout {
            return Err(io::Error::other(format!("another process keeps {FOLDER} locked")));
        }
        std::thread::sleep(LOCK_POLL_INTERVAL);
    }
    Ok(folder)
}

/// Takes the lock on one byte for this open file alone. `false` if someone else holds it.
pub fn try_lock(file: &File, byte: usize) -> io::Result<bool> {
    match byte_lock(file, libc::F_OFD_SETLK, libc::F_WRLCK, byte) {
        Ok(_) => Ok(true),
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
        Err(error) => Err(error),
    }
}

/// Takes a lock on one byte that any number of open files can hold together.
pub fn share_lock(file: &File, byte: usize) -> io::Result<()> {
    byte_lock(file, libc::F_OFD_SETLK, libc::F_RDLCK, byte)?;
    Ok(())
}

/// Whether another open file holds a lock of either kind on one byte.
pub fn is_locked(file: &File, byte: usize) -> io::Result<bool> {
    let conflicting_lock = byte_lock(file, libc::F_OFD_GETLK, libc::F_WRLCK, byte)?;
    Ok(conflicting_lock != libc::F_UNLCK as i16)
}

/// Gives `fcntl` a lock command for one byte, and returns the lock type that it answers with.
fn byte_lock(file: &File, command: libc::c_int, lock_type: libc::c_int, byte: usize) -> io::Result<i16> {
    let mut lock = libc::flock {
        l_type: lock_type as i16,
        l_whence: libc::SEEK_SET as i16,
        l_start: byte as libc::off_t,
        l_len: 1,
        l_pid: 0,
    };

    // SAFETY: the descriptor is open, and `lock` is the structure that these commands take.
    match unsafe { libc::fcntl(file.as_raw_fd(), command, &mut lock) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(lock.l_type),
    }
}

/// A number that is not 0, and that no other living thread of any process has.
pub fn thread_id() -> u32 {
    // SAFETY: the call takes no arguments and cannot fail.
    unsafe { libc::gettid() }.cast_unsigned()
}

/// Sleeps while `word` holds `expected`, until woken, interrupted or out of time.
pub fn wait(word: &AtomicU32, expected: u32, timeout: Duration) {
    let timeout =
        libc::timespec { tv_sec: timeout.as_secs() as libc::time_t, tv_nsec: timeout.subsec_nanos().into() };

    // The result is not needed, because the caller checks its condition again after any outcome.
    // SAFETY: both pointers are valid for the call.
    unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), libc::FUTEX_WAIT, expected, &timeout) };
}

/// Wakes everyone who waits on `word`, in any process.
pub fn wake(word: &AtomicU32) {
    // SAFETY: the pointer is valid for the call, which does not write through it.
    unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), libc::FUTEX_WAKE, i32::MAX) };
}
