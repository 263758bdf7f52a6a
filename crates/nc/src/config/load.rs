//! Reading all lists of a machine, and checking that they fit together.
//!
//! The lists depend on each other, which fixes the order. A channel list gives its axes their names,
//! and an override may name an axis that way. So the names are read first, then the axis lists, and
//! then the rest of each channel, which holds copies of its axes' configs.

use std::collections::BTreeMap;
use std::sync::Arc;

use hlisim_hli::constants::HLI_AXIS_TYPE_SPINDLE;
use hlisim_source::Caveat;

use super::axis::{AccelerationProfile, AxisConfig, GearInUse, note_differences};
use super::channel::{ChannelAxis, ChannelConfig, NamedAxis, read_named_axes};
use super::control_elements::ControlElements;
use super::error::Result;
use super::keys::{IgnoredKey, KeyReview, ListUse};
use super::list::{ParameterInForce, ParameterList};
use super::list_loader::ListLoader;
use super::offsets::ZeroOffsets;
use super::parameters::{ListKind, Parameter, axis, channel, startup};
use super::tools::{read_disabled_tools, read_tools};
use super::variables::{ExternalVariable, read_variables};
use crate::message::{Message, message};

/// The parameters that relax the check of software limits in ways that hlisim does not model.
const LIMIT_RELAXATIONS: [&Parameter; 3] =
    [channel::LIMIT_WARNING_AXES, channel::LIMIT_FREE_AXES, channel::LIMIT_TOLERANT];

/// What has been read from a machine's lists.
#[derive(Default)]
pub struct LoadedLists {
    /// In the order of the start-up list.
    pub axes: Vec<AxisConfig>,
    /// In the order of the start-up list.
    pub channels: Vec<Arc<ChannelConfig>>,
    /// From the manual mode list.
    pub control_elements: ControlElements,
    /// From the start-up list.
    pub warns_of_resets: bool,
    /// The parameters that were read: list by list, and within a list in the order of the keys.
    pub parameters_in_force: Vec<ParameterInForce>,
    /// The keys that hlisim does not model.
    pub ignored_keys: BTreeMap<String, IgnoredKey>,
    /// The warnings and notices about the lists.
    pub messages: Vec<Message>,
    /// The settings that would make the controller behave otherwise.
    pub caveats: Vec<Caveat>,
    /// The global V.E variables of the channels read so far, which later channels share.
    global_variables: Vec<ExternalVariable>,
    /// The unread keys of the lists that have been closed.
    review: KeyReview,
}

/// A channel list of which only the axes have been read.
struct PendingChannel {
    list: ParameterList,
    axes: Vec<NamedAxis>,
}

impl LoadedLists {
    /// Reads every list that `lists` hands out.
    pub fn read(mut lists: ListLoader) -> Result<Self> {
        // This comes first, so that a file that is no start-up list is refused for its lack of `zahl_mds`.
        let axis_count = lists.axis_count()?;

        let mut pending_channels = Vec::new();
        let mut named_axes = Vec::new();
        for index in 0..lists.channel_count()? {
            let pending = open_channel(&mut lists, index)?;
            named_axes.extend(pending.axes.iter().cloned());
            pending_channels.push(pending);
        }

        let mut loaded = Self::default();
        for index in 0..axis_count {
            loaded.add_axis(&mut lists, index, &pending_channels)?;
        }
        for pending in pending_channels {
            loaded.add_channel(&mut lists, pending)?;
        }
        loaded.add_control_elements(&mut lists)?;

        let axis_names: Vec<&str> = named_axes.iter().map(|axis| axis.name.as_str()).collect();
        let startup_list = lists.finish(&axis_names)?;
        loaded.warns_of_resets = !startup_list.flag(startup::SILENT_RESET)?;
        loaded.close(startup_list, ListKind::Startup, ListUse::Whole, "machine");
        loaded.finish_review();
        Ok(loaded)
    }

    /// Reads the axis list at `index`.
    fn add_axis(&mut self, lists: &mut ListLoader, index: usize, channels: &[PendingChannel]) -> Result<()> {
        let mut list = lists.required_list(startup::DEFAULT_AXIS_LIST, startup::AXIS_LIST, index)?;

        // An override may name the axis as programs do, as its own list does, or by its number.
        let number = list.number(axis::NUMBER)? as u16;
        let in_channels =
            channels.iter().flat_map(|channel| &channel.axes).filter(|axis| axis.number == number);
        let mut names: Vec<String> = in_channels.map(|axis| axis.name.clone()).collect();
        names.push(list.text(axis::NAME));
        names.push(number.to_string());
        lists.apply_overrides(&mut list, ListKind::Axis, &names);

        let config = AxisConfig::read(&list, &mut self.messages)?;
        if self.axes.iter().any(|other| other.number == config.number) {
            let cause = format!("is {}, like that of an earlier axis", config.number);
            return Err(list.error(axis::NUMBER, &[], cause));
        }

        let own_channel =
            channels.iter().find(|channel| channel.axes.iter().any(|axis| axis.number == number));
        let profile = own_channel.map(|channel| AccelerationProfile::read(&channel.list)).transpose()?;
        note_differences(&list, &config, profile)?;

        let list_use = if own_channel.is_some() && config.axis_type != HLI_AXIS_TYPE_SPINDLE {
            ListUse::Gear(GearInUse::select(&list)?.index())
        } else {
            ListUse::OutsideChannels
        };

        self.close(list, ListKind::Axis, list_use, &format!("axis {number} ({})", names[0]));
        self.axes.push(config);
        Ok(())
    }

