//! What a block's axis words do: a move, or the work of the G function that claims them.

use super::words::Group;
use super::{Action, AxisMask, Compensation, Decoder, Measure, Sink, slots_in};
use crate::config::Span;
use crate::geometry::{Axes, CONTACT, COORDINATE_LIMIT, rounded};
use crate::kinematics::CoordinateSystem;
use crate::message::{Datum, Message, Outcome, id, message, refuse};

impl Decoder {
    #[inline]
    pub(super) fn axis_words(&mut self, sink: &mut impl Sink) -> Outcome {
        match self.words.function(Group::AxisUse) {
            None if self.definition.is_some() => self.outline_block(),
            None => self.travel(false, sink),
            Some(function) => self.claimed(function, sink),
        }
    }

    fn claimed(&mut self, function: u32, sink: &mut impl Sink) -> Outcome {
        let named = self.words.axes;
        let named_or_all = if named == 0 { self.all_axes() } else { named };
        match function {
            4 => match self.words.dwell.or((named == 1).then(|| self.words.values[0])) {
                Some(seconds) if named <= 1 => self.dwell(seconds, sink),
                _ => refuse!(SYNTAX, "G04 takes the time in seconds, as G04 2 or on the first axis"),
            },
            74 => self.home(sink),
            92 | 101 | 102 | 351 => self.shift(function, sink),
            98 | 99 => slots_in(named).try_for_each(|axis| self.set_limit(axis, function == 99, sink)),
            100 => self.travel(true, sink),
            135 => {
                self.emit(sink, Action::Feedforward(named_or_all));
                Ok(())
            }
            200 if self.modes.superimposed != 0 => {
                refuse!(G200_UNDER_G201, "G200 cannot start while G201 is on")
            }
            200 => {
                self.forbid_under_compensation("G200")?;
                self.emit(sink, Action::Manual(named_or_all));
                self.synchronise(sink, true, "G200")
            }
            201 if named == 0 => refuse!(G201_WITHOUT_AXES, "G201 must name its axes, as in G201 X1 Y1"),
            201 | 202 => {
                self.forbid_under_compensation("G201 or G202")?;
                let before = self.modes.superimposed;
                self.modes.superimposed =
                    if function == 201 { before | named } else { before & !named_or_all };
                self.emit(sink, Action::Superimpose(self.modes.superimposed));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn dwell(&mut self, seconds: f64, sink: &mut impl Sink) -> Outcome {
        if seconds < 0.0 {
            self.warn(
                sink,
                message!(DWELL_NEGATIVE, "the dwell of {seconds} s is skipped")
                    .values([Datum::Number(seconds * 1e6)]),
            );
        }
        self.emit(sink, Action::Dwell(seconds.max(0.0)));
        Ok(())
    }

    /// A programmed length in mm, if positions can hold it.
    pub(super) fn checked_length(&self, value: f64, axis: usize) -> Outcome<f64> {
        let length = value * self.unit(axis);
        if length.abs() <= COORDINATE_LIMIT { Ok(length) } else { Err(self.overflow(axis, length)) }
    }

    #[cold]
    pub(super) fn overflow(&self, axis: usize, value: f64) -> Box<Message> {
        let (axis, shown) =
            (axis.min(self.config.axes.len() - 1), hlisim_hli::symbols::Value::Real(rounded(value)));
        let error = message!(
            COORDINATE_OVERFLOW,
            "{} would be {shown}, and coordinates reach ±{COORDINATE_LIMIT}",
            self.config.axis_name(axis)
        );
        self.about(error, axis)
            .values([-COORDINATE_LIMIT, COORDINATE_LIMIT, value].map(Datum::Position))
            .into()
    }

    #[inline]
    pub(super) fn is_incremental(&self, axis: usize) -> bool {
        match self.words.dimensions.map(|mask| mask >> axis & 1 == 1) {
            [false, false] if self.config.two_paths && axis < 6 => self.modes.paths_incremental[axis / 3],
            [false, false] => self.modes.incremental,
            [_, incremental] => incremental,
        }
    }

    /// Makes each axis that a change of tool has displaced move back to where `before` was.
    pub(super) fn keep_in_place(&mut self, before: &Axes) {
        for axis in slots_in(self.all_axes()) {
            let (was, now, named) =
                (before[axis], self.coordinates.program[axis], self.words.axes >> axis & 1 == 1);
            if (was - now).abs() > 1e-9 && (!named || self.is_incremental(axis)) {
                self.words.values[axis] =
                    was / self.unit(axis) + if named { self.words.values[axis] } else { 0.0 };
                self.words.axes |= 1 << axis;
                self.words.dimensions =
                    [self.words.dimensions[0] | 1 << axis, self.words.dimensions[1] & !(1 << axis)];
            }
        }
    }

    /// The programmed position that the axis words lead to from `start`.
    #[inline]
    pub(super) fn target_of(&self, axis: usize, start: f64) -> Outcome<f64> {
        let (config, value) =
            (&self.config.axes[axis].config, self.checked_length(self.words.values[axis], axis)?);
        let incremental = self.is_incremental(axis);
        let Some(range) = config.modulo else { return Ok(if incremental { start + value } else { value }) };
        let [positive, negative] = self.words.directions.map(|mask| mask >> axis & 1 == 1);
        if incremental && value < 0.0 && (positive || negative) {
            refuse!(
                MODULO_NEGATIVE,
                "under G91, {} takes a direction and a distance that is not negative",
                self.config.axis_name(axis)
            );
        }
        let turn = range.high - range.low;
        let forward = Span { low: 0.0, high: turn }.wrap(value - start);
        Ok(match incremental {
            true if negative => start - value,
            true => start + value,
            false if forward < CONTACT => start,
            false if negative || (!positive && forward > turn / 2.0) => start + forward - turn,
            false => start + forward,
        })
    }

    #[inline]
    fn travel(&mut self, measures: bool, sink: &mut impl Sink) -> Outcome {
        let transition = self.words.function(Group::Transition);
        let paths = 1 + usize::from(self.config.two_paths);
        let has_centre = |path| self.words.of_path(path).centre.iter().any(Option::is_some);
        let turns = [0, 1].map(|path| {
            path < paths
                && self.modes.motion[path] >= 2
                && !measures
                && (has_centre(path) || self.words.axes >> (3 * path) & 7 != 0)
        });
        if (0..paths).all(|path| !turns[path]) && (0..paths).any(has_centre) {
            self.warn(sink, message!(CENTRE_IN_LINE, "I, J and K are ignored in a linear block"));
        }
        if self.words.axes == 0 && turns == [false; 2] && !measures {
            if let Some(function @ (60 | 61)) = transition {
                self.warn(
                    sink,
                    message!(G_WITHOUT_AXIS, "G{function} has no effect in a block that moves nothing"),
                );
            }
            return Ok(());
        }
        // A path that stands still while the other moves has no say.
        let takes_part = |path: usize| turns[path] || self.words.axes >> (3 * path) & 7 != 0;
        let is_idle = |path: usize| paths == 2 && !takes_part(path) && takes_part(1 - path);
        let rapid = (0..paths).all(|path| self.modes.motion[path] == 0 || is_idle(path)) && !measures;
        if !rapid && self.modes.feed == 0.0 && !(measures && self.modes.measure_type == 2) {
            refuse!(FEED_MISSING, "the block needs a feed, and no F is in force");
        }
        let start = self.coordinates.program.triple(0);
        let second = (paths == 2).then(|| self.coordinates.program.triple(3));
        for axis in slots_in(self.words.axes) {
            self.coordinates.program[axis] = self.target_of(axis, self.coordinates.program[axis])?;
        }
        self.coordinates.advance(&mut self.motion.curve);
        self.motion.curve.turns.clear();
        for (path, start) in [Some(start), second].into_iter().enumerate().filter(|(path, _)| turns[*path]) {
            let turn = self.turn(path, start.expect("only existing paths turn"))?;
            self.motion.curve.turns.push(turn);
        }
        self.check_reach()?;
        let modes = &mut self.modes;
        let [.., normal] = modes.plane_axes();
        let motion = &mut self.motion;
        // Rotary axes that move alone count F in degrees, also under G70.
        let in_degrees = modes.inch
            && turns == [false; 2]
            && slots_in(self.words.axes).all(|axis| !self.config.axes[axis].config.is_linear());
        (motion.rapid, motion.feed) = (rapid, modes.feed / if in_degrees { 60.0 * 25.4 } else { 60.0 });
        motion.exact_stop = modes.exact_stop || transition == Some(60);
        motion.rounding = (modes.contouring || transition == Some(61)).then_some(modes.rounding);
        motion.compensation = (modes.side != 0.0).then(|| {
            let matrix = self.coordinates.frame.main.matrix3;
            Compensation {
                left: modes.side * self.coordinates.tool.radius,
                normal: matrix.col(normal) * matrix.determinant().signum(),
                arcs: modes.corner_arcs,
                direct: modes.direct_approach,
            }
        });
        if self.words.axes & 7 & !(1 << normal) != 0 || turns[0] {
            modes.beside_contour = modes.side != 0.0;
        }
        self.motion.measure = None;
        if measures {
            return self.measure(sink);
        }
        sink.motion(&self.motion, &self.origin);
        Ok(())
    }

    /// Refuses a target that the interface cannot show, or an axis that may not move yet.
    #[inline]
    fn check_reach(&self) -> Outcome {
        let (curve, tooling) = (&self.motion.curve, &self.coordinates.view.tooling);
        if tooling.bends(CoordinateSystem::Axes) {
            let axes = tooling.axes_of_tip(&curve.end);
            if let Some(place) = (0..3).find(|&place| axes[place].abs() > COORDINATE_LIMIT) {
                return Err(self.overflow(place, axes[place]));
            }
        }
        for (place, (&start, &end)) in curve.start.iter().zip(curve.end.iter()).enumerate() {
            if start == end && (curve.turns.is_empty() || curve.bounds(place).0 == 0.0) {
                continue;
            }
            let Some(axis) = self.config.axes.get(place) else {
                refuse!(
                    AXIS_UNKNOWN,
                    "the move needs a third main axis, and the channel has {}",
                    self.config.axes.len()
                )
            };
            let on_axis = end + tooling.offset[place];
            if end.abs().max(on_axis.abs()) > COORDINATE_LIMIT && axis.config.modulo.is_none() {
                return Err(self.overflow(place, if end.abs() > on_axis.abs() { end } else { on_axis }));
            }
            if axis.config.needs_homing && self.feedback.homed >> place & 1 == 0 {
                return Err(self
                    .about(message!(MOVE_NOT_HOMED, "{} must be homed before it moves", axis.name), place)
                    .into());
            }
        }
        Ok(())
    }

    fn measure(&mut self, sink: &mut impl Sink) -> Outcome {
        let (kind, curve) = (self.modes.measure_type, &self.motion.curve);
        let moved = slots_in(self.all_axes()).filter(|&axis| curve.start[axis] != curve.end[axis]);
        let axes: AxisMask = moved.map(|axis| 1 << axis).sum();
        let goes_on = self.words.function(Group::GoOn).is_some();
        if kind > 4 {
            refuse!(NOT_MODELLED, "hlisim does not model measuring type {kind}");
        } else if self.words.parts[0].motion.is_some_and(|motion| motion >= 2) {
            refuse!(MEASURE_ON_ARC, "G100 moves in a straight line");
        } else if self.modes.side != 0.0 || self.modes.beside_contour {
            refuse!(MEASURE_UNDER_COMPENSATION, "G100 is not allowed under G41 or G42");
        } else if self.motion.rounding.is_some() {
            refuse!(MEASURE_WHILE_CONTOURING, "G100 is not allowed under G61 or G261");
        } else if axes == 0 {
            refuse!(MEASURE_PATH_EMPTY, "the measuring move starts at its target");
        } else if (kind == 2 && self.words.axes.count_ones() > 1)
            || (kind == 4 && axes > 7)
            || (goes_on && kind != 3)
        {
            refuse!(MEASURE_TYPE, "the block does not fit measuring type {kind}");
        }
        let unable =
            slots_in(axes).filter(|&axis| !self.config.axes[axis].config.measures).map(|axis| 1 << axis);
        if let Some((axis, name)) = self.first_of(unable.sum()) {
            return Err(self
                .about(message!(NOT_A_MEASURING_AXIS, "{name} is no measuring axis (P-AXIS-00118)"), axis)
                .into());
        }
        if let (2, Some((axis, _))) = (kind, self.first_of(self.words.axes)) {
            self.motion.feed = self.config.axes[axis].config.measure_speed;
        }
        let must_trigger = self.modes.measure_error.unwrap_or(kind != 1 || self.config.measure_error);
        self.motion.measure = Some(Measure { kind, axes, must_trigger, goes_on, cut_short: false });
        self.measuring = axes | self.words.axes;
        sink.motion(&self.motion, &self.origin);
        self.synchronise(sink, false, "G100")
    }

    /// G74: lower values first, equal values together.
    fn home(&mut self, sink: &mut impl Sink) -> Outcome {
        if let Some((axis, name)) = self.first_of(self.words.axes & self.modes.superimposed) {
            return Err(self
                .about(message!(HOMING_IN_MANUAL, "{name} cannot be homed under G201"), axis)
                .into());
        }
        if self.words.axes == 0 {
            refuse!(SYNTAX, "G74 must name its axes in their order, as in G74 Z1 X2 Y2");
        }
        self.forbid_under_compensation("G74")?;
        let mut rest = self.words.axes;
        while let Some(next) = slots_in(rest).map(|axis| self.words.values[axis]).min_by(f64::total_cmp) {
            let together: AxisMask =
                slots_in(rest).filter(|&axis| self.words.values[axis] == next).map(|axis| 1 << axis).sum();
            self.emit(sink, Action::Home(together));
            rest &= !together;
        }
        self.synchronise(sink, true, "G74")
    }

    /// G98 or G99 for one axis.
    fn set_limit(&mut self, axis: usize, positive: bool, sink: &mut impl Sink) -> Outcome {
        let (name, side) = (self.config.axis_name(axis), usize::from(!positive));
        let (configured, sign) = self.config.axes[axis].config.limits.sides()[side];
        let opposite = self.limits[axis].sides()[1 - side].0;
        let base = if self.is_incremental(axis) { configured } else { 0.0 };
        let mut limit = base + self.checked_length(self.words.values[axis], axis)?;
        let about = |entries: [_; 2], text: std::fmt::Arguments<'_>, bound| {
            self.about(Message::new(entries[side], text), axis).values([limit, bound].map(Datum::Position))
        };
        if sign * (limit - opposite) <= 0.0 {
            let text =
                format_args!("the limit {limit} leaves {name} no range; its other limit is {opposite}");
            return Err(about([id::G99_BELOW_NEGATIVE, id::G98_ABOVE_POSITIVE], text, opposite).into());
        }
        if self.config.narrow_only && sign * (limit - configured) > 0.0 {
            let text = format_args!(
                "the limit {limit} of {name} lies beyond the configured {configured}, which applies"
            );
            self.warn(sink, about([id::G99_OUT_OF_RANGE, id::G98_OUT_OF_RANGE], text, configured));
            limit = configured;
        }
        self.limits[axis] = Span { low: limit.min(opposite), high: limit.max(opposite) };
        self.emit(sink, Action::Limits(axis, self.limits[axis]));
        // An axis that stands beyond the new limit stops the program here, and nothing later counts.
        if sign * (self.coordinates.axes()[axis] - limit) > CONTACT
            && self.progress == super::Progress::Running
        {
            self.synchronise(sink, false, "G98 or G99 beyond the position")?;
        }
        Ok(())
    }
}
