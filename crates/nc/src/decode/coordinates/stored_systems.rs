//! The coordinate systems that `#CS` and `#ACS` have defined. They outlast the program.

use std::collections::BTreeMap;

use glam::DAffine3;

use super::chain::SystemKind;
use crate::message::{MessageValue, NcResult, refuse};

/// The most coordinate systems that are stored under an ID.
const STORE_LIMIT: usize = 1000;

/// Defined coordinate systems, whether they are active or not.
#[derive(Debug, Default)]
pub struct StoredSystems {
    by_id: BTreeMap<(SystemKind, u32), DAffine3>,
    last_defined: BTreeMap<SystemKind, DAffine3>,
}

impl StoredSystems {
    /// Stores a system. Without an `id`, it is only known until the next of its kind is defined.
    pub fn define(&mut self, kind: SystemKind, id: Option<u32>, transform: DAffine3) -> NcResult {
        if let Some(id) = id {
            if self.by_id.len() >= STORE_LIMIT && !self.by_id.contains_key(&(kind, id)) {
                refuse!(OWN_LIMIT, "more than the limit of {STORE_LIMIT} coordinate systems are stored");
            }
            self.by_id.insert((kind, id), transform);
        }

        self.last_defined.insert(kind, transform);
        Ok(())
    }

    /// The system with this `id`, or without one the last of its kind that was defined.
    pub fn get(&self, kind: SystemKind, id: Option<u32>) -> NcResult<DAffine3> {
        let stored = match id {
            Some(id) => self.by_id.get(&(kind, id)),
            None => self.last_defined.get(&kind),
        };

        match stored {
            Some(&transform) => Ok(transform),
            None => refuse!(
                CS_UNDEFINED,
                [MessageValue::Count(id.unwrap_or(0))],
                "this {} is not defined",
                kind.command()
            ),
        }
    }
}
