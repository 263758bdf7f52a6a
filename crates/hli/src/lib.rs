//! The High Level Interface: its types, their symbols, the shared segment and the client.
//!
//! A Rust client of a running hlisim needs only this crate. Items that these pages do not show
//! serve hlisim's other crates, and may change in any release.
//!
//! With `hlisim run --name mill --clock stepped` running:
//!
//! ```no_run
//! use hlisim_hli::Client;
//!
//! let client = Client::attach("mill")?;
//! let channel = client.channel(0)?;
//!
//! // Act as the PLC: announce it, then take over a control unit.
//! channel.head().plc_present_w().set(true);
//! let unit = channel.bahn_mc_control().suppress_area_mon_manual_mode();
//! unit.command(true);
//! client.step(1)?;
//!
//! // Live members are read in place. A snapshot is a copy of one whole cycle.
//! assert!(unit.state_r().get());
//! let snapshot = client.snapshot()?;
//! assert_eq!(snapshot.cycle(), 1);
//! assert!(!snapshot.channel(0)?.bahn_state.area_mon_violation_detected_r.get());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![deny(missing_docs)]

pub mod constants;
mod error;
pub mod types;

// These serve hlisim's other crates.
#[doc(hidden)]
pub mod client;
#[doc(hidden)]
pub mod cycle;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod segment;
#[doc(hidden)]
pub mod symbols;
#[doc(hidden)]
pub mod unit;
#[doc(hidden)]
pub mod windows_1252;

pub use client::{Client, Snapshot};
pub use error::Error;
pub use segment::view::{At, Scalar};

/// Interface units (0.1 µm, or 0.0001°) in one millimetre or degree.
pub const UNITS_PER_MM: f64 = 10_000.0;
