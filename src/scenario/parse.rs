//! From the text of a scenario to its tests and steps.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Line, ScenarioError};
use hlisim_hli::segment::command::Fault;
use hlisim_hli::symbols::suggest;
use hlisim_nc::decode::short_name;
use hlisim_nc::message::Severity;
use hlisim_source::decimal_comma_hint;
use hlisim_st::syntax::{Assignment, Expression, Form, Parser};

/// How long a step waits unless it says `within`.
const DEFAULT_TIMEOUT: Time = Time::Span(Duration::from_secs(60));

/// The most characters in a line, outside inline programs.
const LINE_LIMIT: usize = 4096;

const WORDS: [&str; 26] = [
    "machine",
    "param",
    "assume",
    "plc",
    "test",
    "start",
    "program",
    "mdi",
    "manual",
    "hold",
    "resume",
    "continue",
    "reset",
    "jog",
    "increment",
    "handwheel",
    "set",
    "request",
    "fault",
    "probe",
    "channel",
    "run",
    "wait",
    "expect",
    "always",
    "cycle",
];

#[derive(Clone, Copy, Debug)]
pub enum Time {
    Span(Duration),
    Cycles(u64),
}

/// What a test's machine is made of.
#[derive(Clone, Debug)]
pub enum Setting {
    Machine(PathBuf),
    Param(String),
    Assume(String),
    Cycle(Duration),
    Plc(PathBuf),
}

/// A step. `E` is an expression, `P` a path and `A` an axis: first as written, then bound.
#[derive(Clone, Debug)]
pub enum Action<E = Expression, P = Expression, A = String> {
    /// The name for the mode command, and what it stands for, if the scenario knows.
    Start(String, Option<Load>),
    Block(String),
    Manual,
    Hold,
    Resume,
    Continue,
    Reset,
    /// The direction, and the speed in mm/s or 0.
    Jog(A, i32, f64),
    Increment(A, f64),
    Handwheel(A, f64),
    Set(P, E),
    Request(P, E),
    Fault(A, Fault, f64),
    Probe(A, f64),
    /// By its index.
    Channel(usize),
    Run(Time),
    Wait(E),
    WaitEnd,
    WaitStop,
    Expect(E),
    ExpectMessage(Severity, u32),
    ExpectNoWarning,
    Always(E),
}

/// A program for the engine's library: a file, or `text` from `line` of that file.
#[derive(Clone, Debug)]
pub struct Load {
    pub path: PathBuf,
    pub line: usize,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Step<A = Action> {
    pub line: Line,
    pub action: A,
    pub timeout: Time,
}

/// The lines before the first test, or one test.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub title: Option<Line>,
    pub settings: Vec<(Setting, Line)>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Script {
    pub common: Part,
    pub tests: Vec<Part>,
}

impl Script {
    pub fn read(path: &Path) -> Result<Self, ScenarioError> {
        let text = hlisim_source::read(path, hlisim_source::FILE_LIMIT)
            .map_err(|error| ScenarioError(error.to_string()))?
            .text;
        Self::parse(&text, path)
    }

