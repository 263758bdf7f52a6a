//! The nine ADS commands.

use super::catalogue::{CONSTANTS_OFFSET, Found};
use super::connection::Connection;
use super::notifications::{Outlet, Subscription};
use super::objects::Object;
use super::target::{STATE_RUN, STATE_STOP, Target};
use super::wire::{
    Answer, Code, Header, PLC_PORT, REPLY, SYSTEM_PORT, code_of, group, take_bytes, take_words, words,
};
use hlisim_hli::segment::command::{Command, DATA_CAPACITY, PlcCommand};
use hlisim_hli::symbols::Image;
use hlisim_hli::types::decode;

/// For each connection.
const HANDLE_LIMIT: usize = 65_536;
const SUBSCRIPTION_LIMIT: usize = 4096;
const WATCHED_BYTES_LIMIT: usize = 4 << 20;

/// TwinCAT 3.1, build 4024.
const VERSION: [u8; 4] = [3, 1, 0xB8, 0x0F];

/// pyads reads every string with a length of 1024, also one that lies at the end of a region.
fn fitted(length: u32, room: usize) -> usize {
    if length == 1024 { room.min(1024) } else { length as usize }
}

/// A write that has been checked.
pub enum Change {
    Records(Vec<u8>),
    Command(Command<'static>),
    Done,
}

impl Connection {
    pub fn serve(&mut self, header: &Header, payload: &[u8], out: &mut Vec<u8>) {
        let (port, command) = (header.target.port.get(), header.command.get());
        if header.flags.get() & 1 != 0 {
            return;
        } else if ![PLC_PORT, SYSTEM_PORT, 551, 552, 553].contains(&port) {
            return header.answer(REPLY, Code::NoSuchPort as u32, &[], out);
        }
        let answer = self.command(header, payload);
        let (mut reply, data) = (words(&[code_of(&answer)]), answer.unwrap_or_default());
        reply.extend(
            matches!(command, 2 | 9).then(|| (data.len() as u32).to_le_bytes()).into_iter().flatten(),
        );
        reply.extend(data);
        // Clients read a whole reply, also when it failed.
        reply.resize(reply.len().max(if command == 6 { 8 } else { 4 }), 0);
        header.answer(REPLY, 0, &reply, out);
    }

    fn command(&mut self, header: &Header, mut data: &[u8]) -> Answer {
        let (port, data) = (header.target.port.get(), &mut data);
        match header.command.get() {
            1 => Ok([&VERSION[..], b"hlisim\0\0\0\0\0\0\0\0\0\0"].concat()),
            2 => take_words(data).and_then(|[group, offset, length]| self.read(port, group, offset, length)),
            3 => {
                let [group, offset, length] = take_words(data)?;
                let change = self.change(port, group, offset, take_bytes(data, length)?);
                self.apply(vec![change]).remove(0).map(|()| Vec::new())
            }
            4 => self.read(port, group::DEVICE_DATA, 0, 4),
            5 => take_words(data).and_then(|[states]| self.control(port, states as u8)).map(|()| Vec::new()),
            6 => self.subscribe(header, take_words(data)?).map(|handle| words(&[handle])),
            7 => take_words(data).and_then(|[handle]| self.unsubscribe(handle)).map(|()| Vec::new()),
            9 => {
                let [group, offset, ceiling, length] = take_words(data)?;
                let data = take_bytes(data, length)?;
                match group {
                    group::SUM_READ..=group::SUM_UNSUBSCRIBE => {
                        self.sum(header, group, offset, ceiling, data)
                    }
                    _ => self.read_write(port, group, ceiling, data),
                }
            }
            _ => Err(Code::Unsupported),
        }
    }

    /// Runs `read` on the state of one cycle.
    pub fn in_one_cycle<R>(&self, mut read: impl FnMut(&dyn Image) -> R) -> Answer<R> {
        let client = &self.server.client;
        client.between_cycles(|| read(&client.interface.memory)).map_err(|_| Code::NotReady)
    }

    fn read(&mut self, port: u16, group: u32, offset: u32, length: u32) -> Answer {
        let target = self.target(port, group, offset, length)?;
        self.in_one_cycle(|image| target.read(image, length))?
    }

