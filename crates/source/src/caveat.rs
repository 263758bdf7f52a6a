//! A caveat: a remark that a result may rest on something that hlisim does not model, or that a
//! test may not test what its author meant.
//!
//! It is no failure by itself. The lists, the PLC and the test runner all give them, so the type
//! stands below all three.

use std::fmt;

/// One caveat. It is shown as one line, such as `caveat: channel.lis:31: ...`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Caveat {
    /// Where its cause stands: a `file:line`, a file, or an option.
    pub origin: String,
    /// What hlisim does otherwise than the controller, or what the test leaves untested.
    pub text: String,
}

impl Caveat {
    /// A caveat about what stands at `origin`.
    pub fn new(origin: impl Into<String>, text: impl Into<String>) -> Self {
        Self { origin: origin.into(), text: text.into() }
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "caveat: {}: {}", self.origin, self.text)
    }
}
