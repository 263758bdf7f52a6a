//! From an ADS request to the service that carries it out, and from its result to the reply.

use super::session::ClientSession;
use super::{addresses, device, queries, subscriptions, sums, writes};
use crate::wire::{
    AdsCommand, AdsError, AdsResult, AdsState, AmsHeader, AmsPort, IndexGroup, IndexRange, PayloadReader,
    SumCommand, push_u32s, return_code, u32s_to_bytes,
};

/// What ReadState reads.
const DEVICE_DATA: IndexRange =
    IndexRange { group: IndexGroup::DeviceData as u32, offset: 0, length: AdsState::DEVICE_DATA_SIZE as u32 };

/// Carries out one request, and appends the frame of its reply to `out`.
pub fn serve_request(session: &mut ClientSession, header: &AmsHeader, payload: &[u8], out: &mut Vec<u8>) {
    if header.is_reply() {
        return;
    }
    let Some(port) = header.target_port() else {
        header.push_routing_error(AdsError::NoSuchPort, out);
        return;
    };

    let result = run_command(session, header, port, PayloadReader::new(payload));
    header.push_reply(&reply_payload(header.command(), &result), out);
}

/// Returns the data of the reply, without the return code and the length that go before it.
fn run_command(
    session: &mut ClientSession,
    header: &AmsHeader,
    port: AmsPort,
    mut payload: PayloadReader<'_>,
) -> AdsResult<Vec<u8>> {
    match header.command().ok_or(AdsError::Unsupported)? {
        AdsCommand::ReadDeviceInfo => Ok(device::device_info()),
        AdsCommand::Read => read(session, port, payload.index_range()?),
        AdsCommand::Write => {
            let range = payload.index_range()?;
            writes::write(session, port, range, payload.bytes(range.length)?)?;
            Ok(Vec::new())
        }
        AdsCommand::ReadState => read(session, port, DEVICE_DATA),
        AdsCommand::WriteControl => {
            // The ADS state comes first, then the device state. Only the first byte is looked at.
            let [state, ..] = payload.u32()?.to_le_bytes();
            device::write_control(session, port, AdsState::from_number(state.into()))?;
            Ok(Vec::new())
        }
        AdsCommand::AddNotification => {
            let handle = subscriptions::add(session, header, port, payload.notification_request()?)?;
            Ok(u32s_to_bytes(&[handle]))
        }
        AdsCommand::DeleteNotification => {
            subscriptions::delete(session, payload.u32()?)?;
            Ok(Vec::new())
        }
        AdsCommand::Notification => Err(AdsError::Unsupported),
        AdsCommand::ReadWrite => {
            let request = payload.read_write_request()?;
            let written = payload.bytes(request.write_length)?;
            match SumCommand::from_number(request.group) {
                Some(sum) => sums::run(session, header, port, sum, request, written),
                None => queries::answer(session, port, request, written),
            }
        }
    }
}

/// The Read command.
fn read(session: &mut ClientSession, port: AmsPort, range: IndexRange) -> AdsResult<Vec<u8>> {
    let source = addresses::resolve(session, port, range)?;
    session.instance.read_in_one_cycle(|image| source.read(image, range.length))?
}

/// The return code, and what follows it for this command. A failed reply keeps its length or handle
/// field, as 0, because clients wait for it: pyads times out otherwise.
fn reply_payload(command: Option<AdsCommand>, result: &AdsResult<Vec<u8>>) -> Vec<u8> {
    let data = result.as_deref().unwrap_or_default();
    let mut payload = u32s_to_bytes(&[return_code(result)]);

    match command {
        Some(AdsCommand::Read | AdsCommand::ReadWrite) => push_u32s(&[data.len() as u32], &mut payload),
        Some(AdsCommand::AddNotification) if result.is_err() => push_u32s(&[0], &mut payload),
        _ => {}
    }

    payload.extend_from_slice(data);
    payload
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_reads_give_the_length_of_their_data() {
        let data = Ok(vec![5, 0]);

        assert_eq!(reply_payload(Some(AdsCommand::Read), &data), [0, 0, 0, 0, 2, 0, 0, 0, 5, 0]);
        assert_eq!(reply_payload(Some(AdsCommand::ReadState), &data), [0, 0, 0, 0, 5, 0]);
    }

    #[test]
    fn a_failed_reply_keeps_its_length_or_handle() {
        let failure = Err(AdsError::UnknownSymbol);

        for command in [AdsCommand::Read, AdsCommand::ReadWrite, AdsCommand::AddNotification] {
            assert_eq!(reply_payload(Some(command), &failure), [0x10, 7, 0, 0, 0, 0, 0, 0]);
        }
        assert_eq!(reply_payload(Some(AdsCommand::Write), &failure), [0x10, 7, 0, 0]);
    }
}
