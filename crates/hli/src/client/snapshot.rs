//! A copy of one whole cycle.

use std::mem::offset_of;

use zerocopy::{FromBytes, Immutable, KnownLayout};

use super::check_index;
use crate::Error;
use crate::segment::Interface;
use crate::segment::layout::Layout;
use crate::symbols::Image;
use crate::types::own::{HLISIM_CHANNEL, HLISIM_HEADER};
use crate::types::*;

/// The interface as it stood between two cycles, as plain structs.
#[derive(Clone)]
pub struct Snapshot {
    layout: Layout,
    words: Vec<u64>,
}

impl Snapshot {
    pub(super) fn new(layout: Layout) -> Self {
        Self { layout, words: vec![0; layout.log / 8] }
    }

    pub(super) fn copy_from(&mut self, interface: &Interface) {
        interface.memory.read(0, bytemuck::cast_slice_mut(&mut self.words));
    }

    /// Replaces one word, and returns whether that changed it.
    pub(super) fn patch(&mut self, offset: usize, value: u64) -> bool {
        self.words.get_mut(offset / 8).is_some_and(|word| std::mem::replace(word, value) != value)
    }

    pub(super) fn set_cycle(&mut self, cycle: u64) {
        self.patch(offset_of!(HLISIM_HEADER, cycle), cycle);
    }

    /// The number of cycles that the engine had finished.
    pub fn cycle(&self) -> u64 {
        self.header().cycle
    }

    /// `gpCh[index]^`.
    pub fn channel(&self, index: usize) -> Result<&HIGH_LEVEL_INTERFACE_CH, Error> {
        check_index("channel", index, self.layout.shape.channels)
            .map(|()| self.view(self.layout.channel(index)))
    }

    /// `gpAx[index]^`.
    pub fn axis(&self, index: usize) -> Result<&HIGH_LEVEL_INTERFACE_AX, Error> {
        check_index("axis", index, self.layout.shape.axes).map(|()| self.view(self.layout.axis(index)))
    }

    /// `gpPform^`.
    pub fn platform(&self) -> &HIGH_LEVEL_INTERFACE_PF {
        self.view(self.layout.platform)
    }

    #[doc(hidden)]
    pub fn header(&self) -> &HLISIM_HEADER {
        self.view(0)
    }

    #[doc(hidden)]
    pub fn status(&self, channel: usize) -> &HLISIM_CHANNEL {
        self.view(self.layout.channel_status(channel))
    }

    #[doc(hidden)]
    pub fn as_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    fn view<T: FromBytes + Immutable + KnownLayout>(&self, offset: usize) -> &T {
        T::ref_from_prefix(&self.as_bytes()[offset..])
            .unwrap_or_else(|_| unreachable!("the layout lies inside the snapshot"))
            .0
    }
}

impl Image for Snapshot {
    fn size(&self) -> usize {
        size_of_val(&self.words[..])
    }

    fn copy_to(&self, offset: usize, out: &mut [u8]) {
        out.copy_from_slice(&self.as_bytes()[offset..offset + out.len()]);
    }
}
