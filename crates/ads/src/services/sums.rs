//! Sum commands: many reads, writes or subscriptions in one ReadWrite.
//!
//! The written data is the fields of all items, followed by the data of those that write. Each item
//! has a return code of its own, and the sum as a whole fails only if it is malformed or too large.
//! All values of a sum come from the same cycle.

use super::session::ClientSession;
use super::{addresses, queries, subscriptions, writes};
use crate::data_source::DataSource;
use crate::wire::{
    AdsError, AdsResult, AmsHeader, AmsPort, FRAME_LIMIT, IndexGroup, IndexRange, NotificationRequest,
    PayloadReader, ReadWriteRequest, SumCommand, push_u32s, return_code,
};

/// The most items in one sum. Beckhoff advises 500, but not all clients split their lists.
const ITEM_LIMIT: u32 = 10_000;

/// An item that is still to be read.
struct PendingRead {
    /// What to read, or why the item has failed already.
    source: AdsResult<DataSource>,
    max_length: u32,
}

/// The outcome of an item that gives data.
type ItemResult = AdsResult<Vec<u8>>;

/// Carries out the sum that `request` describes, whose items are `written`.
pub(super) fn run(
    session: &mut ClientSession,
    header: &AmsHeader,
    port: AmsPort,
    sum: SumCommand,
    request: ReadWriteRequest,
    written: &[u8],
) -> AdsResult<Vec<u8>> {
    let count = request.offset;
    if count > ITEM_LIMIT {
        return Err(AdsError::WrongSize);
    }

    let items = &mut PayloadReader::new(written);
    let reply = match sum {
        SumCommand::Read if count == 0 => read_without_codes(session, port, items)?,
        SumCommand::Read => {
            let ranges = items.items(count, PayloadReader::index_range)?;
            let results = read_ranges(session, port, &ranges)?;
            [codes(&results), padded_data(&results, &ranges)].concat()
        }
        SumCommand::ReadWithLengths => {
            let ranges = items.items(count, PayloadReader::index_range)?;
            let results = read_ranges(session, port, &ranges)?;
            [codes_with_lengths(&results), padded_data(&results, &ranges)].concat()
        }
        SumCommand::ReadPacked => {
            let ranges = items.items(count, PayloadReader::index_range)?;
            packed_reply(&read_ranges(session, port, &ranges)?)
        }
        SumCommand::Write => codes(&write_all(session, port, count, items)?),
        SumCommand::ReadWrite => packed_reply(&read_write_all(session, port, count, items)?),
        SumCommand::AddNotifications => subscribe_all(session, header, port, count, items)?,
        SumCommand::DeleteNotifications => unsubscribe_all(session, count, items)?,
    };

    if reply.len() > request.read_length as usize {
        return Err(AdsError::WrongSize);
    }
    Ok(reply)
}

/// A sum read with a count of 0 has as many items as were written, and gives the data alone. It has
/// no place for an item's return code, so it fails as a whole with the first item that fails.
fn read_without_codes(
    session: &mut ClientSession,
    port: AmsPort,
    items: &mut PayloadReader<'_>,
) -> AdsResult<Vec<u8>> {
    let count = (items.remaining() / IndexRange::SIZE) as u32;
    let ranges = items.items(count.min(ITEM_LIMIT), PayloadReader::index_range)?;
    let results = read_ranges(session, port, &ranges)?;

    for result in &results {
        if let Err(error) = result {
            return Err(*error);
        }
    }
    Ok(padded_data(&results, &ranges))
}

/// Reads the items of any of the sum reads.
fn read_ranges(
    session: &mut ClientSession,
    port: AmsPort,
    ranges: &[IndexRange],
) -> AdsResult<Vec<ItemResult>> {
    // The reply may be padded to the requested lengths, so those count, and not the values' sizes.
    let requested_bytes: u64 = ranges.iter().map(|range| u64::from(range.length)).sum();
    if requested_bytes > FRAME_LIMIT as u64 {
        return Err(AdsError::WrongSize);
    }

    let mut reads = Vec::with_capacity(ranges.len());
    for &range in ranges {
        reads
            .push(PendingRead { source: addresses::resolve(session, port, range), max_length: range.length });
    }
    read_together(session, &reads)
}

/// Reads all items from the state of one cycle.
fn read_together(session: &ClientSession, reads: &[PendingRead]) -> AdsResult<Vec<ItemResult>> {
    let mut total_size = 0;
    for read in reads {
        if let Ok(source) = &read.source {
            total_size += source.read_size(read.max_length);
        }
    }
    if total_size > FRAME_LIMIT {
        return Err(AdsError::WrongSize);
    }

    session.instance.read_in_one_cycle(|image| {
        let read_item = |read: &PendingRead| match &read.source {
            Ok(source) => source.read(image, read.max_length),
            Err(error) => Err(*error),
        };
        reads.iter().map(read_item).collect()
    })
}