    pub fn target(&mut self, port: u16, group: u32, offset: u32, length: u32) -> Answer<Target> {
        let (server, fixed) = (&*self.server, |bytes: &[u8]| Ok(Target::Fixed(bytes.to_vec())));
        match (port, group, offset) {
            (PLC_PORT, group::VALUE_BY_HANDLE, _) => {
                self.handles.get(&offset).cloned().ok_or(Code::UnknownSymbol)
            }
            (PLC_PORT, group::DATA, CONSTANTS_OFFSET..) => {
                let rest = server
                    .catalogue
                    .constants
                    .get((offset - CONSTANTS_OFFSET) as usize..)
                    .ok_or(Code::BadOffset)?;
                fixed(rest.get(..fitted(length, rest.len())).ok_or(Code::WrongSize)?)
            }
            (PLC_PORT, group::DATA, _) => {
                let (layout, start) = (&server.symbols.layout, offset as usize);
                let end = layout.plc + layout.shape.plc;
                let regions = [
                    layout.globals..if server.options.direct_pointers { end } else { layout.platform },
                    layout.plc..end,
                ];
                let region =
                    regions.into_iter().find(|region| region.contains(&start)).ok_or(Code::BadOffset)?;
                Some(start..start + fitted(length, region.end - start))
                    .filter(|range| range.end <= region.end)
                    .map(Target::Memory)
                    .ok_or(Code::WrongSize)
            }
            (PLC_PORT, group::BEHIND_POINTER | group::BEHIND_REFERENCE, _) => {
                let path =
                    if self.hidden_path.is_empty() { "a path through a pointer" } else { &self.hidden_path };
                let text = format!(
                    "a client addresses {path} by index group and offset. As on TwinCAT, that fails for what lies behind a pointer: \
                     use a handle or the name, or run with --ads-direct-pointers"
                );
                self.hint("pointer", &text);
                Err(Code::BadGroup)
            }
            (PLC_PORT, group::SYMBOL_VERSION, 0) => fixed(&[1]),
            (PLC_PORT, group::SYMBOL_UPLOAD, 0) => fixed(&server.catalogue.symbols),
            (PLC_PORT, group::TYPE_UPLOAD, 0) => fixed(&server.catalogue.types),
            (PLC_PORT, group::OLD_UPLOAD_INFO, 0) => fixed(&server.catalogue.upload_info()[..8]),
            (PLC_PORT, group::UPLOAD_INFO, 0) => fixed(&server.catalogue.upload_info()),
            (PLC_PORT, group::DEVICE_DATA, 0) => Ok(Target::PlcState),
            (_, group::DEVICE_DATA, 0) => fixed(&[STATE_RUN, 0, 0, 0]),
            (_, group::DEVICE_DATA, 2) => fixed(&[0, 0]),
            (PLC_PORT, ..) => Err(Code::BadGroup),
            (SYSTEM_PORT, 240, 0) => fixed(&[&[STATE_RUN, 0, 0, 0, 0, 0], &VERSION[..], &[0; 6]].concat()),
            (SYSTEM_PORT, ..) => Err(Code::Unsupported),
            _ => {
                let object =
                    Object::find(&server.symbols, &server.client.interface.memory, port, group, offset);
                if object.as_ref().is_err_and(|code| *code == Code::WrongState) {
                    self.hint("limits", "a client reads a PCS limit, and those need --param P-CHAN-00489=1");
                }
                Ok(Target::Object(object?.into()))
            }
        }
    }

    /// A handle that is in use for nothing else. It is never 0.
    fn new_handle(&mut self) -> u32 {
        loop {
            self.last_handle = self.last_handle.checked_add(1).unwrap_or(1);
            if !self.handles.contains_key(&self.last_handle)
                && !self.subscriptions.contains_key(&self.last_handle)
            {
                return self.last_handle;
            }
        }
    }

    pub fn find(&mut self, name: &[u8]) -> Answer<Found> {
        let server = &*self.server;
        let direct = server.options.direct_pointers.then_some(&server.client.interface.memory as &dyn Image);
        server.catalogue.find(&server.symbols, &decode(name).collect::<String>(), direct)
    }

    pub fn read_write(&mut self, port: u16, group: u32, ceiling: u32, data: &[u8]) -> Answer {
        let reply = match (port, group) {
            (PLC_PORT, group::HANDLE_BY_NAME) => {
                let (found, handle) = (self.find(data)?, self.new_handle());
                if ceiling < 4 || self.handles.len() >= HANDLE_LIMIT {
                    return Err(if ceiling < 4 { Code::WrongSize } else { Code::OutOfHandles });
                }
                let mut entry = found.handle_entry(handle);
                entry.truncate(ceiling as usize);
                self.handles.insert(handle, found.target);
                entry
            }
            (PLC_PORT, group::VALUE_BY_NAME) => self
                .find(data)
                .and_then(|found| self.in_one_cycle(|image| found.target.read(image, ceiling))?)?,
            (PLC_PORT, group::SHORT_INFO | group::SYMBOL_INFO) => {
                let found = self.find(data)?;
                if found.group != group::DATA {
                    self.hidden_path.clone_from(&found.path);
                }
                if group == group::SYMBOL_INFO {
                    found.entry()
                } else {
                    words(&[found.group, found.offset, found.ty.size as u32])
                }
            }
            (PLC_PORT, group::TYPE_BY_NAME) => {
                self.server.catalogue.type_by_name(&decode(data).collect::<String>())?
            }
            (PLC_PORT, group::VALUE_BY_HANDLE) => return Err(Code::UnknownSymbol),
            _ => return Err(if port == PLC_PORT { Code::BadGroup } else { Code::Unsupported }),
        };
        if reply.len() > ceiling as usize { Err(Code::WrongSize) } else { Ok(reply) }
    }

