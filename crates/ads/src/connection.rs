//! One TCP connection: frames in, frames out.

use std::collections::HashMap;
use std::io::{BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use zerocopy::FromBytes;

use super::Server;
use super::notifications::Outlet;
use super::target::Target;
use super::wire::{FRAME_LIMIT, Header, NET_ID, push_frame};

pub struct Connection {
    pub server: Arc<Server>,
    pub stream: Arc<TcpStream>,
    /// Held while a frame is written, and from a request to its reply.
    pub sending: Arc<Mutex<()>>,
    pub number: u64,
    pub handles: HashMap<u32, Target>,
    /// The bytes that each subscription watches, by its handle.
    pub subscriptions: HashMap<u32, usize>,
    pub last_handle: u32,
    /// Made at the first subscription.
    pub outlet: Option<Outlet>,
    /// The last path for which this client was given no real address.
    pub hidden_path: String,
    hints: Vec<&'static str>,
}

impl Connection {
    pub fn new(server: Arc<Server>, stream: TcpStream, number: u64) -> Self {
        server.connections.fetch_add(1, Ordering::Relaxed);
        _ = stream.set_nodelay(true);
        let (handles, subscriptions) = Default::default();
        Self {
            server,
            stream: Arc::new(stream),
            sending: Arc::default(),
            number,
            handles,
            subscriptions,
            last_handle: 0,
            outlet: None,
            hidden_path: String::new(),
            hints: Vec::new(),
        }
    }

    pub fn run(mut self) {
        if let Err(cause) = self.exchange() {
            self.hint("frame", &format!("a connection is closed: {cause}"));
        }
    }

    /// Logs `text`, once a connection for each `topic`.
    pub fn hint(&mut self, topic: &'static str, text: &str) {
        if !self.hints.contains(&topic) {
            self.hints.push(topic);
            (self.server.options.log)(text);
        }
    }

    /// Ends well when the client goes, and with the cause if it sends nonsense.
    fn exchange(&mut self) -> Result<(), String> {
        let (stream, sending) = (self.stream.clone(), self.sending.clone());
        let (mut input, mut body, mut reply, mut start) =
            (BufReader::new(&*stream), Vec::new(), Vec::new(), [0; 6]);
        while input.read_exact(&mut start).is_ok() {
            let (kind, length) = (
                u16::from_le_bytes([start[0], start[1]]),
                u32::from_le_bytes([start[2], start[3], start[4], start[5]]) as usize,
            );
            if length > FRAME_LIMIT {
                return Err(format!(
                    "a frame of {length} bytes passes the limit of {} MiB",
                    FRAME_LIMIT >> 20
                ));
            } else if ![0x0000, 0x0001, 0x1000, 0x1002, 0x1003].contains(&kind) {
                return Err(format!("{kind:#06x} is no kind of AMS frame"));
            }
            body.resize(length, 0);
            if input.read_exact(&mut body).is_err() || kind == 0x0001 {
                break;
            }
            let _turn = sending.lock();
            reply.clear();
            match kind {
                0x1000 => {
                    let port = body
                        .first_chunk()
                        .map(|bytes| u16::from_le_bytes(*bytes))
                        .filter(|&wanted| wanted != 0);
                    push_frame(
                        kind,
                        &[&NET_ID, &port.unwrap_or(32_768 + (self.number % 32_000) as u16).to_le_bytes()],
                        &mut reply,
                    );
                }
                0x1002 => push_frame(kind, &[&NET_ID], &mut reply),
                0x1003 => push_frame(kind, &[&[0; 4]], &mut reply),
                _ => match Header::read_from_prefix(&body) {
                    Ok((header, payload)) if header.length.get() as usize == payload.len() => {
                        self.serve(&header, payload, &mut reply)
                    }
                    _ => return Err("the length in an AMS header is not that of its frame".to_owned()),
                },
            }
            if (&*stream).write_all(&reply).is_err() {
                break;
            }
        }
        Ok(())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        _ = self.stream.shutdown(Shutdown::Both);
        if self.outlet.is_some() {
            self.server.pump.remove(self.number, None);
        }
        self.server.connections.fetch_sub(1, Ordering::Relaxed);
    }
}
