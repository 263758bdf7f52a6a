//! The ADS return codes that this server gives. Their values are those of Beckhoff's AdsLib.
//!
//! Use only standard codes: pyads raises an exception for one that is missing from its table.

/// Why a request has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdsError {
    /// No device has this AMS port. It goes into the AMS header, and all others into the payload.
    NoSuchPort = 0x006,
    /// The device does not offer this service.
    Unsupported = 0x701,
    /// The device has no such index group.
    BadGroup = 0x702,
    /// The index group has no such offset, or a pointer on a variable's path leads nowhere.
    BadOffset = 0x703,
    /// The value may not be written.
    NotAllowed = 0x704,
    /// A length does not fit the value, or the request is cut short or too large.
    WrongSize = 0x705,
    /// The engine has refused the written value.
    BadData = 0x706,
    /// The engine does not answer.
    NotReady = 0x707,
    /// There is no such symbol, type or variable handle.
    UnknownSymbol = 0x710,
    /// The request does not suit the state of the PLC or the CNC.
    WrongState = 0x712,
    /// The transmission mode is not offered.
    BadMode = 0x713,
    /// There is no such notification handle.
    UnknownNotification = 0x714,
    /// The connection has reached its limit of handles or subscriptions.
    OutOfHandles = 0x716,
    /// An array index in a name is out of range.
    BadIndex = 0x721,
}

/// The outcome of a request, or of one item of a sum command.
pub type AdsResult<T> = Result<T, AdsError>;

/// The number by which a reply tells of `result`. Success is 0.
pub fn return_code<T>(result: &AdsResult<T>) -> u32 {
    match result {
        Ok(_) => 0,
        Err(error) => *error as u32,
    }
}
