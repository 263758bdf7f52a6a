//! Manual mode in the channel: releasing axes, their limits and areas, and the operator's orders.

use super::{Channel, Wait};
use crate::motion::{Demand, Obstacle, Surroundings};
use hlisim_hli::constants::HLI_MANM_JOG;
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::command::{AxisCommand, JogDirection, Reply};
use hlisim_nc::config::{LimitBehaviour, ManualAreas, Span};
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{CONTACT, COORDINATE_LIMIT, rounded};
use hlisim_nc::message::{Datum, Message, id, message};
use hlisim_nc::monitor::Violation;

/// A stop this near to the last one at an area is the same stop.
const SAME_STOP: f64 = 0.1;

impl Channel {
    /// Releases axes for G200 (`exclusive`) or G201 (`shared`), and checks the start point.
    pub(super) fn release(&mut self, context: &mut Context<'_>, exclusive: AxisMask, shared: AxisMask) {
        let (before, fresh) = (self.released(), (exclusive | shared) & !self.released());
        (self.exclusive, self.shared) = (exclusive, shared);
        for place in slots_in(fresh) {
            let (control, manual) = (&mut self.controls[place], &self.axes[place].config.manual);
            control.rest();
            control.origin = self.manual.offset[place];
            self.manual.hands[place].dynamics = if exclusive == 0 { manual.shared } else { manual.alone };
        }
        if before != 0
            || fresh == 0
            || self.config.manual_areas != ManualAreas::Watched
            || self.units.suppress_areas.value
        {
            return;
        }
        if let Some(Violation { breach, area, spot, .. }) =
            self.areas.check_point(&self.tip, &self.view.tooling)
        {
            let error = match breach.is_protected() {
                true => message!(MANUAL_START_PROTECTED, "manual mode starts inside protection area {area}"),
                false => message!(MANUAL_START_OUTSIDE, "manual mode starts outside workspace {area}"),
            };
            let values = [Datum::Count(spot.axes.iter().map(|axis| 1 << axis).sum()), Datum::Point(spot.at)];
            self.raise(context, &error.area(area).values(values).spot(spot));
        }
    }

    /// Leaves only `shared` released, once the other axes have come to rest. Returns whether they have.
    pub(super) fn withdraw(&mut self, context: &mut Context<'_>, shared: AxisMask) -> bool {
        let leaving = self.released() & !shared;
        for place in slots_in(leaving) {
            self.controls[place].rest();
            self.manual.hands[place].demand = Demand::Rest;
        }
        let resting = slots_in(leaving).all(|place| self.manual.hands[place].speed == 0.0);
        self.leaving = if resting { 0 } else { leaving };
        if resting {
            self.release(context, 0, shared);
        }
        resting
    }

    /// A jog, step or handwheel move from the operator, whatever a PLC has linked.
    pub fn order_motion(&mut self, context: &mut Context<'_>, place: usize, command: AxisCommand) -> Reply {
        let stops = matches!(command, AxisCommand::Jog { direction: JogDirection::Stop, .. });
        if self.released() >> place & 1 == 0 {
            return if stops { Reply::Done } else { Reply::NotReleased };
        }
        let control = &mut self.controls[place];
        // An axis obeys one element at a time, so a step or the handwheel ends a held key.
        if !matches!(command, AxisCommand::Jog { .. }) {
            control.key = 0.0;
        }
        match command {
            AxisCommand::Jog { direction, speed, hold_cycles } => {
                let key = direction.sign();
                let life = hold_cycles.map(u32::from);
                // A key with a lifetime is renewed again and again, and that is no new press.
                let renewed = life.is_some() && control.key == key;
                (control.key, control.life, control.speed) =
                    (key, life, speed.or(Some(control.active.continuous_speed)));
                if !renewed {
                    self.rearm_warnings(place);
                }
            }
            AxisCommand::Increment { distance } => self.step_by(context, place, distance),
            AxisCommand::Handwheel { distance } => self.turn_by(place, distance),
            _ => return Reply::Malformed,
        }
        Reply::Done
    }

    /// A new command may report its stop anew.
    pub(super) fn rearm_warnings(&mut self, place: usize) {
        (self.controls[place].warned, self.held_at) = (false, None);
    }

    fn goal(&self, place: usize) -> f64 {
        if let Demand::Reach { offset, .. } = self.manual.hands[place].demand {
            offset
        } else {
            self.manual.offset[place]
        }
    }

    fn is_paused(&self, place: usize) -> bool {
        self.hold_rate().is_some() || self.blocked() >> place & 1 == 1
    }

