//! Builds the move of a block: its line or arc, its feed, and the modes that preparation needs.

use glam::DVec3;

use super::circle::build_arc;
use super::measuring::SINGLE_AXIS_TYPE;
use super::target::target_of;
use crate::decode::action::{Compensation, Move};
use crate::decode::axis_mask::{first_slot_of_path, has_slot, slots_in, slots_of_path};
use crate::decode::block::g_functions::GFunction;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::coordinates::position::DecoderPosition;
use crate::decode::coordinates::state::Coordinates;
use crate::decode::modes::{Interpolation, ModalState, ToolSide};
use crate::decode::output::Output;
use crate::decode::units::SECONDS_PER_MINUTE;
use crate::geometry::{Axes, Curve};
use crate::message::{MessageValue, NcResult, message, refuse};

/// Why a block moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MovePurpose {
    Ordinary,
    /// G100, which is a line at feed whatever interpolation is in force.
    Measuring,
}

/// What the three axes of one path do in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PathShape {
    /// None of them is programmed, or the channel lacks this path.
    Still,
    Line,
    Arc,
}

impl PathShape {
    /// What `block` makes one path do. Only an ordinary move can be an arc.
    #[inline]
    fn of(block: ModalBlock<'_>, path: usize, purpose: MovePurpose) -> Self {
        let has_axis_word = block.named_axes() & slots_of_path(path) != 0;
        let is_circular =
            block.modes.paths[path].interpolation.is_circular() && purpose == MovePurpose::Ordinary;

        // A centre without a target is a full circle.
        if is_circular && (has_axis_word || block.words.paths.of_path(path).has_centre()) {
            Self::Arc
        } else if has_axis_word {
            Self::Line
        } else {
            Self::Still
        }
    }
}

/// The kind of move that a block asks for, before any position is worked out.
#[derive(Clone, Copy, Debug)]
pub struct MoveKind {
    first_path: PathShape,
    second_path: PathShape,
    rapid: bool,
}

impl MoveKind {
    /// `None` if the block does not move. Warns of words that have no effect in it.
    #[inline]
    pub fn of(
        block: ModalBlock<'_>,
        purpose: MovePurpose,
        output: &mut Output<'_>,
    ) -> NcResult<Option<Self>> {
        let mut kind = Self {
            first_path: PathShape::of(block, 0, purpose),
            second_path: PathShape::Still,
            rapid: false,
        };
        if block.config.two_paths {
            kind.second_path = PathShape::of(block, 1, purpose);
        }

        if !kind.has_arc() && block.words.paths.any_has_centre() {
            output.warn(message!(CENTRE_IN_LINE, "I, J and K are ignored in a linear block"));
        }
        if block.named_axes() == 0 && !kind.has_arc() && purpose == MovePurpose::Ordinary {
            warn_of_transition_without_move(block, output);
            return Ok(None);
        }

        if block.named_axes() == 0 && purpose == MovePurpose::Measuring {
            refuse!(AXES_MISSING, "G100 must name its target, as in G100 X10");
        }

        kind.rapid = purpose == MovePurpose::Ordinary && kind.is_rapid(block);
        let uses_f_word = match purpose {
            MovePurpose::Ordinary => !kind.rapid,
            MovePurpose::Measuring => block.modes.measure_type != SINGLE_AXIS_TYPE,
        };
        if uses_f_word && block.modes.feed == 0.0 {
            refuse!(FEED_MISSING, "the block needs a feed, and no F is in force");
        }

        Ok(Some(kind))
    }

    #[inline]
    fn has_arc(self) -> bool {
        self.first_path == PathShape::Arc || self.second_path == PathShape::Arc
    }

    /// Whether G00 applies. Of two paths, one that stands still while the other moves has no say.
    #[inline]
    fn is_rapid(self, block: ModalBlock<'_>) -> bool {
        let [first, second] = &block.modes.paths;
        let first_is_rapid = first.interpolation == Interpolation::Rapid;
        if !block.config.two_paths {
            return first_is_rapid;
        }

        let second_is_rapid = second.interpolation == Interpolation::Rapid;
        match (self.first_path, self.second_path) {
            (PathShape::Line | PathShape::Arc, PathShape::Still) => first_is_rapid,
            (PathShape::Still, PathShape::Line | PathShape::Arc) => second_is_rapid,
            _ => first_is_rapid && second_is_rapid,
        }
    }
}

/// G60 and G61 act on the corner at the end of their own block, which a block without a move lacks.
fn warn_of_transition_without_move(block: ModalBlock<'_>, output: &mut Output<'_>) {
    for word in &block.words.g_words {
        if matches!(word.function, GFunction::ExactStopOnce | GFunction::ContouringOnce) {
            let number = word.number;
            let warning = message!(G_WITHOUT_AXIS, "G{number} has no effect in a block that moves nothing");
            output.warn(warning.values([MessageValue::Count(number)]));
        }
    }
}

