//! A segment as a plain file, read and written by the numbers of `docs/segment.md`.
//!
//! The numbers are repeated here on purpose. Tests that took them from hlisim's own code would
//! follow any change of it, and could not notice that clients in other languages break.

use std::fs::File;
use std::os::unix::fs::FileExt;

use crate::common::{Instance, eventually};

/// The offsets of the header's members.
pub mod header {
    pub const LAYOUT_VERSION: u64 = 8;
    pub const SIZE: u64 = 12;
    pub const ENGINE_PID: u64 = 16;
    pub const STATE: u64 = 20;
    pub const CLOCK: u64 = 24;
    pub const CYCLE_TIME_US: u64 = 28;
    pub const CHANNEL_COUNT: u64 = 32;
    pub const AXIS_COUNT: u64 = 36;
    pub const PLATFORM_OFFSET: u64 = 40;
    pub const CHANNELS_OFFSET: u64 = 44;
    pub const AXES_OFFSET: u64 = 48;
    pub const STATUS_OFFSET: u64 = 52;
    pub const GLOBALS_OFFSET: u64 = 56;
    pub const VARIABLES_OFFSET: u64 = 60;
    pub const PLC_OFFSET: u64 = 68;
    pub const SNAPSHOT_SIZE: u64 = 76;
    pub const LOG_OFFSET: u64 = 80;
    pub const JOURNAL_OFFSET: u64 = 84;
    pub const MAILBOX_OFFSET: u64 = 88;
    pub const SYMBOLS_OFFSET: u64 = 92;
    pub const SYMBOLS_SIZE: u64 = 96;
    pub const SEQUENCE: u64 = 128;
    pub const CYCLE: u64 = 136;
    pub const LOG_COUNT: u64 = 144;
    pub const JOURNAL_COUNT: u64 = 152;
    pub const STEP_TARGET: u64 = 192;
    pub const DOORBELL: u64 = 200;
}

/// The offsets of a mailbox slot's members.
pub mod slot {
    pub const POSTED: u64 = 0;
    pub const DONE: u64 = 4;
    pub const REPLY: u64 = 16;
    pub const KIND: u64 = 20;
    pub const AXIS: u64 = 28;
    pub const VALUE: u64 = 40;
    pub const LENGTH: u64 = 48;
    pub const DATA: u64 = 64;
}

/// Values of a slot's `kind`.
pub mod kind {
    pub const WRITE: u32 = 1;
    pub const FOLLOW: u32 = 2;
    pub const LOAD: u32 = 3;
    pub const REQUEST: u32 = 4;
    pub const MODE: u32 = 5;
    pub const JOG: u32 = 7;
    pub const FAULT: u32 = 10;
    pub const PROBE: u32 = 11;
}

/// Values of a slot's `reply`.
pub mod reply {
    pub const DONE: u64 = 0;
    pub const MALFORMED: u64 = 1;
    pub const NOT_MODELLED: u64 = 2;
    pub const NOT_RELEASED: u64 = 3;
    pub const BUSY: u64 = 4;
}

/// The bytes of one element of each region.
pub mod size {
    pub const HEADER: u64 = 512;
    pub const GLOBALS: u64 = 1008;
    pub const PLATFORM: u64 = 1784;
    pub const CHANNEL: u64 = 33_664;
    pub const AXIS: u64 = 7608;
    pub const VARIABLE_BLOCK: u64 = 960;
    pub const STATUS: u64 = 20_480;
    pub const MESSAGE: u64 = 1024;
    pub const CHANGE: u64 = 24;
    pub const SLOT: u64 = 65_600;
}

/// The number of messages that the log keeps.
pub const LOG_CAPACITY: u64 = 256;

/// The number of changes that the journal keeps.
pub const JOURNAL_CAPACITY: u64 = 65_536;

/// The number of slots in the mailbox.
pub const SLOT_COUNT: u64 = 32;

/// The open file of an instance's segment.
pub struct RawSegment(File);

impl RawSegment {
    /// Opens it for reading and writing.
    pub fn open(instance: &Instance) -> Self {
        Self(File::options().read(true).write(true).open(instance.segment()).unwrap())
    }

    /// The size of the file in bytes.
    pub fn file_size(&self) -> u64 {
        self.0.metadata().unwrap().len()
    }

    /// `len` bytes from `offset` on.
    pub fn bytes(&self, offset: u64, len: u64) -> Vec<u8> {
        let mut bytes = vec![0; len as usize];
        self.0.read_exact_at(&mut bytes, offset).unwrap();
        bytes
    }

    /// The byte at `offset`.
    pub fn u8(&self, offset: u64) -> u8 {
        self.bytes(offset, 1)[0]
    }

    /// The 32-bit number at `offset`. It is widened, because most are offsets themselves.
    pub fn u32(&self, offset: u64) -> u64 {
        u32::from_le_bytes(self.bytes(offset, 4).try_into().unwrap()).into()
    }

    /// The 64-bit number at `offset`.
    pub fn u64(&self, offset: u64) -> u64 {
        u64::from_le_bytes(self.bytes(offset, 8).try_into().unwrap())
    }

    /// Overwrites the bytes from `offset` on.
    pub fn write(&self, offset: u64, bytes: &[u8]) {
        self.0.write_all_at(bytes, offset).unwrap();
    }

    /// Writes 32-bit numbers one after the other.
    pub fn write_u32s(&self, offset: u64, numbers: &[u32]) {
        let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        self.write(offset, &bytes);
    }

    /// The offset of the mailbox slot with this index.
    pub fn slot(&self, index: u64) -> u64 {
        self.u32(header::MAILBOX_OFFSET) + index * size::SLOT
    }

    /// Fills the slot at `offset` with a command for channel 0, and does not post it. `first` and `value`
    /// are arguments, whose meaning depends on `kind`.
    pub fn fill(&self, offset: u64, kind: u32, first: u32, value: f64, data: &[u8]) {
        // The slot's `kind`, `channel`, `axis`, `first` and `second` follow each other.
        self.write_u32s(offset + slot::KIND, &[kind, 0, 0, first, 0]);
        self.write(offset + slot::VALUE, &value.to_le_bytes());
        self.write_u32s(offset + slot::LENGTH, &[data.len() as u32]);
        self.write(offset + slot::DATA, data);
    }

    /// Hands the slot at `offset` to the engine, by setting `posted` one above `done`. It does not ring the
    /// doorbell.
    pub fn post(&self, offset: u64) {
        let done = self.u32(offset + slot::DONE) as u32;
        self.write_u32s(offset + slot::POSTED, &[done.wrapping_add(1)]);
    }

    /// Rings the doorbell, which tells the engine that a command waits.
    pub fn ring(&self) {
        self.write(header::DOORBELL, &[1]);
    }

    /// Has a command carried out, and returns the reply. It takes no lock, and so uses the last
    /// slot: other clients take the first free one.
    pub fn command(&self, kind: u32, first: u32, value: f64, data: &[u8]) -> u64 {
        let offset = self.slot(SLOT_COUNT - 1);
        self.fill(offset, kind, first, value, data);
        self.post(offset);
        self.ring();

        eventually("the engine's reply", || self.u32(offset + slot::POSTED) == self.u32(offset + slot::DONE));
        self.u32(offset + slot::REPLY)
    }
}
