//! A client of a running instance.
//!
//! [`Client`] and [`Snapshot`] are the public API. The rest serves hlisim's own clients: the command
//! line, the panel and the ADS server.

mod api;
mod connection;
mod follower;
mod mailbox;
mod snapshot;
mod stepper;

pub use api::Client;
pub use connection::Connection;
pub use follower::Follower;
pub use mailbox::Receipt;
pub use snapshot::Snapshot;
