//! The last write to the active tool. A D word in the same block would undo it, so the controller
//! refuses that block (20083, 20738, 20739).

use crate::decode::text::origin::Origin;
use crate::message::{Message, MessageDefinition, NcResult, id};

/// A write to `V.G.WZ_AKT`, `V.G.WZR` or `V.G.WZL`.
#[derive(Clone, Copy, Debug)]
pub struct ToolWrite {
    /// Tells its block from all others of the running program, also in a loop.
    lines_read: u64,
    error_beside_d: &'static MessageDefinition,
}

impl ToolWrite {
    /// The write to the V.G variable `name` in the block `origin`, if that is part of the active tool.
    pub fn of(name: &str, origin: &Origin) -> Option<Self> {
        let error_beside_d = match name {
            "WZ_AKT.R" | "WZR" => id::RADIUS_WRITTEN_WITH_D,
            "WZ_AKT.L" | "WZL" => id::LENGTH_WRITTEN_WITH_D,
            "WZ_AKT.V" => id::OFFSET_WRITTEN_WITH_D,
            _ => return None,
        };
        Some(Self { lines_read: origin.lines_read, error_beside_d })
    }

    /// Refuses a D word in the block `origin`, if that has made this write.
    pub(super) fn check_d_word(self, origin: &Origin) -> NcResult {
        if origin.lines_read != self.lines_read {
            return Ok(());
        }

        let text = format_args!("the block selects a tool with D, and also writes to the active tool");
        Err(Message::new(self.error_beside_d, text).into())
    }
}
