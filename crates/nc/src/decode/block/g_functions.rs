//! The table of the G functions that hlisim models.
//!
//! To add one:
//!
//! 1. Give it a variant of [`GFunction`], or of [`AxisUse`] if it gives the axis words another
//!    meaning, and its number in [`GFunction::of`]. Take the number out of `vocabulary.rs`.
//! 2. The compiler then asks for its group, and for its effect: in `mode_changes.rs` for a
//!    `GFunction`, or in `Interpreter::run_axis_words` for an `AxisUse`.
//! 3. If a value follows the number, as in `G159=7`, read it in `g_word.rs`.
//!
//! One that only bears on dynamics is a row of `settings/functions.rs` instead.

use crate::decode::modes::{Dimensioning, Interpolation, Plane, ToolSide};
use crate::decode::settings::functions::{Operand, TuningFunction};
use crate::decode::units::LengthUnit;

/// What a G function does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GFunction {
    Interpolation(Interpolation),
    Dimensioning(Dimensioning),
    AxisUse(AxisUse),
    Plane(Plane),
    /// Which of the plane's two axes are mirrored.
    Mirror {
        first: bool,
        second: bool,
    },
    /// Radius compensation on one side, or off.
    Compensation(Option<ToolSide>),
    /// Radius compensation goes round outer corners on arcs, or else on lines.
    CornerArcs {
        on: bool,
    },
    /// Radius compensation approaches the contour directly.
    DirectApproach {
        on: bool,
    },
    ZeroOffset {
        group: usize,
    },
    /// The group of zero offsets follows as a value.
    ZeroOffsetByValue,
    /// Exact stop at the end of this block.
    ExactStopOnce,
    ExactStop {
        on: bool,
    },
    /// Polynomial contouring of the corner at the end of this block.
    ContouringOnce,
    Contouring {
        on: bool,
    },
    LengthUnit(LengthUnit),
    AbsoluteCentre {
        on: bool,
    },
    CentreCorrection {
        on: bool,
    },
    /// The radius of an arc follows as a value, in place of an R word.
    Radius,
    Feedforward {
        on: bool,
    },
    /// A measuring move goes on to its target after the signal.
    MeasureToTarget,
    /// Calls the file that the channel list names for this number.
    Cycle,
    /// G94, the only feed mode that hlisim models.
    FeedPerMinute,
    /// The default of a group whose other members hlisim lacks, so it is always in force.
    AlwaysInForce,
    /// One of `settings/functions.rs` that leaves the axis words as they are.
    Tuning,
}

/// The G functions under which the axis words of the block are no ordinary target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisUse {
    Dwell,
    Home,
    /// An offset on top of the zero offset.
    Shift,
    NegativeLimit,
    PositiveLimit,
    Measure,
    AddMeasuredOffset,
    RemoveMeasuredOffset,
    /// Manual mode, while the program waits.
    Manual,
    /// Manual motion on top of the program's.
    SuperimposeOn,
    SuperimposeOff,
    MirrorAxes,
    /// Weights or other values for one of `settings/functions.rs`.
    Tuning,
}

/// G functions that exclude each other in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GGroup {
    Interpolation,
    Dimensioning,
    AxisUse,
    Plane,
    Mirror,
    Compensation,
    Corners,
    Approach,
    ZeroOffset,
    Transition,
    LengthUnit,
    Centre,
    CentreCorrection,
    Feedforward,
    MeasureToTarget,
    Cycle,
    FeedMode,
}

/// A G function in a block, with the number by which messages name it.
#[derive(Clone, Copy, Debug)]
pub struct GWord {
    pub number: u32,
    pub function: GFunction,
    /// What follows a [`GFunction::Tuning`], as in `G131=50`.
    pub value: Option<f64>,
}

