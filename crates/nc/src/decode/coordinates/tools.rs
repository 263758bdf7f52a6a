//! The tool records, and the one that the D word has selected.

use std::collections::BTreeMap;

use crate::config::{ChannelConfig, TechnologyConfig, Tool};
use crate::message::{MessageValue, NcResult, message};

/// D0, which switches the tool's length, radius and offsets off.
pub const NO_TOOL: u32 = 0;

/// The last index of `wz[i]` in a standard controller (tool data manual, 2.1).
pub const LAST_RECORD: u32 = 200;

/// The tools of one channel.
#[derive(Debug)]
pub struct ToolTable {
    axis_count: usize,
    /// By their D numbers. What a program writes here outlasts it.
    records: BTreeMap<u32, Tool>,
    /// A copy of a record, which `V.G.WZ_AKT` can change without changing the record.
    active: Tool,
    active_number: u32,
}

impl ToolTable {
    pub fn new(config: &ChannelConfig) -> Self {
        let axis_count = config.axes.len();
        Self {
            axis_count,
            records: config.tools.clone(),
            active: Tool::none(axis_count),
            active_number: NO_TOOL,
        }
    }

    pub fn active(&self) -> &Tool {
        &self.active
    }

    pub fn active_mut(&mut self) -> &mut Tool {
        &mut self.active
    }

    pub fn active_number(&self) -> u32 {
        self.active_number
    }

    /// The tool that `D<number>` selects.
    pub(super) fn look_up(&self, number: u32, config: &ChannelConfig) -> NcResult<Tool> {
        if number == NO_TOOL {
            return Ok(Tool::none(self.axis_count));
        }

        if config.disabled_tools.contains(&number) {
            let error = message!(TOOL_DISABLED, "the tool list does not mark record {number} as valid");
            return Err(error.values([MessageValue::Count(number)]).into());
        }

        let Some(&tool) = self.records.get(&number) else {
            let error = message!(D_UNKNOWN, "the tool list has no valid record {number}");
            return Err(error.values([number, LAST_RECORD].map(MessageValue::Count)).into());
        };
        check_size(number, &tool, &config.technology)?;
        Ok(tool)
    }

    /// A copy of a record, which has zeros if the list lacks it.
    pub fn record(&self, number: u32) -> Tool {
        self.records.get(&number).copied().unwrap_or(Tool::none(self.axis_count))
    }

    /// A record, which is created with zeros if the list lacks it.
    pub fn record_mut(&mut self, number: u32) -> &mut Tool {
        self.records.entry(number).or_insert(Tool::none(self.axis_count))
    }

    /// Makes `tool`, which [`Self::look_up`] gave for `number`, the active one.
    pub(super) fn activate(&mut self, number: u32, tool: Tool) {
        self.active = tool;
        self.active_number = number;
    }

    /// As D0.
    pub(super) fn deselect(&mut self) {
        self.activate(NO_TOOL, Tool::none(self.axis_count));
    }
}

/// Refuses a tool below the least length (P-CHAN-00156) or radius (P-CHAN-00157). A limit of 0 is none,
/// so that it lets negative values pass too.
fn check_size(number: u32, tool: &Tool, config: &TechnologyConfig) -> NcResult {
    let least_length = config.minimum_tool_length;
    if least_length > 0.0 && tool.length < least_length {
        let error = message!(TOOL_TOO_SHORT, "tool {number} is shorter than {least_length} mm");
        return Err(error.values([tool.length, least_length].map(MessageValue::Position)).into());
    }

    let least_radius = config.minimum_tool_radius;
    if least_radius > 0.0 && tool.radius < least_radius {
        let error = message!(TOOL_TOO_THIN, "the radius of tool {number} is below {least_radius} mm");
        return Err(error.values([tool.radius, least_radius].map(MessageValue::Position)).into());
    }
    Ok(())
}
