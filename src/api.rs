//! The public Rust API for running a machine.
//!
//! Each type wraps its namesake in an internal crate, and shows only what stays the same from
//! release to release. The internal types are then free to change.

use std::path::Path;

use hlisim_cnc::clock::Clock;
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_AX, HIGH_LEVEL_INTERFACE_CH};
use hlisim_hli::{At, Error};
use hlisim_nc::config::ConfigError;

/// The channels and axes of a machine, with all their parameters.
///
/// ```
/// let machine = hlisim::Machine::load(None, &["X:kenngr.swe_pos=2000000", "P-CHAN-00442=2"])?;
/// assert!(hlisim::Machine::load(None, &["P-CHAN-00442=3"]).is_err());
/// # Ok::<(), hlisim::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Machine(hlisim_nc::config::Machine);

impl Machine {
    /// One channel with the linear axes X, Y and Z, homed at 0, with limits of ±1000 mm.
    pub fn built_in() -> Self {
        Self(hlisim_nc::config::Machine::built_in())
    }

    /// Loads a start-up list, a folder with one or a `.tsproj`; `None` is the built-in machine.
    /// Each of `params` is an override, written as for `--param`.
    pub fn load(path: Option<&Path>, params: &[&str]) -> Result<Self, ConfigError> {
        hlisim_nc::config::Machine::load(path, params).map(Self)
    }
}

/// A machine in this process, with an interface that no other process sees. For one that other
/// processes can attach to, use a [`Server`].
///
/// ```
/// use hlisim::hli::{constants::*, types::*};
/// use zerocopy::FromZeros;
///
/// let mut engine = hlisim::Engine::new(hlisim::Machine::built_in());
/// let channel = engine.channel(0).unwrap();
/// channel.head().plc_present_w().set(true);
/// assert!(channel.channel_mc_control().mode_and_state().send(&HLI_PROC_TRANS_TO_MODE_STATE {
///     to_mode: HLI_IMCM_MDI_MODE,
///     to_state: HLI_IMCM_PROCESS_ACTIVE,
///     parameter: STRING::new("G00 X12.5"),
///     ..FromZeros::new_zeroed()
/// }));
/// for _ in 0..1000 {
///     engine.step();
/// }
/// assert_eq!(engine.axis(0).unwrap().lr_state().active_position_acs_r().get(), 125_000);
/// ```
pub struct Engine(hlisim_cnc::engine::Engine);

impl Engine {
    /// A machine that has just booted.
    #[expect(clippy::needless_pass_by_value, reason = "the signature is public API")]
    pub fn new(machine: Machine) -> Self {
        Self(hlisim_cnc::engine::Engine::new(&machine.0))
    }

    /// Runs one cycle. It knows no clock, so the same inputs always give the same bytes.
    pub fn step(&mut self) {
        self.0.step();
    }

    /// The number of cycles run so far.
    pub fn cycle(&self) -> u64 {
        self.0.cycle()
    }

    /// The interface that the PLC knows as `gpCh[index]^`.
    pub fn channel(&self, index: usize) -> Option<At<'_, HIGH_LEVEL_INTERFACE_CH>> {
        self.0.channel(index)
    }

    /// The interface that the PLC knows as `gpAx[index]^`.
    pub fn axis(&self, index: usize) -> Option<At<'_, HIGH_LEVEL_INTERFACE_AX>> {
        self.0.axis(index)
    }
}

/// An engine that runs on a thread of its own and serves a named segment. Dropping it stops the
/// engine and removes the segment. The [`hli`](crate::hli) module has an example.
pub struct Server(hlisim_cnc::clock::Server);

impl Server {
    /// Starts an instance. Clients can attach as soon as this returns.
    #[expect(clippy::needless_pass_by_value, reason = "the signature is public API")]
    pub fn start(name: &str, machine: Machine, clock: Clock) -> Result<Self, Error> {
        hlisim_cnc::clock::Server::start(name, &machine.0, clock).map(Self)
    }

    /// The instance's name.
    pub fn name(&self) -> &str {
        self.0.name()
    }
}
