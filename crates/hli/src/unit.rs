//! What the control units have in common, whatever their value type.
//!
//! A control unit is the vendor's way to let the PLC take a function over from the HMI. There are
//! two families. A [`LevelUnit`] holds a value that counts as long as it stands, such as a feedhold
//! or an override. A [`MessageUnit`] hands single commands over under a semaphore, such as a change
//! of mode. The engine serves each family through its trait, and a client uses the methods
//! `command`, `release` and `send` that the macros here give to the units' live views.

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::segment::view::{At, Scalar};
use crate::types::*;

/// A control unit that holds a value, which the CNC reads in every cycle.
pub trait LevelUnit: Sized {
    /// The type of that value.
    type Value: Scalar;

    /// The unit's members. Their order in the struct differs from one value type to another.
    fn members(unit: At<'_, Self>) -> LevelMembers<'_, Self::Value>;
}

/// The live members of a [`LevelUnit`].
pub struct LevelMembers<'a, T> {
    /// `request_r`: what the HMI asks for.
    pub request: At<'a, T>,
    /// `enable_w`: whether the PLC has taken the unit over.
    pub enable: At<'a, BOOL>,
    /// `command_w`: what the PLC commands.
    pub command: At<'a, T>,
    /// `state_r`: the value in force.
    pub state: At<'a, T>,
}

/// Makes each `unit: value type` a [`LevelUnit`], and gives its view the PLC's methods.
macro_rules! level_units {
    ($($unit:ty: $value:ty;)*) => {$(
        impl LevelUnit for $unit {
            type Value = $value;

            #[inline(always)]
            fn members(unit: At<'_, Self>) -> LevelMembers<'_, $value> {
                LevelMembers {
                    request: unit.request_r(),
                    enable: unit.enable_w(),
                    command: unit.command_w(),
                    state: unit.state_r(),
                }
            }
        }

        impl At<'_, $unit> {
            /// Takes the unit over as a PLC does: writes `command_w`, then sets `enable_w`.
            /// The CNC obeys while the head's `plc_present_w` is TRUE.
            pub fn command(self, value: <$value as Scalar>::Value) {
                self.command_w().set(value);
                self.enable_w().set(true);
            }

            /// Hands the unit back to the HMI by clearing `enable_w`.
            pub fn release(self) {
                self.enable_w().set(false);
            }
        }
    )*};
}

level_units! {
    MC_CONTROL_BOOL_UNIT: BOOL;
    MC_CONTROL_UNS16_UNIT: UINT;
    MC_CONTROL_SGN16_UNIT: INT;
    MC_CONTROL_UNS32_UNIT: UDINT;
    MC_CONTROL_SGN32_UNIT: DINT;
}

/// A control unit that carries single commands under a semaphore.
pub trait MessageUnit: Sized {
    /// The type of one command.
    type Payload: FromBytes + IntoBytes + Immutable;

    /// The members through which the PLC commands the CNC.
    fn members(unit: At<'_, Self>) -> MessageMembers<'_, Self::Payload>;
}

/// The live members of a [`MessageUnit`].
pub struct MessageMembers<'a, T> {
    /// `enable_w`: whether the PLC has taken the unit over.
    pub enable: At<'a, BOOL>,
    /// `command_semaphor_rw`: the PLC sets it when the command is complete, and the CNC clears it
    /// when it has taken the command.
    pub semaphore: At<'a, BOOL>,
    /// `command_w`: the command. The PLC may fill it only while the semaphore is clear.
    pub command: At<'a, T>,
}

/// Makes each `unit: payload type` a [`MessageUnit`], and gives its view the PLC's method.
macro_rules! message_units {
    ($($unit:ty: $payload:ty;)*) => {$(
        impl MessageUnit for $unit {
            type Payload = $payload;

            #[inline(always)]
            fn members(unit: At<'_, Self>) -> MessageMembers<'_, $payload> {
                MessageMembers {
                    enable: unit.enable_w(),
                    semaphore: unit.command_semaphor_rw(),
                    command: unit.command_w(),
                }
            }
        }

        impl At<'_, $unit> {
            /// Sends a command as a PLC does: sets `enable_w`, fills `command_w` and raises the
            /// semaphore. Returns `false`, and sends nothing, while the last one is not yet taken.
            #[must_use]
            pub fn send(self, command: &$payload) -> bool {
                if self.command_semaphor_rw().get() {
                    return false;
                }

                self.enable_w().set(true);
                self.command_w().write(command);
                self.command_semaphor_rw().set(true);
                true
            }
        }
    )*};
}

message_units! {
    MC_CONTROL_MCM_MODE_STATE_UNIT: HLI_PROC_TRANS_TO_MODE_STATE;
    MC_CONTROL_HB_ACTIVATION_UNIT: HLI_HB_ACTIVATION;
    MC_CONTROL_HB_TIP_PARAM_UNIT: HLI_HB_TIP_PARAMETER;
    MC_CONTROL_HB_JOG_PARAM_UNIT: HLI_HB_JOG_PARAMETER;
    MC_CONTROL_HB_HR_PARAM_UNIT: HLI_HB_HR_PARAMETER;
    MC_CONTROL_HB_KEY_UNIT: HLI_HB_KEY;
    MC_CONTROL_HB_RAPID_KEY_UNIT: HLI_HB_RAPID_KEY;
}
