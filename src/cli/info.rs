//! `hlisim info`: describes a running instance, and where the HLI's structs lie in its segment.

use hlisim_hli::constants::HLI_INTF_ISG_VERSION;
use hlisim_hli::segment::header::ClockKind;
use hlisim_hli::types::own::HLISIM_HEADER;
use hlisim_hli::{Client, Snapshot};
use serde_json::{Value as Json, json};

use super::arguments::OutputFormat;
use super::exit_status::ExitStatus;
use super::output::out;
use crate::scenario::axes_of_channels;

/// Prints the description of the instance with this name.
pub fn info(name: &str, format: OutputFormat) -> anyhow::Result<ExitStatus> {
    let client = Client::attach(name)?;
    let snapshot = client.snapshot()?;

    match format {
        OutputFormat::Json => out!("{}", instance_json(name, &client, &snapshot)?),
        OutputFormat::Text => {
            print_instance(name, &client, snapshot.header())?;
            print_offsets(&client)?;
        }
    }
    Ok(ExitStatus::Success)
}

fn print_instance(name: &str, client: &Client, header: &HLISIM_HEADER) -> anyhow::Result<()> {
    let segment_path = client.connection().handle.path();
    out!("instance  {name}, process {}, interface {HLI_INTF_ISG_VERSION}", header.engine_pid);
    out!("segment   {}, {} bytes, layout {}", segment_path.display(), header.size, header.layout_version);
    let clock = client.connection().clock_name();
    out!("clock     {clock}, {} µs a cycle, at cycle {}", header.cycle_time_us, header.cycle);

    // The other clocks have no deadline that a cycle could miss.
    if client.connection().interface.clock() == Some(ClockKind::Realtime) {
        print_timing(header)?;
    }
    Ok(())
}

/// Prints how late the cycles started, and how long their work took.
fn print_timing(header: &HLISIM_HEADER) -> anyhow::Result<()> {
    out!(
        "lateness  p50 {} µs, p99 {} µs, max {} µs; {} overruns",
        microseconds(header.lateness_p50_ns),
        microseconds(header.lateness_p99_ns),
        microseconds(header.lateness_max_ns),
        header.overruns
    );
    out!(
        "work      mean {} µs, max {} µs",
        microseconds(header.work_mean_ns),
        microseconds(header.work_max_ns)
    );
    Ok(())
}

/// Prints the byte offsets of the platform, of each channel and of each channel's axes.
fn print_offsets(client: &Client) -> anyhow::Result<()> {
    let layout = client.connection().interface.layout;
    out!("gpPform   at {}", layout.platform);

    for (channel, axes) in axes_of_channels(&client.connection().interface).iter().enumerate() {
        out!("gpCh[{channel}]   at {}", layout.channel(channel));
        for axis in axes {
            out!("  gpAx[{}] at {}, {}", axis.index, layout.axis(axis.index), axis.name);
        }
    }
    Ok(())
}

fn instance_json(name: &str, client: &Client, snapshot: &Snapshot) -> anyhow::Result<Json> {
    let header = snapshot.header();
    Ok(json!({
        "name": name,
        "path": client.connection().handle.path().to_string_lossy(),
        "layout_version": header.layout_version,
        "hli_version": HLI_INTF_ISG_VERSION,
        "pid": header.engine_pid,
        "size": header.size,
        "clock": client.connection().clock_name(),
        "cycle": header.cycle,
        "cycle_time_us": header.cycle_time_us,
        "overruns": header.overruns,
        "lateness_us": {
            "p50": microseconds(header.lateness_p50_ns),
            "p99": microseconds(header.lateness_p99_ns),
            "max": microseconds(header.lateness_max_ns),
        },
        "work_us": {
            "mean": microseconds(header.work_mean_ns),
            "max": microseconds(header.work_max_ns),
        },
        "platform": {"offset": client.connection().interface.layout.platform},
        "channels": channels_json(client, snapshot),
        "axes": axes_json(client, snapshot)?,
    }))
}

fn channels_json(client: &Client, snapshot: &Snapshot) -> Vec<Json> {
    let mut channels = Vec::new();
    for channel in 0..client.channel_count() {
        channels.push(json!({
            "offset": client.connection().interface.layout.channel(channel),
            "messages_dropped": snapshot.status(channel).messages_dropped,
        }));
    }
    channels
}

/// All axes in the order of `gpAx`, also those that belong to no channel.
fn axes_json(client: &Client, snapshot: &Snapshot) -> anyhow::Result<Vec<Json>> {
    let channel_axes = axes_of_channels(&client.connection().interface).concat();

    let mut axes = Vec::new();
    for index in 0..client.axis_count() {
        let axis = snapshot.axis(index)?;

        // NC programs and scenarios know an axis by its name in the channel, so that name comes first.
        let name = match channel_axes.iter().find(|in_channel| in_channel.index == index) {
            Some(in_channel) => in_channel.name.clone(),
            None => axis.lr_state.log_name_r.zeichen.to_string(),
        };
        axes.push(json!({
            "name": name,
            "offset": client.connection().interface.layout.axis(index),
            "number": axis.head.log_ax_nr_r,
            "channel": axis.lr_state.cnc_channel_r,
        }));
    }
    Ok(axes)
}

/// A time in µs. It is a JSON number for the text too, so that both forms show the same digits.
fn microseconds(nanoseconds: u64) -> Json {
    json!(nanoseconds as f64 / 1e3)
}
