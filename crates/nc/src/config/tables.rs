//! The small lists: zero offsets, tools, and the keys and handwheels of manual mode.

use std::collections::BTreeMap;

use super::list::{List, Result};
use super::parameters::{manual, offsets, tools};
use crate::geometry::Axes;
use crate::kinematics::PARAMETER_COUNT;

/// The highest group of zero offsets.
pub const LAST_OFFSET_GROUP: usize = 96;

#[derive(Clone, Debug, Default)]
pub struct Offsets {
    /// The groups that hold any offset.
    pub groups: BTreeMap<usize, Axes>,
    pub default_group: usize,
}

impl Offsets {
    pub(super) fn read(list: &List, axes: usize) -> Result<Self> {
        let mut groups = BTreeMap::new();
        let g53_shifts = list.flag(offsets::G53_SHIFTS)?;
        for at in list.indices(offsets::OFFSET) {
            let (group, axis, offset) = (at[0], at[1], list.at(offsets::OFFSET, &at)?);
            if group > LAST_OFFSET_GROUP {
                return Err(list.fault(
                    offsets::OFFSET,
                    &at,
                    &format!("names a group above {LAST_OFFSET_GROUP}"),
                ));
            }
            if axis < axes && (group > 0 || g53_shifts) && list.at(offsets::INACTIVE, &at)? == 0.0 {
                groups.entry(group).or_insert_with(|| Axes::zero(axes))[axis] = offset;
            }
        }
        Ok(Self { groups, default_group: list.get(offsets::DEFAULT_GROUP)? as usize })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tool {
    pub length: f64,
    pub radius: f64,
    pub offset: Axes,
    /// P-TOOL-00010: its length and offsets do not turn with a #CS.
    pub fixed: bool,
    pub kinematic_values: [f64; PARAMETER_COUNT],
    pub kinematic: u32,
}

impl Tool {
    pub fn none(axes: usize) -> Self {
        Self {
            length: 0.0,
            radius: 0.0,
            offset: Axes::zero(axes),
            fixed: false,
            kinematic_values: [0.0; PARAMETER_COUNT],
            kinematic: 0,
        }
    }

    pub(super) fn read_all(list: &List, axes: usize) -> Result<BTreeMap<u32, Self>> {
        let mut all = BTreeMap::new();
        for at in list.indices(tools::VALID) {
            if list.at(tools::VALID, &at)? == 0.0 {
                continue;
            }
            let number = u16::try_from(at[0])
                .map_err(|_| list.fault(tools::VALID, &at, "has an index above 65535"))?;
            let unit = if list.at(tools::INCH, &at)? == 0.0 { 1.0 } else { 25.4 };
            let mut tool = Self {
                length: unit * list.at(tools::LENGTH, &at)?,
                radius: unit * list.at(tools::RADIUS, &at)?,
                kinematic: list.at(tools::KINEMATIC, &at)? as u32,
                fixed: list.at(tools::FIXED, &at)? != 0.0,
                ..Self::none(axes)
            };
            for (parameter, unit, values) in [
                (tools::OFFSET, unit, &mut tool.offset[..axes]),
                (tools::KINEMATIC_VALUE, 1.0, &mut tool.kinematic_values),
            ] {
                for (index, value) in
                    values.iter_mut().enumerate().filter(|(index, _)| list.has(parameter, &[at[0], *index]))
                {
                    *value = unit * list.at(parameter, &[at[0], index])?;
                }
            }
            all.insert(number.into(), tool);
        }
        Ok(all)
    }
}

#[derive(Clone, Debug)]
pub struct Handwheel {
    pub number: u16,
    /// Its index in `handwheel_incs`.
    pub counter: usize,
    pub increments_a_turn: f64,
    /// 0 for any number.
    pub most_in_a_cycle: u32,
}

#[derive(Clone, Debug)]
pub struct Controls {
    pub limit_warning: bool,
    pub keys: Vec<u16>,
    pub handwheels: Vec<Handwheel>,
    pub feedhold_drops_handwheel: bool,
    pub feedhold_drops_steps: bool,
}

impl Controls {
    pub(super) fn read(list: &List) -> Result<Self> {
        let handwheel = |index| {
            let get = |parameter| list.at(parameter, &[index]);
            Ok(Handwheel {
                number: get(manual::HANDWHEEL_NUMBER)? as u16,
                counter: get(manual::HANDWHEEL_COUNTER)? as usize,
                increments_a_turn: get(manual::HANDWHEEL_INCREMENTS)?.max(1.0)
                    / get(manual::HANDWHEEL_TURNS)?.max(1.0),
                most_in_a_cycle: get(manual::HANDWHEEL_MOST)? as u32,
            })
        };
        let key = |index| Ok(list.at(manual::KEY_NUMBER, &[index])? as u16);
        Ok(Self {
            limit_warning: list.flag(manual::LIMIT_WARNING)?,
            keys: (0..list.get(manual::KEY_COUNT)? as usize).map(key).collect::<Result<_>>()?,
            handwheels: (0..list.get(manual::HANDWHEEL_COUNT)? as usize)
                .map(handwheel)
                .collect::<Result<_>>()?,
            feedhold_drops_handwheel: list.flag(manual::DROP_HANDWHEEL)?,
            feedhold_drops_steps: list.flag(manual::DROP_STEPS)?,
        })
    }
}
