//! Turns what the monitors find in preparation into messages, with the values that the vendor's
//! diagnosis manual lists for each ID.

use std::fmt;

use glam::DVec3;
use hlisim_hli::segment::command::LimitSide;

use crate::config::{ChannelConfig, Interval, LimitBehaviour};
use crate::geometry::{Axes, CONTACT, Curve, rounded};
use crate::kinematics::ActiveTransforms;
use crate::message::{Message, MessageValue, ReportedPoint, id, message};
use crate::monitor::{Overtravel, Violation, ViolationKind, limit_on, outward_sign};

/// The slots of the three main axes.
const MAIN_AXES: [usize; 3] = [0, 1, 2];

/// The message for one violation. Under #CS or #ACS, a second may repeat it in program coordinates.
pub(super) struct ViolationReport {
    pub message: Message,
    pub follow_up: Option<Message>,
}

impl From<Message> for ViolationReport {
    fn from(message: Message) -> Self {
        Self { message, follow_up: None }
    }
}

/// Writes the messages of one channel, under the transformations that are in force.
pub(super) struct FindingWriter<'a> {
    pub config: &'a ChannelConfig,
    pub transforms: &'a ActiveTransforms,
}

impl FindingWriter<'_> {
    /// 120002 or 120003: `axis` passes a software limit on `curve`. Unless `kenngr.swe_behaviour`
    /// (P-AXIS-00554) makes that an error of preparation, the message is a warning.
    pub fn overtravel(&self, curve: &Curve, axis: usize, overtravel: Overtravel) -> Message {
        let Overtravel { side, limit, extreme, t } = overtravel;
        let start = self.transforms.kinematic_chain.axes_of_tcp(&curve.start)[axis];
        let target = self.transforms.kinematic_chain.axes_of_tcp(&curve.end)[axis];

        // Point at the target if that is at fault, and otherwise at where the path passes the limit.
        let target_is_beyond = outward_sign(side) * (target - limit) > CONTACT;
        let point = curve.point(if target_is_beyond { 1.0 } else { t });

        let (definition, side_name) = match side {
            LimitSide::Positive => (id::LIMIT_POSITIVE, "positive"),
            LimitSide::Negative => (id::LIMIT_NEGATIVE, "negative"),
        };
        let text = format_args!(
            "{} would reach {}, beyond its {side_name} software limit of {}",
            self.config.axis_name(axis),
            rounded(extreme),
            rounded(limit)
        );

        let axis_config = &self.config.axes[axis].config;
        let message = Message::new(definition, text)
            .axis(axis, axis_config.number)
            .values([extreme, limit, start, target].map(MessageValue::Position))
            .point(ReportedPoint { slots: MAIN_AXES, position: point.main_axes().to_array() });
        if axis_config.limit_check.behaviour == LimitBehaviour::Error {
            message
        } else {
            message.into_warning()
        }
    }

    /// 120696: a measuring move starts with `axis` at `position`, outside its `limits`.
    pub fn measuring_start(&self, axis: usize, position: f64, limits: Interval) -> Message {
        let error = message!(
            MEASURE_STARTS_BEYOND_LIMIT,
            "the measuring move starts with {} at {}, beyond a software limit",
            self.config.axis_name(axis),
            rounded(position)
        );
        error
            .axis(axis, self.config.axes[axis].config.number)
            .values([position, limits.low, limits.high].map(MessageValue::Position))
    }

    /// 70021 or 70022: G98 or G99 has set `limits` so that `axis`, at `position`, stands beyond them.
    /// The last value, the block number, is left to the caller.
    pub fn beyond_new_limit(&self, axis: usize, position: f64, limits: Interval, side: LimitSide) -> Message {
        let channel_axis = &self.config.axes[axis];
        let axis_config = &channel_axis.config;
        let limit = limit_on(limits, side);

        let definition = match side {
            LimitSide::Positive => id::ACTUAL_PAST_POSITIVE,
            LimitSide::Negative => id::ACTUAL_PAST_NEGATIVE,
        };
        let text = format_args!(
            "{} stands at {}, beyond its new limit of {limit}",
            channel_axis.name,
            rounded(position)
        );
        let message = Message::new(definition, text)
            .axis(axis, axis_config.number)
            .values([MessageValue::Count(axis_config.drive_type.into())])
            .values([position, limit].map(MessageValue::Position));
        if axis_config.limit_check.behaviour == LimitBehaviour::Warning {
            message.into_warning()
        } else {
            message
        }
    }

    /// 120483 to 120486: the block from `start` to `target` violates the areas.
    pub fn block_violation(&self, start: &Axes, target: &Axes, violation: Violation) -> ViolationReport {
        match violation.kind {
            ViolationKind::PointProtected | ViolationKind::PointOutside => {
                let subject = if violation.t == 0.0 { "the start" } else { "the target" };
                self.point_violation(subject, violation).into()
            }
            ViolationKind::PathProtected | ViolationKind::PathOutside => {
                self.path_violation(start, target, violation)
            }
        }
    }

    /// 120483 or 120484: one point violates the areas. `subject` says which, and opens the text.
    pub fn point_violation(&self, subject: &str, violation: Violation) -> Message {
        let Violation { area, location, .. } = violation;
        let at = self.named(location);
        let point = DVec3::from_array(location.position);
        let in_program = if self.has_program_coordinates(location) { self.in_program(point) } else { point };

        if violation.kind.is_protected() {
            let message = message!(POINT_PROTECTED, "{subject} {at} lies in protection area {area}");
            return message.area(area).values([point, point, in_program].map(point_value)).point(location);
        }

        // The first value of 120484 is the mask of the axes, and the area's ID is not among its values.
        let axis_mask = MessageValue::Count(location.slots.iter().map(|axis| 1 << axis).sum());
        let mut message = message!(POINT_OUTSIDE, "{subject} {at} lies outside workspace {area}");
        message.area = Some(area);
        message.values([axis_mask, point_value(point), point_value(in_program)]).point(location)
    }

    /// 120485 or 120486: the path between two permitted points violates the areas. Under #CS or #ACS,
    /// 120689 or 120690 follows with the points in program coordinates.
    fn path_violation(&self, start: &Axes, target: &Axes, violation: Violation) -> ViolationReport {
        let Violation { area, location, .. } = violation;
        let intersection = DVec3::from_array(location.position);
        let points = [start.pick(location.slots), target.pick(location.slots), intersection];

        let is_protected = violation.kind.is_protected();
        let verb = if is_protected { "enters protection area" } else { "leaves workspace" };

        let definition = if is_protected { id::PATH_PROTECTED } else { id::PATH_OUTSIDE };
        let at = self.named(location);
        let message = Message::new(definition, format_args!("the path {verb} {area} at {at}"));
        let mut message = message.area(area).values(points.map(point_value)).point(location);

        // The manual lists a fifth value for all but 120485 and does not describe it. It repeats the fourth.
        if !is_protected {
            message = message.values([point_value(intersection)]);
        }
        if !self.has_program_coordinates(location) {
            return message.into();
        }

        let definition = if is_protected { id::PATH_PROTECTED_PCS } else { id::PATH_OUTSIDE_PCS };
        let at = self.named(ReportedPoint { position: self.in_program(intersection).to_array(), ..location });
        let [start, target, intersection] = points.map(|point| point_value(self.in_program(point)));
        let values = [start, target, intersection, intersection];
        let follow_up =
            Message::new(definition, format_args!("in program coordinates, the path {verb} {area} at {at}"));
        ViolationReport { message, follow_up: Some(follow_up.area(area).values(values).point(location)) }
    }

    /// Whether #CS or #ACS gives the location other coordinates. They only transform the main axes.
    fn has_program_coordinates(&self, location: ReportedPoint) -> bool {
        self.transforms.has_coordinate_system && location.slots == MAIN_AXES
    }

    fn in_program(&self, machine: DVec3) -> DVec3 {
        self.transforms.display.main_to_program(machine)
    }

    fn named(&self, location: ReportedPoint) -> NamedPoint<'_> {
        NamedPoint { config: self.config, location }
    }
}

fn point_value(point: DVec3) -> MessageValue {
    MessageValue::Point(point.to_array())
}

/// Shows a location as an NC program would have it: `X10 Y0 Z5`, or `X2=10` for a longer name.
struct NamedPoint<'a> {
    config: &'a ChannelConfig,
    location: ReportedPoint,
}

impl fmt::Display for NamedPoint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for (axis, value) in self.location.slots.into_iter().zip(self.location.position) {
            let name = self.config.axis_name(axis);
            let equals = if name.len() > 1 { "=" } else { "" };
            write!(f, "{separator}{name}{equals}{}", rounded(value))?;
            separator = " ";
        }
        Ok(())
    }
}
