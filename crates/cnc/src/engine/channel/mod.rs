//! One channel's cycle: inputs, mode, path and manual motion, the axes, and what it all shows.

mod controls;
mod errors;
mod handshakes;
mod jogging;
mod modes;
mod path;
mod probing;
mod publish;

use std::sync::Arc;

use controls::Control;
use errors::{ErrorState, Watchdog};
use handshakes::Handshakes;
pub use modes::ModeCommand;
use modes::Modes;
use path::Wait;
use probing::Probing;
use publish::Shown;

use super::axis::Axis;
use super::feeder::Link;
use super::outbox::Outbox;
use super::unit::ChannelUnits;
use crate::motion::{Entry, Manual, Planner};
use hlisim_hli::cycle::Context;
use hlisim_nc::config::{ChannelConfig, Machine, ManualAreas};
use hlisim_nc::decode::{AxisMask, Feedback};
use hlisim_nc::geometry::Axes;
use hlisim_nc::kinematics::{CoordinateSystem, View};
use hlisim_nc::message::{Spot, message};
use hlisim_nc::monitor::Areas;

pub struct Channel {
    machine: Arc<Machine>,
    config: Arc<ChannelConfig>,
    /// In `gpCh`.
    index: usize,
    pub units: ChannelUnits,
    pub axes: Vec<Axis>,
    plc_present: bool,
    modes: Modes,

    link: Arc<Link>,
    /// Counts the jobs, so that entries of an aborted one are recognised.
    epoch: u64,
    planner: Planner,
    /// The entry finished last. It stays here so that its block can be shown.
    last: Option<Box<Entry>>,
    wait: Wait,
    /// Whether the decoder has read the program to its end.
    decoded: bool,
    handshakes: Handshakes,
    probing: Option<Probing>,

    manual: Manual,
    controls: Vec<Control>,
    /// The axes released by G200, and those released by G201.
    exclusive: AxisMask,
    shared: AxisMask,
    /// Where an area holds manual motion, or last held it.
    held_at: Option<Axes>,
    is_held: bool,
    /// The axes whose demand an obstacle holds at rest, and those that brake to be withdrawn.
    obstructed: AxisMask,
    leaving: AxisMask,

    areas: Areas,
    view: View,
    /// The tool tip on the path, then with manual offsets, and the axes' setpoints for that.
    base: Axes,
    tip: Axes,
    setpoint: Axes,
    violation: Option<Spot>,

    error: ErrorState,
    watchdog: Watchdog,
    outbox: Outbox,
    shown: Shown,
}

impl Channel {
    pub fn new(machine: &Arc<Machine>, index: usize, link: Arc<Link>) -> Self {
        let config = machine.channels[index].clone();
        let zero = Axes::zero(config.axes.len());
        let mut units = ChannelUnits::new();
        units.feed_override.max = (config.override_max * 1000.0).round() as u16;
        Self {
            index,
            units,
            axes: config
                .axes
                .iter()
                .map(|axis| Axis::new(&axis.config, &axis.name, axis.index, machine.cycle()))
                .collect(),
            plc_present: false,
            modes: Modes::new(),
            link,
            epoch: 0,
            planner: Planner::new(machine.cycle()),
            last: None,
            wait: Wait::Nothing,
            decoded: true,
            handshakes: Handshakes::new(),
            probing: None,
            manual: Manual::new(config.axes.iter().map(|axis| axis.config.manual.alone)),
            controls: config.axes.iter().map(|axis| Control::new(&axis.config.manual)).collect(),
            exclusive: 0,
            shared: 0,
            held_at: None,
            is_held: false,
            obstructed: 0,
            leaving: 0,
            areas: Areas::default(),
            view: View::plain(config.axes.len()),
            base: zero,
            tip: zero,
            setpoint: zero,
            violation: None,
            error: ErrorState::default(),
            watchdog: Watchdog::default(),
            outbox: Outbox::new(index + 1),
            shown: Shown::default(),
            machine: machine.clone(),
            config,
        }
    }