    /// One incremental step. It is refused whole if it would pass a limit.
    pub(super) fn step_by(&mut self, context: &mut Context<'_>, place: usize, way: f64) {
        if self.is_paused(place) && self.machine.controls.feedhold_drops_steps {
            return;
        }
        slots_in(self.released()).for_each(|place| self.bound(place));
        let (offset, number) = (self.goal(place) + way, self.axes[place].config.number);
        let around = Surroundings {
            view: &self.view,
            tip: &self.tip,
            setpoint: &self.setpoint,
            areas: None,
            cycle: context.cycle_time,
        };
        if let Some(Obstacle::Limit { limit, .. }) = self.manual.limit_before(place, offset, &around) {
            let warning = message!(
                STEP_PAST_LIMIT,
                "a step of {way} is not made: {} would pass a limit at {}",
                self.axes[place].name,
                rounded(limit)
            );
            return self
                .raise(context, &warning.axis(place, number).values([offset, limit].map(Datum::Position)));
        }
        self.rearm_warnings(place);
        self.controls[place].speed = None;
        self.manual.hands[place].demand =
            Demand::Reach { offset, speed: self.controls[place].active.step_speed };
    }

    /// Adds way from a handwheel. Turning back from a limit moves at once.
    pub(super) fn turn_by(&mut self, place: usize, way: f64) {
        if self.is_paused(place) && self.machine.controls.feedhold_drops_handwheel {
            return;
        }
        let offset = (self.goal(place) + way).clamp(-2.0 * COORDINATE_LIMIT, 2.0 * COORDINATE_LIMIT);
        self.controls[place].speed = None;
        self.manual.hands[place].demand = Demand::Reach { offset, speed: f64::MAX.sqrt() };
    }

    /// Sets the limits of one hand.
    #[inline]
    fn bound(&mut self, place: usize) {
        let (axis, control, hand) = (&self.axes[place], &self.controls[place], &mut self.manual.hands[place]);
        let exclusive = self.exclusive != 0;
        let software = if exclusive || self.config.limits_in_g201 { axis.active_limits() } else { Span::ALL };
        let relative = !exclusive || !axis.homed || self.config.offset_limits_in_g200;
        let coordinates = Span { low: -COORDINATE_LIMIT, high: COORDINATE_LIMIT };
        hand.absolute = software.within(axis.manual_limits).within(if axis.config.modulo.is_none() {
            coordinates
        } else {
            Span::ALL
        });
        hand.relative = if relative { control.relative.shifted(control.origin) } else { Span::ALL };
    }

    /// Turns one axis's key, feedholds and overrides into its hand's demand.
    #[inline]
    fn steer(&mut self, place: usize, paused: AxisMask, overrides: [f64; 2]) {
        let (axis, control, hand) =
            (&self.axes[place], &mut self.controls[place], &mut self.manual.hands[place]);
        if control.life.take_if(|cycles| *cycles == 0).is_some() {
            control.key = 0.0;
        }
        control.life = control.life.map(|cycles| cycles - 1);
        let rapid = control.rapid && control.speed.is_none();
        let is_continuous = control.speed.is_some()
            || (control.operation != HLI_MANM_JOG && !matches!(hand.demand, Demand::Reach { .. }));
        if control.key != 0.0 && is_continuous {
            let listed = if rapid { axis.config.manual.rapid_speed } else { control.active.continuous_speed };
            hand.demand = Demand::Travel(control.key * control.speed.unwrap_or(listed));
        } else if matches!(hand.demand, Demand::Travel(_)) {
            hand.demand = Demand::Rest;
        }
        let own = axis.units.override_valid.value.then(|| f64::from(axis.units.own_override.value) / 1000.0);
        hand.scale =
            if paused >> place & 1 == 1 { 0.0 } else { own.unwrap_or(overrides[usize::from(rapid)]) };
    }

    #[inline]
    pub(super) fn run_manual(&mut self, context: &mut Context<'_>) {
        self.is_held = false;
        if self.released() != 0 {
            let ending = self.hold_rate().is_some() || self.wait == Wait::Manual(true);
            let (paused, overrides) =
                (if ending { AxisMask::MAX } else { self.blocked() | self.leaving }, self.overrides());
            for place in slots_in(self.released()) {
                self.steer(place, paused, overrides);
            }
            (0..self.axes.len()).for_each(|place| self.bound(place));
            self.jog(context);
        }
        if self.exclusive == 0 && !self.error.stopping && self.tip != self.base {
            self.watch_sum(context);
        }
    }

