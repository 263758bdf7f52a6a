//! The ReadWrite command, apart from sums: the client writes a name, and gets back a handle, a value
//! or a description.

use hlisim_hli::windows_1252::decode;

use super::session::ClientSession;
use crate::catalogue::AdsSymbol;
use crate::wire::{AdsError, AdsResult, AmsPort, IndexGroup, ReadWriteRequest};

/// Answers one ReadWrite, whose data is `written`.
pub(super) fn answer(
    session: &mut ClientSession,
    port: AmsPort,
    request: ReadWriteRequest,
    written: &[u8],
) -> AdsResult<Vec<u8>> {
    if port != AmsPort::Plc {
        return Err(AdsError::Unsupported);
    }

    let reply = match IndexGroup::from_number(request.group).ok_or(AdsError::BadGroup)? {
        IndexGroup::HandleByName => handle_by_name(session, written, request.read_length)?,
        IndexGroup::ValueByName => value_by_name(session, written, request.read_length)?,
        IndexGroup::ShortSymbolInfo => find_for_address(session, written)?.short_info(),
        IndexGroup::SymbolInfo => find_for_address(session, written)?.entry(),
        IndexGroup::TypeByName => {
            let name: String = decode(written).collect();
            session.instance.catalogue().type_entry(&name)?.to_vec()
        }
        // This would call a method. For a plain variable, TwinCAT gives the same code.
        IndexGroup::ValueByHandle => return Err(AdsError::UnknownSymbol),
        _ => return Err(AdsError::BadGroup),
    };

    if reply.len() > request.read_length as usize {
        return Err(AdsError::WrongSize);
    }
    Ok(reply)
}

/// Makes a handle for a variable. Most clients read only the handle's four bytes, but ads-client
/// needs the description of the type that follows them.
fn handle_by_name(session: &mut ClientSession, name: &[u8], read_length: u32) -> AdsResult<Vec<u8>> {
    let symbol = session.instance.find_symbol(name)?;
    let handle = session.handles.next_free();

    // A client that cannot be told its handle could never release it.
    if (read_length as usize) < size_of_val(&handle) {
        return Err(AdsError::WrongSize);
    }

    let mut reply = symbol.handle_info(handle);
    reply.truncate(read_length as usize);
    session.handles.add_variable(handle, symbol.into_source())?;
    Ok(reply)
}

fn value_by_name(session: &ClientSession, name: &[u8], read_length: u32) -> AdsResult<Vec<u8>> {
    let source = session.instance.find_symbol(name)?.into_source();
    session.instance.read_in_one_cycle(|image| source.read(image, read_length))?
}

/// Looks up a symbol whose address the client is about to learn. If that is only a stand-in, the path
/// is kept for the hint that follows when the client uses it.
fn find_for_address(session: &mut ClientSession, name: &[u8]) -> AdsResult<AdsSymbol> {
    let symbol = session.instance.find_symbol(name)?;
    if !symbol.has_real_address() {
        session.hints.note_path_behind_pointer(symbol.path());
    }
    Ok(symbol)
}
