//! Messages about the PLC's emergency stop, mode commands, signs of life and reading of messages.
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

    STATE_UNKNOWN {
        id: 270022, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual, Wrong],
        title: "Unknown state",
        cause: "to_state is no state at all. The command is dropped. The values are the current mode and \
            to_state.",
        remedy: "Use a state from 1 to 5, or 15.",
    }

    MODE_UNKNOWN {
        id: 270023, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Wrong, Actual],
        title: "Unknown mode",
        cause: "to_mode is no operating mode. The command is dropped. The values are to_mode and the \
            current mode.",
        remedy: "Use a mode from 1 to 5.",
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
        values: [Actual, Expected],
        title: "from_mode is not the current mode",
        cause: "A mode command named a start mode that does not apply. It is dropped with a warning.",
        remedy: "Leave from_mode at 0.",
    }

    FROM_STATE_DIFFERS {
        id: 270060, reaction: DropCommand, remedy_class: 1, body: Empty,
        values: [Actual, Expected],
        title: "from_state is not the current state",
        cause: "A mode command named a start state that does not apply. It is dropped with a warning.",
        remedy: "Leave from_state at 0.",
    }

    TARGET_STATE_FORBIDDEN {
        id: 270061, reaction: DropCommand, remedy_class: 1, body: Empty,
        values: [Wrong, Actual],
        title: "to_state cannot be commanded",
        cause: "The state is no target for that mode. The command is dropped with a warning. The values \
            are to_state and the current mode.",
        remedy: "Use a state from 1 to 5, or 15. Standby has neither 4 nor 5.",
    }

    MESSAGE_LOST {
        id: 270070, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "Messages were lost",
        cause: "The PLC has taken messages from mc_error too slowly, and its queue was full. The value is \
            the ID of the first that was lost. Only the PLC gets this message.",
        remedy: "Take each message in the cycle in which it comes.",
    }

    CHANNEL_RESET {
        id: 270076, reaction: Warning, remedy_class: 1, body: Empty,
        title: "The channel was reset",
        cause: "A mode command has reset the channel, so earlier messages no longer apply.",
        remedy: "Nothing is wrong. `no_error_message_at_reset` (P-STUP-00166) switches this message off.",
    }
}
