//! What a channel shows. It stores only members that the CNC owns, and reads none back.

use zerocopy::FromZeros;

use super::{Channel, Wait};
use crate::engine::axis::Role;
use crate::engine::units::{speed_units, units};
use crate::motion::Demand;
use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::types::own::{HLISIM_AREA, HLISIM_CHANNEL};
use hlisim_hli::types::*;
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{Axes, Outline};
use hlisim_nc::kinematics::CoordinateSystem;
use hlisim_nc::monitor::Area;

/// Stands for a PCS limit that cannot be given.
const NO_LIMIT: f64 = 1e200;

/// What has been published of the things that seldom change.
#[derive(Debug, Default)]
pub struct Shown {
    pub block: i32,
    /// The job and the line count of the block shown.
    position: Option<(u64, u64)>,
    /// The address of the source whose name is shown.
    source: usize,
    pub areas_stale: bool,
    points: Points,
}

/// Room for the position, the target and the measured position in program coordinates. Filling it
/// copies only the axes that the channel has.
#[derive(Debug)]
struct Points([Axes; 3]);

impl Default for Points {
    fn default() -> Self {
        Self([Axes::zero(0); 3])
    }
}

impl Channel {
    #[inline]
    pub fn publish(&mut self, context: &Context<'_>) {
        let (hli, status) = (context.interface.channel(self.index), context.interface.status(self.index));
        let (head, bahn, running) = (hli.head(), hli.bahn_state(), self.modes.is_running());
        let (idle, current) = (!running && !self.error.standing, self.planner.current());
        let stop_conditions = self.stop_conditions();
        let in_position = self.is_settled()
            && current.is_none_or(|_| self.planner.travelled == 0.0 && stop_conditions != 0);
        let held = self.is_held && self.machine.assumptions.flag_on_manual_stop;
        bahn.area_mon_violation_detected_r().set(self.error.flag || self.violation.is_some() || held);
        head.error_r().set(self.error.standing);
        head.error_detected_r().set(self.error.detected);
        hli.decoder_state().program_end_r().set(idle || (self.decoded && !self.error.detected));
        hli.bavo_state().program_end_r().set(idle || (self.decoded && !self.error.detected));
        bahn.program_end_r().set(idle);
        bahn.wait_error_removal_r().set(self.error.standing);
        bahn.interpolation_active_r().set(
            running
                && (current.is_some() || matches!(self.wait, Wait::Homing(_)) || self.planner.has_moves()),
        );
        bahn.axes_in_position_r().set(in_position);
        bahn.wait_techno_acknowledge_r().set(stop_conditions & HLI_SC_WAIT_TECHNO_ACK != 0);
        bahn.wait_continue_r().set(matches!(self.wait, Wait::Operator(..)));
        bahn.dwell_time_active_r().set(matches!(self.wait, Wait::Dwell(_)));
        bahn.wait_axes_in_position_r()
            .set(matches!(self.wait, Wait::Window | Wait::Operator(..)) && !in_position);
        bahn.stop_conditions_r().set(stop_conditions as i32);
        bahn.g200_active_r().set(self.exclusive != 0);
        bahn.g201_active_r().set(self.shared != 0);
        bahn.measure_active_r().set(self.probing.is_some());
        bahn.rapid_mode_r().set(self.planner.speed > 0.0 && current.is_some_and(|(motion, _)| motion.rapid));
        bahn.active_feed_r().set(speed_units(self.planner.speed));
        let (feed, share) = current.map_or((0.0, 0.0), |(motion, pace)| {
            (
                if motion.rapid { pace.feed } else { motion.feed },
                self.planner.travelled / pace.length.max(1e-12),
            )
        });
        let scale = current.map_or(0.0, |(motion, _)| self.overrides()[usize::from(motion.rapid)]);
        bahn.command_feed_r().set(speed_units(feed));
        bahn.command_feed_active_r().set(speed_units(feed * scale));
        bahn.covered_distance_r().set((share * 1000.0) as i32);
        let state = hli.channel_mc_control().mode_and_state().state_r();
        state.mode().set(self.modes.mode);
        state.state().set(self.modes.shown_state());
        self.outbox.deliver(hli.mc_error());
        self.publish_block(bahn, status);
        self.publish_axes(context, bahn, status);
        self.publish_status(status, stop_conditions);
    }

