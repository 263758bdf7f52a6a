//! The frames of AMS over TCP: a kind, the length of the body, and the body.
//!
//! TCP may split and merge frames anywhere, so only the lengths tell them apart. After a malformed
//! frame the next one cannot be found, and the connection has to be closed.

use std::io::Read;

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::numbers::wire_enum;

/// The longest body that a client may send, and the most data in the reply to one sum: 4 MiB.
pub const FRAME_LIMIT: usize = 4 << 20;

wire_enum! {
    /// What the body of a frame is. All kinds but the first are addressed to the router.
    pub enum FrameKind: u16 {
        /// An AMS header, and the payload of an ADS command.
        Ams = 0x0000,
        /// The client gives its AMS port back.
        ClosePort = 0x0001,
        /// The client asks for an AMS port, and gets it with the router's Net ID.
        OpenPort = 0x1000,
        /// The client asks for the router's Net ID.
        GetNetId = 0x1002,
        /// The client asks for the type of the runtime.
        GetRuntimeType = 0x1003,
    }
}

/// Why a client's bytes are no frame.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum FrameError {
    /// The body would be longer than [`FRAME_LIMIT`].
    #[error("a frame of {length} bytes passes the limit of {} MiB", FRAME_LIMIT >> 20)]
    TooLong { length: usize },
    /// The frame starts with a number that is no [`FrameKind`].
    #[error("{kind:#06x} is no kind of AMS frame")]
    UnknownKind { kind: u16 },
    /// The body is not an AMS header with just the payload that it announces.
    #[error("the length in an AMS header is not that of its frame")]
    LengthMismatch,
}

/// The six bytes before each body.
#[derive(Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct AmsTcpHeader {
    kind: U16,
    body_length: U32,
}

/// Reads the next frame's body into `body`, and returns its kind. It returns `None` if the client has
/// gone, even in the middle of a frame.
pub fn read_frame(input: &mut impl Read, body: &mut Vec<u8>) -> Result<Option<FrameKind>, FrameError> {
    let mut header = AmsTcpHeader::default();
    if input.read_exact(header.as_mut_bytes()).is_err() {
        return Ok(None);
    }

    let length = header.body_length.get() as usize;
    if length > FRAME_LIMIT {
        return Err(FrameError::TooLong { length });
    }
    let number = header.kind.get();
    let kind = FrameKind::from_number(number).ok_or(FrameError::UnknownKind { kind: number })?;

    body.resize(length, 0);
    if input.read_exact(body).is_err() {
        return Ok(None);
    }
    Ok(Some(kind))
}

/// Appends a frame to `out`, whose body is `parts` one after the other.
pub fn push_frame(kind: FrameKind, parts: &[&[u8]], out: &mut Vec<u8>) {
    let body_length: usize = parts.iter().map(|part| part.len()).sum();
    let header = AmsTcpHeader { kind: U16::new(kind as u16), body_length: U32::new(body_length as u32) };

    out.extend_from_slice(header.as_bytes());
    for part in parts {
        out.extend_from_slice(part);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(mut bytes: &[u8]) -> Result<Option<FrameKind>, FrameError> {
        read_frame(&mut bytes, &mut Vec::new())
    }

    #[test]
    fn a_frame_is_its_kind_its_length_and_its_body() {
        let mut out = Vec::new();
        push_frame(FrameKind::OpenPort, &[&[1, 2], &[3]], &mut out);
        assert_eq!(out, [0x00, 0x10, 3, 0, 0, 0, 1, 2, 3]);
    }

    #[test]
    fn merged_frames_are_read_one_by_one() {
        let mut input: &[u8] = &[0x00, 0x10, 2, 0, 0, 0, 7, 8, 0x03, 0x10, 0, 0, 0, 0];
        let mut body = Vec::new();

        assert_eq!(read_frame(&mut input, &mut body), Ok(Some(FrameKind::OpenPort)));
        assert_eq!(body, [7, 8]);
        assert_eq!(read_frame(&mut input, &mut body), Ok(Some(FrameKind::GetRuntimeType)));
        assert!(body.is_empty());
        assert_eq!(read_frame(&mut input, &mut body), Ok(None));
    }

    #[test]
    fn a_client_that_goes_in_the_middle_of_a_frame_is_no_error() {
        assert_eq!(read(&[0, 0, 4]), Ok(None));
        assert_eq!(read(&[0, 0, 4, 0, 0, 0, 1]), Ok(None));
    }

    #[test]
    fn a_bad_length_or_kind_is_refused_before_the_body_is_read() {
        assert_eq!(read(&[0, 0, 0, 0, 0x40, 0]), Ok(None));
        assert_eq!(read(&[0, 0, 1, 0, 0x40, 0]), Err(FrameError::TooLong { length: 0x40_0001 }));
        assert_eq!(read(&[0x01, 0x10, 4, 0, 0, 0]), Err(FrameError::UnknownKind { kind: 0x1001 }));
    }
}
