//! The short commands on a running instance: `info`, `get`, `set`, `step` and `do`.

use std::path::Path;

use anyhow::{anyhow, bail};
use serde_json::json;

use super::{Outcome, Status};
use crate::scenario::{Names, Remote, Runner, Script, constant_value};
use hlisim_hli::Client;
use hlisim_hli::constants::HLI_INTF_ISG_VERSION;
use hlisim_hli::segment::command::push_write;
use hlisim_hli::symbols::{Image, Kind, Place, Symbol, Value};
use hlisim_source::excerpt;

pub fn info(name: &str, as_json: bool) -> Outcome {
    let client = Client::attach(name)?;
    let (snapshot, layout, axes) =
        (client.snapshot()?, client.interface.layout, Names::axes_of(&client.interface));
    let header = snapshot.header();
    let axis = |index: usize| -> anyhow::Result<_> {
        let (own, named) = (snapshot.axis(index)?, axes.iter().flatten().find(|(_, known)| *known == index));
        let name =
            named.map_or_else(|| own.lr_state.log_name_r.zeichen.to_string(), |(name, _)| name.clone());
        Ok(
            json!({"name": name, "offset": layout.axis(index), "number": own.head.log_ax_nr_r, "channel": own.lr_state.cnc_channel_r}),
        )
    };
    let microseconds = |nanoseconds: u64| nanoseconds as f64 / 1e3;
    let info = json!({
        "name": name, "path": client.handle.path().to_string_lossy(), "layout_version": header.layout_version, "hli_version": HLI_INTF_ISG_VERSION,
        "pid": header.engine_pid, "size": header.size, "clock": client.clock(), "cycle": header.cycle,
        "cycle_time_us": header.cycle_time_us, "overruns": header.overruns,
        "lateness_us": {"p50": microseconds(header.lateness_p50_ns), "p99": microseconds(header.lateness_p99_ns), "max": microseconds(header.lateness_max_ns)},
        "work_us": {"mean": microseconds(header.work_mean_ns), "max": microseconds(header.work_max_ns)},
        "platform": {"offset": layout.platform},
        "channels": (0..axes.len()).map(|index| json!({"offset": layout.channel(index), "messages_dropped": snapshot.status(index).messages_dropped})).collect::<Vec<_>>(),
        "axes": (0..client.axis_count()).map(axis).collect::<Result<Vec<_>, _>>()?,
    });
    if as_json {
        out!("{info}");
        return Ok(Status::Success);
    }
    out!("instance  {name}, process {}, interface {HLI_INTF_ISG_VERSION}", header.engine_pid);
    out!(
        "segment   {}, {} bytes, layout {}",
        client.handle.path().display(),
        header.size,
        header.layout_version
    );
    out!("clock     {}, {} µs a cycle, at cycle {}", client.clock(), header.cycle_time_us, header.cycle);
    if client.clock() == "realtime" {
        let (late, work) = (&info["lateness_us"], &info["work_us"]);
        out!(
            "lateness  p50 {} µs, p99 {} µs, max {} µs; {} overruns",
            late["p50"],
            late["p99"],
            late["max"],
            header.overruns
        );
        out!("work      mean {} µs, max {} µs", work["mean"], work["max"]);
    }
    out!("gpPform   at {}", layout.platform);
    for (index, axes) in axes.iter().enumerate() {
        out!("gpCh[{index}]   at {}", layout.channel(index));
        for (name, index) in axes {
            out!("  gpAx[{index}] at {}, {name}", layout.axis(*index));
        }
    }
    Ok(Status::Success)
}

pub fn get(name: &str, paths: &[String], as_json: bool) -> Outcome {
    let client = Client::attach(name)?;
    let symbols = client.symbols()?;
    let found = paths.iter().map(|path| symbols.resolve(path, 0)).collect::<Result<Vec<_>, _>>()?;
    let snapshot = client.snapshot()?;
    let (mut text, mut values) = (String::new(), serde_json::Map::new());
    for (path, symbol) in paths.iter().zip(found) {
        let json = match symbol {
            Symbol::Constant(constant) => {
                (text += &format!("{}\n", constant.value), constant.value.to_json()).1
            }
            Symbol::Place(place) => {
                place.locate_or_explain(&snapshot).map_err(anyhow::Error::msg)?;
                write_tree(&place, &snapshot, None, &mut text);
                place.to_json(&snapshot)
            }
        };
        values.insert(path.clone(), json);
    }
    if as_json {
        text = format!("{}\n", json!({"cycle": snapshot.cycle(), "values": values}));
    }
    out!("{}", text.strip_suffix('\n').unwrap_or(&text));
    Ok(Status::Success)
}

