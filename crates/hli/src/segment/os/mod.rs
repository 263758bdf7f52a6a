//! What the segment needs from the operating system. Each platform has one file that gives all of it.
//!
//! | A platform gives | Through |
//! |---|---|
//! | A file for each instance name, which any process of the user can open and map | [`segment_path`], [`mapping_id`], [`open_segment`], [`remove_segment`], [`segment_names`], [`has_name`] |
//! | Access to that file without a mapping | [`read_at`], [`reserve`] |
//! | One lock over all names, under which an engine claims its own | [`lock_names`] |
//! | Locks on single bytes of the file. They belong to the open file, end when its process dies, and hinder no reading or writing | [`try_lock`], [`share_lock`], [`is_locked`] |
//! | Sleeping on a word of shared memory until another process wakes it | [`wait`], [`wake`], [`thread_id`] |

#[cfg(target_os = "linux")]
mod linux;

#[cfg(target_os = "linux")]
use linux as platform;
pub use platform::{
    has_name, is_locked, lock_names, mapping_id, open_segment, read_at, remove_segment, reserve,
    segment_names, segment_path, share_lock, thread_id, try_lock, wait, wake,
};

#[cfg(not(target_os = "linux"))]
compile_error!("hlisim's segment exists only for Linux; segment/os/mod.rs says what a platform must give");