    /// Files are found relative to `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ScenarioError> {
        let (file, mut parts) =
            (std::sync::Arc::<str>::from(path.display().to_string()), vec![Part::default()]);
        let mut lines = text.lines().enumerate();
        while let Some((index, raw)) = lines.next() {
            let (word, _) = first_word(raw);
            let line = Line {
                file: file.clone(),
                number: index + 1,
                text: without_comment(raw, word != "test").trim().to_owned(),
            };
            if line.text.chars().count() > LINE_LIMIT {
                return Err(
                    line.fault(format!("the line is longer than the limit of {LINE_LIMIT} characters"))
                );
            }
            let ((word, rest), in_test) = (first_word(&line.text), parts.len() > 1);
            let part = parts.last_mut().expect("there is always a part");
            match word.as_str() {
                "" => {}
                "test" if rest.is_empty() => return Err(line.fault("a test needs a name")),
                "test" => parts.push(Part {
                    title: Some(Line { text: rest.to_owned(), ..line.clone() }),
                    ..Part::default()
                }),
                "machine" | "param" | "assume" | "plc" | "cycle" if in_test && !part.steps.is_empty() => {
                    return Err(
                        line.fault(format!("'{word}' is allowed at the top of the file, or first in a test"))
                    );
                }
                "machine" | "param" | "assume" | "plc" | "cycle" => {
                    part.settings
                        .push((setting(&word, rest, path).map_err(|cause| line.fault(cause))?, line.clone()));
                }
                _ => {
                    let (text, timeout) = split_timeout(&line.text).map_err(|cause| line.fault(cause))?;
                    let action = match text.eq_ignore_ascii_case("program") {
                        true => inline_program(&mut lines.by_ref().map(|(_, raw)| raw), path, line.number),
                        false => action(text, path),
                    };
                    let action = action.map_err(|cause| line.fault(cause))?;
                    if timeout.is_some() && !action.waits() {
                        return Err(line.fault(
                            "this step does not wait, so it takes no 'within'; to wait, write 'wait EXPR within TIME'",
                        ));
                    }
                    part.steps.push(Step { action, line, timeout: timeout.unwrap_or(DEFAULT_TIMEOUT) });
                }
            }
        }
        Ok(Self { common: parts.remove(0), tests: parts })
    }
}

/// In lower case, and the rest.
fn first_word(text: &str) -> (String, &str) {
    let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    (word.to_lowercase(), rest.trim())
}

/// With `quotes`, a `//` inside a string starts no comment.
fn without_comment(line: &str, quotes: bool) -> &str {
    let mut open = None;
    let start = line.char_indices().find(|&(at, character)| {
        let pairs = quotes && "'\"".contains(character) && line[at + 1..].contains(character);
        open = if open == Some(character) { None } else { open.or(pairs.then_some(character)) };
        open.is_none() && line[at..].starts_with("//")
    });
    &line[..start.map_or(line.len(), |(at, _)| at)]
}

fn split_timeout(text: &str) -> Result<(&str, Option<Time>), String> {
    let at = text
        .to_ascii_lowercase()
        .replace('\t', " ")
        .rfind(" within ")
        .filter(|&at| !text[at..].contains(['\'', '"', ')']));
    at.map_or(Ok((text, None)), |at| Ok((text[..at].trim(), Some(time(&text[at + 8..])?))))
}

fn beside(path: &Path, name: &str) -> Option<PathBuf> {
    hlisim_source::find(path.parent().unwrap_or(Path::new("")), name.trim_matches('"'))
        .map(|found| if found.as_os_str().is_empty() { ".".into() } else { found })
}

fn setting(word: &str, rest: &str, path: &Path) -> Result<Setting, String> {
    let file = || {
        beside(path, rest).ok_or_else(|| format!("there is no file or folder '{rest}' beside the scenario"))
    };
    Ok(match word {
        _ if rest.is_empty() => return Err(format!("'{word}' needs a value")),
        "machine" => Setting::Machine(file()?),
        "plc" => Setting::Plc(file()?),
        "param" => Setting::Param(rest.to_owned()),
        "cycle" => Setting::Cycle(duration(rest)?),
        _ => Setting::Assume(rest.to_owned()),
    })
}

fn inline_program<'a>(
    lines: &mut impl Iterator<Item = &'a str>,
    path: &Path,
    number: usize,
) -> Result<Action, String> {
    let mut text = String::new();
    for (line, at) in lines.map(|line| without_comment(line, true)).zip(number + 1..) {
        // Otherwise the 'end' of a later program would hide the tests in between.
        if ["test", "program", "wait", "expect"].contains(&first_word(line).0.as_str()) {
            return Err(format!("this program lacks its 'end' line before the step in line {at}"));
        }
        if line.trim().eq_ignore_ascii_case("end") {
            return Ok(Action::Start(
                format!("{}:{number}", short_name(path)),
                Some(Load { path: path.to_owned(), line: number + 1, text }),
            ));
        }
        text.extend([line, "\n"]);
    }
    Err("this program lacks its 'end' line".to_owned())
}

