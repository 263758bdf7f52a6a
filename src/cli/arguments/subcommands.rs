//! The arguments of the subcommands that take more than a few. The fields' doc comments are `--help` text.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::options::{CaveatOptions, MachineOptions, OutputOptions};
use crate::scenario::parse_duration;

/// The arguments of `hlisim demo`.
#[derive(Args)]
pub struct DemoArguments {
    /// Serve the operator panel on the example instead, until SIGINT [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = "127.0.0.1")]
    pub web: Option<String>,
}

/// The values of `--clock`.
#[derive(Clone, Copy, ValueEnum)]
pub enum ClockName {
    /// One cycle for each cycle time on the wall clock
    Realtime,

    /// As fast as the processor goes
    Fast,

    /// Only when a client steps it
    Stepped,
}

/// The arguments of `hlisim run`.
#[derive(Args)]
pub struct RunArguments {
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
    pub caveats: CaveatOptions,

    #[command(flatten)]
    pub machine: MachineOptions,
}

/// The arguments of `hlisim watch`.
#[derive(Args)]
pub struct WatchArguments {
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<String>,

    /// End after this many changes
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,

    #[command(flatten)]
    pub output: OutputOptions,
}

/// The arguments of `hlisim do`.
#[derive(Args)]
pub struct DoArguments {
    /// One step an argument
    #[arg(value_name = "STEP", required_unless_present = "file", conflicts_with = "file")]
    pub steps: Vec<String>,

    /// Take the steps from a file
    #[arg(long)]
    pub file: Option<PathBuf>,

    #[command(flatten)]
    pub caveats: CaveatOptions,

    #[command(flatten)]
    pub output: OutputOptions,
}

/// The arguments of `hlisim test`.
#[derive(Args)]
pub struct TestArguments {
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
    #[arg(long, value_name = "K/N")]
    pub shard: Option<Shard>,

    /// Record every cycle, as VCD or CSV. Several tests get FILE.1.csv and so on
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,

    /// Write which lines of the PLC ran, as lcov
    #[arg(long, value_name = "FILE")]
    pub coverage: Option<PathBuf>,

    /// The machine time in which a PLC's TcUnit suites must finish
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = parse_duration)]
    pub timeout: Duration,

    /// How many tests run at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,

    #[command(flatten)]
    pub caveats: CaveatOptions,

    #[command(flatten)]
    pub output: OutputOptions,

    #[command(flatten)]
    pub machine: MachineOptions,
}

/// One of several parts of the tests, so that several CI jobs can share them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// Which part it is, from 1 to `count`.
    pub number: usize,
    /// How many parts there are.
    pub count: usize,
}

/// The value of `--shard` names no part.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("write K/N with K from 1 to N")]
pub struct ShardError;

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        let (number, count) = text.split_once('/').ok_or(ShardError)?;
        let number = number.parse().map_err(|_| ShardError)?;
        let count = count.parse().map_err(|_| ShardError)?;

        if !(1..=count).contains(&number) {
            return Err(ShardError);
        }
        Ok(Self { number, count })
    }
}

/// The arguments of `hlisim check`.
#[derive(Args)]
pub struct CheckArguments {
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
    pub caveats: CaveatOptions,

    #[command(flatten)]
    pub output: OutputOptions,

    #[command(flatten)]
    pub machine: MachineOptions,
}

/// The arguments of `hlisim params`.
#[derive(Args)]
pub struct ParamsArguments {
    /// Show only keys, P-numbers or scopes that contain this
    pub filter: Option<String>,

    /// Show the keys of the lists that hlisim does not model instead
    #[arg(long)]
    pub ignored: bool,

    #[command(flatten)]
    pub output: OutputOptions,

    #[command(flatten)]
    pub machine: MachineOptions,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shard_counts_from_1_to_the_number_of_parts() {
        assert_eq!("1/4".parse(), Ok(Shard { number: 1, count: 4 }));
        assert_eq!("4/4".parse(), Ok(Shard { number: 4, count: 4 }));

        for text in ["0/4", "5/4", "1/0", "1", "a/b"] {
            assert_eq!(text.parse::<Shard>(), Err(ShardError), "{text}");
        }
    }
}
