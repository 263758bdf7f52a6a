//! What the decoder hands on to preparation and to the channel: moves, and actions between them.

use std::sync::Arc;

use glam::DVec3;

use super::axis_mask::AxisMask;
use super::settings::path_tuning::PathTuning;
use super::text::origin::Origin;
use crate::config::Interval;
use crate::geometry::Curve;
use crate::kinematics::ActiveTransforms;
use crate::message::{Message, Severity};
use crate::monitor::AreaCommand;

/// Receives a program's moves and actions, in the order in which the machine carries them out.
pub trait Sink {
    /// Takes a move. It is only lent, because the decoder fills the same value for each block.
    fn motion(&mut self, motion: &Move, origin: &Origin);

    /// Takes anything that is no move.
    fn action(&mut self, action: Action, origin: &Origin);

    /// Whether the decoder should go on to the next line now.
    fn wants_more(&self) -> bool {
        true
    }
}

/// The motion of one block, or of a part of one.
#[derive(Clone, Debug)]
pub struct Move {
    /// The path of the tool tip in machine coordinates.
    pub curve: Curve,
    /// G00: the axes' rapid speeds apply instead of `feed`.
    pub rapid: bool,
    /// The F word in mm/s.
    pub feed: f64,
    /// G60 or G360: the move ends at rest.
    pub exact_stop: bool,
    /// How the corner at its end is rounded, under G61 or G261.
    pub rounding: Option<Rounding>,
    /// Set under G41 and G42, and for the first move after G40.
    pub compensation: Option<Compensation>,
    /// Set for G100.
    pub measure: Option<Measure>,
    /// Preparation can turn a block into several moves. Only the last one has this set.
    pub ends_block: bool,
    /// Cleared where `#SINGLE STEP` joins the block to the next one in single-block mode.
    pub ends_step: bool,
    /// G166: neither the PLC's override nor a programmed one applies.
    pub ignores_override: bool,
    /// Set once the program has changed anything about the dynamics.
    pub tuning: Option<Arc<PathTuning>>,
}

impl Move {
    /// Whether single-block mode stops the path at its end.
    #[inline]
    pub fn is_end_of_step(&self) -> bool {
        self.ends_block && self.ends_step
    }
}

/// How polynomial contouring rounds corners, as `#CONTOUR MODE` sets it.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    /// How much of the corner is cut off.
    pub size: CornerSize,
    /// The share of half a block that one corner may take, from 0 to 1 (`REMAIN_PART`).
    pub share: f64,
    /// A change of direction above this angle, in radians, keeps its corner (`MAX_ANGLE`).
    pub sharpest: f64,
    /// `PRE_ACTION`: M and H functions between two moves go out before the rounded corner.
    pub functions_go_first: bool,
}

/// How the size of a rounded corner is given.
#[derive(Clone, Copy, Debug)]
pub enum CornerSize {
    /// `DEV`: how far the path may pass from the programmed corner.
    Deviation(f64),
    /// `DIST`: how far before and after the corner the path leaves the programmed blocks.
    Distances {
        /// `PRE_DIST`.
        before: f64,
        /// `POST_DIST`.
        after: f64,
    },
}

/// Tool radius compensation: G41 or G42.
#[derive(Clone, Copy, Debug)]
pub struct Compensation {
    /// How far the tool runs to the left of the contour, seen against `normal`.
    pub left: f64,
    /// The normal of the active plane in machine coordinates.
    pub normal: DVec3,
    /// G26: outer corners get arcs.
    pub arcs: bool,
    /// G138: the approach goes straight to the contour's first point.
    pub direct: bool,
    /// Whether this is the first move after G40, which ends on the programmed point.
    pub is_exit: bool,
}

/// What makes a move a measuring move (G100).
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    /// The measuring type (P-CHAN-00057), from 1 to 4.
    pub kind: u8,
    /// The axes that must latch: those that move, and all that a transformation couples.
    pub axes: AxisMask,
    /// Whether the lack of a signal is an error.
    pub must_trigger: bool,
    /// G106: the move goes on to its target after the signal.
    pub goes_on: bool,
    /// Set by preparation if `meas_soft_limit_move_path` (P-CHAN-00268) cut the move short.
    pub cut_short: bool,
}

