//! The Write command, alone and in a sum.
//!
//! The server never writes to the segment itself. It sends commands to the engine, which carries them
//! out between two cycles. Writing has two steps, so that all writes of a sum can go into one command:
//! [`prepare`] checks each, and [`apply_all`] sends them.

use hlisim_hli::segment::command::{Command, DATA_CAPACITY};

use super::addresses;
use super::hints::RefusalHint;
use super::session::ClientSession;
use crate::data_source::DataSource;
use crate::wire::{AdsError, AdsResult, AmsPort, IndexGroup, IndexRange, PayloadReader};

/// A write that has been checked.
pub(super) enum PreparedWrite {
    /// Changes to memory, as the records of a `Write` command.
    Memory(Vec<u8>),
    /// A write to a CNC object, which is a command of its own.
    Command(Command<'static>),
    /// A write that concerned only the server, and has taken effect already.
    Done,
}

/// Carries out a single write.
pub(super) fn write(
    session: &mut ClientSession,
    port: AmsPort,
    range: IndexRange,
    data: &[u8],
) -> AdsResult<()> {
    match prepare(session, port, range, data)? {
        PreparedWrite::Memory(records) => write_memory(session, &records),
        PreparedWrite::Command(command) => session.instance.send(command),
        PreparedWrite::Done => Ok(()),
    }
}

/// Checks a write of `data` to `range`, and works out what the engine has to do for it.
pub(super) fn prepare(
    session: &mut ClientSession,
    port: AmsPort,
    range: IndexRange,
    data: &[u8],
) -> AdsResult<PreparedWrite> {
    // This changes nothing in the instance, so a read-only server allows it too.
    if port == AmsPort::Plc && range.known_group() == Some(IndexGroup::ReleaseHandle) {
        let handle = PayloadReader::new(data).u32()?;
        session.handles.remove_variable(handle)?;
        return Ok(PreparedWrite::Done);
    }

    let source = addresses::resolve(session, port, range)?;
    session.check_may_write()?;

    if let DataSource::Object(object) = source {
        return object.write_command(data).map(PreparedWrite::Command);
    }

    let instance = &session.instance;
    let records = instance.read_in_one_cycle(|image| source.write_records(image, instance.layout(), data))?;
    records.map(PreparedWrite::Memory)
}

/// Carries out the writes of a sum, and returns the result of each. All writes to memory land
/// together, between the same two cycles. Writes to CNC objects follow, one by one.
pub(super) fn apply_all(
    session: &mut ClientSession,
    writes: Vec<AdsResult<PreparedWrite>>,
) -> Vec<AdsResult<()>> {
    let mut all_records = Vec::new();
    for write in &writes {
        if let Ok(PreparedWrite::Memory(records)) = write {
            all_records.extend_from_slice(records);
        }
    }
    let memory_result = write_memory(session, &all_records);

    let mut results = Vec::with_capacity(writes.len());
    for write in writes {
        results.push(match write {
            Ok(PreparedWrite::Memory(_)) => memory_result,
            Ok(PreparedWrite::Command(command)) => session.instance.send(command),
            Ok(PreparedWrite::Done) => Ok(()),
            Err(error) => Err(error),
        });
    }
    results
}

/// Sends `records` as one command. They are not split, because a cycle could then see half of them.
fn write_memory(session: &mut ClientSession, records: &[u8]) -> AdsResult<()> {
    if records.is_empty() {
        return Ok(());
    }
    if records.len() > DATA_CAPACITY {
        session.hints.give(RefusalHint::WriteTooLarge);
        return Err(AdsError::WrongSize);
    }

    session.instance.send(Command::Write { records })
}
