//! The docs' commands run, their options exist, their links lead somewhere, and they name parameters.
//!
//! A comment before a code block says what the block is: `<!-- run -->`, `<!-- run: 1 -->` with an
//! exit status, `<!-- output -->` for lines that the last run printed, or `<!-- file: PATH -->`.

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::{BINARY, Folder, Ran, hlisim, repository, run, unique_name};

/// One Markdown file.
struct Page {
    path: PathBuf,
    text: String,
}

/// A fenced code block.
struct CodeBlock<'a> {
    /// The comment right before it, or nothing.
    comment: &'a str,
    text: &'a str,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let text = std::fs::read_to_string(&path).unwrap();
        Self { path, text }
    }

    /// The Markdown files that lie directly in a folder of the repository.
    fn all_in(folder: &str) -> Vec<Self> {
        let paths = std::fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|end| end == "md")).map(Self::read).collect()
    }

    /// The pages at the top of the repository, the manual, and the developers' pages.
    fn all() -> Vec<Self> {
        ["", "docs", "docs/development"].into_iter().flat_map(Self::all_in).collect()
    }

    fn code_blocks(&self) -> Vec<CodeBlock<'_>> {
        // Prose and code take turns between the fences.
        let parts: Vec<&str> = self.text.split("```").collect();

        let mut blocks = Vec::new();
        for pair in parts.chunks_exact(2) {
            let before_comment_end = pair[0].trim_end().strip_suffix(" -->").unwrap_or("");
            let comment = before_comment_end.rsplit_once("<!-- ").map_or("", |(_, comment)| comment);
            let (_language, text) = pair[1].split_once('\n').unwrap();
            blocks.push(CodeBlock { comment, text });
        }
        blocks
    }

    /// The text outside code blocks and backticks.
    fn prose(&self) -> String {
        self.text.split('`').step_by(2).collect()
    }
}

/// Runs a script in `folder`, with the binary under test on the path.
fn run_script(folder: &Folder, script: &str) -> Ran {
    let binary_folder = Path::new(BINARY).parent().unwrap();
    let path = format!("{}:{}", binary_folder.display(), std::env::var("PATH").unwrap());

    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).current_dir(folder.path(""));
    shell.env("PATH", path).env("HLISIM_NAME", unique_name());
    run(&mut shell)
}

/// Does in `folder` what a page tells its reader to do. Returns how many scripts it ran.
fn follow(page: &str, folder: &Folder) -> usize {
    let page = Page::read(repository(page));
    let mut runs: Vec<Ran> = Vec::new();

    for block in page.code_blocks() {
        // A plain `run` expects exit status 0.
        match block.comment.split_once(": ").unwrap_or((block.comment, "0")) {
            ("file", name) => {
                folder.write(name, block.text);
            }
            ("run", status) => {
                let ran = run_script(folder, block.text).ends(status.parse().unwrap());
                assert!(!ran.out.contains("caveat:") && !ran.err.contains("caveat:"), "{ran:?}");
                runs.push(ran);
            }
            ("output", _) => {
                let printed = &runs.last().expect("output follows a run").out;
                for line in block.text.lines() {
                    assert!(printed.contains(line.trim()), "{line:?} is missing in:\n{printed}");
                }
            }
            _ => {}
        }
    }
    runs.len()
}

#[test]
fn the_readme_works_as_written_beside_the_examples() {
    let folder = Folder::new();
    run(Command::new("cp").arg("-r").arg(repository("examples")).arg(folder.path(""))).ok();

    assert_eq!(follow("README.md", &folder), 2);
}

#[test]
fn the_tutorial_works_in_an_empty_folder_and_leaves_its_plc_working() {
    let folder = Folder::new();

    assert_eq!(follow("docs/tutorial.md", &folder), 3);
    folder.hlisim(&["test"]).ok().says("3 passed");
}

#[test]
fn the_plc_skeleton_passes_its_tests() {
    assert_eq!(follow("docs/plc-skeleton.md", &Folder::new()), 1);
}

#[test]
fn every_command_in_the_docs_has_the_options_that_it_is_given() {
    for page in Page::all() {
        let lines = page.code_blocks().into_iter().flat_map(|block| block.text.lines());
        for call in lines.filter_map(|line| line.strip_prefix("hlisim ")) {
            let before_shell_syntax = call.split(['#', '|', '&']).next().unwrap();
            let words: Vec<&str> = before_shell_syntax.split_whitespace().collect();
            let help = hlisim(&[words[0], "--help"]).ok().out;

            for option in words.iter().filter(|word| word.starts_with("--")) {
                let name = option.split('=').next().unwrap();
                assert!(help.contains(name), "{}: hlisim {call}", page.path.display());
            }
        }
    }
}

#[test]
fn every_link_leads_to_a_file() {
    for page in Page::all() {
        for link in page.prose().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            let exists = page.path.parent().unwrap().join(target).exists();
            assert!(exists || target.contains("://"), "{}: {target}", page.path.display());
        }
    }
}

/// Nobody knows the numbers by heart. The form is: `kenngr.swe_pos` (P-AXIS-00178).
#[test]
fn the_manual_gives_each_parameter_number_its_key() {
    let mut bare_numbers = Vec::new();
    for page in Page::all_in("docs") {
        let outside_blocks: String = page.text.split("```").step_by(2).collect();
        for line in outside_blocks.lines() {
            for prefix in ["P-AXIS-", "P-CHAN-", "P-MANU-", "P-STUP-", "P-TOOL-"] {
                for (at, _) in line.match_indices(prefix) {
                    let before = &line[..at];
                    let is_code = before.matches('`').count() % 2 == 1;
                    // A row of the table of parameters has the key in its second column.
                    let opens_row = before == "| ";
                    if !before.ends_with("` (") && !is_code && !opens_row {
                        bare_numbers.push(format!("{}: {line}", page.path.display()));
                    }
                }
            }
        }
    }
    assert!(bare_numbers.is_empty(), "{bare_numbers:#?}");
}
