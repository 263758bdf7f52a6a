//! Which axes a program has released for manual motion.

use hlisim_nc::decode::AxisMask;

/// The released axes. G200 interrupts the program for manual motion, and G201 adds manual motion to
/// the running path. The two are never in force together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReleasedAxes {
    g200: AxisMask,
    g201: AxisMask,
}

impl ReleasedAxes {
    /// The program is interrupted, and only the operator moves these axes.
    pub fn by_g200(axes: AxisMask) -> Self {
        Self { g200: axes, g201: 0 }
    }

    /// The program goes on, and the operator adds motion to these axes.
    pub fn by_g201(axes: AxisMask) -> Self {
        Self { g200: 0, g201: axes }
    }

    /// The axes that G200 or G201 has released.
    #[inline]
    pub fn all(self) -> AxisMask {
        self.g200 | self.g201
    }

    /// The axes that G200 has released.
    #[inline]
    pub fn g200_axes(self) -> AxisMask {
        self.g200
    }

    /// Whether any axis is released.
    #[inline]
    pub fn any(self) -> bool {
        self.all() != 0
    }

    /// Whether G200 is in force.
    #[inline]
    pub fn is_g200(self) -> bool {
        self.g200 != 0
    }

    /// Whether G201 is in force.
    #[inline]
    pub fn is_g201(self) -> bool {
        self.g201 != 0
    }
}
