//! From the start-up list through all other lists to a validated machine.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::channel::read_axis_names;
use super::list::{List, Result, Row};
use super::parameters::{ListKind, Parameter, axis, channel, startup};
use super::setup::Override;
use super::store::Store;
use super::*;
use crate::message::message;

/// The cycle times that hlisim runs, in µs.
const CYCLE_RANGE: std::ops::RangeInclusive<u128> = 50..=1_000_000;

struct Loader {
    store: Store,
    startup: List,
    overrides: Vec<Override>,
    rows: Vec<Row>,
    ignored: BTreeMap<String, String>,
    messages: Vec<Message>,
}

pub(super) fn load(setup: &Setup) -> Result<Machine> {
    let store = setup.machine.as_deref().map_or_else(|| Ok(Store::default()), Store::open)?;
    let cycle_time_us = cycle_time_us(setup, &store)?;
    let overrides = setup.params.iter().map(Override::parse).collect::<Result<Vec<_>>>()?;
    let mut startup = store.startup()?;
    overrides.iter().for_each(|given| given.apply(&mut startup, ListKind::Startup, &[]));
    let mut loader = Loader {
        store,
        startup,
        overrides,
        rows: Vec::new(),
        ignored: BTreeMap::new(),
        messages: Vec::new(),
    };
    loader.startup.get(startup::AXIS_COUNT)?;

    let mut channel_lists = Vec::new();
    for index in 0..loader.startup.get(startup::CHANNEL_COUNT)? as usize {
        let list = loader.list(Some(startup::DEFAULT_CHANNEL_LIST), startup::CHANNEL_LIST, index)?;
        let list = loader.overridden(list, ListKind::Channel, &channel_names(index));
        channel_lists.push((read_axis_names(&list)?, list));
    }
    let names: Vec<(String, u16)> = channel_lists.iter().flat_map(|(names, _)| names.clone()).collect();
    let axes = loader.axes(&names)?;
    let (mut channels, mut globals) = (Vec::new(), Vec::new());
    for (names, list) in channel_lists {
        let channel = loader.channel(list, names, &axes, &channels, &mut globals)?;
        channels.push(Arc::new(channel));
    }
    let list = loader.overridden(loader.list(None, startup::MANUAL_LIST, 0)?, ListKind::Manual, &[]);
    let controls = Controls::read(&list)?;
    loader.finish(list, "machine");
    let axis_names: Vec<&str> = names.iter().map(|(name, _)| name.as_str()).collect();
    loader.overrides.iter().try_for_each(|given| given.check_used(&axis_names))?;

    let startup = std::mem::take(&mut loader.startup);
    loader.finish(startup, "machine");
    let Loader { rows, ignored, mut messages, .. } = loader;
    if !ignored.is_empty() {
        let count = ignored.len();
        messages.push(message!(NOTICE, "{count} key(s) of the lists are not modelled and have no effect; `hlisim params --ignored` names them"));
    }
    let assumptions = setup.assumptions;
    Ok(Machine { cycle_time_us, channels, axes, controls, assumptions, messages, rows, ignored })
}

fn cycle_time_us(setup: &Setup, store: &Store) -> Result<u32> {
    const RULE: &str = "the cycle time takes whole microseconds, from 50us to 1s";
    let (cycle, fault) = match (setup.cycle, &store.cycle) {
        (Some(cycle), _) => (cycle, RULE.to_owned()),
        (None, Some((cycle, place))) => {
            (*cycle, format!("{place}: {RULE}, not {cycle:?}; choose one with --cycle"))
        }
        (None, None) => return Ok(1000),
    };
    let fits = CYCLE_RANGE.contains(&cycle.as_micros()) && cycle.subsec_nanos().is_multiple_of(1000);
    fits.then_some(cycle.as_micros() as u32).ok_or(ConfigError(fault))
}

fn channel_names(index: usize) -> [String; 2] {
    [format!("CH{}", index + 1), (index + 1).to_string()]
}

impl Loader {
    /// The list that the start-up list names, over its default list. Only lists that have a
    /// default are required.
    fn list(
        &self,
        default: Option<&'static Parameter>,
        own: &'static Parameter,
        index: usize,
    ) -> Result<List> {
        let mut list = List::default();
        for (parameter, required) in
            default.map(|default| (default, false)).into_iter().chain([(own, default.is_some())])
        {
            let name = self.startup.text(parameter, &[index]);
            if name.is_empty() && required {
                return Err(self.startup.fault(parameter, &[index], "is missing"));
            }
            let before = list.lines;
            if !name.is_empty() && !self.store.add(&mut list, &name)? {
                let cause = format!(
                    "names '{name}', which is not in the list's folder, its parent or the working directory"
                );
                return Err(self.startup.fault(parameter, &[index], &cause));
            }
            if required && list.lines == before {
                return Err(self.startup.fault(
                    parameter,
                    &[index],
                    &format!("names '{name}', which is empty"),
                ));
            }
        }
        Ok(list)
    }

    fn overridden(&self, mut list: List, kind: ListKind, names: &[String]) -> List {
        self.overrides.iter().for_each(|given| given.apply(&mut list, kind, names));
        list
    }

