//! Checks that a move can be made at all. Software limits and areas are checked later, by
//! preparation, on the compensated path.

use crate::config::ChannelConfig;
use crate::decode::axis_mask::{AxisMask, MAIN_AXES, has_slot, slots_in};
use crate::decode::units::{about_axis, coordinate_overflow};
use crate::geometry::{COORDINATE_LIMIT, Curve, maximum};
use crate::kinematics::{CoordinateSystem, KinematicChain};
use crate::message::{NcResult, message, refuse};

/// Refuses a target that the interface cannot show, and the motion of an axis that the channel
/// lacks or that must be homed first.
#[inline]
pub fn check_reach(
    curve: &Curve,
    kinematic_chain: &KinematicChain,
    homed: AxisMask,
    config: &ChannelConfig,
) -> NcResult {
    if kinematic_chain.is_nonlinear(CoordinateSystem::Axes) {
        check_transformed_target(curve, kinematic_chain, config)?;
    }

    for (slot, (&start, &end)) in curve.start.iter().zip(curve.end.iter()).enumerate() {
        if start == end && !takes_part_in_arc(curve, slot) {
            continue;
        }

        let Some(axis) = config.axes.get(slot) else {
            refuse!(
                AXIS_UNKNOWN,
                "the move needs a third main axis, and the channel has {}",
                config.axes.len()
            )
        };

        let on_axis = end + kinematic_chain.offset[slot];
        if end.abs().max(on_axis.abs()) > COORDINATE_LIMIT && axis.config.modulo.is_none() {
            let farther = if end.abs() > on_axis.abs() { end } else { on_axis };
            return Err(coordinate_overflow(config, slot, farther));
        }

        if !curve.arcs.is_empty() && axis.config.modulo.is_none() {
            check_bulge(curve, slot, config)?;
        }

        if axis.config.homing.required && !has_slot(homed, slot) {
            let error = message!(MOVE_NOT_HOMED, "{} must be homed before it moves", axis.name);
            return Err(about_axis(error, config, slot).into());
        }
    }
    Ok(())
}

/// An arc can leave the range of coordinates between two ends that lie within it.
fn check_bulge(arc: &Curve, slot: usize, config: &ChannelConfig) -> NcResult {
    let bounds = arc.derivative_bounds(slot);
    if arc.start[slot].abs() + bounds.first <= COORDINATE_LIMIT {
        return Ok(());
    }

    for sign in [1.0, -1.0] {
        let outward = |t| sign * arc.point(t)[slot];
        if let Some(farthest) = maximum(&outward, bounds.second, COORDINATE_LIMIT) {
            return Err(coordinate_overflow(config, slot, sign * farthest));
        }
    }
    Ok(())
}

/// Under a kinematic transformation, the main axes can be out of range although the tool tip is not.
fn check_transformed_target(
    curve: &Curve,
    kinematic_chain: &KinematicChain,
    config: &ChannelConfig,
) -> NcResult {
    let on_axes = kinematic_chain.axes_of_tcp(&curve.end);

    for slot in slots_in(MAIN_AXES) {
        if on_axes[slot].abs() > COORDINATE_LIMIT {
            return Err(coordinate_overflow(config, slot, on_axes[slot]));
        }
    }
    Ok(())
}

/// Whether an axis that ends where it starts moves in between, as it does on a full circle.
#[inline]
fn takes_part_in_arc(curve: &Curve, slot: usize) -> bool {
    !curve.arcs.is_empty() && curve.derivative_bounds(slot).first != 0.0
}
