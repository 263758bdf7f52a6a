//! The example clients, each as its own process, and the examples of `docs/segment.md`.
//!
//! The "key story" is what the `key_switch` examples do: jog X to the boundary of the workspace, turn the
//! key switch that lets a jog cross it, jog out, and jog back in.

use std::process::Command;

use crate::common::{BINARY, Folder, Instance, repository, run, unique_name};
use crate::support::STEPPED;
use crate::support::processes::{example, python};

/// Where X was, in mm, at each event that a `key_switch` example reports.
#[derive(Debug, PartialEq)]
struct EventPositions {
    areas_defined: f64,
    stopped: f64,
    key_turned: f64,
    outside: f64,
    back_inside: f64,
}

/// Runs a `key_switch` example on this clock, and checks its flags and positions. The workspace ends at X40.
fn run_key_switch(file: &str, clock: &str) -> EventPositions {
    let folder = Folder::new();
    let instance = Instance::start(&["--clock", clock]);
    let program = repository("examples/key-switch/areas.nc");
    let output = run(example(file, &folder, &instance.name).arg(program)).ok().out;

    let mut lines = output.lines();
    let mut next_position = |event, flag| position_in(lines.next(), event, flag).expect(&output);
    let positions = EventPositions {
        areas_defined: next_position("areas defined", "FALSE"),
        stopped: next_position("stopped at the boundary", "FALSE"),
        key_turned: next_position("key turned", "FALSE"),
        outside: next_position("outside", "TRUE"),
        back_inside: next_position("back inside", "FALSE"),
    };

    assert_eq!(positions.areas_defined, 0.0, "{output}");
    assert!((39.9..=40.0).contains(&positions.stopped), "{output}");
    assert_eq!(positions.key_turned, positions.stopped, "{output}");
    assert!(positions.outside >= 40.0, "{output}");
    assert!(positions.back_inside <= 40.0, "{output}");
    positions
}

/// The position in a line `EVENT: X 1.000, flag FLAG`. `None` if it has another event or flag.
fn position_in(line: Option<&str>, event: &str, flag: &str) -> Option<f64> {
    let from_position = line?.strip_prefix(&format!("{event}: X "))?;
    let position = from_position.strip_suffix(&format!(", flag {flag}"))?;
    position.parse().ok()
}

#[test]
fn a_c_client_tells_the_key_story_in_real_time() {
    run_key_switch("key_switch.c", "realtime");
}

#[test]
fn a_python_client_tells_the_key_story_in_real_time() {
    run_key_switch("key_switch.py", "realtime");
}

#[test]
fn in_lockstep_both_tell_the_same_story_and_see_the_very_cycle_of_each_crossing() {
    let positions = run_key_switch("key_switch.c", "stepped");
    assert_eq!(run_key_switch("key_switch.py", "stepped"), positions);

    // One cycle at 40 mm/s is 0.04 mm.
    assert!(positions.outside <= 40.04 && positions.back_inside >= 39.96, "{positions:?}");
}

#[test]
fn the_clients_name_a_missing_instance_a_wrong_clock_and_a_cnc_error() {
    for extension in ["c", "py"] {
        let folder = Folder::new();
        let name = unique_name();
        let mut lockstep = example(&format!("lockstep.{extension}"), &folder, &name);
        lockstep.arg("5");
        run(&mut lockstep).ends_as_invalid().says(&name);

        let _real_time_instance = Instance::named(&name, &[]);
        run(&mut lockstep).ends_as_invalid().says("--clock stepped");

        let mut key_switch = example(&format!("key_switch.{extension}"), &folder, &name);
        run(key_switch.arg("missing.nc")).ends_as_failed().says("the CNC reports");
    }
}

/// A fenced block of a Markdown page.
struct CodeBlock<'a> {
    language: &'a str,
    text: &'a str,
}

/// The fenced blocks of a page, in order.
fn code_blocks(page: &str) -> Vec<CodeBlock<'_>> {
    let mut blocks = Vec::new();
    for between_fences in page.split("```").skip(1).step_by(2) {
        let (language, text) = between_fences.split_once('\n').unwrap();
        blocks.push(CodeBlock { language, text });
    }
    blocks
}

/// The command that runs a block of Python, or one of shell in which `hlisim` is the binary under test.
fn command_for(code: &CodeBlock<'_>) -> Command {
    if code.language == "python" {
        let mut interpreter = python();
        interpreter.args(["-c", code.text]);
        return interpreter;
    }

    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("set -e; hlisim() {{ '{BINARY}' \"$@\"; }}\n{}", code.text));
    shell
}

/// Each example is followed by a `text` block with what it prints.
#[test]
fn the_examples_of_the_segments_page_print_what_it_says() {
    let page = std::fs::read_to_string(repository("docs/segment.md")).unwrap();
    let blocks = code_blocks(&page);
    let examples: Vec<_> = blocks.array_windows().filter(|[_, next]| next.language == "text").collect();
    assert_eq!(examples.len(), 3);

    for [code, expected] in examples {
        let instance = Instance::start(STEPPED);
        let ran = run(command_for(code).env("HLISIM_NAME", &instance.name)).ok();
        assert_eq!(ran.out, expected.text);
    }
}