/// A sum write. An item whose data is missing fails alone.
fn write_all(
    session: &mut ClientSession,
    port: AmsPort,
    count: u32,
    items: &mut PayloadReader<'_>,
) -> AdsResult<Vec<AdsResult<()>>> {
    let ranges = items.items(count, PayloadReader::index_range)?;

    let mut prepared = Vec::with_capacity(ranges.len());
    for range in ranges {
        let data = items.bytes(range.length);
        prepared.push(data.and_then(|data| writes::prepare(session, port, range, data)));
    }
    Ok(writes::apply_all(session, prepared))
}

/// A sum of ReadWrites. Values by name are only looked up at first, and then read together. All other
/// items are answered at once, and their answers wait as constants.
fn read_write_all(
    session: &mut ClientSession,
    port: AmsPort,
    count: u32,
    items: &mut PayloadReader<'_>,
) -> AdsResult<Vec<ItemResult>> {
    let requests = items.items(count, PayloadReader::read_write_request)?;

    let mut reads = Vec::with_capacity(requests.len());
    let mut answered_bytes = 0;
    for request in requests {
        let written = items.bytes(request.write_length)?;

        let source = if port == AmsPort::Plc && request.group == IndexGroup::ValueByName as u32 {
            session.instance.find_symbol(written).map(|symbol| symbol.into_source())
        } else if answered_bytes > FRAME_LIMIT {
            // Waiting for the check of the whole would let the answers pile up without a bound.
            return Err(AdsError::WrongSize);
        } else {
            let answer = queries::answer(session, port, request, written);
            answered_bytes += data_of(&answer).len();
            answer.map(DataSource::constant)
        };
        reads.push(PendingRead { source, max_length: request.read_length });
    }

    read_together(session, &reads)
}

/// A sum of AddNotifications. The reply has each item's return code and handle.
fn subscribe_all(
    session: &mut ClientSession,
    header: &AmsHeader,
    port: AmsPort,
    count: u32,
    items: &mut PayloadReader<'_>,
) -> AdsResult<Vec<u8>> {
    let requests = items.items(count, |item| {
        let request = item.notification_request()?;
        item.bytes(NotificationRequest::SPARE_BYTES)?;
        Ok(request)
    })?;

    let mut reply = Vec::new();
    for request in requests {
        let handle = subscriptions::add(session, header, port, request);
        push_u32s(&[return_code(&handle), handle.unwrap_or(0)], &mut reply);
    }
    Ok(reply)
}

/// A sum of DeleteNotifications. The reply has each item's return code.
fn unsubscribe_all(
    session: &mut ClientSession,
    count: u32,
    items: &mut PayloadReader<'_>,
) -> AdsResult<Vec<u8>> {
    let mut results = Vec::new();
    for handle in items.items(count, PayloadReader::u32)? {
        results.push(subscriptions::delete(session, handle));
    }
    Ok(codes(&results))
}

/// The data of an item. One that has failed has none.
fn data_of(result: &ItemResult) -> &[u8] {
    result.as_deref().unwrap_or_default()
}

/// The return code of each item.
fn codes<T>(results: &[AdsResult<T>]) -> Vec<u8> {
    results.iter().flat_map(|result| return_code(result).to_le_bytes()).collect()
}

/// The return code of each item, with the length of its data.
fn codes_with_lengths(results: &[ItemResult]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for result in results {
        push_u32s(&[return_code(result), data_of(result).len() as u32], &mut bytes);
    }
    bytes
}

/// The data of each item in a field of the length that was asked for, even if the item has failed.
fn padded_data(results: &[ItemResult], ranges: &[IndexRange]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (result, range) in results.iter().zip(ranges) {
        let field_end = bytes.len() + range.length as usize;
        bytes.extend_from_slice(data_of(result));
        bytes.resize(field_end, 0);
    }
    bytes
}

/// All return codes with their lengths, and then the data back to back.
fn packed_reply(results: &[ItemResult]) -> Vec<u8> {
    let mut reply = codes_with_lengths(results);
    for result in results {
        reply.extend_from_slice(data_of(result));
    }
    reply
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An item of one byte, one that has failed, and one of two bytes.
    fn results() -> [ItemResult; 3] {
        [Ok(vec![1]), Err(AdsError::BadGroup), Ok(vec![2, 3])]
    }

    #[test]
    fn padded_items_keep_their_requested_lengths() {
        let ranges = [2, 3, 2].map(|length| IndexRange { group: 0, offset: 0, length });

        assert_eq!(codes(&results()), [[0, 0, 0, 0], [2, 7, 0, 0], [0, 0, 0, 0]].concat());
        assert_eq!(padded_data(&results(), &ranges), [1, 0, 0, 0, 0, 2, 3]);
    }

    #[test]
    fn packed_items_have_their_returned_lengths() {
        let heads = [[0, 0, 0, 0, 1, 0, 0, 0], [2, 7, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 2, 0, 0, 0]].concat();

        assert_eq!(packed_reply(&results()), [&heads[..], &[1, 2, 3]].concat());
    }
}
