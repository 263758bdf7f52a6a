//! Reading a PLC project: `.st` files, TwinCAT's XML files, `.plcproj` and folders.

mod objects;
mod sources;

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

pub use sources::Sources;

use super::PlcError;
use super::syntax::{Checked, Declaration, Name, Parser, Position, Pou, Problem, Statement};

const SOURCE_EXTENSIONS: [&str; 6] = ["st", "TcPOU", "TcGVL", "TcDUT", "TcIO", "TcTTO"];

/// How much source text a project may have.
const TEXT_LIMIT: usize = 16 << 20;

pub struct Task {
    /// `None` is the CNC's cycle time.
    pub cycle_time_us: Option<u32>,
    pub priority: u32,
    pub programs: Vec<Name>,
}

#[derive(Default)]
pub struct Project {
    pub sources: Sources,
    /// The library's come first. A later one takes the place of the library's with its name.
    pub declarations: Vec<Declaration>,
    /// All positions before this one are the library's.
    pub library_end: Position,
    pub tasks: Vec<Task>,
    /// The source files read.
    pub files: HashSet<PathBuf>,
    /// The lists of globals that do not parse.
    pub broken_lists: Vec<(Name, Problem)>,
    defines: Vec<String>,
    /// How many tokens have been read.
    tokens: usize,
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// MSBuild writes these signs of a file's name as `%28` and so on.
fn unescaped(name: &str) -> String {
    "()$@';?*%".chars().fold(name.to_owned(), |name, sign| {
        let code = format!("%{:02X}", sign as u8);
        name.replace(&code.to_lowercase(), &code).replace(&code, &sign.to_string())
    })
}

/// Without `.` and `..` where that leads to the same file, so that coverage knows it by one name.
fn shown(path: &Path) -> String {
    let mut plain = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        if part != Component::ParentDir || plain.file_name().is_none() || plain.is_symlink() || !plain.pop() {
            plain.push(part);
        }
    }
    plain.display().to_string()
}

/// Whether a file's name says that it belongs to a PLC.
pub fn is_plc_file(path: &Path) -> bool {
    SOURCE_EXTENSIONS.iter().chain(&["plcproj"]).any(|extension| has_extension(path, extension))
}

impl Project {
    /// `objects` are the names and contents of TwinCAT's XML files that are not on disk.
    pub fn load(paths: &[PathBuf], objects: &[(&str, &str)]) -> Result<Self, PlcError> {
        let mut project = Self::default();
        for (name, text) in super::library::files() {
            project.add_text(&format!("<{name}>"), name, &text)?;
        }
        project.library_end = project.sources.end();
        paths.iter().try_for_each(|path| project.add_path(path))?;
        objects.iter().try_for_each(|(file, content)| project.add_objects(file, content))?;
        project.tasks.sort_by_key(|task| task.priority);
        Ok(project)
    }

    fn add_path(&mut self, path: &Path) -> Result<(), PlcError> {
        if !path.is_dir() {
            return self.add_file(path);
        }
        let (projects, mut files) = (
            hlisim_source::files_below(path, &["plcproj"])?,
            hlisim_source::files_below(path, &SOURCE_EXTENSIONS)?,
        );
        match &projects[..] {
            [] if files.is_empty() => {
                Err(PlcError(format!("{}: the folder holds no Structured Text", path.display())))
            }
            [] => files.iter().try_for_each(|file| self.add_file(file)),
            // The project says which of TwinCAT's files count.
            [project] => {
                files.retain(|file| has_extension(file, "st"));
                [project].into_iter().chain(&files).try_for_each(|file| self.add_file(file))
            }
            [first, second, ..] => Err(PlcError(format!(
                "{} holds several projects; name one, such as {} or {}",
                path.display(),
                first.display(),
                second.display()
            ))),
        }
    }

