//! Messages on their way to the log and to `mc_error`.

use std::collections::VecDeque;

use zerocopy::{FromZeros, IntoBytes};

use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::*;
use hlisim_nc::decode::Origin;
use hlisim_nc::message::{Body, Datum, Message, Severity};

/// The most messages that wait for a PLC to read them. Later ones are dropped and counted.
const CAPACITY: usize = 64;

/// The members of `HLI_RUMPF_NC_PROG`, which overlays the mask.
const PROGRAM_NAME: usize = 8;
const FILE_NAME: usize = 272;
const FILE_OFFSET: usize = 532;
const BLOCK_NUMBER: usize = 540;

pub struct Outbox {
    /// Counts from 1.
    channel: usize,
    waiting: VecDeque<HLI_ERROR_SATZ>,
    pub dropped: u32,
}

impl Outbox {
    pub fn new(channel: usize) -> Self {
        Self { channel, waiting: VecDeque::with_capacity(CAPACITY), dropped: 0 }
    }

    pub fn post(&mut self, context: &mut Context<'_>, message: &Message, origin: Option<&Origin>) {
        let (channel, id, level, text) = (self.channel, message.id, message.severity(), &message.text);
        match origin {
            Some(Origin { source, mark, .. }) => {
                context.log(channel, id, level, format_args!("{}:{}: {text}", source.name, mark.line))
            }
            None => context.log(channel, id, level, format_args!("{text}")),
        }
        if level == Severity::Notice {
        } else if self.waiting.len() == CAPACITY {
            self.dropped = self.dropped.wrapping_add(1);
        } else {
            self.waiting.push_back(self.record(context.cycle, message, origin));
        }
    }

    /// Hands the next message over if the PLC has taken the last.
    #[inline]
    pub fn deliver(&mut self, unit: At<'_, MC_ERROR>) {
        if !self.waiting.is_empty() && !unit.semaphor_rw().get() {
            self.waiting.pop_front().iter().for_each(|record| unit.satz_r().write(record));
            unit.semaphor_rw().set(true);
        }
    }

    fn record(&self, cycle: u64, message: &Message, origin: Option<&Origin>) -> HLI_ERROR_SATZ {
        let mut record = HLI_ERROR_SATZ::new_zeroed();
        let HLI_ERROR_SATZ { kopf, rumpf } = &mut record;
        (kopf.error_id, kopf.cnc_channel, kopf.fb_zeitangabe.zykl_counter) =
            (message.id, self.channel as u16, cycle as u32);
        (kopf.modul_name.zeichen, kopf.version_name.zeichen) =
            (STRING::new("hlisim"), STRING::new(HLI_INTF_ISG_VERSION));
        (kopf.reaktions_klasse, kopf.rumpf_typ) = (message.reaction, message.entry.body as u32);
        kopf.behebungs_klasse = if message.reaction == 1 { 1 } else { message.entry.remedy_class };
        if let Some(origin) = origin.filter(|_| message.entry.body == Body::Program) {
            let mut put = |offset: usize, bytes: &[u8]| {
                rumpf.maske.err_mask[offset..][..bytes.len()].copy_from_slice(bytes)
            };
            put(PROGRAM_NAME, STRING::<260>::new(&origin.program).as_bytes());
            put(FILE_NAME, STRING::<260>::new(origin.source.file_name()).as_bytes());
            put(FILE_OFFSET, (origin.file_offset() as u32).as_bytes());
            put(BLOCK_NUMBER, origin.block.unwrap_or(0).as_bytes());
        }
        let slots =
            [&mut rumpf.wert_1, &mut rumpf.wert_2, &mut rumpf.wert_3, &mut rumpf.wert_4, &mut rumpf.wert_5];
        for ((slot, datum), meaning) in slots.into_iter().zip(&message.values).zip(message.entry.values) {
            let mut put = |typ: u32, dimension: i32, bytes: &[u8]| {
                (slot.typ, slot.dimension, slot.bedeutung) = (typ, dimension as u32, meaning.describe().1);
                slot.inhalt.data[..bytes.len()].copy_from_slice(bytes);
            };
            let tenths = |length: f64| (length * 1e4).round() + 0.0;
            match *datum {
                Datum::Count(count) => put(HLI_TYP_UNS32, HLI_DIM_DIMENSIONSLOS, count.as_bytes()),
                Datum::Time(time) => put(HLI_TYP_UNS32, HLI_DIM_ZEIT, time.as_bytes()),
                Datum::Number(number) => put(HLI_TYP_REAL64, HLI_DIM_DIMENSIONSLOS, number.as_bytes()),
                Datum::Position(length) => put(HLI_TYP_REAL64, HLI_DIM_POSITION, tenths(length).as_bytes()),
                Datum::Point(point) => put(HLI_TYP_A3_REAL64, HLI_DIM_POSITION, point.map(tenths).as_bytes()),
                Datum::Speed(speed) => {
                    put(HLI_TYP_REAL64, HLI_DIM_GESCHWINDIGKEIT, (speed * 1e3).round().as_bytes())
                }
            }
        }
        record
    }
}
