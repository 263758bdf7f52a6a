//! The work of `hlisim test`: finding tests, and running each on a fresh machine, several at a time.

mod case;
mod collect;
mod parallel;
mod rig;

pub use case::TestCase;
pub use collect::collect_tests;
pub use parallel::run_tests;
pub use rig::TestOptions;
