//! The decoder: NC text to moves and actions.
//!
//! The [`Decoder`] runs a program block by block and hands each move and action to a [`Sink`].
//! Moves arrive as paths of the tool tip in machine coordinates.
//!
//! ```text
//! reader ─► block::parser ─► Block ─► interpreter ─► motion, area ─► Output ─► Sink
//!   ▲             │                     │      │
//!   └── flow ◄────┴─► expression ◄── commands  └─► modes, coordinates, settings
//!                         └─► variables
//! ```
//!
//! | To add | Start in |
//! |---|---|
//! | A G function | `block/g_functions.rs` |
//! | An M function that the decoder itself acts on | `block/m_functions.rs` |
//! | An address letter | `block/parser.rs` |
//! | A `#` command | `commands/table.rs` |
//! | A `$` command | `flow/keywords.rs` |
//! | A function of expressions | `expression/functions.rs` |
//! | A V.G or V.A variable | `variables/channel.rs`, `variables/axis.rs` |
//!
//! Lengths are in mm (degrees on rotary axes), unless they are said to be "as programmed", which
//! is in inches under G70.

mod action;
mod area;
mod axis_mask;
mod block;
mod caller_modes;
mod commands;
mod coordinates;
mod decoder;
mod expression;
mod feedback;
mod flow;
mod interpreter;
mod modes;
mod motion;
mod output;
mod reader;
mod remark;
mod settings;
mod text;
mod units;
mod variables;
pub mod vocabulary;
mod work;

pub use action::{
    Action, Compensation, CornerSize, ManualOffsets, Measure, Move, Phase, ProgramMessage, Rounding, Sink,
    TechnoFunction,
};
pub use axis_mask::{AxisMask, MAIN_AXES, first_slot, has_slot, slots_in};
pub use coordinates::left_over::ToolInManualMode;
pub use decoder::Decoder;
pub use feedback::Feedback;
pub use output::Progress;
pub use settings::path_tuning::{MoveTuning, PathTuning};
pub use text::library::{LoadedProgram, OpenProgramError, ProgramLibrary, short_name};
pub use text::origin::Origin;
pub use text::source::ProgramSource;
