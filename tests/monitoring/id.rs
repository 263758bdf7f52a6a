//! Names for the error IDs that these tests expect. `hlisim explain ID` tells what each means.
//!
//! The numbers are written out and not imported, so that a wrong ID in hlisim's own tables fails a test.

// The decoder refuses a `#CONTROL AREA` command, or a block of a definition.
pub const AREA_ID_FORMAT: u64 = 21286;
pub const AREA_STILL_OPEN: u64 = 21287;
pub const AREA_NOT_OPEN: u64 = 21288;
pub const AREA_MODE_MISSING: u64 = 21289;
pub const AREA_TYPE_MISSING: u64 = 21290;
pub const AREA_NO_EXCURSION: u64 = 21291;
pub const AREA_ID_ZERO: u64 = 21292;
pub const AREA_ID_MISSING: u64 = 21293;
pub const AREA_KEYWORD_TWICE: u64 = 21294;
pub const AREA_G_FUNCTION: u64 = 21793;
pub const AREA_COMMAND: u64 = 21794;
pub const AREA_THIRD_AXIS: u64 = 21797;

// An area's shape or axes are wrong.
pub const AREA_EXCURSION_REVERSED: u64 = 120_475;
pub const POLYGON_OPEN: u64 = 120_476;
pub const POLYGON_CROSSES: u64 = 120_477;
pub const CIRCLE_FIRST_BLOCK: u64 = 120_479;
pub const CIRCLE_SECOND_BLOCK: u64 = 120_480;
pub const CIRCLE_BLOCK_COUNT: u64 = 120_481;
pub const CIRCLE_NOT_FULL: u64 = 120_482;
pub const POLYGON_TOO_LONG: u64 = 120_488;
pub const AREA_PLANE_CHANGE: u64 = 120_579;
pub const POLYGON_NOT_LINEAR: u64 = 120_691;
pub const AREA_EXCURSION_IN_PLANE: u64 = 120_734;
pub const AREA_PLANE_INCOMPLETE: u64 = 120_736;
pub const AREA_AXIS_ABSENT: u64 = 120_741;
pub const CIRCLE_AXIS: u64 = 120_743;

// An area cannot be stored, switched or cleared.
pub const AREA_ACTIVE_OVERWRITE: u64 = 120_473;
pub const AREA_TABLE_FULL: u64 = 120_474;
pub const AREA_UNKNOWN: u64 = 120_478;
pub const AREA_ACTIVE_CLEAR: u64 = 120_499;
pub const AREA_LEVELS_DIFFER: u64 = 120_812;

// A point or a path passes a software limit, touches a protection area, or is outside the workspace.
pub const LIMIT_POSITIVE: u64 = 120_002;
pub const LIMIT_NEGATIVE: u64 = 120_003;
pub const POINT_PROTECTED: u64 = 120_483;
pub const POINT_OUTSIDE: u64 = 120_484;
pub const PATH_PROTECTED: u64 = 120_485;
pub const PATH_OUTSIDE: u64 = 120_486;

// The follow-ups that repeat a path's error in program coordinates.
pub const PATH_PROTECTED_PCS: u64 = 120_689;
pub const PATH_OUTSIDE_PCS: u64 = 120_690;
