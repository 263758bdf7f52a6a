//! A caveat: a remark that a result may rest on something that hlisim does not model, or that a
//! test may not test what its author meant.
//!
//! It is no failure by itself. The lists, the PLC and the test runner all give them, so the type
//! stands below all three.

use std::fmt;

use crate::display::excerpt;

/// What the line of a caveat starts with. Users' scripts search for it.
const PREFIX: &str = "caveat: ";

/// The most characters that the line shows of the origin, and of the text. Both quote users' files.
const PART_LENGTH_LIMIT: usize = 1000;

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

    /// The line of a caveat, for the real-time cycle, which may not allocate. The cycle logs it as a
    /// notice, because the segment's layout has no severity for caveats.
    pub fn line(origin: impl fmt::Display, text: impl fmt::Display) -> impl fmt::Display {
        fmt::from_fn(move |formatter| write!(formatter, "{PREFIX}{origin}: {text}"))
    }

    /// The caveat that [`line`](Self::line) has written. `None` for any other text.
    pub fn from_line(line: &str) -> Option<Self> {
        let (origin, text) = line.strip_prefix(PREFIX)?.split_once(": ")?;
        Some(Self::new(origin, text))
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = excerpt(&self.origin, PART_LENGTH_LIMIT);
        let text = excerpt(&self.text, PART_LENGTH_LIMIT);
        write!(formatter, "{}", Self::line(origin, text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_reads_back_whatever_colons_it_has() {
        let caveat = Caveat::new(r"C:\nc\a.nc:3", "G99: no effect");

        assert_eq!(caveat.to_string(), r"caveat: C:\nc\a.nc:3: G99: no effect");
        assert_eq!(Caveat::from_line(&caveat.to_string()), Some(caveat));
        assert_eq!(Caveat::from_line("#MSG: caveat: a: b"), None);
    }

    #[test]
    fn a_caveat_stays_on_one_line() {
        assert_eq!(Caveat::new("a.st:1", "two\nlines").to_string(), "caveat: a.st:1: two lines");
    }
}
