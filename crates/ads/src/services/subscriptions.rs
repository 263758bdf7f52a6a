//! The AddNotification and DeleteNotification commands. They check a request and keep its handle.
//! Sampling and sending are the job of `notifications`.

use std::time::Duration;

use super::addresses;
use super::session::ClientSession;
use crate::notifications::SubscriptionTerms;
use crate::wire::{
    AdsError, AdsResult, AmsHeader, AmsPort, IndexGroup, NotificationRequest, TransmissionMode,
};

/// The length with which ads-client asks for a whole value whose size it does not know.
const WHOLE_VALUE: u32 = u32::MAX;

/// The unit of a request's cycle time.
const NS_PER_TICK: u128 = 100;

/// Subscribes to a value, and returns the notification handle. The samples will go to the sender of
/// `header`, starting with the present value.
pub(super) fn add(
    session: &mut ClientSession,
    header: &AmsHeader,
    port: AmsPort,
    request: NotificationRequest,
) -> AdsResult<u32> {
    let range = request.range;
    let source = addresses::resolve(session, port, range).map_err(|error| match range.known_group() {
        // TwinCAT refuses a subscription to a stand-in address with another code than a read.
        Some(IndexGroup::BehindPointer | IndexGroup::BehindReference) => AdsError::Unsupported,
        _ => error,
    })?;
    let mode = TransmissionMode::from_number(request.mode).ok_or(AdsError::BadMode)?;

    // Unlike a read, a sample cannot just be shorter than was asked: pyads and AdsLib would drop it.
    let size = if range.length == WHOLE_VALUE { source.size() } else { range.length as usize };
    if size > source.size() {
        return Err(AdsError::WrongSize);
    }
    session.handles.check_room_for_subscription(size)?;

    let handle = session.handles.next_free();
    session.subscriber.subscribe(SubscriptionTerms {
        handle,
        request: *header,
        source,
        size,
        sends_only_changes: mode.sends_only_changes(),
        period_cycles: period_in_cycles(mode, request.cycle_time, session.instance.cycle_time()),
    })?;

    session.handles.add_subscription(handle, size);
    Ok(handle)
}

/// Ends a subscription. None of its samples follows the reply.
pub(super) fn delete(session: &mut ClientSession, handle: u32) -> AdsResult<()> {
    session.handles.remove_subscription(handle)?;
    session.subscriber.unsubscribe(handle);
    Ok(())
}

/// The period of sampling as a whole number of the engine's cycles: rounded down, but at least 1.
fn period_in_cycles(mode: TransmissionMode, period_ticks: u32, cycle_time: Duration) -> u64 {
    if !mode.has_period() {
        return 1;
    }

    let cycles = u128::from(period_ticks) * NS_PER_TICK / cycle_time.as_nanos().max(1);
    (cycles as u64).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_is_rounded_down_to_cycles_but_not_to_none() {
        let cycle_time = Duration::from_millis(2);

        // 25 ms, and 100 ns
        assert_eq!(period_in_cycles(TransmissionMode::Cyclic, 250_000, cycle_time), 12);
        assert_eq!(period_in_cycles(TransmissionMode::OnChange, 1, cycle_time), 1);
        assert_eq!(period_in_cycles(TransmissionMode::CyclicInContext, 250_000, cycle_time), 1);
    }
}
