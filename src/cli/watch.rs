//! `hlisim watch`.

use std::io::{BufWriter, ErrorKind, Write};
use std::time::Duration;

use serde_json::json;

use super::arguments::Watch;
use super::client::shown;
use super::{Outcome, Status, output_failed};
use hlisim_hli::client::Follower;
use hlisim_hli::symbols::Place;
use hlisim_hli::{Client, Error};

pub fn watch(name: &str, arguments: &Watch) -> Outcome {
    let client = Client::attach(name)?;
    let symbols = client.symbols()?;
    let places = arguments.paths.iter().map(|path| symbols.place(path, 0)).collect::<Result<Vec<_>, _>>()?;
    let follower =
        Follower::new(&client, &places.iter().map(|place| place.range(&symbols.layout)).collect::<Vec<_>>())?;
    let leaves = places.iter().flat_map(Place::leaves).map(|leaf| (leaf, None)).collect();
    let Err(error) = follow(&client, follower, leaves, arguments) else { return Ok(Status::Success) };
    match (error.downcast_ref::<Error>(), error.downcast_ref::<std::io::Error>()) {
        (Some(Error::Stopped(_)), _) => log!("{error}"),
        // Whoever reads the output has seen enough.
        (_, Some(error)) if error.kind() == ErrorKind::BrokenPipe => {}
        _ => return Err(error),
    }
    Ok(Status::Success)
}

/// Prints the values now, and then each change.
fn follow(
    client: &Client,
    mut follower: Follower,
    mut leaves: Vec<(Place, Option<String>)>,
    arguments: &Watch,
) -> anyhow::Result<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    let mut lines_left = arguments.count.map_or(u64::MAX, |count| count.saturating_add(leaves.len() as u64));
    loop {
        let (image, cycle) = (follower.image(), follower.image().cycle());
        for (place, last) in &mut leaves {
            let value = shown(place, image);
            if lines_left > 0 && last.replace(value.clone()).as_ref() != Some(&value) {
                lines_left -= 1;
                match arguments.output.is_json() {
                    true => writeln!(
                        out,
                        "{}",
                        json!({"cycle": cycle, "path": place.path, "value": place.to_json(image)})
                    ),
                    false => writeln!(out, "{cycle} {} = {value}", place.path),
                }
                .map_err(output_failed)?;
            }
        }
        let has_news = || follower.has_news(client, client.cycle());
        if lines_left == 0 || !has_news() {
            out.flush().map_err(output_failed)?;
        }
        if lines_left == 0 {
            return Ok(());
        }
        while !client.wait(Duration::from_secs(1), has_news)? {}
        follower.advance(client, client.cycle())?;
        if let skipped @ 1.. = std::mem::take(&mut follower.skipped) {
            log!("notice: the engine ran too far ahead, and the changes of {skipped} cycles are missing");
        }
    }
}
