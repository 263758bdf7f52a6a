//! The last stage of preparation: lets a block pass only if it keeps to the software limits and areas.
//!
//! A block that violates is replaced by its error, so it never starts, while all earlier blocks run
//! to their end. Each block gets at most one error, and the limits are tested before the areas.

use std::sync::Arc;

use super::findings::ViolationReport;
use super::monitors::PathMonitors;
use super::stage::Stage;
use crate::config::ChannelConfig;
use crate::decode::{Action, Feedback, Measure, Move, Origin, Sink, slots_in};
use crate::geometry::{Axes, Curve};
use crate::kinematics::ActiveTransforms;
use crate::message::Severity;
use crate::monitor::{AreaCommand, Areas, Overtravel};

/// The measuring type (`#MEAS MODE`) that moves a single axis, and can use P-AXIS-00114.
const MEASURING_ONE_AXIS: u8 = 2;

/// The measuring type that never goes past its target.
const MEASURING_TO_TARGET: u8 = 3;

/// What follows the error of a block that violates a limit or an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AfterViolation {
    /// The program ends, as it does on the controller.
    Stop,
    /// The block counts as run, so that one pass of `hlisim check` finds all violations.
    Continue,
}

/// The stage that checks each block.
pub(super) struct BlockChecker {
    monitors: PathMonitors,
    after_violation: AfterViolation,
    /// Where the TCP is after the last move. For a measuring move this is its target, without the offset.
    tcp: Axes,
    /// Whether an error has ended the program. Everything that still arrives is dropped.
    failed: bool,
    /// The moves so far of a block that has several. None may run before all have been checked.
    pending: Vec<Move>,
}

impl BlockChecker {
    pub fn new(config: Arc<ChannelConfig>, after_violation: AfterViolation) -> Self {
        let tcp = Axes::zero(config.axes.len());
        Self { monitors: PathMonitors::new(config), after_violation, tcp, failed: false, pending: Vec::new() }
    }

    pub fn monitors(&self) -> &PathMonitors {
        &self.monitors
    }

    pub fn areas(&mut self) -> &mut Areas {
        self.monitors.areas()
    }

    /// The positions of the axes after the last move.
    pub fn axis_positions(&self) -> Axes {
        self.monitors.chain().axes_of_tcp(&self.tcp)
    }

    /// Gets ready for a new program. The areas stay as the last one has left them.
    pub fn start(&mut self, feedback: &Feedback) {
        self.monitors.restore_limits();
        self.failed = false;
        self.pending.clear();
        self.resume(feedback);
    }

    /// Takes over the machine's position, and which of its axes are homed.
    pub fn resume(&mut self, feedback: &Feedback) {
        self.tcp = self.monitors.chain().tcp_of_axes(&feedback.setpoint);
        self.monitors.set_homed(feedback.homed);
    }

    /// Checks the moves of one block, and reports what is wrong. Returns whether they may run.
    #[inline]
    fn admit(&mut self, moves: &[Move], origin: &Origin, next: &mut impl Sink) -> bool {
        for axis in slots_in(self.monitors.limited_axes()) {
            for motion in moves {
                if let Some(overtravel) = self.monitors.overtravel(&motion.curve, axis) {
                    if self.report_overtravel(&motion.curve, axis, overtravel, origin, next)
                        == Severity::Error
                    {
                        return !self.failed;
                    }
                    // After a warning the other axes and the areas are still checked.
                    break;
                }
            }
        }

        let Some(violation) = self.monitors.block_violation(moves) else {
            return true;
        };
        let start = &moves[0].curve.start;
        let target = &moves[moves.len() - 1].curve.end;
        let report = self.monitors.writer().block_violation(start, target, violation);
        self.report(report, origin, next);
        !self.failed
    }

    /// Hands on the message for a software limit, and returns whether that is an error or a warning.
    #[cold]
    fn report_overtravel(
        &mut self,
        curve: &Curve,
        axis: usize,
        overtravel: Overtravel,
        origin: &Origin,
        next: &mut impl Sink,
    ) -> Severity {
        let message = self.monitors.writer().overtravel(curve, axis, overtravel);
        let severity = message.severity();
        self.report(message.into(), origin, next);
        severity
    }

    /// Hands on the messages for a violation, and ends the program if that calls for it.
    fn report(&mut self, report: ViolationReport, origin: &Origin, next: &mut impl Sink) {
        self.failed =
            report.message.severity() == Severity::Error && self.after_violation == AfterViolation::Stop;

        next.action(Action::report(report.message), origin);
        if let Some(follow_up) = report.follow_up {
            next.action(Action::report(follow_up), origin);
        }
    }

    /// Collects one of a block's several moves. With the last, checks them and hands them all on.
    fn collect(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        self.pending.push(motion.clone());
        if !motion.ends_block {
            return;
        }

        let moves = std::mem::take(&mut self.pending);
        if self.admit(&moves, origin, next) {
            self.tcp = motion.curve.end;
            for motion in &moves {
                next.motion(motion, origin);
            }
        }
    }

