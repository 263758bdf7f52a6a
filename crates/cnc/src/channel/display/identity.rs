//! The members of a channel that the cycle does not write, because they seldom or never change.

use hlisim_hli::constants::HLI_INTF_ISG_VERSION;
use hlisim_hli::segment::Interface;
use hlisim_hli::types::HIGH_LEVEL_INTERFACE_CH;
use hlisim_nc::config::ChannelConfig;

use crate::axis::{ChannelAxes, publish_axis_identity};
use crate::scaling::length_to_hli;

/// What a channel's list gives its `head` to show.
pub struct ChannelLabels {
    /// `channel_name` (P-CHAN-00174).
    name: String,
    /// `channel_type` (P-CHAN-00175).
    channel_type: u32,
    /// `customer.val[0]` (P-CHAN-00280).
    customer_value: u32,
}

impl ChannelLabels {
    pub fn new(config: &ChannelConfig) -> Self {
        Self {
            name: config.name.clone(),
            channel_type: config.channel_type,
            customer_value: config.customer_value,
        }
    }
}

/// Writes what `gpCh[index]^` and its axes are: names, numbers, types and configured limits.
pub fn publish_channel_identity(
    interface: &Interface,
    index: usize,
    labels: &ChannelLabels,
    axes: &ChannelAxes<'_>,
) {
    let hli = interface.channel(index);
    let status = interface.status(index);
    let channel_number = index as u16 + 1;

    let head = hli.head();
    head.version_r().zeichen().set_text(HLI_INTF_ISG_VERSION);
    head.channel_name_r().zeichen().set_text(&labels.name);
    // The list's type is unsigned and the member's is signed, so the bits are kept.
    head.channel_type().set(labels.channel_type as i32);
    head.customer_val_r().at(0).set(labels.customer_value);
    head.sizeof_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_CH>() as u32);
    head.channel_nr().set(channel_number.into());
    head.hochlauf_quit_r().set(true);
    status.axis_count().set(axes.count() as u32);

    for (slot, axis) in axes.iter().enumerate() {
        publish_axis_identity(interface, axis, channel_number);

        let coordinate = hli.bahn_state().coord_r().at(slot);
        coordinate.axis_name_r().zeichen().set_text(axis.name());
        coordinate.log_achs_nr_r().set(axis.config().number);
        coordinate.axis_type_r().set(axis.config().axis_type);

        let axis_status = status.axis().at(slot);
        axis_status.index().set(axis.id().index() as u32);
        axis_status.neg_manual_limit().set(manual_limit_to_hli(axis.manual_limits().low));
        axis_status.pos_manual_limit().set(manual_limit_to_hli(axis.manual_limits().high));
    }
}

/// Limits that are switched off show as 0, as in the axis's list.
fn manual_limit_to_hli(limit: f64) -> i32 {
    if limit.is_finite() { length_to_hli(limit) } else { 0 }
}
