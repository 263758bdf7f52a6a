//! Where each region lies in the segment.

use crate::At;
use crate::constants::{HLI_SYS_AX_MAX, HLI_SYS_CH_MAX};
use crate::types::own::*;
use crate::types::*;

pub const MAGIC: u64 = u64::from_le_bytes(*b"HLISIM\0\0");
pub const VERSION: u32 = 1;
pub const LOG_CAPACITY: usize = 256;
pub const JOURNAL_CAPACITY: usize = 1 << 16;
pub const SLOT_COUNT: usize = 32;

/// The address at which the PLC sees the segment's first byte. Smaller addresses are invalid.
pub const BASE_ADDRESS: u64 = 0x1000_0000;

/// The sizes that a machine and its PLC ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shape {
    pub channels: usize,
    pub axes: usize,
    /// Bytes of each V.E block: the global one, and one for each channel.
    pub variables: usize,
    pub plc: usize,
    pub symbols: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    pub shape: Shape,
    pub globals: usize,
    pub platform: usize,
    pub channels: usize,
    pub axes: usize,
    pub variables: usize,
    pub plc: usize,
    pub status: usize,
    /// Everything before the log belongs to a snapshot.
    pub log: usize,
    /// Everything from the journal on exists only in a shared segment.
    pub journal: usize,
    pub mailbox: usize,
    pub symbols: usize,
    pub size: usize,
}

impl Layout {
    pub fn new(mut shape: Shape) -> Self {
        shape.variables = shape.variables.max(size_of::<HLI_V_E_DATA>()).next_multiple_of(8);
        let mut end = size_of::<HLISIM_HEADER>();
        let mut place = |size: usize| {
            let offset = end;
            end = (offset + size).next_multiple_of(64);
            offset
        };
        Self {
            shape,
            globals: place(size_of::<HLISIM_GLOBALS>()),
            platform: place(size_of::<HIGH_LEVEL_INTERFACE_PF>()),
            channels: place(shape.channels * size_of::<HIGH_LEVEL_INTERFACE_CH>()),
            axes: place(shape.axes * size_of::<HIGH_LEVEL_INTERFACE_AX>()),
            variables: place((1 + shape.channels) * shape.variables),
            plc: place(shape.plc),
            status: place(shape.channels * size_of::<HLISIM_CHANNEL>()),
            log: place(LOG_CAPACITY * size_of::<HLISIM_MESSAGE>()),
            journal: place(JOURNAL_CAPACITY * size_of::<HLISIM_CHANGE>()),
            mailbox: place(SLOT_COUNT * size_of::<HLISIM_SLOT>()),
            symbols: place(shape.symbols),
            size: place(0),
        }
    }

    pub fn channel(&self, index: usize) -> usize {
        self.channels + index * size_of::<HIGH_LEVEL_INTERFACE_CH>()
    }

    pub fn axis(&self, index: usize) -> usize {
        self.axes + index * size_of::<HIGH_LEVEL_INTERFACE_AX>()
    }

    pub fn channel_status(&self, index: usize) -> usize {
        self.status + index * size_of::<HLISIM_CHANNEL>()
    }

    /// The V.E block of a channel, or the global one.
    pub fn variable_block(&self, channel: Option<usize>) -> usize {
        self.variables + channel.map_or(0, |index| index + 1) * self.shape.variables
    }

    pub fn write(&self, header: At<'_, HLISIM_HEADER>) {
        let mut copy = *self;
        for (member, value) in copy.members(header) {
            member.set(*value as u32);
        }
        header.snapshot_size().set(self.log as u32);
        header.layout_version().set(VERSION);
    }

    /// The layout that a header states, if all of it lies inside `len` bytes.
    pub fn read(header: At<'_, HLISIM_HEADER>, len: usize) -> Result<Self, String> {
        let mut layout = Self::new(Shape::default());
        for (member, value) in layout.members(header) {
            *value = member.get() as usize;
        }
        let Shape { channels, axes, .. } = layout.shape;
        if layout.size > len {
            return Err(format!("it is truncated to {len} of {} bytes", layout.size));
        }
        let plausible = channels <= HLI_SYS_CH_MAX as usize && axes <= HLI_SYS_AX_MAX as usize;
        if !plausible || layout != Self::new(layout.shape) {
            return Err("its header is damaged".to_owned());
        }
        Ok(layout)
    }

    fn members<'a>(&mut self, header: At<'a, HLISIM_HEADER>) -> [(At<'a, u32>, &mut usize); 17] {
        [
            (header.size(), &mut self.size),
            (header.channel_count(), &mut self.shape.channels),
            (header.axis_count(), &mut self.shape.axes),
            (header.variables_size(), &mut self.shape.variables),
            (header.plc_size(), &mut self.shape.plc),
            (header.symbols_size(), &mut self.shape.symbols),
            (header.globals_offset(), &mut self.globals),
            (header.platform_offset(), &mut self.platform),
            (header.channels_offset(), &mut self.channels),
            (header.axes_offset(), &mut self.axes),
            (header.variables_offset(), &mut self.variables),
            (header.plc_offset(), &mut self.plc),
            (header.status_offset(), &mut self.status),
            (header.log_offset(), &mut self.log),
            (header.journal_offset(), &mut self.journal),
            (header.mailbox_offset(), &mut self.mailbox),
            (header.symbols_offset(), &mut self.symbols),
        ]
    }
}
