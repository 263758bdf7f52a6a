//! The logic of a control unit, written once for all of them.

use hlisim_hli::segment::memory::Memory;
use hlisim_hli::types::*;
use hlisim_hli::unit::{LevelUnit, MessageUnit};
use hlisim_hli::{At, Scalar};

/// The private state of a unit that carries a level.
#[derive(Clone, Copy, Debug)]
pub struct Unit<T> {
    /// The HMI's last request.
    pub request: T,
    /// Larger values count as this.
    pub max: T,
    /// The value in force, now and in the cycle before.
    pub value: T,
    before: T,
    /// Whether the value in force is the PLC's.
    pub redirected: bool,
    /// What `state_r` shows in place of the value, on the few units that report a status there.
    pub status: Option<T>,
}

impl<T: Copy + Ord> Unit<T> {
    pub fn new(start: T, max: T) -> Self {
        Self { request: start, max, value: start, before: start, redirected: false, status: None }
    }

    /// One cycle. The PLC's command counts while it is present and has enabled the unit.
    #[inline(always)]
    pub fn update<U>(&mut self, unit: At<'_, U>, plc_present: bool)
    where
        U: LevelUnit<Value: Scalar<Value = T>>,
    {
        let members = U::members(unit);
        self.redirected = plc_present && members.enable.get();
        let given = if self.redirected { members.command.get() } else { self.request };
        self.before = std::mem::replace(&mut self.value, given.min(self.max));
        members.request.set(self.request);
        members.state.set(self.status.unwrap_or(self.value));
    }
}

impl Unit<bool> {
    pub fn rose(&self) -> bool {
        self.value && !self.before
    }

    pub fn fell(&self) -> bool {
        !self.value && self.before
    }
}

/// The command that a present PLC has put under an enabled unit's semaphore.
#[inline(always)]
pub fn take<U: MessageUnit>(unit: At<'_, U>, plc_present: bool) -> Option<U::Payload> {
    let members = U::members(unit);
    (plc_present && members.semaphore.get() && members.enable.get()).then(|| {
        let command = members.command.read();
        members.semaphore.set(false);
        command
    })
}

/// A value from an order, if the unit's type can hold it.
trait Requested: Sized {
    fn from_order(value: f64) -> Option<Self>;
}

impl Requested for bool {
    fn from_order(value: f64) -> Option<Self> {
        Some(value != 0.0)
    }
}

macro_rules! requested_numbers {
    ($($ty:ty),*) => {$(
        impl Requested for $ty {
            fn from_order(value: f64) -> Option<Self> {
                Some(value as Self).filter(|&whole| f64::from(whole) == value)
            }
        }
    )*};
}

requested_numbers!(u16, u32, i32);

/// Declares the units of one interface: field, value type, start value, maximum and path.
macro_rules! units {
    ($name:ident for $root:ty { $($field:ident: $ty:ty = $start:expr, $max:expr, $($step:ident).+;)* }) => {
        #[derive(Clone, Debug)]
        pub struct $name {
            $(pub $field: Unit<$ty>,)*
        }

        impl $name {
            /// Each unit's path below the interface.
            pub const PATHS: &[&[&str]] = &[$(&[$(stringify!($step)),+]),*];

            pub fn new() -> Self {
                Self { $($field: Unit::new($start, $max),)* }
            }

            #[inline(always)]
            pub fn update(&mut self, root: At<'_, $root>, plc_present: bool) {
                $(self.$field.update(root$(.$step())+, plc_present);)*
            }

            /// Stores the HMI's request for the unit at `offset`. `None` if none of these lies
            /// there, and `Some(false)` if the value does not fit.
            pub fn request(&mut self, memory: &Memory, root: At<'_, $root>, offset: usize, value: f64) -> Option<bool> {
                $(if memory.offset_of(root$(.$step())+) == offset {
                    return Some(Requested::from_order(value).map(|value| self.$field.request = value).is_some());
                })*
                None
            }
        }
    };
}

units!(ChannelUnits for HIGH_LEVEL_INTERFACE_CH {
    feed_override: u16 = 1000, 2000, bahn_mc_control.override_feedrate;
    rapid_override: u16 = 1000, 1000, bahn_mc_control.override_rapid_move;
    feedhold: bool = false, true, bahn_mc_control.feedhold;
    hard_feedhold: bool = false, true, bahn_mc_control.e_feedhold;
    emergency_stop: bool = false, true, bahn_mc_control.emergency_stop;
    single_block: bool = false, true, bahn_mc_control.single_block;
    optional_stop: bool = false, true, bahn_mc_control.m01_stop_enable;
    continue_motion: bool = false, true, bahn_mc_control.continue_motion;
    suppress_areas: bool = false, true, bahn_mc_control.suppress_area_mon_manual_mode;
    skip_levels: u32 = 0, u32::MAX, decoder_mc_control.program_block_ignore;
});

units!(AxisUnits for HIGH_LEVEL_INTERFACE_AX {
    feedhold: bool = false, true, ipo_mc_control.feedhold;
    own_override: u16 = 1000, 2000, ipo_mc_control.r#override;
    override_valid: bool = false, true, ipo_mc_control.override_valid;
    follow_up: bool = false, true, lr_mc_control.follow_up;
    torque: bool = true, true, lr_mc_control.torque_permission;
    feed_enable: bool = true, true, lr_mc_control.release_feedhold;
    drive_on: bool = true, true, lr_mc_control.drive_on;
    set_reference: bool = false, true, lr_mc_control.set_reference_position;
    clear_reference: bool = false, true, lr_mc_control.clear_reference_position;
    reference_position: i32 = 0, i32::MAX, lr_mc_control.refpos_position;
    probing_signal: bool = false, true, lr_mc_control.probing_signal;
    probing_position: i32 = 0, i32::MAX, lr_mc_control.probing_position;
});
