//! The real-time cycle never allocates or frees.
//!
//! This program starts itself again as `hlisim run`, with an allocator that writes a mark to the log for each
//! call from the cycle's thread. Then it drives that instance through many features, and counts the marks.
//! It has no test harness, because it needs its own `main` for that.
#![allow(unsafe_code, reason = "a global allocator cannot be written without it")]

mod common;

use std::alloc::{GlobalAlloc, Layout, System};
use std::env;
use std::fs::{self, File};
use std::process::{Child, Command, ExitCode, Stdio};

use common::{Folder, Ran, eventually, repository, run, signal, unique_name};

/// What the allocator writes to standard error for each call from the cycle's thread.
const MARK: &str = "<allocation>\n";

/// The system's allocator, which also reports the calls of the cycle's thread.
struct ReportingAllocator;

/// Writes the mark if this is the cycle's thread. It uses bare system calls, because the standard library's
/// ways to name a thread and to print could allocate, and so call it again.
fn report_if_in_cycle() {
    let mut thread_name = [0_u8; 16];
    // SAFETY: PR_GET_NAME fills at most 16 bytes.
    unsafe { libc::prctl(libc::PR_GET_NAME, thread_name.as_mut_ptr()) };

    if thread_name.starts_with(b"cycle\0") {
        // SAFETY: `write` reads only the mark's bytes.
        unsafe { libc::write(libc::STDERR_FILENO, MARK.as_ptr().cast(), MARK.len()) };
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for ReportingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        report_if_in_cycle();
        // SAFETY: the caller's contract is that of `System`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        report_if_in_cycle();
        // SAFETY: the caller's contract is that of `System`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: ReportingAllocator = ReportingAllocator;

/// A PLC that works with strings and a timer, logs when `speaks` is set, and fails when `divisor` is 0.
const PLC: &str = "PROGRAM MAIN VAR text : STRING; timer : TON; divisor : INT := 1; speaks : BOOL; END_VAR
timer(IN := NOT timer.Q, PT := T#5MS);
text := CONCAT(TO_STRING(timer.ET), TO_STRING(1.5 / divisor));
IF speaks THEN ADSLOGSTR(ADSLOG_MSGTYPE_HINT, 'now %s', text); speaks := FALSE; END_IF
END_PROGRAM";

/// A program, manual moves up to a boundary (warning 50964) and across it, a block that ends outside the
/// workspace (error 120484), hold and reset.
const STEPS: &str = "start areas.nc
wait end
program
  G261 G01 X5 F30000 M8
  X5 Y5
  G260 G02 X10 Y10 I5 Z3
  #MSG [\"half way\"]
  #CS ON [1,2,3,0,0,30]
  G01 X0 Y0
  #CS OFF
  M00
  M30
end
wait bahn_state.wait_continue_r
continue
wait end
manual
jog X + 9000
expect warning 50964
increment Y -1
handwheel Z 1
request suppress_area_mon_manual_mode := TRUE
jog X + 9000
wait area_mon_violation_detected_r
jog X - 9000
wait pos(X) < 30
jog X stop
wait stop
set MAIN.speaks := TRUE
set feedhold.enable_w := TRUE
mdi G01 X99 F6000
expect error 120484
reset
mdi G01 X0 F600
hold
resume
reset
";

/// Starts this program as `hlisim run` in `folder`, with a PLC and a trace. Its log goes to the file `log`.
fn start_engine(folder: &Folder, name: &str) -> Child {
    Command::new(env::current_exe().unwrap())
        .args(["run", "--name", name])
        .args(["--param", "move_limit_warning=1"])
        .args(["--plc", "plc.st"])
        .args(["--trace", "trace.csv"])
        .current_dir(folder.path(""))
        .stdout(Stdio::null())
        .stderr(File::create(folder.path("log")).unwrap())
        .spawn()
        .unwrap()
}

/// Runs a client command of the ordinary binary against the instance `name`.
fn run_client(folder: &Folder, name: &str, arguments: &[&str]) -> Ran {
    run(common::command().env("HLISIM_NAME", name).current_dir(folder.path("")).args(arguments))
}

/// Asserts that the log gets no further mark after the first cycles, through [`STEPS`] and a PLC fault.
fn the_cycle_allocates_only_while_it_sets_itself_up() {
    let folder = Folder::new();
    folder.write("plc.st", PLC);
    folder.write("steps", STEPS);
    folder.write("areas.nc", fs::read(repository("examples/key-switch/areas.nc")).unwrap());

    let name = unique_name();
    let mut engine = start_engine(&folder, &name);
    eventually("the first cycles", || run_client(&folder, &name, &["do", "run 5 cycles"]).status == 0);
    let marks_at_start = folder.read("log").matches(MARK).count();

    let steps = run_client(&folder, &name, &["do", "--file", "steps"]);
    run_client(&folder, &name, &["set", "MAIN.divisor", "0"]);
    eventually("the PLC's fault", || folder.read("log").contains("division by zero"));

    // The thread frees its memory when it ends, so the log is read first. The assertions come after the
    // engine has ended, so that a failure does not leave it running.
    let log = folder.read("log");
    signal(engine.id(), "TERM");
    engine.wait().unwrap();

    steps.ok();
    assert!(marks_at_start > 0, "the allocator does not see the thread set itself up");
    assert_eq!(log.matches(MARK).count(), marks_at_start, "{log}");
}

fn main() -> ExitCode {
    let is_the_engine = env::args().nth(1).as_deref() == Some("run");
    if is_the_engine {
        return hlisim::cli::main();
    }

    the_cycle_allocates_only_while_it_sets_itself_up();
    println!("allocation: 1 passed, 0 failed");
    ExitCode::SUCCESS
}
