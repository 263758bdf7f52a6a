//! Where a machine's lists come from: files, a TwinCAT project, or the binary itself.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::ConfigError;
use super::list::{List, Result};
use hlisim_source::FILE_LIMIT;

/// The built-in machine. `hlisim init` writes the same lists.
pub const BUILT_IN: [(&str, &str); 7] = [
    ("hochlauf.lis", include_str!("built_in/hochlauf.lis")),
    ("channel.lis", include_str!("built_in/channel.lis")),
    ("manual.lis", include_str!("built_in/manual.lis")),
    ("axis_default.lis", include_str!("built_in/axis_default.lis")),
    ("axis_x.lis", include_str!("built_in/axis_x.lis")),
    ("axis_y.lis", include_str!("built_in/axis_y.lis")),
    ("axis_z.lis", include_str!("built_in/axis_z.lis")),
];

/// A list inside a project.
struct Embedded {
    offset: u32,
    line: usize,
    text: String,
}

#[derive(Default)]
pub struct Store {
    /// The start-up list or project. `None` for the built-in machine.
    path: Option<PathBuf>,
    embedded: Vec<Embedded>,
    /// The cycle time of a project's GEO task, with its file and line.
    pub cycle: Option<(Duration, String)>,
}

impl Store {
    pub fn open(path: &Path) -> Result<Self> {
        let path = if path.is_dir() { startup_in(path)? } else { path.to_owned() };
        let mut store = Self { path: Some(path.clone()), ..Self::default() };
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tsproj")) {
            store.read_project(&path)?;
        }
        Ok(store)
    }

    fn read_project(&mut self, path: &Path) -> Result<()> {
        let fault = |cause: String| ConfigError(format!("{}: {cause}", path.display()));
        let text = hlisim_source::read(path, FILE_LIMIT)?.text;
        let document = hlisim_source::parse_xml(&text).map_err(fault)?;
        let cnc = document.descendants().find(|node| node.has_tag_name("CNC"));
        let cnc = cnc.ok_or_else(|| fault("the project has no CNC configuration".to_owned()))?;
        if let Some(file) = cnc.descendants().find_map(|node| node.attribute("File")) {
            return Err(fault(format!(
                "part of the CNC is kept in {file}, which hlisim cannot read; export the lists"
            )));
        }
        let (mut line, mut counted) = (1, 0);
        for node in cnc.descendants().filter(|node| node.has_tag_name("Data")) {
            let start = node.first_child().unwrap_or(node).range().start.max(counted);
            (line, counted) = (line + hlisim_source::line_at(&text[counted..], start - counted) - 1, start);
            let offset = node.attribute("Offset").unwrap_or("0").parse();
            let offset = offset.map_err(|_| fault(format!("line {line}: Offset is no number")))?;
            let parts = node.children().filter(|child| child.is_text()).filter_map(|child| child.text());
            self.embedded.push(Embedded { offset, line, text: parts.collect() });
        }
        if self.embedded.iter().all(|list| list.offset != 0) {
            return Err(fault("the project's CNC has no start-up list".to_owned()));
        }
        let task = cnc.children().find(|node| node.has_tag_name("GeoTask"));
        if let Some((task, ticks)) = task.and_then(|task| Some((task, task.attribute("CycleTime")?))) {
            let place = format!("{}:{}", path.display(), hlisim_source::line_at(&text, task.range().start));
            let Ok(ticks) = ticks.trim().parse::<u32>() else {
                let ticks = hlisim_source::excerpt(ticks, 60);
                return Err(ConfigError(format!(
                    "{place}: CycleTime is '{ticks}', but takes a whole number of 100 ns"
                )));
            };
            self.cycle = Some((Duration::from_nanos(100 * u64::from(ticks)), place));
        }
        Ok(())
    }

    /// The folders against which relative names are tried, in order.
    fn bases(&self) -> Vec<PathBuf> {
        let Some(folder) = self.path.as_deref().and_then(Path::parent) else { return vec![PathBuf::new()] };
        let parent =
            folder.file_name().and(folder.parent()).map_or_else(|| folder.join(".."), Path::to_owned);
        vec![folder.to_owned(), parent, PathBuf::new()]
    }

    pub fn find(&self, name: &str) -> Option<PathBuf> {
        self.bases().iter().find_map(|base| hlisim_source::find(base, name))
    }

    pub fn startup(&self) -> Result<List> {
        let mut list = List::default();
        match &self.path {
            None => self.add(&mut list, BUILT_IN[0].0),
            Some(_) if !self.embedded.is_empty() => self.add(&mut list, "tc_virtual_0"),
            Some(path) => add_file(&mut list, path).map(|()| true),
        }?;
        Ok(list)
    }

    /// Adds the list that a start-up list calls `name`. `false` if there is none.
    pub fn add(&self, list: &mut List, name: &str) -> Result<bool> {
        let Some(path) = &self.path else {
            let found = BUILT_IN.iter().find(|(known, _)| *known == name);
            return found.map_or(Ok(false), |(_, text)| list.add(text, "built-in", 1).map(|()| true));
        };
        let offset =
            name.strip_prefix("tc_virtual_").and_then(|rest| rest.split(['\\', '/']).next()?.parse().ok());
        if let Some(embedded) = self.embedded.iter().find(|embedded| Some(embedded.offset) == offset) {
            return list.add(&embedded.text, &path.display().to_string(), embedded.line).map(|()| true);
        }
        self.find(name).map_or(Ok(false), |file| add_file(list, &file).map(|()| true))
    }
}

fn add_file(list: &mut List, path: &Path) -> Result<()> {
    list.add(&hlisim_source::read(path, FILE_LIMIT)?.text, &path.display().to_string(), 1)
}

/// The start-up list or project in a folder.
fn startup_in(folder: &Path) -> Result<PathBuf> {
    let (mut found, mut unreadable) = (Vec::new(), None);
    let counts_axes = |line: &str| {
        line.rsplit("<![cdata[").next().is_some_and(|line| line.trim_start().starts_with("zahl_mds"))
    };
    for path in hlisim_source::files_below(folder, &["lis", "tsproj"])? {
        match hlisim_source::read(&path, FILE_LIMIT) {
            Ok(file) if file.text.to_ascii_lowercase().lines().any(counts_axes) => found.push(path),
            Ok(_) => {}
            Err(error) => unreadable = unreadable.or(Some(error)),
        }
    }
    if let Some(error) = unreadable.filter(|_| found.is_empty()) {
        return Err(error.into());
    }
    let depth = |path: &PathBuf| path.components().count();
    let shallowest = found.iter().map(depth).min();
    found.retain(|path| Some(depth(path)) == shallowest);
    let usual = found
        .iter()
        .position(|path| path.file_name().is_some_and(|n| n.eq_ignore_ascii_case("hochlauf.lis")));
    let names: Vec<String> = found.iter().map(|path| path.display().to_string()).collect();
    match (usual, names.len()) {
        (Some(index), _) => Ok(found.swap_remove(index)),
        (_, 1) => Ok(found.swap_remove(0)),
        (_, 0) => Err(ConfigError(format!(
            "{}: the folder holds no start-up list (one that sets zahl_mds) and no .tsproj with one",
            folder.display()
        ))),
        _ => Err(ConfigError(format!(
            "{}: the folder holds several machines; name one of {}",
            folder.display(),
            names.join(", ")
        ))),
    }
}
