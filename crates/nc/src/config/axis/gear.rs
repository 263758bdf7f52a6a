//! The gear of an axis.
//!
//! A list gives speeds, accelerations and more once for each gear, as `getriebe[i].*`. hlisim does not
//! change gears, so it reads only those of the gear that the axis starts in.

use crate::config::error::Result;
use crate::config::interval::Interval;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, axis};

/// An axis list, seen from the gear in use. Parameters without a gear index can be read through it too.
#[derive(Clone, Copy)]
pub struct GearInUse<'a> {
    list: &'a ParameterList,
    /// The `i` in `getriebe[i]`.
    index: usize,
}

impl<'a> GearInUse<'a> {
    /// The first gear whose `getriebe[i].nummer` (P-AXIS-00135) equals `kenngr.getriebe_stufe`
    /// (P-AXIS-00079). If none does, it is `getriebe[0]`.
    pub fn select(list: &'a ParameterList) -> Result<Self> {
        let wanted = list.number(axis::GEAR)?;

        // Every gear's number is read, so that `hlisim params` shows them all. The first gear has one
        // even if the list gives it none.
        let mut gears = list.indices(axis::GEAR_NUMBER);
        gears.insert(0, vec![0]);

        let mut first_match = None;
        for indices in gears {
            if list.number_at(axis::GEAR_NUMBER, &indices)? == wanted {
                first_match = first_match.or(Some(indices[0]));
            }
        }

        if first_match.is_none() {
            list.note_difference(axis::GEAR, &[], "that of getriebe[0]", "No gear has this number.");
        }
        Ok(Self { list, index: first_match.unwrap_or(0) })
    }

    /// The `i` in `getriebe[i]`.
    pub fn index(self) -> usize {
        self.index
    }

    /// The value of `parameter` in this gear, in mm and s.
    pub fn number(self, parameter: &'static Parameter) -> Result<f64> {
        self.list.number_at(parameter, &[self.index])
    }

    /// The positions between two parameters, of which the first must be the lower.
    pub fn interval(self, low: &'static Parameter, high: &'static Parameter) -> Result<Interval> {
        let interval = Interval { low: self.number(low)?, high: self.number(high)? };
        if interval.low < interval.high {
            return Ok(interval);
        }

        let low_as_written = low.to_list_unit(interval.low).round();
        let high_as_written = high.to_list_unit(interval.high).round();
        let high_key = high.key_at(&[self.index]);
        let cause = format!("is {low_as_written}, but must be below {high_key}, which is {high_as_written}");
        Err(self.list.error(low, &[self.index], cause))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_gear_with_the_wanted_number_is_in_use() {
        let gears = "getriebe[1].nummer 5\ngetriebe[2].nummer 7\ngetriebe[3].nummer 7";
        for (wanted, index) in [(1, 0), (5, 1), (7, 2), (9, 0)] {
            let list = ParameterList::from_text(&format!("kenngr.getriebe_stufe {wanted}\n{gears}"));

            assert_eq!(GearInUse::select(&list).unwrap().index, index);
        }
    }
}
