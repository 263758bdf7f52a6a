//! The AMS header, which says who sends an ADS command to whom, and the frames that go back.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::error::AdsError;
use super::frame::{FrameError, FrameKind, push_frame};
use super::numbers::{AdsCommand, AmsPort};

/// The Net ID that the server gives as its own. It answers requests to any Net ID.
pub const SERVER_NET_ID: [u8; 6] = [127, 0, 0, 1, 1, 1];

/// The flag of a frame that answers another.
const REPLY_FLAG: u16 = 0x0001;

/// The flag of a frame that carries an ADS command. The `ads` crate, a client, accepts only these two.
const ADS_COMMAND_FLAG: u16 = 0x0004;

/// One end of an exchange: a machine, and a device or client on it.
#[derive(Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct AmsAddress {
    net_id: [u8; 6],
    port: U16,
}

/// The 32 bytes before the payload of each ADS command.
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub struct AmsHeader {
    target: AmsAddress,
    source: AmsAddress,
    command: U16,
    flags: U16,
    payload_length: U32,
    /// The code of a failure to reach the device. The device's own return code goes into the payload.
    error: U32,
    /// The client's number for a request, by which it recognises the reply.
    invoke_id: U32,
}

impl AmsHeader {
    /// Splits the body of a frame into its header and its payload.
    pub fn split_from(body: &[u8]) -> Result<(Self, &[u8]), FrameError> {
        let (header, payload) = Self::read_from_prefix(body).map_err(|_| FrameError::LengthMismatch)?;
        if header.payload_length.get() as usize != payload.len() {
            return Err(FrameError::LengthMismatch);
        }
        Ok((header, payload))
    }

    /// The device that is addressed, if the server has it.
    pub fn target_port(&self) -> Option<AmsPort> {
        AmsPort::from_number(self.target.port.get())
    }

    /// The command, if ADS has one of that number.
    pub fn command(&self) -> Option<AdsCommand> {
        AdsCommand::from_number(self.command.get())
    }

    /// Whether the frame answers another, and so needs no answer itself.
    pub fn is_reply(&self) -> bool {
        self.flags.get() & REPLY_FLAG != 0
    }

    /// Whether both headers go from the same client to the same device.
    pub fn has_addresses_of(&self, other: &Self) -> bool {
        self.source == other.source && self.target == other.target
    }

    /// Appends the frame that answers this request to `out`.
    pub fn push_reply(&self, payload: &[u8], out: &mut Vec<u8>) {
        self.reversed(ADS_COMMAND_FLAG | REPLY_FLAG).push_with(payload, out);
    }

    /// Appends the frame that says that this request has reached no device.
    pub fn push_routing_error(&self, error: AdsError, out: &mut Vec<u8>) {
        let mut header = self.reversed(ADS_COMMAND_FLAG | REPLY_FLAG);
        header.error.set(error as u32);
        header.push_with(&[], out);
    }

    /// Appends a frame of samples for the client that subscribed with this request.
    pub fn push_notification(&self, payload: &[u8], out: &mut Vec<u8>) {
        let mut header = self.reversed(ADS_COMMAND_FLAG);
        header.command.set(AdsCommand::Notification as u16);
        header.push_with(payload, out);
    }

    /// The header of a frame back to the sender. Clients check that it has their own two addresses,
    /// swapped, and their command and invoke ID.
    fn reversed(&self, flags: u16) -> Self {
        Self { target: self.source, source: self.target, flags: U16::new(flags), error: U32::ZERO, ..*self }
    }

    /// Appends a frame of this header and `payload` to `out`, with the length filled in.
    fn push_with(mut self, payload: &[u8], out: &mut Vec<u8>) {
        self.payload_length.set(payload.len() as u32);
        push_frame(FrameKind::Ams, &[self.as_bytes(), payload], out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Port 851 and port 30000, on two machines.
    const PLC: &[u8] = &[1, 2, 3, 4, 1, 1, 0x53, 0x03];
    const CLIENT: &[u8] = &[9, 8, 7, 6, 1, 1, 0x30, 0x75];

    const NO_ERROR: &[u8] = &[0; 4];
    const INVOKE_ID: &[u8] = &[42, 0, 0, 0];

    /// The body of a DeleteNotification with the handle 5.
    fn request_body() -> Vec<u8> {
        [PLC, CLIENT, &[7, 0], &[4, 0], &[4, 0, 0, 0], NO_ERROR, INVOKE_ID, &[5, 0, 0, 0]].concat()
    }

    fn request() -> AmsHeader {
        AmsHeader::split_from(&request_body()).unwrap().0
    }

    #[test]
    fn a_body_splits_into_header_and_payload() {
        let body = request_body();
        let (header, payload) = AmsHeader::split_from(&body).unwrap();

        assert_eq!(header.target_port(), Some(AmsPort::Plc));
        assert_eq!(header.command(), Some(AdsCommand::DeleteNotification));
        assert!(!header.is_reply());
        assert_eq!(payload, [5, 0, 0, 0]);
    }

    #[test]
    fn a_body_that_is_cut_short_is_refused() {
        for length in [31, 35] {
            assert_eq!(
                AmsHeader::split_from(&request_body()[..length]).unwrap_err(),
                FrameError::LengthMismatch
            );
        }
    }

    #[test]
    fn a_reply_swaps_the_addresses_and_repeats_command_and_invoke_id() {
        let mut out = Vec::new();
        request().push_reply(&[0xAB], &mut out);

        let header = [CLIENT, PLC, &[7, 0], &[5, 0], &[1, 0, 0, 0], NO_ERROR, INVOKE_ID].concat();
        assert_eq!(out, [&[0, 0, 33, 0, 0, 0], &header[..], &[0xAB]].concat());
    }

    #[test]
    fn a_routing_error_is_in_the_header_and_has_no_payload() {
        let mut out = Vec::new();
        request().push_routing_error(AdsError::NoSuchPort, &mut out);

        assert_eq!(out[6..], [CLIENT, PLC, &[7, 0], &[5, 0], &[0; 4], &[6, 0, 0, 0], INVOKE_ID].concat());
    }

    #[test]
    fn a_notification_is_a_request_of_the_server() {
        let mut out = Vec::new();
        request().push_notification(&[], &mut out);

        assert_eq!(out[6..], [CLIENT, PLC, &[8, 0], &[4, 0], &[0; 4], NO_ERROR, INVOKE_ID].concat());
    }
}
