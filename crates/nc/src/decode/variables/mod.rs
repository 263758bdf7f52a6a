//! Everything that a program can name: its own variables, the controller's, and macros.
//!
//! | Names | Kept in |
//! |---|---|
//! | `P1`, `@P1`, `V.L.`, `V.CYC.`, `V.P.`, `V.S.` | `store.rs` |
//! | `V.E.` | `external.rs` |
//! | `V.A.` | `axis.rs` |
//! | `V.G.` | `channel.rs` |
//! | `"NAME"` | `macros.rs` |
//!
//! `access.rs` sends each read and write to the right one. `documented.rs` lists the V.A and V.G
//! variables that the controller has.

pub mod access;
pub mod axis;
pub mod channel;
pub mod declaration;
pub mod documented;
pub mod external;
pub mod macros;
pub mod reference;
pub mod store;
pub mod synchronous_reads;
pub mod system;
pub mod user_variable;
