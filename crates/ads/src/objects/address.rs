//! How an index group and offset name a CNC object.
//!
//! ```text
//! index group   0x1213_01     the family of objects, and the channel
//! index offset  0x0002_0096   the axis, and the element
//! ```

use crate::wire::AmsPort;

/// The bits of an index group that hold the channel's number.
const CHANNEL_MASK: u32 = 0xFF;

/// The bits of an index offset that hold the element. The axis's number is in those above.
const ELEMENT_BITS: u32 = 16;

/// The parts of an object's address. It may name an object that does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ObjectAddress {
    pub(super) port: AmsPort,
    /// The index group without the channel's number.
    pub(super) family: u32,
    /// It counts from 1. The objects of the platform have 0.
    pub(super) channel_number: usize,
    /// It counts from 1, in the channel or on the platform. The objects of a channel itself have 0.
    pub(super) axis_number: usize,
    /// Which value of the channel or the axis is meant.
    pub(super) element: u32,
}

impl ObjectAddress {
    /// Takes an index group and offset apart.
    pub fn new(port: AmsPort, group: u32, offset: u32) -> Self {
        Self {
            port,
            family: group & !CHANNEL_MASK,
            channel_number: (group & CHANNEL_MASK) as usize,
            axis_number: (offset >> ELEMENT_BITS) as usize,
            element: offset & ((1 << ELEMENT_BITS) - 1),
        }
    }

    /// The channel's index in `gpCh`.
    pub(super) fn channel_index(&self) -> usize {
        self.channel_number.saturating_sub(1)
    }

    /// The axis's slot in its channel, or for the platform its index in `gpAx`.
    pub(super) fn axis_index(&self) -> usize {
        self.axis_number.saturating_sub(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_group_holds_the_channel_and_the_offset_the_axis() {
        let port = AmsPort::CncGeo;
        let expected =
            ObjectAddress { port, family: 0x12_1300, channel_number: 1, axis_number: 2, element: 0x96 };

        assert_eq!(ObjectAddress::new(port, 0x12_1301, 0x2_0096), expected);
    }
}
