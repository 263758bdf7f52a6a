//! What each ADS request does. Services are functions on the [`ClientSession`] of a connection.
//!
//! | To add | Name it in `wire/numbers.rs` as | And give it an arm in |
//! |---|---|---|
//! | A command | An `AdsCommand` | `dispatch::run_command` |
//! | An index group that holds a value | An `IndexGroup` | `addresses::resolve`, under its port |
//! | An index group that answers a ReadWrite | An `IndexGroup` | `queries::answer` |
//! | An index group on which a Write is an action | An `IndexGroup` | `writes::prepare` |
//! | A sum command | A `SumCommand` | `sums::run` |
//! | A port | An `AmsPort` | `addresses::resolve` |
//!
//! A value that `addresses::resolve` knows can be read, subscribed to and used in sums with no more
//! code. A new CNC object is only a row in `objects/tables.rs`.

mod addresses;
mod device;
mod dispatch;
mod handles;
mod hints;
mod queries;
mod session;
mod subscriptions;
mod sums;
mod writes;

pub use dispatch::serve_request;
pub use session::ClientSession;
