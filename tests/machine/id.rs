//! Names for the error IDs that these tests expect. `hlisim explain ID` tells what each means.
//!
//! The numbers are written out and not imported, so that a wrong ID in hlisim's own tables fails a test.

pub const EMERGENCY_STOP: u32 = 50116;
pub const POSITION_WINDOW_MISSED: u32 = 70082;
pub const REFERENCE_WHILE_ACTIVE: u32 = 70194;
pub const LIMIT_POSITIVE: u32 = 120_002;
pub const LIMIT_NEGATIVE: u32 = 120_003;
pub const MODE_UNKNOWN: u32 = 270_023;
pub const NO_SIGN_OF_LIFE: u32 = 270_053;
pub const FROM_MODE_DIFFERS: u32 = 270_059;
pub const FROM_STATE_DIFFERS: u32 = 270_060;
pub const TARGET_STATE_FORBIDDEN: u32 = 270_061;
