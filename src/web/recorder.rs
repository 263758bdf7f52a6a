//! Observes the instance around each command of a page, and adds what it sees to the [`Recording`].

use anyhow::ensure;
use hlisim_hli::segment::log::{LogReader, Severity};
use hlisim_hli::{Client, Snapshot, UNITS_PER_MM};
use hlisim_nc::message::id;

use super::recording::{LINE_LIMIT, RecordedStep, Recording};

/// A recording, and how far it has followed the instance's message log.
#[derive(Clone)]
pub struct Recorder {
    recording: Recording,
    log: LogReader,
}

impl Recorder {
    /// Continues `recording`, with the log from its oldest message on.
    pub fn new(recording: Recording) -> Self {
        Self { recording, log: LogReader::default() }
    }

    /// Records a step whose command first acted in `cycle`. `before` is the state just before it.
    pub fn record(
        &mut self,
        client: &Client,
        before: &Snapshot,
        channel: usize,
        cycle: u64,
        step: &RecordedStep,
    ) {
        if self.recording.is_over_limit() {
            return;
        }

        self.catch_up(client, cycle.saturating_sub(1));
        self.recording.expect_errors(|channel| runs_toward_error(before, channel));
        if let Some(is_raised) = flag_at_rest(before, channel) {
            self.recording.expect_flag_if_changed(channel, is_raised);
        }

        self.recording.add_step(channel, step);
    }

    /// The scenario so far, ending with steps that expect the present state. Recording goes on, so
    /// these are added to a copy.
    pub fn scenario(&self, client: &Client) -> anyhow::Result<String> {
        ensure!(!self.recording.is_over_limit(), "the recording has passed the limit of {LINE_LIMIT} steps");

        let mut copy = self.clone();
        copy.expect_present_state(client)?;
        Ok(copy.recording.finish())
    }

    /// Expects the errors so far, and the flag and the positions of the last channel that was used.
    fn expect_present_state(&mut self, client: &Client) -> anyhow::Result<()> {
        let snapshot = client.snapshot()?;
        let channel = self.recording.channel();

        self.catch_up(client, snapshot.cycle());
        self.recording.expect_errors(|channel| runs_toward_error(&snapshot, channel));

        let Some(is_raised) = flag_at_rest(&snapshot, channel) else { return Ok(()) };
        self.recording.expect_flag(channel, is_raised);

        let names = client.connection().interface.axis_names(channel);
        for (name, axis_status) in names.iter().zip(&snapshot.status(channel).axis) {
            let axis = snapshot.axis(axis_status.index as usize)?;
            let position = f64::from(axis.lr_state.active_position_acs_r) / UNITS_PER_MM;
            self.recording.expect_position(channel, name, position);
        }
        Ok(())
    }

    /// Lets the time up to `cycle` pass, and notes the CNC errors that came in it.
    fn catch_up(&mut self, client: &Client, cycle: u64) {
        self.recording.run_until(cycle);

        while let Some(message) = self.log.next(&client.connection().interface, cycle) {
            // A scenario expects an error by its ID, and that covers the error's follow-up.
            if message.severity == Severity::Error && message.id != 0 && !id::is_follow_up(message.id) {
                // The log counts channels from 1. Its 0, the platform, goes to the first channel.
                let channel = (message.channel as usize).saturating_sub(1);
                self.recording.note_error(channel, message.id);
            }
        }
    }
}

/// Whether look-ahead has found an error, while the channel still runs the blocks before it.
fn runs_toward_error(snapshot: &Snapshot, channel: usize) -> bool {
    let Ok(hli) = snapshot.channel(channel) else { return false };
    hli.head.error_detected_r.get() && !hli.head.error_r.get()
}

/// The violation flag, if the channel is at rest. A replay may be a few cycles off, so nothing that
/// depends on the position can be expected during motion.
fn flag_at_rest(snapshot: &Snapshot, channel: usize) -> Option<bool> {
    let hli = snapshot.channel(channel).ok()?;
    if snapshot.status(channel).moving.get() {
        return None;
    }
    Some(hli.bahn_state.area_mon_violation_detected_r.get())
}
