//! Running a job: taking prepared entries in, driving moves, and carrying actions out in order.

use super::Channel;
use crate::engine::feeder::Request;
use crate::motion::{Entry, Influences, Item, towards};
use hlisim_hli::constants::*;
use hlisim_hli::cycle::Context;
use hlisim_nc::decode::{Action, Announcement, AxisMask, Origin, Phase, slots_in};
use hlisim_nc::geometry::Axes;
use hlisim_nc::message::Severity;

/// Why the path stands at a block's edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "the cycle may not allocate")]
pub enum Wait {
    Nothing,
    /// For the axes to reach their windows: after an exact stop, or before an action.
    Window,
    Settling,
    /// For `continue_motion`, with these stop conditions, and whether it has come.
    Operator(u32, bool),
    /// The seconds left.
    Dwell(f64),
    Acknowledgement,
    /// G200, and whether `continue_motion` has come.
    Manual(bool),
    /// G74, with the axes' speeds.
    Homing(Axes),
}

impl Channel {
    /// Moves entries from the feeder into the look-ahead. Messages are posted as they arrive.
    #[inline]
    pub(super) fn take_entries(&mut self, context: &mut Context<'_>) {
        while !self.link.ready.is_empty() && self.planner.has_room() && !self.handshakes.texts_pile_up() {
            let Some(entry) = self.link.ready.pop() else { break };
            self.modes.unanswered &= entry.epoch != self.epoch;
            let stays = match &entry.item {
                _ if entry.epoch != self.epoch || self.error.stopping => false,
                Item::Action(Action::Report(message)) => {
                    let origin = Some(&entry.origin)
                        .filter(|_| message.id != hlisim_nc::message::id::PROGRAM_NOT_FOUND.id);
                    self.outbox.post(context, message, origin);
                    self.note(message);
                    message.severity() == Severity::Error
                }
                Item::Action(Action::Announce(text)) if !text.in_order && !text.waits => {
                    self.announce(context, text);
                    false
                }
                item => {
                    self.decoded |= matches!(item, Item::Action(Action::End));
                    true
                }
            };
            if stays { self.planner.push(entry) } else { self.link.retire(entry) }
        }
    }

    fn announce(&mut self, context: &mut Context<'_>, announcement: &Announcement) {
        context.log(self.index + 1, 0, Severity::Notice, format_args!("#MSG: {}", announcement.text));
        self.handshakes.queue_text(announcement);
    }

    /// The axes that a feedhold or a missing enable holds.
    #[inline]
    pub(super) fn blocked(&self) -> AxisMask {
        self.axes
            .iter()
            .enumerate()
            .map(|(place, axis)| AxisMask::from(axis.units.feedhold.value || !axis.is_enabled()) << place)
            .sum()
    }

    /// The overrides for feed moves and for rapid moves.
    #[inline]
    pub(super) fn overrides(&self) -> [f64; 2] {
        let (feed, rapid) = (self.units.feed_override.value, self.units.rapid_override.value);
        [feed, [feed, feed.min(rapid), rapid][usize::from(self.config.rapid_override_mode)]]
            .map(|value| f64::from(value) / 1000.0)
    }

    /// Whether all motion must brake, and if so whether at the feedhold rate.
    #[inline]
    pub(super) fn hold_rate(&self) -> Option<bool> {
        let hard = self.units.hard_feedhold.value || self.error.stopping || self.modes.is_ending();
        (hard || self.units.feedhold.value).then_some(hard || self.config.hard_feedhold)
    }

    #[inline]
    pub(super) fn run_path(&mut self, context: &mut Context<'_>) {
        let hli = context.interface.channel(self.index);
        self.handshakes.serve(hli, self.plc_present);
        if self.planner.front().is_none() && self.wait == Wait::Nothing {
            return;
        }
        if self.handshakes.are_answered(Phase::AfterMotion) && self.planner.current().is_some() {
            self.planner.pass_answered_wait();
        }
        let ([feed_override, rapid_override], units) = (self.overrides(), &self.units);
        let (single_block, optional_stop) = (units.single_block.value, units.optional_stop.value);
        self.planner.plan(Influences {
            feed_override,
            rapid_override,
            single_block,
            optional_stop,
            blocked: self.blocked(),
        });
        let mut time = context.cycle_time;
        // The windows tell of the last cycle, so they count only until something moves in this one.
        let mut settled = self.wait != Wait::Nothing && self.is_settled();
        while self.passes_wait(settled) {
            let Some(entry) = self.planner.front() else { break };
            let goes_on = match entry.item {
                Item::Move(..) => {
                    settled = false;
                    self.drive(context, &mut time)
                }
                Item::Action(_) => self.act(context, &mut time, settled),
            };
            if !goes_on {
                break;
            }
        }
    }

