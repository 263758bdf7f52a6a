//! A block's writes to the active tool. The controller refuses a second write to the radius or the
//! length (20740, 20741), and a D word beside any write, which would undo it (20083, 20738, 20739).

use crate::decode::text::origin::Origin;
use crate::message::{Message, NcResult, id, refuse};

/// In which block each part of `V.G.WZ_AKT` was last written.
///
/// A block is known by its `lines_read`, which tells it from all others of the program, also in a loop.
#[derive(Debug, Default)]
pub(super) struct ToolWrites {
    radius: Option<u64>,
    length: Option<u64>,
    offset: Option<u64>,
}

impl ToolWrites {
    /// Notes a write to the V.G variable `name` in the block `origin`, if that is part of the active tool.
    pub fn note(&mut self, name: &str, origin: &Origin) -> NcResult {
        let block = Some(origin.lines_read);

        match name {
            "WZ_AKT.R" | "WZR" if self.radius == block => {
                refuse!(RADIUS_WRITTEN_TWICE, "the block writes to the tool's radius twice")
            }
            "WZ_AKT.L" | "WZL" if self.length == block => {
                refuse!(LENGTH_WRITTEN_TWICE, "the block writes to the tool's length twice")
            }
            "WZ_AKT.R" | "WZR" => self.radius = block,
            "WZ_AKT.L" | "WZL" => self.length = block,
            "WZ_AKT.V" => self.offset = block,
            _ => {}
        }
        Ok(())
    }

    /// Refuses a D word in the block `origin`, if that has written to the active tool.
    pub fn check_d_word(&self, origin: &Origin) -> NcResult {
        let writes = [
            (self.radius, id::RADIUS_WRITTEN_WITH_D),
            (self.length, id::LENGTH_WRITTEN_WITH_D),
            (self.offset, id::OFFSET_WRITTEN_WITH_D),
        ];

        for (block, error) in writes {
            if block == Some(origin.lines_read) {
                let text =
                    format_args!("the block selects a tool with D, and also writes to the active tool");
                return Err(Message::new(error, text).into());
            }
        }
        Ok(())
    }
}
