//! Prints the errors, warnings and notices of `hlisim check` as they are found, and a summary.
//!
//! JSON has a line for every finding. In text, a series of like findings is folded into its first,
//! since one misplaced area can make thousands of blocks fail in the same way.

use std::io;

use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::Origin;
use hlisim_nc::geometry::{Axes, rounded};
use hlisim_nc::message::{Message, Severity, id};
use hlisim_source::excerpt;
use indicatif::ProgressBar;
use serde_json::{Map, Value as Json, json};

use super::findings_writer::FindingsWriter;
use crate::cli::arguments::OutputFormat;
use crate::cli::caveats::CaveatReport;
use crate::cli::output::{Colour, counted, message_heading, paint};

/// The most characters of an NC line that are quoted under a finding.
const QUOTE_LENGTH_LIMIT: usize = 200;

/// What two findings must share to be folded into one.
#[derive(PartialEq, Eq)]
struct FindingKey {
    id: u32,
    area: Option<u32>,
    axis: Option<usize>,
    /// The message's text. For a violation it is the file's name, as each text names another point.
    subject: String,
}

impl FindingKey {
    fn of(message: &Message, origin: &Origin) -> Self {
        let subject = if message.point.is_some() { &origin.source.name } else { message.text.as_str() };
        Self { id: message.id, area: message.area, axis: message.axis, subject: subject.to_owned() }
    }
}

/// Like findings that follow one another. Only the first has been printed.
struct FindingSeries {
    key: FindingKey,
    /// How many came after the first.
    repeats: u64,
    last_line: u32,
}

/// Prints and counts the findings in one channel.
pub struct FindingsPrinter<'a> {
    config: &'a ChannelConfig,
    format: OutputFormat,
    writer: FindingsWriter,
    series: Option<FindingSeries>,
    error_count: u64,
    warning_count: u64,
}

impl<'a> FindingsPrinter<'a> {
    pub fn new(config: &'a ChannelConfig, format: OutputFormat) -> Self {
        Self { config, format, writer: FindingsWriter::new(), series: None, error_count: 0, warning_count: 0 }
    }

    /// Names the bar that has to make way for each printed finding.
    pub fn set_progress_bar(&mut self, progress_bar: ProgressBar) {
        self.writer.set_progress_bar(progress_bar);
    }

    /// Whether standard output has refused a write.
    pub fn has_failed(&self) -> bool {
        self.writer.has_failed()
    }

    /// Counts and prints a message that the block at `origin` has raised.
    pub fn add(&mut self, message: &Message, origin: &Origin) {
        match message.severity() {
            Severity::Error => self.error_count += 1,
            Severity::Warning => self.warning_count += 1,
            Severity::Notice => {}
        }

        match self.format {
            OutputFormat::Json => {
                self.writer.write_line(&finding_json(message, origin, self.config).to_string());
            }
            OutputFormat::Text if id::is_follow_up(message.id) => self.add_follow_up(message),
            OutputFormat::Text => self.add_to_series(message, origin),
        }
    }

    /// In JSON, a block's caveat is also a notice, so that a script gets its line as a field. In text,
    /// it is printed only with the summary.
    pub fn add_caveat(&mut self, message: &Message, origin: &Origin) {
        if self.format == OutputFormat::Json {
            self.add(message, origin);
        }
    }

    /// Prints all that is held back.
    pub fn flush(&mut self) {
        self.end_series();
        self.writer.flush();
    }

    /// Prints the caveats and the summary, and returns the number of errors.
    pub fn finish(
        &mut self,
        block_count: u64,
        end_position: &Axes,
        caveats: &CaveatReport,
    ) -> io::Result<u64> {
        self.end_series();

        let end_position = by_axis_name(end_position.iter().copied().enumerate(), self.config);
        let summary = match self.format {
            OutputFormat::Text => self.summary_text(block_count, &end_position, caveats),
            OutputFormat::Json => self.summary_json(block_count, &end_position, caveats).to_string(),
        };
        self.writer.write_line(&summary);

        self.writer.finish()?;
        Ok(self.error_count)
    }

