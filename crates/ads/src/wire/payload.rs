//! The payloads of requests, taken apart, and helpers to put replies together.
//!
//! A single command and an item of a sum have the same fields, so both use the structs here.

use super::error::{AdsError, AdsResult};
use super::numbers::IndexGroup;

/// The fields of a Read or a Write: an address on the device, and a number of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IndexRange {
    /// The index group.
    pub group: u32,
    /// The index offset.
    pub offset: u32,
    /// The most bytes to read, or the number of bytes that are written.
    pub length: u32,
}

impl IndexRange {
    /// Its size on the wire.
    pub const SIZE: usize = 12;

    /// The index group by its name, if it has one.
    pub fn known_group(&self) -> Option<IndexGroup> {
        IndexGroup::from_number(self.group)
    }
}

/// The fields of a ReadWrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadWriteRequest {
    /// The index group.
    pub group: u32,
    /// The index offset.
    pub offset: u32,
    /// The most bytes that the reply may hold.
    pub read_length: u32,
    /// The number of bytes that are written.
    pub write_length: u32,
}

/// The fields of an AddNotification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotificationRequest {
    /// The value to watch.
    pub range: IndexRange,
    /// The number of a `TransmissionMode`.
    pub mode: u32,
    /// The period of sampling, in units of 100 ns. Beckhoff's description of the protocol says 1 ms,
    /// but AdsLib, pyads and ads-client all send 100 ns.
    pub cycle_time: u32,
}

impl NotificationRequest {
    /// The number of unused bytes after its fields.
    pub const SPARE_BYTES: u32 = 16;
}

/// Takes fields off the front of a payload. Each method fails with `WrongSize` if too little is left.
pub struct PayloadReader<'a> {
    rest: &'a [u8],
}

impl<'a> PayloadReader<'a> {
    pub fn new(payload: &'a [u8]) -> Self {
        Self { rest: payload }
    }

    /// The number of bytes that have not been taken.
    pub fn remaining(&self) -> usize {
        self.rest.len()
    }

    /// Takes `length` bytes, or none at all.
    pub fn bytes(&mut self, length: u32) -> AdsResult<&'a [u8]> {
        self.rest.split_off(..length as usize).ok_or(AdsError::WrongSize)
    }

    pub fn u32(&mut self) -> AdsResult<u32> {
        let (number, rest) = self.rest.split_first_chunk().ok_or(AdsError::WrongSize)?;
        self.rest = rest;
        Ok(u32::from_le_bytes(*number))
    }

    pub fn index_range(&mut self) -> AdsResult<IndexRange> {
        Ok(IndexRange { group: self.u32()?, offset: self.u32()?, length: self.u32()? })
    }

    /// Takes the fields of a ReadWrite, but not the written data.
    pub fn read_write_request(&mut self) -> AdsResult<ReadWriteRequest> {
        Ok(ReadWriteRequest {
            group: self.u32()?,
            offset: self.u32()?,
            read_length: self.u32()?,
            write_length: self.u32()?,
        })
    }

    /// Takes the fields of an AddNotification, but not the spare bytes.
    pub fn notification_request(&mut self) -> AdsResult<NotificationRequest> {
        let range = self.index_range()?;
        let mode = self.u32()?;
        // How long a sample may be held back. This server sends each as soon as it can.
        let _max_delay = self.u32()?;
        let cycle_time = self.u32()?;

        Ok(NotificationRequest { range, mode, cycle_time })
    }

    /// Takes the `count` items of a sum, each with `take_item`.
    pub fn items<T>(
        &mut self,
        count: u32,
        mut take_item: impl FnMut(&mut Self) -> AdsResult<T>,
    ) -> AdsResult<Vec<T>> {
        (0..count).map(|_| take_item(self)).collect()
    }
}

/// Appends `numbers` to `out` as they go on the wire.
pub fn push_u32s(numbers: &[u32], out: &mut Vec<u8>) {
    for number in numbers {
        out.extend_from_slice(&number.to_le_bytes());
    }
}

/// `numbers` as they go on the wire.
pub fn u32s_to_bytes(numbers: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(size_of_val(numbers));
    push_u32s(numbers, &mut bytes);
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_little_endian_and_come_in_order() {
        let mut reader = PayloadReader::new(&[0x40, 0x40, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 7, 8]);

        assert_eq!(reader.index_range(), Ok(IndexRange { group: 0x4040, offset: 256, length: 2 }));
        assert_eq!(reader.bytes(3), Err(AdsError::WrongSize));
        assert_eq!(reader.bytes(2), Ok(&[7, 8][..]));
        assert_eq!(reader.u32(), Err(AdsError::WrongSize));
    }

    #[test]
    fn the_period_of_a_notification_follows_its_delay() {
        let payload = u32s_to_bytes(&[0xF005, 1, 2, 4, 99, 2_000_000]);
        let range = IndexRange { group: 0xF005, offset: 1, length: 2 };

        let request = PayloadReader::new(&payload).notification_request();
        assert_eq!(request, Ok(NotificationRequest { range, mode: 4, cycle_time: 2_000_000 }));
    }

    #[test]
    fn a_sum_needs_all_the_items_that_it_announces() {
        let payload = u32s_to_bytes(&[1, 2]);

        assert_eq!(PayloadReader::new(&payload).items(2, PayloadReader::u32), Ok(vec![1, 2]));
        assert_eq!(PayloadReader::new(&payload).items(3, PayloadReader::u32), Err(AdsError::WrongSize));
    }
}
