//! The values that come with a message. The PLC gets them as `wert_1` to `wert_5` of the error record.

use std::fmt;

use arrayvec::ArrayString;
use hlisim_hli::constants::{
    HLI_BEDEUT_AKT_WERT, HLI_BEDEUT_ANTR_TYP, HLI_BEDEUT_ERWARTET_WERT, HLI_BEDEUT_FEHL_WERT,
    HLI_BEDEUT_GRENZ_WERT, HLI_BEDEUT_IDENT_NR, HLI_BEDEUT_KORR_WERT, HLI_BEDEUT_LOG_ACHS_NR,
    HLI_BEDEUT_LOG_BED_ELEM_NR, HLI_BEDEUT_MAX_LIMIT, HLI_BEDEUT_MIN_LIMIT, HLI_BEDEUT_SATZ_NR,
    HLI_BEDEUT_START_WERT, HLI_BEDEUT_ZIEL_WERT, HLI_BEDEUT_ZUSTAND,
};
use hlisim_hli::cycle::clipped;

/// A value of the error record has 24 bytes, and a string needs one of them for its end.
const NAME_CAPACITY: usize = 23;

/// One of a message's values. The variant decides its type and dimension in the error record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MessageValue {
    /// A whole number without a unit, such as an ID or a mask of axes.
    Count(u32),
    /// A whole number with a sign and without a unit, such as a handwheel's count.
    Signed(i32),
    /// A real number without a unit.
    Number(f64),
    /// A position or length, in mm.
    Position(f64),
    /// A length in mm that the PLC gets in increments of 0.1 µm.
    Increments(f64),
    /// A point, in mm.
    Point([f64; 3]),
    /// A speed, in mm/s.
    Speed(f64),
    /// A time, in µs.
    Time(u32),
    /// A time that may be negative, in s.
    Seconds(f64),
    /// An acceleration, in mm/s².
    Acceleration(f64),
    /// A share, in %.
    Percent(f64),
    /// A short name, such as that of a function.
    Name(ArrayString<NAME_CAPACITY>),
}

impl MessageValue {
    /// As much of `name` as the error record holds.
    pub fn name(name: impl fmt::Display) -> Self {
        Self::Name(clipped(format_args!("{name}")))
    }

    /// A number of things, such as the length of a list.
    pub fn count(count: usize) -> Self {
        Self::Count(count.try_into().unwrap_or(u32::MAX))
    }
}

/// What one of a message's values stands for.
#[derive(Clone, Copy, Debug)]
pub enum ValueMeaning {
    /// The ID of a workspace or protection area.
    Area,
    /// A logical axis number.
    Axis,
    /// A block number.
    Block,
    /// The logical number of a key or a handwheel.
    ControlElement,
    /// A drive type.
    Drive,
    /// A value as it is, whether right or wrong.
    Actual,
    /// The value that caused the message.
    Wrong,
    /// The value that would have been right.
    Expected,
    /// The value that the CNC uses instead.
    Corrected,
    /// A limit on either side.
    Limit,
    /// A lower limit.
    Lower,
    /// An upper limit.
    Upper,
    /// Where a move starts.
    Start,
    /// Where a move ends.
    Target,
    /// A state of the controller.
    State,
}

impl ValueMeaning {
    /// The meaning in the words of `hlisim explain`.
    pub fn description(self) -> &'static str {
        match self {
            Self::Area => "area ID",
            Self::Axis => "logical axis number",
            Self::Block => "block number",
            Self::ControlElement => "number of the key or handwheel",
            Self::Drive => "drive type",
            Self::Actual => "current value",
            Self::Wrong => "offending value",
            Self::Expected => "expected value",
            Self::Corrected => "corrected value",
            Self::Limit => "limit",
            Self::Lower => "lower limit",
            Self::Upper => "upper limit",
            Self::Start => "start",
            Self::Target => "target",
            Self::State => "state",
        }
    }

    /// The meaning as the PLC gets it, in the value's `bedeutung`.
    pub fn hli_code(self) -> u32 {
        match self {
            Self::Area => HLI_BEDEUT_IDENT_NR,
            Self::Axis => HLI_BEDEUT_LOG_ACHS_NR,
            Self::Block => HLI_BEDEUT_SATZ_NR,
            Self::ControlElement => HLI_BEDEUT_LOG_BED_ELEM_NR,
            Self::Drive => HLI_BEDEUT_ANTR_TYP,
            Self::Actual => HLI_BEDEUT_AKT_WERT,
            Self::Wrong => HLI_BEDEUT_FEHL_WERT,
            Self::Expected => HLI_BEDEUT_ERWARTET_WERT,
            Self::Corrected => HLI_BEDEUT_KORR_WERT,
            Self::Limit => HLI_BEDEUT_GRENZ_WERT,
            Self::Lower => HLI_BEDEUT_MIN_LIMIT,
            Self::Upper => HLI_BEDEUT_MAX_LIMIT,
            Self::Start => HLI_BEDEUT_START_WERT,
            Self::Target => HLI_BEDEUT_ZIEL_WERT,
            Self::State => HLI_BEDEUT_ZUSTAND,
        }
    }
}

/// The point that a message is about, such as where the path enters a protection area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReportedPoint {
    /// The slots in the channel of the three axes that the point lies on.
    pub slots: [usize; 3],
    /// The position on each of them, in mm.
    pub position: [f64; 3],
}
