//! The text of "Copy as scenario": what the panel's users have done since the instance started.
//!
//! Between the users' steps it lets the same number of cycles pass, and it expects the errors and the
//! violation flag that were seen. This file only writes lines; `recorder` observes the instance.
//! Channels count from 0 here, and from 1 in the text.

use std::collections::BTreeSet;
use std::path::Path;

/// Recording ends beyond this many lines, so that an instance can run for days in bounded memory.
pub const LINE_LIMIT: usize = 100_000;

/// A replay may end this far from where the machine stood, in mm.
const POSITION_TOLERANCE: f64 = 0.5;

/// A scenario step that does what a user did.
pub struct RecordedStep {
    /// The step's line.
    pub text: String,
    /// How many cycles pass when a replay runs it.
    pub cycles: u64,
}

/// A CNC error that has occurred.
#[derive(Clone, Copy)]
struct SeenError {
    channel: usize,
    id: u32,
}

/// A scenario that grows line by line.
#[derive(Clone)]
pub struct Recording {
    lines: Vec<String>,
    /// The cycle that a replay has reached after these lines.
    cycle: u64,
    /// The channel that a replay addresses after these lines.
    channel: usize,
    /// The channels whose violation flag the lines last expected to be TRUE.
    flagged_channels: BTreeSet<usize>,
    /// The errors that no line expects yet. A replay fails on an error that it does not expect.
    pending_errors: Vec<SeenError>,
}

impl Recording {
    /// Starts with the machine's settings, and with the program that the instance started with.
    pub fn new(settings: &[String], first_program: Option<&Path>) -> Self {
        let mut lines = settings.to_vec();
        lines.push(String::new());
        lines.push("test recorded in the panel".to_owned());

        let mut recording = Self {
            lines,
            cycle: 0,
            channel: 0,
            flagged_channels: BTreeSet::new(),
            pending_errors: Vec::new(),
        };
        if let Some(path) = first_program {
            recording.add_step(0, &RecordedStep { text: format!("start {}", path.display()), cycles: 1 });
        }
        recording
    }

    /// Whether there are more lines than [`LINE_LIMIT`].
    pub fn is_over_limit(&self) -> bool {
        self.lines.len() > LINE_LIMIT
    }

    /// The channel of the last line.
    pub fn channel(&self) -> usize {
        self.channel
    }

    /// Adds a user's step.
    pub fn add_step(&mut self, channel: usize, step: &RecordedStep) {
        self.push_line(channel, &step.text);
        self.cycle += step.cycles;
    }

    /// Lets the cycles up to and including `cycle` pass, unless a replay is there already.
    pub fn run_until(&mut self, cycle: u64) {
        if cycle > self.cycle {
            self.push_line(self.channel, &format!("run {} cycles", cycle - self.cycle));
            self.cycle = cycle;
        }
    }

    /// Notes an error, for [`expect_errors`](Self::expect_errors) to write later.
    pub fn note_error(&mut self, channel: usize, id: u32) {
        self.pending_errors.push(SeenError { channel, id });
    }

    /// Expects the noted errors, except in channels that still run the blocks before their error.
    /// `expect error` waits until its channel rests, which would delay the steps after it.
    pub fn expect_errors(&mut self, still_runs: impl Fn(usize) -> bool) {
        for error in std::mem::take(&mut self.pending_errors) {
            if still_runs(error.channel) {
                self.pending_errors.push(error);
            } else {
                self.push_line(error.channel, &format!("expect error {}", error.id));
            }
        }
    }

    /// Expects the violation flag to have this value.
    pub fn expect_flag(&mut self, channel: usize, is_raised: bool) {
        if is_raised {
            self.flagged_channels.insert(channel);
            self.push_line(channel, "expect area_mon_violation_detected_r");
        } else {
            self.flagged_channels.remove(&channel);
            self.push_line(channel, "expect NOT area_mon_violation_detected_r");
        }
    }