    #[inline]
    fn stop_conditions(&self) -> u32 {
        if !self.modes.is_running() {
            return if self.error.standing { HLI_SC_CHANNEL_ERROR } else { 0 };
        }
        let (current, [feed, rapid]) = (self.planner.current(), self.overrides());
        let moved = current.map_or(0, |(_, pace)| pace.moved) | self.exclusive | self.homing();
        let is_rapid =
            current.is_some_and(|(motion, _)| motion.rapid) && self.config.rapid_override_mode != 0;
        let blocked = if moved == 0 { 0 } else { moved & self.blocked() };
        let acknowledgement = HLI_SC_PLC_ACKNOWLEDGE | HLI_SC_WAIT_TECHNO_ACK;
        let conditions = [
            (self.units.feedhold.value || self.units.hard_feedhold.value, HLI_SC_FEEDHOLD),
            (self.error.stopping, HLI_SC_CHANNEL_ERROR),
            (feed == 0.0 && (!is_rapid || rapid == 0.0), HLI_SC_OVERRIDE_ZERO),
            (is_rapid && self.units.rapid_override.value == 0, HLI_SC_OVERRIDE_RAPID_ZERO),
            (self.handshakes.are_backed_up() || self.wait == Wait::Acknowledgement, acknowledgement),
            (self.planner.front().is_none() && self.wait == Wait::Nothing, HLI_SC_IPO_INPUT_EMPTY),
        ];
        let waiting = match self.wait {
            Wait::Operator(conditions, _) => conditions,
            Wait::Dwell(_) => HLI_SC_DELAY_TIME,
            _ => 0,
        };
        let own =
            |axis: &crate::engine::axis::Axis| if axis.is_enabled() { HLI_SC_FEEDHOLD } else { HLI_SC_VFG };
        let of_axes = slots_in(blocked).fold(0, |all, place| all | own(&self.axes[place]));
        conditions.iter().fold(waiting | of_axes, |all, &(holds, bit)| if holds { all | bit } else { all })
    }

    #[inline]
    fn publish_block(&mut self, bahn: At<'_, STATE_BAHN>, status: At<'_, HLISIM_CHANNEL>) {
        let after_move = matches!(self.wait, Wait::Window | Wait::Operator(HLI_SC_SINGLE_BLOCK, _));
        let entry = self.planner.front().filter(|_| !after_move).or(self.last.as_deref());
        if let Some(entry) =
            entry.filter(|entry| self.shown.position != Some((entry.epoch, entry.origin.count)))
        {
            let (origin, shown) = (&entry.origin, &mut self.shown);
            let source = std::sync::Arc::as_ptr(&origin.source).addr();
            if std::mem::replace(&mut shown.source, source) != source
                || shown.position.is_none_or(|(epoch, _)| epoch != entry.epoch)
            {
                bahn.file_name_r().zeichen().set_text(origin.source.file_name());
            }
            (shown.position, shown.block) =
                (Some((entry.epoch, origin.count)), origin.block.unwrap_or(0) as i32);
            bahn.block_nr_r().set(shown.block);
            bahn.block_count_r().set(origin.count as u32);
            bahn.active_fileoffset_r().set(origin.file_offset() as i32);
            status.line().set(origin.mark.line);
            status.line_text().set_text(origin.line_text().trim());
        }
    }

