//! Sets of a channel's axes. An axis is known by its slot: its index in the channel's list of axes.

/// A set of a channel's axes. Bit `n` stands for the axis in slot `n`.
pub type AxisMask = u32;

/// The slots 0 to 2. Planes, coordinate systems and radius compensation act on these.
pub const MAIN_AXES: AxisMask = 0b111;

/// The slots in a mask, in rising order.
#[inline]
pub fn slots_in(mask: AxisMask) -> impl Iterator<Item = usize> + Clone {
    let mut remaining = mask;

    std::iter::from_fn(move || {
        if remaining == 0 {
            return None;
        }

        let slot = remaining.trailing_zeros() as usize;
        // Clears the lowest bit that is set.
        remaining &= remaining - 1;
        Some(slot)
    })
}

/// Whether the axis in `slot` belongs to `mask`.
#[inline]
pub fn has_slot(mask: AxisMask, slot: usize) -> bool {
    (mask >> slot) & 1 == 1
}

/// The lowest slot in a mask.
pub fn first_slot(mask: AxisMask) -> Option<usize> {
    slots_in(mask).next()
}

/// All axes of a channel that has `axis_count` of them, from 0 to 32.
pub fn all_slots(axis_count: usize) -> AxisMask {
    AxisMask::MAX.unbounded_shr(AxisMask::BITS - axis_count as u32)
}

/// The first of the three slots of a path. The second path (P-CHAN-00261) has the slots 3 to 5.
#[inline]
pub fn first_slot_of_path(path: usize) -> usize {
    3 * path
}

/// The three axes of a path.
#[inline]
pub fn slots_of_path(path: usize) -> AxisMask {
    MAIN_AXES << first_slot_of_path(path)
}

/// The path to which the axis in `slot` belongs. Above 1, the axis belongs to neither.
#[inline]
pub fn path_of_slot(slot: usize) -> usize {
    slot / 3
}
