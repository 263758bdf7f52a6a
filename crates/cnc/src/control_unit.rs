//! The logic of the HLI's control units, written once for channels and axes.
//!
//! A control unit lets the PLC stand between the HMI and the CNC. The HMI's wish appears in
//! `request_r`. While the PLC is present and has set `enable_w`, the CNC obeys `command_w` in its
//! place. `state_r` shows the value in force.
//!
//! Other units carry one command at a time under a semaphore. [`take_command`] reads those.

use hlisim_hli::segment::command::Reply;
use hlisim_hli::unit::{LevelUnit, MessageUnit};
use hlisim_hli::{At, Scalar};
use hlisim_nc::config::Assumptions;

/// When a unit's `state_r` shows a new value in force.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StateTiming {
    SameCycle,
    /// The assumption `unit-state-delay`.
    NextCycle,
}

impl StateTiming {
    /// The one that `assumptions` choose.
    pub fn under(assumptions: &Assumptions) -> Self {
        if assumptions.unit_state_delay { Self::NextCycle } else { Self::SameCycle }
    }
}

/// The engine's own copy of a unit that carries a value. Any process can overwrite the segment,
/// so the engine reads nothing from there but the PLC's members.
#[derive(Clone, Copy, Debug)]
pub struct ControlUnit<T> {
    /// The HMI's last request.
    request: T,
    /// The upper limit of the value in force. A larger request or command is cut down to it.
    max: T,
    /// The value in force.
    value: T,
    /// The value that was in force in the cycle before.
    previous: T,
    /// Whether the value in force is the PLC's.
    is_redirected: bool,
    /// What `state_r` shows in place of the value, on the few units that report a status there.
    status: Option<T>,
}

impl<T: UnitValue> ControlUnit<T> {
    /// A unit whose request and value are `start`.
    pub fn new(start: T) -> Self {
        Self {
            request: start,
            max: T::MAX,
            value: start,
            previous: start,
            is_redirected: false,
            status: None,
        }
    }

    /// The value in force.
    #[inline(always)]
    pub fn value(&self) -> T {
        self.value
    }

    /// Whether the value in force is the PLC's, and not the HMI's.
    pub fn is_redirected(&self) -> bool {
        self.is_redirected
    }

    /// Makes larger values count as `max`.
    pub fn limit_to(&mut self, max: T) {
        self.max = max;
    }

    /// Sets the HMI's request. It takes effect with the next [`update`](Self::update).
    pub fn request(&mut self, value: T) {
        self.request = value;
    }

    /// Sets the HMI's request to a number from a client's command, if the unit's type can hold it.
    pub fn request_number(&mut self, number: f64) -> Reply {
        let Some(value) = T::from_number(number) else {
            return Reply::Malformed;
        };
        self.request(value);
        Reply::Done
    }

    /// Makes `state_r` show `status` in place of the value in force.
    #[inline]
    pub fn show_status(&mut self, status: T) {
        self.status = Some(status);
    }

    /// One cycle: takes the PLC's command or the HMI's request, and writes the CNC's members.
    #[inline(always)]
    pub fn update<U>(&mut self, unit: At<'_, U>, plc_present: bool, timing: StateTiming)
    where
        U: LevelUnit<Value: Scalar<Value = T>>,
    {
        let members = U::members(unit);
        self.is_redirected = plc_present && members.enable.get();
        let wanted = if self.is_redirected { members.command.get() } else { self.request };

        self.previous = self.value;
        self.value = wanted.min(self.max);

        let shown_value = match timing {
            StateTiming::SameCycle => self.value,
            StateTiming::NextCycle => self.previous,
        };
        members.request.set(self.request);
        members.state.set(self.status.unwrap_or(shown_value));
    }
}

impl ControlUnit<bool> {
    /// Whether this cycle has brought a rising edge.
    pub fn rose(&self) -> bool {
        self.value && !self.previous
    }

    /// Whether this cycle has brought a falling edge.
    pub fn fell(&self) -> bool {
        !self.value && self.previous
    }
}

/// Takes the command that waits under an enabled unit's semaphore, and clears the semaphore.
/// The caller has checked that the PLC is present.
#[inline(always)]
pub fn take_command<U: MessageUnit>(unit: At<'_, U>) -> Option<U::Payload> {
    let members = U::members(unit);
    if !members.semaphore.get() || !members.enable.get() {
        return None;
    }

    let command = members.command.read();
    members.semaphore.set(false);
    Some(command)
}

/// A type that a control unit can carry.
pub trait UnitValue: Copy + Ord {
    /// The largest value of the type.
    const MAX: Self;

    /// The value that a number in a client's command stands for. `None` if the type cannot hold it.
    fn from_number(number: f64) -> Option<Self>;
}

impl UnitValue for bool {
    const MAX: Self = true;