    fn add_file(&mut self, path: &Path) -> Result<(), PlcError> {
        let (content, file) = (hlisim_source::read(path, hlisim_source::FILE_LIMIT)?.text, shown(path));
        if self.sources.end() as usize + content.len() > TEXT_LIMIT {
            return Err(PlcError(format!(
                "{file}: the PLC's sources pass the limit of {} MiB",
                TEXT_LIMIT >> 20
            )));
        }
        if !is_plc_file(path) {
            return Err(PlcError(format!(
                "{file}: a PLC is a .plcproj, a folder, or a .st, .TcPOU, .TcGVL, .TcDUT or .TcIO file"
            )));
        }
        if has_extension(path, "plcproj") {
            return self.add_project(path, &content);
        }
        match self.files.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            false => Ok(()),
            true if has_extension(path, "st") => {
                self.add_text(&file, &path.file_stem().unwrap_or_default().to_string_lossy(), &content)
            }
            true => self.add_objects(&file, &content),
        }
    }

    fn add_text(&mut self, file: &str, list: &str, content: &str) -> Result<(), PlcError> {
        let base = self.sources.add(file, 1, content);
        let list = Name::new(&list.replace(|c: char| !c.is_alphanumeric(), "_"), base);
        let found = self.parse(content, base, |parser| parser.declarations(&list));
        self.declarations.extend(found.map_err(|problem| PlcError(self.sources.show(&problem)))?);
        Ok(())
    }

    /// Parses all of a text that starts at `base`.
    fn parse<T>(
        &mut self,
        content: &str,
        base: Position,
        grammar: impl FnOnce(&mut Parser<'_>) -> Checked<T>,
    ) -> Checked<T> {
        let mut parser = Parser::with_defines(content, base, &self.defines);
        parser.tokens += self.tokens;
        let result = grammar(&mut parser).and_then(|result| parser.expect_end().map(|()| result));
        self.tokens = parser.tokens;
        result
    }

    fn add_project(&mut self, path: &Path, content: &str) -> Result<(), PlcError> {
        let document = hlisim_source::parse_xml(content)
            .map_err(|cause| PlcError(format!("{}: {cause}", path.display())))?;
        let elements =
            |name: &'static str| document.descendants().filter(move |node| node.tag_name().name() == name);
        let defines =
            elements("CompilerDefines").filter_map(|node| node.text()).flat_map(|text| text.split(','));
        self.defines = defines.map(|name| name.trim().to_uppercase()).collect();
        if elements("Compile").next().is_none() {
            return Err(PlcError(format!("{}: the project lists no file", path.display())));
        }
        for entry in elements("Compile") {
            let name = unescaped(entry.attribute("Include").unwrap_or_default());
            let excluded = entry.children().any(|child| {
                child.tag_name().name() == "ExcludeFromBuild"
                    && child.text().is_some_and(|text| text.trim().eq_ignore_ascii_case("true"))
            });
            if excluded
                || !SOURCE_EXTENSIONS.iter().any(|extension| has_extension(Path::new(&name), extension))
            {
                continue;
            }
            let missing = || {
                PlcError(format!(
                    "{}:{}: there is no file '{name}'",
                    path.display(),
                    hlisim_source::line_at(content, entry.range().start)
                ))
            };
            self.add_file(
                &hlisim_source::find(path.parent().unwrap_or(Path::new("")), &name).ok_or_else(missing)?,
            )?;
        }
        Ok(())
    }

    /// The user's POUs and their parts.
    fn own_pous(&self) -> impl Iterator<Item = &Pou> {
        let pous = self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Pou(pou) if pou.name.position >= self.library_end => Some(pou),
            _ => None,
        });
        pous.flat_map(|pou| [pou].into_iter().chain(&pou.parts))
    }

    /// The position of each of the user's statements, in rising order.
    pub fn statement_positions(&self) -> Vec<Position> {
        let mut positions = Vec::new();
        for body in self.own_pous().flat_map(|pou| &pou.body) {
            Statement::walk(body, &mut |statement| positions.push(statement.position));
        }
        positions.sort_unstable();
        positions
    }

    /// What did not parse, or is in another language.
    pub fn unread(&self) -> impl Iterator<Item = &Problem> {
        let broken = self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Broken(_, problem) => Some(problem),
            _ => None,
        });
        broken.chain(self.own_pous().filter_map(|pou| pou.body.as_ref().err()))
    }
}
