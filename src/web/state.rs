//! The machine and one channel's state, as JSON. Lengths are in mm.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::Panel;
use hlisim_hli::segment::log::Entry;
use hlisim_hli::symbols::constant_names;
use hlisim_hli::types::own::HLISIM_BODY;
use hlisim_hli::{Snapshot, UNITS_PER_MM};

const PROGRAM_EXTENSIONS: [&str; 6] = ["nc", "cnc", "ngc", "mpf", "gcode", "tap"];

/// The programs that lie directly in a channel's folders, each with its name.
pub fn programs(panel: &Panel, channel: usize) -> Vec<(String, PathBuf)> {
    let entries = panel
        .options
        .folders
        .get(channel)
        .into_iter()
        .flatten()
        .filter_map(|folder| std::fs::read_dir(folder).ok())
        .flatten()
        .flatten();
    let is_program = |entry: &std::fs::DirEntry| {
        let is_named = entry
            .path()
            .extension()
            .is_some_and(|end| PROGRAM_EXTENSIONS.iter().any(|known| end.eq_ignore_ascii_case(known)));
        is_named && entry.file_type().is_ok_and(|kind| kind.is_file())
    };
    let mut found: Vec<_> = entries
        .filter(is_program)
        .filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path())))
        .collect();
    found.retain(|(name, _)| !name.contains(char::is_control));
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found.dedup_by(|a, b| a.0 == b.0);
    found
}

pub fn machine(panel: &Panel) -> Json {
    let channel = |index| {
        let programs: Vec<_> = programs(panel, index).into_iter().map(|(name, _)| name).collect();
        json!({"axes": panel.client.interface.axis_names(index), "programs": programs})
    };
    json!({
        "name": panel.name, "clock": panel.client.clock(), "cycle_time_us": panel.client.cycle_time().as_micros() as u64,
        "channels": (0..panel.client.channel_count()).map(channel).collect::<Json>(), "pins": panel.options.pins,
    })
}

fn body(body: &HLISIM_BODY) -> Json {
    let points: Vec<_> = body
        .first
        .iter()
        .zip(body.second)
        .take(body.point_count as usize)
        .map(|(&first, second)| [first, second])
        .collect();
    json!({"axes": body.axes, "points": points, "radius": body.radius, "excursion": [body.min_excursion, body.max_excursion]})
}

/// `number` counts from 1.
pub fn channel(snapshot: &Snapshot, number: usize) -> anyhow::Result<Json> {
    let hli = snapshot
        .channel(number.wrapping_sub(1))
        .map_err(|_| anyhow::anyhow!("there is no channel {number}"))?;
    let (status, path, mm) =
        (snapshot.status(number - 1), &hli.bahn_state, |units: i32| f64::from(units) / UNITS_PER_MM);
    let axes = status.axis.iter().zip(&path.coord_r).take(status.axis_count as usize).map(|(own, coord)| {
        let loop_state = &snapshot.axis(own.index as usize)?.lr_state;
        anyhow::Ok(json!({
            "name": coord.axis_name_r.zeichen.to_string(), "position": mm(loop_state.active_position_acs_r), "tcp": mm(coord.w0_position_r),
            "lag": mm(loop_state.following_error_r), "limits": own.limits_active.get().then_some([own.neg_limit, own.pos_limit]),
            "homed": loop_state.homing_done_r.get(), "released": coord.hb_display_r.state != 0,
        }))
    });
    let areas = status.area.iter().enumerate().filter(|(_, area)| area.id != 0).map(|(index, area)| {
        let bodies: Json = area.body.iter().take(area.body_count.into()).map(body).collect();
        json!({"id": area.id, "protection": area.protection.get(), "active": status.active_areas >> index & 1 == 1, "bodies": bodies})
    });
    let (unit, modes) =
        (&hli.bahn_mc_control.suppress_area_mon_manual_mode, &hli.channel_mc_control.mode_and_state.state_r);
    Ok(json!({
        "cycle": snapshot.cycle(), "channel": number,
        "plc": (["none", "running", "stopped", "faulted"].get(snapshot.header().plc_state as usize)),
        "mode": constant_names("HLI_IMCM_", "_MODE", |value| value == modes.mode).next(),
        "state": constant_names("HLI_IMCM_PROCESS_", "", |value| value == modes.state).next(),
        "stops": constant_names("HLI_SC_", "", |bit| bit & path.stop_conditions_r as u32 != 0).collect::<Vec<_>>(),
        "flag": path.area_mon_violation_detected_r.get(), "error": hli.head.error_r.get(), "moving": status.moving.get(),
        "violation": status.violation_known.get().then_some(status.violation_point),
        "unit": {
            "plc_present_w": hli.head.plc_present_w.get(), "request_r": unit.request_r.get(), "enable_w": unit.enable_w.get(),
            "command_w": unit.command_w.get(), "state_r": unit.state_r.get(),
        },
        "override": f64::from(hli.bahn_mc_control.override_feedrate.state_r) / 10.0, "feed": f64::from(path.active_feed_r) * 0.06,
        "file": path.file_name_r.zeichen.to_string(), "line": status.line, "line_text": status.line_text.to_string(),
        "axes": axes.collect::<anyhow::Result<Json>>()?, "areas": areas.collect::<Json>(),
    }))
}

pub fn message(entry: &Entry) -> Json {
    let known = hlisim_nc::message::catalogue().into_iter().find(|known| known.id == entry.id);
    json!({
        "cycle": entry.cycle, "channel": entry.channel, "id": entry.id, "severity": entry.level.name(), "text": entry.text,
        "explanation": known.map(|known| json!({"title": known.title, "cause": known.cause, "remedy": known.remedy})),
    })
}
