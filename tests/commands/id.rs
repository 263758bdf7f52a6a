//! Names for the error IDs that these tests expect. `hlisim explain ID` tells what each means.
//!
//! The numbers are written out and not imported, so that a wrong ID in hlisim's own tables fails a test.

pub const FEED_MISSING: u64 = 20008;
pub const LIMIT_POSITIVE: u64 = 120_002;
pub const POINT_PROTECTED: u64 = 120_483;
pub const POINT_OUTSIDE: u64 = 120_484;
pub const PATH_PROTECTED: u64 = 120_485;
pub const PATH_OUTSIDE: u64 = 120_486;
pub const AREA_ACTIVE_CLEAR: u64 = 120_499;
