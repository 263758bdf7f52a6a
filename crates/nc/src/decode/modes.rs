//! The modal state: what stays in force from block to block, and starts anew with each program.
//!
//! Offsets, tools and coordinate systems are modal too, and live in `coordinates`.

use glam::{DAffine3, DVec2, DVec3};

use super::axis_mask::AxisMask;
use super::settings::contour::ContourSettings;
use super::units::{AxisUnits, LengthUnit};
use crate::config::ChannelConfig;
use crate::kinematics::rotation;
use crate::message::{Message, MessageDefinition, NcResult, refuse};

/// How a path moves. Each value is the number of its G function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Rapid = 0,
    Linear = 1,
    Clockwise = 2,
    CounterClockwise = 3,
}

impl Interpolation {
    pub fn g_number(self) -> u32 {
        self as u32
    }

    #[inline]
    pub fn is_circular(self) -> bool {
        matches!(self, Self::Clockwise | Self::CounterClockwise)
    }
}

/// What axis words count from. Each value is the number of its G function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimensioning {
    Absolute = 90,
    Incremental = 91,
}

impl Dimensioning {
    pub fn g_number(self) -> u32 {
        self as u32
    }
}

/// The plane of arcs and radius compensation. Each value is the number of its G function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    Xy = 17,
    Zx = 18,
    Yz = 19,
}

/// The roles of a path's three axes in a plane, as indices from 0 to 2.
#[derive(Clone, Copy, Debug)]
pub struct PlaneAxes {
    pub first: usize,
    pub second: usize,
    pub normal: usize,
}

impl Plane {
    pub fn g_number(self) -> u32 {
        self as u32
    }

    #[inline]
    pub fn axes(self) -> PlaneAxes {
        match self {
            Self::Xy => PlaneAxes { first: 0, second: 1, normal: 2 },
            Self::Zx => PlaneAxes { first: 2, second: 0, normal: 1 },
            Self::Yz => PlaneAxes { first: 1, second: 2, normal: 0 },
        }
    }
}

/// The values of `#ROTATION ON`. Each lasts until it is programmed anew, also across `#ROTATION OFF`, as
/// in the examples of programming manual 12.16.
#[derive(Clone, Copy, Debug, Default)]
pub struct ContourRotation {
    /// In degrees.
    pub angle: f64,
    /// On the plane's first and second axis.
    pub centre: DVec2,
}

impl ContourRotation {
    /// What it does to a programmed point in `plane`.
    pub fn transform(self, plane: PlaneAxes) -> DAffine3 {
        let mut centre = DVec3::ZERO;
        centre[plane.first] = self.centre.x;
        centre[plane.second] = self.centre.y;

        // The translation brings the centre back to where it was before it was turned about the origin.
        let orientation = rotation(plane.normal, self.angle);
        DAffine3::from_mat3_translation(orientation, centre - orientation * centre)
    }
}

/// The side of the contour on which the tool runs under radius compensation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolSide {
    /// G41.
    Left,
    /// G42.
    Right,
}

/// What the program's last move was, as far as later blocks depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastMove {
    /// The program is still in its header.
    NoneYet,
    /// It has G61, so its corner waits for the next move.
    ContouredOnce,
    Other,
}

/// The modes that each of two paths (P-CHAN-00261) has for itself.
#[derive(Clone, Copy, Debug)]
pub struct PathModes {
    pub interpolation: Interpolation,
    /// Only counts in a channel with two paths. Otherwise [`ModalState::dimensioning`] does.
    pub dimensioning: Dimensioning,
    /// The last R word, in mm. An arc with a centre ends it.
    pub radius: Option<f64>,
    /// The last I, J and K as they were programmed, if they are modal (P-CHAN-00159).
    pub centre: [Option<f64>; 3],
}