    /// Like [`expect_flag`](Self::expect_flag), but only if that differs from what was last expected.
    pub fn expect_flag_if_changed(&mut self, channel: usize, is_raised: bool) {
        if is_raised != self.flagged_channels.contains(&channel) {
            self.expect_flag(channel, is_raised);
        }
    }

    /// Expects an axis to stand near `position`, in mm.
    pub fn expect_position(&mut self, channel: usize, axis: &str, position: f64) {
        let low = position - POSITION_TOLERANCE;
        let high = position + POSITION_TOLERANCE;
        self.push_line(channel, &format!("expect pos({axis}) > {low:.3} AND pos({axis}) < {high:.3}"));
    }

    /// Ends the scenario, and returns its text. Errors that are still pending belong to channels that
    /// have not come to rest, so a reset brings that about before each is expected.
    pub fn finish(mut self) -> String {
        for error in std::mem::take(&mut self.pending_errors) {
            self.push_line(error.channel, "reset");
            self.push_line(error.channel, &format!("expect error {}", error.id));
        }

        // Without settings, the text would start with the empty line that follows them.
        let text = self.lines.join("\n");
        format!("{}\n", text.trim_start())
    }

    /// Adds a step, after a `channel` step if it addresses another channel than the last.
    fn push_line(&mut self, channel: usize, step: &str) {
        if channel != self.channel {
            self.channel = channel;
            self.lines.push(format!("  channel {}", channel + 1));
        }
        self.lines.push(format!("  {step}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn empty() -> Recording {
        Recording::new(&[], None)
    }

    fn step(text: &str, cycles: u64) -> RecordedStep {
        RecordedStep { text: text.to_owned(), cycles }
    }

    /// The finished scenario's lines after the test's title, without their indentation.
    fn steps_of(recording: Recording) -> Vec<String> {
        recording.finish().lines().skip(1).map(|line| line.trim().to_owned()).collect()
    }

    #[test]
    fn settings_come_first_and_the_first_program_takes_a_cycle() {
        let mut recording = Recording::new(&["cycle 2000us".to_owned()], Some(Path::new("/a.nc")));
        recording.run_until(10);

        assert_eq!(
            recording.finish(),
            "cycle 2000us\n\ntest recorded in the panel\n  start /a.nc\n  run 9 cycles\n"
        );
    }

    #[test]
    fn the_cycles_of_steps_are_not_run_again() {
        let mut recording = empty();
        recording.run_until(100);
        recording.add_step(0, &step("set a := 1", 0));
        recording.add_step(0, &step("jog X +", 1));
        recording.run_until(101);
        recording.run_until(150);

        assert_eq!(steps_of(recording), ["run 100 cycles", "set a := 1", "jog X +", "run 49 cycles"]);
    }

    #[test]
    fn a_channel_is_named_only_when_it_changes() {
        let mut recording = empty();
        for channel in [1, 1, 0] {
            recording.add_step(channel, &step("hold", 1));
        }

        assert_eq!(steps_of(recording), ["channel 2", "hold", "hold", "channel 1", "hold"]);
    }

    #[test]
    fn the_flag_is_expected_where_it_has_changed() {
        let mut recording = empty();
        for is_raised in [false, true, true, false] {
            recording.expect_flag_if_changed(0, is_raised);
        }

        let expected = ["expect area_mon_violation_detected_r", "expect NOT area_mon_violation_detected_r"];
        assert_eq!(steps_of(recording), expected);
    }

    #[test]
    fn an_error_is_expected_once_its_channel_rests() {
        let mut recording = empty();
        recording.note_error(0, 120_485);
        recording.expect_errors(|_| true);
        recording.add_step(0, &step("hold", 1));
        assert_eq!(steps_of(recording.clone()), ["hold", "reset", "expect error 120485"]);

        recording.expect_errors(|_| false);
        assert_eq!(steps_of(recording), ["hold", "expect error 120485"]);
    }

    #[test]
    fn a_position_may_be_missed_by_half_a_millimetre() {
        let mut recording = empty();
        recording.expect_position(0, "X", 12.25);

        assert_eq!(steps_of(recording), ["expect pos(X) > 11.750 AND pos(X) < 12.750"]);
    }
}