    #[inline]
    fn publish_axes(
        &mut self,
        context: &Context<'_>,
        bahn: At<'_, STATE_BAHN>,
        status: At<'_, HLISIM_CHANNEL>,
    ) {
        let (view, current) = (&self.view, self.planner.current().filter(|_| !self.error.standing));
        let (target, target_axes, moved) = current
            .map_or((&self.base, &self.setpoint, self.homing()), |(motion, pace)| {
                (&motion.curve.end, &pace.target, pace.moved)
            });
        let [position, goal, actual] = &mut self.shown.points.0;
        actual.assign(&self.setpoint);
        actual.iter_mut().zip(&self.axes).for_each(|(value, axis)| *value = axis.drive.measured());
        view.tooling.apply_forward(actual);
        position.assign(&self.tip);
        goal.assign(target);
        goal.add(&self.manual.shift);
        self.shown.points.0.iter_mut().for_each(|point| view.display.convert_to_program(point));
        let [position, target, actual] = &self.shown.points.0;
        let (held, released) = (self.hold_rate().is_some(), self.released());
        for (place, (axis, coord)) in self.axes.iter().zip(bahn.coord_r().iter()).enumerate() {
            let is_moved = moved >> place & 1 == 1 || self.manual.hands[place].speed != 0.0;
            let role = Role { is_moved, held, target: target_axes[place], block: self.shown.block };
            axis.publish(context, &role);
            coord.state_r().set(axis.state(&role).min(HLI_AXIS_HOLD as u16));
            coord.homing_done_r().set(axis.homed);
            coord.cmd_position_r().set(axis.shown(target[place]));
            coord.act_position_r().set(axis.shown(position[place]));
            coord.current_position_r().set(axis.shown(actual[place]));
            coord.dist_to_go_r().set(units(target[place] - position[place]));
            coord.man_offset_r().set(units(self.manual.offset[place]));
            coord.total_offset_r().set(units(position[place] - self.setpoint[place]));
            coord.acs_position_r().set(axis.shown(self.setpoint[place]));
            coord.w0_position_r().set(axis.shown(self.tip[place]));
            self.publish_control(coord.hb_display_r(), place, released);
            let (own, limits) = (status.axis().at(place), axis.active_limits());
            own.limits_active().set(limits.low.is_finite());
            own.neg_limit().set(axis.limits.low);
            own.pos_limit().set(axis.limits.high);
        }
        if self.config.pcs_limits {
            self.publish_pcs_limits(status, position);
        }
    }

    #[inline]
    fn publish_control(&self, display: At<'_, HLI_HB_AXIS_DISPLAY_DATA>, place: usize, released: AxisMask) {
        let (control, is_released) = (&self.controls[place], released >> place & 1 == 1);
        display.state().set(if is_released { 1 + u16::from(control.element != 0) } else { 0 });
        display.operation_mode().set(if is_released { control.operation } else { 0 });
        display.control_element().set(if is_released { control.element } else { 0 });
        if is_released {
            display.tipp_geschw().set(speed_units(control.active.continuous_speed));
            display.jog_weg().set(units(control.active.step));
            display.jog_geschw().set(speed_units(control.active.step_speed));
            display.hr_aufloesung().set(units(control.active.turn));
        }
    }

    /// P-CHAN-00489: how far each programmed axis can go alone before any axis meets its limit.
    fn publish_pcs_limits(&self, status: At<'_, HLISIM_CHANNEL>, position: &Axes) {
        for place in 0..self.axes.len() {
            let direction = self.view.display.direction(place);
            let room = |sign: f64| {
                let axes = self
                    .axes
                    .iter()
                    .zip(direction.iter())
                    .zip(self.setpoint.iter())
                    .filter(|((_, part), _)| part.abs() > 1e-12);
                let rooms = axes.map(|((axis, part), at)| {
                    (axis.active_limits().sides()[usize::from(sign * part < 0.0)].0 - at) / (sign * part)
                });
                let room = rooms.fold(f64::INFINITY, f64::min);
                Some(sign * room)
                    .filter(|room| room.is_finite() && place >= self.view.tooling.transformed_axes())
            };
            let own = status.axis().at(place);
            let members = [
                (1.0, own.pos_pcs_limit(), own.dist_to_pos_pcs_limit()),
                (-1.0, own.neg_pcs_limit(), own.dist_to_neg_pcs_limit()),
            ];
            for (sign, limit, distance) in members {
                let shown = |from: f64| {
                    room(sign).map_or(sign * NO_LIMIT, |room| ((from + room) * 1e4).round() + 0.0)
                };
                limit.set(shown(position[place]));
                distance.set(shown(0.0));
            }
        }
    }

