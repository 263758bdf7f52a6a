//! What the decoder hands on.

use glam::DVec3;

use super::Origin;
use crate::config::Span;
use crate::geometry::Curve;
use crate::kinematics::View;
use crate::message::Message;
use crate::monitor::AreaCommand;

/// A set of a channel's axes, by their places.
pub type AxisMask = u32;

/// The places in a mask.
pub fn slots_in(mask: AxisMask) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

pub trait Sink {
    fn motion(&mut self, motion: &Move, origin: &Origin);
    fn action(&mut self, action: Action, origin: &Origin);

    /// Whether the decoder should go on to the next line now.
    fn wants_more(&self) -> bool {
        true
    }
}

#[derive(Clone, Debug)]
pub struct Move {
    pub curve: Curve,
    pub rapid: bool,
    /// The F word in mm/s.
    pub feed: f64,
    /// G60 or G360.
    pub exact_stop: bool,
    /// How the corner at its end is rounded.
    pub rounding: Option<Rounding>,
    pub compensation: Option<Compensation>,
    pub measure: Option<Measure>,
    /// A block can become several moves. Only its last one has this set.
    pub ends_block: bool,
}

/// `#CONTOUR MODE`.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    pub size: CornerSize,
    /// The share of half a block that one corner may take.
    pub share: f64,
    /// Sharper turns, in radians, keep their corner.
    pub sharpest: f64,
}

#[derive(Clone, Copy, Debug)]
pub enum CornerSize {
    Deviation(f64),
    Distances(f64, f64),
}

/// G41 or G42.
#[derive(Clone, Copy, Debug)]
pub struct Compensation {
    /// How far the tool runs to the left of the contour, seen against `normal`.
    pub left: f64,
    pub normal: DVec3,
    /// G26: outer corners get arcs.
    pub arcs: bool,
    /// G138: the approach goes straight to the contour's first point.
    pub direct: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Measure {
    pub kind: u8,
    /// The axes that move.
    pub axes: AxisMask,
    /// Whether the lack of a signal is an error.
    pub must_trigger: bool,
    /// G106: the move goes on to its target after the signal.
    pub goes_on: bool,
    /// Set by preparation if P-CHAN-00268 cut the move short.
    pub cut_short: bool,
}

/// An M, H or T function for the PLC.
#[derive(Clone, Copy, Debug)]
pub struct TechnoFunction {
    /// `fkt_ctrl_r`.
    pub kind: u16,
    pub number: u32,
    pub extra: i32,
    pub time_us: i32,
    pub synchronisation: u32,
    /// The point of its block at which it must have been acknowledged.
    pub due: Option<Phase>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    BeforeMotion,
    AfterMotion,
}

/// A `#MSG`.
#[derive(Clone, Debug)]
pub struct Announcement {
    pub text: String,
    /// `HLI_MSG_SENDUNG.typ`, if it is for the PLC.
    pub plc_type: Option<u32>,
    /// Whether it is sent when the interpolator gets there, or else at decoding.
    pub in_order: bool,
    /// Whether the program waits until the PLC has taken it.
    pub waits: bool,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// A notice, a warning, or the error that ends the program here.
    Report(Box<Message>),
    View(Box<View>),
    Area(AreaCommand),
    /// G98 or G99 changed an axis's software limits.
    Limits(usize, Span),
    /// `#MANUAL LIMITS`.
    ManualLimits(usize, Span),
    Dwell(f64),
    /// M00, or M01 if optional.
    Halt {
        optional: bool,
    },
    Send(Vec<TechnoFunction>),
    /// Waits for the acknowledgement of the functions that are due.
    Await(Phase),
    Announce(Announcement),
    /// A synchronous write to a V.E variable, at an offset in the segment.
    Write(usize, Vec<u8>),
    /// The axes with feedforward.
    Feedforward(AxisMask),
    /// Comes to rest; with `false` it only ends contouring at this corner.
    Flush(bool),
    /// G200 on these axes.
    Manual(AxisMask),
    /// The axes that G201 has released.
    Superimpose(AxisMask),
    /// G74 on these axes together.
    Home(AxisMask),
    /// The decoder waits for [`Feedback`](super::Feedback) from here. With `true`, manual
    /// offsets become part of the position first.
    Synchronise(bool),
    End,
}

impl Action {
    pub fn report(message: Message) -> Self {
        Self::Report(Box::new(message))
    }

    pub fn is_error(&self) -> bool {
        matches!(self, Self::Report(message) if message.severity() == crate::message::Severity::Error)
    }
}
