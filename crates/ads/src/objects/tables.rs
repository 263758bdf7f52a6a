//! Which member of the segment each CNC object shows. A new object is a row in one of these tables,
//! and a new family of objects is an arm in [`find_row`].

use hlisim_hli::segment::command::LimitSide;

use self::ObjectForm::{AsReal64, AsUns16, ManualLimit, PcsLimit, Plain, Request};
use self::ObjectParent::{Axis, AxisStatus, Channel, ChannelStatus, Coordinate};
use super::address::ObjectAddress;
use crate::wire::{AdsError, AdsResult, AmsPort};

/// On the GEO port, the index group of the interpolator, less the channel's number.
const INTERPOLATOR_FAMILY: u32 = 0x12_1300;

/// On the GEO port, the index group of the HLI driver, less the channel's number.
const HLI_DRIVER_FAMILY: u32 = 0x12_3300;

/// On the COM port, the index group of a channel, less its number.
const CHANNEL_FAMILY: u32 = 0x12_0100;

/// On the COM port, the index group of the platform's axes.
const PLATFORM_AXES_FAMILY: u32 = 0x12_0200;

/// The structure of which an object shows a member.
#[derive(Clone, Copy)]
pub(super) enum ObjectParent {
    /// The channel's HLI.
    Channel,
    /// What the channel's HLI shows of the axis.
    Coordinate,
    /// The axis's own HLI.
    Axis,
    /// The emulator's own status of the channel, for what the HLI does not show.
    ChannelStatus,
    /// The emulator's own status of the axis in its channel.
    AxisStatus,
}

impl ObjectParent {
    /// The path of `member` in this structure, for the channel and the axis of `address`.
    pub fn path_of(self, member: &str, address: &ObjectAddress) -> String {
        let channel = address.channel_index();
        let axis = address.axis_index();

        match self {
            Channel => format!("gpCh[{channel}]^.{member}"),
            Coordinate => format!("gpCh[{channel}]^.bahn_state.coord_r[{axis}].{member}"),
            Axis => format!("gpAx[{axis}]^.{member}"),
            ChannelStatus => format!("hlisim.channel[{channel}].{member}"),
            AxisStatus => format!("hlisim.channel[{channel}].axis[{axis}].{member}"),
        }
    }
}

/// How an object differs from the member that it shows. Only the last two can be written.
#[derive(Clone, Copy)]
pub(super) enum ObjectForm {
    /// It has the member's bytes.
    Plain,
    /// It shows a `DINT` as a REAL64.
    AsReal64,
    /// It shows a `UDINT` as an UNS16.
    AsUns16,
    /// It is a software limit in the PCS, or the distance to one. It needs `display_pcs_limits`
    /// (P-CHAN-00489).
    PcsLimit,
    /// Writing it is the HMI's request on a control unit.
    Request,
    /// Writing it sets an absolute manual limit (P-AXIS-00492, P-AXIS-00493).
    ManualLimit(LimitSide),
}

/// One object of a channel or an axis.
pub(super) struct ObjectRow {
    /// The lower half of the index offset.
    element: u32,
    pub parent: ObjectParent,
    /// The path of the member within its parent.
    pub member: &'static str,
    pub form: ObjectForm,
}

const fn row(element: u32, parent: ObjectParent, member: &'static str, form: ObjectForm) -> ObjectRow {
    ObjectRow { element, parent, member, form }
}

/// The interpolator of a channel.
const INTERPOLATOR: &[ObjectRow] = &[
    row(0x01, ChannelStatus, "axis_count", AsUns16),
    row(0x15, Channel, "bahn_state.active_feed_r", AsReal64),
    row(0x16, Channel, "bahn_state.command_feed_r", AsReal64),
    row(0x21, Channel, "bahn_state.block_nr_r", Plain),
];

/// An axis in the interpolator.
const INTERPOLATOR_AXIS: &[ObjectRow] = &[
    row(0x19, AxisStatus, "neg_manual_limit", ManualLimit(LimitSide::Negative)),
    row(0x1A, AxisStatus, "pos_manual_limit", ManualLimit(LimitSide::Positive)),
    row(0x1B, Coordinate, "man_offset_r", Plain),
    row(0x1C, Coordinate, "acs_position_r", Plain),
    row(0x1D, AxisStatus, "neg_manual_limit", Plain),
    row(0x1E, AxisStatus, "pos_manual_limit", Plain),
    row(0x96, AxisStatus, "pos_pcs_limit", PcsLimit),
    row(0x97, AxisStatus, "neg_pcs_limit", PcsLimit),
    row(0x98, AxisStatus, "dist_to_pos_pcs_limit", PcsLimit),
    row(0x99, AxisStatus, "dist_to_neg_pcs_limit", PcsLimit),
];

