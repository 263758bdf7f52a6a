//! The bytes and numbers of ADS over TCP. All integers are little-endian, and nothing is padded.
//!
//! ```text
//! | kind, length (6 bytes) | AMS header (32 bytes) | payload of the ADS command |
//!   frame.rs                 header.rs               payload.rs
//! ```
//!
//! `numbers` names the ports, commands, index groups, states and modes, and `error` the return codes.

mod error;
mod frame;
mod header;
mod numbers;
mod payload;

pub use error::{AdsError, AdsResult, return_code};
pub use frame::{FRAME_LIMIT, FrameError, FrameKind, push_frame, read_frame};
pub use header::{AmsHeader, SERVER_NET_ID};
pub use numbers::{AdsCommand, AdsState, AmsPort, IndexGroup, SumCommand, TransmissionMode};
pub use payload::{
    IndexRange, NotificationRequest, PayloadReader, ReadWriteRequest, push_u32s, u32s_to_bytes,
};
