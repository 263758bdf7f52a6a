//! What the tests of the interface and of faults share.
#![allow(dead_code, reason = "each test crate uses a part")]

pub mod members;
pub mod plc;
pub mod processes;
pub mod raw;

use std::time::Duration;

/// The arguments that start an instance on the stepped clock.
pub const STEPPED: &[&str] = &["--clock", "stepped"];

/// The timeout of waits that should end at once. It only keeps a failing test from hanging.
pub const WAIT_TIMEOUT: Duration = Duration::from_secs(60);
