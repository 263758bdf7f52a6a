//! What the interpolator alone does with an axis, as `ipo_state` shows it.
//!
//! The position controller's setpoint also moves with `add_cmd_values`, and while the axis halts by
//! itself. Neither is interpolation.

/// The course of the interpolator's setpoint for one axis.
#[derive(Clone, Copy, Debug, Default)]
pub struct InterpolatorMotion {
    setpoint: f64,
    is_moving: bool,
    is_forward: bool,
}

impl InterpolatorMotion {
    /// Whether the setpoint changed in the last cycle.
    #[inline]
    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    /// Whether its last change was positive.
    #[inline]
    pub fn is_forward(&self) -> bool {
        self.is_forward
    }

    /// Takes this cycle's setpoint. `axis_moves` says whether the axis's own setpoint has moved. If it
    /// has not, a new value is only a new coordinate for the same point.
    #[inline]
    pub fn follow(&mut self, setpoint: f64, axis_moves: bool) {
        self.is_moving = axis_moves && setpoint != self.setpoint;
        if self.is_moving {
            self.is_forward = setpoint > self.setpoint;
        }
        self.setpoint = setpoint;
    }
}