/// The HLI driver of a channel.
const HLI_DRIVER: &[ObjectRow] = &[row(0x01, Channel, "bahn_mc_control.feedhold.enable_w", Plain)];

/// A channel, as an HMI sees it.
const CHANNEL: &[ObjectRow] = &[
    row(0x1, Channel, "bahn_mc_control.single_block.request_r", Request),
    row(0x3, Channel, "bahn_mc_control.single_block.state_r", Plain),
    row(0x9, Channel, "bahn_mc_control.override_feedrate.request_r", Request),
    row(0xA, Channel, "bahn_mc_control.override_feedrate.request_r", Plain),
    row(0xC, Channel, "bahn_mc_control.override_feedrate.state_r", Plain),
];

/// An axis in its channel, as an HMI sees it.
const CHANNEL_AXIS: &[ObjectRow] = &[
    row(0x1, Coordinate, "log_achs_nr_r", Plain),
    row(0x2, Coordinate, "axis_name_r.zeichen", Plain),
    row(0x3, Coordinate, "axis_type_r", Plain),
    row(0x4, Coordinate, "dist_to_go_r", Plain),
    row(0x5, Coordinate, "cmd_position_r", Plain),
    row(0x6, Coordinate, "act_position_r", Plain),
    row(0x7, Coordinate, "current_position_r", Plain),
    row(0x8, Coordinate, "homing_done_r", Plain),
    row(0x9, Coordinate, "state_r", Plain),
    row(0xA, Coordinate, "hb_display_r.state", Plain),
    row(0xB, Coordinate, "hb_display_r.operation_mode", Plain),
    row(0xC, Coordinate, "hb_display_r.control_element", Plain),
];

/// An axis by its index on the platform, whichever channel it is in.
const PLATFORM_AXIS: &[ObjectRow] = &[
    row(0x1, Axis, "head.axis_type_r", Plain),
    row(0x2, Axis, "lr_state.active_position_acs_r", Plain),
    row(0x3, Axis, "lr_state.current_position_acs_r", Plain),
    row(0x4, Axis, "lr_state.end_position_acs_r", Plain),
    row(0x9, Axis, "lr_state.log_name_r.zeichen", Plain),
    row(0xA, Axis, "lr_state.in_position_r", Plain),
    row(0xB, Axis, "lr_state.homing_done_r", Plain),
    row(0xC, Axis, "lr_state.axis_state_r", Plain),
    row(0xF, Axis, "lr_state.cnc_channel_r", Plain),
];

/// The row for `address`, on a machine with `channel_count` channels. The axis may still not exist.
pub(super) fn find_row(address: &ObjectAddress, channel_count: usize) -> AdsResult<&'static ObjectRow> {
    let is_of_platform = address.channel_number == 0;
    let is_of_channel = (1..=channel_count).contains(&address.channel_number);

    // Each family has objects of its own, and objects of each axis.
    let (own_rows, axis_rows): (&[ObjectRow], &[ObjectRow]) = match (address.port, address.family) {
        (AmsPort::CncGeo, INTERPOLATOR_FAMILY) if is_of_channel => (INTERPOLATOR, INTERPOLATOR_AXIS),
        (AmsPort::CncGeo, HLI_DRIVER_FAMILY) if is_of_channel => (HLI_DRIVER, &[]),
        (AmsPort::CncCom, CHANNEL_FAMILY) if is_of_channel => (CHANNEL, CHANNEL_AXIS),
        (AmsPort::CncCom, PLATFORM_AXES_FAMILY) if is_of_platform => (&[], PLATFORM_AXIS),
        _ => return Err(AdsError::BadGroup),
    };

    let rows = if address.axis_number == 0 { own_rows } else { axis_rows };
    rows.iter().find(|row| row.element == address.element).ok_or(AdsError::BadOffset)
}