impl GFunction {
    /// The function `G<number>`, if hlisim models it.
    #[inline]
    pub fn of(number: u32) -> Option<Self> {
        Some(match number {
            0 => Self::Interpolation(Interpolation::Rapid),
            1 => Self::Interpolation(Interpolation::Linear),
            2 => Self::Interpolation(Interpolation::Clockwise),
            3 => Self::Interpolation(Interpolation::CounterClockwise),
            4 => Self::AxisUse(AxisUse::Dwell),
            17 => Self::Plane(Plane::Xy),
            18 => Self::Plane(Plane::Zx),
            19 => Self::Plane(Plane::Yz),
            20 => Self::Mirror { first: false, second: false },
            21 => Self::Mirror { first: true, second: false },
            22 => Self::Mirror { first: false, second: true },
            23 => Self::Mirror { first: true, second: true },
            25 => Self::CornerArcs { on: false },
            26 => Self::CornerArcs { on: true },
            40 => Self::Compensation(None),
            41 => Self::Compensation(Some(ToolSide::Left)),
            42 => Self::Compensation(Some(ToolSide::Right)),
            53..=59 => Self::ZeroOffset { group: number as usize - 53 },
            60 => Self::ExactStopOnce,
            61 => Self::ContouringOnce,
            70 => Self::LengthUnit(LengthUnit::Inch),
            71 => Self::LengthUnit(LengthUnit::Millimetre),
            74 => Self::AxisUse(AxisUse::Home),
            80..=89 | 800..=839 => Self::Cycle,
            90 => Self::Dimensioning(Dimensioning::Absolute),
            91 => Self::Dimensioning(Dimensioning::Incremental),
            92 => Self::AxisUse(AxisUse::Shift),
            94 => Self::FeedPerMinute,
            140 | 150 => Self::AlwaysInForce,
            98 => Self::AxisUse(AxisUse::NegativeLimit),
            99 => Self::AxisUse(AxisUse::PositiveLimit),
            100 => Self::AxisUse(AxisUse::Measure),
            101 => Self::AxisUse(AxisUse::AddMeasuredOffset),
            102 => Self::AxisUse(AxisUse::RemoveMeasuredOffset),
            106 => Self::MeasureToTarget,
            135 => Self::Feedforward { on: true },
            137 => Self::Feedforward { on: false },
            138 => Self::DirectApproach { on: true },
            139 => Self::DirectApproach { on: false },
            159 => Self::ZeroOffsetByValue,
            161 => Self::AbsoluteCentre { on: true },
            162 => Self::AbsoluteCentre { on: false },
            163 => Self::Radius,
            164 => Self::CentreCorrection { on: false },
            165 => Self::CentreCorrection { on: true },
            200 => Self::AxisUse(AxisUse::Manual),
            201 => Self::AxisUse(AxisUse::SuperimposeOn),
            202 => Self::AxisUse(AxisUse::SuperimposeOff),
            260 => Self::Contouring { on: false },
            261 => Self::Contouring { on: true },
            351 => Self::AxisUse(AxisUse::MirrorAxes),
            359 => Self::ExactStop { on: false },
            360 => Self::ExactStop { on: true },
            _ if TuningFunction::of(number)?.operand == Operand::AxisWords => Self::AxisUse(AxisUse::Tuning),
            _ => Self::Tuning,
        })
    }

    /// The group of which a block takes only one function. `None` if it can stand with any other.
    pub fn group(self) -> Option<GGroup> {
        Some(match self {
            Self::Interpolation(_) => GGroup::Interpolation,
            Self::Dimensioning(_) => GGroup::Dimensioning,
            Self::AxisUse(_) => GGroup::AxisUse,
            Self::Plane(_) => GGroup::Plane,
            Self::Mirror { .. } => GGroup::Mirror,
            Self::Compensation(_) => GGroup::Compensation,
            Self::CornerArcs { .. } => GGroup::Corners,
            Self::DirectApproach { .. } => GGroup::Approach,
            Self::ZeroOffset { .. } | Self::ZeroOffsetByValue => GGroup::ZeroOffset,
            Self::ExactStopOnce | Self::ExactStop { .. } => GGroup::Transition,
            Self::ContouringOnce | Self::Contouring { .. } => GGroup::Transition,
            Self::LengthUnit(_) => GGroup::LengthUnit,
            Self::AbsoluteCentre { .. } => GGroup::Centre,
            Self::CentreCorrection { .. } => GGroup::CentreCorrection,
            Self::Feedforward { .. } => GGroup::Feedforward,
            Self::MeasureToTarget => GGroup::MeasureToTarget,
            Self::Cycle => GGroup::Cycle,
            Self::FeedPerMinute => GGroup::FeedMode,
            Self::Radius | Self::AlwaysInForce | Self::Tuning => return None,
        })
    }

    /// Whether a channel with two paths (P-CHAN-00261) refuses it: mirroring and contouring.
    pub fn is_forbidden_with_two_paths(self) -> bool {
        matches!(
            self,
            Self::Mirror { .. }
                | Self::AxisUse(AxisUse::MirrorAxes)
                | Self::ContouringOnce
                | Self::Contouring { .. }
        )
    }
}
