//! A channel's zero offsets, which G54 to G59 and G159 select.

use std::collections::BTreeMap;

use super::error::Result;
use super::list::ParameterList;
use super::parameters::offsets;
use crate::geometry::Axes;

/// The highest group of zero offsets.
pub const LAST_OFFSET_GROUP: usize = 96;

/// The zero offset list. G53 selects group 0, and G54 group 1.
#[derive(Clone, Debug, Default)]
pub struct ZeroOffsets {
    /// The offset of each axis in mm, for the groups that hold any.
    /// `np_grp[i].achse[j].versch` (P-ZERO-00003).
    pub groups: BTreeMap<usize, Axes>,
    /// The group in force at program start. `default_index` (P-ZERO-00002).
    pub default_group: usize,
}

impl ZeroOffsets {
    /// Reads the offsets of a channel with `axis_count` axes. Those of further axes have no effect.
    pub(super) fn read(list: &ParameterList, axis_count: usize) -> Result<Self> {
        let g53_shifts = list.flag(offsets::G53_SHIFTS)?;

        let mut groups = BTreeMap::new();
        for indices in list.indices(offsets::OFFSET) {
            let group = indices[0];
            let slot = indices[1];
            let offset = list.number_at(offsets::OFFSET, &indices)?;
            if group > LAST_OFFSET_GROUP {
                let cause = format!("names a group above {LAST_OFFSET_GROUP}");
                return Err(list.error(offsets::OFFSET, &indices, cause));
            }

            let group_shifts = group > 0 || g53_shifts;
            if slot < axis_count && group_shifts && !list.flag_at(offsets::INACTIVE, &indices)? {
                let group_offsets = groups.entry(group).or_insert_with(|| Axes::zero(axis_count));
                group_offsets[slot] = offset;
            }
        }

        let default_group = list.number(offsets::DEFAULT_GROUP)? as usize;
        Ok(Self { groups, default_group })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_of_g53_of_absent_axes_and_inactive_ones_are_left_out() {
        let list = ParameterList::from_text(
            "np_grp[0].achse[0].versch 10000
             np_grp[1].achse[1].versch 25000
             np_grp[2].achse[3].versch 10000
             np_grp[3].achse[0].versch 10000
             np_grp[3].achse[0].inaktiv 1",
        );

        let groups = ZeroOffsets::read(&list, 3).unwrap().groups;

        assert_eq!(groups.len(), 1);
        assert_eq!(groups[&1][1], 2.5);
    }
}
