//! Internal to hlisim, with no stable API: the ADS server.
//!
//! The server is a client of the segment like any other, so no ADS client can hold the cycle up.
//! Each connection has a thread of its own, which reads a request, carries it out and replies.
//!
//! | Module | Its job |
//! |---|---|
//! | `listener`, `connection` | Accepting connections, and the loop of frames on each |
//! | `wire` | The bytes and numbers of the protocol. It knows nothing of hlisim |
//! | `services` | What each request does. Its first page says where to add a new one |
//! | `catalogue` | The symbols and types of the PLC port |
//! | `objects` | The objects of the CNC ports |
//! | `data_source` | Reading and writing whatever an address or a name stands for |
//! | `notifications` | Sampling subscribed values, and sending the samples |

mod catalogue;
mod connection;
mod data_source;
mod instance_access;
mod listener;
mod notifications;
mod objects;
mod options;
mod services;
mod socket;
mod wire;

pub use listener::serve;
pub use options::AdsOptions;
