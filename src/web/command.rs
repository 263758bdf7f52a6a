//! A page's command: the order that it gives, and the scenario step that does the same.

use anyhow::{Context, anyhow, bail, ensure};
use serde_json::Value as Json;

use super::{Panel, state};
use crate::scenario::constant_value;
use hlisim_hli::constants::*;
use hlisim_hli::segment::command::{AxisCommand, CURRENT_MODE, Command, JogDirection, push_write};

pub struct PageCommand {
    pub effect: Effect,
    pub step: String,
}

/// What a page's command has the engine do. It owns the text and bytes that a [`Command`] borrows.
pub enum Effect {
    Plain(Command<'static>),
    Block(String),
    Start { name: String, path: String },
    Write(Vec<u8>),
}

impl Effect {
    pub fn commands(&self, channel: usize) -> Vec<Command<'_>> {
        let start =
            |mode, parameter| Command::Mode { channel, mode, state: HLI_IMCM_PROCESS_ACTIVE, parameter };
        match self {
            Self::Plain(command) => vec![*command],
            Self::Block(block) => vec![start(HLI_IMCM_MDI_MODE, block)],
            Self::Start { name, path } => {
                vec![Command::Load { name, path, inline: None }, start(HLI_IMCM_AUTOMATIC_MODE, name)]
            }
            Self::Write(records) => vec![Command::Write { records }],
        }
    }
}

fn line<'a>(message: &'a Json, field: &str) -> anyhow::Result<&'a str> {
    let text = message[field].as_str().with_context(|| format!("'{field}' must be a string"))?.trim();
    ensure!(!text.is_empty() && !text.contains(char::is_control), "'{field}' must be one line of text");
    Ok(text)
}

/// A call could name any file. From a page, it may name only one in the search paths.
fn check_calls(block: &str) -> anyhow::Result<()> {
    let upper = block.to_uppercase();
    let calls = upper
        .match_indices('L')
        .any(|(at, _)| !upper[..at].ends_with(|c: char| c.is_alphabetic() && c != 'L' || c == '_'));
    let names_path = ["/", "\\", "..", "\"", "V."].iter().any(|part| upper.contains(part));
    ensure!(!(calls && names_path), "from the panel, a block calls programs only by their plain name");
    Ok(())
}

impl PageCommand {
    pub fn parse(panel: &Panel, channel: usize, message: &Json) -> anyhow::Result<Self> {
        let mode = |mode, state| Effect::Plain(Command::Mode { channel, mode, state, parameter: "" });
        let word = line(message, "do")?;
        let (effect, rest) = match word {
            "manual" => (mode(HLI_IMCM_MANUAL_MODE, HLI_IMCM_PROCESS_ACTIVE), String::new()),
            "hold" => (mode(CURRENT_MODE, HLI_IMCM_PROCESS_HOLD), String::new()),
            "resume" => (mode(CURRENT_MODE, HLI_IMCM_PROCESS_ACTIVE), String::new()),
            "reset" => (mode(CURRENT_MODE, HLI_IMCM_PROCESS_RESETTING), String::new()),
            "continue" => (Effect::Plain(Command::Continue { channel }), String::new()),
            "mdi" => {
                let block = line(message, "block")?;
                ensure!(block.chars().count() < 300, "a manual block has at most 299 characters");
                check_calls(block)?;
                (Effect::Block(block.to_owned()), block.to_owned())
            }
            "start" => {
                let name = line(message, "program")?;
                let found = state::programs(panel, channel).into_iter().find(|program| program.0 == name);
                let path = std::path::absolute(
                    found
                        .with_context(|| format!("there is no program '{name}' in the machine's folders"))?
                        .1,
                )?;
                let (short, path) =
                    (hlisim_nc::decode::short_name(&path), path.to_string_lossy().into_owned());
                (Effect::Start { name: short, path: path.clone() }, path)
            }
            "jog" => {
                let (name, direction) = (
                    line(message, "axis")?,
                    message["direction"].as_i64().context("'direction' must be 1, -1 or 0")?.signum(),
                );
                let axis = panel
                    .client
                    .interface
                    .axis_names(channel)
                    .iter()
                    .position(|known| known == name)
                    .with_context(|| format!("the channel has no axis '{name}'"))?;
                let speed = message["speed"].as_f64().filter(|speed| *speed > 0.0 && direction != 0);
                let rest = format!(
                    "{name} {}{}",
                    ["-", "stop", "+"][(direction + 1) as usize],
                    speed.map(|speed| format!(" {speed}")).unwrap_or_default()
                );
                let command = AxisCommand::Jog {
                    direction: JogDirection::from_sign(direction),
                    speed: speed.map(|speed| speed / 60.0),
                    hold_cycles: None,
                };
                (Effect::Plain(Command::Axis { channel, slot: axis, command }), rest)
            }
            "set" | "request" => {
                let (path, text) = (line(message, "path")?, line(message, "value")?);
                let place = panel.symbols.place(
                    &if word == "set" { path.to_owned() } else { format!("{path}.request_r") },
                    channel,
                )?;
                ensure!(
                    !place.path.ends_with("command_w.parameter"),
                    "from the panel, a program starts only by Start or a manual block"
                );
                let value = constant_value(text, &panel.symbols)
                    .map_err(|cause| anyhow!("'{text}' is no value for a {}: {cause}", place.ty.name))?;
                let (offset, mut data) = (
                    place.locate_or_explain(&panel.client.interface.memory).map_err(anyhow::Error::msg)?,
                    Vec::new(),
                );
                let effect = if word == "set" {
                    push_write(&mut data, offset, &place.encode(&value).map_err(anyhow::Error::msg)?);
                    Effect::Write(data)
                } else {
                    value.encode(&place.ty).map_err(anyhow::Error::msg)?;
                    Effect::Plain(Command::Request { offset, value: value.as_number() })
                };
                (effect, format!("{path} := {text}"))
            }
            _ => bail!("there is no command '{word}'"),
        };
        Ok(Self { effect, step: format!("{word} {rest}").trim_end().to_owned() })
    }
}
