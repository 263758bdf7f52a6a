//! What an index group and offset stand for, and reading and writing that.

use std::mem::offset_of;
use std::ops::Range;
use std::sync::Arc;

use super::objects::Object;
use super::wire::{Answer, Code};
use hlisim_hli::segment::command::push_write;
use hlisim_hli::segment::layout::Layout;
use hlisim_hli::segment::{PLC_FAULTED, PLC_STOPPED};
use hlisim_hli::symbols::{Image, Ownership, Place};
use hlisim_hli::types::own::HLISIM_HEADER;

const PLC_STATE: usize = offset_of!(HLISIM_HEADER, plc_state);

pub const STATE_RUN: u8 = 5;
pub const STATE_STOP: u8 = 6;

#[derive(Clone)]
pub enum Target {
    Place(Arc<Place>),
    Memory(Range<usize>),
    Fixed(Vec<u8>),
    /// The ADS state and the device state of the PLC.
    PlcState,
    Object(Arc<Object>),
}

impl Target {
    pub fn size(&self) -> usize {
        match self {
            Self::Place(place) => place.ty.size,
            Self::Memory(range) => range.len(),
            Self::Fixed(bytes) => bytes.len(),
            Self::PlcState => 4,
            Self::Object(object) => object.size(),
        }
    }

    /// The part of the segment on which its value depends.
    pub fn range(&self, layout: &Layout) -> Range<usize> {
        match self {
            Self::Place(place) => place.range(layout),
            Self::Memory(range) => range.clone(),
            Self::Fixed(_) => 0..0,
            Self::PlcState => PLC_STATE..PLC_STATE + 4,
            Self::Object(object) => object.place.range(layout),
        }
    }

    fn offset(&self, image: &dyn Image) -> Answer<usize> {
        match self {
            Self::Place(place) => place.locate(image).ok_or(Code::BadOffset),
            Self::Memory(range) => Ok(range.start),
            _ => Err(Code::NotAllowed),
        }
    }

    /// Fills `out`, which is at most as long as the value.
    pub fn read_into(&self, image: &dyn Image, out: &mut [u8]) -> Answer<()> {
        match self {
            Self::Fixed(bytes) => out.copy_from_slice(&bytes[..out.len()]),
            Self::PlcState => {
                let stands = matches!(image.number(PLC_STATE, 4) as u32, PLC_STOPPED | PLC_FAULTED);
                out.copy_from_slice(&[if stands { STATE_STOP } else { STATE_RUN }, 0, 0, 0][..out.len()]);
            }
            Self::Object(object) => object.read_into(image, out),
            _ => image.copy_to(self.offset(image)?, out),
        }
        Ok(())
    }

    pub fn read(&self, image: &dyn Image, ceiling: u32) -> Answer {
        let mut bytes = vec![0; self.size().min(ceiling as usize)];
        self.read_into(image, &mut bytes).map(|()| bytes)
    }

    /// The records of a `Write` order. They leave out the bytes that the CNC owns.
    pub fn records(&self, image: &dyn Image, layout: &Layout, data: &[u8]) -> Answer {
        let (start, ownership, mut records) = (self.offset(image)?, Ownership::get(), Vec::new());
        if data.len() > self.size() {
            return Err(Code::WrongSize);
        }
        let (writable, mut at): (Vec<bool>, _) =
            ((start..start + data.len()).map(|offset| ownership.is_writable(layout, offset)).collect(), 0);
        for run in writable.chunk_by(|a, b| a == b) {
            if run[0] {
                push_write(&mut records, start + at, &data[at..at + run.len()]);
            }
            at += run.len();
        }
        if records.is_empty() && !data.is_empty() { Err(Code::NotAllowed) } else { Ok(records) }
    }
}