impl Action {
    fn waits(&self) -> bool {
        use Action::*;
        !matches!(
            self,
            Set(..)
                | Request(..)
                | Fault(..)
                | Probe(..)
                | Channel(_)
                | Run(_)
                | Expect(_)
                | ExpectNoWarning
                | Always(_)
        )
    }

    /// Starts a file, or leaves the name to the machine's search paths if there is none.
    pub fn start(name: &str, file: Option<PathBuf>) -> Self {
        match file {
            Some(path) => Self::Start(short_name(&path), Some(Load { path, line: 0, text: String::new() })),
            None => Self::Start(name.to_owned(), None),
        }
    }
}

fn action(text: &str, path: &Path) -> Result<Action, String> {
    let (word, rest) = first_word(text);
    let lower = rest.to_lowercase();
    let words: Vec<&str> = lower.split_whitespace().collect();
    let axis = || words[0].to_uppercase();
    Ok(match (word.as_str(), &words[..]) {
        ("start" | "mdi", [_, ..]) if rest.chars().count() > 299 => {
            return Err("a mode command carries up to 299 characters".to_owned());
        }
        ("start", [_, ..]) => Action::start(rest.trim_matches('"'), beside(path, rest)),
        ("mdi", [_, ..]) => Action::Block(rest.to_owned()),
        ("manual", []) => Action::Manual,
        ("hold", []) => Action::Hold,
        ("resume", []) => Action::Resume,
        ("continue", []) => Action::Continue,
        ("reset", []) => Action::Reset,
        ("jog", [_, "stop"]) => Action::Jog(axis(), 0, 0.0),
        ("jog", [_, sign @ ("+" | "-"), speed @ ..]) if speed.len() <= 1 => {
            match speed.first().map(|speed| number(speed)).transpose()? {
                Some(speed) if speed <= 0.0 => {
                    return Err("a jog's speed is in mm/min and above 0".to_owned());
                }
                speed => Action::Jog(axis(), if *sign == "+" { 1 } else { -1 }, speed.unwrap_or(0.0) / 60.0),
            }
        }
        ("increment", [_, way]) => Action::Increment(axis(), number(way)?),
        ("handwheel", [_, way]) => Action::Handwheel(axis(), number(way)?),
        ("probe", [_, position]) => Action::Probe(axis(), number(position)?),
        ("fault", [_, "off"]) => Action::Fault(axis(), Fault::Off, 0.0),
        ("fault", [_, "stuck"]) => Action::Fault(axis(), Fault::Stuck, 0.0),
        ("fault", [_, "offset", size]) => Action::Fault(axis(), Fault::Offset, number(size)?),
        ("fault", [_, "friction", size]) => match number(size)? {
            ..0.0 => return Err("friction is a distance in mm from 0".to_owned()),
            size => Action::Fault(axis(), Fault::Friction, size),
        },
        ("channel", [number]) => Action::Channel(
            number.parse().ok().and_then(|n: usize| n.checked_sub(1)).ok_or("channels count from 1")?,
        ),
        ("run", [_, ..]) => Action::Run(time(rest)?),
        ("wait", ["end"]) => Action::WaitEnd,
        ("wait", ["stop"]) => Action::WaitStop,
        ("wait", [level @ ("error" | "warning"), id]) if id.parse::<u32>().is_ok() => {
            return Err(format!("write 'expect {level} {id}', which waits"));
        }
        ("expect", ["no", "error" | "errors"]) => {
            return Err("this needs no step: an error that no step expects fails the test".to_owned());
        }
        ("wait", [_, ..]) => Action::Wait(expression(rest)?),
        ("expect", ["no", "warning" | "warnings"]) => Action::ExpectNoWarning,
        ("expect", [level @ ("error" | "warning"), id @ ..]) if id.len() <= 1 => {
            let id = id
                .first()
                .and_then(|id| id.parse().ok().filter(|&id| id != 0))
                .ok_or_else(|| format!("write 'expect {level} ID' with the message's number"))?;
            Action::ExpectMessage(if *level == "error" { Severity::Error } else { Severity::Warning }, id)
        }
        ("expect", [_, ..]) => Action::Expect(expression(rest)?),
        ("always", [_, ..]) => Action::Always(expression(rest)?),
        ("set" | "request", [_, ..]) => match expression(rest)?.form {
            Form::Assign(Assignment::Value, target, value) if word == "set" => Action::Set(*target, *value),
            Form::Assign(Assignment::Value, target, value) => Action::Request(*target, *value),
            _ => return Err(format!("write '{word} PATH := VALUE'")),
        },
        _ => return Err(usage(&word)),
    })
}

