//! Engines and clients that die, freeze or misbehave, damaged segments, and a long run.

#[path = "../common/mod.rs"]
mod common;
#[path = "../interface/support/mod.rs"]
mod support;

mod clients;
mod damage;
mod engines;
mod soak;