    /// Reads the next channel: the rest of its own list, and its offsets, tools and variables.
    fn add_channel(&mut self, lists: &mut ListLoader, pending: PendingChannel) -> Result<()> {
        let PendingChannel { mut list, axes } = pending;
        let index = self.channels.len();
        let scope = format!("channel {}", index + 1);

        let axes = self.assign_axes(&list, axes)?;
        let mut config = ChannelConfig::read(&mut list, index + 1, axes)?;
        config.folders = lists.program_folders(&list, index)?;
        note_what_is_not_modelled(&list, &config)?;
        self.close(list, ListKind::Channel, ListUse::Whole, &scope);

        let offset_list = side_list(lists, startup::OFFSET_LIST, ListKind::Offsets, index)?;
        let tool_list = side_list(lists, startup::TOOL_LIST, ListKind::Tools, index)?;
        let variable_list = side_list(lists, startup::VARIABLE_LIST, ListKind::Variables, index)?;
        config.offsets = ZeroOffsets::read(&offset_list, config.axes.len())?;
        config.tools = read_tools(&tool_list, config.axes.len())?;
        config.disabled_tools = read_disabled_tools(&tool_list)?;
        config.variables = read_variables(&variable_list, &mut self.global_variables)?;
        self.close(offset_list, ListKind::Offsets, ListUse::Whole, &scope);
        self.close(tool_list, ListKind::Tools, ListUse::Whole, &scope);
        self.close(variable_list, ListKind::Variables, ListUse::Whole, &scope);

        self.channels.push(Arc::new(config));
        Ok(())
    }

    /// Finds the config of each axis that a channel `list` names. An axis belongs to one channel only.
    fn assign_axes(&self, list: &ParameterList, named_axes: Vec<NamedAxis>) -> Result<Vec<ChannelAxis>> {
        let mut axes: Vec<ChannelAxis> = Vec::new();

        for (slot, NamedAxis { name, number, is_feed_axis }) in named_axes.into_iter().enumerate() {
            let Some(index) = self.axes.iter().position(|axis| axis.number == number) else {
                let cause = format!("is {number}, but no axis list has that kopf.achs_nr");
                return Err(list.error(channel::AXIS_NUMBER, &[slot], cause));
            };

            let in_earlier_channels = self.channels.iter().flat_map(|channel| &channel.axes);
            if in_earlier_channels.chain(&axes).any(|axis| axis.index == index) {
                let cause = format!(
                    "is {number}, which is already in a channel; hlisim does not model axis exchange"
                );
                return Err(list.error(channel::AXIS_NUMBER, &[slot], cause));
            }

            axes.push(ChannelAxis { name, index, is_feed_axis, config: self.axes[index].clone() });
        }
        Ok(axes)
    }

    fn add_control_elements(&mut self, lists: &mut ListLoader) -> Result<()> {
        let mut list = lists.optional_list(startup::MANUAL_LIST, 0)?;
        lists.apply_overrides(&mut list, ListKind::Manual, &[]);

        self.control_elements = ControlElements::read(&list)?;
        self.messages.extend(self.control_elements.faults());
        self.close(list, ListKind::Manual, ListUse::Whole, "machine");
        Ok(())
    }

    /// Ends the reading of a list. `hlisim params` shows its parameters under `scope`.
    fn close(&mut self, list: ParameterList, kind: ListKind, list_use: ListUse, scope: &str) {
        self.review.add(&list, kind, list_use);
        self.parameters_in_force.extend(list.finish(scope));
    }

    /// Gives the caveats, and one notice for all other keys that are not modelled. A real machine has
    /// hundreds of those.
    fn finish_review(&mut self) {
        let (ignored_keys, caveats) = std::mem::take(&mut self.review).finish();
        self.ignored_keys = ignored_keys;
        self.caveats.extend(caveats);

        let count = self.ignored_keys.values().filter(|key| !key.is_caveat).count();
        if count > 0 {
            self.messages.push(message!(
                NOTICE,
                "{count} key(s) of the lists are not modelled and have no effect; \
                 `hlisim params --ignored` names them"
            ));
        }
    }
}

/// Notes each value in a channel's list that would make the controller behave otherwise.
fn note_what_is_not_modelled(list: &ParameterList, config: &ChannelConfig) -> Result<()> {
    if config.profile == AccelerationProfile::Smooth {
        let reason = "Jerk limits are not modelled, so moves take less time than on the controller.";
        list.note_difference(channel::PROFILE, &[], "0 with the accelerations of slope_profil", reason);
    }

    for parameter in LIMIT_RELAXATIONS {
        if list.flag(parameter)? {
            list.note_difference(parameter, &[], "0", "Software limits are checked strictly.");
        }
    }
    Ok(())
}

/// Loads the list of the channel at `index`, and reads which axes it has.
fn open_channel(lists: &mut ListLoader, index: usize) -> Result<PendingChannel> {
    let mut list = lists.required_list(startup::DEFAULT_CHANNEL_LIST, startup::CHANNEL_LIST, index)?;
    lists.apply_overrides(&mut list, ListKind::Channel, &channel_names(index));

    let axes = read_named_axes(&list)?;
    Ok(PendingChannel { list, axes })
}

/// Loads one of the optional lists of the channel at `index`. The start-up parameter `file` names it.
fn side_list(
    lists: &mut ListLoader,
    file: &'static Parameter,
    kind: ListKind,
    index: usize,
) -> Result<ParameterList> {
    let mut list = lists.optional_list(file, index)?;
    lists.apply_overrides(&mut list, kind, &channel_names(index));
    Ok(list)
}

/// The scopes by which an override names the channel at `index`: `CH1` and `1` for the first.
fn channel_names(index: usize) -> [String; 2] {
    let number = index + 1;
    [format!("CH{number}"), number.to_string()]
}
