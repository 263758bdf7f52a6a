//! One cycle of a channel, step by step, and how the channel reacts to an error in it.

use hlisim_hli::cycle::Context;
use hlisim_nc::decode::first_slot;
use hlisim_nc::message::{Message, MessageValue, ReactionClass, Severity, id, message};

use super::Channel;
use super::areas::TipTravel;
use super::display::ChannelState;
use super::flag::FlagCauses;
use super::mailboxes::take_plc_messages;
use super::manual::{JogCommandContext, PlcPanel, check_path_with_offsets};
use super::path::PathWait;
use super::reporter::{Reporter, message_origin};
use crate::axis::{ABRUPT, AxisTable, ChannelAxes};

/// The value that the emergency stop's error (50116) carries when the unit `emergency_stop` has caused it.
const EMERGENCY_STOP_VALUE: u32 = 2;

impl Channel {
    /// Runs one cycle. What the PLC has written before it shows its effect at the end of it.
    #[inline]
    pub fn cycle(&mut self, context: &mut Context<'_>, table: &mut AxisTable) {
        let axes = &mut table.of_channel(self.slots);

        self.read_inputs(context, axes);
        self.run_modes(context, axes);

        self.path.take_blocks(context, &mut self.errors, &mut self.handshakes.texts);
        self.run_path(context, axes);
        self.check_path_axes(context, axes);
        self.read_plc_panel(context, axes);
        self.run_manual_mode(context, axes);
        self.control_axes(context, axes);

        if !self.errors.stops_motion() {
            self.probing.watch(axes);
        }
        self.areas.watch(&self.position, self.tip_travel(), self.manual.released().any());
        if self.errors.stops_motion() && self.is_still() {
            self.enter_error_state(axes);
        }

        self.publish(context, axes);
    }

    /// Reads the control units of the channel and its axes, and reacts to those that act at once.
    #[inline]
    pub(super) fn read_inputs(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        let hli = context.interface.channel(self.index);
        self.inputs.read(hli);
        if self.inputs.plc_present() {
            take_plc_messages(context, self.index);
        }

        for slot in axes.slots() {
            axes[slot].read_units(context);
            if axes[slot].is_reference_demanded() {
                self.set_reference(context, axes, slot);
            }
            if axes[slot].ends_tracking() {
                self.end_tracking(context, axes, slot);
            }
        }
        self.inputs.note_axes(axes);

        if let Some(timeout) = self.watchdog.run(hli.head(), self.inputs.plc_present(), context.cycle) {
            self.raise(context, axes, &timeout.message());
        }

        // A stop that is still in force after a reset is an error again.
        let emergency_stop = &self.inputs.units().emergency_stop;
        if emergency_stop.rose() || (emergency_stop.value() && !self.errors.stops_motion()) {
            let error = message!(EMERGENCY_STOP, "emergency_stop is in force");
            self.raise(context, axes, &error.values([MessageValue::Count(EMERGENCY_STOP_VALUE)]));
        }
    }

    /// `set_reference_position`: gives the axis in `slot` a new coordinate. While a program or manual
    /// mode relies on the old one, that is an error (70194).
    fn set_reference(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>, slot: usize) {
        if self.modes.is_running() {
            let axis = &axes[slot];
            let error = message!(
                REFERENCE_WHILE_ACTIVE,
                "set_reference_position of {} is not possible while a program or manual mode is active",
                axis.name()
            );
            let error = error.axis(slot, axis.config().number);
            self.raise_for_axis(context, axes, slot, &error);
            return;
        }

        let mut setpoint = *self.position.setpoint();
        setpoint[slot] += axes[slot].set_reference();
        self.position.set_setpoint(&setpoint, self.manual.shift());
    }

    /// The loop of the axis in `slot` closes again. In a job the axis returns to the interpolator's
    /// setpoint, unless that is too far (70091). Outside a job it stays where it is (P-AXIS-00208).
    #[cold]
    fn end_tracking(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>, slot: usize) {
        let mut setpoint = *self.position.setpoint();
        if !self.modes.is_running() {
            setpoint[slot] = axes[slot].interpolator_setpoint();
            self.position.set_setpoint(&setpoint, self.manual.shift());
        } else if let Some(error) = axes[slot].check_return(setpoint[slot], self.display.block_number()) {
            axes[slot].halt(ABRUPT);
            self.raise_for_axis(context, axes, slot, &error);
        }
    }

    /// Raises an error (50025, 51082) if the path is to move an axis that is not fit for it.
    #[inline]
    fn check_path_axes(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        if self.inputs.unfit_axes() == 0 || self.is_stopping() {
            return;
        }
        let Some((_, dynamics)) = self.path.begun_move() else {
            return;
        };
        let Some(slot) = first_slot(dynamics.moved & self.inputs.unfit_axes()) else {
            return;
        };

        // The path still brakes. An axis whose tracking ended meanwhile would leap after it.
        axes[slot].halt(ABRUPT);
        let error = axes[slot].unfit_error(slot);
        self.raise(context, axes, &error);
    }

    /// Takes the PLC's commands for keys and handwheels.
    #[inline]
    fn read_plc_panel(&mut self, context: &mut Context<'_>, axes: &ChannelAxes<'_>) {
        let hli = context.interface.channel(self.index).hb_mc_control();
        if !self.inputs.plc_present() {
            self.manual.steering_mut().note_absent_plc(hli);
            return;
        }

        let mut panel = PlcPanel {
            hli,
            elements: &self.control_elements,
            jog: JogCommandContext { axes, position: &self.position, held_axes: self.held_manual_axes() },
            manual: &mut self.manual,
            reporter: Reporter::new(context, &mut self.errors, &self.path, &self.modes),
        };
        panel.read();
    }