/// Fills one [`Move`] again for each block, since a new one would cost several hundred bytes of
/// copying.
pub struct MoveBuilder {
    motion: Move,
}

impl MoveBuilder {
    pub fn new(axis_count: usize) -> Self {
        let zero = Axes::zero(axis_count);

        let motion = Move {
            curve: Curve::line(zero, zero),
            rapid: false,
            feed: 0.0,
            exact_stop: false,
            rounding: None,
            compensation: None,
            measure: None,
            ends_block: true,
            ends_step: true,
            ignores_override: false,
            tuning: None,
        };
        Self { motion }
    }

    /// Builds the move of `block`, and takes the position in `coordinates` to its target.
    #[inline]
    pub fn build(
        &mut self,
        kind: MoveKind,
        block: ModalBlock<'_>,
        coordinates: &mut Coordinates,
    ) -> NcResult<&mut Move> {
        self.build_curve(kind, block, coordinates.position_mut())?;

        let modes = block.modes;
        let is_contouring = modes.contouring || block.words.has(GFunction::ContouringOnce);
        let motion = &mut self.motion;

        motion.rapid = kind.rapid;
        motion.feed = feed_per_second(kind, block);
        motion.exact_stop = modes.exact_stop || block.words.has(GFunction::ExactStopOnce);
        motion.rounding = if is_contouring { Some(modes.contour.rounding()) } else { None };
        motion.compensation = modes.is_compensating().then(|| compensation(modes, coordinates));
        motion.measure = None;

        if kind.rapid && block.config.exact_stop_after_rapid {
            motion.exact_stop = true;
            motion.rounding = None;
        }
        Ok(motion)
    }

    /// Takes `position` to the block's target, and gives the move's curve its two ends and its arcs.
    #[inline]
    fn build_curve(
        &mut self,
        kind: MoveKind,
        block: ModalBlock<'_>,
        position: &mut DecoderPosition,
    ) -> NcResult {
        let first_arc_start = arc_start(kind.first_path, 0, position);
        let second_arc_start = arc_start(kind.second_path, 1, position);

        for slot in slots_in(block.named_axes()) {
            let target = target_of(block, slot, position.programmed()[slot])?;
            position.set_target(slot, target);
        }

        let curve = &mut self.motion.curve;
        position.finish_move(curve);

        curve.arcs.clear();
        if let Some(start) = first_arc_start {
            curve.arcs.push(build_arc(block, 0, start, position)?);
        }
        if let Some(start) = second_arc_start {
            curve.arcs.push(build_arc(block, 1, start, position)?);
        }
        Ok(())
    }
}

/// The programmed position of a path's axes, if the path is about to go on an arc from there.
#[inline]
fn arc_start(shape: PathShape, path: usize, position: &DecoderPosition) -> Option<DVec3> {
    match shape {
        PathShape::Arc => Some(position.programmed().triple(first_slot_of_path(path))),
        PathShape::Still | PathShape::Line => None,
    }
}

/// The feed in mm/s, or in degrees per second if only rotary axes move.
#[inline]
fn feed_per_second(kind: MoveKind, block: ModalBlock<'_>) -> f64 {
    let modes = block.modes;

    // An F word under G70 was converted to mm when it was read, and degrees need that undone.
    let is_degrees_read_as_inches = modes.feed_scale != 1.0
        && !kind.has_arc()
        && slots_in(block.named_axes()).all(|slot| !block.config.axes[slot].config.is_linear());

    if is_degrees_read_as_inches {
        modes.feed / (SECONDS_PER_MINUTE * modes.feed_scale)
    } else {
        modes.feed / SECONDS_PER_MINUTE
    }
}

/// The radius compensation of a move under G41 or G42, or of the first after G40, in machine coordinates.
fn compensation(modes: &ModalState, coordinates: &Coordinates) -> Compensation {
    let radius = coordinates.tools().active().radius;
    let left = match modes.tool_side {
        Some(ToolSide::Left) => radius,
        Some(ToolSide::Right) => -radius,
        None => 0.0,
    };

    let frame = coordinates.position().frame();
    let axes = modes.plane.axes();
    let sign_of = |slot| if has_slot(frame.mirrored, slot) { -1.0 } else { 1.0 };

    Compensation {
        // Mirroring one axis of the plane puts the tool on the other side (programming manual 4.5).
        left: left * sign_of(axes.first) * sign_of(axes.second),
        // The normal must not follow the mirroring, or a change of side would go unnoticed.
        normal: frame.main.matrix3.col(axes.normal) * sign_of(axes.normal),
        arcs: modes.corner_arcs,
        direct: modes.direct_approach,
        is_exit: modes.tool_side.is_none(),
    }
}
