//! Which jogged coordinates have to rest because an axis of the machine is held.
//!
//! Feedholds and enables belong to the machine's axes (HLI manual 2.3.6). Keys and handwheels move the
//! coordinates of `#CS` and `#TRAFO`, so a key of X can move Y, and has to obey the holds of Y.

use hlisim_nc::decode::{AxisMask, MAIN_AXES, slots_in};
use hlisim_nc::kinematics::{ActiveTransforms, LEAST_SHARE};

/// The coordinates that would move one of `held_axes`.
#[inline]
pub fn held_coordinates(held_axes: AxisMask, transforms: &ActiveTransforms) -> AxisMask {
    // Only the main axes are moved by other coordinates than their own.
    let held_main_axes = held_axes & MAIN_AXES;
    if held_main_axes == 0 {
        return held_axes;
    }

    // Under a kinematic, which main axes a coordinate moves changes on its way.
    if transforms.kinematic_chain.transformed_axes() > 0 {
        return held_axes | transforms.coupled_axes();
    }

    let mut coordinates = held_axes & !MAIN_AXES;
    for slot in slots_in(MAIN_AXES) {
        let direction = transforms.jog.col(slot);
        if slots_in(held_main_axes).any(|held_slot| direction[held_slot].abs() > LEAST_SHARE) {
            coordinates |= 1 << slot;
        }
    }
    coordinates
}
