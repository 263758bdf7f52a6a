//! The vendor's kinematic types that are modelled, by their numbers (`trafo[j].type` or `trafo[j].id`).
//!
//! Each has a file with its equations, and an entry in the three lists here.

use super::rotary_table::RotaryTable;
use super::swivel_head::SwivelHead;
use super::transformation::{PARAMETER_COUNT, Transformation};

/// The types that [`Kinematic::new`] knows. The message that refuses another type lists them.
pub const KINEMATIC_TYPES: [u32; 3] = [9, 30, 34];

/// One kinematic step with its dimensions. It is an enum and not a boxed [`Transformation`], so that
/// the cycle can copy it without allocating.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kinematic {
    /// Types 9 and 30.
    SwivelHead(SwivelHead),
    /// Type 34.
    RotaryTable(RotaryTable),
}

impl Kinematic {
    /// From the type and its `param[]` in mm and degrees. `None` for a type that is not modelled.
    pub fn new(kinematic_type: u32, param: &[f64; PARAMETER_COUNT]) -> Option<Self> {
        match kinematic_type {
            9 => Some(Self::SwivelHead(SwivelHead::with_c_and_a(param))),
            30 => Some(Self::SwivelHead(SwivelHead::with_a(param))),
            34 => Some(Self::RotaryTable(RotaryTable::new(param))),
            _ => None,
        }
    }

    /// The step's equations.
    pub fn transformation(&self) -> &dyn Transformation {
        match self {
            Self::SwivelHead(head) => head,
            Self::RotaryTable(table) => table,
        }
    }
}
