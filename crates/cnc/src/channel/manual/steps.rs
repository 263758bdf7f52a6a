//! The warnings for an incremental step that cannot be made as it is asked for.

use hlisim_nc::geometry::{Axes, rounded};
use hlisim_nc::message::{Message, MessageValue, message};

use super::control::JogControl;
use super::limits::JogLimits;
use crate::axis::{Axis, ChannelAxes};
use crate::motion::Obstacle;
use crate::scaling::length_from_hli;

/// The warning that the axis in `slot` makes no step to the manual offset `target`, because `limit`
/// lies before it (150008). Its values count from where the axis was released.
pub fn step_past_limit(
    slot: usize,
    target: f64,
    limit: &Obstacle,
    offsets: &Axes,
    limits: &JogLimits,
    axes: &ChannelAxes<'_>,
    setpoint: &Axes,
) -> Message {
    let limit_offset = match *limit {
        Obstacle::Limit { relative: true, limit, .. } => limit,
        Obstacle::Limit { slot: limited_slot, limit, .. } => offsets[slot] + limit - setpoint[limited_slot],
        // An area does not refuse a step, but stops it on its way.
        Obstacle::Area(_) => target,
    };

    let axis = &axes[slot];
    let origin = limits.origin(slot);
    let warning = message!(
        STEP_PAST_LIMIT,
        "a step is not made: {} would pass a limit, {} from where manual mode began",
        axis.name(),
        rounded(limit_offset - origin)
    );
    let values = [target - origin, limit_offset - origin].map(MessageValue::Increments);
    warning.axis(slot, axis.config().number).values(values)
}

/// Raises a step's speed to the least that the controller can make, which is one increment of 0.1 µm
/// a cycle. Returns the warning for that (150009).
pub fn raise_step_speed(
    control: &mut JogControl,
    cycle_time: f64,
    slot: usize,
    axis: &Axis,
) -> Option<Message> {
    let least_speed = length_from_hli(1) / cycle_time;
    let speed = control.raise_step_speed(least_speed)?;

    let warning =
        message!(STEP_TOO_SLOW, "a step of {} at {speed} mm/s is made at 0.1 µm a cycle", axis.name());
    Some(warning.axis(slot, axis.config().number).values([MessageValue::Speed(speed)]))
}
