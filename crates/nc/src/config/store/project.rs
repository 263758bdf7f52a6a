//! The lists and the cycle time inside a TwinCAT project (`.tsproj`).
//!
//! A project keeps each list as the text of a `Data` element somewhere below `CNC`. The start-up list
//! has `Offset` 0, and calls the list with `Offset` 4 `tc_virtual_4`.

use std::path::Path;
use std::time::Duration;

use hlisim_source::{FILE_LIMIT, XmlNode, excerpt, line_at};

use crate::config::error::{ConfigError, Result};
use crate::config::parameters::EXCERPT_LENGTH;

/// The name of a project's start-up list.
pub const STARTUP_NAME: &str = "tc_virtual_0";

/// A task's `CycleTime` counts in ticks of this many nanoseconds.
const TICK_NS: u64 = 100;

/// What hlisim takes from a project.
pub struct CncProject {
    lists: Vec<EmbeddedList>,
    cycle: Option<ProjectCycle>,
}

/// A list inside a project.
pub struct EmbeddedList {
    /// The `Offset` attribute, by which the start-up list names it.
    offset: u32,
    /// The line of the project file in which the text starts.
    pub first_line: usize,
    /// The lines of the list.
    pub text: String,
}

/// The cycle time of a project's GEO task, in which the CNC interpolates.
pub struct ProjectCycle {
    /// The time as the project gives it. It may be one that hlisim cannot run.
    pub time: Duration,
    /// The `file:line` of the task.
    pub origin: String,
}

impl CncProject {
    /// Reads the project at `path`, which must have a CNC with a start-up list.
    pub fn read(path: &Path) -> Result<Self> {
        let file = path.display().to_string();
        let text = hlisim_source::read(path, FILE_LIMIT)?.text;
        let document = hlisim_source::parse_xml(&text).map_err(|cause| ConfigError::at(&file, cause))?;

        let Some(cnc) = document.descendants().find(|node| node.has_tag_name("CNC")) else {
            return Err(ConfigError::at(file, "the project has no CNC configuration"));
        };
        if let Some(other_file) = cnc.descendants().find_map(|node| node.attribute("File")) {
            let cause = format!(
                "part of the CNC is kept in {other_file}, which hlisim cannot read; export the lists"
            );
            return Err(ConfigError::at(file, cause));
        }

        let lists = read_lists(cnc, &text, &file)?;
        if !lists.iter().any(|list| list.offset == 0) {
            return Err(ConfigError::at(file, "the project's CNC has no start-up list"));
        }

        let cycle = read_cycle(cnc, &text, &file)?;
        Ok(Self { lists, cycle })
    }

    /// The list that the start-up list calls `name`. Anything from a slash on does not count.
    pub fn list_named(&self, name: &str) -> Option<&EmbeddedList> {
        let digits = name.strip_prefix("tc_virtual_")?.split(['\\', '/']).next()?;
        let offset: u32 = digits.parse().ok()?;
        self.lists.iter().find(|list| list.offset == offset)
    }

    /// The cycle time, if the project gives one.
    pub fn cycle(&self) -> Option<&ProjectCycle> {
        self.cycle.as_ref()
    }
}

/// Every list below `cnc`, which is an element of the XML in `text`.
fn read_lists(cnc: XmlNode<'_, '_>, text: &str, file: &str) -> Result<Vec<EmbeddedList>> {
    let mut lists = Vec::new();

    // Lines are counted on from one list to the next. Counting from the start of the file each time
    // would take quadratic time.
    let mut line = 1;
    let mut counted_to = 0;

    for data in cnc.descendants().filter(|node| node.has_tag_name("Data")) {
        let start = data.first_child().unwrap_or(data).range().start.max(counted_to);
        line += line_at(&text[counted_to..], start - counted_to) - 1;
        counted_to = start;

        let Ok(offset) = data.attribute("Offset").unwrap_or("0").parse() else {
            return Err(ConfigError::at(file, format!("line {line}: Offset is no number")));
        };

        // XML comments split the text into several nodes.
        let pieces = data.children().filter(XmlNode::is_text).filter_map(|child| child.text());
        lists.push(EmbeddedList { offset, first_line: line, text: pieces.collect() });
    }
    Ok(lists)
}

/// The `CycleTime` of the `GeoTask` in `cnc`, if there is one.
fn read_cycle(cnc: XmlNode<'_, '_>, text: &str, file: &str) -> Result<Option<ProjectCycle>> {
    let Some(task) = cnc.children().find(|node| node.has_tag_name("GeoTask")) else { return Ok(None) };
    let Some(written) = task.attribute("CycleTime") else { return Ok(None) };
    let origin = format!("{file}:{}", line_at(text, task.range().start));

    let Ok(ticks) = written.trim().parse::<u32>() else {
        let shown = excerpt(written, EXCERPT_LENGTH);
        let cause = format!("CycleTime is '{shown}', but takes a whole number of {TICK_NS} ns");
        return Err(ConfigError::at(origin, cause));
    };

    let time = Duration::from_nanos(TICK_NS * u64::from(ticks));
    Ok(Some(ProjectCycle { time, origin }))
}
