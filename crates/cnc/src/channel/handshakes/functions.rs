//! M, H and T functions on their way through `techno_unit_std_sync`.
//!
//! The functions of a block go out together, in the units from index 0. The PLC clears `please_rw`
//! when it has read one, and sets `done_w` when it has carried it out. The next group waits until
//! the units are free.

use std::collections::VecDeque;

use arrayvec::ArrayVec;
use hlisim_hli::At;
use hlisim_hli::constants::{HLI_INTF_TOOL, HLI_TU_CH_STD_SYNC_MAX};
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, TECHNO_UNIT_CH};
use hlisim_nc::decode::{Origin, Phase, TechnoFunction};
use zerocopy::{FromZeros, IntoBytes};

use crate::motion::LOOK_AHEAD;

/// How many units `techno_unit_std_sync` has, and so how many functions can go out together.
const UNIT_COUNT: usize = HLI_TU_CH_STD_SYNC_MAX as usize;

/// A channel's interface in the segment.
type ChannelHli<'a> = At<'a, HIGH_LEVEL_INTERFACE_CH>;

/// A function that waits for a free unit.
#[derive(Clone, Copy)]
struct QueuedFunction {
    function: TechnoFunction,
    /// The N word of its block.
    block_number: u32,
    /// The line of its block in the file.
    line: u32,
    /// Whether it is the first of the functions that go out together.
    starts_group: bool,
}

/// The functions that are not yet sent, and those that are not yet acknowledged.
pub struct FunctionHandshake {
    queue: VecDeque<QueuedFunction>,
    /// For each unit in use: the point of its block at which the acknowledgement is due. `None` once
    /// that has come, and for a function that needs none (the synchronisation type MOS).
    awaited: ArrayVec<Option<Phase>, UNIT_COUNT>,
}

impl FunctionHandshake {
    /// It has room for a full group from every block in the look-ahead, and from the current one.
    pub fn new() -> Self {
        Self { queue: VecDeque::with_capacity(UNIT_COUNT * (LOOK_AHEAD + 1)), awaited: ArrayVec::new() }
    }

    /// Queues the functions of the block at `origin` as one group.
    pub fn queue(&mut self, functions: &[TechnoFunction], origin: &Origin) {
        // The cycle may not allocate, so the queue must not grow.
        let room = self.queue.capacity() - self.queue.len();
        for (index, &function) in functions.iter().take(room).enumerate() {
            self.queue.push_back(QueuedFunction {
                function,
                block_number: origin.block_number.unwrap_or(0),
                line: origin.line.number,
                starts_group: index == 0,
            });
        }
    }

    /// Whether the PLC has been given every function.
    #[inline]
    pub fn are_sent(&self) -> bool {
        self.queue.is_empty()
    }

    /// Whether all functions are sent, and those that are due by `phase` are acknowledged.
    #[inline]
    pub fn are_acknowledged(&self, phase: Phase) -> bool {
        self.are_sent() && self.awaited.iter().flatten().all(|&due| due > phase)
    }

    /// Reads the PLC's answers, and sends the next group if the units are free.
    #[inline]
    pub fn serve(&mut self, hli: ChannelHli<'_>, plc_present: bool) {
        if !self.queue.is_empty() || !self.awaited.is_empty() {
            if !plc_present {
                self.clear(hli);
            } else if self.read_answers(hli) {
                self.awaited.clear();
                self.send_next_group(hli);
            }
        }
        hli.used_units_std_sync_r().set(self.awaited.len() as u16);
    }

    /// Returns whether the PLC has finished with all the units in use.
    fn read_answers(&mut self, hli: ChannelHli<'_>) -> bool {
        let mut is_finished = true;
        for (due, unit) in self.awaited.iter_mut().zip(hli.techno_unit_std_sync().iter()) {
            if unit.done_w().get() {
                *due = None;
            }
            if due.is_some() || unit.please_rw().get() {
                is_finished = false;
            }
        }
        is_finished
    }

    /// Hands the next group of functions to the PLC, all at once, if the units that it needs are free.
    fn send_next_group(&mut self, hli: ChannelHli<'_>) {
        if self.queue.is_empty() {
            return;
        }

        let units = hli.techno_unit_std_sync();
        let count = 1 + self.queue.iter().skip(1).take_while(|queued| !queued.starts_group).count();
        if units.iter().take(count).any(|unit| unit.please_rw().get()) {
            return;
        }

        for (queued, unit) in self.queue.drain(..count).zip(units.iter()) {
            send(&queued, unit);
            self.awaited.push(queued.function.due);
        }
    }

    /// Drops the functions that are not sent, and withdraws those that are.
    pub fn clear(&mut self, hli: ChannelHli<'_>) {
        self.queue.clear();
        self.awaited.clear();
        for unit in hli.techno_unit_std_sync().iter() {
            unit.please_rw().set(false);
        }
    }
}

/// Fills a unit in. `please_rw` comes last, because it hands the unit to the PLC.
fn send(queued: &QueuedFunction, unit: At<'_, TECHNO_UNIT_CH>) {
    let QueuedFunction { function, block_number, line, .. } = *queued;

    // `attribut_r` is a union. For an M or H function it holds the members of `HLI_M_H_PROZESS`,
    // in this order, and for a tool only the number.
    let members = [
        function.number,
        function.time_us as u32,
        block_number,
        line,
        function.extra as u32,
        0,
        function.synchronisation,
    ];
    let used_members = if u32::from(function.kind) == HLI_INTF_TOOL { &members[..1] } else { &members[..] };

    unit.attribut_r().write(&FromZeros::new_zeroed());
    unit.attribut_r().write_bytes(0, used_members.as_bytes());
    unit.fkt_ctrl_r().set(function.kind);
    unit.done_w().set(false);
    unit.please_rw().set(true);
}
