//! Parameter lists to a validated [`Machine`].

mod axis;
mod channel;
mod list;
mod load;
pub mod parameters;
mod setup;
mod store;
mod tables;
mod variables;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

pub use axis::{AxisConfig, Dynamics, LimitBehaviour, ManualConfig, ReferenceMode, Span};
pub use channel::{ChannelAxis, ChannelConfig, Function, ManualAreas};
pub use list::Row;
pub use setup::{Assumptions, Setup};
pub use store::BUILT_IN;
pub use tables::{Controls, LAST_OFFSET_GROUP, Offsets, Tool};
pub use variables::{Part, Variable};

use crate::message::Message;
use hlisim_hli::symbols::Member;

/// Why a machine cannot be loaded. The text names the file, the line and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(String);

impl From<hlisim_source::ReadError> for ConfigError {
    fn from(error: hlisim_source::ReadError) -> Self {
        Self(error.to_string())
    }
}

/// The channels and axes of a machine, with all their parameters.
#[derive(Clone, Debug)]
pub struct Machine {
    pub cycle_time_us: u32,
    pub channels: Vec<Arc<ChannelConfig>>,
    /// In the order of `gpAx`.
    pub axes: Vec<AxisConfig>,
    pub controls: Controls,
    pub assumptions: Assumptions,
    /// What loading had to say.
    pub messages: Vec<Message>,
    pub rows: Vec<Row>,
    /// The keys that hlisim does not model, each with its first place.
    pub ignored: BTreeMap<String, String>,
}

impl Machine {
    /// One channel with the linear axes X, Y and Z, homed at 0, with limits of ±1000 mm.
    pub fn built_in() -> Self {
        Self::set_up(&Setup::default()).expect("the built-in lists are valid")
    }

    /// Loads a start-up list, a folder with one or a `.tsproj`; `None` is the built-in machine.
    /// Each of `params` is an override, written as for `--param`.
    pub fn load(path: Option<&Path>, params: &[&str]) -> Result<Self, ConfigError> {
        let params = params.iter().map(|param| ((*param).to_owned(), "parameter".to_owned())).collect();
        Self::set_up(&Setup { machine: path.map(Path::to_owned), params, ..Setup::default() })
    }

    pub fn set_up(setup: &Setup) -> Result<Self, ConfigError> {
        load::load(setup)
    }

    /// The cycle time in seconds.
    pub fn cycle(&self) -> f64 {
        f64::from(self.cycle_time_us) / 1e6
    }

    /// The bytes that the largest block of V.E variables needs.
    pub fn variable_bytes(&self) -> usize {
        self.channels.iter().flat_map(|channel| &channel.variables).map(Variable::end).max().unwrap_or(0)
    }

    /// Each channel's V.E variables, where blocks of `block` bytes follow the global one.
    pub fn variable_symbols(&self, block: usize) -> Vec<Vec<Member>> {
        let symbols = |channel: &Arc<ChannelConfig>| {
            let start = |variable: &Variable| if variable.global { 0 } else { channel.number * block };
            channel
                .variables
                .iter()
                .map(|v| Member { offset: start(v) + v.member.offset, ..v.member.clone() })
                .collect()
        };
        self.channels.iter().map(symbols).collect()
    }
}
