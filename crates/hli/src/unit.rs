//! What the control units have in common, whatever their value type.

use super::types::*;
use super::{At, Scalar};

/// A control unit that carries a level: `request_r`, `enable_w`, `command_w` and `state_r`.
#[doc(hidden)]
pub trait LevelUnit: Sized {
    type Value: Scalar;

    fn members(unit: At<'_, Self>) -> LevelMembers<'_, Self::Value>;
}

#[doc(hidden)]
pub struct LevelMembers<'a, T> {
    pub request: At<'a, T>,
    pub enable: At<'a, BOOL>,
    pub command: At<'a, T>,
    pub state: At<'a, T>,
}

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

/// A control unit that carries messages under a semaphore.
#[doc(hidden)]
pub trait MessageUnit: Sized {
    type Payload: zerocopy::FromBytes + zerocopy::IntoBytes + zerocopy::Immutable;

    fn members(unit: At<'_, Self>) -> MessageMembers<'_, Self::Payload>;
}

#[doc(hidden)]
pub struct MessageMembers<'a, T> {
    pub enable: At<'a, BOOL>,
    pub semaphore: At<'a, BOOL>,
    pub command: At<'a, T>,
}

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