    /// Whether the wait after a move, if any, is over.
    #[inline]
    fn passes_wait(&mut self, settled: bool) -> bool {
        let released = self.units.continue_motion.fell();
        match &mut self.wait {
            Wait::Operator(_, came) | Wait::Manual(came) => *came |= released,
            Wait::Window if settled => self.wait = Wait::Nothing,
            _ => {}
        }
        if self.wait == Wait::Operator(HLI_SC_SINGLE_BLOCK, true) && settled {
            self.wait = Wait::Nothing;
        }
        !matches!(self.wait, Wait::Window | Wait::Operator(HLI_SC_SINGLE_BLOCK, _))
    }

    fn finish(&mut self, mut entry: Box<Entry>) {
        entry.executed = true;
        // The feeder learns of an area command from the entry, so that one goes back at once.
        let spent = if matches!(entry.item, Item::Action(Action::Area(_))) {
            Some(entry)
        } else {
            self.last.replace(entry)
        };
        spent.into_iter().for_each(|entry| self.link.retire(entry));
    }

    /// Drives the current move. Returns whether it ended with time to spare.
    #[inline]
    fn drive(&mut self, context: &mut Context<'_>, time: &mut f64) -> bool {
        let interrupted = self.probe_interrupts(context);
        let backed_up = self.handshakes.are_backed_up().then_some(false);
        let spare = self.planner.drive(
            *time,
            if interrupted { Some(true) } else { self.hold_rate().or(backed_up) },
            &mut self.base,
        );
        self.follow_tip();
        let Some(spare) = spare.or((interrupted && self.planner.speed == 0.0).then_some(0.0)) else {
            return false;
        };
        let Some(entry) = self.planner.pop() else { return false };
        if let (Item::Move(motion, _), 0.0) = (&entry.item, self.planner.speed) {
            self.wait = match () {
                () if self.units.single_block.value && motion.ends_block => {
                    Wait::Operator(HLI_SC_SINGLE_BLOCK, false)
                }
                () if motion.exact_stop => Wait::Window,
                () => Wait::Nothing,
            };
        }
        self.finish(entry);
        *time = spare;
        true
    }

    /// Carries out the action at the front. Returns whether it is done.
    fn act(&mut self, context: &mut Context<'_>, time: &mut f64, settled: bool) -> bool {
        // A path that brakes for an error or a reset runs on through what does not stop it.
        let halted = (self.error.stopping || self.modes.is_ending()) && self.planner.speed == 0.0;
        if halted && !matches!(self.wait, Wait::Homing(_)) {
            return false;
        }
        let Some(entry) = self.planner.pop() else { return false };
        let Item::Action(action) = &entry.item else { unreachable!("the front is an action") };
        let done = self.carry_out(context, action, &entry.origin, time, settled);
        if done {
            self.wait = Wait::Nothing;
            self.finish(entry);
        } else {
            self.planner.put_back(entry);
        }
        done
    }

    fn carry_out(
        &mut self,
        context: &mut Context<'_>,
        action: &Action,
        origin: &Origin,
        time: &mut f64,
        settled: bool,
    ) -> bool {
        let (hli, begins) = (context.interface.channel(self.index), self.wait == Wait::Nothing);
        match *action {
            Action::Report(_) => {
                self.error.stopping = true;
                return false;
            }
            Action::View(ref view) => self.change_view(view),
            Action::Area(ref command) => {
                self.areas.apply(command, self.axes.len());
                self.shown.areas_stale = true;
            }
            Action::Limits(..) | Action::Synchronise(_) | Action::End if !settled && !self.is_jogged() => {
                self.wait = Wait::Settling;
                return false;
            }
            Action::Limits(axis, limits) => self.axes[axis].set_limits(limits),
            Action::ManualLimits(axis, _) if self.axes[axis].config.modulo.is_some() => {}
            Action::ManualLimits(axis, limits) => self.controls[axis].relative = limits,
            Action::Dwell(seconds) => {
                let left = if let Wait::Dwell(left) = self.wait { left } else { seconds };
                (self.wait, *time) = (Wait::Dwell(left - *time), *time - left);
                return *time >= -1e-12;
            }
            Action::Halt { optional } if begins => {
                let stops = !optional || (self.units.optional_stop.value && self.planner.speed == 0.0);
                self.wait = Wait::Operator(
                    HLI_SC_M00_OR_M01 | if optional { HLI_SC_M1_STOP } else { HLI_SC_M0_STOP },
                    false,
                );
                return !stops;
            }
            Action::Halt { .. } => return settled && matches!(self.wait, Wait::Operator(_, true)),
            Action::Send(ref functions) => self.handshakes.send(functions, origin, hli, self.plc_present),
            Action::Await(phase) => {
                self.wait = Wait::Acknowledgement;
                return self.handshakes.are_answered(phase) || self.planner.speed > 0.0;
            }
            Action::Announce(ref announcement) => {
                if begins {
                    self.announce(context, announcement);
                    self.handshakes.serve(hli, self.plc_present);
                }
                self.wait = Wait::Acknowledgement;
                return !announcement.waits || self.handshakes.texts_are_read(hli, self.plc_present);
            }
            Action::Write(offset, ref bytes) => context.interface.memory.write(offset, bytes),
            Action::Feedforward(axes) => self
                .axes
                .iter_mut()
                .enumerate()
                .for_each(|(place, axis)| axis.feedforward = axes >> place & 1 == 1),
            Action::Flush(_) => {}
            Action::Manual(axes) if begins => {
                self.wait = Wait::Manual(false);
                self.release(context, axes, 0);
                return false;
            }
            Action::Manual(_) => return self.wait == Wait::Manual(true) && self.withdraw(context, 0),
            Action::Superimpose(axes) => return self.withdraw(context, axes),
            Action::Home(_) if begins => {
                // The cycle in which a move ends has no time left for another.
                self.wait = Wait::Homing(Axes::zero(self.axes.len()));
                return false;
            }
            Action::Home(axes) => return self.home(context, axes),
            Action::Synchronise(absorbs) => return self.report_to_decoder(context, absorbs),
            Action::End if !self.handshakes.are_sent() => {
                self.wait = Wait::Acknowledgement;
                return false;
            }
            Action::End if !self.withdraw(context, 0) => return false,
            Action::End => {
                self.modes.jobs_ended = self.modes.jobs_ended.wrapping_add(1);
                self.close_job();
            }
        }
        true
    }

