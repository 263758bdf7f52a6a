//! Homing (G74): each axis travels by itself to its home position (P-AXIS-00152), with no search for a cam.

use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::Axes;

use crate::axis::ChannelAxes;
use crate::motion::approach;

/// An axis this near to its home position has arrived. It only has to cover rounding errors.
const ARRIVAL_TOLERANCE: f64 = 1e-9;

/// The motion of the axes that G74 homes together.
pub struct Homing {
    /// For each slot, its signed speed.
    speeds: Axes,
    cycle_time: f64,
}

impl Homing {
    /// All axes rest.
    pub fn new(config: &ChannelConfig, cycle_time: f64) -> Self {
        Self { speeds: Axes::zero(config.axes.len()), cycle_time }
    }

    /// Forgets the speeds of a run that an error has cut short.
    pub fn restart(&mut self) {
        self.speeds.fill(0.0);
    }

    /// Whether any axis was moving at the end of the last cycle of homing.
    pub fn is_moving(&self) -> bool {
        self.speeds.iter().any(|&speed| speed != 0.0)
    }

    /// One cycle: moves `setpoint` on for the axes in `homed_axes`, at `speed_factor` times their
    /// homing speed (P-AXIS-00219). Returns whether all have arrived. Only then do they count as homed.
    pub fn run(
        &mut self,
        homed_axes: AxisMask,
        speed_factor: f64,
        setpoint: &mut Axes,
        axes: &mut ChannelAxes<'_>,
    ) -> bool {
        let mut have_arrived = true;
        for slot in slots_in(homed_axes) {
            let axis = &mut axes[slot];
            axis.unhome();

            let config = axis.config();
            let distance = config.homing.position - setpoint[slot];
            have_arrived &=
                distance.abs() < ARRIVAL_TOLERANCE && self.speeds[slot] == 0.0 && axis.is_in_position();

            let top_speed = speed_factor * config.homing.speed;
            let acceleration = config.homing.acceleration;
            let step = approach(self.speeds[slot], distance, top_speed, acceleration, self.cycle_time);
            setpoint[slot] += step.distance;
            self.speeds[slot] = step.speed;
        }

        if have_arrived {
            for slot in slots_in(homed_axes) {
                axes[slot].mark_homed();
            }
        }
        have_arrived
    }
}
