//! One live page: its commands, its held jog keys, and the frames that it is sent.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::{Value as Json, json};
use tokio::sync::mpsc::Sender;

use super::command::PageCommand;
use super::{Panel, state};
use hlisim_hli::Client;
use hlisim_hli::client::Follower;
use hlisim_hli::constants::{HLI_IMCM_PROCESS_ACTIVE, HLI_IMCM_PROCESS_HOLD};
use hlisim_hli::segment::command::{AxisCommand, Command, JogDirection};
use hlisim_hli::segment::log::Reader;
use hlisim_hli::symbols::Place;

const FRAME_TIME: Duration = Duration::from_millis(40);

/// A jog ends if its page is silent for this long.
const SILENCE_LIMIT: Duration = Duration::from_millis(750);

const PIN_LIMIT: usize = 16;
const WATCH_LIMIT: usize = 1000;

/// How many changes of pinned signals one frame carries. The rest wait for the next.
const CHANGE_LIMIT: usize = 5000;

struct Session<'a> {
    panel: &'a Panel,
    client: Client,
    follower: Follower,
    log: Reader,
    channel: usize,
    /// Each with the path that the page gave; a pin also with the value sent last.
    pins: Vec<(String, Place, Option<Json>)>,
    watched: Vec<(String, Place)>,
    /// The axes whose jog key this page holds.
    held: Vec<String>,
    refusals: Vec<String>,
    /// Of the pinned signals, for the next frame.
    changes: Vec<Json>,
}

pub fn run(panel: &Panel, inbox: &Receiver<String>, outbox: &Sender<String>) -> anyhow::Result<()> {
    let client = Client::attach(&panel.name)?;
    let follower = Follower::new(&client, &[])?;
    let mut session = Session {
        panel,
        client,
        follower,
        log: Reader::default(),
        channel: 0,
        pins: Vec::new(),
        watched: Vec::new(),
        held: Vec::new(),
        refusals: Vec::new(),
        changes: Vec::new(),
    };
    let outcome = session.serve(inbox, outbox);
    session.release_keys();
    outcome
}

