//! A connection's end of the notifications: it hands subscriptions to the sampler, and ends them.

use std::sync::Arc;

use super::queue::NotificationQueue;
use super::sampler::SamplerHandle;
use super::subscription::{Subscription, SubscriptionTerms};
use crate::socket::ClientSocket;
use crate::wire::AdsResult;

/// The subscriptions of one connection. Dropping it ends them all.
pub struct Subscriber {
    sampler: SamplerHandle,
    socket: Arc<ClientSocket>,
    /// The number of the connection, by which the sampler tells its subscriptions from others.
    connection: u64,
    /// It has a thread, so it is made only at the first subscription.
    queue: Option<NotificationQueue>,
    log: fn(&str),
}

impl Subscriber {
    /// A connection without subscriptions.
    pub fn new(sampler: SamplerHandle, socket: Arc<ClientSocket>, connection: u64, log: fn(&str)) -> Self {
        Self { sampler, socket, connection, queue: None, log }
    }

    /// Starts a subscription, and returns once no change of its value can be missed any more.
    pub fn subscribe(&mut self, terms: SubscriptionTerms) -> AdsResult<()> {
        let queue = self.queue.get_or_insert_with(|| NotificationQueue::start(self.socket.clone(), self.log));
        self.sampler.add(Subscription::new(self.connection, terms, queue.clone()))
    }

    /// Ends a subscription. The sampler learns of that only later, so the queue drops what still comes.
    pub fn unsubscribe(&self, handle: u32) {
        self.sampler.remove(self.connection, handle);
        if let Some(queue) = &self.queue {
            queue.close_handle(handle);
        }
    }
}

impl Drop for Subscriber {
    fn drop(&mut self) {
        if self.queue.is_some() {
            self.sampler.remove_all(self.connection);
        }
    }
}