/// The modal G functions and words. It is plain data, and a cycle call saves a copy of it.
#[derive(Clone, Copy, Debug)]
pub struct ModalState {
    /// A channel with one path uses the first.
    pub paths: [PathModes; 2],
    /// G90 or G91 for the axes that belong to neither of two paths.
    pub dimensioning: Dimensioning,
    pub plane: Plane,
    pub length_unit: LengthUnit,
    /// G161: I, J and K are the centre itself. Under G162 they count from the arc's start.
    pub centre_absolute: bool,
    /// G165: an arc's centre is moved so that it is as far from the start as from the target.
    pub centre_corrected: bool,
    /// The F word in mm/min, or 0 while there is none.
    pub feed: f64,
    /// The factor that took the F word from inches to mm when it was read, or else 1.
    pub feed_scale: f64,
    /// G135: feedforward.
    pub feedforward: bool,
    pub last_move: LastMove,
    /// G360: modal exact stop.
    pub exact_stop: bool,
    /// G261: modal contouring, which rounds corners.
    pub contouring: bool,
    /// How contouring rounds corners, as `#CONTOUR MODE` has set it.
    pub contour: ContourSettings,
    /// Whether it is on is a matter of `coordinates`.
    pub rotation: ContourRotation,
    /// G41 or G42, and `None` under G40.
    pub tool_side: Option<ToolSide>,
    /// Whether the last move ended beside the programmed contour. It stays set after G40 until a
    /// move has led back to the contour.
    pub beside_contour: bool,
    /// G26: radius compensation goes round outer corners on arcs.
    pub corner_arcs: bool,
    /// G138: radius compensation approaches the contour directly.
    pub direct_approach: bool,
    /// The measuring type of G100, from 1 to 7.
    pub measure_type: u8,
    /// Whether a missing probe signal is an error, if the program has set `#MEAS [ERR_NO_SIGNAL]`.
    pub measure_error: Option<bool>,
    /// The last T word.
    pub t_number: u32,
    /// The axes under G201, whose manual motion is added to the programmed one.
    pub superimposed: AxisMask,
}

impl ModalState {
    /// The modes at a program's start, before the G functions of `prog_start.g_gruppe[i].nr`
    /// (P-CHAN-00063) are applied.
    pub fn new(config: &ChannelConfig) -> Self {
        let path = PathModes {
            interpolation: Interpolation::Linear,
            dimensioning: Dimensioning::Absolute,
            radius: None,
            centre: [None; 3],
        };

        Self {
            paths: [path; 2],
            dimensioning: Dimensioning::Absolute,
            plane: Plane::Xy,
            length_unit: LengthUnit::Millimetre,
            centre_absolute: false,
            centre_corrected: true,
            feed: config.start_feed,
            feed_scale: 1.0,
            feedforward: false,
            last_move: LastMove::NoneYet,
            exact_stop: false,
            contouring: false,
            contour: ContourSettings::default(),
            rotation: ContourRotation::default(),
            tool_side: None,
            beside_contour: false,
            corner_arcs: false,
            direct_approach: false,
            measure_type: config.measuring.default_type,
            measure_error: None,
            t_number: 0,
            superimposed: 0,
        }
    }

    /// The units of the channel's axes under these modes.
    #[inline]
    pub fn units<'a>(&self, config: &'a ChannelConfig) -> AxisUnits<'a> {
        AxisUnits::new(config, self.length_unit)
    }

    /// Whether radius compensation is on, or has yet to lead the tool back to the contour.
    pub fn is_compensating(&self) -> bool {
        self.tool_side.is_some() || self.beside_contour
    }

    /// Refuses `subject` under radius compensation, which cannot finish a move without the next.
    pub fn forbid_under_compensation(&self, subject: &str) -> NcResult {
        if self.tool_side.is_some() {
            refuse!(UNDER_COMPENSATION, "{subject} is not allowed under tool radius compensation");
        }
        if self.beside_contour {
            refuse!(FLUSH_BEFORE_EXIT, "{subject} is not allowed between G40 and the move after it");
        }
        Ok(())
    }

    /// The G function under which the next corner is to be rounded: 261, 61 or none.
    pub fn open_contouring(&self) -> Option<u32> {
        if self.contouring {
            Some(261)
        } else if self.last_move == LastMove::ContouredOnce {
            Some(61)
        } else {
            None
        }
    }

    /// Refuses `subject` with `error` while the next corner is to be rounded.
    pub fn forbid_under_contouring(&self, subject: &str, error: &'static MessageDefinition) -> NcResult {
        let Some(number) = self.open_contouring() else { return Ok(()) };

        let text = format_args!("{subject} is not allowed under G{number}; program G260 first");
        Err(Message::new(error, text).into())
    }

    /// Goes back to the modal G functions and the feed of a cycle's caller. What describes the
    /// machine, or was set by a `#` command, stays as the cycle left it.
    pub fn restore_after_cycle(&mut self, caller: &Self) {
        *self = Self {
            beside_contour: self.beside_contour,
            last_move: self.last_move,
            t_number: self.t_number,
            superimposed: self.superimposed,
            measure_type: self.measure_type,
            measure_error: self.measure_error,
            contour: self.contour,
            rotation: self.rotation,
            ..*caller
        };
    }
}

/// The number of paths in a channel: 2 with `multi_path_configuration` (P-CHAN-00261), or else 1.
#[inline]
pub fn path_count(config: &ChannelConfig) -> usize {
    if config.two_paths { 2 } else { 1 }
}