    /// Under G201 the operator may keep the axes from ever settling.
    fn is_jogged(&self) -> bool {
        self.shared != 0 && !self.manual.is_still()
    }

    fn change_view(&mut self, view: &hlisim_nc::kinematics::View) {
        let old = std::mem::replace(&mut self.view, *view).tooling;
        if old != view.tooling {
            self.base = view.tooling.tip_of_axes(&old.axes_of_tip(&self.base));
            self.tip = view.tooling.tip_of_axes(&self.setpoint);
            self.manual.shift = if self.manual.shift.iter().all(|&way| way == 0.0) {
                self.manual.shift
            } else {
                self.tip.plus(-1.0, &self.base)
            };
        }
    }

    fn report_to_decoder(&mut self, context: &mut Context<'_>, absorbs: bool) -> bool {
        if !self.handshakes.are_sent() || (absorbs && !self.manual.is_still()) {
            return false;
        }
        // One cycle passes first, in which the position controller judges new limits of G98 or G99.
        if std::mem::replace(&mut self.wait, Wait::Settling) != Wait::Settling {
            return false;
        }
        let probed = self.conclude_probing(context);
        if absorbs {
            self.absorb_offsets();
        }
        if !self.error.stopping {
            self.link.ask(Request::Resume(self.feedback(probed)));
        }
        !self.error.stopping
    }

    /// The axes that G74 is homing.
    #[inline]
    pub(super) fn homing(&self) -> AxisMask {
        match (&self.wait, self.planner.front().map(|entry| &entry.item)) {
            (Wait::Homing(_), Some(&Item::Action(Action::Home(axes)))) if !self.error.standing => axes,
            _ => 0,
        }
    }

    /// G74: each axis travels to its home position, and counts as homed once all are there.
    fn home(&mut self, context: &Context<'_>, axes: AxisMask) -> bool {
        let mut speeds =
            if let Wait::Homing(speeds) = self.wait { speeds } else { Axes::zero(self.axes.len()) };
        let scale = if self.hold_rate().is_some() || self.blocked() & axes != 0 {
            0.0
        } else {
            self.overrides()[0].min(1.0)
        };
        let mut arrived = true;
        for place in slots_in(axes) {
            let (axis, at) = (&mut self.axes[place], self.setpoint[place]);
            let (config, way) = (&axis.config, axis.config.home_position - at);
            let step = towards(
                speeds[place],
                way,
                scale * config.home_speed,
                config.accelerations[self.config.profile].feed,
                context.cycle_time,
            );
            arrived &= way.abs() < 1e-9 && speeds[place] == 0.0 && axis.is_in_position();
            (self.setpoint[place], speeds[place], axis.homed) = (at + step.way, step.speed, false);
        }
        self.place_at_setpoint();
        self.wait = Wait::Homing(speeds);
        for axis in slots_in(if arrived { axes } else { 0 }) {
            self.axes[axis].homed = true;
            self.axes[axis].forgive();
        }
        arrived
    }
}
