//! Times as scenarios and the command line write them: `250us`, `1.5 s`, `T#1m30s`, `5 cycles`.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use hlisim_source::decimal_comma_hint;

/// The units, and the nanoseconds in each. ST literals write `m` for minutes.
const UNITS: [(&str, f64); 7] =
    [("us", 1e3), ("µs", 1e3), ("ms", 1e6), ("s", 1e9), ("m", 6e10), ("min", 6e10), ("h", 3.6e12)];

/// Every duration is shorter than this, about 32 years, so that its nanoseconds fit into 64 bits.
const NANOSECOND_LIMIT: f64 = 1e18;

/// Text that is not a time.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TimeError {
    #[error("'{text}' is no time: write a number and us, ms, s, min or h{}", decimal_comma_hint(text))]
    NoDuration { text: String },
    #[error("'{text}' is no whole number of cycles")]
    NoCycleCount { text: String },
}

/// Time that passes on the machine, whose clock may run faster or slower than the host's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineTime {
    Duration(Duration),
    Cycles(u64),
}

impl MachineTime {
    /// The number of cycles, rounded up so that at least this much time passes.
    pub fn in_cycles(self, cycle_time_us: u64) -> u64 {
        match self {
            Self::Duration(duration) => (duration.as_micros() as u64).div_ceil(cycle_time_us),
            Self::Cycles(count) => count,
        }
    }
}

impl FromStr for MachineTime {
    type Err = TimeError;

    /// Reads `5 cycles`, `1 cycle`, or whatever [`parse_duration`] reads.
    fn from_str(text: &str) -> Result<Self, TimeError> {
        let lower = text.trim().to_lowercase();
        let Some(count) = lower.strip_suffix("cycles").or_else(|| lower.strip_suffix("cycle")) else {
            return parse_duration(text).map(Self::Duration);
        };

        match count.trim().parse() {
            Ok(count) => Ok(Self::Cycles(count)),
            Err(_) => Err(TimeError::NoCycleCount { text: text.to_owned() }),
        }
    }
}

impl fmt::Display for MachineTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Duration(duration) => write!(f, "{duration:?}"),
            Self::Cycles(count) => write!(f, "{count} cycles"),
        }
    }
}

/// Reads one or more numbers with their units, such as `250us`, `1.5 s` or the ST literal `T#1m30s`.
pub fn parse_duration(text: &str) -> Result<Duration, TimeError> {
    let text = text.trim();
    let lower = text.to_lowercase();
    let terms = lower.strip_prefix("t#").unwrap_or(&lower);

    match sum_in_nanoseconds(terms) {
        Some(nanoseconds) if nanoseconds < NANOSECOND_LIMIT => {
            Ok(Duration::from_nanos(nanoseconds.round() as u64))
        }
        _ => Err(TimeError::NoDuration { text: text.to_owned() }),
    }
}

/// Adds up terms such as `1m` and `30s`. `None` if one is malformed or negative, or if there is none.
fn sum_in_nanoseconds(mut terms: &str) -> Option<f64> {
    let mut sum = 0.0;
    loop {
        let unit_start = terms.find(char::is_alphabetic)?;
        let (amount, rest) = terms.split_at(unit_start);
        let unit_length = rest.find(|character: char| !character.is_alphabetic()).unwrap_or(rest.len());
        let (unit, rest) = rest.split_at(unit_length);

        let amount: f64 = amount.trim().parse().ok()?;
        let (_, nanoseconds_per_unit) = UNITS.iter().find(|(name, _)| *name == unit)?;
        if amount < 0.0 {
            return None;
        }
        sum += amount * nanoseconds_per_unit;

        if rest.is_empty() {
            return Some(sum);
        }
        terms = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_is_the_sum_of_its_terms() {
        for (text, microseconds) in [
            ("250us", 250),
            ("250 µs", 250),
            ("0.5ms", 500),
            (" 1.5 S ", 1_500_000),
            ("2min", 120_000_000),
            ("1h", 3_600_000_000),
            ("T#1m30s", 90_000_000),
            ("1s 500ms", 1_500_000),
            ("0s", 0),
        ] {
            assert_eq!(parse_duration(text), Ok(Duration::from_micros(microseconds)), "{text}");
        }
    }

    #[test]
    fn each_term_needs_a_number_from_zero_and_a_known_unit() {
        for text in ["", "T#", "5", "ms", "5 days", "-1s", "1m30", "1e3ms", "1000000h"] {
            assert_eq!(parse_duration(text), Err(TimeError::NoDuration { text: text.to_owned() }));
        }
    }

    #[test]
    fn a_decimal_comma_gets_a_hint() {
        let message = parse_duration("1,5s").unwrap_err().to_string();
        assert!(message.ends_with("it has a decimal comma, write a point"), "{message}");
    }

    #[test]
    fn cycles_are_counted_in_whole_numbers() {
        assert_eq!("5 Cycles".parse(), Ok(MachineTime::Cycles(5)));
        assert_eq!("1cycle".parse(), Ok(MachineTime::Cycles(1)));
        assert!(matches!("1.5 cycles".parse::<MachineTime>(), Err(TimeError::NoCycleCount { .. })));
    }

    #[test]
    fn a_duration_is_rounded_up_to_whole_cycles() {
        let microseconds = |count| MachineTime::Duration(Duration::from_micros(count));

        assert_eq!(microseconds(0).in_cycles(2000), 0);
        assert_eq!(microseconds(4000).in_cycles(2000), 2);
        assert_eq!(microseconds(4001).in_cycles(2000), 3);
        assert_eq!(MachineTime::Cycles(7).in_cycles(2000), 7);
    }
}
