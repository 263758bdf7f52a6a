//! A sampled value on its way to a client, and the frames that carry samples.

use std::time::Instant;

use crate::wire::{AmsHeader, push_u32s, u32s_to_bytes};

/// The value of one subscription after one cycle.
pub(super) struct Sample {
    /// The header with which the client subscribed. The sample goes back to its sender.
    pub request: AmsHeader,
    /// The notification handle of the subscription.
    pub handle: u32,
    /// The time of the cycle, in units of 100 ns since the start of 1601 (UTC).
    pub timestamp: u64,
    pub data: Vec<u8>,
    /// The time until which the sample must be held back.
    pub not_before: Option<Instant>,
}

impl Sample {
    /// The memory that the sample takes while it waits, in bytes.
    pub fn memory_size(&self) -> usize {
        size_of::<Self>() + self.data.len()
    }

    /// A frame has one pair of addresses, and this server gives each frame one timestamp.
    fn shares_frame_with(&self, other: &Self) -> bool {
        self.timestamp == other.timestamp && self.request.has_addresses_of(&other.request)
    }
}

/// The frames that carry `samples` in their order. Neighbours share a frame where they can.
pub(super) fn frames_of(samples: &[Sample]) -> Vec<u8> {
    let mut frames = Vec::new();
    for group in samples.chunk_by(Sample::shares_frame_with) {
        let first = &group[0];
        first.request.push_notification(&notification_payload(first.timestamp, group), &mut frames);
    }
    frames
}

/// The payload of a Notification: the length of what follows, the number of timestamps, and for each
/// of them its samples. Each sample is its handle, its size and its data.
fn notification_payload(timestamp: u64, samples: &[Sample]) -> Vec<u8> {
    let timestamp_count = 1;
    let mut stream = u32s_to_bytes(&[timestamp_count]);
    stream.extend_from_slice(&timestamp.to_le_bytes());
    push_u32s(&[samples.len() as u32], &mut stream);

    for sample in samples {
        push_u32s(&[sample.handle, sample.data.len() as u32], &mut stream);
        stream.extend_from_slice(&sample.data);
    }

    [u32s_to_bytes(&[stream.len() as u32]), stream].concat()
}

#[cfg(test)]
mod tests {
    use zerocopy::FromZeros;

    use super::*;

    fn sample(handle: u32, timestamp: u64) -> Sample {
        Sample { request: AmsHeader::new_zeroed(), handle, timestamp, data: vec![0xAB], not_before: None }
    }

    #[test]
    fn a_payload_counts_its_bytes_its_timestamps_and_their_samples() {
        let payload = notification_payload(0x2_0000_0001, &[sample(7, 0x2_0000_0001)]);

        assert_eq!(payload[..28], u32s_to_bytes(&[25, 1, 1, 2, 1, 7, 1]));
        assert_eq!(payload[28..], [0xAB]);
    }

    #[test]
    fn only_samples_of_the_same_cycle_share_a_frame() {
        // A frame has 6 + 32 bytes of headers and 20 of counts and time. Each of these samples has 9.
        assert_eq!(frames_of(&[sample(1, 5), sample(2, 5)]).len(), 58 + 2 * 9);
        assert_eq!(frames_of(&[sample(1, 5), sample(1, 6)]).len(), 2 * (58 + 9));
    }
}
