//! The segment: our header and regions around the vendor's structs.

pub mod command;
pub mod journal;
pub mod layout;
pub mod log;
pub mod memory;
pub mod named;
pub mod os;
pub mod protocol;

use std::time::{Duration, Instant};

use layout::Layout;
use memory::Memory;
use protocol::{Doorbell, Handshake, SleepFlag};

use super::At;
use super::types::own::*;
use super::types::*;

/// Values of the header's `state`.
pub const RUNNING: u32 = 1;
pub const STOPPED: u32 = 2;

/// Values of the header's `clock`, from 1.
pub const CLOCKS: [&str; 3] = ["realtime", "fast", "stepped"];
pub const STEPPED: u32 = 3;

/// Values of the header's `plc_state`.
pub const PLC_RUNNING: u32 = 1;
pub const PLC_STOPPED: u32 = 2;
pub const PLC_FAULTED: u32 = 3;

/// Memory with a layout, shared or private.
pub struct Interface {
    pub memory: Memory,
    pub layout: Layout,
}

impl Interface {
    fn new(memory: Memory, layout: Layout) -> Self {
        Self { memory, layout }
    }

    /// An interface that no other process can reach. It has no journal and no mailbox.
    pub fn private(layout: Layout) -> Self {
        Self::new(Memory::private(layout.journal), layout)
    }

    #[inline(always)]
    pub fn header(&self) -> At<'_, HLISIM_HEADER> {
        self.memory.at(0)
    }

    #[inline(always)]
    pub fn platform(&self) -> At<'_, HIGH_LEVEL_INTERFACE_PF> {
        self.memory.at(self.layout.platform)
    }

    #[inline(always)]
    pub fn channel(&self, index: usize) -> At<'_, HIGH_LEVEL_INTERFACE_CH> {
        self.memory.at(self.layout.channel(index))
    }

    #[inline(always)]
    pub fn axis(&self, index: usize) -> At<'_, HIGH_LEVEL_INTERFACE_AX> {
        self.memory.at(self.layout.axis(index))
    }

    #[inline(always)]
    pub fn status(&self, channel: usize) -> At<'_, HLISIM_CHANNEL> {
        self.memory.at(self.layout.channel_status(channel))
    }

    pub fn slot(&self, index: usize) -> At<'_, HLISIM_SLOT> {
        self.memory.at(self.layout.mailbox + index * size_of::<HLISIM_SLOT>())
    }

    pub fn handshake(&self, index: usize) -> Handshake<'_, std::sync::atomic::AtomicU32> {
        let slot = self.slot(index);
        Handshake { posted: slot.posted().atomic(), done: slot.done().atomic() }
    }

    #[inline(always)]
    pub fn doorbell(&self) -> Doorbell<'_, std::sync::atomic::AtomicU32> {
        Doorbell(self.header().doorbell().atomic())
    }

    /// The names of a channel's axes, in its order.
    pub fn axis_names(&self, channel: usize) -> Vec<String> {
        let count = self.status(channel).axis_count().get() as usize;
        let coordinates = self.channel(channel).bahn_state().coord_r().iter().take(count);
        coordinates.map(|axis| axis.axis_name_r().zeichen().read().to_string()).collect()
    }
}

/// How long either side spins before it sleeps. A partner on another core answers well within it.
const SPIN: Duration = Duration::from_micros(20);

/// Spins briefly for `ready`. `false` if it did not come.
pub fn spin_until(ready: impl Fn() -> bool) -> bool {
    let mut start = None;
    loop {
        for _ in 0..64 {
            if ready() {
                return true;
            }
            std::hint::spin_loop();
        }
        if start.get_or_insert_with(Instant::now).elapsed() > SPIN {
            return false;
        }
    }
}

/// Sleeps on `flag` until the other side calls [`wake`], unless `ready` holds already.
pub fn sleep_until(flag: At<'_, u32>, timeout: Duration, ready: impl FnOnce() -> bool) {
    let token = os::thread_id();
    if SleepFlag(flag.atomic()).may_sleep(token, ready) {
        os::wait(flag.atomic(), token, timeout);
    }
}

#[inline]
pub fn wake(flag: At<'_, u32>) {
    if SleepFlag(flag.atomic()).must_wake() {
        os::wake(flag.atomic());
    }
}
