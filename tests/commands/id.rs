//! Names for the error IDs that these tests expect. `hlisim explain ID` tells what each means.
//!
//! The numbers are written out and not imported, so that a wrong ID in hlisim's own tables fails a test.

/// A block needs a feed, and none is programmed.
pub const FEED_MISSING: u64 = 20008;
/// An axis would pass its positive software limit.
pub const LIMIT_POSITIVE: u64 = 120_002;
/// A block starts or ends in a protection area.
pub const POINT_PROTECTED: u64 = 120_483;
/// A block starts or ends outside the workspace.
pub const POINT_OUTSIDE: u64 = 120_484;
/// The path between a block's start and end touches a protection area.
pub const PATH_PROTECTED: u64 = 120_485;
/// The path between a block's start and end leaves the workspace.
pub const PATH_OUTSIDE: u64 = 120_486;
/// An area cannot be cleared while it is switched on.
pub const AREA_ACTIVE_CLEAR: u64 = 120_499;
