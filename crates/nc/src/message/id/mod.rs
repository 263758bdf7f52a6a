//! The definition of every message that hlisim raises, under its name.
//!
//! Each file holds one topic, in the order of the IDs. To add an ID, add an entry there and run
//! `make generate`, which brings `docs/messages.md` up to date. A new file also goes into `TOPICS`.

mod arcs;
mod area_definition;
mod area_monitoring;
mod axes;
mod blocks;
mod commands;
mod compensation;
mod contouring;
mod control_flow;
mod dynamics;
mod frames;
mod g_functions;
mod grammar;
mod manual_mode;
mod measuring;
mod own;
mod plc;
mod programs;
mod repeated_keywords;
mod technology;
mod tools;
mod variables;
mod words_after;

use super::definition::MessageDefinition;

pub use arcs::*;
pub use area_definition::*;
pub use area_monitoring::*;
pub use axes::*;
pub use blocks::*;
pub use commands::*;
pub use compensation::*;
pub use contouring::*;
pub use control_flow::*;
pub use dynamics::*;
pub use frames::*;
pub use g_functions::*;
pub use grammar::*;
pub use manual_mode::*;
pub use measuring::*;
pub use own::*;
pub use plc::*;
pub use programs::*;
pub use repeated_keywords::*;
pub use technology::*;
pub use tools::*;
pub use variables::*;
pub use words_after::*;

/// The definitions of each file.
const TOPICS: &[&[&MessageDefinition]] = &[
    arcs::ALL,
    area_definition::ALL,
    area_monitoring::ALL,
    axes::ALL,
    blocks::ALL,
    commands::ALL,
    compensation::ALL,
    contouring::ALL,
    control_flow::ALL,
    dynamics::ALL,
    frames::ALL,
    g_functions::ALL,
    grammar::ALL,
    manual_mode::ALL,
    measuring::ALL,
    own::ALL,
    plc::ALL,
    programs::ALL,
    repeated_keywords::ALL,
    technology::ALL,
    tools::ALL,
    variables::ALL,
    words_after::ALL,
];

/// Every definition that has an ID, in rising order of the IDs.
pub fn catalogue() -> Vec<&'static MessageDefinition> {
    let mut definitions = TOPICS.concat();
    definitions.retain(|definition| definition.id != NOTICE.id);
    definitions.sort_by_key(|definition| definition.id);
    definitions
}

/// Whether a message with this ID only repeats the one before it, in program coordinates.
pub fn is_follow_up(id: u32) -> bool {
    id == PATH_PROTECTED_PCS.id || id == PATH_OUTSIDE_PCS.id
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_id_stands_twice() {
        let ids: Vec<u32> = catalogue().iter().map(|definition| definition.id).collect();

        assert!(ids.windows(2).all(|pair| pair[0] < pair[1]), "{ids:?}");
    }
}
