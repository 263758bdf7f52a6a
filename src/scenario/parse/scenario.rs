//! A whole scenario: sorting its lines into tests, settings and steps.

use std::path::Path;
use std::sync::Arc;

use super::error::ScenarioSyntaxError;
use super::settings::{SETTING_KEYWORDS, TestSetting};
use super::steps::parse_step;
use super::text::{RemainingLines, split_keyword, strip_comment, strip_title_comment};
use crate::scenario::error::ScenarioError;
use crate::scenario::line::QuotedLine;
use crate::scenario::step::ParsedStep;

/// The most characters in a line, outside inline programs.
const LINE_LIMIT: usize = 4096;

/// A parsed scenario file.
#[derive(Clone, Debug, Default)]
pub struct Scenario {
    /// The lines before the first test. They apply to every test, before its own.
    pub common: ScenarioSection,
    /// In the order of the file.
    pub tests: Vec<ScenarioTest>,
}

/// One test of a scenario.
#[derive(Clone, Debug)]
pub struct ScenarioTest {
    /// The `test` line, with the test's name as its text.
    pub title: QuotedLine,
    /// The lines up to the next test.
    pub body: ScenarioSection,
}

/// The lines of one test, or those before the first test.
#[derive(Clone, Debug, Default)]
pub struct ScenarioSection {
    /// Each setting, with its line.
    pub settings: Vec<(TestSetting, QuotedLine)>,
    /// In the order in which they run.
    pub steps: Vec<ParsedStep>,
}

impl Scenario {
    /// Reads and parses a file.
    pub fn read(path: &Path) -> Result<Self, ScenarioError> {
        let file = hlisim_source::read(path, hlisim_source::FILE_LIMIT).map_err(ScenarioError::Unreadable)?;
        Self::parse(&file.text, path)
    }

    /// Parses `text` as if it stood in the file `path`. Errors name that file, and the files that
    /// the text names are found relative to it.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ScenarioError> {
        let file: Arc<str> = path.display().to_string().into();
        let mut scenario = Self::default();

        let mut lines = text.lines().enumerate();
        while let Some((index, raw)) = lines.next() {
            let line = QuotedLine { file: file.clone(), number: index + 1, text: content_of(raw).to_owned() };
            if let Err(cause) = scenario.add_line(&line, path, &mut lines) {
                return Err(ScenarioError::in_line(&line, cause));
            }
        }
        Ok(scenario)
    }

    /// Adds what `line` says. A step that spans several lines takes the others from `following`.
    fn add_line(
        &mut self,
        line: &QuotedLine,
        path: &Path,
        following: &mut RemainingLines<'_>,
    ) -> Result<(), ScenarioSyntaxError> {
        if line.text.is_empty() {
            return Ok(());
        }
        if line.text.chars().count() > LINE_LIMIT {
            return Err(ScenarioSyntaxError::LineTooLong { limit: LINE_LIMIT });
        }

        let (keyword, rest) = split_keyword(&line.text);
        if keyword == "test" {
            self.begin_test(rest, line)?;
        } else if SETTING_KEYWORDS.contains(&keyword.as_str()) {
            // The machine is built before the first step runs, so a later setting would mislead.
            if self.tests.last().is_some_and(|test| !test.body.steps.is_empty()) {
                return Err(ScenarioSyntaxError::SettingAfterStep { keyword });
            }
            let setting = TestSetting::parse(&keyword, rest, path)?;
            self.current_section().settings.push((setting, line.clone()));
        } else {
            let step = parse_step(line, path, following)?;
            self.current_section().steps.push(step);
        }
        Ok(())
    }

    fn begin_test(&mut self, name: &str, line: &QuotedLine) -> Result<(), ScenarioSyntaxError> {
        if name.is_empty() {
            return Err(ScenarioSyntaxError::UnnamedTest);
        }

        let title = QuotedLine { text: name.to_owned(), ..line.clone() };
        self.tests.push(ScenarioTest { title, body: ScenarioSection::default() });
        Ok(())
    }

    /// The section to which the next setting or step belongs.
    fn current_section(&mut self) -> &mut ScenarioSection {
        match self.tests.last_mut() {
            Some(test) => &mut test.body,
            None => &mut self.common,
        }
    }
}

/// A line without its indentation and its comment.
fn content_of(line: &str) -> &str {
    let (keyword, _) = split_keyword(line);
    let content = if keyword == "test" { strip_title_comment(line) } else { strip_comment(line) };
    content.trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Scenario, ScenarioError> {
        Scenario::parse(text, Path::new("a.scenario"))
    }

    #[test]
    fn lines_belong_to_the_test_above_them() {
        let scenario =
            parse("manual\ncycle 2ms\n\ntest one // first\nparam a=1\nhold\nreset\ntest two").unwrap();

        assert_eq!(scenario.common.steps.len(), 1);
        assert_eq!(scenario.common.settings.len(), 1);

        let [one, two] = &scenario.tests[..] else { panic!("there are two tests") };
        assert_eq!(one.title.text, "one");
        assert_eq!(one.body.settings.len(), 1);
        assert_eq!(one.body.steps[1].line.location(), "a.scenario:7");
        assert!(two.body.steps.is_empty());
    }

    #[test]
    fn an_error_names_its_line_also_after_an_inline_program() {
        let error = parse("test one\nprogram\nM30\nend\ncycle 2ms").unwrap_err();
        let expected = "a.scenario:5: 'cycle' is allowed at the top of the file, or first in a test";
        assert_eq!(error.to_string(), expected);
    }
}
