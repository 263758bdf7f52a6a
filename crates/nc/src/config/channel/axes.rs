//! The axes of a channel.
//!
//! A channel holds its axes in slots, which count from 0 in the order of `gruppe[0].achse[i]`. The
//! first three slots are the main axes.

use crate::config::axis::AxisConfig;
use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::channel;
use crate::geometry::{AXIS_LIMIT, MAIN_AXIS_COUNT};

/// The most characters in an axis's name.
const NAME_LIMIT: usize = 16;

/// The letters that an axis's name may start with. The others start other words of an NC block.
const FIRST_LETTERS: [char; 10] = ['A', 'B', 'C', 'Q', 'U', 'V', 'W', 'X', 'Y', 'Z'];

/// The axis in one slot of a channel.
#[derive(Clone, Debug)]
pub struct ChannelAxis {
    /// Its name in programs, in upper case. `gruppe[0].achse[i].bezeichnung` (P-CHAN-00006).
    pub name: String,
    /// Its index in the machine's axes, and so in `gpAx`.
    pub index: usize,
    /// Its motion counts toward the path feed. `gruppe[0].achse[i].default_feed_axis` (P-CHAN-00011).
    pub is_feed_axis: bool,
    /// A copy of the axis's own parameters.
    pub config: AxisConfig,
}

/// An axis as a channel list names it, before its own list has been read.
#[derive(Clone)]
pub struct NamedAxis {
    /// Its name in programs, in upper case. `gruppe[0].achse[i].bezeichnung` (P-CHAN-00006).
    pub name: String,
    /// Its logical number. `gruppe[0].achse[i].log_achs_nr` (P-CHAN-00035).
    pub number: u16,
    /// Its motion counts toward the path feed. `gruppe[0].achse[i].default_feed_axis` (P-CHAN-00011).
    pub is_feed_axis: bool,
}

/// The axes that a channel list names, slot by slot.
pub fn read_named_axes(list: &ParameterList) -> Result<Vec<NamedAxis>> {
    // A channel may have no axes. A list that does not say so is most likely of another kind.
    if !list.is_set(channel::AXIS_COUNT, &[]) {
        return Err(list.error(channel::AXIS_COUNT, &[], "is missing"));
    }
    let count = (list.number(channel::AXIS_COUNT)? as usize).min(AXIS_LIMIT);

    let mut axes: Vec<NamedAxis> = Vec::new();
    for slot in 0..count {
        if is_gap(list, slot) {
            let cause = "is missing before a later axis; hlisim does not model gaps between a channel's axes, \
                         so put an axis that programs do not use into the gap";
            return Err(list.error(channel::AXIS_NUMBER, &[slot], cause));
        }

        let name = list.text_at(channel::AXIS_NAME, &[slot]).to_ascii_uppercase();
        if !is_axis_name(&name) {
            let cause = format!(
                "is '{name}', but takes up to {NAME_LIMIT} letters and digits that start with A, B, C, Q \
                 or U to Z"
            );
            return Err(list.error(channel::AXIS_NAME, &[slot], cause));
        }
        if axes.iter().any(|other| other.name == name) {
            let cause = format!("gives the name {name} a second time");
            return Err(list.error(channel::AXIS_NAME, &[slot], cause));
        }

        let number = list.number_at(channel::AXIS_NUMBER, &[slot])? as u16;
        let is_feed_axis = list.flag_at(channel::FEED_AXIS, &[slot])?;
        axes.push(NamedAxis { name, number, is_feed_axis });
    }

    // The main axes are the feed axes only if the list marks none.
    if !axes.iter().any(|axis| axis.is_feed_axis) {
        for axis in axes.iter_mut().take(MAIN_AXIS_COUNT) {
            axis.is_feed_axis = true;
        }
    }
    Ok(axes)
}

/// Whether `slot` is empty and a later one is not, as on a lathe with X and Z. The controller allows it.
fn is_gap(list: &ParameterList, slot: usize) -> bool {
    let has_axis = |slot: usize| list.is_set(channel::AXIS_NUMBER, &[slot]);
    !has_axis(slot) && (slot + 1..AXIS_LIMIT).any(has_axis)
}

/// Whether the list marks any of its `axis_count` axes as a feed axis (P-CHAN-00011).
pub(super) fn marks_feed_axis(list: &ParameterList, axis_count: usize) -> Result<bool> {
    for slot in 0..axis_count {
        if list.flag_at(channel::FEED_AXIS, &[slot])? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_axis_name(name: &str) -> bool {
    name.len() <= NAME_LIMIT
        && name.starts_with(FIRST_LETTERS)
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
