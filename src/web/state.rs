//! Reads the machine, a channel's state and the log's messages into the types that a page is sent.

use anyhow::bail;
use hlisim_hli::segment::header::PlcState;
use hlisim_hli::segment::log::LogEntry;
use hlisim_hli::symbols::constant_names;
use hlisim_hli::types::HIGH_LEVEL_INTERFACE_CH;
use hlisim_hli::types::own::{HLISIM_BODY, HLISIM_CHANNEL};
use hlisim_hli::{Snapshot, UNITS_PER_MM};
use hlisim_nc::message::catalogue;

use super::outgoing::{
    AreaDisplay, AxisDisplay, BodyDisplay, ChannelDescription, ChannelDisplay, ControlUnitDisplay,
    MachineDescription, MessageDisplay, MessageExplanation,
};
use super::panel::Panel;

/// The HLI gives an override in 0.1 %.
const OVERRIDE_UNITS_PER_PERCENT: f64 = 10.0;

/// The HLI gives a speed in µm/s, and 1 µm/s is 60 / 1000 mm/min.
const MM_PER_MIN_PER_SPEED_UNIT: f64 = 0.06;

/// The instance, its channels' axes, and the programs that lie in their folders now.
pub fn describe_machine(panel: &Panel) -> MachineDescription {
    let client = &panel.client;

    let mut channels = Vec::new();
    for channel in 0..client.channel_count() {
        let programs = panel.programs(channel).into_iter().map(|program| program.name).collect();
        let axes = client.connection().interface.axis_names(channel);
        channels.push(ChannelDescription { axes, programs });
    }

    MachineDescription {
        name: panel.name.clone(),
        clock: client.connection().clock_name(),
        cycle_time_us: client.cycle_time().as_micros() as u64,
        channels,
        pins: panel.options.pins.clone(),
    }
}

/// The state of the channel with this number, which counts from 1.
pub fn display_channel(snapshot: &Snapshot, number: usize) -> anyhow::Result<ChannelDisplay> {
    // The number 0 wraps to an index that no machine has.
    let index = number.wrapping_sub(1);
    let Ok(hli) = snapshot.channel(index) else { bail!("there is no channel {number}") };

    let status = snapshot.status(index);
    let path_state = &hli.bahn_state;
    let mode_and_state = hli.channel_mc_control.mode_and_state.state_r;
    let stop_conditions = path_state.stop_conditions_r as u32;

    Ok(ChannelDisplay {
        cycle: snapshot.cycle(),
        channel: number,
        plc: PlcState::from_code(snapshot.header().plc_state).map(PlcState::name),
        mode: constant_names("HLI_IMCM_", "_MODE", |value| value == mode_and_state.mode).next(),
        state: constant_names("HLI_IMCM_PROCESS_", "", |value| value == mode_and_state.state).next(),
        stops: constant_names("HLI_SC_", "", |bit| bit & stop_conditions != 0).collect(),
        flag: path_state.area_mon_violation_detected_r.get(),
        error: hli.head.error_r.get(),
        moving: status.moving.get(),
        violation: status.violation_known.get().then_some(status.violation_point),
        unit: display_control_unit(hli),
        feed_override: f64::from(hli.bahn_mc_control.override_feedrate.state_r) / OVERRIDE_UNITS_PER_PERCENT,
        feed: f64::from(path_state.active_feed_r) * MM_PER_MIN_PER_SPEED_UNIT,
        file: path_state.file_name_r.zeichen.to_string(),
        line: status.line,
        line_text: status.line_text.to_string(),
        axes: display_axes(snapshot, hli, status)?,
        areas: display_areas(status),
    })
}

/// A message of the log, with the catalogue's explanation of its ID.
pub fn display_message(message: LogEntry) -> MessageDisplay {
    let known = catalogue().into_iter().find(|known| known.id == message.id);
    let explanation = known.map(|known| MessageExplanation {
        title: known.title,
        cause: known.cause,
        remedy: known.remedy,
    });

    MessageDisplay {
        cycle: message.cycle,
        channel: message.channel,
        id: message.id,
        severity: message.severity.name(),
        text: message.text,
        explanation,
    }
}

fn display_control_unit(hli: &HIGH_LEVEL_INTERFACE_CH) -> ControlUnitDisplay {
    let unit = &hli.bahn_mc_control.suppress_area_mon_manual_mode;
    ControlUnitDisplay {
        plc_present_w: hli.head.plc_present_w.get(),
        request_r: unit.request_r.get(),
        enable_w: unit.enable_w.get(),
        command_w: unit.command_w.get(),
        state_r: unit.state_r.get(),
    }
}

/// Each axis comes from three places: the channel's coordinates, the axis's own struct in the HLI,
/// and hlisim's status, which has what the HLI does not show.
fn display_axes(
    snapshot: &Snapshot,
    hli: &HIGH_LEVEL_INTERFACE_CH,
    status: &HLISIM_CHANNEL,
) -> anyhow::Result<Vec<AxisDisplay>> {
    let slots = status.axis.iter().zip(&hli.bahn_state.coord_r);

    let mut axes = Vec::new();
    for (axis_status, coordinate) in slots.take(status.axis_count as usize) {
        let position_loop = &snapshot.axis(axis_status.index as usize)?.lr_state;
        axes.push(AxisDisplay {
            name: coordinate.axis_name_r.zeichen.to_string(),
            position: millimetres(position_loop.active_position_acs_r),
            tcp: millimetres(coordinate.w0_position_r),
            lag: millimetres(position_loop.following_error_r),
            limits: axis_status.limits_active.get().then_some([axis_status.neg_limit, axis_status.pos_limit]),
            homed: position_loop.homing_done_r.get(),
            released: coordinate.hb_display_r.state != 0,
        });
    }
    Ok(axes)
}

fn display_areas(status: &HLISIM_CHANNEL) -> Vec<AreaDisplay> {
    let mut areas = Vec::new();
    for (index, area) in status.area.iter().enumerate() {
        // A row of the table that is not in use has the ID 0.
        if area.id == 0 {
            continue;
        }

        areas.push(AreaDisplay {
            id: area.id,
            protection: area.protection.get(),
            active: status.active_areas & (1 << index) != 0,
            bodies: area.body.iter().take(area.body_count.into()).map(display_body).collect(),
        });
    }
    areas
}

fn display_body(body: &HLISIM_BODY) -> BodyDisplay {
    let all_points = body.first.into_iter().zip(body.second).map(<[f64; 2]>::from);
    BodyDisplay {
        axes: body.axes,
        points: all_points.take(body.point_count as usize).collect(),
        radius: body.radius,
        excursion: [body.min_excursion, body.max_excursion],
    }
}

/// Converts a position of the HLI, which is in 0.1 µm.
fn millimetres(position: i32) -> f64 {
    f64::from(position) / UNITS_PER_MM
}
