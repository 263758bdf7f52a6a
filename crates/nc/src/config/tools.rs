//! A channel's tool records, which the D word selects.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::error::Result;
use super::list::ParameterList;
use super::parameters::tools;
use crate::geometry::Axes;
use crate::kinematics::PARAMETER_COUNT;

const MM_PER_INCH: f64 = 25.4;

/// One record of the tool list.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    /// The length along the third main axis, in mm. `wz[i].laenge` (P-TOOL-00003).
    pub length: f64,
    /// The unit vector from the mount to the tip in machine coordinates, if the length does not follow
    /// the plane. `wz[i].orientation_vector[j]` (P-TOOL-00146).
    pub direction: Option<DVec3>,
    /// The radius for G41 and G42, in mm. `wz[i].radius` (P-TOOL-00004).
    pub radius: f64,
    /// The offset on each axis of the channel, in mm. `wz[i].ax_versatz[j]` (P-TOOL-00006).
    pub offset: Axes,
    /// The length and the offsets do not turn with a `#CS`. `wz[i].tool_fixed` (P-TOOL-00010).
    pub fixed: bool,
    /// What the tool adds to the values of the first kinematic step, in mm or degrees.
    /// `wz[i].kinematic.param[j]` (P-TOOL-00009).
    pub kinematic_values: [f64; PARAMETER_COUNT],
    /// The ID of the kinematic that the tool selects, or 0 for none. `wz[i].kin_id` (P-TOOL-00011).
    pub kinematic: u32,
}

impl Tool {
    /// The record of D0, which shifts nothing, in a channel with `axis_count` axes.
    pub fn none(axis_count: usize) -> Self {
        Self {
            length: 0.0,
            direction: None,
            radius: 0.0,
            offset: Axes::zero(axis_count),
            fixed: false,
            kinematic_values: [0.0; PARAMETER_COUNT],
            kinematic: 0,
        }
    }

    /// Reads the record `wz[record]`.
    fn read(list: &ParameterList, record: usize, axis_count: usize) -> Result<Self> {
        // A record in inches counts in 0.0001 inch, so what the list gives as mm is inches.
        let to_mm = if list.flag_at(tools::INCH, &[record])? { MM_PER_INCH } else { 1.0 };

        let mut tool = Self::none(axis_count);
        tool.length = to_mm * list.number_at(tools::LENGTH, &[record])?;
        tool.radius = to_mm * list.number_at(tools::RADIUS, &[record])?;
        tool.direction = read_direction(list, record)?;
        tool.kinematic = list.number_at(tools::KINEMATIC, &[record])? as u32;
        tool.fixed = list.flag_at(tools::FIXED, &[record])?;

        // Only the values that are set are read, or `hlisim params` would list all others for each tool.
        for slot in 0..axis_count {
            if list.is_set(tools::OFFSET, &[record, slot]) {
                tool.offset[slot] = to_mm * list.number_at(tools::OFFSET, &[record, slot])?;
            }
        }
        for (index, value) in tool.kinematic_values.iter_mut().enumerate() {
            if list.is_set(tools::KINEMATIC_VALUE, &[record, index]) {
                *value = list.number_at(tools::KINEMATIC_VALUE, &[record, index])?;
            }
        }
        Ok(tool)
    }
}

/// The direction of the tool in `wz[record]`. `None` if the list gives it none.
fn read_direction(list: &ParameterList, record: usize) -> Result<Option<DVec3>> {
    let mut vector = DVec3::ZERO;
    for axis in 0..3 {
        if list.is_set(tools::ORIENTATION, &[record, axis]) {
            vector[axis] = list.number_at(tools::ORIENTATION, &[record, axis])?;
        }
    }
    Ok(vector.try_normalize())
}

/// The valid records of a tool list by their D numbers, for a channel with `axis_count` axes.
pub(super) fn read_tools(list: &ParameterList, axis_count: usize) -> Result<BTreeMap<u32, Tool>> {
    let is_numbered_by_id = list.flag(tools::NUMBERED_BY_ID)?;

    let mut records = BTreeMap::new();
    for indices in list.indices(tools::VALID) {
        if !list.flag_at(tools::VALID, &indices)? {
            continue;
        }

        let record = indices[0];
        if u16::try_from(record).is_err() {
            return Err(list.error(tools::VALID, &indices, "has an index above 65535"));
        }
        let tool = Tool::read(list, record, axis_count)?;

        // D0 is always no tool, and a D word cannot be negative.
        let d_number = if is_numbered_by_id { list.number_at(tools::ID, &indices)? } else { record as f64 };
        if d_number > 0.0 {
            records.entry(d_number as u32).or_insert(tool);
        }
    }
    Ok(records)
}

/// The D numbers of the records that a tool list has, and does not mark as valid. Where IDs number the
/// tools (P-TOOL-00140), such a record has no D number.
pub(super) fn read_disabled_tools(list: &ParameterList) -> Result<BTreeSet<u32>> {
    let mut disabled = BTreeSet::new();
    if list.flag(tools::NUMBERED_BY_ID)? {
        return Ok(disabled);
    }

    for indices in [tools::VALID, tools::LENGTH, tools::RADIUS].into_iter().flat_map(|key| list.indices(key))
    {
        let is_valid = list.is_set(tools::VALID, &indices) && list.flag_at(tools::VALID, &indices)?;
        if !is_valid && let Ok(record) = u32::try_from(indices[0]) {
            disabled.insert(record);
        }
    }
    Ok(disabled)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_valid_records_are_read_and_inches_spare_the_kinematic_values() {
        let list = ParameterList::from_text(
            "wz[1].laenge 10000
             wz[2].gueltig 1
             wz[2].mass_einheit 1
             wz[2].laenge 10000
             wz[2].kinematic.param[0] 10000",
        );

        let records = read_tools(&list, 3).unwrap();

        assert_eq!(records.len(), 1);
        assert_eq!(records[&2].length, 25.4);
        assert_eq!(records[&2].kinematic_values[0], 1.0);
    }
}