/// A value on one line of output.
pub(super) fn shown(place: &Place, image: &dyn Image) -> String {
    place
        .read(image)
        .map_or_else(|_| "(no value)".to_owned(), |value| excerpt(&value.to_string(), usize::MAX))
}

/// `label` is the name and indentation of a part; the whole has none.
fn write_tree(place: &Place, image: &dyn Image, label: Option<(&str, usize)>, text: &mut String) {
    let indent = label.map_or(0, |(_, indent)| indent + 2);
    let name = label.map(|(name, indent)| format!("{:indent$}{name}", ""));
    *text += &match (place.ty.is_scalar(), name) {
        (true, None) => format!("{}\n", shown(place, image)),
        (true, Some(name)) => format!("{name} = {}\n", shown(place, image)),
        (false, name) => name.map(|name| name + "\n").unwrap_or_default(),
    };
    for child in place.children() {
        write_tree(
            &child,
            image,
            Some((child.path[place.path.len()..].trim_start_matches('.'), indent)),
            text,
        );
    }
}

pub fn set(name: &str, pairs: &[String]) -> Outcome {
    let words: Vec<&String> = pairs.iter().filter(|word| *word != ":=").collect();
    if words.len() % 2 == 1 {
        bail!("'{}' has no value; give pairs of a path and a value", words[words.len() - 1]);
    }
    let client = Client::attach(name)?;
    let (symbols, mut records) = (client.symbols()?, Vec::new());
    for pair in words.chunks(2) {
        let (place, text) = (symbols.place(pair[0], 0)?, pair[1].as_str());
        place.check_writable().map_err(anyhow::Error::msg)?;
        let value = match place.ty.plain() {
            Kind::String | Kind::WideString if !text.starts_with('\'') => Value::from(text),
            Kind::Enum { .. } => constant_value(text, &symbols).unwrap_or_else(|_| text.into()),
            _ => constant_value(text, &symbols).map_err(|cause| {
                anyhow!("'{text}' is no value for {}, a {}: {cause}", place.path, place.ty.name)
            })?,
        };
        let offset = place.locate_or_explain(&client.interface.memory).map_err(anyhow::Error::msg)?;
        push_write(&mut records, offset, &place.encode(&value).map_err(anyhow::Error::msg)?);
    }
    let receipt = client.write(&records)?;
    client.wait_while_it_works(|| client.cycle() >= receipt.cycle)?;
    Ok(Status::Success)
}

pub fn step(name: &str, cycles: u32) -> Outcome {
    Client::attach(name)?.step(cycles)?;
    Ok(Status::Success)
}

pub fn run_steps(name: &str, steps: &[String], file: Option<&Path>, as_json: bool) -> Outcome {
    let script = file.map_or_else(|| Script::parse(&steps.join("\n"), Path::new("step")), Script::read)?;
    if let Some(line) = script
        .common
        .settings
        .first()
        .map(|(_, line)| line)
        .or(script.tests.first().and_then(|test| test.title.as_ref()))
    {
        bail!(
            "{}:{}: a running instance has its machine already; settings and tests belong to `hlisim test`",
            line.file,
            line.number
        );
    }
    let client = Client::attach(name)?;
    let steps = Names { symbols: &client.symbols()?, axes: &Names::axes_of(&client.interface) }
        .bind(&script.common.steps)?;
    let mut runner = Runner::new(Remote::new(&client)?, &steps)?;
    let failure = runner.run(|_, _| ()).err();
    if runner.target.skipped() > 0 {
        log!("notice: the engine ran too far ahead, and {} cycles went unchecked", runner.target.skipped());
    }
    match (&failure, as_json) {
        (Some(failure), true) => out!("{}", json!({"status": "failed", "failure": failure.to_json()})),
        (None, true) => out!("{}", json!({"status": "passed"})),
        (Some(failure), false) => log!("error: {failure}"),
        (None, false) => {}
    }
    Ok(failure
        .map_or(Status::Success, |failure| if failure.invalid { Status::Invalid } else { Status::Failed }))
}
