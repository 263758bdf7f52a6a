//! Notifications: sampling the values that clients have subscribed to, and sending them.
//!
//! ```text
//! a connection's thread      one thread for the server      a second thread for the connection
//! subscriber ──────────────► sampler ─────────────────────► queue ──────────────► socket
//!             subscription                     sample
//! ```
//!
//! The sampler replays the segment's journal cycle by cycle, so it misses no pulse of one cycle and
//! never holds the engine up. It never writes to a socket, so no client can hold it up in turn.

mod queue;
mod sample;
mod sampler;
mod subscriber;
mod subscription;

pub use sampler::SamplerHandle;
pub use subscriber::Subscriber;
pub use subscription::SubscriptionTerms;
