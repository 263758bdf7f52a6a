//! Caveats: remarks that a result may rest on something that hlisim does not model, or that a test
//! may not test what its author meant. `docs/caveats.md` describes them.
//!
//! | Source | Found by |
//! |---|---|
//! | List keys | The loader, in `Machine::caveats` |
//! | The PLC's attributes, globals and range checks | The compiler, in `Program::caveats` |
//! | Members that PLC code or a step uses | [`members`] |
//! | NC commands, and units that a client enables | The engine, which logs them |
//! | A test that ends too early | `scenario/run/ending.rs` |
//! | Areas that are never switched on | `cli/check/unused_areas.rs` |
//!
//! A [`CaveatList`] keeps each of them once, and [`AcceptedTexts`] drops those that a user has judged.

mod list;
mod logged;
mod members;

pub use list::{AcceptedTexts, CaveatList};
pub use logged::{LoggedRemarks, logged_caveat, without_location};
pub use members::{member_caveat, plc_caveats};
