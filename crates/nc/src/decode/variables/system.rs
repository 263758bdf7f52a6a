//! What the V.A and V.G variables have in common: the state that they show, and the form of their
//! names.

use super::documented;
use super::reference::{VariableClass, VariableReference};
use crate::config::ChannelConfig;
use crate::decode::coordinates::measured::MeasuredPositions;
use crate::decode::coordinates::state::Coordinates;
use crate::decode::feedback::Feedback;
use crate::decode::modes::ModalState;
use crate::decode::motion::limits::SoftwareLimits;
use crate::decode::units::AxisUnits;

/// The parts of the decoder that V.A and V.G variables show.
pub struct SystemState<'a> {
    pub config: &'a ChannelConfig,
    pub modes: &'a ModalState,
    /// The only part that variables can change: they write zero offsets and tool data.
    pub coordinates: &'a mut Coordinates,
    pub limits: &'a SoftwareLimits,
    pub measured: &'a MeasuredPositions,
    pub feedback: &'a Feedback,
    /// The T word of the block being read, which is not among the modes yet.
    pub block_t_number: Option<u32>,
}

impl<'a> SystemState<'a> {
    /// Variables give and take lengths in the programmed unit.
    pub fn units(&self) -> AxisUnits<'a> {
        self.modes.units(self.config)
    }
}

/// The axis at the end of a variable's path, which is given by its name or as an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisSuffix {
    /// The variable belongs to no axis.
    None,
    Slot(usize),
    /// The channel lacks this axis.
    Unknown,
}

/// The path of a V.A or V.G variable, taken apart.
///
/// `V.G.NP[2].V.X` and `V.G.NP[2].V[0]` both have the name `NP[].V`, the index 2 and the slot 0.
#[derive(Clone, Copy, Debug)]
pub struct SystemPath<'a> {
    /// The path without the axis at its end.
    pub name: &'a str,
    pub axis: AxisSuffix,
    /// The first index, or 0 if there is none.
    pub index: usize,
}

impl<'a> SystemPath<'a> {
    /// Takes apart the `path` of `reference`, which is of the class V.A or V.G.
    pub fn new(
        class: VariableClass,
        path: &'a str,
        reference: &VariableReference,
        config: &ChannelConfig,
    ) -> Self {
        let index = reference.indices.first().copied().unwrap_or(0);

        let (name, slot) = if let Some(name) = path.strip_suffix("[]") {
            (name, reference.indices.last().copied().filter(|&slot| slot < config.axes.len()))
        } else if let Some((name, axis_name)) = path.rsplit_once('.') {
            (name, config.axis_named(axis_name))
        } else {
            return Self { name: path, axis: AxisSuffix::None, index };
        };

        // Of the V.G variables that hlisim models, only the offsets `V` belong to an axis.
        if class == VariableClass::Channel && !name.ends_with(".V") {
            return Self { name: path, axis: AxisSuffix::None, index };
        }
        Self { name, axis: slot.map_or(AxisSuffix::Unknown, AxisSuffix::Slot), index }
    }

    /// The slot of the axis at the end of the path.
    pub fn slot(self) -> Option<usize> {
        match self.axis {
            AxisSuffix::Slot(slot) => Some(slot),
            AxisSuffix::None | AxisSuffix::Unknown => None,
        }
    }

    /// Whether the manuals describe a variable of this name in `class`.
    pub fn is_documented(self, class: VariableClass) -> bool {
        if class == VariableClass::Axis {
            self.axis != AxisSuffix::None && documented::is_axis_variable(self.name)
        } else {
            documented::is_channel_variable(self.name)
        }
    }
}