    /// Moves the released axes, and watches the limits of a path that manual motion has shifted.
    #[inline]
    fn run_manual_mode(&mut self, context: &mut Context<'_>, axes: &ChannelAxes<'_>) {
        self.manual.coordinates_mut().begin_cycle();
        if self.manual.released().any() {
            let held_axes = self.held_manual_axes();
            let mut reporter = Reporter::new(context, &mut self.errors, &self.path, &self.modes);
            self.manual.steer(axes, held_axes, self.inputs.set_up_overrides(), &mut reporter);

            let ignores_areas = self.inputs.units().suppress_areas.value();
            let areas = if ignores_areas { None } else { self.areas.for_manual_motion() };
            self.manual.coordinates_mut().run(axes, &mut self.position, areas, &mut reporter);
        }

        // Under G200 the path stands, and manual motion stops at the limits by itself.
        if !self.manual.released().is_g200() && !self.errors.stops_motion() && self.position.is_off_path() {
            let mut reporter = Reporter::new(context, &mut self.errors, &self.path, &self.modes);
            check_path_with_offsets(axes, self.position.setpoint(), self.manual.progress(), &mut reporter);
        }
    }

    /// Gives each position controller its setpoint, and reacts to what its monitors find.
    #[inline]
    fn control_axes(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        if self.path.wait().awaits_windows() && !self.errors.stops_motion() {
            for slot in axes.slots() {
                axes[slot].demand_settling();
            }
        }

        let block_number = self.display.block_number();
        for slot in axes.slots() {
            let mut finding = None;
            axes[slot].control(
                self.position.setpoint()[slot],
                context.cycle_time,
                block_number,
                &mut finding,
            );
            if let Some(finding) = &finding {
                self.raise_for_axis(context, axes, slot, finding);
            }
        }
    }

    /// Whether this cycle's motion has already been checked against the areas.
    #[inline]
    fn tip_travel(&self) -> TipTravel {
        let is_checked = if self.manual.released().is_g200() {
            self.manual.coordinates().are_clear_of_areas()
        } else {
            !self.position.is_off_path() && !matches!(self.path.wait(), PathWait::Homing)
        };
        if is_checked { TipTravel::Checked } else { TipTravel::Unchecked }
    }

    /// Shows the channel's state, and hands the next message to the PLC.
    #[inline]
    pub(super) fn publish(&mut self, context: &Context<'_>, axes: &ChannelAxes<'_>) {
        let shows_violation = self.flag.update(FlagCauses {
            has_area_error: self.errors.flags_area_violation(),
            is_violating: self.areas.violation().is_some(),
            is_suppressed: self.manual.released().any() && self.inputs.units().suppress_areas.value(),
            is_held_by_area: self.manual.coordinates().are_held_by_area(),
        });
        let state = ChannelState {
            axes,
            inputs: &self.inputs,
            modes: &self.modes,
            path: &self.path,
            handshakes: &self.handshakes,
            probing: &self.probing,
            manual: &self.manual,
            position: &self.position,
            areas: &self.areas,
            errors: &self.errors,
            shows_violation,
            is_still: self.is_still(),
        };
        self.display.publish(context, &state);
        self.areas.publish(context.interface.status(self.index));

        // This comes last, so that a PLC that sees the message also sees what it has done.
        self.errors.deliver(context.interface.channel(self.index).mc_error());
    }

    /// Posts a message of the cycle itself, and reacts to it at once as its class says.
    pub(super) fn raise(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>, message: &Message) {
        self.errors.raise(context, message, message_origin(&self.path, &self.modes));

        // The other classes need nothing further here. This one ends interpolation and halts every axis.
        if message.reaction != ReactionClass::StopAllAbruptly {
            return;
        }

        self.path.stop_abruptly();
        self.manual.coordinates_mut().stop_abruptly();
        for slot in axes.slots() {
            let axis = &mut axes[slot];
            axis.halt(if message.id == id::EMERGENCY_STOP.id {
                axis.config().emergency_deceleration
            } else {
                ABRUPT
            });
        }
    }

    /// Raises a message of the position controller in `slot`. An error also halts that axis.
    fn raise_for_axis(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        slot: usize,
        message: &Message,
    ) {
        if message.severity() == Severity::Error {
            let axis = &mut axes[slot];

            // An axis that brakes after an error may pass a limit, and that is no second fault.
            let is_consequence = self.errors.stops_motion() && message.id != id::WINDOW_MISSED.id;
            if is_consequence || axis.has_error() {
                return;
            }
            let stops_abruptly = message.reaction == ReactionClass::StopAxisAbruptly;
            axis.fail(if stops_abruptly { ABRUPT } else { axis.config().emergency_deceleration });
        }
        self.raise(context, axes, message);
    }

    /// After an error has stopped the interpolator: enters the error state once the axes rest too.
    fn enter_error_state(&mut self, axes: &mut ChannelAxes<'_>) {
        // Added command values would keep an axis moving, and the channel from ever taking a reset.
        for slot in axes.slots() {
            let axis = &mut axes[slot];
            if axis.takes_added_commands() {
                axis.halt(axis.config().emergency_deceleration);
            }
        }
        if axes.iter().any(|axis| axis.motion().is_moving()) {
            return;
        }

        // Axes that have stopped by themselves have left the interpolator's path.
        let mut setpoint = *self.position.setpoint();
        for (slot, axis) in axes.iter().enumerate() {
            if axis.motion().is_halted() {
                setpoint[slot] = axis.interpolator_setpoint();
            }
        }
        self.position.set_setpoint(&setpoint, self.manual.shift());

        self.errors.mark_standing();
        self.modes.enter_error_state();
        self.manual.withdraw_all();
    }
}
