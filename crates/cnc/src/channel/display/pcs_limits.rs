//! The software limits in program coordinates (PCS), which `display_pcs_limits` (P-CHAN-00489) asks for.
//!
//! Under a rotated frame, one programmed axis moves several of the machine's. Its limit is where it
//! gets to, moving alone, when the first of those meets a software limit.

use hlisim_hli::At;
use hlisim_hli::types::own::HLISIM_CHANNEL;
use hlisim_nc::geometry::Axes;
use hlisim_nc::kinematics::LEAST_SHARE;

use crate::axis::ChannelAxes;
use crate::channel::position::ChannelPosition;
use crate::scaling::length_to_hli_real;

/// Stands for a limit that cannot be given.
const NO_LIMIT: f64 = 1e200;

/// Writes both limits of each axis, and the distances to them from `program_position`.
pub fn publish_pcs_limits(
    status: At<'_, HLISIM_CHANNEL>,
    program_position: &Axes,
    position: &ChannelPosition,
    axes: &ChannelAxes<'_>,
) {
    for slot in axes.slots() {
        let hli = status.axis().at(slot);
        let publish_side = |sign: f64, limit: At<'_, f64>, distance: At<'_, f64>| {
            if let Some(room) = distance_to_limit(slot, sign, position, axes) {
                limit.set(length_to_hli_real(program_position[slot] + room));
                distance.set(length_to_hli_real(room));
            } else {
                limit.set(sign * NO_LIMIT);
                distance.set(sign * NO_LIMIT);
            }
        };

        publish_side(1.0, hli.pos_pcs_limit(), hli.dist_to_pos_pcs_limit());
        publish_side(-1.0, hli.neg_pcs_limit(), hli.dist_to_neg_pcs_limit());
    }
}

/// The signed distance that the programmed axis in `slot` can go in the direction of `sign`. `None`
/// if no limit applies, and under a kinematic, where the machine's axes would not move in proportion.
fn distance_to_limit(
    slot: usize,
    sign: f64,
    position: &ChannelPosition,
    axes: &ChannelAxes<'_>,
) -> Option<f64> {
    if slot < position.transforms().kinematic_chain.transformed_axes() {
        return None;
    }

    let direction = position.transforms().display.direction(slot);
    let mut room = f64::INFINITY;
    for (machine_slot, axis) in axes.iter().enumerate() {
        let share = sign * direction[machine_slot];
        if share.abs() > LEAST_SHARE {
            let limits = axis.active_limits();
            let limit = if share < 0.0 { limits.low } else { limits.high };
            room = room.min((limit - position.setpoint()[machine_slot]) / share);
        }
    }
    room.is_finite().then_some(sign * room)
}
