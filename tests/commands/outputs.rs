//! Reports and traces on a full disk or a closed pipe.

use std::process::Command;

use crate::common::{BINARY, Folder, Ran, run, unique_name};
use crate::fixture::folder_with_fixture;

/// The commands that write a file, each up to that file's name.
const WRITING_COMMANDS: [&str; 3] = ["test --junit", "test --trace", "check fixture.nc a.nc --plot"];

/// What the file `report` holds before a command tries to replace it.
const EARLIER_REPORT: &str = "the earlier one";

/// A folder in which each of the writing commands writes more than 2 KiB.
fn folder_with_large_outputs() -> Folder {
    let folder = folder_with_fixture();
    folder.write("a.scenario", format!("test {}\nrun 5s\n", "long name ".repeat(300)));
    folder.write("a.nc", "G01 X20 F60\nM30\n");
    folder
}

/// Runs a bash script in `folder`. `$0` is the binary.
fn shell(folder: &Folder, script: &str) -> Ran {
    run(Command::new("bash").args(["-o", "pipefail", "-c", script, BINARY]).current_dir(folder.path("")))
}

/// How many files the folder holds, with the hidden ones.
fn file_count(folder: &Folder) -> usize {
    folder.path("").read_dir().unwrap().count()
}

/// Runs the binary with a standard output that nobody reads any more.
fn run_into_closed_pipe(folder: &Folder, arguments: &str) -> Ran {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);

    run(Command::new(BINARY).args(arguments.split(' ')).stdout(writer).current_dir(folder.path("")))
}

#[test]
fn a_full_disk_ends_each_command_with_the_name_of_the_file() {
    let folder = folder_with_large_outputs();

    // Without --exit-when-done, only the failed trace can end a run.
    let mut commands = WRITING_COMMANDS.map(String::from).to_vec();
    for clock in ["fast", "realtime"] {
        commands.push(format!("run --clock {clock} --name {} --trace", unique_name()));
    }

    for command in commands {
        let ran = shell(&folder, &format!("\"$0\" {command} /dev/full"));
        ran.ends_as_invalid().says("cannot write /dev/full: no space left");
    }
}

#[test]
fn a_write_that_fails_half_way_leaves_the_earlier_report_and_no_litter() {
    for command in WRITING_COMMANDS {
        let folder = folder_with_large_outputs();
        folder.write("report", EARLIER_REPORT);
        let files_before = file_count(&folder);

        // No file may grow beyond 1 KiB. With the signal for that ignored, the write fails instead.
        let script = format!("trap '' XFSZ; ulimit -f 1; \"$0\" {command} report");
        shell(&folder, &script).ends_as_invalid().says("cannot write").says("report: file too large");
        assert_eq!(folder.read("report"), EARLIER_REPORT, "{command}");
        assert_eq!(file_count(&folder), files_before, "{command}");

        shell(&folder, &format!("\"$0\" {command} report")).ok();
        assert!(folder.read("report").len() > 2048, "{command}");
        assert_eq!(file_count(&folder), files_before, "{command}");
    }
}

#[test]
fn a_call_that_is_refused_leaves_the_earlier_report() {
    let folder = folder_with_large_outputs();
    folder.write("report", EARLIER_REPORT);

    for command in ["test --filter absent --junit", "check a.nc absent.nc --plot", "run absent.nc --trace"] {
        shell(&folder, &format!("\"$0\" {command} report")).ends_as_invalid();
        assert_eq!(folder.read("report"), EARLIER_REPORT, "{command}");
    }
}

#[test]
fn a_closed_standard_output_ends_each_command_and_leaves_the_earlier_report() {
    let folder = folder_with_large_outputs();
    folder.write("report", EARLIER_REPORT);
    // Each round passes a software limit, so the check keeps printing until it notices the closed pipe.
    folder.write("endless.nc", "$WHILE 1\nG00 X2000\nX0\n$ENDWHILE\nM30");
    let endless_check = "check endless.nc --format=json --max-blocks=1000000000000 --plot";

    for command in ["test --junit", "check a.nc --plot", endless_check] {
        let ran = run_into_closed_pipe(&folder, &format!("{command} report"));
        ran.ends_as_invalid().says("cannot write to standard output: broken pipe");
        assert_eq!(folder.read("report"), EARLIER_REPORT, "{command}");
    }
}

#[test]
fn a_trace_into_a_pipe_ends_when_its_reader_does() {
    let folder = folder_with_large_outputs();

    for command in ["test".to_owned(), format!("run --clock fast --name {}", unique_name())] {
        let ran = shell(&folder, &format!("\"$0\" {command} --trace >(head -n 1)"));
        ran.ends_as_invalid().says("cycle,time,").says("broken pipe");
    }
}
