//! The High Level Interface: its types and constants, and the client of a running instance.
//!
//! ```
//! # let server = hlisim::Server::start(&format!("doc-hli-{}", std::process::id()), hlisim::Machine::built_in(), hlisim::Clock::Stepped)?;
//! # let name = server.name();
//! use hlisim::hli::Client;
//!
//! let client = Client::attach(name)?;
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

pub use hlisim_hli::{At, Client, Error, Scalar, Snapshot, UNITS_PER_MM, constants, types};
