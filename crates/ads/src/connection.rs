//! One TCP connection: frames in, frames out.
//!
//! A client takes the server for its AMS router as well as for the device behind it. The router's
//! frames are answered here, and ADS requests go to `services`.

use std::sync::Arc;

use crate::services::{self, ClientSession};
use crate::socket::ClientSocket;
use crate::wire::{AmsHeader, FrameError, FrameKind, SERVER_NET_ID, push_frame, read_frame};

/// The first AMS port that is granted to a client that leaves the choice to the router.
const FIRST_CLIENT_PORT: u16 = 32_768;

/// How many such ports are granted before the numbers repeat.
const CLIENT_PORT_COUNT: u64 = 32_000;

/// What the router answers when it is asked for its runtime type.
const RUNTIME_TYPE: u32 = 0;

/// The server's end of one connection. Dropping it closes the socket and ends the subscriptions.
pub struct Connection {
    socket: Arc<ClientSocket>,
    session: ClientSession,
    /// Tells this connection from all others of the server.
    number: u64,
}

impl Connection {
    /// `session` must have been made for the same socket and number.
    pub fn new(socket: Arc<ClientSocket>, session: ClientSession, number: u64) -> Self {
        Self { socket, session, number }
    }

    /// Serves the client until it goes, or until it sends something that is no frame.
    pub fn run(mut self) {
        if let Err(error) = self.exchange_frames() {
            self.session.log(&format!("a connection is closed: {error}"));
        }
    }

    /// Answers frame after frame. A client that goes away is no error.
    fn exchange_frames(&mut self) -> Result<(), FrameError> {
        let socket = self.socket.clone();
        let mut input = socket.reader();
        let mut body = Vec::new();
        let mut reply = Vec::new();

        while let Some(kind) = read_frame(&mut input, &mut body)? {
            // The Node.js library ads-client waits for the router to close the socket after this frame.
            if kind == FrameKind::ClosePort {
                break;
            }

            // The writer is held from the request to its reply. Otherwise a subscription's first
            // sample could overtake the reply that tells the client its handle.
            let mut writer = socket.writer();
            reply.clear();
            self.answer(kind, &body, &mut reply)?;
            if writer.send(&reply).is_err() {
                break;
            }
        }
        Ok(())
    }

    /// Appends the frame that answers this one to `reply`, if there is one.
    fn answer(&mut self, kind: FrameKind, body: &[u8], reply: &mut Vec<u8>) -> Result<(), FrameError> {
        match kind {
            FrameKind::Ams => {
                let (header, payload) = AmsHeader::split_from(body)?;
                services::serve_request(&mut self.session, &header, payload, reply);
            }
            FrameKind::OpenPort => {
                let port = self.granted_port(body);
                push_frame(kind, &[&SERVER_NET_ID, &port.to_le_bytes()], reply);
            }
            FrameKind::GetNetId => push_frame(kind, &[&SERVER_NET_ID], reply),
            FrameKind::GetRuntimeType => push_frame(kind, &[&RUNTIME_TYPE.to_le_bytes()], reply),
            FrameKind::ClosePort => {}
        }
        Ok(())
    }

    /// The AMS port that the client asks for in `body`, or one of its own if it asks for port 0.
    fn granted_port(&self, body: &[u8]) -> u16 {
        let wanted_port = body.first_chunk().map_or(0, |bytes| u16::from_le_bytes(*bytes));
        match wanted_port {
            0 => FIRST_CLIENT_PORT + (self.number % CLIENT_PORT_COUNT) as u16,
            _ => wanted_port,
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // The notification queue shares the socket, and would keep it open.
        self.socket.shut_down();
    }
}
