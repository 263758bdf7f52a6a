//! Clients as processes of their own, and what Linux tells about a process.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::common::{Folder, Instance, Ran, command, eventually, repository, run};

/// The command that runs an example of `scripts/clients` against the instance with this name.
/// An example in C is compiled into `folder` first.
pub fn example(file: &str, folder: &Folder, instance_name: &str) -> Command {
    let source = repository("scripts/clients").join(file);

    let mut command;
    if file.ends_with(".c") {
        let program = folder.path("client");
        let flags = ["-std=c11", "-O2", "-Wall", "-Wextra", "-Werror"];
        run(Command::new("gcc").args(flags).arg("-o").arg(&program).arg(source)).ok();
        command = Command::new(program);
    } else {
        command = python();
        command.arg(source);
    }

    command.env("HLISIM_NAME", instance_name);
    command
}

/// Python, able to `import hli`. It leaves no byte code in the repository.
pub fn python() -> Command {
    let mut command = Command::new("python3");
    command.env("PYTHONPATH", repository("plc_structs")).arg("-B");
    command
}

/// A client that runs beside the test. It is killed if it is dropped before its end.
pub struct Background(Option<Child>);

impl Background {
    /// Starts any command, and collects what it prints.
    pub fn start(command: &mut Command) -> Self {
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Self(Some(child))
    }

    /// Starts a command of `hlisim` against this instance.
    pub fn hlisim(instance: &Instance, arguments: &[&str]) -> Self {
        Self::start(command().env("HLISIM_NAME", &instance.name).args(arguments))
    }

    /// The running process.
    pub fn child(&mut self) -> &mut Child {
        self.0.as_mut().unwrap()
    }

    /// Waits for the next line of standard output.
    pub fn line(&mut self) -> String {
        // A larger buffer would take more than this line from the pipe, and lose it.
        let mut reader = BufReader::with_capacity(1, self.child().stdout.as_mut().unwrap());
        let mut line = String::new();
        reader.read_line(&mut line).unwrap();
        line
    }

    /// Waits until the process ends by itself. The result has the output that was not read yet.
    pub fn finish(mut self) -> Ran {
        eventually("the client's end", || self.child().try_wait().unwrap().is_some());

        let output = self.0.take().unwrap().wait_with_output().unwrap();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0
            && child.kill().is_ok()
        {
            let _ = child.wait();
        }
    }
}

/// A number from a line of `/proc/PID/status`, such as `VmRSS` in KiB.
pub fn process_status(pid: u32, key: &str) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let line = status.lines().find(|line| line.starts_with(key)).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

/// The text of `/proc/PID/task/*/FILE` for each thread of a process that is still there.
pub fn thread_files(pid: u32, file: &str) -> Vec<String> {
    let threads = std::fs::read_dir(format!("/proc/{pid}/task")).unwrap().flatten();
    threads.filter_map(|thread| std::fs::read_to_string(thread.path().join(file)).ok()).collect()
}

/// One field of the text of a `stat` file, by its number in proc(5), from 3 on.
pub fn stat_field(stat: &str, number: usize) -> &str {
    // Field 2 is the name in parentheses, which may hold spaces.
    let (_, from_third_field) = stat.rsplit_once(") ").unwrap();
    from_third_field.split(' ').nth(number - 3).unwrap()
}