    #[inline]
    pub fn cycle(&mut self, context: &mut Context<'_>) {
        self.read_inputs(context);
        self.run_modes(context);
        self.take_entries(context);
        self.run_path(context);
        self.read_controls(context);
        self.run_manual(context);
        self.run_axes(context);
        self.watch_probe();
        let watched = self.areas.any_active()
            && (self.released() == 0 || self.config.manual_areas != ManualAreas::Unwatched);
        self.violation = watched
            .then(|| self.areas.check_point(&self.tip, &self.view.tooling))
            .flatten()
            .map(|found| found.spot);
        self.settle_error();
        self.publish(context);
    }

    #[inline]
    pub fn read_inputs(&mut self, context: &mut Context<'_>) {
        let hli = context.interface.channel(self.index);
        self.plc_present = hli.head().plc_present_w().get();
        self.modes.pulse_continue(&mut self.units.continue_motion.request);
        self.units.update(hli, self.plc_present);
        for place in 0..self.axes.len() {
            if let Some(position) = self.axes[place].read_units(context) {
                self.set_reference(context, place, position);
            }
        }
        self.watch_plc(context);
    }

    fn set_reference(&mut self, context: &mut Context<'_>, place: usize, position: f64) {
        if !self.is_still() || (self.modes.is_running() && self.exclusive == 0) {
            let notice = message!(
                NOTICE,
                "set_reference_position of {} is ignored while a program runs or an axis moves",
                self.axes[place].name
            );
            return self.raise(context, &notice);
        }
        let axis = &mut self.axes[place];
        let by = position - axis.command;
        axis.homed = true;
        axis.shift(by);
        self.setpoint[place] += by;
        self.place_at_setpoint();
    }

    /// Works the tool tip out anew after `setpoint` or the view has changed.
    fn place_at_setpoint(&mut self) {
        self.tip = self.view.tooling.tip_of_axes(&self.setpoint);
        self.base = self.tip.plus(-1.0, &self.manual.shift);
    }

    /// Works the setpoints out anew after the path or manual motion has moved.
    #[inline]
    fn follow_tip(&mut self) {
        self.tip.assign(&self.base);
        self.tip.add(&self.manual.shift);
        self.setpoint.assign(&self.tip);
        self.view.tooling.apply_inverse(&mut self.setpoint, CoordinateSystem::Axes);
    }

    /// Makes the manual offsets part of the path's position.
    fn absorb_offsets(&mut self) {
        self.base = self.tip;
        self.controls
            .iter_mut()
            .zip(self.manual.offset.iter())
            .for_each(|(control, offset)| control.origin -= offset);
        self.manual.offset.fill(0.0);
        self.manual.shift.fill(0.0);
    }

    #[inline]
    fn run_axes(&mut self, context: &mut Context<'_>) {
        let block = self.shown.block;
        if matches!(self.wait, Wait::Window | Wait::Settling | Wait::Operator(_, true))
            && !self.error.stopping
        {
            self.axes.iter_mut().for_each(|axis| axis.settling.demand());
        }
        for place in 0..self.axes.len() {
            let mut finding = None;
            self.axes[place].control(self.setpoint[place], context.cycle_time, block, &mut finding);
            if let Some(finding) = &finding {
                self.raise_for_axis(context, place, finding);
            }
        }
    }

    #[inline]
    fn released(&self) -> AxisMask {
        self.exclusive | self.shared
    }

    /// Whether no setpoint of the interpolator is changing.
    #[inline]
    fn is_still(&self) -> bool {
        self.planner.speed == 0.0
            && self.manual.is_still()
            && !matches!(self.wait, Wait::Homing(speeds) if speeds.iter().any(|&speed| speed != 0.0))
    }

    /// Whether every axis has reached its setpoint's window, and stays.
    #[inline]
    fn is_settled(&self) -> bool {
        self.is_still() && self.axes.iter().all(Axis::is_in_position)
    }

    fn feedback(&self, probed: Option<Axes>) -> Feedback {
        Feedback {
            setpoint: if self.tip == self.base {
                self.setpoint
            } else {
                self.view.tooling.axes_of_tip(&self.base)
            },
            actual: Axes::from_fn(self.axes.len(), |place| self.axes[place].drive.measured()),
            homed: self
                .axes
                .iter()
                .enumerate()
                .map(|(place, axis)| AxisMask::from(axis.homed) << place)
                .sum(),
            probed,
            skip: self.units.skip_levels.value,
        }
    }
}
