//! [`Image`]: what a value can be read from, be it the live segment or a copy.

use crate::segment::memory::{Memory, little_endian};

/// A process image: bytes that are laid out like the segment, from its first byte on.
///
/// The live memory is one, and a snapshot is another. Reading outside [`size`](Self::size) panics,
/// so an offset that comes from a pointer is checked first, as `Place::locate` does.
pub trait Image {
    /// How many bytes it holds.
    fn size(&self) -> usize;

    /// Fills `out` with the bytes from `offset` on.
    fn copy_to(&self, offset: usize, out: &mut [u8]);

    /// The unsigned number of 1, 2, 4 or 8 bytes at `offset`.
    fn number(&self, offset: usize, size: usize) -> u64 {
        let mut bytes = [0; size_of::<u64>()];
        self.copy_to(offset, &mut bytes[..size]);
        little_endian(&bytes)
    }

    /// A copy of `size` bytes at `offset`.
    fn bytes(&self, offset: usize, size: usize) -> Vec<u8> {
        let mut bytes = vec![0; size];
        self.copy_to(offset, &mut bytes);
        bytes
    }
}

impl Image for Memory {
    fn size(&self) -> usize {
        self.len()
    }

    fn copy_to(&self, offset: usize, out: &mut [u8]) {
        self.read(offset, out);
    }

    fn number(&self, offset: usize, size: usize) -> u64 {
        self.load(offset, size)
    }
}
