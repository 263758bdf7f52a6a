//! What `hlisim params` shows: the parameters that loading has read, and the keys that it has not.

use std::collections::BTreeMap;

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

/// Collects the records of all lists of a machine.
#[derive(Debug, Default)]
pub struct ParameterReport {
    /// List by list, and within a list in the order of the keys.
    pub in_force: Vec<ParameterInForce>,
    /// The keys that hlisim does not model, each with the `file:line` where it was first seen.
    pub ignored: BTreeMap<String, String>,
}