    fn finish(&mut self, list: List, scope: &str) {
        list.finish(scope, &mut self.rows, &mut self.ignored);
    }

    fn axes(&mut self, names: &[(String, u16)]) -> Result<Vec<AxisConfig>> {
        let mut axes: Vec<AxisConfig> = Vec::new();
        for index in 0..self.startup.get(startup::AXIS_COUNT)? as usize {
            let list = self.list(Some(startup::DEFAULT_AXIS_LIST), startup::AXIS_LIST, index)?;
            let number = list.get(axis::NUMBER)? as u16;
            let in_channel = names.iter().filter(|(_, other)| *other == number).map(|(name, _)| name.clone());
            let known_as: Vec<String> =
                in_channel.chain([list.text(axis::NAME, &[]), number.to_string()]).collect();
            let list = self.overridden(list, ListKind::Axis, &known_as);
            let config = AxisConfig::read(&list, &mut self.messages)?;
            if axes.iter().any(|other| other.number == config.number) {
                return Err(list.fault(
                    axis::NUMBER,
                    &[],
                    &format!("is {}, like that of an earlier axis", config.number),
                ));
            }
            self.finish(list, &format!("axis {number} ({})", known_as[0]));
            axes.push(config);
        }
        Ok(axes)
    }

    fn channel(
        &mut self,
        mut list: List,
        names: Vec<(String, u16)>,
        all_axes: &[AxisConfig],
        earlier: &[Arc<ChannelConfig>],
        globals: &mut Vec<Variable>,
    ) -> Result<ChannelConfig> {
        let mut axes: Vec<ChannelAxis> = Vec::new();
        for (place, (name, number)) in names.into_iter().enumerate() {
            let fault =
                |cause: &str| list.fault(channel::AXIS_NUMBER, &[place], &format!("is {number}, {cause}"));
            let index = all_axes.iter().position(|axis| axis.number == number);
            let index = index.ok_or_else(|| fault("but no axis list has that kopf.achs_nr"))?;
            if earlier.iter().flat_map(|channel| &channel.axes).chain(&axes).any(|axis| axis.index == index) {
                return Err(fault("which is already in a channel; hlisim does not model axis exchange"));
            }
            let feeds = list.at(channel::FEED_AXIS, &[place])? != 0.0 || place < 3;
            axes.push(ChannelAxis { name, index, feeds, config: all_axes[index].clone() });
        }
        let (index, count) = (earlier.len(), axes.len());
        let scope = format!("channel {}", index + 1);
        let mut config = ChannelConfig::read(&mut list, index + 1, axes)?;
        [config.main_folders, config.sub_folders] = self.folders(&list, index)?;
        if config.profile != 0 {
            self.messages.push(message!(
                NOTICE,
                "{scope}: jerk limits (P-CHAN-00071) are not modelled, so moves take a little less time"
            ));
        }
        for parameter in [channel::LIMIT_WARNING_AXES, channel::LIMIT_FREE_AXES, channel::LIMIT_TOLERANT] {
            if list.flag(parameter)? {
                let (key, number) = (parameter.key, parameter.number);
                self.messages.push(message!(
                    NOTICE,
                    "{scope}: {key} ({number}) is not modelled, so software limits are checked strictly"
                ));
            }
        }
        self.finish(list, &scope);
        let side_list = |name, kind| -> Result<_> {
            Ok(self.overridden(self.list(None, name, index)?, kind, &channel_names(index)))
        };
        let offsets = side_list(startup::OFFSET_LIST, ListKind::Offsets)?;
        let tools = side_list(startup::TOOL_LIST, ListKind::Tools)?;
        let variables = side_list(startup::VARIABLE_LIST, ListKind::Variables)?;
        config.offsets = Offsets::read(&offsets, count)?;
        config.tools = Tool::read_all(&tools, count)?;
        config.variables = variables::read(&variables, globals)?;
        [offsets, tools, variables].into_iter().for_each(|list| self.finish(list, &scope));
        Ok(config)
    }

    /// The folders that exist for a channel's main programs and subprograms, in search order.
    fn folders(&self, list: &List, index: usize) -> Result<[Vec<PathBuf>; 2]> {
        let mut named = Vec::new();
        for at in list.indices(channel::PATH_FOLDER) {
            named.push((
                (0, list.at(channel::PATH_PRIORITY, &at)? as u32),
                3,
                list.text(channel::PATH_FOLDER, &at),
            ));
        }
        for at in self.startup.indices(startup::PATH_FOLDER).into_iter().filter(|at| at[0] == index) {
            let (priority, uses) =
                (self.startup.at(startup::PATH_PRIORITY, &at)?, self.startup.at(startup::PATH_USE, &at)?);
            named.push(((1, priority as u32), uses as u32, self.startup.text(startup::PATH_FOLDER, &at)));
        }
        named.sort_by_key(|(order, ..)| *order);
        Ok([1, 2].map(|bit| {
            named
                .iter()
                .filter(|path| path.1 & bit != 0)
                .filter_map(|path| self.store.find(&path.2))
                .collect()
        }))
    }
}
