//! What a list tells once it has been read: the parameters in force, the values that were left unread,
//! and those that hlisim does not follow.

use crate::config::parameters::Parameter;

/// A parameter that was read from a list or took its default.
#[derive(Clone, Debug)]
pub struct ParameterInForce {
    /// Whose parameter it is: `machine`, `channel 1` or `axis 1 (X)`.
    pub scope: String,
    /// Its entry in the tables.
    pub parameter: &'static Parameter,
    /// The key with its indices filled in.
    pub key: String,
    /// The value as written, in the list's unit. A reference is replaced by the value it leads to.
    pub value: String,
    /// Where the value comes from: a `file:line`, an option, or `default`.
    pub origin: String,
}

/// The value of a key whose format hlisim does not know.
#[derive(Clone, Copy, Debug)]
pub struct WrittenValue<'a> {
    /// Without its comment. A reference is replaced by the value it leads to, if it leads to one.
    pub text: &'a str,
    /// Its `file:line`.
    pub origin: &'a str,
}

/// A value with which the controller behaves otherwise than hlisim. It becomes a caveat.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The P-number, which may be empty.
    pub number: &'static str,
    /// The key with its indices filled in.
    pub key: String,
    /// The value as written.
    pub value: String,
    /// A `file:line` or an option.
    pub origin: String,
    /// The value with which the controller would behave as hlisim does. Empty means "not set".
    pub runs_as: String,
    /// Whole sentences on what differs.
    pub reason: &'static str,
}
