//! The handles of one client: for variables, and for subscriptions. The limits here bound the memory
//! that a client can make the server hold.

use std::collections::HashMap;

use crate::data_source::DataSource;
use crate::wire::{AdsError, AdsResult};

/// The most variable handles of one connection.
const VARIABLE_HANDLE_LIMIT: usize = 65_536;

/// The most subscriptions of one connection.
const SUBSCRIPTION_LIMIT: usize = 4096;

/// The most bytes that the subscriptions of one connection watch in all: 4 MiB.
const WATCHED_BYTES_LIMIT: usize = 4 << 20;

/// Both kinds of handle. They draw on one series of numbers, so neither can be taken for the other.
#[derive(Default)]
pub(super) struct HandleTable {
    variables: HashMap<u32, DataSource>,
    /// The number of bytes that each subscription watches.
    subscriptions: HashMap<u32, usize>,
    last_handle: u32,
}

impl HandleTable {
    /// A handle that is not in use. It is never 0, which AdsLib takes for a failure.
    pub fn next_free(&mut self) -> u32 {
        loop {
            self.last_handle = self.last_handle.checked_add(1).unwrap_or(1);

            let handle = self.last_handle;
            if !self.variables.contains_key(&handle) && !self.subscriptions.contains_key(&handle) {
                return handle;
            }
        }
    }

    /// Lets a free handle stand for a variable.
    pub fn add_variable(&mut self, handle: u32, source: DataSource) -> AdsResult<()> {
        if self.variables.len() >= VARIABLE_HANDLE_LIMIT {
            return Err(AdsError::OutOfHandles);
        }

        self.variables.insert(handle, source);
        Ok(())
    }

    /// What a variable handle stands for.
    pub fn variable(&self, handle: u32) -> AdsResult<DataSource> {
        self.variables.get(&handle).cloned().ok_or(AdsError::UnknownSymbol)
    }

    /// Frees a variable handle. Subscriptions that were made through it go on.
    pub fn remove_variable(&mut self, handle: u32) -> AdsResult<()> {
        self.variables.remove(&handle).ok_or(AdsError::UnknownSymbol)?;
        Ok(())
    }

    /// Fails if the client may not have another subscription to a value of `size` bytes.
    pub fn check_room_for_subscription(&self, size: usize) -> AdsResult<()> {
        let watched_bytes: usize = self.subscriptions.values().sum();
        if self.subscriptions.len() >= SUBSCRIPTION_LIMIT || watched_bytes + size > WATCHED_BYTES_LIMIT {
            return Err(AdsError::OutOfHandles);
        }
        Ok(())
    }

    /// Lets a free handle stand for a subscription to a value of `size` bytes.
    pub fn add_subscription(&mut self, handle: u32, size: usize) {
        self.subscriptions.insert(handle, size);
    }

    /// Frees a notification handle.
    pub fn remove_subscription(&mut self, handle: u32) -> AdsResult<()> {
        self.subscriptions.remove(&handle).ok_or(AdsError::UnknownNotification)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn handles_wrap_round_past_zero_and_past_those_in_use() {
        let mut table = HandleTable { last_handle: u32::MAX - 1, ..HandleTable::default() };
        table.add_variable(1, DataSource::PlcState).unwrap();
        table.add_subscription(2, 4);

        assert_eq!(table.next_free(), u32::MAX);
        assert_eq!(table.next_free(), 3);
    }

    #[test]
    fn subscriptions_share_a_limit_on_their_bytes() {
        let mut table = HandleTable::default();
        table.add_subscription(1, WATCHED_BYTES_LIMIT - 4);

        assert_eq!(table.check_room_for_subscription(4), Ok(()));
        assert_eq!(table.check_room_for_subscription(5), Err(AdsError::OutOfHandles));
    }
}
