//! M, H and T functions and `#MSG` texts on their way to the PLC, and its answers.

use std::collections::VecDeque;

use arrayvec::ArrayVec;
use zerocopy::{FromZeros, IntoBytes};

use crate::motion::LOOK_AHEAD;
use hlisim_hli::At;
use hlisim_hli::constants::{HLI_INTF_TOOL, HLI_TU_CH_STD_SYNC_MAX};
use hlisim_hli::types::*;
use hlisim_nc::decode::{Announcement, Origin, Phase, TechnoFunction};

const UNITS: usize = HLI_TU_CH_STD_SYNC_MAX as usize;

/// This many unread texts stall the channel.
const TEXT_LIMIT: usize = 10;

type Hli<'a> = At<'a, HIGH_LEVEL_INTERFACE_CH>;

#[derive(Clone, Copy)]
struct Queued {
    techno: TechnoFunction,
    block: u32,
    line: u32,
    /// Whether it is the first of the functions that go out together.
    opens: bool,
}

/// The path brakes while a queue is backed up, so the look-ahead bounds how long each can get.
pub struct Handshakes {
    queued: VecDeque<Queued>,
    /// For each unit in use, when its acknowledgement is due, while it is missing.
    open: ArrayVec<Option<Phase>, UNITS>,
    texts: VecDeque<HLI_MSG_SENDUNG>,
}

impl Handshakes {
    pub fn new() -> Self {
        let (queued, texts) = (
            VecDeque::with_capacity(UNITS * (LOOK_AHEAD + 1)),
            VecDeque::with_capacity(LOOK_AHEAD + TEXT_LIMIT),
        );
        Self { queued, open: ArrayVec::new(), texts }
    }

    pub fn send(&mut self, functions: &[TechnoFunction], origin: &Origin, hli: Hli<'_>, plc_present: bool) {
        let (block, line) = (origin.block.unwrap_or(0), origin.mark.line);
        let room = self.queued.capacity() - self.queued.len();
        self.queued.extend(functions.iter().take(room).enumerate().map(|(index, &techno)| Queued {
            techno,
            block,
            line,
            opens: index == 0,
        }));
        self.serve(hli, plc_present);
    }

    pub fn queue_text(&mut self, announcement: &Announcement) {
        let room = self.texts.len() < self.texts.capacity();
        let text =
            |typ| HLI_MSG_SENDUNG { typ, inhalt: STRING::new(&announcement.text), ..FromZeros::new_zeroed() };
        self.texts.extend(announcement.plc_type.filter(|_| room).map(text));
    }

    /// Reads the PLC's answers, and hands over what it can take. An absent PLC needs no answer.
    #[inline]
    pub fn serve(&mut self, hli: Hli<'_>, plc_present: bool) {
        if !self.queued.is_empty() || !self.open.is_empty() {
            if plc_present { self.serve_functions(hli) } else { self.clear_functions(hli) }
        }
        if !self.texts.is_empty() {
            let unit = hli.msg_mc_control();
            if !plc_present || !unit.enable_w().get() {
                self.texts.clear();
            } else if let Some(text) = self.texts.pop_front_if(|_| !unit.request_semaphor_rw().get()) {
                unit.request_r().write(&text);
                unit.request_semaphor_rw().set(true);
            }
        }
        hli.used_units_std_sync_r().set(self.open.len() as u16);
    }

    fn serve_functions(&mut self, hli: Hli<'_>) {
        let units = hli.techno_unit_std_sync();
        self.open
            .iter_mut()
            .zip(units.iter())
            .for_each(|(due, unit)| *due = due.filter(|_| !unit.done_w().get()));
        if self.open.iter().zip(units.iter()).any(|(due, unit)| due.is_some() || unit.please_rw().get()) {
            return;
        }
        self.open.clear();
        let count = 1 + self.queued.iter().skip(1).take_while(|queued| !queued.opens).count();
        if self.queued.is_empty() || units.iter().take(count).any(|unit| unit.please_rw().get()) {
            return;
        }
        for (Queued { techno, block, line, .. }, unit) in self.queued.drain(..count).zip(units.iter()) {
            // The members of HLI_M_H_PROZESS. A tool has only its number.
            let process = [
                techno.number,
                techno.time_us as u32,
                block,
                line,
                techno.extra as u32,
                0,
                techno.synchronisation,
            ];
            unit.attribut_r().write(&FromZeros::new_zeroed());
            unit.attribut_r().write_bytes(
                0,
                process[..if u32::from(techno.kind) == HLI_INTF_TOOL { 1 } else { 7 }].as_bytes(),
            );
            unit.fkt_ctrl_r().set(techno.kind);
            unit.done_w().set(false);
            unit.please_rw().set(true);
            self.open.push(techno.due);
        }
    }

    fn clear_functions(&mut self, hli: Hli<'_>) {
        self.queued.clear();
        self.open.clear();
        hli.techno_unit_std_sync().iter().for_each(|unit| unit.please_rw().set(false));
    }

    /// What a reset does.
    pub fn clear(&mut self, hli: Hli<'_>) {
        self.clear_functions(hli);
        self.texts.clear();
    }

    #[inline]
    pub fn are_sent(&self) -> bool {
        self.queued.is_empty()
    }

    #[inline]
    pub fn are_answered(&self, phase: Phase) -> bool {
        self.are_sent() && self.open.iter().flatten().all(|due| *due > phase)
    }

    #[inline]
    pub fn texts_pile_up(&self) -> bool {
        self.texts.len() >= TEXT_LIMIT
    }

    #[inline]
    pub fn are_backed_up(&self) -> bool {
        !self.are_sent() || self.texts_pile_up()
    }

    pub fn texts_are_read(&self, hli: Hli<'_>, plc_present: bool) -> bool {
        let unit = hli.msg_mc_control();
        self.texts.is_empty() && !(plc_present && unit.enable_w().get() && unit.request_semaphor_rw().get())
    }
}
