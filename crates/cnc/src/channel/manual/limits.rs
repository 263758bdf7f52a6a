//! Which limits apply to manual motion. "Limits of manual motion" in `docs/machine-behaviour.md`
//! has them as a table.

use hlisim_hli::segment::command::LimitSide;
use hlisim_nc::config::{ChannelConfig, Interval, LimitBehaviour};
use hlisim_nc::geometry::{Axes, CONTACT, COORDINATE_LIMIT};
use hlisim_nc::message::{Message, MessageValue, id};
use hlisim_nc::monitor::{limit_on, outward_sign};

use super::release::ReleasedAxes;
use crate::axis::{Axis, ChannelAxes};
use crate::channel::reporter::Reporter;
use crate::motion::JogState;

/// The coordinates that hlisim can work with. Only a modulo axis may go on beyond them.
const COORDINATE_RANGE: Interval = Interval { low: -COORDINATE_LIMIT, high: COORDINATE_LIMIT };

/// How far one axis may be moved from where it was released.
#[derive(Clone, Copy, Debug)]
struct RelativeLimits {
    /// The limits of the axis's list (P-AXIS-00137, P-AXIS-00138), or what `#MANUAL LIMITS` has set.
    range: Interval,
    /// The manual offset from which they count.
    origin: f64,
}

/// The relative limits of a channel's axes, and the rules for when each kind of limit applies.
pub struct JogLimits {
    /// The relative limits of the axis in each slot.
    relative: Vec<RelativeLimits>,
    /// Whether manual motion on top of the path (G201) stops at the software limits (P-CHAN-00759,
    /// `swe_limits_additive_manual_mode`).
    has_software_limits_in_g201: bool,
    /// Whether the relative limits also apply to homed axes in the manual mode of G200 (P-CHAN-00114,
    /// `rel_offset_limits_std_manual_mode`).
    has_relative_limits_in_g200: bool,
}

impl JogLimits {
    /// The limits as the lists give them.
    pub fn new(config: &ChannelConfig) -> Self {
        let listed = config.axes.iter().map(|axis| axis.config.manual.relative_limits);
        Self {
            relative: listed.map(|range| RelativeLimits { range, origin: 0.0 }).collect(),
            has_software_limits_in_g201: config.manual.limits_in_g201,
            has_relative_limits_in_g200: config.manual.offset_limits_in_g200,
        }
    }

    /// The relative limits of one axis, counted from where it was released.
    pub fn relative_range(&self, slot: usize) -> Interval {
        self.relative[slot].range
    }

    /// Changes the relative limits of one axis, as `#MANUAL LIMITS` does.
    pub fn set_relative_range(&mut self, slot: usize, range: Interval) {
        self.relative[slot].range = range;
    }

    /// Makes the relative limits of one axis count from this manual offset.
    pub fn set_origin(&mut self, slot: usize, offset: f64) {
        self.relative[slot].origin = offset;
    }

    /// The manual offset at which the axis in `slot` was released.
    pub fn origin(&self, slot: usize) -> f64 {
        self.relative[slot].origin
    }

    /// Keeps the limits at their positions when the manual offsets are set back from `offsets` to 0.
    pub fn absorb_offsets(&mut self, offsets: &Axes) {
        for (limits, offset) in self.relative.iter_mut().zip(offsets.iter()) {
            limits.origin -= offset;
        }
    }

    /// Gives the jog state of the axis in `slot` the limits that apply now.
    #[inline]
    pub fn apply(&self, slot: usize, axis: &Axis, released: ReleasedAxes, jog_state: &mut JogState) {
        let has_software_limits = released.is_g200() || self.has_software_limits_in_g201;
        let software = if has_software_limits { axis.active_limits() } else { Interval::ALL };
        let coordinates = if axis.config().modulo.is_none() { COORDINATE_RANGE } else { Interval::ALL };
        jog_state.absolute_limits = software.intersection(axis.manual_limits()).intersection(coordinates);

        let has_relative_limits = !released.is_g200() || !axis.is_homed() || self.has_relative_limits_in_g200;
        let RelativeLimits { range, origin } = self.relative[slot];
        jog_state.relative_limits = if has_relative_limits { range.shifted(origin) } else { Interval::ALL };
    }
}

/// What manual motion has done so far, in the jogged coordinates.
#[derive(Clone, Copy)]
pub struct ManualProgress<'a> {
    /// The manual offsets now.
    pub offsets: &'a Axes,
    /// The manual offsets before this cycle.
    pub last_offsets: &'a Axes,
}

/// Reports an error (50041, 50042) if the path and the manual offsets together pass a software limit.
///
/// Preparation has checked the path alone. It does not know the offsets that G201 adds, and which
/// can stay after it.
pub fn check_path_with_offsets(
    axes: &ChannelAxes<'_>,
    setpoint: &Axes,
    manual: ManualProgress<'_>,
    reporter: &mut Reporter<'_, '_>,
) {
    for (slot, axis) in axes.iter().enumerate() {
        let position = setpoint[slot];
        let last_position = axis.interpolator_setpoint();
        let step = position - last_position;

        // An axis that is beyond a limit may stay there or move back.
        let side = if step > 0.0 { LimitSide::Positive } else { LimitSide::Negative };
        let limit = limit_on(axis.active_limits(), side);
        let sign = outward_sign(side);
        let moves_beyond = sign * (position - limit) > CONTACT && sign * step > 0.0;
        if !moves_beyond {
            continue;
        }

        let definition = match side {
            LimitSide::Positive => id::MANUAL_PAST_POSITIVE,
            LimitSide::Negative => id::MANUAL_PAST_NEGATIVE,
        };
        let text =
            format_args!("with its manual offset, {} passes its software limit of {limit}", axis.name());
        let offset = manual.offsets[slot];
        let manual_step = offset - manual.last_offsets[slot];
        let values = [position, limit, offset, manual_step].map(MessageValue::Position);
        let error = Message::new(definition, text).axis(slot, axis.config().number).values(values);

        if axis.config().limit_check.behaviour == LimitBehaviour::Error {
            reporter.report(&error);
            return;
        }

        // The axis's list asks for a warning only (P-AXIS-00554). The axis goes on, so the warning
        // is given just in the cycle in which it crosses the limit.
        let was_inside = sign * (last_position - limit) <= CONTACT;
        if was_inside {
            reporter.report(&error.into_warning());
        }
    }
}
