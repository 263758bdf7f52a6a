//! The table of all axes, and a channel's view of its own.

use std::ops::{Index, IndexMut, Range};

use hlisim_nc::config::{ChannelConfig, Machine};
use hlisim_nc::decode::AxisMask;
use hlisim_nc::geometry::AXIS_LIMIT;

use super::controller::Axis;
use super::id::AxisId;

/// Every axis of the machine, in the order of `gpAx`.
pub struct AxisTable {
    rows: Vec<Axis>,
}

impl AxisTable {
    /// All axes at rest at 0. Each goes by its name in its channel, or else by that in its own list.
    pub fn new(machine: &Machine) -> Self {
        let mut rows = Vec::new();
        for (index, config) in machine.axes.iter().enumerate() {
            let mut channel_axes = machine.channels.iter().flat_map(|channel| &channel.axes);
            let name = match channel_axes.find(|axis| axis.index == index) {
                Some(axis) => &axis.name,
                None => &config.list_name,
            };

            rows.push(Axis::new(AxisId::new(index), name, config, machine));
        }
        Self { rows }
    }

    /// The IDs of all axes.
    pub fn ids(&self) -> impl Iterator<Item = AxisId> + use<> {
        (0..self.rows.len()).map(AxisId::new)
    }

    /// The rows that `slots` names, to be reached by their slots.
    #[inline]
    pub fn of_channel(&mut self, slots: SlotMap) -> ChannelAxes<'_> {
        ChannelAxes { rows: &mut self.rows, slots }
    }
}

impl Index<AxisId> for AxisTable {
    type Output = Axis;

    #[inline]
    fn index(&self, id: AxisId) -> &Axis {
        &self.rows[id.index()]
    }
}

impl IndexMut<AxisId> for AxisTable {
    #[inline]
    fn index_mut(&mut self, id: AxisId) -> &mut Axis {
        &mut self.rows[id.index()]
    }
}

/// Which axis sits in each slot of a channel (P-CHAN-00035). Slots 0 to 2 are the main axes.
#[derive(Clone, Copy, Debug)]
pub struct SlotMap {
    /// Unused slots hold [`AxisId::NONE`], so that reaching for one panics.
    ids: [AxisId; AXIS_LIMIT],
    count: usize,
}

impl SlotMap {
    /// The slots as the channel's list fills them.
    pub fn new(config: &ChannelConfig) -> Self {
        let mut ids = [AxisId::NONE; AXIS_LIMIT];
        for (id, axis) in ids.iter_mut().zip(&config.axes) {
            *id = AxisId::new(axis.index);
        }
        Self { ids, count: config.axes.len() }
    }

    /// The channel's axes, in the order of their slots.
    #[inline]
    pub fn ids(&self) -> &[AxisId] {
        &self.ids[..self.count]
    }
}

/// The axes of one channel, borrowed from the table and indexed by slot.
pub struct ChannelAxes<'a> {
    rows: &'a mut [Axis],
    slots: SlotMap,
}

impl ChannelAxes<'_> {
    /// The number of axes in the channel.
    #[inline]
    pub fn count(&self) -> usize {
        self.slots.count
    }

    /// The slots that hold an axis.
    #[inline]
    pub fn slots(&self) -> Range<usize> {
        0..self.slots.count
    }

    /// The axes, in the order of their slots.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &Axis> + Clone {
        self.slots.ids().iter().map(|id| &self.rows[id.index()])
    }

    /// The slots of the axes that pass `test`.
    #[inline]
    pub fn mask_where(&self, test: impl Fn(&Axis) -> bool) -> AxisMask {
        let mut mask = 0;
        for (slot, axis) in self.iter().enumerate() {
            if test(axis) {
                mask |= 1 << slot;
            }
        }
        mask
    }
}

impl Index<usize> for ChannelAxes<'_> {
    type Output = Axis;

    #[inline]
    fn index(&self, slot: usize) -> &Axis {
        &self.rows[self.slots.ids[slot].index()]
    }
}

impl IndexMut<usize> for ChannelAxes<'_> {
    #[inline]
    fn index_mut(&mut self, slot: usize) -> &mut Axis {
        &mut self.rows[self.slots.ids[slot].index()]
    }
}