    /// A follow-up repeats the finding before it in program coordinates. It becomes a note under
    /// that finding, and is left out if that was folded away.
    fn add_follow_up(&mut self, message: &Message) {
        let was_folded = self.series.as_ref().is_some_and(|series| series.repeats > 0);
        if !was_folded {
            self.writer.write_line(&format!("   = {}: {}", message.id, message.text));
        }
    }

    /// Folds a finding into the current series, or prints it as the first of a new one.
    fn add_to_series(&mut self, message: &Message, origin: &Origin) {
        let key = FindingKey::of(message, origin);
        let line = origin.line.number;

        if let Some(series) = &mut self.series
            && series.key == key
        {
            series.repeats += 1;
            series.last_line = line;
            return;
        }

        self.end_series();
        self.series = Some(FindingSeries { key, repeats: 0, last_line: line });
        self.writer.write_line(&finding_text(message, origin));
    }

    /// Says how many findings were folded away, and leaves an empty line.
    fn end_series(&mut self) {
        let Some(FindingSeries { repeats, last_line, .. }) = self.series.take() else { return };

        if repeats > 0 {
            self.writer.write_line(&format!("   = and {repeats} more like it, up to line {last_line}"));
        }
        self.writer.write_line("");
    }

    fn summary_text(
        &self,
        block_count: u64,
        end_position: &Map<String, Json>,
        caveats: &CaveatReport,
    ) -> String {
        let blocks = counted(block_count, "block");
        let errors = counted(self.error_count, "error");
        let warnings = counted(self.warning_count, "warning");

        let mut text = String::new();
        for caveat in caveats.shown() {
            text += &format!("{caveat}\n");
        }

        text += &format!("{blocks}, {errors}, {warnings}{}", caveats.summary_clause());
        if !end_position.is_empty() {
            text += "; the axes end at";
        }
        for (axis, position) in end_position {
            text += &format!(" {axis}={}", position.as_f64().unwrap_or_default());
        }
        text
    }

    fn summary_json(
        &self,
        block_count: u64,
        end_position: &Map<String, Json>,
        caveats: &CaveatReport,
    ) -> Json {
        let summary = json!({
            "blocks": block_count,
            "errors": self.error_count,
            "warnings": self.warning_count,
            "end_position": end_position,
        });
        caveats.summary_json("summary", summary)
    }
}

/// A finding in three lines: the message, the file and line, and the NC block.
fn finding_text(message: &Message, origin: &Origin) -> String {
    let colour = match message.severity() {
        Severity::Notice => Colour::Blue,
        Severity::Warning => Colour::Yellow,
        Severity::Error => Colour::Red,
    };
    let heading = paint(&message_heading(message), colour);
    let block = excerpt(origin.line_text().trim(), QUOTE_LENGTH_LIMIT);

    format!("{heading}: {}\n  --> {}\n   | {block}", message.text, origin.location())
}

/// A finding as an object, without the fields that do not apply to it.
fn finding_json(message: &Message, origin: &Origin, config: &ChannelConfig) -> Json {
    let id = if message.id == 0 { None } else { Some(message.id) };
    let axis = message.axis.map(|slot| config.axis_name(slot));
    let point =
        message.point.map(|location| by_axis_name(location.slots.into_iter().zip(location.position), config));

    let mut finding = json!({
        "file": origin.source.name,
        "line": origin.line.number,
        "block": origin.block_number,
        "id": id,
        "severity": message.severity().name(),
        "message": message.text.as_str(),
        "area": message.area,
        "axis": axis,
        "point": point,
    });
    if let Json::Object(fields) = &mut finding {
        fields.retain(|_, value| !value.is_null());
    }
    finding
}

/// Turns pairs of an axis slot and a position into an object keyed by the axes' names. Slots that
/// the channel does not use are left out.
fn by_axis_name(positions: impl Iterator<Item = (usize, f64)>, config: &ChannelConfig) -> Map<String, Json> {
    let mut named = Map::new();
    for (slot, position) in positions {
        if let Some(axis) = config.axes.get(slot) {
            named.insert(axis.name.clone(), Json::from(rounded(position)));
        }
    }
    named
}
