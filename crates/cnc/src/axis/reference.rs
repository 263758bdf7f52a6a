//! Whether an axis is homed, and how `set_reference_position` has shifted its coordinates.

use hlisim_nc::config::{HomingConfig, ReferenceMode};

/// The reference of one axis.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    is_homed: bool,
    /// Whether `set_reference_position` has set it, and no G74 has come since.
    is_set_manually: bool,
    /// The actual position less the encoder's own: the sum of all that has been set.
    shift: f64,
}

impl Reference {
    /// The encoder's coordinates, in which an absolute encoder counts as homed (P-AXIS-00014).
    pub fn new(config: &HomingConfig) -> Self {
        Self { is_homed: config.done_at_start, is_set_manually: false, shift: 0.0 }
    }

    /// Whether the axis's position is known, so that its software limits apply.
    #[inline]
    pub fn is_homed(&self) -> bool {
        self.is_homed
    }

    /// What `set_reference_position.state_r` shows.
    #[inline]
    pub fn is_set_manually(&self) -> bool {
        self.is_set_manually
    }

    /// Marks the axis as unhomed. A shift stays.
    #[inline]
    pub fn clear(&mut self) {
        self.is_homed = false;
    }

    /// Notes the end of G74.
    pub fn finish_homing(&mut self) {
        self.is_homed = true;
        self.is_set_manually = false;
    }

    /// Homes the axis at its `actual` position, as `kenngr.set_refpos_mode` (P-AXIS-00278) says.
    /// `from_plc` is the value of `refpos_position`. Returns by how much its coordinates change.
    pub fn set(&mut self, config: &HomingConfig, actual: f64, from_plc: f64) -> f64 {
        // An offset counts from the encoder's own position, so setting it twice changes nothing.
        let encoder = actual - self.shift;
        let position = match config.reference_mode {
            ReferenceMode::Absolute => config.position,
            ReferenceMode::Offset(offset) => encoder + offset,
            ReferenceMode::Plc => from_plc,
            ReferenceMode::PlcOffset => encoder + from_plc,
        };

        let change = position - actual;
        self.shift += change;
        self.is_homed = true;
        self.is_set_manually = true;
        change
    }
}
