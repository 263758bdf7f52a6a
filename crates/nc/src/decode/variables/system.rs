//! What the V.A and V.G variables have in common: the state that they show, and the form of their
//! names.

use super::reference::VariableReference;
use crate::config::ChannelConfig;
use crate::decode::coordinates::measured::MeasuredPositions;
use crate::decode::coordinates::state::Coordinates;
use crate::decode::feedback::Feedback;
use crate::decode::modes::ModalState;
use crate::decode::motion::limits::SoftwareLimits;
use crate::decode::units::AxisUnits;
use crate::message::{NcResult, refuse};

/// The parts of the decoder that V.A and V.G variables show.
pub struct SystemState<'a> {
    pub config: &'a ChannelConfig,
    pub modes: &'a ModalState,
    /// The only part that variables can change: they write zero offsets and tool data.
    pub coordinates: &'a mut Coordinates,
    pub limits: &'a SoftwareLimits,
    pub measured: &'a MeasuredPositions,
    pub feedback: &'a Feedback,
}

impl<'a> SystemState<'a> {
    /// Variables give and take lengths in the programmed unit.
    pub fn units(&self) -> AxisUnits<'a> {
        self.modes.units(self.config)
    }
}

/// The path of a V.A or V.G variable, taken apart.
///
/// `V.G.NP[2].V.X` and `V.G.NP[2].V[0]` both have the name `NP[].V`, the index 2 and the slot 0.
#[derive(Clone, Copy, Debug)]
pub struct SystemPath<'a> {
    /// The path without the axis at its end.
    pub name: &'a str,
    /// The axis at the end of the path, which is given by its name or as an index.
    pub slot: Option<usize>,
    /// The first index, or 0 if there is none.
    pub index: usize,
}

impl<'a> SystemPath<'a> {
    /// Takes apart the `path` of `reference`.
    pub fn new(path: &'a str, reference: &VariableReference, config: &ChannelConfig) -> NcResult<Self> {
        let index = reference.indices.first().copied().unwrap_or(0);

        if let Some((name, axis_name)) = path.rsplit_once('.')
            && let Some(slot) = config.axis_named(axis_name)
        {
            return Ok(Self { name, slot: Some(slot), index });
        }

        if let Some(name) = path.strip_suffix("[]")
            && let Some(&slot) = reference.indices.last()
        {
            if slot >= config.axes.len() {
                refuse!(INDEX_RANGE, "{reference} names no axis of the channel");
            }
            return Ok(Self { name, slot: Some(slot), index });
        }

        Ok(Self { name: path, slot: None, index })
    }
}