    /// Checks a measuring move, which may be shortened or lengthened for it.
    fn measuring_move(&mut self, motion: &Move, measure: Measure, origin: &Origin, next: &mut impl Sink) {
        if let Some(error) = self.monitors.measuring_start_error(&motion.curve.start, measure.axes) {
            self.report(error.into(), origin, next);
            if self.failed {
                return;
            }
        }

        let mut motion = motion.clone();

        // With `meas_soft_limit_move_path` (P-CHAN-00268) a limit or an area in the way is no error.
        // The move ends before it.
        let mut cut_short = false;
        if self.monitors.config().measuring.ends_before_limit
            && let Some(shortened) = self.monitors.cut_short(&motion.curve)
        {
            motion.curve = shortened;
            cut_short = true;
        }
        motion.measure = Some(Measure { cut_short, ..measure });

        if !self.admit(std::slice::from_ref(&motion), origin, next) {
            return;
        }
        self.tcp = motion.curve.end;

        // The measuring offset is not programmed, so it never gives an error. It ends where it must.
        if !cut_short
            && let Some(extension) = measuring_extension(&motion.curve, measure, self.monitors.config())
        {
            motion.curve.end = self.monitors.cut_short(&extension).unwrap_or(extension).end;
        }
        next.motion(&motion, origin);
    }

    /// Applies a `#CONTROL AREA` command. After `ON`, the TCP must satisfy all areas that are then active.
    fn area_command(&mut self, command: &AreaCommand, origin: &Origin, next: &mut impl Sink) {
        let axis_count = self.monitors.config().axes.len();
        if let Some(message) = self.monitors.areas().apply(command, axis_count) {
            // A refused command is no violation, so it ends the program in `hlisim check` too.
            self.failed = message.severity() == Severity::Error;
            next.action(Action::report(message), origin);
            return;
        }

        if let Some(violation) = self.monitors.point_violation(&self.tcp)
            && matches!(command, AreaCommand::On(_))
        {
            let message =
                self.monitors.writer().point_violation("at #CONTROL AREA ON, the TCP at", violation);
            self.report(message.into(), origin, next);
        }
    }

    /// A new tool or kinematic moves no axis. So it is the TCP that changes its position.
    fn change_transforms(&mut self, transforms: &ActiveTransforms) {
        if transforms.kinematic_chain != *self.monitors.chain() {
            self.tcp = transforms.kinematic_chain.tcp_of_axes(&self.axis_positions());
        }
        self.monitors.set_transforms(transforms);
    }
}

impl Stage for BlockChecker {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        if self.failed {
            return;
        }

        if let Some(measure) = motion.measure {
            self.measuring_move(motion, measure, origin, next);
        } else if !motion.ends_block || !self.pending.is_empty() {
            self.collect(motion, origin, next);
        } else if self.admit(std::slice::from_ref(motion), origin, next) {
            // The usual case: the block has one move, which is handed on without a copy.
            self.tcp.assign(&motion.curve.end);
            next.motion(motion, origin);
        }
    }

    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink) {
        if self.failed {
            return;
        }

        match &action {
            Action::Area(command) => {
                self.area_command(command, origin, next);
                // The cycle must not apply a command that has ended the program.
                if self.failed {
                    return;
                }
            }
            Action::Transforms(transforms) => self.change_transforms(transforms),
            Action::Limits { slot: axis, limits } => self.monitors.set_limits(*axis, *limits),
            _ => self.failed = action.is_error(),
        }
        next.action(action, origin);
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.failed
    }
}

/// The line on which a measuring move goes past its target while the probe is silent. It keeps the
/// direction of `line`, and ends when the first axis has used up its measuring offset.
fn measuring_extension(line: &Curve, measure: Measure, config: &ChannelConfig) -> Option<Curve> {
    if measure.kind == MEASURING_TO_TARGET {
        return None;
    }

    let travel = line.end.plus(-1.0, &line.start);
    let mut share_of_travel = f64::INFINITY;
    for axis in slots_in(measure.axes).filter(|&axis| travel[axis] != 0.0) {
        // P-AXIS-00467 (`probing_offset`), or for type 2 P-AXIS-00114 (`mess_offset`) if that is not set.
        let axis_config = &config.axes[axis].config;
        let offset = if axis_config.probing.offset == 0.0 && measure.kind == MEASURING_ONE_AXIS {
            axis_config.probing.type_2_offset
        } else {
            axis_config.probing.offset
        };
        share_of_travel = share_of_travel.min(offset / travel[axis].abs());
    }

    (share_of_travel > 0.0).then(|| Curve::line(line.end, line.end.plus(share_of_travel, &travel)))
}
