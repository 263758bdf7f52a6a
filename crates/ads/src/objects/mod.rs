//! The CNC objects of the ports 551 (GEO) and 553 (COM), by which an HMI reaches the CNC without a PLC.
//!
//! Each object shows one member of the segment. `tables` says which, `address` takes an index group
//! and offset apart, and `object` reads and writes. docs/ads.md lists the objects for users.

mod address;
mod object;
mod tables;

pub use address::ObjectAddress;
pub use object::CncObject;
