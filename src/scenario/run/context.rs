//! What a step can do to the machine: look at it, let cycles pass, wait, and give commands.

use hlisim_hli::client::Receipt;
use hlisim_hli::segment::command::{Command, Reply};

use super::channel::ChannelView;
use super::error::{StepError, StepResult};
use super::supervisor::Supervisor;
use crate::scenario::expression::BoundExpression;
use crate::scenario::messages::MessageTracker;
use crate::scenario::target::TestTarget;
use crate::scenario::time::MachineTime;

/// One step's access to the machine. Every cycle that passes through it is supervised.
///
/// `'a` is the time for which the step runs, and `'steps` the life of the test's steps.
pub struct StepContext<'a, 'steps, T> {
    target: &'a mut T,
    supervisor: &'a mut Supervisor<'steps>,
    /// The channel that the step addresses, counted from 0.
    channel_index: usize,
    /// How long each of the step's waits may take.
    timeout: MachineTime,
    cycle_time_us: u64,
}

impl<'a, 'steps, T: TestTarget> StepContext<'a, 'steps, T> {
    /// The context of a step that addresses the channel `channel_index`.
    pub fn new(
        target: &'a mut T,
        supervisor: &'a mut Supervisor<'steps>,
        channel_index: usize,
        timeout: MachineTime,
        cycle_time_us: u64,
    ) -> Self {
        Self { target, supervisor, channel_index, timeout, cycle_time_us }
    }

    /// The last cycle that has passed.
    #[inline]
    pub fn cycle(&self) -> u64 {
        self.target.cycle()
    }

    /// The state at the end of that cycle.
    #[inline]
    pub fn image(&self) -> &T::Image {
        self.target.image()
    }

    /// The channel that the step addresses, counted from 0.
    pub fn channel_index(&self) -> usize {
        self.channel_index
    }

    /// The state of that channel.
    #[inline]
    pub fn channel(&self) -> ChannelView<'_, T::Image> {
        ChannelView::new(self.target.image(), &self.target.interface().layout, self.channel_index)
    }

    /// The messages that the test has seen so far.
    pub fn messages(&mut self) -> &mut MessageTracker {
        self.supervisor.messages()
    }

    /// Has `condition` checked after each cycle for the rest of the test.
    pub fn add_invariant(&mut self, condition: &'steps BoundExpression) {
        self.supervisor.add_invariant(condition);
    }

    /// False for a step with `within 0 cycles`, which only gives its command.
    pub fn may_wait(&self) -> bool {
        self.timeout.in_cycles(self.cycle_time_us) > 0
    }

    /// The cycle in which `time` will have passed.
    fn cycle_after(&self, time: MachineTime) -> u64 {
        self.cycle().saturating_add(time.in_cycles(self.cycle_time_us))
    }

    /// Lets one cycle pass.
    #[inline]
    fn advance(&mut self) -> StepResult {
        self.target.advance()?;
        self.supervisor.check_cycle(self.target)
    }

    /// Lets cycles pass up to and including `cycle`. The step's timeout does not apply.
    pub fn run_until_cycle(&mut self, cycle: u64) -> StepResult {
        while self.cycle() < cycle {
            self.advance()?;
        }
        Ok(())
    }

    /// Lets `time` pass. The step's timeout does not apply.
    pub fn run_for(&mut self, time: MachineTime) -> StepResult {
        self.run_until_cycle(self.cycle_after(time))
    }

    /// Lets cycles pass until `is_done` says so, which may be at once. Fails after the step's timeout.
    ///
    /// `goal` completes the sentence "timed out after 60s waiting ..".
    #[inline]
    pub fn wait(&mut self, goal: &str, mut is_done: impl FnMut(&mut Self) -> StepResult<bool>) -> StepResult {
        let deadline = self.cycle_after(self.timeout);
        while !is_done(self)? {
            if self.cycle() >= deadline {
                let channel_state = self.channel().describe();
                return Err(StepError::TimedOut {
                    timeout: self.timeout,
                    goal: goal.to_owned(),
                    channel_state,
                });
            }
            self.advance()?;
        }
        Ok(())
    }

    /// Gives a command, again in each cycle while the channel is busy, and lets cycles pass until its
    /// effect shows. Fails if the engine refuses it.
    pub fn send(&mut self, command: Command<'_>) -> StepResult<Reply> {
        self.messages().forget_earlier();

        let mut receipt = Receipt { reply: Reply::Busy, cycle: 0 };
        self.wait("for the channel to take an earlier command", |context| {
            receipt = context.target.send(command)?;
            Ok(receipt.reply != Reply::Busy)
        })?;
        self.run_until_cycle(receipt.cycle)?;

        match receipt.reply.refusal() {
            Some(cause) => Err(StepError::Refused { reply: receipt.reply, cause }),
            None => Ok(receipt.reply),
        }
    }
}
