//! The command line.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::scenario::duration;
use hlisim_nc::config::Setup;
use hlisim_st::Program;

/// An emulator of the TwinCAT 3 CNC as its PLC sees it. A test tool, not a safety device.
#[derive(Parser)]
#[command(
    name = "hlisim",
    version,
    after_help = "Examples:
  hlisim demo                        see what it does
  hlisim init my-tests               write a machine, a program and a scenario
  hlisim test my-tests               run the scenarios
  hlisim check part.nc               find violations without moving
  hlisim run &  hlisim get error_r   serve the interface, and read from it

Exit status: 0 success, 1 the thing examined failed, 2 the call or its set-up is wrong."
)]
pub struct Arguments {
    /// The instance [default: hlisim]
    #[arg(long, global = true, env = "HLISIM_NAME")]
    pub name: Option<String>,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a bundled machine, program and operator, and show what happens
    Demo(Demo),
    /// Serve the interface in shared memory until SIGINT or SIGTERM
    #[command(after_help = "Examples:
  hlisim run
  hlisim run areas.nc --plc Machine.plcproj --ads --web
  hlisim run part.nc --clock fast --exit-when-done --trace part.csv
  hlisim run --machine Mill.tsproj --param X:kenngr.swe_pos=2000000")]
    Run(Run),
    /// Describe a running instance and its segment
    Info {
        #[command(flatten)]
        output: Output,
    },
    /// Print members, all from one cycle
    #[command(after_help = "Examples:
  hlisim get area_mon_violation_detected_r
  hlisim get 'gpAx[0]^.lr_state' suppress_area_mon_manual_mode")]
    Get {
        /// As in ST. An unambiguous tail means channel 0
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<String>,
        #[command(flatten)]
        output: Output,
    },
    /// Write members that the PLC owns, all in one cycle
    #[command(after_help = "Example:
  hlisim set plc_present_w TRUE feedhold.enable_w TRUE feedhold.command_w TRUE")]
    Set {
        /// Pairs of a path and a value
        #[arg(required = true, value_name = "PATH VALUE", allow_negative_numbers = true)]
        pairs: Vec<String>,
    },
    /// Print every change of members, with its cycle
    #[command(after_help = "Example:\n  hlisim watch area_mon_violation_detected_r mode_and_state.state_r")]
    Watch(Watch),
    /// Advance an instance on the stepped clock
    Step {
        /// How many cycles
        #[arg(default_value_t = 1, value_name = "N")]
        cycles: u32,
    },
    /// Run scenario steps against a running instance
    #[command(after_help = "Example:\n  hlisim do manual 'jog X +' 'wait pos(X) > 5' 'jog X stop'")]
    Do {
        /// One step an argument
        #[arg(value_name = "STEP", required_unless_present = "file", conflicts_with = "file")]
        steps: Vec<String>,
        /// Take the steps from a file
        #[arg(long)]
        file: Option<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Run scenarios and TcUnit suites on private machines in virtual time
    #[command(after_help = "Examples:
  hlisim test
  hlisim test --plc Machine.plcproj --coverage plc.lcov
  hlisim test tests --junit report.xml --shard 1/4
  hlisim test jog.scenario --filter 'key switch' --trace jog.vcd")]
    Test(Test),
    /// Check NC programs without moving, or compile a PLC without running it
    #[command(
        after_help = "Examples:\n  hlisim check areas.nc part.nc --plot part.svg\n  hlisim check --plc Machine.plcproj"
    )]
    Check(Check),
    /// Print the interface's types for another language
    Export {
        #[arg(long)]
        format: Language,
    },
    /// Explain an error ID or a parameter
    #[command(after_help = "Examples:\n  hlisim explain 120485\n  hlisim explain P-CHAN-00442")]
    Explain {
        /// An error ID, a P-number or a list key
        id: String,
        #[command(flatten)]
        output: Output,
    },
    /// Write a small commented machine, program and scenario
    Init {
        /// Where to write them. No file is overwritten
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Show the parameters in force, and where each came from
    Params(Params),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  hlisim completions bash > ~/.local/share/bash-completion/completions/hlisim"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    St,
    C,
    Python,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Output {
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

impl Output {
    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }
}

#[derive(Args)]
#[command(next_help_heading = "Machine")]
pub struct MachineOptions {
    /// A start-up list, a folder holding one, or a .tsproj [default: built-in X, Y, Z]
    #[arg(long, value_name = "PATH")]
    machine: Option<PathBuf>,
    /// Override a parameter by its key or P-number, in the list's unit
    #[arg(long, value_name = "[AXIS:]KEY=VALUE")]
    param: Vec<String>,
    /// Choose a reading of the violation flag: flag-on-manual-stop or flag-in-automatic
    #[arg(long, value_name = "NAME=on|off")]
    assume: Vec<String>,
    /// A PLC to run with the CNC: a .plcproj, a folder, or a .st, .TcPOU, .TcGVL, .TcDUT or .TcIO file
    #[arg(long, value_name = "PATH")]
    pub plc: Vec<PathBuf>,
    /// The CNC's cycle time [default: the project's, or 1ms]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    cycle: Option<Duration>,
}

impl MachineOptions {
    /// The lines with which a scenario asks for the same.
    pub fn as_settings(&self) -> std::io::Result<Vec<String>> {
        let paths = self
            .machine
            .iter()
            .map(|path| ("machine", path))
            .chain(self.plc.iter().map(|path| ("plc", path)));
        let mut lines = paths
            .map(|(word, path)| Ok(format!("{word} {}", std::path::absolute(path)?.display())))
            .collect::<std::io::Result<Vec<_>>>()?;
        lines.extend(self.param.iter().map(|text| format!("param {text}")));
        lines.extend(self.assume.iter().map(|text| format!("assume {text}")));
        lines.extend(self.cycle.map(|time| format!("cycle {}us", time.as_micros())));
        Ok(lines)
    }

    pub fn compile_plc(&self) -> anyhow::Result<Option<Arc<Program>>> {
        Ok((!self.plc.is_empty()).then(|| Program::load(&self.plc, false)).transpose()?.map(Arc::new))
    }

    pub fn setup(&self) -> anyhow::Result<Setup> {
        let params = self.param.iter().map(|param| (param.clone(), "--param".to_owned())).collect();
        let mut setup =
            Setup { machine: self.machine.clone(), params, cycle: self.cycle, ..Setup::default() };
        self.assume.iter().try_for_each(|text| setup.assumptions.set(text)).map_err(anyhow::Error::msg)?;
        Ok(setup)
    }
}

#[derive(Args)]
pub struct Demo {
    /// Serve the operator panel on the example instead, until SIGINT [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = "127.0.0.1")]
    pub web: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ClockName {
    /// One cycle for each cycle time on the wall clock
    Realtime,
    /// As fast as the processor goes
    Fast,
    /// Only when a client steps it
    Stepped,
}

#[derive(Args)]
pub struct Run {
    /// An NC program to start in channel 1
    pub program: Option<PathBuf>,
    #[arg(long, default_value = "realtime")]
    pub clock: ClockName,
    /// End with the program; the status is 1 after a CNC error
    #[arg(long)]
    pub exit_when_done: bool,
    /// Record every cycle, as VCD if FILE ends in .vcd and else as CSV
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Serve ADS [default: 127.0.0.1:48898]
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = "127.0.0.1")]
    pub ads: Option<String>,
    /// Give what lies behind a pointer a real ADS address, which TwinCAT does not
    #[arg(long, requires = "ads")]
    pub ads_direct_pointers: bool,
    /// Refuse all writes over ADS
    #[arg(long, requires = "ads")]
    pub ads_read_only: bool,
    /// Serve the operator panel [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = "127.0.0.1")]
    pub web: Option<String>,
    /// A signal for the panel's timeline
    #[arg(long, value_name = "PATH", requires = "web")]
    pub pin: Vec<String>,
    /// Run the cycle at this SCHED_FIFO priority
    #[arg(long, value_name = "1..99", value_parser = clap::value_parser!(u8).range(1..=99))]
    pub priority: Option<u8>,
    /// Pin the cycle to this CPU
    #[arg(long, value_name = "N")]
    pub cpu: Option<u16>,
    /// Keep the process's memory from being paged out
    #[arg(long)]
    pub lock_memory: bool,
    #[command(flatten)]
    pub machine: MachineOptions,
}