    fn check_may_write(&mut self) -> Answer<()> {
        if !self.server.options.read_only {
            return Ok(());
        }
        self.hint("read-only", "a write is refused, because of --ads-read-only");
        Err(Code::NotAllowed)
    }

    pub fn change(&mut self, port: u16, group: u32, offset: u32, mut data: &[u8]) -> Answer<Change> {
        if (port, group) == (PLC_PORT, group::RELEASE_HANDLE) {
            let [handle] = take_words(&mut data)?;
            return self.handles.remove(&handle).map(|_| Change::Done).ok_or(Code::UnknownSymbol);
        }
        let target = self.target(port, group, offset, data.len() as u32)?;
        self.check_may_write()?;
        match target {
            Target::Object(object) => object.command(data).map(Change::Command),
            target => self
                .in_one_cycle(|image| target.records(image, &self.server.symbols.layout, data))?
                .map(Change::Records),
        }
    }

    /// All writes to memory land together, between the same two cycles.
    pub fn apply(&mut self, changes: Vec<Answer<Change>>) -> Vec<Answer<()>> {
        let records: Vec<u8> = changes
            .iter()
            .flatten()
            .flat_map(|change| if let Change::Records(bytes) = change { &bytes[..] } else { &[] })
            .copied()
            .collect();
        let written = match records.len() {
            0 => Ok(()),
            1..=DATA_CAPACITY => self.send(Command::Write { records: &records }),
            _ => {
                self.hint(
                    "size",
                    &format!("a write is refused: one request may change up to {} KiB", DATA_CAPACITY >> 10),
                );
                Err(Code::WrongSize)
            }
        };
        let finish = |change| match change? {
            Change::Records(_) => written,
            Change::Command(command) => self.send(command),
            Change::Done => Ok(()),
        };
        changes.into_iter().map(finish).collect()
    }

    fn send(&self, command: Command<'_>) -> Answer<()> {
        let receipt = self.server.client.send(command).map_err(|_| Code::NotReady)?;
        receipt
            .accepted()
            .map(drop)
            .map_err(|_| if matches!(command, Command::Plc(_)) { Code::WrongState } else { Code::BadData })
    }

    /// WriteControl: start, stop or reset the PLC.
    fn control(&mut self, port: u16, state: u8) -> Answer<()> {
        self.check_may_write()?;
        let has_plc = port == PLC_PORT && self.server.client.interface.header().plc_state().get() != 0;
        let command = match state {
            STATE_RUN if !has_plc => return Ok(()),
            STATE_RUN => PlcCommand::Run,
            STATE_STOP if has_plc => PlcCommand::Stop,
            2 if has_plc => PlcCommand::Restart,
            _ => return Err(Code::Unsupported),
        };
        self.send(Command::Plc(command))
    }

    pub fn subscribe(
        &mut self,
        header: &Header,
        [group, offset, length, mode, _delay, period]: [u32; 6],
    ) -> Answer<u32> {
        let target =
            self.target(header.target.port.get(), group, offset, length).map_err(|code| match group {
                group::BEHIND_POINTER | group::BEHIND_REFERENCE => Code::Unsupported,
                _ => code,
            })?;
        let size = if length == u32::MAX { target.size() } else { length as usize };
        if !(3..=6).contains(&mode) {
            return Err(Code::BadMode);
        } else if size > target.size() {
            return Err(Code::WrongSize);
        } else if self.subscriptions.len() >= SUBSCRIPTION_LIMIT
            || self.subscriptions.values().sum::<usize>() + size > WATCHED_BYTES_LIMIT
        {
            return Err(Code::OutOfHandles);
        }
        let (handle, log) = (self.new_handle(), self.server.options.log);
        let outlet = self
            .outlet
            .get_or_insert_with(|| Outlet::new(self.stream.clone(), self.sending.clone(), log))
            .clone();
        // The period counts in 100 ns. Modes 5 and 6 have a task's number there.
        let period = if mode > 4 {
            0
        } else {
            u128::from(period) * 100 / self.server.client.cycle_time().as_nanos().max(1)
        };
        let (period, on_change) = ((period as u64).max(1), mode.is_multiple_of(2));
        self.server.pump.add(Subscription {
            connection: self.number,
            handle,
            request: *header,
            outlet,
            target,
            on_change,
            period,
            due: 0,
            last: vec![0; size],
        })?;
        self.subscriptions.insert(handle, size);
        Ok(handle)
    }

    pub fn unsubscribe(&mut self, handle: u32) -> Answer<()> {
        self.subscriptions.remove(&handle).ok_or(Code::UnknownNotification)?;
        self.server.pump.remove(self.number, Some(handle));
        self.outlet.iter().for_each(|outlet| outlet.retire(handle));
        Ok(())
    }
}
