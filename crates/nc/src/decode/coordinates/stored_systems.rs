//! The coordinate systems that `#CS` and `#ACS` have defined (programming manual, 17.10.1.1).
//!
//! One with a programmed ID outlasts the program. One without gets the next free ID, and is dropped
//! when it is switched off.

use std::collections::BTreeMap;

use glam::DAffine3;

use super::chain::SystemKind;
use crate::decode::output::Output;
use crate::message::{MessageValue, NcResult, refuse};

/// The definitions of each kind that the controller stores (system parameters, 6.17).
const DEFINITION_LIMIT: usize = 5;

/// The most definitions that hlisim stores where it only gives a caveat.
const STORE_LIMIT: usize = 1000;

const FIRST_ID: u32 = 1;

/// Where the ID of a stored system comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum IdSource {
    ThisProgram,
    EarlierProgram,
    /// The definition left it out.
    Automatic,
}

#[derive(Debug)]
struct StoredSystem {
    transform: DAffine3,
    id_source: IdSource,
}

/// Defined coordinate systems, whether they are active or not.
#[derive(Debug, Default)]
pub struct StoredSystems {
    by_id: BTreeMap<(SystemKind, u32), StoredSystem>,
    last_defined_ids: BTreeMap<SystemKind, u32>,
}

impl StoredSystems {
    /// Drops the systems that were defined without an ID.
    pub fn start_program(&mut self) {
        self.by_id.retain(|_, system| system.id_source != IdSource::Automatic);

        for system in self.by_id.values_mut() {
            system.id_source = IdSource::EarlierProgram;
        }
    }

    /// Stores a system, and returns its ID. Without a `programmed_id` that is the lowest free one.
    pub fn define(
        &mut self,
        kind: SystemKind,
        programmed_id: Option<u32>,
        transform: DAffine3,
        output: &mut Output<'_>,
    ) -> NcResult<u32> {
        let (id, id_source) = match programmed_id {
            Some(id) => {
                self.check_programmed_id(kind, id)?;
                (id, IdSource::ThisProgram)
            }
            None => (self.lowest_free_id(kind), IdSource::Automatic),
        };
        if self.by_id.len() >= STORE_LIMIT && !self.by_id.contains_key(&(kind, id)) {
            refuse!(OWN_LIMIT, "more than the limit of {STORE_LIMIT} coordinate systems are stored");
        }

        self.by_id.insert((kind, id), StoredSystem { transform, id_source });
        self.last_defined_ids.insert(kind, id);

        // No manual says whether those of earlier programs and those without an ID take up room.
        if self.of_kind(kind).count() > DEFINITION_LIMIT {
            let explanation = format!(
                "has more than {DEFINITION_LIMIT} definitions, which the controller may refuse (21234)"
            );
            output.caveat(kind.command(), &explanation);
        }
        Ok(id)
    }

    /// The system with this `id`, or without one the last of its kind that was defined, and its ID.
    pub fn get(&self, kind: SystemKind, id: Option<u32>) -> NcResult<(u32, DAffine3)> {
        let id = id.or_else(|| self.last_defined_ids.get(&kind).copied()).unwrap_or(0);

        match self.by_id.get(&(kind, id)) {
            Some(system) => Ok((id, system.transform)),
            None => {
                refuse!(CS_UNDEFINED, [MessageValue::Count(id)], "this {} is not defined", kind.command())
            }
        }
    }

    /// Notes that a system has been switched off, which ends one that was defined without an ID.
    pub fn deselect(&mut self, kind: SystemKind, id: u32) {
        if self.by_id.get(&(kind, id)).is_some_and(|system| system.id_source == IdSource::Automatic) {
            self.by_id.remove(&(kind, id));
        }
    }

    fn check_programmed_id(&self, kind: SystemKind, id: u32) -> NcResult {
        let command = kind.command();
        let first = MessageValue::Count(FIRST_ID);
        let limit = MessageValue::count(DEFINITION_LIMIT);

        if id < FIRST_ID {
            refuse!(
                CS_ID_RANGE,
                [MessageValue::Count(id), first, limit],
                "the IDs of {command} count from 1"
            );
        }

        let others = self
            .of_kind(kind)
            .filter(|&(other_id, source)| other_id != id && source == IdSource::ThisProgram);
        let count = others.count() + 1;
        if count > DEFINITION_LIMIT {
            refuse!(
                CS_TOO_MANY_DEFINED,
                [MessageValue::count(count), first, limit],
                "the program has defined {DEFINITION_LIMIT} systems with {command} already; use one of their IDs again"
            );
        }
        Ok(())
    }

    fn lowest_free_id(&self, kind: SystemKind) -> u32 {
        let mut id = FIRST_ID;
        while self.by_id.contains_key(&(kind, id)) {
            id += 1;
        }
        id
    }

    /// The IDs of one kind, each with its source.
    fn of_kind(&self, kind: SystemKind) -> impl Iterator<Item = (u32, IdSource)> {
        self.by_id.range((kind, 0)..=(kind, u32::MAX)).map(|(&(_, id), system)| (id, system.id_source))
    }
}
