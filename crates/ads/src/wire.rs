//! The frames of AMS over TCP, and the numbers of ADS.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

/// The longest frame that a client may send, and the longest reply to one sum.
pub const FRAME_LIMIT: usize = 4 << 20;

pub const NET_ID: [u8; 6] = [127, 0, 0, 1, 1, 1];

pub const REQUEST: u16 = 0x0004;
pub const REPLY: u16 = 0x0005;

/// An ADS return code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Code {
    NoSuchPort = 0x006,
    Unsupported = 0x701,
    BadGroup = 0x702,
    BadOffset = 0x703,
    NotAllowed = 0x704,
    WrongSize = 0x705,
    BadData = 0x706,
    NotReady = 0x707,
    UnknownSymbol = 0x710,
    WrongState = 0x712,
    BadMode = 0x713,
    UnknownNotification = 0x714,
    OutOfHandles = 0x716,
    BadIndex = 0x721,
}

pub type Answer<T = Vec<u8>> = Result<T, Code>;

pub fn code_of<T>(answer: &Answer<T>) -> u32 {
    answer.as_ref().err().map_or(0, |code| *code as u32)
}

pub mod group {
    pub const DATA: u32 = 0x4040;
    pub const HANDLE_BY_NAME: u32 = 0xF003;
    pub const VALUE_BY_NAME: u32 = 0xF004;
    pub const VALUE_BY_HANDLE: u32 = 0xF005;
    pub const RELEASE_HANDLE: u32 = 0xF006;
    pub const SHORT_INFO: u32 = 0xF007;
    pub const SYMBOL_VERSION: u32 = 0xF008;
    pub const SYMBOL_INFO: u32 = 0xF009;
    pub const SYMBOL_UPLOAD: u32 = 0xF00B;
    pub const OLD_UPLOAD_INFO: u32 = 0xF00C;
    pub const TYPE_UPLOAD: u32 = 0xF00E;
    pub const UPLOAD_INFO: u32 = 0xF00F;
    pub const TYPE_BY_NAME: u32 = 0xF011;
    pub const BEHIND_POINTER: u32 = 0xF014;
    pub const BEHIND_REFERENCE: u32 = 0xF016;
    pub const SUM_READ: u32 = 0xF080;
    pub const SUM_WRITE: u32 = 0xF081;
    pub const SUM_READ_WRITE: u32 = 0xF082;
    pub const SUM_READ_WITH_LENGTHS: u32 = 0xF083;
    pub const SUM_READ_PACKED: u32 = 0xF084;
    pub const SUM_SUBSCRIBE: u32 = 0xF085;
    pub const SUM_UNSUBSCRIBE: u32 = 0xF086;
    pub const DEVICE_DATA: u32 = 0xF100;
}

pub const PLC_PORT: u16 = 851;
pub const SYSTEM_PORT: u16 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub struct Endpoint {
    pub net_id: [u8; 6],
    pub port: U16,
}

#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub struct Header {
    pub target: Endpoint,
    pub source: Endpoint,
    pub command: U16,
    pub flags: U16,
    pub length: U32,
    pub error: U32,
    pub invoke_id: U32,
}

impl Header {
    /// Appends the whole frame that goes back to this one's sender.
    pub fn answer(&self, flags: u16, error: u32, payload: &[u8], out: &mut Vec<u8>) {
        let (length, error) = ((payload.len() as u32).into(), error.into());
        let header =
            Self { target: self.source, source: self.target, flags: flags.into(), length, error, ..*self };
        push_frame(0, &[header.as_bytes(), payload], out);
    }
}

pub fn push_frame(kind: u16, parts: &[&[u8]], out: &mut Vec<u8>) {
    out.extend(kind.to_le_bytes());
    out.extend((parts.iter().map(|part| part.len()).sum::<usize>() as u32).to_le_bytes());
    parts.iter().for_each(|part| out.extend_from_slice(part));
}

pub fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// Takes `N` numbers off the front of `data`.
pub fn take_words<const N: usize>(data: &mut &[u8]) -> Answer<[u32; N]> {
    let (numbers, rest) = <[U32; N]>::read_from_prefix(data).map_err(|_| Code::WrongSize)?;
    *data = rest;
    Ok(numbers.map(U32::get))
}

pub fn take_bytes<'a>(data: &mut &'a [u8], length: u32) -> Answer<&'a [u8]> {
    data.split_off(..length as usize).ok_or(Code::WrongSize)
}
