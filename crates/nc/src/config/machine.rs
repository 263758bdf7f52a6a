//! A whole machine, as the rest of hlisim gets it from its lists.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use hlisim_hli::symbols::Member;
use hlisim_source::Caveat;

use super::axis::AxisConfig;
use super::channel::ChannelConfig;
use super::control_elements::ControlElements;
use super::error::{ConfigError, Result};
use super::keys::IgnoredKey;
use super::list::ParameterInForce;
use super::list_loader::ListLoader;
use super::load::LoadedLists;
use super::overrides::Override;
use super::setup::{Assumptions, OverrideText, Setup};
use super::store::ListStore;
use super::variables::ExternalVariable;
use crate::message::Message;

/// The cycle time when neither the user nor a project gives one.
const DEFAULT_CYCLE_TIME_US: u32 = 1000;

/// The cycle times that hlisim runs, and the same in words.
const CYCLE_TIME_RANGE_US: RangeInclusive<u128> = 50..=1_000_000;
const CYCLE_TIME_RULE: &str = "the cycle time takes whole microseconds, from 50us to 1s";

/// The channels and axes of a machine, with all their parameters.
#[derive(Clone, Debug)]
pub struct Machine {
    /// The time of one interpolation cycle, in µs.
    pub cycle_time_us: u32,
    /// In the order of `gpCh`, which is that of `sda_mds[i]` (P-STUP-00009).
    pub channels: Vec<Arc<ChannelConfig>>,
    /// In the order of `gpAx`, which is that of `achs_mds[i]` (P-STUP-00015).
    pub axes: Vec<AxisConfig>,
    /// The keys and handwheels of manual mode, from `hand_mds` (P-STUP-00013).
    pub control_elements: ControlElements,
    /// A reset gives the warning 270076, because `no_error_message_at_reset` (P-STUP-00166) is 0.
    pub warns_of_resets: bool,
    /// How hlisim behaves where the manuals leave it open.
    pub assumptions: Assumptions,
    /// The warnings and notices about the lists.
    pub messages: Vec<Message>,
    /// The keys that are not modelled, can change a result, and are not at their default.
    pub caveats: Vec<Caveat>,
    /// Every parameter that was read, for `hlisim params`.
    pub parameters_in_force: Vec<ParameterInForce>,
    /// The keys that hlisim does not model, each with its line and its class.
    pub ignored_keys: BTreeMap<String, IgnoredKey>,
}

impl Machine {
    /// One channel with the linear axes X, Y and Z, homed at 0, with limits of ±1000 mm.
    pub fn built_in() -> Self {
        Self::set_up(&Setup::default()).expect("the built-in lists are valid")
    }

    /// Loads a start-up list, a folder with one, or a `.tsproj`. `None` is the built-in machine.
    /// Each of `params` is an override, written as for `--param`.
    pub fn load(path: Option<&Path>, params: &[&str]) -> Result<Self> {
        let mut setup = Setup { machine: path.map(Path::to_owned), ..Setup::default() };
        for &text in params {
            setup.overrides.push(OverrideText { text: text.to_owned(), origin: "parameter".to_owned() });
        }
        Self::set_up(&setup)
    }

    /// Loads the machine that `setup` describes.
    pub fn set_up(setup: &Setup) -> Result<Self> {
        let store = match &setup.machine {
            Some(path) => ListStore::open(path)?,
            None => ListStore::BuiltIn,
        };
        let cycle_time_us = choose_cycle_time_us(setup, &store)?;

        let mut overrides = Vec::new();
        for given in &setup.overrides {
            overrides.push(Override::parse(&given.text, &given.origin)?);
        }
        let loaded = LoadedLists::read(ListLoader::new(store, overrides)?)?;

        Ok(Self {
            cycle_time_us,
            channels: loaded.channels,
            axes: loaded.axes,
            control_elements: loaded.control_elements,
            warns_of_resets: loaded.warns_of_resets,
            assumptions: setup.assumptions,
            messages: loaded.messages,
            caveats: loaded.caveats,
            parameters_in_force: loaded.parameters_in_force,
            ignored_keys: loaded.ignored_keys,
        })
    }

    /// The cycle time in seconds.
    pub fn cycle_time(&self) -> f64 {
        f64::from(self.cycle_time_us) / 1e6
    }

    /// The bytes that the largest block of V.E variables needs, be it the global one or a channel's.
    pub fn variable_bytes(&self) -> usize {
        let variables = self.channels.iter().flat_map(|channel| &channel.variables);
        variables.map(ExternalVariable::end).max().unwrap_or(0)
    }

    /// Each channel's V.E variables, with offsets from the start of all variable memory.
    ///
    /// That memory is a row of blocks of `block_size` bytes: the global block, and then one for each
    /// channel.
    pub fn variable_symbols(&self, block_size: usize) -> Vec<Vec<Member>> {
        self.channels.iter().map(|channel| variable_symbols_of(channel, block_size)).collect()
    }
}

/// The V.E variables of a channel as symbols. The channel's own ones are moved to its block of memory,
/// of which each has `block_size` bytes.
fn variable_symbols_of(channel: &ChannelConfig, block_size: usize) -> Vec<Member> {
    let mut symbols = Vec::new();
    for variable in &channel.variables {
        let mut symbol = variable.member.clone();
        if !variable.global {
            symbol.offset += channel.number * block_size;
        }
        symbols.push(symbol);
    }
    symbols
}

/// The cycle time that the user asks for, or else that of the project, or else the default.
fn choose_cycle_time_us(setup: &Setup, store: &ListStore) -> Result<u32> {
    if let Some(time) = setup.cycle {
        return runnable_cycle_time_us(time).ok_or_else(|| ConfigError::new(CYCLE_TIME_RULE));
    }

    let Some(cycle) = store.cycle() else { return Ok(DEFAULT_CYCLE_TIME_US) };
    runnable_cycle_time_us(cycle.time).ok_or_else(|| {
        let cause = format!("{CYCLE_TIME_RULE}, not {:?}; choose one with --cycle", cycle.time);
        ConfigError::at(&cycle.origin, cause)
    })
}

/// `time` in µs, if it keeps [`CYCLE_TIME_RULE`].
fn runnable_cycle_time_us(time: Duration) -> Option<u32> {
    let microseconds = time.as_micros();
    let is_whole = time.subsec_nanos().is_multiple_of(1000);
    (is_whole && CYCLE_TIME_RANGE_US.contains(&microseconds)).then_some(microseconds as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_time_is_whole_microseconds_within_the_range() {
        assert_eq!(runnable_cycle_time_us(Duration::from_micros(50)), Some(50));
        assert_eq!(runnable_cycle_time_us(Duration::from_secs(1)), Some(1_000_000));
        assert_eq!(runnable_cycle_time_us(Duration::from_micros(49)), None);
        assert_eq!(runnable_cycle_time_us(Duration::from_nanos(62_500)), None);
    }
}