    fn from_number(number: f64) -> Option<Self> {
        Some(number != 0.0)
    }
}

/// Implements [`UnitValue`] for integer types, which take only whole numbers within their range.
macro_rules! integer_unit_values {
    ($($integer:ty),*) => {$(
        impl UnitValue for $integer {
            const MAX: Self = <$integer>::MAX;

            fn from_number(number: f64) -> Option<Self> {
                let whole = number as Self;
                (f64::from(whole) == number).then_some(whole)
            }
        }
    )*};
}

integer_unit_values!(u16, u32, i32);

/// Declares a struct with one [`ControlUnit`] for each line of the form
/// `field: type = start value => path.in.the.interface;`.
///
/// That line is all that a unit needs in order to be updated in each cycle, to take the HMI's
/// requests, and to count as a live member.
macro_rules! control_units {
    (
        $(#[$struct_doc:meta])*
        pub struct $name:ident in $root:ty {
            $($(#[$doc:meta])* $field:ident: $value:ty = $start:expr => $($member:ident).+;)*
        }
    ) => {
        $(#[$struct_doc])*
        #[derive(Clone, Debug)]
        pub struct $name {
            $($(#[$doc])* pub $field: $crate::control_unit::ControlUnit<$value>,)*
            /// When the units' `state_r` follow.
            pub timing: $crate::control_unit::StateTiming,
        }

        impl $name {
            /// For each unit, the members that lead to it from the root of its interface.
            pub const PATHS: &[&[&str]] = &[$(&[$(stringify!($member)),+]),*];

            /// All units at their start values.
            pub fn new(assumptions: &hlisim_nc::config::Assumptions) -> Self {
                Self {
                    $($field: $crate::control_unit::ControlUnit::new($start),)*
                    timing: $crate::control_unit::StateTiming::under(assumptions),
                }
            }

            /// One cycle of every unit.
            #[inline(always)]
            pub fn update(&mut self, root: hlisim_hli::At<'_, $root>, plc_present: bool) {
                use $crate::control_unit::StateTiming::{NextCycle, SameCycle};

                // The timing is chosen here once, or each unit would pay for the choice in every cycle.
                match self.timing {
                    SameCycle => { $(self.$field.update(root$(.$member())+, plc_present, SameCycle);)* }
                    NextCycle => { $(self.$field.update(root$(.$member())+, plc_present, NextCycle);)* }
                }
            }

            /// Sets the HMI's request of the unit at `offset` in the segment. `None` if none of
            /// these units lies there.
            pub fn request_at(
                &mut self,
                memory: &hlisim_hli::segment::memory::Memory,
                root: hlisim_hli::At<'_, $root>,
                offset: usize,
                number: f64,
            ) -> Option<hlisim_hli::segment::command::Reply> {
                $(if memory.offset_of(root$(.$member())+) == offset {
                    return Some(self.$field.request_number(number));
                })*
                None
            }
        }
    };
}

pub(crate) use control_units;

#[cfg(test)]
mod tests {
    use hlisim_hli::segment::memory::Memory;
    use hlisim_hli::types::{MC_CONTROL_BOOL_UNIT, MC_CONTROL_UNS16_UNIT};

    use super::*;

    /// The value of `plc_present` with which the HMI's request counts.
    const PLC_ABSENT: bool = false;

    #[test]
    fn the_command_counts_only_while_the_plc_is_present_and_has_enabled_the_unit() {
        let memory = Memory::private(64);
        let hli = memory.at::<MC_CONTROL_UNS16_UNIT>(0);
        let mut unit = ControlUnit::new(1000);

        // `plc_present_w`, `enable_w`, and the value in force.
        let table = [(false, false, 1000), (false, true, 1000), (true, false, 1000), (true, true, 300)];
        for (plc_present, enable, expected) in table {
            hli.command_w().set(300);
            hli.enable_w().set(enable);
            unit.update(hli, plc_present, StateTiming::SameCycle);

            assert_eq!(unit.value(), expected);
            assert_eq!(hli.state_r().get(), expected);
            assert_eq!(hli.request_r().get(), 1000);
        }
    }

    #[test]
    fn a_value_above_the_limit_counts_as_the_limit() {
        let memory = Memory::private(64);
        let hli = memory.at::<MC_CONTROL_UNS16_UNIT>(0);
        let mut unit = ControlUnit::new(1500);
        unit.limit_to(1200);

        unit.update(hli, PLC_ABSENT, StateTiming::SameCycle);

        assert_eq!(hli.request_r().get(), 1500);
        assert_eq!(hli.state_r().get(), 1200);
    }

    #[test]
    fn an_edge_lasts_one_cycle() {
        let memory = Memory::private(64);
        let mut unit = ControlUnit::new(false);

        let edges = [true, true, false, false].map(|request| {
            unit.request(request);
            unit.update(memory.at::<MC_CONTROL_BOOL_UNIT>(0), PLC_ABSENT, StateTiming::SameCycle);
            (unit.rose(), unit.fell())
        });

        assert_eq!(edges, [(true, false), (false, false), (false, true), (false, false)]);
    }

    #[test]
    fn a_number_that_the_type_cannot_hold_is_refused() {
        let mut unit = ControlUnit::new(0_u16);

        assert_eq!(unit.request_number(65_535.0), Reply::Done);
        for number in [65_536.0, -1.0, 0.5] {
            assert_eq!(unit.request_number(number), Reply::Malformed, "{number}");
        }
    }
}
