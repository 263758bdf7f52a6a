//! The TCP socket of one client. Two threads write to it: the connection's own sends replies, and
//! the notification queue's sends samples.

use std::io::{self, BufReader, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A socket that one thread reads, and that several may write to in turn.
pub struct ClientSocket {
    stream: TcpStream,
    write_lock: Mutex<()>,
}

/// The sole right to write to a socket, until it is dropped.
pub struct SocketWriter<'a> {
    stream: &'a TcpStream,
    _lock: MutexGuard<'a, ()>,
}

impl ClientSocket {
    /// Takes over a connection that has just been accepted.
    pub fn new(stream: TcpStream) -> Self {
        // Nagle's algorithm would hold a small frame back until the one before is acknowledged.
        _ = stream.set_nodelay(true);

        Self { stream, write_lock: Mutex::new(()) }
    }

    /// The incoming bytes. There may be only one reader, since it buffers.
    pub fn reader(&self) -> BufReader<&TcpStream> {
        BufReader::new(&self.stream)
    }

    /// Waits until no other thread writes.
    pub fn writer(&self) -> SocketWriter<'_> {
        let lock = self.write_lock.lock().unwrap_or_else(PoisonError::into_inner);
        SocketWriter { stream: &self.stream, _lock: lock }
    }

    /// Ends the connection. A thread that is blocked on the socket returns from that call.
    pub fn shut_down(&self) {
        _ = self.stream.shutdown(Shutdown::Both);
    }
}

impl SocketWriter<'_> {
    /// Sends whole frames. It blocks while the client does not read.
    pub fn send(&mut self, frames: &[u8]) -> io::Result<()> {
        self.stream.write_all(frames)
    }
}
