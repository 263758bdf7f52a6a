//! What the test crates share: the binary as its own process, scratch folders and instances.
#![allow(dead_code, reason = "each test crate uses a part")]

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// The `hlisim` command under test.
pub const BINARY: &str = env!("CARGO_BIN_EXE_hlisim");

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A finished process.
#[derive(Debug)]
pub struct Ran {
    /// Its exit status, or -1 if a signal ended it.
    pub status: i32,
    /// Its standard output.
    pub out: String,
    /// Its standard error.
    pub err: String,
}

impl Ran {
    /// Asserts the exit status.
    #[track_caller]
    pub fn ends(self, status: i32) -> Self {
        assert_eq!(
            self.status, status,
            "wrong exit status\n--- stdout\n{}\n--- stderr\n{}",
            self.out, self.err
        );
        self
    }

    /// Asserts exit status 0.
    #[track_caller]
    pub fn ok(self) -> Self {
        self.ends(0)
    }

    /// Asserts exit status 1: the thing examined has failed, such as a test or an NC program.
    #[track_caller]
    pub fn ends_as_failed(self) -> Self {
        self.ends(1)
    }

    /// Asserts exit status 2: the call or its set-up is wrong.
    #[track_caller]
    pub fn ends_as_invalid(self) -> Self {
        self.ends(2)
    }

    /// Asserts that standard output or standard error contains `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let found = self.out.contains(text) || self.err.contains(text);
        assert!(found, "{text:?} is missing\n--- stdout\n{}\n--- stderr\n{}", self.out, self.err);
        self
    }

    /// Standard output as one JSON value a line.
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs a process to its end.
#[track_caller]
pub fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap_or_else(|error| {
        panic!("cannot start {command:?}: {error}; `make test` installs what tests need")
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { status: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
}

/// The command that runs the binary in the repository's root, without the caller's `HLISIM_NAME`.
pub fn command() -> Command {
    let mut command = Command::new(BINARY);
    command.env_remove("HLISIM_NAME").current_dir(repository(""));
    command
}

/// Runs the binary in the repository's root.
pub fn hlisim<S: AsRef<OsStr>>(arguments: &[S]) -> Ran {
    run(command().args(arguments))
}

/// A scratch folder, which is also the working directory of what runs in it.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// An empty folder, which is removed when this is dropped.
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The full path of a file in it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and makes the folders that lead to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    /// The text of a file in it.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the binary in this folder.
    pub fn hlisim<S: AsRef<OsStr>>(&self, arguments: &[S]) -> Ran {
        run(command().current_dir(self.0.path()).args(arguments))
    }

    /// Writes `text` to `a.scenario`, and runs that with `hlisim test`.
    pub fn scenario(&self, text: &str) -> Ran {
        self.write("a.scenario", text).hlisim(&["test", "a.scenario"])
    }
}

/// An instance name that no other test uses, in this process or another.
pub fn unique_name() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    format!("test-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}

/// Polls until `done` holds. The deadline only keeps a failing test from hanging.
#[track_caller]
pub fn eventually(what: &str, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < Duration::from_secs(60), "timed out waiting for {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Sends the signal with this name, such as `TERM`.
pub fn signal(pid: u32, name: &str) {
    run(Command::new("sh").args(["-c", &format!("kill -{name} {pid}")]));
}

/// `hlisim run` in a process of its own.
pub struct Instance {
    /// Its `--name`.
    pub name: String,
    /// The process, which is stopped when this is dropped.
    pub child: Child,
    /// The line that starts with `ready`.
    pub ready: String,
    /// Its standard error so far.
    log: Arc<Mutex<Vec<u8>>>,
}

impl Instance {
    /// Starts an instance under a fresh name, and waits until it is ready.
    pub fn start(arguments: &[&str]) -> Self {
        Self::named(&unique_name(), arguments)
    }

    /// Starts an instance, and waits until it is ready.
    pub fn named(name: &str, arguments: &[&str]) -> Self {
        let instance = Self::spawn(name, arguments).await_ready();
        assert!(
            instance.ready.starts_with("ready"),
            "the engine did not start: {}",
            instance.log_with("error")
        );
        instance
    }

    /// Starts an instance without waiting for it.
    pub fn spawn(name: &str, arguments: &[&str]) -> Self {
        let mut command = command();
        command.args(["run", "--name", name]).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();

        // A thread drains the pipe, because a full one would block the instance.
        let mut stderr = child.stderr.take().unwrap();
        let log = Arc::new(Mutex::new(Vec::new()));
        let sink = log.clone();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = stderr.read(&mut buffer) {
                sink.lock().unwrap().extend(&buffer[..count]);
            }
        });

        Self { name: name.to_owned(), child, ready: String::new(), log }
    }

    /// Waits for the first line of output. `ready` stays empty if the engine ends instead.
    pub fn await_ready(mut self) -> Self {
        BufReader::new(self.child.stdout.as_mut().unwrap()).read_line(&mut self.ready).unwrap();
        self
    }

    /// Runs a client command against this instance.
    pub fn hlisim(&self, arguments: &[&str]) -> Ran {
        run(command().env("HLISIM_NAME", &self.name).args(arguments))
    }

    /// What `hlisim get` prints for a path.
    #[track_caller]
    pub fn get(&self, path: &str) -> String {
        self.hlisim(&["get", path]).ok().out.trim_end().to_owned()
    }

    /// Runs scenario steps with `hlisim do`, and asserts that they hold.
    #[track_caller]
    pub fn steps(&self, steps: &[&str]) {
        self.hlisim(&[&["do"], steps].concat()).ok();
    }

    /// Attaches a Rust client in this process to the instance.
    pub fn client(&self) -> hlisim::hli::Client {
        hlisim::hli::Client::attach(&self.name).unwrap()
    }

    /// The file of its shared memory.
    pub fn segment(&self) -> PathBuf {
        format!("/dev/shm/hlisim.{}", self.name).into()
    }

    /// Its standard error so far.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&self.log.lock().unwrap()).into_owned()
    }

    /// Waits until the log contains `text`, and returns the whole log.
    #[track_caller]
    pub fn log_with(&self, text: &str) -> String {
        eventually(&format!("{text:?} in the log"), || self.log().contains(text));
        self.log()
    }

    /// Sends a signal, waits for the end, and returns the exit status. `None` if the signal killed it.
    pub fn stop(&mut self, signal_name: &str) -> Option<i32> {
        signal(self.child.id(), signal_name);
        self.child.wait().unwrap().code()
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            // A test may have frozen it, and it could then not handle TERM.
            signal(self.child.id(), "CONT");
            self.stop("TERM");
        }
    }
}

/// The paths in the table of live members in `docs/fidelity.md`. Each row has a struct and
/// then its members, all in backticks.
pub fn live_members() -> Vec<String> {
    let page = std::fs::read_to_string(repository("docs/fidelity.md")).unwrap();
    let (_, from_table) = page.split_once("<!-- generated: live members -->").unwrap();
    let (table, _) = from_table.split_once("<!-- end -->").unwrap();

    let mut paths = Vec::new();
    for row in table.lines() {
        let mut names = row.split('`').skip(1).step_by(2);
        let parent = names.next().unwrap_or_default();
        paths.extend(names.map(|name| format!("{parent}.{name}")));
    }
    paths
}
