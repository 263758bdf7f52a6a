//! What the panel's users have done since the instance started, as a scenario.

use super::Options;
use hlisim_hli::segment::log::{Reader, Severity};
use hlisim_hli::{Client, Snapshot, UNITS_PER_MM};
use hlisim_nc::message::id;

const STEP_LIMIT: usize = 100_000;

/// A replay may end this far from where the machine stood, in mm.
const TOLERANCE: f64 = 0.5;

#[derive(Clone)]
pub struct Recording {
    lines: Vec<String>,
    /// The cycle that a replay has reached after these lines.
    cycle: u64,
    channel: usize,
    log: Reader,
    /// The channels whose flag the lines last expected to be TRUE.
    raised: Vec<usize>,
    /// The errors that no line expects yet, each with its channel.
    errors: Vec<(usize, u32)>,
}

impl Recording {
    pub fn new(options: &Options) -> Self {
        let mut lines =
            [&options.settings[..], &[String::new(), "test recorded in the panel".to_owned()]].concat();
        lines.extend(options.program.iter().map(|path| format!("  start {}", path.display())));
        Self {
            lines,
            cycle: options.program.iter().count() as u64,
            channel: 0,
            log: Reader::default(),
            raised: Vec::new(),
            errors: Vec::new(),
        }
    }

    fn push(&mut self, channel: usize, step: &str) {
        if std::mem::replace(&mut self.channel, channel) != channel {
            self.lines.push(format!("  channel {}", channel + 1));
        }
        self.lines.push(format!("  {step}"));
    }

    /// Lets the time up to `cycle` pass, and notes the errors that came in it.
    fn pass(&mut self, client: &Client, cycle: u64) {
        if cycle > self.cycle {
            self.push(self.channel, &format!("run {} cycles", cycle - self.cycle));
            self.cycle = cycle;
        }
        while let Some(entry) = self.log.next(&client.interface, cycle) {
            if entry.level == Severity::Error && entry.id != 0 && !id::is_follow_up(entry.id) {
                self.errors.push(((entry.channel as usize).saturating_sub(1), entry.id));
            }
        }
    }

    /// Expecting an error waits until its channel rests. So while earlier blocks still run, that is
    /// put off, or at the `end` brought about by a reset.
    fn expect_errors(&mut self, snapshot: &Snapshot, end: bool) {
        for (channel, id) in std::mem::take(&mut self.errors) {
            let runs = snapshot
                .channel(channel)
                .is_ok_and(|hli| hli.head.error_detected_r.get() && !hli.head.error_r.get());
            match (runs, end) {
                (true, false) => self.errors.push((channel, id)),
                (true, true) => {
                    ["reset", &format!("expect error {id}")].iter().for_each(|step| self.push(channel, step))
                }
                (false, _) => self.push(channel, &format!("expect error {id}")),
            }
        }
    }

    /// Expects the flag of a channel at rest: if it has changed, or `always`.
    fn expect_flag(&mut self, snapshot: &Snapshot, channel: usize, always: bool) {
        let Ok(hli) = snapshot.channel(channel) else { return };
        let flag = hli.bahn_state.area_mon_violation_detected_r.get();
        if !snapshot.status(channel).moving.get() && (always || flag != self.raised.contains(&channel)) {
            self.raised.retain(|raised| *raised != channel);
            self.raised.extend(flag.then_some(channel));
            self.push(
                channel,
                &format!("expect {}area_mon_violation_detected_r", if flag { "" } else { "NOT " }),
            );
        }
    }

    /// `before` is the state just before the step, and `cycle` the first that it acted in.
    pub fn add(&mut self, client: &Client, before: &Snapshot, channel: usize, cycle: u64, step: &str) {
        if self.lines.len() <= STEP_LIMIT {
            self.pass(client, cycle.saturating_sub(1));
            self.expect_errors(before, false);
            self.expect_flag(before, channel, false);
            // The user went on without waiting for the channel, and so does the replay.
            self.push(
                channel,
                &format!("{step}{}", if step.contains(' ') { "" } else { " within 0 cycles" }),
            );
            self.cycle += u64::from(!step.starts_with("set "));
        }
    }

    /// With what holds now as its last steps.
    pub fn scenario(&self, client: &Client) -> anyhow::Result<String> {
        anyhow::ensure!(
            self.lines.len() <= STEP_LIMIT,
            "the recording has passed the limit of {STEP_LIMIT} steps"
        );
        let (mut whole, snapshot, channel) = (self.clone(), client.snapshot()?, self.channel);
        whole.pass(client, snapshot.cycle());
        whole.expect_errors(&snapshot, false);
        whole.expect_flag(&snapshot, channel, true);
        let status = snapshot.status(channel);
        for (name, own) in
            client.interface.axis_names(channel).iter().zip(&status.axis).filter(|_| !status.moving.get())
        {
            let position =
                f64::from(snapshot.axis(own.index as usize)?.lr_state.active_position_acs_r) / UNITS_PER_MM;
            whole.push(
                channel,
                &format!(
                    "expect pos({name}) > {:.3} AND pos({name}) < {:.3}",
                    position - TOLERANCE,
                    position + TOLERANCE
                ),
            );
        }
        whole.expect_errors(&snapshot, true);
        Ok(whole.lines.join("\n").trim_start().to_owned() + "\n")
    }
}
