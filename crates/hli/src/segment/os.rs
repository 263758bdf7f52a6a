//! The Linux calls behind the segment: byte locks that die with their process, and futexes.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::sync::atomic::AtomicU32;
use std::time::Duration;

fn byte_lock(file: &File, command: libc::c_int, kind: libc::c_int, byte: usize) -> io::Result<i16> {
    let mut lock = libc::flock {
        l_type: kind as i16,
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

/// Takes the lock on one byte for this open file. `false` if someone else holds it.
pub fn try_lock(file: &File, byte: usize) -> io::Result<bool> {
    match byte_lock(file, libc::F_OFD_SETLK, libc::F_WRLCK, byte) {
        Ok(_) => Ok(true),
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
        Err(error) => Err(error),
    }
}

/// Takes a lock on one byte that any number of open files can hold together.
pub fn share_lock(file: &File, byte: usize) -> io::Result<()> {
    byte_lock(file, libc::F_OFD_SETLK, libc::F_RDLCK, byte).map(drop)
}

/// Whether another open file holds the lock on one byte.
pub fn is_locked(file: &File, byte: usize) -> io::Result<bool> {
    Ok(byte_lock(file, libc::F_OFD_GETLK, libc::F_WRLCK, byte)? != libc::F_UNLCK as i16)
}

/// Reserves the file's pages, so that a full `/dev/shm` is an error now and not a crash later.
pub fn reserve(file: &File, len: usize) -> io::Result<()> {
    // SAFETY: the descriptor is open; the call takes no pointers.
    match unsafe { libc::posix_fallocate(file.as_raw_fd(), 0, len as libc::off_t) } {
        0 => Ok(()),
        code => Err(io::Error::from_raw_os_error(code)),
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
    // SAFETY: both pointers are valid for the call. Every outcome means "look again".
    unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), libc::FUTEX_WAIT, expected, &timeout) };
}

/// Wakes everyone who waits on `word`, in any process.
pub fn wake(word: &AtomicU32) {
    // SAFETY: the pointer is valid for the call, which does not write through it.
    unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), libc::FUTEX_WAKE, i32::MAX) };
}
