//! Messages about the PLC's emergency stop, mode commands and signs of life.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    EMERGENCY_STOP {
        id: 50116, reaction: StopAllAbruptly, remedy_class: 6, body: Empty,
        values: [Actual],
        title: "Emergency stop",
        cause: "The control unit emergency_stop is in force.",
        remedy: "Clear the unit, then reset.",
    }

    MODE_UNKNOWN {
        id: 270022, reaction: Warning, remedy_class: 1, body: Empty,
        title: "Unknown mode or state",
        cause: "to_mode or to_state is no valid target. The command is dropped.",
        remedy: "Use a mode from 1 to 5, and a state from 1 to 5 or 15.",
    }

    WATCHDOG {
        id: 270053, reaction: DropCommand, remedy_class: 6, body: Empty,
        values: [Wrong, Actual, Actual, Actual],
        title: "No sign of life from the PLC",
        cause: "mc_watchdog.alive_rw was not set within cycle_time_w. The values are the cycle of the last \
            sign, this cycle, the cycle time and the watchdog time.",
        remedy: "Set alive_rw in every PLC cycle, and allow more than the PLC's cycle time.",
        special_reaction: "The axes brake, and the channel stays in error until a reset.",
    }

    FROM_MODE_DIFFERS {
        id: 270059, reaction: DropCommand, remedy_class: 1, body: Empty,
        title: "from_mode is not the current mode",
        cause: "A mode command named a start mode that does not apply. It is dropped with a warning.",
        remedy: "Leave from_mode at 0.",
    }

    FROM_STATE_DIFFERS {
        id: 270060, reaction: DropCommand, remedy_class: 1, body: Empty,
        title: "from_state is not the current state",
        cause: "A mode command named a start state that does not apply. It is dropped with a warning.",
        remedy: "Leave from_state at 0.",
    }
}