    #[inline]
    fn jog(&mut self, context: &mut Context<'_>) {
        let watched = self.areas.any_active()
            && self.config.manual_areas != ManualAreas::Unwatched
            && !self.units.suppress_areas.value;
        let (areas, cycle) = (watched.then_some(&mut self.areas), context.cycle_time);
        let mut around =
            Surroundings { view: &self.view, tip: &self.tip, setpoint: &self.setpoint, areas, cycle };
        let mut obstacles =
            arrayvec::ArrayVec::<(Obstacle, AxisMask), { hlisim_nc::geometry::AXIS_LIMIT + 1 }>::new();
        let moved = self.manual.cycle(&mut around, |obstacle, axes| obstacles.push((obstacle, axes)));
        self.obstructed = obstacles.iter().fold(0, |all, (_, axes)| all | axes);
        if moved {
            self.follow_tip();
            self.held_at = self.held_at.filter(|at| at.distance(&self.tip) < SAME_STOP);
            self.controls
                .iter_mut()
                .zip(&self.manual.hands)
                .for_each(|(control, hand)| control.warned &= hand.speed == 0.0);
        }
        for (obstacle, axes) in obstacles {
            self.is_held |= matches!(obstacle, Obstacle::Area(_));
            let known = match obstacle {
                Obstacle::Area(_) => {
                    let warned =
                        |all, place: usize| std::mem::replace(&mut self.controls[place].warned, true) && all;
                    slots_in(axes).fold(true, warned) | self.held_at.replace(self.tip).is_some()
                }
                Obstacle::Limit { axis, .. } => std::mem::replace(&mut self.controls[axis].warned, true),
            };
            if !known && self.machine.controls.limit_warning {
                self.raise(context, &self.stop_warning(obstacle, axes));
            }
        }
    }

    fn stop_warning(&self, obstacle: Obstacle, stopped: AxisMask) -> Message {
        let place = if let Obstacle::Limit { axis, .. } = obstacle {
            axis
        } else {
            slots_in(stopped).next().unwrap_or(0)
        };
        let (axis, hand, at) = (&self.axes[place], &self.manual.hands[place], self.setpoint[place]);
        let (name, number) = (&axis.name, axis.config.number);
        match obstacle {
            Obstacle::Area(Violation { breach, area, round, spot, .. }) => {
                let kind =
                    if breach.is_protected() { "protection area" } else { "the boundary of workspace" };
                let values = [
                    Datum::Position(at),
                    Datum::Count(stopped),
                    Datum::Count(area),
                    Datum::Count(1 + u32::from(round)),
                ];
                let mut warning =
                    message!(MANUAL_STOP_AT_AREA, "{name} stops at {} before {kind} {area}", rounded(at));
                warning.area = Some(area);
                warning.axis(place, number).values(values).spot(spot)
            }
            Obstacle::Limit { relative, limit, .. } => {
                let absolute = !relative
                    && axis.manual_limits.sides().iter().any(|(own, _)| (own - limit).abs() < CONTACT);
                let (entry, range, kind) = match (relative, absolute) {
                    (true, _) => (id::MANUAL_AT_LIMIT, self.controls[place].relative, "relative offset"),
                    (_, true) => (id::MANUAL_AT_ABSOLUTE_LIMIT, hand.absolute, "absolute manual"),
                    _ => (id::MANUAL_AT_LIMIT, hand.absolute, "software"),
                };
                let warning =
                    Message::new(entry, format_args!("{name} stops at {} on its {kind} limit", rounded(at)));
                warning.axis(place, number).values([at, range.low, range.high].map(Datum::Position))
            }
        }
    }

    /// Under and after G201, preparation does not know the manual offsets, so the limits are
    /// watched here.
    fn watch_sum(&mut self, context: &mut Context<'_>) {
        for place in 0..self.axes.len() {
            let (axis, at) = (&self.axes[place], self.setpoint[place]);
            let last = axis.own_last_setpoint();
            let crossed =
                |&(limit, sign): &(f64, f64)| sign * (at - limit) > CONTACT && sign * (at - last) > 0.0;
            let sides = axis.active_limits().sides();
            let Some(side) = sides.iter().position(crossed) else { continue };
            let (limit, sign) = sides[side];
            let text =
                format_args!("with its manual offset, {} passes its software limit of {limit}", axis.name);
            let values = [at, limit, self.manual.offset[place], at - last].map(Datum::Position);
            let error = Message::new([id::MANUAL_PAST_POSITIVE, id::MANUAL_PAST_NEGATIVE][side], text)
                .axis(place, axis.config.number)
                .values(values);
            match axis.config.limit_behaviour {
                LimitBehaviour::Error => return self.raise(context, &error),
                _ if sign * (last - limit) <= CONTACT => self.raise(context, &error.into_warning()),
                _ => {}
            }
        }
    }
}
