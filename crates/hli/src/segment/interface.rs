//! A segment's memory together with its layout, and the live views of its regions.

use std::sync::atomic::AtomicU32;

use super::header::{ClockKind, EngineState, PlcState};
use super::layout::Layout;
use super::memory::Memory;
use super::protocol::{Doorbell, Handshake};
use super::view::At;
use crate::types::own::{HLISIM_CHANNEL, HLISIM_HEADER, HLISIM_SLOT};
use crate::types::{HIGH_LEVEL_INTERFACE_AX, HIGH_LEVEL_INTERFACE_CH, HIGH_LEVEL_INTERFACE_PF};

/// The High Level Interface of one machine, with the emulator's own regions around it.
///
/// The engine, the PLC and the clients all reach the segment through this type, whether its memory
/// is shared between processes or private to one. Channels and axes count from 0, and the caller
/// checks an index against the layout's shape.
pub struct Interface {
    /// The bytes.
    pub memory: Memory,
    /// Where each region lies. This is a private copy, because any process could overwrite the header's.
    pub layout: Layout,
}

impl Interface {
    /// An interface that no other process can reach. It has no journal and no mailbox.
    pub fn private(layout: Layout) -> Self {
        Self { memory: Memory::private(layout.journal), layout }
    }

    /// The emulator's header at the start of the segment.
    #[inline(always)]
    pub fn header(&self) -> At<'_, HLISIM_HEADER> {
        self.memory.at(0)
    }

    /// `gpPform^`.
    #[inline(always)]
    pub fn platform(&self) -> At<'_, HIGH_LEVEL_INTERFACE_PF> {
        self.memory.at(self.layout.platform)
    }

    /// `gpCh[index]^`.
    #[inline(always)]
    pub fn channel(&self, index: usize) -> At<'_, HIGH_LEVEL_INTERFACE_CH> {
        self.memory.at(self.layout.channel(index))
    }

    /// `gpAx[index]^`.
    #[inline(always)]
    pub fn axis(&self, index: usize) -> At<'_, HIGH_LEVEL_INTERFACE_AX> {
        self.memory.at(self.layout.axis(index))
    }

    /// What the emulator shows of a channel beyond the vendor's interface.
    #[inline(always)]
    pub fn status(&self, channel: usize) -> At<'_, HLISIM_CHANNEL> {
        self.memory.at(self.layout.channel_status(channel))
    }

    /// One slot of the mailbox.
    pub fn slot(&self, index: usize) -> At<'_, HLISIM_SLOT> {
        self.memory.at(self.layout.mailbox + index * size_of::<HLISIM_SLOT>())
    }

    /// The counters that pass one slot of the mailbox between its client and the engine.
    pub fn handshake(&self, index: usize) -> Handshake<'_, AtomicU32> {
        let slot = self.slot(index);
        Handshake { posted: slot.posted().atomic(), done: slot.done().atomic() }
    }

    /// The word by which clients announce a command in the mailbox.
    #[inline(always)]
    pub fn doorbell(&self) -> Doorbell<'_, AtomicU32> {
        Doorbell(self.header().doorbell().atomic())
    }

    /// Whether the header says that the engine has ended in good order.
    #[inline]
    pub fn engine_has_stopped(&self) -> bool {
        EngineState::from_code(self.header().state().get()) == Some(EngineState::Stopped)
    }

    /// The clock that the header names. `None` if it is damaged.
    #[inline]
    pub fn clock(&self) -> Option<ClockKind> {
        ClockKind::from_code(self.header().clock().get())
    }

    /// The state of the PLC that the header names. `None` if it is damaged.
    #[inline]
    pub fn plc_state(&self) -> Option<PlcState> {
        PlcState::from_code(self.header().plc_state().get())
    }

    /// The names of a channel's axes, in the order of its slots.
    pub fn axis_names(&self, channel: usize) -> Vec<String> {
        let count = self.status(channel).axis_count().get() as usize;
        let coordinates = self.channel(channel).bahn_state().coord_r().iter().take(count);
        coordinates.map(|axis| axis.axis_name_r().zeichen().read().to_string()).collect()
    }
}