/// An M, H or T function for the PLC.
#[derive(Clone, Copy, Debug)]
pub struct TechnoFunction {
    /// Which of the three it is, as `fkt_ctrl_r` encodes that.
    pub kind: u16,
    /// The number after the letter.
    pub number: u32,
    /// The value after `=`, as in `M20=5`, or else 0.
    pub extra: i32,
    /// The process time in the channel list (P-CHAN-00040, P-CHAN-00026).
    pub time_us: i32,
    /// Its entry in `m_synch[]`, `h_synch[]` or `tool.synch`.
    pub synchronisation: u32,
    /// The point of its block at which it must have been acknowledged.
    pub due: Option<Phase>,
}

/// A point in the course of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// Before the block's axes start to move.
    BeforeMotion,
    /// After they have arrived, and before the next block.
    AfterMotion,
}

/// The text of a `#MSG`, and how it is delivered.
#[derive(Clone, Debug)]
pub struct ProgramMessage {
    /// With its fields filled in.
    pub text: String,
    /// `HLI_MSG_SENDUNG.typ`, if it is for the PLC.
    pub plc_type: Option<u32>,
    /// Whether it is sent when the interpolator gets there, or else at decoding.
    pub in_order: bool,
    /// Whether the program waits until the PLC has taken it.
    pub waits: bool,
}

/// What becomes of the offsets that manual motion has added, when the decoder synchronises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ManualOffsets {
    /// They stay on top of the programmed position.
    Keep,
    /// They become part of the position that the program goes on from.
    Absorb,
}

/// Everything that a program does besides moving.
#[derive(Clone, Debug)]
pub enum Action {
    /// A notice, a warning, or the error that ends the program here.
    Report(Box<Message>),
    /// Offsets, coordinate systems, the tool or the kinematics have changed.
    Transforms(Box<ActiveTransforms>),
    /// `#CONTROL AREA`.
    Area(AreaCommand),
    /// G98 or G99 changed an axis's software limits.
    Limits {
        /// The axis.
        slot: usize,
        /// Both of its limits, in axis coordinates.
        limits: Interval,
    },
    /// `#MANUAL LIMITS`.
    ManualLimits {
        /// The axis.
        slot: usize,
        /// How far the operator may move it from where the program has put it.
        limits: Interval,
    },
    /// G04 or `#TIME`, in seconds.
    Dwell(f64),
    /// M00 or M01.
    Halt {
        /// M01: the program only stops if the PLC has enabled optional stops.
        optional: bool,
    },
    /// `#STOP REVERSIBLE`: the program waits for the operator.
    StopMark,
    /// Single-block mode stops here, after moves that `#SINGLE STEP` has joined.
    EndOfStep,
    /// Hands M, H and T functions to the PLC.
    Send(Vec<TechnoFunction>),
    /// Waits for the acknowledgement of the functions that are due.
    Await(Phase),
    /// `#MSG`.
    Announce(ProgramMessage),
    /// A synchronous write to a V.E variable.
    Write {
        /// From the start of the segment.
        offset: usize,
        /// The new value, encoded in the variable's type.
        bytes: Vec<u8>,
    },
    /// G135 or G137: the axes that have feedforward from here on.
    Feedforward(AxisMask),
    /// The axes come to rest here, as at `#FLUSH`.
    ComeToRest,
    /// The corner here is not rounded, but the axes need not stop: `#FLUSH CONTINUE`, or G260 alone.
    KeepCorner,
    /// G200 on these axes.
    Manual(AxisMask),
    /// G201 or G202: the axes on which manual motion is superimposed from here on.
    Superimpose(AxisMask),
    /// G74 on these axes together.
    Home(AxisMask),
    /// The decoder waits for `Feedback` from here.
    Synchronise(ManualOffsets),
    /// The program has reached its end without an error.
    End,
}

impl Action {
    /// The action that reports `message`.
    pub fn report(message: Message) -> Self {
        message.debug_assert_complete();
        Self::Report(Box::new(message))
    }

    /// Whether this reports an error, after which the program does not go on.
    pub fn is_error(&self) -> bool {
        matches!(self, Self::Report(message) if message.severity() == Severity::Error)
    }
}