    #[inline]
    fn publish_status(&mut self, status: At<'_, HLISIM_CHANNEL>, stop_conditions: u32) {
        let lifted = if let Wait::Operator(conditions, true) = self.wait { conditions } else { 0 };
        let waits = stop_conditions & !(HLI_SC_IPO_INPUT_EMPTY | HLI_SC_DELAY_TIME | lifted) != 0
            || matches!(self.wait, Wait::Manual(false));
        let wants = |(place, hand): (usize, &crate::motion::JogState)| {
            hand.demand != Demand::Rest && hand.scale > 0.0 && self.obstructed >> place & 1 == 0
        };
        let jogs = self.released() != 0 && self.manual.hands.iter().enumerate().any(wants);
        let fails = self.error.detected && !self.error.standing && !waits
            || self.error.stopping && !self.error.standing;
        let steps = self.axes.iter().any(|axis| axis.step != 0.0);
        status
            .moving()
            .set(steps || jogs || fails || !self.is_still() || (self.modes.is_running() && !waits));
        status.commands_pending().set(self.modes.pending());
        status.jobs_ended().set(self.modes.jobs_ended);
        status.messages_dropped().set(self.outbox.dropped);
        let spot = self.error.spot.or(self.violation);
        status.violation_known().set(spot.is_some());
        spot.iter().for_each(|spot| status.violation_point().write(&spot.at));
        if std::mem::take(&mut self.shown.areas_stale) {
            let areas = self.areas.stored();
            status
                .active_areas()
                .set(areas.iter().enumerate().map(|(index, area)| u32::from(area.active) << index).sum());
            for (index, slot) in status.area().iter().enumerate() {
                match areas.get(index) {
                    Some(area) => slot.write(&area_record(area)),
                    None => slot.id().set(0),
                }
            }
        }
    }

    /// What changes only with a reset, or never.
    pub fn publish_identity(&mut self, interface: &Interface) {
        let (hli, status, number) =
            (interface.channel(self.index), interface.status(self.index), self.index as u16 + 1);
        let head = hli.head();
        head.version_r().zeichen().set_text(HLI_INTF_ISG_VERSION);
        head.channel_name_r().zeichen().set_text(&self.config.name);
        head.sizeof_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_CH>() as u32);
        head.channel_nr().set(number.into());
        head.hochlauf_quit_r().set(true);
        head.lc_watchdog().cycle_time_r().set(self.machine.cycle_time_us);
        status.axis_count().set(self.axes.len() as u32);
        for ((axis, coord), own) in
            self.axes.iter().zip(hli.bahn_state().coord_r().iter()).zip(status.axis().iter())
        {
            axis.publish_identity(interface.axis(axis.index), number);
            coord.axis_name_r().zeichen().set_text(&axis.name);
            coord.log_achs_nr_r().set(axis.config.number);
            coord.axis_type_r().set(axis.config.kind);
            own.index().set(axis.index as u32);
            let shown = |limit: f64| if limit.is_finite() { units(limit) } else { 0 };
            own.neg_manual_limit().set(shown(axis.manual_limits.low));
            own.pos_manual_limit().set(shown(axis.manual_limits.high));
        }
        (self.shown.areas_stale, self.shown.position) = (true, None);
    }
}

fn area_record(area: &Area) -> HLISIM_AREA {
    let mut record = HLISIM_AREA::new_zeroed();
    (record.id, record.body_count) = (area.id, area.bodies.len() as u16);
    (record.protection, record.intermediate) =
        (area.protection.into(), (area.level == CoordinateSystem::Intermediate).into());
    for (slot, body) in record.body.iter_mut().zip(&area.bodies) {
        (slot.axes, slot.min_excursion, slot.max_excursion) =
            (body.axes.map(|axis| axis as u32), body.solid.low.z, body.solid.high.z);
        match &body.solid.outline {
            Outline::Circle { centre, radius } => {
                (slot.first[0], slot.second[0], slot.radius, slot.point_count) =
                    (centre.x, centre.y, *radius, 1)
            }
            Outline::Polygon(edges) => {
                slot.point_count = edges.len() as u32;
                edges
                    .iter()
                    .enumerate()
                    .for_each(|(index, edge)| (slot.first[index], slot.second[index]) = edge.start.into());
            }
        }
    }
    record
}
