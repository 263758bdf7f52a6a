//! An emulator of the TwinCAT 3 CNC as its PLC sees it.
//!
//! It is a test tool: not a safety device, and not a product of the vendor.
//!
//! - [`hli`] has the High Level Interface's types and constants, and the [`Client`](hli::Client)
//!   that attaches to a running instance.
//! - [`Server`] runs an instance that other processes can attach to.
//! - [`Engine`] runs a [`Machine`] in this process, one cycle at a time.
#![deny(missing_docs)]

mod api;
mod caveats;
#[doc(hidden)]
pub mod cli;
#[cfg(all(fuzzing, feature = "ads"))]
pub mod fuzzing;
pub mod hli;
mod scenario;
mod trace;
#[cfg(feature = "web")]
mod web;

pub use api::{Engine, Machine, Server};
pub use hlisim_cnc::clock::Clock;
pub use hlisim_nc::config::ConfigError;