#[derive(Args)]
pub struct Watch {
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<String>,
    /// End after this many changes
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Test {
    /// Scenarios, PLC projects with TcUnit suites, or folders to search for both [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Run only tests whose name or file contains TEXT, in any letter case
    #[arg(long, value_name = "TEXT")]
    pub filter: Option<String>,
    /// Run only part K of N
    #[arg(long, value_name = "K/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Record every cycle, as VCD or CSV. Several tests get FILE.1.csv and so on
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Write which lines of the PLC ran, as lcov
    #[arg(long, value_name = "FILE")]
    pub coverage: Option<PathBuf>,
    /// The machine time in which a PLC's TcUnit suites must finish
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = duration)]
    pub timeout: Duration,
    /// How many tests run at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub machine: MachineOptions,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or_else(|| "write K/N with K from 1 to N".to_owned())
}

#[derive(Args)]
pub struct Check {
    /// They run in order on one machine, so areas carry over
    #[arg(required_unless_present = "plc", value_name = "PROGRAM")]
    pub programs: Vec<PathBuf>,
    /// Draw areas, path and violations
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Give up on a program after this many blocks
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    pub max_blocks: u64,
    /// The channel, from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub channel: usize,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub machine: MachineOptions,
}

#[derive(Args)]
pub struct Params {
    /// Show only keys, P-numbers or scopes that contain this
    pub filter: Option<String>,
    /// Show the keys of the lists that hlisim does not model instead
    #[arg(long)]
    pub ignored: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub machine: MachineOptions,
}
