//! The loops around [`Engine::step`](crate::engine::Engine::step), which itself knows no clock.
//!
//! An [`Instance`] is an engine with a named segment. Running it gives a [`Server`], whose thread
//! cycles the engine under one [`Clock`]: `realtime` has the loop that follows the wall clock, and
//! `virtual_time` the two that do not. All system calls are in `os`.

mod instance;
mod kind;
mod os;
mod realtime;
mod runner;
mod statistics;
mod tuning;
mod virtual_time;

pub use instance::{Instance, Server};
pub use kind::Clock;
pub use runner::Observer;
pub use tuning::Tuning;