fn usage(word: &str) -> String {
    let form = match word {
        "start" => "start FILE",
        "mdi" => "mdi BLOCK",
        "jog" => "jog X +', 'jog X - 6000' or 'jog X stop",
        "increment" => "increment X -0.5",
        "handwheel" => "handwheel X 12",
        "probe" => "probe X 12.5",
        "fault" => "fault X stuck', 'fault X offset 0.3', 'fault X friction 0.2' or 'fault X off",
        "channel" => "channel 2",
        "run" => "run 200ms' or 'run 5 cycles",
        "wait" | "expect" | "always" | "set" | "request" => return format!("'{word}' needs an expression"),
        "end" => return "this 'end' has no 'program' before it".to_owned(),
        _ if word.starts_with(['#', ';', '(']) => {
            return "a comment starts with //, and NC text stands after 'mdi' or between 'program' and 'end'"
                .to_owned();
        }
        _ if WORDS.contains(&word) => return format!("nothing may follow '{word}'"),
        _ => {
            return format!(
                "there is no step '{}'{}",
                hlisim_source::excerpt(word, 40),
                suggest(&hlisim_source::excerpt(word, 40), WORDS)
            );
        }
    };
    format!("write '{form}'")
}

pub(super) fn expression(text: &str) -> Result<Expression, String> {
    // ST programmers end a statement with a semicolon.
    let mut parser = Parser::new(text.strip_suffix(';').unwrap_or(text), 0);
    let of_c = ["==", "!", "&&", "||"].iter().any(|operator| text.contains(operator));
    let hint = if of_c { "; the operators are those of ST: =, <>, NOT, AND, OR" } else { "" };
    parser
        .expression()
        .and_then(|expression| parser.expect_end().map(|()| expression))
        .map_err(|problem| problem.text + hint)
}

fn number(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value: &f64| value.abs() <= 1e7);
    value.ok_or_else(|| format!("'{text}' is no number up to 10000000{}", decimal_comma_hint(text)))
}

fn time(text: &str) -> Result<Time, String> {
    let lower = text.trim().to_lowercase();
    match lower.strip_suffix("cycles").or_else(|| lower.strip_suffix("cycle")) {
        Some(count) => count
            .trim()
            .parse()
            .map(Time::Cycles)
            .map_err(|_| format!("'{text}' is no whole number of cycles")),
        None => duration(text).map(Time::Span),
    }
}

/// `250us`, `1.5 s`, `T#1m30s` and the like.
pub fn duration(text: &str) -> Result<Duration, String> {
    const UNITS: [(&str, f64); 7] =
        [("us", 1e3), ("µs", 1e3), ("ms", 1e6), ("s", 1e9), ("m", 6e10), ("min", 6e10), ("h", 3.6e12)];
    let lower = text.trim().to_lowercase();
    let plain: Vec<char> = lower.strip_prefix("t#").unwrap_or(&lower).chars().collect();
    let runs: Vec<String> =
        plain.chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic()).map(String::from_iter).collect();
    let parts = runs.chunks(2).map(|part| {
        let (_, scale) = UNITS.iter().find(|(name, _)| part.get(1).is_some_and(|unit| unit == name))?;
        part[0].trim().parse().ok().filter(|amount| *amount >= 0.0).map(|amount: f64| amount * scale)
    });
    let nanoseconds =
        parts.sum::<Option<f64>>().filter(|nanoseconds| !runs.is_empty() && *nanoseconds < 1e18);
    nanoseconds.map(|nanoseconds| Duration::from_nanos(nanoseconds.round() as u64)).ok_or_else(|| {
        let hint = decimal_comma_hint(text);
        format!("'{}' is no time: write a number and us, ms, s, min or h{hint}", text.trim())
    })
}