impl Session<'_> {
    fn serve(&mut self, inbox: &Receiver<String>, outbox: &Sender<String>) -> anyhow::Result<()> {
        let (mut due, mut heard) = (Instant::now(), Instant::now());
        loop {
            match inbox.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(text) => {
                    let refusal = self.take(&text).err();
                    self.refusals.extend(refusal.map(|error| error.to_string()));
                    self.refusals.truncate(100);
                    heard = Instant::now();
                }
                Err(RecvTimeoutError::Timeout) if heard.elapsed() > SILENCE_LIMIT => self.release_keys(),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            if Instant::now() >= due {
                due = Instant::now() + FRAME_TIME;
                // A page that is behind gets no frame now, and loses nothing by that.
                if let Ok(room) = outbox.try_reserve() {
                    room.send(self.frame()?.to_string());
                }
            }
        }
    }

    fn release_keys(&mut self) {
        for axis in std::mem::take(&mut self.held) {
            _ = self.command(&json!({"do": "jog", "axis": axis, "direction": 0}));
        }
    }

    fn take(&mut self, text: &str) -> anyhow::Result<()> {
        let message: Json = serde_json::from_str(text).context("a message must be JSON")?;
        if let Some(number) = message.get("channel") {
            let index = number
                .as_u64()
                .map(|number| number.wrapping_sub(1) as usize)
                .filter(|index| *index < self.client.channel_count());
            self.release_keys();
            self.channel = index.with_context(|| format!("there is no channel {number}"))?;
        }
        if let Some(paths) = message.get("watch") {
            self.watched = self.places(paths, WATCH_LIMIT)?;
        }
        if let Some(paths) = message.get("pins") {
            self.collect_changes(self.client.cycle())?;
            self.pins =
                self.places(paths, PIN_LIMIT)?.into_iter().map(|(path, place)| (path, place, None)).collect();
            let ranges: Vec<_> =
                self.pins.iter().map(|pin| pin.1.range(&self.client.interface.layout)).collect();
            self.follower = Follower::new(&self.client, &ranges)?;
        }
        message.get("do").map_or(Ok(()), |_| self.command(&message))
    }

    /// A path that is no signal is reported, and the others still count.
    fn places(&mut self, paths: &Json, limit: usize) -> anyhow::Result<Vec<(String, Place)>> {
        let paths: Vec<String> =
            serde_json::from_value(paths.clone()).context("paths come as a list of strings")?;
        ensure!(paths.len() <= limit, "the limit is {limit} signals");
        let resolve = |path: String| {
            let place = self.panel.symbols.place(&path, self.channel)?;
            ensure!(place.ty.is_scalar(), "{path} is a {}; name one of its parts", place.ty.name);
            Ok((path, place))
        };
        let (good, bad): (Vec<_>, Vec<_>) = paths.into_iter().map(resolve).partition(Result::is_ok);
        self.refusals.extend(bad.into_iter().filter_map(Result::err).take(1).map(|error| error.to_string()));
        good.into_iter().collect()
    }

    fn command(&mut self, message: &Json) -> anyhow::Result<()> {
        let (PageCommand { effect, step }, before) =
            (PageCommand::parse(self.panel, self.channel, message)?, self.client.snapshot()?);
        let commands = effect.commands(self.channel);
        let modes = before.channel(self.channel)?.channel_mc_control.mode_and_state.state_r;
        let (is_running, last) = (
            matches!(modes.state, HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD),
            commands[commands.len() - 1],
        );
        // The CNC would take these for something else, and a scenario would wait or fail.
        ensure!(is_running || !["hold", "resume"].contains(&step.as_str()), "no job is running");
        let starts_again = is_running
            && matches!(last, Command::Mode { mode, .. } if mode == modes.mode)
            && step != "manual";
        ensure!(!starts_again, "a job is still running; wait for its end, or reset");
        // Held, so that the steps of several pages are recorded in the order in which they acted.
        let (mut recording, mut cycle) = (self.panel.recording(), 0);
        for command in commands {
            cycle = self.client.send(command)?.accepted()?.cycle;
        }
        if let (Command::Axis { command: AxisCommand::Jog { direction, .. }, .. }, Some(axis)) =
            (last, message["axis"].as_str())
        {
            self.held.retain(|held| held != axis.trim());
            self.held.extend((direction != JogDirection::Stop).then(|| axis.trim().to_owned()));
        }
        recording.add(&self.client, &before, self.channel, cycle, &step);
        Ok(())
    }

    fn collect_changes(&mut self, until: u64) -> anyhow::Result<()> {
        loop {
            let image = self.follower.image();
            for (path, place, last) in &mut self.pins {
                let value = place.to_json(image);
                if last.as_ref() != Some(&value) {
                    self.changes.push(json!([path, image.cycle(), last.insert(value)]));
                }
            }
            if self.changes.len() >= CHANGE_LIMIT || !self.follower.has_news(&self.client, until) {
                return Ok(());
            }
            self.follower.advance(&self.client, until)?;
        }
    }

    fn frame(&mut self) -> anyhow::Result<Json> {
        let snapshot = self.client.snapshot()?;
        self.collect_changes(snapshot.cycle())?;
        let messages = std::iter::from_fn(|| self.log.next(&self.client.interface, snapshot.cycle()))
            .take(256)
            .map(|entry| state::message(&entry));
        Ok(json!({
            "state": state::channel(&snapshot, self.channel + 1)?, "changes": std::mem::take(&mut self.changes), "skipped": std::mem::take(&mut self.follower.skipped),
            "messages": messages.collect::<Json>(), "refusals": std::mem::take(&mut self.refusals),
            "values": self.watched.iter().map(|(path, place)| (path.clone(), place.to_json(&snapshot))).collect::<serde_json::Map<_, _>>(),
        }))
    }
}
