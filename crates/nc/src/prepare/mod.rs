//! Path preparation: from decoded blocks to moves that are safe to run.
//!
//! ```text
//! decoder ─► tool radius compensation ─► contouring ─► limit and area checks ─► sink
//! ```
//!
//! The checks come last, so what is checked is exactly what is driven. The running CNC uses the
//! [`Preparer`] directly, and `hlisim check` uses the same one through [`OfflinePreparer`].

mod checker;
mod compensation;
mod contouring;
mod findings;
mod length;
mod monitors;
mod offline;
mod preparer;
mod stage;

pub use length::path_length;
pub use offline::OfflinePreparer;
pub use preparer::Preparer;
