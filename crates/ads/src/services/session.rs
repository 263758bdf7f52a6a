//! What the server remembers of one client between its requests.
//!
//! It belongs to the TCP connection and not to the client's AMS address, because processes on one
//! machine use the same addresses. All of it is freed when the connection ends.

use std::sync::Arc;

use super::handles::HandleTable;
use super::hints::{ClientHints, RefusalHint};
use crate::instance_access::InstanceAccess;
use crate::notifications::{SamplerHandle, Subscriber};
use crate::socket::ClientSocket;
use crate::wire::{AdsError, AdsResult};

/// The parts that services work on. Each keeps its own state private.
pub struct ClientSession {
    /// The instance that is served.
    pub(super) instance: Arc<InstanceAccess>,
    /// The handles that this client has been given.
    pub(super) handles: HandleTable,
    /// Explains this client's refused requests in the log.
    pub(super) hints: ClientHints,
    /// The client's link to the sampler.
    pub(super) subscriber: Subscriber,
}

impl ClientSession {
    /// The session of a client that has just connected.
    pub fn new(
        instance: Arc<InstanceAccess>,
        sampler: SamplerHandle,
        socket: Arc<ClientSocket>,
        connection: u64,
    ) -> Self {
        let log = instance.options().log;
        Self {
            instance,
            handles: HandleTable::default(),
            hints: ClientHints::new(log),
            subscriber: Subscriber::new(sampler, socket, connection, log),
        }
    }

    /// Writes a line to the server's log.
    pub fn log(&self, text: &str) {
        self.instance.log(text);
    }

    /// Fails if the server is read-only. Every service that changes the instance must call it.
    pub(super) fn check_may_write(&mut self) -> AdsResult<()> {
        if self.instance.options().read_only {
            self.hints.give(RefusalHint::ReadOnly);
            return Err(AdsError::NotAllowed);
        }
        Ok(())
    }
}
