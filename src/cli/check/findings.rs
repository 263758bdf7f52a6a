//! Printing what `check` finds, as it is found.

use std::io::{self, BufWriter, Stdout, Write};

use indicatif::ProgressBar;
use serde_json::json;

use crate::cli::{Colour, output_failed, paint};
use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::Origin;
use hlisim_nc::geometry::{Axes, rounded};
use hlisim_nc::message::{Message, Severity, id};
use hlisim_source::excerpt;

/// Findings that are alike and follow one another.
struct Run {
    likeness: (u32, Option<u32>, Option<usize>, String),
    more: u64,
    last_line: u32,
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub struct Printer<'a> {
    config: &'a ChannelConfig,
    as_json: bool,
    out: BufWriter<Stdout>,
    pub bar: ProgressBar,
    run: Option<Run>,
    errors: u64,
    warnings: u64,
    failure: Option<io::Error>,
}

impl<'a> Printer<'a> {
    pub fn new(config: &'a ChannelConfig, as_json: bool) -> Self {
        Self {
            config,
            as_json,
            out: BufWriter::new(io::stdout()),
            bar: ProgressBar::hidden(),
            run: None,
            errors: 0,
            warnings: 0,
            failure: None,
        }
    }

    fn write(&mut self, text: &str) {
        let result = match self.bar.is_hidden() {
            true => writeln!(self.out, "{text}"),
            false => self.bar.suspend(|| writeln!(self.out, "{text}").and_then(|()| self.out.flush())),
        };
        self.failure = self.failure.take().or(result.err());
    }

    /// Whether standard output has refused a write.
    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn add(&mut self, message: &Message, origin: &Origin) {
        let (level, line) = (message.severity(), origin.mark.line);
        self.errors += u64::from(level == Severity::Error);
        self.warnings += u64::from(level == Severity::Warning);
        if self.as_json {
            return self.write(&self.to_json(message, origin).to_string());
        }
        if id::is_follow_up(message.id) {
            if self.run.as_ref().is_none_or(|run| run.more == 0) {
                self.write(&format!("   = {}: {}", message.id, message.text));
            }
            return;
        }
        let subject = if message.spot.is_some() { &origin.source.name } else { message.text.as_str() };
        let likeness = (message.id, message.area, message.axis, subject.to_owned());
        if let Some(run) = self.run.as_mut().filter(|run| run.likeness == likeness) {
            (run.more, run.last_line) = (run.more + 1, line);
            return;
        }
        self.end_run();
        self.run = Some(Run { likeness, more: 0, last_line: line });
        let heading = if message.id == 0 {
            level.name().to_owned()
        } else {
            format!("{} {}", level.name(), message.id)
        };
        let heading = paint(&heading, [Colour::Blue, Colour::Yellow, Colour::Red][level as usize - 1]);
        let quoted = excerpt(origin.line_text().trim(), 200);
        self.write(&format!(
            "{heading}: {}\n  --> {}:{line}\n   | {quoted}",
            message.text, origin.source.name
        ));
    }

    fn end_run(&mut self) {
        match self.run.take() {
            Some(Run { more: 0, .. }) => self.write(""),
            Some(Run { more, last_line, .. }) => {
                self.write(&format!("   = and {more} more like it, up to line {last_line}\n"))
            }
            None => {}
        }
    }

    fn named(
        &self,
        values: impl Iterator<Item = (usize, f64)>,
    ) -> serde_json::Map<String, serde_json::Value> {
        values
            .filter_map(|(axis, value)| {
                Some((self.config.axes.get(axis)?.name.clone(), rounded(value).into()))
            })
            .collect()
    }

    fn to_json(&self, message: &Message, origin: &Origin) -> serde_json::Value {
        let mut entry = json!({
            "file": origin.source.name,
            "line": origin.mark.line,
            "block": origin.block,
            "id": Some(message.id).filter(|&id| id != 0),
            "severity": message.severity().name(),
            "message": message.text.as_str(),
            "area": message.area,
            "axis": message.axis.map(|axis| self.config.axis_name(axis)),
            "point": message.spot.map(|spot| self.named(spot.axes.into_iter().zip(spot.at))),
        });
        entry.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
        entry
    }

    pub fn flush(&mut self) {
        self.end_run();
        self.failure = self.failure.take().or(self.out.flush().err());
    }

    /// Prints the summary, and returns the number of errors.
    pub fn finish(&mut self, blocks: u64, end: &Axes) -> io::Result<u64> {
        self.end_run();
        let (errors, warnings, end) =
            (self.errors, self.warnings, self.named(end.iter().copied().enumerate()));
        let summary = if self.as_json {
            let fields =
                json!({"blocks": blocks, "errors": errors, "warnings": warnings, "end_position": end});
            json!({"summary": fields}).to_string()
        } else {
            let counts = [counted(blocks, "block"), counted(errors, "error"), counted(warnings, "warning")];
            let end =
                end.iter().map(|(axis, value)| format!(" {axis}={}", value.as_f64().unwrap_or_default()));
            format!("{}; the axes end at{}", counts.join(", "), end.collect::<String>())
        };
        self.write(&summary);
        self.flush();
        self.failure.take().map_or(Ok(errors), |error| Err(output_failed(error)))
    }
}
