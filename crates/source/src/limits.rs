//! The largest files that hlisim reads. A file is held in memory whole, so its size is bounded.

/// The bytes in one MiB.
pub(crate) const MIB: u64 = 1 << 20;

/// The size limit for NC programs, in bytes.
pub const PROGRAM_LIMIT: u64 = 512 * MIB;

/// The size limit for every other file, in bytes. It also applies to an NC program that comes
/// through a pipe or is not in UTF-8, because reading those takes more memory than their size.
pub const FILE_LIMIT: u64 = 64 * MIB;
