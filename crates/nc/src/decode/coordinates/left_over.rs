//! The tool and the offsets that a job has left in force, and what manual mode makes of them.
//!
//! Mode 4 runs a manual block with G200, and so starts without them like any other job. That
//! surprises users: the tool tip that areas watch jumps to the spindle's nose. No manual confirms
//! it, so the assumption `manual-keeps-tool` gives the other reading.

use super::level_offsets::LevelOffsets;
use super::state::Coordinates;
use crate::config::Tool;
use crate::decode::modes::{ModalState, Plane};
use crate::decode::output::Output;
use crate::geometry::Axes;
use crate::message::NcResult;

/// What mode 4 does with the tool and the offsets of the job before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolInManualMode {
    /// It starts without them, and says so.
    Dropped,
    /// They stay in force.
    Kept,
}

/// The state at the end of a job.
#[derive(Debug)]
pub struct LeftOver {
    rule: ToolInManualMode,
    tool_number: u32,
    tool: Tool,
    /// The tool's length acts along this plane's normal.
    plane: Plane,
    offsets: LevelOffsets,
    /// The sum of `offsets`.
    shift: Axes,
}

impl LeftOver {
    /// What is in force now.
    pub fn of(coordinates: &Coordinates, modes: &ModalState, rule: ToolInManualMode) -> Self {
        Self {
            rule,
            tool_number: coordinates.tools().active_number(),
            tool: *coordinates.tools().active(),
            plane: modes.plane,
            offsets: *coordinates.chain().offsets(),
            shift: coordinates.chain().innermost_shift(),
        }
    }

    /// Follows the rule, once the job of mode 4 has been started like any other.
    pub fn settle(
        &self,
        coordinates: &mut Coordinates,
        modes: &mut ModalState,
        output: &mut Output<'_>,
    ) -> NcResult {
        match self.rule {
            ToolInManualMode::Kept => {
                coordinates.tools_mut().activate(self.tool_number, self.tool);
                *coordinates.chain_mut().offsets_mut() = self.offsets;
                modes.plane = self.plane;
                coordinates.update(modes, output)
            }
            ToolInManualMode::Dropped => {
                if self.differs_from(coordinates) {
                    output.notice(
                        "manual mode",
                        "starts without the tool and the offsets of the last program; \
                         `assume manual-keeps-tool=on` keeps them",
                    );
                }
                Ok(())
            }
        }
    }

    /// Whether the tool tip or its displayed position is another under `coordinates`.
    fn differs_from(&self, coordinates: &Coordinates) -> bool {
        let tool = coordinates.tools().active();

        self.tool.length != tool.length
            || self.tool.offset != tool.offset
            || self.tool.kinematic_values != tool.kinematic_values
            || self.shift != coordinates.chain().innermost_shift()
    }
}
